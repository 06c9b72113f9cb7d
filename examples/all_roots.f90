! Every root of sin(x) - x/10, on the whole real line, with proof that there are no others.
program all_roots
  use interval_calculus
  implicit none
  interval, allocatable :: roots(:)
  logical, allocatable :: unique(:)

  call find_roots(f, (<IEEE_NEGATIVE_INF, IEEE_POSITIVE_INF>), roots, unique)
  print '(VF16.12)', roots
  if (all(unique)) print '(i0, a)', size(roots), ' roots, and no others'
contains
  interval function f(x)
    interval, intent(in) :: x
    f = sin(x) - x/10
  end function
end program
