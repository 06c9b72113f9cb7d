! Each fast statement or loop is set beside the same work done one element at a time.
include 'expect.inc'
program array_statements
  use expectations
  implicit none
  integer, parameter :: n = 300
  type particle
    integer :: tag
    interval :: at, speed
  end type
  interval, target :: x(n), y(n), z(n), want(n)
  interval :: m(20, 20), c
  interval(4) :: s(n), t(n)
  interval, allocatable :: a(:)
  interval, pointer :: p(:)
  type(particle) :: swarm(n)
  real(8) :: r(n)
  integer :: i, j, k(n), calls, last

  call random_number(x)
  call random_number(y)
  call random_number(r)
  x = x - 0.5
  k = [(n + 1 - i, i = 1, n)]
  c = (<0.1, 0.2>)
  last = n
  calls = 0
  want = [((x(i)*y(i) + c)*(x(i) - r(i)) + k(i)*exp(y(i))/3, i = 1, n)]
  z = (x*y + c)*(x - r) + k*exp(y)/3
  call expect('operands of all kinds', all(z .seq. want))
  z = 0
  do i = 1, last
    z(i) = (x(i)*y(i) + c)*(x(i) - r(i)) + k(i)*exp(y(i))/3
  end do
  call expect('a loop', all(z .seq. want) .and. i == n + 1)

  want = [x(1), (x(i - 1)*y(i) + x(i), i = 2, n)]
  z = x
  z(2:) = z(:n - 1)*y(2:) + z(2:)
  call expect('overlap', all(z .seq. want))
  want = [(x(k(i))*x(i) + x(1), i = 1, n)]
  z = x
  z = z(k)*z + z(1)
  call expect('vector subscripts', all(z .seq. want))
  z(k) = x*x(n:1:-1) + x(1)
  call expect('on the left', all(z .seq. want))
  z = x*counted() + counted()
  call expect('functions are called once', calls == 2)

  a = x*y + 1
  a = a(:n/2)*a(:n/2) - 1
  call expect('allocation', size(a) == n/2 .and. (a(7) .seq. (x(7)*y(7) + 1)*(x(7)*y(7) + 1) - 1))
  a = a*a + a
  deallocate (a)
  s = x
  t = s*s + 0.1_4 - s/3
  call expect('kind 4', all([(t(i) .seq. s(i)*s(i) + 0.1_4 - s(i)/3, i = 1, n)]))

  z = x
  do i = 2, last
    z(i) = z(i - 1)*y(i) + x(i)
  end do
  call expect('a recurrence stays one', z(n) .seq. z(n - 1)*y(n) + x(n))
  z = x
  p => z(2:)
  do i = 1, last - 1
    p(i) = z(i)*y(i) + x(i)
  end do
  call expect('so does one through a pointer', z(n) .seq. z(n - 1)*y(n - 1) + x(n - 1))
  z = x
  associate (later => z(2:))
    do i = 1, last - 1
      later(i) = z(i)*y(i) + x(i)
    end do
  end associate
  call expect('or through ASSOCIATE', z(n) .seq. z(n - 1)*y(n - 1) + x(n - 1))
  z = x
  do i = 1, last
    z(i) = z(i)*y(i) + z(5)
  end do
  call expect('or through one element', z(n) .seq. x(n)*y(n) + z(5))
  z = x
  do i = last - 1, 2, -3
    z(i + 1) = x(i - 1)*y(i) + z(i + 1)
    want(i) = z(i + 1)*z(i + 1) - c
  end do
  call expect('steps and offsets', i == -1 .and. (want(5) .seq. z(6)*z(6) - c) .and. (z(6) .seq. x(4)*y(5) + x(6)))
  swarm%at = x
  swarm%speed = y
  do i = 1, last
    swarm(i)%at = swarm(i)%at + c*swarm(i)%speed
  end do
  call expect('components', all(swarm%at .seq. x + c*y))
  m = reshape([x, y(:100)], [20, 20])
  do j = 2, 20
    do i = 1, 20
      m(j, i) = m(j, i) - c*m(j - 1, i)
    end do
  end do
  call expect('rows', m(3, 2) .seq. x(23) - c*(x(22) - c*x(21)))
  call report()
contains
  interval function counted()
    calls = calls + 1
    counted = calls
  end function
end program
