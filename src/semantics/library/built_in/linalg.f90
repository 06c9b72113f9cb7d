! INTERVAL_LINALG: linear algebra with proofs. The runtime does all the work.
! A matrix result is allocatable, since some compilers would put any other on the stack.
module fortival_linalg
  implicit none
  private
  public :: solve, inv, det, lstsq, eigvalsh, eigvals, is_positive_definite, exact_sum, exact_dot

  !> X with A X = B, for every matrix in A and a vector or matrix B. A bounded result proves them all nonsingular.
  interface solve
    module procedure solve_vector, solve_matrix, solve_vector_complex, solve_matrix_complex
  end interface
  !> The inverse of every matrix in A. A bounded result proves them all nonsingular.
  interface inv
    module procedure inv_real, inv_complex
  end interface
  !> The determinant of every matrix in A.
  interface det
    module procedure det_real, det_complex
  end interface
  !> The least-squares solution of A X = B. A bounded result proves that every matrix in A has full column rank.
  interface lstsq
    module procedure lstsq_vector, lstsq_matrix
  end interface
  !> Complex intervals with which the eigenvalues of any matrix in A can be matched one to one.
  interface eigvals
    module procedure eigvals_real, eigvals_complex
  end interface
  !> The narrowest interval around the exact range of the dot product, whatever cancels.
  interface exact_dot
    module procedure exact_dot_of_intervals, exact_dot_of_points
  end interface

  type, bind(c) :: report
    integer(4) :: is_heard, status
    character :: message(256)
  end type

  ! The extents of an array are the intervals in an element, the rows and the columns.
  interface
    subroutine c_solve(a, extents, b, sides, x, r) bind(c, name='fortival_linalg_solve')
      import :: report
      type(*), intent(in) :: a(*), b(*)
      integer(8), intent(in) :: extents(3), sides(3)
      type(*), intent(inout) :: x(*)
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_lstsq(a, extents, b, sides, x, r) bind(c, name='fortival_linalg_lstsq')
      import :: report
      type(*), intent(in) :: a(*), b(*)
      integer(8), intent(in) :: extents(3), sides(3)
      type(*), intent(inout) :: x(*)
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_inv(a, extents, x, r) bind(c, name='fortival_linalg_inv')
      import :: report
      type(*), intent(in) :: a(*)
      integer(8), intent(in) :: extents(3)
      type(*), intent(inout) :: x(*)
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_det(a, extents, x, r) bind(c, name='fortival_linalg_det')
      import :: report
      type(*), intent(in) :: a(*)
      integer(8), intent(in) :: extents(3)
      type(*), intent(inout) :: x
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_eigvalsh(a, extents, x, r) bind(c, name='fortival_linalg_eigvalsh')
      import :: report
      type(*), intent(in) :: a(*)
      integer(8), intent(in) :: extents(3)
      type(*), intent(inout) :: x(*)
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_eigvals(a, extents, x, r) bind(c, name='fortival_linalg_eigvals')
      import :: report
      type(*), intent(in) :: a(*)
      integer(8), intent(in) :: extents(3)
      type(*), intent(inout) :: x(*)
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_is_positive_definite(a, extents, answer, r) bind(c, name='fortival_linalg_is_positive_definite')
      import :: report
      type(*), intent(in) :: a(*)
      integer(8), intent(in) :: extents(3)
      integer(4), intent(out) :: answer
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_exact_sum(a, extent, x, r) bind(c, name='fortival_linalg_exact_sum')
      import :: report
      type(*), intent(in) :: a(*)
      integer(8), intent(in) :: extent
      type(*), intent(inout) :: x
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_exact_dot(a, b, extents, x, r) bind(c, name='fortival_linalg_exact_dot')
      import :: report
      type(*), intent(in) :: a(*), b(*)
      integer(8), intent(in) :: extents(2)
      type(*), intent(inout) :: x
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_exact_dot_of_points(a, b, extents, x, r) bind(c, name='fortival_linalg_exact_dot_of_points')
      import :: report
      type(*), intent(in) :: a(*), b(*)
      integer(8), intent(in) :: extents(2)
      type(*), intent(inout) :: x
      type(report), intent(inout) :: r
    end subroutine
    subroutine c_no_room(routine, length, r) bind(c, name='fortival_linalg_no_room')
      import :: report
      character, intent(in) :: routine(*)
      integer(8), intent(in) :: length
      type(report), intent(inout) :: r
    end subroutine
  end interface

