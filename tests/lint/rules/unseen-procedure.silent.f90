interval :: x
call below(x)
call inner(x)
call elsewhere(mid(x))
call random_number(x)
contains
  subroutine inner(x)
    interval :: x
  end subroutine
end
subroutine below(x)
  interval :: x
end
