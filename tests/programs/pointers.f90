! Pointers to components, and arrays for BIND(C): gfortran would address either wrongly.
include 'expect.inc'
module cells
  implicit none
  type cell
    integer :: tag = 7
    interval :: v = 0
  end type
  type view
    interval, pointer :: p(:)
  end type
  type(cell), target :: t(6), grid(3, 3)
  interval, pointer :: p(:), plane(:, :), kept(:)
contains
  subroutine reset()
    integer :: i
    t%v = [(i, i = 1, 6)]
    grid%v = reshape([(i, i = 1, 9)], [3, 3])
    p => t%v
    plane => grid%v
  end subroutine
  pure interval function last(x, y)
    interval, intent(in) :: x(:)
    interval, intent(in), optional :: y(:)
    last = x(size(x))
    if (present(y)) last = last + 10*y(2)
  end function
  interval function drained(x)
    interval :: x(:)
    drained = sum(x)
    x(size(x)) = 0
  end function
  subroutine double(x, n)
    integer, intent(inout) :: n
    interval, intent(inout) :: x(n)
    x = 2*x
    n = 0
  end subroutine
  interval function next_one(x)
    interval, pointer, intent(in) :: x(:)
    next_one = x(2)
  end function
  subroutine keep(x)
    interval, target :: x(:)
    kept => x
  end subroutine

  subroutine raise(x) bind(c)
    interval :: x(3)
    x = x + 10
  end subroutine
  subroutine negate(x, y) bind(c)
    interval :: x(:)
    interval, optional :: y
    integer :: two
    x = -x
    two = 2
    call double(x(::2), two)
    if (present(y)) y = 0
  end subroutine
  function third(x) bind(c)
    interval, intent(in) :: x(*)
    interval :: third
    third = from_second(x(2)) + 0*from_second(x)
  end function
  interval function from_second(x)
    interval, intent(in) :: x(2)
    from_second = x(2)
  end function
  subroutine relay(x, y)
    interval :: x(:)
    interval, optional :: y
    call negate(x, y)
  end subroutine
end module

program pointers
  use expectations
  use cells
  implicit none
  interval, pointer :: q(:), none(:)
  interval, target :: a(6)
  type(view) :: w
  integer :: i, n

  call reset()
  none => a
  nullify (none)
  call expect('read', last(p) == 6 .and. last(p(2:4), p(3:)) == 44 .and. last(plane(2, :), none) == 8)
  call expect('in an implied DO', all([(last(p(:i)), i = 1, 3)] == [1, 2, 3]))
  n = 2
  call double(p(n:n + 1), n)
  call expect('changed', all(t%v == [1, 4, 6, 4, 5, 6]) .and. all(t%tag == 7))
  call reset()
  p(1) = drained(p(:3))
  call expect('beside an assignment', all(t%v == [6, 2, 0, 4, 5, 6]))
  if (drained(p(4:)) == 15) then
    p(2) = p(6)
  end if
  call expect('in a condition', t(2)%v == 0)

  call reset()
  q => p(3:)
  q => q(4:1:-1)
  w = view(p(2:6:2))
  call expect('pointers to sections', all(q == [6, 5, 4, 3]) .and. all(w%p == [2, 4, 6]) .and. last(w%p(:2)) == 4)
  call expect('pointer dummies', next_one(p(3:)) == 4 .and. next_one(t%v) == 2 .and. next_one(plane(:, 3)) == 8)
  named: associate (whole => p, part => p(2:), other => n)
    part(1) = 20
    call expect('associate names', whole(2) == 20 .and. p(2) == 20 .and. last(part(:2)) == 3 .and. other == 0)
    associate (part => part(2:))
      call expect('nested', part(2) == 4)
    end associate
  end associate named
  q => a
  call keep(q(2:))
  call expect('no copy without gaps', associated(kept, a(2:)))

  a = [(i, i = 1, 6)]
  call raise(a(2))
  call raise(a(1:6:2))
  call expect('an element and a section', all(a == [11, 12, 23, 14, 15, 6]))
  call relay(a(6:1:-2))
  call expect('assumed shape', all(a == [11, -24, 23, -14, 15, -12]) .and. third(a(3)) == 15)
  call reset()
  call raise(t(2:4)%v)
  call raise(p(4:))
  call expect('components', all(t%v == [1, 12, 13, 24, 15, 16]))
  call report()
end program
