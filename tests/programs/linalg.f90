! interval_linalg among the rest of Fortran.
include 'expect.inc'
module models
  use interval_linalg, only: solution => solve, det
  implicit none
  type model
    interval, allocatable :: stiffness(:, :)
    integer :: tag = 7
    interval :: load = 3
  end type
  interface det
    module procedure det_of_model
  end interface
contains
  interval function det_of_model(m)
    type(model), intent(in) :: m
    det_of_model = det(m%stiffness)
  end function

  function response(m, load, stat) result(x)
    type(model), intent(in) :: m
    real, intent(in) :: load(0:)
    integer, intent(out), optional :: stat
    interval, allocatable :: x(:)
    x = solution(b=load, a=m%stiffness, stat=stat)
  end function
end module

program linalg
  use expectations
  use ieee_arithmetic
  use interval_linalg
  use models
  implicit none
  real(8), parameter :: tenths(2) = [0.1d0, 0.2d0]
  interval, parameter :: empty = (<ieee_positive_inf, ieee_negative_inf>), line = (<ieee_negative_inf, ieee_positive_inf>)
  interval :: a(2, 2), x(2), big(0:5, -1:4), none(0, 0)
  interval(4) :: single(2, 2)
  interval, allocatable :: y(:), z(:, :)
  complex interval :: c(2, 2), w(2)
  type(model), target :: m, parts(2)
  interval, pointer :: loads(:)
  type(ieee_round_type) :: direction
  logical :: flags(size(ieee_all))
  real(8) :: r(2), square(2, 2)
  character(70) :: message
  integer :: stat, i

  r = tenths
  call expect('a constant is enclosed', 0.3 .in. exact_dot([0.1d0, 0.2d0], [1d0, 1d0]))
  call expect('beside a variable too', wid(exact_dot([1d0, 1d0]*0.1d0, r/r)) > 0 .and. 0.1 .in. exact_sum([0.1d0]))
  call expect('a product is enclosed', wid(exact_dot(r*r, [1d0, 0d0])) > 0)
  call expect('a variable is its value', exact_dot(r(:1), r(2:) - r(2:) + 1) == r(1) .and. wid(exact_dot(r, tenths)) < 1d-17)
  call expect('a matrix of constants', all(10 .in. solve(reshape([0.1, 0.0, 0.0, 0.1], [2, 2]), [1, 1])))

  a = reshape([4, 2, 2, 3], [2, 2])
  m%stiffness = a
  single = a
  call expect('renamed and extended', all(response(m, [8.0, 8.0]) == [1, 2]) .and. det(m) == 8 .and. det(single) == 8)
  x = [8, 8]
  x = solve(a, x)
  a = inv(a)
  call expect('in place', all(x == [1, 2]) .and. all(8*a == reshape([3, -2, -2, 4], [2, 2])))
  big = empty
  big(4:0:-4, 0:2:2) = m%stiffness
  big(1, :0) = solve(big(4:0:-4, 0:2:2), [8, 8])
  call expect('sections', all(big(1, :0) == [1, 2]))
  parts%load = [8, 8]
  loads => parts%load
  call expect('components', all(solve(m%stiffness, parts%load) == [1, 2]) .and. exact_sum(loads) == 16)
  z = solve(transpose(matmul(m%stiffness, m%stiffness)), inv(a))
  call expect('nested', all(z == a) .and. all(lbound(z) == 1))
  z = lstsq(reshape([1, 1, 1, 1], [4, 1]), reshape([(i, i = 1, 8)], [4, 2]))
  call expect('means', all(shape(z) == [1, 2]) .and. all([2.5, 6.5] .in. z(1, :)))

  c = reshape([(1, 1), (0, 2), (3, 0), (1, -1)], [2, 2])
  w = solve(m%stiffness, [(8, 4), (8, 2)])
  call expect('real and complex', all([(1, 1), (2, 0)] .in. w) .and. (2, -6) .in. det(c))
  call expect('parts', det(c%re) == 1 .and. all(solve(c%im, w%im) == [1, 2]))
  call expect('a complex inverse', all(reshape([1, 0, 0, 1], [2, 2]) .in. real(matmul(inv(c), c))))

  message = 'kept'
  y = [solve(none, x(:0), stat, message), eigvalsh(none), lstsq(a(:, :0), x), real(eigvals(none))]
  call expect('order 0', size(y) == 0 .and. stat == 0 .and. message == 'kept' .and. size(inv(none)) == 0)
  call expect('its values', det(none) == 1 .and. is_positive_definite(none) .and. exact_sum(y) == 0)
  z = solve(a, reshape([line, x(1), empty, x(1), (<0.375>), (<-0.25>)], [2, 3]), stat)
  call expect('special columns', all(line .sb. z(:, 1)) .and. all(isempty(z(:, 2))) .and. all(z(:, 3) == [1, 0]))
  call expect('which fall short', stat == -1)
  call expect('empty though singular', all(isempty([solve(0*a, [empty, x(1)]), lstsq(0*a(:, :1), [empty, x(1)])])))
  a(1, 2) = empty
  call expect('an empty matrix', all(isempty([solve(a, x), eigvalsh(a), det(a)])) .and. .not. is_positive_definite(a))
  a(1, 2) = 5
  x = eigvalsh(a, stat, message)
  call expect('not symmetric', stat == -1 .and. message == 'EIGVALSH: A holds no symmetric matrix' .and. all(line .sb. x))
  a(1, 2) = line
  call expect('one triangle', all(wid(eigvalsh(a)) < 1d-15) .and. is_positive_definite(a))
  x = solve(a, [1, 1], errmsg=message)
  call expect('unbounded', all(line .sb. x) .and. message == 'SOLVE: A is unbounded')
  x = response(m, [1.0], stat)
  call expect('misuse', all(line .sb. x) .and. stat == 1)
  x(1) = det(reshape([1d300, 1d0, 1d0, 1d300], [2, 2]), stat)
  call expect('overflow', inf(x(1)) >= huge(1d0) .and. stat == -1)

  square = reshape([3d0, 1d-200, 7d0, 1d-199], [2, 2])
  a = square
  c = a
  y = [solve(a, a(:, 1)), det(a), exact_dot(square(:, 1), r)]
  call ieee_set_rounding_mode(ieee_down)
  call ieee_set_flag(ieee_all, .false.)
  x = solve(a, a(:, 1))
  w = eigvals(c)
  z = inv(a)
  z(1, 1) = det(a)
  z(2, 1) = exact_dot(square(:, 1), r)
  call ieee_get_flag(ieee_all, flags)
  call ieee_get_rounding_mode(direction)
  call expect('the mode and flags', direction == ieee_down .and. .not. any(flags) .and. all([x, z(:, 1)] .seq. y))
  call report()
end program
