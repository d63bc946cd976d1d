//! Open files whose waits can be cut short without a signal handler.
//!
//! Invariant: on a Unix system no call here blocks on a pipe or a terminal. It waits in short naps instead, and fails with
//! [`io::ErrorKind::Interrupted`] once the script has been asked to stop.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::runtime::{Request, Signals};

/// How long an interrupt may go unnoticed.
const NAP: Duration = Duration::from_millis(10);

/// How long to wait for a reader to make room. After that, a write fails with [`io::ErrorKind::WouldBlock`].
#[derive(Clone, Copy)]
pub enum Patience {
    None,
    Until(Instant),
    UntilInterrupted,
}

impl Patience {
    /// Enough for a reader that is keeping up.
    pub fn brief() -> Self {
        Self::Until(Instant::now() + Duration::from_millis(250))
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Reading,
    Writing,
}

pub struct Descriptor {
    /// For the calls that never wait.
    pub file: File,
    pub is_seekable: bool,
    pub is_terminal: bool,
    signals: Arc<Signals>,
}

impl Descriptor {
    /// A named pipe is open once it has another end. Finding that out may take its first byte, which is given too.
    pub fn open(
        options: &OpenOptions,
        path: &str,
        is_read_only: bool,
        signals: Arc<Signals>,
    ) -> io::Result<(Self, Option<u8>)> {
        let (options, mut nap) = (system::without_blocking(options), NAP / 128);
        let mut file = loop {
            match options.open(path) {
                Err(error) if system::would_block_opening(&error, path) => check(&signals)?,
                opened => break opened?,
            }
            std::thread::sleep(nap);
            nap = NAP.min(2 * nap);
        };
        let kind = file.metadata()?.file_type();
        if kind.is_dir() {
            // Only reading a directory gets the system to say what is wrong.
            file.read_exact(&mut [0])?;
        }
        let is_seekable = kind.is_file() || file.stream_position().is_ok();
        let descriptor = Self { is_seekable, is_terminal: !kind.is_file() && file.is_terminal(), file, signals };
        let first = if is_read_only && system::is_pipe(kind) { descriptor.wait_for_writer()? } else { None };
        Ok((descriptor, first))
    }

    /// Only a read tells a silent writer from none at all, and only a poll tells of one that has come and gone.
    fn wait_for_writer(&self) -> io::Result<Option<u8>> {
        let mut first = [0];
        loop {
            match (&self.file).read(&mut first) {
                Ok(0) if system::is_ready(&self.file, Direction::Reading) => return Ok(None),
                Ok(0) => check(&self.signals)?,
                Ok(_) => return Ok(Some(first[0])),
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(None),
                Err(error) => return Err(error),
            }
        }
    }

    /// Waits for at least one byte, or for the end.
    pub fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match (&self.file).read(buffer) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => check(&self.signals)?,
                result => return result,
            }
            system::is_ready(&self.file, Direction::Reading);
        }
    }

    /// Writes what there is room for, which may be nothing. It is safe in a signal handler.
    pub fn write_at_once(&self, bytes: &[u8]) -> io::Result<usize> {
        match (&self.file).write(bytes) {
            Ok(0) if !bytes.is_empty() => Err(ErrorKind::WriteZero.into()),
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(0),
            result => result,
        }
    }

    /// Takes one nap, or less if there is room sooner. It is safe in a signal handler.
    pub fn wait_for_room(&self, patience: Patience) -> io::Result<()> {
        match patience {
            Patience::Until(deadline) if Instant::now() < deadline => {}
            Patience::UntilInterrupted => check(&self.signals)?,
            _ => return Err(ErrorKind::WouldBlock.into()),
        }
        system::is_ready(&self.file, Direction::Writing);
        Ok(())
    }

    pub fn is_ctrl_c_waiting(&self) -> bool {
        self.signals.is_raised(Request::CtrlC)
    }
}

fn check(signals: &Signals) -> io::Result<()> {
    if signals.is_interrupted() { Err(ErrorKind::Interrupted.into()) } else { Ok(()) }
}

pub use system::{descriptor_limit, is_out_of_descriptors};

#[cfg(unix)]
mod system {
    use std::fs::{self, File, FileType, OpenOptions};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};

    use super::{Direction, NAP};

    pub fn without_blocking(options: &OpenOptions) -> OpenOptions {
        options.clone().custom_flags(libc::O_NONBLOCK).clone()
    }

    /// Whether the path is a pipe that has no reader yet, or a file on which another process has a lease.
    pub fn would_block_opening(error: &io::Error, path: &str) -> bool {
        error.kind() == io::ErrorKind::WouldBlock
            || (error.raw_os_error() == Some(libc::ENXIO) && fs::metadata(path).is_ok_and(|it| is_pipe(it.file_type())))
    }

    pub fn is_pipe(kind: FileType) -> bool {
        kind.is_fifo()
    }

    /// Waits for up to one nap.
    pub(super) fn is_ready(file: &File, direction: Direction) -> bool {
        let events = match direction {
            Direction::Reading => libc::POLLIN,
            Direction::Writing => libc::POLLOUT,
        };
        let mut wanted = libc::pollfd { fd: file.as_raw_fd(), events, revents: 0 };
        // SAFETY: the call is given one `pollfd`, and told so.
        unsafe { libc::poll(&mut wanted, 1, NAP.as_millis() as i32) > 0 }
    }

    /// How many files the process may have open.
    pub fn descriptor_limit() -> usize {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only fills `limit`.
        unsafe { libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    }

    pub fn is_out_of_descriptors(error: &io::Error) -> bool {
        matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, FileType, OpenOptions};
    use std::io;

    use super::{Direction, NAP};

    pub fn without_blocking(options: &OpenOptions) -> OpenOptions {
        options.clone()
    }

    pub fn would_block_opening(_: &io::Error, _: &str) -> bool {
        false
    }

    pub fn is_pipe(_: FileType) -> bool {
        false
    }

    pub(super) fn is_ready(_: &File, _: Direction) -> bool {
        std::thread::sleep(NAP);
        true
    }

    pub fn descriptor_limit() -> usize {
        usize::MAX
    }

    pub fn is_out_of_descriptors(_: &io::Error) -> bool {
        false
    }
}
