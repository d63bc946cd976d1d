//! Finds CPython 3.11, and runs a script on it and on hotloop.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use libtest_mimic::Failed;
use tempfile::TempDir;

/// Only so that a hang fails instead of blocking the run.
const TIMEOUT_SECONDS: &str = "300";
const SHOWN_DIFFERENCES: usize = 5;
const PRINT_PATH_IF_3_11: &str =
    "import sys; assert (sys.implementation.name, *sys.version_info[:2]) == ('cpython', 3, 11); print(sys.executable)";

#[derive(Clone)]
pub struct Oracle {
    python: PathBuf,
}

impl Oracle {
    pub fn find() -> Result<Self, String> {
        let usual = || ["python3", "python3.11", "python"].map(OsString::from).into();
        let names: Vec<_> = env::var_os("HOTLOOP_ORACLE").map_or_else(usual, |name| vec![name]);
        let path_of = |name| {
            let output = Command::new(name).args(["-I", "-c", PRINT_PATH_IF_3_11]).output().ok()?;
            output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim_end().into())
        };
        let problem = || format!("none of {names:?} is CPython 3.11. Install it, or set HOTLOOP_ORACLE to its path.");
        Ok(Self { python: names.iter().find_map(path_of).ok_or_else(problem)? })
    }

    pub fn python(&self) -> Command {
        let mut command = Command::new(&self.python);
        command.args(["-E", "-s", "-B", "-X", "utf8"]);
        command
    }

    /// Runs `scripts/NAME SEED` on both, each in an empty folder. Both must succeed and print the same lines, so a line
    /// should show its input as well as its result.
    pub fn compare(&self, name: &str) -> Result<(), Failed> {
        self.compare_with(name, &[])
    }

    /// As `compare`, with more arguments after the seed.
    pub fn compare_with(&self, name: &str, arguments: &[String]) -> Result<(), Failed> {
        let expected = printed_by(self.python().arg(script(name)).arg(seed()).args(arguments))?;
        let actual = printed_by(hotloop().arg(script(name)).arg(seed()).args(arguments))?;
        same_lines(&expected, &actual).map_err(|report| format!("{name} with seed {}: {report}", seed()).into())
    }
}

pub fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/oracle/scripts").join(name)
}

pub fn seed() -> String {
    env::var("HOTLOOP_ORACLE_SEED").unwrap_or("1".into())
}

pub fn hotloop() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hotloop"));
    command.args(["run", "--timeout", TIMEOUT_SECONDS]);
    command
}

/// The output of a command that must succeed and print something.
pub fn printed_by(command: &mut Command) -> Result<String, Failed> {
    let folder = TempDir::new()?;
    let Output { status, stdout, stderr } = command.current_dir(&folder).stdin(Stdio::null()).output()?;
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match stdout.lines().last() {
        Some(_) if status.success() => Ok(stdout),
        last => Err(format!("{command:?} ended with {status}. Its last line was {last:?}\n{stderr}").into()),
    }
}

pub fn same_lines(expected: &str, actual: &str) -> Result<(), String> {
    if expected == actual {
        return Ok(());
    }
    let [expected, actual] = [expected, actual].map(|text| text.split('\n').collect::<Vec<_>>());
    let count = expected.len().max(actual.len());
    let differing: Vec<_> = (0..count).filter(|&line| expected.get(line) != actual.get(line)).collect();
    let mut report = format!("{} of {count} lines differ", differing.len());
    for &line in differing.iter().take(SHOWN_DIFFERENCES) {
        let [expected, actual] = [&expected, &actual].map(|lines| lines.get(line).unwrap_or(&"(nothing)"));
        report += &format!("\nline {}\n  CPython: {expected}\n  hotloop: {actual}", line + 1);
    }
    Err(report)
}
