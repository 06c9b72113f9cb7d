! Times each row that the command line names after the data file. See ../timing.py for the output.
program main
  use work
  implicit none
  integer, parameter :: n = 32768, order = 768
  NUMBER, allocatable :: x(:), y(:), z(:), p(:), q(:), r(:), w(:), a(:, :), b(:, :), c(:, :)
  character(4096) :: argument
  integer :: unit, i

  call get_command_argument(1, argument)
  open (newunit=unit, file=argument, access='stream', status='old', action='read')
  x = numbers(n); y = numbers(n); z = numbers(n)
  p = numbers(n); q = numbers(n); r = numbers(n)
  a = reshape(numbers(order**2), [order, order])
  b = reshape(numbers(order**2), [order, order])
  w = x
  c = a
  do i = 2, command_argument_count()
    call get_command_argument(i, argument)
    call measure(trim(argument))
  end do

contains
  function numbers(count)
    integer, intent(in) :: count
    NUMBER, allocatable :: numbers(:)
    real(8), allocatable :: bounds(:, :)
    allocate (bounds(2, count))
    read (unit) bounds
    numbers = FROM_BOUNDS(bounds(1, :), bounds(2, :))
  end function

  subroutine measure(row)
    character(*), intent(in) :: row
    integer(8) :: first, before, after, rate, best
    integer :: rounds, results
    best = huge(best)
    call system_clock(first, rate)
    do rounds = 1, huge(rounds) - 1
      call system_clock(before)
      call perform(row, results)
      call system_clock(after)
      best = min(best, after - before)
      if (rounds >= 3 .and. after - first > rate/5) exit
    end do
    print '(a, 1x, es12.5, 1x, z0)', row, real(best, 8)/rate, iparity(transfer(w(:results), [0_8]))
  end subroutine

  subroutine perform(row, results)
    character(*), intent(in) :: row
    integer, intent(out) :: results
    integer :: k
    results = n
    select case (row)
    case ('scalar')
      do k = 1, n
        call one_element(w(k), x(k), y(k), z(k))
      end do
    case ('scalar_positive')
      do k = 1, n
        call one_element(w(k), p(k), q(k), r(k))
      end do
    case ('array')
      call whole_arrays(w, x, y, z)
    case ('array_positive')
      call whole_arrays(w, p, q, r)
    case ('loop')
      call do_loop(n, w, x, y, z)
    case ('short_loop')
      do k = 1, n - 2, 3
        call do_loop(3, w(k), x(k), y(k), z(k))
      end do
      call do_loop(2, w(n - 1), x(n - 1), y(n - 1), z(n - 1))
    case ('horner')
      do k = 1, n
        call horner(w(k), x(k), y)
      end do
    case ('shekel')
      results = n/4
      do k = 1, n/4
        call shekel(w(k), x(4*k - 3), y, p)
      end do
    case ('exp')
      do k = 1, n
        call one_exp(w(k), x(k))
      end do
    case ('log')
      do k = 1, n
        call one_log(w(k), p(k))
      end do
    case ('sin')
      do k = 1, n
        call one_sin(w(k), x(k))
      end do
    case ('cos')
      do k = 1, n
        call one_cos(w(k), x(k))
      end do
    case ('array_exp', 'array_sin', 'array_cos')
      call function_of_array(row(7:), w, x)
    case ('array_log')
      call function_of_array(row(7:), w, p)
    case ('sum')
      results = 0
      call total(w(1), x)
    case ('dot')
      results = 0
      call dot(w(1), x, y)
    case ('matmul')
      results = 0
      call multiply(c, a, b)
    case default
      error stop 'no such row'
    end select
  end subroutine
end program
