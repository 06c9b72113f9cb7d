include 'expect.inc'

module shapes
  use iso_c_binding
  implicit none
  complex interval, parameter :: i = (0, 1), roots(4) = [complex interval :: 1, i, -1, -i]
  complex(8), parameter :: stored = (0.1d0, -2)
  type :: pole
    complex interval :: place = (0.5, 0.25), residue(2) = 0
    integer :: order = 1
  end type
  type, bind(c) :: shared
    complex interval :: z
    complex interval(4) :: w(2)
  end type
  interface which
    module procedure of_real, of_complex
  end interface
contains
  integer function of_real(x)
    interval, intent(in) :: x
    of_real = 1 + 0*kind(x)
  end function
  integer function of_complex(z)
    complex interval, intent(in) :: z
    of_complex = 2 + 0*kind(z)
  end function
  elemental complex interval function doubled(z, factor)
    complex interval, intent(in) :: z
    complex interval, intent(in), optional :: factor
    doubled = 2*z
    if (present(factor)) doubled = doubled*factor
  end function
  complex interval function perhaps(c, y)
    complex, intent(in), optional :: c
    interval, intent(in), optional :: y
    perhaps = doubled(1, c) + cmplx((<0>), y)
  end function
  pure complex interval function imaginary_root(x)
    interval, intent(in) :: x
    imaginary_root = sqrt(cmplx(x))
  end function
  subroutine negate(x)
    interval, intent(inout) :: x(:)
    x = -x
  end subroutine
  subroutine turn(z)
    complex interval, intent(inout) :: z(:)
    z = i*z
  end subroutine
  subroutine first_two(z)
    complex interval :: z(2)
    z = conjg(z)
  end subroutine
  complex interval function from_c(z, w) bind(c)
    complex interval, value :: z
    complex interval, intent(inout) :: w
    w%im = z%re
    from_c = z*w
  end function
end module

