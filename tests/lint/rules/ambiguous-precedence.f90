interval :: a, b, c, x
x = a + b .is. c  ! fires
x = a .is. b*c  ! fires
x = a .ch. b - c  ! fires
x = -a .is. b  ! fires
x = a .ch. b .is. c  ! fires
end
