character(*), parameter :: form = '(2es12.4)'
type :: box
  integer :: id
  interval :: side
end type
type(box) :: b
interval :: x, y, v(3)
interval, allocatable :: w(:)
real :: r
print '(2f8.3)', x  ! fires
write (*, 10) r, x, y  ! fires
10 format (f6.2, vf8.3, 2e12.4)
print form, x  ! fires
if (r > 0) print '(3vf8.3, 2d12.4)', v, x  ! fires
print '(*(f8.3))', w, r  ! fires
print '(i3, 2f8.3)', b  ! fires
end
