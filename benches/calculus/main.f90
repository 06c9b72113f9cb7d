! For each row named on the command line, prints the seconds of its fastest round and the width of its answer.
program main
  use interval_calculus
  use problems
  implicit none
  character(40) :: row
  interval, allocatable :: x(:)
  real(8) :: best, width
  integer(8) :: start, begun, now, rate
  integer :: argument, i

  do argument = 1, command_argument_count()
    call get_command_argument(argument, row)
    x = [(1 + interval(i)/16384, i = 1, merge(10000, 1000, index(row, '10000') > 0))]
    best = huge(best)
    call system_clock(begun, rate)
    do
      call system_clock(start)
      width = run()
      call system_clock(now)
      best = min(best, real(now - start, 8)/rate)
      if (now - begun > rate/4) exit
    end do
    print '(a, 2es11.3)', trim(row), best, width
  end do
contains
  real(8) function run()
    interval :: y, states(3, 2)
    select case (row)
    case ('broyden')
      run = roots(broyden, spread((<-100, 100>), 1, 10), 2)
    case ('broyden_100')
      run = roots(broyden, spread((<-1, 0>), 1, 100), 1)
    case ('brown')
      run = roots(brown, spread((<-10, 10>), 1, 5), 3)
    case ('katsura')
      run = roots(katsura, spread((<-1, 1.5>), 1, 5), 12)
    case ('siam')
      call minimize(siam, spread((<-1, 1>), 1, 2), y)
      run = checked(y, (<-3.3068686474752372800761138>))
    case ('shubert')
      call minimize(shubert, spread((<-10, 10>), 1, 2), y)
      run = checked(y, (<-186.73090883102382585891821>))
    case ('integral')
      run = checked(integral(oscillation, 0, 8), (<0.34740017265724780787951216>))
    case ('lorenz')
      states = trajectory(lorenz, [15, 15, 36], [0, 20])
      run = checked(states(1, 2), (<14.304146251276020820728523>))
    case ('array_call')
      run = wid(rosenbrock(x))
    case ('array_gradient', 'array_gradient_10000')
      run = first(gradient(rosenbrock, x))
    case ('loop_call')
      run = wid(rosenbrock_loop(x))
    case ('loop_gradient', 'loop_gradient_10000')
      run = first(gradient(rosenbrock_loop, x))
    case ('waves_call')
      run = wid(waves(x))
    case ('waves_gradient', 'waves_gradient_10000')
      run = first(gradient(waves, x))
    case default
      error stop 'no such row'
    end select
  end function

  real(8) function roots(h, box, expected)
    procedure(broyden) :: h
    interval, intent(in) :: box(:)
    integer, intent(in) :: expected
    interval, allocatable :: found(:, :)
    logical, allocatable :: unique(:)
    call find_roots(h, box, found, unique)
    if (size(unique) /= expected .or. .not. all(unique)) error stop 'the roots are wrong'
    roots = maxval(wid(found))
  end function

  real(8) function checked(y, known)
    interval, intent(in) :: y, known
    if (y .dj. known) error stop 'the answer is wrong'
    checked = wid(y)
  end function

  real(8) function first(slopes)
    interval, intent(in) :: slopes(:)
    first = wid(slopes(1))
    if (first > 1) error stop 'there is no gradient'
  end function
end program
