subroutine proofs(x, y, v, n, ok)
  interval :: x, y, v(3), root
  logical :: ok
  if (x > 0) print *, 'proved'
  if (x < 0) print *, 'disproved'
  if (all(v > 0)) ok = .true.
  if (y > 1) n = n + 1
  if (x*y < 0) stop 'there is a root'
  if (x > 0) then
    root = sqrt(x)
    print *, root
  end if
  if (x > y) then
    print *, 'x is larger'
  else
    print *, 'could not decide'
  end if
  ok = x > 0 .and. y > 0
  if (ok) print *, 'both are positive'
  if (.not. ok) error stop
  print *, count(v > 0), x < y
end
subroutine verdict(x, ok)
  interval :: x
  logical :: ok
  if (x > 0) then
    ok = .true.
  else
    ok = .false.
  end if
  if (.not. (x < 1)) print *, 'not proven'
end
subroutine spelt_out(x, y, v)
  interval :: x, y, v(3)
  if (x .clt. 0) x = -x
  where (v .cgt. 1) v = 1
  if (x .cle. y) then
    y = x
  else
    y = min(x, y)
  end if
  do while (x .pgt. 1)
    x = x/2
  end do
end
interval function returns(x)
  interval :: x
  if (x < 0) then
    returns = -x
    return
  end if
  if (x >= 0) then
    returns = x
    return
  end if
  returns = abs(x)
end
subroutine three_ifs(x, y)
  interval :: x, y
  if (x < 0) y = -1
  if (x > 0) y = 1
  if (0 .in. x) y = (<-1, 1>)
end
subroutine defaults(x, y, z, k)
  interval :: x, y, z
  y = (<-1, 1>)
  if (x < 0) y = -1
  if (x > 0) y = 1
  z = -x .ch. x
  if (x >= 0) z = x
  k = 0
  if (x < 0) k = -1
  if (x > 0) k = 1
end
subroutine guarded(x, y, z)
  interval :: x, y, z
  if (0 .in. x) error stop 'the sign is not known'
  y = x
  if (x < 0) y = -x
  if (.not. (z < 1 .or. z >= 1)) error stop
  y = y + 1
  if (z < 1) y = 2*y
end
subroutine kept_three_ways(x, y, v, w)
  interval :: x, y, v(3), w(3)
  logical :: negative, positive
  negative = x < 0
  positive = x >= 0
  if (negative) then
    y = -x
  else if (positive) then
    y = x
  else
    y = abs(x)
  end if
  where (v < 0)
    w = -v
  elsewhere (v >= 0)
    w = v
  elsewhere
    w = abs(v)
  end where
  y = merge(-x, merge(x, abs(x), x >= 0), x < 0)
  negative = mid(x) < 0
  if (negative) y = -y
end
recursive subroutine search(box, best)
  interval :: box, best, value, centre
  value = box**2 - box
  if (value > best) return
  centre = mid(box)
  best = min(best, centre**2 - centre)
  if (wid(box) < 1d-6) return
  call search(inf(box) .ch. centre, best)
  call search(centre .ch. sup(box), best)
end
subroutine stack(boxes, top, upper)
  interval :: boxes(99), box, value
  real(8) :: upper
  integer :: top
  do while (top > 0)
    box = boxes(top)
    top = top - 1
    value = sin(box)
    if (value > upper) cycle
    if (value < upper) upper = sup(value)
    if (value > 0.5) then
      print *, 'ruled out'
    else
      boxes(top + 1) = interval(inf(box), mid(box))
      boxes(top + 2) = interval(mid(box), sup(box))
      top = top + 2
    end if
  end do
end
subroutine sieve(boxes, kept, n, best)
  interval :: boxes(9), kept(9), best
  do i = 1, 9
    if (sin(boxes(i)) > best) cycle
    n = n + 1
    kept(n) = boxes(i)
  end do
  kept = pack(boxes, .not. (sin(boxes) > best), kept)
end
subroutine monotone(x, range)
  interval :: x, range
  range = x**3 - x
  if (3*x**2 - 1 > 0) range = (inf(x)**3 - inf(x)) .ch. (sup(x)**3 - sup(x))
end
subroutine witness(found, place)
  interval :: x, place, v(2)
  logical :: found
  do i = 1, 9
    x = i
    if (cos(x) < 0) then
      found = .true.
      place = 2*x
      exit
    end if
  end do
  v = [(<1, 2>), (<4, 5>)]
  where (v > 3) v = 2*v
  print *, v
end
subroutine gathered(v)
  interval :: v(9)
  logical :: ok
  ok = .true.
  do i = 1, 9
    ok = ok .and. exp(v(i)) > v(i)
  end do
  if (ok) then
    print *, 'proved'
  else
    print *, 'no luck'
  end if
end
