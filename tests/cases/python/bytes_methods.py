def show(*cases):
    for case in cases:
        try:
            print(ascii(case()))
        except Exception as error:
            print(type(error).__name__, error)


class Packet:
    def __bytes__(self):
        return b"packet"


for kind in (bytes, bytearray):
    b = kind(b" Hello,\xe9 world\x1c\n")
    print(b, kind(), kind(2), kind([1, 255]), kind(range(3)), kind("é", "utf-8"), kind(b"'"), kind(b"'\"\\\t\x7f"))
    print(b.upper(), b.title(), b.swapcase(), b.strip(), b.strip(b" \n\x1c"), b.split(), b.rsplit(b"o", 1), b.splitlines())
    print(b.find(b"o"), b.rfind(111), b.count(108), b.index(b"w", 2), b.startswith((b"x", b" H")), b.partition(b","))
    print(b.replace(b"l", b"LL", 2), b.center(21, b"*"), kind(b"-").join([b"a", bytearray(b"b")]), b.isalpha(), b.isascii())
    print(b.hex(), b.hex(":", 3), b.hex(b" ", -3), kind.fromhex(" 0aFF 10"), b.decode("latin-1").encode(), len(b), b[1], b[1:3])
    print(b.translate(kind.maketrans(b"lo", b"01")), b.translate(None, delete=b"l"), list(kind(b"ab")), b == bytes(b))
    print(kind(b"%d %s %5.1f %c%c %r %b") % (1, b"\xff", 2.5, 65, b"b", "é", Packet()), kind(b"%(k)3s") % {b"k": b"v"})
    show(
        lambda: kind("a"), lambda: kind(-1), lambda: kind([256]), lambda: kind(["a"]), lambda: kind(1.5), lambda: kind(1, "ascii"),
        lambda: kind(n for n in [1, -1]), lambda: b.find("a"), lambda: b.find(256), lambda: b.index(b"z"), lambda: b.split("a"),
        lambda: b.startswith("a"), lambda: b.join(["a"]), lambda: b.strip("a"), lambda: b.ljust(3, "a"), lambda: kind.fromhex("a"),
        lambda: kind.fromhex("a b"), lambda: kind.fromhex(b"aa"), lambda: b.translate(b"a"), lambda: b.hex("ab"),
        lambda: kind(b"%s") % "a", lambda: kind(b"") % 1,
    )
print(bytes(Packet()), {b"a": 1}[bytes([97])], b"a" + b"b" * 2, 97 in b"a", b"a" < b"b")

a = bytearray(b"abc")
a.append(True), a.extend(b"de"), a.extend([102]), a.extend(a), a.insert(-100, 48), a.remove(98), a.reverse()
print(a, a.pop(), a.pop(0), a.copy() == a, a.copy() is a)
a[0], a[1:3] = 65, b"xyz"
a += b"!"
del a[-3:-1]
print(a)
sieve = bytearray([1]) * 12
sieve[4::2] = bytes(4)
print(sieve, sum(sieve), sieve.count(1), sieve.clear(), sieve)
show(
    lambda: a.append(256), lambda: a.append("a"), lambda: a.extend(5), lambda: a.extend([1, 300]), lambda: a.extend("a"),
    lambda: a.remove(0), lambda: a.pop(99), lambda: sieve.pop(), lambda: a.__setitem__(0, -1), lambda: hash(a), lambda: a,
)
