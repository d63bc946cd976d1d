"""Assertions about arrays."""

import math as _math
from operator import eq as _eq, lt as _lt

import numpy as _np

__all__ = [
    "assert_", "assert_allclose", "assert_almost_equal", "assert_approx_equal", "assert_array_almost_equal",
    "assert_array_equal", "assert_array_less", "assert_equal", "assert_raises",
]

_SIDES = ("ACTUAL", "DESIRED")
_LISTED_MISMATCHES = 5


class _Report:
    """Words the failure of one assertion."""

    def __init__(self, header, err_msg, verbose, sides=_SIDES, precision=6):
        self.header, self.note, self.verbose = header, str(err_msg), verbose
        self.sides, self.precision = sides, precision

    def failure(self, actual, desired, *details):
        note = "\n".join([self.note, *details])
        fits_beside = "\n" not in note and len(self.header) + len(note) < 79
        lines = ["", self.header + (" " if fits_beside else "\n") + note if note else self.header]
        if self.verbose:
            lines += [f" {side}: {self.excerpt(value)}" for side, value in zip(self.sides, (actual, desired))]
        return AssertionError("\n".join(lines))

    def excerpt(self, value):
        text = _np.array_repr(value, precision=self.precision) if isinstance(value, _np.ndarray) else repr(value)
        lines = text.split("\n")
        return text if len(lines) <= 4 else "\n".join(lines[:3]) + "..."


def _mismatches(x, y, is_wrong, sides):
    count, shape = _np.count_nonzero(is_wrong), is_wrong.shape
    x, y = _np.broadcast_to(x, shape), _np.broadcast_to(y, shape)
    lines = [f"Mismatched elements: {count} / {is_wrong.size} ({100 * count / is_wrong.size:.3g}%)"]
    if shape:
        if count > _LISTED_MISMATCHES:
            lines.append(f"First {_LISTED_MISMATCHES} mismatches are at indices:")
        else:
            lines.append("Mismatch at index:" if count == 1 else "Mismatch at indices:")
        for place in _np.argwhere(is_wrong)[:_LISTED_MISMATCHES].tolist():
            lines.append(f" {place}: {x[tuple(place)]} ({sides[0]}), {y[tuple(place)]} ({sides[1]})")
    if x.dtype.kind == y.dtype.kind == "b":
        return lines
    x, y = x[is_wrong], y[is_wrong]
    with _np.errstate(all="ignore"):
        errors = _np.maximum(x, y) - _np.minimum(x, y) if x.dtype.kind == "u" and y.dtype.kind == "u" else abs(x - y)
        ratios = (errors / abs(y))[y != 0]
    for kind, values in ("absolute", errors), ("relative", ratios if ratios.size else _np.array(_np.inf)):
        lines.append(f"Max {kind} difference among violations: {_np.array2string(_np.asarray(values.max()))}")
    return lines


def _compare(holds, x, y, report, strict=False, equal_nan=True, equal_inf=True):
    x, y = _np.asarray(x), _np.asarray(y)
    if x.shape != y.shape and (strict or (x.ndim and y.ndim)):
        raise report.failure(x, y, f"(shapes {x.shape}, {y.shape} mismatch)")
    if strict and x.dtype != y.dtype:
        raise report.failure(x, y, f"(dtypes {x.dtype}, {y.dtype} mismatch)")
    is_settled = _np.False_
    if equal_nan:
        is_settled = _np.isnan(x)
        if (is_settled != _np.isnan(y)).any():
            raise report.failure(x, y, "nan location mismatch:")
    if equal_inf:
        is_infinite = _np.isinf(x) & ~is_settled
        if (is_infinite != _np.isinf(y) & ~is_settled).any():
            raise report.failure(x, y, "inf location mismatch:")
        if (is_infinite & (x != y)).any():
            left, right, is_infinite = _np.broadcast_arrays(x, y, is_infinite)
            raise report.failure(left[is_infinite], right[is_infinite], "inf values mismatch:")
        is_settled = is_settled | is_infinite
    with _np.errstate(invalid="ignore"):
        is_wrong = ~(holds(x, y) | is_settled)
    if is_wrong.any():
        raise report.failure(x, y, *_mismatches(x, y, _np.asarray(is_wrong), report.sides))


def assert_(val, msg=""):
    if not val:
        raise AssertionError(msg() if callable(msg) else msg)


