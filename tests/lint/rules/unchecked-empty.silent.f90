interval :: x, y, z
real(8) :: r
do
  r = mid(x)
  x = x .is. y
  if (isempty(x)) exit
end do
if (x .dj. y) stop
z = y .is. x
r = wid(z)
y = z .is. (<0, 1>)
if (z .dj. (<0, 1>)) stop
r = wid(y)
z = x .is. y
r = mid(z .ch. x)
z = x
r = mid(z)
if (r > 0) then
  z = x .is. (<1, 2>)
else
  r = mid(z)
end if
if (inf(z) > sup(z)) stop
r = mid(z)
end
