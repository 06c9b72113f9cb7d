interval :: x, v(2)
integer :: n, m
x = 1/2  ! fires
x = x*(n/m)  ! fires
x = x**(1/3)  ! fires
x = 2.5*(3 + (n + 1)/2)  ! fires
x = 10**(-3)  ! fires
v = [1/3, 2]  ! fires
if (1/2 .in. x) stop  ! fires
x = interval(0, 6*n/4)  ! fires
end
