! Empty and unbounded operands, the flags that they raise, and the mode of the program's own arithmetic.
include 'show.inc'
program specials
  use, intrinsic :: ieee_arithmetic
  use showing
  implicit none
  interval :: odd(12), a(12), s
  real(8) :: points(12), third, sum_of_thirds
  real :: singles(12)
  type(ieee_round_type) :: mode
  integer :: i, j, k, n
  n = 12 - command_argument_count()
  call fill(odd, 12)
  odd(2) = 0
  odd(3) = (<-1, 1>)
  odd(4) = (<0, 2>)
  odd(5) = 1/odd(4)
  odd(6) = 1/odd(3)
  odd(7) = odd(2) .is. odd(5)
  odd(8) = huge(1d0)
  odd(9) = tiny(1d0)
  odd(10) = transfer([3d0, 1d0], s)
  odd(11) = transfer([1d0, ieee_value(1d0, ieee_quiet_nan)], s)
  points = [(0.1d0*i, i = 1, 12)]
  points(3) = ieee_value(1d0, ieee_quiet_nan)
  points(6) = ieee_value(1d0, ieee_negative_inf)
  singles = real(points(12:1:-1))

  do k = 1, 5
    do j = 1, n
      call ieee_set_flag(ieee_all, .false.)
      do i = 1, n  ! region
        if (k == 1) a(i) = odd(i)*odd(j) - odd(j)
        if (k == 2) a(i) = (i + 1)/odd(j)
        if (k == 3) a(i) = sqrt(odd(j)*i) .ch. abs(odd(i))**2
        if (k == 4) a(i) = odd(i)*points(j) + odd(i)/points(j) + singles(j)
        if (k == 5 .and. (odd(i) .plt. odd(j))) a(i) = min(odd(i), odd(j))
      end do
      call show('operations', a, flags())
    end do
  end do

  do k = 1, 3
    if (k == 2) call ieee_set_rounding_mode(ieee_down)
    if (k == 3) call ieee_set_rounding_mode(ieee_to_zero)
    s = 0
    third = 1d0/(n - 9)
    print *
    do i = 1, n  ! region
      s = s/3 + third
      if (i == 9) exit
    end do
    sum_of_thirds = 1d0/(n - 2)
    print *
    do i = 1, n
      s = s/7 + sum_of_thirds
      sum_of_thirds = sum_of_thirds + third/i
    end do
    call ieee_get_rounding_mode(mode)
    call show('modes', [s, interval(sum_of_thirds)], merge(1, 0, mode == [ieee_nearest, ieee_down, ieee_to_zero]))
  end do
  call ieee_set_flag(ieee_all, .false.)
contains
  function flags()
    integer :: flags(2)
    logical :: raised(2)
    call ieee_get_flag([ieee_invalid, ieee_divide_by_zero], raised)
    flags = merge(1, 0, raised)
  end function
end program
