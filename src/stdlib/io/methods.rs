//! The types of file objects, and their methods.

use std::io::{self, SeekFrom};

use super::device::{Device, Until};
use super::file::{File, Layer, Text, Use, unsupported_operation};
use super::module::{BUFFERED_BASE, RAW_BASE, TEXT_BASE, wrap};
use super::open::reconfigure;
use super::text::{Amount, Settings, Stream};
use crate::model::{self, slots};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Array, BuiltinType, Foreign, Native, Outcome, Raised, Value, Vm, throw};

const fn buffered_type(name: &'static str, methods: &'static [&'static [Native]]) -> BuiltinType {
    BuiltinType { name, base: Some(&BUFFERED_BASE), constructor: None, methods }
}

pub static TEXT_FILE: BuiltinType = BuiltinType {
    name: "_io.TextIOWrapper",
    base: Some(&TEXT_BASE),
    constructor: Some(&Native::function("TextIOWrapper", 0, 6, wrap).with_keywords()),
    methods: &[slots::ITERATOR, METHODS, NAMED_METHODS, TEXT_METHODS],
};
pub static BINARY_READER: BuiltinType = buffered_type("_io.BufferedReader", BUFFERED_METHODS);
pub static BINARY_WRITER: BuiltinType = buffered_type("_io.BufferedWriter", BUFFERED_METHODS);
pub static BINARY_FILE: BuiltinType = buffered_type("_io.BufferedRandom", BUFFERED_METHODS);
pub static RAW_FILE: BuiltinType = BuiltinType {
    name: "_io.FileIO",
    base: Some(&RAW_BASE),
    constructor: None,
    methods: &[slots::ITERATOR, METHODS, NAMED_METHODS, RAW_METHODS],
};

static BUFFERED_METHODS: &[&[Native]] = &[slots::ITERATOR, METHODS, NAMED_METHODS, BINARY_METHODS];

pub(super) static METHODS: &[Native] = &[
    Native::method("read", 0, 1, |vm, args| read(vm, args, false)),
    Native::method("readline", 0, 1, |vm, args| read(vm, args, true)),
    Native::method("readlines", 0, 1, read_lines),
    Native::method("write", 1, 1, |vm, args| Ok(Value::int(file(vm, args)?.write(vm, args[1])? as i64))),
    Native::method("writelines", 1, 1, write_lines),
    Native::method("flush", 0, 0, |vm, args| file(vm, args)?.flush(vm).map(|()| Value::NONE)),
    Native::method("close", 0, 0, close),
    Native::method("seek", 1, 2, seek),
    Native::method("tell", 0, 0, tell),
    Native::method("truncate", 0, 1, truncate),
    Native::method("readable", 0, 0, |vm, args| is_able(vm, args, |file| file.mode.is_readable)),
    Native::method("writable", 0, 0, |vm, args| is_able(vm, args, |file| file.mode.is_writable)),
    Native::method("seekable", 0, 0, |vm, args| Ok(file(vm, args)?.device_for(vm, Use::Query)?.is_seekable().into())),
    Native::method("isatty", 0, 0, |vm, args| Ok(file(vm, args)?.device_for(vm, Use::Query)?.is_terminal(vm).into())),
    Native::method("fileno", 0, 0, |vm, args| match *file(vm, args)?.device_for(vm, Use::Query)? {
        Device::Standard(stream) => Ok(Value::int(stream as i64)),
        _ => Err(vm.unsupported("file descriptors")),
    }),
    Native::method("__enter__", 0, 0, |vm, args| file(vm, args)?.device_for(vm, Use::Other).map(|_| args[0])),
    Native::method("__exit__", 0, 3, close),
    Native::getter("closed", |vm, args| Ok(is_closed(file(vm, args)?).into())),
];

static NAMED_METHODS: &[Native] = &[
    Native::method("__repr__", 0, 0, repr),
    Native::getter("name", |vm, args| match file(vm, args)?.name {
        name if name.is_unset() => Err(lacks(vm, args[0], "name")),
        name => Ok(name),
    }),
    Native::getter("mode", |vm, args| match &*mode_name(file(vm, args)?) {
        "" => Err(lacks(vm, args[0], "mode")),
        mode => Ok(vm.str_value(mode)),
    }),
];

pub(super) static BINARY_METHODS: &[Native] =
    &[Native::method("read1", 0, 1, read_arrived), Native::method("readinto", 1, 1, read_into)];

static TEXT_METHODS: &[Native] = &[
    Native::getter("buffer", buffer),
    Native::getter("encoding", |vm, args| setting(vm, args, |vm, settings| vm.str_value(&settings.encoding_name))),
    Native::getter("errors", |vm, args| setting(vm, args, |vm, settings| vm.str_value(&settings.codec.errors))),
    Native::getter("line_buffering", |vm, args| setting(vm, args, |_, settings| settings.is_line_buffered.into())),
    Native::getter("write_through", |vm, args| setting(vm, args, |_, settings| settings.writes_through.into())),
    Native::getter("newlines", |vm, args| Ok(text(vm, args)?.layer.borrow().endings_seen.to_value(vm))),
    Native::method("detach", 0, 0, |vm, args| file(vm, args)?.flush(vm).and_then(|()| buffer(vm, args))),
    Native::method("reconfigure", 0, 0, |vm, args| {
        let (file, text) = (file(vm, args)?, text(vm, args)?);
        reconfigure(vm, file, text, args).map(|()| Value::NONE)
    })
    .with_keywords(),
];

static RAW_METHODS: &[Native] =
    &[Native::method("readall", 0, 0, |vm, args| read(vm, args, false)), Native::method("readinto", 1, 1, read_into)];

#[inline]
pub(super) fn file<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a File> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, TEXT_FILE.name, args[0]))
}

