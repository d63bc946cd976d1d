"""Every way to write a number, a string or a name."""
print(__doc__)
print(0, 00, 0_0, 1_000, 0xFF, 0Xf_f, 0o17, 0O1_7, 0b101, 0B_1, 9223372036854775807, 9223372036854775808)
print(-9223372036854775808, -9223372036854775809, 0xFFFFFFFFFFFFFFFFFF, -0, - -3, +4, ~5, -~5)
print(1., .5, 1.5, 1e3, 1E-3, 1.e2, .1e+2, 1_0.0_1e0_1, 01.5, 09e1, 1e400, -0.0, 5e-324)
print(2j, 1.5J, 1e2j, 010j, -1j, 1 + 2j)
print(1if 1else 2, 00or 7, [1for _ in "ab"], 1 .real, 1..real, 0xfor 1)
print(2 ** 62, 2 ** 63, 2 ** -1, (-2) ** 63, 1 << 62, 1 << 63, -1 << 63, 0 ** 0, 10 ** 9 + 7, 3037000500 * 3037000500)
print(None, True, False, ..., __debug__)

print('a"b', "a'b", '''a'b"c''', """a""b""", '', """""", 'a' "b" '''c''', u'x', U"y")
print(repr('\\ \' \" \a \b \f \n \r \t \v \0 \7 \101 \1011 \x41 \u00e9 \U0001F600 \777'))
print(repr('a\
b'), repr(r'a\
b'), repr(r'\n\''), repr(R"\\"), repr("""a
b"""), repr('#no comment'))
print(repr('\N{GREEK SMALL LETTER PI} \N{degree sign}'))
print(b'a\x00\xff\n\101', B"x" b'y', rb'\n', Br'\x', b'\\u0041', b'''
''')

π = 3
größe = π * 2
ﬁne = "folded"
变量 = 1
print(größe, fine, 变量)

match = case = _ = type = 1
match += 1
match: int = match + case
print(match, case)
match = [1, 2]
match[0] = 5
match[1]: int = 6
print(match)

total = 1 + \
    2 + (3 +  # a comment
         4

  + 5)
x = 1; y = 2;
if x: y += 1; x += 1
print(total, x, y)
if x:
	if y:
		print("tabs")
 # a comment at any depth

	print("done")
