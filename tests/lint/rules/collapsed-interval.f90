interval :: x, y
y = 2*dble(x)  ! fires
y = real(x) + y  ! fires
y = real(x, 8)  ! fires
print *, int(x)  ! fires
print *, nint(2*x, kind=8)  ! fires
if (idint(dble(x)) == 1) stop  ! fires
end
