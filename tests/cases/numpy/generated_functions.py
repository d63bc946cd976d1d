# Seeded calls of the native functions, over dtypes, shapes, layouts, axes and keywords. Arguments: rounds and seed.
import random
import sys
import warnings

import numpy as np

ROUNDS = int(sys.argv[1]) if len(sys.argv) > 1 else 2
dice = random.Random(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
pick = dice.choice
REALS = ["?", "i1", "u1", "i2", "i4", "u4", "i8", "i8", "u8", "f2", "f4", "f8", "f8", "f8"]
DTYPES = REALS + ["c8", "c16"]


def shape_of(ranks=(0, 1, 1, 1, 2, 2, 2, 3)):
    return tuple(pick([0, 1, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 9]) for _ in range(pick(ranks)))


def array(shape=None, dtypes=DTYPES, exact=False):
    shape = shape_of() if shape is None else shape
    dtype = np.dtype(pick(dtypes))
    layout = pick(["C", "C", "F", "stepped", "reversed"]) if shape else "C"
    size = 1
    for length in shape:
        size *= length

    def real():
        if dtype.kind == "b":
            return dice.random() < 0.5
        if dtype.kind in "iu":
            return dice.randint(0 if dtype.kind == "u" else -20, 20)
        return dice.randint(-20, 20) / 4 if exact else dice.uniform(-9, 9)

    items = [complex(real(), real()) if dtype.kind == "c" else real() for _ in range(size)]
    if dtype.kind == "f" and size and not exact and dice.random() < 0.1:
        items[dice.randrange(size)] = pick([np.nan, np.inf, 0.0])
    made = np.array(items, dtype).reshape(shape)
    if layout == "stepped":
        return made.repeat(2, -1)[..., ::2]
    return made[::-1] if layout == "reversed" else made.copy(layout)


def axis(a, none=True):
    return pick([None] * none + list(range(-a.ndim, a.ndim)) * 3 + [a.ndim])


def axes(a):
    return axis(a) if dice.random() < 0.7 else tuple(dice.sample(range(a.ndim), dice.randint(0, a.ndim)))


def some(**keywords):
    return {name: value for name, value in keywords.items() if dice.random() < 0.4}


def mask(a):
    return array(a.shape[dice.randint(0, a.ndim):], ["?"])


def operand(a, dtypes=DTYPES):
    return pick([2, -3, 1.5, array((), dtypes)[()], array(a.shape, dtypes), array(a.shape[1:], dtypes)])


def places(length):
    return [dice.randint(-length, length - (dice.random() < 0.95)) if length else 0 for _ in range(dice.randint(0, 4))]


def vector(dtypes=DTYPES, most=30):
    return array((dice.randint(0, most),), dtypes, exact=True)


def parts(a):
    return [a] + [array(a.shape, [a.dtype, a.dtype, "f4", "i8"]) for _ in range(dice.randint(0, 2))]


def changed(target, action):
    action(target)
    return target


def into(a, call):
    out = array(a.shape)
    return call(out) is out, out


def interpolated(a):
    xs = np.cumsum(np.abs(vector(["f8", "i8"], 9)) + 1) - 8
    return np.interp(a, xs, array(xs.shape, ["f8", "i4", "c16"]), **some(left=-1, right=2.5, period=70.5))


def counted(a):
    numbers = np.abs(vector(["i8", "u1", "?"]))
    return np.bincount(numbers, **some(weights=array(numbers.shape, REALS), minlength=5))


def crossed(a):
    return np.cross(array(a.shape[:2] + (pick([2, 3, 3]),), REALS), array(a.shape[1:2] + (pick([2, 3, 3]),), REALS))


def partitioned(a):
    items, kth = array((300,), REALS), [dice.randrange(-300, 300) for _ in range(3)]
    parted, order = np.partition(items, kth), np.argpartition(items, kth)
    return parted[kth], items[order][kth], np.sort(parted[:kth[0]])[-3:], np.sort(items[order[kth[1]:]])[:3]


def float_text(a):
    x = pick([np.float64, np.float32, float])(pick([dice.uniform(-9, 9), 0.125, 9.9996, 1.0]) * 10 ** dice.randint(-6, 6))
    shared = some(precision=dice.randint(3, 9), trim=pick("k.0-"), sign=True, pad_left=5, min_digits=3)
    shared.update(some(unique=False) if "precision" in shared else {})
    positional = np.format_float_positional(x, **shared, **some(fractional=False, pad_right=7))
    return positional, np.format_float_scientific(x, **shared, **some(exp_digits=3))


EXACT_UFUNCS = [np.add, np.subtract, np.maximum, np.fmin, np.logical_xor, np.less, np.bitwise_or, np.floor_divide]
CALLS = {
    "ufunc": lambda a: pick(EXACT_UFUNCS)(a, operand(a), **some(dtype=pick(["f8", "i8", None]), order=pick("CFAK"))),
    "unary": lambda a: pick([np.negative, np.rint, np.isnan, np.modf, np.frexp, np.conj, np.invert])(pick([a, a[()]])),
    "scalars": lambda a: pick(EXACT_UFUNCS + [np.divmod])(operand(np.array(0)), operand(np.array(0))),
    "ufunc out": lambda a: into(a, lambda out: np.add(a, operand(a), out, **some(where=mask(a), casting="unsafe"))),
    "reduce": lambda a: pick(EXACT_UFUNCS).reduce(a, **some(axis=axes(a), keepdims=True, initial=1)),
    "accumulate": lambda a: pick(EXACT_UFUNCS).accumulate(a, **some(axis=axis(a, False))),
    "reduceat": lambda a: pick(EXACT_UFUNCS).reduceat(a, [dice.randrange(3) for _ in range(3)], axis(a, False)),
    "outer": lambda a: pick(EXACT_UFUNCS).outer(a, array(shape_of([0, 1]))),
    "at": lambda a: changed(vector(["f8", "i8"]), lambda b: np.add.at(b, places(len(b)), pick([1, 2.5]))),
    "sum": lambda a: np.sum(a, **some(axis=axes(a), keepdims=True, initial=2, where=mask(a), dtype="c16")),
    "prod": lambda a: array(shape_of([1, 2]), ["?", "u1", "i8", "f4", "f8"]).prod(**some(axis=-1, keepdims=True)),
    "extreme": lambda a: pick([np.min, np.amax])(a, **some(axis=axes(a), keepdims=True, initial=2)),
    "truth": lambda a: pick([a.any, a.all])(**some(axis=axes(a), keepdims=True, where=mask(a))),
    "mean": lambda a: np.mean(a, **some(axis=axes(a), keepdims=True, where=mask(a))),
    "spread": lambda a: pick([np.var, np.std])(a, **some(axis=axes(a), keepdims=True, ddof=1, where=mask(a))),
    "spread dtype": lambda a: pick([np.var, np.std, np.mean])(a.real, dtype=pick(["f4", "f8"]), **some(axis=axes(a))),
    "cumsum": lambda a: a.cumsum(**some(axis=axis(a), dtype="c16")),
    "argmax": lambda a: pick([np.argmax, np.argmin])(a, **some(axis=axis(a), keepdims=True)),
    "count_nonzero": lambda a: np.count_nonzero(a, **some(axis=axes(a), keepdims=True)),
    "trace": lambda a: a.trace(**some(offset=dice.randint(-2, 2), axis1=-1, axis2=0)),
    "clip": lambda a: np.clip(pick([a.real, a.real[()]]), *[pick([None] + [operand(a, REALS)] * 4) for _ in "lh"]),
    "round": lambda a: np.round(pick([a, a[()]]), dice.randint(-2, 3)),
    "diff": lambda a: np.diff(a, **some(n=2, axis=axis(a, False), prepend=0, append=array(()))),
    "cross": crossed,
    "like": lambda a: np.full_like(a, operand(a), **some(dtype=pick(DTYPES), order=pick("CFAK"), shape=a.shape)),
    "full": lambda a: np.full(a.shape, operand(a), **some(dtype=pick(DTYPES), order="F")),
    "arange": lambda a: np.arange(*[pick([1, 7, -3, 0.3, 2.5]) for _ in range(dice.randint(1, 3))], **some(dtype=a.dtype)),
    "linspace": lambda a: np.linspace(
        operand(a, REALS), pick([1, 7.3]), dice.randint(0, 7), **some(endpoint=False, retstep=True, axis=-1)
    ),
    "eye": lambda a: np.eye(dice.randint(0, 4), **some(M=3, k=dice.randint(-4, 4), dtype=a.dtype, order="F")),
    "bytes": lambda a: np.frombuffer(a.tobytes(pick("CFA")), a.dtype, **some(count=1, offset=a.itemsize)),
    "fromiter": lambda a: np.fromiter(a.flat, a.dtype, **some(count=2)),
    "reshape": lambda a: a.reshape(pick([-1, a.shape[::-1], (1, -1), (2, -1)]), **some(order=pick("CFA"), copy=True)),
    "ravel": lambda a: pick([a.ravel, a.flatten, a.copy])(pick("CFAK")),
    "astype": lambda a: a.astype(pick(["c16", "f4", "?"]), **some(order=pick("CFAK"), casting="safe", copy=False)),
    "axes": lambda a: pick([np.swapaxes, np.moveaxis])(a, axis(a, False), axis(a, False)),
    "flip": lambda a: pick([np.flip, np.squeeze])(a, axes(a)),
    "roll": lambda a: np.roll(a, dice.randint(-7, 7), axes(a)),
    "windows": lambda a: np.lib.stride_tricks.sliding_window_view(a, 2, axis(a, False)),
    "sharing": lambda a: np.shares_memory(*[a.T[dice.randint(0, 2)::dice.randint(1, 3)] for _ in "ab"]),
    "copyto": lambda a: changed(a, lambda b: np.copyto(b, operand(a), **some(where=mask(a), casting="unsafe"))),
    "concatenate": lambda a: np.concatenate(parts(a), **some(axis=axis(a), dtype="c16")),
    "stack": lambda a: np.stack(parts(a), **some(axis=axis(a, False))),
    "vstack": lambda a: pick([np.vstack, np.hstack])(parts(a)),
    "append": lambda a: np.append(a, operand(a), **some(axis=axis(a))),
    "take": lambda a: a.take(places(3), **some(axis=axis(a), mode=pick(["wrap", "clip"]))),
    "put": lambda a: changed(a, lambda b: b.put(places(b.size), [1, 0], **some(mode="clip"))),
    "repeat": lambda a: np.repeat(a, pick([0, 2, [1, 0, 2]]), **some(axis=axis(a))),
    "tile": lambda a: np.tile(a, pick([2, (2, 1), (1, 0, 2)])),
    "where": lambda a: np.where(mask(a), *pick([(), (a, operand(a)), (operand(a), 0)])),
    "sort": lambda a: pick([np.sort, np.argsort])(a, axis(a), kind="stable"),
    "lexsort": lambda a: np.lexsort([a, array(a.shape, ["?"]), array(a.shape, ["?"])], **some(axis=axis(a, False))),
    "partition": partitioned,
    "searchsorted": lambda a: np.searchsorted(np.sort(vector()), a, **some(side="right")),
    "bincount": counted,
    "interp": lambda a: interpolated(pick([a.real, 0.5])),
    "convolve": lambda a: pick([np.convolve, np.correlate])(vector(), vector(), pick(["full", "same", "valid"])),
    "float text": float_text,
}


def describe(result):
    if isinstance(result, tuple):
        return " ".join(map(describe, result))
    if not isinstance(result, np.ndarray):
        return repr(result)
    text = repr((result if result.dtype.kind != "c" else result + 0).tolist())
    digest = int.from_bytes(text.encode(), "big") % 999983
    steps = [step for step, length in zip(result.strides, result.shape) if length > 1 and result.size]
    return f"{result.dtype}{result.shape}{steps} {text if len(text) < 40 else digest}"


for turn in range(ROUNDS):
    for name, call in CALLS.items():
        a = array()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = call(a)
            except (ValueError, TypeError, IndexError, OverflowError) as error:
                result = next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins").__name__
        print(name, describe(a)[:24], "->", describe(result), *sorted({item.category.__name__ for item in caught}))
