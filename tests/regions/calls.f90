! Procedures that a region writes out, and others that it must call.
include 'show.inc'
module small
  implicit none
  interval :: offset = 0.1
  integer :: calls = 0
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
