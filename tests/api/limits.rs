//! The sandbox and the limits. After each failure, the engine must still work.

use std::sync::mpsc;
use std::time::Duration;

use hotloop::{Dialect, Engine, ErrorKind, Script};

use crate::engines;

/// Runs `body` in a function, under a handler and a clean-up that must not run.
#[track_caller]
fn assert_stopped(engine: &mut Engine, body: &str, kind: ErrorKind) {
    let code = format!(
        "def f():\n    {body}\nnoticed = False\ntry: f()\nexcept BaseException: noticed = True\nfinally: noticed = True"
    );
    assert_eq!(engine.run(&code).unwrap_err().kind(), kind, "{body}");
    assert!(!engine.eval::<bool>("noticed").unwrap());
}

#[test]
fn the_time_limit_holds_in_loops_and_built_ins() {
    for mut engine in engines(|builder| builder.timeout(Duration::from_millis(300))) {
        for body in ["while True: pass", "max(iter(int, 1))"] {
            assert_stopped(&mut engine, body, ErrorKind::Timeout);
        }
    }
}

/// Each would run for minutes at the least.
#[test]
fn the_time_limit_holds_over_many_references_to_one_large_value() {
    let mut engine = Engine::builder().timeout(Duration::from_millis(100)).build();
    engine.set("a", "a".repeat(4_000_000)).unwrap();
    engine.set("b", "a".repeat(4_000_000)).unwrap();
    for body in [
        "a + 'x' in [b + 'y'] * 10**6",
        "[a] * 10**6 == [b] * 10**6",
        "sorted([a, b] * 10**6)",
        "(a + 'x').startswith((b + 'y',) * 10**6)",
        "hash((1 << 10**7,) * 10**6)",
        "x = (1,) * 10**6; {(x,) * 10**6}",
        "3 ** 10**10",
    ] {
        assert_stopped(&mut engine, body, ErrorKind::Timeout);
    }
}

/// Each would take quadratic time if it searched naively.
#[test]
fn long_texts_and_deep_lists_are_handled() {
    let code = "
import json, sys
assert ('é' * 10**6 + 'x').lstrip('ü' * 10**6 + 'é') == 'x'
assert (b'x' + b'a' * 10**6).rstrip(b'b' * 10**6 + b'a') == b'x'
assert b'a' * 10**6 + b'b' not in b'a' * 10**7
assert repr('é\\n' * 10**6) == \"'\" + 'é\\\\n' * 10**6 + \"'\"
sys.setrecursionlimit(10**6)
x = []
for _ in range(200_000): x = [x]
assert repr(x) == json.dumps(x) == '[' * 200_001 + ']' * 200_001
";
    Engine::new().run(code).unwrap();
}

#[test]
fn a_parse_is_interrupted_before_it_reaches_a_mistake() {
    for &dialect in Dialect::ALL {
        let mut engine = Engine::builder().dialect(dialect).build();
        engine.interrupt_handle().interrupt();
        assert_eq!(engine.echo("1 + 2 + )").unwrap_err().kind(), ErrorKind::Interrupted, "{dialect:?}");
        assert_eq!(engine.echo("1 + 2 + )").unwrap_err().kind(), ErrorKind::Syntax, "{dialect:?}");
    }
}

#[test]
fn the_limits_on_source_leave_room_for_real_programs() {
    let (sum, too_long) = (["1"; 1900].join(" + "), " ".repeat((64 << 20) + 1));
    let (brackets, too_long) = (format!("{}1{}", "(".repeat(190), ")".repeat(190)), Script::new("long", &too_long));
    for &dialect in Dialect::ALL {
        let mut engine = Engine::builder().dialect(dialect).build();
        assert_eq!([&sum, &brackets].map(|code| engine.echo(code).unwrap().unwrap()), ["1900", "1"]);
        assert!(engine.run_script(&too_long).unwrap_err().message().contains("longer than 64 MiB"));
    }
}

#[test]
fn a_call_chain_keeps_its_innermost_calls() {
    let error = Engine::builder().max_depth(1_100_000).build().run("def f(): f()\nf()").unwrap_err();
    assert_eq!((error.kind(), error.call_chain().len()), (ErrorKind::DepthLimit, 1 << 20));
}

#[test]
fn the_time_limit_holds_while_an_error_is_described() {
    let code =
        "class Endless(Exception):\n    def __str__(self):\n        while True: pass\nraise Endless from Endless()";
    let mut engine = Engine::builder().timeout(Duration::from_millis(100)).build();
    assert_eq!(engine.run(code).unwrap_err().kind(), ErrorKind::Timeout);
}

