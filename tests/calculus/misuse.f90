! Prints the message for each misuse, and says if an answer is not the whole line.
module components
  implicit none
contains
  function with_bounds(x, form) result(f)
    use interval_arithmetic
    type(interval), intent(in) :: x
    integer, intent(in) :: form
    type(interval) :: f
    real(8) :: copy
    select case (form)
    case (13); f = x%lower
    case (14); f = x + 2*x%upper
    case (15); f = merge(x, -x, x%lower > 0)
    case (16); f = merge(x, -x, x%lower == 1)
    case (17); f = interval(x%lower, x%upper)
    case (18)
      f = x
      f%lower = 0
      f = f*2
    case (19); f = x*nint(x%upper)
    case (20); f = x*max(x%lower, 0d0)
    case (21); f = x*sign(1d0, x%lower)
    case (22); f = x*exponent(x%lower)
    case (23)
      copy = x%upper
      copy = sign(1d0, -copy)
      f = x*copy
    case (24); f = merge(x, -x, isnan(x%lower))
    case (25); f = merge(x, -x, transfer(x%lower, 0_8) > 0)
    end select
  end function
end module

program misuse
  use interval_calculus
  use components
  implicit none
  interval, allocatable :: x(:), y(:, :)
  logical, allocatable :: unique(:)
  interval :: r
  character(200) :: message
  integer :: stat, form

  do form = 1, 33
    r = derivative(f, (<1, 2>), stat=stat, errmsg=message)
    call show()
  end do
  form = 1
  call find_roots(f, (<1, 2>), x, unique, stat=stat, errmsg=message)
  if (any(unique) .or. .not. any((<1, 2>) .sb. x)) print '(a)', 'roots are lost'
  call show()
  y = jacobian(short, [1, 2], stat=stat, errmsg=message)
  r = y(1, 1)
  call show()
  r = derivative(f, 1, -1, stat, message)
  call show()
  r = integral(f, 0, 1, tolerance=1, stat=stat, errmsg=message)
  call show()
  r = integral(f, 0, 1, tolerance=-1d0, stat=stat, errmsg=message)
  call show()
  r = range_of(f, (<0, 1>), limit=1e6, stat=stat, errmsg=message)
  call show()
  call minimize(f, (<0, 1>), r, constraints=short, stat=stat, errmsg=message)
  call show()
  y = trajectory(rate, [1], [0, 2, 1], stat=stat, errmsg=message)
  r = y(1, 2)
  call show()
  r = derivative(f, 1)
  print '(a)', 'the program goes on'
contains
  subroutine show()
    if (stat <= 0 .or. wid(r) <= huge(1d0)) print *, 'no misuse:', form, r
    if (stat > 0) print '(a)', trim(message)
  end subroutine

  recursive interval function f(x)
    interval, intent(in) :: x
    real(8) :: bounds(2)
    character(60) :: text
    select case (form)
    case (1); f = x - mid(x)
    case (2); f = inf(x)
    case (3); f = x*int(x)
    case (4); f = x .is. (<0, 1.5>)
    case (5); f = merge(x, -x, x .sb. (<0, 3>))
    case (6)
      f = x
      do while (wid(f) > 1d-3)
        f = f/2
      end do
    case (7); f = x*floor(x)
    case (8)
      write (text, *) x
      f = x
    case (9); f = integral(cube, 0, x)
    case (10)
      bounds = transfer(x, bounds)
      f = x*bounds(1)
    case (11); f = x*mag(cmplx(x, 1))
    case (12); f = merge(x, -x, 1 .in. x)
    case (26:); f = with_bits(x)
    case default; f = with_bounds(x, form)
    end select
  end function

  interval function with_bits(x) result(f)
    interval, intent(in) :: x
    type :: tagged
      integer :: tag
      interval(4) :: short
    end type
    class(tagged), allocatable :: object, objects(:)
    interval(4) :: short(2)
    interval :: overlaid
    integer(8) :: words(2)
    equivalence (overlaid, words)
    select case (form)
    case (26); f = x*ibits(transfer(x, 0_8), 52, 11)
    case (27)
      short = x
      f = merge(x, -x, any(transfer(short, [0]) > 0))
    case (28); f = x*exponent(transfer(mold=1d0, source=2*x))
    case (29); f = x*count(transfer(cmplx(1, x), words) < 0)
    case (30); f = x*count(transfer(tagged(1, x), [0]) < 0)
    case (31)
      allocate (object, source=tagged(1, x))
      f = x*count(transfer(object, [0]) < 0)
    case (32)
      overlaid = x
      f = merge(x, -x, words(1) > 0)
    case (33)
      allocate (objects(2), source=tagged(1, x))
      f = x*count(transfer(objects, [0]) < 0)
    end select
  end function

  interval function cube(x)
    interval, intent(in) :: x
    cube = x**3
  end function

  subroutine short(x, y)
    interval, intent(in) :: x(:)
    interval, intent(out) :: y(:)
    y(1) = x(1)
  end subroutine

  subroutine rate(t, y, dydt)
    interval, intent(in) :: t, y(:)
    interval, intent(out) :: dydt(:)
    dydt = t*y
  end subroutine
end program
