interval :: x, y
real(8) :: a, b, point, tolerance
a = inf(x)
b = max(sup(x), -inf(y))
y = interval(a, b)
y = interval(inf(x) + inf(y), sup(x)/3)
point = mid(x)/3
y = point
b = sup(x)
point = (a + b)/2
y = interval(a, point)
point = inf(x) + 0.5d0*wid(x)
y = interval(point, b)
a = nearest(a/3, -1d0)
y = a
tolerance = wid(x)/10
if (y < tolerance) stop
end
