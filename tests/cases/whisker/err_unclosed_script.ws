Text.
{{ local a = 1
print(a)
