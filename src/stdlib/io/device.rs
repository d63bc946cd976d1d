//! Where the bytes of a file object come from and go to.

use std::cell::{Cell, RefCell};
use std::fs;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::rc::{Rc, Weak};

use super::Standard;
use crate::model;
use crate::runtime::{Extension, Outcome, Vm};

const BUFFER_SIZE: usize = 32 << 10;

/// A text file and its `buffer` share one.
pub type Shared = Rc<RefCell<Device>>;

pub enum Device {
    Standard(Standard),
    Disk(Disk),
    Closed,
}

/// At most one of its two buffers holds anything.
pub struct Disk {
    reader: BufReader<fs::File>,
    unwritten: Vec<u8>,
}

#[derive(Default)]
struct Devices {
    writers: RefCell<Vec<Weak<RefCell<Device>>>>,
    /// Whether standard input can be read without waiting. Before a wait, the script's output has to be shown.
    has_input: Cell<bool>,
}

impl Extension for Devices {}

/// Writes out what the script has left in the buffers of its files. A failure is left for the file's own next flush.
pub fn flush_files(vm: &mut Vm) {
    vm.extension::<Devices>().writers.borrow_mut().retain(|writer| {
        writer.upgrade().is_some_and(|device| match &mut *device.borrow_mut() {
            Device::Disk(disk) => {
                _ = disk.flush();
                true
            }
            _ => false,
        })
    });
}

fn checked<T>(vm: &mut Vm, result: io::Result<T>) -> Outcome<T> {
    result.map_err(|error| model::throw_os_error(vm, &error, None))
}

impl Disk {
    fn flush(&mut self) -> io::Result<()> {
        while !self.unwritten.is_empty() {
            match self.reader.get_mut().write(&self.unwritten)? {
                0 => return Err(io::ErrorKind::WriteZero.into()),
                count => _ = self.unwritten.drain(..count),
            }
        }
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !self.reader.buffer().is_empty() {
            // Unlike asking for the position, this gives back what was read ahead.
            #[allow(clippy::seek_from_current)]
            self.reader.seek(SeekFrom::Current(0))?;
        }
        if self.unwritten.len() + bytes.len() > BUFFER_SIZE {
            self.flush()?;
        }
        if bytes.len() > BUFFER_SIZE { self.reader.get_mut().write_all(bytes) } else { self.unwritten.write_all(bytes) }
    }

    pub fn seek(&mut self, vm: &mut Vm, target: SeekFrom) -> Outcome<u64> {
        let position = self.flush().and_then(|()| match target {
            SeekFrom::Current(0) => self.reader.stream_position(),
            _ => self.reader.seek(target),
        });
        checked(vm, position)
    }

    pub fn truncate(&mut self, vm: &mut Vm, length: u64) -> Outcome<()> {
        let position = self.seek(vm, SeekFrom::Current(0))?;
        self.seek(vm, SeekFrom::Start(position))?;
        checked(vm, self.reader.get_ref().set_len(length))
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        _ = self.flush();
    }
}

impl Device {
    pub fn disk(vm: &mut Vm, file: fs::File, is_writable: bool) -> Shared {
        // Besides being true, the charge has forgotten files collected before the descriptors run out.
        vm.heap.charge(2 * BUFFER_SIZE);
        let disk = Disk { reader: BufReader::with_capacity(BUFFER_SIZE, file), unwritten: Vec::new() };
        let device = Rc::new(RefCell::new(Self::Disk(disk)));
        if is_writable {
            vm.extension::<Devices>().writers.borrow_mut().push(Rc::downgrade(&device));
        }
        device
    }

    /// Appends input to `out` until it ends or `end_in` finds where to stop in a chunk of it.
    pub fn read(
        &mut self,
        vm: &mut Vm,
        out: &mut Vec<u8>,
        mut end_in: impl FnMut(&[u8]) -> Option<usize>,
    ) -> Outcome<()> {
        let devices = vm.extension::<Devices>();
        loop {
            let reader: &mut dyn BufRead = match self {
                Self::Disk(disk) => checked(vm, disk.flush()).map(|()| &mut disk.reader)?,
                _ => {
                    if !devices.has_input.get() {
                        vm.flush_out()?;
                    }
                    let Some(stdin) = &mut vm.host.stdin else { return Ok(()) };
                    stdin
                }
            };
            match reader.fill_buf() {
                Ok(chunk) => {
                    let (available, end) = (chunk.len(), end_in(chunk));
                    let taken = end.unwrap_or(available);
                    out.extend_from_slice(&chunk[..taken]);
                    reader.consume(taken);
                    if matches!(self, Self::Standard(_)) {
                        devices.has_input.set(taken < available);
                    }
                    if available == 0 || end.is_some() {
                        return Ok(());
                    }
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return checked(vm, Err(error)),
            }
            vm.check_interrupt()?;
            if out.len() + BUFFER_SIZE > out.capacity() {
                vm.reserve_str(out.len())?;
            }
        }
    }

    #[inline]
    pub fn write(&mut self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
        match self {
            Self::Disk(disk) => checked(vm, disk.write(bytes)),
            Self::Standard(Standard::Error) => vm.write_err(bytes),
            _ => vm.write_out(bytes),
        }
    }

    pub fn flush(&mut self, vm: &mut Vm) -> Outcome<()> {
        match self {
            Self::Disk(disk) => checked(vm, disk.flush()),
            Self::Standard(Standard::Output) => vm.flush_out(),
            _ => Ok(()),
        }
    }
}
