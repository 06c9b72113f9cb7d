use hidden, only: c
real(16), parameter :: wide = 1
interval, parameter :: a = 2*c
interval :: b = wide
real :: r
data r /(<1, 2>)/
end
