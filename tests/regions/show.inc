! Prints every bit of some values.
module showing
  implicit none
  private
  public :: show, fill
contains
  subroutine show(what, x, n)
    character(*), intent(in) :: what
    interval, intent(in) :: x(:)
    integer, intent(in), optional :: n(:)
    integer :: i
    print '(a)', what
    print '(2z17)', (transfer(x(i), [0_8]), i = 1, size(x))
    if (present(n)) print '(*(i0, 1x))', n
  end subroutine

  ! Narrow intervals of both signs, no two alike.
  subroutine fill(x, n)
    integer, intent(in) :: n
    interval, intent(out) :: x(n)
    integer, save :: seed = 1
    integer :: i
    do i = 1, n
      seed = mod(seed*75 + 74, 65537)
      x(i) = interval(seed/16384d0 - 2, seed/16384d0 - 1.999d0)
    end do
  end subroutine
end module
