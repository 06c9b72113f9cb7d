! Whole numbers make every result exact, so the compiler's own functions on REALs are the oracle.
program reductions
  implicit none
  real(8) :: r(3,4,2), big(2,1,2,1,2,1,2,1,3), square(40,40)
  interval :: x(3,4,2), deep(2,1,2,1,2,1,2,1,3), wide(40,40), row(2,4)
  interval(4) :: s(3,4,2)
  logical(1) :: odd(3,4,2)
  integer(8) :: long
  integer :: dim, i

  r = reshape([(mod(7*i, 11) - 5, i = 1, size(r))], shape(r))
  big = reshape([(i, i = 1, size(big))], shape(big))
  square = reshape([(mod(i, 13) - 6, i = 1, size(square))], shape(square))
  x = r; s = r; deep = big; wide = square
  odd = mod(nint(r), 2) /= 0

  do dim = 1, 3
    long = dim
    call check('sum', [sum(x, dim)], [sum(r, dim)])
    call check('kind 4', [interval(sum(s, long, odd), kind=8)], [sum(r, dim, odd)])
    call check('product', [product(x(3:1:-2,:,:), dim)], [product(r(3:1:-2,:,:), dim)])
    call check('maxval', [maxval(x, dim=dim, mask=r > 3)], [maxval(r, dim=dim, mask=r > 3)])
    call check('minval', [minval(x, dim, .true.)], [minval(r, dim, .true.)])
    call check('empty', [sum(x(:,3:2,:), dim)], [sum(r(:,3:2,:), dim)])
  end do
  do dim = 1, 9
    call check('rank 9', [sum(deep, dim)], [sum(big, dim)])
  end do
  call check('whole', [sum(x, odd), sum(deep), sum(x, .false.), sum(x(1,:,1), 1)], &
    [sum(r, odd), sum(big), 0d0, sum(r(1,:,1))])
  row = 0
  row(2,:) = sum(x(:,:,1), 1)
  call check('strided result', [row], [(0d0, sum(r(:,i,1)), i = 1, 4)])
  call check('norm2', norm2(interval(reshape([3, 4, 5, 12], [2, 2])), 1), [5d0, 13d0])

  call check('dot_product', [dot_product(wide(1,:), square(:,2))], [dot_product(square(1,:), square(:,2))])
  call check('matmul', [matmul(wide, transpose(wide))], [matmul(square, transpose(square))])
  call check('by a vector', matmul(wide(::2,:), wide(3,:)), matmul(square(::2,:), square(3,:)))
  call check('of a vector', interval(matmul(s(:,1,1), s(:,:,2)), kind=8), matmul(r(:,1,1), r(:,:,2)))
  wide = matmul(wide, wide)
  call check('in place', [wide], [matmul(square, square)])
  print '(a)', 'done'

contains
  subroutine check(what, got, expected)
    character(*), intent(in) :: what
    interval, intent(in) :: got(:)
    real(8), intent(in) :: expected(:)
    if (size(got) /= size(expected)) error stop what
    if (.not. all(got .seq. interval(expected))) error stop what
  end subroutine
end program
