! Direct, stream, nonadvancing, unformatted and internal transfer.
program files
  implicit none
  interval :: x, y, v(3), long(20000), back(20000)
  character(13) :: records(2, 2)
  character(20) :: rest
  integer :: unit, i, status, taken, position

  v = [(interval(i, i + 1), i = 1, 3)]
  open (newunit=unit, status='scratch', access='direct', form='formatted', recl=16)
  write (unit, '(I2,VF4.1)', rec=2) (i, v(i), i = 1, 3)
  read (unit, '(2X,VF4.1)', rec=3) x, y
  print *, x, y
  close (unit)

  open (newunit=unit, status='scratch', access='stream', form='formatted', decimal='comma')
  write (unit, *) v(1)
  inquire (unit, pos=position)
  write (unit, '(2VF4.1,A)') v(2:3), 'tail'
  read (unit, '(VF4.1)', pos=position, advance='no', size=taken) x
  read (unit, '(VF4.1)', advance='no') y
  read (unit, '(A)') rest
  print '(2VF4.1,I3,1X,A)', x, y, taken, rest
  close (unit)

  open (newunit=unit, status='scratch')
  write (unit, '(A)') '[5,6]', '[7,8]', 'last'
  rewind (unit)
  read (unit, '(VF9.1)', advance='no', size=taken, eor=10) x
  print *, 'not reached'
10 read (unit, *) y
  backspace (unit)
  read (unit, '(A)') rest
  print '(2VF4.1,I3,1X,A)', x, y, taken, rest

  rewind (unit)
  long = [(interval(-i, i), i = 1, size(long))]
  write (unit, *) long
  write (unit, '(3VF8.0)') long
  rewind (unit)
  read (unit, *) back
  print '(L1)', all(back .seq. long)
  back = 0
  read (unit, '(3VF8.0)') back
  read (unit, *, iostat=status) x
  print '(2L1)', all(back .seq. long), is_iostat_end(status)
  close (unit)

  open (newunit=unit, status='scratch', form='unformatted')
  write (unit) v, (<0.5>)
  rewind (unit)
  read (unit) x, v
  print *, x, v(3)
  close (unit)

  records = '-'
  write (records, '(VF4.1)') v
  print '(A)', records
  read (records(:, 1), *) y, x
  print *, x
end program
