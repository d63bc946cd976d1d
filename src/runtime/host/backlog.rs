//! What a script has written to its files and the system has not been given yet.
//!
//! CPython flushes a file as soon as it is dropped, and a tracing collector cannot. So every buffer that holds anything is
//! on one list, from which it is written out whenever its absence could show, and when the process has to end on the spot.
//!
//! Invariant: outside the list's [`Turn`], the engine only appends to a buffer. So whoever has seized the turn finds the
//! list whole, and each byte either written or waiting, wherever the engine's thread was stopped.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::collections::BTreeSet;
use std::io::{self, ErrorKind};
use std::mem::MaybeUninit;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::{Descriptor, Patience, Turn};
use crate::runtime::Extension;

/// An engine's buffers that may hold something.
#[derive(Default)]
pub struct Backlog {
    list: Arc<List>,
    files_opened: Cell<u64>,
    /// The failures that no script was there to hear of.
    losses: RefCell<BTreeSet<String>>,
}

impl Extension for Backlog {}

#[derive(Default)]
struct List {
    turn: Turn,
    /// In the order in which their files were opened.
    buffers: UnsafeCell<Vec<Rc<Buffer>>>,
}

// SAFETY: another thread looks at the list only once the turn is seized, and then only at each buffer's descriptor, its
// atomics and the bytes between them. It cannot be left to drop a buffer, since a listed one's `Writer` keeps the list alive.
unsafe impl Sync for List {}
// SAFETY: as above.
unsafe impl Send for List {}

struct Buffer {
    descriptor: Descriptor,
    bytes: Box<UnsafeCell<[MaybeUninit<u8>]>>,
    /// The bytes from `start` to `end` are waiting.
    start: AtomicUsize,
    end: AtomicUsize,
    /// How far it may be filled without more ado: nowhere, unless it is listed.
    room: Cell<usize>,
    number: u64,
    name: Box<str>,
    /// Ctrl-C has ended a wait for the reader, who has taken nothing since.
    is_stalled: Cell<bool>,
    /// The script has seen a write fail, and none has succeeded since.
    has_failed: Cell<bool>,
}

impl Buffer {
    fn len(&self) -> usize {
        self.end.load(Acquire) - self.start.load(Relaxed)
    }

    /// One attempt, by whoever has the turn.
    fn write_at_once(&self) -> io::Result<usize> {
        let (start, end) = (self.start.load(Relaxed), self.end.load(Acquire));
        // SAFETY: these bytes have been filled, and stay as they are until a later turn.
        let waiting = unsafe { std::slice::from_raw_parts(self.bytes.get().cast::<u8>().add(start), end - start) };
        self.descriptor.write_at_once(waiting).inspect(|count| self.start.store(start + count, Relaxed))
    }

    /// For the engine, in its turn.
    fn clear(&self) {
        self.start.store(0, Relaxed);
        self.end.store(0, Relaxed);
    }

    /// Deals with an attempt that wrote `count` bytes.
    fn after_attempt(&self, count: usize, patience: Patience) -> io::Result<()> {
        if count > 0 {
            self.is_stalled.set(false);
            self.has_failed.set(false);
            return Ok(());
        }
        let stall = |_: &io::Error| self.is_stalled.update(|was| was || self.descriptor.is_ctrl_c_waiting());
        self.descriptor.wait_for_room(patience).inspect_err(stall)
    }

    /// For its last flush. One Ctrl-C is enough to give up on a reader.
    fn last_patience(&self) -> Patience {
        if self.is_stalled.get() { Patience::brief() } else { Patience::UntilInterrupted }
    }
}

impl Backlog {
    pub fn rescue(&self) -> Rescue {
        Rescue(self.list.clone())
    }

