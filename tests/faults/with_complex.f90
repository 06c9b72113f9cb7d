interval :: x
complex :: z
x = x + z
x = z
z = x
z = cmplx(x)
x = abs(z)
end