program complex_intervals
  use expectations
  use shapes
  implicit none
  type :: complexinterval
    integer :: n = 3
  end type
  type(complexinterval), allocatable :: own
  complex interval z, w, table(3), m(2, 2), cube(2, 2, 2)
  complex interval(kind=4) :: single, singles(2)
  complex interval, allocatable :: a(:)
  complex interval, target :: v(40)
  complex interval, pointer :: places(:)
  complex interval, parameter :: folded = exp(i)**2/cmplx((<1, 2>), 3) + stored, wide = ((<1, 2>), (<3, 4>))
  interval, parameter :: part = wide%im + abs(wide - wide%re) + aimag(sum(roots**2*roots(2)))
  complex(8), parameter :: centre = mid(wide)
  interval :: x, xs(40), bounds(2)
  interval, pointer :: p(:)
  type(pole), target :: poles(3)
  type(shared) :: c
  complex(8) :: point, points(0:1)
  real(8) :: tenth
  integer :: k
  data table/2*(0.1, 0), ((<1, 2>), 5)/

  x = (<1, 2>)
  tenth = 0.1d0
  point = (3, 4)
  points = [point, stored]

  z = exp(i)**2/cmplx(x, 3) + stored
  call expect('an initializer has the value of run time', z .seq. folded)
  call expect('parts of constants', part .seq. (<3, 4>) + hypot((<0, 1>), (<3, 4>)))
  call expect('a constant centre', abs(centre - (1.5, 3.5)) <= 0)
  call expect('DATA', all(table .seq. [cmplx((<0.1>), 0), cmplx((<0.1>)), cmplx(x, 5)]))
  call expect('default initialization', poles(2)%place == (0.5, 0.25))
  bounds = transfer(wide, bounds)
  call expect('storage', all(bounds .seq. [x, x + 2]) .and. storage_size(w) == 256 .and. storage_size(single) == 128)

  z = cmplx(0.1, 0.2)
  call expect('CMPLX in interval context', z .seq. ((<0.1>), (<0.2>)))
  z = stored
  call expect('a stored COMPLEX is a point', z%re == tenth .and. stored .in. z)
  z = point/3
  call expect('COMPLEX arithmetic is enclosed', z%im .seq. (<4>)/3)
  z = sqrt((-4.0, 0.0)) + conjg(point*0.1)
  call expect('and so are its functions', z .seq. cmplx(3*(<0.1>), 2 - 4*(<0.1>)))
  xs(1:3) = [interval :: abs(point/3), aimag(interval(point/3)), aimag(point/3)]
  call expect('up to a part of a point', all(xs(1:2) .sp. [(<5>), (<4>)]/3) .and. xs(3) == xs(3))
  call expect('INTERVAL with COMPLEX', x*point .seq. ((<3, 6>), (<4, 8>)) .and. interval(point) == point)
  k = 1
  call expect('INTEGER arithmetic stays so', i*(k/2 + 1) == i .and. i*1/2 == (0, 0.5))
  call expect('powers', i**2 == -1 .and. i**(-1) == -i .and. i**3.0 == -i .and. (0, 2) .in. (-4)**cmplx((<0.5>)))
  call expect('a real exponent', (0, 3) .in. (-9 + 0*i)**0.5 .and. (0, 3) .in. (-9, 0)**(<0.5>))
  call expect('a product and a sum', point*i + x .seq. ((<-3, -2>), 3) .and. i*i + i*i == -2)

  single = (0.1, 1)
  call expect('kind 4', single%re .seq. (<0.1>)_4 .and. kind(single*single) == 4 .and. kind(single*z) == 8)
  call expect('kinds', kind(real(single)) == 4 .and. kind(dble(single)) == 8 .and. kind(cmplx(z, kind=4)) == 4)
  call expect('more kinds', kind(interval(single)) == 8 .and. single%kind == 4 .and. precision(single) == 6)
  single = (1, 1)
  call expect('measures round outward', interval(mig(single))**2 < 2 .and. interval(mag(single))**2 > 2)
  call expect('corners', inf(wide) == interval((1, 3)) .and. sup(wide) == interval((2, 4)) .and. mid(single) == single)
  call expect('the larger width', wid(cmplx(x, 3*x)) == (<3>) .and. int(wide*2) == 3)

  call expect('subsets', wide .sb. wide .and. .not. wide .psb. wide .and. wide .psp. (1, 3) .and. wide .sp. x + 3*i)
  call expect('interior', interval((1.5, 3.5)) .int. wide .and. .not. interval((1.5, 3)) .int. wide)
  call expect('overlap', wide .peq. wide + 1 .and. wide .dj. wide + 2*i .and. wide /= wide .and. wide .sne. i)
  call expect('a hull of points', ((1, 4) .ch. (2, 3)) .seq. wide)
  call expect('membership', 1 .in. wide - 3*i .and. .not. 1 .in. wide .and. (1.5, 0) .in. x .and. .not. point .in. x)
  z = wide
  z%im = z%im .is. 0
  call expect('one empty part', isempty(z) .and. isempty(real(z)) .and. isempty(z + 1) .and. (z .ch. i) == i)

  m = reshape(roots, [2, 2])
  call expect('MATMUL', all(matmul(m, m) == reshape([1 - i, 1 + i, i - 1, -1 - i], [2, 2])))
  call expect('with points', all(matmul(m, [1, 2]) == [-1 + 0*i, -i]) .and. all(matmul(points*0 + 1, m) == [1 + i, -1 - i]))
  call expect('DOT_PRODUCT', dot_product([point], [x]) .seq. ((<3, 6>), (<-8, -4>)))
  cube = spread(m, 3, 2)
  call expect('SUM', all(sum(cube, 3) == 2*m) .and. sum(m, mask=m%re > 0) == 1 .and. all(sum(m, dim=1) == [1 + i, -1 - i]))
  singles = i
  call expect('PRODUCT', product(roots) == -1 .and. all(product(m, 2) == [-1, 1]) .and. product(singles) == -1)
  call expect('products in kind 4', all(matmul(spread(singles, 2, 2), singles) == -2))
  call expect('EOSHIFT', all(eoshift(roots, 3) == [-i, 0*i, 0*i, 0*i]) .and. all(eoshift(roots, 4, 2) == 2))
  call expect('MERGE and PACK', merge(x, point, .false.) == point .and. all(pack(roots, roots%im == 0) == [1, -1]))

  v = [(cmplx(k, -k), k = 1, 40)]
  xs = v%re*v%re + abs(v)*0 - v%im
  call expect('parts in an array statement', all(xs == [(k*k + k, k = 1, 40)]))
  v%im = v(40:1:-1)%im*2 + v%re
  call expect('a part as its target', all(v == [(cmplx(k, 3*k - 82), k = 1, 40)]))
  do k = 1, 40
    v(k)%re = v(k)%re*v(k)%re + 1
  end do
  do k = 1, 40
    xs(k) = xs(k)*2 + 1
    v(k) = v(k)%re*2 + xs(k)
  end do
  call expect('loops', all(v == [(4*k*k + 2*k + 3, k = 1, 40)]))
  do k = 1, 40
    xs(k) = -k*k
  end do
  do k = 1, 40
    xs(k) = abs(sqrt(cmplx(xs(k)))) + abs(imaginary_root(xs(k)))
  end do
  call expect('a complex step in a loop over real intervals', all(xs == [(2*k, k = 1, 40)]))
  xs = abs(sqrt(cmplx(-xs*xs))) + xs
  call expect('and in an array statement', all(xs == [(4*k, k = 1, 40)]))
  v = [(cmplx(k, -k), k = 1, 40)]
  call negate(v%im)
  p => v%re
  call negate(p(1:3))
  call expect('parts as arguments', all(v(3:4) == [(-3, 3), (4, 4)]) .and. sum(v%im) == 820 .and. sum(p) == 808)
  v = cmplx(p(40:1:-1), p)
  call expect('a pointer into the target', v(40) == (-1, 40))
  where (v%re > 38) v = 0
  associate (y => v(2:3)%im)
    y = y + 1
  end associate
  call expect('WHERE and ASSOCIATE', all(v(2:3) == [(0, 1), (38, -2)]))
  places => poles%place
  call turn(places)
  call turn(poles(2:)%place)
  places => places(3:1:-2)
  call expect('a pointer to components', all(places == [(-0.5, -0.25), (-0.25, 0.5)]) .and. all(poles%order == 1))

  a = points
  call expect('bounds are kept', lbound(a, 1) == 0 .and. a(1) == stored)
  deallocate (a)
  allocate (complex interval :: a(3))
  allocate (complexinterval :: own)
  call expect('type names', size(a) == own%n)
  call expect('generics', which(1.0) == 1 .and. which(x) == 1 .and. which(point) == 2 .and. which(single) == 2)
  call expect('arguments convert', doubled(0.1) .seq. 2*(<0.1>) .and. all(doubled(points, x - x + 9) .sp. 18*points))
  call expect('absent ones too', perhaps() == 2 .and. perhaps((0, 1), x) .seq. i*(2 + x))

  c = shared(point, [i, 2*i])
  z = from_c(c%z, c%z)
  c%w(2)%re = c%z%re
  w = c%w(2)
  call expect('BIND(C)', z == (-3, 21) .and. c%z == (3, 3) .and. w == (3, 2) .and. c_sizeof(c) == 64)
  z = from_c(1, w)
  call first_two(table(2))
  call expect('views of it', w == (3, 1) .and. z == w .and. table(3)%im == -5)

  z = 0
  w = 1
  single = i
  x = 0
  !$omp parallel do reduction(+: z, x) reduction(*: w) reduction(.ch.: single)
  do k = 1, 10
    z = z + k*i
    x = x + k
    w = w*i
    single = single .ch. cmplx(k, 2)
  end do
  call expect('OpenMP', z == (0, 55) .and. x == 55 .and. w == -1 .and. single .seq. ((<0, 10>), (<1, 2>)))
  call report()
end program
