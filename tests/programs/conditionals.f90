! Fortran 2023's conditional expressions, which the compiler need not have.
include 'expect.inc'
program conditionals
  use expectations
  implicit none
  interval, parameter :: chosen = (2 > 1 ? 0.1 : 0.2)
  interval :: x, y, v(2)
  integer :: k, calls
  character(8) :: text

  calls = 0
  k = 1
  x = (k > 0 ? 0.1 : counted())
  call expect('in context, and one arm only', (x .seq. (<0.1>)) .and. calls == 0 .and. (x .seq. chosen))
  y = 2*(x > 1 ? x : x > 0 ? 3 : counted()) + (k == 1 ? 1 : 2)
  call expect('a chain', y == 7)
  write (text, '(a)') (y > 0 ? 'positive' : 'negative')
  call expect('another type', text == 'positive')
  v = 0
  call bump((k > 1 ? v(1) : v(2)), (k > 1 ? y : .nil.))
  call bump((k > 0 ? v(1) : v(2)), (k > 0 ? y : .nil.))
  call expect('arguments', all(v == [7, 1]))
  do while ((k < 3 ? y : -y) > 0)
    k = k + 1
  end do
  call expect('a loop', k == 3)
  call report()
contains
  real function counted()
    calls = calls + 1
    counted = 1
  end function
  subroutine bump(a, by)
    interval, intent(inout) :: a
    interval, intent(in), optional :: by
    a = a + 1
    if (present(by)) a = a + by - 1
  end subroutine
end program
