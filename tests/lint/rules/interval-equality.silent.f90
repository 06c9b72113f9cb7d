subroutine ported(x, y)
  use interval_arithmetic
  type(interval) :: x, y
  if (x == y) stop
end
interval :: x, y
print *, x .seq. y, x .ceq. y, x .pne. y, inf(x) == inf(y)
end
