! Array statements and loops that only look as if they could go to the runtime whole.
include 'expect.inc'
module bodies
  implicit none
  integer, parameter :: n = 100
  type base
    interval :: x = 3
  end type
  type, extends(base) :: body
    real(8) :: mass(3) = -1
  end type
  integer :: calls = 0, shared
  common /counter/ shared
contains
  integer function next()
    calls = calls + 1
    next = calls
  end function
  pure integer function peek()
    peek = shared
  end function
  subroutine step(o)
    class(base) :: o(:)
    integer :: i
    do i = 1, size(o)
      o(i)%x = o(i)%x*o(i)%x + 1
    end do
    o(2:)%x = o(2:)%x*2 + o(:n - 1)%x
    select type (q => o)
    class is (base)
      do i = 1, n
        q(i)%x = q(i)%x*2 + 1
      end do
    end select
  end subroutine
end module

program rewrites
  use expectations
  use bodies
  implicit none
  interval :: a(n), b(n), s(4), w(n, 2)
  type(body) :: many(n)
  integer :: i, j, same, first, last
  integer, target :: k
  integer, pointer :: to_k
  integer(1) :: small
  equivalence (j, same)

  a = 3
  s = [1, 2, 50, 60]
  b = max(s(1), s(2), a, s(3), s(4))
  call expect('operands with one span', all(b == 60))
  b = a*next() + a*next()
  call expect('operands with one text', all(b == 9) .and. calls == 2)
  call step(many)
  call expect('polymorphic', many(1)%x == 21 .and. many(n)%x == 61 .and. all(many%mass(1) == -1))

  b = [(i, i = 1, n)]
  do j = 1, n
    a(j) = b(j)*2 + same
  end do
  call expect('EQUIVALENCE of the variable', all(a == 3*b))
  to_k => k
  do k = 1, n
    a(k) = b(k)*2 + b(to_k)
  end do
  call expect('a pointer to it', all(a == 3*b))
  associate (again => i)
    do i = 1, n
      a(i) = b(i)*2 + again
    end do
  end associate
  call expect('an associate name for it', all(a == 3*b))
  call in_common()
  call expect('COMMON, and a function that reads it', all(a == 4*b))

  i = 50
  do i = 1, 2*i
    a(i) = b(i)*b(i)
  end do
  call expect('a bound that reads the variable', i == 101 .and. a(n) == n*n)
  a = n
  do i = 1, int(a(1))
    a(i) = b(i)*2 + 1
  end do
  call expect('a bound that reads the target', i == 101 .and. a(n) == 201)
  first = huge(1) - 1
  last = -huge(1)
  do i = first, last
    a(i + 1) = b(i + 1)*2
  end do
  call expect('no trips between distant bounds', i == first .and. a(1) == 3)
  do small = -100_1, 98_1, 2_1
    w(small/2 + 51, 1) = b(1)*2
  end do
  do small = 100_1, 1_1, -1_1
    w(small, 2) = b(small)*2
  end do
  call expect('a small kind', small == 0 .and. all(w(:, 2) == 2*b))
  call hidden()
  call report()
contains
  subroutine in_common()
    integer :: mine
    common /counter/ mine
    do mine = 1, n
      a(mine) = b(mine)*2 + shared
    end do
    do mine = 1, n
      a(mine) = a(mine)*1 + peek()
    end do
  end subroutine

  subroutine hidden()
    interval, allocatable :: c(:), d(:)
    interval, parameter :: square(2, 2) = spread([(<1>), (<2>)]*2, 2, 2)
    real(8) :: r(0:1), reshape, lbound(2)
    reshape = 1
    lbound = 2
    r = reshape
    size: block
      allocated: do i = 1, 2
        c = b*b + lbound(i)
      end do allocated
    end block size
    d = r
    call expect('names that hide intrinsics', c(n) == n*n + 2 .and. d(0) == 1 .and. square(2, 2) == 4)
  end subroutine
end program
