! Intervals in and around OpenMP directives.
include 'expect.inc'
program directives
  use expectations
  implicit none
  interval :: a(100), b(100), m(10, 10), s
  integer :: i, j, threads

  b = 2
  threads = 0
!$omp parallel do if (parallel: b(1) > 0 .and. (2 .in. b(2))) schedule(static, nint(b(1))) num_threads(int(b(2)))
!$interval nosharpen
  ! A comment.
  do i = 1, 100
    a(i) = b(i)*b(i) + 1
  end do
!$omp parallel if (b(1) .sb. (<0, 1>)) reduction(+: threads)
  threads = threads + 1
!$omp end parallel
  call expect('clauses', all(a == 5) .and. threads == 1)
!$omp parallel workshare num_threads(2)
  s = sum(a*b)
  m = matmul(reshape(a, [10, 10]), reshape(b, [10, 10]))
!$omp end parallel workshare
!$omp parallel
!$omp workshare
  a = a*b + 1
!$omp end workshare
!$omp workshare
  where (a > dot_product(b, b)/100) a = a + maxval(b)
!$omp end workshare nowait
!$omp end parallel
  call expect('WORKSHARE', s == 1000 .and. all(m == 100) .and. all(a == 13))
!$omp parallel do &
!$omp collapse(2)
!$interval nosharpen
  do j = 1, 10
!$interval nosharpen
    do i = 1, 10
      m(i, j) = m(i, j)*b(i) + j
    end do
  end do
  call expect('COLLAPSE', m(3, 4) == 204)
  call report()
end program
