! TRANSFER and EQUIVALENCE give the bits that REALs in the same places would, in a recording and outside one.
module smuggler
  use interval_arithmetic
  implicit none
contains
  ! In this scope any REAL may be a bound.
  integer function through_real(n)
    integer, intent(in) :: n
    real :: r
    r = transfer(n, r)
    through_real = transfer(r, n)
  end function
end module

program bits
  use smuggler, only: through_real
  use interval_calculus
  implicit none
  type :: tagged
    sequence
    integer :: tag, more
    interval :: v
  end type
  type :: base
    interval :: v
  end type
  type, extends(base) :: child
    integer(8) :: n
  end type
  type, bind(c) :: shared
    interval :: v(2)
  end type
  interval, parameter :: fixed = (<1, 2>)
  integer(8), parameter :: known(2) = transfer(fixed, [0_8])
  type(tagged), target :: t(3)
  type(shared) :: s
  class(base), allocatable :: object
  interval, pointer :: p(:)
  interval :: x(3), overlaid(3)
  interval(4) :: short
  integer(8) :: words(6), expected(6)
  character(16) :: text
  equivalence (overlaid, words)

  x = [(<1, 2>), (<3, 4>), (<5, 6>)]
  expected = transfer([1d0, 2d0, 3d0, 4d0, 5d0, 6d0], expected)
  t%tag = -1
  t%more = -655361
  t%v = x
  p => t%v
  s%v = x(2:)
  short = x(1)
  allocate (object, source=child(x(3), 7))
  call compare(known, expected(:2))
  call compare([transfer(x, 0_8)], expected(:1))
  call compare(transfer(size=3, mold=0_8, source=x(2:)), expected(3:5))
  call compare(transfer(x(3:1:-2), words), expected([5, 6, 1, 2]))
  call compare(transfer(x(:0), words), expected(:0))
  call compare(transfer(t%v, words), expected)
  call compare(transfer(p, words), expected)
  call compare(transfer(s%v, words), expected(3:))
  call compare(transfer(s, words), expected(3:))
  call compare(transfer(short, words), transfer([1.0, 2.0], words))
  call compare(transfer(cmplx(x(1), x(2)), words), expected(:4))
  call compare(transfer(t(2), words), [transfer([-1, -655361], 0_8), expected(3:4)])
  call compare(transfer(t(3:1:-2), words, 5), [transfer(t(3), words), transfer(t(1), words, 2)])
  call compare(transfer(object, words), [expected(5:), 7_8])
  text = transfer(x(1) + 0, text)
  call compare(transfer(text, words), expected(:2))
  overlaid = x*1
  call compare(words, expected)
  where (inf(x) > 2) overlaid = x(1)
  call compare(words, expected([1, 2, 1, 2, 1, 2]))
  ! A signalling NaN, and a subnormal.
  call compare(int([through_real(2139095041), through_real(1)], 8), [2139095041_8, 1_8])
  print *, derivative(f, 2)
contains
  subroutine compare(found, wanted)
    integer(8), intent(in) :: found(:), wanted(:)
    if (size(found) /= size(wanted)) error stop 'sizes differ'
    if (any(found /= wanted)) error stop 'bits differ'
  end subroutine

  ! It reads only the bits of parameters, and copies its argument.
  interval function f(y)
    interval, intent(in) :: y
    interval :: copies(1)
    copies = transfer(y, copies)
    f = copies(1)**2*transfer(t(1), 0)*exponent(transfer(x(2), 1d0))
  end function
end program
