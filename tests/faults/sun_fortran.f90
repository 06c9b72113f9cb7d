interval :: x, y = [0.1], v(2)
x = [1, 2]
x = y + [-1.5, 2.5]
v = [1, 2]
x = x .ix. y
x = 1 .ih. 2
x = dinterval(1d0, 2d0)
end
