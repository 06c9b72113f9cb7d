! What the files hold. The first three are bounded and of modest size, for the descriptors that need that.
interval(8) :: x(7)
interval(4) :: s(7)
character(*), parameter :: formats(*) = [character(20) :: '(VF14.6)', '(VE25.16E3)', '(VG16.7)', '(SF14.6)', &
  '(SE16.7)', '(SG16.7)', '(G16.7)', '(SP,1P,VE16.7)', '(DC,VF14.6)', '(2F22.15)', '(2E26.17E3)', '(2ES26.17E3)', &
  '(2EN28.17E3)', '(2D26.17)']
namelist /box/ x, s
x = [(<0.1>), (<-2.5, 1024>), (<3.14159, 3.14160>), (<1D-310, 1D300>), (<ieee_negative_inf, 0>), &
  (<ieee_negative_inf, ieee_positive_inf>), (<ieee_positive_inf, ieee_negative_inf>)]
s = x
