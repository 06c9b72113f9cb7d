! fortival: allow(interval-equality)
subroutine compare(x, y)
  interval :: x, y
  x = 1/2  ! fortival: allow(integer-division)
  print *, x == y
end
interval :: x
real, parameter :: step = 0.1  ! fortival: allow(inexact-constant): any step will do
x = x + step
! fortival: allow(integer-division)
x = x + &
    1/2
x = x*x  ! the square ! FORTIVAL: ALLOW(fv301)
x = 1  ! fortival: allow(constant-domain, unused-allow)
end
