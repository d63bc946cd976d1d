//! hotloop as a library, beside native Rust, fasteval, exmex, Rhai and LuaJIT. Run `cargo bench` in this folder.
//!
//! Every contestant's answer is checked before it is timed.

use std::hint::black_box;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use exmex::Express;
use fasteval::{Compiler, Evaler};
use hotloop::{Engine, EngineBuilder, Formula, Function};
use mlua::Lua;

const ROWS: usize = 1_000_000;
const TURNS: u32 = 100_000;

const ZING: &str = "x > y ? (x - y) * 1.5 + x * y : (y - x) / (x + 2.0)";
/// For the evaluators whose floats have no conditional.
const BRANCHLESS: &str = "(x > y) * ((x - y) * 1.5 + x * y) + (1 - (x > y)) * ((y - x) / (x + 2.0))";
const EXMEX: &str =
    "(1 + signum(x - y)) / 2 * ((x - y) * 1.5 + x * y) + (1 - signum(x - y)) / 2 * ((y - x) / (x + 2.0))";
const RHAI: &str = "if x > y { (x - y) * 1.5 + x * y } else { (y - x) / (x + 2.0) }";
const LUA: &str = "return function(x, y) return x > y and (x - y) * 1.5 + x * y or (y - x) / (x + 2.0) end";
/// The same text for all, which spares the peers their longer spelling of the conditional.
const PLAIN: &str = "(x - y) * 1.5 + x * y / (x + 2.0)";

fn native(x: f64, y: f64) -> f64 {
    if x > y { (x - y) * 1.5 + x * y } else { (y - x) / (x + 2.0) }
}

/// The compiler turns this into vectors, where `native` has a branch that random rows mispredict.
fn native_branchless(x: f64, y: f64) -> f64 {
    std::hint::select_unpredictable(x > y, (x - y) * 1.5 + x * y, (y - x) / (x + 2.0))
}

fn plain(x: f64, y: f64) -> f64 {
    (x - y) * 1.5 + x * y / (x + 2.0)
}

fn fasteval_row(text: &str) -> impl FnMut(f64, f64) -> f64 {
    let mut slab = fasteval::Slab::new();
    let code =
        fasteval::Parser::new().parse(text, &mut slab.ps).unwrap().from(&slab.ps).compile(&slab.ps, &mut slab.cs);
    move |x, y| code.eval(&slab, &mut |name: &str, _: Vec<f64>| Some(if name == "x" { x } else { y })).unwrap()
}

fn exmex_row(text: &str) -> impl FnMut(f64, f64) -> f64 {
    let expression = exmex::parse::<f64>(text).unwrap();
    move |x, y| expression.eval(&[x, y]).unwrap()
}

fn rhai_row(text: &str) -> impl FnMut(f64, f64) -> f64 {
    let (engine, mut scope) = (rhai::Engine::new(), rhai::Scope::new());
    let tree = engine.compile(text).unwrap();
    move |x, y| engine.eval_ast_with_scope(scope.set_value("x", x).set_value("y", y), &tree).unwrap()
}

fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-9 * expected.abs().max(1.0), "{actual} is not {expected}");
}

/// Times a function that has to give `expected`.
fn contest(group: &mut BenchmarkGroup<WallTime>, name: &str, expected: f64, mut run: impl FnMut() -> f64) {
    assert_close(run(), expected);
    group.bench_function(name, |bencher| bencher.iter(&mut run));
}

fn row_by_row(mut row: impl FnMut(f64, f64) -> f64) -> impl FnMut(&[f64], &[f64], &mut [f64]) {
    move |xs, ys, out| out.iter_mut().zip(xs).zip(ys).for_each(|((out, &x), &y)| *out = row(x, y))
}

fn columns(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let [xs, ys] = [(); 2].map(|()| (0..ROWS).map(|_| rng.f64()).collect::<Vec<_>>());
    let (formula, lua) = (Formula::compile(ZING, &["x", "y"]).unwrap(), Lua::new());
    let lua_row: mlua::Function = lua.load(LUA).eval().unwrap();

    let mut group = criterion.benchmark_group("columns");
    group.throughput(Throughput::Elements(ROWS as u64)).sampling_mode(SamplingMode::Flat).sample_size(10);
    let mut out = vec![0.0; ROWS];
    let mut enter = |name: &str, fill: &mut dyn FnMut(&[f64], &[f64], &mut [f64])| {
        out.fill(0.0);
        fill(&xs, &ys, &mut out);
        (0..ROWS).for_each(|row| assert_close(out[row], native(xs[row], ys[row])));
        group
            .bench_function(name, |bencher| bencher.iter(|| fill(black_box(&xs), black_box(&ys), black_box(&mut out))));
    };
    enter("rust", &mut row_by_row(native));
    enter("rust_branchless", &mut row_by_row(native_branchless));
    enter("hotloop", &mut |xs, ys, out| formula.eval_columns(&[xs, ys], out).unwrap());
    enter("fasteval", &mut row_by_row(fasteval_row(BRANCHLESS)));
    enter("exmex", &mut row_by_row(exmex_row(EXMEX)));
    enter("rhai", &mut row_by_row(rhai_row(RHAI)));
    enter("luajit", &mut row_by_row(|x, y| lua_row.call((x, y)).unwrap()));
}

