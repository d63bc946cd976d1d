"""Programs that call one function or operator of calls.txt, and perhaps go on to use its result."""

import ast
import random
import re
from collections.abc import Callable
from pathlib import Path

import operands

LINES = Path(__file__).with_name("calls.txt").read_text().splitlines()
CALLS = [line.split(" ", 4) for line in LINES if not line.startswith("#")]
DTYPES = {
    "any": operands.DTYPES,
    "real": operands.REALS,
    "number": operands.REALS[1:],
    "whole": operands.INTEGERS,
    "float": ["f4", "f8", "f8"],
    "precise": ["i8", "f4", "f8", "f8", "c16"],
}
# The first two show the order in memory.
SEQUELS = ["np.sum(r)", "np.ravel(r, 'K')", "np.add(r, r)", "np.transpose(r)", "np.cumsum(r)", "np.array([r, r])"]
CHOICE = re.compile(r"<([^<>]*)>")


def program(rng: random.Random) -> list[str]:
    match, dtypes, flavour, ranks, template = rng.choice(CALLS)
    flavour = "real" if flavour == "edge" and rng.random() < 0.4 else flavour
    dtype = rng.choice(DTYPES[dtypes])
    shape = operands.shape(rng, None if ranks == "*" else int(rng.choice(ranks)))

    def array(lengths: operands.Shape) -> str:
        return operands.array(rng, dtype if rng.random() < 0.6 else rng.choice(DTYPES[dtypes]), lengths, flavour)

    def axis() -> int:
        return len(shape) if rng.random() < 0.03 else rng.randint(-len(shape), max(len(shape) - 1, 0))

    def square() -> str:
        size = rng.choice([1, 2, 3, 3, 4, 9])
        return f"({operands.array(rng, dtype, (size, size), 'unit')} + {6 * size} * np.eye({size}, dtype={dtype!r}))"

    draws: dict[str, Callable[[], object]] = {
        "a": lambda: "a" if shape else rng.choice(["a", "a[()]"]),
        "b": lambda: rng.choice(
            [*[array(operands.broadcastable(rng, shape))] * 3, array(()) + "[()]", f"({rng.choice(operands.NUMBERS)})"]
        ),
        "same": lambda: array(shape),
        "whole": lambda: operands.array(rng, dtype, operands.broadcastable(rng, shape), "unit"),
        "gaps": lambda: f"np.where({operands.array(rng, '?', shape, 'real')}, a, np.nan)",
        "mask": lambda: operands.array(rng, "?", shape, "real"),
        "vector": lambda: array(operands.shape(rng, 1)),
        "square": square,
        "number": lambda: rng.choice(operands.NUMBERS),
        "index": lambda: operands.index(rng, shape),
        "places": lambda: [rng.choice([0, 0, 1, -1, 2]) for _ in range(rng.randint(1, 3))],
        "axis": axis,
        "axes": lambda: rng.choice([axis(), axis(), None, tuple(rng.sample(range(len(shape)), min(2, len(shape))))]),
        "n": lambda: rng.randint(0, 4),
        "k": lambda: rng.randint(-3, 3),
        "dtype": lambda: repr(rng.choice(operands.DTYPES)),
        "wide": lambda: repr(rng.choice(["f4", "f8"])),
        "order": lambda: repr(rng.choice("CFAK")),
        "stream": lambda: f"np.random.{rng.choice(['default_rng', 'RandomState'])}({rng.randrange(1000)})",
        "less": lambda: "<",
        "greater": lambda: ">",
        "bar": lambda: "|",
    }
    while CHOICE.search(template):
        template = CHOICE.sub(lambda found: rng.choice(found[1].split("|")), template)
    text = re.sub(r"\{(\w+)\}", lambda found: str(draws[found[1]]()), template)
    steps = [text]
    if isinstance(ast.parse(text).body[0], ast.Expr):
        steps = [f"r = {text}", f"show(r, {match!r}, a)"]
        if match == "=" and rng.random() < 0.3:
            steps.append(f"if isinstance(r, np.ndarray): show({rng.choice(SEQUELS)})")
    return [
        f"def call(a={operands.array(rng, dtype, shape, flavour)}):",
        *[f"    {step}" for step in steps],
        *(["    show(a)"] if re.match(r"a\b.*= |.*(out=a|\.at|\.put|fill_|a\.sort|shuffle)", text) else []),
        "attempt(call)",
    ]
