"""The families of cases. Each draws its arguments and returns the call to NumPy."""

from collections.abc import Callable

from values import DTYPES, FLOATS, INTS, Case, Value, np

Call = Callable[[], Value]

EXACT = """add subtract multiply divide floor_divide remainder fmod divmod negative positive absolute fabs sign
conjugate square reciprocal sqrt degrees radians deg2rad rad2deg rint floor ceil trunc modf frexp ldexp nextafter
spacing signbit copysign heaviside maximum minimum fmax fmin gcd lcm isnan isinf isfinite equal not_equal less
less_equal greater greater_equal logical_and logical_or logical_xor logical_not bitwise_and bitwise_or bitwise_xor
invert left_shift right_shift"""
ROUNDED = """power float_power cbrt exp exp2 expm1 log log2 log10 log1p logaddexp logaddexp2 sin cos tan arcsin arccos
arctan arctan2 hypot sinh cosh tanh arcsinh arccosh arctanh"""
REDUCING = """add add add add multiply maximum minimum subtract divide logical_and logical_or logical_xor bitwise_and
bitwise_xor gcd fmax equal"""
CASTINGS = ["no", "safe", "same_kind", "unsafe"]


def pick(case: Case, names: str) -> Value:
    return getattr(np, case.choose("f", *names.split()))


def is_complex(*operands: Value) -> bool:
    return any(np.iscomplexobj(operand) for operand in operands)


def promotion(case: Case) -> Call:
    dtypes = case.say("dtypes", [case.rng.choice(DTYPES) for _ in range(case.rng.randint(2, 4))])
    weak = case.choose("weak", None, None, "i8", "f8", "c16")
    numbers = [np.zeros((), weak).item()] if weak else []
    allowed = join_flags(np.can_cast(dtypes[0], dtypes[1], casting) for casting in CASTINGS)
    return lambda: f"{np.result_type(*dtypes, *numbers)} {allowed}"


def join_flags(flags: Value) -> str:
    return "".join(str(int(flag)) for flag in flags)


def ufunc(case: Case) -> Call:
    """Every ufunc on every dtype, with no keywords."""
    f = pick(case, f"{EXACT} {ROUNDED}")
    dtype, rounded = case.dtype(), f.__name__ in ROUNDED.split()
    dtypes = [dtype, dtype if case.chance(0.6) else case.dtype()][: f.nin]
    parts = any(code[0] == "c" for code in dtypes)
    approximate = rounded or (parts and f.__name__ in ("absolute", "sqrt", "sign"))
    shape = (case.rng.randint(1, 3),) if approximate or case.chance(0.5) else (case.rng.choice([70, 300]),)
    # Which infinity or NaN a complex function gives at the edges is libm's business.
    flavour = case.rng.choice(["r", "s4"]) if parts and approximate else ""
    operands = [case.operand(key, code, shape, flavour) for key, code in zip("ab", dtypes, strict=False)]
    # These lose digits in NumPy's float32 steps, which ours take in float64.
    lossy = "logaddexp" in f.__name__ or ("power" in f.__name__ and is_complex(*operands))
    case.tolerance = approximate * (256 if lossy else 4 if parts else 1)
    # NumPy takes some comparisons of a complex NaN for an invalid value, as its compiler happened to order them.
    case.warnings = not (is_complex(*operands) and f.__name__.startswith(("less", "greater", "divide", "reciprocal")))
    if f.__name__ in ("maximum", "minimum", "fmax", "fmin"):
        # Between 0 and -0, NumPy's choice depends on the position.
        case.say("unsigned_zeros", 1)
        return lambda: f(*operands) + np.False_
    return lambda: f(*operands)


def keywords(case: Case) -> Call:
    f, shape = pick(case, "add multiply divide less negative sqrt logical_or floor_divide"), case.shape()
    dtypes = [case.rng.choice(["b1", "i2", "i8", "f4", "f8"]) for _ in range(3)]
    operands = [case.operand(key, dtypes.pop(), case.within(shape), "n9") for key in "ab"[: f.nin]]
    options: dict[str, Value] = {"order": case.choose("order", *"KKKCFA")}
    options["dtype"] = case.choose("dtype", None, None, None, None, "f4", "i8")
    options["casting"] = case.choose("casting", "same_kind", "same_kind", "same_kind", *CASTINGS[1:])
    if case.chance(0.5):
        options["out"] = case.array("out", dtypes[0], shape if case.chance(0.9) else case.within(shape), "s4")
        if case.chance(0.5):
            options["where"] = case.array("where", "b1", case.within(shape))
    return lambda: f(*operands, **options)


