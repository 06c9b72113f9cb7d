interval :: x
! fortival: allow(integer-division) ! fires
x = 1.0/2
x = x*x  ! fortival: allow(self-multiplication, FV102) ! fires
x = 1/2  ! fortival: allow(integer-divison) ! fires
end
