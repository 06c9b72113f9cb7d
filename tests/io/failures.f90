! Bad data and bad formats are I/O errors, and the variable keeps its value.
program failures
  implicit none
  character(12) :: texts(5) = [character(12) :: '[2,1]', 'NaN', '(<1,2', 'one', '[1,2]x'], form
  character(100) :: message
  interval :: x = (<7>), v(9)
  integer :: i
  integer(8) :: status

  do i = 1, size(texts)
    read (texts(i), *, iostat=status, iomsg=message) x
    print '(L1,SF3.0,1X,A)', status > 0, x, message
  end do
  read (texts(1), '(VF3.1)', err=10, end=20) x
  print *, 'not reached'
10 form = '1 2 3'
  read (form, *, err=20, end=30) (v(i), i = 1, size(v))
20 print *, 'not reached'
30 print '(I1,3SF3.0)', i, v(:3)

  message = 'untouched'
  read (form, *, iostat=status, iomsg=message) x
  print '(I1,1X,A)', status, message
  texts = [character(12) :: '(I3)', '(VF6)', '(F6.2,I2)', '("a")', '(VF9.2)']
  do i = 1, size(texts)
    write (form, texts(i), iostat=status, iomsg=message) x
    if (i == size(texts)) message = 'too long for the variable'
    print '(L1,1X,A)', status /= 0, message
  end do
  form = '(VF4.1)'
  write (*, form, iostat=status, iomsg=message) 1, 1.0
  print '(A)', message
end program
