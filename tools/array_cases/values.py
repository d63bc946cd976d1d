"""Seeded operands, and how they and the results are written. array/tests/oracle/values.rs is the other half."""

import importlib
import math
import os
import random
import zlib
from typing import Any, TypeAlias

# NumPy's last bits depend on which of the processor's features it uses, and it chooses them as it loads.
os.environ["NPY_DISABLE_CPU_FEATURES"] = "X86_V3 X86_V4 AVX512_ICL AVX512_SPR"
np = importlib.import_module("numpy")

# The type checks run without NumPy.
Array: TypeAlias = Any
Value: TypeAlias = Any

INTS = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"]
FLOATS = ["f2", "f4", "f8"]
DTYPES = ["b1", *INTS, *FLOATS, "c8", "c16"]
EDGE_FLOATS = [0.0, -0.0, 1.0, -1.0, 0.5, -2.5, 2.0, 3.0, math.inf, -math.inf, math.nan, 65504.0, 3e38, -1e308]
EDGE_FLOATS += [1e-7, 1e-40, 5e-324, 0.1, 255.9, -129.0, 1e10, 1e19, 1000.0]


def noise(seed: int, count: int) -> Array:
    """SplitMix64, which is short enough to write twice."""
    z = (np.arange(1, count + 1, dtype="u8") + np.uint64(seed << 32)) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


def items(code: str, flavour: str, seed: int, count: int) -> Array:
    """Flavours: `e` edges, `r` real, `sN` whole numbers in [-N, N), `nN` in [0, N), `dN` decimals times 10**N."""
    dtype = np.dtype(code)
    if dtype.kind == "c":
        return items(f"f{dtype.itemsize // 2}", flavour, seed, 2 * count).view(dtype)
    bits = noise(seed, count)
    pick = (bits >> np.uint64(40)).astype("i8")
    n = int(flavour[1:] or 0)
    if dtype.kind == "b":
        values = pick % 3 != 0
    elif flavour[0] in "sn":
        values = pick % n if flavour[0] == "n" else pick % (2 * n) - n
    elif dtype.kind != "f":
        top = np.left_shift(np.int64(1), 8 * dtype.itemsize - 1)
        edges = np.array([0, 1, -1, 2, -2, 3, 7, 8, 64, top, ~top, -100], "i8")
        values = edges[pick % len(edges)] if flavour == "e" else bits.astype("i8") >> (pick % 64)
    elif flavour == "e":
        values = np.array(EDGE_FLOATS)[pick % len(EDGE_FLOATS)]
    elif flavour == "r":
        values = bits.astype("i8").astype("f8") / 2.0**63 * 2.0 ** (pick % 8 - 3)
    else:
        values = (pick % 2000 - 500) / 8 * float(f"1e{n}")
    with np.errstate(all="ignore"):
        return values.astype(dtype)


def join(numbers: Value) -> str:
    return ",".join(map(str, numbers))


class Case:
    """Draws the arguments of one case, and remembers how to write them."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.words: list[str] = []
        self.bases: dict[str, Array] = {}
        self.tolerance = 0
        self.layout = True
        self.warnings = True

    def say(self, key: str, value: Value) -> Value:
        if value is not None:
            self.words.append(f"{key}={join(value) + ',' if isinstance(value, tuple | list) else value}")
        return value

    def choose(self, key: str, *options: Value) -> Value:
        return self.say(key, self.rng.choice(options))

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def dtype(self) -> str:
        return self.rng.choice([*DTYPES, "f8", "f8", "f4", "i8"])

    def shape(self, rank: int | None = None) -> tuple[int, ...]:
        rank = self.rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4, 5]) if rank is None else rank
        return tuple(0 if self.chance(0.04) else self.rng.choice([1, 2, 2, 3, 3, 4, 5]) for _ in range(rank))

    def within(self, shape: tuple[int, ...]) -> tuple[int, ...]:
        """A shape that nearly always broadcasts to this one."""
        if self.chance(0.6):
            return shape
        kept = shape[self.rng.randint(0, len(shape)) :]
        return tuple(1 if self.chance(0.3) else n + self.chance(0.03) for n in kept)

    def axis(self, rank: int) -> int:
        return rank if self.chance(0.03) else self.rng.randint(-rank, max(rank - 1, 0))

    def array(self, key: str, dtype: str, shape: tuple[int, ...], flavour: str = "", shared: bool = False) -> Array:
        """A view with random strides. Shared arrays of one dtype and flavour lie in the same memory."""
        axes = list(reversed(range(len(shape))))
        if self.chance(0.4):
            self.rng.shuffle(axes)
        plain = self.chance(0.6)
        strides, span, offset = [0] * len(shape), 1, 0
        for axis in axes:
            step = 1 if plain else self.rng.choice([1, 1, 1, 2, -1])
            strides[axis] = span * step
            offset += span * max(shape[axis] - 1, 0) if step < 0 else 0
            span *= max(shape[axis], 1) * abs(step) + (not plain and self.chance(0.4))
        count, seed = span, self.rng.randrange(1, 1000)
        if shared:
            count, seed, offset = 2 ** max(span + 2, 256).bit_length(), 0, offset + self.rng.randrange(3)
        flavour = flavour or self.rng.choice(["e", "r", "s4"])
        name = f"{dtype}:{flavour}:{seed}:{count}"
        base: Array = self.bases.setdefault(name, items(dtype, flavour, seed, count))
        self.say(key, f"{name}:{offset}:{join(shape)}:{join(strides)}")
        return np.ndarray(shape, dtype, base, offset * base.itemsize, [step * base.itemsize for step in strides])

    def operand(self, key: str, dtype: str, shape: tuple[int, ...], flavour: str = "") -> Value:
        """An array, a NumPy scalar or a Python number."""
        if self.chance(0.15):
            number = self.rng.choice([True, 0, 1, 2, -1, 3, 300, -200, 2**40, 2**63, 10**25, 0.5, -2.5, 1e300, 2j])
            # Where an operand may be converted alone, the largest would make an array of objects.
            number = 2**63 if number == 10**25 and (key == "a" or flavour == "n99") else number
            self.say(key, f"py:{number}")
            return number
        if self.chance(0.1):
            return self.scalar(key, dtype, flavour)
        return self.array(key, dtype, shape, flavour)

    def scalar(self, key: str, dtype: str, flavour: str = "") -> Value:
        scalar = self.array(key, dtype, (), flavour)[()]
        self.words[-1] += ":scalar"
        return scalar

    def describe(self, result: Value) -> str:
        if isinstance(result, str):
            return result.replace("\n", "\\n")
        if isinstance(result, tuple):
            return " ".join(map(self.describe, result))
        array = np.asarray(result)
        text = f"{array.dtype.str[1:]}[{join(array.shape)}]"
        if array.size and self.layout:
            text += join(step for step, n in zip(array.strides, array.shape, strict=True) if n > 1)
            text += "v" * any(np.may_share_memory(array, base) for base in self.bases.values())
        flat = array.flatten()
        if flat.dtype.kind in "fc":
            flat = flat.view(flat.real.dtype)
            if self.tolerance:
                units = max(self.tolerance, 1 if flat.itemsize == 8 else 2)
                return f"{text} ~{units}:{join(flat.tolist())}"
            flat[np.isnan(flat)] = np.nan
        return f"{text} #{zlib.adler32(flat.tobytes()):x}"
