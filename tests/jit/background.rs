//! Compiling on another thread, while the script goes on changing what the unit was built for.

use hotloop::{Engine, JitMode, tooling};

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

fn engine(stress: &str) -> Engine {
    let mut engine =
        tooling::stress(tooling::compile_in_background(Engine::builder()), stress.parse().unwrap()).build();
    engine.run(RESTLESS).unwrap();
    engine
}

#[test]
fn units_that_arrive_late_change_no_result() {
    let mut interpreter = Engine::builder().jit(JitMode::Off).build();
    interpreter.run(RESTLESS).unwrap();
    let expected: f64 = interpreter.call("run", (8,)).unwrap();
    for mut engine in [engine(""), engine("gc")] {
        // When a unit arrives depends on the machine, but fresh functions always give the compiler more to do.
        let has_compiled = (0..200).any(|_| {
            engine.run(RESTLESS).unwrap();
            assert_eq!(engine.call::<f64>("run", (8,)).unwrap(), expected);
            engine.statistics().compilations >= 4
        });
        assert!(has_compiled, "{:?}", engine.statistics());
    }
}

#[test]
fn an_engine_can_be_dropped_at_any_stage() {
    for phases in 1..25 {
        assert!(engine("").call::<f64>("run", (phases,)).unwrap() > 0.0);
    }
}
