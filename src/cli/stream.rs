//! Writing to the process's own streams, whose readers may be slow or may have stopped reading.
//!
//! They are shared with other processes, so they cannot be made non-blocking. A write therefore blocks, until a signal cuts
//! it short. Once there is a reason to hurry, each write first waits for room, and only for so long.

use std::io::{self, ErrorKind, Write};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use super::ctrl_c;

/// How long a reader may take nothing, after Ctrl-C and after the time limit.
const PATIENCE_AFTER_CTRL_C: Duration = Duration::from_millis(500);
const PATIENCE_WHEN_OVERDUE: Duration = Duration::from_secs(5);
/// For a reader who has used that up already.
const LAST_CHANCE: Duration = Duration::from_millis(50);

static IS_OVERDUE: AtomicBool = AtomicBool::new(false);
static IS_STALLED: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];
/// How many writes and waits have begun, and how many have ended.
static BEGUN: AtomicUsize = AtomicUsize::new(0);
static ENDED: AtomicUsize = AtomicUsize::new(0);

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Error,
}

/// The time limit has passed, so no reader is waited for without end.
pub fn hurry() {
    IS_OVERDUE.store(true, SeqCst);
}

/// A number that differs after any write, or `None` during one.
pub fn writes_so_far() -> Option<usize> {
    Some(ENDED.load(SeqCst)).filter(|&ended| ended == BEGUN.load(SeqCst))
}

fn counted<T>(call: impl FnOnce() -> T) -> T {
    BEGUN.fetch_add(1, SeqCst);
    let result = call();
    ENDED.fetch_add(1, SeqCst);
    result
}

impl Stream {
    /// How many bytes the next write may be given. It fails with [`ErrorKind::Interrupted`] if it has waited in vain.
    pub fn room(self) -> io::Result<usize> {
        /// What a pipe that has any room takes without blocking.
        const PIECE: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };
        let is_stalled = &IS_STALLED[self as usize];
        let patience = match (is_stalled.load(SeqCst), ctrl_c::was_pressed(), IS_OVERDUE.load(SeqCst)) {
            (true, ..) => LAST_CHANCE,
            (_, true, _) => PATIENCE_AFTER_CTRL_C,
            (.., true) => PATIENCE_WHEN_OVERDUE,
            _ => return Ok(usize::MAX),
        };
        let has_room = counted(|| system::has_room_within(self, patience));
        is_stalled.store(!has_room, SeqCst);
        if has_room { Ok(PIECE) } else { Err(ErrorKind::Interrupted.into()) }
    }

    /// One system call, which may write nothing.
    pub fn write_once(self, bytes: &[u8]) -> io::Result<usize> {
        counted(|| match system::write(self, bytes) {
            Ok(0) => Err(ErrorKind::WriteZero.into()),
            Err(error) if error.kind() == ErrorKind::Interrupted => Ok(0),
            // Another process has made it non-blocking.
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                system::has_room_within(self, LAST_CHANCE);
                Ok(0)
            }
            result => result,
        })
    }

    /// It gives up as soon as it has waited in vain.
    pub fn write_last_words(mut self, mut bytes: &[u8]) {
        while let (false, Ok(count)) = (bytes.is_empty(), self.write(bytes)) {
            bytes = &bytes[count..];
        }
    }
}

/// Whether a write that cannot be resumed should end with this error. Part of it is lost then, which is right only if the
/// script is about to be interrupted.
pub fn gives_up(error: &io::Error) -> bool {
    error.kind() != ErrorKind::Interrupted || IS_OVERDUE.load(SeqCst) || ctrl_c::is_waiting()
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        while !bytes.is_empty() {
            if let count @ 1.. = self.write_once(&bytes[..bytes.len().min(self.room()?)])? {
                return Ok(count);
            }
        }
        Ok(0)
    }

    fn write_all(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match self.write(bytes) {
                Ok(count) => bytes = &bytes[count..],
                Err(error) if gives_up(&error) => return Err(error),
                Err(_) => {}
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
mod system {
    use std::io;
    use std::time::{Duration, Instant};

    use super::Stream;

    fn number(stream: Stream) -> i32 {
        [libc::STDOUT_FILENO, libc::STDERR_FILENO][stream as usize]
    }

    pub fn write(stream: Stream, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the call reads no more bytes than there are.
        let count = unsafe { libc::write(number(stream), bytes.as_ptr().cast(), bytes.len().min(1 << 30)) };
        usize::try_from(count).map_err(|_| io::Error::last_os_error())
    }

    pub fn has_room_within(stream: Stream, patience: Duration) -> bool {
        let (start, mut wanted) =
            (Instant::now(), libc::pollfd { fd: number(stream), events: libc::POLLOUT, revents: 0 });
        while let Some(left) = patience.checked_sub(start.elapsed()) {
            // SAFETY: the call is given one `pollfd`, and told so.
            if unsafe { libc::poll(&mut wanted, 1, left.as_millis() as i32 + 1) } > 0 {
                return true;
            }
        }
        false
    }
}

#[cfg(not(unix))]
mod system {
    use std::io::{self, Write};
    use std::time::Duration;

    use super::Stream;

    pub fn write(stream: Stream, bytes: &[u8]) -> io::Result<usize> {
        match stream {
            Stream::Output => io::stdout().write(bytes).and_then(|count| io::stdout().flush().map(|()| count)),
            Stream::Error => io::stderr().write(bytes),
        }
    }

    pub fn has_room_within(_: Stream, _: Duration) -> bool {
        true
    }
}
