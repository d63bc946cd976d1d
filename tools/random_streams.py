#!/usr/bin/env python3
"""Record NumPy's seeded random streams for the array crate's tests, or compare long ones. Run it with NumPy 2.4.6.

A case is a source, then calls joined by ` ; `. A call is a function, a size and arguments. Two closing draws, which are
not written out, show that the calls left the stream where NumPy leaves it.
"""

import random
from collections.abc import Iterator
from math import inf, nan

from numpy_recording import INTEGERS, Value, digest, main, np, spell_shape

Size = tuple[int, ...] | None
Call = tuple[str, Size, list[Value]]

LEGACY = ["seed", "key", "legacy-mt", "legacy-pcg"]
MODERN = ["pcg", "mt", "spawned", "jumped"]
SHAPES = [0.0, 1e-8, 0.01, 0.5, 0.999, 1.0, 1.001, 2.5, 100.0, 1e12]
# Each regime, and both sides of each boundary between regimes.
REGIMES: dict[str, list[tuple[float, ...]]] = {
    "random": [()],
    "standard_normal": [()],
    "standard_exponential": [()],
    "uniform": [(), (-3.5, 7.25), (2.0, 2.0), (0.1, 1e300)],
    "normal": [(), (1.5,), (-2.0, 0.3), (1.0, 0.0)],
    "lognormal": [(), (2.0, 0.7), (700.0, 10.0)],
    "exponential": [(), (0.0,), (3.3,)],
    "standard_gamma": [(shape,) for shape in SHAPES],
    "gamma": [(0.3, 2.0), (1.0, 0.1), (7.5,), (3.0, 0.0)],
    "beta": [
        (0.5, 0.5),
        (1.0, 1.0),
        (1e-3, 2e-3),
        (1e-3, 0.9),
        (1e-105, 3e-105),
        (1e-105, 0.5),
        (0.5, 2.0),
        (3.0, 7.0),
    ],
    "chisquare": [(0.5,), (2.0,), (9.0,)],
    "standard_t": [(0.01,), (1.0,), (2.0,), (30.0,)],
    "laplace": [(), (1.0, 2.5)],
    "poisson": [(mean,) for mean in (0.0, 1e-3, 1.0, 9.999, 10.0, 12.5, 1e3, 1e9, 1e14, 1e17, 9.223372006484771e18)],
    "geometric": [(p,) for p in (1.0, 0.9, 1 / 3, 0.3333, 0.01, 1e-10, 2e-16, 1e-18, 1e-300)],
    "binomial": [
        *[(0, 0.3), (7, 0.0), (7, 1.0), (1, 0.5), (10, 0.3), (10, 0.9), (60, 0.5), (61, 0.5), (100, 0.31), (100, 0.69)],
        *[(200, 0.5), (1000, 0.1), (5000, 0.8), (10**6, 0.4), (10**10, 1e-9), (10**12, 0.3), (10**15, 0.7)],
        *[(10**17, 1e-16), (10**18, 1e-17), (2**62 + 12345, 0.5), (2**63 - 2, 0.25), (2**60 + 1, 1e-15)],
    ],
}
ODD = [-1.0, -0.0, 0.0, 1.5, 1e19, inf, nan]


def spell(value: Value) -> str:
    if isinstance(value, np.ndarray):
        return f"{value.dtype}:{spell_shape(value.shape)}:{','.join(map(repr, value.ravel().tolist()))}"
    return str(value)


def start(kind: str, seed: int) -> Value:
    rng = np.random
    if kind in ("seed", "key"):
        words = [seed >> shift & 0xFFFFFFFF for shift in range(0, max(seed.bit_length(), 1), 32)]
        return rng.RandomState(seed if kind == "seed" else words)
    seeds = rng.SeedSequence(seed)
    if kind == "spawned":
        seeds = rng.SeedSequence(seed, pool_size=6).spawn(3)[2].spawn(2)[1]
    bits = rng.MT19937(seeds) if kind.endswith("mt") else rng.PCG64(seeds)
    return (rng.RandomState if kind in LEGACY else rng.Generator)(bits.jumped(3) if kind == "jumped" else bits)


