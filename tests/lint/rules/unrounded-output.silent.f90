interval :: x, v(3)
interval, allocatable :: w(:)
complex :: z
real :: r, a(3)
integer :: i
print '(f8.3, vf8.3, g12.4, se12.4)', r, x, x, x
print '(2f8.3, ve12.4)', z, x
print '(3f8.3, vf8.3)', a, x
print '(f8.3, sf8.3)', (a(i), v(i), i = 1, 3)
print '(5vf8.3, f8.3)', w, r
print '(f8.3)', mid(x)
print *, x
read '(2f8.3)', x
end
