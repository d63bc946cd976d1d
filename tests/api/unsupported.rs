//! An unsupported call runs the script's clean-ups, and nothing swallows it.

use std::time::Duration;

use hotloop::{Engine, ErrorKind, Script};

use crate::engines;

/// `stop` is unsupported only once `is_armed` is set. Until then it raises an ordinary error, or nothing, by turns.
const PRELUDE: &str = "
def stop(*ignored):
    global calls
    if is_armed: eval('1')
    calls += 1
    if calls % 2: raise KeyError
class Manager:
    def __init__(self, action): self.action = action
    def __enter__(self): pass
    def __exit__(self, kind, error, traceback):
        note(kind and kind.__name__)
        return self.action(error)
def throw(error): raise error
def note(what): notes.append(str(what))
def main():
    try:
        body()
        note('went on')
    except BaseException: note('caught')
    finally: note('outer')
";

/// Runs `body` as a function, both cold and once it is hot, and checks what it notes on its way out.
#[track_caller]
fn assert_notes(body: &str, expected: &[&str]) {
    let definition = format!("def body():\n    {}", body.replace('\n', "\n    "));
    for mut engine in engines(|builder| builder) {
        engine.run(PRELUDE).unwrap();
        engine.run(&definition).unwrap();
        for warm_up in [0, 300] {
            engine.run(&format!("notes, calls, is_armed = [], 0, False\nfor _ in range({warm_up}): main()")).unwrap();
            let error = engine.run("notes, is_armed = [], True\nmain()").unwrap_err();
            assert_eq!((error.kind(), error.exception()), (ErrorKind::Unsupported, None), "{body}");
            assert!(error.message().contains("eval"), "{error}");
            let calls: Vec<_> = error.call_chain().iter().map(|call| call.function()).collect();
            assert!(calls[0] == "stop" && calls.ends_with(&["body", "main", "<module>"]), "{body}: {calls:?}");
            assert_eq!(calls.iter().filter(|&&name| name == "body").count(), 1, "{body}");
            assert_eq!(engine.get::<Vec<String>>("notes").unwrap(), [expected, &["outer"]].concat(), "{body}");
        }
    }
}

#[test]
fn no_handler_catches_it_or_is_even_evaluated() {
    assert_notes("try: stop()\nexcept note('test') or Exception: pass\nexcept: note('bare')\nelse: note('else')", &[]);
    assert_notes("try: 1 / 0\nexcept Exception as error: stop()\nfinally: note('finally')", &["finally"]);
}

#[test]
fn no_way_out_of_a_finally_block_swallows_it() {
    for way in ["return 1", "break", "continue", "raise ValueError", "raise", "1 / 0", "exit(0)", "exec('')"] {
        let way = format!("if is_armed: {way}");
        assert_notes(&format!("for _ in 'ab':\n  try: stop()\n  finally:\n    note('once')\n    {way}"), &["once"]);
    }
    assert_notes("try: stop()\nfinally:\n  try: return 1\n  finally: note('inner')", &["inner"]);
    assert_notes("try:\n  try: stop()\n  finally: return 1\nfinally:\n  note('next')\n  return 2", &["next"]);
    assert_notes("try:\n  try: stop()\n  finally: 1 / 0\nexcept ZeroDivisionError: note('handled')", &[]);
}

#[test]
fn a_clean_up_runs_as_any_code_does() {
    let handles =
        "try: stop()\nfinally:\n  for i in range(3):\n    try: 1 / 0\n    except ArithmeticError: break\n  note(i)";
    assert_notes(handles, &["0"]);
    assert_notes("def f():\n  try: 1 / 0\n  finally: return 7\ntry: stop()\nfinally: note(f())", &["7"]);
    assert_notes("try: stop()\nfinally:\n  with Manager(bool): return", &["None"]);
    assert_notes("try: stop()\nfinally:\n  if is_armed: note(sum(len([i] * 50) for i in range(30000)))", &["1500000"]);
}

#[test]
fn a_second_one_in_a_clean_up_runs_clean_ups_too_and_the_first_is_reported() {
    let body =
        "def f():\n  try: is_armed and exec('')\n  finally: note('f')\ntry: stop()\nfinally:\n  f()\n  note('no')";
    assert_notes(body, &["f"]);
}

#[test]
fn a_context_manager_hears_of_it_and_cannot_swallow_it() {
    for action in ["bool", "throw", "lambda error: 1 / 0"] {
        assert_notes(&format!("with Manager({action}), Manager({action}): stop()"), &["NotImplementedError"; 2]);
    }
    assert_notes("with Manager(bool):\n  with Manager(stop): pass", &["None", "NotImplementedError"]);
}

#[test]
fn a_generator_cannot_swallow_it() {
    for way in ["yield 2", "yield from [2]", "return", "raise StopIteration", "try: yield 2\n    except: pass"] {
        let generator = format!("def items():\n  try: yield stop()\n  finally:\n    note('once')\n    {way}\n");
        for consumer in ["next(items(), 0)", "for _ in items(): break", "list(zip(items(), 'a'))"] {
            assert_notes(&format!("{generator}{consumer}"), &["once"]);
        }
    }
}

#[test]
fn a_built_in_that_swallows_errors_does_not_swallow_it() {
    for (error, call) in [
        ("AttributeError", "hasattr(Odd(), 'x')"),
        ("AttributeError", "getattr(Odd(), 'x', 0)"),
        ("StopIteration", "next(Odd(), 0)"),
        ("StopIteration", "list(map(hide, 'a'))"),
        ("StopIteration", "list(iter(hide, 0))"),
        ("IndexError", "list(Odd())"),
        ("LookupError", "'a'.translate(Odd())"),
    ] {
        let hide = format!("def hide(*ignored):\n  try: stop()\n  finally: raise {error}\n");
        let class = "class Odd:\n  x = property(hide)\n  __next__ = __getitem__ = hide\n";
        assert_notes(&format!("{hide}{class}{call}"), &[]);
    }
    let code = "class Leave(SystemExit):\n  code = property(lambda self: eval('0'))\nraise Leave";
    assert_eq!(Engine::new().run(code).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_limit_still_ends_a_clean_up_and_leaves_nothing_behind() {
    for mut engine in engines(|builder| builder.timeout(Duration::from_millis(500))) {
        assert_eq!(engine.run("try: eval('1')\nfinally:\n  while True: pass").unwrap_err().kind(), ErrorKind::Timeout);
        assert!(engine.run("try: exec('')\nfinally: x = 1").unwrap_err().message().contains("exec"));
        engine.run("try:\n  try: 1 / 0\n  finally: x = 2\nexcept ZeroDivisionError: pass").unwrap();
    }
}

#[test]
fn an_import_that_cannot_be_compiled_runs_clean_ups() {
    let folder = tempfile::tempdir().unwrap();
    let main = folder.path().join("main.py");
    std::fs::write(&main, "try: import other\nexcept: print('caught')\nfinally: print('saved')").unwrap();
    for (other, kind) in [("async def f(): pass", ErrorKind::Unsupported), ("1 +* 2", ErrorKind::Syntax)] {
        std::fs::write(folder.path().join("other.py"), other).unwrap();
        for mut engine in engines(|builder| builder.allow_files().capture_output()) {
            assert_eq!(engine.run_script(&Script::from_file(&main).unwrap()).unwrap_err().kind(), kind);
            assert_eq!(engine.take_output(), "saved\n");
        }
    }
}
