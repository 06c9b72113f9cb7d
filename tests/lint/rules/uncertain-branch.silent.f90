interval :: x, y
if (x < 0) then
  y = -1
else if (0 < x) then
  y = 1
else
  y = (<-1, 1>)
end if
if (x < y) then
  y = x
else
  if (x >= y) then
    x = y
  else
    x = x .ch. y
  end if
end if
if (.not. (0 .in. y)) then
  if (y > 0) then
    x = 1
  else
    x = -1
  end if
end if
if (0 .in. x) stop
if (x > 0) then
  y = 1
else
  y = -1
end if
if (x .plt. 0) then
  y = 0
else
  y = sqrt(x)
end if
if (x > 1) then
  y = log(x)
else
  error stop 'not proven'
end if
if (.not. (x > 0)) error stop 'not proven'
print *, .not. (x < 0) .and. .not. (x > 0), .not. (x < y .or. x > y), .not. (mid(x) < 0)
end
