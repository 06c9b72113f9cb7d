! Random formulas that are defined everywhere, with derivatives by rules of their own.
module formulas
  implicit none
  integer, parameter :: longest = 8, smooth_kinds = 17, kinked_kinds = 20, all_kinds = 24

  type :: formula
    integer :: length, kinds(longest), left(longest), right(longest)
    real(8) :: numbers(longest)
  end type

  integer(8) :: seed = 1
contains
  ! Park and Miller's generator, so that every compiler draws the same problems.
  integer function draw(from, to)
    integer, intent(in) :: from, to
    seed = mod(seed*48271, 2147483647_8)
    draw = from + int(mod(seed/16, int(to - from + 1, 8)))
  end function

  ! A multiple of 1/16.
  real(8) function sixteenths(from, to)
    integer, intent(in) :: from, to
    sixteenths = draw(16*from, 16*to)/16d0
  end function

  type(formula) function drawn(kinds) result(f)
    integer, intent(in) :: kinds
    integer :: i
    f%length = draw(2, longest)
    do i = 1, f%length
      f%kinds(i) = draw(1, kinds)
      f%left(i) = i - 1
      f%right(i) = draw(0, i - 1)
      f%numbers(i) = sixteenths(-2, 2)
    end do
  end function

  interval function value_of(f, x)
    type(formula), intent(in) :: f
    interval, intent(in) :: x
    interval :: both(2)
    both = evaluated(f, x, .false.)
    value_of = both(1)
  end function

  interval function slope_of(f, x)
    type(formula), intent(in) :: f
    interval, intent(in) :: x
    interval :: both(2)
    both = evaluated(f, x, .true.)
    slope_of = both(2)
  end function

  function evaluated(f, x, wants_slope) result(both)
    type(formula), intent(in) :: f
    interval, intent(in) :: x
    logical, intent(in) :: wants_slope
    interval :: both(2), v(0:longest), d(0:longest)
    complex interval :: z
    integer :: i

    v(0) = x
    d = 1
    do i = 1, f%length
      associate (a => v(f%left(i)), b => v(f%right(i)), da => d(f%left(i)), db => d(f%right(i)), c => f%numbers(i))
        select case (f%kinds(i))
        case (1); v(i) = a + b
        case (2); v(i) = a - c*b
        case (3); v(i) = a*b/4
        case (4); v(i) = a/(1 + b**2)
        case (5); v(i) = sin(a + c)
        case (6); v(i) = cos(2*a)
        case (7); v(i) = exp(-a**2/4)
        case (8); v(i) = log(2 + a**2)
        case (9); v(i) = sqrt(1 + a**2)
        case (10); v(i) = atan(a)
        case (11); v(i) = tanh(a)
        case (12); v(i) = (a/4)**3 + c
        case (13); v(i) = (1 + a**2)**0.25
        case (14); v(i) = asinh(a) + b/8
        case (15); v(i) = atan2(a, 3 + b**2)
        case (16); v(i) = hypot(a, 2 + b**2)/2
        case (17)
          z = exp(cmplx(sin(a), b))
          v(i) = aimag(z)
        case (18); v(i) = abs(a - c)
        case (19); v(i) = max(a, c)
        case (20)
          v(i) = c + (a - c)/2
          if (a < c) v(i) = a
        case (21); v(i) = a + sign(0.5, b - c)
        case (22); v(i) = a + aint(b)
        case (23); v(i) = modulo(a, 1.5)
        case (24)
          v(i) = a - 1
          if (b >= c) v(i) = c*a
        end select
        if (.not. wants_slope) cycle
        select case (f%kinds(i))
        case (1); d(i) = da + db
        case (2); d(i) = da - c*db
        case (3); d(i) = (da*b + a*db)/4
        case (4); d(i) = (da - 2*v(i)*b*db)/(1 + b**2)
        case (5); d(i) = cos(a + c)*da
        case (6); d(i) = -2*sin(2*a)*da
        case (7); d(i) = -a*v(i)*da/2
        case (8); d(i) = 2*a*da/(2 + a**2)
        case (9); d(i) = a*da/v(i)
        case (10); d(i) = da/(1 + a**2)
        case (11); d(i) = da/cosh(a)**2
        case (12); d(i) = 3*a**2*da/64
        case (13); d(i) = a*da/(2*v(i)**3)
        case (14); d(i) = da/sqrt(1 + a**2) + db/8
        case (15); d(i) = ((3 + b**2)*da - 2*a*b*db)/(a**2 + (3 + b**2)**2)
        case (16); d(i) = (a*da + 2*(2 + b**2)*b*db)/(4*v(i))
        case (17); d(i) = exp(sin(a))*(cos(a)*da*sin(b) + cos(b)*db)
        case (18); d(i) = sign(1, a - c)*da
        case (19); d(i) = (1 + sign(1, a - c))*da/2
        case (20); d(i) = merge(da, da/2, a < c)
        case default; error stop 'a formula that jumps has no slope'
        end select
      end associate
    end do
    both = [v(f%length), d(f%length)]
  end function
end module
