! NAMELIST with subscripts, components, repeat counts and null values, of variables that are hidden.
module settings
  implicit none
  type :: probe
    character(8) :: name = '-'
    interval(4) :: span(0:1) = (<0>)
    logical :: on = .false.
  end type
  interval :: x = (<0>), grid(2, 2) = (<0>)
  interval, allocatable :: list(:)
  type(probe) :: probes(2)
  integer :: counts(3) = 0
  complex :: z = 0
  namelist /group/ counts, z, x, grid, list, probes
contains
  subroutine prepare()
    if (.not. allocated(list)) allocate (list(3))
    counts = 0; z = 0; x = 0; grid = 0; list = 0; probes = probe()
  end subroutine

  subroutine show()
    print '(3I2,2F4.1,*(1X,G0))', counts, z, x, grid, list
    print '(A,2VF5.2,L2)', probes
  end subroutine
end module

program namelists
  use settings, only: group, prepare, show
  implicit none
  character(80) :: lines(30)
  integer :: status

  call prepare()
  lines = ''
  lines(1) = 'text before &other x = 9 / &groups /'
  lines(2) = '&GROUP X = 0.1, z = (1.5, 2), counts = 2*4 ! x = 8 /'
  lines(3) = '  grid(:,2) = [1,'
  lines(4) = '  inf], empty  grid(1,1) = 1, 2  list = , 2*(<3,4>)'
  lines(5) = '  probes(1) = "a/b''s", , [0.1, 1], T  probes(2)%span = 2*5'
  lines(6) = '  probes(:)%span(0) = 1*, 7 /'
  read (lines, nml=group)
  call show()

  open (10, status='scratch', decimal='comma')
  write (10, group)
  write (10, '(A)') '&group x = [2;1]', '/', '&group x = 1; 2 /', '&group grid(3;1) = 1 /', 'next'
  call prepare()
  rewind (10)
  read (10, group)
  call show()
  call refuse()
  call refuse()
  call refuse()
  read (10, '(A)') lines(1)
  print '(A)', lines(1)
  read (10, group, iostat=status)
  print '(L1)', is_iostat_end(status)
contains
  subroutine refuse()
    read (10, nml=group, iostat=status, iomsg=lines(1))
    print '(L1,1X,A)', status > 0, lines(1)
  end subroutine
end program
