interval :: x, v(2)
print *, exponent(x), maxloc(v)
x = bessel_j0(1.0)
x = divix(x, x)
x = sqrt(y=x)
x = scale(x, x)
end
