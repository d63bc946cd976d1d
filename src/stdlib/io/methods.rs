//! The types of file objects, and their methods.

use std::cell::{Cell, RefMut};
use std::io::SeekFrom;

use super::Standard;
use super::device::{Device, Disk};
use super::file::{Amount, File, TextMode, unsupported_operation};
use crate::model::{self, slots};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Native, Outcome, Value, Vm, throw};
use crate::stdlib::text;

const fn file_type(name: &'static str, methods: &'static [&'static [Native]]) -> BuiltinType {
    BuiltinType { name, base: Some(&model::OBJECT), constructor: None, methods }
}

pub static TEXT_FILE: BuiltinType = file_type("_io.TextIOWrapper", &[slots::ITERATOR, METHODS, TEXT_METHODS]);
pub static BINARY_READER: BuiltinType = file_type("_io.BufferedReader", &[slots::ITERATOR, METHODS]);
pub static BINARY_WRITER: BuiltinType = file_type("_io.BufferedWriter", &[slots::ITERATOR, METHODS]);
pub static BINARY_FILE: BuiltinType = file_type("_io.BufferedRandom", &[slots::ITERATOR, METHODS]);

static METHODS: &[Native] = &[
    Native::method("read", 0, 1, |vm, args| read(vm, args, false)),
    Native::method("readline", 0, 1, |vm, args| read(vm, args, true)),
    Native::method("readlines", 0, 1, read_lines),
    Native::method("write", 1, 1, |vm, args| Ok(Value::int(file(vm, args)?.write(vm, args[1])? as i64))),
    Native::method("writelines", 1, 1, write_lines),
    Native::method("flush", 0, 0, |vm, args| file(vm, args)?.flush(vm).map(|()| Value::NONE)),
    Native::method("close", 0, 0, close),
    Native::method("seek", 1, 2, seek),
    Native::method("tell", 0, 0, |vm, args| Ok(Value::int(disk(vm, args)?.seek(vm, SeekFrom::Current(0))? as i64))),
    Native::method("truncate", 0, 1, truncate),
    Native::method("readable", 0, 0, |vm, args| Ok(file(vm, args)?.is_readable.into())),
    Native::method("writable", 0, 0, |vm, args| Ok(file(vm, args)?.is_writable.into())),
    Native::method("seekable", 0, 0, |vm, args| Ok(standard_stream(vm, args)?.is_none().into())),
    Native::method("isatty", 0, 0, |vm, args| {
        Ok((standard_stream(vm, args)? == Some(Standard::Input) && vm.host.stdin_is_terminal).into())
    }),
    Native::method("fileno", 0, 0, |vm, args| match standard_stream(vm, args)? {
        Some(stream) => Ok(Value::int(stream as i64)),
        None => Err(vm.unsupported("file descriptors")),
    }),
    Native::method("__enter__", 0, 0, |vm, args| file(vm, args)?.open_device(vm).map(|_| args[0])),
    Native::method("__exit__", 0, 3, close),
    Native::method("__repr__", 0, 0, repr),
    Native::getter("closed", |vm, args| Ok(matches!(*file(vm, args)?.device.borrow(), Device::Closed).into())),
    Native::getter("name", |vm, args| Ok(file(vm, args)?.name)),
    Native::getter("mode", |vm, args| file(vm, args).map(|file| vm.str_value(&file.mode))),
];

static TEXT_METHODS: &[Native] = &[
    Native::getter("buffer", buffer),
    Native::getter("encoding", |vm, args| text_mode(vm, args).map(|mode| vm.str_value(&mode.encoding_name))),
    Native::getter("errors", |vm, args| text_mode(vm, args).map(|mode| vm.str_value(&mode.codec.errors))),
    Native::method("reconfigure", 0, 0, reconfigure).with_keywords(),
];

#[inline]
fn file<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a File> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, TEXT_FILE.name, args[0]))
}

fn text_mode<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<RefMut<'a, TextMode>> {
    let mode = file(vm, args)?.text.as_ref().map(|mode| mode.borrow_mut());
    mode.ok_or_else(|| model::wrong_receiver(vm, TEXT_FILE.name, args[0]))
}

