//! A file, pipe or terminal that a script has opened, with its buffers.
//!
//! Invariant: in a file that can seek, at most one of the two buffers holds anything.

use std::cell::Cell;
use std::fs::{Metadata, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom};
use std::ops::Range;
use std::rc::Rc;

use super::file_system::{Descriptors, flush_files, with_file_system};
use super::open::Mode;
use crate::model;
use crate::runtime::host::{Backlog, Descriptor, Writer};
use crate::runtime::{Exc, Keeper, Outcome, Vm, throw};

pub const DEFAULT_BUFFER_SIZE: usize = 32 << 10;
/// Buffers are outside the memory limit, and gain nothing by being larger.
const MAX_BUFFER_SIZE: usize = 1 << 20;

pub struct Disk {
    writer: Writer,
    /// What was read ahead, of which the script has yet to see this range.
    ahead: Vec<u8>,
    unread: Range<usize>,
    /// The least that a read asks the system for.
    read_size: usize,
    origin: Origin,
    _counted: Rc<Descriptors>,
}

/// What it takes to open a file again, and to tell whether it may have been dropped.
#[derive(Clone)]
pub struct Origin {
    path: Rc<str>,
    mode: Mode,
    /// As of the last collection.
    pub keeper: Cell<Keeper>,
}

/// A regular file that has given up its descriptor, with everything written.
pub struct SetAside {
    pub origin: Origin,
    identity: (u64, u64),
    position: u64,
    buffer_size: usize,
    held_back: usize,
}

impl SetAside {
    pub fn reopen(&self, vm: &mut Vm) -> Outcome<Disk> {
        let Origin { path, mode, .. } = &self.origin;
        let mut options = OpenOptions::new();
        options.read(mode.is_readable).write(mode.is_writable).append(mode.letter == 'a');
        let mut disk = Disk::open_with(vm, path, *mode, self.buffer_size, &options)?;
        if disk.descriptor().file.metadata().ok().and_then(identity) != Some(self.identity) {
            throw!(vm, OSError, "{} was replaced while it was closed for want of descriptors", model::quote(path));
        }
        disk.hold_back_at_most(self.held_back);
        disk.seek(vm, SeekFrom::Start(self.position)).map(|_| disk)
    }
}

