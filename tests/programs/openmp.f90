include 'expect.inc'
program openmp
  use expectations
  !$ use omp_lib
  implicit none
  interval :: total, factorial, hull, common_part, top, x(100)
  interval(4) :: short
  integer :: i, count

  total = 0
  short = 0
  factorial = 1
  hull = (<50>)
  common_part = (<-1000, 1000>)
  top = 0
  count = 0
  !$omp parallel do num_threads(3) reduction(+: total, count, short) reduction(*: factorial) &
  !$omp   reduction(.ch.: hull) reduction(.IS. : common_part) reduction(max: top)
  do i = 1, 100
    total = total + 0.1
    short = short + 0.1
    count = count + 1
    if (i <= 10) factorial = factorial*i
    hull = hull .ch. i
    common_part = common_part .is. interval(-i, 200 - i)
    top = max(top, interval(i, 2*i))
  end do
  call expect('sums', (10 .in. total) .and. wid(total) < 1d-12 .and. (10 .in. short) .and. count == 100)
  call expect('products', factorial == 3628800)
  call expect('sets', (hull .seq. (<1, 100>)) .and. (common_part .seq. (<-1, 100>)) .and. (top .seq. (<100, 200>)))
  x = 2
  !$omp parallel do
  do i = 1, 100
    x(i) = x(i)*x(i) + 1
  end do
  !$omp parallel workshare
  x = x*x + 1
  !$omp end parallel workshare
  call expect('loops under directives', all(x == 26))
  total = 0
  !$ total = 0.1 + omp_get_thread_num()/2 + (<0, 0>)*(<1.000000000000001, 2.00000000000001>) + (<0, 0>)*total*total*total
  call expect('conditional lines', total .seq. (<0.1>))
  call report()
end program
