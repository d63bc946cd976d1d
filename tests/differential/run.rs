//! The ways of running a program, and how their results are compared.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use hotloop::{Dialect, JitMode};

use crate::worker::Worker;

/// The status of a run that needed too much time or memory.
pub const OUT_OF_PATIENCE: i32 = 124;
/// How many characters of a line to show around a difference.
const EXCERPT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Hotloop { jit: JitMode, stress: &'static str, in_background: bool },
    CPython,
}

pub const INTERPRETED: Mode = Mode::Hotloop { jit: JitMode::Off, stress: "", in_background: false };

#[derive(Default)]
pub struct Run {
    pub output: String,
    /// The report of a script's error, or the message of a panic.
    pub errors: String,
    /// `None` after a fatal signal.
    pub status: Option<i32>,
    pub has_compiled: bool,
    /// A guard failed, or compiled code was discarded.
    pub was_surprised: bool,
    /// CPU time.
    pub time: Duration,
}

impl Mode {
    pub fn name(self) -> String {
        match self {
            Self::Hotloop { in_background: true, .. } => "auto in the background".to_owned(),
            Self::Hotloop { jit, stress: "", .. } => format!("{jit:?}").to_lowercase(),
            Self::Hotloop { jit, stress, .. } => format!("{jit:?} under {stress}").to_lowercase(),
            Self::CPython => "CPython".to_owned(),
        }
    }

    pub fn run(self, worker: &mut Worker, dialect: Dialect, program: &str) -> Run {
        match self {
            Self::Hotloop { jit, stress, in_background } => {
                worker.run(dialect, jit, stress, in_background, program).expect("a worker starts")
            }
            Self::CPython => run_cpython(program).expect("python3 runs"),
        }
    }

    /// How a run in this mode departs from the interpreter's, if it does.
    pub fn difference(self, expected: &Run, actual: &Run) -> Option<String> {
        if !actual.has_ended_well() {
            return Some(actual.describe_end());
        }
        let mut lines = expected.output.lines().zip(actual.output.lines()).enumerate();
        if let Some((index, (expected, actual))) = lines.find(|(_, (expected, actual))| expected != actual) {
            let common = expected.chars().zip(actual.chars()).take_while(|(a, b)| a == b).count();
            let [expected, actual] = [expected, actual]
                .map(|line| line.chars().skip(common.saturating_sub(EXCERPT / 2)).take(EXCERPT).collect::<String>());
            return Some(format!("line {} of the output has\n{actual}\ninstead of\n{expected}", index + 1));
        }
        // CPython lays out its reports in another way.
        let errors_agree = self == Self::CPython || expected.errors == actual.errors;
        (expected.output != actual.output || expected.status != actual.status || !errors_agree)
            .then(|| format!("{}\ninstead of\n{}", actual.describe_end(), expected.describe_end()))
    }
}

impl Run {
    /// The script ran to its end or to an error of its own.
    pub fn has_ended_well(&self) -> bool {
        matches!(self.status, Some(0 | 1))
    }

    pub fn has_succeeded(&self) -> bool {
        self.status == Some(0)
    }

    pub fn is_too_costly(&self) -> bool {
        self.status == Some(OUT_OF_PATIENCE)
    }

    fn describe_end(&self) -> String {
        let status = self.status.map_or("a fatal signal".to_owned(), |code| format!("status {code}"));
        let errors: Vec<_> = self.errors.lines().take(20).collect();
        format!("{status} after {} lines of output\n{}", self.output.lines().count(), errors.join("\n"))
    }
}

fn run_cpython(program: &str) -> io::Result<Run> {
    let mut child = Command::new("python3")
        .args(["-I", "-S", "-X", "utf8"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    child.stdin.take().expect("it is piped").write_all(program.as_bytes())?;
    let ended = child.wait_with_output()?;
    let [output, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Run { output, errors, status: ended.status.code(), ..Run::default() })
}