fn row(criterion: &mut Criterion) {
    fn enter(group: &mut BenchmarkGroup<WallTime>, name: &str, mut row: impl FnMut(f64, f64) -> f64) {
        contest(group, name, plain(0.75, 0.5), || row(black_box(0.75), black_box(0.5)));
    }
    let (formula, group) = (Formula::compile(PLAIN, &["x", "y"]).unwrap(), &mut criterion.benchmark_group("row"));
    enter(group, "rust", plain);
    enter(group, "hotloop", |x, y| formula.eval(&[x, y]).unwrap());
    enter(group, "fasteval", fasteval_row(PLAIN));
    enter(group, "exmex", exmex_row(PLAIN));
    enter(group, "rhai", rhai_row(PLAIN));
}

const PYTHON_FUNCTIONS: &str = "
def lerp(a, b, t):
    return a + (b - a) * t

def grow(x, n):
    for _ in range(n):
        x += rate(x)
    return x

def mix(n):
    total = 0
    for i in range(n):
        total = (total * 31 + i) & 0xffff
    return total
";
const LUA_FUNCTIONS: &str = "
function lerp(a, b, t) return a + (b - a) * t end
function grow(x, n) for _ = 1, n do x = x + rate(x) end return x end
";
const RHAI_FUNCTIONS: &str = "
fn lerp(a, b, t) { a + (b - a) * t }
fn grow(x, n) { for i in 0..n { x += rate(x); } x }
";

fn rate(x: f64) -> f64 {
    x * 1e-6
}

fn loaded(builder: EngineBuilder) -> Engine {
    let mut engine = builder.build();
    engine.register_fn("rate", rate).run(PYTHON_FUNCTIONS).unwrap();
    engine
}

fn calls(criterion: &mut Criterion) {
    let (mut engine, lua, mut rhai) = (loaded(Engine::builder()), Lua::new(), rhai::Engine::new());
    lua.globals().set("rate", lua.create_function(|_, x: f64| Ok(rate(x))).unwrap()).unwrap();
    lua.load(LUA_FUNCTIONS).exec().unwrap();
    let (tree, scope) = (rhai.register_fn("rate", rate).compile(RHAI_FUNCTIONS).unwrap(), &mut rhai::Scope::new());
    let [lua_lerp, lua_grow] = ["lerp", "grow"].map(|name| lua.globals().get::<mlua::Function>(name).unwrap());
    let lerp: Function<(f64, f64, f64), f64> = engine.function("lerp").unwrap();
    let grow: Function<(f64, u32), f64> = engine.function("grow").unwrap();

    let (mut group, arguments) = (criterion.benchmark_group("call_script"), || black_box((1.0_f64, 2.0_f64, 0.5_f64)));
    contest(&mut group, "hotloop", 1.5, || lerp.call(&mut engine, arguments()).unwrap());
    contest(&mut group, "luajit", 1.5, || lua_lerp.call(arguments()).unwrap());
    contest(&mut group, "rhai", 1.5, || rhai.call_fn(scope, &tree, "lerp", arguments()).unwrap());
    group.finish();

    let in_rust = || (0..TURNS).fold(1.0, |x, _| x + black_box(rate as fn(f64) -> f64)(x));
    let (mut group, expected) = (criterion.benchmark_group("call_host"), in_rust());
    group.throughput(Throughput::Elements(TURNS.into()));
    contest(&mut group, "rust", expected, in_rust);
    contest(&mut group, "hotloop", expected, || grow.call(&mut engine, (1.0, TURNS)).unwrap());
    contest(&mut group, "luajit", expected, || lua_grow.call((1.0, TURNS)).unwrap());
    contest(&mut group, "rhai", expected, || rhai.call_fn(scope, &tree, "grow", (1.0_f64, i64::from(TURNS))).unwrap());
}

fn start_up(criterion: &mut Criterion) {
    let group = &mut criterion.benchmark_group("new_engine_and_eval");
    contest(group, "hotloop", 42.0, || Engine::new().eval("6 * 7").unwrap());
    contest(group, "rhai", 42.0, || rhai::Engine::new().eval::<i64>("6 * 7").unwrap() as f64);
    contest(group, "luajit", 42.0, || Lua::new().load("6 * 7").eval().unwrap());
}

fn limits(criterion: &mut Criterion) {
    let (group, turns) = (&mut criterion.benchmark_group("limits"), 10 * TURNS);
    let expected = (0..turns).fold(0, |total, turn| (total * 31 + turn) & 0xffff).into();
    let limited = Engine::builder().timeout(Duration::from_secs(10)).max_memory(64 << 20).max_depth(200);
    for (name, mut engine) in [("without", loaded(Engine::builder())), ("with", loaded(limited))] {
        contest(group, name, expected, || engine.call("mix", (turns,)).unwrap());
    }
}

/// As Linux reports it.
fn resident_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim().to_owned()
}

/// Times making and dropping one, and then shows the memory in use while many more come and go.
fn churn(criterion: &mut Criterion) {
    let formula = || Formula::compile(ZING, &["x", "y"]).unwrap().eval(&[0.75, 0.5]).unwrap();
    let engine = || loaded(Engine::builder()).call::<f64>("grow", (1.0, TURNS)).unwrap();
    for (name, count, make) in [("formula", 100_000, formula as fn() -> f64), ("engine", 10_000, engine)] {
        let mut was_chosen = false;
        criterion.bench_function(&format!("make_and_drop/{name}"), |bencher| {
            was_chosen = true;
            bencher.iter(make);
        });
        for made in (1..=count).take_while(|_| was_chosen) {
            black_box(make());
            if made == 1 || made % (count / 4) == 0 {
                println!("{made:>7} made and dropped: {} resident", resident_memory());
            }
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2));
    targets = columns, row, calls, start_up, limits, churn
}
criterion_main!(benches);
