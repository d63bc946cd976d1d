//! Items and typed scalars: for every dtype, compiled code gives what the interpreter does, and needs no help from it.

use hotloop::tooling::{self, Listing};
use hotloop::{Engine, JitMode, Statistics};

const DTYPES: [&str; 14] = [
    "bool",
    "int8",
    "uint8",
    "int16",
    "uint16",
    "int32",
    "uint32",
    "int64",
    "uint64",
    "float16",
    "float32",
    "float64",
    "complex64",
    "complex128",
];

/// `x` and `y` are items, and `out` is an array of `y`'s dtype.
const BODIES: [&str; 13] = [
    "return x + y, x - y",
    "return x * y",
    "return x / y",
    "return x // y, x % y",
    "return x ** y",
    "return x << y, x >> y, x & y, ~x",
    "return x < y, x == y, 1 if x >= y else not x",
    "return x * 3, 0.1 - x, x > -1, x ** 2, abs(x), -x",
    "return np.maximum(x, y), np.multiply(x, y), max(x, y), min(x, 1)",
    "return np.sqrt(x), np.exp(y), np.sign(x), np.isnan(y)",
    "return SECOND(x), SECOND(3), float(x.real), int(y.real), bool(x)",
    "return x.item(), x.conjugate(), y in (1, 2), {1: x}.get(y), math.isinf(y.real), divmod(x.real, 3)",
    "out[0] = x; out[-1] = 2.5; return out[0], out[1]",
];

/// The first values are harmless, so each function is compiled before it meets the others.
const DRIVER: &str = "
import math
import numpy as np
def samples(dtype):
    kind, values = np.dtype(dtype).kind, [2, 1, 3, 0]
    if kind in 'iu':
        values += [np.iinfo(dtype).max, np.iinfo(dtype).min] + ([-1] if kind == 'i' else [70])
    if kind in 'fc':
        values += [-2.5, np.finfo(dtype).max, np.finfo(dtype).tiny, np.inf, np.nan] + ([1 - 2j] if kind == 'c' else [])
    return np.array(values, dtype)
def attempt(f, a, b, out, i, j):
    try:
        return repr(f(a[i], b[j], out))
    except (ArithmeticError, TypeError, ValueError, Warning) as error:
        return repr(error)
def survey(functions):
    a, b, lines = samples(FIRST), samples(SECOND), []
    pairs = [(0, 1)] * 4 + [(i, j) for i in range(len(a)) for j in range(len(b))]
    for number, f in enumerate(functions):
        with np.errstate(all='ignore' if number % 2 else 'raise', under='ignore'):
            lines += [f'{number} {a[i]!r} {b[j]!r}: {attempt(f, a, b, np.array(b[:2]), i, j)}' for i, j in pairs]
    return lines
";

fn survey(first: &str, second: &str) {
    let mut source = format!("{DRIVER}FIRST, SECOND = np.{first}, np.{second}\nfunctions = []\n");
    for body in BODIES.iter().flat_map(|body| [body; 2]) {
        source += &format!("def f(x, y, out): {body}\nfunctions.append(f)\n");
    }
    let [expected, actual] = [JitMode::Off, JitMode::Eager].map(|mode| {
        let mut engine = Engine::builder().jit(mode).build();
        engine.run(&format!("import warnings\nwarnings.simplefilter('error')\n{source}")).unwrap();
        engine.eval::<Vec<String>>("survey(functions)").unwrap()
    });
    assert!(expected.len() > 400);
    expected.iter().zip(&actual).for_each(|(expected, actual)| assert_eq!(actual, expected));
}

#[test]
fn each_dtype_computes_as_the_interpreter_does() {
    DTYPES.iter().for_each(|dtype| survey(dtype, dtype));
}

#[test]
fn mixtures_of_dtypes_compute_as_the_interpreter_does() {
    let pairs =
        [("int64", "uint64"), ("uint64", "int8"), ("float64", "uint8"), ("float32", "int64"), ("int32", "float32")];
    pairs.into_iter().chain([("bool", "int16"), ("float64", "complex64")]).for_each(|(a, b)| survey(a, b));
}

/// The last IR of `f`, and the statistics.
fn observe(mode: JitMode, source: &str) -> (String, Statistics) {
    let mut engine = tooling::keep_listings(Engine::builder().jit(mode), Listing::Ir).build();
    engine.run(&format!("import math, warnings\nimport numpy as np\n{source}")).unwrap();
    let is_wanted = |listing: &String| listing.starts_with("; f at") || listing.starts_with("; loop in f at");
    (tooling::take_listings(&engine).into_iter().rfind(is_wanted).expect("`f` was compiled"), engine.statistics())
}

fn assert_is_plain(ir: &str) {
    assert!(["step ", "call_value", "alloc "].iter().all(|word| !ir.contains(word)), "{ir}");
}

#[test]
fn the_items_of_each_dtype_need_no_runtime() {
    for dtype in DTYPES.iter().filter(|&&dtype| dtype != "float16") {
        let source = format!(
            "def f(a, b):
    n, m = a.shape
    for i in range(len(a)):
        row = a[i]
        for j in range(m):
            if row[j] != b[-1][j]:
                b[i, j] += a[i][j] * row[a.ndim - 1]
a, b = np.ones((3, 4), np.{dtype}), np.zeros((4, 3), np.{dtype}).T
for _ in range(8): f(a, b); b[:] = 0"
        );
        assert_is_plain(&observe(JitMode::Eager, &source).0);
    }
}

#[test]
fn built_ins_and_ufuncs_take_items_without_the_runtime() {
    let source = "def f(xs, ks, table, cube):
    s = 0
    for x, k in zip(xs, ks):
        for i in range(k):
            s += math.sin(x) + np.exp(x) + max(x, 0.0) + abs(x) + table[k] + xs[k] + round(x) + np.float32(i)
    for n, x in enumerate(reversed(xs)):
        s += n * x.item() + math.isnan(x)
    for a, b in cube[0, 0, 0]:
        s += np.maximum(a, b) + int(a) * cube.size
    return s
for _ in range(12): f(np.ones(4), np.arange(4, dtype=np.uint8), [0.5] * 4, np.ones((1, 1, 1, 3, 2)))";
    assert_is_plain(&observe(JitMode::Eager, source).0);
}

#[test]
fn conditions_that_are_silent_or_absent_stay_in_compiled_code() {
    for (setting, start, step) in [
        ("", "np.float64(np.inf)", "min(x + 1.0, x * 2.0)"),
        ("np.seterr(over='ignore')", "np.float64(800.0)", "800.0 + 1.0 / np.exp(x)"),
        ("np.seterr(over='ignore')", "np.uint64(1)", "x * 6364136223846793005 + 0x9E3779B97F4A7C15"),
        ("warnings.simplefilter('ignore')", "np.int32(1)", "x * 1103515245 + 12345"),
    ] {
        let source = format!("{setting}\ndef f(x):\n    for _ in range(100000): x = {step}\nf({start})");
        let (ir, statistics) = observe(JitMode::Auto, &source);
        assert_is_plain(&ir);
        assert!(statistics.deopts < 10, "{step}: {statistics:?}");
    }
}

#[test]
fn operations_on_whole_arrays_do_not_deoptimise() {
    let source = "def f(a):\n    for i in range(30000):\n        a[1:] = np.sqrt(a[:-1] + a[0])\n        a[0] = a.sum() % 2\nf(np.ones(3))";
    assert_eq!(observe(JitMode::Auto, source).1.deopts, 0);
}
