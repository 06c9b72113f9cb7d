include 'expect.inc'
module shapes
  implicit none
  private
  public :: shape_t, square, operator(.dot.), operator(*), assignment(=), area, vector, scaled, sqrt
  type, abstract :: shape_t
    interval :: side = 0
  contains
    procedure(measure), deferred :: size_of
    procedure, private :: grow_real, grow_interval
    generic :: grow => grow_real, grow_interval
  end type
  abstract interface
    pure interval function measure(self)
      import :: shape_t
      class(shape_t), intent(in) :: self
    end function
  end interface
  type, extends(shape_t) :: square
    interval, allocatable :: marks(:)
    type(square), pointer :: next => null()
  contains
    procedure :: size_of => square_size
    procedure, private, pass(right) :: times
    generic :: operator(/) => times
  end type
  type vector
    interval :: at(2)
  end type
  interface operator(.dot.)
    module procedure dot
  end interface
  interface operator(*)
    module procedure scale_vector
  end interface
  interface assignment(=)
    module procedure from_vector
  end interface
  interface area
    module procedure area_real, area_single, area_double
  end interface
  interface sqrt
    module procedure vector_root
  end interface
  interface
    elemental module function scaled(x) result(y)
      interval, intent(in) :: x
      interval :: y
    end function
  end interface
contains
  pure interval function square_size(self)
    class(square), intent(in) :: self
    square_size = self%side**2
  end function
  subroutine grow_real(self, by)
    class(shape_t), intent(inout) :: self
    real, intent(in) :: by
    self%side = self%side + by
  end subroutine
  subroutine grow_interval(self, by)
    class(shape_t), intent(inout) :: self
    interval, intent(in) :: by
    self%side = self%side .ch. (self%side + by)
  end subroutine
  interval function times(left, right)
    interval, intent(in) :: left
    class(square), intent(in) :: right
    times = left/right%side
  end function
  interval function dot(a, b)
    interval, intent(in) :: a(:), b(:)
    dot = sum(a*b)
  end function
  type(vector) function scale_vector(x, v)
    interval, intent(in) :: x
    type(vector), intent(in) :: v
    scale_vector%at = x*v%at
  end function
  subroutine from_vector(x, v)
    interval, intent(out) :: x
    type(vector), intent(in) :: v
    x = norm2(v%at)
  end subroutine
  type(vector) function vector_root(v)
    type(vector), intent(in) :: v
    vector_root = vector(sqrt(v%at))
  end function
  elemental real function area_real(x)
    real, intent(in) :: x
    area_real = x*x
  end function
  elemental interval(4) function area_single(x)
    interval(4), intent(in) :: x
    area_single = x**2
  end function
  elemental interval function area_double(x)
    interval, intent(in) :: x
    area_double = x**2
  end function
end module

submodule (shapes) bodies
contains
  module procedure scaled
    y = 0.1*x
  end procedure
end submodule

program modern
  use expectations
  use shapes, box => square
  implicit none
  class(shape_t), allocatable :: any_shape
  type(box), target :: a, b
  type(vector) :: v
  interval :: x, w(4)
  interval, pointer :: p(:)
  interval, allocatable, target :: grown(:)
  procedure(halve), pointer :: f
  integer :: i

  a = box(side=(<1, 2>), marks=[0.1, 0.2])
  a%next => b
  b%side = 4
  call expect('components', (a%marks(2) + a%next%side .seq. (<0.2>) + 4))
  any_shape = a
  call any_shape%grow(1.0)
  call any_shape%grow((<1>))
  call expect('bindings', any_shape%size_of() + 1 .seq. (<5, 17>))
  select type (s => any_shape)
  type is (box)
    call expect('SELECT TYPE', 2*s%marks(1) .seq. 2*(<0.1>))
  end select
  call expect('bound operators', (<8>)/b + 1 .seq. (<3>))
  w = [interval :: 1, 2, 3, 4]
  call expect('defined operators', (w .dot. w + 1) - 40 .seq. (<0>))
  v = (<2>)*vector([1.5, 2.0])
  x = v
  call expect('defined assignment', x .seq. (<5>))
  v = sqrt(v)
  call expect('extended intrinsics', v%at(2) .seq. sqrt((<4>)))
  call expect('generics', all(area(w) + area(2.0) .seq. w**2 + 4) .and. kind(area((<1>)_4) + 1) == 4)
  call expect('submodules', all(scaled(w) .seq. 0.1*w))
  associate (first => w(1), twice => 2*w)
    first = 0.1
    block
      interval(kind(first)) :: copy
      copy = 0.1
      call expect('a kind from an associate name', copy .seq. first)
    end block
    call expect('ASSOCIATE', (w(1) .seq. (<0.1>)) .and. (twice(4) - 8 .seq. (<0>)))
  end associate
  block
    real :: x
    interval :: i
    x = 0.5
    i = x/5
    call expect('BLOCK', i .seq. (<0.1>))
  end block
  do concurrent(i=1:4, w(i) > 1)
    w(i) = w(i)/10
  end do
  w(:2) = -w(:2)
  where (w < 0)
    w = abs(w)
  elsewhere(0.3 .in. w)
    w = 0.7
  end where
  call expect('masks', all(w .seq. [(<0.1>), (<0.2>), (<0.7>), (<0.4>)]))
  allocate (grown(2), source=(<1, 2>))
  grown = [grown, grown + 1]
  p => grown(2::2)
  p = p*p
  call expect('pointers', all(grown .seq. [(<1, 2>), (<1, 4>), (<2, 3>), (<4, 9>)]))
  f => halve
  call expect('procedure pointers', f(x) + f(x, by=(<5>)) .seq. (<3.5>))
  call expect('recursion', factorial(5) .seq. (<120>))
  call expect('any rank', first_of(w) .seq. (<0.1>))
  named: if (x > 4) then
    x = 0
  else if (x < 4) then named
    x = 1
  end if named
  call expect('named constructs', x == 0)
  deallocate (grown, any_shape, a%marks)
  call report()
contains
  interval function halve(y, by)
    interval, intent(in) :: y
    interval, intent(in), optional :: by
    halve = y/2
    if (present(by)) halve = y/by
  end function
  recursive function factorial(n) result(value)
    integer, value :: n
    interval :: value
    value = 1
    if (n > 1) value = n*factorial(n - 1)
  end function
  interval function first_of(y)
    interval, intent(in) :: y(..)
    first_of = 0
    select rank (y)
    rank (1)
      first_of = +y(1)
    end select
  end function
end program
