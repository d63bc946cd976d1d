//! File objects: a device, seen as bytes or through a codec and a convention for line endings.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::rc::Rc;

use super::device::{Device, Shared};
use super::{Standard, methods};
use crate::model;
use crate::runtime::{BuiltinType, Exc, Extension, Foreign, Outcome, Raised, Tracer, Value, Vm, throw};
use crate::stdlib::text::codec::{Codec, Encoding};
use crate::stdlib::text::{bytes_argument, str_argument};

pub struct File {
    pub(super) device: Shared,
    pub(super) name: Value,
    pub(super) mode: Box<str>,
    pub(super) is_readable: bool,
    pub(super) is_writable: bool,
    /// `None` for a binary file.
    pub(super) text: Option<RefCell<TextMode>>,
    /// The bytes of the last line, kept for their allocation.
    pub(super) scratch: Cell<Vec<u8>>,
}

pub(super) struct TextMode {
    /// It has a byte order mark only until that has been read or written.
    pub codec: Codec,
    pub encoding_name: Box<str>,
    pub newline: Newline,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Newline {
    /// Any ending closes a line, and reads as `\n`.
    Translated,
    /// Any ending closes a line, and is left as it is.
    Any,
    /// Only this closes a line, and `\n` is written as it.
    Exactly(&'static str),
}

impl TextMode {
    pub fn utf_8(newline: Newline) -> Self {
        Self { codec: Codec::UTF_8, encoding_name: "utf-8".into(), newline }
    }
}

/// How much to read.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub is_line: bool,
    /// In characters or bytes; `usize::MAX` for any number.
    pub most: usize,
}

impl Amount {
    pub const LINE: Self = Self { is_line: true, most: usize::MAX };
}

impl File {
    pub fn standard(vm: &mut Vm, stream: Standard) -> Value {
        let is_readable = stream == Standard::Input;
        let file = Self {
            device: Rc::new(RefCell::new(Device::Standard(stream))),
            name: vm.str_value(&format!("<{}>", stream.name())),
            mode: if is_readable { "r" } else { "w" }.into(),
            is_readable,
            is_writable: !is_readable,
            text: Some(RefCell::new(TextMode::utf_8(Newline::Exactly("\n")))),
            scratch: Cell::default(),
        };
        vm.new_object(file)
    }

    pub fn is_text(&self) -> bool {
        self.text.is_some()
    }

    #[inline]
    pub(super) fn open_device(&self, vm: &mut Vm) -> Outcome<RefMut<'_, Device>> {
        let device = self.device.borrow_mut();
        if matches!(*device, Device::Closed) {
            throw!(vm, ValueError, "I/O operation on closed file.");
        }
        Ok(device)
    }

    /// The next line, which is empty at the end.
    pub fn read_line(&self, vm: &mut Vm) -> Outcome<Value> {
        self.read(vm, Amount::LINE)
    }

    pub(super) fn read(&self, vm: &mut Vm, amount: Amount) -> Outcome<Value> {
        let (mut device, mut bytes) = (self.open_device(vm)?, self.scratch.take());
        if !self.is_readable {
            return Err(unsupported_operation(vm, if self.is_text() { "not readable" } else { "read" }));
        }
        bytes.clear();
        let result = match &self.text {
            Some(mode) => mode.borrow_mut().read(vm, &mut device, &mut bytes, amount),
            None => read_bytes(vm, &mut device, &mut bytes, amount).and_then(|()| vm.bytes_value(&bytes)),
        };
        if amount.is_line {
            self.scratch.set(bytes);
        }
        result
    }

    #[inline]
    fn write_bytes(&self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
        let mut device = self.open_device(vm)?;
        if !self.is_writable {
            return Err(unsupported_operation(vm, if self.is_text() { "not writable" } else { "write" }));
        }
        device.write(vm, bytes)
    }

    pub fn write_text(&self, vm: &mut Vm, text: &str) -> Outcome<()> {
        let Some(mode) = &self.text else { throw!(vm, TypeError, "a bytes-like object is required, not 'str'") };
        let mut mode = mode.borrow_mut();
        let text = match mode.newline {
            Newline::Exactly(ending) if ending != "\n" => text.replace('\n', ending).into(),
            _ => Cow::from(text),
        };
        let bytes = mode.codec.encode(vm, &text)?;
        mode.codec.has_mark = false;
        self.write_bytes(vm, &bytes)
    }

    /// Gives the number of characters or bytes.
    pub(super) fn write(&self, vm: &mut Vm, value: Value) -> Outcome<usize> {
        if self.is_text() {
            let text = str_argument(vm, value, "write() argument")?;
            self.write_text(vm, text).map(|()| value.as_str().map_or(0, |string| string.len()))
        } else {
            let bytes = bytes_argument(vm, value)?;
            self.write_bytes(vm, bytes).map(|()| bytes.len())
        }
    }

    pub fn flush(&self, vm: &mut Vm) -> Outcome<()> {
        self.open_device(vm)?.flush(vm)
    }
}

fn read_bytes(
    vm: &mut Vm,
    device: &mut Device,
    out: &mut Vec<u8>,
    Amount { is_line, mut most }: Amount,
) -> Outcome<()> {
    if most == 0 {
        return Ok(());
    }
    device.read(vm, out, |chunk| {
        let allowed = &chunk[..most.min(chunk.len())];
        most -= allowed.len();
        let line_end = if is_line { memchr::memchr(b'\n', allowed) } else { None };
        line_end.map(|offset| offset + 1).or((most == 0).then_some(allowed.len()))
    })
}

