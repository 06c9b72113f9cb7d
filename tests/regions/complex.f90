! Complex intervals, which a region holds as their parts.
include 'show.inc'
module waves
  implicit none
contains
  elemental function turned(z, w)
    complex interval, intent(in) :: z, w
    complex interval :: turned
    turned = z*conjg(w) - w
  end function

  pure subroutine butterfly(a, b, w)
    complex interval, intent(inout) :: a, b
    complex interval, intent(in) :: w
    complex interval :: t
    t = w*b
    b = a - t
    a = a + t
  end subroutine
end module

program complex_regions
  use showing
  use waves
  implicit none
  complex interval, parameter :: unit = (0, 1)
  complex interval :: z(16), w(16), m(4, 4), s, t
  interval :: x(16), y(16), total
  integer :: i, j, n, count
  n = 16 - command_argument_count()

  do j = 1, 2
    call fill(x, 16)
    call fill(y, 16)
    z = cmplx(x, y)
    w = cmplx(y(16:1:-1), x/3)
    if (j == 2) then
      z(3)%im = x(1) .is. (<9>)
      z(6) = 0
      w(9)%re = 1/(<0, 1>)
      z(12) = cmplx(interval(1d300), (<1d300>))
      w(12) = z(12)/1d291
    end if

    s = 0
    print *
    do i = 13, n  ! region
      s = s*w(1) + z(i)
    end do
    call report('Horner', [s])

    do i = 1, n  ! region
      m(mod(i, 4) + 1, (i + 3)/4) = -z(i)*w(i) + x(i)*unit - 0.1*i
    end do
    call report('elements', pack(m, .true.))

    total = 0
    count = 0
    print *
    do i = 1, n  ! region
      t = exp(w(i)/9)/z(i) + sqrt(z(i))**(i - 3)
      y(i) = abs(t) + aimag(z(i))*real(w(i))
      t%re = z(i)%im
      if (t .dj. w(i)) count = count + 1
      if (isempty(t)) cycle
      s = cmplx(t%im, t%re)
    end do
    call report('functions', [s, t, cmplx(y, interval(count))])

    do i = 1, n/2  ! region
      call butterfly(z(i), z(i + 8), turned(w(i), w(i + 1)))
    end do
    call report('procedures', z)

    do i = 2, n - 12  ! region
      m(:, i) = m(:, i) - m(:, i - 1)*m(1, i) + x(:4)
      w(:3) = [w(2), w(3), w(1)*2]
      z(2:) = turned(z(2:), w(i))/4
    end do
    call report('arrays', [pack(m, .true.), w, z])
  end do
contains
  subroutine report(what, z)
    character(*), intent(in) :: what
    complex interval, intent(in) :: z(:)
    call show(what, transfer(z, [total]))
  end subroutine
end program