def perform(sampler: Value, name: str, size: Size, arguments: list[Value]) -> Value:
    is_legacy = isinstance(sampler, np.random.RandomState)
    match name, arguments:
        case "integers", [dtype, endpoint, low, high]:
            if is_legacy:
                return np.array(sampler.randint(low, high, size, dtype), dtype)
            return sampler.integers(low, high, size, dtype, endpoint)
        case "standard", [dtype, "inv"]:
            return np.array(sampler.standard_exponential(size, dtype, "inv"), dtype)
        case "standard", [dtype, method, *rest]:
            return np.array(getattr(sampler, method)(*rest, size, dtype), dtype)
        case "choice", [population, replace, shuffle, *weights]:
            return sampler.choice(population, size, replace, *weights, **({} if is_legacy else {"shuffle": shuffle}))
        case "permutation", [count]:
            return sampler.permutation(count)
        case "shuffle", [dtype, axis]:
            array = (np.arange(np.prod(size)) % 100).astype(dtype).reshape(size)
            sampler.shuffle(array, *([] if is_legacy else [axis]))
            return array
        case "multivariate_normal", [mean, covariance, _]:
            return sampler.multivariate_normal(mean, covariance, size, **({} if is_legacy else {"method": "cholesky"}))
    return getattr(sampler, name)(*arguments, size=size)


def case(kind: str, seed: int, calls: list[Call]) -> str:
    sampler, answers = start(kind, seed), []
    try:
        for call in calls:
            answers.append(digest(perform(sampler, *call)))
        word = perform(sampler, "integers", None, ["uint32", False, 0, 2**32])
        answers.append(digest([word, sampler.standard_normal()])[-8:])
    except (ValueError, TypeError, OverflowError) as error:
        answers.append(f"{type(error).__name__}: {error}")
    words = (
        " ".join([name, "-" if size is None else spell_shape(size), *map(spell, arguments)])
        for name, size, arguments in calls
    )
    return f"{kind}:{seed} {' ; '.join(words)} => {' '.join(answers)}"


def distributions(count: int) -> Iterator[Call]:
    for name, regimes in REGIMES.items():
        for regime in regimes:
            # The normal and the exponential need long runs to reach the tails of their ziggurats.
            yield name, (count * (40 if name.startswith("standard") and not regime else 1),), list(regime)
        full = [regime for regime in regimes if len(regime) == max(map(len, regimes))]
        if full[0]:
            yield name, (20, len(full[:8])), [np.array(column) for column in zip(*full[:8], strict=True)]
    yield "normal", None, [np.array([[1], [2]], "int8"), np.array([1, 2, 3], "float32")]
    yield "normal", (2, 0), [np.array([1.0]), 2]
    yield "binomial", None, [np.array([[5], [500]]), np.array([0.2, 0.9])]


