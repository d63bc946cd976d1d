//! A process that runs programs, each in a new engine, for as long as it survives. A crash is thus a result like any
//! other, and starting a process is paid for only after one.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::time::Duration;
use std::{env, process, thread};

use cpu_time::ProcessTime;
use hotloop::{Dialect, Engine, ErrorKind, JitMode, Script, tooling};

use crate::run::{OUT_OF_PATIENCE, Run};

/// Makes this executable a worker.
const WORKER: &str = "DIFFERENTIAL_WORKER";
/// A program that the interpreter cannot finish in this time is passed over. It is CPU time, so load does not matter.
const INTERPRETER_PATIENCE: Duration = Duration::from_secs(5);
/// The other modes are then held to have hung if they need this long.
const JIT_PATIENCE: Duration = Duration::from_secs(90);
const MAX_MEMORY: usize = 256 << 20;
const JIT_MODES: [JitMode; 3] = [JitMode::Off, JitMode::Auto, JitMode::Eager];

pub struct Worker {
    child: Child,
    /// Its standard error. A pipe could fill up with the IR that a failed verifier prints.
    last_words: File,
}

impl Worker {
    pub fn start() -> io::Result<Self> {
        let last_words = tempfile::tempfile()?;
        let child = Command::new(env::current_exe()?)
            .env(WORKER, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(last_words.try_clone()?)
            .spawn()?;
        Ok(Self { child, last_words })
    }

    /// If the worker dies, the run says how, and another worker takes its place.
    pub fn run(
        &mut self,
        dialect: Dialect,
        jit: JitMode,
        stress: &str,
        in_background: bool,
        program: &str,
    ) -> io::Result<Run> {
        let requests = self.child.stdin.as_mut().expect("it is piped");
        let sent = send(requests, &[dialect.name(), &format!("{jit:?}"), stress, &in_background.to_string(), program]);
        let answer = sent.and_then(|()| receive(self.child.stdout.as_mut().expect("it is piped")));
        if let Ok([output, errors, status, events, nanoseconds]) = answer {
            let [has_compiled, was_surprised] = ["compiled", "surprised"].map(|event| events.contains(event));
            let time = Duration::from_nanos(nanoseconds.parse().expect("a number"));
            return Ok(Run { output, errors, status: status.parse().ok(), has_compiled, was_surprised, time });
        }
        let status = self.child.wait()?.code();
        self.last_words.rewind()?;
        let errors = io::read_to_string(&self.last_words)?;
        *self = Self::start()?;
        Ok(Run { errors, status, ..Run::default() })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.child.wait();
    }
}

/// Serves requests until there are no more, if that is what this process was started for.
pub fn serve() -> bool {
    static DEADLINE: Mutex<Duration> = Mutex::new(Duration::MAX);
    if env::var_os(WORKER).is_none() {
        return false;
    }
    thread::spawn(|| {
        while ProcessTime::now().as_duration() < *DEADLINE.lock().unwrap() {
            thread::sleep(INTERPRETER_PATIENCE / 10);
        }
        process::exit(OUT_OF_PATIENCE);
    });
    let mut requests = BufReader::new(io::stdin());
    while let Ok([dialect, jit, stress, in_background, program]) = receive(&mut requests) {
        let jit = JIT_MODES.into_iter().find(|mode| format!("{mode:?}") == jit).expect("a JIT mode");
        let patience = if jit == JitMode::Off { INTERPRETER_PATIENCE } else { JIT_PATIENCE };
        let (dialect, started) = (Dialect::from_name(&dialect).expect("a dialect"), ProcessTime::now());
        *DEADLINE.lock().unwrap() = started.as_duration() + patience;
        let [output, errors, status, events] = execute(dialect, jit, &stress, in_background == "true", &program);
        let answer = [output, errors, status, events, started.elapsed().as_nanos().to_string()];
        *DEADLINE.lock().unwrap() = Duration::MAX;
        send(&mut io::stdout(), &answer.each_ref().map(String::as_str)).expect("the test is listening");
    }
    true
}

/// The output, the error report, the status, and what the JIT did.
fn execute(dialect: Dialect, jit: JitMode, stress: &str, in_background: bool, program: &str) -> [String; 4] {
    let builder = Engine::builder().dialect(dialect).jit(jit).max_memory(MAX_MEMORY).capture_output();
    let builder = if in_background { tooling::compile_in_background(builder) } else { builder };
    let mut engine = tooling::stress(builder, stress.parse().expect("a list of stresses")).build();
    let error = engine.run_script(&Script::new("program", program)).err();
    let status = error.as_ref().map_or(0, |error| match error.kind() {
        ErrorKind::Syntax => 2,
        ErrorKind::MemoryLimit => OUT_OF_PATIENCE,
        _ => 1,
    });
    let statistics = engine.statistics();
    let counts = [("compiled", statistics.compilations), ("surprised", statistics.deopts + statistics.invalidations)];
    let events = counts.into_iter().filter(|&(_, count)| count > 0).map(|(event, _)| event).collect();
    [engine.take_output(), error.map(|error| error.report()).unwrap_or_default(), status.to_string(), events]
}

/// A message is the lengths of five texts, and then the texts.
fn send(pipe: &mut impl Write, texts: &[&str; 5]) -> io::Result<()> {
    let lengths = texts.map(|text| text.len().to_ne_bytes());
    pipe.write_all(&[lengths.as_flattened(), texts.concat().as_bytes()].concat())?;
    pipe.flush()
}

fn receive(pipe: &mut impl Read) -> io::Result<[String; 5]> {
    let mut lengths = [0usize.to_ne_bytes(); 5];
    pipe.read_exact(lengths.as_flattened_mut())?;
    let mut texts = lengths.map(|length| vec![0; usize::from_ne_bytes(length)]);
    texts.iter_mut().try_for_each(|text| pipe.read_exact(text))?;
    Ok(texts.map(|text| String::from_utf8_lossy(&text).into_owned()))
}
