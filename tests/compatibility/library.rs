//! What a host gets from each part of the library.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Duration;
use std::{fs, thread};

use hotloop::{Dialect, Engine, EngineBuilder, ErrorKind, Formula, FromScript, JitMode, Script, Statistics, ToScript};

#[derive(Clone, Default)]
struct Log(Rc<RefCell<Vec<u8>>>);

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn each_dialect_has_its_name_and_extensions_and_runs() {
    let dialects = [
        (Dialect::Python, "python", &["py", "pyw"][..], "print(6 * 7)"),
        (Dialect::Scriptling, "scriptling", &["scriptling"], "print(6 * 7)"),
        (Dialect::GolemScript, "golemscript", &["golem"], "print(6 * 7)"),
        (Dialect::Whisker, "whisker", &["ws"], "{{ print(6 * 7) }}"),
        (Dialect::Whistle, "whistle", &["whi"], "println(6 * 7)"),
        (Dialect::Zing, "zing", &["zing"], "System.log(6 * 7)"),
    ];
    for (dialect, name, extensions, program) in dialects {
        assert!(Dialect::ALL.contains(&dialect) && dialect.extensions().starts_with(extensions));
        assert_eq!((dialect.name(), Dialect::from_name(name)), (name, Some(dialect)));
        assert_eq!(Dialect::detect(format!("a.{}", extensions[0]), ""), Some(dialect));
        assert_eq!(Script::new("a", &format!("#!/usr/bin/env {name}\n")).dialect(), Some(dialect));
        let mut engine = Engine::builder().dialect(dialect).capture_output().build();
        engine.run_script(&Script::new("a", program)).unwrap();
        assert_eq!((engine.dialect(), engine.take_output().as_str()), (dialect, "42\n"));
        assert_eq!(engine.eval::<i32>("6 * 7").unwrap(), 42);
    }
    assert_eq!((Dialect::default(), Engine::default().dialect()), (Dialect::Python, Dialect::Python));
}

#[test]
fn the_host_and_the_script_call_each_other() {
    let (mut engine, mut calls) = (Engine::new(), 0);
    engine.register_fn("half", |n: i64| if n % 2 == 0 { Ok(n / 2) } else { Err("it is odd") }).register_fn(
        "count",
        move || {
            calls += 1;
            calls
        },
    );
    engine.set("base", 100).unwrap();
    engine.run("def shift(a, b): return base + half(a) * b\nlast = count() + count()").unwrap();
    assert_eq!(engine.get::<u8>("last").unwrap(), 3);
    assert_eq!(engine.call::<f64>("shift", (4, 0.25)).unwrap(), 100.5);
    let shift = engine.function::<(i64, i64), i64>("shift").unwrap();
    assert_eq!(shift.call(&mut engine, (6, 2)).unwrap(), 106);
    assert!(shift.call(&mut engine, (7, 2)).unwrap_err().message().contains("it is odd"));
    assert_eq!([engine.echo("'a' * 2").unwrap(), engine.echo("x = 1").unwrap()], [Some("'aa'".to_owned()), None]);
}

#[test]
fn values_keep_their_forms() {
    #[track_caller]
    fn shows_as(value: impl ToScript, text: &str) -> Engine {
        let mut engine = Engine::new();
        engine.set("value", value).unwrap();
        assert_eq!(engine.eval::<String>("repr(value)").unwrap(), text);
        engine
    }
    #[track_caller]
    fn returns<T: ToScript + FromScript + PartialEq + Debug>(value: T, text: &str) {
        assert_eq!(shows_as(&value, text).get::<T>("value").unwrap(), value);
    }
    returns((-1i8, -2i16, -3i32, -4i64, -5isize), "(-1, -2, -3, -4, -5)");
    returns((1u8, 2u16, 3u32, 4usize, u64::MAX), "(1, 2, 3, 4, 18446744073709551615)");
    returns((-1i128 << 70, 1u128 << 70), "(-1180591620717411303424, 1180591620717411303424)");
    returns((0.5f32, 0.1f64, true, 'é', "text".to_owned(), ()), "(0.5, 0.1, True, 'é', 'text', None)");
    returns(vec![Some(1.5), None], "[1.5, None]");
    returns(vec![vec![1u8, 2]], "[[1, 2]]");
    returns(HashMap::from([("a".to_owned(), 1)]), "{'a': 1}");
    returns(BTreeMap::from([(2, (true,)), (1, (false,))]), "{1: (False,), 2: (True,)}");
    shows_as(("text", [1, 2], &[0.5][..]), "('text', [1, 2], [0.5])");
}

#[test]
fn the_builder_connects_streams_arguments_and_files() {
    let (folder, out, err) = (tempfile::tempdir().unwrap(), Log::default(), Log::default());
    let main = folder.path().join("main.py");
    fs::write(&main, "import sys, other\nprint(input(), other.x)\nprint(sys.argv, file=sys.stderr)").unwrap();
    fs::write(folder.path().join("other.py"), "x = 5").unwrap();
    let script = Script::from_file(&main).unwrap();
    assert_eq!((script.name(), script.dialect()), (main.to_str().unwrap(), Some(Dialect::Python)));
    let builder = EngineBuilder::default().stdout(out.clone()).stderr(err.clone()).stdin(&b"line\n"[..]);
    builder.argv(["main", "-v"]).allow_files().build().run_script(&script).unwrap();
    assert_eq!([out, err].map(|log| String::from_utf8(log.0.take()).unwrap()), ["line 5\n", "['main', '-v']\n"]);
    assert!(Engine::new().run(&format!("open({main:?})")).is_err());
}

