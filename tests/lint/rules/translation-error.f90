interval :: x
real :: r
r = x  ! fires
x = (<2, 1>)  ! fires
end
