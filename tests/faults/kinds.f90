use hidden, only: wp
interval(16) :: a
interval(selected_real_kind(18)) :: b
interval(wp) :: c
interval*8 :: d
print *, (<1>)_2, interval(1, kind=10)
end
