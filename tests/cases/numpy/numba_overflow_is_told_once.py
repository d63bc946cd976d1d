# Standard error is the same in every mode: one warning, for line 14, although the loop is compiled by then.
from numba import njit

MASK = 2**64 - 1


def undecorated(x):
    return x * x


@njit
def step(x, i):
    x += 1
    return (x if i < 2500 else -x) & MASK


@njit
def later(x):
    return x << 70


print(undecorated(2**40))
total = 0
for i in range(3000):
    total += step(i, i) % 1000
print(total, later(1))
