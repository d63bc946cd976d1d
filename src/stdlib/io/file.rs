//! File objects: a device, seen as bytes or through a text layer.

use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::rc::Rc;

use super::device::{Device, Shared, Until};
use super::memory::Characters;
use super::newline::Newline;
use super::open::Mode;
use super::text::{Amount, Settings, Stream, TextLayer};
use super::{Standard, methods, module};
use crate::model;
use crate::runtime::{Array, BuiltinType, Exc, Extension, Foreign, Gc, Outcome, Raised, Tracer, Value, Vm, throw};
use crate::stdlib::text::{bytes_argument, str_argument};

pub struct File {
    pub(super) device: Shared,
    /// Unset for a file in memory.
    pub(super) name: Value,
    pub(super) mode: Mode,
    pub(super) layer: Layer,
}

pub(super) enum Layer {
    /// Each read and write goes to the system.
    Raw,
    Buffered {
        /// The bytes of the last line, kept for their allocation.
        scratch: Cell<Vec<u8>>,
    },
    Text(Box<Text>),
    /// A `BytesIO` and a `StringIO`, with the bytes of their device.
    Bytes(Gc<Array>),
    String(Gc<Array>, Box<RefCell<Characters>>),
}

pub(super) struct Text {
    pub layer: RefCell<TextLayer>,
    /// As the script spelt it, or empty if the script made the layer itself.
    pub mode: Box<str>,
    /// The size of the buffer that the script asked for, which shows only if the layer writes through.
    pub buffer_size: Option<usize>,
    /// The binary file beneath, once it has been asked for.
    pub buffer: OnceCell<Value>,
}

/// What a script wants of a file. Each layer words each refusal in its own way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Read,
    ReadLine,
    Write,
    Flush,
    Seek,
    Tell,
    Truncate,
    /// A question about the device.
    Query,
    Other,
}

impl Layer {
    pub fn buffered() -> Self {
        Self::Buffered { scratch: Cell::default() }
    }

    pub fn text(layer: TextLayer, mode: &str, buffer_size: Option<usize>) -> Self {
        Self::Text(Box::new(Text { layer: layer.into(), mode: mode.into(), buffer_size, buffer: OnceCell::new() }))
    }
}

impl File {
    pub fn standard(vm: &mut Vm, stream: Standard) -> Value {
        let is_readable = stream == Standard::Input;
        let mode = Mode { letter: if is_readable { 'r' } else { 'w' }, is_readable, is_writable: !is_readable };
        let settings =
            Settings { is_line_buffered: stream == Standard::Error, ..Settings::utf_8(Newline::Exactly("\n")) };
        let file = Self {
            device: Rc::new(RefCell::new(Device::Standard(stream))),
            name: vm.str_value(&format!("<{}>", stream.name())),
            mode,
            layer: Layer::text(TextLayer::new(settings), if is_readable { "r" } else { "w" }, None),
        };
        vm.new_object(file)
    }

    pub fn is_text(&self) -> bool {
        matches!(self.layer, Layer::Text(_) | Layer::String(..))
    }

    #[inline]
    fn allows(&self, purpose: Use) -> bool {
        match purpose {
            Use::Read | Use::ReadLine => self.mode.is_readable,
            Use::Write | Use::Truncate => self.mode.is_writable,
            _ => true,
        }
    }

