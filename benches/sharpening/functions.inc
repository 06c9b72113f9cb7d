! Standard test functions of global optimisation, as they are usually printed.
contains
  interval function f(which, x, y)
    integer, intent(in) :: which
    interval, intent(in) :: x, y
    interval, parameter :: pi = 4*atan(1.0)
    select case (which)
    case (1)
      f = 4*x**2 - 2.1*x**4 + x**6/3 + x*y - 4*y**2 + 4*y**4
    case (2)
      f = 2*x**2 - 1.05*x**4 + x**6/6 + x*y + y**2
    case (3)
      f = (1 + (x + y + 1)**2*(19 - 14*x + 3*x**2 - 14*y + 6*x*y + 3*y**2)) &
          *(30 + (2*x - 3*y)**2*(18 - 32*x + 12*x**2 + 48*y - 36*x*y + 27*y**2))
    case (4)
      f = 100*(y - x**2)**2 + (1 - x)**2
    case (5)
      f = (1.5 - x + x*y)**2 + (2.25 - x + x*y**2)**2 + (2.625 - x + x*y**3)**2
    case (6)
      f = (x + 2*y - 7)**2 + (2*x + y - 5)**2
    case (7)
      f = 0.26*(x**2 + y**2) - 0.48*x*y
    case (8)
      f = (x**2 + y - 11)**2 + (x + y**2 - 7)**2
    case (9)
      f = (y - 5.1/(4*pi**2)*x**2 + 5/pi*x - 6)**2 + 10*(1 - 1/(8*pi))*cos(x) + 10
    case (10)
      f = sin(x + y) + (x - y)**2 - 1.5*x + 2.5*y + 1
    case (11)
      f = (x**4 - 16*x**2 + 5*x + y**4 - 16*y**2 + 5*y)/2
    case default
      f = 20 + x**2 - 10*cos(2*pi*x) + y**2 - 10*cos(2*pi*y)
    end select
  end function
