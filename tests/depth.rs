//! Deep recursion and long functions never overflow the native stack, in any dialect.
//!
//! Whether one routine of the interpreter jumps to the next or calls it is up to the optimiser, so these tests matter most
//! in a release build. They run on a small stack, which a few thousand calls that should have been jumps would fill.

use std::thread;

use hotloop::{Dialect, Engine, Error, ErrorKind, JitMode, Script};

const MODES: [JitMode; 3] = [JitMode::Off, JitMode::Auto, JitMode::Eager];
const STACK_SIZE: usize = 320 << 10;
/// Just under the limit on active calls.
const DEPTH: usize = 190_000;
/// Calls that pass through Rust take far more stack each.
const DESCENT: usize = 50_000;
/// How often a long function has each statement in a row.
const LENGTH: usize = 12_000;

/// In the programs, `BODY` stands for some of the statements and `DEPTH` for a number.
struct Shapes {
    /// Each leaves `x` at 5, as it was, by way of other opcodes.
    statements: &'static [&'static str],
    /// Prints `x` after `BODY`.
    function: &'static str,
    /// Runs `BODY` on the way out of each call, where no loop or call comes between the returns, and prints `x + DEPTH`.
    recursion: &'static str,
    /// Other ways down, each of which prints `DEPTH`.
    descents: &'static [&'static str],
    endless: &'static str,
}

const PYTHON: Shapes = Shapes {
    statements: &[
        "x = (x + 3) * 2 - 11",
        "x = x * 7 // 7 % 9",
        "x = (x << 3 >> 3 | 1) & 7 ^ 0",
        "y = -y * 0.5 / 0.5 + 0.0",
        "x = x if x < 9 and not (y == 7) else 0",
        "row[0] = x; x = row[0]",
        "box.v = x; x = box.v",
        "G = x; x = G",
    ],
    function: "
class Box: pass
def f(x, y, row, box):
    global G
    BODY
    return x
print(f(5, 1.5, [0], Box()))",
    recursion: "
import sys
sys.setrecursionlimit(200_000)
class Box: pass
def f(n, x, y, row, box):
    global G
    if n == 0: return 5
    below = f(n - 1, x, y, row, box)
    BODY
    return below + x - 4
print(f(DEPTH, 5, 1.5, [0], Box()))",
    descents: &[
        "import sys; sys.setrecursionlimit(10**6)\ndef f(n): return n and list(map(f, [n - 1]))[0] + 1\nprint(f(DEPTH))",
        "import sys; sys.setrecursionlimit(10**6)\ndef f(n):\n    yield n and next(f(n - 1)) + 1\nprint(next(f(DEPTH)))",
        "import sys; sys.setrecursionlimit(10**6)
class Down:
    def __getitem__(self, n): return n and self[n - 1] + 1
print(Down()[DEPTH])",
        "import sys; sys.setrecursionlimit(10**6)
left = 0
def f(n):
    global left
    try: return f(n - 1) if n > 1 else [][0]
    finally: left += 1
try: f(DEPTH)
except IndexError: print(left)",
    ],
    endless: "def f(n): return f(n + 1) + 1\nf(0)",
};

const ZING: Shapes = Shapes {
    statements: &[
        "x = (x + 3) * 2 - 11",
        "x = x * 8 % 7",
        "y = -y * 0.5 / 0.5 + 0.0",
        "x = x < 9 && !(y == 7) ? x : 0",
        "row[0] = x; x = row[0]",
        "box.v = x; x = box.v",
        "G = x; x = G",
    ],
    function: "
element Box { Int v: 0 }
var G = 0
func f(Int x, y, row, box) {
    BODY
    return x
}
System.log(f(5, 1.5, [0], Box {}))",
    recursion: "
element Box { Int v: 0 }
var G = 0
func f(n, Int x, y, row, box) -> Int {
    if n == 0 { return 5 }
    let below = f(n - 1, x, y, row, box)
    BODY
    return below + x - 4
}
System.log(f(DEPTH, 5, 1.5, [0], Box {}))",
    descents: &["func f(n) { return n == 0 ? 0 : g(n - 1) + 1 }\nfunc g(n) { return n == 0 ? 0 : f(n - 1) + 1 }
System.log(f(DEPTH))"],
    endless: "func f(n) { return f(n + 1) + 1 }\nf(0)",
};

const WHISTLE: Shapes = Shapes {
    statements: &[
        "x = (x + 3) * 2 - 11",
        "x = x * 7 / 7 % 9",
        "x = (x << 3 >> 3 | 1) & 7 ^ 0",
        "x = i32(u64(u32(x) * 3) / 3)",
        "y = -y * 0.5 / 0.5 + 0.0",
        "x = x if x < 9 && !(y == 7) else 0",
        "row[0] = x; x = row[0]",
        "G = x; x = G",
    ],
    function: "
var G = 0
fn f(row: i32[]): i32 {
    var x = 5; var y: f32 = 1.5
    BODY
    return x
}
println(f([0]))",
    recursion: "
var G = 0
fn f(n: i32, row: i32[]): i32 {
    if n == 0 { return 5 }
    val below = f(n - 1, row)
    var x = 5; var y: f32 = 1.5
    BODY
    return below + x - 4
}
println(f(DEPTH, [0]))",
    descents: &["fn f(n: u64): u64 { return 0 if n == 0 else g(n - 1) + 1 }
fn g(n: u64): u64 { return 0 if n == 0 else f(n - 1) + 1 }\nprintln(f(DEPTH))"],
    endless: "fn f(n: i32): i32 { return f(n + 1) + 1 }\nf(0)",
};

const GOLEMSCRIPT: Shapes = Shapes {
    statements: &[
        "x = (x + 3) * 2 - 11",
        "x = x * 7 / 7 % 9",
        "x = -(-x << 3 >> 3)",
        "x = x < 9 && !(x == 7) && x || 0",
        "x = row[0]",
        "x = box.v",
        "x = G = x",
    ],
    function: "
let G = 0
func f(x, row, box)
    BODY
    return x
end
print(f(5, [5], {v: 5}))",
    recursion: "
let G = 0
func f(n, x, row, box)
    if n == 0 { return 5 }
    let below = f(n - 1, x, row, box)
    BODY
    return below + x - 4
end
print(f(DEPTH, 5, [5], {v: 5}))",
    descents: &["func f(n) { return n && map([n - 1], -> f)[0] + 1 }\nprint(f(DEPTH))"],
    endless: "func f(n) { return f(n + 1) + 1 }\nf(0)",
};

const WHISKER: Shapes = Shapes {
    statements: &[
        "x = (x + 3) * 2 - 11",
        "x = -(-x * 7 / 7 // 1) % 9",
        "x = x < 9 and not (x == 7) and x or 0",
        "row[1] = x x = row[#row]",
        "box.v = x x = box.v",
        "G = x x = G",
    ],
    function: "{{
function f(x, row, box)
    BODY
    return x
end
print(f(5, {0}, {v = 0}))
}}",
    recursion: "{{
function f(n, x, row, box)
    if n == 0 then return 5 end
    local below = f(n - 1, x, row, box)
    BODY
    return below + x - 4
end
print(f(DEPTH, 5, {0}, {v = 0}))
}}",
    descents: &["{{ function f(n) if n == 0 then return 0, 1 end local a, b = f(n - 1) return a + b, b end
print((f(DEPTH))) }}"],
    endless: "{{ function f(n) return f(n + 1) + 1 end f(0) }}",
};

