program main
  use shapes, golden => phi
  use interval_extended
  real, parameter :: tenth = 0.1
  type(box) :: b
  interval :: x, left, right
  complex interval :: z
  x = 0.1*golden
  b = grown(box(x), x)
  left = scale
  print *, 'é😀', b%volume(), b%side(1) .is. x, x*x
  call divide(x, x, left, right)
  if (x .plt. 1) z = cmplx(x, &
     mid(x))**2
end
