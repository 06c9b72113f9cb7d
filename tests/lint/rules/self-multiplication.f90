interval :: x, y, v(2)
y = x*x  ! fires
y = 3*v(1)*V( 1 )*v(1)/2  ! fires
y = x*y*x  ! fires
y = (x - 1)*(x - 1)  ! fires
end
