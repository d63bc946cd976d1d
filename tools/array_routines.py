#!/usr/bin/env python3
"""Compare NumPy's composite routines (grids, padding, statistics, sets and the like) with hotloop's, on seeded calls.

Run it with a Python that has the oracle's NumPy. Each call is an expression, made from a template in
array_routines.txt. Both sides print the result's type, dtype, shape, order and items, or the error's type, and the
categories of any warnings. Items must agree exactly, or to rounding where the template starts with `~`.
"""

import argparse
import math
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

TEMPLATES = Path(__file__).with_suffix(".txt")
ENVIRONMENT = os.environ | {"NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR"}
DTYPES = {
    "f": ["float64"] * 3 + ["float32"],
    "i": ["int64"] * 3 + ["int32", "int8", "uint8", "uint16", "uint64"],
    "b": ["bool"],
    "c": ["complex128", "complex64"],
}
NUMBER = re.compile(r"([-+]?\d+\.?\d*(?:e[-+]\d+)?)")
PRELUDE = """\
import warnings
import numpy as np
from numpy import inf, nan

def describe(value):
    if isinstance(value, np.ndarray):
        order = "C" * value.flags.c_contiguous + "F" * value.flags.f_contiguous
        return f"{value.dtype}{value.shape}{order} {value.tolist()}"
    if isinstance(value, np.generic):
        return f"{value.dtype} {value.item()}"
    if isinstance(value, (list, tuple)):
        return f"{type(value).__name__}({', '.join(map(describe, value))})"
    return repr(value)

def after(change, array, *args, **kwargs):
    change(array, *args, **kwargs)
    return array

def check(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            print(describe(call()), *sorted({warning.category.__name__ for warning in caught}))
        except AssertionError as error:
            print(repr(error))
        except Exception as error:
            print(next(kind for kind in type(error).__mro__ if not kind.__name__.startswith(("_", "UFunc"))).__name__)

"""


class Call:
    """Fills the holes of one template. The arrays of a call are related by its shape and its axis."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        lengths = [1, 2, 3, 3, 4, 5, 6, 9] + [0] * (rng.random() < 0.2)
        self.shape = [rng.choice(lengths) for _ in range(rng.choice([0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3]))]
        self.axis = rng.randrange(-len(self.shape), len(self.shape)) if self.shape else 0
        self.length = self.shape[self.axis] if self.shape else 1

    def item(self, dtype: str, flags: str) -> str:
        rng, low = self.rng, 0 if "+" in flags or dtype[0] == "u" else -9
        if dtype == "bool":
            return str(rng.random() < 0.5)
        if "int" in dtype:
            return str(rng.randint(low, 9))
        if "n" in flags and rng.random() < 0.25:
            return "nan"
        if "!" in flags and rng.random() < 0.15:
            return rng.choice(["inf", "-inf"])
        real = str(rng.choice([round(rng.uniform(low, 9), 3) + 0.0, float(rng.randint(low, 9))]))
        return f"complex({real}, {self.item('float64', '')})" if "complex" in dtype else real

    def array(self, form: str, flags: str) -> str:
        rng = self.rng
        forms = {"A": self.shape, "L": [self.length], "V": [rng.randint(0, 24)], "S": []}
        shape = forms.get(form, [rng.randint(1, 5), rng.randint(1, 5)])
        dtype = rng.choice(DTYPES[rng.choice([kind for kind in flags if kind in DTYPES])])
        items = ", ".join(self.item(dtype, flags) for _ in range(math.prod(shape)))
        if rng.random() < 0.25:
            return f"np.array([{items}], '{dtype}').reshape({shape[::-1]}).T"
        return f"np.array([{items}], '{dtype}').reshape({shape})"

    def hole(self, match: re.Match[str]) -> str:
        text, rng = match[1], self.rng
        if array := re.fullmatch(r"([ALVMS]):(\S+)", text):
            return self.array(array[1], array[2])
        if span := re.fullmatch(r"(-?\d+)\.\.(-?\d+)", text):
            return str(rng.randint(int(span[1]), int(span[2])))
        axes = tuple(rng.sample(range(len(self.shape)), rng.randint(0, len(self.shape))))
        named = {
            "axis": self.axis,
            "axis?": rng.choice([self.axis, self.axis, None]),
            "axes": rng.choice([self.axis, self.axis, None, axes or None]),
            "shape": tuple(self.shape),
            "flag": rng.random() < 0.5,
            "x": round(rng.uniform(-5, 5), 2),
            "q": rng.choice([0.0, 1.0, 0.5, 0.25, round(rng.random(), 3), round(rng.random(), 1)]),
        }
        return str(named[text]) if text in named else rng.choice(text.split("|"))

    def fill(self, template: str) -> str:
        while (filled := re.sub(r"\{([^{}]*)\}", self.hole, template)) != template:
            template = filled
        return template


def agree_to_rounding(first: str, second: str) -> bool:
    tolerance = 2e-3 if "float16" in first else 1e-4 if re.search("float32|complex64", first) else 1e-11
    left, right = NUMBER.split(first), NUMBER.split(second)
    return left[::2] == right[::2] and all(
        math.isclose(float(x), float(y), rel_tol=tolerance, abs_tol=tolerance)
        for x, y in zip(left[1::2], right[1::2], strict=True)
    )


def run(command: list[str], calls: list[str]) -> list[str]:
    """A line for each call. One that stops the program gives its error, and the rest are run afresh."""
    lines: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "calls.py")
        while len(lines) < len(calls):
            script.write_text(PRELUDE + "".join(f"check(lambda: {call})\n" for call in calls[len(lines) :]))
            done = subprocess.run([*command, script], capture_output=True, text=True, env=ENVIRONMENT)
            lines += done.stdout.splitlines()
            if done.returncode:
                lines.append("stopped: " + " ".join(done.stderr.split())[:200])
    return lines


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--hotloop", default="target/release/hotloop", help="the command under test")
    parser.add_argument("--calls", type=int, default=20, help="how many to make from each template")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="a pattern that templates must match")
    options = parser.parse_args()
    lines = [line for line in TEMPLATES.read_text().splitlines() if line and not line.startswith("#")]
    templates = [line for line in lines if re.search(options.only, line) for _ in range(options.calls)]
    rng = random.Random(options.seed)
    calls = [Call(rng).fill(template.removeprefix("~")) for template in templates]
    wanted, found = run([sys.executable], calls), run(options.hotloop.split(), calls)
    failures: Counter[str] = Counter()
    shortest_first = sorted(zip(templates, calls, wanted, found, strict=True), key=lambda case: len(case[1]))
    for template, call, numpys, ours in shortest_first:
        if numpys != ours and not (template.startswith("~") and agree_to_rounding(numpys, ours)):
            failures[template] += 1
            if failures[template] <= 2:
                print(f"{call[:500]}\n  NumPy:   {numpys[:300]}\n  hotloop: {ours[:300]}")
    errors = sum(line.endswith("Error") for line in wanted)
    print(f"{len(calls) - failures.total()} of {len(calls)} calls agree; NumPy refuses {errors} of them")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
