//! `hotloop compare`.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Ending, script};

const HOTLOOP: &str = concat!("'", env!("CARGO_BIN_EXE_hotloop"), "'");
const SUM: &str = "total = 0\nfor i in range(20000):\n    total += i\nprint(total)";

fn parsed(stdout: &str) -> Value {
    serde_json::from_str(stdout).unwrap()
}

#[test]
fn the_table_has_a_row_for_each_mode() {
    let table = script(SUM).hotloop(&["compare", "--runs", "2", "main.py"]).success();
    let firsts: Vec<_> = table.lines().take(3).filter_map(|line| line.split_whitespace().next()).collect();
    assert_eq!(firsts, ["main.py", "interpreter", "JIT"]);
    assert!(["±", "█", "median of 2 runs", "The outputs match."].iter().all(|part| table.contains(part)), "{table}");
}

#[test]
fn json_is_one_object() {
    let object = parsed(&script(SUM).hotloop(&["compare", "--json", "main.py"]).success());
    let [interpreter, jit, compiling, speedup] =
        ["interpreter_seconds", "jit_seconds", "compile_seconds", "speedup"].map(|key| object[key].as_f64().unwrap());
    assert!((speedup - interpreter / jit).abs() < 1e-9 && compiling < jit, "{object}");
    assert_eq!(object["outputs_match"], true);
}

#[test]
fn every_run_gets_the_same_input_and_arguments() {
    let text = "import sys\nassert sys.argv[1:] == ['x.py', '-n']\nassert len(sys.stdin.read()) == 300000";
    let folder = script(text).with("stdin", "ab\n".repeat(100_000));
    let object = parsed(&folder.hotloop(&["compare", "--json", "--runs=2", "main.py", "--", "x.py", "-n"]).success());
    assert_eq!((&object["outputs_match"], &object["exit_status"]), (&json!(true), &json!(0)));
}

#[test]
fn input_that_stays_open_does_not_hold_it_up() {
    let folder = script(SUM);
    let mut command = folder.command(&["compare", "--runs=1", "main.py"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    assert!(Ending::from(child.wait_with_output().unwrap()).success().contains("The outputs match."));
}

#[test]
fn a_script_that_is_not_repeatable_is_not_a_disagreement() {
    let folder = script("import random\nprint('same')\nprint(random.random())");
    let table = folder.hotloop(&["compare", "--runs=1", "main.py"]).success();
    assert!(table.contains("main.py is not repeatable") && table.contains("line 2 of standard output"), "{table}");
    let object = parsed(&folder.hotloop(&["compare", "--json", "--runs=1", "main.py"]).success());
    assert_eq!((&object["outputs_match"], &object["verdict"]), (&json!(false), &json!("not_repeatable")));
}

#[test]
fn several_files_share_a_table() {
    let folder = script(SUM).with("other.py", "print(1)");
    let table = folder.hotloop(&["compare", "--runs=1", "main.py", "other.py"]).success();
    assert!(["\nmain.py", "\nother.py", "\ngeometric mean"].iter().all(|row| table.contains(row)), "{table}");
    let object = parsed(&folder.hotloop(&["compare", "--json", "--runs=1", "main.py", "other.py"]).success());
    let [mean, a, b] = [&object, &object["files"][0], &object["files"][1]].map(|it| it["speedup"].as_f64().unwrap());
    assert!((mean * mean - a * b).abs() < 1e-9, "{object}");
}

#[test]
fn other_implementations_have_their_output_checked() {
    let (folder, scriptling) = (script("print(not 1 == 2)"), format!("{HOTLOOP} --dialect scriptling"));
    let arguments = ["compare", "--json", "--runs=1", "--against", HOTLOOP, "--against", &scriptling, "main.py"];
    let against = &parsed(&folder.hotloop(&arguments).success())["against"];
    assert_eq!(against[0]["outputs_match"], true);
    assert_eq!(
        against[1]["first_difference"],
        json!({ "in": "standard output", "line": 1, "texts": ["True\n", "False\n"] })
    );
    folder.hotloop(&["compare", "--against", "./nothing-here", "main.py"]).fails(2, "cannot run ./nothing-here");
}

#[test]
fn failures_are_passed_on() {
    let ending = script("1 / 0").hotloop(&["compare", "main.py"]).fails(1, "main.py:1:1");
    assert!(ending.stdout.contains("in the same way in both modes"), "{}", ending.stdout);
    script("while True: pass").hotloop(&["compare", "--timeout=0.1", "main.py"]).fails(3, "time limit");
    script("").hotloop(&["compare", "main.py", "missing.py"]).fails(2, "cannot read missing.py");
}
