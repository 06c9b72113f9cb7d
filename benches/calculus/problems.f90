! The functions of the benchmark, compiled on their own.
module problems
  implicit none
contains
  subroutine broyden(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    y = (3 - 2*x)*x + 1 - eoshift(x, -1, (<0>)) - 2*eoshift(x, 1, (<0>))
  end subroutine

  subroutine brown(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    y = x + sum(x) - (size(x) + 1)
    y(size(x)) = product(x) - 1
  end subroutine

  subroutine katsura(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    integer :: n, m, l
    n = size(x)
    do m = 0, n - 2
      y(m + 1) = -x(m + 1)
      do l = m + 1 - n, n - 1
        y(m + 1) = y(m + 1) + x(abs(l) + 1)*x(abs(m - l) + 1)
      end do
    end do
    y(n) = x(1) + 2*sum(x(2:)) - 1
  end subroutine

  interval function siam(x)
    interval, intent(in) :: x(:)
    siam = exp(sin(50*x(1))) + sin(60*exp(x(2))) + sin(70*sin(x(1))) + sin(sin(80*x(2))) - sin(10*sum(x)) + sum(x**2)/4
  end function

  interval function shubert(x)
    interval, intent(in) :: x(:)
    integer :: i, j
    shubert = product([(sum([(i*cos((i + 1)*x(j) + i), i = 1, 5)]), j = 1, 2)])
  end function

  interval function oscillation(x)
    interval, intent(in) :: x
    oscillation = sin(x + exp(x))
  end function

  subroutine lorenz(t, y, dydt)
    interval, intent(in) :: t, y(:)
    interval, intent(out) :: dydt(:)
    dydt = [10*(y(2) - y(1)), y(1)*(28 - y(3)) - y(2), y(1)*y(2) - 8*y(3)/3]
  end subroutine

  interval function rosenbrock(x)
    interval, intent(in) :: x(:)
    rosenbrock = sum(100*(x(2:) - x(:size(x) - 1)**2)**2 + (1 - x(:size(x) - 1))**2)
  end function

  interval function rosenbrock_loop(x) result(y)
    interval, intent(in) :: x(:)
    integer :: i
    y = 0
    do i = 2, size(x)
      y = y + 100*(x(i) - x(i - 1)**2)**2 + (1 - x(i - 1))**2
    end do
  end function

  interval function waves(x) result(y)
    interval, intent(in) :: x(:)
    integer :: i
    y = 0
    do i = 2, size(x)
      y = y + sin(x(i)*x(i - 1))*exp(-x(i)**2)
    end do
  end function
end module
