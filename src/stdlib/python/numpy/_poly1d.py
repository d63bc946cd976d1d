"""A polynomial as an object, with arithmetic and a two-line form."""

import numpy as np
from numpy._polynomials import without_leading_zeros

__all__ = ["poly1d"]

_LINE_WIDTH = 70


def _number(value):
    if value.imag == 0:
        return f"{float(value.real):.4g}"
    imaginary = f"{float(value.imag):.4g}j"
    return imaginary if value.real == 0 else f"({float(value.real):.4g} + {imaginary})"


class poly1d:
    __module__ = "numpy"
    __hash__ = None

    def __init__(self, c_or_r, r=False, variable=None):
        if isinstance(c_or_r, poly1d):
            self._coeffs = c_or_r._coeffs
            self._variable = c_or_r._variable if variable is None else variable
            return
        coefficients = np.atleast_1d(np.poly(c_or_r) if r else c_or_r)
        if coefficients.ndim > 1:
            raise ValueError("Polynomial must be 1d only.")
        self._coeffs = without_leading_zeros(coefficients)
        self._variable = "x" if variable is None else variable

    @property
    def coeffs(self):
        return self._coeffs

    @coeffs.setter
    def coeffs(self, value):
        # `p.coeffs += 1` assigns the array to itself.
        if value is not self._coeffs:
            raise AttributeError("Cannot set attribute")

    @property
    def order(self):
        return len(self._coeffs) - 1

    @property
    def roots(self):
        return np.roots(self._coeffs)

    @property
    def variable(self):
        return self._variable

    c = coef = coefficients = coeffs
    o = order
    r = roots

    def __array__(self, t=None, copy=None):
        return np.asarray(self._coeffs, t, copy=copy)

    def __len__(self):
        return self.order

    def __iter__(self):
        return iter(self._coeffs)

    def __getitem__(self, power):
        return self._coeffs[self.order - power] if 0 <= power <= self.order else self._coeffs.dtype.type(0)

    def __setitem__(self, power, value):
        if power < 0:
            raise ValueError("Does not support negative powers.")
        if power > self.order:
            self._coeffs = np.concatenate([np.zeros(power - self.order, self._coeffs.dtype), self._coeffs])
        self._coeffs[self.order - power] = value

    def __repr__(self):
        return "poly1d" + repr(self._coeffs).removeprefix("array")

    def _terms(self):
        """The text of each term that shows, and of its exponent."""
        terms = []
        for power, coefficient in zip(range(self.order, -1, -1), self._coeffs):
            if coefficient == 0:
                continue
            text = _number(coefficient) + (f" {self._variable}" if power else "")
            if terms:
                text = " - " + text[1:] if text.startswith("-") else " + " + text
            terms.append((text, str(power) if power > 1 else ""))
        return terms or [("0", "")]

    def __str__(self):
        lines, upper, lower = [], "", ""
        for text, exponent in self._terms():
            if exponent and lower and len(lower) + len(text) + len(exponent) > _LINE_WIDTH:
                lines += [upper, lower]
                upper, lower = "", ""
            lower += text
            if exponent:
                upper = upper.ljust(len(lower)) + exponent
                lower += " " * (len(exponent) - 1)
        return "\n".join(lines + [upper or " ", lower])

    def __call__(self, val):
        return np.polyval(self._coeffs, val)

    def __eq__(self, other):
        if not isinstance(other, poly1d):
            return NotImplemented
        return self.order == other.order and (self._coeffs == other._coeffs).all()

    def __neg__(self):
        return poly1d(-self._coeffs)

    def __pos__(self):
        return self

    def __add__(self, other):
        return np.polyadd(self, poly1d(other))

    __radd__ = __add__

    def __sub__(self, other):
        return np.polysub(self, poly1d(other))

    def __rsub__(self, other):
        return np.polysub(poly1d(other), self)

    def __mul__(self, other):
        return poly1d(self._coeffs * other) if np.isscalar(other) else np.polymul(self, other)

    __rmul__ = __mul__

    def __truediv__(self, other):
        return poly1d(self._coeffs / other) if np.isscalar(other) else np.polydiv(self, poly1d(other))

    def __rtruediv__(self, other):
        return poly1d(other / self._coeffs) if np.isscalar(other) else np.polydiv(poly1d(other), self)

    def __pow__(self, exponent):
        if not np.isscalar(exponent) or int(exponent) != exponent or exponent < 0:
            raise ValueError("Power to non-negative integers only.")
        result = poly1d([1])
        for _ in range(exponent):
            result = np.polymul(self, result)
        return result

    def deriv(self, m=1):
        return np.polyder(self, m)

    def integ(self, m=1, k=0):
        return np.polyint(self, m, k)
