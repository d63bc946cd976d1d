//! Where the bytes of a file object come from and go to.

use std::cell::RefCell;
use std::io::SeekFrom;
use std::rc::Rc;

use super::disk::{Disk, Origin, SetAside};
use super::file::unsupported_operation;
use super::memory::Memory;
use super::standard::{self, Standard};
use super::text::Stream;
use crate::runtime::{Outcome, Vm};

/// A text file and its `buffer` share one.
pub type Shared = Rc<RefCell<Device>>;

/// Its file object sees to it that it is open, and that it can be read or written.
pub enum Device {
    Standard(Standard),
    Disk(Disk),
    Memory(Memory),
    /// Its file object opens it again before any use.
    SetAside(Box<SetAside>),
    Closed,
}

/// What ends a read before it has as many bytes as it may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    End,
    Newline,
    /// It takes only what has arrived, once something has.
    Pause,
}

impl Device {
    /// Appends up to `most` bytes to `out`.
    #[inline]
    pub fn read(&mut self, vm: &mut Vm, out: &mut Vec<u8>, mut most: usize, until: Until) -> Outcome<()> {
        let pauses = until == Until::Pause && !self.is_seekable();
        while most > 0 {
            let (wanted, before) = (if until == Until::Newline { 1 } else { most }, out.len());
            let take = |arrived: &[u8]| {
                let allowed = &arrived[..most.min(arrived.len())];
                let ending = if until == Until::Newline { memchr::memchr(b'\n', allowed) } else { None };
                let taken = ending.map_or(allowed.len(), |offset| offset + 1);
                most = if taken == 0 || ending.is_some() || pauses { 0 } else { most - taken };
                out.extend_from_slice(&allowed[..taken]);
                taken
            };
            match self {
                Self::Disk(disk) => disk.read(vm, wanted, take)?,
                Self::Memory(memory) => memory.read(vm, wanted, take)?,
                _ => standard::read_in(vm, take)?,
            }
            if most > 0 {
                vm.check_interrupt()?;
                if out.len() - before > out.capacity() - out.len() {
                    vm.reserve_str(out.len())?;
                }
            }
        }
        Ok(())
    }

    /// For a file without a buffer. It tells how much was written.
    pub fn write_some(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<usize> {
        match self {
            Self::Disk(disk) => disk.write_some(vm, bytes),
            _ => self.write(vm, bytes).and_then(|()| self.flush(vm)).map(|()| bytes.len()),
        }
    }

    /// It is closed even if it cannot be flushed.
    pub fn close(&mut self, vm: &mut Vm) -> Outcome<()> {
        match std::mem::replace(self, Self::Closed) {
            Self::Disk(disk) => disk.close(vm),
            Self::Memory(memory) => {
                memory.close(vm);
                Ok(())
            }
            mut other => other.flush(vm),
        }
    }

    pub fn origin(&self) -> Option<&Origin> {
        match self {
            Self::Disk(disk) => Some(disk.origin()),
            Self::SetAside(aside) => Some(&aside.origin),
            _ => None,
        }
    }

    /// Gives up its descriptor if it can get it back, and tells whether it did.
    pub fn set_aside(&mut self) -> bool {
        let aside = if let Self::Disk(disk) = self { disk.stand_in() } else { None };
        aside.map(|aside| *self = Self::SetAside(Box::new(aside))).is_some()
    }

    pub fn is_terminal(&self, vm: &Vm) -> bool {
        match self {
            Self::Disk(disk) => disk.descriptor().is_terminal,
            other => matches!(other, Self::Standard(Standard::Input)) && vm.host.stdin_is_terminal,
        }
    }

    /// At the position, unless a length is given. It gives the new length.
    pub fn truncate(&mut self, vm: &mut Vm, length: Option<u64>) -> Outcome<u64> {
        let Self::Memory(memory) = self else { return self.disk(vm)?.truncate(vm, length) };
        let length = length.unwrap_or(memory.position as u64);
        memory.bytes.items().truncate(length as usize);
        Ok(length)
    }

    fn disk(&mut self, vm: &mut Vm) -> Outcome<&mut Disk> {
        match self {
            Self::Disk(disk) => Ok(disk),
            _ => Err(unsupported_operation(vm, "underlying stream is not seekable")),
        }
    }
}

impl Stream for Device {
    fn read_some(&mut self, vm: &mut Vm, out: &mut Vec<u8>, most: usize) -> Outcome<()> {
        self.read(vm, out, most, Until::Pause)
    }

    fn read_to_end(&mut self, vm: &mut Vm, out: &mut Vec<u8>) -> Outcome<()> {
        self.read(vm, out, usize::MAX, Until::End)
    }

    #[inline]
    fn write(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
        match self {
            Self::Disk(disk) => disk.write(vm, bytes),
            Self::Memory(memory) => memory.write(vm, bytes),
            Self::Standard(Standard::Error) => standard::write_err(vm, bytes),
            _ => standard::write_out(vm, bytes),
        }
    }

    fn flush(&mut self, vm: &mut Vm) -> Outcome<()> {
        match self {
            Self::Disk(disk) => disk.flush(vm),
            Self::Standard(Standard::Output) => standard::flush_out(vm),
            _ => Ok(()),
        }
    }

    fn is_seekable(&self) -> bool {
        match self {
            Self::Disk(disk) => disk.descriptor().is_seekable,
            other => matches!(other, Self::Memory(_)),
        }
    }

    fn position(&mut self, vm: &mut Vm) -> Outcome<u64> {
        match self {
            Self::Memory(memory) => Ok(memory.position as u64),
            _ => self.disk(vm)?.position(vm),
        }
    }

    fn seek(&mut self, vm: &mut Vm, target: SeekFrom) -> Outcome<u64> {
        match self {
            Self::Memory(memory) => memory.seek(vm, target),
            _ => self.disk(vm)?.seek(vm, target),
        }
    }
}