#[test]
fn each_kind_of_error_keeps_its_cause() {
    let kind = |builder: EngineBuilder, code| builder.build().run(code).unwrap_err().kind();
    let builder = Engine::builder;
    assert_eq!(kind(builder(), "1 +* 2"), ErrorKind::Syntax);
    assert_eq!(kind(builder(), "breakpoint()"), ErrorKind::Unsupported);
    assert_eq!(kind(builder(), "1 / 0"), ErrorKind::Runtime);
    assert_eq!(Engine::new().get::<i64>("absent").unwrap_err().kind(), ErrorKind::Undefined);
    assert_eq!(Engine::new().eval::<u8>("256").unwrap_err().kind(), ErrorKind::Conversion);
    assert_eq!(kind(builder().timeout(Duration::from_millis(20)), "while True: pass"), ErrorKind::Timeout);
    assert_eq!(kind(builder().max_memory(8 << 20), "x = [0] * 10**8"), ErrorKind::MemoryLimit);
    assert_eq!(kind(builder().max_depth(50), "def f(): f()\nf()"), ErrorKind::DepthLimit);
    assert_eq!(kind(builder(), "import sys; sys.exit(7)"), ErrorKind::Exit(7));
    assert_eq!(Script::from_file("no such file.py").unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(kind(builder().stdout(io::Cursor::new([0u8; 2])), "print('too long')"), ErrorKind::Output);

    let mut engine = Engine::new();
    engine.register_fn("broken", || -> i64 { panic!("on purpose") });
    assert_eq!(engine.run("broken()").unwrap_err().kind(), ErrorKind::Host);
    let handle = engine.interrupt_handle();
    thread::spawn(move || handle.interrupt());
    assert_eq!(engine.run("while True: pass").unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn an_error_tells_what_happened_and_where() {
    let script = Script::from_reader("a.py", &b"def f(x):\n    return 1 // x\nf(0)\n"[..]).unwrap();
    let mut engine = Engine::new();
    assert!(engine.check(&script).is_empty());
    let error = engine.run_script(&script).unwrap_err();
    assert_eq!((error.exception(), error.message()), (Some("ZeroDivisionError"), "integer division or modulo by zero"));
    assert_eq!(error.to_string(), "a.py:2:12: ZeroDivisionError: integer division or modulo by zero");
    let place = error.location().unwrap();
    assert_eq!((place.file(), place.line(), place.column(), place.source_line()), ("a.py", 2, 12, "    return 1 // x"));
    let chain: Vec<_> =
        error.call_chain().iter().map(|call| format!("{} {}", call.function(), call.location())).collect();
    assert_eq!(chain, ["f a.py:2:12", "<module> a.py:3:1"]);
    assert!(error.report().contains("a.py:2:12") && !error.report().contains('\x1b'));
    assert!(error.colored_report().contains('\x1b'));
    assert_eq!((error.is_incomplete(), error.row()), (false, None));

    assert!(engine.run("x = (1,").unwrap_err().is_incomplete());
    assert_eq!(engine.check(&Script::new("b.py", "x = = 1"))[0].kind(), ErrorKind::Syntax);
    let chained = engine.run("raise ValueError from KeyError('first')").unwrap_err();
    assert!(std::error::Error::source(&chained).unwrap().to_string().contains("first"));
}

#[test]
fn the_mode_decides_what_is_compiled() {
    let [off, auto, eager] = [JitMode::Off, JitMode::Auto, JitMode::Eager].map(|mode| {
        let mut engine = Engine::builder().jit(mode).build();
        assert_eq!(
            engine.eval::<i64>("total = 0\nfor i in range(300_000): total += i\ntotal").unwrap(),
            44_999_850_000
        );
        engine.statistics()
    });
    assert_eq!((off, JitMode::default()), (Statistics::default(), JitMode::Auto));
    for statistics in [auto, eager] {
        assert!(statistics.compilations > 0 && statistics.osr_entries > 0 && !statistics.compile_time.is_zero());
    }
}

#[test]
fn formulas_take_rows_and_columns() {
    let formula = Formula::compile("a * x^2 + 1", &["a", "unused", "x"]).unwrap();
    assert!(formula.is_compiled() && formula.variables().eq(["a", "unused", "x"]));
    assert!(formula.used_variables().eq(["a", "x"]));
    assert_eq!(formula.eval(&[2.0, 0.0, 3.0]).unwrap(), 19.0);
    let mut out = [0.0; 2];
    formula.eval_columns(&[&[1.0, 2.0], &[0.0, 0.0], &[2.0, 3.0]], &mut out).unwrap();
    assert_eq!(out, [5.0, 19.0]);

    let builder = Formula::builder().dialect(Dialect::Python).function("twice", |x: f64| 2.0 * x);
    let quotient = builder.infer("twice(y) / x").unwrap();
    assert!(quotient.variables().eq(["y", "x"]));
    assert_eq!(quotient.eval_columns(&[&[1.0, 1.0], &[4.0, 0.0]], &mut out).unwrap_err().row(), Some(1));
    let interpreted = builder.jit(JitMode::Off).compile("twice(x) ** 2", &["x"]).unwrap();
    assert_eq!((interpreted.is_compiled(), interpreted.eval(&[1.5]).unwrap()), (false, 9.0));
}
