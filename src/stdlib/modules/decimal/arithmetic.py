# Rounding and the algebraic operations.
# A finite number is (-1)**_sign * _int * 10**_exp. A NaN keeps its payload in _int.

from math import isqrt as _isqrt

_FINITE, _INFINITY, _NAN, _SIGNALING_NAN = range(4)
_allocate = object.__new__


def _make(sign, coefficient, exponent, kind=_FINITE):
    result = _allocate(Decimal)
    result._sign = sign
    result._int = coefficient
    result._exp = exponent
    result._kind = kind
    return result


def _infinity(sign):
    return _make(sign, 0, 0, _INFINITY)


def _shorten(sign, coefficient, count, rounding):
    """Rounds away the last `count` digits. Also gives whether any of them was not zero."""
    unit = 10 ** min(count, _digit_count(coefficient) + 1)
    kept, rest = divmod(coefficient, unit)
    if not rest:
        return kept, False
    if rounding == ROUND_HALF_EVEN:
        away = 2 * rest + (kept & 1) > unit
    elif rounding == ROUND_HALF_UP:
        away = 2 * rest >= unit
    elif rounding == ROUND_HALF_DOWN:
        away = 2 * rest > unit
    elif rounding == ROUND_05UP:
        away = kept % 5 == 0
    else:
        away = rounding == ROUND_UP or rounding == (ROUND_FLOOR if sign else ROUND_CEILING)
    return kept + 1 if away else kept, True


def _rescale(number, exponent, rounding):
    """The coefficient that the number has at this exponent, and whether that is inexact."""
    if exponent > number._exp:
        return _shorten(number._sign, number._int, exponent - number._exp, rounding)
    return number._int and number._int * 10 ** (number._exp - exponent), False


def _fit(sign, coefficient, exponent, context, rounding=None):
    """The number, rounded to the context's precision and range."""
    prec, digits = context._prec, _digit_count(coefficient)
    if not context._Emin <= exponent <= context._Emax - digits - prec:
        return _fit_at_limits(sign, coefficient, exponent, context, rounding or context._rounding)
    if digits > prec:
        coefficient, is_inexact = _shorten(sign, coefficient, digits - prec, rounding or context._rounding)
        exponent += digits - prec
        if is_inexact:
            context._signal(Inexact, Rounded)
            if _digit_count(coefficient) > prec:
                coefficient, exponent = coefficient // 10, exponent + 1
        else:
            context._signal(Rounded)
    return _make(sign, coefficient, exponent)


def _fit_at_limits(sign, coefficient, exponent, context, rounding):
    prec, highest = context._prec, context.Etop() if context._clamp else context._Emax
    if not coefficient:
        allowed = min(max(exponent, context.Etiny()), highest)
        if allowed != exponent:
            context._signal(Clamped)
        return _make(sign, 0, allowed)
    magnitude = exponent + _digit_count(coefficient) - 1
    signals = [Subnormal] if magnitude < context._Emin else []
    lowest = max(magnitude - prec + 1, context.Etiny())
    if exponent < lowest:
        coefficient, is_inexact = _shorten(sign, coefficient, lowest - exponent, rounding)
        exponent = lowest
        if _digit_count(coefficient) > prec:
            coefficient, exponent = coefficient // 10, exponent + 1
        if is_inexact:
            signals = [Underflow, Subnormal, Inexact] if signals else [Inexact]
        signals += [Rounded] if coefficient else [Rounded, Clamped]
    if exponent + _digit_count(coefficient) - 1 > context._Emax:
        context._signal(Overflow, Inexact, Rounded)
        rounds_away = _shorten(sign, 99, 1, rounding)[0] == 10
        return _infinity(sign) if rounds_away else _make(sign, 10**prec - 1, context.Etop())
    if exponent > highest:
        coefficient, exponent = coefficient * 10 ** (exponent - highest), highest
        signals.append(Clamped)
    context._signal(*signals)
    return _make(sign, coefficient, exponent)


def _strip_zeros(coefficient, exponent, limit):
    """Trades zeros at the end of a coefficient, which is not zero, for an exponent of up to `limit`."""
    step = 1
    while step:
        if step <= limit - exponent and coefficient % 10**step == 0:
            coefficient, exponent, step = coefficient // 10**step, exponent + step, step * 2
        else:
            step //= 2
    return coefficient, exponent


