//! Whisker.

use hotloop::Dialect;

use crate::ladder::Fixity::{Left, Power, Prefix, Right};
use crate::ladder::Ladder;
use crate::{check_errors, check_too_deep, engine};

const SCRIPT: Ladder = Ladder {
    dialect: Dialect::Whisker,
    program: "{{ t = {3, k = 4} print(EXPRESSION) }}",
    atoms: &[('n', "0, 2, 3, 7, 0.5, t[1], $t.k, math.abs(-4)"), ('s', "'a', 'bc', ''"), ('b', "true, false")],
    levels: &[
        (Power, &[("^", "nnn")]),
        (Prefix, &[("-", "nn"), ("#", "sn"), ("not", "bb"), ("not", "nb")]),
        (Left, &[("*, /, %, //", "nnn")]),
        (Left, &[("+, -", "nnn")]),
        (Right, &[("..", "sns"), ("..", "nss"), ("..", "nns")]),
        (Left, &[("<, >, <=, >=", "nnb"), ("<, >=", "ssb"), ("<, >", "bbb")]),
        (Left, &[("==, ~=", "nnb"), ("==, ~=", "bbb"), ("==", "ssb")]),
        (Left, &[("and", "bbb"), ("and", "nnn"), ("and", "nss")]),
        (Left, &[("or", "bbb"), ("or", "nnn"), ("or", "sss")]),
    ],
};

#[test]
fn parentheses_that_the_table_implies_change_nothing() {
    SCRIPT.check();
    let mut levels = SCRIPT.levels[1..].to_vec();
    levels[1] = (Left, &[("*, /, %", "nnn")]);
    Ladder { program: "{{ t = {3, k = 4} }}${EXPRESSION}", levels: &levels, ..SCRIPT }.check();
}

#[test]
fn a_table_with_two_levels_swapped_is_caught() {
    SCRIPT.check_swaps_are_caught(&[3, 5, 7]);
}

#[test]
fn errors_name_their_cause_and_place() {
    check_errors(Dialect::Whisker, include_str!("whisker_errors.txt"));
}

#[test]
fn nesting_is_limited_but_length_is_not() {
    let code = ["(", "1 + ", "not ", "1 .. ", "{"].map(|part| format!("{{{{ {}1 }}}}", part.repeat(100_000)));
    check_too_deep(Dialect::Whisker, &code);
    check_too_deep(Dialect::Whisker, &["{true}", "{| "].map(|part| part.repeat(100_000)));
    let mut engine = engine(Dialect::Whisker);
    engine.run(&format!("{{false}}{}{{else}}last{{/}}", "{elif false}".repeat(5000))).unwrap();
    assert_eq!(engine.take_output(), "last\n");
    assert_eq!(engine.eval::<String>(&format!("('a'){}", ":upper()".repeat(1990))).unwrap(), "A");
}

#[test]
fn a_snippet_is_script_whose_declarations_last() {
    let mut engine = engine(Dialect::Whisker);
    engine.run("@vars\n  gold: 2\n:: Start").unwrap();
    assert_eq!(engine.echo("local rate = 3 local function worth() return gold * rate end").unwrap(), None);
    assert_eq!(engine.eval::<i64>("rate += 1 worth()").unwrap(), 8);
    assert_eq!(engine.echo("return 1 / 0, 'two'").unwrap().unwrap(), "inf\ttwo");
    assert_eq!(engine.echo("function nothing() end nothing()").unwrap(), None);
    for code in ["function f()\n", "1 +\n", "t = {1,\n", "--[[ open\n"] {
        assert!(engine.echo(code).unwrap_err().is_incomplete(), "{code}");
    }
}

#[test]
fn the_host_shares_variables_and_functions() {
    let mut engine = engine(Dialect::Whisker);
    engine.register_fn("shout", |text: String| text.to_uppercase());
    engine.set("name", "Zoë").unwrap();
    engine.run("${shout(name)} has ${#name} bytes.{{ function both(n) return n, name .. n end }}").unwrap();
    assert_eq!(engine.take_output(), "ZOË has 4 bytes.\n");
    assert_eq!(engine.call::<(i64, String)>("both", (2,)).unwrap(), (2, "Zoë2".to_owned()));
    assert!(engine.get::<Option<i64>>("missing").is_err());
}