#[test]
fn the_time_limit_is_for_each_call() {
    let mut engine = Engine::builder().timeout(Duration::from_millis(300)).build();
    engine.run("x = 1").unwrap();
    std::thread::sleep(Duration::from_millis(400));
    assert_eq!(engine.eval::<i64>("sum(x for _ in range(10))").unwrap(), 10);
    assert_stopped(&mut engine, "while True: pass", ErrorKind::Timeout);
}

#[test]
fn the_memory_limit_holds() {
    for mut engine in engines(|builder| builder.max_memory(4 << 20).capture_output()) {
        for body in ["x = []\n    while True: x.append([0.5] * 50)", "'a' * 10**10", "while True: print('x' * 1000)"] {
            assert_stopped(&mut engine, body, ErrorKind::MemoryLimit);
        }
        engine.run("for i in range(2000): garbage = [i] * 1000").unwrap();
    }
}

#[test]
fn arrays_count_towards_the_memory_limit_until_they_die() {
    for mut engine in engines(|builder| builder.max_memory(16 << 20)) {
        engine.run("import numpy as np\na = np.ndarray(2**19)").unwrap();
        for body in ["np.ndarray(2**21)", "x = []\n    while True: x.append(a[:500] * 2)", "[a + i for i in range(9)]"]
        {
            assert_stopped(&mut engine, body, ErrorKind::MemoryLimit);
        }
        // Views share their memory, and garbage is freed before it is held against the script.
        engine.run("views = [a[i:] for i in range(100)]\nfor i in range(200): b = np.ndarray(2**18)").unwrap();
    }
}

#[test]
fn the_time_limit_holds_while_lists_and_arrays_are_converted() {
    let mut engine = Engine::builder().timeout(Duration::from_millis(300)).build();
    for body in ["np.array([[[0.5, 1] * 10**3] * 10**5] * 10**5)", "np.ndarray((10**6, 10**6, 0)).tolist()"] {
        assert_stopped(&mut engine, &format!("import numpy as np; {body}"), ErrorKind::Timeout);
    }
}

#[test]
fn compiling_is_charged_to_the_memory_limit() {
    for &dialect in Dialect::ALL {
        let line = match dialect {
            Dialect::Zing => "System.log(1 + 2)\n",
            Dialect::Whistle => "println(1 + 2)\n",
            Dialect::Whisker => "{{ print(1 + 2) }}\n",
            _ => "print(1 + 2)\n",
        };
        for mut engine in engines(|builder| builder.dialect(dialect).max_memory(1 << 20).capture_output()) {
            // The first is refused for its tokens, and the second for its length alone.
            for lines in [30_000, 1_000_000] {
                let error = engine.run(&line.repeat(lines)).unwrap_err();
                assert_eq!(
                    (error.kind(), engine.take_output()),
                    (ErrorKind::MemoryLimit, String::new()),
                    "{dialect:?}"
                );
            }
            engine.run(&line.repeat(500)).unwrap();
        }
    }
}

#[test]
fn a_small_memory_limit_leaves_room_for_the_library_for_data_and_for_the_jit() {
    let code =
        format!("# {0}\nimport decimal\ntext = '{0}'\nfor i in range(50000): n = i * 2", "1, 2; ".repeat(80_000));
    for mut engine in engines(|builder| builder.max_memory(4 << 20)) {
        engine.run(&code).unwrap();
    }
}

