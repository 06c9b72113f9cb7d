! In Kearfott's modules an interval is a structure of two REALs.
program pairs
  use interval_arithmetic
  implicit none
  type(interval) :: x, y, v(3)
  integer :: n, status
  character(80) :: line
  namelist /box/ x, v, n

  line = '1 2.5, [3,4] 2*5 7 8 (<9>) 6'
  read (line, *) x, y, v, n
  print *, x, y, v, n == 6
  line = ',3 -1,, 0.1 0.1 /'
  read (line, *) x, y, v
  print *, x, y, v
  line = '2 1 EMPTY'
  read (line, *) x, y
  print *, isempty(x), isempty(y)
  line = '1 [2,3]'
  read (line, *, iostat=status) x
  print *, status > 0
  open (10, status='scratch')
  write (10, '(A)') '1', '2 3', '4', '5'
  rewind (10)
  read (10, *) x, y
  read (10, *, iostat=status) x
  print *, x, y, is_iostat_end(status)

  line = '&box x = -1, 2, v = 1 2 [3,4] 2*5, n = 1 /'
  read (line, box)
  print *, x, v
  line = '&box x%upper = 4, v(2) = , 8, v(3)%lower = 0 /'
  read (line, box)
  print *, x, v

  line = '  1.00  2.00  3.00  4.00(<5.0,6.0>)'
  read (line, '(2F6.2,2G6.2,G7.1)') x, y, v(1)
  print *, x, y, v(1)
  line = '  2.00  1.00'
  read (line, '(2F6.2)') v(1)
  print *, isempty(v(1))
  print '(2F5.1,2ES10.2,2G10.3)', x, y, x
  print '(VF4.1)', x
  write (line, '(2Z17)') y
  read (line, '(2Z17)') x
  print *, trim(line), x
end program
