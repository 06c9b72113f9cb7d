! Poles, jumps, edges of domains, branches, parameters and unbounded boxes. It prints what fails.
program edges
  use interval_calculus
  implicit none
  interval, parameter :: line = (<IEEE_NEGATIVE_INF, IEEE_POSITIVE_INF>), empty = (<IEEE_POSITIVE_INF, IEEE_NEGATIVE_INF>)
  interval, parameter :: pi = (<3.14159265358979323846264338>)
  interval, allocatable :: x(:), boxes(:, :), y(:, :), terms(:)
  logical, allocatable :: unique(:)
  interval :: p, r
  character(20) :: name
  character(80) :: message
  integer :: stat, i

  name = 'abs'
  call check(1, derivative(f, 0) .seq. (<-1, 1>) .and. is_whole(derivative(f, 0, 2)) .and. derivative(f, 1, 2) == 0)
  name = 'sign'
  call check(2, is_whole(derivative(f, 0, stat=stat)) .and. stat < 0 .and. .not. is_continuous(f, (<-1, 0>)))
  name = 'branch'
  call check(3, is_whole(derivative(f, 1)) .and. derivative(f, 2, 0) == 4 .and. .not. is_continuous(f, (<0, 2>)))
  call check(4, near(integral(f, 0, 2), 7/(<3>) - 0.5, 1d-10))
  name = 'sqrt'
  terms = taylor(f, (<0, 4>), 2)
  call check(5, terms(1) .seq. (<0, 2>) .and. all(is_whole(terms(2:))) .and. is_continuous(f, (<0, 4>)))
  call check(6, .not. is_continuous(f, (<-1, 4>)) .and. is_whole(integral(f, -1, 1)) .and. isempty(range_of(f, (<-2, -1>))))
  call minimize(f, (<-1, 4>), r, x)
  call check(7, near(r, (<0>), 1d-10) .and. size(x) == 1)
  call find_roots(f, line, x, unique)
  call check(8, size(x) == 1 .and. all(0 .in. x))
  name = 'arch'
  call check(9, near(integral(f, 0, 1, stat=stat), pi/8, 1d-10) .and. is_continuous(f, (<0, 1>)))
  call check(10, stat == 0)
  name = 'guarded root'
  call check(11, near(integral(f, -1, 1, stat=stat), 2/(<3>), 1d-10))
  call check(12, stat == 0)
  name = 'inverse'
  call find_roots(f, line, x, unique)
  call check(13, size(x) == 1 .and. all(unique) .and. all(x == 1))
  call minimize(f, (<-1, 1>), r, stat=stat)
  call check(14, inf(r) < -huge(1d0) .and. stat < 0 .and. is_whole(integral(f, 0, 1)))
  call minimize(f, (<1, IEEE_POSITIVE_INF>), r)
  call check(15, near(r, (<-1>), 1d-10))
  name = 'stairs'
  call check(16, near(integral(f, 0, 10), (<45>), 1d-8) .and. near(range_of(f, (<0.5, 3.5>)), (<0, 3>), 3d0))
  call find_roots(f, (<-5, 5>), x, unique, stat=stat)
  call check(17, size(x) == 1 .and. .not. any(unique) .and. all(near(x, (<-1, 1>), 2.001d0)) .and. stat < 0)

  name = 'parameter'
  p = (<2, 2.25>)
  call find_roots(f, (<-9, 9>), x, unique)
  call check(18, size(x) == 2 .and. all(unique) .and. near(x(2), sqrt(p), 0.1d0))
  call minimize(f, line, r, stat=stat)
  call check(19, near(r, -p, 0.2501d0) .and. stat < 0 .and. near(integral(f, 0, 3), 9 - 3*p, 0.7501d0))
  p = (<-1, 1>)
  call find_roots(f, (<-9, 9>), x, unique)
  call check(20, size(x) == 1 .and. .not. any(unique) .and. all(near(x, p, 2.1d0)))
  name = 'by parameter'
  call check(21, (<-1, 1>) .sb. derivative(f, 3, 0)/3 .and. is_whole(derivative(f, 3)))
  call minimize(f, (<1, 2>), r, limit=100)
  call check(22, (<-2, 1>) .sb. r)
  name = 'undefined for some'
  call find_roots(f, (<-9, 9>), x, unique)
  call check(23, .not. any(unique) .and. any((<0, 1>) .sb. x) .and. .not. is_continuous(f, (<0, 1>)))

  name = 'wilkinson'
  call find_roots(f, line, x, unique)
  call check(24, size(x) == 15 .and. all(unique) .and. all([(i .in. x(i), i = 1, size(x))]))
  name = 'close'
  call find_roots(f, (<0, 2>), x, unique)
  call check(25, size(x) == 2 .and. all(unique))
  name = 'many'
  call find_roots(f, (<0.001, 1>), x, unique)
  call check(26, size(x) == 318 .and. all(unique) .and. all(x(:size(x) - 1) < x(2:)))
  call check(27, near(integral(f, 0, 1, tolerance=1d-5), (<0.50406706190692837198985611>), 1d-5))
  name = 'series'
  call check(28, integral(f, 0, 1) - exp((<1>)) + 1 .sb. (<-1d-9, 1d-9>))
  name = 'table'
  call check(29, near(integral(f, 0, 300), 300*(<299>)/2, 1d-3) .and. near(range_of(f, (<0.5, 700.5>)), (<0, 700>), 700d0))
  name = 'gamma'
  call minimize(f, (<0.5, 3>), r, x)
  call check(30, near(r, (<0.88560319441088870027881590>), 1d-10) .and. all(near(x, (<1.4616321449683623412626595>), 1d-9)))
  name = 'gauss'
  call check(31, near(integral(f, -30, 30), sqrt(pi), 1d-9) .and. near(range_of(f, line), (<0, 1>), 1 + 1d-9))
  call check(32, near(integral(f, (<-1, 1>), 0), sqrt(pi)/2*erf((<-1, 1>)), 1.5d0) .and. integral(f, 2, 2) == 0)
  call check(33, isempty(integral(f, empty, 1)) .and. isempty(derivative(f, empty)) .and. is_continuous(f, empty))
  name = 'power'
  call minimize(f, (<0, 2>), r)
  call check(34, near(r, exp(-exp((<-1>))), 1d-10) .or. inf(r) == 0 .and. sup(r) < 0.6923)
  name = 'quartic'
  call check(35, near(range_of(f, (<-1, 2>)), (<-0.25, 12>), 12.25d0 + 1d-8))
  call minimize(f, line, r, x)
  call check(36, near(r, (<-0.25>), 1d-10) .and. size(x) == 2)

  call find_roots(circle_and_line, [line, line], boxes, unique)
  call check(37, size(unique) == 2 .and. all(unique) .and. all(near(boxes(:, 2), sqrt((<0.5>)), 1d-15)))
  call find_roots(cube_roots, [(<-2, 2>), (<-2, 2>)], boxes, unique)
  call check(38, size(unique) == 3 .and. all(unique) .and. all(boxes(:, 3) == [1, 0]))
  call find_roots(ring, [(<-2, 2>), (<-2, 2>)], boxes, unique, limit=2000, stat=stat, errmsg=message)
  call check(39, size(unique) == 1 .and. stat == -2 .and. all((<-1, 1>) .sb. boxes) .and. index(message, 'limit') > 0)
  call find_roots(ring, [empty, line], boxes, unique, stat=stat)
  call check(40, all(shape(boxes) == [2, 0]) .and. stat == 0)
  call minimize(rosenbrock, spread((<-30, 30>), 1, 20), r, boxes)
  call check(41, near(r, (<0>), 1d-10) .and. size(boxes, 2) == 1 .and. all(1 .in. boxes))
  call minimize(cost, spread((<0, 6>), 1, 2), r, boxes, limits, 2, stat=stat)
  call check(42, near(r, (<-2.8>), 1d-9) .and. size(boxes, 2) == 1 .and. stat == 0)
  y = jacobian(limits, [1, 2], 2)
  call check(43, all([y] == [1, 3, 2, 1]))

  name = 'decay'
  p = (<0.99, 1.01>)
  y = trajectory(rate, [1], [0, 1, 10])
  call check(44, near(y(1, 2), exp(-p), 0.008d0) .and. near(y(1, 3), exp(-10*p), 2d-5))
  p = 1
  y = trajectory(rate, [1], [(<0.1>), (<-1>), (<-3, -2>)])
  call check(45, near(y(1, 2), exp((<1.1>)), 1d-13) .and. near(y(1, 3), exp((<2.1, 3.1>)), 14.5d0))
  y = trajectory(rate, [1], [0, 600], tolerance=1e-6, stat=stat)
  call check(46, near(y(1, 2), exp((<-600>)), 1d-262) .and. stat == 0)
  name = 'switch'
  y = trajectory(rate, [0], [0, 3], stat=stat)
  call check(47, near(y(1, 2), (<5>), 1d-12) .and. stat == 0)
  name = 'two ways out'
  y = trajectory(rate, [0], [0, 2], limit=5000)
  call check(48, (<0, 1>) .sb. y(1, 2))
  name = 'drain'
  y = trajectory(rate, [1], [0, 1, 3], stat=stat)
  call check(49, near(y(1, 2), (<0.25>), 1d-13) .and. (0 .in. y(1, 3)))
  name = 'friction'
  y = trajectory(rate, [1, 0], [(<0>), 4*pi], stat=stat)
  call check(50, all(near(y(:, 2), [(<1>), (<0>)], 1d-9)) .and. stat == 0)
  name = 'coarse values'
  call find_roots(f, (<0.1, 4>), x, unique)
  call check(51, size(x) == 1 .and. all(unique) .and. all(near(x, -tan((<3>)), 1d-15)))
  name = 'spikes'
  call check(52, near(integral(f, 0, 1, stat=stat), (<0.21080273550054927737564>), 1d-10))
  name = 'fermi'
  call check(53, near(integral(f, -1, 1, limit=2000), 1 + 2*sin((<1>)), 3d-10) .and. stat == 0)
  name = 'small but weighty'
  call check(54, near(integral(f, 1, 2), 1d25*(exp((<-60>)) - exp((<-120>)))/60 + 1.5, 2d-10))
  print '(a)', 'done'
