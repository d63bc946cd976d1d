//! The built-in `open`, and the settings of a text file.

use std::cell::RefCell;
use std::rc::Rc;

use super::device::Device;
use super::disk::{DEFAULT_BUFFER_SIZE, Disk};
use super::file::{File, Layer, Text, Use, unsupported_operation};
use super::newline::Newline;
use super::set_aside::OpenedFiles;
use super::text::{CHUNK_SIZE, Settings, TextLayer};
use super::{Standard, path_of};
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};
use crate::stdlib::text::codec::Codec;
use crate::stdlib::text::str_argument;

pub static OPEN: &[Native] = &[Native::function("open", 0, 8, open).with_keywords()];

#[derive(Clone, Copy)]
pub(super) struct Mode {
    /// One of `r w a x`.
    pub letter: char,
    pub is_readable: bool,
    pub is_writable: bool,
}

impl Mode {
    fn parse(vm: &mut Vm, text: &str) -> Outcome<Self> {
        if text.chars().any(|letter| !"rwax+bt".contains(letter) || text.matches(letter).count() > 1) {
            throw!(vm, ValueError, "invalid mode: '{text}'");
        }
        let updates = text.contains('+');
        if text.contains('b') && text.contains('t') {
            throw!(vm, ValueError, "can't have text and binary mode at once");
        }
        let mut letters = text.chars().filter(|&letter| "rwax".contains(letter));
        match (letters.next(), letters.next()) {
            (Some(letter), None) => {
                let reads = letter == 'r';
                Ok(Self { letter, is_readable: reads || updates, is_writable: !reads || updates })
            }
            (Some(_), Some(_)) => throw!(vm, ValueError, "must have exactly one of create/read/write/append mode"),
            _ => throw!(vm, ValueError, "Must have exactly one of create/read/write/append mode and at most one plus"),
        }
    }

    /// What a binary file calls it.
    pub fn binary_name(self) -> String {
        match (self.letter, self.is_readable && self.is_writable) {
            ('w', true) => "rb+".to_owned(),
            (letter, updates) => format!("{letter}b{}", if updates { "+" } else { "" }),
        }
    }
}

fn given(argument: Option<Value>) -> Option<Value> {
    argument.filter(|value| !value.is_none())
}

impl Settings {
    /// Applies the `encoding`, `errors` and `newline` arguments of `function`.
    pub(super) fn apply(
        &mut self,
        vm: &mut Vm,
        function: &str,
        [encoding, errors, newline]: [Option<Value>; 3],
    ) -> Outcome<()> {
        let encoding = match given(encoding) {
            Some(name) if name.as_str().is_some_and(|name| name.as_str() == "locale") => Some(vm.str_value("utf-8")),
            other => other,
        };
        let codec = Codec::from_arguments(vm, function, encoding, given(errors))?;
        if let Some(name) = encoding.and_then(Value::as_str) {
            (self.codec, self.encoding_name) = (codec, name.as_str().to_owned().into());
        } else if given(errors).is_some() {
            self.codec.errors = codec.errors;
        }
        self.newline = newline.map_or(Ok(self.newline), |newline| Newline::from_argument(vm, function, newline))?;
        Ok(())
    }
}

