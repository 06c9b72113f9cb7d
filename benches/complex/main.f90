! Prints the least time of each task in nanoseconds, and a value by which to compare it with arb.c.
program main
  implicit none
  integer, parameter :: n = 1000, degree = 20, order = 512, repeats = 300
  interval, parameter :: blur = (<-1e-12, 1e-12>)
  complex interval :: z(n), w(n), c(0:degree), p
  complex interval, allocatable :: a(:, :), ab(:, :)
  complex(8), allocatable :: points(:, :), product(:, :)
  integer(8) :: start
  real(8) :: least
  integer :: i, k, repeat

  z = [(cmplx(sin(1d0*i), cos(3d0*i), 8), i = 1, n)]
  z = mid(z) + cmplx(blur, blur)
  c = [(cmplx(cos(1d0*k), sin(2d0*k), 8), k = 0, degree)]
  c = mid(c)
  least = huge(least)

  do repeat = 1, repeats
    call system_clock(start)
    do i = 1, n
      p = c(degree)
      do k = degree - 1, 0, -1
        p = p*z(i) + c(k)
      end do
      w(i) = p
    end do
    call lap()
  end do
  call show('horner', n*degree)
  do repeat = 1, repeats
    call system_clock(start)
    w = exp(z)
    call lap()
  end do
  call show('exp', n)
  do repeat = 1, repeats
    call system_clock(start)
    w = log(z)
    call lap()
  end do
  call show('log', n)
  do repeat = 1, repeats
    call system_clock(start)
    w = sqrt(z)
    call lap()
  end do
  call show('sqrt', n)

  a = reshape([(z(mod(7*i, n) + 1), i = 1, order**2)], [order, order])
  points = mid(a)
  product = points
  do repeat = 1, 8
    call system_clock(start)
    ab = matmul(a, a)
    call lap()
  end do
  w = ab(1, 1)
  call show('matmul', 1)
  do repeat = 1, 8
    call system_clock(start)
    call zgemm('n', 'n', order, order, order, (1d0, 0d0), points, order, points, order, (0d0, 0d0), product, order)
    call lap()
  end do
  w = product(1, 1)
  call show('zgemm', 1)
contains
  subroutine lap()
    integer(8) :: now, rate
    call system_clock(now, rate)
    least = min(least, 1d9*(now - start)/rate)
  end subroutine

  subroutine show(name, count)
    character(*), intent(in) :: name
    integer, intent(in) :: count
    print '(a, f16.2, es24.15)', name, least/count, mid(sum(w%re + w%im))
    least = huge(least)
  end subroutine
end program