def _nan_among(context, *operands):
    """The NaN that an operation gives because an operand is one, or None."""
    for kind in (_SIGNALING_NAN, _NAN):
        for operand in operands:
            if operand._kind == kind:
                if kind == _SIGNALING_NAN:
                    context._invalid()
                room = min(context._prec - context._clamp, _digit_count(operand._int))
                return _make(operand._sign, operand._int % 10**room, 0, _NAN)
    return None


def _magnitude_order(a, b):
    if a._kind or b._kind:
        return a._kind - b._kind
    x, y = a._int, b._int
    if x and y and a._exp != b._exp:
        gap = a.adjusted() - b.adjusted()
        if gap:
            return 1 if gap > 0 else -1
        x, y = x * 10 ** max(a._exp - b._exp, 0), y * 10 ** max(b._exp - a._exp, 0)
    return (x > y) - (x < y)


def _order(a, b):
    """-1, 0 or 1, for numbers that are not NaNs."""
    if a._sign != b._sign:
        return b._sign - a._sign if a or b else 0
    return -_magnitude_order(a, b) if a._sign else _magnitude_order(a, b)


def _add(a, b, context):
    if a._kind or b._kind:
        nan = _nan_among(context, a, b)
        return nan or (context._invalid() if a._kind == b._kind and a._sign != b._sign else a if a._kind else b)
    if a._exp < b._exp:
        a, b = b, a
    x, y, exponent = a._int, b._int, b._exp
    if x and a._exp != exponent:
        # An operand far below the last digit of the result matters only by being there.
        floor = a._exp - context._prec - 2
        if exponent < floor and b.adjusted() < floor:
            y, exponent = min(y, 1), floor
        x *= 10 ** (a._exp - exponent)
    if a._sign == b._sign:
        return _fit(a._sign, x + y, exponent, context)
    sign = a._sign if x > y else b._sign if x < y else int(context._rounding == ROUND_FLOOR)
    return _fit(sign, abs(x - y), exponent, context)


def _subtract(a, b, context):
    return _add(a, b if b._kind >= _NAN else b.copy_negate(), context)


def _multiply(a, b, context):
    sign = a._sign ^ b._sign
    if a._kind or b._kind:
        return _nan_among(context, a, b) or (_infinity(sign) if a and b else context._invalid())
    return _fit(sign, a._int * b._int, a._exp + b._exp, context)


def _divide_by_zero(a, b, context):
    if not a:
        return context._invalid(DivisionUndefined)
    context._signal(DivisionByZero)
    return _infinity(a._sign ^ b._sign)


def _divide(a, b, context):
    sign, ideal = a._sign ^ b._sign, a._exp - b._exp
    if a._kind or b._kind:
        nan = _nan_among(context, a, b)
        if nan or a._kind:
            return nan or (context._invalid() if b._kind else _infinity(sign))
        context._signal(Clamped)
        return _make(sign, 0, context.Etiny())
    if not b._int:
        return _divide_by_zero(a, b, context)
    if not a._int:
        return _fit(sign, 0, ideal, context)
    shift = max(context._prec + 1 + _digit_count(b._int) - _digit_count(a._int), 0)
    quotient, rest = divmod(a._int * 10**shift, b._int)
    if rest:
        # A last digit of 1 stands for all that follow, here and in other inexact results.
        return _fit(sign, quotient * 10 + 1, ideal - shift - 1, context)
    quotient, exponent = _strip_zeros(quotient, ideal - shift, ideal)
    return _fit(sign, quotient, exponent, context)


def _whole_quotient(a, b, context, to_nearest=False):
    """The quotient and the unrounded remainder of a finite number by one that is not zero. None if it is too long."""
    sign = a._sign ^ b._sign
    if b._kind:
        return _make(sign, 0, 0), a
    exponent, gap = min(a._exp, b._exp), a.adjusted() - b.adjusted()
    if a._int and gap > context._prec:
        return None
    quotient, rest = 0, _rescale(a, exponent, None)[0]
    if rest and gap >= -1:
        divisor = _rescale(b, exponent, None)[0]
        quotient, rest = divmod(rest, divisor)
        if to_nearest and 2 * rest + (quotient & 1) > divisor:
            quotient, rest = quotient + 1, rest - divisor
    if _digit_count(quotient) > context._prec:
        return None
    return _make(sign, quotient, 0), _make(a._sign ^ (rest < 0), abs(rest), exponent)


