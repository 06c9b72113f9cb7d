! A chaotic solution of Lorenz's equations. The method's error is in the bounds, as well as the rounding.
program lorenz
  use interval_calculus
  implicit none
  interval :: y(3, 0:4)
  integer :: k

  y = trajectory(rate, [15, 15, 36], [(5*k, k = 0, 4)])
  print '("x(", i2, ") lies in ", VF15.10)', (5*k, y(1, k), k = 1, 4)
contains
  subroutine rate(t, y, dydt)
    interval, intent(in) :: t, y(:)
    interval, intent(out) :: dydt(:)
    dydt = [10*(y(2) - y(1)), y(1)*(28 - y(3)) - y(2), y(1)*y(2) - 8*y(3)/3]
  end subroutine
end program