/// The device and the number of a regular file.
#[cfg(unix)]
fn identity(metadata: Metadata) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    metadata.is_file().then(|| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(_: Metadata) -> Option<(u64, u64)> {
    None
}

/// Repeats an operation that a signal has cut short, unless the script is to stop.
#[inline]
fn persist<T>(vm: &mut Vm, mut operation: impl FnMut() -> io::Result<T>) -> Outcome<T> {
    loop {
        match operation() {
            Err(error) if error.kind() == ErrorKind::Interrupted => vm.check_interrupt()?,
            result => return result.map_err(|error| model::throw_os_error(vm, &error, None)),
        }
    }
}

impl Disk {
    pub fn open(vm: &mut Vm, path: &str, mode: Mode, buffer_size: usize) -> Outcome<Self> {
        let mut options = OpenOptions::new();
        options.read(mode.is_readable).write(mode.is_writable).append(mode.letter == 'a').truncate(mode.letter == 'w');
        options.create(mode.letter != 'r').create_new(mode.letter == 'x');
        Self::open_with(vm, path, mode, buffer_size, &options)
    }

    fn open_with(vm: &mut Vm, path: &str, mode: Mode, buffer_size: usize, options: &OpenOptions) -> Outcome<Self> {
        let signals = vm.signals.clone();
        let open = || Descriptor::open(options, path, !mode.is_writable, signals.clone());
        let (descriptor, first_byte) = with_file_system(vm, path, open)?;
        if mode.letter == 'a' {
            // Not everything has an end to move to.
            _ = (&descriptor.file).seek(SeekFrom::End(0));
        }
        let (size, ahead) = (buffer_size.min(MAX_BUFFER_SIZE), Vec::from_iter(first_byte));
        vm.heap.charge(2 * size.max(DEFAULT_BUFFER_SIZE));
        let writer = Writer::new(descriptor, path, if mode.is_writable { size } else { 0 }, vm.extension::<Backlog>());
        let origin = Origin { path: path.into(), mode, keeper: Cell::new(Keeper::Certain) };
        Ok(Self {
            writer,
            unread: 0..ahead.len(),
            ahead,
            read_size: size,
            origin,
            _counted: Descriptors::count_one(vm),
        })
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// What can stand in for it, if it holds nothing back and its path still leads to it.
    pub fn stand_in(&self) -> Option<SetAside> {
        let mut file = &self.descriptor().file;
        let path = std::fs::canonicalize(&*self.origin.path).ok().filter(|_| self.writer.unwritten() == 0)?;
        let own =
            identity(file.metadata().ok()?).filter(|&own| path.metadata().ok().and_then(identity) == Some(own))?;
        Some(SetAside {
            origin: Origin { path: path.to_str()?.into(), ..self.origin.clone() },
            identity: own,
            position: file.stream_position().ok()?.checked_sub(self.unread.len() as u64)?,
            buffer_size: self.read_size,
            held_back: self.writer.limit(),
        })
    }

    pub fn descriptor(&self) -> &Descriptor {
        self.writer.descriptor()
    }

    pub fn hold_back_at_most(&mut self, bytes: usize) {
        self.writer.set_limit(bytes);
    }

    /// Shows `take` what has been read ahead, which is empty at the end, and consumes as many bytes as it says.
    /// The caller is sure to take `wanted` bytes, so no smaller buffer need hold the read back.
    #[inline]
    pub fn read(&mut self, vm: &mut Vm, wanted: usize, take: impl FnOnce(&[u8]) -> usize) -> Outcome<()> {
        if self.unread.is_empty() {
            self.read_ahead(vm, wanted)?;
        }
        self.unread.start += take(&self.ahead[self.unread.clone()]);
        Ok(())
    }

    fn read_ahead(&mut self, vm: &mut Vm, wanted: usize) -> Outcome<()> {
        self.flush(vm)?;
        if !self.descriptor().is_seekable {
            flush_files(vm);
        }
        let size = self.read_size.max(wanted.min(2 * DEFAULT_BUFFER_SIZE));
        if self.ahead.len() < size {
            self.ahead = vec![0; size];
        }
        self.unread = 0..persist(vm, || self.writer.descriptor().read(&mut self.ahead[..size]))?;
        Ok(())
    }

    #[inline]
    pub fn write(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
        if self.unread.is_empty() && self.writer.append(bytes) { Ok(()) } else { self.write_out(vm, bytes) }
    }

    fn write_out(&mut self, vm: &mut Vm, mut bytes: &[u8]) -> Outcome<()> {
        self.give_back(vm)?;
        persist(vm, || self.writer.write(&mut bytes))
    }

    /// As one system call would, it tells how much was written, and fails only if that is nothing.
    pub fn write_some(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<usize> {
        let mut rest = bytes;
        persist(vm, || match self.writer.write(&mut rest) {
            Err(error) if error.kind() != ErrorKind::Interrupted && rest.len() < bytes.len() => Ok(()),
            result => result,
        })?;
        Ok(bytes.len() - rest.len())
    }

    pub fn flush(&mut self, vm: &mut Vm) -> Outcome<()> {
        persist(vm, || self.writer.flush())
    }

    pub fn close(self, vm: &mut Vm) -> Outcome<()> {
        match self.writer.close() {
            Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {
                vm.check_interrupt().and_then(|()| Err(vm.throw(Exc::KeyboardInterrupt, "")))
            }
            result => result.map_err(|error| model::throw_os_error(vm, &error, None)),
        }
    }

    /// Moves the system's position back over what was read ahead.
    fn give_back(&mut self, vm: &mut Vm) -> Outcome<()> {
        if !self.unread.is_empty() && self.descriptor().is_seekable {
            self.seek(vm, SeekFrom::Current(0))?;
        }
        Ok(())
    }

    pub fn position(&self, vm: &mut Vm) -> Outcome<u64> {
        let position = persist(vm, || (&self.descriptor().file).stream_position())?;
        // A device may claim any position.
        Ok((position + self.writer.unwritten() as u64).saturating_sub(self.unread.len() as u64))
    }

    pub fn seek(&mut self, vm: &mut Vm, target: SeekFrom) -> Outcome<u64> {
        self.flush(vm)?;
        let target = match target {
            SeekFrom::Current(offset) => SeekFrom::Current(offset.saturating_sub(self.unread.len() as i64)),
            other => other,
        };
        persist(vm, || (&self.descriptor().file).seek(target)).inspect(|_| self.unread = 0..0)
    }

    /// At the position, unless a length is given. It gives the new length.
    pub fn truncate(&mut self, vm: &mut Vm, length: Option<u64>) -> Outcome<u64> {
        self.flush(vm)?;
        self.give_back(vm)?;
        let length = length.map_or_else(|| self.position(vm), Ok)?;
        persist(vm, || self.descriptor().file.set_len(length)).map(|()| length)
    }
}
