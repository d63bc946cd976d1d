//! Where a script's output goes.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Duration;

use super::failure::into_error;
use super::{Error, ErrorKind};
use crate::runtime::{Raised, Vm};
use crate::stdlib::io::finish_files;

/// Writes out all that a script has left in buffers, as the engine returns that result to its host. A script that was told to
/// stop does not wait for a reader.
#[inline]
pub fn deliver<T>(vm: &mut Vm, mut result: Result<T, Error>, timeout: Option<Duration>) -> Result<T, Error> {
    let was_stopped = |result: &Result<T, Error>| {
        result.as_ref().is_err_and(|error| matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Interrupted))
    };
    let mut is_urgent = was_stopped(&result);
    if let Err(raised) = finish_files(vm, is_urgent) {
        (result, is_urgent) = (Err(after_failure(vm, result.err(), raised, timeout)), true);
    }
    if is_urgent {
        _ = vm.host.stdout.flush();
        vm.host.stdout_failure = None;
    } else if let Err(raised) = vm.flush_out() {
        return Err(after_failure(vm, result.err(), raised, timeout));
    }
    result
}

/// An exit would hide the loss of output, but any other error says enough.
#[cold]
fn after_failure(vm: &mut Vm, earlier: Option<Error>, raised: Raised, timeout: Option<Duration>) -> Error {
    let lost_output = into_error(vm, raised.into(), timeout);
    earlier.filter(|error| !matches!(error.kind(), ErrorKind::Exit(_))).unwrap_or(lost_output)
}

/// Output that is kept for the host.
#[derive(Clone)]
pub struct Capture {
    bytes: Rc<RefCell<Vec<u8>>>,
    limit: usize,
}

impl Capture {
    /// `limit` keeps an endless `print` from getting round the memory limit.
    pub fn new(limit: Option<usize>) -> Self {
        Self { bytes: Rc::default(), limit: limit.unwrap_or(usize::MAX) }
    }

    pub fn take(&self) -> String {
        String::from_utf8(self.bytes.take()).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
    }
}

impl Write for Capture {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        let mut bytes = self.bytes.borrow_mut();
        if text.len() > self.limit - bytes.len() || bytes.try_reserve(text.len()).is_err() {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        bytes.write(text)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Skips flushes that have nothing to do, since the engine flushes after every call.
pub struct LazyFlush<W> {
    writer: W,
    is_dirty: bool,
}

impl<W: Write + 'static> LazyFlush<W> {
    pub fn boxed(writer: W) -> Box<dyn Write> {
        Box::new(Self { writer, is_dirty: false })
    }
}

impl<W: Write> Write for LazyFlush<W> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.is_dirty = true;
        self.writer.write(text)
    }

    fn write_all(&mut self, text: &[u8]) -> io::Result<()> {
        self.is_dirty = true;
        self.writer.write_all(text)
    }

    fn flush(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.is_dirty) {
            return Ok(());
        }
        self.writer.flush().inspect_err(|error| self.is_dirty = error.kind() == io::ErrorKind::Interrupted)
    }
}
