! Problems that are built from their answers. The arguments are the first problem and the last.
! A false answer stops the program. For each kind it prints how many answers were also as good as asked.
program generated
  use interval_calculus
  use formulas
  implicit none
  character(*), parameter :: names(8) = [character(12) :: 'polynomials', 'systems', 'planted', 'minima', 'ranges', &
                                         'integrals', 'derivatives', 'flows']
  ! A hopeless search is cut short, and must be true all the same.
  integer, parameter :: limit = 3000
  type(formula) :: f(2)
  real(8) :: roots(6, 3), place(3), mix(3, 3), level
  integer :: degrees(3), n, style, number, first, last, tried(8) = 0, good(8) = 0, stat, kind
  logical :: is_good
  character(12) :: text

  call get_command_argument(1, text)
  read (text, *) first
  call get_command_argument(2, text)
  read (text, *) last
  do number = first, last
    seed = 1 + mod(number*2654435761_8, 2147483646_8)
    kind = 1 + mod(number, 8)
    style = draw(1, 3)
    select case (kind)
    case (1); call polynomials()
    case (2); call systems()
    case (3); call planted_roots()
    case (4); call minima()
    case (5); call ranges()
    case (6); call integrals()
    case (7); call derivatives()
    case (8); call flows()
    end select
    tried(kind) = tried(kind) + 1
    if (is_good) good(kind) = good(kind) + 1
  end do
  print '(a, 2i8)', (names(kind), good(kind), tried(kind), kind = 1, 8)
