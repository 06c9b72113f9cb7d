subroutine apply(f, x)
  interval :: x
  interval, external :: f
  x = f(x)  ! fires
  call elsewhere(1, [x, x])  ! fires
end
