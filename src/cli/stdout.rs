//! A script's standard output in blocks, kept where it can still be written out if the process has to end on the spot.
//!
//! Invariant: only the main thread appends. Whoever writes the buffer out first makes `TURN` odd, and the main thread
//! waits for good if another thread has done so, since that one is about to end the process.

use std::cell::UnsafeCell;
use std::io::{self, Write};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::thread;
use std::time::Duration;

const CAPACITY: usize = 64 << 10;

struct Buffer(UnsafeCell<[u8; CAPACITY]>);

// SAFETY: another thread reads only the bytes below `LENGTH`, which do not change while it has the turn.
unsafe impl Sync for Buffer {}

static BUFFER: Buffer = Buffer(UnsafeCell::new([0; CAPACITY]));
static LENGTH: AtomicUsize = AtomicUsize::new(0);
static TURN: AtomicUsize = AtomicUsize::new(0);

/// For the main thread only.
pub struct Stdout;

impl Write for Stdout {
    #[inline]
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.write_all(text).map(|()| text.len())
    }

    #[inline]
    fn write_all(&mut self, text: &[u8]) -> io::Result<()> {
        let length = LENGTH.load(Relaxed);
        if text.len() > CAPACITY - length {
            return drain(text);
        }
        // SAFETY: there is room, and nothing reads the bytes from `LENGTH` on.
        unsafe { BUFFER.0.get().cast::<u8>().add(length).copy_from_nonoverlapping(text.as_ptr(), text.len()) };
        LENGTH.store(length + text.len(), Release);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        drain(&[])
    }
}

#[cold]
fn drain(more: &[u8]) -> io::Result<()> {
    while !take_turn() {
        thread::park();
    }
    let written = write_out(more);
    LENGTH.store(0, Relaxed);
    TURN.fetch_add(1, SeqCst);
    written
}

/// For another thread: returns once no output has been under way for that long, so that a slow reader loses nothing.
pub fn wait_until_idle_for(period: Duration) {
    loop {
        let turn = TURN.load(SeqCst);
        thread::sleep(period);
        if turn.is_multiple_of(2) && TURN.load(SeqCst) == turn {
            return;
        }
    }
}

/// For a thread that is about to end the process: writes what is left, and keeps the turn.
pub fn seize() {
    while !take_turn() {
        thread::yield_now();
    }
    let _ = write_out(&[]);
}

fn take_turn() -> bool {
    TURN.fetch_or(1, SeqCst).is_multiple_of(2)
}

/// The caller has the turn.
fn write_out(more: &[u8]) -> io::Result<()> {
    // SAFETY: these bytes are written, and stay as they are until the turn is given up.
    let buffered = unsafe { std::slice::from_raw_parts(BUFFER.0.get().cast(), LENGTH.load(Acquire)) };
    let mut stdout = io::stdout().lock();
    stdout.write_all(buffered)?;
    stdout.write_all(more)?;
    stdout.flush()
}
