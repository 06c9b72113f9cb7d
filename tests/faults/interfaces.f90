interface
  subroutine fill(x, n)
    real(8) :: x(n)
  end subroutine
  interval(4) function total(x)
    interval :: x(3)
  end function
  subroutine renamed(x) bind(c, name='in_c')
    interval :: x
  end subroutine
end interface
abstract interface
  interval function of_intervals(x)
    interval, intent(in) :: x
  end function
  subroutine unrelated(x)
    interval :: x
  end subroutine
end interface
external :: of_reals
call search(of_reals)
contains
  subroutine search(f)
    procedure(of_intervals) :: f
  end subroutine
end
subroutine fill(x, n)
  interval :: x(n)
end
interval function total(x)
  interval :: x(3)
end
subroutine in_c(x) bind(c)
end
subroutine unrelated(x)
end
interval function of_reals(x)
end
function mixed(k)
  interval :: as_interval
  interval, pointer :: p
  real, target :: r
  p => r
entry as_interval(k)
end