fn text<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Text> {
    match &file(vm, args)?.layer {
        Layer::Text(text) => Ok(text),
        _ => Err(model::wrong_receiver(vm, TEXT_FILE.name, args[0])),
    }
}

fn setting(vm: &mut Vm, args: Args, get: fn(&mut Vm, &Settings) -> Value) -> Outcome<Value> {
    text(vm, args).map(|text| get(vm, text.layer.borrow().settings()))
}

fn lacks(vm: &mut Vm, file: Value, attribute: &str) -> Raised {
    let attribute = vm.intern(attribute);
    model::no_attribute(vm, file, attribute)
}

fn is_closed(file: &File) -> bool {
    matches!(*file.device.borrow(), Device::Closed)
}

fn mode_name(file: &File) -> String {
    if let Layer::Text(text) = &file.layer { text.mode.to_string() } else { file.mode.binary_name() }
}

/// A buffered file knows what it could never do, even once it is closed.
fn is_able(vm: &mut Vm, args: Args, ability: fn(&File) -> bool) -> Outcome<Value> {
    let file = file(vm, args)?;
    if ability(file) || matches!(file.layer, Layer::Raw) {
        file.device_for(vm, Use::Query)?;
    }
    Ok(ability(file).into())
}

pub(super) fn size_argument(vm: &mut Vm, args: Args) -> Outcome<Option<i64>> {
    args.get(1).filter(|size| !size.is_none()).map(|&size| model::as_index(vm, size)).transpose()
}

fn read(vm: &mut Vm, args: Args, is_line: bool) -> Outcome<Value> {
    let (file, size) = (file(vm, args)?, size_argument(vm, args)?.unwrap_or(-1));
    if size < -1 && !is_line && file.mode.is_readable && matches!(file.layer, Layer::Buffered { .. }) {
        throw!(vm, ValueError, "read length must be non-negative or -1");
    }
    file.read(vm, Amount { is_line, most: usize::try_from(size).unwrap_or(usize::MAX) })
}

fn read_arrived(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let most = size_argument(vm, args)?.and_then(|size| usize::try_from(size).ok()).unwrap_or(usize::MAX);
    let mut bytes = Vec::new();
    file(vm, args)?.device_for(vm, Use::Read)?.read(vm, &mut bytes, most, Until::Pause)?;
    vm.bytes_value(&bytes)
}

fn read_into(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some(target) = args[1].as_array().filter(|array| array.type_code() == Array::BYTE_ARRAY) else {
        throw!(vm, TypeError, "readinto() argument must be a bytearray, not {}", model::type_name(vm, args[1]))
    };
    let (file, mut bytes) = (file(vm, args)?, Vec::new());
    let until = if matches!(file.layer, Layer::Raw) { Until::Pause } else { Until::End };
    file.device_for(vm, Use::Read)?.read(vm, &mut bytes, target.items().len(), until)?;
    target.items().cells::<u8>(vm).unwrap_or_default().iter().zip(&bytes).for_each(|(cell, &byte)| cell.set(byte));
    Ok(Value::int(bytes.len() as i64))
}

fn read_lines(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let hint = size_argument(vm, args)?.filter(|&hint| hint > 0).map_or(usize::MAX, |hint| hint as usize);
    let file = file(vm, args)?;
    file.device_for(vm, Use::Other)?;
    // A `BytesIO` alone stops as soon as it has reached the hint.
    let hint = hint - usize::from(matches!(file.layer, Layer::Bytes(_)));
    let (cursor, lines, mut total) = (Cursor::over(vm, args[0])?, vm.empty_list(), 0);
    while total <= hint
        && let Some(line) = cursor.next(vm)?
    {
        total += model::len(vm, line)?;
        lines.push(vm, line)?;
    }
    Ok(lines.into())
}

