interval(wp), parameter :: pi = 4*atan(1.0)
! The Gaussian gravitational constant, in radians a day.
interval(wp), parameter :: gauss = 0.01720209895