def _divide_int(a, b, context):
    if a._kind or b._kind >= _NAN or not b:
        return _divide(a, b, context)
    parts = _whole_quotient(a, b, context)
    return parts[0]._fitted(context) if parts else context._invalid(DivisionImpossible)


def _remainder(a, b, context, to_nearest=False):
    if a._kind or b._kind >= _NAN or not b:
        return _nan_among(context, a, b) or context._invalid(InvalidOperation if a else DivisionUndefined)
    parts = _whole_quotient(a, b, context, to_nearest)
    return parts[1]._fitted(context) if parts else context._invalid(DivisionImpossible)


def _divmod(a, b, context):
    if a._int and not a._kind and not b and context.traps[InvalidOperation] and context.traps[DivisionByZero]:
        context._signal(InvalidOperation, DivisionByZero)
    return _divide_int(a, b, context), _remainder(a, b, context)


def _fused_multiply_add(a, b, c, context):
    if a._kind or b._kind:
        return _add(_multiply(a, b, context), c, context)
    return _add(_make(a._sign ^ b._sign, a._int * b._int, a._exp + b._exp), c, context)


def _square_root(a, context):
    if a._kind >= _NAN or a._sign and a:
        return _nan_among(context, a) or context._invalid()
    ideal = a._exp >> 1
    if not a._int:
        return a if a._kind else _fit(a._sign, 0, ideal, context)
    shift = max(context._prec + 2 - _digit_count(a._int) // 2, 0)
    square = a._int * 10 ** (2 * shift + (a._exp & 1))
    root = _isqrt(square)
    if root * root != square:
        return _fit(0, root * 10 + 1, ideal - shift - 1, context, ROUND_HALF_EVEN)
    root, exponent = _strip_zeros(root, ideal - shift, ideal)
    return _fit(0, root, exponent, context, ROUND_HALF_EVEN)


def _quantize(a, b, context, rounding):
    if a._kind or b._kind:
        return _nan_among(context, a, b) or (a if a._kind == b._kind else context._invalid())
    if not context.Etiny() <= b._exp <= context._Emax or a._int and a.adjusted() - b._exp >= context._prec:
        return context._invalid()
    coefficient, is_inexact = _rescale(a, b._exp, rounding)
    digits = _digit_count(coefficient)
    if digits > context._prec or b._exp + digits - 1 > context._Emax:
        return context._invalid()
    _signal_rescaling(a, b._exp, is_inexact, context)
    return _fit(a._sign, coefficient, b._exp, context)


def _signal_rescaling(number, exponent, is_inexact, context):
    if is_inexact:
        context._signal(Inexact, Rounded)
    elif number._int and exponent > number._exp:
        context._signal(Rounded)


def _neighbour(a, context, downward):
    """The closest number that the context can hold, below or above."""
    if a._kind >= _NAN:
        return _nan_among(context, a)
    if a._kind:
        return a if a._sign == downward else _make(a._sign, 10**context._prec - 1, context.Etop())
    directed = context.copy()
    directed.rounding = ROUND_FLOOR if downward else ROUND_CEILING
    directed.clear_traps()
    fitted = a._fitted(directed)
    return fitted if _order(fitted, a) else _add(a, _make(downward, 1, context.Etiny() - 1), directed)


def _total_order(a, b):
    if a._sign != b._sign:
        return b._sign - a._sign
    if a._kind >= _NAN or b._kind >= _NAN:
        # Quiet NaNs rank above signaling ones.
        x, y = ((5 - number._kind if number._kind >= _NAN else 0, number._int) for number in (a, b))
    else:
        x, y = (_magnitude_order(a, b), a._exp), (0, b._exp)
    return (x < y) - (x > y) if a._sign else (x > y) - (x < y)


def _extreme(a, b, context, direction, by_magnitude):
    if a._kind >= _NAN or b._kind >= _NAN:
        if a._kind == b._kind or _SIGNALING_NAN in (a._kind, b._kind):
            return _nan_among(context, a, b)
        return (b if a._kind == _NAN else a)._fitted(context)
    order = by_magnitude and _magnitude_order(a, b) or _total_order(a, b)
    return (a if order * direction > 0 else b)._fitted(context)
