! Arrays of every kind, and names that share their storage.
include 'show.inc'
module fields
  implicit none
  type body
    integer :: tag
    interval :: x(3), mass
    real(8) :: weight
  end type
  type mesh
    integer :: n
    interval, allocatable :: u(:, :)
    interval :: h
  end type
  interval, target :: shared(40), scale
contains
  subroutine smooth(x, y, c)
    interval, target :: x(0:), y(:), c
    integer :: i
    do i = 1, size(y) - 1  ! region
      y(i) = x(i - 1)*c + x(i)
    end do
  end subroutine

  subroutine transposed(a, lda, b, low, n)
    integer :: lda, low, n, i, j
    interval :: a(lda, *), b(low:n, low:n)
    do j = low, n  ! region
      do i = low, n
        b(i, j) = b(i, j)/3 - a(j - low + 1, i - low + 1)
      end do
    end do
  end subroutine

  subroutine relax(grid)
    type(mesh) :: grid
    integer :: i, j
    do j = lbound(grid%u, 2) + 1, ubound(grid%u, 2)  ! region
      do i = 2, grid%n
        grid%u(i, j) = (grid%u(i - 1, j) + grid%u(i, j - 1))*grid%h
      end do
    end do
  end subroutine

  subroutine optionally(x, y)
    interval :: x(:)
    interval, optional :: y(:)
    integer :: i
    do i = 1, size(x)
      if (present(y)) x(i) = x(i)*y(i)
      x(i) = x(i)/7
    end do
  end subroutine
end module

program storage
  use showing
  use fields
  implicit none
  type(body), target :: bodies(9)
  type(mesh) :: grid
  interval :: a(6, 6), b(4, 4), d(20), e(20), f(20), g, s, absent(3)
  interval(4) :: single(20), total
  interval, pointer :: p(:), q
  interval, allocatable :: none(:), made(:, :)
  real, allocatable :: points(:, :)
  integer :: i, j, n, order(20)
  equivalence (d(2), f(1)), (d(7), g)
  n = 20 - command_argument_count()

  call fill(shared, 40)
  scale = 0.3
  call smooth(shared(1:20), shared(21:40), scale)
  call smooth(shared(1:20), shared(2:21), scale)
  call smooth(shared(2:21), shared(1:20), scale)
  call smooth(shared(40:1:-2), shared(1:39:2), shared(9))
  call smooth(shared(1:20), shared(3:22), shared(4))
  call show('overlapping dummies', shared)

  call fill(a, 36)
  call fill(b, 16)
  call transposed(a(2, 2), 6, b, -1, 2)
  call show('explicit shapes', pack(b, .true.))

  allocate (grid%u(7, -3:2))
  call fill(grid%u, 42)
  grid%n = 7
  grid%h = 0.4
  call relax(grid)
  call show('components', pack(grid%u, .true.))

  do i = 1, 9
    call fill(bodies(i)%x, 3)
    bodies(i)%mass = i
    bodies(i)%weight = 1d0/i
    bodies(i)%tag = 10 - i
  end do
  do i = 1, n - 11  ! region
    bodies(i)%x = bodies(i)%x*bodies(i)%weight - bodies(bodies(i)%tag)%x(3:1:-1)
    bodies(i)%mass = bodies(i)%mass + dot_product(bodies(i)%x, bodies(1)%x)
  end do
  p => bodies%mass
  call optionally(p, shared(:9))
  call optionally(absent(:0))
  do i = 2, size(p)
    p(i) = p(i)*bodies(i - 1)%mass/100
  end do
  call show('structures', [bodies%mass, bodies%x(1), bodies%x(3)])

  call fill(d, 20)
  f(20) = 1
  do i = 1, n - 1
    f(i) = d(i)*0.9 + g
  end do
  call show('equivalence', d)

  p(-4:) => shared(30:1:-3)
  q => shared(24)
  do i = -4, 5
    p(i) = p(i)*q + 1
  end do
  print *
  do i = -4, 5  ! region
    p(i) = p(i)*shared(21) + scale
    scale = scale/2
  end do
  call show('pointers', shared)

  e = d
  order = [(mod(i*i, 7) + 1, i = 1, 20)]
  do i = 1, n  ! region
    e(order(i)) = e(order(i))*0.7 + e(order(21 - i))
  end do
  call show('indirect', e)

  single = e
  total = 0
  do i = 1, n  ! region
    total = total + single(i)*single(21 - i)/3
    single(i) = e(i)*total
  end do
  call show('kind 4', interval([single, total], kind=8))

  s = 1
  do i = 1, n
    if (i > 30) s = s*none(i)
    s = s/3 + i
  end do
  call show('not allocated', [s])

  do j = 1, n - 15  ! region
    a(:, j + 1) = a(:, j + 1) - a(:, j)*a(1, j + 1)
    s = s + sum(a(j, :)) + sum(shared(j:)) + dot_product(shared(1:2*n:2), e)
    s = s + sum(shared(j:9*j - 5)*a(1, j)) + dot_product(shared(:n) + 1, e) + product(e(:j))
  end do
  call show('sections', [pack(a, .true.), s])

  ! gfortran's library leaves part of such an array's descriptor unset.
  made = reshape([(shared, i = 1, 10)], [200, 2])
  points = reshape([(0.25*i, i = 1, 400)], [200, 2])
  print *
  made(:, 2) = made(:, 1)*points(:, 2) + made(:, 2)
  print *
  do i = 1, 200
    made(i, 1) = made(i, 2)*points(i, 1) + 1
  end do
  call show('allocated by RESHAPE', [made(:, 1), sum(made(:, 2)), sum(made(:, 1), points(:, 1) > 3)])
end program
