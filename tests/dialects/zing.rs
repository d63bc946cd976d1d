//! Zing.

use hotloop::{Dialect, Script};

use crate::ladder::Fixity::{Left, Postfix, Power, Prefix, Ternary, Unchained};
use crate::ladder::Ladder;
use crate::{check_errors, check_too_deep, engine};

const LADDER: Ladder = Ladder {
    dialect: Dialect::Zing,
    program: "var v = [3, 5]; var box = Rectangle { width: 2.5 }; System.log(EXPRESSION)",
    atoms: &[
        ('n', "2, 3, 7, 0.5, 1.25, v[1], box.width, abs(-4)"),
        ('i', "2, 3, 11, 9223372036854775807, v.length"),
        ('b', "true, false"),
        ('r', "(1 ... 2)"),
        ('e', "box, root, null, Text {}"),
    ],
    levels: &[
        (Power, &[("^", "nnn")]),
        (Prefix, &[("-, +", "nn"), ("-", "ii"), ("!", "bb"), ("!", "eb")]),
        (Left, &[("*, /, %", "nnn"), ("*, %", "iii")]),
        (Left, &[("+, -", "nnn"), ("+, -", "iii")]),
        (Unchained, &[("..., ..<", "iir")]),
        (Postfix, &[("cast Item, cast Rectangle, cast Text", "ee")]),
        (Unchained, &[("==, !=, <, <=, >, >=", "nnb"), ("==, !=", "bbb"), ("==", "rrb"), ("!=", "eeb")]),
        (Left, &[("&&", "bbb"), ("&&", "ebb")]),
        (Left, &[("||", "bbb"), ("||", "beb")]),
        (Ternary(":"), &[("?", "bnnn"), ("?", "bbbb"), ("?", "eeee")]),
    ],
};

#[test]
fn parentheses_that_the_table_implies_change_nothing() {
    LADDER.check();
}

#[test]
fn a_table_with_two_levels_swapped_is_caught() {
    LADDER.check_swaps_are_caught(&[2, 7]);
}

#[test]
fn errors_name_their_cause_and_place() {
    check_errors(Dialect::Zing, include_str!("zing_errors.txt"));
}

#[test]
fn nesting_is_limited_but_length_is_not() {
    let [brackets, sum, signs, blocks] = ["(", "1 + ", "! ", "if true {"].map(|part| part.repeat(100_000) + "1");
    check_too_deep(Dialect::Zing, &[brackets, sum, signs, blocks]);
    let arms: String = (0..5000).map(|n| format!("if n == {n} {{ n = -{n} }} else ")).collect();
    assert_eq!(engine(Dialect::Zing).eval::<i64>(&format!("var n = 4999; {arms} {{ }}; n")).unwrap(), -4999);
    for link in [" && root", " cast Item", " ? root : root"] {
        assert!(engine(Dialect::Zing).eval::<bool>(&format!("!!(root{})", link.repeat(1990))).unwrap());
    }
}

#[test]
fn declarations_last_from_one_snippet_to_the_next() {
    let mut engine = engine(Dialect::Zing);
    engine.run("element Dot : Item { Int hits: 1 }; Float scale = 1; let limit = 3; width: 8").unwrap();
    engine.run("func area(Dot d) { return later(d.hits) * root.width }").unwrap();
    engine.run("func later(n) { return n + 1 }; var area = 2").unwrap();
    assert_eq!(engine.eval::<f64>("area(Dot { hits: area })").unwrap(), 24.0);
    assert_eq!(engine.echo("scale = 2; typeName(scale)").unwrap().unwrap(), "Float");
    assert!(engine.run("limit = 4").unwrap_err().message().contains("'let'"));
    assert_eq!(engine.eval::<i64>("let limit = 4; limit").unwrap(), 4);
    assert_eq!(engine.echo("var quiet = 1").unwrap(), None);
}

#[test]
fn a_snippet_that_stops_inside_a_construct_is_incomplete() {
    for code in ["func f() {\n", "1 +\n", "[1,\n", "/* open\n", "Item {\n x: 1\n"] {
        assert!(engine(Dialect::Zing).echo(code).unwrap_err().is_incomplete(), "{code}");
    }
}

#[test]
fn the_host_shares_variables_and_functions() {
    let mut engine = engine(Dialect::Zing);
    engine.register_fn("rate", |x: f64| x / 4.0).register_fn("sin", |x: f64| x);
    engine.set("e", 10).unwrap();
    engine.set("max", 2.5).unwrap();
    engine.set("pair", (1, "a")).unwrap();
    engine.run("func grow(Float x) -> String { e += 1; return typeName(x) + String(rate(x)) }").unwrap();
    assert_eq!(engine.call::<String>("grow", (6,)).unwrap(), "Float1.5");
    assert_eq!(engine.get::<i64>("e").unwrap(), 11);
    assert_eq!(engine.echo("[max(max, 1), sin(2.0), pair]").unwrap().unwrap(), "[2.5, 2, [1, \"a\"]]");
    assert!(engine.call::<String>("grow", ("six",)).unwrap_err().message().contains("must be of type Float"));
}

#[test]
fn checking_finds_mistakes_that_running_would_not_reach() {
    let code = "let a = 1\nif false {\n a = b\n}";
    let errors = engine(Dialect::Zing).check(&Script::new("check.zing", code));
    let messages: Vec<_> = errors.iter().map(|error| error.message()).collect();
    assert_eq!(messages, ["'a' is declared with 'let' and cannot change", "unknown name 'b'"]);
    engine(Dialect::Zing).run(code).unwrap();
}
