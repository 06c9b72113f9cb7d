interval :: x, y
real(8) :: r
r = dble(x)
y = mid(x) + dble(mid(x)) + real(mid(x)) + dble(3)
print *, int(r), nint(mid(x)), int(sup(x)), floor(x), ceiling(x), aint(x), anint(x)
end
