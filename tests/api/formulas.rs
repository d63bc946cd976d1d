//! Formulas, against the interpreter and at their edges.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use hotloop::{Dialect, Engine, Error, ErrorKind, Formula, FormulaBuilder, JitMode};

/// Templates in which `#` is a number and `@` a condition.
struct Grammar {
    numbers: &'static str,
    conditions: &'static str,
    leaves: &'static str,
}

const ARITHMETIC: &str = "# + #; # - #; # * #; # / #; # % #; -#; twist(#, #)";
const COMPARISONS: &str = "# < #; # <= #; # == #; # > #";
const LEAVES: &str = "x; y; x; y; 0; 1; 2; 7; 0.5; 3.25; 94906267";
const PYTHON: Grammar = Grammar {
    numbers: "# if @ else #; # // #; # ** 2; float(#) ** #; abs(#) ** 0.5; min(#, #); max(#, #, #); abs(#); sqrt(#); \
              log(#); math.sin(#); floor(#); round(#); int(#); float(@); @ * #; # or #; # and #; int(#) & 6; \
              int(#) >> 1; ~ceil(#); atan2(#, 1); 2 ** -1",
    conditions: "@ and @; @ or @; not @; # < # < #; # != #; not #; @ ^ @",
    leaves: LEAVES,
};
const ZING: Grammar = Grammar {
    numbers: "@ ? # : #; # ^ 2; # ^ 0.5; # ^ #; min(#, #); max(#, #); abs(#); sqrt(#); sin(#); floor(#); Int(#); Float(#)",
    conditions: "@ && @; @ || @; !@; # != #; @ == @",
    leaves: LEAVES,
};
const WHISKER: Grammar = Grammar {
    numbers: "@ and # or #; # ^ 2; # ^ #; # // #; math.min(#, #); math.abs(#); math.log(#); math.floor(#); # or #",
    conditions: "@ and @; @ or @; not @; # ~= #",
    leaves: LEAVES,
};
const WHISTLE: Grammar = Grammar {
    numbers: "sqrt(#); abs(#); floor(#); f64(f32(#))",
    conditions: "@ && @; @ || @; !@; # != #",
    leaves: "x; y; 0.0; 2.0; 0.5",
};
const GOLEMSCRIPT: Grammar = Grammar {
    numbers: "min(#, #); max(#, #); abs(#); # <=> #; @ && # || #",
    conditions: "@ && @; @ || @; !@; # != #",
    leaves: "x; y; 0; 1; 2; 7; 65536",
};

const INPUTS: [f64; 14] =
    [0.0, -0.0, 1.0, -1.0, 2.0, 3.0, -7.0, 40000.0, 0.1, -2.5, 1e300, 5e-324, f64::INFINITY, f64::NAN];

impl Grammar {
    fn expand(&self, symbol: char, depth: u32, rng: &mut Rng) -> String {
        let options = match (symbol, depth) {
            ('#', 0) => vec![self.leaves],
            ('#', _) => vec![ARITHMETIC, self.numbers],
            ('@', 0) => vec![COMPARISONS],
            ('@', _) => vec![COMPARISONS, self.conditions],
            _ => return symbol.to_string(),
        };
        let templates: Vec<_> = options.into_iter().flat_map(|group| group.split("; ")).collect();
        let parts = rng.choice(templates).unwrap().chars();
        let text: String = parts.map(|part| self.expand(part, depth.saturating_sub(rng.u32(1..3)), rng)).collect();
        format!("({text})")
    }
}

/// Which NaN an operation gives is up to the processor and the order of its operands.
fn outcome(result: Result<f64, Error>) -> Result<Option<u64>, String> {
    result.map(|value| (!value.is_nan()).then_some(value.to_bits())).map_err(|error| error.to_string())
}

