#!/usr/bin/env python3
"""Regenerate the constants of array/src/ops/maths, and the true values that its tests use. It needs mpmath.

Each polynomial interpolates its function at the Chebyshev nodes of an interval, which is close to the best fit. Any
change to these numbers changes the last bits that scripts print.
"""

import argparse
import math
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from mpmath import mp  # type: ignore[import-not-found, import-untyped, unused-ignore]

Real = Any

TARGET = Path(__file__).resolve().parent.parent / "array" / "src" / "ops" / "maths"
LINE_WIDTH = 120
NOTICE = """\
//! Written by `tools/maths_tables.py`: change that, not this. Polynomials start with their constant term.

#![allow(clippy::approx_constant, reason = "a constant's parts are kept together")]

use super::pair::Pair;
"""
# Logarithms of the table's points, and of two, are cut here, so that their sum with any exponent is exact.
LOG_GRID = 2.0**-42


def on_grid(value: Real, step: Real) -> Real:
    return mp.nint(value / step) * step


def rest(value: Real) -> Real:
    """What rounding to a double leaves out."""
    return value - float(value)


def array(name: str, doc: str, values: Sequence[Real]) -> str:
    lines = [f"/// {doc}", "#[rustfmt::skip]", f"pub const {name}: [f64; {len(values)}] = [", "   "]
    for value in values:
        item = f" {float(value)!r},".replace("e-0", "e-")
        if len(lines[-1] + item) > LINE_WIDTH:
            lines.append("   ")
        lines[-1] += item
    return "\n".join([*lines, "];\n"])


def pair(name: str, doc: str, value: Real, high: Real = None) -> str:
    high = float(value if high is None else high)
    return f"/// {doc}\npub const {name}: Pair = Pair {{ high: {high!r}, low: {float(value - high)!r} }};\n"


def fit(name: str, doc: str, function: Callable[[Real], Real], low: Real, high: Real, terms: int) -> str:
    def defined(x: Real) -> Real:
        return function(x if abs(x) > 1e-30 else mp.mpf(1e-30))

    coefficients, error = mp.chebyfit(defined, [low, high], terms, error=True)
    return array(name, f"`{doc}`, to within 2^{int(mp.ceil(mp.log(error, 2)))}.", coefficients[::-1])


def of_square(function: Callable[[Real], Real]) -> Callable[[Real], Real]:
    return lambda square: function(mp.sqrt(square))


def constants() -> Iterator[str]:
    yield pair("LN_2", "`ln(2)`", mp.ln2)
    yield pair("LOG2_E", "`1 / ln(2)`", 1 / mp.ln2)
    yield pair("PI", "Half a turn.", mp.pi)
    yield pair("SIXTH", "`1 / 6`", mp.mpf(1) / 6)


def exponentials() -> Iterator[str]:
    powers = [mp.power(2, mp.mpf(j) / 16) for j in range(16)]
    yield array("POWERS", "`2^(j/16)`", powers)
    yield array("POWER_ERRORS", "What each of those lacks, as a fraction of it.", [rest(p) / p for p in powers])
    reach = mp.ln2 / 32 * 1.001
    for name, terms in ("EXP", 6), ("EXPM1", 7):
        yield fit(name, "(e^r - 1 - r) / r^2", lambda r: (mp.expm1(r) - r) / r**2, -reach, reach, terms)


def log_point(j: int) -> tuple[Real, Real]:
    """A reciprocal for the jth interval of [0.75, 1.5), short enough that `z * it - 1` is exact, and that's reach."""

    def at(position: Real) -> Real:
        return 1 + (position - 16) / mp.mpf(64 if position < 16 else 32)

    ends = at(j - 0.5), at(j + 0.5)
    last_place = 2.0**-53 if j < 16 else 2.0**-52
    for step in (2.0**-bits for bits in range(9, 4, -1)):
        reciprocal = on_grid(1 / at(j), step)
        reach = max(abs(end * reciprocal - 1) for end in ends)
        if reciprocal == 1 or reach <= 2**53 * step * last_place:
            return reciprocal, reach
    raise ValueError(f"interval {j} has no exact reciprocal")


def logarithms() -> Iterator[str]:
    reciprocals, reaches = zip(*map(log_point, range(32)), strict=True)
    logs = [-mp.log(reciprocal) for reciprocal in reciprocals]
    yield pair("SHORT_LN_2", "`ln(2)`, whose high part times any exponent is exact.", mp.ln2, on_grid(mp.ln2, LOG_GRID))
    yield array("RECIPROCALS", "Of points in [0.75, 1.5), so short that `z * it - 1` is exact nearby.", reciprocals)
    yield array("LOGS", "Of those points, cut like [`SHORT_LN_2`].", [on_grid(log, LOG_GRID) for log in logs])
    yield array("LOG_LOWS", "What each of those lacks.", [log - on_grid(log, LOG_GRID) for log in logs])
    reach = max(reaches)
    yield fit("LOG", "(ln(1 + r) - r) / r^2", lambda r: (mp.log1p(r) - r) / r**2, -reach, reach, 8)
    doc = "(ln(1 + r) - r + r^2/2) / r^3"
    yield fit("FINE_LOG", doc, lambda r: (mp.log1p(r) - r + r**2 / 2) / r**3, -reach, reach, 9)


