! Motion on an ellipse around the Sun. Lengths are in astronomical units, and times in days.
module orbit_kepler
  use orbit_kinds, only: wp
  use orbit_newton, only: equation, narrowed
  implicit none
  private
  include 'orbit_constants.inc'

  type, public :: ellipse
    interval(wp) :: semi_major_axis, eccentricity
  contains
    procedure :: period, distance
  end type

  type, extends(equation) :: kepler
    interval(wp) :: eccentricity, mean_anomaly
  contains
    procedure :: residual, slope
  end type
contains
  elemental interval(wp) function period(self)
    class(ellipse), intent(in) :: self
    period = 2*pi*sqrt(self%semi_major_axis**3)/gauss
  end function

  ! From the Sun, so many days after perihelion.
  elemental interval(wp) function distance(self, days)
    class(ellipse), intent(in) :: self
    interval(wp), intent(in) :: days
    interval(wp) :: mean, eccentric

    mean = 2*pi*days/self%period()
    ! The two anomalies differ by e sin E, so the root lies in this box.
    eccentric = narrowed(kepler(self%eccentricity, mean), mean + self%eccentricity*(<-1, 1>)_wp)
    distance = self%semi_major_axis*(1 - self%eccentricity*cos(eccentric))
  end function

  pure interval(wp) function residual(self, x)
    class(kepler), intent(in) :: self
    interval(wp), intent(in) :: x
    residual = x - self%eccentricity*sin(x) - self%mean_anomaly
  end function

  pure interval(wp) function slope(self, x)
    class(kepler), intent(in) :: self
    interval(wp), intent(in) :: x
    slope = 1 - self%eccentricity*cos(x)
  end function
end module
