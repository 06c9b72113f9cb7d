use hidden
interval :: x
class(*), allocatable :: anything
x = sum(u)/2
select type (anything)
type is (interval)
end select
end