/// Takes the next byte if it is `wanted`.
fn read_if(vm: &mut Vm, device: &mut Device, out: &mut Vec<u8>, wanted: impl Fn(u8) -> bool) -> Outcome<bool> {
    let before = out.len();
    device.read(vm, out, |chunk| Some(chunk.first().is_some_and(|&byte| wanted(byte)).into()))?;
    Ok(out.len() > before)
}

impl TextMode {
    fn read(&mut self, vm: &mut Vm, device: &mut Device, bytes: &mut Vec<u8>, amount: Amount) -> Outcome<Value> {
        match amount {
            Amount { is_line: false, most: usize::MAX } => read_bytes(vm, device, bytes, amount)?,
            Amount { is_line: true, most: usize::MAX } => self.read_line(vm, device, bytes)?,
            _ => self.read_characters(vm, device, bytes, amount)?,
        }
        let text = self.codec.decode(vm, bytes)?;
        self.codec.has_mark &= bytes.is_empty();
        if self.newline == Newline::Translated && text.contains('\r') {
            return vm.checked_str(&text.replace("\r\n", "\n").replace('\r', "\n"));
        }
        vm.checked_str(&text)
    }

    fn read_line(&self, vm: &mut Vm, device: &mut Device, out: &mut Vec<u8>) -> Outcome<()> {
        let Newline::Exactly(ending) = self.newline else {
            device.read(vm, out, |chunk| Some(memchr::memchr2(b'\n', b'\r', chunk)? + 1))?;
            return self.finish_ending(vm, device, out);
        };
        let last = ending.as_bytes()[ending.len() - 1];
        loop {
            let before = out.len();
            device.read(vm, out, |chunk| Some(memchr::memchr(last, chunk)? + 1))?;
            if out.len() == before || out.ends_with(ending.as_bytes()) || !out.ends_with(&[last]) {
                return Ok(());
            }
        }
    }

    /// Takes the second half of a `\r\n`.
    fn finish_ending(&self, vm: &mut Vm, device: &mut Device, out: &mut Vec<u8>) -> Outcome<()> {
        if out.ends_with(b"\r") { read_if(vm, device, out, |byte| byte == b'\n').map(drop) } else { Ok(()) }
    }

    fn read_characters(&self, vm: &mut Vm, device: &mut Device, out: &mut Vec<u8>, amount: Amount) -> Outcome<()> {
        let mut count = 0;
        while count < amount.most && read_if(vm, device, out, |_| true)? {
            if self.codec.encoding == Encoding::Utf8 {
                for _ in 1..out[out.len() - 1].leading_ones() {
                    read_if(vm, device, out, |byte| byte & 0xC0 == 0x80)?;
                }
            }
            count += usize::from(!(self.codec.has_mark && out == "\u{FEFF}".as_bytes()));
            let ends_line = match self.newline {
                Newline::Exactly(ending) => out.ends_with(ending.as_bytes()),
                _ => matches!(out[..], [.., b'\n' | b'\r']),
            };
            if self.newline == Newline::Translated
                || (self.newline == Newline::Any && amount.is_line && count < amount.most)
            {
                self.finish_ending(vm, device, out)?;
            }
            if amount.is_line && ends_line {
                break;
            }
            vm.check_interrupt()?;
            if out.len() == out.capacity() {
                vm.reserve_str(out.len())?;
            }
        }
        Ok(())
    }
}

impl Foreign for File {
    fn builtin_type(&self) -> &'static BuiltinType {
        match (self.is_text(), self.is_readable, self.is_writable) {
            (true, ..) => &methods::TEXT_FILE,
            (_, true, true) => &methods::BINARY_FILE,
            (_, true, false) => &methods::BINARY_READER,
            (_, false, _) => &methods::BINARY_WRITER,
        }
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.name);
    }

    fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        Some(self.read_line(vm).and_then(|line| Ok(model::truth(vm, line)?.then_some(line))))
    }
}

/// The class `io.UnsupportedOperation`.
#[derive(Default)]
struct UnsupportedOperation(OnceCell<Value>);

impl Extension for UnsupportedOperation {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.get().into_iter().for_each(|&class| tracer.value(class));
    }
}

#[cold]
pub(super) fn unsupported_operation(vm: &mut Vm, message: &str) -> Raised {
    const NAME: &str = "UnsupportedOperation";
    let mut make = || {
        let cache = vm.extension::<UnsupportedOperation>();
        if cache.0.get().is_none() {
            let bases = [Exc::OSError, Exc::ValueError].map(|base| model::exception_class(vm, base).into());
            let (namespace, key, module) = (vm.new_dict(), vm.str_value("__module__"), vm.str_value("io"));
            namespace.insert(vm, key, module)?;
            _ = cache.0.set(model::create_class(vm, NAME, NAME, &bases, namespace)?);
        }
        let message = vm.str_value(message);
        vm.call(*cache.0.get().expect("it has just been made"), &[message])
    };
    make().map_or_else(|raised| raised, |exception| model::raise(vm, exception))
}
