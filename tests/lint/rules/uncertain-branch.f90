interval :: x, y, v(3)
if (x < 0) then
  y = -x
else  ! fires
  y = x
end if
if (x .le. 1) then
  y = 1
else if (x .le. 2) then
  y = 2
else  ! fires
  y = 3
end if
if (0 < x .and. x < 1) then
  y = 1
else  ! fires
  y = 0
end if
if (.not. (x > y)) y = x  ! fires
print *, .not. all(v >= 0)  ! fires
y = merge(x, -x, x > 0)  ! fires
y = (x > 0 ? x : -x)  ! fires
where (v > 0)
  v = 1
elsewhere  ! fires
  v = -1
end where
end
