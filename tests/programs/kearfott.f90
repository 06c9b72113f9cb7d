include 'expect.inc'
module support
  use interval_arithmetic
  implicit none
  private
  public :: interval, ivl, operator(+), operator(.is.), assignment(=), widen
contains
  function widen(x) result(y)
    type(interval), intent(in) :: x
    type(interval) :: y
    y%lower = x%lower - 1
    y%upper = x%upper + 1
  end function
end module

subroutine through_module()
  use expectations
  use support, only: interval, make => ivl, operator(+), operator(.is.), widen
  implicit none
  type(interval) :: x
  x = widen(make(2d0, 3d0))
  call expect('re-export', (x + 1 .is. x) == interval(2d0, 4d0))
end subroutine

program kearfott
  use expectations
  use intlib_arithmetic
  implicit none
  interface
    subroutine through_module()
    end subroutine
  end interface
  type(interval), parameter :: one = interval(1d0, 1d0)
  type(interval) :: x, v(2)
  double precision :: a, b, mag

  call simini
  a = 2
  b = 1
  mag = 3
  x = interval(lower=1d0, upper=4d0)
  call expect('a crossed pair is empty', isempty(interval(a, b)) .and. isempty(ivl(2, 1)))
  call expect('names', iwid(x) + imid(x) + mag > 8.25 .and. (x .sb. real_line) .and. (cot(acot(one)) .sp. one))
  call expect('lowest precedence', (x + 1 .is. x) == ivl(2, 4))
  call expect('set equality', x == x .and. x /= one)
  call expect('interior', (ivl(2, 3) .in. x) .and. .not. (x .in. x) .and. (1d0 .in. x))
  v%lower = [1, 2]
  v%upper = 5
  call expect('components', sum(v) == ivl(3, 10))
  call through_module()
  call report()
end program
