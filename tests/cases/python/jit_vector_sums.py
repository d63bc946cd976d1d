# The terms of a sum are computed in vectors, but added in order, for every length and wherever a check fails.
import math


def harmonic(first, stop, step):
    total = 0.0
    for k in range(first, stop, step):
        total += 1.0 / (k + 0.5)
    return total


def falling(n):
    total, running, last = 0.0, 0.0, 0.0
    for k in range(n, -3, -1):
        term = math.sqrt(k * k + 1.0) / 3.0
        total, running, last = total + term - last, running + total, term
    return total, running, last, k


def until_it_fails(n, pole, edge):
    total = 0.0
    try:
        for k in range(n):
            total += math.sqrt(edge - k * 1.0) / (k * 1.0 - pole)
    except (ZeroDivisionError, ValueError) as error:
        return type(error).__name__, k, total
    return total


def triangular(xs, i):
    total = 0.0
    for j in range(len(xs)):
        total += xs[j] / ((i + j) * (i + j + 1) // 2 + 1)
        xs[j] = j * -0.0
    return total, xs[-2:]


for n in [*range(14), 500]:
    print(harmonic(0, n, 1), falling(n), triangular([x * 0.3 for x in range(n)], n))
for n in range(10):
    print(until_it_fails(30, 10 + n, 100.0), until_it_fails(30, -1, 10.0 + n))
print(harmonic(2**53 - 9, 2**53 + 9, 1), harmonic(-9, 9, 1))

total = 0.0
for k in range(1, 1003):
    term = 1.0 / k
    total += term
print(k, term, total)
