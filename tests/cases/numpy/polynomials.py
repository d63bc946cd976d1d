import warnings

import numpy as np

np.set_printoptions(precision=6, suppress=True)
x, y = np.array([0.0, 1, 2, 3, 4, 5]), np.array([0.0, 0.8, 0.9, 0.1, -0.8, -1])
print(np.polyfit(x, y, 3), np.polyfit(x, np.stack([y, y * y], 1), 1), np.polyfit(x, y, 2, full=True), sep="\n")
print(np.polyfit(x, y, 1, w=x + 1, cov=True), np.polyfit(x, np.stack([y, -y], 1), 1, cov="unscaled"), sep="\n")
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    print(np.polyfit([1, 2], [1, 2], 3), caught[0].category.__name__, caught[0].message)

print(repr(np.polyval([3, 0, 1], 5)), np.polyval([1.5, 2], [[1, 2]]), np.polyder([1, 1, 1, 1], 2), np.polyint([1, 1], 2, [3, 4]))
print(np.polyadd([1, 2], [9, 5, 4]), np.polysub([1, 2], [9, 5, 4]), np.polymul([0, 1, 2], [9, 5]), np.polydiv([3, 5, 2], [2, 1]))
print(np.poly([1, 2]), np.poly([1j, -1j]), np.poly([1j]), np.poly([[0, 1], [2, 3]]), np.poly([]), np.polydiv([1, 2], [1, 2, 3]))
for p in [[1, -3, 2], [1, 0, 1], [3.2, 2, 1], [1, -6, 11, -6], [0, 1, 0, -1, 0], [1, -2, 1], [1, 0, 0, -1], [5], [1, -1e8, 1]]:
    print(np.roots(p))
print(np.vander([1, 2, 3]), np.vander([0.5, 2], 4, increasing=True), np.vander([1], 0).shape)

p, q = np.poly1d([1, 2, 3]), np.poly1d([1, 2], r=True, variable="z")
print(repr(p), repr(q), p(0.5), p([1, 2]), q.r, p.c, p.order, len(p), p[0], p[7], list(p), np.square(p), p == p + 0, p != q)
print([p + q, 1 - p, p * q, 2 * p, p / 2, p / q, p**2, -p, p(q), p.deriv(), p.integ(), np.polyder(p, 5), np.polyadd(p, [1])])
p[4] = 9
for shown in [p, q, [0], [-1, 0], [1.00001, 1e-9, 12345678.0, 0], [1j, 2, 1 - 2j, -1j], [0.5] * 13, [-1.25e-10] * 9, [1 + 1j] * 14]:
    print(np.poly1d(shown))

for degree in [1, 2, 3, 8]:
    print(*np.polynomial.legendre.leggauss(degree))
nodes, weights = np.polynomial.legendre.leggauss(40)
print(abs(weights @ nodes**78 - 2 / 79) < 1e-14)

for mistake in [lambda: np.polyfit(x, y[1:], 1), lambda: np.polyfit(x, y, 5, cov=True), lambda: np.roots([[1]]), lambda: p**-1,
                lambda: np.polyder(p, -1), lambda: np.polynomial.legendre.leggauss(0)]:
    try:
        mistake()
    except (ValueError, TypeError) as error:
        print(type(error).__name__, error)