contains
  subroutine require(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    print '(a, i0, 2a)', 'problem ', number, ': ', what
    error stop
  end subroutine

  interval function some_box()
    real(8) :: lower
    lower = sixteenths(-3, 2)
    some_box = interval(lower, lower + sixteenths(0, 3))
  end function

  real(8) function point_of(box)
    interval, intent(in) :: box
    point_of = inf(box) + wid(box)*draw(0, 64)/64
  end function

  ! As a product, or multiplied out. The coefficients are exact.
  interval function with_roots(x, zeros) result(y)
    interval, intent(in) :: x
    real(8), intent(in) :: zeros(:)
    real(8) :: c(0:size(zeros))
    integer :: i
    c = 0
    c(0) = 1
    do i = 1, size(zeros)
      c = eoshift(c, -1) - zeros(i)*c
    end do
    y = product(x - zeros)
    if (style == 2) y = sum([(c(i)*x**i, i = 0, size(zeros))])
    if (style == 3) y = y*(2 + sin(x))
  end function

  interval function polynomial(x)
    interval, intent(in) :: x
    polynomial = with_roots(x, roots(:degrees(1), 1))
  end function

  subroutine polynomials()
    interval, allocatable :: found(:)
    logical, allocatable :: unique(:)
    interval :: box
    integer :: i
    degrees = draw(1, 6)
    roots(:, 1) = [(draw(-12, 12)/4d0, i = 1, 6)]
    box = merge(some_box(), (<IEEE_NEGATIVE_INF, IEEE_POSITIVE_INF>), draw(0, 3) > 0)
    call find_roots(polynomial, box, found, unique, limit=limit, stat=stat)
    is_good = .true.
    associate (known => roots(:degrees(1), 1))
      do i = 1, size(known)
        call require(count(known(i) .in. found) == merge(1, 0, known(i) .in. box), 'a root is not in one box')
        if (count(known == known(i)) == 1 .and. (known(i) .in. box)) is_good = is_good .and. any(unique .and. (known(i) .in. found))
      end do
      do i = 1, size(found)
        if (unique(i)) call require(count(known .in. found(i)) == 1, 'a box is not unique')
      end do
    end associate
  end subroutine

  ! Polynomials in triangular coordinates, mixed by another triangular matrix.
  subroutine system(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    integer :: i
    do i = 1, n
      y(i) = with_roots(x(i) - sum(mix(i, :i - 1)*x(:i - 1)), roots(:degrees(i), i))
    end do
    do i = 1, n - 1
      y(i) = y(i) + sum(mix(i, i + 1:n)*y(i + 1:))
    end do
  end subroutine

  subroutine systems()
    interval, allocatable :: found(:, :), box(:)
    logical, allocatable :: unique(:), holds(:)
    integer, allocatable :: held(:)
    integer :: i, k, rest
    n = draw(2, 3)
    degrees = [(draw(1, 5 - n), i = 1, 3)]
    roots = reshape([(mod(i, 6) - 2 + draw(0, 3)/4d0, i = 0, 17)], [6, 3])
    mix = reshape([(draw(-2, 2)/2d0, i = 1, 9)], [3, 3])
    box = [(interval(draw(-4, -1), draw(0, 3)), i = 1, n)]
    call find_roots(system, box, found, unique, limit=limit, stat=stat)
    held = spread(0, 1, size(unique))
    do k = 0, product(degrees(:n)) - 1
      rest = k
      do i = 1, n
        place(i) = roots(1 + mod(rest, degrees(i)), i) + sum(mix(i, :i - 1)*place(:i - 1))
        rest = rest/degrees(i)
      end do
      holds = [(all(place(:n) .in. found(:, i)), i = 1, size(unique))]
      call require(count(holds) == merge(1, 0, all(place(:n) .in. box)), 'a root is not in one box')
      where (holds) held = held + 1
    end do
    call require(all(held == 1 .or. .not. unique), 'a box is not unique')
    is_good = stat == 0
  end subroutine

  interval function plain(x)
    interval, intent(in) :: x
    plain = value_of(f(1), x)
  end function

  interval function through_zero(x)
    interval, intent(in) :: x
    through_zero = plain(x) - plain(interval(place(1)))
  end function

  subroutine planted_roots()
    interval, allocatable :: found(:)
    logical, allocatable :: unique(:)
    interval :: box, ends(2)
    integer :: i
    f(1) = drawn(all_kinds)
    box = some_box()
    place(1) = point_of(box)
    call find_roots(through_zero, box, found, unique, limit=limit, stat=stat)
    call require(count(place(1) .in. found) == 1, 'the root is not in one box')
    do i = 1, size(found)
      if (.not. unique(i)) cycle
      ends = [through_zero(interval(inf(found(i)))), through_zero(interval(sup(found(i))))]
      call require(.not. (product(ends) > 0), 'the function keeps its sign across a unique root')
    end do
    is_good = stat == 0
  end subroutine

  ! Zero at PLACE, and positive elsewhere.
  interval function bowl(x)
    interval, intent(in) :: x(:)
    interval :: distance
    distance = sum((x - place(:n))**2)
    if (style == 2) distance = sum(abs(x - place(:n)))
    bowl = distance*(1.25 + sin(3*value_of(f(1), x(1)) + value_of(f(2), x(n))))
  end function

  ! With the constraint, the slope just cancels.
  interval function objective(x)
    interval, intent(in) :: x(:)
    objective = level + bowl(x)
    if (style == 3) objective = objective - sum(mix(1, :n)*(x - place(:n)))
  end function

  subroutine wall(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    y = [sum(mix(1, :n)*(x - place(:n))), sum((x - place(:n))**2) - 4]
  end subroutine

  subroutine minima()
    interval, allocatable :: places(:, :), box(:)
    interval :: least
    integer :: i
    n = draw(1, 3)
    f = [drawn(kinked_kinds), drawn(smooth_kinds)]
    box = [(some_box(), i = 1, n)]
    place(:n) = [(point_of(box(i)), i = 1, n)]
    mix(1, :) = [(sixteenths(-2, 2), i = 1, 3)]
    level = sixteenths(-9, 9)
    if (style == 3) then
      call minimize(objective, box, least, places, wall, 2, limit=limit, stat=stat)
    else
      call minimize(objective, box, least, places, limit=limit, stat=stat)
    end if
    call require(level .in. least, 'the minimum is wrong')
    call require(count([(all(place(:n) .in. places(:, i)), i = 1, size(places, 2))]) == 1, 'its place is not in one box')
    is_good = stat == 0 .and. size(places, 2) == 1
  end subroutine

  subroutine ranges()
    interval :: box, range, samples(0:64), slope
    integer :: i
    f(1) = drawn(all_kinds)
    box = some_box()
    range = range_of(plain, box, limit=limit, stat=stat)
    is_good = stat == 0
    samples = [(plain(interval(inf(box) + wid(box)*i/64)), i = 0, 64)]
    ! At a point where a branch is undecided, a plain call may take the wrong way.
    if (all(f(1)%kinds(:f(1)%length) /= 24)) call require(all(samples .peq. range), 'a value is out of range')
    slope = derivative(plain, box)
    call require(all(samples(1:) - samples(:63) .peq. slope*wid(box)/64), 'the mean-value theorem fails')
  end subroutine

  interval function slope(x)
    interval, intent(in) :: x
    slope = slope_of(f(1), x)
  end function

  subroutine integrals()
    interval :: a, b, area
    f(1) = drawn(kinked_kinds)
    a = sixteenths(-3, 3)
    b = sixteenths(-3, 3)
    area = integral(slope, a, b, limit=limit, stat=stat)
    call require(area .peq. plain(b) - plain(a), 'the integral is wrong')
    is_good = stat == 0
    if (draw(1, 8) > 1) return
    area = integral(slope, a + (<0, 0.25>), b, limit=limit)
    call require(area .peq. plain(b) - plain(a + draw(0, 4)/16d0), 'the integral from a wide limit is wrong')
  end subroutine

  interval function coupled(x)
    interval, intent(in) :: x(:)
    coupled = value_of(f(1), x(1)*x(2))/(2 + sin(x(2)))
  end function

  interval function coupled_slope(x)
    interval, intent(in) :: x(:)
    coupled_slope = slope_of(f(1), x(1)*x(2))*x(2)/(2 + sin(x(2)))
  end function

  subroutine derivatives()
    interval :: x(2), terms(0:9), slopes(0:8), second(2, 2), first(2)
    integer :: k
    f(1) = drawn(smooth_kinds)
    x = [sixteenths(-3, 3), sixteenths(-3, 3)]
    terms = taylor(plain, x(1), 9)
    slopes = taylor(slope, x(1), 8)
    call require(all([(k*terms(k) .peq. slopes(k - 1), k = 1, 9)]) .and. (terms(1) .peq. slope(x(1))), 'a derivative is wrong')
    first = gradient(coupled, x)
    second = hessian(coupled, x)
    call require(first(1) .peq. coupled_slope(x), 'the gradient is wrong')
    call require(all(second(1, :) .peq. gradient(coupled_slope, x)), 'the Hessian is wrong')
    is_good = all(wid(terms) < 1d-8*max(1d0, mag(terms))) .and. all(wid(second) < 1d-9*max(1d0, mag(second)))
  end subroutine

  ! The formulas solve it. With STYLE 3, so do any that differ from them by a turning vector.
  subroutine rate(t, y, dydt)
    interval, intent(in) :: t, y(:)
    interval, intent(out) :: dydt(:)
    interval :: known(2)
    known = [value_of(f(1), t), value_of(f(2), t)]
    dydt = [slope_of(f(1), t), slope_of(f(2), t)]
    select case (style)
    case (1); dydt = dydt + [sin(y(2)) - sin(known(2)), (product(known) - product(y))/8]
    case (2); dydt = dydt + [known(2)/(1 + known(1)**2) - y(2)/(1 + y(1)**2), abs(y(1)) - abs(known(1))]
    case (3); dydt = dydt + [y(2) - known(2), known(1) - y(1)]
    end select
  end subroutine

  subroutine flows()
    interval :: times(3), y(2, 3), start(2), offset(2)
    integer :: k
    f = [drawn(smooth_kinds), drawn(merge(kinked_kinds, smooth_kinds, draw(1, 4) == 1))]
    times(1) = sixteenths(-2, 2)
    times(2:) = times(1) + [0.3, 1.0]*sixteenths(-2, 2)
    start = [value_of(f(1), times(1)), value_of(f(2), times(1))]
    level = merge(1d0/64, 0d0, style == 3)
    y = trajectory(rate, start + level*[(<-1, 1>), (<0>)], times, limit=limit/4, stat=stat)
    do k = 1, 3
      offset = level*[cos(times(k) - times(1)), -sin(times(k) - times(1))]
      call require(all(y(:, k) .peq. [value_of(f(1), times(k)), value_of(f(2), times(k))] + offset), 'a state is wrong')
    end do
    is_good = stat == 0 .and. all(wid(y) < 2.02*level + 1d-10)
  end subroutine
end program
