! A system on which LAPACK is silently wrong. Link with -llapack.
! The Hilbert matrix is scaled to whole numbers, so both solvers get exactly the same problem.
program hilbert
  use interval_linalg, only: solve
  implicit none
  integer, parameter :: n = 13
  ! The least common multiple of 1 to 25.
  real(8), parameter :: scale = 26771144400d0
  real(8) :: a(n, n), b(n), factors(n, n), guess(n)
  interval :: x(n)
  integer :: i, j, pivots(n), info
  external :: dgesv

  a = reshape([((scale/(i + j - 1), i = 1, n), j = 1, n)], [n, n])
  b = sum(a, dim=2)

  factors = a
  guess = b
  call dgesv(n, 1, factors, n, pivots, guess, n, info)
  x = solve(a, b)

  print '(a, i0)', 'DGESV reports INFO = ', info
  print '(a10, a30)', 'DGESV', 'SOLVE'
  print '(f10.4, VF12.8)', (guess(i), x(i), i = 1, n)
  if (any(mig(guess - x) > 0.01*mag(x))) print '(a)', 'proven: DGESV is wrong by more than 1%'
end program
