! Every root of sin(x) - x/10 in [-20, 20], with proof that there are no others.
! DIVIX takes a Newton step even where the derivative may be zero.
program all_roots
  implicit none
  integer :: found = 0

  call search((<-20, 20>))
  print '(i0, a)', found, ' roots, and no others'
contains
  interval function f(x)
    interval, intent(in) :: x
    f = sin(x) - x/10
  end function

  ! The points of x that the mean-value theorem does not rule out.
  interval function contracted(x, within)
    interval, intent(in) :: x, within
    interval :: centre
    centre = mid(x)
    contracted = centre - divix(f(centre), cos(x) - 0.1, centre - within)
  end function

  recursive subroutine search(box)
    interval, intent(in) :: box
    interval :: x
    real(8) :: cut

    if (.not. (0 .in. f(box))) return
    ! A step over the whole line that lands inside the box proves that it holds exactly one root.
    x = contracted(box, (<IEEE_NEGATIVE_INF, IEEE_POSITIVE_INF>))
    if (isempty(x)) return
    if (x .int. box) then
      call refine(x)
      return
    end if
    x = contracted(box, box) .is. box
    if (isempty(x)) return
    if (wid(x) < 1d-12) error stop 'a root could be neither proven nor ruled out'
    ! Off centre, so that the root at zero does not fall on a cut.
    cut = mid(x + interval(wid(x))/16)
    call search(interval(inf(x), cut))
    call search(interval(cut, sup(x)))
  end subroutine

  subroutine refine(start)
    interval, intent(in) :: start
    interval :: x
    integer :: step

    x = start
    do step = 1, 10
      x = contracted(x, x) .is. x
    end do
    found = found + 1
    print '(VF16.12)', x
  end subroutine
end program