fn standard_stream(vm: &mut Vm, args: Args) -> Outcome<Option<Standard>> {
    Ok(if let Device::Standard(stream) = *file(vm, args)?.open_device(vm)? { Some(stream) } else { None })
}

fn disk<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<RefMut<'a, Disk>> {
    let device = file(vm, args)?.open_device(vm)?;
    let disk = RefMut::filter_map(device, |device| if let Device::Disk(disk) = device { Some(disk) } else { None });
    disk.map_err(|_| unsupported_operation(vm, "underlying stream is not seekable"))
}

fn size_argument(vm: &mut Vm, args: Args) -> Outcome<usize> {
    text::limit(vm, args.get(1).copied().filter(|size| !size.is_none()))
}

fn read(vm: &mut Vm, args: Args, is_line: bool) -> Outcome<Value> {
    let most = size_argument(vm, args)?;
    file(vm, args)?.read(vm, Amount { is_line, most })
}

fn read_lines(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let hint = Some(size_argument(vm, args)?).filter(|&hint| hint > 0).unwrap_or(usize::MAX);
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
    let (file, cursor) = (file(vm, args)?, Cursor::over(vm, args[1])?);
    while let Some(line) = cursor.next(vm)? {
        file.write(vm, line)?;
    }
    Ok(Value::NONE)
}

fn close(vm: &mut Vm, args: Args) -> Outcome<Value> {
    file(vm, args)?.device.replace(Device::Closed).flush(vm).map(|()| Value::NONE)
}

fn seek(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let offset = model::as_index(vm, args[1])?;
    let whence = args.get(2).map_or(Ok(0), |&whence| model::as_index(vm, whence))?;
    let target = match (whence, offset, file(vm, args)?.is_text()) {
        (0, ..0, _) => throw!(vm, ValueError, "negative seek position {offset}"),
        (0, ..) => SeekFrom::Start(offset as u64),
        (1, 0, _) | (1, _, false) => SeekFrom::Current(offset),
        (2, 0, _) | (2, _, false) => SeekFrom::End(offset),
        (1, ..) => return Err(unsupported_operation(vm, "can't do nonzero cur-relative seeks")),
        (2, ..) => return Err(unsupported_operation(vm, "can't do nonzero end-relative seeks")),
        _ => throw!(vm, ValueError, "invalid whence ({whence}, should be 0, 1 or 2)"),
    };
    Ok(Value::int(disk(vm, args)?.seek(vm, target)? as i64))
}

fn truncate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let size = size_argument(vm, args)?;
    if !file(vm, args)?.is_writable {
        return Err(unsupported_operation(vm, "truncate"));
    }
    let mut disk = disk(vm, args)?;
    let length = if size == usize::MAX { disk.seek(vm, SeekFrom::Current(0))? } else { size as u64 };
    disk.truncate(vm, length).map(|()| Value::int(length as i64))
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let file = file(vm, args)?;
    let (class, name) = (crate::runtime::Foreign::builtin_type(file).name, model::repr(vm, file.name)?);
    let details =
        file.text.as_ref().map(|text| format!(" mode='{}' encoding='{}'", file.mode, text.borrow().encoding_name));
    Ok(vm.str_value(&format!("<{class} name={name}{}>", details.unwrap_or_default())))
}

fn buffer(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let file = file(vm, args)?;
    let mode = format!("{}b", file.mode.replace('t', "")).into();
    Ok(vm.new_object(File { device: file.device.clone(), mode, text: None, scratch: Cell::default(), ..*file }))
}

/// Buffering is the host's choice, so those settings change nothing.
fn reconfigure(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let names = ["encoding", "errors", "newline", "line_buffering", "write_through"];
    let [encoding, errors, newline, ..] = model::parse_keywords(vm, "reconfigure", args, names)?;
    text_mode(vm, args)?.configure(vm, "reconfigure", [encoding, errors, newline]).map(|()| Value::NONE)
}
