! The square root of two by the interval Newton method. Each step keeps every root of x**2 - 2
! that the box holds, and a step that lands inside its box proves that there is one.
program newton
  implicit none
  interval :: box, step, centre
  logical :: proven

  box = (<1, 2>)
  proven = .false.
  do
    print '(VF19.16)', box
    centre = mid(box)
    step = centre - (centre**2 - 2)/(2*box)
    if (step .int. box) proven = .true.
    step = step .is. box
    if (isempty(step)) error stop 'there is no root'
    if (step .seq. box) exit
    box = step
  end do
  if (proven) print '(a, SF18.15)', 'proven: a root lies in ', box
end program
