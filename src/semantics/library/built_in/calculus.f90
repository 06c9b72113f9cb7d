! INTERVAL_CALCULUS: proofs about a user's procedure. The runtime does all the work, and calls back to record it.
! Everything is RECURSIVE, since that procedure may use this module too, and so may other threads.
module fortival_calculus
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_funloc, c_funptr, c_loc, c_null_ptr, c_ptr
  implicit none
  private
  public :: derivative, taylor, gradient, jacobian, hessian, is_continuous
  public :: range_of, find_roots, minimize, integral, trajectory

  !> The derivative of F over X, of the first ORDER by default. It is the whole line over a jump or a pole.
  interface derivative
    module procedure derivative_of_f
  end interface
  !> The ORDER+1 derivatives of F over X from the 0th, each over its factorial.
  interface taylor
    module procedure taylor_of_f
  end interface
  !> The gradient of G over the box X.
  interface gradient
    module procedure gradient_of_g
  end interface
  !> The derivatives of the M results of H, one in each row, over the box X. M is SIZE(X) by default.
  interface jacobian
    module procedure jacobian_of_h
  end interface
  !> The second derivatives of G over the box X.
  interface hessian
    module procedure hessian_of_g
  end interface
  !> True only if the function is defined and continuous on all of X.
  interface is_continuous
    module procedure is_continuous_f, is_continuous_g
  end interface
  !> The range of the function over X, to within TOLERANCE at each end.
  interface range_of
    module procedure range_of_f, range_of_g
  end interface
  !> Allocates ROOTS, which hold every root in BOX. Where UNIQUE is true, that box holds exactly one.
  interface find_roots
    module procedure roots_of_f, roots_of_h
  end interface
  !> The infimum over BOX where the M results of CONSTRAINTS are <= 0, and PLACES that hold every point of it.
  interface minimize
    module procedure minimum_of_f, minimum_of_g
  end interface
  !> The integral of F from A to B.
  interface integral
    module procedure integral_of_f
  end interface
  !> Every solution of Y' = RATE(T, Y) that starts in Y0 at TIMES(1), with one column for each time.
  interface trajectory
    module procedure trajectory_of_rate
  end interface

  abstract interface
    interval function of_scalar(x)
      interval, intent(in) :: x
    end function
    interval function of_vector(x)
      interval, intent(in) :: x(:)
    end function
    subroutine to_vector(x, y)
      interval, intent(in) :: x(:)
      interval, intent(out) :: y(:)
    end subroutine
    subroutine rate_of_change(t, y, dydt)
      interval, intent(in) :: t, y(:)
      interval, intent(out) :: dydt(:)
    end subroutine
  end interface

  ! The results of H follow that of F or G.
  type :: procedures
    procedure(of_scalar), pointer, nopass :: f => null()
    procedure(of_vector), pointer, nopass :: g => null()
    procedure(to_vector), pointer, nopass :: h => null()
    procedure(rate_of_change), pointer, nopass :: rate => null()
  end type

  integer(4), parameter :: for_derivative = 0, for_taylor = 1, for_gradient = 2, for_jacobian = 3, for_hessian = 4, &
    for_continuity = 5, for_range = 6, for_roots = 7, for_minimum = 8, for_integral = 9, for_trajectory = 10

  ! The runtime's types of the same names say what these mean.
  type, bind(c) :: report
    integer(4) :: is_heard = 0, status = 0
    character :: message(256) = ' '
  end type
  type, bind(c) :: request
    integer(4) :: routine = 0, has_tolerance = 0, has_limit = 0, has_constraints = 0, wants_places = 0
    real(8) :: tolerance = 0
    integer(8) :: limit = 0, number = 0, count = 0
    type(c_ptr) :: answer = c_null_ptr
    type(report) :: told = report()
  end type

  interface
    subroutine c_calculus(r, callback, context, x, n, times, count) bind(c, name='fortival_calculus_ask')
      import :: request, c_funptr, c_ptr
      type(request), intent(inout) :: r
      type(c_funptr), value :: callback
      type(c_ptr), value :: context
      type(*), intent(in) :: x(*), times(*)
      integer(8), value :: n, count
    end subroutine
    subroutine c_take(r, values, boxes, flags) bind(c, name='fortival_calculus_take')
      import :: request
      type(request), intent(in) :: r
      type(*), intent(inout) :: values(*), boxes(*)
      integer(4), intent(inout) :: flags(*)
    end subroutine
  end interface

