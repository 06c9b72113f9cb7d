interval :: x, y, v(2)
real :: r
y = x*y + v(1)*v(2) + r*r*x + y/x*x + next()*next()
!$interval sharpen
y = x*x
contains
  interval function next()
    call random_number(next)
  end function
end