def circle() -> Iterator[str]:
    step = mp.pi / 16
    second = on_grid(rest(step), 2.0**-86)
    doc = "`pi / 16` in three parts. The second times a count under 2^23 is exact."
    yield array("SECTOR", doc, [step, second, rest(step) - second])
    sines = [mp.sinpi(mp.mpf(j) / 16) for j in range(32)]
    yield array("SINES", "`sin(j * pi/16)`", sines)
    yield array("SINE_LOWS", "What each of those lacks.", [rest(sine) for sine in sines])
    reach = (step / 2 * 1.001) ** 2
    yield fit("SIN", "r^2 -> (sin(r) - r) / r^3", of_square(lambda r: (mp.sin(r) - r) / r**3), 0, reach, 4)
    yield fit("COS", "r^2 -> (cos(r) - 1) / r^2", of_square(lambda r: (mp.cos(r) - 1) / r**2), 0, reach, 4)


def angles() -> Iterator[str]:
    arcs = [mp.atan(mp.mpf(j) / 16) for j in range(16)]
    yield array("ARCS", "`atan(j/16)`", arcs)
    yield array("ARC_LOWS", "What each of those lacks.", [rest(arc) for arc in arcs])
    yield fit("ATAN", "r^2 -> (atan(r) - r) / r^3", of_square(lambda r: (mp.atan(r) - r) / r**3), 0, 31**-2, 4)
    doc = "r^2 -> (asin(r) - r - r^3/6) / r^5"
    yield fit("ASIN", doc, of_square(lambda r: (mp.asin(r) - r - r**3 / 6) / r**5), 0, 0.25, 13)


def singles() -> Iterator[str]:
    yield fit("SINGLE_EXP2", "(2^r - 1) / r", lambda r: mp.expm1(r * mp.ln2) / r, -0.5, 0.5, 8)
    doc = "r^2 -> log2((1 + r) / (1 - r)) / r"
    yield fit("SINGLE_LOG2", doc, of_square(lambda r: 2 * mp.atanh(r) / r / mp.ln2), 0, (3 - mp.sqrt(8)) ** 2, 6)
    yield fit("SINGLE_SIN", "r^2 -> sin(r) / r", of_square(mp.sinc), 0, (mp.pi / 2 * 1.001) ** 2, 7)


def true_values(count: int) -> Iterator[str]:
    """Arguments, with rounded results that were between 0.06 and 0.15 ULP from rounding the other way."""
    functions: dict[str, tuple[Callable[..., Real], list[tuple[float, float]]]] = {
        "Exp": (mp.exp, [(-700, 700)]),
        "Exp2": (lambda x: mp.power(2, x), [(-1000, 1000)]),
        "Expm1": (mp.expm1, [(-5, 5)]),
        "Cosh": (mp.cosh, [(-20, 20)]),
        "Pow": (mp.power, [(0, 100), (-50, 50)]),
        "Log": (mp.log, [(0, 20)]),
        "Log2": (lambda x: mp.log(x, 2), [(0, 20)]),
        "Log1p": (mp.log1p, [(-1, 5)]),
        "Sin": (mp.sin, [(-100, 100)]),
        "Cos": (mp.cos, [(-100, 100)]),
        "Tan": (mp.tan, [(-100, 100)]),
        "Asin": (mp.asin, [(-1, 1)]),
        "Acos": (mp.acos, [(-1, 1)]),
        "Atan": (mp.atan, [(-10, 10)]),
        "Atan2": (mp.atan2, [(-10, 10), (-10, 10)]),
        "Hypot": (mp.hypot, [(-10, 10), (-10, 10)]),
    }
    rng = random.Random(0)
    for name, (function, ranges) in functions.items():
        found = 0
        while found < count:
            arguments = [rng.uniform(*ends) * rng.choice([1, 1, 0.1, 0.01]) for ends in ranges]
            value = function(*map(mp.mpf, arguments))
            if 0.35 < abs(rest(value)) / math.ulp(float(value)) < 0.44:
                found += 1
                yield " ".join([name, *map(repr, [*arguments, float(value)])]) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file differs, and write nothing")
    parser.add_argument("--count", type=int, default=24, help="true values for each function")
    options = parser.parse_args()
    mp.prec = 600
    groups = constants, exponentials, logarithms, circle, angles, singles
    files = {
        TARGET / "tables.rs": "\n".join([NOTICE, *(item for group in groups for item in group())]),
        TARGET / "true_values.txt": "".join(true_values(options.count)),
    }
    for path, text in files.items():
        if not options.check:
            path.write_text(text)
        elif path.read_text() != text:
            print(f"{path} is out of date", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
