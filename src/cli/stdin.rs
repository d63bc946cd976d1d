//! Standard input that never blocks for long, so that a script waiting on it notices Ctrl-C and its time limit.

use std::io::{self, Read};

/// Unbuffered. A read that has waited in vain fails with [`io::ErrorKind::Interrupted`].
pub struct Stdin;

#[cfg(unix)]
impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const WAIT_MILLIS: i32 = 100;
        let mut wanted = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
        // SAFETY: the call is given one `pollfd`, and told so.
        if unsafe { libc::poll(&mut wanted, 1, WAIT_MILLIS) } <= 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        // SAFETY: the buffer has room for as many bytes as are asked for.
        let count = unsafe { libc::read(libc::STDIN_FILENO, buffer.as_mut_ptr().cast(), buffer.len()) };
        usize::try_from(count).map_err(|_| io::Error::last_os_error())
    }
}

#[cfg(not(unix))]
impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer)
    }
}
