interval :: x, y
real(8) :: r
r = dble(x)
y = mid(x) + dble(mid(x)) + real(mid(x)) + dble(3)
end
