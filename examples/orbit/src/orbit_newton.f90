! The interval Newton method, for any equation in one unknown.
module orbit_newton
  use orbit_kinds, only: wp
  implicit none
  private
  public :: narrowed

  type, abstract, public :: equation
  contains
    procedure(enclosure), deferred :: residual, slope
  end type

  abstract interface
    pure interval(wp) function enclosure(self, x)
      import :: equation, wp
      class(equation), intent(in) :: self
      interval(wp), intent(in) :: x
    end function
  end interface
contains
  ! A part of START that holds all its roots. It is empty only if there are none.
  pure function narrowed(problem, start) result(box)
    class(equation), intent(in) :: problem
    interval(wp), intent(in) :: start
    interval(wp) :: box, centre, step

    box = start
    do while (.not. isempty(box))
      centre = mid(box)
      step = (centre - problem%residual(centre)/problem%slope(box)) .is. box
      if (step .seq. box) exit
      box = step
    end do
  end function
end module
