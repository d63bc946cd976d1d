//! The `io` module: files in memory, and a text layer that is put on a binary file afterwards.

use std::cell::RefCell;
use std::io::SeekFrom;
use std::rc::Rc;

use super::device::Device;
use super::disk::DEFAULT_BUFFER_SIZE;
use super::file::{File, Layer, Use, unsupported_operation, unsupported_operation_class};
use super::memory::{Characters, Memory};
use super::methods::{self, BINARY_METHODS, METHODS, file, size_argument};
use super::newline::Newline;
use super::open::Mode;
use super::text::{Settings, TextLayer};
use crate::model::{self, slots};
use crate::runtime::{Args, BuiltinType, Native, Outcome, Value, Vm, throw};
use crate::stdlib::modules::LibraryModule;
use crate::stdlib::text::bytes_argument;

pub static MODULE: LibraryModule = LibraryModule {
    classes: &[
        &BASE,
        &RAW_BASE,
        &BUFFERED_BASE,
        &TEXT_BASE,
        &BYTES_IO,
        &STRING_IO,
        &methods::TEXT_FILE,
        &methods::BINARY_READER,
        &methods::BINARY_WRITER,
        &methods::BINARY_FILE,
        &methods::RAW_FILE,
    ],
    setup: Some(|vm, module| {
        let members = [
            ("open", vm.builtin("open").unwrap_or_else(|| (&super::OPEN[0]).into())),
            ("UnsupportedOperation", unsupported_operation_class(vm)?),
            ("SEEK_SET", Value::int(0)),
            ("SEEK_CUR", Value::int(1)),
            ("SEEK_END", Value::int(2)),
            ("DEFAULT_BUFFER_SIZE", Value::int(DEFAULT_BUFFER_SIZE as i64)),
        ];
        members.into_iter().for_each(|(name, value)| module.define(vm, name, value));
        Ok(())
    }),
    ..LibraryModule::named("io")
};

const fn abstract_type(name: &'static str, base: &'static BuiltinType) -> BuiltinType {
    BuiltinType { name, base: Some(base), constructor: None, methods: &[] }
}

static BASE: BuiltinType = abstract_type("io.IOBase", &model::OBJECT);
pub(super) static RAW_BASE: BuiltinType = abstract_type("io.RawIOBase", &BASE);
pub(super) static BUFFERED_BASE: BuiltinType = abstract_type("io.BufferedIOBase", &BASE);
pub(super) static TEXT_BASE: BuiltinType = abstract_type("io.TextIOBase", &BASE);

pub(super) static BYTES_IO: BuiltinType = BuiltinType {
    name: "_io.BytesIO",
    base: Some(&BUFFERED_BASE),
    constructor: Some(&Native::function("BytesIO", 0, 1, new_bytes).with_keywords()),
    methods: &[
        slots::ITERATOR,
        METHODS,
        BINARY_METHODS,
        MEMORY_METHODS,
        &[Native::method("getbuffer", 0, 0, |vm, _| Err(vm.unsupported("BytesIO.getbuffer")))],
    ],
};

pub(super) static STRING_IO: BuiltinType = BuiltinType {
    name: "_io.StringIO",
    base: Some(&TEXT_BASE),
    constructor: Some(&Native::function("StringIO", 0, 2, new_string).with_keywords()),
    methods: &[
        slots::ITERATOR,
        METHODS,
        MEMORY_METHODS,
        &[
            Native::getter("encoding", |_, _| Ok(Value::NONE)),
            Native::getter("errors", |_, _| Ok(Value::NONE)),
            Native::getter("line_buffering", |_, _| Ok(false.into())),
            Native::getter("newlines", |vm, args| {
                in_memory(vm, args, |vm, _, text| Ok(text.map_or(Value::NONE, |text| text.endings_seen.to_value(vm))))
            }),
        ],
    ],
};

static MEMORY_METHODS: &[Native] = &[
    Native::method("getvalue", 0, 0, |vm, args| {
        in_memory(vm, args, |vm, memory, text| match text {
            Some(_) => Characters::value(vm, memory),
            None => vm.bytes_value(memory.contents()),
        })
    }),
    Native::method("tell", 0, 0, |vm, args| {
        in_memory(vm, args, |_, memory, text| Ok(Value::int(text.map_or(memory.position, |text| text.position) as i64)))
    }),
    Native::method("seek", 1, 2, seek),
    Native::method("truncate", 0, 1, truncate),
    Native::method("fileno", 0, 0, |vm, _| Err(unsupported_operation(vm, "fileno"))),
    Native::method("detach", 0, 0, |vm, _| Err(unsupported_operation(vm, "detach"))),
];

fn in_memory(
    vm: &mut Vm,
    args: Args,
    action: impl FnOnce(&mut Vm, &mut Memory, Option<&mut Characters>) -> Outcome<Value>,
) -> Outcome<Value> {
    let file = file(vm, args)?;
    match (&mut *file.device_for(vm, Use::Other)?, &file.layer) {
        (Device::Memory(memory), Layer::Bytes(_)) => action(vm, memory, None),
        (Device::Memory(memory), Layer::String(_, text)) => action(vm, memory, Some(&mut text.borrow_mut())),
        _ => Err(model::wrong_receiver(vm, BYTES_IO.name, args[0])),
    }
}

