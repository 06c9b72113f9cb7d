interval, parameter :: around = (<-1, 1>)
interval :: x
x = x/0  ! fires
x = 1/around  ! fires
x = x + sqrt(-1.0)  ! fires
x = log((<0, 1>))  ! fires
x = asin(2*around)  ! fires
x = (-2.0)**x  ! fires
x = interval((<2>), 1)  ! fires
end
