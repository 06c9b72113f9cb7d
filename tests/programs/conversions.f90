! A conversion keeps what the variable itself would have given: its bounds, its absence, its storage.
include 'expect.inc'
module takers
  implicit none
  type holder
    interval, allocatable :: v(:)
    real(8), allocatable :: r(:)
  end type
  type scaled
    interval :: by = 1
  end type
  interface which
    module procedure of_single, of_double, of_text
  end interface
  interface operator(*)
    module procedure times
  end interface
  integer :: calls = 0
contains
  integer function next()
    calls = calls + 1
    next = calls
  end function
  elemental interval function same(x)
    interval, value, intent(in) :: x
    same = x
  end function
  interval function total(x)
    interval, intent(in) :: x(2, 2)
    total = sum(x)
  end function
  interval function or_zero(x, v)
    interval, intent(in), optional :: x, v(:)
    or_zero = 0
    if (present(x)) or_zero = x
    if (present(v)) or_zero = or_zero + sum(v)
  end function
  interval function relay(r, v)
    real(8), intent(in), optional :: r
    integer, intent(in), optional :: v(:)
    relay = -1
    if (or_zero(r, v) >= 0) relay = or_zero(v=v, x=r)
  end function
  integer function of_single(x)
    interval(4), intent(in) :: x
    of_single = kind(x)
  end function
  integer function of_double(x)
    interval, intent(in) :: x
    of_double = kind(x)
  end function
  integer function of_text(x)
    character(*), intent(in) :: x
    of_text = len(x)
  end function
  interval function times(s, x)
    type(scaled), intent(in) :: s
    interval, intent(in) :: x
    times = s%by*x
  end function

  function largest(x, y, z, r, k)
    interval, intent(in) :: x(2), y
    interval(4), intent(in), optional :: z(2)
    real, intent(in), optional :: r
    integer(8), intent(in), optional :: k
    interval :: largest(2)
    where ([.true., .true.])
      largest = max(x, y, z, r, k) + 100*min(x, y, a4=r)
    end where
  end function
  interval function at_least(x, k)
    interval, intent(in) :: x
    integer, value, optional :: k
    at_least = max(x, x, k)
  end function
  function shifted(x, edge, r)
    interval, intent(in) :: x(3)
    interval, intent(in), optional :: edge
    real, intent(in), optional :: r
    interval :: shifted(3)
    shifted = -1
    where ([.true., .false., .true.])
      shifted = eoshift(x, -2, boundary=edge) + 100*eoshift(x, 1, r)
    end where
  end function
  interval function moved(x, edge, pad, vector, mask, upper)
    interval, intent(in) :: x(3)
    interval, intent(in), optional :: edge
    real(8), intent(in), optional :: pad(:), vector(:), upper
    logical(1), intent(in), optional :: mask(:)
    moved = sum(eoshift(x, 1, edge)) + 10*sum(reshape(x, [3], pad)) + 100*sum(pack(x, x > 1, vector))
    moved = moved + 1000*sum(x, mask=mask) + sup(interval(0d0, upper))
  end function
end module

program conversions
  use expectations
  use takers
  implicit none
  real(8) :: r(0:2), plane(-1:0, 4:5)
  real(8), allocatable :: missing(:)
  real, pointer :: nowhere
  interval(4) :: s(2:4)
  interval :: x(3)
  interval, allocatable :: a(:), b(:, :)
  type(holder) :: h(2)
  integer :: i

  r = [10, 11, 12]
  s = 1
  plane = 2
  allocate (a(0), b(0, 0))
  a = r
  b = plane
  call expect('assignment', lbound(a, 1) == 0 .and. a(1) == 11 .and. all(lbound(b) == [-1, 4]))
  a = s
  call expect('one shape keeps its bounds', lbound(a, 1) == 0)
  deallocate (a)
  if (r(0) > 0) a = s
  call expect('another kind', lbound(a, 1) == 2)
  deallocate (a)
  a = interval(r)
  call expect('a function starts at 1', lbound(a, 1) == 1)
  deallocate (a, b)
  allocate (a, source=r)
  allocate (b, mold=plane)
  call expect('SOURCE and MOLD', lbound(a, 1) == 0 .and. a(2) == 12 .and. all(ubound(b) == [0, 5]))
  h(1) = holder(r, r)
  h(2) = holder(missing, missing)
  call expect('constructors', lbound(h(1)%v, 1) == 0 .and. .not. allocated(h(2)%v))
  h(2)%v = h(next())%r
  call expect('a subscript with an effect', lbound(h(2)%v, 1) == 0 .and. calls == 1)

  call expect('a literal', ((<0.1>) .sb. same(0.1)) .and. wid(same(0.1)) < 1d-16)
  call expect('an expression', (<1>)/11 .sb. same(1/r(1)))
  call expect('INTEGER division', same(calls/2) == 0)
  call expect('arrays', total(plane) == 8 .and. all(same(r) == r) .and. total([1, 2, 3, 4]) == 10)
  call expect('generics', which(1.0) == 4 .and. which(1d0) == 8 .and. which(1_8) == 8 .and. which('ab') == 2)
  call expect('an operator', (<0.1>) .sb. (scaled()*0.1))
  call expect('absent stays absent', relay() == 0 .and. relay(2d0) == 2 .and. relay(1d0, [2, 3]) == 6)
  nowhere => null()
  call expect('so does unallocated', or_zero(nowhere, missing) == 0)
  i = 0
  do while (or_zero(v=missing) < 3)
    i = i + 1
    missing = spread(1d0, 1, i)
  end do
  chain: if (or_zero(nowhere) > 0) then
    i = -1
  else if (or_zero(v=missing) > 5) then chain
    i = -2
  else if (i == 0) then chain
    i = -3
  else chain
    i = i + 10
  end if chain
  call expect('in the conditions of constructs', i == 13)

  x = [1, 2, 3]
  call expect('MAX and MIN', all(largest(x(:2), x(2)) == [102, 202]))
  call expect('with all', all(largest(x(:2), x(2), 7*s(:3), -1.0, 5_8) == -93))
  call expect('by VALUE', at_least(-x(1)) == -1 .and. at_least(x(1), 5) == 5)
  call expect('EOSHIFT under a mask', all(shifted(x) == [200, -1, 1]))
  call expect('with boundaries', all(shifted(x, x(3), 0.5) == [203, -1, 51]))
  call expect('other intrinsics', moved(x) == 5 + 60 + 500 + 6000)
  call expect('with all too', moved(x, x(3), r, r, [.true._1, .false._1, .true._1], 2d0) == 8 + 60 + 1700 + 4002)
  call report()
end program
