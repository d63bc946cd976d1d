"""A power series as an object."""

import numpy as np
from numpy.polynomial.polynomial import _inexact, polyfit, polyval

__all__ = ["Polynomial"]

LACKING = "basis cast copy cutdeg has_samecoef has_samedomain has_samewindow identity linspace trim truncate"


def interval(ends, name):
    ends = _inexact([-1, 1] if ends is None else ends)
    if len(ends) != 2:
        raise ValueError(f"{name} has wrong number of elements.")
    return ends


def trimmed(coef):
    return coef[: max(np.flatnonzero(coef), default=0) + 1]


class Polynomial:
    """A series in a variable that runs over `window` as the argument runs over `domain`."""

    def __init__(self, coef, domain=None, window=None, symbol="x"):
        self.coef = _inexact(coef)
        if self.coef.ndim != 1 or self.coef.size == 0:
            raise ValueError("Coefficient array is not 1-d" if self.coef.size else "Coefficient array is empty")
        self.domain, self.window, self.symbol = interval(domain, "Domain"), interval(window, "Window"), symbol

    @classmethod
    def fromroots(cls, roots, domain=(), window=None, symbol="x"):
        roots = _inexact(roots)
        if domain is None:
            domain = roots.min(), roots.max()
        one = cls([1], domain if len(domain) else None, window, symbol)
        offset, scale = one.mapparms()
        return one._like(np.atleast_1d(np.poly(offset + scale * roots))[::-1] / scale ** len(roots))

    @classmethod
    def fit(cls, x, y, deg, domain=None, rcond=None, full=False, w=None, window=None, symbol="x"):
        if domain is None:
            low, high = np.min(x), np.max(x)
            domain = (low, high) if low < high else (low - 1, high + 1)
        one = cls([1], domain if len(domain) else None, window, symbol)
        offset, scale = one.mapparms()
        found = polyfit(offset + scale * np.asarray(x), y, deg, rcond, full, w)
        return (one._like(found[0]), found[1]) if full else one._like(found)

    def _like(self, coef):
        return type(self)(coef, self.domain, self.window, self.symbol)

    def mapparms(self):
        (a, b), (c, d) = self.domain, self.window
        return (b * c - a * d) / (b - a), (d - c) / (b - a)

    def degree(self):
        return len(self.coef) - 1

    def __call__(self, arg):
        offset, scale = self.mapparms()
        return polyval(offset + scale * (arg if isinstance(arg, Polynomial) else np.asarray(arg)), self.coef)

    def convert(self, domain=None, kind=None, window=None):
        if kind not in (None, Polynomial):
            _unsupported("numpy.polynomial.Polynomial.convert(kind=...)")
        one = Polynomial([1], domain, window, self.symbol)
        offset, scale = one.mapparms()
        return self(one._like([-offset / scale, 1 / scale]))

    def deriv(self, m=1):
        if m < 0:
            raise ValueError("The order of derivation must be non-negative")
        coef = self.coef
        for _ in range(m):
            coef = (coef * self.mapparms()[1] * np.arange(len(coef)))[min(1, len(coef) - 1) :]
        return self._like(coef)

    def integ(self, m=1, k=(), lbnd=None):
        constants, (offset, scale), coef = list(np.atleast_1d(k)), self.mapparms(), self.coef
        if m < 0 or len(constants) > m:
            raise ValueError(
                "The order of integration must be non-negative" if m < 0 else "Too many integration constants"
            )
        for constant in constants + [0] * (m - len(constants)):
            coef = trimmed(np.append(0, coef / scale / np.arange(1, len(coef) + 1)))
            coef[0] += constant - polyval(0 if lbnd is None else offset + scale * lbnd, coef)
        return self._like(coef)

    def roots(self):
        offset, scale = self.mapparms()
        return (np.sort(np.roots(self.coef[::-1])) - offset) / scale

    def _terms_of(self, other):
        if not isinstance(other, Polynomial):
            return _inexact(other)
        for name in "domain", "window":
            if not np.array_equal(getattr(self, name), getattr(other, name)):
                raise TypeError(f"{name.title()}s differ")
        return other.coef

    def __add__(self, other):
        return self._like(trimmed(np.polyadd(self.coef[::-1], self._terms_of(other)[::-1])[::-1]))

    def __mul__(self, other):
        return self._like(trimmed(np.convolve(self.coef, self._terms_of(other))))

    __radd__, __rmul__ = __add__, __mul__
    # NumPy's scalars and arrays then leave the operators to this class.
    __array_ufunc__ = None

    def __neg__(self):
        return self._like(-self.coef)

    def __sub__(self, other):
        return self + -self._terms_of(other)

    def __rsub__(self, other):
        return -self + other

    def __truediv__(self, number):
        return self._like(self.coef / number) if np.isscalar(number) else NotImplemented

    def __pow__(self, power):
        if power < 0 or power != int(power):
            raise ValueError("Power must be a non-negative integer.")
        result = self._like([1])
        for _ in range(int(power)):
            result = result * self
        return result

    def __eq__(self, other):
        names = "coef", "domain", "window"
        return isinstance(other, Polynomial) and all(np.array_equal(getattr(self, n), getattr(other, n)) for n in names)

    def __iter__(self):
        return iter(self.coef)

    def __len__(self):
        return len(self.coef)

    def __repr__(self):
        coef, domain, window = (repr(array)[len("array(") : -1] for array in (self.coef, self.domain, self.window))
        return f"Polynomial({coef}, domain={domain}, window={window}, symbol={self.symbol!r})"

    def __str__(self):
        _unsupported("str() of a numpy.polynomial.Polynomial (print its repr() or its coef)")

    def __getattr__(self, name):
        if name in LACKING.split():
            _unsupported(f"numpy.polynomial.Polynomial.{name}")
        raise AttributeError(f"'Polynomial' object has no attribute '{name}'")