fn agrees_with_the_interpreter(dialect: Dialect, grammar: &Grammar) {
    const FORMULAS: usize = 80;
    let builder = Formula::builder().dialect(dialect).function("twist", |a: f64, b: f64| a - 2.0 * b);
    let (mut rng, mut compiled) = (Rng::with_seed(0xf0), 0);
    for _ in 0..FORMULAS {
        let text = grammar.expand(if rng.u8(..6) == 0 { '@' } else { '#' }, 3, &mut rng);
        let [native, interpreted] = [JitMode::Auto, JitMode::Off].map(|mode| {
            builder.clone().jit(mode).compile(&text, &["x", "y"]).unwrap_or_else(|error| panic!("{text}: {error}"))
        });
        compiled += usize::from(native.is_compiled());
        let [xs, ys] = [(); 2].map(|()| [(); 27].map(|()| rng.choice(INPUTS).unwrap()));
        let expected: Vec<_> = xs.iter().zip(ys).map(|(&x, y)| outcome(interpreted.eval(&[x, y]))).collect();
        for (row, expected) in expected.iter().enumerate() {
            let (x, y, mut out) = (xs[row], ys[row], vec![0.0; xs.len() - row]);
            assert_eq!(&outcome(native.eval(&[x, y])), expected, "{text} at {x:?}, {y:?}");
            let result = native.eval_columns(&[&xs[row..], &ys[row..]], &mut out);
            let first = result.or_else(|error| if error.row() == Some(0) { Err(error) } else { Ok(()) });
            assert_eq!(&outcome(first.map(|()| out[0])), expected, "{text} in columns at {x:?}, {y:?}");
        }
        let good_rows = || (0..xs.len()).filter(|&row| expected[row].is_ok());
        let [xs, ys] = [xs, ys].map(|column| good_rows().map(|row| column[row]).collect::<Vec<_>>());
        let mut out = vec![0.0; xs.len()];
        native.eval_columns(&[&xs, &ys], &mut out).unwrap();
        assert!(good_rows().zip(out).all(|(row, value)| outcome(Ok(value)) == expected[row]), "{text} in columns");
    }
    let has_compiler = Formula::compile("1", &[]).unwrap().is_compiled();
    assert!(!has_compiler || compiled > FORMULAS * 2 / 3, "only {compiled} were compiled");
}

macro_rules! differential {
    ($($name:ident: $dialect:ident, $grammar:ident;)*) => {$(
        #[test]
        fn $name() {
            agrees_with_the_interpreter(Dialect::$dialect, &$grammar);
        }
    )*};
}

differential! {
    python_agrees: Python, PYTHON;
    scriptling_agrees: Scriptling, PYTHON;
    zing_agrees: Zing, ZING;
    whisker_agrees: Whisker, WHISKER;
    whistle_agrees: Whistle, WHISTLE;
    golemscript_agrees: GolemScript, GOLEMSCRIPT;
}

fn python() -> FormulaBuilder {
    Formula::builder().dialect(Dialect::Python)
}

#[test]
fn squares_and_roots_match_an_engine() {
    let text = "a * sin(x)^2 + x^0.5";
    let (formula, mut rng) = (Formula::compile(text, &["a", "x"]).unwrap(), Rng::with_seed(1));
    let mut engine = Engine::builder().dialect(Dialect::Zing).jit(JitMode::Off).build();
    for _ in 0..300 {
        let row = [rng.f64(), rng.f64() * 10.0];
        engine.set("a", row[0]).and_then(|()| engine.set("x", row[1])).unwrap();
        assert_eq!(formula.eval(&row).unwrap(), engine.eval::<f64>(text).unwrap());
    }
}

