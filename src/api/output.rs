//! Where a script's output goes.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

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
        if std::mem::take(&mut self.is_dirty) { self.writer.flush() } else { Ok(()) }
    }
}
