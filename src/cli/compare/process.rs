//! Runs one process to its end, and records its time and all that it did.

use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::input::Input;
use crate::cli::ctrl_c;
use crate::cli::run::STATISTICS_PREFIX;
use crate::cli::status::{INTERRUPTED, LIMIT, Problem, SUCCESS, USAGE};

const TICK: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct Run {
    pub seconds: f64,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    /// What hotloop's `--stats` said.
    pub statistics: serde_json::Value,
}

impl Run {
    pub fn has_failed(&self) -> bool {
        self.status != Some(SUCCESS) && !self.stderr.is_empty()
    }

    pub fn reached_limit(&self) -> bool {
        self.statistics["reached_limit"] == true
    }
}

/// `tick` is called now and then while it waits.
pub fn run(mut command: Command, input: &Input, timeout: Option<Duration>, tick: impl Fn()) -> Result<Run, Problem> {
    let name = command.get_program().to_string_lossy().into_owned();
    let cannot_run = |error| Problem::new(USAGE, format!("cannot run {name}: {error}"));
    let start = Instant::now();
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().map_err(cannot_run)?;
    let has_ended = Arc::new(AtomicBool::new(false));
    if let Some(pipe) = child.stdin.take() {
        let (input, has_ended) = (input.clone(), has_ended.clone());
        thread::spawn(move || input.replay(pipe, &has_ended));
    }
    let streams = [drain(child.stdout.take()), drain(child.stderr.take())];
    let gives_up = || ctrl_c::was_pressed() || timeout.is_some_and(|timeout| start.elapsed() > timeout);
    let [stdout, stderr] = streams.map(|stream| {
        loop {
            match stream.recv_timeout(TICK) {
                Err(RecvTimeoutError::Timeout) if !gives_up() => tick(),
                received => return received.ok(),
            }
        }
    });
    let streams = stdout.zip(stderr);
    if streams.is_none() {
        let _ = child.kill();
    }
    let status = child.wait().map_err(cannot_run)?.code();
    let seconds = start.elapsed().as_secs_f64();
    has_ended.store(true, Ordering::Relaxed);
    if ctrl_c::was_pressed() {
        return Err(Problem::new(INTERRUPTED, "interrupted"));
    }
    let Some((stdout, mut stderr)) = streams else {
        let stderr = format!("the time limit of {} s was reached", timeout.unwrap_or_default().as_secs_f64()).into();
        return Ok(Run { seconds, stderr, status: Some(LIMIT), ..Run::default() });
    };
    let statistics = take_statistics(&mut stderr);
    Ok(Run { seconds, stdout, stderr, status, statistics })
}

/// Reads a pipe on a thread, which sends all of it once it closes.
fn drain(pipe: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        if pipe.is_some_and(|mut pipe| pipe.read_to_end(&mut bytes).is_ok()) {
            let _ = sender.send(bytes);
        }
    });
    receiver
}

fn take_statistics(stderr: &mut Vec<u8>) -> serde_json::Value {
    let prefix = STATISTICS_PREFIX.as_bytes();
    let start = stderr.windows(prefix.len()).rposition(|window| window == prefix);
    start.and_then(|start| serde_json::from_slice(&stderr.split_off(start)[prefix.len()..]).ok()).unwrap_or_default()
}
