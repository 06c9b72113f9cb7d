! Counts the zeros of f(z) = exp(z) - z**2 in rectangles, with proof, by the argument principle:
! as z goes once round the boundary, f(z) goes round the origin once for each zero inside.
program count_zeros
  implicit none
  interval, parameter :: pi = 4*atan(1.0)

  call report(cmplx((<-1, 0>), (<-1, 1>)))
  call report(cmplx((<0, 1>), (<-1, 1>)))
  call report(cmplx((<-10, 10>), (<-20, 20>)))
contains
  complex interval function f(z)
    complex interval, intent(in) :: z
    f = exp(z) - z**2
  end function

  subroutine report(box)
    complex interval, intent(in) :: box
    complex(8) :: corners(5)
    interval :: turns
    integer :: side

    corners = [inf(box), cmplx(sup(box%re), inf(box%im), 8), sup(box), cmplx(inf(box%re), sup(box%im), 8), inf(box)]
    turns = sum([(angle(corners(side), corners(side + 1), 0), side = 1, 4)])/(2*pi)
    ! The true number of turns is whole, so a narrow enclosure names it.
    if (wid(turns) < 0.5) then
      print '(i0, a, 2vf5.1)', nint(mid(turns)), ' zeros in ', box
    else
      print '(a, 2vf5.1)', 'a zero may lie on the boundary of ', box
    end if
  end subroutine

  ! The angle by which f turns from A to B, along a side of the rectangle.
  recursive interval function angle(a, b, depth) result(turn)
    complex(8), intent(in) :: a, b
    integer, intent(in) :: depth

    if (.not. (0 .in. f(a .ch. b))) then
      ! A rectangle without zero is seen from the origin within a half turn, so this angle is the principal one.
      turn = aimag(log(f(b)/f(a)))
    else if (depth < 30) then
      turn = angle(a, mid(a .ch. b), depth + 1) + angle(mid(a .ch. b), b, depth + 1)
    else
      turn = (<ieee_negative_inf, ieee_positive_inf>)
    end if
  end function
end program
