import bisect
import cmath
import collections
import csv
import dataclasses
import functools
import heapq
import itertools
import json
import math
import numbers
import operator
import random
import statistics
import sys
import time
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np


def show(*calls):
    for call in calls:
        try:
            print(repr(call()))
        except Exception as error:
            print(type(error).__name__, error)

i, u, x, s, z, t = np.int64(3), np.uint8(2), np.float64(2.5), np.float32(0.1), np.complex128(1 + 2j), np.True_
floats, ints = np.array([2.5, -1.0, 7.25, 0.0]), np.array([3, 1, 2, 2])
for value in i, u, x, s, z, t, np.uint64(2**64 - 1), np.float16(1.5), np.complex64(1j):
    print(repr(value), value, type(value), value.dtype, value.shape, value.ndim, value.size, value.itemsize, [value.item()])
    print([value.real, value.imag, value.T], hash(value) == hash(value.item()), bool(value), bool(value * 0), f"{value}|{value:>22}")
    print([isinstance(value, kind) for kind in (int, float, complex, bool, np.integer, np.floating, np.number, np.generic)])
show(
    lambda: int(x),
    lambda: int(s),
    lambda: float(i),
    lambda: float(s),
    lambda: complex(z),
    lambda: complex(x, i),
    lambda: int(t),
    lambda: round(x),
    lambda: round(i),
    lambda: abs(np.int8(-3)),
    lambda: abs(z),
    lambda: x.is_integer(),
    lambda: x.as_integer_ratio(),
    lambda: x.hex(),
    lambda: np.float64.fromhex("0x1p1"),
    lambda: z.conjugate(),
    lambda: i.bit_count(),
    lambda: i.bit_length,
    lambda: len(x),
    lambda: iter(x),
    lambda: int(np.float64("nan")),
    lambda: bin(i),
    lambda: chr(np.int32(65)),
    lambda: bytes([u]),
    lambda: operator.index(u),
    lambda: operator.index(t),
    lambda: t is np.bool(1),
    lambda: not t,
)
show(
    lambda: np.float64(),
    lambda: np.float64("1e3"),
    lambda: np.float32([1, 2]),
    lambda: np.int8(1.9),
    lambda: np.int8("3"),
    lambda: np.uint8(-1),
    lambda: np.int8(np.int64(300)),
    lambda: np.complex128(1, 2),
    lambda: np.bool("a"),
    lambda: np.floating(1),
    lambda: np.float64(np.array(2)),
    lambda: np.float64.__mro__,
    lambda: np.float64(Fraction(1, 8)),
)
show(
    lambda: "abcd"[i],
    lambda: [1, 2, 3][u],
    lambda: (1, 2, 3)[u:],
    lambda: [1][x],
    lambda: [1][t],
    lambda: list(range(u, i + 3, u)),
    lambda: range(x),
    lambda: i in range(5),
    lambda: range(9).index(i),
    lambda: [1, 3].index(i),
    lambda: 2.5 in [x],
    lambda: 0.1 in [s],
    lambda: (i, x) == (3, 2.5),
    lambda: [i] < [4],
    lambda: [3, 3].count(i),
    lambda: "a".ljust(i),
    lambda: list(enumerate("a", i)),
)
show(
    lambda: {3: "a", 2.5: "b", True: "c", 1 + 2j: "d"}[i],
    lambda: {2.5: "b"}[x],
    lambda: {1: "c"}[t],
    lambda: {1 + 2j: "d"}[z],
    lambda: {(3, 2): "e"}[i, u],
    lambda: {i: 1}[3.0],
    lambda: {np.float32(0.5): 1}[0.5],
    lambda: {i, 3, 3.0, u, np.int8(2)},
    lambda: collections.Counter(ints),
    lambda: sorted(set(ints)),
    lambda: functools.lru_cache(None)(repr)(i),
)
show(
    lambda: "%d %5.2f %s %r %x %e %c %d" % (i, x, x, x, u, s, np.int8(65), x),
    lambda: "%.3f" % x,
    lambda: "%s" % floats,
    lambda: "{:03d} {:.1%} {:,} {:+.1f}".format(i, x, np.int64(10**6), z),
    lambda: f"{x!r} {s!s} {s} {t:d} {x=}",
    lambda: format(x, "d"),
    lambda: str([s]),
    lambda: str(np.float64(1e16)),
)
show(
    lambda: sum(floats),
    lambda: sum(ints),
    lambda: sum(ints > 1),
    lambda: sum(v * v for v in floats),
    lambda: sum([1.5], x),
    lambda: min(floats),
    lambda: max(ints),
    lambda: max(x, 2),
    lambda: max(x, 3),
    lambda: min(i, 3),
    lambda: max(floats, key=abs),
    lambda: sorted(floats),
    lambda: sorted([x, 1, i, 0.5, s]),
    lambda: sorted(zip(ints, floats), reverse=True),
    lambda: any(floats > 7),
    lambda: all(floats),
    lambda: divmod(x, 2),
    lambda: pow(i, 2),
)
show(
    lambda: math.sqrt(x),
    lambda: math.sin(i),
    lambda: math.log(u, u),
    lambda: math.floor(x),
    lambda: math.ceil(s),
    lambda: math.trunc(x),
    lambda: math.floor(i),
    lambda: math.factorial(i),
    lambda: math.gcd(i, u),
    lambda: math.comb(i, u),
    lambda: math.isqrt(i),
    lambda: math.fsum(floats),
    lambda: math.prod(ints),
    lambda: math.hypot(*floats),
    lambda: math.dist(floats, ints),
    lambda: math.isclose(x, 2.5),
    lambda: math.isnan(s),
    lambda: math.exp(np.array(0.0)),
    lambda: math.exp(floats),
    lambda: cmath.sqrt(z),
    lambda: cmath.phase(np.complex64(1j)),
    lambda: cmath.exp(x),
)
show(
    lambda: json.dumps({x: [x, np.float64("nan")]}),
    lambda: json.dumps(list(floats), indent=1),
    lambda: json.dumps(i),
    lambda: json.dumps(t),
    lambda: json.dumps(floats),
    lambda: json.dumps([s, ints], default=lambda value: value.tolist()),
)
show(
    lambda: statistics.mean(floats),
    lambda: statistics.mean(ints),
    lambda: statistics.mean([x, 1.0]),
    lambda: statistics.fmean(floats),
    lambda: statistics.median(floats),
    lambda: statistics.stdev(floats),
    lambda: statistics.variance(floats),
    lambda: statistics.mode(ints),
    lambda: Fraction(x),
    lambda: Fraction(i),
    lambda: Fraction(i, 6),
    lambda: Fraction(1, 2) ** i,
    lambda: bool(Fraction(1, 2) < i),
    lambda: bool(Fraction(3) == i),
    lambda: Decimal(x),
    lambda: Decimal(1) + i,
)
show(
    lambda: heapq.nsmallest(u, floats),
    lambda: bisect.bisect([1.0, 3.0], x),
    lambda: bisect.bisect(np.array([1, 3, 5]), 4),
    lambda: list(itertools.islice(itertools.count(i), 2)),
    lambda: list(itertools.repeat(1, u)),
    lambda: list(itertools.combinations(ints[:3], u)),
    lambda: list(itertools.accumulate(floats)),
    lambda: list(itertools.product("a", repeat=u)),
    lambda: collections.deque("abcd")[i],
    lambda: time.sleep(np.float64(0)),
)
random.seed(x)
random.shuffle(ints)
show(
    lambda: ints,
    lambda: random.randint(u, i),
    lambda: random.randrange(i),
    lambda: random.choice(floats),
    lambda: random.uniform(x, i),
    lambda: random.gauss(x, s),
    lambda: random.choices(ints, floats + 1, k=u),
    lambda: random.sample(range(9), i),
    lambda: random.sample(ints, 1),
    lambda: random.expovariate(x),
    lambda: float(random.triangular(0, x)),
)
csv.writer(sys.stdout, lineterminator="\n").writerows([floats, ints, [s, t, z]])
match x:
    case float(matched):
        print("matches", matched)
match i:
    case 3:
        print("matches 3")


@dataclasses.dataclass
class Holder:
    value: object

    def __float__(self):
        return self.value

    __complex__ = __float__


warnings.simplefilter("ignore", DeprecationWarning)
show(
    lambda: float(Holder(x)),
    lambda: float(Holder(s)),
    lambda: complex(Holder(z)),
    lambda: Holder(floats) == Holder(floats),
    lambda: Holder(floats) == Holder(+floats),
    lambda: (float.__repr__(x), float.is_integer(x)),
    lambda: [isinstance(value, numbers.Integral) for value in (i, x, t)],
    lambda: (round(np.float64(2.675), 2), round(np.int64(15), -1), s.astype(int), x.sum(), i.reshape(1), t.any()),
)