def overlap(case: Case) -> Call:
    shape = case.rng.choice([(70,), (2, 3), (3, 3), (5,)])
    a, b, out = (case.array(key, "i8", shape, "s99", shared=True) for key in ("a", "b", "out"))
    if case.choose("f", "subtract", "assign") == "assign":
        return lambda: (np.copyto(out, a.copy()), out.base)[1]
    return lambda: np.subtract(a, b, out=out).base


def operator(case: Case) -> Call:
    binary = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "floor_divide": "//", "remainder": "%"}
    forms = {name: f"a {sign} b" for name, sign in binary.items()} | {"negative": "-a", "absolute": "abs(a)"}
    name, dtype = case.choose("f", *forms), case.rng.choice([*INTS, *FLOATS])
    operands = {key: case.scalar(key, dtype) for key in ("ab" if name in binary else "a")}
    return lambda: eval(forms[name], operands)


def conditions(case: Case) -> Call:
    """Underflow, which the other families ignore, as NumPy does by default."""
    f, dtype = pick(case, "add multiply divide square"), case.rng.choice(FLOATS)
    operands = [case.array(key, dtype, (1,), "e") for key in "ab"[: f.nin]]
    heeding: Call = np.errstate(under="warn")(lambda: f(*operands))
    return heeding


def outer(case: Case) -> Call:
    f = pick(case, "subtract multiply")
    a, b = (case.array(key, case.dtype(), case.shape(case.rng.randrange(3)), "s4") for key in "ab")
    return lambda: f.outer(a, b)


def cast(case: Case) -> Call:
    dtype = case.choose("dtype", *DTYPES)
    # What a float out of range becomes is undefined, and NumPy's vector loop for uint32 differs from its scalar one.
    a = case.array("a", case.dtype(), (70,) if case.chance(0.3) else case.shape(), "n99" if dtype == "u4" else "")
    order, casting = case.choose("order", *"KKCFA"), case.choose("casting", *["unsafe"] * 9, *CASTINGS)
    return lambda: a.astype(dtype, order, casting)


def axes(case: Case, rank: int) -> Value:
    if case.chance(0.25):
        return None
    several = tuple(case.rng.sample(range(rank), case.rng.randint(0, rank)))
    return case.say("axis", several if case.chance(0.3) else case.axis(rank))


def reduce(case: Case) -> Call:
    f, shape, dtype = pick(case, REDUCING), case.shape(), case.dtype()
    # NumPy keeps some running float16 results in float32, and fuses complex products on some machines.
    dtype = "f4" if dtype == "f2" and f.__name__ in ("multiply", "divide", "subtract") else dtype
    a = case.array("a", dtype, shape, "r" if f.__name__ in ("maximum", "minimum", "fmax") else "")
    options = {"axis": axes(case, len(shape)), "keepdims": case.choose("keepdims", False, False, True)}
    if case.chance(0.2):
        options["dtype"] = case.choose("dtype", "f4", "f8", "i8", "c16")
    if case.chance(0.3):
        options["initial"] = int(case.choose("initial", "py:0", "py:3")[3:])
    if case.chance(0.2):
        options["where"] = case.array("where", "b1", case.within(shape))
    return lambda: f.reduce(a, **options)


def long_sum(case: Case) -> Call:
    """Sums long enough to show the order of addition."""
    shape = [case.rng.randint(1, most) for most in case.rng.choice([[150000], [300], [200, 300], [4, 12000]])]
    if case.chance(0.35):
        shape = [case.rng.randint(1, most) for most in case.rng.choice([[40, 40, 40], [6, 100, 200], [3000, 4, 4]])]
    case.rng.shuffle(shape)
    a = case.array("a", case.rng.choice(["f8", "f8", "f4", "f4", "c16", "c8", "f2"]), tuple(shape), "r")
    options = {"axis": axes(case, len(shape))}
    if case.chance(0.25) and a.dtype.kind == "f":
        options["dtype"] = case.choose("dtype", "f4", "f8")
    if case.chance(0.1):
        options["where"] = case.array("where", "b1", a.shape)
    case.say("f", "add")
    return lambda: np.add.reduce(a, **options)


def accumulate(case: Case) -> Call:
    f = pick(case, "add add multiply maximum subtract logical_or")
    a = case.array("a", case.dtype(), case.rng.choice([(100,), (3, 70), case.shape(), case.shape()]), "r")
    axis, dtype = case.say("axis", case.axis(a.ndim)), case.choose("dtype", None, None, None, "f8")
    return lambda: f.accumulate(a, axis, dtype)


