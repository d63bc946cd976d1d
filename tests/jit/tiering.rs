//! Compilation, on-stack replacement, deoptimisation and invalidation, as the statistics show them.

use hotloop::{Engine, JitMode, Statistics};

/// Runs a script with the default thresholds, having checked its `result` against the interpreter's.
fn observe(source: &str) -> Statistics {
    let [(expected, off), (actual, auto)] = [JitMode::Off, JitMode::Auto].map(|mode| {
        let mut engine = Engine::builder().jit(mode).build();
        engine.run(source).unwrap();
        (engine.eval::<String>("repr(result)").unwrap(), engine.statistics())
    });
    assert_eq!(actual, expected);
    assert_eq!(off, Statistics::default());
    auto
}

#[test]
fn cold_code_is_not_compiled() {
    assert_eq!(observe("result = sum([i * i for i in range(100)])").compilations, 0);
}

#[test]
fn a_hot_function_is_compiled_without_a_loop() {
    let seen = observe("def fib(n): return n if n < 2 else fib(n - 1) + fib(n - 2)\nresult = fib(24)");
    assert_eq!((seen.compilations, seen.osr_entries, seen.deopts), (1, 0, 0));
}

#[test]
fn a_running_loop_at_module_level_is_entered_once() {
    let seen = observe("result = 0\nfor i in range(200000):\n    result += i % 7");
    assert_eq!((seen.compilations, seen.osr_entries, seen.deopts), (1, 1, 0));
}

#[test]
fn a_change_of_type_deoptimises_and_is_compiled_again() {
    let seen = observe(
        "def main(items):
    total = 0
    for item in items:
        total += item
    return total
result = main([1] * 100000 + [0.5] * 100000)",
    );
    assert!(seen.deopts >= 1 && seen.compilations >= 2, "{seen:?}");
    assert!(seen.deopts < 20, "the second unit must cover both types: {seen:?}");
}

#[test]
fn rebinding_a_global_invalidates_the_running_loop() {
    let seen = observe(
        "def step(x): return x + 1
def swap():
    global step
    step = lambda x: x + 2
def main():
    total = 0
    for i in range(200000):
        total = step(total)
        if i % 50000 == 49999:
            swap()
    return total
result = main()",
    );
    assert!(seen.invalidations >= 1 && seen.compilations >= 2, "{seen:?}");
}

#[test]
fn rebinding_a_method_invalidates_its_callers() {
    let seen = observe(
        "class Counter:
    def next(self, n): return n + 1
def run(counter):
    n = 0
    for _ in range(100000):
        n = counter.next(n)
    return n
result = [run(Counter())]
Counter.next = lambda self, n: n + 3
result.append(run(Counter()))",
    );
    assert!(seen.invalidations >= 1 && seen.compilations >= 2, "{seen:?}");
}

#[test]
fn a_site_that_never_settles_stops_deoptimising() {
    let seen = observe(
        "def make(i):
    class Shape:
        def __init__(self): self.size = i
    return Shape()
result = 0
for i in range(40):
    shape = make(i)
    for _ in range(20000):
        result += shape.size",
    );
    assert!(seen.compilations <= 8 && seen.deopts <= 40, "{seen:?}");
}

#[test]
fn generators_handlers_and_dicts_do_not_keep_a_loop_interpreted() {
    let seen = observe(
        "def numbers(n):
    for i in range(n):
        yield i
def main():
    counts = {}
    for i in numbers(200000):
        try:
            counts[i % 10] = counts.get(i % 10, 0) + 100 // (i + 1)
        except ZeroDivisionError:
            pass
    return counts
result = main()",
    );
    assert_eq!((seen.compilations, seen.osr_entries), (2, 1), "{seen:?}");
}

#[test]
fn a_handler_that_runs_often_is_compiled_with_its_loop() {
    let seen = observe(
        "def check(i):
    if i % 3 == 0:
        raise ValueError(i)
    return i
result = 0
for i in range(100000):
    try:
        result += check(i)
    except ValueError as error:
        result -= error.args[0]",
    );
    assert!(seen.compilations > 0 && seen.osr_entries < 100, "{seen:?}");
}

#[test]
fn an_error_in_inlined_code_reads_as_it_does_in_the_interpreter() {
    let source =
        "def inner(n): return 1 // n\ndef outer(n): return inner(n) + 1\nfor i in range(50000, -1, -1):\n    outer(i)";
    let [off, auto] = [JitMode::Off, JitMode::Auto].map(|mode| {
        let mut engine = Engine::builder().jit(mode).build();
        (format!("{:#}", engine.run(source).unwrap_err()), engine.statistics().compilations)
    });
    assert_eq!(auto.0, off.0);
    assert!(auto.1 > 0 && off.0.contains("ZeroDivisionError"), "{}", off.0);
}
