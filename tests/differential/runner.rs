//! Runs a program in one mode. Each run is a process of its own, so that a crash is a result like any other.

use std::io::{Write, stdin, stdout};
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;
use std::{env, thread};

use hotloop::{Dialect, Engine, JitMode, Script, tooling};

/// Set to a dialect and the name of a mode, it makes this executable run the program on its standard input.
const WORKER: &str = "DIFFERENTIAL_WORKER";
/// A program that the interpreter cannot finish in this time is passed over.
const INTERPRETER_PATIENCE: Duration = Duration::from_secs(3);
/// The other modes are then held to have hung if they need this long.
const JIT_PATIENCE: Duration = Duration::from_secs(90);
const OUT_OF_PATIENCE: i32 = 124;
const MAX_MEMORY: usize = 256 << 20;
/// How many characters of a line to show around a difference.
const EXCERPT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Hotloop { jit: JitMode, stress: &'static str },
    CPython,
}

pub const INTERPRETED: Mode = Mode::Hotloop { jit: JitMode::Off, stress: "" };
pub const EAGER: Mode = Mode::Hotloop { jit: JitMode::Eager, stress: "" };
pub const AUTO: Mode = Mode::Hotloop { jit: JitMode::Auto, stress: "" };
pub const EAGER_STRESSED: Mode = Mode::Hotloop { jit: JitMode::Eager, stress: "deopt,gc" };
pub const AUTO_STRESSED: Mode = Mode::Hotloop { jit: JitMode::Auto, stress: "deopt" };

pub struct Run {
    output: String,
    /// The report of a script's error, or the message of a panic.
    errors: String,
    /// `None` after a fatal signal.
    status: Option<i32>,
    pub has_compiled: bool,
    pub has_deoptimised: bool,
}

impl Mode {
    pub fn name(self) -> String {
        match self {
            Self::Hotloop { jit, stress: "" } => format!("{jit:?}").to_lowercase(),
            Self::Hotloop { jit, stress } => format!("{jit:?} under {stress}").to_lowercase(),
            Self::CPython => "CPython".to_owned(),
        }
    }

    pub fn run(self, dialect: Dialect, program: &str) -> Run {
        let executable = if self == Self::CPython { "python3".into() } else { env::current_exe().expect("own path") };
        let mut child = Command::new(executable)
            .env(WORKER, format!("{} {}", dialect.name(), self.name()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .expect("the worker starts");
        child.stdin.take().expect("it is piped").write_all(program.as_bytes()).expect("the worker reads its program");
        let ended = child.wait_with_output().expect("the worker ends");
        let [output, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let (errors, events) = errors.split_once('\0').unwrap_or((&errors, ""));
        Run {
            output,
            errors: errors.to_owned(),
            status: ended.status.code(),
            has_compiled: events.contains("compiled"),
            has_deoptimised: events.contains("deoptimised"),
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

/// Does one run, if that is what this process was started for.
pub fn work() -> Option<ExitCode> {
    let job = env::var(WORKER).ok()?;
    let (dialect, name) = job.split_once(' ')?;
    let mode =
        [INTERPRETED, EAGER, AUTO, EAGER_STRESSED, AUTO_STRESSED].into_iter().find(|mode| mode.name() == name)?;
    let Mode::Hotloop { jit, stress } = mode else { return None };
    thread::spawn(move || {
        thread::sleep(if mode == INTERPRETED { INTERPRETER_PATIENCE } else { JIT_PATIENCE });
        std::process::exit(OUT_OF_PATIENCE);
    });
    let builder = Engine::builder().dialect(Dialect::from_name(dialect)?).jit(jit).max_memory(MAX_MEMORY);
    let mut engine = tooling::stress(builder.stdout(stdout()), stress.parse().expect("a list of stresses")).build();
    let result = Script::from_reader("program", stdin()).and_then(|script| engine.run_script(&script));
    let statistics = engine.statistics();
    eprint!("{}\0", result.as_ref().err().map(hotloop::Error::report).unwrap_or_default());
    for (event, count) in [("compiled", statistics.compilations), ("deoptimised", statistics.deopts)] {
        if count > 0 {
            eprintln!("{event}");
        }
    }
    Some(ExitCode::from(match result.map_err(|error| error.kind()) {
        Ok(()) => 0,
        Err(hotloop::ErrorKind::Syntax) => 2,
        Err(hotloop::ErrorKind::MemoryLimit) => OUT_OF_PATIENCE as u8,
        Err(_) => 1,
    }))
}
