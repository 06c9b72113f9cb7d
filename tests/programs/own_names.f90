! The user's own names and operators, beside intervals.
include 'expect.inc'
module lists
  implicit none
  type set
    integer :: only
  contains
    procedure :: join
    generic :: operator(.ch.) => join
  end type
  interface operator(.in.)
    module procedure among
  end interface
contains
  logical function among(flag, flags)
    logical, intent(in) :: flag, flags(:)
    among = any(flags .eqv. flag)
  end function
  integer function join(a, n)
    class(set), intent(in) :: a
    integer, intent(in) :: n
    join = a%only*n
  end function
  interval function mag(x)
    interval, intent(in) :: x
    mag = -x
  end function
end module

module periods
  implicit none
  type interval
    integer :: from, to
  end type
contains
  integer function days()
    type(interval) :: week(1)
    week = [interval :: interval(1, 8)]
    days = week(1)%to - week(1)%from
  end function
end module

program own_names
  use expectations
  use lists
  use periods, only: days
  implicit none
  interval :: x, v(20)
  real :: wid(2), kind, size, fv_add, real
  integer :: is, inf
  intrinsic :: mid, abs

  x = (<1, 3>)
  wid = [1, 2]
  is = 2
  inf = 4
  kind = 1
  size = 2
  real = 3
  fv_add = 0.5
  call expect('variables', wid(is) + inf + mid(x) > 7.5 .and.is.le.4)
  call expect('names of the runtime', x + fv_add + kind + size + real .seq. (<7.5, 9.5>))
  v = x
  v = v*v + size
  call expect('array statements', all(v .seq. (<3, 11>)))
  call expect('a function', mag(x) .seq. -abs(x))
  call expect('an operator keeps the lowest precedence', .false. .and. .true. .in. [.false.])
  call expect('beside the intrinsic one', is > 1 .and. 2 .in. x .and. is < 3)
  call expect('both at once', 5 .in. x .and. .true. .in. [.false.])
  call expect('a bound operator', (set(2) .ch. 3 + 1) == 8 .and. (x .ch. 3 + 1 .seq. (<2, 4>)))
  call expect('a type', days() == 7)
  call report()
end program
