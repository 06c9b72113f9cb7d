! The work that is timed. It is compiled apart from the timing, with NUMBER as INTERVAL or REAL(8).
module work
  implicit none
contains
  subroutine one_element(w, x, y, z)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x, y, z
    w = (x*y + z)*(x - z) + y*z
  end subroutine

  subroutine whole_arrays(w, x, y, z)
    NUMBER, intent(out) :: w(:)
    NUMBER, intent(in) :: x(:), y(:), z(:)
    w = (x*y + z)*(x - z) + y*z
  end subroutine

  subroutine do_loop(n, w, x, y, z)
    integer, intent(in) :: n
    NUMBER, intent(out) :: w(n)
    NUMBER, intent(in) :: x(n), y(n), z(n)
    integer :: i
    do i = 1, n
      w(i) = (x(i)*y(i) + z(i))*(x(i) - z(i)) + y(i)*z(i)
    end do
  end subroutine

  subroutine horner(w, x, c)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x, c(16)
    integer :: k
    w = c(1)
    do k = 2, 16
      w = w*x + c(k)
    end do
  end subroutine

  subroutine shekel(w, x, a, c)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x(4), a(4, 10), c(10)
    NUMBER :: distance
    integer :: i, j
    w = 0
    do i = 1, 10
      distance = c(i)
      do j = 1, 4
        distance = distance + (x(j) - a(j, i))**2
      end do
      w = w - 1/distance
    end do
  end subroutine

  subroutine one_exp(w, x)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x
    w = exp(x)
  end subroutine

  subroutine one_log(w, x)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x
    w = log(x)
  end subroutine

  subroutine one_sin(w, x)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x
    w = sin(x)
  end subroutine

  subroutine one_cos(w, x)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x
    w = cos(x)
  end subroutine

  subroutine function_of_array(name, w, x)
    character(*), intent(in) :: name
    NUMBER, intent(out) :: w(:)
    NUMBER, intent(in) :: x(:)
    if (name == 'exp') w = exp(x)
    if (name == 'log') w = log(x)
    if (name == 'sin') w = sin(x)
    if (name == 'cos') w = cos(x)
  end subroutine

  subroutine total(w, x)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x(:)
    w = sum(x)
  end subroutine

  subroutine dot(w, x, y)
    NUMBER, intent(out) :: w
    NUMBER, intent(in) :: x(:), y(:)
    w = dot_product(x, y)
  end subroutine

  subroutine multiply(c, a, b)
    NUMBER, intent(out) :: c(:, :)
    NUMBER, intent(in) :: a(:, :), b(:, :)
    c = matmul(a, b)
  end subroutine
end module
