subroutine steps(a, b, n, t)
  interval :: t
  real(8) :: a, b, h, width, node, root, count, share
  h = 1d0/n
  t = h  ! inexact-constant
  width = (b - a)/dble(n)
  do i = 1, n
    node = a + i*width
    t = t + sin(interval(node))  ! inexact-constant
  end do
  root = sqrt(real(n, 8))
  t = t*root  ! inexact-constant
  count = n
  share = 1/count
  t = t*share  ! inexact-constant
end
subroutine exact_steps(k, x, t)
  interval :: x, t
  real(8) :: h, half, eighth, count, point, guess
  integer :: m
  h = 1d0/2**k
  half = k/2d0
  m = 8
  eighth = 1d0/m
  count = 2*k + 1
  t = h + half + eighth + count + 1d0/k
  point = mid(x)/k
  guess = 1
  do i = 1, 9
    guess = (2*guess + 5/guess**2)/3
  end do
  t = point + guess
end
subroutine tables(x, i)
  interval :: x, v(2)
  real(8), parameter :: weights(0:2) = [0.5d0, 0.1d0, 0.25d0], tenths(10) = [(j/10d0, j = 1, 10)]
  real(8), parameter :: square(2, 2) = reshape([1d0, 0.3d0, 2d0, 4d0], [2, 2]), first = weights(0)
  real(8), parameter :: fifths(3) = [1, 5, 10]/5d0
  real(8) :: started(2) = [0.75d0, 0.7d0], listed(4), looped(2), set(2), whole(2)
  data listed /2*0.5d0, 0.1d0, 1d0/, (looped(j), j = 1, 2) /0.1d0, 2d0/
  set(1) = 0.5d0
  set(2) = 0.6d0
  whole = [0.2d0, 3d0]
  x = weights(0) + weights(2) + tenths(5) + square(1, 2) + first + fifths(2)
  x = started(1) + listed(2) + listed(4) + looped(2) + set(1) + whole(2)
  v = weights(::2) + square(:, 2) + listed([1, 4])
  x = weights(1)  ! inexact-constant
  x = weights(i)  ! inexact-constant
  x = tenths(3)  ! inexact-constant
  v = square(:, 1)  ! inexact-constant
  x = fifths(1)  ! inexact-constant
  x = started(2)  ! inexact-constant
  x = listed(3)  ! inexact-constant
  x = looped(1)  ! inexact-constant
  x = set(2)  ! inexact-constant
  v = whole  ! inexact-constant
end
