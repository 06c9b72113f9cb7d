! A rigorous integral of exp(-x**2) from 0 to 1, by the midpoint rule with its remainder:
! over a cell of width h, the integral is h f(centre) + h**3 f''(somewhere in the cell)/24.
program integral
  implicit none
  integer, parameter :: n = 2000
  interval, parameter :: h = (<1>)/n
  interval :: cell(n), centre(n), total
  integer :: i

  cell = h*[(interval(i - 1, i), i = 1, n)]
  centre = h*[(i - 0.5, i = 1, n)]
  total = sum(h*exp(-centre**2) + h**3/24*(4*cell**2 - 2)*exp(-cell**2))
  print '(a, VF12.9)', 'the integral lies in ', total
  print '(a, l1)', 'it meets sqrt(pi)/2 erf(1): ', total .peq. sqrt(4*atan(1.0))/2*erf((<1>))
end program
