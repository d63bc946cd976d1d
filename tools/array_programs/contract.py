"""Whether a line that hotloop printed matches NumPy's, as far as the contract in docs/numpy.md asks."""

import math
import re

NUMBER = re.compile(r"([-+]?(?:nan|inf|\d+\.?\d*(?:e[-+]?\d+)?))")
# The bits of the significand, the least exponent, and how many units in the last place a function may be out by.
FORMATS = {"float16": (11, -24, 1), "float32": (24, -149, 2), "complex64": (24, -149, 2)}
DOUBLE = (53, -1074, 1)
ROUNDING_UNITS = 256


def matches(ours: str, theirs: str) -> bool:
    if ours == theirs or ours[0] == theirs[0] == "*":
        return True
    (kind, dtype, text), (other_kind, other_dtype, other_text) = (
        [*line.split(" ", 2), "", ""][:3] for line in (ours, theirs)
    )
    if kind not in "~?" or (kind, dtype) != (other_kind, other_dtype) or not dtype.startswith(("float", "complex")):
        return False
    bits, least, units = FORMATS.get(dtype, DOUBLE)
    left, right = numbers(text, dtype), numbers(other_text, dtype)
    largest = max([1.0, *(abs(number) for number in right if math.isfinite(number))])

    def is_close(x: float, y: float) -> bool:
        if not (math.isfinite(x) and math.isfinite(y)):
            return str(x) == str(y)
        if kind == "?":
            return abs(x - y) <= ROUNDING_UNITS * 2.0**-bits * largest
        is_zero_right = x != 0 or y != 0 or str(x) == str(y)
        return is_zero_right and abs(x - y) <= units * 2.0 ** max(math.frexp(max(abs(x), abs(y)))[1] - bits, least)

    return len(left) == len(right) and all(map(is_close, left, right))


def numbers(text: str, dtype: str) -> list[float]:
    if dtype.startswith("float"):
        return [float(number) for number in NUMBER.findall(text)]
    items = [complex(item) for item in re.findall(r"[^][, ]*j\)?", text)]
    return [part for item in items for part in (item.real, item.imag)]
