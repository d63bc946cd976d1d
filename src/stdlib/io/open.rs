//! The built-in `open`.

use std::cell::{Cell, RefCell};
use std::fs::OpenOptions;
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

use super::device::{Device, Shared};
use super::file::{File, Newline, TextMode};
use super::{Standard, path_of, with_file_system};
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};
use crate::stdlib::text::codec::{Codec, Encoding};
use crate::stdlib::text::str_argument;

pub static OPEN: &[Native] = &[Native::function("open", 0, 8, open).with_keywords()];

struct Mode {
    /// One of `r w a x`.
    letter: char,
    is_readable: bool,
    is_writable: bool,
    is_binary: bool,
}

impl Mode {
    fn parse(vm: &mut Vm, text: &str) -> Outcome<Self> {
        if text.chars().any(|letter| !"rwax+bt".contains(letter) || text.matches(letter).count() > 1) {
            throw!(vm, ValueError, "invalid mode: '{text}'");
        }
        let (is_binary, updates) = (text.contains('b'), text.contains('+'));
        if is_binary && text.contains('t') {
            throw!(vm, ValueError, "can't have text and binary mode at once");
        }
        let mut letters = text.chars().filter(|&letter| "rwax".contains(letter));
        match (letters.next(), letters.next()) {
            (Some(letter), None) => {
                let reads = letter == 'r';
                Ok(Self { letter, is_readable: reads || updates, is_writable: !reads || updates, is_binary })
            }
            (Some(_), Some(_)) => throw!(vm, ValueError, "must have exactly one of create/read/write/append mode"),
            _ => throw!(vm, ValueError, "Must have exactly one of create/read/write/append mode and at most one plus"),
        }
    }

    fn open(&self, path: &str) -> io::Result<std::fs::File> {
        let mut options = OpenOptions::new();
        options.read(self.is_readable).write(self.is_writable).append(self.letter == 'a').truncate(self.letter == 'w');
        let mut file = options.create(self.letter != 'r').create_new(self.letter == 'x').open(path)?;
        if file.metadata()?.is_dir() {
            // Only reading a directory gets the system to say what is wrong.
            file.read_exact(&mut [0])?;
        }
        if self.letter == 'a' {
            // A pipe has no end to move to.
            _ = file.seek(SeekFrom::End(0));
        }
        Ok(file)
    }
}

impl TextMode {
    /// Applies the `encoding`, `errors` and `newline` arguments of `function`.
    pub(super) fn configure(&mut self, vm: &mut Vm, function: &str, settings: [Option<Value>; 3]) -> Outcome<()> {
        let [encoding, errors, newline] = settings.map(|setting| setting.filter(|value| !value.is_none()));
        let codec = Codec::from_arguments(vm, function, encoding, errors)?;
        if matches!(codec.encoding, Encoding::Units { .. }) {
            return Err(vm.unsupported("text files in UTF-16 or UTF-32"));
        }
        if let Some(name) = encoding.and_then(Value::as_str) {
            (self.codec, self.encoding_name) = (codec, name.as_str().into());
        } else if errors.is_some() {
            self.codec.errors = codec.errors;
        }
        let Some(newline) = newline else { return Ok(()) };
        self.newline = match str_argument(vm, newline, &format!("{function}() argument 'newline'"))? {
            "" => Newline::Any,
            other => match ["\n", "\r", "\r\n"].into_iter().find(|&ending| ending == other) {
                Some(ending) => Newline::Exactly(ending),
                None => throw!(vm, ValueError, "illegal newline value: {other}"),
            },
        };
        Ok(())
    }
}

fn open(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let names = ["file", "mode", "buffering", "encoding", "errors", "newline", "closefd", "opener"];
    let [target, mode, _, encoding, errors, newline, _, opener] = model::parse_args(vm, "open", args, names, 1)?;
    let is_given = |argument: Option<Value>| argument.is_some_and(|value| !value.is_none());
    if is_given(opener) {
        return Err(vm.unsupported("the `opener` argument of `open`"));
    }
    let mode_text = mode.map_or(Ok("r"), |mode| str_argument(vm, mode, "open() argument 'mode'"))?;
    let mode = Mode::parse(vm, mode_text)?;
    let mut text = TextMode::utf_8(Newline::Translated);
    for (argument, name) in [(encoding, "an encoding"), (errors, "an errors"), (newline, "a newline")] {
        if mode.is_binary && is_given(argument) {
            throw!(vm, ValueError, "binary mode doesn't take {name} argument");
        }
    }
    text.configure(vm, "open", [encoding, errors, newline])?;
    let (name, device) = connect(vm, target.unwrap_or(Value::NONE), &mode)?;
    if let (Device::Disk(disk), 'a', true) = (&mut *device.borrow_mut(), mode.letter, text.codec.has_mark) {
        text.codec.has_mark = disk.seek(vm, SeekFrom::Current(0))? == 0;
    }
    Ok(vm.new_object(File {
        device,
        name,
        mode: mode_text.into(),
        is_readable: mode.is_readable,
        is_writable: mode.is_writable,
        text: (!mode.is_binary).then(|| RefCell::new(text)),
        scratch: Cell::default(),
    }))
}

/// The name and the device of a path, or of the number of a standard stream.
fn connect(vm: &mut Vm, target: Value, mode: &Mode) -> Outcome<(Value, Shared)> {
    let stream = match (target.as_int(), mode.is_readable, mode.is_writable) {
        (Some(0), true, false) => Standard::Input,
        (Some(1), false, true) => Standard::Output,
        (Some(2), false, true) => Standard::Error,
        (Some(_), ..) => return Err(vm.unsupported("file descriptors")),
        (None, ..) => {
            let path = path_of(vm, target)?;
            let file = with_file_system(vm, path, || mode.open(path))?;
            return Ok((vm.str_value(path), Device::disk(vm, file, mode.is_writable)));
        }
    };
    Ok((target, Rc::new(RefCell::new(Device::Standard(stream)))))
}
