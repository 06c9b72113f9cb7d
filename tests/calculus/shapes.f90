! One function, written in every way that reaches the runtime by another door. It prints what fails.
module forms
  use interval_calculus
  implicit none
  type :: point
    interval :: x(3)
  end type
  integer :: form
  interval :: kept = 0
  real(8), parameter :: weights(3) = [2, 3, 5]
contains
  ! 2 x1**2 + 3 x2**2 + 5 x3**2 + x1 x2 x3
  recursive interval function g(x) result(y)
    interval, intent(in) :: x(:)
    interval, allocatable :: list(:)
    interval, target :: a(3, 3), b(300)
    interval, pointer :: view(:)
    interval(4) :: short(3)
    complex interval :: z(3)
    type(point) :: p
    integer :: i

    y = product(x)
    select case (form)
    case (1)
      y = y + sum(weights*x**2)
    case (2)
      do i = 1, 3
        y = y + weights(i)*x(i)*x(i)
      end do
    case (3)
      y = y + dot_product(weights*x, x)
    case (4)
      a = 0
      forall (i=1:3) a(i, i) = weights(i)*x(i)
      y = y + sum(matmul(transpose(a), x))
    case (5)
      z = cmplx(x, 2*x)
      y = y + real(dot_product(z, weights*z))/5
    case (6)
      short = x
      y = y + sum(weights*short**2)
    case (7)
      p = point(x)
      list = [p%x, p%x, p%x(2:), p%x(3), p%x(3)]
      y = y + norm2(list)**2
    case (8)
      b = [(x, i = 1, 100)]
      b = b*b*[(weights, i = 1, 100)]
      y = y + sum(b)/100
    case (9)
      b = 0
      view => b(1:9:3)
      where (x > 0) view = exp(2*log(x))*weights
      y = y + sum(b, mask=b > 0)
    case (10)
      a = spread(x, 2, 3)
      y = y + sum(weights*maxval(a, dim=2)*minval(a, 2), 1)
    case (11)
      y = y + halves(x, weights)
    case (12)
      do concurrent (i=1:3)
        b(i) = scale(x(i), 2)**2.0*weights(i)/16
      end do
      y = y + sum(cshift(b(:3), 1))
    case (13)
      y = y + sum(weights*x**2)*integral(double, 0, 1)
    case (14)
      kept = x(1)
      y = y + 2*kept**2 + 3*x(2)**2 + x(3)*(5*x(3) - x(3)) + x(3)/x(3)**(-1)
    end select
  end function

  recursive interval function halves(x, w) result(y)
    interval, intent(in) :: x(:)
    real(8), intent(in) :: w(:)
    y = w(1)*x(1)**2
    if (size(x) > 1) y = y + halves(x(2:), w(2:))
  end function

  interval function double(x)
    interval, intent(in) :: x
    double = 2*x
  end function
end module

program shapes
  use, intrinsic :: ieee_arithmetic
  use forms
  implicit none
  interval :: slopes(3), second(3, 3), least, each(64)
  type(ieee_round_type) :: mode
  logical :: flags(3)
  integer :: i

  do form = 1, 14
    slopes = gradient(g, [1, 2, 4])
    second = hessian(g, [1, 2, 4])
    call minimize(g, spread((<1, 2>), 1, 3), least)
    if (.not. all([12, 16, 42, 4, 4, 2, 4, 6, 1, 2, 1, 10, 11] .in. [slopes, second, least])) print *, 'wrong:', form
    if (.not. all(wid([slopes, second, least]) < 1d-9)) print *, 'wide:', form
  end do
  ! A symbol that outlives its call is the whole line.
  if (.not. (kept + 1 .seq. (<IEEE_NEGATIVE_INF, IEEE_POSITIVE_INF>))) print *, 'a symbol is left'

  form = 9
  !$omp parallel do
  do i = 1, size(each)
    call minimize(g, spread((<1, 2>), 1, 3), each(i))
  end do
  call ieee_set_flag(ieee_all, .false.)
  call ieee_set_rounding_mode(ieee_down)
  call minimize(g, spread((<1, 2>), 1, 3), least)
  call ieee_get_rounding_mode(mode)
  call ieee_get_flag(ieee_usual, flags)
  if (any(flags) .or. mode /= ieee_down) print *, 'the mode or the flags have changed'
  if (any(each .sne. least)) print *, 'the answers differ'
  print '(a)', 'done'
end program
