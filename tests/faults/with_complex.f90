interval :: x
complex :: c
complex interval :: z, v(2)
x = x + c
c = z
x = cmplx(z, x)
print *, z < x, max(z, z), maxval(v), nint(z), conjg(x), interval(c, c), z%lower, (x, 1)
call real_only(z)
call random_number(z)
!$omp parallel reduction(max: z)
!$omp end parallel
contains
subroutine real_only(y)
  interval, intent(in) :: y
  complex interval*16 :: sized
end subroutine
end
