! Prints the bits of results that a wrong mode would change. They must be the same in every direction.
program modes
  use, intrinsic :: ieee_arithmetic
  implicit none
  type(ieee_round_type), parameter :: directions(4) = [ieee_nearest, ieee_up, ieee_down, ieee_to_zero]
  type(ieee_round_type) :: after
  interval :: x(40), results(9,4)
  integer :: i

  x = interval([(i, i = 1, 40)]) / 3
  do i = 1, 4
    call ieee_set_rounding_mode(directions(i))
    call work(x, (<1D-160>), results(:,i))
    call ieee_get_rounding_mode(after)
    if (after /= directions(i)) error stop 'the mode changed'
    if (any(transfer(results(:,i), [0_8]) /= transfer(results(:,1), [0_8]))) error stop 'the mode mattered'
  end do
  if (transfer(sup(results(1,1)), 0_8) == 0) error stop 'flushed to zero'
  print '(2z17)', transfer(results(:,1), [0_8])

contains
  subroutine work(x, speck, results)
    interval, intent(in) :: x(:), speck
    interval, intent(out) :: results(9)
    interval :: y(size(x))
    y = (x*speck)**2 + speck*speck/x
    results = [speck*speck, x(1)*x(2) + x(4), sqrt(x(5))/x(7), exp(x(1)*1D-14), gamma(x(2)), x(4)**7, &
      y(8), sum(y), dot_product(x, y)]
  end subroutine
end program
