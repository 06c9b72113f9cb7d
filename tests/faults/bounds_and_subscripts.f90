interval :: x
real :: a(3)
do i = 1, x
end do
do x = 1, 3
end do
a(x) = 1
a(1:x) = 1
if (x) stop
select case (x)
end select
end
