! A REAL constant means the value that the compiler stores, however it rounds.
include 'expect.inc'
program constants
  use expectations
  implicit none
  integer :: i
  real(8), parameter :: v(7) = [0.1d0, 0.7d0, 1d-9, -0.3d0, 1.9d0, 0.013d0, 5.7d0]
  real, parameter :: u(7) = real(v)
  real(8), parameter :: doubles(*) = [(1.1d0**i, (0.3d0*i)**(-7), hypot(0.1d0*i, 0.7d0), sin(1d0*i), exp(0.1d0*i), &
    gamma(0.7d0*i), 1.3d0**(0.1d0*i), norm2(v*i), sum(v/i), dot_product(v, v + i), modulo(-0.7d0*i, 0.3d0), i = 1, 30)]
  real, parameter :: singles(*) = [(1.1**i, hypot(0.1*i, 0.7), tan(1.0*i), log(0.1*i), norm2(u*i), sum(u/i), i = 1, 30)]
  real(8), parameter :: model(*) = [spacing(3d0), spacing(0d0), rrspacing(0.1d0), fraction(10d0), set_exponent(3d0, 9), &
    transfer(4607182418800017409_8, 1d0), matmul(v, spread(v, 2, 2)), real(amax0(1, 2), 8)]
  integer, parameter :: whole(*) = [ishft(1, 20), ishft(-8, -1), shiftr(256, 4), shifta(-8, 1), ishftc(5, 2, 3), &
    ibset(0, 30), ibclr(7, 1), ibits(255, 2, 3), not(5), popcnt(255), leadz(1), trailz(8), maskr(4), maskl(2), &
    dshiftl(1, -1, 3), merge_bits(12, 3, 6), exponent(10d0), maxloc(v), minloc(u, 1), findloc([4, 5, 5], 5, back=.true.), &
    iall([7, 5]), iparity([1, 3]), merge(1, 0, btest(4, 2)), dot_product([1, 2], [3, 4]), max1(2.5, 1.0)]
  interval, parameter :: of_doubles(*) = doubles, of_singles(*) = singles, of_model(*) = model, of_whole(*) = whole
  interval, parameter :: from_text = len_trim('abc ') + ichar('A'), from_complex = aimag((1.0, 0.1))
  interval, target, save :: aim = 42
  interval, pointer :: p, none
  interval :: after
  data p, none, after/aim, null(), 0.1/

  call expect('REAL(8)', all(of_doubles == doubles))
  call expect('REAL(4)', all(of_singles == singles))
  call expect('the number model', all(of_model == model))
  call expect('INTEGER functions', all(of_whole == whole))
  call expect('what only the compiler computes', from_text == 68 .and. from_complex == real(0.1))
  call expect('pointers in DATA', p == 42 .and. .not. associated(none) .and. (after .seq. (<0.1>)))
  call report()
end program