contains

  recursive subroutine call_back(context, arguments, n, results, m) bind(c, name='fortival_calculus_call_back')
    type(c_ptr), value :: context, arguments, results
    integer(8), value :: n, m
    type(procedures), pointer :: p
    interval, pointer :: x(:), y(:)
    call c_f_pointer(context, p)
    call c_f_pointer(arguments, x, [n])
    call c_f_pointer(results, y, [m])
    if (associated(p%f)) y(1) = p%f(x(1))
    if (associated(p%g)) y(1) = p%g(x)
    if (associated(p%h)) call p%h(x, y(merge(2, 1, associated(p%f) .or. associated(p%g)):))
    if (associated(p%rate)) call p%rate(x(1), x(2:), y)
  end subroutine

  recursive subroutine ask(r, p, x, times, tolerance, limit, stat, errmsg)
    type(request), intent(inout) :: r
    type(procedures), intent(in), target :: p
    interval, intent(in) :: x(:)
    interval, intent(in), optional :: times(:)
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(size(r%told%message)) :: message
    if (present(tolerance)) then
      r%has_tolerance = 1
      select type (tolerance)
      type is (real(4))
        r%tolerance = tolerance
      type is (real(8))
        r%tolerance = tolerance
      class default
        r%has_tolerance = 2
      end select
    end if
    if (present(limit)) then
      r%has_limit = 1
      select type (limit)
      type is (integer(1))
        r%limit = limit
      type is (integer(2))
        r%limit = limit
      type is (integer(4))
        r%limit = limit
      type is (integer(8))
        r%limit = limit
      class default
        r%has_limit = 2
      end select
    end if
    if (present(stat)) r%told%is_heard = 1
    if (present(times)) then
      call c_calculus(r, c_funloc(call_back), c_loc(p), x, size(x, kind=8), times, size(times, kind=8))
    else
      call c_calculus(r, c_funloc(call_back), c_loc(p), x, size(x, kind=8), x, 0_8)
    end if
    if (present(stat)) stat = r%told%status
    if (present(errmsg) .and. r%told%status /= 0) errmsg = transfer(r%told%message, message)
  end subroutine

  ! For an answer with no boxes.
  recursive subroutine take(r, values)
    type(request), intent(in) :: r
    interval, intent(inout) :: values(*)
    interval :: no_boxes(1)
    integer(4) :: no_flags(1)
    call c_take(r, values, no_boxes, no_flags)
  end subroutine

  recursive interval function single(r)
    type(request), intent(in) :: r
    interval :: values(1)
    call take(r, values)
    single = values(1)
  end function

  recursive subroutine take_boxes(r, n, value, boxes, flags)
    type(request), intent(in) :: r
    integer, intent(in) :: n
    interval, intent(out) :: value
    interval, allocatable, intent(out) :: boxes(:, :)
    logical, allocatable, intent(out) :: flags(:)
    interval :: values(1)
    integer(4), allocatable :: numbers(:)
    allocate (boxes(n, r%count), numbers(r%count), flags(r%count))
    values = 0
    call c_take(r, values, boxes, numbers)
    value = values(1)
    flags(:) = numbers /= 0
  end subroutine

  recursive interval function derivative_of_f(f, x, order, stat, errmsg) result(y)
    procedure(of_scalar) :: f
    interval, intent(in) :: x
    integer, intent(in), optional :: order
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: r
    type(procedures) :: p
    p%f => f
    r = request(for_derivative, number=1)
    if (present(order)) r%number = order
    call ask(r, p, [x], stat=stat, errmsg=errmsg)
    y = single(r)
  end function

  recursive function taylor_of_f(f, x, order, stat, errmsg) result(y)
    procedure(of_scalar) :: f
    interval, intent(in) :: x
    integer, intent(in) :: order
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: y(order + 1)
    type(request) :: r
    type(procedures) :: p
    p%f => f
    r = request(for_taylor, number=order)
    call ask(r, p, [x], stat=stat, errmsg=errmsg)
    call take(r, y)
  end function

  recursive function gradient_of_g(g, x, stat, errmsg) result(y)
    procedure(of_vector) :: g
    interval, intent(in) :: x(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: y(size(x))
    type(request) :: r
    type(procedures) :: p
    p%g => g
    r = request(for_gradient)
    call ask(r, p, x, stat=stat, errmsg=errmsg)
    call take(r, y)
  end function

  ! A matrix result is allocatable, since some compilers would put any other on the stack.
  recursive function jacobian_of_h(h, x, m, stat, errmsg) result(y)
    procedure(to_vector) :: h
    interval, intent(in) :: x(:)
    integer, intent(in), optional :: m
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: y(:, :)
    type(request) :: r
    type(procedures) :: p
    p%h => h
    r = request(for_jacobian, number=size(x))
    if (present(m)) r%number = m
    call ask(r, p, x, stat=stat, errmsg=errmsg)
    allocate (y(r%number, size(x)))
    call take(r, y)
  end function

  recursive function hessian_of_g(g, x, stat, errmsg) result(y)
    procedure(of_vector) :: g
    interval, intent(in) :: x(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: y(:, :)
    type(request) :: r
    type(procedures) :: p
    p%g => g
    r = request(for_hessian)
    call ask(r, p, x, stat=stat, errmsg=errmsg)
    allocate (y(size(x), size(x)))
    call take(r, y)
  end function

  recursive logical function is_continuous_f(f, x, stat, errmsg) result(answer)
    procedure(of_scalar) :: f
    interval, intent(in) :: x
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: r
    type(procedures) :: p
    p%f => f
    r = request(for_continuity)
    call ask(r, p, [x], stat=stat, errmsg=errmsg)
    answer = single(r) .seq. (<1>)
  end function

  recursive interval function range_of_f(f, x, tolerance, limit, stat, errmsg) result(y)
    procedure(of_scalar) :: f
    interval, intent(in) :: x
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: r
    type(procedures) :: p
    p%f => f
    r = request(for_range)
    call ask(r, p, [x], tolerance=tolerance, limit=limit, stat=stat, errmsg=errmsg)
    y = single(r)
  end function

  recursive logical function is_continuous_g(g, x, stat, errmsg) result(answer)
    procedure(of_vector) :: g
    interval, intent(in) :: x(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: r
    type(procedures) :: p
    p%g => g
    r = request(for_continuity)
    call ask(r, p, x, stat=stat, errmsg=errmsg)
    answer = single(r) .seq. (<1>)
  end function

  recursive interval function range_of_g(g, x, tolerance, limit, stat, errmsg) result(y)
    procedure(of_vector) :: g
    interval, intent(in) :: x(:)
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: r
    type(procedures) :: p
    p%g => g
    r = request(for_range)
    call ask(r, p, x, tolerance=tolerance, limit=limit, stat=stat, errmsg=errmsg)
    y = single(r)
  end function

  recursive subroutine roots_of_f(f, box, roots, unique, tolerance, limit, stat, errmsg)
    procedure(of_scalar) :: f
    interval, intent(in) :: box
    interval, allocatable, intent(out) :: roots(:)
    logical, allocatable, intent(out) :: unique(:)
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: boxes(:, :)
    interval :: unused
    type(request) :: r
    type(procedures) :: p
    p%f => f
    r = request(for_roots)
    call ask(r, p, [box], tolerance=tolerance, limit=limit, stat=stat, errmsg=errmsg)
    call take_boxes(r, 1, unused, boxes, unique)
    allocate (roots(r%count))
    roots(:) = boxes(1, :)
  end subroutine

  recursive subroutine roots_of_h(h, box, roots, unique, tolerance, limit, stat, errmsg)
    procedure(to_vector) :: h
    interval, intent(in) :: box(:)
    interval, allocatable, intent(out) :: roots(:, :)
    logical, allocatable, intent(out) :: unique(:)
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: unused
    type(request) :: r
    type(procedures) :: p
    p%h => h
    r = request(for_roots)
    call ask(r, p, box, tolerance=tolerance, limit=limit, stat=stat, errmsg=errmsg)
    call take_boxes(r, size(box), unused, roots, unique)
  end subroutine

  recursive subroutine find_minimum(p, box, minimum, wants_places, places, constraints, m, tolerance, limit, stat, errmsg)
    type(procedures), intent(inout) :: p
    interval, intent(in) :: box(:)
    interval, intent(out) :: minimum
    logical, intent(in) :: wants_places
    interval, allocatable, intent(out) :: places(:, :)
    procedure(to_vector), optional :: constraints
    integer, intent(in), optional :: m
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical, allocatable :: unused(:)
    type(request) :: r
    r = request(for_minimum, number=-1, wants_places=merge(1, 0, wants_places))
    if (present(m)) r%number = m
    if (present(constraints)) then
      p%h => constraints
      r%has_constraints = 1
    end if
    call ask(r, p, box, tolerance=tolerance, limit=limit, stat=stat, errmsg=errmsg)
    call take_boxes(r, size(box), minimum, places, unused)
  end subroutine

  recursive subroutine minimum_of_f(f, box, minimum, places, constraints, m, tolerance, limit, stat, errmsg)
    procedure(of_scalar) :: f
    interval, intent(in) :: box
    interval, intent(out) :: minimum
    interval, allocatable, intent(out), optional :: places(:)
    procedure(to_vector), optional :: constraints
    integer, intent(in), optional :: m
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: boxes(:, :)
    type(procedures) :: p
    p%f => f
    call find_minimum(p, [box], minimum, present(places), boxes, constraints, m, tolerance, limit, stat, errmsg)
    if (.not. present(places)) return
    allocate (places(size(boxes, 2)))
    places(:) = boxes(1, :)
  end subroutine

  recursive subroutine minimum_of_g(g, box, minimum, places, constraints, m, tolerance, limit, stat, errmsg)
    procedure(of_vector) :: g
    interval, intent(in) :: box(:)
    interval, intent(out) :: minimum
    interval, allocatable, intent(out), optional :: places(:, :)
    procedure(to_vector), optional :: constraints
    integer, intent(in), optional :: m
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: boxes(:, :)
    type(procedures) :: p
    p%g => g
    call find_minimum(p, box, minimum, present(places), boxes, constraints, m, tolerance, limit, stat, errmsg)
    if (present(places)) call move_alloc(boxes, places)
  end subroutine

  recursive interval function integral_of_f(f, a, b, tolerance, limit, stat, errmsg) result(y)
    procedure(of_scalar) :: f
    interval, intent(in) :: a, b
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(request) :: r
    type(procedures) :: p
    p%f => f
    r = request(for_integral)
    call ask(r, p, [a, b], tolerance=tolerance, limit=limit, stat=stat, errmsg=errmsg)
    y = single(r)
  end function

  recursive function trajectory_of_rate(rate, y0, times, tolerance, limit, stat, errmsg) result(y)
    procedure(rate_of_change) :: rate
    interval, intent(in) :: y0(:), times(:)
    class(*), intent(in), optional :: tolerance, limit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: y(:, :)
    type(request) :: r
    type(procedures) :: p
    p%rate => rate
    r = request(for_trajectory)
    call ask(r, p, y0, times, tolerance, limit, stat, errmsg)
    allocate (y(size(y0), size(times)))
    call take(r, y)
  end function
end module
