! The global minimum of the six-hump camel function, and both places where it is reached.
program minimise
  use interval_calculus
  implicit none
  interval :: minimum
  interval, allocatable :: places(:, :)

  call minimize(camel, [(<-3, 3>), (<-2, 2>)], minimum, places)
  print '(a, VF16.12)', 'the minimum lies in ', minimum
  print '(("and may be reached only in ", 2VF12.8))', places
contains
  interval function camel(p)
    interval, intent(in) :: p(:)
    associate (x => p(1), y => p(2))
      camel = 4*x**2 - 2.1*x**4 + x**6/3 + x*y - 4*y**2 + 4*y**4
    end associate
  end function
end program
