//! Output that fails, and files as a host meets them.

use std::io::{self, Write};

use hotloop::ErrorKind;
use tempfile::TempDir;

use crate::engines;

struct Failing(io::ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_failure_of_output_can_be_caught() {
    let code = "
import sys
def failure(file):
    try: print(1, file=file)
    except OSError as error: return type(error).__name__
{(failure(None), failure(sys.stderr)) for _ in range(3000)}.pop()";
    for mut engine in engines(|it| it.stdout(Failing(io::ErrorKind::BrokenPipe)).stderr(Failing(io::ErrorKind::Other)))
    {
        assert_eq!(engine.eval::<(String, String)>(code).unwrap(), ("BrokenPipeError".into(), "OSError".into()));
    }
}

#[test]
fn a_failure_of_output_that_is_not_caught_keeps_its_kind() {
    for mut engine in engines(|builder| builder.stdout(Failing(io::ErrorKind::BrokenPipe))) {
        for code in ["print(1)", "try: print(1)\nfinally: pass", "try: print(1)\nexcept OSError: raise"] {
            let error = engine.run(code).unwrap_err();
            assert_eq!((error.kind(), error.location().unwrap().line()), (ErrorKind::Output, 1));
            assert_eq!(error.message(), "cannot write the script's output: broken pipe");
        }
        for code in ["raise BrokenPipeError", "try: print(1)\nexcept OSError: raise ValueError"] {
            assert_eq!(engine.run(code).unwrap_err().kind(), ErrorKind::Runtime);
        }
    }
}

#[test]
fn the_limit_on_captured_output_cannot_be_caught() {
    for mut engine in engines(|builder| builder.max_memory(4 << 20).capture_output()) {
        for file in ["None", "sys.stdout", "sys.stderr"] {
            let code =
                format!("import sys\ntry:\n    while True: print('x' * 999, file={file})\nexcept BaseException: pass");
            assert_eq!(engine.run(&code).unwrap_err().kind(), ErrorKind::MemoryLimit);
            engine.take_output();
        }
    }
}

#[test]
fn files_are_flushed_whenever_the_engine_returns() {
    for mut engine in engines(|builder| builder.allow_files()) {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("log");
        engine.set("path", path.to_str().unwrap()).unwrap();
        engine.run("log = open(path, 'w')\nlog.write('a')").unwrap();
        assert!(engine.run("log.write('b')\n1 / 0").is_err());
        assert_eq!(std::fs::read_to_string(path).unwrap(), "ab");
    }
}

#[cfg(unix)]
#[test]
fn the_time_limit_holds_while_a_script_waits_for_a_pipe() {
    let timeout = std::time::Duration::from_millis(200);
    for mut engine in engines(|builder| builder.allow_files().timeout(timeout).capture_output()) {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
        engine.set("path", path.to_str().unwrap()).unwrap();
        let filling = "file = open(path, 'w')\nwhile True: file.write('x' * 1000)";
        for code in ["open(path)", "open(path, 'a')", "both = open(path, 'r+b', 0)\nboth.read(1)", filling] {
            assert_eq!(engine.run(code).unwrap_err().kind(), ErrorKind::Timeout, "{code}");
        }
        assert!(engine.take_output().contains("nothing is reading it"));
        assert_eq!(engine.eval::<i64>("len(both.read(3))").unwrap(), 3);
    }
}

#[test]
fn the_time_zone_does_not_come_with_the_files() {
    let mut engine = hotloop::Engine::builder().allow_files().build();
    let error = engine.run("import datetime; datetime.datetime.now()").unwrap_err();
    assert!(error.to_string().contains("PermissionError: this engine may not read the local time zone"), "{error}");
    engine.run("datetime.datetime.now(datetime.timezone.utc)").unwrap();
}
