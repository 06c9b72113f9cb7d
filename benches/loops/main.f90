! For each loop on the command line: its name, the seconds of its fastest round, and a checksum of its results.
! main.cpp gives the twins the same data.
program main
  use algebra
  use functions
  use physics
  implicit none
  integer, parameter :: n = 8192, order = 64, rounds = 25
  ! X is in [-1, 1], P in [1, 2], and DOMINANT in [4, 5]. All are narrow.
  interval :: x(4*n), p(n), dominant(n), w(n)
  interval, allocatable :: matrix(:, :), factor(:, :)
  real(8) :: wind(n)
  type(sparse_matrix) :: sparse
  type(body) :: bodies(100)
  integer(8) :: seed = 20011
  character(32) :: name
  integer :: argument

  call draw_data()
  do argument = 1, command_argument_count()
    call get_command_argument(argument, name)
    call measure()
  end do

contains
  ! In [0, 1).
  real(8) function uniform()
    seed = mod(16807*seed, 2147483647_8)
    uniform = seed*2d0**(-31)
  end function

  subroutine draw(values, least, range)
    interval, intent(out) :: values(:)
    integer, intent(in) :: least, range
    real(8) :: lower
    integer :: i
    do i = 1, size(values)
      lower = least + range*uniform()
      values(i) = interval(lower, lower + 2d0**(-40))
    end do
  end subroutine

  subroutine draw_data()
    integer :: i, k
    call draw(x, -1, 2)
    call draw(p, 1, 1)
    call draw(dominant, 4, 1)
    wind = inf(x(n + 1:2*n))
    dose = p(1:11)
    rate = x(1:11)
    matrix = reshape(x(:order**2), [order, order])
    do i = 1, order
      matrix(i, i) = p(i) + order
    end do
    sparse%rows = n/2
    allocate (sparse%row_start(n/2 + 1), sparse%column(4*n))
    sparse%entry = x
    sparse%row_start(1) = 1
    do i = 1, sparse%rows
      sparse%row_start(i + 1) = sparse%row_start(i) + 3 + int(9*uniform())
      do k = sparse%row_start(i), sparse%row_start(i + 1) - 1
        sparse%column(k) = 1 + int(n*uniform())
      end do
    end do
    nx = order
    ny = order
    diffusion = p(1)/16
  end subroutine

  subroutine measure()
    integer(8) :: before, after, ticks, best
    integer :: round
    best = huge(best)
    do round = 1, rounds
      call reset()
      call system_clock(before, ticks)
      call perform()
      call system_clock(after)
      best = min(best, after - before)
    end do
    call collect()
    print '(a, 1x, es12.5, 1x, z0)', trim(name), real(best, 8)/ticks, checksum()
  end subroutine

  subroutine reset()
    interval, parameter :: zero = 0
    integer :: i
    w = 0
    factor = matrix
    heat = reshape(x(:nx*ny), [nx, ny])
    next_heat = heat
    do i = 1, size(bodies)
      bodies(i) = body(x(3*i - 2), x(3*i - 1), x(3*i), p(i), zero, zero, zero)
    end do
  end subroutine

  subroutine perform()
    integer :: i
    select case (name)
    case ('kowalik')
      do i = 1, 1000
        w(i) = kowalik([x(2*i - 1), x(2*i), p(2*i - 1), p(2*i)])
      end do
    case ('van_der_pol')
      do i = 0, 99
        w(50*i + 1) = x(2*i + 1)
        w(50*i + 26) = x(2*i + 2)
        call van_der_pol(p(i + 1), w(50*i + 1:50*i + 25), w(50*i + 26:50*i + 50))
      end do
    case ('gauss_seidel')
      call gauss_seidel(matrix, x(n + 1:n + order), w(:order), 12)
    case ('forces')
      call forces(bodies, p(1)/64)
    case ('tridiagonal')
      call tridiagonal(n, x, dominant, x(n + 1), x(2*n + 1), w)
    case ('lu')
      call lu(factor, order, order)
    case ('cholesky')
      call cholesky(matrix, factor)
    case ('diffuse')
      call diffuse(4)
    case ('sparse_product')
      call sparse_product(sparse, x(:n), w(:sparse%rows))
    case ('legendre')
      do i = 1, 600
        w(i) = legendre(20, x(i))
      end do
    case ('arc_length')
      do i = 1, 100
        w(i) = arc_length(x(i), p(i), 100)
      end do
    case ('runge_kutta')
      do i = 1, 40
        w(3*i - 2:3*i) = x(3*i - 2:3*i)
        call runge_kutta(w(3*i - 2:3*i), p(i)/64, 40)
      end do
    case ('advect')
      call advect(n, wind, 0.375d0, x, w)
    case default
      error stop 'no such loop'
    end select
  end subroutine

  subroutine collect()
    integer :: i
    select case (name)
    case ('forces')
      do i = 1, size(bodies)
        w(3*i - 2:3*i) = [bodies(i)%fx, bodies(i)%fy, bodies(i)%fz]
      end do
    case ('lu', 'cholesky')
      w(:order**2) = reshape(factor, [order**2])
    case ('diffuse')
      w(:nx*ny) = reshape(heat, [nx*ny])
    end select
  end subroutine

  ! The sign of a zero does not count.
  integer(8) function checksum()
    real(8) :: bounds(2)
    integer :: i, k
    checksum = 0
    do i = 1, n
      bounds = [inf(w(i)), sup(w(i))]
      if (.not. all(abs(bounds) <= huge(bounds))) error stop 'a result is empty or unbounded'
      do k = 1, 2
        checksum = ishftc(checksum, 7)
        if (abs(bounds(k)) > 0) checksum = ieor(checksum, transfer(bounds(k), checksum))
      end do
    end do
  end function
end program
