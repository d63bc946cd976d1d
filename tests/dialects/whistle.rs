//! Whistle.

use hotloop::Dialect;

use crate::ladder::Fixity::{Left, Prefix, Right, Ternary};
use crate::ladder::Ladder;
use crate::{check_errors, check_too_deep, engine};

#[test]
fn parentheses_that_the_table_implies_change_nothing() {
    Ladder {
        dialect: Dialect::Whistle,
        program: "var x = 5 var y = 12 val a = [3, 9] var p = true var q = false
                  println(EXPRESSION) println([x, y, a[0]]) println([p, q])",
        atoms: &[('n', "1, 2, 3, 7, 29, x, y, a[1]"), ('b', "true, false, p, q"), ('N', "x, y, a[0]"), ('B', "p, q")],
        levels: &[
            (Prefix, &[("-, ~", "nn"), ("!", "bb")]),
            (Right, &[("**", "nnn")]),
            (Left, &[("*, /, %", "nnn")]),
            (Left, &[("+, -", "nnn")]),
            (Left, &[("<<, >>", "nnn")]),
            (Left, &[("<, <=, >, >=", "nnb"), ("<, >=", "bbb")]),
            (Left, &[("==, !=", "nnb"), ("==, !=", "bbb")]),
            (Left, &[("&", "nnn")]),
            (Left, &[("^", "nnn")]),
            (Left, &[("|", "nnn")]),
            (Left, &[("&&", "bbb")]),
            (Left, &[("||", "bbb")]),
            (Ternary("else"), &[("if", "nbnn"), ("if", "bbbb")]),
            (Right, &[("**=", "Nnn")]),
            (Right, &[("*=, /=, %=", "Nnn")]),
            (Right, &[("+=, -=", "Nnn")]),
            (Right, &[("<<=, >>=", "Nnn")]),
            (Right, &[("&=", "Nnn")]),
            (Right, &[("^=", "Nnn")]),
            (Right, &[("|=", "Nnn")]),
            (Right, &[("&&=", "Bbb")]),
            (Right, &[("||=", "Bbb")]),
            (Right, &[("=", "Nnn"), ("=", "Bbb")]),
        ],
    }
    .check();
}

#[test]
fn errors_name_their_cause_and_place() {
    check_errors(Dialect::Whistle, include_str!("whistle_errors.txt"));
}

#[test]
fn nothing_runs_before_the_whole_file_is_checked() {
    let mut engine = engine(Dialect::Whistle);
    engine.run("println(1) fn unused() { 1 + true }").unwrap_err();
    assert_eq!(engine.take_output(), "");
}

#[test]
fn nesting_is_limited_but_length_is_not() {
    let [brackets, sum, stores, blocks] = ["(", "1 + ", "a = ", "{"].map(|part| part.repeat(100_000) + "1");
    check_too_deep(Dialect::Whistle, &[brackets, sum, stores, blocks]);
    let arms: String = (0..5000).map(|n| format!("if n == {n} {{ n = -{n} }} else ")).collect();
    assert_eq!(engine(Dialect::Whistle).eval::<i64>(&format!("var n = 4999; {arms} {{ }} n")).unwrap(), -4999);
    assert_eq!(engine(Dialect::Whistle).eval::<i64>(&format!("var n = 0 {}1", "n = ".repeat(1990))).unwrap(), 1);
}

#[test]
fn declarations_last_from_one_snippet_to_the_next() {
    let mut engine = engine(Dialect::Whistle);
    assert_eq!(engine.echo("var top: u64 = 0 val third: f32 = 1 / 3 fn main() { top = 5 }").unwrap(), None);
    assert_eq!(engine.echo("top - 1").unwrap().unwrap(), "18446744073709551615");
    assert_eq!(engine.echo("[third]").unwrap().unwrap(), "[0.33333334]");
    assert_eq!(engine.echo("main() 'a' if top == 5 else 'b'").unwrap().unwrap(), "a");
    assert_eq!(engine.eval::<u64>("var top = 7 top").unwrap(), 7);
    assert_eq!(
        engine.echo("var top = 1.5").unwrap_err().message(),
        "'top', as declared before, must be u64, not a float"
    );
    engine.echo("var lost = 1 lost + true").unwrap_err();
    assert_eq!(engine.echo("lost").unwrap_err().message(), "unknown name 'lost'");
}

#[test]
fn a_snippet_that_stops_inside_a_construct_is_incomplete() {
    for code in ["fn f() {\n", "1 +\n", "[1,\n", "/* open\n"] {
        assert!(engine(Dialect::Whistle).echo(code).unwrap_err().is_incomplete(), "{code}");
    }
}

#[test]
fn values_from_the_host_are_checked_and_converted() {
    let mut engine = engine(Dialect::Whistle);
    engine.register_fn("rate", |x: f64| x / 4.0).register_fn("twice", |n: i64| n * 2);
    engine.set("limit", 7).unwrap();
    engine
        .run(r#"extern "env" { fn twice(n: i64): f64 } fn mean(a: f64[]): f64 { return (a[0] + a[1]) / 2 }"#)
        .unwrap();
    engine.run("fn next(n: u64): u64 { return n + 1 }").unwrap();
    assert_eq!(engine.call::<f64>("mean", ([1, 2],)).unwrap(), 1.5);
    assert_eq!(engine.call::<u64>("next", (u64::MAX - 1,)).unwrap(), u64::MAX);
    assert_eq!(engine.call::<u64>("next", (-1,)).unwrap_err().message(), "parameter 'n' of 'next' must be u64");
    for (code, shown) in [("twice(4)", "8.0"), ("limit / 2", "3"), ("limit / 2.0", "3.5"), ("rate(6.0) / 2", "0.75")] {
        assert_eq!(engine.echo(code).unwrap().unwrap(), shown);
    }
    assert_eq!(engine.echo("val name: str = limit").unwrap_err().message(), "the host's 'limit' must be str");
}
