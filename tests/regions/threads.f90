! Threads that reach one region at the same time.
include 'show.inc'
program threads
  use showing
  implicit none
  interval :: a(40, 16), sums(16), s, winner
  integer :: i, j
  call fill(a, size(a))
  winner = 0
  !$omp parallel do private(i, s) num_threads(4)
  do j = 1, 16
    s = j
    do i = 2, 40  ! region
      a(i, j) = a(i, j)*a(i - 1, j)/2
      s = s + a(i, j)
      if (i == 9 .and. j == 5) winner = s
    end do
    sums(j) = s
  end do
  call show('columns', [sums, winner, a(40, :)])
end program
