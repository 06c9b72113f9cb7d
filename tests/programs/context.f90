include 'expect.inc'
program context
  use expectations
  use iso_fortran_env, only: real32, real64, int64
  implicit none
  interval, parameter :: pi = (<3.14159265358979323846264338327950288>), tenth = (<0.1>)
  real(real64), parameter :: stored = 0.1_real64
  interval :: x, v(3), m(2, 2)
  interval(real32) :: s
  real(real64) :: a, b, r(3)
  real(real32) :: single
  integer :: n
  type pair
    interval :: a
    real :: b
  end type
  type(pair) :: p

  a = 0.1_real64
  b = 0.3_real64
  n = 7
  single = 0.1
  x = 0.1
  call expect('a literal is its decimal', x .seq. tenth)
  x = -0.1d0
  call expect('a signed literal', x .seq. -tenth)
  x = stored
  call expect('a named constant is its value', wid(x) <= 0)
  x = single
  call expect('a variable is its value', wid(x) <= 0 .and. (x .dj. tenth))
  x = 4*atan(1.0)
  call expect('REAL intrinsics', pi .sb. x)
  x = 4*datan(1d0)
  call expect('specific names', pi .sb. x)
  x = a*b
  call expect('REAL products', x .seq. interval(a)*b)
  x = (<0>) + a*b
  call expect('operands', wid(x) > 0)
  x = max((<0>), a/b, 0.1)
  call expect('later arguments', x .seq. interval(a)/b)
  x = max(a/b, 0.1, (<0>))
  call expect('earlier arguments', x .seq. interval(a)/b)
  x = n/2
  call expect('INTEGER stays INTEGER', x .seq. (<3>))
  x = 1.0*n/3
  call expect('INTEGER joins REAL', x .seq. (<7>)/3)
  x = 10.0**(-n)
  call expect('powers', (<1d-7>) .sb. x)
  x = 2**0.5
  call expect('REAL powers', sqrt((<2>)) .sb. x)
  x = dble(0.1)
  call expect('context stops at DBLE', x .seq. interval(single))
  x = twice(0.1)
  call expect('context stops at a procedure', x .seq. 2*interval(single))
  x = merge(0.1, 0.2, n > 0)
  call expect('MERGE', x .seq. tenth)
  v = [0.1, 0.2, 0.3]
  call expect('constructors', all(v .seq. [(<0.1>), (<0.2>), (<0.3>)]))
  v = [real(real64) :: 0.1, 2, a]
  call expect('typed constructors', v(1) .seq. tenth)
  v = [(0.1*n, n = 1, 3)]
  call expect('implied DO', (<0.3>) .sb. v(3))
  m = reshape([0.1, 0.2, 0.3, 0.4], [2, 2])
  call expect('RESHAPE', m(1, 2) .seq. (<0.3>))
  r = [1d0, 1d-20, -1d0]
  x = sum(r)
  call expect('SUM of REALs', r(2) .in. x)
  x = dot_product(r, r) - 2
  call expect('DOT_PRODUCT of REALs', sup(x) > 0)
  p = pair(0.1, 0.1)
  call expect('structure constructors', (p%a .seq. tenth) .and. p%b > 0)
  x = 9007199254740993_int64
  call expect('large INTEGER', wid(x) > 1)
  s = 0.1
  call expect('kind 4', (tenth .sb. s) .and. kind(s + 0.1) == 4 .and. kind(s + 0.1d0) == 8 .and. kind(s*n) == 4)
  s = pi
  call expect('narrowing', (pi .psb. s) .and. kind(real(s)) == 4 .and. kind(real(x)) == 8)
  call expect('KIND=', kind(interval(a, kind=4)) == 4 .and. kind(interval(s)) == 8 .and. kind((<1>)_real32) == 4)
  call expect('INTERVAL of literals', interval(0.1, 0.3) .seq. (<0.1, 0.3>))
  call expect('INTERVAL of intervals', interval((<1, 2>), (<3, 4>)) .seq. (<1, 4>))
  call expect('membership of a literal', (0.1 .in. tenth) .and. .not. (0.1 .in. interval(a)))
  call expect('membership of a product', .not. (a*b .in. interval(dble(a*b))))
  call expect('membership among relations', n > 0 .and. a .in. tenth .and. 3.CH.4 .sb. (<3, 4>))
  call expect('whole exponents', all([(<-2, 3>)**2.0, (<-2, 3>)**(a/a*2), (<-2, 3>)**2] .seq. (<0, 9>)))
  call expect('points', nint((<1, 4.2>)) == 3 .and. floor((<-1.5, 4>)) == -2 .and. ceiling((<1, 4.2>)) == 5)
  call expect('inquiries', digits(s) == 24 .and. precision(x + 1) == 15 .and. huge(v) > huge(s))
  call expect('keywords', atan2(x=(<1>), y=(<0>)) .seq. (<0>))
  call expect('two-argument ATAN', atan((<1>), 1.0) .seq. atan((<1>)))
  call expect('DPROD', dprod(s, s) .seq. interval(s)*s)
  call expect('EOSHIFT', all(eoshift(v, 1) .seq. [v(2:3), (<0>)]))
  call expect('DIM and MASK', all(sum(m, 1_2) .seq. m(1, :) + m(2, :)) .and. (sum(v, v > 0.15) .seq. v(2) + v(3)))
  call expect('MATMUL with INTEGER', all(matmul(m, [1, 0]) .seq. m(:, 1)))
  call random_number(v)
  call expect('RANDOM_NUMBER', all(v .sb. (<0, 1>)))
  call report()
contains
  real function twice(y)
    real, intent(in) :: y
    twice = 2*y
  end function
end program
