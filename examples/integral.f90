! The integral of sin(x + exp(x)) from 0 to 8. It changes sign some 950 times, which misleads many quadrature rules.
program oscillating
  use interval_calculus
  implicit none

  print '(a, VF16.13)', 'the integral lies in ', integral(f, 0, 8)
contains
  interval function f(x)
    interval, intent(in) :: x
    f = sin(x + exp(x))
  end function
end program
