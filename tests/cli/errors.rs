//! The text of error reports.

use insta::assert_snapshot;

use crate::support::{Folder, in_every_mode, script};

fn report(text: &str) -> String {
    in_every_mode(text).fails(1, "error: ").stderr
}

#[test]
fn an_error_in_hot_code_shows_its_place_and_call_chain_after_the_output() {
    let text = "\
def ratio(a, b):
    return a / b

def main():
    print('started')
    for i in range(20000, -1, -1):
        ratio(1, i)

main()";
    let ending = in_every_mode(text);
    assert_eq!((ending.status, &*ending.stdout), (1, "started\n"));
    assert_snapshot!(ending.stderr, @"
    error: ZeroDivisionError: division by zero
     --> main.py:2:12
      |
    2 |     return a / b
      |            ^^^^^
      |
      = call chain: ratio at main.py:2:12
                    main at main.py:7:9
                    <module> at main.py:9:1
    ");
}

#[test]
fn endless_recursion_is_folded() {
    assert_snapshot!(report("def even(n): return odd(n + 1)\ndef odd(n): return even(n + 1)\neven(0)"), @"
    error: RecursionError: maximum recursion depth exceeded
     --> main.py:1:21
      |
    1 | def even(n): return odd(n + 1)
      |                     ^^^^^^^^^^
      |
      = call chain: even at main.py:1:21
                    odd at main.py:2:20
                    ... the 2 calls above, 498 more times
                    even at main.py:1:21
                    <module> at main.py:3:1
    ");
}

#[test]
fn a_long_irregular_chain_keeps_its_ends() {
    let text = "def f(n):\n    if n == 0: raise KeyError\n    if bin(n).count('1') % 2: f(n - 1)\n    f(n - 1)\nf(500)";
    let report = report(text);
    assert!(report.lines().count() < 45 && report.contains("... 472 more calls"), "{report}");
    assert!(report.trim_end().ends_with("<module> at main.py:5:1"), "{report}");
}

#[test]
fn earlier_errors_follow_the_last() {
    let text = "\
class Bad(Exception): pass
try:
    try:
        {}['key']
    except KeyError:
        int('x')
except ValueError as error:
    raise Bad('no setting') from error";
    assert_snapshot!(report(text), @"
    error: Bad: no setting
     --> main.py:8:5
      |
    8 |     raise Bad('no setting') from error
      |     ^^^^^^^^^^^^^^^^^^^^^^^

    caused by: ValueError: invalid literal for int() with base 10: 'x'
     --> main.py:6:9
      |
    6 |         int('x')
      |         ^^^^^^^^

    while handling: KeyError: 'key'
     --> main.py:4:9
      |
    4 |         {}['key']
      |         ^^^^^^^^^
    ");
}

#[test]
fn library_frames_are_left_out() {
    let report = report("from fractions import Fraction\nFraction(1, 0)");
    assert!(report.contains("--> main.py:2:1") && !report.contains("call chain"), "{report}");
}

#[test]
fn a_syntax_error_stops_the_script_before_it_starts() {
    let ending = in_every_mode("print('never')\nπ = (1 +* 2)");
    assert_eq!(ending.fails(1, "--> main.py:2:9").stdout, "");
    in_every_mode("if True:\n").fails(1, "--> main.py:");
}

#[test]
fn a_syntax_error_in_a_sibling_names_both_files() {
    let ending = script("print('first')\nimport broken").with("broken.py", "\nx = = 1").hotloop(&["main.py"]);
    assert_eq!(ending.fails(1, "--> broken.py:2:5").fails(1, "at main.py:2:").stdout, "first\n");
}

#[test]
fn undeclared_legacy_bytes_are_named() {
    assert_snapshot!(script(b"x = 1\nprint('caf\xe9')").hotloop(&["main.py"]).fails(1, "").stderr, @"
    error: the byte 0xE9 is not valid UTF-8
     --> main.py:2:11
      |
    2 | print('caf�')
      |           ^
      |
      = help: save the file as UTF-8, or name its encoding in a comment on the first line: `coding: cp1252`
    ");
}

#[test]
fn a_dialect_without_exceptions_names_none() {
    let ending = Folder::new().with("main.zing", "System.log(1 % 0)").hotloop(&["main.zing"]).fails(1, "main.zing:1:");
    assert!(!ending.stderr.contains("Error"), "{}", ending.stderr);
}

#[test]
fn a_very_long_line_is_cut() {
    let report = report(&format!("x = [{}oops]", "1, ".repeat(5000)));
    assert!(report.contains("main.py:1:15006") && report.len() < 1000, "{report}");
}
