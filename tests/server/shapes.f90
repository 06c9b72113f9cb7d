module shapes
  implicit none
  !> The golden ratio.
  interval, parameter :: phi = (1 + sqrt((<5>)))/2
  interval :: scale = 1
  type box
    interval :: side(3)
  contains
    procedure :: volume
  end type
  interface grown
    module procedure grown_by_count, grown_by_factor
  end interface
contains
  !> The product of the sides.
  interval function volume(self)
    class(box), intent(in) :: self
    volume = product(self%side)
  end function
  type(box) function grown_by_count(b, n)
    type(box), intent(in) :: b
    integer, intent(in) :: n
    grown_by_count = box(b%side + n)
  end function
  type(box) function grown_by_factor(b, f)
    type(box), intent(in) :: b
    interval, intent(in) :: f
    grown_by_factor = box(b%side*f)
  end function
end module