#[test]
fn copies_of_clean_ups_are_charged_to_the_memory_limit() {
    let nest: String = (1..13).map(|depth| format!("{0}try: f()\n{0}finally:\n", " ".repeat(depth))).collect();
    let function = format!("def f():\n{nest}{}f()\n", " ".repeat(13));
    let mut engine = Engine::builder().max_memory(8 << 20).build();
    engine.run(&function).unwrap();
    assert_eq!(engine.run(&function.repeat(100)).unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn an_import_is_charged_to_the_memory_limit() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.py"), "x = 1\ntry: import large\nexcept BaseException: pass").unwrap();
    std::fs::write(folder.path().join("large.py"), "x = 1\n".repeat(100_000)).unwrap();
    for mut engine in engines(|builder| builder.allow_files().max_memory(16 << 20)) {
        let error = engine.run_script(&Script::from_file(folder.path().join("main.py")).unwrap()).unwrap_err();
        assert_eq!((error.kind(), error.location().unwrap().line()), (ErrorKind::MemoryLimit, 2));
        assert!(error.report().contains("large.py' would take more"));
    }
}

#[test]
fn an_error_report_is_charged_to_the_memory_limit() {
    for mut engine in engines(|builder| builder.max_memory(8 << 20)) {
        for code in
            ["x = 1\nraise ValueError('x' * 4_000_000)", "x = 'x' * 2_000_000\nraise OSError(x) from OSError(x)"]
        {
            let error = engine.run(code).unwrap_err();
            assert_eq!((error.kind(), error.location().unwrap().line()), (ErrorKind::MemoryLimit, 2));
        }
        assert_eq!(engine.run("raise ValueError('x' * 1_000_000)").unwrap_err().message().len(), 1_000_000);
    }
    let mut engine = Engine::builder().dialect(Dialect::Whisker).max_memory(8 << 20).build();
    assert_eq!(engine.echo("error(string.rep('x', 4e6))").unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_small_value_with_a_huge_copy_is_refused() {
    let mut engine = Engine::builder().max_memory(4 << 20).build();
    assert_eq!(engine.eval::<Vec<String>>("['x' * 10**5] * 10**3").unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(engine.eval::<Vec<Vec<i64>>>("[[0] * 10**4] * 10**3").unwrap_err().kind(), ErrorKind::MemoryLimit);
    engine.set("text", "x".repeat(1 << 20)).unwrap();
    assert_eq!(engine.get::<String>("text").unwrap().len(), 1 << 20);
}

#[test]
fn a_script_can_free_what_broke_the_memory_limit() {
    let mut engine = Engine::builder().max_memory(4 << 20).build();
    assert_eq!(engine.run("x = []\nwhile True: x.append([0] * 100)").unwrap_err().kind(), ErrorKind::MemoryLimit);
    engine.run("del x").unwrap();
    engine.run("for i in range(2000): garbage = [i] * 1000").unwrap();
}

#[test]
fn values_that_the_host_replaces_are_collected() {
    let mut engine = Engine::builder().max_memory(4 << 20).build();
    let text = "x".repeat(100_000);
    for _ in 0..200 {
        engine.set("text", &text).unwrap();
    }
    for _ in 0..200 {
        assert_eq!(engine.call::<usize>("len", (&text,)).unwrap(), text.len());
    }
}

#[test]
fn a_script_cannot_raise_the_depth_limit() {
    for mut engine in engines(|builder| builder.max_depth(3000)) {
        assert_stopped(&mut engine, "import sys; sys.setrecursionlimit(10**6); f()", ErrorKind::DepthLimit);
        engine.run("def down(n): return n and down(n - 1)\ndown(2900)").unwrap();
    }
}

#[test]
fn another_thread_interrupts_a_hot_loop() {
    for mut engine in engines(|builder| builder) {
        let ((sender, receiver), handle) = (mpsc::channel(), engine.interrupt_handle());
        engine.register_fn("ready", move || sender.send(()));
        let watcher = std::thread::spawn(move || receiver.recv().map(|()| handle.interrupt()));
        let body = "i = 0\n    while True:\n        i += 1\n        if i == 50000: ready()";
        assert_stopped(&mut engine, body, ErrorKind::Interrupted);
        watcher.join().unwrap().unwrap();
    }
}

#[test]
fn the_sandbox_is_closed_until_it_is_opened() {
    let folder = tempfile::tempdir().unwrap();
    let (main, data) = (folder.path().join("main.py"), folder.path().join("data.py"));
    std::fs::write(&main, "import data").unwrap();
    std::fs::write(&data, "VALUE = 1").unwrap();
    let main = Script::from_file(main).unwrap();

    let mut engine = Engine::new();
    engine.set("path", data.to_str()).unwrap();
    for code in ["open(path)", "open(path, 'w')", "import pathlib; pathlib.Path(path).read_text()"] {
        assert_eq!(engine.run(code).unwrap_err().exception(), Some("PermissionError"), "{code}");
    }
    assert!(!engine.eval::<bool>("import os; os.path.exists(path)").unwrap_or(false));
    assert_eq!(engine.run("input()").unwrap_err().exception(), Some("EOFError"));
    assert_eq!(engine.run("exit(3)").unwrap_err().kind(), ErrorKind::Exit(3));
    assert_eq!(engine.run_script(&main).unwrap_err().exception(), Some("ModuleNotFoundError"));

    let mut trusted = Engine::builder().allow_files().build();
    trusted.run_script(&main).unwrap();
    assert_eq!(trusted.eval::<i32>("data.VALUE").unwrap(), 1);
}

#[test]
fn a_long_function_may_have_many_clean_ups() {
    let body =
        "    try: x = [x + 1, 0, 0, 0, 0, 0, 0, 0][0]\n    finally: y = [0, 0, 0, 0, 0, 0, 0, x]\n".repeat(20_000);
    assert_eq!(Engine::new().eval::<i64>(&format!("def f(x):\n{body}    return y[-1]\nf(0)")).unwrap(), 20_000);
}
