! Functions and series. Each procedure has a twin of the same name in twins.hpp.
module functions
  implicit none

  ! Measurements for a fit.
  interval :: dose(11), rate(11)

contains
  ! The squared error of Kowalik's rational model.
  function kowalik(x) result(error)
    interval, intent(in) :: x(4)
    interval :: error, b
    integer :: i

    error = 0
    do i = 1, size(dose)
      b = dose(i)
      error = error + (rate(i) - x(1)*(b**2 + b*x(2))/(b**2 + b*x(3) + x(4)))**2
    end do
  end function

  ! Extends x(0) and y(0) to the Taylor series of van der Pol's oscillator.
  subroutine van_der_pol(mu, x, y)
    interval, intent(in) :: mu
    interval, intent(inout) :: x(0:), y(0:)
    interval :: squared(0:ubound(x, 1)), damping
    integer :: k, j

    do k = 0, ubound(x, 1) - 1
      squared(k) = 0
      do j = 0, k
        squared(k) = squared(k) + x(j)*x(k - j)
      end do
      damping = y(k)
      do j = 0, k
        damping = damping - squared(j)*y(k - j)
      end do
      x(k + 1) = y(k)/(k + 1)
      y(k + 1) = (mu*damping - x(k))/(k + 1)
    end do
  end subroutine

  pure interval function legendre(n, x)
    integer, intent(in) :: n
    interval, intent(in) :: x
    interval :: previous, next
    integer :: k

    previous = 1
    legendre = x
    k = 1
    do while (k < n)
      next = ((2*k + 1)*x*legendre - k*previous)/(k + 1)
      previous = legendre
      legendre = next
      k = k + 1
    end do
  end function

  pure function slope(x)
    interval, intent(in) :: x
    interval :: slope
    slope = (3*x - 4)*x + 1
  end function

  pure function hypotenuse(a, b)
    interval, intent(in) :: a, b
    interval :: hypotenuse
    hypotenuse = sqrt(a**2 + b**2)
  end function

  ! Of a cubic, by the midpoint rule.
  function arc_length(a, b, steps) result(length)
    interval, intent(in) :: a, b
    integer, intent(in) :: steps
    interval :: length, h
    integer :: i

    h = (b - a)/steps
    length = 0
    do i = 1, steps
      length = length + hypotenuse(h, h*slope(a + (i - 0.5d0)*h))
    end do
  end function
end module
