//! Criterion benchmarks of each stage: parsing, the interpreter, compiled code, the compiler, and calls across the API.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use hotloop::{Engine, Function, JitMode, Script};

/// Programs under `benches/programs`, at sizes that take the interpreter some milliseconds.
const PROGRAMS: [(&str, &str); 6] = [
    ("fib", "25"),
    ("mandelbrot", "60"),
    ("nbody", "5000"),
    ("spectral_norm", "60"),
    ("fannkuch", "7"),
    ("matmul", "60"),
];

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/programs/{name}/{name}.py"))
}

/// Runs a program in a new engine, and gives the time that went into compiling.
fn run(script: &Script, size: &str, mode: JitMode) -> Duration {
    let mut engine = Engine::builder().jit(mode).argv([script.name(), size]).stdout(io::sink()).build();
    engine.run_script(script).unwrap();
    engine.statistics().compile_time
}

fn parsing(criterion: &mut Criterion) {
    let programs: String = PROGRAMS.iter().map(|(name, _)| fs::read_to_string(path(name)).unwrap()).collect();
    // The code is compiled, but not run.
    let text = format!("def unused():\n    {}\n", programs.replace('\n', "\n    ")).repeat(20);
    let mut group = criterion.benchmark_group("parsing");
    group.throughput(Throughput::Bytes(text.len() as u64));
    group.bench_function("source_to_bytecode", |bencher| bencher.iter(|| Engine::new().run(&text).unwrap()));
}

fn programs(criterion: &mut Criterion) {
    for (name, size) in PROGRAMS {
        let script = Script::from_file(path(name)).unwrap();
        for (group, mode) in [("interpreter", JitMode::Off), ("jit", JitMode::Auto)] {
            criterion.bench_function(&format!("{group}/{name}"), |bencher| bencher.iter(|| run(&script, size, mode)));
        }
        criterion.bench_function(&format!("compile_time/{name}"), |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| run(&script, size, JitMode::Auto)).sum());
        });
    }
}

fn embedding(criterion: &mut Criterion) {
    const HOST_CALLS: u32 = 10_000;
    const CODE: &str = "
def lerp(a, b, t):
    return a + (b - a) * t

def grow(x, n):
    for _ in range(n):
        x += rate(x)
    return x
";
    let mut group = criterion.benchmark_group("embedding");
    group.bench_function("new_engine", |bencher| bencher.iter(Engine::new));
    group.bench_function("new_engine_and_eval", |bencher| bencher.iter(|| Engine::new().eval::<i64>("6 * 7").unwrap()));

    let limited = Engine::builder().timeout(Duration::from_secs(10)).max_memory(64 << 20);
    for (suffix, builder) in [("", Engine::builder()), ("_under_limits", limited)] {
        let mut engine = builder.build();
        engine.register_fn("rate", |x: f64| x * 1e-6).run(CODE).unwrap();
        let lerp: Function<(f64, f64, f64), f64> = engine.function("lerp").unwrap();
        let grow: Function<(f64, u32), f64> = engine.function("grow").unwrap();
        group.throughput(Throughput::Elements(1)).bench_function(format!("call_script{suffix}"), |bencher| {
            bencher.iter(|| lerp.call(&mut engine, black_box((1.0, 2.0, 0.5))).unwrap());
        });
        group.throughput(Throughput::Elements(HOST_CALLS.into())).bench_function(
            format!("call_host{suffix}"),
            |bencher| {
                bencher.iter(|| grow.call(&mut engine, (1.0, HOST_CALLS)).unwrap());
            },
        );
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2));
    targets = parsing, programs, embedding
}
criterion_main!(benches);
