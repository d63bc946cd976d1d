"""Seeded dtypes, shapes and arrays, as the text of expressions that prelude.txt can evaluate."""

import random

Shape = tuple[int, ...]

INTEGERS = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"]
REALS = ["?", *INTEGERS, "f4", "f8", *["f8"] * 5, "f4", "i8", "i8"]
DTYPES = [*REALS, "f2", "c8", "c16", "c16"]
NUMBERS = ["0", "1", "2", "3", "-1", "300", "True", "0.5", "-2.5", "1e-3", "0.0"]


def shape(rng: random.Random, rank: int | None = None) -> Shape:
    rank = rng.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 4]) if rank is None else rank
    lengths = [0 if rng.random() < 0.03 else rng.choice([1, 2, 2, 3, 3, 4, 5]) for _ in range(rank)]
    if rank in (1, 2) and rng.random() < 0.12:
        # Long enough for the blocks of a pairwise sum.
        lengths[rng.randrange(rank)] = rng.choice([8, 9, 17, 40, 131])
    return tuple(lengths)


def broadcastable(rng: random.Random, to: Shape) -> Shape:
    """It nearly always is."""
    if rng.random() < 0.6:
        return to
    return tuple(1 if rng.random() < 0.3 else n + (rng.random() < 0.03) for n in to[rng.randint(0, len(to)) :])


def array(rng: random.Random, dtype: str, lengths: Shape, flavour: str) -> str:
    layout = rng.choice(["C", "C", "C", "F", "step", "back"])
    return f"make({dtype!r}, {lengths}, {flavour!r}, {rng.randrange(10**6)}, {layout!r})"


def index(rng: random.Random, lengths: Shape) -> str:
    parts = []
    for n in lengths[: rng.randint(0, len(lengths))] if rng.random() < 0.4 else lengths:

        def place(n: int = n) -> int:
            return n if rng.random() < 0.02 else rng.randint(-n, max(n - 1, 0))

        forms = [
            str(place()),
            ":",
            f"{place()}:",
            f":{place()}",
            f"{place()}:{place()}:{rng.choice([1, 2, -1, -2])}",
            f"::{rng.choice([2, -1, 3])}",
            f"[{place()}, {place()}]",
            f"np.array([[{place()}], [{place()}]], 'i4')",
            array(rng, "?", (n,), "real"),
        ]
        parts.append(rng.choice(forms))
    for extra in ("None", "..."):
        if rng.random() < 0.15:
            parts.insert(rng.randint(0, len(parts)), extra)
    return ", ".join(parts) or "()"
