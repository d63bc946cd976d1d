import numpy as np
from numpy.polynomial import Polynomial, chebyshev, polynomial

p, q = Polynomial([1, 2, 3]), Polynomial([0, 1, -3])
for r in p + q, p - 1, 2 - p, p * q, 2.5 * p, p / 2, q**3, p(q), p.deriv(), p.deriv(4), p.integ(2, [1], lbnd=1):
    print(repr(r))
print(p(2), p([0, 1]), p.degree(), len(p), list(p), p == q, p == p * 1, q.roots().round(8) + 0)
print(Polynomial.fromroots([1, 2, 4]).coef, Polynomial.fromroots([1, 2, 4], domain=[0, 8]).coef)

x = np.linspace(1, 5, 12)
y = np.sqrt(x)
fitted = Polynomial.fit(x, y, 2, w=x)
print(fitted.coef, fitted.domain, fitted.convert().coef, fitted.deriv()([2.0]), fitted.roots().round(6))
print(polynomial.polyfit(x, np.c_[y, 1 / x], 2), polynomial.polyval([1, 2], [[1, 2], [3, 4]]))
c, (residuals, rank, singular, _) = chebyshev.chebfit(x / 5, y, 3, full=True)
print(c, residuals.round(7), rank, singular, chebyshev.chebvander([0.5, 2], 3), polynomial.polyvander(2, 0))
print([chebyshev.chebval(0.25, [1, 2, 3, 4][:n]) for n in (1, 2, 3, 4)])

for bad in lambda: p + fitted, lambda: p**-1, lambda: Polynomial([]), lambda: chebyshev.chebfit(x, y[1:], 1):
    try:
        bad()
    except (TypeError, ValueError) as error:
        print(type(error).__name__, error)
