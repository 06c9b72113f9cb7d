interval :: x
interval(4) :: short
interface twice
  procedure takes_interval
end interface
call takes_interval(1.0)
call takes_interval(short)
call takes_real(x)
call twice(2.0)
call outside(1d0)
print *, result_of(x)
contains
  subroutine takes_interval(a)
    interval :: a
  end subroutine
  subroutine takes_real(a)
    real :: a
  end subroutine
end
subroutine outside(a)
  interval :: a
end
interval function result_of(a)
  interval :: a
  result_of = a
end
