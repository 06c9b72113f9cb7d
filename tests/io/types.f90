! Defined I/O that prints intervals, BIND(C) types, and names that hide intrinsics.
module shapes
  use, intrinsic :: iso_c_binding
  implicit none
  type :: tagged
    interval :: value
  contains
    procedure :: show
    generic :: write(formatted) => show
  end type
  type, bind(c) :: shared
    integer(c_int) :: id
    interval :: value
  end type
contains
  subroutine show(self, unit, style, sizes, status, message)
    class(tagged), intent(in) :: self
    integer, intent(in) :: unit, sizes(:)
    character(*), intent(in) :: style
    integer, intent(out) :: status
    character(*), intent(inout) :: message
    write (unit, '(A,I1,VF4.1)', iostat=status, iomsg=message) style, size(sizes), self%value
  end subroutine
end module

program types
  use shapes
  implicit none
  type(shared) :: pair(2, 2)
  integer :: lbound = 1, rows(2) = [2, 1]
  character(40) :: line = '1 [1,2] 2 [3,4] 3 5 4 6'

  print '(A,DT,A)', '<', tagged((<1, 2>)), '>'
  write (line(25:), '(DT)') tagged((<3>))
  print '(A)', line(25:)
  read (line, *) pair(rows, :)
  print '(4(I2,VF4.1))', pair
  read (line, *) lbound, pair(:, 2)%value
  print *, pair(:, 2)%value
end program