    /// Whether [`Self::finish`] and [`Self::take_losses`] have nothing to do.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.listed().is_empty() && self.losses.borrow().is_empty()
    }

    /// Writes all that can be written without waiting. A failure is left for the file's own next flush.
    pub fn flush_at_once(&self) {
        if !self.listed().is_empty() {
            self.listed().iter().for_each(|buffer| _ = self.flush(buffer, Patience::None));
            self.unlist(|buffer| buffer.len() == 0);
        }
    }

    /// Empties every buffer, if need be by giving up on it. It fails only if it is interrupted.
    pub fn finish(&self, is_urgent: bool) -> io::Result<()> {
        self.flush_at_once();
        let (mut hurry, mut result) = (is_urgent.then(Patience::brief), Ok(()));
        for buffer in self.listed() {
            if self.flush_for_good(buffer, hurry.unwrap_or_else(|| buffer.last_patience())).is_err() {
                (hurry, result) = (Some(Patience::brief()), Err(ErrorKind::Interrupted.into()));
            }
        }
        self.unlist(|_| true);
        result
    }

    /// A sentence for each file whose data was given up on behind the script's back.
    pub fn take_losses(&self) -> BTreeSet<String> {
        self.losses.take()
    }

    /// It must not be kept across a change to the list.
    fn listed(&self) -> &[Rc<Buffer>] {
        // SAFETY: only `change_list` writes to it, and on this thread.
        unsafe { &*self.list.buffers.get() }
    }

    fn change_list<T>(&self, change: impl FnOnce(&mut Vec<Rc<Buffer>>) -> T) -> T {
        // SAFETY: the turn keeps a rescuer out, and no caller holds on to `listed`.
        self.list.turn.take(|| change(unsafe { &mut *self.list.buffers.get() }))
    }

    fn enlist(&self, buffer: &Rc<Buffer>) {
        let Err(place) = self.listed().binary_search_by_key(&buffer.number, |listed| listed.number) else { return };
        // SAFETY: as in `listed`.
        if self.listed().len() == unsafe { (*self.list.buffers.get()).capacity() } {
            // It grows outside the turn, so that it can still be rescued if there is no memory for that.
            let mut larger = Vec::with_capacity(2 * self.listed().len() + 4);
            larger.extend_from_slice(self.listed());
            self.change_list(|list| std::mem::replace(list, larger));
        }
        self.change_list(|list| list.insert(place, buffer.clone()));
    }

    fn unlist(&self, leaves: impl Fn(&Buffer) -> bool) {
        self.listed().iter().filter(|buffer| leaves(buffer)).for_each(|buffer| buffer.room.set(0));
        self.change_list(|list| list.retain(|buffer| !leaves(buffer)));
    }

    fn flush(&self, buffer: &Buffer, patience: Patience) -> io::Result<()> {
        while buffer.len() > 0 {
            let attempt = || {
                let written = buffer.write_at_once();
                if buffer.len() == 0 {
                    buffer.clear();
                }
                written
            };
            buffer.after_attempt(self.list.turn.take(attempt)?, patience)?;
        }
        Ok(())
    }

    /// Drops what cannot be written, and notes the loss. It fails only if it is interrupted.
    fn flush_for_good(&self, buffer: &Buffer, patience: Patience) -> io::Result<()> {
        let Err(error) = self.flush(buffer, patience) else { return Ok(()) };
        self.list.turn.take(|| buffer.clear());
        let reason = match error.kind() {
            ErrorKind::WouldBlock | ErrorKind::Interrupted => "nothing is reading it".to_owned(),
            _ if buffer.has_failed.get() => return Ok(()),
            _ => error.to_string(),
        };
        self.losses.borrow_mut().insert(format!("cannot write the rest of {}: {reason}", buffer.name));
        if error.kind() == ErrorKind::Interrupted { Err(error) } else { Ok(()) }
    }
}

/// An open file with a buffer for what is written to it. Dropping it flushes it.
pub struct Writer {
    buffer: Rc<Buffer>,
    backlog: Rc<Backlog>,
    /// How much may be held back. It is within the buffer's size.
    limit: usize,
}

impl Writer {
    pub fn new(descriptor: Descriptor, name: &str, capacity: usize, backlog: Rc<Backlog>) -> Self {
        let bytes = Box::into_raw(Box::<[u8]>::new_uninit_slice(capacity));
        let buffer = Buffer {
            descriptor,
            // SAFETY: an `UnsafeCell` has the layout of what it holds.
            bytes: unsafe { Box::from_raw(bytes as *mut UnsafeCell<[MaybeUninit<u8>]>) },
            start: AtomicUsize::new(0),
            end: AtomicUsize::new(0),
            room: Cell::new(0),
            number: backlog.files_opened.replace(backlog.files_opened.get() + 1),
            name: name.into(),
            is_stalled: Cell::new(false),
            has_failed: Cell::new(false),
        };
        Self { buffer: Rc::new(buffer), backlog, limit: capacity }
    }

