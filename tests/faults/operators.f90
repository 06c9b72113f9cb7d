interval :: x, v(2), m(2, 2)
logical :: ok
ok = x .in. x
ok = x .and. ok
ok = x .subset. x
x = x + 'one'
v = v + m
x%lower = 1
end
