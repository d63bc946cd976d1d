//! `print`, `input` and `exit`.

use crate::model::{self, number};
use crate::runtime::{Args, Exc, GcRef, Native, Outcome, Tag, Value, View, Vm, throw};
use crate::stdlib::io::{self, File, Standard};

pub static FUNCTIONS: &[Native] = &[
    Native::function("print", 0, Native::ANY_NUMBER, print).with_keywords().isolated(),
    Native::function("input", 0, 1, input).isolated(),
    Native::function("exit", 0, 1, exit).with_keywords(),
    Native::function("quit", 0, 1, exit).with_keywords(),
];

/// Where printed text goes.
#[derive(Clone, Copy)]
enum Sink {
    Host,
    File(GcRef<File>),
    /// Anything with a `write` method.
    Object(Value),
    Nowhere,
}

fn as_file(value: Value) -> Option<GcRef<File>> {
    value.as_object()?.contents()
}

/// The file that a stream has been replaced by. `print` and `input` promise the JIT to run no script code behind its
/// back, so nothing else will do.
fn replacement(vm: &mut Vm, stream: Standard, value: Value) -> Outcome<GcRef<File>> {
    as_file(value).ok_or_else(|| vm.unsupported(format!("replacing sys.{} by anything but a file", stream.name())))
}

impl Sink {
    #[inline]
    fn standard(vm: &mut Vm) -> Outcome<Self> {
        Ok(match Standard::Output.current(vm) {
            None => Self::Host,
            Some(value) if value.is_none() => Self::Nowhere,
            Some(value) => Self::File(replacement(vm, Standard::Output, value)?),
        })
    }

    #[inline]
    fn write(self, vm: &mut Vm, text: &str) -> Outcome<()> {
        match self {
            Self::Host => io::write_out(vm, text.as_bytes()),
            Self::File(file) => file.write_text(vm, text),
            Self::Object(object) => {
                let text = vm.checked_str(text)?;
                model::call_method(vm, object, "write", &[text]).map(drop)
            }
            Self::Nowhere => Ok(()),
        }
    }

    #[inline]
    fn show(self, vm: &mut Vm, value: Value) -> Outcome<()> {
        match value.view() {
            View::Str(string) => self.write(vm, string.as_str()),
            View::Int(int) => self.write(vm, itoa::Buffer::new().format(int)),
            _ => {
                number::repr(vm, value).unwrap_or_else(|| model::str(vm, value)).and_then(|text| self.write(vm, &text))
            }
        }
    }

    fn flush(self, vm: &mut Vm) -> Outcome<()> {
        match self {
            Self::Host => io::flush_out(vm),
            Self::File(file) => file.flush(vm),
            Self::Object(object) => model::call_method(vm, object, "flush", &[]).map(drop),
            Self::Nowhere => Ok(()),
        }
    }
}

fn punctuation(vm: &mut Vm, name: &str, given: Option<Value>, default: &'static str) -> Outcome<GcRef<str>> {
    match given.map(|given| (given, given.unwrapped().view())) {
        None | Some((_, View::None)) => Ok(default.into()),
        Some((_, View::Str(string))) => Ok(string.text()),
        Some((other, _)) => {
            throw!(vm, TypeError, "{name} must be None or a string, not {}", model::type_name(vm, other))
        }
    }
}

fn print(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [separator, end, file, flush] = model::parse_keywords(vm, "print", args, ["sep", "end", "file", "flush"])?;
    let (separator, end) = (punctuation(vm, "sep", separator, " ")?, punctuation(vm, "end", end, "\n")?);
    let sink = match file.filter(|file| !file.is_none()) {
        Some(file) => as_file(file).map_or(Sink::Object(file), Sink::File),
        None => Sink::standard(vm)?,
    };
    for (index, &value) in args.iter().enumerate() {
        if index > 0 {
            sink.write(vm, &separator)?;
        }
        sink.show(vm, value)?;
    }
    sink.write(vm, &end)?;
    if flush.map_or(Ok(false), |flush| model::truth(vm, flush))? {
        sink.flush(vm)?;
    }
    Ok(Value::NONE)
}

fn input(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(&prompt) = args.first() {
        Sink::standard(vm)?.show(vm, prompt)?;
    }
    if Standard::Input.current(vm).is_none() {
        crate::stdlib::import::import_module(vm, "sys")?;
    }
    let source = Standard::Input.current(vm).unwrap_or(Value::NONE);
    let line = replacement(vm, Standard::Input, source)?.read_line(vm)?;
    match line.text() {
        Some("") => throw!(vm, EOFError, "EOF when reading a line"),
        Some(text) => Ok(text.strip_suffix('\n').map_or(line, |text| vm.str_value(text))),
        None => throw!(vm, TypeError, "object.readline() returned non-string"),
    }
}

pub fn exit(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [code] = model::parse_args(vm, "exit", args, ["code"], 0)?;
    Err(model::throw_with(vm, Exc::SystemExit, code.filter(|code| code.tag() != Tag::None).as_slice()))
}