fn new_file(vm: &mut Vm, memory: Memory, layer: Layer) -> Value {
    let mode = Mode { letter: 'r', is_readable: true, is_writable: true };
    vm.new_object(File { device: Rc::new(RefCell::new(Device::Memory(memory))), name: Value::UNSET, mode, layer })
}

fn new_bytes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([initial], mut memory) = (model::parse_args(vm, "BytesIO", args, ["initial_bytes"], 0)?, Memory::new(vm));
    if let Some(initial) = initial.filter(|initial| !initial.is_none()) {
        let bytes = bytes_argument(vm, initial)?;
        memory.write(vm, &bytes)?;
        memory.position = 0;
    }
    let layer = Layer::Bytes(memory.bytes);
    Ok(new_file(vm, memory, layer))
}

fn new_string(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [initial, newline] = model::parse_args(vm, "StringIO", args, ["initial_value", "newline"], 0)?;
    let newline = newline.map_or(Ok(Newline::Exactly("\n")), |given| Newline::from_argument(vm, "StringIO", given))?;
    let (mut memory, mut text) = (Memory::new(vm), Characters::new(newline));
    if let Some(initial) = initial.map(Value::unwrapped).filter(|initial| !initial.is_none()) {
        let Some(initial) = initial.text() else {
            throw!(vm, TypeError, "initial_value must be str or None, not {}", model::type_name(vm, initial))
        };
        text.write(vm, &mut memory, initial)?;
        text.seek(&mut memory, 0);
    }
    let layer = Layer::String(memory.bytes, Box::new(text.into()));
    Ok(new_file(vm, memory, layer))
}

fn seek(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let offset = model::as_index(vm, args[1])?;
    let whence = args.get(2).map_or(Ok(0), |&whence| model::as_index(vm, whence))?;
    in_memory(vm, args, |vm, memory, text| {
        let Some(text) = text else {
            let target = match (whence, offset) {
                (0, ..0) => throw!(vm, ValueError, "negative seek value {offset}"),
                (0, _) => SeekFrom::Start(offset as u64),
                (1, _) => SeekFrom::Current(offset),
                (2, _) => SeekFrom::End(offset),
                _ => throw!(vm, ValueError, "invalid whence ({whence}, should be 0, 1 or 2)"),
            };
            return Ok(Value::int(memory.seek(vm, target)? as i64));
        };
        let position = match (whence, offset) {
            (0, ..0) => throw!(vm, ValueError, "Negative seek position {offset}"),
            (0, _) => offset as usize,
            (1, 0) => text.position,
            (2, 0) => text.len,
            (1 | 2, _) => throw!(vm, OSError, "Can't do nonzero cur-relative seeks"),
            _ => throw!(vm, ValueError, "Invalid whence ({whence}, should be 0, 1 or 2)"),
        };
        text.seek(memory, position);
        Ok(Value::int(position as i64))
    })
}

fn truncate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let size = size_argument(vm, args)?;
    in_memory(vm, args, |vm, memory, text| {
        let size = size.unwrap_or(text.as_ref().map_or(memory.position, |text| text.position) as i64);
        match (usize::try_from(size), text) {
            (Ok(len), Some(text)) => text.truncate(memory, len),
            (Ok(len), None) => memory.bytes.items().truncate(len),
            (Err(_), Some(_)) => throw!(vm, ValueError, "Negative size value {size}"),
            (Err(_), None) => throw!(vm, ValueError, "negative size value {size}"),
        }
        Ok(Value::int(size))
    })
}

/// `TextIOWrapper(buffer)`
pub(super) fn wrap(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let names = ["buffer", "encoding", "errors", "newline", "line_buffering", "write_through"];
    let [buffer, encoding, errors, newline, line_buffering, write_through] =
        model::parse_args(vm, "TextIOWrapper", args, names, 1)?;
    let buffer = buffer.unwrap_or(Value::NONE);
    let Some(binary) = buffer.downcast::<File>().filter(|file| !file.is_text()) else {
        return Err(vm.unsupported("a TextIOWrapper over anything but a binary file or a BytesIO"));
    };
    let mut settings = Settings::utf_8(Newline::Translated);
    settings.apply(vm, "TextIOWrapper", [encoding, errors, newline])?;
    settings.is_line_buffered = line_buffering.map_or(Ok(false), |flag| model::truth(vm, flag))?;
    settings.writes_through = write_through.map_or(Ok(false), |flag| model::truth(vm, flag))?;
    let device = &mut *binary.device_for(vm, Use::Other)?;
    let layer = Layer::text(TextLayer::over(vm, device, settings)?, "", None);
    if let Layer::Text(text) = &layer {
        text.buffer.get_or_init(|| buffer);
    }
    Ok(vm.new_object(File { device: binary.device.clone(), layer, ..*binary }))
}
