interval :: x, y
real(8) :: lower, upper, radius
real(4) :: single
integer :: i
lower = inf(x) + inf(y)
upper = sup(x)
y = interval(lower, upper)  ! fires
radius = max(1d0, sqrt(wid(x)))
y = x + radius*(<-1, 1>)  ! fires
single = sup(x)
y = 0 .ch. single  ! fires
do i = 1, 3
  y = upper  ! fires
  upper = 3*upper
end do
end