    pub fn descriptor(&self) -> &Descriptor {
        &self.buffer.descriptor
    }

    /// How many bytes are being held back.
    pub fn unwritten(&self) -> usize {
        self.buffer.len()
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    /// From now on it holds back no more than this, nor more than its capacity.
    pub fn set_limit(&mut self, limit: usize) {
        self.limit = limit.min(self.buffer.bytes.get().len());
        self.buffer.room.set(0);
    }

    /// The quick case of [`Self::write`]. It takes all of the bytes or none.
    #[inline]
    pub fn append(&self, bytes: &[u8]) -> bool {
        let buffer = &*self.buffer;
        let end = buffer.end.load(Relaxed);
        if end + bytes.len() > buffer.room.get() {
            return false;
        }
        // SAFETY: `room` is within the buffer, and nothing reads the bytes from `end` on.
        unsafe { buffer.bytes.get().cast::<u8>().add(end).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        buffer.end.store(end + bytes.len(), Release);
        true
    }

    /// Removes from `bytes` what it takes, which is all of them unless it fails.
    pub fn write(&self, bytes: &mut &[u8]) -> io::Result<()> {
        if self.buffer.end.load(Relaxed) + bytes.len() > self.limit {
            self.flush()?;
        }
        while bytes.len() > self.limit {
            let count = self.told(self.descriptor().write_at_once(bytes))?;
            *bytes = &bytes[count..];
            self.buffer.after_attempt(count, Patience::UntilInterrupted)?;
        }
        if !bytes.is_empty() {
            self.backlog.enlist(&self.buffer);
            self.buffer.room.set(self.limit);
            assert!(self.append(std::mem::take(bytes)), "room has been made");
        }
        Ok(())
    }

    #[inline]
    pub fn flush(&self) -> io::Result<()> {
        if self.unwritten() == 0 {
            return Ok(());
        }
        self.told(self.backlog.flush(&self.buffer, Patience::UntilInterrupted))
    }

    /// It fails with [`ErrorKind::WouldBlock`] if the reader has taken nothing since Ctrl-C ended a wait for it.
    pub fn close(self) -> io::Result<()> {
        let flushed = self.backlog.flush(&self.buffer, self.buffer.last_patience());
        flushed.inspect_err(|_| self.backlog.list.turn.take(|| self.buffer.clear()))
    }

    fn told<T>(&self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|_| self.buffer.has_failed.set(true))
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        let Self { buffer, backlog, .. } = self;
        // The list has the only other reference.
        if Rc::strong_count(buffer) > 1 {
            _ = backlog.flush_for_good(buffer, buffer.last_patience());
            let place = backlog.listed().partition_point(|listed| listed.number < buffer.number);
            backlog.change_list(|list| list.remove(place));
        }
    }
}

/// A way to save an engine's files from a signal handler or another thread, for a process that is about to end.
pub struct Rescue(Arc<List>);

impl Rescue {
    /// Stops the engine from writing any more, as [`Turn::seize`] does. `heir` is to call [`Self::save`].
    pub fn seize(&self, heir: fn()) {
        self.0.turn.seize(heir);
    }

    /// Writes out what the files hold, and waits only briefly for pipes. It allocates nothing.
    pub fn save(&self) {
        if !self.0.turn.is_seized() {
            return;
        }
        // SAFETY: the engine has had its last turn, so the list no longer changes.
        let buffers = unsafe { &*self.0.buffers.get() };
        for patience in [Patience::None, Patience::brief()] {
            for buffer in buffers {
                while buffer.len() > 0
                    && let Ok(count) = buffer.write_at_once()
                    && (count > 0 || buffer.descriptor.wait_for_room(patience).is_ok())
                {}
            }
        }
    }
}