/// A new dialect fails here until it has its shapes.
fn dialects() -> impl Iterator<Item = (Dialect, Shapes)> {
    Dialect::ALL.iter().map(|&dialect| match dialect {
        Dialect::Python | Dialect::Scriptling => (dialect, PYTHON),
        Dialect::Zing => (dialect, ZING),
        Dialect::Whistle => (dialect, WHISTLE),
        Dialect::GolemScript => (dialect, GOLEMSCRIPT),
        Dialect::Whisker => (dialect, WHISKER),
        _ => panic!("{dialect:?} has no shapes"),
    })
}

fn run(dialect: Dialect, mode: JitMode, program: &str) -> Result<String, Error> {
    let script = Script::new("deep", program);
    let run = move || {
        let mut engine = Engine::builder().dialect(dialect).jit(mode).capture_output().build();
        engine.run_script(&script).map(|()| engine.take_output())
    };
    // The report of an overflow names the thread.
    let thread = thread::Builder::new().name(format!("{dialect:?} in {mode:?}")).stack_size(STACK_SIZE);
    thread.spawn(run).unwrap().join().unwrap()
}

#[track_caller]
fn assert_prints(dialect: Dialect, modes: &[JitMode], program: &str, number: usize) {
    for &mode in modes {
        let output = run(dialect, mode, program).unwrap_or_else(|error| panic!("{dialect:?} in {mode:?}: {error}"));
        assert_eq!(output, format!("{number}\n"), "{dialect:?} in {mode:?}");
    }
}

#[test]
fn a_long_function_runs_to_its_end() {
    for (dialect, Shapes { statements, function, .. }) in dialects() {
        let body: String = statements.iter().map(|statement| format!("{statement}\n    ").repeat(LENGTH)).collect();
        // It is too long to compile, but with the JIT on another copy of the routines runs it.
        assert_prints(dialect, &[JitMode::Off, JitMode::Auto], &function.replace("BODY", &body), 5);
    }
}

#[test]
fn each_operation_may_follow_the_returns_of_a_deep_recursion() {
    for (dialect, Shapes { statements, recursion, .. }) in dialects() {
        for &statement in statements {
            let program = recursion.replace("BODY", statement).replace("DEPTH", &DEPTH.to_string());
            assert_prints(dialect, &MODES, &program, 5 + DEPTH);
        }
    }
}

#[test]
fn a_deep_recursion_may_pass_through_other_code() {
    for (dialect, Shapes { descents, .. }) in dialects() {
        for program in descents {
            assert_prints(dialect, &MODES, &program.replace("DEPTH", &DESCENT.to_string()), DESCENT);
        }
    }
}

#[test]
fn an_endless_recursion_is_the_same_error_in_every_mode() {
    for (dialect, Shapes { endless, .. }) in dialects() {
        let [off, auto, eager] = MODES.map(|mode| run(dialect, mode, endless).unwrap_err());
        assert!(off.kind() == ErrorKind::Runtime && off.call_chain().len() >= 1000, "{dialect:?}: {off}");
        for other in [auto, eager] {
            assert_eq!((other.report(), other.call_chain().len()), (off.report(), off.call_chain().len()));
        }
    }
}
