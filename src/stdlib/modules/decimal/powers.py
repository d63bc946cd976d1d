# Exponentials, logarithms and powers. The series work on integers that stand for multiples of 2**-bits.


def _fixed_exp(x, bits):
    """exp(x) for x from 0 to 3, within a unit or two."""
    halvings = _isqrt(bits) // 2 + 2
    work = bits + 2 * halvings + 20
    x <<= work - bits - halvings
    total = term = 1 << work
    index = 0
    while term:
        index += 1
        term = (term * x >> work) // index
        total += term
    for _ in range(halvings):
        total = total * total >> work
    return total >> (work - bits)


def _fixed_log(top, bottom, bits):
    """ln(top / bottom) for a ratio from 1 to 10, within a unit or two."""
    roots = _isqrt(bits) // 4 + 2
    work = bits + roots + 20
    one, x = 1 << work, (top << work) // bottom
    for _ in range(roots):
        x = _isqrt(x << work)
    # ln(x) is twice the inverse hyperbolic tangent of this.
    power = ((x - one) << work) // (x + one)
    square, total, index = power * power >> work, 0, 1
    while power:
        total += power // index
        power, index = power * square >> work, index + 2
    return total >> (work - bits - roots - 1)


def _correctly_rounded(approximate, context):
    """`approximate(places)` gives an integer that is within two of an irrational result, and its exponent."""
    guard = 10
    while True:
        value, exponent = approximate(context._prec + guard)
        spare = _digit_count(abs(value)) - context._prec
        if spare >= 5 and abs(abs(value) % 10**spare - 10**spare // 2) > 20:
            return _fit(int(value < 0), abs(value) * 10 + 1, exponent - 1, context, ROUND_HALF_EVEN)
        guard *= 2


def _exponential(a, context):
    if a._kind or not a._int:
        return _nan_among(context, a) or (_make(0, 1, 0) if not a._kind else _make(0, 0, 0) if a._sign else a)
    if a.adjusted() > 20:
        return _fit(0, 1, 4 * (MIN_EMIN if a._sign else MAX_EMAX), context, ROUND_HALF_EVEN)
    if a.adjusted() < -context._prec - 2:
        return _just_above_one(context, ROUND_HALF_EVEN)

    def approximate(places):
        bits = places * 10 // 3 + 100
        top, bottom = a.as_integer_ratio()
        tens, rest = divmod((top << bits) // bottom, _fixed_log(10, 1, bits))
        return _fixed_exp(rest, bits) * 10**places >> bits, tens - places

    return _correctly_rounded(approximate, context)


def _just_above_one(context, rounding):
    return _fit(0, 10 ** (context._prec + 1) + 1, -context._prec - 1, context, rounding)


def _logarithm(a, context, is_decimal):
    if a._kind >= _NAN or a._sign and a:
        return _nan_among(context, a) or context._invalid()
    if not a._int:
        return a if a._kind else _infinity(1)
    tens = a.adjusted()
    unit = 10 ** (tens - a._exp)
    if a._int == unit and (is_decimal or tens == 0):
        return _fit(int(tens < 0), abs(tens), 0, context, ROUND_HALF_EVEN)

    def approximate(places):
        bits = places * 10 // 3 + 100
        of_ten = _fixed_log(10, 1, bits)
        natural = _fixed_log(a._int, unit, bits) + tens * of_ten
        return natural * 10**places // of_ten if is_decimal else natural * 10**places >> bits, -places

    return _correctly_rounded(approximate, context)


def _is_whole(a):
    return not a._kind and (a._exp >= 0 or not _rescale(a, 0, ROUND_DOWN)[1])


def _power(a, b, context, modulo=None):
    if modulo is not None:
        return _modular_power(a, b, _operand(modulo), context)
    nan = _nan_among(context, a, b)
    if nan or not b:
        return nan or (_make(0, 1, 0) if a else context._invalid())
    is_whole = _is_whole(b)
    if a._sign and a and not is_whole:
        return context._invalid()
    sign = a._sign if is_whole and b._exp <= 0 and int(b) & 1 else 0
    base = a.copy_abs()
    size = _magnitude_order(base, _make(0, 1, 0))
    if size == 0:
        if not is_whole:
            zeros = context._prec - 1
            context._signal(Inexact, Rounded)
            return _make(0, 10**zeros, -zeros)
        zeros = 0 if b._sign else min(-a._exp * int(min(b, context._prec)), context._prec)
        return _fit(sign, 10**zeros, -zeros, context)
    grows = (size > 0) != b._sign
    if a._kind or b._kind or not a:
        return _infinity(sign) if grows else _make(sign, 0, 0)
    if is_whole and b.adjusted() < 18:
        work = _working_context(context._prec + b.adjusted() + 3 + b._sign)
        result = _whole_power(_divide(_make(0, 1, 0), base, work) if b._sign else base, abs(int(b)), work)
    else:
        work = _working_context(max(context._prec, _digit_count(a._int)) + 23)
        result = _exponential(_multiply(_logarithm(base, work, False), b, work), work)
    if result._kind or not result:
        return _fit(sign, 1, 4 * (MAX_EMAX if grows else MIN_EMIN), context)
    fitted = _fit(sign, result._int, result._exp, context)
    if work.flags[Inexact]:
        context._signal(Inexact, Rounded)
    return fitted


def _whole_power(base, count, context):
    result = base
    for bit in bin(count)[3:]:
        result = _multiply(result, result, context)
        if bit == "1":
            result = _multiply(result, base, context)
    return result


def _modular_power(a, b, modulus, context):
    nan = _nan_among(context, a, b, modulus)
    if nan:
        return nan
    is_defined = _is_whole(a) and _is_whole(b) and _is_whole(modulus) and b >= 0 and modulus and (a or b)
    if not is_defined or modulus.adjusted() >= context._prec:
        return context._invalid()
    return _make(a._sign & int(b), pow(abs(int(a)), int(b), abs(int(modulus))), 0)
