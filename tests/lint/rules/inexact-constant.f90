module constants
  real(8), parameter :: pi = 3.14159d0, tau = 2*pi, third = 1d0/3, root = sqrt(2d0)
  real(8) :: gravity
  type :: material
    real :: density = 7.8
  end type
contains
  subroutine start
    gravity = 9.81d0
  end subroutine
  interval function weight(mass)
    interval, intent(in) :: mass
    weight = mass*gravity  ! fires
  end function
end module

use constants
interval :: x
interval, parameter :: turn = tau  ! fires
real :: h, a, b, table(3) = [0.5, 0.1, 1.0]
type(material) :: steel
data a, b /0.25, 0.3/
x = pi*x  ! fires
x = x**third  ! fires
x = interval(-root, 2d0)  ! fires
h = 0.1
if (h .in. x) stop  ! fires
x = a + b  ! fires
x = table(2)  ! fires
x = steel%density  ! fires
x = dble(0.1)  ! fires
end
