interval :: x, y, v(2)
y = x**2 - x  ! fires
y = v(1)/(1 + exp(v(1))) .ch. 0  ! fires
print *, mid(x - x)  ! fires
end
