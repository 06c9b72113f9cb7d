program complex_items
  implicit none
  type :: pole
    integer :: order
    complex interval(4) :: place(2)
  end type
  complex interval :: z, w(3)
  complex interval, allocatable :: grown(:)
  interval :: x
  type(pole) :: p
  character(200) :: lines(40), message
  integer :: status
  namelist /group/ z, x, w, p, grown

  z = ((<1, 2>), 0.1)
  print *, z, (1.5, 2)*(<1>), cmplx(z, kind=4)
  print '(vf6.2, sf6.2, 4f5.1)', z, z
  write (*, *, decimal='comma') z

  lines(1) = '2*( [1, 2] , (3,4) ) , ( (<5>) ,'
  lines(2) = ' EMPTY ) 7'
  read (lines(:2), *) w, x
  print *, w(2), isempty(w(3)), x
  lines(1) = '(1,5;[2;3])'
  read (lines(1), *, decimal='comma') z
  print *, z
  lines(1) = '(< 1.0, 2.0>)    0.25'
  read (lines(1), '(vf4.1, sf4.1)') z
  print '(2vf6.3)', z

  ! Bad text leaves both parts as they were.
  z = (8, 9)
  lines(:4) = [character(20) :: '(<1,2>)', '1.5', '(1,[3,2])', '(1,2,3)']
  do status = 1, 4
    call refuse(lines(status))
  end do
  lines(1) = '(< 1.0, 2.0>)   x'
  read (lines(1), '(vf4.1, sf4.1)', iostat=status) z
  print '(l1)', status > 0 .and. z == (8, 9)

  w = 0
  allocate (grown(2), source=z)
  p = pole(1, z)
  lines(1) = '&group z%im = [1,2], w = (1,2), , ([3,4], 0.5) w(2)%re = 6'
  lines(2) = ' p = 2, 2*((<0.1>),-1) grown = , (5,[6,7]) x = (1,2) /'
  read (lines(:2), nml=group)
  print *, z, w
  print *, p%order == 2, p%place, grown, x
  lines(1) = '&group grown%re = 1, 2 /'
  read (lines(1), nml=group, iostat=status)
  print '(l1)', status > 0

  lines = ' '
  write (lines, nml=group)
  print '(l1)', any(index(lines, '((<8.0,8.0>),(<1.0,2.0>))') > 0)
  z = 0
  w = 0
  grown = 0
  p%place = 0
  read (lines, nml=group)
  print *, z, w(3), grown(2), p%place(2) .sp. (0.1, -1)

  open (10, status='scratch', form='unformatted')
  write (10) w
  rewind (10)
  read (10) x, z
  print *, x, z
contains
  subroutine refuse(text)
    character(*), intent(in) :: text
    integer :: status
    read (text, *, iostat=status, iomsg=message) z
    print '(l1, 1x, a)', status > 0 .and. z == (8, 9), trim(message)
  end subroutine
end program
