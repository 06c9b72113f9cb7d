! Linear algebra. Each procedure has a twin of the same name in twins.hpp.
module algebra
  implicit none

  type sparse_matrix
    integer :: rows
    integer, allocatable :: row_start(:), column(:)
    interval, allocatable :: entry(:)
  end type

contains
  subroutine gauss_seidel(a, b, x, sweeps)
    interval, intent(in) :: a(:, :), b(:)
    interval, intent(inout) :: x(:)
    integer, intent(in) :: sweeps
    interval :: rest
    integer :: sweep, i, j

    do sweep = 1, sweeps
      do i = 1, size(b)
        rest = b(i)
        do j = 1, i - 1
          rest = rest - a(i, j)*x(j)
        end do
        do j = i + 1, size(b)
          rest = rest - a(i, j)*x(j)
        end do
        x(i) = rest/a(i, i)
      end do
    end do
  end subroutine

  subroutine tridiagonal(n, below, main, above, rhs, u)
    integer, intent(in) :: n
    interval, intent(in) :: below(n), main(n), above(n), rhs(n)
    interval, intent(out) :: u(n)
    interval :: factor(n), pivot
    integer :: k

    pivot = main(1)
    u(1) = rhs(1)/pivot
    do k = 2, n
      factor(k) = above(k - 1)/pivot
      pivot = main(k) - below(k)*factor(k)
      u(k) = (rhs(k) - below(k)*u(k - 1))/pivot
    end do
    do k = n - 1, 1, -1
      u(k) = u(k) - factor(k + 1)*u(k + 1)
    end do
  end subroutine

  ! The upper factor of A.
  subroutine cholesky(a, r)
    interval, intent(in) :: a(:, :)
    interval, allocatable, intent(inout) :: r(:, :)
    interval :: s
    integer :: i, j, k

    do j = 1, size(a, 2)
      do i = 1, j
        s = a(i, j)
        do k = 1, i - 1
          s = s - r(k, i)*r(k, j)
        end do
        if (i == j) then
          r(j, j) = sqrt(s)
        else
          r(i, j) = s/r(i, i)
        end if
      end do
    end do
  end subroutine

  ! A is in compressed sparse rows.
  subroutine sparse_product(a, x, y)
    type(sparse_matrix), intent(in) :: a
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    integer :: row, k

    do row = 1, a%rows
      y(row) = 0
      do k = a%row_start(row), a%row_start(row + 1) - 1
        y(row) = y(row) + a%entry(k)*x(a%column(k))
      end do
    end do
  end subroutine
end module
