interval :: x
real :: r
integer :: n
r = x
n = x + 1
end
