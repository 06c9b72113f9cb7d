! Writes one file of each form. A folder version_N holds what it wrote under that version of the format.
program write_files
  implicit none
  integer :: i, j
  include 'values.inc'
  open (10, file='unformatted.bin', form='unformatted')
  write (10) 7, x
  write (10) s
  open (11, file='stream.bin', access='stream')
  write (11) 7, x, s
  open (12, file='direct.bin', access='direct', recl=24)
  do i = 1, 7
    write (12, rec=i) x(i), s(i)
  end do
  open (13, file='direct.txt', access='direct', form='formatted', recl=110)
  write (13, '(2VE25.16E3)', rec=1) (x(i), s(i), i = 1, 7)
  open (14, file='list.txt')
  write (14, *) 7, x, s
  write (14, '(*(G0,:,1X))') x, s
  write (14, *, decimal='comma') x, s
  open (15, file='namelist.txt')
  write (15, box)
  open (16, file='descriptors.txt')
  do j = 1, size(formats)
    write (16, formats(j)) x(:3), s(:3)
  end do
end program
