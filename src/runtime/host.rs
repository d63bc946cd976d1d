//! What a script can reach outside its VM.

use std::io::{self, BufRead, Write};

use super::{Outcome, Stop, Vm};

pub struct Host {
    pub stdout: Box<dyn Write>,
    pub stderr: Box<dyn Write>,
    /// `None` unless the host grants it.
    pub stdin: Option<Box<dyn BufRead>>,
    pub stdin_is_terminal: bool,
    /// The script's path and its arguments.
    pub argv: Vec<String>,
    pub may_use_files: bool,
}

impl Vm {
    pub fn write_out(&mut self, text: impl AsRef<[u8]>) -> Outcome<()> {
        let written = self.host.stdout.write_all(text.as_ref());
        self.check_output(written)
    }

    /// Standard output is flushed first, so that the two streams stay in order.
    pub fn write_err(&mut self, text: impl AsRef<[u8]>) -> Outcome<()> {
        self.flush_out()?;
        let written = self.host.stderr.write_all(text.as_ref());
        self.check_output(written)
    }

    pub fn flush_out(&mut self) -> Outcome<()> {
        let flushed = self.host.stdout.flush();
        self.check_output(flushed)
    }

    /// The next line of standard input with its ending, or `None` at the end or without access.
    pub fn read_line(&mut self) -> Outcome<Option<String>> {
        self.flush_out()?;
        let mut line = Vec::new();
        if let Some(Err(error)) = self.host.stdin.as_mut().map(|stdin| stdin.read_until(b'\n', &mut line)) {
            return Err(self.throw(super::Exc::OSError, format!("cannot read standard input: {error}")));
        }
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
    }

    fn check_output(&mut self, result: io::Result<()>) -> Outcome<()> {
        result.map_err(|error| self.stop(Stop::OutputFailed(error)))
    }
}
