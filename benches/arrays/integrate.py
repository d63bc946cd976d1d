# Running midpoint-rule integrals of functions passed as arguments. Size: intervals.
# Summing the running integral makes the checksum depend on every interval.
import math
import sys

from numba import njit


@njit
def integrate(f, a, b, n):
    h = (b - a) / n
    area = 0.0
    running = 0.0
    for i in range(n):
        area += f(a + (i + 0.5) * h) * h
        running += area
    return area, running


@njit
def lorentzian(x):
    return 4.0 / (1.0 + x * x)


@njit
def semicircle(x):
    return math.sqrt(1.0 - x * x)


@njit
def cubic(x):
    return x * x * x - 2.0 * x + 1.5


def report(name, f, a, b, n):
    area, running = integrate(f, a, b, n)
    print(f"{name} {area:.9f} {running:.3f}")


def main(n):
    report("lorentzian", lorentzian, 0.0, 1.0, n)
    report("semicircle", semicircle, -1.0, 1.0, n)
    report("cubic", cubic, 0.0, 2.0, n)


if __name__ == "__main__":
    main(int(sys.argv[1]))
