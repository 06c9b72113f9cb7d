interval :: x
print '(a, f8.3)', 'at least', inf(x)  ! fires
print '(g12.4)', sup(x)  ! fires
end
