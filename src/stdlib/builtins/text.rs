//! `format`, `ascii`, `ord` and `chr`.

use crate::model;
use crate::runtime::{Args, Intrinsic, Native, Outcome, Value, View, Vm, throw};
use crate::stdlib::text;
use crate::stdlib::types::string::to_str;

pub static FUNCTIONS: &[Native] = &[
    Native::function("format", 1, 2, format).isolated(),
    Native::function("ascii", 1, 1, ascii).isolated(),
    Native::function("ord", 1, 1, ord).isolated().intrinsic(Intrinsic::Ord),
    Native::function("chr", 1, 1, chr).isolated().intrinsic(Intrinsic::Chr),
];

fn format(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let spec = &*args.get(1).map_or(Ok("".into()), |&spec| text::str_argument(vm, spec, "format() argument 2"))?;
    match (args[0].view(), spec) {
        (View::Str(_) | View::Int(_), "") => to_str(vm, args[0]),
        _ => model::format(vm, args[0], spec).and_then(|text| vm.checked_str(&text)),
    }
}

fn ascii(vm: &mut Vm, args: Args) -> Outcome<Value> {
    text::ascii(vm, args[0]).and_then(|text| vm.checked_str(&text))
}

fn ord(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (first, length) = match (args[0].unwrapped().as_str(), text::bytes_of(args[0])) {
        (Some(string), _) => (string.as_str().chars().next().map(u32::from), string.len()),
        (_, Some(bytes)) => (bytes.first().copied().map(u32::from), bytes.len()),
        _ => throw!(vm, TypeError, "ord() expected string of length 1, but {} found", model::type_name(vm, args[0])),
    };
    match first {
        Some(code) if length == 1 => Ok(Value::int(code.into())),
        _ => throw!(vm, TypeError, "ord() expected a character, but string of length {length} found"),
    }
}

fn chr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match model::as_integer(vm, args[0])?.as_int().map(i32::try_from) {
        Some(Ok(code @ 0..0x11_0000)) => text::character(vm, code as u32).map(|character| vm.char_value(character)),
        Some(Ok(_)) => throw!(vm, ValueError, "chr() arg not in range(0x110000)"),
        _ => throw!(vm, OverflowError, "Python int too large to convert to C int"),
    }
}
