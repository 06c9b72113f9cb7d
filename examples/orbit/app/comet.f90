! Where a comet on an orbit like Halley's is, for all elements within the last digit given.
program comet
  use orbit_kepler, only: ellipse
  use orbit_kinds, only: wp
  implicit none
  type(ellipse), parameter :: halley = ellipse((<17.8335, 17.8345>), (<0.967135, 0.967145>))
  interval(wp) :: days
  integer :: years

  print '(a, VF8.3)', 'period in years: ', halley%period()/365.25
  do years = 5, 35, 10
    days = years*365.25
    print '(a, i2, a, VF8.3)', 'distance in au after ', years, ' years: ', halley%distance(days)
  end do
  if (halley%distance(halley%period()/2) > 35) print '(a)', 'proven: it goes further than 35 au'
end program
