real(8), parameter :: half = 0.5d0, small = 2d0**(-40), two = sqrt(4d0), eps = epsilon(1d0), tolerance = 1d-9
interval, parameter :: pi = 4*atan(1.0)
interval :: x
real(8) :: guess, given, a, b
data a, b /0.25d0, 0.3d0/
x = 0.1*pi + half + small + two + eps + a
if (wid(x) < tolerance) stop
guess = 0.1d0
guess = mid(x)
x = guess
given = 0.1d0
read *, given
x = given
end