#[test]
fn each_dialect_keeps_its_own_arithmetic() {
    for (dialect, expected) in [(Dialect::Python, 1.0), (Dialect::Zing, -1.0), (Dialect::GolemScript, 1.0)] {
        let formula = Formula::builder().dialect(dialect).compile("x % 2", &["x"]).unwrap();
        assert_eq!(formula.eval(&[-7.0]).unwrap(), expected);
    }
    let golem = Formula::builder().dialect(Dialect::GolemScript).compile("x * x", &["x"]).unwrap();
    assert_eq!(golem.eval(&[65536.0]).unwrap(), 0.0);
    assert_eq!(golem.eval(&[0.5]).unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(python().compile("(int(x) ** 2 + 1) % 10", &["x"]).unwrap().eval(&[1e15]).unwrap(), 1.0);
}

#[test]
fn a_failure_far_down_a_column_names_its_row_and_place() {
    let (mut xs, mut out) = (vec![4.0; 3000], vec![0.0; 3000]);
    xs[2501] = 0.0;
    for mode in [JitMode::Auto, JitMode::Off] {
        let error =
            python().jit(mode).compile("1 + 2 / x", &["x"]).unwrap().eval_columns(&[&xs], &mut out).unwrap_err();
        assert_eq!(error.to_string(), "<formula>:1:5: ZeroDivisionError: float division by zero");
        assert_eq!(error.row(), Some(2501));
        assert!(out[..2501].iter().all(|&value| value == 1.5));
    }
}

#[test]
fn mistakes_are_errors() {
    for (text, variables, message) in [
        ("x + nope", &["x"][..], "unknown name 'nope'"),
        ("sin(x, x)", &["x"], "'sin' does not take 2 arguments"),
        ("x(1)", &["x"], "this is not a function"),
        ("", &[], "a formula must be an expression"),
        ("y = x", &["x"], "a formula must be an expression"),
        ("[x][0]", &["x"], "anything but numbers"),
        ("x", &["x", "x"], "'x' is given twice"),
        ("x", &["x y"], "'x y' is not a name"),
    ] {
        let error = python().compile(text, variables).unwrap_err();
        assert!(error.message().contains(message), "{text}: {error}");
    }
    let sum = Formula::compile("a + b", &["a", "b"]).unwrap();
    assert_eq!(sum.eval(&[1.0; 3]).unwrap_err().message(), "wrong number of values: the formula takes 2, not 3");
    assert_eq!(sum.eval_columns(&[&[1.0]], &mut [0.0]).unwrap_err().kind(), ErrorKind::Host);
    let error = sum.eval_columns(&[&[1.0], &[]], &mut [0.0]).unwrap_err();
    assert_eq!(error.message(), "the column for 'b' has length 0, but the output has 1");
    sum.eval_columns(&[&[], &[]], &mut []).unwrap();
}

#[test]
fn a_long_sum_needs_no_deep_stack() {
    assert_eq!(python().compile(&["x"; 900].join(" + "), &["x"]).unwrap().eval(&[1.0]).unwrap(), 900.0);
}

#[test]
fn variables_are_inferred_in_every_dialect() {
    for &dialect in Dialect::ALL {
        let formula = Formula::builder().dialect(dialect).infer("width * depth - width").unwrap();
        assert!(formula.variables().eq(["width", "depth"]), "{dialect:?}");
        assert_eq!(formula.eval(&[3.0, 5.0]).unwrap(), 12.0);
    }
}

#[test]
fn a_host_function_runs_only_where_it_is_reached_and_not_after_a_panic() {
    for mode in [JitMode::Auto, JitMode::Off] {
        let calls = Arc::new(AtomicUsize::new(0));
        let counter = calls.clone();
        let check = move |x: f64| {
            counter.fetch_add(1, Ordering::Relaxed);
            assert!(x < 3.0, "too large");
            x
        };
        let formula =
            Formula::builder().jit(mode).function("check", check).compile("x > 0 ? check(x) : 0", &["x"]).unwrap();
        let error = formula.eval_columns(&[&[-1.0, 1.0, -2.0, 5.0, 2.0, 6.0]], &mut [0.0; 6]).unwrap_err();
        assert_eq!(error.message(), "the host function check() panicked: too large");
        assert_eq!((error.kind(), error.row(), calls.load(Ordering::Relaxed)), (ErrorKind::Host, Some(3), 2));
        assert_eq!(formula.eval(&[2.0]).unwrap(), 2.0);
        drop(formula);
        assert_eq!(Arc::strong_count(&calls), 1);
    }
}

#[test]
fn threads_share_a_formula() {
    let formula = python().compile("x ** 2 / x", &["x"]).unwrap();
    std::thread::scope(|scope| {
        for x in [1.0, 2.0, 4.0] {
            let formula = &formula;
            scope.spawn(move || {
                assert_eq!(formula.eval(&[x]).unwrap(), x);
                assert_eq!(formula.eval(&[0.0]).unwrap_err().exception(), Some("ZeroDivisionError"));
            });
        }
    });
}
