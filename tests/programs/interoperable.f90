include 'expect.inc'
module bridge
  use iso_c_binding
  implicit none
  type, bind(c) :: record
    integer(c_int) :: count = 0
    interval(c_double) :: value(2) = 0.1
  end type
  interval, bind(c, name='shared_value') :: shared = (<1, 2>)
  interface
    subroutine copy(to, from, bytes) bind(c, name='memcpy')
      import
      real(c_double), intent(out) :: to(*)
      interval, intent(in) :: from(*)
      integer(c_size_t), value :: bytes
    end subroutine
  end interface
contains
  interval function tenth_of(x) bind(c)
    interval, value :: x
    tenth_of = 0.1*x
  end function
  subroutine double_all(n, x) bind(c)
    integer(c_int), value :: n
    interval, intent(inout) :: x(n)
    x = 2*x
    call negate(x(1))
  end subroutine
  subroutine negate(x)
    interval, intent(inout) :: x
    x = -x
  end subroutine
end module

program interoperable
  use expectations
  use bridge
  implicit none
  interval, target :: v(2)
  real(c_double) :: bounds(4)
  real(c_double), pointer :: view(:)
  type(record) :: r

  v = [(<1, 2>), (<3, 4>)]
  call copy(bounds, v, c_sizeof(v))
  call expect('layout', all(nint(bounds) == [1, 2, 3, 4]))
  call c_f_pointer(c_loc(v), view, [4])
  call expect('addresses', nint(view(3)) == 3)
  call double_all(2, v)
  call expect('arguments', all(v .seq. [(<-4, -2>), (<6, 8>)]))
  call expect('results', tenth_of(shared) + 1 .seq. 0.1*(<1, 2>) + 1)
  r%value(2) = r%value(1) + shared
  call double_all(2, r%value)
  call expect('components', r%value(2) .seq. 2*((<0.1>) + (<1, 2>)))
  call report()
end program
