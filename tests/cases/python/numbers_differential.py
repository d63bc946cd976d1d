"""Seeded inputs for every numeric operation, with one digest of the results for each group.

To find a difference, compare the output of `numbers_differential.py SCALE GROUP...`, which shows every result.
"""
import cmath
import decimal
import math
import operator
import random
import statistics
import sys
from decimal import Decimal
from fractions import Fraction

rng = random.Random(20240229)
pick = rng.choice
results = []
INF, NAN = math.inf, math.nan
EDGES = [0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 0.1, 1e16, 1e22, 1e23, 2.0**53, 2.0**63, 5e-324, 2.2250738585072014e-308,
         1.7976931348623157e308, 2.0**-25, 709.9, INF, NAN]
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv, operator.floordiv, operator.mod, divmod]
ORDERINGS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]


def record(function, *args):
    try:
        result = repr(function(*args))
    except (ArithmeticError, ValueError, TypeError) as error:
        result = f"{type(error).__name__}: {error}"
    results.append(f"{function.__name__}{args} = {result}" if shown else result)


def an_int():
    bits = pick([1, 3, 8, 31, 32, 53, 54, 62, 63, 64, 65, 126, 127, 128, 129, 200, 1023, 1024, 1100])
    return pick([1, -1]) * pick([rng.getrandbits(bits), (1 << bits) + rng.randint(-1, 1)])


def a_float():
    kind = rng.randrange(6)
    if kind == 0:
        size = pick(EDGES)
    elif kind == 1:
        size = math.ldexp(rng.random(), rng.randint(-1074, 1024))
    elif kind == 2:
        size = rng.randrange(100000) / pick([1, 2, 8, 10, 100, 1000])
    else:
        size = rng.random() * 10.0 ** rng.randint(-6 if kind == 3 else 0, 18 if kind == 3 else 2)
    return pick([size, -size])


def a_complex():
    return complex(a_float(), a_float())


def a_real():
    return pick([an_int, a_float, a_float, lambda: pick([True, False])])()


def a_fraction():
    return Fraction(rng.randint(-60, 60) * pick([1, 1, 10**20 + 1]), rng.randint(1, 60))


def a_decimal():
    if rng.random() < 0.06:
        return Decimal(pick(["Inf", "-Inf", "NaN", "-NaN7", "sNaN", "0", "-0.00", "0E+5", "1", "1.00", "-1", "1E+40"]))
    digits = pick([rng.randrange(10 ** pick([1, 2, 4, 9, 30])), pick([5, 25, 995, 10**9 - 1]) * 10 ** rng.randrange(3)])
    return Decimal(f"{pick('+-')}{digits}E{pick([0, 0, -1, -2, -3, 2, rng.randint(-40, 40)])}")


def a_spec(kinds, options):
    parts = [["<", ">", "^", "=", "*^", "0=", "é>"], ["+", "-", " "], *options, ["1", "9", "14", "25"], [","]]
    spec = "".join(pick(part) for part in parts if rng.random() < 0.3)
    return spec + pick(["", "", "", ".0", ".1", ".2", ".7", ".17", ".30"]) * ("b" not in kinds) + pick(kinds)


def a_numeral(alphabet):
    return "".join(rng.choices(alphabet, k=rng.randint(1, 6)))


def ints():
    a, b, c = an_int(), an_int(), an_int()
    for function in ARITHMETIC + [operator.and_, operator.or_, operator.xor, operator.lt, math.gcd, math.lcm]:
        record(function, a, b)
    for function in [operator.lshift, operator.rshift, round]:
        record(function, a, rng.randint(-30, 130))
    for function in [operator.neg, abs, float, hash, bin, oct, hex, math.isqrt, int.bit_length, int.bit_count]:
        record(function, a)
    record(lambda x: ~x, a)
    record(pow, a >> 100, rng.randint(-2, 9))
    record(pow, a, b >> 900 if b.bit_length() > 900 else b, c)
    record(lambda x, size, signed: x.to_bytes(size, "little", signed=signed), a, pick([1, 4, 8, 16, 17]), b < 0)
    record(lambda data, signed: int.from_bytes(data, signed=signed), rng.randbytes(rng.randrange(20)), b < 0)
    record(pick([math.comb, math.perm]), pick([rng.randrange(200), abs(a) >> 100]), rng.randrange(40))
    record(math.factorial, rng.randrange(120))


def floats():
    a, b = a_real(), a_float()
    for function in ARITHMETIC + ORDERINGS + [pow]:
        record(function, *pick([(a, b), (b, a)]))
    record(hash, b if b == b else 0.0)
    for function in [repr, int, round, float.hex, float.as_integer_ratio, float.is_integer]:
        record(function, b)
    for places in [rng.randint(-3, 6), rng.randint(-30, 30), rng.randint(-330, 330)]:
        record(round, b, places)
    record(float.fromhex, f"{rng.getrandbits(62):x}.8p{rng.randint(-1150, 970)}")


def complexes():
    a, b = a_complex(), pick([a_complex, a_real])()
    for function in ARITHMETIC[:4] + [operator.eq, pow, complex]:
        record(function, *pick([(a, b), (b, a)]))
    record(pow, a, rng.randint(-5, 105))
    record(abs, a)
    if a == a:
        record(hash, a)


def formats():
    options = [["z"], ["#"], ["0"]]
    for _ in range(3):
        record(format, an_int() >> pick([0, 60, 1000]), a_spec(["", "d", "b", "o", "x", "X", "n", "_d", "_x"], options))
        record(format, a_float(), a_spec(["", "", "e", "E", "f", "f", "F", "g", "G", "n", "%"], options))
    record(format, a_complex(), a_spec(["", "e", "f", "G"], options))


