! Arrays, sections, implied DO, derived types and odd places for a statement.
module samples
  implicit none
  type :: point
    integer :: id = 1
    character(2) :: tag = 'ab'
  end type
  type, extends(point) :: sample
    interval(4) :: values(0:1) = (<1, 2>)
    type(point) :: origin(2)
  end type
  integer :: calls = 0
contains
  integer function counted(n)
    integer, intent(in) :: n
    calls = calls + 1
    counted = n
  end function

  function made(n)
    integer, intent(in) :: n
    type(sample) :: made(n)
    calls = calls + 1
    made%id = n
  end function

  pure function text(x)
    interval, intent(in) :: x
    character(13) :: text
    write (text, '(VF4.1)') x
  end function

  recursive integer function countdown(n) result(done)
    integer, intent(in) :: n
    character(20) :: line
    done = 0
    if (n > 0) write (line, '(I1,VF4.1)') countdown(n - 1), interval(n)
    if (n > 0) read (line, '(I1)') done
    done = done + 1
  end function
end module

program lists
  use samples
  implicit none
  interval :: a(2, 3), v(4)
  type(sample) :: s(2)
  character(80) :: line
  integer :: i, j, n, order(2) = [4, 1]

  a = reshape([(interval(i), i = 1, 6)], [2, 3])
  print '(*(SF3.0))', a, a(2, 3:1:-1), a(:, 1:0), a(1, [3, 1]) * 2
  print '(I1,3SF3.0)', (i, (a(i, j), j = 1, 3), i = 1, 2)
  print '(2I2)', i, j
  print *, s(counted(2)), point(7, 'pq')
  print '(I1,A,2VF4.1,I2,A,I2,A)', made(2)
  print '(I1)', calls
  print '(A,VF4.1,I2)', text(a(2, 1)), a(1, 1), countdown(3)

  line = '2 [1,2] [3,4] 9'
  v = 0
  read (line, *) n, (v(i), i = 1, n), j
  print *, v, j
  read (line, *) n, v(order)
  print *, v
  line = '5 xy 2*[0,1] 6 p 7 q 8 /'
  read (line, *) s(2:1:-1)
  print '(I1,A,2VF4.1,I2,A,I2,A)', s
  read (line, *) s(order(2:2))
  print '(I1,A,2VF4.1,I2,A,I2,A)', s(1)

  if (n == 2) print *, v(1)
  if (n == 3) print *, v(2)
  n = 0
10 print '(SF3.0)', a(1, 1 + n); n = n + 1
  if (n < 2) go to 10
  do concurrent (i = 1:1)
    print '(SF3.0)', a(2, i)
  end do
end program
