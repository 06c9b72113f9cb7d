interval :: a, b, c, x
x = a + (b .is. c)
x = (a + b) .is. c
x = a*b .is. c
x = a + b .ch. c*a
x = a .is. b .ch. c
x = -a .ch. b
print *, a .is. b .sb. c, max(a .is. b, c)
end
