! Prints a digest of the bits of each family of results. `make test-aarch64` compares those of two CPUs.
! The data come from INTEGERs and exact scaling, since a compiler may round REAL arithmetic in other ways.
module problems
  implicit none
contains
  interval function wave(x)
    interval, intent(in) :: x
    wave = sin(3*x + exp(x/4)) - x/7
  end function

  interval function camel(x)
    interval, intent(in) :: x(:)
    camel = (4 - 2.1*x(1)**2 + x(1)**4/3)*x(1)**2 + x(1)*x(2) + (4*x(2)**2 - 4)*x(2)**2
  end function

  subroutine lorenz(t, y, dydt)
    interval, intent(in) :: t, y(:)
    interval, intent(out) :: dydt(:)
    dydt = [10*(y(2) - y(1)), y(1)*(28 - y(3)) - y(2), y(1)*y(2) - 8*y(3)/3]
  end subroutine
end module

program bits
  use interval_calculus
  use interval_extended
  use interval_linalg
  use problems
  implicit none
  integer, parameter :: n = 1600
  integer(8) :: state = 20011
  interval :: x(n), y(n), w(n), left(n), a(40, 40), least
  interval(4) :: single(n)
  interval, allocatable :: roots(:)
  complex interval :: z(n), c(n)
  logical, allocatable :: unique(:)
  character(60) :: text
  integer :: i, spread

  ! Sizes near one, and then all sizes, with empty and unbounded intervals.
  do spread = 4, 1084, 1080
    x = [(drawn(), i = 1, n)]
    y = [(drawn(), i = 1, n)]
    call show('arithmetic', [x + y, x - y, x*y, x/y, x*y + x, x**2, x**7, x**(-3), abs(x)**y, sqrt(x)])
    call show('pieces', [max(x, y), sign(x, y), mod(x, y), modulo(x, y), anint(x), x .is. y, x .ch. y])
    call show('elementary', [exp(x), log(x), log10(x), sin(x), cos(x), tan(x), asin(x), acos(x), atan2(x, y)])
    call show('special', [sinh(x), cosh(x), tanh(x), asinh(x), acosh(x), atanh(x), erf(x), erfc(x), gamma(x), &
      log_gamma(x), hypot(x, y)])
    w = exp(x)*sin(y) - log(x)/cos(y)
    call show('statements', w)
    do i = 2, n
      w(i) = (x(i)*y(i - 1) - sqrt(abs(y(i))))/(x(i - 1)**3 + i)
      if (w(i) < x(i)) w(i) = max(w(i), y(i))
    end do
    call show('regions', w)
    single = x
    single = single*single - 1/single
    call show('kind 4', interval(single, kind=8))
    !$interval sharpen
    w = x**3 - x*y + sin(x)*y
    call show('sharpened', w)
    call divide(x, y, left, w)
    call show('extended', [left, w, cancel_minus(x, y)])
    do i = 1, n
      write (text, '(ve20.6)') x(i)
      read (text, *) w(i)
    end do
    call show('text', w)
    call show('reductions', [(sum(x(i:i + 39)), product(x(i:i + 9)), norm2(x(i:i + 39)), &
      dot_product(x(i:i + 39), y(i:i + 39)), exact_dot(x(i:i + 39), y(i:i + 39)), i = 1, n, 40)])
    a = matmul(reshape(x, shape(a)), reshape(y, shape(a)))
    call show('matmul', [a, matmul(a(:9, :9), a(:9, :9))])
    z = cmplx(x, y)
    c = cmplx(y(n:1:-1), x)
    call show_complex([z + c, z*c, z/c, z**3, sqrt(z), exp(z), log(z), sin(z), tan(z), asin(z), atanh(z)])
  end do

  call find_roots(wave, (<-9, 9>), roots, unique)
  call minimize(camel, [(<-3, 3>), (<-2, 2>)], least)
  call show('derivatives', [taylor(wave, (<0.3, 0.31>), 9), hessian(camel, [(<0.1>), (<0.7>)])])
  call show('roots', roots)
  call show('minimum', [least])
  call show('integral', [integral(wave, 0, 8)])
  call show('trajectory', [trajectory(lorenz, [15, 15, 36], [0, 1])])

contains
  integer function below(limit)
    integer, intent(in) :: limit
    state = mod(48271*state, 2147483647_8)
    below = int(mod(state, int(limit, 8)))
  end function

  interval function drawn()
    integer :: middle, width, exponent, choice
    middle = below(2000000) - 1000000
    width = below(3)**9
    exponent = below(2*spread) - spread - 20
    choice = below(40)
    drawn = scale(interval(middle, middle + width)/3, exponent)
    if (spread > 9 .and. choice == 0) drawn = drawn/0
    if (spread > 9 .and. choice == 1) drawn = (<1>) .is. (<2>)
  end function

  subroutine show(name, values)
    character(*), intent(in) :: name
    interval, intent(in) :: values(:)
    integer(8) :: words(2*size(values)), digest
    integer :: k
    words = transfer(values, words)
    digest = 0
    do k = 1, size(words)
      digest = ieor(ishftc(digest, 7), words(k))
    end do
    print '(a12, z17)', name, digest
  end subroutine

  subroutine show_complex(values)
    complex interval, intent(in) :: values(:)
    call show('complex', [real(values), aimag(values)])
  end subroutine
end program
