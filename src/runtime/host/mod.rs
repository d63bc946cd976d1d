//! What a script can reach outside its VM.

mod backlog;
mod descriptor;
mod turn;
mod zone;

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use backlog::{Backlog, Rescue, Writer};
pub use descriptor::{Descriptor, Patience, descriptor_limit, is_out_of_descriptors};
pub use turn::Turn;
pub use zone::zone_at;

use super::{Exc, Function, Gc, Module, Outcome, Raised, Stop, Vm};

pub struct Host {
    /// A writer that has waited in vain may fail with [`io::ErrorKind::Interrupted`], so that the script can be stopped.
    pub stdout: Box<dyn Write>,
    pub stderr: Box<dyn Write>,
    /// The failure of a flush that the script did not ask for. Its next use of standard output is told.
    pub stdout_failure: Option<io::Error>,
    /// `None` unless the host grants it.
    pub stdin: Option<Box<dyn BufRead>>,
    pub stdin_is_terminal: bool,
    /// The script's path and its arguments.
    pub argv: Vec<String>,
    pub may_use_files: bool,
    pub may_read_zone: bool,
    /// A limit on active calls that a script can neither raise nor catch.
    pub max_depth: Option<usize>,
    /// Output that differs between two runs may then be the script's own doing.
    pub has_read_clock: bool,
    pub loader: Rc<dyn Loader>,
}

/// Compiles the modules that a script imports. Each `load` gives the module's top level, ready to be called.
pub trait Loader {
    /// The file of that module beside the main script, if scripts may use files.
    fn find_sibling(&self, name: &str) -> Option<PathBuf>;

    fn load_file(&self, vm: &mut Vm, path: &Path, module: Gc<Module>) -> Outcome<Gc<Function>>;

    /// For the Python source that ships inside hotloop.
    fn load_library(&self, vm: &mut Vm, name: &str, text: &str, module: Gc<Module>) -> Outcome<Gc<Function>>;
}

impl Vm {
    pub fn write_out(&mut self, text: impl AsRef<[u8]>) -> Outcome<()> {
        if self.host.stdout_failure.is_some() {
            return self.flush_out();
        }
        self.host.stdout.write_all(text.as_ref()).map_err(|error| self.output_failed(error))
    }

    /// Standard output is flushed first, so that the two streams stay in order.
    pub fn write_err(&mut self, text: impl AsRef<[u8]>) -> Outcome<()> {
        self.show_output()?;
        self.host.stderr.write_all(text.as_ref()).map_err(|error| self.output_failed(error))
    }

    #[inline]
    pub fn flush_out(&mut self) -> Outcome<()> {
        self.show_output()?;
        self.host.stdout_failure.take().map_or(Ok(()), |error| Err(self.output_failed(error)))
    }

    /// Flushes standard output unasked. It fails only if it is interrupted.
    #[inline]
    pub fn show_output(&mut self) -> Outcome<()> {
        while let Err(error) = self.host.stdout.flush() {
            if error.kind() != io::ErrorKind::Interrupted {
                self.host.stdout_failure = Some(error);
                break;
            }
            self.check_interrupt()?;
        }
        Ok(())
    }

    /// The next line of standard input with its ending, or `None` at the end or without access.
    pub fn read_line(&mut self) -> Outcome<Option<String>> {
        self.flush_out()?;
        let mut line = Vec::new();
        while let Some(stdin) = self.host.stdin.as_mut().filter(|_| !line.ends_with(b"\n")) {
            match stdin.fill_buf() {
                Ok([]) => break,
                Ok(ready) => {
                    let length = ready.iter().position(|&byte| byte == b'\n').map_or(ready.len(), |end| end + 1);
                    line.extend_from_slice(&ready[..length]);
                    stdin.consume(length);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(self.throw(Exc::OSError, format!("cannot read standard input: {error}"))),
            }
            self.check_interrupt()?;
            self.reserve_str(line.len())?;
        }
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
    }

    #[cold]
    fn output_failed(&mut self, error: io::Error) -> Raised {
        let interrupt = (error.kind() == io::ErrorKind::Interrupted).then(|| self.check_interrupt().err());
        interrupt.flatten().unwrap_or_else(|| self.stop(Stop::OutputFailed(error)))
    }
}