def numerals():
    record(int, a_numeral([*"0011279af_+- ", "0x", "0b", "0o", "٣"]), pick([0, 2, 10, 10, 16, 36]))
    record(float, a_numeral([*"00123..ee_+- ", "inf", "nan", "٣"]))
    record(complex, a_numeral([*"0123.e++--jjj() ", "inf"]))
    record(float.fromhex, a_numeral([*"01f8..pp+- ", "0x"]))
    record(float, f"{an_int()}e{rng.randint(-400, 20)}")


def math_functions():
    x, y = a_float(), a_float()
    for name in """acos acosh asin asinh atan atanh cbrt ceil cos cosh degrees erf erfc exp exp2 expm1 fabs floor frexp
            gamma lgamma log log10 log1p log2 modf radians sin sinh sqrt tan tanh trunc ulp""".split():
        record(getattr(math, name), x)
    for name in "atan2 copysign fmod hypot isclose log nextafter pow remainder".split():
        record(getattr(math, name), x, y)
    record(pick([math.log, math.log2, math.log10, math.sqrt]), an_int() ** 3)
    record(math.ldexp, x, rng.randint(-1200, 1200))
    values = [a_float() for _ in range(rng.randrange(7))]
    record(math.fsum, values + [-value for value in values[::2]])
    record(math.hypot, *values)
    record(math.dist, values, values[::-1])
    record(math.prod, values)


def cmath_functions():
    z = a_complex()
    for name in """acos acosh asin asinh atan atanh cos cosh exp isinf log log10 phase polar sin sinh sqrt tan
            tanh""".split():
        record(getattr(cmath, name), z)
    record(cmath.rect, z.real, z.imag)
    record(cmath.isclose, z, z * pick([1 + 1e-9, 1 + 1e-10]))


def fractions():
    a, b = a_fraction(), pick([a_fraction, a_fraction, a_float, lambda: rng.randint(-3, 3)])()
    for function in ARITHMETIC + ORDERINGS:
        record(function, *pick([(a, b), (b, a)]))
    for function in [str, hash, int, float, round, math.floor, math.ceil, abs, bool]:
        record(function, a)
    record(round, a, rng.randint(-2, 3))
    record(pow, pick([a, 2, 2.5]), Fraction(rng.randint(-4, 4), pick([1, 1, 2])))
    record(Fraction.limit_denominator, Fraction(rng.uniform(-9, 9)), rng.randint(1, 2000))
    record(Fraction, a_numeral("00123./_+- ") + pick(["", "", "e2", "E-1"]))


def decimals():
    roundings = "DOWN UP FLOOR CEILING HALF_DOWN HALF_UP HALF_EVEN 05UP".split()
    limit = pick([999999, 999999, 40])
    context = decimal.Context(pick([1, 4, 9, 28]), "ROUND_" + pick(roundings), -limit, limit, traps=pick([None, []]))
    a, b = a_decimal(), a_decimal()

    def operate(name, *operands):
        context.clear_flags()
        return getattr(context, name)(*operands), sorted(flag.__name__ for flag, up in context.flags.items() if up)

    for name in """add subtract multiply divide divide_int remainder remainder_near divmod quantize compare
            compare_total max min_mag""".split():
        record(operate, name, a, b)
    for name in "plus minus sqrt normalize to_integral_exact to_eng_string next_plus next_minus logb".split():
        record(operate, name, a)
    record(operate, pick(["exp", "ln", "log10"]), a)
    context.Emin = -999999
    record(operate, "power", a, pick([rng.randint(-9, 30), Decimal(rng.randint(-30, 30)) / 4]))
    record(operate, "fma", a, b, a)
    with decimal.localcontext(context):
        record(pick(ORDERINGS), a, pick([b, 3, 0.25, Fraction(1, 3)]))
        record(pick([int, float, round, math.floor, Decimal.as_tuple, Decimal.as_integer_ratio]), a)
        kinds = ["", "e", "E", "f", "f", "g", "%"]
        record(format, a, pick([a_spec(kinds, []).replace("0=", "_="), "+012,.3" + pick(kinds)]))
    if not a.is_nan():
        record(hash, a)
    record(Decimal, pick([a_float(), a_numeral([*"00123..e_+- ", "inf", "nan"])]))


def summaries():
    make = pick([lambda: rng.randint(0, 9), lambda: rng.uniform(0, 1e6), a_fraction, lambda: Decimal(rng.randrange(999)) / 8])
    data = [make() for _ in range(rng.randrange(7))]
    for name in """mean fmean geometric_mean harmonic_mean median median_low median_high median_grouped mode multimode
            variance pvariance stdev pstdev quantiles""".split():
        record(getattr(statistics, name), data)
    pairs = [[rng.uniform(-5, 5) for _ in data] for _ in "xy"]
    record(pick([statistics.covariance, statistics.correlation, statistics.linear_regression]), *pairs)


GROUPS = {ints: 200, floats: 300, complexes: 200, formats: 400, numerals: 400, math_functions: 150, cmath_functions: 150,
          fractions: 80, decimals: 80, summaries: 25}
scale = int(sys.argv[1]) if len(sys.argv) > 1 else 1
shown = sys.argv[2:]
for group, rounds in GROUPS.items():
    if shown and group.__name__ not in shown:
        continue
    results.clear()
    for _ in range(rounds * scale):
        group()
    text = "\n".join(results)
    print(text if shown else f"{group.__name__}: {len(results)} results, {int.from_bytes(text.encode()) % (2**61 - 1):x}")
