//! Python and Scriptling, whose ladders differ in where `not` and the comparisons stand.

use hotloop::Dialect;

use crate::ladder::Fixity::{self, Conditional, Left, Power, Prefix, Unchained};
use crate::ladder::{Ladder, Operators};

type Level = (Fixity, &'static [Operators]);

const POWER: Level = (Power, &[("**", "fff"), ("**", "fif"), ("**", "isi")]);
const ARITHMETIC: [Level; 6] = [
    (Left, &[("*, //, %", "iii"), ("*, /, //, %", "fff"), ("/", "iif")]),
    (Left, &[("+, -", "iii"), ("+, -", "fif"), ("+", "lll")]),
    (Left, &[("<<, >>", "isi")]),
    (Left, &[("&", "iii")]),
    (Left, &[("^", "iii")]),
    (Left, &[("|", "iii")]),
];
const LOGIC: [Level; 3] =
    [(Left, &[("and", "iii")]), (Left, &[("or", "iii")]), (Conditional("else"), &[("if", "iiii"), ("if", "fiff")])];

fn ladder(dialect: Dialect, levels: &[Level]) -> Ladder<'_> {
    let atoms = &[
        ('i', "0, 1, 2, 5, 11, True, v[1], len(v)"),
        ('f', "0.5, 1.25, 3.0"),
        ('s', "0, 1, 2, 3"),
        ('l', "v, [2], v[:1]"),
    ];
    Ladder { dialect, program: "v = [1, 7]; print(EXPRESSION)", atoms, levels }
}

fn python_levels() -> Vec<Level> {
    let signs: Level = (Prefix, &[("-, +, ~", "ii"), ("-, +", "ff")]);
    let comparisons: Level = (Unchained, &[("<, >, <=, >=, ==, !=, is, is not", "iii"), ("in, not in", "ili")]);
    [&[POWER, signs][..], &ARITHMETIC, &[comparisons, (Prefix, &[("not", "ii")])], &LOGIC].concat()
}

fn scriptling_levels() -> Vec<Level> {
    let prefixes: Level = (Prefix, &[("-, not, ~", "ii"), ("-", "ff")]);
    let orderings: Level = (Unchained, &[("<, >, <=, >=", "iii")]);
    // A plain `is` is left out: before a `not` it would become `is not`.
    let equalities: Level = (Unchained, &[("==, !=, is not", "iii"), ("in, not in", "ili")]);
    [&[POWER, prefixes][..], &ARITHMETIC, &[orderings, equalities], &LOGIC].concat()
}

#[test]
fn parentheses_that_pythons_table_implies_change_nothing() {
    ladder(Dialect::Python, &python_levels()).check();
}

#[test]
fn parentheses_that_scriptlings_table_implies_change_nothing() {
    ladder(Dialect::Scriptling, &scriptling_levels()).check();
}

#[test]
fn neither_table_fits_the_other_dialect() {
    assert!(ladder(Dialect::Python, &scriptling_levels()).values_found().is_err());
    assert!(ladder(Dialect::Scriptling, &python_levels()).values_found().is_err());
}
