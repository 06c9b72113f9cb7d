! A chain of unit masses hangs from springs that are known only to 0.1%.
! Each result holds for every such chain.
program springs
  use interval_linalg
  implicit none
  integer, parameter :: n = 4
  interval :: k(n), stiffness(n, n)
  integer :: i

  k = (<99.9, 100.1>)
  stiffness = 0
  stiffness(1, 1) = k(1)
  do i = 2, n
    stiffness(i - 1:i, i - 1:i) = stiffness(i - 1:i, i - 1:i) + k(i)*reshape([1, -1, -1, 1], [2, 2])
  end do

  if (is_positive_definite(stiffness)) print '(a)', 'proven: the chain is stable'
  print '(a)', 'each mass sinks by'
  print '(VF8.4)', solve(stiffness, spread((<9.81>), 1, n))
  print '(a)', 'the angular frequencies are'
  print '(VF8.4)', sqrt(eigvalsh(stiffness))
end program