fn write_lines(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let file = file(vm, args)?;
    file.device_for(vm, Use::Other)?;
    let cursor = Cursor::over(vm, args[1])?;
    while let Some(line) = cursor.next(vm)? {
        file.write(vm, line)?;
    }
    Ok(Value::NONE)
}

fn close(vm: &mut Vm, args: Args) -> Outcome<Value> {
    file(vm, args)?.device.borrow_mut().close(vm).map(|()| Value::NONE)
}

fn invalid_argument(vm: &mut Vm) -> Raised {
    model::throw_os_error(vm, &io::Error::from_raw_os_error(libc::EINVAL), None)
}

fn require_seekable_text(vm: &mut Vm, device: &Device) -> Outcome<()> {
    if device.is_seekable() { Ok(()) } else { Err(unsupported_operation(vm, "underlying stream is not seekable")) }
}

fn tell(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let file = file(vm, args)?;
    let device = &mut *file.device_for(vm, Use::Tell)?;
    let position = match &file.layer {
        Layer::Text(text) => require_seekable_text(vm, device).and_then(|()| text.layer.borrow_mut().tell(vm, device)),
        _ => device.position(vm),
    };
    Ok(Value::int(position? as i64))
}

fn seek(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (file, offset) = (file(vm, args)?, model::as_index(vm, args[1])?);
    let whence = args.get(2).map_or(Ok(0), |&whence| model::as_index(vm, whence))?;
    let is_buffered = matches!(file.layer, Layer::Buffered { .. });
    if is_buffered && !(0..=2).contains(&whence) {
        throw!(vm, ValueError, "whence value {whence} unsupported");
    }
    let device = &mut *file.device_for(vm, Use::Seek)?;
    let position = match (&file.layer, whence) {
        (Layer::Text(text), _) => seek_in_text(vm, file, text, device, offset, whence),
        _ if is_buffered && !device.is_seekable() => Err(unsupported_operation(vm, "File or stream is not seekable.")),
        (_, 0) => device.seek(vm, SeekFrom::Start(offset as u64)),
        (_, 1) => device.seek(vm, SeekFrom::Current(offset)),
        (_, 2) => device.seek(vm, SeekFrom::End(offset)),
        _ => Err(invalid_argument(vm)),
    };
    Ok(Value::int(position? as i64))
}

fn seek_in_text(vm: &mut Vm, file: &File, text: &Text, device: &mut Device, offset: i64, whence: i64) -> Outcome<u64> {
    require_seekable_text(vm, device)?;
    let mut layer = text.layer.borrow_mut();
    let position = match (whence, offset) {
        (0, ..0) => throw!(vm, ValueError, "negative seek position {offset}"),
        (0, _) => offset as u64,
        (1, 0) => layer.tell(vm, device)?,
        (2, 0) => return layer.seek_to_end(vm, device),
        (1, _) => return Err(unsupported_operation(vm, "can't do nonzero cur-relative seeks")),
        (2, _) => return Err(unsupported_operation(vm, "can't do nonzero end-relative seeks")),
        _ => throw!(vm, ValueError, "invalid whence ({whence}, should be 0, 1 or 2)"),
    };
    layer.seek(vm, device, position, file.mode.is_readable).map(|()| position)
}

fn truncate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (file, size) = (file(vm, args)?, size_argument(vm, args)?);
    if file.is_text() {
        file.flush(vm)?;
    }
    let mut device = file.device_for(vm, Use::Truncate)?;
    let length = size.map(|size| u64::try_from(size).map_err(|_| invalid_argument(vm))).transpose()?;
    Ok(Value::int(device.truncate(vm, length)? as i64))
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let file = file(vm, args)?;
    let name = if file.name.is_unset() { String::new() } else { format!(" name={}", model::repr(vm, file.name)?) };
    let mode =
        Some(mode_name(file)).filter(|mode| !mode.is_empty()).map(|mode| format!(" mode='{mode}'")).unwrap_or_default();
    let details = match &file.layer {
        Layer::Text(text) => {
            format!("{name}{mode} encoding='{}'", text.layer.borrow().settings().encoding_name)
        }

        Layer::Raw if is_closed(file) => " [closed]".to_owned(),
        Layer::Raw => format!("{name}{mode} closefd=True"),
        _ => name,
    };
    Ok(vm.str_value(&format!("<{}{details}>", file.builtin_type().name)))
}

fn buffer(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (file, text) = (file(vm, args)?, text(vm, args)?);
    let make = || vm.new_object(File { device: file.device.clone(), layer: Layer::buffered(), ..*file });
    Ok(*text.buffer.get_or_init(make))
}
