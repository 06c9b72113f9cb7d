interval :: x
x = (x + 1
x = x +* 2
r = r +* 2
x = 1 + &
    & x x
end