    /// The device, if it is open for that.
    #[inline]
    pub(super) fn device_for(&self, vm: &mut Vm, purpose: Use) -> Outcome<RefMut<'_, Device>> {
        let mut device = self.device.borrow_mut();
        if let Device::SetAside(aside) = &*device {
            *device = Device::Disk(aside.reopen(vm)?);
        }
        let is_closed = matches!(*device, Device::Closed);
        if is_closed || !self.allows(purpose) { Err(self.refuse(vm, purpose, is_closed)) } else { Ok(device) }
    }

    #[cold]
    fn refuse(&self, vm: &mut Vm, purpose: Use, is_closed: bool) -> Raised {
        use Layer::{Buffered, Raw, Text};
        use Use::{Flush, Query, Read, ReadLine, Seek, Tell, Truncate, Write};
        let lacks_method =
            matches!((&self.layer, purpose), (Buffered { .. }, Read | ReadLine | Write)) && !self.allows(purpose);
        if !is_closed || lacks_method {
            let message = match (&self.layer, purpose) {
                (Raw, Read | ReadLine) => "File not open for reading",
                (Raw, _) => "File not open for writing",
                (_, Truncate) => "truncate",
                (Text(_), Write) => "not writable",
                (Text(_), _) => "not readable",
                (_, Write) => "write",
                _ => "read",
            };
            return unsupported_operation(vm, message);
        }
        let message = match (&self.layer, purpose) {
            (Layer::Bytes(_), _) => "I/O operation on closed file.",
            (Layer::String(..), _) => "I/O operation on closed file",
            (Buffered { .. }, Read) => "read of closed file",
            (Buffered { .. }, ReadLine) => "readline of closed file",
            (Buffered { .. }, Write) => "write to closed file",
            (Buffered { .. }, Flush) if self.mode.is_writable => "flush of closed file",
            (Buffered { .. }, Seek) => "seek of closed file",
            (Buffered { .. }, Truncate) => "truncate of closed file",
            (_, Query) | (Buffered { .. }, Tell) | (Raw, Read | ReadLine | Write | Seek | Tell | Truncate) => {
                "I/O operation on closed file"
            }
            _ => "I/O operation on closed file.",
        };
        vm.throw(Exc::ValueError, message)
    }

    /// The next line, which is empty at the end.
    pub fn read_line(&self, vm: &mut Vm) -> Outcome<Value> {
        self.read(vm, Amount::LINE)
    }

    pub(super) fn read(&self, vm: &mut Vm, amount: Amount) -> Outcome<Value> {
        let device = &mut *self.device_for(vm, if amount.is_line { Use::ReadLine } else { Use::Read })?;
        let (mut bytes, until) = match &self.layer {
            Layer::Text(text) => return text.layer.borrow_mut().read(vm, device, amount),
            Layer::String(_, text) if let Device::Memory(memory) = device => {
                return text.borrow_mut().read(vm, memory, amount);
            }
            Layer::Buffered { scratch } => (scratch.take(), if amount.is_line { Until::Newline } else { Until::End }),
            _ if amount.is_line => (Vec::new(), Until::Newline),
            _ => (Vec::new(), if amount.most == usize::MAX { Until::End } else { Until::Pause }),
        };
        let result = device.read(vm, &mut bytes, amount.most, until).and_then(|()| vm.bytes_value(&bytes));
        if let (Layer::Buffered { scratch }, ..=super::text::CHUNK_SIZE) = (&self.layer, bytes.capacity()) {
            bytes.clear();
            scratch.set(bytes);
        }
        result
    }

    #[inline]
    pub fn write_text(&self, vm: &mut Vm, text: &str) -> Outcome<()> {
        let Layer::Text(file) = &self.layer else { return self.write_string(vm, text) };
        let device = &mut *self.device_for(vm, Use::Write)?;
        file.layer.borrow_mut().write(vm, device, text)
    }

    #[inline(never)]
    fn write_string(&self, vm: &mut Vm, text: &str) -> Outcome<()> {
        if let Layer::String(_, characters) = &self.layer
            && let Device::Memory(memory) = &mut *self.device_for(vm, Use::Write)?
        {
            return characters.borrow_mut().write(vm, memory, text);
        }
        throw!(vm, TypeError, "a bytes-like object is required, not 'str'")
    }

    /// Gives the number of characters or bytes.
    pub(super) fn write(&self, vm: &mut Vm, value: Value) -> Outcome<usize> {
        let value = value.unwrapped();
        if let (Layer::String(..), None) = (&self.layer, value.as_str()) {
            throw!(vm, TypeError, "string argument expected, got '{}'", model::type_name(vm, value));
        } else if self.is_text() {
            let text = str_argument(vm, value, "write() argument")?;
            return self.write_text(vm, &text).map(|()| value.as_str().map_or(0, |string| string.len()));
        }
        let bytes = &*bytes_argument(vm, value)?;
        let mut device = self.device_for(vm, Use::Write)?;
        match self.layer {
            Layer::Raw => device.write_some(vm, bytes),
            _ => device.write(vm, bytes).map(|()| bytes.len()),
        }
    }

    pub fn flush(&self, vm: &mut Vm) -> Outcome<()> {
        let device = &mut *self.device_for(vm, Use::Flush)?;
        match &self.layer {
            Layer::Text(text) => text.layer.borrow_mut().flush(vm, device),
            _ => device.flush(vm),
        }
    }

    fn next_line(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let line = self.read_line(vm);
        let has_ended = line.as_ref().is_ok_and(|&line| match line.as_str() {
            Some(text) => text.as_str().is_empty(),
            None => crate::stdlib::text::bytes_of(line).is_some_and(|bytes| bytes.is_empty()),
        });
        if let Layer::Text(text) = &self.layer {
            text.layer.borrow_mut().is_iterating = !has_ended;
        }
        line.map(|line| (!has_ended).then_some(line))
    }
}

impl Foreign for File {
    fn builtin_type(&self) -> &'static BuiltinType {
        match (&self.layer, self.mode.is_readable, self.mode.is_writable) {
            (Layer::Text(_), ..) => &methods::TEXT_FILE,
            (Layer::Raw, ..) => &methods::RAW_FILE,
            (Layer::Bytes(_), ..) => &module::BYTES_IO,
            (Layer::String(..), ..) => &module::STRING_IO,
            (_, true, true) => &methods::BINARY_FILE,
            (_, true, false) => &methods::BINARY_READER,
            (_, false, _) => &methods::BINARY_WRITER,
        }
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.name);
        if let Some(origin) = self.device.try_borrow().as_deref().ok().and_then(Device::origin) {
            origin.keeper.update(|other| other.min(tracer.keeper()));
        }
        match &self.layer {
            Layer::Text(text) => text.buffer.get().into_iter().for_each(|&buffer| tracer.value(buffer)),
            Layer::Bytes(bytes) | Layer::String(bytes, _) => tracer.object(*bytes),
            Layer::Raw | Layer::Buffered { .. } => {}
        }
    }

    fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        Some(self.next_line(vm))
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

pub(super) fn unsupported_operation_class(vm: &mut Vm) -> Outcome<Value> {
    const NAME: &str = "UnsupportedOperation";
    let cache = vm.extension::<UnsupportedOperation>();
    if let Some(&class) = cache.0.get() {
        return Ok(class);
    }
    let bases = [Exc::OSError, Exc::ValueError].map(|base| model::exception_class(vm, base).into());
    let (namespace, key, module) = (vm.new_dict(), vm.str_value("__module__"), vm.str_value("io"));
    namespace.insert(vm, key, module)?;
    let class = model::create_class(vm, NAME, NAME, &bases, namespace)?;
    Ok(*cache.0.get_or_init(|| class))
}

#[cold]
pub(super) fn unsupported_operation(vm: &mut Vm, message: &str) -> Raised {
    let exception = unsupported_operation_class(vm).and_then(|class| {
        let message = vm.str_value(message);
        vm.call(class, &[message])
    });
    exception.map_or_else(|raised| raised, |exception| model::raise(vm, exception))
}
