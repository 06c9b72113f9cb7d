! What every generated program works on. scope.rs lists the same variables.
! Lines behind !z are for programs with complex intervals, and lines behind !r for the others.
module state
  use iso_c_binding, only: c_int
  implicit none
  private :: c_int, weight, lows, highs, peak, fill, line, seed, keep8, keep4, keep_integer
  type :: cell
    integer :: tag
    «interval¦real(8)» :: v
    real(8) :: other
  end type
  type, extends(cell) :: body
    «interval¦real(8)» :: extra(2)
  end type
  type :: grid
    «interval¦real(8)» :: row(0:119), corner
  end type
  «interval¦real(8)», target :: a(120), b(-4:125), m(12, 0:11), s
  «interval¦real(8)» :: c(120), d(0:259), w(120, 3), t, u, e1(120), e2(0:119), e0, shared(120), last
  «interval(4)¦real(4)» :: f(2:121), g
  real(8) :: r(0:119), p
  real(4) :: q(-1:118)
  type(cell), target :: cells(120)
  type(body), target :: bodies(0:119)
  type(grid) :: mesh
  integer :: k(3:122), ix(120), limit, limit_alias, turn, turn_alias, calls
  equivalence (e1(4), e2(0)), (e1(7), e0), (limit, limit_alias), (turn, turn_alias)
  common /pool/ shared, last
  integer :: weight, seed
  real(8) :: lows, highs, peak

  interface keep
    module procedure keep8, keep4, keep_integer
  end interface
  interface
    integer(c_int) function feclearexcept(which) bind(c)
      import :: c_int
      integer(c_int), value :: which
    end function
    integer(c_int) function fetestexcept(which) bind(c)
      import :: c_int
      integer(c_int), value :: which
    end function
  end interface
