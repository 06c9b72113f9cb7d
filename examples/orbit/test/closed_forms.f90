! At these points of an orbit, the distance is known without solving Kepler's equation.
program closed_forms
  use orbit_kepler, only: ellipse
  use orbit_kinds, only: wp
  implicit none
  type(ellipse), parameter :: path = ellipse((<2>), (<0.5>))

  call check(path%distance((<0>)_wp), 1)
  call check(path%distance(path%period()/2), 3)
  call check(path%distance(path%period()*(0.25 - 1/(16*atan(1.0)))), 2)
  print '(a)', 'all distances are enclosed'
contains
  subroutine check(found, exact)
    interval(wp), intent(in) :: found
    integer, intent(in) :: exact
    if (.not. (exact .in. found)) error stop 'a distance is not enclosed'
    if (wid(found) > 1000*epsilon(found)) error stop 'an enclosure is too wide'
  end subroutine
end program
