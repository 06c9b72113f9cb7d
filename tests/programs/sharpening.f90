include 'expect.inc'
program sharpening
  use expectations
  use ieee_exceptions
  implicit none
  interval, parameter :: unit = (<-1, 1>)
  interval :: x, y, v(20), w(20)
  interval(4) :: s
  integer :: calls
  logical :: flags(2)

  x = (<0, 1>)
  calls = 0
  call expect('off by default', x**2 - x .seq. (<-1, 1>))
  call expect('a whole procedure', whole(x) .seq. (<-0.25, 0>))
  call expect('but for one statement', exempt(x) .seq. (<-1, 1>))
  v = x
  s = x
  !$interval sharpen
  w = v**2 - v
  call expect('arrays', all(w .seq. (<-0.25, 0>)))
  !$interval sharpen
  s = s*(s - 1)
  call expect('kind 4', s .seq. (<-0.25, 0>))
  !$interval sharpen
  y = v(1)*v(1) - v(1) + (v(2) - v(3))
  call expect('elements are variables of their own', y .seq. (<-1.25, 1>))
  !$interval sharpen
  y = (x - x) + ((<1, 2>) - (<1, 2>)) + (unit - unit)
  call expect('constants are sets', y .seq. (<-3, 3>))
  !$interval sharpen
  y = (x - x) + (sin(x + 0.1) - sin(x + 0.1000000000000000000001))
  call expect('literals with one enclosure may differ', inf(y) < 0 .or. sup(y) > 0)
  !$interval sharpen
  y = (x - x) + (counted(x) - counted(x))
  call expect('functions are opaque', (y .seq. (<-1, 1>)) .and. calls == 2)
  x = (<0.5, 1.5>)
  !$interval sharpen
  y = x - aint(x)
  call expect('jumps', (<0, 0.999>) .sb. y)
  x = (<0, 4>)
  call ieee_set_flag(ieee_all, .false.)
  !$interval sharpen
  y = x - sqrt(x)
  call ieee_get_flag([ieee_invalid, ieee_divide_by_zero], flags)
  call expect('a derivative signals nothing', ((<-0.25, 2>) .sb. y) .and. .not. any(flags))
  call report()
contains
  elemental interval function whole(t)
    !$interval sharpen
    interval, intent(in) :: t
    interval :: u
    u = t
    whole = u**2 - u
  end function
  interval function exempt(t)
    interval, intent(in) :: t
    !$INTERVAL SHARPEN
    intrinsic :: abs
    !$INTERVAL NOSHARPEN
    exempt = t**2 - abs(t)
  end function
  interval function counted(t)
    interval, intent(in) :: t
    calls = calls + 1
    counted = t
  end function
end program
