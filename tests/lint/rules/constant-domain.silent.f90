interval, parameter :: around = (<-1, 1>)
interval :: x
x = 0/x + around/2 + sqrt(x) + asin(around) + around**2 + 2.0**x + sqrt((<0, 1>))
x = divix(x, around, x)
end