fn open(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let names = ["file", "mode", "buffering", "encoding", "errors", "newline", "closefd", "opener"];
    let [target, mode, buffering, encoding, errors, newline, closefd, opener] =
        model::parse_args(vm, "open", args, names, 1)?;
    if given(opener).is_some() {
        return Err(vm.unsupported("the `opener` argument of `open`"));
    }
    let mode_text = &*mode.map_or(Ok("r".into()), |mode| str_argument(vm, mode, "open() argument 'mode'"))?;
    let buffering = buffering.map_or(Ok(-1), |buffering| model::as_index(vm, buffering))?;
    if i32::try_from(buffering).is_err() {
        throw!(vm, OverflowError, "Python int too large to convert to C int");
    }
    let (mode, is_binary) = (Mode::parse(vm, mode_text)?, mode_text.contains('b'));
    for (argument, name) in [(encoding, "an encoding"), (errors, "an errors"), (newline, "a newline")] {
        if is_binary && given(argument).is_some() {
            throw!(vm, ValueError, "binary mode doesn't take {name} argument");
        }
    }
    let target = target.unwrap_or(Value::NONE);
    if target.as_int().is_none() && !closefd.map_or(Ok(true), |closefd| model::truth(vm, closefd))? {
        throw!(vm, ValueError, "Cannot use closefd=False with file name");
    }
    if buffering == 0 && !is_binary {
        throw!(vm, ValueError, "can't have unbuffered text I/O");
    }
    let mut settings = Settings::utf_8(Newline::Translated);
    settings.apply(vm, "open", [encoding, errors, newline])?;

    let chosen_size = usize::try_from(buffering).ok().filter(|&size| size != 1);
    // CPython's text layer holds back a chunk of its own, whatever the buffer beneath it.
    let size = chosen_size.map_or(DEFAULT_BUFFER_SIZE, |size| if is_binary { size } else { size.max(CHUNK_SIZE) });
    let (name, mut device) = connect(vm, target, mode, size)?;
    let layer = if is_binary {
        if size == 0 { Layer::Raw } else { Layer::buffered() }
    } else {
        settings.is_line_buffered = buffering == 1 || (buffering < 0 && device.is_terminal(vm));
        Layer::text(TextLayer::over(vm, &mut device, settings)?, mode_text, chosen_size)
    };
    let device = Rc::new(RefCell::new(device));
    vm.extension::<OpenedFiles>().add(&device);
    Ok(vm.new_object(File { device, name, mode, layer }))
}

/// The name and the device of a path, or of the number of a standard stream.
fn connect(vm: &mut Vm, target: Value, mode: Mode, buffer_size: usize) -> Outcome<(Value, Device)> {
    let stream = match (target.as_int(), mode.is_readable, mode.is_writable) {
        (Some(0), true, false) => Standard::Input,
        (Some(1), false, true) => Standard::Output,
        (Some(2), false, true) => Standard::Error,
        (Some(_), ..) => return Err(vm.unsupported("file descriptors")),
        (None, ..) => {
            let path = &*path_of(vm, target)?;
            let disk = Disk::open(vm, path, mode, buffer_size)?;
            return Ok((vm.str_value(path), Device::Disk(disk)));
        }
    };
    Ok((target, Device::Standard(stream)))
}

pub(super) fn reconfigure(vm: &mut Vm, file: &File, text: &Text, args: Args) -> Outcome<()> {
    let names = ["encoding", "errors", "newline", "line_buffering", "write_through"];
    let [encoding, errors, newline, line_buffering, write_through] =
        model::parse_keywords(vm, "reconfigure", args, names)?;
    let changes_decoding = given(encoding).or(given(errors)).or(newline).is_some();
    if changes_decoding && text.layer.borrow().has_read_ahead() {
        let message = "It is not possible to set the encoding or newline of stream after the first read";
        return Err(unsupported_operation(vm, message));
    }
    let mut settings = text.layer.borrow().settings().clone();
    settings.apply(vm, "reconfigure", [encoding, errors, newline])?;
    let mut flag = |argument, old| given(argument).map_or(Ok(old), |new| Ok(model::as_index(vm, new)? != 0));
    let is_line_buffered = flag(line_buffering, settings.is_line_buffered)?;
    let writes_through = flag(write_through, settings.writes_through)?;

    let (device, layer) = (&mut *file.device_for(vm, Use::Flush)?, &mut *text.layer.borrow_mut());
    layer.flush(vm, device)?;
    if changes_decoding {
        *layer = TextLayer::over(vm, device, settings)?;
    }
    layer.set_buffering(is_line_buffered, writes_through);
    if let (Device::Disk(disk), Some(size)) = (device, text.buffer_size) {
        disk.hold_back_at_most(if writes_through { size } else { usize::MAX });
    }
    Ok(())
}
