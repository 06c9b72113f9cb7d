! Procedures that a region writes out, and others that it must call.
include 'show.inc'
module small
  implicit none
  interval :: offset = 0.1
  integer :: calls = 0
  type spring
    interval :: k = 0.3, ends(2) = [1, 2]
  contains
    procedure :: force
  end type
  type, extends(spring) :: stiff
  contains
    procedure :: force => stiff_force
  end type
contains
  elemental interval function square(x)
    interval, intent(in) :: x
    square = x*x + offset
  end function

  function clipped(x, top) result(y)
    interval :: x, top, y
    y = x
    if (x < top) return
    y = top - x/8
  end function

  pure function cross(a, b) result(c)
    interval, intent(in) :: a(3), b(3)
    interval :: c(3)
    c = [a(2)*b(3) - a(3)*b(2), a(3)*b(1) - a(1)*b(3), a(1)*b(2) - a(2)*b(1)]
  end function

  pure interval function horner(c, n, x)
    integer, intent(in) :: n
    interval, intent(in) :: c(0:n), x
    integer :: k
    horner = c(n)
    do k = n - 1, 0, -1
      horner = horner*x + c(k)
    end do
  end function

  subroutine rotate(x, y, c)
    interval, intent(inout) :: x, y
    interval, intent(in) :: c
    interval :: t
    t = c*x + y/2
    y = c*y - x/2
    x = t
  end subroutine

  pure integer function wrapped(i, n)
    integer, intent(in) :: i, n
    wrapped = modulo(i - 1, n) + 1
  end function

  interval function counted(x)
    interval :: x
    calls = calls + 1
    counted = x*calls
  end function

  interval function remembering(x)
    interval :: x
    interval, save :: before = 0
    remembering = x - before
    before = x
  end function

  interval function force(self, x)
    class(spring), intent(in) :: self
    interval, intent(in) :: x
    force = self%k*(x - self%ends(1))
  end function

  interval function stiff_force(self, x)
    class(stiff), intent(in) :: self
    interval, intent(in) :: x
    stiff_force = self%k*x**3
  end function

  subroutine pull(one, other)
    type(spring), intent(inout) :: one
    type(spring), intent(in) :: other
    one%ends = one%ends/2 + other%force(one%k)
  end subroutine

  subroutine reset(one, x)
    type(spring), intent(out) :: one
    interval, intent(in) :: x
    one%ends(1) = one%k*x
  end subroutine

  subroutine by_value(x, y)
    interval, value :: x
    interval :: y
    x = x*2
    y = y + x
  end subroutine
end module

program calls_
  use showing
  use small
  implicit none
  interval :: a(24), b(24), v(3), w(3), s, x, twice
  integer :: i, n
  type(spring) :: chain(24), single
  type(stiff) :: hard
  class(spring), allocatable :: either
  interval :: turn(3, 3), wide(5, 2)
  procedure(clipped), pointer :: chosen
  twice(x) = x*2 + s
  call fill(a, 24)
  call fill(b, 24)
  n = 24 - command_argument_count()
  s = 0
  x = 5

  print *
  do i = 1, n  ! region
    s = s/4 + square(square(a(i))) - square(b(wrapped(i + 5, n))) + twice(a(i))/x
    offset = offset/2
  end do
  call show('expressions', [s, offset, x])

  do i = 1, n - 3  ! region
    s = horner(a(i), 3, s/50) + horner(b, i, a(i)/4)
  end do
  call show('sequences', [s])

  v = a(1:3)
  w = b(1:3)
  print *
  do i = 1, n  ! region
    v = cross(v, w)/2 + a(i)
    w = square(w)/4 - cross(w + v, w)/9
  end do
  call show('arrays', [v, w])

  do i = 1, n - 1  ! region
    call rotate(a(i), a(i + 1), b(i)/3)
    call rotate(y=s, x=b(i), c=x/10)
  end do
  call show('subroutines', [a, b, s])

  do i = 1, n  ! region
    s = s/2 + host(i)
  end do
  call show('host association', [s])

  do i = 1, n
    s = s/2 + counted(a(i))
  end do
  do i = 1, n
    s = s/2 + remembering(a(i))
  end do
  do i = 1, n
    call by_value(a(i), s)
  end do
  chosen => other
  do i = 1, n
    s = s/2 + chosen(a(i), b(i)) + clipped(b(i), a(i))
  end do
  call show('effects', [s, a], [calls])

  call fill(a, 24)
  chain%k = a
  s = 0.5
  print *
  do i = 2, n  ! region
    call pull(chain(i), chain(i - 1))
    call pull(single, chain(i))
    s = single%force(s) + hard%force(a(i)) + single%ends(2)
  end do
  allocate (stiff :: either)
  do i = 1, n
    s = s/2 + either%force(a(i))
  end do
  do i = 1, 9
    call reset(chain(i), s*i)
  end do
  call show('structures', [s, single%ends, chain%ends(1), chain%ends(2), chain%k])

  call fill(turn, 9)
  call fill(wide, 10)
  v = a(:3)
  print *
  do i = 1, n - 20  ! region
    v = matmul(turn, v)/3 + matmul(v + 1, turn)
    turn = matmul(turn, turn)/4
    a(:5) = matmul(wide, v(2:))
  end do
  call show('matrices', [v, a(:5), pack(turn, .true.)])
contains
  interval function host(k)
    integer, intent(in) :: k
    integer :: n
    host = s
    do n = 1, k
      host = host/3 + a(n)*i
    end do
  end function

  function other(x, top) result(y)
    interval :: x, top, y
    y = x*top
  end function
end program
