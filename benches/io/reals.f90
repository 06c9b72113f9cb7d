! The peer, in a file without intervals so that the translator leaves it alone.
subroutine transfer_reals(unit, form, count, writes)
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  integer, intent(in) :: unit, count
  character(*), intent(in) :: form
  logical, intent(in) :: writes
  real(real64) :: lower, upper
  integer :: i
  do i = 1, count
    if (writes) then
      lower = i / 7.0_real64
      if (form == '') write (unit, *) lower, lower + 1
      if (form /= '') write (unit, form) lower, lower + 1
    else
      if (form == '') read (unit, *) lower, upper
      if (form /= '') read (unit, form) lower, upper
    end if
  end do
end subroutine
