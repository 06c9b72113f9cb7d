! Each IERR here is the one that ACM TOMS Algorithm 763 gives.
program intlib
  use fortival_core
  use fortival_kearfott
  implicit none
  integer :: isig, ierr, irout, iprtcl, isever, ierpun, i
  common /erflgs/ isig, ierr, irout, iprtcl, isever, ierpun
  type(fv_interval8) :: z
  type(fv_interval4) :: s(2)

  call unary('sqrt', -1d0, 4d0, 7)
  if (.not. fv_seq(z, v(0d0, 2d0)) .or. isig /= 3 .or. irout /= 5) error stop 'sqrt'
  call unary('sqrt', 0d0, 4d0, 0)
  if (isig /= 3) error stop 'ISIG stays'
  call unary('log', 0d0, 4d0, 7)
  call unary('log', 1d0, 4d0, 0)
  call unary('asin', 0d0, 2d0, 9)
  call unary('acos', -1d0, 0d0, 10)
  call unary('asin', -0.5d0, 0.5d0, 0)
  z = fv_intlib('asin'//LONG, v(0d0, 1d0), 'inside')
  if (ierr /= 9) error stop 'asin'
  call unary('exp', -800d0, 0d0, 2)
  call unary('exp', 708d0, 709d0, 3)
  call unary('exp', -800d0, 800d0, 4)
  call unary('cos', 1d10, 1d10, 5)
  call unary('tan', 1d0, 2d0, 6)
  call unary('cot', 1d0, 2d0, 0)
  call unary('cot', 0d0, 2d0, 6)
  call unary('atan', 0d0, 2d0, 0)
  call binary('div', v(1d0, 2d0), v(0d0, 1d0), 6)
  call binary('div', v(1d0, 2d0), v(2d0, 4d0), 0)
  if (.not. fv_seq(z, v(0.25d0, 1d0))) error stop 'div'
  call binary('is', v(1d0, 2d0), v(3d0, 4d0), 13)
  call binary('is', v(1d0, 3d0), v(3d0, 4d0), 0)
  call binary('powr', v(-1d0, 2d0), v(2d0, 2d0), 7)
  call binary('pow', v(0d0, 2d0), v(-1d0, 1d0), 14)
  call binary('pow', v(0d0, 2d0), v(-2d0, -1d0), 15)
  call binary('pow', v(0d0, 2d0), v(1d0, 2d0), 0)
  call binary('pow', v(2d0, 3d0), v(1d0, 900d0), 4)
  z = fv_intlib('pown'//LONG, v(-1d0, 2d0), -1, 'table')
  if (ierr /= 8) error stop 'negative power'
  z = fv_intlib('pown'//LONG, v(-1d0, 2d0), 2_1, 'table')
  if (ierr /= 0 .or. .not. fv_seq(z, v(0d0, 4d0))) error stop 'square'

  ! The result is not used, and the argument never changes.
  do i = 1, 3
    ierr = 0
    z = fv_intlib('div'//LONG, v(1d0, 1d0), v(-1d0, 1d0), 'loop')
    if (ierr /= 6) error stop 'loop'
  end do
  s = root(fv_interval4(-4, 9))
  if (.not. all(fv_seq(s, fv_interval4(0, 3)))) error stop 'pure'
  isever = 2
  z = fv_intlib('div'//LONG, v(1d0, 1d0), v(-1d0, 1d0), 'strict')
  isever = 4
  iprtcl = 4
  z = fv_intlib('log'//LONG, v(-1d0, 1d0), 'silenced')

  if (.not. fv_seq(fv_widened(0.1d0), v(nearest(0.1d0, -1.0), nearest(0.1d0, 1.0)))) error stop 'double'
  if (.not. fv_seq(fv_widened(-2.0), v(dble(nearest(-2.0, -1.0)), dble(nearest(-2.0, 1.0))))) error stop 'single'
  if (.not. all(fv_seq(fv_widened([0d0, -0d0]), v(0d0, 0d0)))) error stop 'zero'
  if (.not. fv_seq(fv_widened(huge(1d0)), v(1.7976931348623155d308, fv_inf8))) error stop 'huge'
  print '(a)', 'done'
contains
  pure type(fv_interval8) function v(lower, upper)
    real(8), intent(in) :: lower, upper
    v = fv_interval8(lower, upper)
  end function

  elemental type(fv_interval4) function root(x)
    type(fv_interval4), intent(in) :: x
    root = fv_intlib_pure('sqrt'//LONG, x, 'pure')
  end function

  subroutine unary(name, lower, upper, expected)
    character(*), intent(in) :: name
    real(8), intent(in) :: lower, upper
    integer, intent(in) :: expected
    ierr = -1
    z = fv_intlib(name//LONG, v(lower, upper), 'table')
    if (ierr /= expected) print *, name, lower, upper, ierr
  end subroutine

  subroutine binary(name, x, y, expected)
    character(*), intent(in) :: name
    type(fv_interval8), intent(in) :: x, y
    integer, intent(in) :: expected
    ierr = -1
    z = fv_intlib(name//LONG, x, y, 'table')
    if (ierr /= expected) print *, name, x, y, ierr
  end subroutine
end program
