//! Calls from the host into a script, and back out.

use std::cell::Cell;
use std::error::Error as _;
use std::rc::Rc;

use hotloop::{Engine, ErrorKind, Function};

use crate::engines;

#[test]
fn a_handle_stays_right_as_its_function_gets_hot() {
    for mut engine in engines(|builder| builder) {
        engine.run("def square(n): return n * n").unwrap();
        let square: Function<(i64,), i128> = engine.function("square").unwrap();
        for n in (0..5000).chain([i64::MAX]) {
            assert_eq!(square.call(&mut engine, (n,)).unwrap(), i128::from(n).pow(2));
        }
    }
}

#[test]
fn a_handle_keeps_its_function_alive() {
    let mut engine = Engine::new();
    engine.run("def make(items): return lambda: items\nf = make([1, 2])").unwrap();
    let f: Function<(), Vec<i32>> = engine.function("f").unwrap();
    engine.run("f = None\nfor i in range(3000): f = make([i] * 1000)").unwrap();
    assert_eq!(f.call(&mut engine, ()).unwrap(), [1, 2]);
}

#[test]
fn a_handle_refuses_another_engine() {
    let abs: Function<(i32,), i32> = Engine::new().function("abs").unwrap();
    assert_eq!(abs.call(&mut Engine::new(), (1,)).unwrap_err().kind(), ErrorKind::Host);
}

#[test]
fn wrong_calls_are_errors() {
    let mut engine = Engine::new();
    engine.run("def add(a, b): return a + b\nnumber = 1").unwrap();
    let missing = engine.call::<i64>("add", (1,)).unwrap_err();
    assert_eq!(missing.message(), "add() missing 1 required positional argument: 'b'");
    assert_eq!(engine.call::<i64>("add", ("a", "b")).unwrap_err().to_string(), "expected an integer, found a string");
    assert_eq!(engine.call::<i64>("number", ()).unwrap_err().exception(), Some("TypeError"));
    assert_eq!(engine.call::<i64>("absent", ()).unwrap_err().kind(), ErrorKind::Undefined);
    assert_eq!(engine.call::<i64>("add", (1, 2)).unwrap(), 3);
}

#[test]
fn an_error_gives_the_one_that_caused_it() {
    let error = Engine::new().run("try:\n    [][0]\nexcept IndexError:\n    raise KeyError(1)").unwrap_err();
    assert_eq!(error.to_string(), "<script>:4:5: KeyError: 1");
    assert_eq!(error.source().unwrap().to_string(), "<script>:2:5: IndexError: list index out of range");
}

#[test]
fn a_host_function_checks_its_arguments() {
    let mut engine = Engine::new();
    engine.register_fn("repeat", |text: String, count: usize| text.repeat(count));
    assert_eq!(engine.eval::<String>("repeat('ab', 2)").unwrap(), "abab");
    for (code, message) in [
        ("repeat('ab')", "repeat() takes 2 arguments (1 given)"),
        ("repeat('ab', count=2)", "repeat() takes no keyword arguments"),
        ("repeat(1, 2)", "argument 1 of repeat(): expected a string, found an integer"),
        ("repeat('ab', -1)", "argument 2 of repeat(): the integer does not fit in usize"),
    ] {
        let error = engine.run(code).unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Runtime, message));
    }
}

#[test]
fn a_hot_loop_calls_the_host_once_a_turn() {
    for mut engine in engines(|builder| builder) {
        let calls = Rc::new(Cell::new(0));
        let counter = calls.clone();
        engine.register_fn("half", move |x: f64| {
            counter.set(counter.get() + 1);
            if x < 9000.0 { Ok(x / 2.0) } else { Err("too big") }
        });
        let error = engine.run("total = 0.0\nfor i in range(10000):\n    total += half(i * 1.0)").unwrap_err();
        assert_eq!(error.to_string(), "<script>:3:14: RuntimeError: too big");
        assert_eq!((calls.get(), engine.get::<f64>("total").unwrap()), (9001, 20_247_750.0));
    }
}

#[test]
fn registering_again_replaces_a_function_in_hot_code() {
    for mut engine in engines(|builder| builder) {
        engine.register_fn("step", || 1).run("def walk(): return sum(step() for _ in range(5000))").unwrap();
        assert_eq!(engine.call::<f64>("walk", ()).unwrap(), 5000.0);
        assert_eq!(engine.register_fn("step", || 0.5).call::<f64>("walk", ()).unwrap(), 2500.0);
    }
}

#[test]
fn a_panic_in_the_host_ends_the_script_and_no_more() {
    for mut engine in engines(|builder| builder) {
        engine.register_fn("fragile", |n: i64| assert!(n < 9000, "broke at {n}"));
        let error = engine.run("try:\n    for i in range(10000): fragile(i)\nexcept BaseException: pass").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Host);
        assert_eq!(error.to_string(), "<script>:2:28: the host function fragile() panicked: broke at 9000");
        engine.run("fragile(1)").unwrap();
    }
}

#[test]
fn dropping_an_engine_drops_its_closures() {
    let (shared, mut engine) = (Rc::new(7), Engine::new());
    let held = shared.clone();
    engine.register_fn("seven", move || *held);
    let _outlives: Function<(), i32> = engine.function("seven").unwrap();
    drop(engine);
    assert_eq!(Rc::strong_count(&shared), 1);
}

#[test]
fn hot_loops_call_numeric_host_functions_as_the_interpreter_does() {
    const CODE: &str = "
def run(n):
    total, refused = 0.0, 0
    for i in range(n):
        total += scale(i if i % 3 else 0.5, 2, is_odd(i))
        note(i)
        try:
            total += byte(i if i < n - 5 else 'x')
        except Exception:
            refused += 1
    return total, refused
";
    let results = crate::engines(|builder| builder).map(|mut engine| {
        engine.register_fn("scale", |x: f64, by: i32, negates: bool| x * f64::from(if negates { -by } else { by }));
        engine.register_fn("is_odd", |n: i64| n % 2 == 1).register_fn("byte", |n: u8| n);
        engine.register_fn("note", |n: i64| assert!(n < 20_000, "too many")).run(CODE).unwrap();
        let error = engine.call::<()>("run", (20_001,)).unwrap_err();
        (engine.call::<(f64, i64)>("run", (20_000,)).unwrap(), error.to_string())
    });
    assert_eq!(results[0].0.1, 20_000 - 256);
    assert_eq!(results[0].1, "<script>:6:9: the host function note() panicked: too many");
    assert!(results.iter().all(|result| *result == results[0]), "{results:?}");
}
