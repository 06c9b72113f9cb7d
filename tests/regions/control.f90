! Loops and branches, and what they leave in their variables.
include 'show.inc'
program control
  use showing
  implicit none
  interval :: a(30), b(30), m(0:5, -2:4), s, t, last, never
  integer :: i, j, k, n, count
  integer(1) :: small
  integer(8) :: big, limit
  logical :: found, marks(30)
  real(8) :: best, widths(30)
  call fill(a, 30)
  call fill(b, 30)
  call fill(m, size(m))
  n = 30 - command_argument_count()
  never = 7

  call begin()
  do i = n, 3, -4  ! region
    s = s*a(i) + b(i - 1)
  end do
  call show('backwards', [s], [i])

  call begin()
  do i = 5, n - 40  ! region
    never = a(i)*a(i)
  end do
  call show('no trips', [never], [i])

  call begin()
  k = 3
  do i = 1, n, k  ! region
    k = k + 1
    n = n - 1
    s = s + a(i)*k
  end do
  call show('bounds that change', [s], [i, k, n])
  n = 30

  call begin()
  rows: do j = -2, 4  ! region
    do i = 0, 5
      if (m(i, j) > 1.7) cycle rows
      if (m(i, j) < -1.95) exit rows
      s = s - m(i, j)/(i + 10)
      count = count + 1
    end do
    t = t*2 + s
  end do rows
  call show('named exits', [s, t], [i, j, count])

  call begin()
  do while (wid(s) < 1 .and. count < 200)  ! region
    s = s*a(mod(count, 30) + 1) + b(30 - modulo(-count, 30))
    count = count + 1
  end do
  call show('while', [s], [count])

  call begin()
  do  ! region
    t = (t + 2/t)/2
    count = count + 1
    if (count == 4) exit
  end do
  call show('until', [t], [count])

  call begin()
  found = .false.
  last = 5
  do i = 1, n  ! region
    marks(i) = 0 .in. a(i) - b(i)*(<-1, 1>)
    if (marks(i) .and. .not. found) then
      last = a(i)
      found = .true.
    else if ((a(i) .dj. b(i)) .and. .not. (s .sp. a(i))) then
      s = s .ch. a(i)*b(i)
    else
      t = t .is. a(i)
    end if
  end do
  call show('branches', [s, t, last], [merge(1, 0, [found, marks])])

  call begin()
  best = 0
  k = 0
  do i = 1, n  ! region
    t = a(i)*b(i) - 0.1
    widths(i) = wid(t)
    if (mag(t) > best) then
      best = mag(t)
      k = i
      s = mid(t) + t
    end if
  end do
  call show('measures', [s, interval(best), interval(widths)], [k])

  call begin()
  big = 2_8**53
  do small = 100, 120, 3  ! region
    big = big + 1
    s = s + big*a(small - 99) + small**2_8 + (-1)**int(small)*t
  end do
  call show('other integers', [s], [int(small), int(big - 2_8**53)])

  call begin()
  limit = huge(limit)
  print *
  do big = -2, limit  ! region
    s = s/3 + big
    if (big == 5) exit
  end do
  call show('bounds far apart', [s], [int(big)])

  call begin()
  do i = 2, n - 1  ! region
    a(i) = a(i - 1)*0.5 + a(i + 1)*b(i)
    b(n + 1 - i) = b(i) - a(i)**2
  end do
  call show('recurrences', [a, b])

  call begin()
  do i = 1, n  ! region
    t = b(i)
    b(i) = s
    s = last
    last = t*0.5
  end do
  call show('rotation', [b, s, t, last])

  call begin()
  do i = 1, n  ! region
    s = s + exp(-a(i)**2)*sin(t*i) + a(i)**3 + max(a(i), t, -b(i))**(i - 28)
  end do
  call show('functions', [s])

  call fill(a, 30)
  call begin()
  do i = 1, n  ! region
    s = s + merge(4, 2, mod(i, 2) == 0)*merge(a(i)**5, interval(i - 1, i)/n, i > 9) - a(i)**4
  end do
  call show('choices', [s])

  do concurrent (j = -2:4:2, i = 0:5, i /= j)  ! region
    m(i, j) = m(i, j)*a(i + 1) + outer()
  end do
  call show('concurrent', pack(m, .true.), [i, j])

  do k = 1, 4
    call search(k, s, t, count)
    call show('ways out', [s, t], [count])
  end do
  call begin()
  do i = 1, n  ! region
    s = s*a(i)
    count = 2*i
    if (i == 7) then
      print *, 'stopped at', count
      stop
    end if
  end do
  print *, 'not stopped'
contains
  pure interval function outer()
    outer = i
  end function

  subroutine search(way, x, y, place)
    integer :: way, place, i
    interval :: x, y
    do i = 1, 20  ! region
      x = x/2 + a(i)
      if (way == 1 .and. i == 3) return
      if (way == 2 .and. x > 0) then
        place = i
        return
      end if
      if (way == 3 .and. i == 12) go to 9
      if (way > 9) error stop 'no such way'
      y = y*x
    end do
    y = -y
9   place = -i
  end subroutine

  subroutine begin()
    s = 0.1
    t = 1.5
    count = 0
    print *
  end subroutine
end program
