! The excess width and the time of each function over random boxes, plain and sharpened.
module plain
  include 'functions.inc'
end module

module sharpened
  !$interval sharpen
  include 'functions.inc'
end module

program benchmark
  use plain, only: plain_f => f
  use sharpened, only: sharp_f => f
  implicit none
  character(*), parameter :: names(*) = [character(16) :: 'six-hump camel', 'three-hump camel', 'Goldstein-Price', &
    'Rosenbrock', 'Beale', 'Booth', 'Matyas', 'Himmelblau', 'Branin', 'McCormick', 'Styblinski-Tang', 'Rastrigin']
  ! Each function's boxes lie within this distance of the origin.
  real(8), parameter :: reach(*) = [2d0, 5d0, 2d0, 2d0, 4.5d0, 10d0, 10d0, 5d0, 10d0, 3d0, 5d0, 5.12d0]
  integer, parameter :: boxes = 2000, grid = 16, rounds = 200
  real(8), parameter :: widths(*) = [0.01d0, 1d0]
  interval :: x(boxes), y(boxes)
  real(8) :: corner(boxes, 2), attained, excess(2), time(2), log_gain, log_cost
  integer :: which, k, i, n, round

  call random_seed(size=n)
  call random_seed(put=[(i, i = 1, n)])
  do k = 1, size(widths)
    print '(/, a, f4.2, /)', 'Boxes of width ', widths(k)
    print '(a)', '| Function | Excess, plain | Excess, sharpened | ns, plain | ns, sharpened |', '|---|---|---|---|---|'
    log_gain = 0
    log_cost = 0
    do which = 1, size(names)
      call random_number(corner)
      corner = (2*corner - 1)*reach(which)
      x = interval(corner(:, 1), corner(:, 1) + widths(k))
      y = interval(corner(:, 2), corner(:, 2) + widths(k))
      attained = sum([(sampled_width(x(i), y(i)), i = 1, boxes)])
      ! They take turns, so that a busy moment does not fall on one of them alone.
      time = huge(time)
      do round = 1, rounds
        call measure(plain_f, excess(1), time(1))
        call measure(sharp_f, excess(2), time(2))
      end do
      print '("| ", a, 2(" | ", es7.1), 2(" | ", i0), " |")', trim(names(which)), excess, nint(time)
      log_gain = log_gain + log(excess(1)/excess(2))/size(names)
      log_cost = log_cost + log(time(2)/time(1))/size(names)
    end do
    print '(/, a, i0, a, f0.1, a)', 'Geometric means: the excess falls ', nint(exp(log_gain), 8), ' times, and the time rises ', &
      exp(log_cost), ' times.'
  end do
contains
  ! A width that the true range certainly has, so the excess is never understated.
  real(8) function sampled_width(a, b)
    interval, intent(in) :: a, b
    interval :: values(0:grid, 0:grid)
    integer :: p, q
    values = reshape([((plain_f(which, along(a, p), along(b, q)), p = 0, grid), q = 0, grid)], shape(values))
    sampled_width = max(0d0, inf(maxval(values) - minval(values)))
  end function

  interval function along(side, step)
    interval, intent(in) :: side
    integer, intent(in) :: step
    real(8) :: point
    point = min(inf(side) + step*wid(side)/grid, sup(side))
    along = point
  end function

  ! The excess is that of all boxes together, as a share of their ranges.
  subroutine measure(f, excess, nanoseconds)
    procedure(plain_f) :: f
    real(8), intent(out) :: excess
    real(8), intent(inout) :: nanoseconds
    real(8) :: total
    integer(8) :: start, finish, rate
    integer :: box
    total = 0
    call system_clock(start, rate)
    do box = 1, boxes
      total = total + wid(f(which, x(box), y(box)))
    end do
    call system_clock(finish)
    nanoseconds = min(nanoseconds, 1d9*real(finish - start, 8)/rate/boxes)
    excess = max(total/attained - 1, epsilon(1d0))
  end subroutine
end program
