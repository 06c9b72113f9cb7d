! Muller's recurrence tends to 6. In REAL it settles, to every digit and in both precisions, on 100.
! The intervals cannot do better, but they say so.
program confident
  implicit none
  real(4) :: single(0:30)
  real(8) :: double(0:30)
  interval :: x(0:30)
  integer :: n

  single(:1) = [2, -4]
  double(:1) = [2, -4]
  x(:1) = [2, -4]
  do n = 2, 30
    single(n) = 111 - 1130/single(n - 1) + 3000/(single(n - 1)*single(n - 2))
    double(n) = 111 - 1130/double(n - 1) + 3000/(double(n - 1)*double(n - 2))
    x(n) = 111 - 1130/x(n - 1) + 3000/(x(n - 1)*x(n - 2))
  end do
  print '(a)', ' n  REAL(4)  REAL(8)  INTERVAL'
  print '(i2, 2f9.3, 2x, VF7.3)', (n, single(n), double(n), x(n), n = 5, 30, 5)
end program