contains
  subroutine check(number, holds)
    integer, intent(in) :: number
    logical, intent(in) :: holds
    if (.not. holds) print '(a, i0)', 'failed: ', number
  end subroutine

  ! The true values lie in EXACT, which may be wider by rounding.
  elemental logical function near(x, exact, width)
    interval, intent(in) :: x, exact
    real(8), intent(in) :: width
    near = wid(x) <= width .and. (x .peq. exact) .and. (exact .sb. x*(<0.999999999999999, 1.000000000000001>) + 1d-15*mag(exact)*(<-1, 1>))
  end function

  elemental logical function is_whole(x)
    interval, intent(in) :: x
    is_whole = x .seq. line
  end function

  interval function f(x)
    interval, intent(in) :: x
    interval :: term
    real(8) :: c(0:15)
    integer :: k
    select case (name)
    case ('abs'); f = abs(x)
    case ('sign'); f = sign(1, x)
    case ('branch'); f = merge(-x, x**2, x < 1)
    case ('sqrt'); f = sqrt(x)
    case ('arch'); f = sqrt(x - x**2)
    case ('guarded root')
      f = 0
      if (x > 0) f = sqrt(x)
    case ('inverse'); f = 1/x - 1
    case ('stairs'); f = aint(x)
    case ('parameter'); f = x**2 - p
    case ('by parameter'); f = merge(x, -x, p > 0)
    case ('undefined for some'); f = x - sqrt(p)
    case ('close'); f = (x - 1)*(x - 1.00000001)
    case ('many'); f = sin(1/x)
    case ('gamma'); f = gamma(x)
    case ('gauss'); f = exp(-x**2)
    case ('coarse values'); f = atan2(x, -1) - 3
    case ('spikes'); f = 1/cosh(10*(x - 0.2))**2 + 1/cosh(100*(x - 0.4))**4 + 1/cosh(1000*(x - 0.6))**6
    case ('fermi'); f = cos(x) + 1/(1 + exp(5000*x))
    case ('small but weighty'); f = x + 1d25*(1/exp(60*x))
    case ('power'); f = x**x
    case ('quartic'); f = x**4 - x**2
    case ('wilkinson')
      c = 0
      c(0) = 1
      do k = 1, 15
        c = eoshift(c, -1) - k*c
      end do
      f = 0
      do k = 15, 0, -1
        f = f*x + c(k)
      end do
    case ('series')
      f = 0
      term = 1
      k = 0
      do while (abs(term) > 1d-12)
        f = f + term
        k = k + 1
        term = term*x/k
      end do
    case ('table')
      k = 0
      do while (x >= k + 1)
        k = k + 1
      end do
      f = k
    end select
  end function

  subroutine circle_and_line(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    y = [sum(x**2) - 1, x(1) - x(2)]
  end subroutine

  subroutine cube_roots(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    complex interval :: z
    z = cmplx(x(1), x(2))**3 - 1
    y = [real(z), aimag(z)]
  end subroutine

  subroutine ring(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    y = norm2(x) - 1
  end subroutine

  interval function rosenbrock(x)
    interval, intent(in) :: x(:)
    rosenbrock = sum(100*(x(2:) - x(:size(x) - 1)**2)**2 + (1 - x(:size(x) - 1))**2)
  end function

  interval function cost(x)
    interval, intent(in) :: x(:)
    cost = -sum(x)
  end function

  subroutine limits(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    y = matmul(reshape([1, 3, 2, 1], [2, 2]), x) - [4, 6]
  end subroutine

  subroutine rate(t, y, dydt)
    interval, intent(in) :: t, y(:)
    interval, intent(out) :: dydt(:)
    select case (name)
    case ('decay'); dydt = -p*y
    case ('switch'); dydt = merge(1, 2, t < 1)
    case ('two ways out'); dydt = sqrt(abs(y))
    case ('drain'); dydt = -sqrt(y)
    case ('friction'); dydt = [y(2), -max(y(1), 0) - min(y(1), 0)]
    end select
  end subroutine
end program