contains

  function solve_vector(a, b, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :), b(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: x(size(a, 2))
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_solve(a, [1_8, shape(a, 8)], b, [1_8, size(b, kind=8), 1_8], x, r)
    call tell(r, stat, errmsg)
  end function

  function solve_matrix(a, b, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :), b(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: x(:, :)
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    allocate (x(size(a, 2), size(b, 2)), stat=r%status)
    if (has_room('SOLVE', r)) call c_solve(a, [1_8, shape(a, 8)], b, [1_8, shape(b, 8)], x, r)
    if (.not. allocated(x)) allocate (x(0, 0))
    call tell(r, stat, errmsg)
  end function

  function solve_vector_complex(a, b, stat, errmsg) result(x)
    complex interval, intent(in) :: a(:, :), b(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    complex interval :: x(size(a, 2))
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_solve(a, [2_8, shape(a, 8)], b, [2_8, size(b, kind=8), 1_8], x, r)
    call tell(r, stat, errmsg)
  end function

  function solve_matrix_complex(a, b, stat, errmsg) result(x)
    complex interval, intent(in) :: a(:, :), b(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    complex interval, allocatable :: x(:, :)
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    allocate (x(size(a, 2), size(b, 2)), stat=r%status)
    if (has_room('SOLVE', r)) call c_solve(a, [2_8, shape(a, 8)], b, [2_8, shape(b, 8)], x, r)
    if (.not. allocated(x)) allocate (x(0, 0))
    call tell(r, stat, errmsg)
  end function

  function inv_real(a, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: x(:, :)
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    allocate (x(size(a, 1), size(a, 2)), stat=r%status)
    if (has_room('INV', r)) call c_inv(a, [1_8, shape(a, 8)], x, r)
    if (.not. allocated(x)) allocate (x(0, 0))
    call tell(r, stat, errmsg)
  end function

  function inv_complex(a, stat, errmsg) result(x)
    complex interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    complex interval, allocatable :: x(:, :)
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    allocate (x(size(a, 1), size(a, 2)), stat=r%status)
    if (has_room('INV', r)) call c_inv(a, [2_8, shape(a, 8)], x, r)
    if (.not. allocated(x)) allocate (x(0, 0))
    call tell(r, stat, errmsg)
  end function

  function det_real(a, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: x
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_det(a, [1_8, shape(a, 8)], x, r)
    call tell(r, stat, errmsg)
  end function

  function det_complex(a, stat, errmsg) result(x)
    complex interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    complex interval :: x
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_det(a, [2_8, shape(a, 8)], x, r)
    call tell(r, stat, errmsg)
  end function

  function lstsq_vector(a, b, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :), b(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: x(size(a, 2))
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_lstsq(a, [1_8, shape(a, 8)], b, [1_8, size(b, kind=8), 1_8], x, r)
    call tell(r, stat, errmsg)
  end function

  function lstsq_matrix(a, b, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :), b(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval, allocatable :: x(:, :)
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    allocate (x(size(a, 2), size(b, 2)), stat=r%status)
    if (has_room('LSTSQ', r)) call c_lstsq(a, [1_8, shape(a, 8)], b, [1_8, shape(b, 8)], x, r)
    if (.not. allocated(x)) allocate (x(0, 0))
    call tell(r, stat, errmsg)
  end function

  !> The eigenvalues of the symmetric matrices in A, rising: element k holds the kth.
  function eigvalsh(a, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: x(size(a, 1))
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_eigvalsh(a, [1_8, shape(a, 8)], x, r)
    call tell(r, stat, errmsg)
  end function

  function eigvals_real(a, stat, errmsg) result(x)
    interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    complex interval :: x(size(a, 1))
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_eigvals(a, [1_8, shape(a, 8)], x, r)
    call tell(r, stat, errmsg)
  end function

  function eigvals_complex(a, stat, errmsg) result(x)
    complex interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    complex interval :: x(size(a, 1))
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_eigvals(a, [2_8, shape(a, 8)], x, r)
    call tell(r, stat, errmsg)
  end function

  !> True only if every symmetric matrix in A is positive definite.
  function is_positive_definite(a, stat, errmsg) result(is_proved)
    interval, intent(in) :: a(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: is_proved
    integer(4) :: answer
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_is_positive_definite(a, [1_8, shape(a, 8)], answer, r)
    is_proved = answer /= 0
    call tell(r, stat, errmsg)
  end function

  !> The narrowest interval around the exact range of the sum, whatever cancels.
  function exact_sum(x, stat, errmsg) result(total)
    interval, intent(in) :: x(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: total
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_exact_sum(x, size(x, kind=8), total, r)
    call tell(r, stat, errmsg)
  end function

  function exact_dot_of_intervals(x, y, stat, errmsg) result(total)
    interval, intent(in) :: x(:), y(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: total
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_exact_dot(x, y, [shape(x, 8), shape(y, 8)], total, r)
    call tell(r, stat, errmsg)
  end function

  ! It only saves the conversion. The translator gives it stored values, and encloses anything else.
  function exact_dot_of_points(x, y, stat, errmsg) result(total)
    real(8), intent(in) :: x(:), y(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    interval :: total
    type(report) :: r
    r%is_heard = merge(1, 0, present(stat))
    call c_exact_dot_of_points(x, y, [shape(x, 8), shape(y, 8)], total, r)
    call tell(r, stat, errmsg)
  end function

  ! After an ALLOCATE that has set the report's status.
  logical function has_room(routine, r)
    character(*), intent(in) :: routine
    type(report), intent(inout) :: r
    has_room = r%status == 0
    if (.not. has_room) call c_no_room(routine, len(routine, 8), r)
  end function

  subroutine tell(r, stat, errmsg)
    type(report), intent(in) :: r
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(size(r%message)) :: message
    if (present(stat)) stat = r%status
    if (present(errmsg) .and. r%status /= 0) errmsg = transfer(r%message, message)
  end subroutine
end module
