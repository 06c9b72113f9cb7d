! Every way to give a format, and the modes.
program formats
  implicit none
  character(*), parameter :: named = '(A,VF5.2)'
  character(4) :: pieces(3) = ['(A, ', 'VF5.', '2)  ']
  character(20) :: form
  interval :: x = (<0.1, 0.25>), y
  real :: third = 1.0 / 3

  print 10, 'label', x
  print named, 'named', x
  print pieces, 'array', x
  print '(A,' // 'VF5.2)', 'joined', x
  call show('(VE10.2)')
  write (fmt=20, unit=*) x
  write (*, 20) 1.5, 2.5
  write (*, 30) x
  print named, 'real', third
  form = '(VF6.3)'
  print form, third
  form = '(F6.3)'
  print form, third
  print '(1P,VE10.2,2P,VF6.1,0P,SP,VF6.2,DC,SS,VF6.2)', x, x, x, x
  write (*, *, decimal='comma', sign='plus') x, 1
  print '(G10.2,1X,G10.2,1X,G0)', (<1.04, 1.05>), (<1, 9>), x
  print '(*(VF0.1,:,", "))', x, -x, 10 * x

  form = '(<1,5;2,5>)'
  read (form, '(DC,VF4.1)') y
  print *, y
  form = '  125  2.5'
  read (form, '(2F5.2)') y
  print *, y
  write (form, '(G10.2)') (<1.04, 1.05>)
  read (form, '(G10.2)') y
  print '(VF6.2)', y
10 format (a, 1x, &
     vf5.2, " it's ", '"')
20 format (2f5.2)
30 format (es10.2, /, d10.2)
contains
  subroutine show(given)
    character(*), intent(in) :: given
    print given, x
  end subroutine
end program
