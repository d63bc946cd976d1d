//! Compiling on another thread, while the script goes on changing what the unit was built for.

use hotloop::{Engine, EngineBuilder, JitMode, tooling};

/// Each phase is about as long as a compilation, and ends by breaking an assumption and dropping a function.
const RESTLESS: &str = "
def make(k):
    table = (k, (k + 1, 'text' * k))
    return lambda x: [x + table[1][0] + len(table[1][1])][0]

def run(phases):
    global step
    total = 0
    for phase in range(phases):
        step = make(phase % 5)
        for i in range(500 * (1 + phase % 17)):
            total += step(i if phase % 3 else i / 2)
    return total
";

fn builder(stress: &str) -> EngineBuilder {
    tooling::stress(tooling::compile_in_background(Engine::builder()), stress.parse().unwrap())
}

/// An engine, and the titles of the units that it has compiled. Asking for listings would move the compiler to this thread,
/// so they come from the map for `perf`.
fn watched(stress: &str) -> (Engine, impl Fn() -> Vec<String>) {
    let map = tempfile::NamedTempFile::new().unwrap();
    let engine = tooling::write_perf_map(builder(stress), map.reopen().unwrap()).build();
    (engine, move || {
        let lines = std::fs::read_to_string(map.path()).unwrap();
        lines.lines().map(|line| line.splitn(3, ' ').nth(2).unwrap().to_owned()).collect()
    })
}

#[test]
fn a_steady_loop_is_compiled_once_and_entered() {
    let (mut engine, titles) = watched("");
    engine.run("def total(n):\n    s = 0\n    for i in range(n):\n        s += i % 7\n    return s").unwrap();
    let has_entered = (0..2000).any(|_| {
        assert_eq!(engine.call::<i64>("total", (70_000,)).unwrap(), 210_000);
        engine.statistics().osr_entries > 0
    });
    assert!(has_entered);
    assert_eq!(titles(), ["loop in total at line 4"]);
}

#[test]
fn units_that_arrive_late_change_no_result() {
    let mut interpreter = Engine::builder().jit(JitMode::Off).build();
    interpreter.run(RESTLESS).unwrap();
    let expected: f64 = interpreter.call("run", (8,)).unwrap();
    for stress in ["", "gc"] {
        let (mut engine, titles) = watched(stress);
        // When a unit arrives depends on the machine, but fresh functions always give the compiler more to do.
        let has_compiled = (0..200).any(|_| {
            engine.run(RESTLESS).unwrap();
            assert_eq!(engine.call::<f64>("run", (8,)).unwrap(), expected);
            titles().len() >= 4
        });
        let (titles, statistics) = (titles(), engine.statistics());
        assert!(has_compiled, "{titles:?} {statistics:?}");
        assert_eq!(titles.len() as u64, statistics.compilations);
        // Which of these comes next depends on when the last one arrived.
        let hot = ["loop in run at line 12", "make.<locals>.<lambda> at line 4", "loop in run at line 10"];
        assert!(titles.iter().all(|title| hot.contains(&title.as_str())), "{titles:?}");
    }
}

#[test]
fn an_engine_can_be_dropped_at_any_stage() {
    for phases in 1..25 {
        let mut engine = builder("").build();
        engine.run(RESTLESS).unwrap();
        assert!(engine.call::<f64>("run", (phases,)).unwrap() > 0.0);
    }
}
