//! Runs the command under the system's limits, and deals with it while it runs.

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Output, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::support::Folder;

/// Only so that a hang fails instead of blocking the run.
const DEADLINE: Duration = Duration::from_secs(60);

impl Folder {
    pub fn with_pipe(self, name: &str) -> Self {
        assert!(Command::new("mkfifo").arg(self.0.path().join(name)).status().unwrap().success());
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

/// A script that goes on to search for far longer than any test waits, with no call or loop at which it could be stopped.
pub fn stuck_after(start: &str) -> String {
    let searches = "found = part in whole\n".repeat(3000);
    format!("whole, part = 'ab' * 10**7, 'ab' * 50 + 'aa'\n{start}\n{searches}")
}

pub fn limited(mut command: Command, resource: i32, most: libc::rlim_t) -> Command {
    let limit = libc::rlimit { rlim_cur: most, rlim_max: most };
    // SAFETY: the child only makes a system call, which only reads the limit.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(resource as _, &limit) {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        })
    };
    command
}

/// A command whose three streams are pipes. Nothing reads its output unless a test does.
pub struct Running(pub Child);

impl Running {
    pub fn start(mut command: Command) -> Self {
        Self(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    /// Waits for the script to write one byte to standard error.
    pub fn when_ready(mut self) -> Self {
        self.0.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        self
    }

    /// Waits for the script's thread to be asleep in a system call.
    pub fn when_blocked(self) -> Self {
        let (path, start) = (format!("/proc/{}/stat", self.0.id()), Instant::now());
        let is_asleep = || {
            sleep(Duration::from_millis(20));
            std::fs::read_to_string(&path).unwrap().contains(") S ")
        };
        while !(is_asleep() && is_asleep()) {
            assert!(start.elapsed() < DEADLINE, "the script does not block");
        }
        self
    }

    pub fn send(self, signal: i32) -> Self {
        // SAFETY: the child has not been waited for, so the id is still its own.
        unsafe { libc::kill(self.0.id() as i32, signal) };
        self
    }

    /// It has to end without any of its output being read first.
    pub fn finish(mut self) -> Output {
        let start = Instant::now();
        let status = loop {
            match self.0.try_wait().unwrap() {
                Some(status) => break status,
                None => assert!(start.elapsed() < DEADLINE, "the command does not end"),
            }
            sleep(Duration::from_millis(5));
        };
        Output { status, stdout: rest_of(self.0.stdout.take()), stderr: rest_of(self.0.stderr.take()) }
    }
}

pub fn rest_of(stream: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    stream.map(|mut stream| stream.read_to_end(&mut bytes).unwrap());
    bytes
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
