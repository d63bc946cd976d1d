//! A script's standard output in blocks, kept where it can still be written out if the process has to end on the spot.
//!
//! Invariant: only the main thread appends, and the bytes from `START` to `END` change or leave only in a `TURN`.

use std::cell::UnsafeCell;
use std::io::{self, Write};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};

use hotloop::tooling::Turn;

use super::stream::{self, Stream};

const CAPACITY: usize = 64 << 10;

struct Buffer(UnsafeCell<[u8; CAPACITY]>);

// SAFETY: another thread reads only the bytes below `END`, which do not change once it has seized the turn.
unsafe impl Sync for Buffer {}

static BUFFER: Buffer = Buffer(UnsafeCell::new([0; CAPACITY]));
static START: AtomicUsize = AtomicUsize::new(0);
static END: AtomicUsize = AtomicUsize::new(0);
static TURN: Turn = Turn::new();
static IS_DIVERTED: AtomicBool = AtomicBool::new(false);

/// For the main thread only. A flush that has waited in vain fails with [`io::ErrorKind::Interrupted`], and loses nothing.
pub struct Stdout;

impl Write for Stdout {
    #[inline]
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.write_all(text).map(|()| text.len())
    }

    #[inline]
    fn write_all(&mut self, text: &[u8]) -> io::Result<()> {
        let end = END.load(Relaxed);
        if text.len() > CAPACITY - end {
            return overflow(text);
        }
        // SAFETY: there is room, and nothing reads the bytes from `END` on.
        unsafe { BUFFER.0.get().cast::<u8>().add(end).copy_from_nonoverlapping(text.as_ptr(), text.len()) };
        END.store(end + text.len(), Release);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        while !is_empty() {
            let room = destination().room()?;
            TURN.take(|| write_some(room))?;
        }
        Ok(())
    }
}

/// As [`Stdout`], for a terminal.
pub struct ByLine;

impl Write for ByLine {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.write_all(text).map(|()| text.len())
    }

    fn write_all(&mut self, text: &[u8]) -> io::Result<()> {
        Stdout.write_all(text)?;
        if text.contains(&b'\n') { flush_or_give_up() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Stdout.flush()
    }
}

/// From now on it goes to standard error.
pub fn divert() {
    IS_DIVERTED.store(true, Relaxed);
}

fn destination() -> Stream {
    if IS_DIVERTED.load(Relaxed) { Stream::Error } else { Stream::Output }
}

pub fn is_empty() -> bool {
    END.load(Relaxed) == 0
}

#[cold]
fn overflow(text: &[u8]) -> io::Result<()> {
    flush_or_give_up()?;
    if text.len() > CAPACITY { destination().write_all(text) } else { Stdout.write_all(text) }
}

fn flush_or_give_up() -> io::Result<()> {
    loop {
        match Stdout.flush() {
            Err(error) if !stream::gives_up(&error) => {}
            result => return result,
        }
    }
}

/// The caller has the turn.
fn waiting() -> &'static [u8] {
    let (start, end) = (START.load(Relaxed), END.load(Acquire));
    // SAFETY: these bytes are written, and stay as they are until the turn is given up.
    unsafe { std::slice::from_raw_parts(BUFFER.0.get().cast::<u8>().add(start), end - start) }
}

/// The caller has the turn. Output that has failed is dropped, so that a script that has caught the error can end well.
fn write_some(most: usize) -> io::Result<()> {
    let length = waiting().len();
    let written = destination().write_once(&waiting()[..length.min(most)]);
    match written {
        Ok(count) if count < length => START.store(START.load(Relaxed) + count, Relaxed),
        _ => [&START, &END].iter().for_each(|offset| offset.store(0, Relaxed)),
    }
    written.map(drop)
}

/// For whoever is about to end the process: see [`Turn::seize`]. `heir` is to call [`save`].
pub fn seize(heir: fn()) {
    TURN.seize(heir);
}

pub fn save() {
    if TURN.is_seized() {
        destination().write_last_words(waiting());
    }
}
