module takers
  interface pick
    module procedure first, second
  end interface
contains
  subroutine first(x, y)
    interval, intent(in) :: x
    real, intent(in) :: y
  end subroutine
  subroutine second(x, y)
    real, intent(in) :: x
    interval, intent(in) :: y
  end subroutine
  subroutine several(x)
    interval, intent(in) :: x(3)
  end subroutine
end module
use takers
real :: r(5)
interval :: v(2)
call pick(1.0, 2.0)
call several(r(2))
v = [((i > 1 ? v(1) : v(2)), i = 1, 2)]
end
