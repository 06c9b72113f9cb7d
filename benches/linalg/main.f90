! Times interval_linalg beside LAPACK. The two take turns, and the fastest round of each counts.
! Each line has a task, our CPU seconds and the peer's. The system of order 300 is saved for Arb.
program main
  use interval_linalg
  implicit none
  real(8), allocatable :: a(:, :), b(:), copy(:, :), y(:), work(:)
  interval, allocatable :: ia(:, :), ib(:), x(:)
  integer, allocatable :: pivots(:)
  real(8) :: best(2), started
  integer :: round, info, unit

  call random_init(repeatable=.true., image_distinct=.true.)
  call systems('SOLVE, n = 1000, points', 1000, 0d0)
  call systems('SOLVE, n = 1000, narrow', 1000, 1d-14)
  call systems('SOLVE, n = 1000, wide', 1000, 1d-7)
  call systems('SOLVE, n = 300', 300, 0d0)
  open (newunit=unit, file='system.bin', access='stream', status='replace')
  write (unit) transpose(a), b, inf(x), sup(x)
  close (unit)
  call small_systems('SOLVE, n = 4, points', 0d0)
  call small_systems('SOLVE, n = 4, narrow', 1d-14)
  call symmetric(500)
  call dot(1000000)

contains

  real(8) function now()
    call cpu_time(now)
  end function

  subroutine lap(side)
    integer, intent(in) :: side
    best(side) = min(best(side), now() - started)
    started = now()
  end subroutine

  subroutine report(task, agree)
    character(*), intent(in) :: task
    logical, intent(in) :: agree
    if (.not. agree) error stop task//': the results differ'
    print '(a, 2es12.4)', task, best
  end subroutine

  subroutine draw(rows, columns, radius)
    integer, intent(in) :: rows, columns
    real(8), intent(in) :: radius
    if (allocated(a)) deallocate (a, b, pivots)
    allocate (a(rows, columns), b(columns), pivots(3 + 5*rows))
    call random_number(a)
    call random_number(b)
    a = 2*a - 1
    ia = a + interval(-radius, radius)
    ib = b + interval(-radius, radius)
    best = huge(best)
  end subroutine

  subroutine systems(task, n, radius)
    character(*), intent(in) :: task
    integer, intent(in) :: n
    real(8), intent(in) :: radius
    call draw(n, n, radius)
    do round = 1, 15
      copy = a
      y = b
      started = now()
      call dgesv(n, 1, copy, n, pivots, y, n, info)
      call lap(2)
      x = solve(ia, ib)
      call lap(1)
    end do
    call report(task, maxval(mag(x - y)) < max(1d-5, 1d6*radius)*maxval(abs(y)))
  end subroutine

  ! A million solutions, of a thousand systems.
  subroutine small_systems(task, radius)
    character(*), intent(in) :: task
    real(8), intent(in) :: radius
    real(8) :: square(4, 4)
    integer :: pass, k
    call draw(4, 4000, radius)
    x = ib
    y = b
    do round = 1, 5
      started = now()
      do pass = 1, 1000
        do k = 1, 4000, 4
          square = a(:, k:k + 3)
          y(k:k + 3) = b(k:k + 3)
          call dgesv(4, 1, square, 4, pivots, y(k:k + 3), 4, info)
        end do
      end do
      call lap(2)
      do pass = 1, 1000
        do k = 1, 4000, 4
          x(k:k + 3) = solve(ia(:, k:k + 3), ib(k:k + 3))
        end do
      end do
      call lap(1)
    end do
    call report(task, maxval(mag(x - y)) < 1d-5*maxval(abs(y)))
  end subroutine

  subroutine symmetric(n)
    integer, intent(in) :: n
    call draw(n, n, 0d0)
    a = a + transpose(a)
    ia = a
    y = b
    allocate (work(1 + 6*n + 4*n*n))
    do round = 1, 15
      copy = a
      started = now()
      call dsyevd('V', 'L', n, copy, n, y, work, size(work), pivots, size(pivots), info)
      call lap(2)
      x = eigvalsh(ia)
      call lap(1)
    end do
    call report('EIGVALSH, n = 500', maxval(mag(x - y)) < 1d-11)
  end subroutine

  subroutine dot(n)
    integer, intent(in) :: n
    real(8), volatile :: plain
    interval :: exact
    call draw(1, n, 0d0)
    y = a(1, :)
    x = y
    do round = 1, 50
      started = now()
      plain = dot_product(y, b)
      call lap(2)
      exact = exact_dot(y, b)
      call lap(1)
    end do
    call report('EXACT_DOT, a million REALs', mag(exact - plain) < 1d-8)
    best(1) = huge(best)
    do round = 1, 50
      started = now()
      exact = exact_dot(x, ib)
      call lap(1)
    end do
    call report('EXACT_DOT, a million point INTERVALs', mag(exact - plain) < 1d-8)
  end subroutine
end program
