interval :: x, y, z
real(8) :: r
print *, mid(x .is. y)  ! fires
z = x .is. y
if (r > 0) z = x
r = wid(2*z)  ! fires
do while (wid(x) > 1)  ! fires
  x = x .is. y
end do
10 r = mag(y)  ! fires
y = divix(x, y, z)
if (r > 1) go to 10
end
