! Reads the files of write.f90, and prints what does not hold its value or is wider than its form explains.
program read_files
  implicit none
  integer :: i, j, n
  interval(8) :: x0(7)
  interval(4) :: s0(7)
  include 'values.inc'
  x0 = x
  s0 = s
  call forget
  open (10, file='unformatted.bin', form='unformatted', action='read')
  read (10) n, x
  read (10) s
  call judge('unformatted', 7, 0d0, 0d0)
  open (11, file='stream.bin', access='stream', action='read')
  read (11, pos=5) x, s
  call judge('stream', 7, 0d0, 0d0)
  open (12, file='direct.bin', access='direct', recl=24, action='read')
  do i = 7, 1, -1
    read (12, rec=i) x(i), s(i)
  end do
  call judge('direct', 7, 0d0, 0d0)
  open (13, file='direct.txt', access='direct', form='formatted', recl=110, action='read')
  read (13, '(2VE25.16E3)', rec=1) (x(i), s(i), i = 1, 7)
  call judge('formatted direct', 7, 2d-15, 3d-7)
  open (14, file='list.txt', action='read')
  read (14, *) n, x, s
  call judge('list', 7, 5d-16, 3d-7)
  read (14, *) x, s
  call judge('G0', 7, 5d-16, 3d-7)
  read (14, *, decimal='comma') x, s
  call judge('decimal comma', 7, 5d-16, 3d-7)
  open (15, file='namelist.txt', action='read')
  read (15, box)
  call judge('namelist', 7, 5d-16, 3d-7)
  open (16, file='descriptors.txt', action='read')
  do j = 1, size(formats)
    if (formats(j)(2:3) == 'SF') then
      ! No digit of the wide one is good, so SF has left asterisks.
      read (16, formats(j)) x(1)
      read (16, '()')
      read (16, formats(j)) x(3), s(1)
      read (16, '()')
      read (16, formats(j)) s(3)
      x(2) = x0(2)
      s(2) = s0(2)
    else
      read (16, formats(j)) x(:3), s(:3)
    end if
    select case (formats(j)(2:3))
    case ('SF', 'SE', 'SG', 'G1')
      ! One number stands for the wide one only very roughly.
      if (x0(2) .sb. x(2)) x(2) = x0(2)
      if (s0(2) .sb. s(2)) s(2) = s0(2)
      call judge(formats(j), 3, 1d-4, 1d-4)
    case ('2F')
      ! Rounded to nearest, so not an enclosure.
      x(:3) = x(:3) + (<-1D-15, 1D-15>)
      s(:3) = s(:3) + (<-1D-15, 1D-15>)
      call judge(formats(j), 3, 1d-14, 5d-7)
    case ('2E', '2D')
      x(:3) = x(:3) + (<-1D-17, 1D-17>)
      s(:3) = s(:3) + (<-1D-17, 1D-17>)
      call judge(formats(j), 3, 1d-15, 5d-7)
    case default
      call judge(formats(j), 3, 2d-6, 2d-6)
    end select
  end do
  print '(A)', 'done'
contains
  subroutine forget
    x = 99
    s = 99
  end subroutine

  subroutine judge(form, count, slack8, slack4)
    character(*), intent(in) :: form
    integer, intent(in) :: count
    real(8), intent(in) :: slack8, slack4
    integer :: k
    do k = 1, count
      if (.not. fits(x(k), x0(k), slack8)) print *, form, x(k), x0(k)
      if (.not. fits(interval(s(k), kind=8), interval(s0(k), kind=8), slack4)) print *, form, s(k), s0(k)
    end do
    call forget
  end subroutine

  logical function fits(got, value, slack)
    interval, intent(in) :: got, value
    real(8), intent(in) :: slack
    fits = got .seq. value
    if (fits .or. slack == 0 .or. .not. (value .sb. got)) return
    fits = got .sb. (value + interval(-slack, slack)*max(1d0, min(mag(value), 1d300)))
  end function
end program