contains
  function fill(n)
    integer, intent(in) :: n
    integer :: fill(n), i
    do i = 1, n
      seed = mod(seed*75 + 74, 65537)
      fill(i) = mod(seed, 11) - 5
    end do
  end function

  subroutine start(step)
    integer, intent(in) :: step
    integer :: one(7), i
    seed = mod(step, 1000)
    a = fill(120); b = fill(130); c = fill(120); d = fill(260); e1 = fill(120); e2 = fill(120)
    m = reshape(fill(144), [12, 12]); w = reshape(fill(360), [120, 3])
    shared = fill(120); f = fill(120); r = fill(120); q = fill(120); k = fill(120); mesh%row = fill(120)
    ix = 1 + mod(fill(120) + 5, 8)
    do i = 1, 120
      one = fill(7)
      cells(i)%tag = one(1); cells(i)%v = one(2); cells(i)%other = one(3)
      bodies(i - 1)%tag = one(4); bodies(i - 1)%v = one(5); bodies(i - 1)%other = one(6)
      bodies(i - 1)%extra(1) = one(7); bodies(i - 1)%extra(2) = one(1)
    end do
    one = fill(7)
    s = one(1); t = one(2); u = one(3); g = one(4); p = one(5); last = one(6); mesh%corner = one(7)
    !z a = a + fill(120)*(0, 1); b = b + fill(130)*(0, 1); c = c + fill(120)*(0, 1); d = d + fill(260)*(0, 1)
    !z f = f + fill(120)*(0, 1); m = m*(1, -1); w = w*(0, 1); e1 = e1*(1, 1); s = s + (0, 2); t = t*(0, 1)
    !z cells%v = cells%v + fill(120)*(0, 1); bodies%v = bodies%v + fill(120)*(0, 1)
    limit = 0; turn = 0; calls = 0; weight = 0; lows = 0; highs = 0; peak = 0
    i = feclearexcept(-1)
  end subroutine

  subroutine finish(step)
    integer, intent(in) :: step
    logical :: exact
    exact = fetestexcept(-1) == 0
    call probe(0)
    print '(a, i0, 1x, l1)', 'step ', step, exact .and. peak < 2d0**18
    flush (6)
  end subroutine

  ! A line for each variable, and then the place in the step.
  subroutine probe(place)
    integer, intent(in) :: place
    integer :: i
    call line('locals, bounds and DO variables')
    do i = 1, 120
      call keep(cells(i)%v); call keep(cells(i)%tag); call keep(nint(cells(i)%other))
    end do
    call line('cells')
    do i = 0, 119
      call keep(bodies(i)%v); call keep(bodies(i)%tag); call keep(nint(bodies(i)%other)); call keep(bodies(i)%extra)
    end do
    call line('bodies')
    call keep(a); call line('a'); call keep(b); call line('b'); call keep(c); call line('c')
    call keep(d); call line('d'); call keep(m); call line('m'); call keep(w); call line('w')
    call keep(e1); call keep(e2); call line('e1, e2'); call keep(f); call line('f')
    call keep(shared); call keep(last); call line('/pool/')
    call keep(mesh%row); call keep(mesh%corner); call line('mesh')
    call keep(s); call keep(t); call keep(u); call keep(g); call line('s, t, u, g')
    call keep(nint(r)); call keep(nint(q)); call keep(k); call keep(ix); call line('r, q, k, ix')
    call keep(limit); call keep(turn); call line('limit, turn'); call keep(calls); call line('calls')
    print '(a, i0)', 'probe ', place
  end subroutine

  subroutine line(name)
    character(*), intent(in) :: name
    print '(2a, 2es24.16)', name, ':', lows, highs
    weight = 0; lows = 0; highs = 0
  end subroutine

  impure elemental subroutine keep8(x)
    «interval¦real(8)», intent(in) :: x
    weight = mod(weight*31 + 17, 1009)
    !r lows = lows + (weight + 1)*«inf¦»(x)
    !r highs = highs + (weight + 1)*«sup¦»(x)
    !r peak = max(peak, «mag¦abs»(x))
    !z lows = lows + (weight + 1)*«inf¦»(x%re) + (1013 - weight)*«inf¦»(x%im)
    !z highs = highs + (weight + 1)*«sup¦»(x%re) + (1013 - weight)*«sup¦»(x%im)
    !z peak = max(peak, «mag¦abs»(x%re), «mag¦abs»(x%im))
  end subroutine

  impure elemental subroutine keep4(x)
    «interval(4)¦real(4)», intent(in) :: x
    «interval¦real(8)» :: wide
    wide = x
    call keep8(wide)
  end subroutine

  impure elemental subroutine keep_integer(n)
    integer, intent(in) :: n
    «interval¦real(8)» :: wide
    wide = n
    call keep8(wide)
  end subroutine

  impure elemental «interval¦real(8)» function noisy(x)
    «interval¦real(8)», intent(in) :: x
    calls = calls + 1
    noisy = x + 1
  end function

  integer function counted(n)
    integer, intent(in) :: n
    calls = calls + 1000
    counted = n
  end function

  pure integer function current()
    current = turn
  end function

  elemental «interval¦real(8)» function plus(x, y)
    «interval¦real(8)», intent(in) :: x
    «interval¦real(8)», intent(in), optional :: y
    plus = x
    if (present(y)) plus = x + y
  end function

  elemental «interval¦real(8)» function or_else(neutral, x)
    real(8), intent(in) :: neutral
    «interval¦real(8)», intent(in), optional :: x
    or_else = neutral
    if (present(x)) or_else = x
  end function

  pure function or_all(n, mask)
    integer, intent(in) :: n
    logical, intent(in), optional :: mask(:)
    logical :: or_all(n)
    or_all = .true.
    if (present(mask)) or_all = mask
  end function
end module

! The names of STATE, with other types.
module rival
  implicit none
  integer :: t = 7, p = -3, c(120) = 5
  real(8) :: u = 3, k(3:122) = -1
  «interval¦real(8)» :: r(0:119) = 2
end module

module relay
  use rival, only: t => u, u => t, c => r
end module
