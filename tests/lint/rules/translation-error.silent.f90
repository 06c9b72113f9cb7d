interval :: x
real :: r
x = r
r = real(x)
end
