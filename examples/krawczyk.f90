! A verified solution of A x = b for the Hilbert matrix, whose entries no REAL can hold.
! With R near the inverse of A and x0 near the solution, let K = R (b - A x0) + (I - R A) E.
! If K lies inside E, then A is regular and the solution lies in x0 + K.
! This shows how such a proof goes. To get the answer, call SOLVE(A, B) of interval_linalg, as springs.f90 does.
program krawczyk
  implicit none
  integer, parameter :: n = 6
  interval :: a(n, n), b(n), contraction(n, n), residual(n), error(n), k(n)
  real(8) :: r(n, n), x0(n)
  integer :: i, j, attempt

  a = reshape([((1.0/(i + j - 1), i = 1, n), j = 1, n)], [n, n])
  b = 1
  r = inverse(mid(a))
  x0 = matmul(r, mid(b))

  residual = matmul(r, b - matmul(a, x0))
  contraction = -matmul(r, a)
  do i = 1, n
    contraction(i, i) = contraction(i, i) + 1
  end do
  k = residual
  do attempt = 1, 10
    error = k*(<0.9, 1.1>) + (<-1d-300, 1d-300>)
    k = residual + matmul(contraction, error)
    if (all(k .int. error)) then
      print '(a)', 'proven: the matrix is regular, and the solution lies in'
      print '(VF10.2)', x0 + k
      stop
    end if
  end do
  error stop 'nothing is proven'
contains
  ! Gauss-Jordan elimination in plain REALs. Its errors cost width, never truth.
  function inverse(matrix) result(x)
    real(8), intent(in) :: matrix(n, n)
    real(8) :: x(n, n), work(n, 2*n)
    integer :: row, pivot

    work = 0
    work(:, :n) = matrix
    do row = 1, n
      work(row, n + row) = 1
    end do
    do pivot = 1, n
      work(pivot, :) = work(pivot, :)/work(pivot, pivot)
      do row = 1, n
        if (row /= pivot) work(row, :) = work(row, :) - work(row, pivot)*work(pivot, :)
      end do
    end do
    x = work(:, n + 1:)
  end function
end program
