include 'expect.inc'
program initializers
  use expectations
  implicit none
  integer, parameter :: wp = selected_real_kind(p=15), sp = kind(1.0), n = 3
  integer :: i
  real(wp), parameter :: root = sqrt(2.0_wp), third = 1.0_wp/3
  real(sp), parameter :: rough = 1.0/3
  interval(wp), parameter :: pi = 4*atan(1.0), half_pi = pi/2, stored = root*third + rough
  interval(sp), parameter :: short = pi
  interval, parameter :: tenths(n) = [(0.1*i, i = 1, n)], shifted(0:*) = tenths + 1
  interval, parameter :: grid(2, 2) = reshape([1, 2, 3, 4], [2, 2])/3.0, square(2, 2) = matmul(grid, transpose(grid))
  interval, parameter :: total = sum(tenths), last = shifted(ubound(shifted, 1)), zeros(4) = 0, none(0) = [interval ::]
  interval, parameter :: empty = (<1, 2>) .is. (<3, 4>), line = (<1>)/(<-1, 1>), least = (<4.9d-324>)
  real(wp), parameter :: width = 2*wid(pi), low = inf(-pi)
  logical, parameter :: ordered = half_pi < pi
  integer, parameter :: turns = ceiling(pi)
  type box
    interval :: side(2) = 0.1
    integer :: tag = 1
  end type
  type(box), parameter :: unit = box([0.5, 1.1], 2), plain = box()
  interval, parameter :: area = product(unit%side)*plain%side(1)
  interval :: saved = sin(half_pi/3), pi_now, one, work(turns), d(3), e
  real(wp) :: r, s
  real(sp) :: t
  data d(1), (d(i), i = 2, 3) /0.1, 2*(<1, 2>)/
  data r, e, s /3*0.1_wp/

  one = 1
  pi_now = 4*atan(one)
  call expect('functions', (pi .seq. pi_now) .and. (saved .seq. sin(pi_now/2/3)))
  call expect('narrowing', short .seq. interval(pi_now, kind=sp))
  t = rough
  call expect('REAL constants', stored .seq. (one*root)*third + t)
  call expect('implied DO', all(tenths .seq. one*0.1*[1, 2, 3]))
  call expect('reductions', total .seq. sum(one*tenths))
  call expect('elements', last .seq. one + tenths(3))
  call expect('matrices', all(square .seq. matmul(one*grid, transpose(grid))))
  call expect('broadcast', all(zeros .seq. (<0>)) .and. size(none) == 0)
  call expect('special values', isempty(empty) .and. wid(line) > huge(r) .and. transfer(sup(least), 0_8) == 1)
  call expect('points', abs(width - 2*wid(pi_now)) <= 0 .and. abs(low + sup(pi_now)) <= 0 .and. ordered)
  work = one
  call expect('bounds', size(work) == 4)
  call expect('structures', area .seq. one*0.5*1.1*0.1)
  call expect('DATA', all(d .seq. [(<0.1>), (<1, 2>), (<1, 2>)]) .and. (e .seq. (<0.1>)) .and. (r .in. e) .and. s > 0)
  call report()
end program
