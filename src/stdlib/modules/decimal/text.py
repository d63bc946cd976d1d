# Decimals to and from text.


def _parse(text):
    """The sign, coefficient, exponent and kind, or None."""
    text = text.strip().replace("_", "").lower()
    sign = int(text.startswith("-"))
    body = text[1:] if text.startswith(("+", "-")) else text
    if body in ("inf", "infinity"):
        return sign, 0, 0, _INFINITY
    if body.startswith(("nan", "snan")):
        payload = _from_digits(body.partition("nan")[2] or "0")
        return None if payload is None else (sign, payload, 0, _NAN if body[0] == "n" else _SIGNALING_NAN)
    mantissa, marker, written = body.partition("e")
    whole, _, fraction = mantissa.partition(".")
    coefficient = _from_digits(whole + fraction)
    exponent = _from_digits(written[1:] if written.startswith(("+", "-")) else written) if marker else 0
    if coefficient is None or exponent is None:
        return None
    return sign, coefficient, (-exponent if written.startswith("-") else exponent) - len(fraction), _FINITE


def _special_text(number):
    if number._kind == _INFINITY:
        return "Infinity"
    return ("NaN" if number._kind == _NAN else "sNaN") + (_to_digits(number._int) if number._int else "")


def _with_point(digits, point):
    """The digits, with `point` of them before the decimal point."""
    if point <= 0:
        return "0." + "0" * -point + digits
    return digits.ljust(point, "0") if point >= len(digits) else f"{digits[:point]}.{digits[point:]}"


def _general_text(coefficient, exponent, marker, is_engineering=False):
    digits = _to_digits(coefficient)
    whole = len(digits) + exponent
    if exponent <= 0 and whole > -6:
        return _with_point(digits, whole)
    point = 1 if not is_engineering else (whole - 1) % 3 + 1 if coefficient else (whole + 1) % 3 - 1
    return _with_point(digits, point) + (f"{marker}{whole - point:+}" if whole != point else "")


def _to_text(number, context, is_engineering=False):
    sign = "-" if number._sign else ""
    if number._kind:
        return sign + _special_text(number)
    return sign + _general_text(number._int, number._exp, "E" if context._capitals else "e", is_engineering)


def _format(number, spec, context):
    places, kind, drops_zero_sign = _read_spec(spec)
    kind = kind or ("G" if context._capitals else "g")
    suffix, marker = "%" if kind == "%" else "", "E" if kind.isupper() else "e"
    if number._kind:
        return _lay_out(spec, number._sign, _special_text(number) + suffix)
    if suffix:
        number = _make(number._sign, number._int, number._exp + 2)
    coefficient, exponent = number._int, number._exp
    if kind in "fF%":
        if places is not None or not coefficient:
            exponent = min(exponent, 0) if places is None else -places
            coefficient = _rescale(number, exponent, context._rounding)[0]
        digits = _to_digits(coefficient)
        text = _with_point(digits, len(digits) + exponent) + suffix
    else:
        count = _digit_count(coefficient)
        if places is not None:
            count = places + 1 if kind in "eE" else min(max(places, 1), count)
        if coefficient:
            exponent = number.adjusted() + 1 - count
            coefficient = _rescale(number, exponent, context._rounding)[0]
            if _digit_count(coefficient) > count:
                coefficient, exponent = coefficient // 10, exponent + 1
        if kind in "eE":
            text = f"{_with_point(_to_digits(coefficient).zfill(count), 1)}{marker}{exponent + count - 1:+}"
        else:
            text = _general_text(coefficient, exponent, marker)
    return _lay_out(spec, number._sign and not (drops_zero_sign and not coefficient), text)
