subroutine one_armed(x, y, m)
  interval :: x, y, m
  if (x < 0) x = -x  ! uncertain-branch
  print *, x
  if (y .gt. m) m = y  ! uncertain-branch
  print *, m
  if (x*y >= 1) then  ! uncertain-branch
    print *, 'large'
    y = 1
  end if
end
subroutine masks(v, w, s)
  interval :: v(3), w(3), s
  where (v < 0) v = 0  ! uncertain-branch
  where (w > 1)  ! uncertain-branch
    v = log(w)
  end where
  forall (i = 1:3, v(i) > 2) w(i) = 2  ! uncertain-branch
  do concurrent (i = 1:3, w(i) < 1)  ! uncertain-branch
    v(i) = 1
  end do
  s = sum(v, mask=v > 0)  ! uncertain-branch
  where (v < 0)  ! uncertain-branch
    w = -v
  elsewhere (v >= 0)
    w = v
  end where
end
subroutine else_if(x, y, k)
  interval :: x, y
  if (x < 0) then  ! uncertain-branch
    y = -x
  else if (x >= 0) then
    y = x
  end if
  print *, y
  if (x < 0) then  ! uncertain-branch
    k = -1
  else if (x >= 0) then
    k = 1
  end if
end
subroutine clamp(x, y)
  interval :: x, y
  if (x < 0) then
    y = 0
  else if (x > 1) then
    y = 1
  else  ! uncertain-branch
    y = x
  end if
end
subroutine ladder(x, y)
  interval :: x, y
  if (x < 0) then
    y = 0
  else if (x < 1) then  ! uncertain-branch
    y = x
  else
    error stop
  end if
end
interval function early(x)
  interval :: x
  if (x < 0) then  ! uncertain-branch
    early = -x
    return
  end if
  early = x
end
interval function ramp(x)
  interval :: x
  ramp = 0
  if (x <= 0) return  ! uncertain-branch
  ramp = x**2
end
interval function both_return(x)
  interval :: x
  if (x < 0) then  ! uncertain-branch
    both_return = -x
    return
  end if
  if (x >= 0) then
    both_return = x
    return
  end if
end
subroutine jumps(x, y)
  interval :: x, y
  if (x .lt. 0) go to 10  ! uncertain-branch
  y = x
  go to 20
10 y = -x
20 y = y/2
  if (y > 1) goto 20  ! uncertain-branch
end
subroutine complementary(x, y, k)
  interval :: x, y
  if (x < 0) y = -x  ! uncertain-branch
  if (x >= 0) y = x  ! uncertain-branch
  print *, y
  if (x < 1) k = 1  ! uncertain-branch
  if (1d0 <= x) k = 2
end
subroutine kept(x, y, v)
  interval :: x, y, v(3)
  logical :: negative, again, small(3), flag
  negative = x < 0
  if (negative) then
    y = -x
  else  ! uncertain-branch
    y = x
  end if
  again = negative .and. size(v) > 1
  if (again) y = 0  ! uncertain-branch
  print *, y
  if (.not. negative) y = sqrt(x)  ! uncertain-branch
  small = abs(v) < 1
  where (small) v = 0  ! uncertain-branch
  y = merge(-x, x, negative)  ! uncertain-branch
  flag = .false.
  if (x > 2) flag = .true.
  print *, flag
  if (flag) y = 2  ! uncertain-branch
end
subroutine loops(x, v, s)
  interval :: x, v(3), s
  do while (x > 1)  ! uncertain-branch
    x = x/2
  end do
  do i = 1, 3
    if (v(i) < 0) cycle  ! uncertain-branch
    s = s + sqrt(v(i))
  end do
  do 10 i = 1, 100
    x = x + 0.1
    if (x > 5) exit  ! uncertain-branch
10 continue
end
subroutine sorted(a, b, v, y)
  interval :: a, b, v(2), t, y
  if (a > b) call swap(a, b)  ! uncertain-branch
  print *, a
  if (v(1) > v(2)) then  ! uncertain-branch
    t = v(1)
    v(1) = v(2)
    v(2) = t
  end if
  s = 1
  if (a < 0) s = -1  ! uncertain-branch
  y = s*a
  if (below(y)) y = 0  ! uncertain-branch
contains
  subroutine swap(p, q)
    interval :: p, q, r
    r = p
    p = q
    q = r
  end subroutine
  logical function below(p)
    interval, intent(in) :: p
    below = p < 0
  end function
end
subroutine largest(v, s)
  interval :: v(5), s
  outer: do i = 1, 5
    do j = 1, 5
      if (v(j) > v(i)) cycle outer  ! uncertain-branch
    end do
    s = v(i)
  end do outer
  if (s < 0) then  ! uncertain-branch
    s = -s
    print *, s
    stop
  end if
  print *, s
end
