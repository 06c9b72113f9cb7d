interval :: x
print '(rd, f8.3, ru, f8.3)', inf(x), sup(x)
write (*, '(f8.3)', round='up') sup(x)
print '(vf8.3, f8.3)', inf(x), mid(x)
end
