"""The constructors, methods and built-in functions of numbers, with their errors."""
import sys

inf, nan = float("inf"), float("nan")


class Index:
    def __index__(self):
        return 5


class Wrong:
    def __int__(self):
        return 1.5

    def __float__(self):
        return 1

    def __complex__(self):
        return 1


class Custom:
    def __abs__(self):
        return "abs"

    def __round__(self, places=None):
        return "round", places

    def __divmod__(self, other):
        return "divmod", other

    def __rdivmod__(self, other):
        return "rdivmod", other

    def __pow__(self, exponent, modulus=None):
        return "pow", exponent, modulus

    def __int__(self):
        return 7

    def __float__(self):
        return 7.5

    def __complex__(self):
        return 7j


def show(*thunks):
    for thunk in thunks:
        try:
            print(repr(thunk()))
        except Exception as error:
            print(f"{type(error).__name__}: {error}")


# Operators.
show(lambda: 1 // 0, lambda: 1 % 0, lambda: 1 / 0, lambda: 2**70 // 0, lambda: 2**70 % 0, lambda: divmod(1, 0))
show(lambda: 1.0 / 0, lambda: 1.0 // 0, lambda: 1.0 % 0, lambda: divmod(1.0, 0), lambda: 1j / 0)
show(lambda: 0**-1, lambda: 0.0**-1, lambda: 0j**-1, lambda: 0j**0, lambda: 0j**1j, lambda: 2**-2)
show(lambda: (-8) ** (1 / 3), lambda: 10.0**400, lambda: (-8) ** 1e308, lambda: 1e200j**2, lambda: 2 ** -(10**400))
show(lambda: 1 << -1, lambda: 1 >> -1, lambda: 1 << 2**70, lambda: 1 << 2**64, lambda: 0 << 2**70, lambda: -5 >> 2**70)
show(lambda: 1 ** 2**70, lambda: (-1) ** (2**70 + 1), lambda: 0 ** 2**70)
show(lambda: 10**400 / 3, lambda: 10**400 / 10**399, lambda: 1 / 10**400, lambda: 0 / -5, lambda: 10**400 + 0.5)
show(lambda: 10**400 > 1e308, lambda: 2**53 + 1 == 2.0**53)
show(lambda: True + True, lambda: True & False, lambda: True | 2, lambda: True ^ True, lambda: -True, lambda: ~True)
show(lambda: +True, lambda: True / 2, lambda: True << 70, lambda: abs(True))
show(lambda: -(-(2**63)), lambda: abs(-(2**63)), lambda: -(2**63) // -1, lambda: -(2**63) % -1)
show(lambda: divmod(-(2**63), -1), lambda: 1.5 & 1, lambda: 1j // 1, lambda: 1j < 2j, lambda: ~1.5, lambda: 1 @ 1)
show(lambda: 1 + 0j == 1, lambda: 2**70 + 0j == 2**70, lambda: {1: "int"}[1 + 0j], lambda: hash(-1))
show(lambda: hash(2**61 - 1), lambda: hash(0.5), lambda: hash(1 + 2j))

# int and bool.
show(lambda: int(), lambda: int("  -12_3\n"), lambda: int("0x_ff", 0), lambda: int("z", 36), lambda: int("10", base=2))
show(lambda: int(b"12"), lambda: int(bytearray(b"7")), lambda: int("١٢"))
show(lambda: int(-2.9), lambda: int(1e30), lambda: int(True), lambda: int(Index()), lambda: int(Custom()))
show(lambda: int("010", 0), lambda: int("000", 0), lambda: int("1__0"), lambda: int(""), lambda: int("1.0"))
show(lambda: int(base=2), lambda: int(1, 2), lambda: int("1", 1), lambda: int("1", 1.0), lambda: int([]))
show(lambda: int(1j), lambda: int(Wrong()), lambda: int(x=1), lambda: int(1, 2, 3), lambda: int(b"x"))
show(lambda: int(inf), lambda: int(nan), lambda: len(str(10**4299)), lambda: str(10**4300), lambda: int("1" * 4301))
show(lambda: len(hex(10**5000)), lambda: int("1" * 5000, 2) % 97)
show(lambda: bool(), lambda: bool([0]), lambda: bool(0.0), lambda: bool(0j), lambda: bool(1, 2), lambda: bool(x=1))
show(lambda: isinstance(True, int), lambda: True.real, lambda: True.conjugate())
show(lambda: (5).numerator, lambda: (5).denominator, lambda: (5).imag, lambda: (5).as_integer_ratio())
show(lambda: (-255).bit_length(), lambda: (2**100 - 1).bit_count())
show(lambda: (1).to_bytes(), lambda: (256).to_bytes(), lambda: (-1).to_bytes(), lambda: (1).to_bytes(-1))
show(lambda: (1).to_bytes(1, "x"), lambda: (1).to_bytes(1, 2))
show(lambda: (-128).to_bytes(1, signed=True), lambda: (128).to_bytes(1, signed=True), lambda: (0).to_bytes(0))
show(lambda: (258).to_bytes(length=3, byteorder="little"))
show(lambda: int.from_bytes([1, 0]), lambda: int.from_bytes(b"\xff", signed=True), lambda: int.from_bytes(b""))
show(lambda: bool.from_bytes(b"\2"))
show(lambda: int.from_bytes(1), lambda: int.from_bytes("a"), lambda: int.from_bytes([256]))
show(lambda: int.from_bytes([1.0]))
show(lambda: (7).__add__(1), lambda: (7).__add__(1.0), lambda: (7).__divmod__(2), lambda: (7).__rdivmod__(20))
show(lambda: (7).__index__(), lambda: (7).__format__("03"))

# float.
show(lambda: float(), lambda: float(" 1_0.5e1 "), lambda: float("-Infinity"), lambda: float("nan"))
show(lambda: float(b"1.5"), lambda: float(Index()), lambda: float(Custom()), lambda: float("1e999"))
show(lambda: float("1_"), lambda: float(b"x"), lambda: float([]), lambda: float(1j), lambda: float(Wrong()))
show(lambda: float(1, 2), lambda: float(x=1), lambda: float(10**400))
show(lambda: 0.1 + 0.2, lambda: 1e16, lambda: 1e15, lambda: 0.0001, lambda: 0.00001, lambda: -0.0, lambda: 5e-324)
show(lambda: 1e23, lambda: 2.0**-25, lambda: 123456789012345678.0)
show(lambda: (0.75).as_integer_ratio(), lambda: inf.as_integer_ratio(), lambda: nan.as_integer_ratio())
show(lambda: (2.0).is_integer(), lambda: inf.is_integer())
show(lambda: (5e-324).hex(), lambda: (-0.0).hex(), lambda: (1.5).hex(), lambda: float.fromhex("-0x1.8p1"))
show(lambda: float.fromhex("x"), lambda: float.fromhex("1p9999"))

# complex.
show(lambda: complex(), lambda: complex(1), lambda: complex(imag=2), lambda: complex(1j, 1j))
show(lambda: complex(-0.0, -0.0), lambda: complex(" ( 1e3-j ) "), lambda: complex(Custom()))
show(lambda: complex("1", 2), lambda: complex(1, "2"), lambda: complex([]), lambda: complex(1, []))
show(lambda: complex("x"), lambda: complex("1_"), lambda: complex(Wrong()))
show(lambda: (3 + 4j).real, lambda: (3 + 4j).imag, lambda: (3 + 4j).conjugate(), lambda: abs(3 + 4j))
show(lambda: abs(1.7e308 + 1.7e308j), lambda: -1j, lambda: complex(nan, -inf))

# Built-in functions.
show(lambda: round(0.5), lambda: round(1.5), lambda: round(-2.5), lambda: round(2.675, 2), lambda: round(1250, -2))
show(lambda: round(1350, -2), lambda: round(1250.5, -2), lambda: round(True))
show(lambda: round(1.5, None), lambda: round(number=1.25, ndigits=1), lambda: round(-1.5, -400))
show(lambda: round(1.5, 10**30), lambda: round(-0.001, 1), lambda: round(5, -30))
show(lambda: round(1.5, 1.0), lambda: round("a"), lambda: round(1j), lambda: round(inf), lambda: round(inf, 1))
show(lambda: round(1.7e308, -308), lambda: round(), lambda: round(Custom(), 2))
show(lambda: abs("a"), lambda: abs(Custom()), lambda: divmod("a", 1), lambda: divmod(1j, 1), lambda: divmod(-7, 2))
show(lambda: divmod(7.5, -2), lambda: divmod(Custom(), 1), lambda: divmod(1, Custom()))
show(lambda: pow(2, 10, 1000), lambda: pow(2, 10, -7), lambda: pow(3, -1, 7), lambda: pow(5, 0, 1))
show(lambda: pow(base=2, exp=3, mod=None), lambda: pow(2, 10**18, 2**63 - 25))
show(lambda: pow(1, 2, 0), lambda: pow(2, -1, 4), lambda: pow(1.0, 2, 3), lambda: pow(1j, 2, 3), lambda: pow("a", 2, 3))
show(lambda: pow(2), lambda: pow(Custom(), 2, 3))
show(lambda: bin(-5), lambda: oct(8), lambda: hex(-(2**64)), lambda: hex(True), lambda: bin(Index()), lambda: bin(1.0))
show(lambda: bin())

# Format specifiers.
show(lambda: format(1234567, ","), lambda: format(255, "#010_x"), lambda: format(1, "0=10,"))
show(lambda: format(1, "^010,"), lambda: format(65, "c"), lambda: format(True, "5"))
show(lambda: format(inf, "010,"), lambda: format(1.0, "#.0"), lambda: format(100.0, ".3"))
show(lambda: format(-0.001, "z.1f"), lambda: format(0.256, ".1%"), lambda: format(2j, "f"))
show(lambda: format(1, ".2"), lambda: format(1, "z"), lambda: format(1, "+c"), lambda: format(1, ",x"))
show(lambda: format(1, ",_"), lambda: format(1, ".f"), lambda: format(1, "dd"))
show(lambda: format(1, "s"), lambda: format(1, "é"), lambda: format(-1, "c"), lambda: format(1.0, "d"))
show(lambda: format(1j, "010"), lambda: format(1j, "=9"), lambda: format(1, "9" * 20))
show(lambda: format("abc", "*^7.2"), lambda: format("a", "05"), lambda: format("a", "+"), lambda: format("a", "=5"))
show(lambda: format("a", ","), lambda: format("a", "d"))

sys.set_int_max_str_digits(0)
print(len(str(7**9000)), int("9" * 6000) % 1000003)
