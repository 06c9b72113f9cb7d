! One interval, or two REALs, to a record. Each time is the least of three runs.
program io
  use, intrinsic :: iso_fortran_env, only: int64, real64
  implicit none
  character(*), parameter :: styles(3) = [character(13) :: 'list-directed', 'VE24.16', 'VF14.6']
  character(*), parameter :: ours(3) = [character(10) :: '', '(VE24.16)', '(VF14.6)']
  character(*), parameter :: theirs(3) = [character(10) :: '', '(2E24.16)', '(2F14.6)']
  character(20) :: argument
  real(real64) :: best(4)
  integer :: count, style, round

  call get_command_argument(1, argument)
  read (argument, *) count
  print '(A13,2(A10,A8,A7),A7,A10)', 'format', 'write, s', 'REAL', 'ratio', 'read, s', 'REAL', 'ratio', 'both', &
    'peak, kB'
  do style = 1, size(styles)
    best = huge(best)
    do round = 1, 3
      best = min(best, [with_intervals(trim(ours(style))), with_reals(trim(theirs(style)))])
    end do
    print '(A13,2(F10.2,F8.2,F7.2),F7.2,I10)', styles(style), best(1), best(3), best(1) / best(3), &
      best(2), best(4), best(2) / best(4), sum(best(:2)) / sum(best(3:)), peak_memory()
  end do
contains
  function with_intervals(form) result(seconds)
    character(*), intent(in) :: form
    real(real64) :: seconds(2), start, r
    interval :: x
    integer :: unit, i
    open (newunit=unit, status='scratch')
    start = now()
    do i = 1, count
      r = i / 7.0_real64
      x = interval(r, r + 1)
      if (form == '') write (unit, *) x
      if (form /= '') write (unit, form) x
    end do
    rewind (unit)
    seconds(1) = now() - start
    do i = 1, count
      if (form == '') read (unit, *) x
      if (form /= '') read (unit, form) x
    end do
    seconds(2) = now() - start - seconds(1)
    if (.not. (r .in. x)) error stop 'the last interval was misread'
    close (unit)
  end function

  function with_reals(form) result(seconds)
    character(*), intent(in) :: form
    real(real64) :: seconds(2)
    interface
      subroutine transfer_reals(unit, form, count, writes)
        integer, intent(in) :: unit, count
        character(*), intent(in) :: form
        logical, intent(in) :: writes
      end subroutine
    end interface
    real(real64) :: start
    integer :: unit
    open (newunit=unit, status='scratch')
    start = now()
    call transfer_reals(unit, form, count, .true.)
    rewind (unit)
    seconds(1) = now() - start
    call transfer_reals(unit, form, count, .false.)
    seconds(2) = now() - start - seconds(1)
    close (unit)
  end function

  real(real64) function now()
    integer(int64) :: ticks, rate
    call system_clock(ticks, rate)
    now = real(ticks, real64) / rate
  end function

  integer function peak_memory()
    character(80) :: line
    integer :: unit
    open (newunit=unit, file='/proc/self/status', action='read')
    line = ''
    do while (line(:6) /= 'VmHWM:')
      read (unit, '(A)') line
    end do
    read (line(7:), *) peak_memory
    close (unit)
  end function
end program
