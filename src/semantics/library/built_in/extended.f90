! INTERVAL_EXTENDED: Kahan's division, cancellation, and Kaucher's directed intervals.
! The runtime does all the arithmetic, so that no mode or compiler flag can spoil it.
module fortival_extended
  implicit none
  private
  public :: divide, cancel_minus, directed_interval, directed, dual, pro, is_proper, meet, join
  public :: operator(+), operator(-), operator(*), operator(/)

  !> Kaucher's interval: the REAL(8) components FIRST and SECOND, in either order.
  type :: directed_interval
    sequence
    real(8) :: first, second
  end type

  !> Kaucher's sum, with FIRST rounded down and SECOND up.
  interface operator(+)
    module procedure same, add
  end interface
  !> Kaucher's difference or negation, with FIRST rounded down and SECOND up. D - DUAL(D) is zero.
  interface operator(-)
    module procedure neg, sub
  end interface
  !> Kaucher's product, with FIRST rounded down and SECOND up.
  interface operator(*)
    module procedure mul
  end interface
  !> Kaucher's quotient, with FIRST rounded down and SECOND up. A divisor with zero between its
  !> bounds gives (-Inf,+Inf), and signals IEEE_DIVIDE_BY_ZERO.
  interface operator(/)
    module procedure div
  end interface

  interface
    pure subroutine c_divide(a, b, left, right) bind(c, name='fortival_extended_divide')
      type(*), intent(in) :: a, b
      type(*), intent(inout) :: left, right
    end subroutine
    pure subroutine c_cancel_minus(x, y, res) bind(c, name='fortival_extended_cancel_minus')
      type(*), intent(in) :: x, y
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_add(x, y, res) bind(c, name='fortival_extended_add')
      type(*), intent(in) :: x, y
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_sub(x, y, res) bind(c, name='fortival_extended_sub')
      type(*), intent(in) :: x, y
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_mul(x, y, res) bind(c, name='fortival_extended_mul')
      type(*), intent(in) :: x, y
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_div(x, y, res) bind(c, name='fortival_extended_div')
      type(*), intent(in) :: x, y
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_meet(x, y, res) bind(c, name='fortival_extended_meet')
      type(*), intent(in) :: x, y
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_join(x, y, res) bind(c, name='fortival_extended_join')
      type(*), intent(in) :: x, y
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_pro(x, res) bind(c, name='fortival_extended_pro')
      type(*), intent(in) :: x
      type(*), intent(inout) :: res
    end subroutine
    pure subroutine c_is_proper(x, res) bind(c, name='fortival_extended_is_proper')
      type(*), intent(in) :: x
      type(*), intent(inout) :: res
    end subroutine
  end interface

contains

  !> Kahan's division in two pieces: the numbers c with b*c = a for some a in A and b in B, in
  !> rising order. RIGHT is empty if one piece is enough.
  elemental subroutine divide(a, b, left, right)
    interval, intent(in) :: a, b
    interval, intent(out) :: left, right
    call c_divide(a, b, left, right)
  end subroutine

  !> The narrowest Z for which Y + Z holds X. The whole line if X is narrower than Y, or either
  !> is unbounded.
  elemental interval function cancel_minus(x, y) result(res)
    interval, intent(in) :: x, y
    call c_cancel_minus(x, y, res)
  end function

  !> The directed interval (INF(X), SUP(X)).
  elemental type(directed_interval) function directed(x)
    interval, intent(in) :: x
    directed = directed_interval(inf(x), sup(x))
  end function

  !> D with its bounds swapped.
  elemental type(directed_interval) function dual(d)
    type(directed_interval), intent(in) :: d
    dual = directed_interval(d%second, d%first)
  end function

  !> The INTERVAL between the bounds of D. Of an improper result, it lies inside the exact one.
  elemental interval function pro(d) result(res)
    type(directed_interval), intent(in) :: d
    call c_pro(d, res)
  end function

  !> Whether FIRST <= SECOND.
  elemental logical function is_proper(d)
    type(directed_interval), intent(in) :: d
    integer(4) :: answer
    call c_is_proper(d, answer)
    is_proper = answer /= 0
  end function

  elemental type(directed_interval) function same(d)
    type(directed_interval), intent(in) :: d
    same = d
  end function

  elemental type(directed_interval) function neg(d)
    type(directed_interval), intent(in) :: d
    neg = sub(directed_interval(0, 0), d)
  end function

  elemental type(directed_interval) function add(d, e) result(res)
    type(directed_interval), intent(in) :: d, e
    call c_add(d, e, res)
  end function

  elemental type(directed_interval) function sub(d, e) result(res)
    type(directed_interval), intent(in) :: d, e
    call c_sub(d, e, res)
  end function

  elemental type(directed_interval) function mul(d, e) result(res)
    type(directed_interval), intent(in) :: d, e
    call c_mul(d, e, res)
  end function

  elemental type(directed_interval) function div(d, e) result(res)
    type(directed_interval), intent(in) :: d, e
    call c_div(d, e, res)
  end function

  !> The larger FIRST and the smaller SECOND.
  elemental type(directed_interval) function meet(d, e) result(res)
    type(directed_interval), intent(in) :: d, e
    call c_meet(d, e, res)
  end function

  !> The smaller FIRST and the larger SECOND.
  elemental type(directed_interval) function join(d, e) result(res)
    type(directed_interval), intent(in) :: d, e
    call c_join(d, e, res)
  end function
end module
