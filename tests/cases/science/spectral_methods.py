# Numerical analysis exercises: quadrature, Runge's phenomenon, a Chebyshev solver and roots.
import numpy as np
from numpy import cos, exp, pi
from numpy.polynomial import Polynomial, chebyshev, legendre


def runge(x):
    return 1 / (1 + 25 * x**2)


exact = 2 * np.arctan(5) / 5
print(" n   trapezoid     Simpson       Gauss")
for n in 2 ** np.arange(2, 6):
    x = np.linspace(-1, 1, n + 1)
    y = runge(x)
    simpson = 2 / n / 3 * (y[0] + y[-1] + 4 * y[1:-1:2].sum() + 2 * y[2:-1:2].sum())
    nodes, w = legendre.leggauss(n)
    print("%2d" % n, *("%11.3e" % abs(v - exact) for v in (np.trapezoid(y, dx=2 / n), simpson, w @ runge(nodes))))

fine = np.linspace(-1, 1, 201)
even = np.linspace(-1, 1, 11)
cheb = cos(pi * (np.arange(11) + 0.5) / 11)
p = np.poly1d(np.linalg.solve(np.vander(even), runge(even)))
c = chebyshev.chebfit(cheb, runge(cheb), 10)
print(f"interpolation error: even {abs(p(fine) - runge(fine)).max():.4f}, Chebyshev {abs(chebyshev.chebval(fine, c) - runge(fine)).max():.4f}")

# u'' = exp(4x) with u(-1) = u(1) = 0
for N in (4, 8, 12):
    x = cos(pi * np.arange(N + 1) / N)
    c = np.hstack(([2], np.ones(N - 1), [2])) * (-1) ** np.arange(N + 1)
    X = np.tile(x, (N + 1, 1)).T
    D = np.outer(c, 1 / c) / (X - X.T + np.eye(N + 1))
    D -= np.diag(D.sum(axis=1))
    u = np.linalg.solve((D @ D)[1:N, 1:N], exp(4 * x[1:N]))
    true = (exp(4 * x) - x * np.sinh(4) - np.cosh(4)) / 16
    print(f"N = {N:2d}: error {np.linalg.norm(u - true[1:N], ord=np.inf):.2e}")

q = Polynomial.fromroots([1, 2, 4])
print(q.coef, q.deriv().coef, round(q.integ()(2.0), 10))
print("turning points", np.sort(q.deriv().roots()).round(6))
print("roots", np.sort_complex(np.roots([1, -3, 7, -5]).round(8)))
print(np.poly1d([2, 0, -3, 1]))
hilbert = np.fromfunction(lambda i, j: 1 / (i + j + 1), (4, 4))
print(np.rint(np.linalg.inv(hilbert)).astype(int), "det %.4e" % np.linalg.det(hilbert))