def subscript(case: Case, shape: tuple[int, ...]) -> tuple[Value, ...]:
    parts: list[Value] = []
    rng, axis, common = case.rng, 0, case.shape(case.rng.choice([1, 1, 2]))
    while len(parts) < 7 and case.chance(0.85 if axis < len(shape) else 0.1):
        key, n = f"i{len(parts)}", shape[axis] if axis < len(shape) else 2
        kind = rng.choice(["int", "int", "slice", "slice", "slice", "array", "array", "mask", "None", "..."])
        if kind == "int":
            parts.append(case.say(key, rng.randint(-n, max(n - 1, 0) + case.chance(0.1))))
        elif kind == "slice":
            bounds = [rng.choice([None, None, rng.randint(-n - 1, n + 1)]) for _ in range(2)]
            bounds.append(rng.choice([None, None, None, 2, -1, -2, 3]))
            case.say(key, "/".join("" if bound is None else str(bound) for bound in bounds))
            parts.append(slice(*bounds))
        elif kind == "array":
            dtype, flavour = rng.choice([("i8", "s"), ("i8", "s"), ("i2", "s"), ("u1", "n")])
            parts.append(case.array(key, dtype, case.within(common), f"{flavour}{max(n, 1) + case.chance(0.05)}"))
        elif kind == "mask":
            rank = rng.choice([0, 1, 1, 1, 2, len(shape)])
            parts.append(case.array(key, "b1", tuple(n + case.chance(0.03) for n in shape[axis : axis + rank])))
            axis += parts[-1].ndim - 1
        else:
            parts.append(None if case.say(key, kind) == "None" else ...)
            axis = axis - 1 if kind == "None" else rng.randint(min(axis, len(shape)), len(shape)) - 1
        axis += 1
    return tuple(parts)


def index(case: Case) -> Call:
    a = case.array("a", case.dtype(), case.shape(), "r")
    parts = subscript(case, a.shape)
    return lambda: a[parts]


def store(case: Case) -> Call:
    """Assignment to a subscript, and `at`."""
    name = case.choose("f", "assign", "assign", "assign", "add")
    a = case.array("a", case.dtype() if name == "assign" else "f8", case.shape(), "r")
    # Which value an item keeps, if it is named twice, follows the layout of NumPy's index. Ours follows C order.
    parts = tuple(part.copy() if isinstance(part, np.ndarray) else part for part in subscript(case, a.shape))
    try:
        value = case.operand("b", case.dtype() if name == "assign" else "i4", case.within(a[parts].shape), "n99")
    except IndexError:
        value = case.array("b", "b1", ())
    return lambda: (a.__setitem__(parts, value) if name == "assign" else np.add.at(a, parts, value), a)[1]


def view(case: Case) -> Call:
    a, rng = case.array("a", case.dtype(), case.shape(), "r"), case.rng
    names = "reshape reshape reshape ravel flatten copy transpose swapaxes moveaxis squeeze expand_dims flip diagonal"
    name = case.choose("f", *names.split(), "real", "imag", "view", "broadcast_to")
    arguments: list[Value] = []
    if name == "reshape":
        shape = [factor for n in a.shape for factor in rng.choice([[n], [n], [1, n], [2, 2] if n == 4 else [n]])]
        while len(shape) > 1 and case.chance(0.5):
            place = rng.randrange(len(shape) - 1)
            shape[place : place + 2] = [shape[place] * shape[place + 1]]
        if case.chance(0.2):
            rng.shuffle(shape)
        shape = case.say("shape", [-1 if case.chance(0.15) else n + case.chance(0.02) for n in shape])
        arguments = [shape, case.choose("order", *"CCFA")]
    elif name in ("ravel", "flatten", "copy"):
        arguments = [case.choose("order", *"CFAK")]
    elif name == "transpose":
        arguments = [case.choose("axis", None, rng.sample(range(a.ndim), a.ndim))]
    elif name in ("swapaxes", "moveaxis", "diagonal"):
        arguments = [case.say("offset", rng.randint(-3, 3))] if name == "diagonal" else []
        arguments += [case.say(key, case.axis(a.ndim)) for key in ("axis", "other")]
    elif name in ("squeeze", "flip", "expand_dims"):
        case.layout = a.ndim > 0
        arguments = [case.choose("axis", (case.axis(a.ndim),), (0, 2) if name == "expand_dims" else None)]
    elif name == "view":
        arguments = [case.choose("dtype", *INTS)]
    elif name == "broadcast_to":
        arguments = [case.say("shape", [2, *(3 if n == 1 else n + case.chance(0.03) for n in a.shape)])]
    return lambda: (getattr(a, name) if name in ("flatten", "view") else lambda *it: getattr(np, name)(a, *it))(
        *arguments
    )


