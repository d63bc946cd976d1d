//! A script's file object as a Rust reader or writer. It shares the VM with the kernel that it feeds.
//!
//! Invariant: once an error is pending, no more script code runs, whatever a library in between makes of the failure.

use std::cell::{Cell, RefCell};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use hotloop_array::{Account, Context, Error, ErrorKind, Result};

use crate::model;
use crate::runtime::{Outcome, Raised, Value, Vm, throw};
use crate::stdlib::numpy::{OrRaise, stopped};
use crate::stdlib::text::bytes_of;

/// Each call of a file's method moves at most this many bytes.
const PIECE: usize = 1 << 16;

pub struct Shared<'a> {
    vm: RefCell<&'a mut Vm>,
    has_failed: Cell<bool>,
}

pub fn share<T>(vm: &mut Vm, work: impl FnOnce(&Shared) -> Result<T>) -> Outcome<T> {
    let shared = Shared { vm: RefCell::new(vm), has_failed: Cell::new(false) };
    let result = work(&shared);
    if shared.has_failed.get() { Err(Raised::already_pending(vm)) } else { result.or_raise(vm) }
}

impl<'a> Shared<'a> {
    pub fn port(&self, file: Value) -> Port<'_, 'a> {
        Port { shared: self, file }
    }

    fn run<T>(&self, action: impl FnOnce(&mut Vm) -> Result<T>) -> Result<T> {
        if self.has_failed.get() {
            return Err(Error::new(ErrorKind::Stopped, ""));
        }
        action(&mut self.vm.borrow_mut()).inspect_err(|error| self.has_failed.set(error.kind() == ErrorKind::Stopped))
    }
}

impl Context for &Shared<'_> {
    fn grant(&mut self, bytes: usize) -> Result<Option<Rc<dyn Account>>> {
        self.run(|vm| vm.grant(bytes))
    }

    fn poll(&mut self) -> Result<()> {
        self.run(Vm::poll)
    }
}

pub struct Port<'s, 'a> {
    shared: &'s Shared<'a>,
    file: Value,
}

impl Port<'_, '_> {
    fn call<T>(&self, action: impl FnOnce(&mut Vm) -> Outcome<T>) -> io::Result<T> {
        self.shared.run(|vm| vm.safepoint().and_then(|()| action(vm)).map_err(stopped)).map_err(io::Error::other)
    }
}

impl Read for Port<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call(|vm| {
            let piece = model::call_method(vm, self.file, "read", &[Value::int(buffer.len().min(PIECE) as i64)])?;
            let Some(bytes) = bytes_of(piece) else {
                let given = model::type_name(vm, piece);
                throw!(vm, TypeError, "the file must be open in binary mode, but its read() gave {given}, not bytes")
            };
            let Some(target) = buffer.get_mut(..bytes.len()) else {
                throw!(vm, ValueError, "the file's read() gave more bytes than it was asked for")
            };
            target.copy_from_slice(&bytes);
            Ok(bytes.len())
        })
    }
}

impl Write for Port<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(PIECE)];
        self.call(|vm| {
            let piece = vm.bytes_value(bytes)?;
            // Only a file without a buffer takes less than it is given.
            let taken = model::call_method(vm, self.file, "write", &[piece])?.as_int();
            Ok(taken.and_then(|taken| usize::try_from(taken).ok()).map_or(bytes.len(), |taken| taken.min(bytes.len())))
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Port<'_, '_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let (offset, whence) = match target {
            SeekFrom::Start(offset) => (i64::try_from(offset).map_err(|_| io::ErrorKind::InvalidInput)?, 0),
            SeekFrom::Current(offset) => (offset, 1),
            SeekFrom::End(offset) => (offset, 2),
        };
        self.call(|vm| {
            model::call_method(vm, self.file, "seek", &[offset.into(), Value::int(whence)])?;
            let position = model::call_method(vm, self.file, "tell", &[])?;
            Ok(model::as_index(vm, position)?.max(0) as u64)
        })
    }
}
