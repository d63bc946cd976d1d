# Each shortcut that compiled code takes must give exactly the long way's result.
import math
import random

random.seed(5)
MASK = 2**64 - 1
LOW, HIGH = -(2**63), 2**63 - 1


def digest(values):
    total = 0
    for value in values:
        total = (total * 1000003 + hash(value)) % (2**61 - 1)
    return total


def powers(x, y):
    return x**2, abs(x) ** 0.5, math.hypot(x, y), x * 2.0, x / 4.0


def divisions(n):
    return n // 7, n % 7, n // 1000000007, n % 1000000007, n // HIGH, n % HIGH, n // 3


def wide(a, b, m):
    return a * b % m, (a * b + a) % m, (a * b - b) & MASK, ((a << 13) ^ b) & MASK, (a & MASK) * 31 >> 7, a * b >> 70


def quotient(a, b):
    return a / b


floats = [random.uniform(-1, 1) * 10.0 ** random.randint(-120, 120) for _ in range(3000)] + [0.0, -0.0, 5e-324, 2.0, 1e150]
print(digest(powers(x, y) for x, y in zip(floats, floats[1:] + [3.0])), digest(powers(x, x * 0.7) for x in floats))
ints = [random.getrandbits(random.randint(1, 63)) for _ in range(1500)]
ints += [-n for n in ints] + [LOW, LOW + 1, -1, 0, HIGH - 1, HIGH]
print(digest(divisions(n) for n in ints))
words = ints + [random.getrandbits(64) for _ in range(1500)] + [MASK, MASK + 1, 2**63, LOW - 1]
print(digest(wide(random.choice(ints), b, abs(m) % HIGH + 1) for b, m in zip(ints, reversed(ints))))
print(digest(wide(a, random.choice(words), 998244353) for a in words))
parts = [0.0, -0.0, 1.5, -2.25, 1e-200, 3e200]
numbers = [complex(re, im) for re in parts for im in parts]
print(digest(int.from_bytes(repr(quotient(a, b)).encode(), "big") for a in numbers for b in numbers if b))


def shift_up(target, source, gap, count):
    for i in range(count):
        target[i + gap] = source[i] + 1


def shift_down(target, source, gap, count):
    for i in range(count - 1, -1, -1):
        target[i] = source[i + gap] * 0.5


for gap in list(range(7)) * 2:
    counts, halves = list(range(40)), [float(n) for n in range(40)]
    shift_up(counts, counts, gap, 30)
    shift_down(halves, halves, gap, 30)
    print(gap, digest(counts), digest(halves))
counts = [0] * 20
shift_up(counts, [1] * 9 + [HIGH] + [2] * 10, 0, 20)
print(counts)
try:
    shift_up(counts, list(range(13)), 0, 20)
except IndexError:
    print(counts)
