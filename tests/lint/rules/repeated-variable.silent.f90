interval :: x, y, v(2)
x = x + y*v(1)/v(2)
y = (x - mid(x)) .is. x
!$interval sharpen
y = x**2 - x
end
