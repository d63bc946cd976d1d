"""The edges and errors of math, cmath, time and timeit."""
import cmath
import time
import timeit
from fractions import Fraction
from math import *


def show(*thunks):
    for thunk in thunks:
        try:
            print(repr(thunk()))
        except Exception as error:
            print(f"{type(error).__name__}: {error}")


show(lambda: (pi, e, tau, inf, nan), lambda: sqrt(2), lambda: sqrt(-0.0), lambda: sqrt(-1), lambda: sqrt("a"))
show(lambda: sqrt(1j), lambda: sqrt(10**400), lambda: sqrt(Fraction(1, 4)), lambda: sqrt(True))
show(lambda: log(8, 2), lambda: log(1000, 10), lambda: log10(1000), lambda: log2(2**2000), lambda: log(10**400))
show(lambda: log(0), lambda: log(-(10**400)), lambda: log(2, 1), lambda: log(), lambda: log1p(-1))
show(lambda: exp(1000), lambda: exp(-1000), lambda: cosh(1000), lambda: sin(inf), lambda: atanh(1), lambda: acos(2))
show(lambda: cbrt(27), lambda: cbrt(-64), lambda: cbrt(0.001), lambda: atan2(0.0, -0.0))
show(lambda: pow(2, 3), lambda: pow(0, -1), lambda: pow(10, 400), lambda: pow(-1, 0.5), lambda: pow(nan, 0))
show(lambda: fmod(1, 0), lambda: fmod(-7, 3), lambda: remainder(7, 2), lambda: remainder(1, 0))
show(lambda: ldexp(1, 1.0), lambda: ldexp(1, 10**30), lambda: ldexp(1, -(10**30)), lambda: frexp(8), lambda: frexp(inf))
show(lambda: modf(-2.5), lambda: modf(inf), lambda: ulp(0), lambda: ulp(1))
show(lambda: floor(-2.5), lambda: ceil(-2.5), lambda: trunc(-2.5), lambda: floor(1e20), lambda: floor(2**70))
show(lambda: floor(Fraction(-5, 2)), lambda: floor("a"), lambda: trunc("a"), lambda: ceil(nan))
show(lambda: factorial(0), lambda: factorial(20), lambda: factorial(30), lambda: factorial(-1), lambda: factorial(1.0))
show(lambda: factorial(2**63), lambda: factorial(3000) % 1000000007)
show(lambda: isqrt(24), lambda: isqrt(10**40 - 1), lambda: isqrt(-1), lambda: isqrt(1.0), lambda: gcd())
show(lambda: gcd(-3), lambda: gcd(12, 18, 8), lambda: gcd(1.0), lambda: gcd(-(2**63), 0), lambda: lcm())
show(lambda: lcm(4, 6, 0))
show(lambda: comb(5, 2), lambda: comb(2, 5), lambda: comb(100, 50), lambda: comb(10**30, 2), lambda: comb(-1, 1))
show(lambda: comb(1, -1), lambda: comb(2**70, 2**69), lambda: perm(5), lambda: perm(5, 2), lambda: perm(2, 5))
show(lambda: fsum([0.1] * 10), lambda: fsum([1e100, 1, -1e100]), lambda: fsum([1e-16, 1, 1e16]))
show(lambda: fsum([inf, -inf]), lambda: fsum([1e308, 1e308]), lambda: fsum(["a"]), lambda: fsum([-0.0]))
show(lambda: prod([]), lambda: prod(range(1, 25)), lambda: prod([2], start=1.5), lambda: prod([2, 3], start="a"))
show(lambda: hypot(), lambda: hypot(3, 4), lambda: hypot(inf, nan), lambda: hypot(1, 2, 2))
show(lambda: dist((0, 0), [3, 4]), lambda: dist([1], [1, 2]), lambda: dist(1, 2), lambda: isclose(1, 1 + 1e-10))
show(lambda: isclose(0, 1e-9, abs_tol=1e-8), lambda: isclose(1, 2, rel_tol=-1))
show(lambda: gamma(5), lambda: gamma(0.5), lambda: gamma(-0.5), lambda: gamma(0), lambda: gamma(200))
show(lambda: gamma(-inf), lambda: lgamma(0), lambda: lgamma(10), lambda: lgamma(1e308), lambda: degrees(pi))
show(lambda: isinf(10**400))
show(lambda: atan2(1))

# cmath.
show(lambda: cmath.sqrt(-4), lambda: cmath.exp(cmath.pi * 1j), lambda: cmath.log(-1), lambda: cmath.log(8, 2))
show(lambda: cmath.polar(1j), lambda: cmath.rect(2, pi / 2), lambda: cmath.phase(-1))
show(lambda: cmath.sqrt("a"), lambda: cmath.log(0), lambda: cmath.exp(1000), lambda: cmath.rect(1j, 1))
show(lambda: cmath.log(1, 1), lambda: cmath.rect(1, inf), lambda: (cmath.infj, cmath.nanj))

# Clocks.
show(lambda: [type(clock()).__name__ for clock in (time.time, time.monotonic, time.perf_counter, time.process_time, time.time_ns)])
show(lambda: time.perf_counter_ns() <= time.perf_counter_ns(), lambda: time.sleep(0), lambda: time.sleep(0.001))
show(lambda: time.sleep(-1), lambda: time.sleep("a"), lambda: time.sleep(nan))
show(lambda: timeit.timeit(lambda: print("timed"), number=2) >= 0, lambda: len(timeit.repeat(list, repeat=3, number=1)))
show(lambda: timeit.timeit(5))

# Infinities, NaNs and signed zeros in cmath.
PARTS = [-inf, -2.5, -0.0, 0.0, 1.0, inf, nan]


def outcome(function, z):
    try:
        return str(function(z))
    except (ValueError, OverflowError) as error:
        return type(error).__name__


for name in "acos acosh asin asinh atan atanh cos cosh exp log sin sinh sqrt tan tanh".split():
    print(name, *(outcome(getattr(cmath, name), complex(re, im)) for re in PARTS for im in PARTS))
