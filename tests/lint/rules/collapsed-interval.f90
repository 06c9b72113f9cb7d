interval :: x, y
y = 2*dble(x)  ! fires
y = real(x) + y  ! fires
y = real(x, 8)  ! fires
end