def arrange(case: Case) -> Call:
    a, rng = case.array("a", case.dtype(), case.shape(), "s4"), case.rng
    name = case.choose("f", "concatenate", "concatenate", "where", "take", "put", "repeat", "tile", "roll", "nonzero")
    axis = case.choose("axis", None, *[case.axis(a.ndim)] * 3) if a.ndim else None
    if name == "concatenate":
        shape = tuple(n + (place - (axis or 0) in (0, a.ndim) or case.chance(0.02)) for place, n in enumerate(a.shape))
        b = case.array("b", case.dtype(), shape)
        return lambda: np.concatenate([a, b, a], axis)
    if name == "where":
        x, y = (case.operand(key, case.dtype(), case.within(a.shape)) for key in "bc")
        return lambda: np.where(a, x, y)
    if name in ("take", "put"):
        # NumPy never finishes wrapping an index round an empty axis.
        mode = case.choose("mode", "raise", "wrap" if a.size else "raise", "clip")
        positions = case.array("b", "i8", case.shape(rng.randrange(3)), rng.choice(["s1", "s2", "s9"]))
        if name == "take":
            return lambda: np.take(a, positions, axis, mode=mode)
        values = case.array("c", a.dtype.str[1:], case.shape(1))
        return lambda: (a.put(positions, values, mode), a)[1]
    if name == "repeat":
        length = a.size if axis is None else a.shape[axis % a.ndim]
        counts = case.array("b", "i8", case.within((length,)), rng.choice(["n3", "n3", "n3", "s2"]))
        return lambda: np.repeat(a, counts, axis)
    if name == "tile":
        # NumPy's order in memory here is an accident of which counts are 1.
        case.layout, repeats = False, case.say("shape", case.shape(rng.randint(1, 3)))
        return lambda: np.tile(a, repeats)
    shift = case.say("shift", rng.randint(-7, 7))
    return lambda: np.roll(a, shift, axis) if name == "roll" else np.nonzero(a)


def order(case: Case) -> Call:
    name = case.choose("f", "sort", "argsort", "argmax", "argmin", "searchsorted")
    shape = (150000,) if case.chance(0.01) else case.rng.choice([(40,), case.shape(), case.shape()])
    a = case.array("a", case.dtype(), shape)
    if name == "searchsorted":
        b, side = case.array("b", case.dtype(), case.shape(2)), case.choose("side", "left", "right")
        return lambda: np.searchsorted(np.sort(a, None, kind="stable"), b, side)
    axis = case.choose("axis", None, *[case.axis(a.ndim)] * 3)
    options = {"kind": "stable"} if "sort" in name else {"keepdims": case.choose("keepdims", False, True)}
    return lambda: getattr(np, name)(a, axis, **options)


def product(case: Case) -> Call:
    """Small whole numbers, so that the order of addition cannot show."""
    f, inner = pick(case, "matmul dot"), case.rng.choice([0, 1, 2, 3, 9, 70])
    left, right = case.shape(case.rng.choice([0, 0, 1, 1, 1, 2, 3])), case.shape(case.rng.choice([0, 1, 1]))
    stack = case.within(left[:-1]) if right else ()
    a = case.array("a", case.dtype(), (*left, inner), "n4")
    b = case.array("b", case.dtype(), (*stack, inner + case.chance(0.03), *right), "n4")
    case.layout = False
    return lambda: f(a, b)


def text(case: Case) -> Call:
    rng, name = case.rng, case.choose("f", "str", "repr")
    flavour = rng.choice(["e", "r", "r", "s9", f"d{rng.randint(-7, 8)}", f"d{rng.randint(-120, 120)}"])
    dtype = rng.choice([case.dtype(), "f8", "f4"])
    if case.chance(0.25):
        a = case.scalar("a", dtype, flavour)
    else:
        shapes = [(rng.randint(1, 16),), case.shape(rng.randrange(3)), case.shape(rng.randrange(4))]
        a = case.array("a", dtype, rng.choice([*shapes * 6, (1001,), (8, 200)]), flavour)
    choices: dict[str, list[Value]] = {
        "precision": [0, 2, 4, 12, 20],
        "threshold": [0, 5],
        "edgeitems": [0, 1, 2],
        "linewidth": [8, 30, 41, 120],
        "suppress": [True],
        "nanstr": ["missing"],
        "sign": ["+", "_"],
        "floatmode": ["fixed", "unique", "maxprec_equal"],
    }
    options = {key: case.choose(key, *values) for key, values in choices.items() if case.chance(0.15)}
    options = {key: " " if value == "_" else value for key, value in options.items()}

    def call() -> str:
        with np.printoptions(**options):
            return str(a) if name == "str" else repr(a)

    return call


# Each with its share of the cases.
FAMILIES: dict[Callable[[Case], Call], int] = {
    promotion: 3,
    ufunc: 30,
    keywords: 5,
    overlap: 1,
    operator: 4,
    conditions: 1,
    outer: 1,
    cast: 6,
    reduce: 8,
    long_sum: 3,
    accumulate: 2,
    index: 7,
    store: 6,
    view: 6,
    arrange: 5,
    order: 4,
    product: 2,
    text: 7,
}
