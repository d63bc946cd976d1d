//! What the front end says about text that it refuses. What accepted programs do is tested by the language cases.

use super::*;
use crate::syntax::DiagnosticKind;

fn lower(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    PythonFrontEnd::new(Flavour::PYTHON).lower(source, Purpose::Script, &|_| false)
}

/// Each problem with `text`, as `LINE: MESSAGE`.
fn problems(text: &str) -> Vec<String> {
    let source = Source::new("test.py", text);
    let describe = |problem: Diagnostic| format!("{}: {}", source.position(problem.span.start).line, problem.message);
    lower(&source).err().unwrap_or_default().into_iter().map(describe).collect()
}

fn first_kind(text: &str) -> Option<DiagnosticKind> {
    Some(lower(&Source::new("test.py", text)).err()?[0].kind)
}

/// Each line of the table is a program, with `⏎` for its line breaks, and what CPython 3.11 says about it.
#[test]
fn syntax_errors_have_cpythons_line_and_wording() {
    let differences: Vec<String> = include_str!("syntax_errors.txt")
        .lines()
        .filter_map(|row| {
            let (program, expected) = row.split_once(" ⇒ ").unwrap();
            let found = problems(&(program.replace('⏎', "\n") + "\n"));
            (found != [expected]).then(|| format!("{row}\n    found {found:?}"))
        })
        .collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn input_that_stops_inside_a_construct_is_incomplete() {
    for text in
        ["if x:", "if x:\n", "f(1,\n", "'''a\n", "x = 1 + \\\n", "@f\n", "try:\n  pass\n", "def f():\n  for x in y:\n"]
    {
        assert_eq!(first_kind(text), Some(DiagnosticKind::Incomplete), "{text:?}");
    }
    for text in ["if x\n", "x = 1 +\n", "'a\n", "f(1 2\n", "if x:\ny\n", "f'{(}'"] {
        assert_eq!(first_kind(text), Some(DiagnosticKind::Syntax), "{text:?}");
    }
}

#[test]
fn unsupported_syntax_is_reported_together() {
    let text = "\
from . import a
async def f():
    await g()
class A:
    def __del__(self): pass
";
    let features = [
        "1: hotloop does not support relative imports",
        "2: hotloop does not support async and await",
        "3: hotloop does not support async and await",
        "5: hotloop does not support classes that define __del__",
    ];
    assert_eq!(problems(text), features);
}

#[test]
fn runaway_nesting_is_refused() {
    let many = |piece: &str| piece.repeat(100_000);
    let indented: String = (0..200).map(|depth| " ".repeat(depth) + "if x:\n").collect();
    for (text, complaint) in [
        (many("(") + "1" + &many(")"), "too many nested parentheses"),
        (indented, "too many levels of indentation"),
        (many("x+") + "1", "too deeply nested"),
        (many("x**") + "1", "too deeply nested"),
        (many("x<") + "1", "too deeply nested"),
        (many("not ") + "1", "too deeply nested"),
        (many("lambda: ") + "1", "too deeply nested"),
        (many("1 if x else ") + "1", "too deeply nested"),
        (format!("f{}", many("()")), "too deeply nested"),
        (format!("[1 {}]", many("for x in y ")), "too deeply nested"),
        (many("@f\n") + "def g(): pass", "too deeply nested"),
        (format!("with {}a: pass", many("a, ")), "too many statically nested blocks"),
    ] {
        let found = problems(&text);
        assert!(found.len() == 1 && found[0].contains(complaint), "{}: {found:?}", &text[..20]);
    }
}

#[test]
fn long_and_deep_programs_within_the_limits_compile() {
    let many = |piece: &str| piece.repeat(10_000);
    for text in [
        "x+".repeat(1900) + "1",
        "lambda: ".repeat(1900) + "1",
        "sum(".repeat(60) + "x" + &" for x in y)".repeat(60),
        format!("if x: pass\n{}", many("elif x: f()\n")),
        format!("match x:\n{}", many("  case 1: f()\n")),
        format!("try: pass\n{}", many("except E: f()\n")),
        format!("x = {{{}}}", many("a: b, ")),
        many("x = ") + "y",
    ] {
        let source = Source::new("test.py", &text);
        let program = lower(&source).unwrap();
        assert!(crate::bytecode::compile(&program, &source.into()).is_ok(), "{}", &text[..20]);
    }
}

#[test]
fn the_survey_lists_what_a_file_needs() {
    let text = "\
import math as m, os.path
try: from numpy import array
except: pass
def f(dir):
    return m.tau, dir, eval, os.getcwd, [vars for vars in f]
";
    let member = |module: &str, member: &str| Need::Member { module: module.into(), member: member.into() };
    let found = survey(&Source::new("test.py", text), Flavour::PYTHON);
    let expected = [
        (Need::Module("math".into()), false),
        (Need::Module("os.path".into()), false),
        (Need::Module("numpy".into()), true),
        (member("numpy", "array"), true),
        (member("math", "tau"), false),
        (Need::Builtin("eval".into()), false),
        (member("os", "getcwd"), false),
    ];
    assert_eq!(found.into_iter().map(|found| (found.need, found.is_guarded)).collect::<Vec<_>>(), expected);
}
