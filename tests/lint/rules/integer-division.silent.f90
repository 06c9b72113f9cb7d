integer, parameter :: eight = 8
interval :: x, v(9)
integer :: n, m
x = 4/2 + eight/4 + 4*n/2 + (6*n + 3)/3 + n*(n + 1)/2 + n*m/m
x = x/2*n/m + 1.0/2
x = v(n/2) + int(n/m) + (-1)**(n/2) + 2**n
x = scale(x, n/2)
n = 1/2
end
