interval :: x
x = (<2, 1>)
x = (<0.1000000000000000000000001, 0.1>)
x = (<IEEE_POSITIVE_INF, 1>)
x = (<1, n>)
end