def integers(count: int, is_legacy: bool) -> Iterator[Call]:
    for dtype in ["bool", *INTEGERS]:
        low, top = (0, 1) if dtype == "bool" else (int(np.iinfo(dtype).min), int(np.iinfo(dtype).max))
        spans = {0, 1, 5, 2**32 - 2, 2**32 - 1, 2**32, (top - low) // 2 + 2, top - low - 1, top - low}
        spans = {span for span in spans if span <= top - low}
        yield from (("integers", (count + 1,), [dtype, False, top - span, top + 1]) for span in sorted(spans))
        yield "integers", (11, 3), [dtype, False, np.array([low, 0, top], dtype), top + 1]
        yield "integers", (2,), [dtype, False, low - 1, top]
        yield "integers", None, [dtype, False, low, top + 2]
        if not is_legacy:
            yield "integers", (9, 2), [dtype, True, low, np.array([top, 1], dtype)]


def selections(count: int, rng: random.Random, is_legacy: bool) -> Iterator[Call]:
    for population, size in [(1, 1), (10, 10), (100, 7), (10_000, 9000), (10_001, 200), (10_001, 201), (10_001, 501)]:
        for replace, shuffle in [(True, True), (False, True), *([] if is_legacy else [(False, False)])]:
            yield "choice", (size,), [population, replace, shuffle]
    yield "choice", (10_001,), [10_001, False, True]
    yield "choice", (2, 3), [2**40, is_legacy, True]
    weights = np.array([0, *(rng.random() ** 4 for _ in range(6 + count // 1000)), 0])
    for dtype in ["float64", "float32"]:
        chances = (weights / weights.sum()).astype(dtype)
        yield "choice", (count,), [len(chances), True, True, chances]
        yield "choice", (len(chances) - 2,), [len(chances), False, True, chances]
    yield from (("permutation", None, [length]) for length in (0, 1, 2, count))
    yield from (("shuffle", (count,), [dtype, 0]) for dtype in ("int8", "int16", "float32", "int64", "complex128"))
    yield from (("shuffle", (5, 4, 3), ["int32", axis]) for axis in ([0] if is_legacy else [0, 1, -1]))
    yield "shuffle", (5, 0), ["int32", 0]


def vectors(count: int, is_legacy: bool) -> Iterator[Call]:
    for alpha in [[1.0], [0.05], [0.5, 2, 30], [0.01, 0.09, 0.002], [0, 0.05, 0, 0.01, 0, 0], [0, 0], [0, 3], [-1], []]:
        yield "dirichlet", (count,), [np.array(alpha, float)]
    for trials in [0, 1, 20, 5000, 10**11, -1]:
        yield "multinomial", (count,), [trials, np.array([0.1, 0, 0.6, 1e-10, 0.2, 0.1])]
    for chances in [[1.0], [0.5, 0.5, 0], [0.1] * 10 + [0], [0.7, 0.7, 0], [2.0], [nan], []]:
        yield "multinomial", (2, 9), [9, np.array(chances)]
    # Products with powers of two are exact, so that it does not matter how NumPy multiplies matrices.
    factor = np.array([[2.0, 0], [0 if is_legacy else 0.5, 1]])
    yield "multivariate_normal", (count,), [np.array([1.5, -2]), factor @ factor.T, factor]
    yield "multivariate_normal", None, [np.array([1.5]), factor @ factor.T, factor]
    if not is_legacy:
        yield "multinomial", (4, 3, 2), [np.array([[1], [50], [999]]), np.array([[0.2, 0.3, 0.5], [0.9, 0.1, 0]])]
        yield "multinomial", None, [3, np.array([[0.7, 0.7, 0]])]
        for dtype in ["float32", "float64"]:
            for method in ["random", "standard_normal", "standard_exponential", "inv"]:
                yield "standard", (40 * count + 1,), [dtype, method]
            for shape in [*(SHAPES if dtype == "float32" else []), np.array([0.5, 4])]:
                yield "standard", (count, 2), [dtype, "standard_gamma", shape]


def refusals(is_recording: bool) -> Iterator[Call]:
    for name, regimes in REGIMES.items():
        longest = max(regimes, key=len)
        usual = list(longest)
        for place in range(len(usual)):
            odd = [-1, 2.7] if (name, place) == ("binomial", 0) else ODD
            for value in [*odd, *(np.array([value, value]) for value in odd)]:
                if not is_recording or not isinstance(value, np.ndarray) or name in ("poisson", "binomial", "uniform"):
                    yield name, None, [*usual[:place], value, *usual[place + 1 :]]
    yield "normal", (3,), [np.array([1, 2])]
    yield "normal", (3,), [np.array([[1], [2]])]
    yield "normal", None, [np.array([1, 2]), np.array([1, 2, 3])]
    for low, high in [(0, 0), (1, 1), (5, 2), (1.5, 7.9), (np.array([0, 3]), 2)]:
        yield "integers", None, ["int64", False, low, high]
    yield "integers", (0,), ["int64", False, 5, 2]
    yield "integers", None, ["float64", False, 0, 2]
    yield from (("choice", (size,), [population, False, True]) for population, size in [(0, 0), (0, 1), (2, 3)])
    for weights in [[1], [[1], [1]], [1, 1], [-1, 2], [nan, 1], [1, 0], [0.5, 0.50000001], [0.5, 0.50000002]]:
        yield "choice", (2,), [2, False, True, np.array(weights, float)]


def cases(seed: int | None) -> Iterator[str]:
    rng = random.Random(seed or 0)
    count = 500 if seed is None else 50_000

    def source(kinds: list[str]) -> tuple[str, int]:
        kind = rng.choice(kinds[:1] * 3 + kinds)
        return kind, rng.getrandbits(rng.choice([0, 7, 7, 32, *([] if kind == "seed" else [70])]))

    for kinds in [LEGACY, MODERN]:
        is_legacy = kinds is LEGACY
        calls = [*distributions(count), *integers(count, is_legacy), *selections(count, rng, is_legacy)]
        calls += vectors(count, is_legacy)
        yield from (case(*source(kinds), [call]) for call in calls)
        yield from (case(kinds[0], seed or 0, [call]) for call in refusals(seed is None))
        yield from (case(kind, rng.getrandbits(200), [("random", (700,), [])]) for kind in kinds[is_legacy:])
        # Single draws in a row show what one call leaves for the next: half a word, or a spare normal.
        singles: list[Call] = [(name, None, list(regime)) for name, regimes in REGIMES.items() for regime in regimes]
        singles += [(name, None, arguments) for name, _, arguments in integers(0, is_legacy)]
        for _ in range(25 if seed is None else 2000):
            yield case(*source(kinds), rng.sample(singles, 5))
    for _ in range(0 if seed is None else 300):
        a, b, chance = 10 ** rng.uniform(-3, 3), 10 ** rng.uniform(-3, 3), rng.random() ** rng.choice([1, 8])
        trials = int(10 ** rng.uniform(0, rng.choice([4, 18.9])))
        drawn = {
            "beta": [a, b],
            "standard_t": [a],
            "poisson": [a * b],
            "geometric": [chance],
            "binomial": [trials, chance],
        }
        yield from (case(*source(LEGACY + MODERN), [(name, (5000,), list(values))]) for name, values in drawn.items())


if __name__ == "__main__":
    np.seterr(all="ignore")
    main(__doc__, "streams", cases)
