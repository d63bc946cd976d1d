//! The same embedding in every dialect.

use std::collections::BTreeMap;

use hotloop::{Dialect, Engine};

/// A program that defines `grow(x, n)` with the host's `bonus(x)`.
const PROGRAMS: [(&str, &str); 6] = [
    ("python", "def grow(x, n):\n    return x * n + bonus(x)"),
    ("scriptling", "def grow(x, n):\n    return x * n + bonus(x)"),
    ("zing", "func grow(x, n) { return x * n + bonus(x) }"),
    ("golemscript", "func grow(x, n) {\n  return x * n + bonus(x)\n}"),
    ("whisker", "{{ function grow(x, n) return x * n + bonus(x) end }}"),
    ("whistle", "fn grow(x: i32, n: i32): i32 { return x * n + bonus(x) }"),
];

fn engine(name: &str) -> Engine {
    Engine::builder().dialect(Dialect::from_name(name).unwrap()).build()
}

#[test]
fn functions_are_called_both_ways() {
    assert_eq!(PROGRAMS.len(), Dialect::ALL.len());
    for (name, program) in PROGRAMS {
        let mut engine = engine(name);
        engine.register_fn("bonus", |x: i32| x + 1).run(program).unwrap();
        assert_eq!(engine.call::<i32>("grow", (6, 7)).unwrap(), 49, "{name}");
        assert_eq!(engine.eval::<i32>("grow(2, 3)").unwrap(), 9, "{name}");
    }
}

#[test]
fn collections_take_the_form_of_the_dialect() {
    for (name, code) in
        [("zing", "xs[1] + pair[0]"), ("golemscript", "xs[1] + pair[0]"), ("whisker", "xs[2] + pair[1]")]
    {
        let mut engine = engine(name);
        engine.set("xs", [10, 20]).unwrap();
        engine.set("pair", (1, "one")).unwrap();
        assert_eq!(engine.eval::<i32>(code).unwrap(), 21, "{name}");
        assert_eq!(engine.get::<Vec<i32>>("xs").unwrap(), [10, 20], "{name}");
    }
    for name in ["scriptling", "golemscript", "whisker"] {
        let (mut engine, map) = (engine(name), BTreeMap::from([("port".to_owned(), 80)]));
        engine.set("config", &map).unwrap();
        assert_eq!(engine.eval::<i32>("config.port + 1").unwrap(), 81, "{name}");
        assert_eq!(engine.get::<BTreeMap<String, i32>>("config").unwrap(), map, "{name}");
    }
}

#[test]
fn a_value_that_a_dialect_cannot_hold_is_refused() {
    assert!(engine("golemscript").set("x", 0.5).is_err());
    assert!(engine("golemscript").set("x", 1i64 << 40).is_err());
    assert!(engine("zing").set("x", u64::MAX).is_err());
    assert!(engine("scriptling").set("x", u64::MAX).is_err());
}
