! The global minimum of the six-hump camel function, by branch and bound.
! Run it with and without --sharpen, and compare the number of boxes.
program minimise
  implicit none
  real(8), parameter :: tolerance = 2d0**(-12)
  interval :: waiting(2, 200), box(2), value
  real(8) :: upper, lower, centre(2)
  integer :: top, boxes, side

  waiting(:, 1) = [(<-3, 3>), (<-2, 2>)]
  top = 1
  boxes = 0
  upper = huge(upper)
  lower = huge(lower)
  do while (top > 0)
    box = waiting(:, top)
    top = top - 1
    boxes = boxes + 1
    value = camel(box(1), box(2))
    if (inf(value) > upper) cycle
    centre = mid(box)
    upper = min(upper, sup(camel(interval(centre(1)), interval(centre(2)))))
    if (upper - inf(value) < tolerance) then
      lower = min(lower, inf(value))
    else
      side = maxloc(wid(box), 1)
      waiting(:, top + 1:top + 2) = spread(box, 2, 2)
      waiting(side, top + 1) = interval(inf(box(side)), centre(side))
      waiting(side, top + 2) = interval(centre(side), sup(box(side)))
      top = top + 2
    end if
  end do
  print '(a, VF8.4)', 'the minimum lies in ', interval(lower, upper)
  print '(i0, a)', boxes, ' boxes'
contains
  interval function camel(x, y)
    interval, intent(in) :: x, y
    camel = 4*x**2 - 2.1*x**4 + x**6/3 + x*y - 4*y**2 + 4*y**4
  end function
end program
