interval :: x, y
if (x == y) stop  ! fires
IF (X.NE.0) STOP  ! fires
print *, 1.eq.x  ! fires
end