def assert_allclose(actual, desired, rtol=1e-07, atol=0, equal_nan=True, err_msg="", verbose=True, *, strict=False):
    report = _Report(f"Not equal to tolerance rtol={rtol:g}, atol={atol:g}", err_msg, verbose)
    _compare(lambda x, y: _np.isclose(x, y, rtol, atol, equal_nan), actual, desired, report, strict, equal_nan)


def assert_array_equal(actual, desired, err_msg="", verbose=True, *, strict=False):
    _compare(_eq, actual, desired, _Report("Arrays are not equal", err_msg, verbose), strict)


def assert_array_less(x, y, err_msg="", verbose=True, *, strict=False):
    report = _Report("Arrays are not strictly ordered `x < y`", err_msg, verbose, ("x", "y"))
    _compare(_lt, x, y, report, strict, equal_inf=False)


def assert_array_almost_equal(actual, desired, decimal=6, err_msg="", verbose=True):
    def holds(x, y):
        return abs(x - y.astype(_np.result_type(y, 1.0))) < 1.5 * 10.0**-decimal

    report = _Report(f"Arrays are not almost equal to {decimal} decimals", err_msg, verbose, precision=decimal)
    _compare(holds, actual, desired, report)


def _agree(actual, desired, tolerance):
    if _math.isfinite(actual) and _math.isfinite(desired):
        return abs(desired - actual) < tolerance
    return actual == desired or (_math.isnan(actual) and _math.isnan(desired))


def assert_almost_equal(actual, desired, decimal=7, err_msg="", verbose=True):
    if any(isinstance(value, (_np.ndarray, tuple, list)) for value in (actual, desired)):
        return assert_array_almost_equal(actual, desired, decimal, err_msg, verbose)
    tolerance = 1.5 * 10.0**-decimal
    if not (_agree(actual.real, desired.real, tolerance) and _agree(actual.imag, desired.imag, tolerance)):
        raise _Report(f"Arrays are not almost equal to {decimal} decimals", err_msg, verbose).failure(actual, desired)


def assert_approx_equal(actual, desired, significant=7, err_msg="", verbose=True):
    actual, desired = float(actual), float(desired)
    size = 0.5 * (abs(actual) + abs(desired))
    scale = 10.0 ** _math.floor(_math.log10(size)) if 1e-300 < size < _math.inf else 1.0
    if not _agree(actual / scale, desired / scale, 10.0 ** (1 - significant)):
        report = _Report(f"Items are not equal to {significant} significant digits:", err_msg, verbose)
        raise report.failure(actual, desired)


def _is_same(actual, desired):
    """For numbers, NaN is NaN, and the sign of a zero counts."""
    if not all(isinstance(value, (int, float, complex, _np.number)) for value in (actual, desired)):
        return actual == desired
    return all(
        (x == y and (x != 0 or _math.copysign(1, x) == _math.copysign(1, y))) or (x != x and y != y)
        for x, y in [(actual.real, desired.real), (actual.imag, desired.imag)]
    )


def assert_equal(actual, desired, err_msg="", verbose=True, *, strict=False):
    if isinstance(actual, dict) and isinstance(desired, dict):
        assert_equal(len(actual), len(desired), err_msg, verbose)
        for key, wanted in desired.items():
            assert_(key in actual, repr(key))
            assert_equal(actual[key], wanted, f"key={key!r}\n{err_msg}", verbose)
    elif isinstance(actual, (list, tuple)) and isinstance(desired, (list, tuple)):
        assert_equal(len(actual), len(desired), err_msg, verbose)
        for place, wanted in enumerate(desired):
            assert_equal(actual[place], wanted, f"item={place}\n{err_msg}", verbose)
    elif isinstance(actual, _np.ndarray) or isinstance(desired, _np.ndarray):
        assert_array_equal(actual, desired, err_msg, verbose, strict=strict)
    elif not _is_same(actual, desired):
        raise _Report("Items are not equal:", err_msg, verbose).failure(actual, desired)


class _Expectation:
    def __init__(self, expected):
        self.expected, self.exception = expected, None

    def __enter__(self):
        return self

    def __exit__(self, kind, exception, traceback):
        assert_(kind is not None, f"{getattr(self.expected, '__name__', self.expected)} not raised")
        self.exception = exception
        return issubclass(kind, self.expected)


def assert_raises(exception_class, function=None, /, *args, **kwargs):
    if function is None:
        return _Expectation(exception_class)
    with _Expectation(exception_class):
        function(*args, **kwargs)
