! What every generated program starts from. ROWS and CASES are filled in.
module arrays
  implicit none
  integer, parameter :: n = ROWS, quad = selected_real_kind(30)
  type record
    real(8) :: d
    interval :: v
    integer(8) :: tag
  end type
  interval :: x(n), y(n), grid(3, n)
  interval(4) :: p(n), q(n)
  real(4) :: r(n)
  real(8) :: d(n)
  real :: s(n)
  double precision :: dp(n)
  real(quad) :: h(n)
  complex(8) :: z(n)
  integer :: k(n), same(n)
  integer(2) :: k2(n)
  integer(8) :: long(n)
  logical :: mask(n)
  type(record), target :: records(n), results(n)
  interval, pointer :: fields(:), alias(:), result_fields(:)
  interval, target :: w(n)
  interval(4) :: v(n)
  interval, allocatable :: grown(:)
  complex interval :: xy(n), zw(n)
  complex interval(4) :: pq(n), zv(n)
  complex(8) :: rd(n)
  real(4), parameter :: c4 = 0.7_4
  real(8), parameter :: c8 = 1.1_8/3
  real, parameter :: c = 0.3
  interval, parameter :: third = (<1>)/3
contains
  subroutine load()
    real(4) :: quarters(n)
    integer(2) :: flags(n)
    integer :: i
    open (10, file='input', access='stream', status='old')
    read (10) x, y, p, q, r, d, quarters, k2, flags, long
    do i = 1, n
      same(i) = i
      z(i) = transfer([0.0_8, d(i)], z(i))
      records(i) = record(d(i), x(i), 0)
      rd(i) = transfer([inf(interval(r(i))), d(i)], rd(i))
    end do
    s = quarters
    dp = quarters
    h = quarters*(1 + 2.0_quad**(-70))
    k = k2
    mask = flags /= 0
    grid = spread(y, 1, 3)
    fields => records%v
    result_fields => results%v
    alias => w
    xy%re = x
    xy%im = y
    pq = cmplx(p, q)
  end subroutine

  elemental function arc_cotangent(a) result(b)
    use interval_arithmetic
    type(interval), intent(in) :: a
    type(interval) :: b
    b = acot(a)
  end function
end module

module cases
  use arrays
  implicit none
contains
CASES
end module

program main
  use, intrinsic :: ieee_arithmetic
  use cases
  implicit none
  character(8) :: mode
  call load()
  call get_command_argument(1, mode)
  if (mode == 'up') call ieee_set_rounding_mode(ieee_up)
  if (mode == 'down') call ieee_set_rounding_mode(ieee_down)
  if (mode == 'zero') call ieee_set_rounding_mode(ieee_to_zero)
  open (11, file='output', access='stream', status='replace')
  call all_cases()
end program
