! usage: main WORK ROUNDS. Does one kind of work so often, and prints how many elements or terms a round has.
program main
  use work
  implicit none
  integer, parameter :: n = 1024, order = 32
  interval :: x(n), y(n), z(n), w(n), a(order, order), c(order, order)
  character(32) :: name, rounds
  integer :: i, round, last, units

  call get_command_argument(1, name)
  call get_command_argument(2, rounds)
  read (rounds, *) last
  x = interval([(mod(37*i, 101) - 50, i = 1, n)])/7 + (<0.01>)
  y = cshift(x, 11)
  z = cshift(x, 29)
  a = reshape([(x, i = 1, order**2/n)], shape(a))
  units = n
  do round = 1, last
    select case (name)
    case ('calls')
      do i = 1, n
        call one_element(w(i), x(i), y(i), z(i))
      end do
    case ('arrays')
      call whole_arrays(w, x, y, z)
    case ('loop')
      call do_loop(n, w, x, y, z)
    case ('horner')
      units = 64
      do i = 1, units
        call horner(w(i), x(i), y(i:i + 15))
      end do
    case ('exp')
      call function_of_array('exp', w, x)
    case ('sum')
      call total(w(1), x)
    case ('dot')
      call dot(w(1), x, y)
    case ('matmul')
      units = order**3
      call multiply(c, a, a)
    case default
      error stop 'no such work'
    end select
  end do
  print *, units
end program
