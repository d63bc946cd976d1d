//! The `decimal` module. It is written in Python; here are the few steps that it cannot take quickly by itself.

use std::f64::consts::LOG10_2;

use dashu_int::IBig;

use super::LibraryModule;
use crate::model::format::{self, Spec};
use crate::model::number::{big, float, int, parse};
use crate::model::{self, type_name};
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};
use crate::stdlib::builtins::numbers::integer_argument;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        Native::function("_digit_count", 1, 1, digit_count).isolated(),
        Native::function("_to_digits", 1, 1, to_digits).isolated(),
        Native::function("_from_digits", 1, 1, from_digits).isolated(),
        Native::function("_read_spec", 1, 1, read_spec).isolated(),
        Native::function("_lay_out", 3, 3, lay_out).isolated(),
    ],
    source: Some(concat!(
        include_str!("context.py"),
        include_str!("arithmetic.py"),
        include_str!("powers.py"),
        include_str!("text.py"),
        include_str!("number.py"),
    )),
    ..LibraryModule::named("decimal")
};

/// `len(str(coefficient))`.
fn digit_count(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(wide) = int::as_wide(args[0]) {
        return Ok(Value::int(i64::from(wide.max(1).ilog10()) + 1));
    }
    let int = integer_argument(vm, args[0])?;
    let bits = big::bit_length(&int);
    let logarithm = float::scaled(&int, -(bits as i64)).log10() + bits as f64 * LOG10_2;
    // Only a number that is very close to a power of ten needs comparing with it.
    let nearest = logarithm.round();
    let is_close = (logarithm - nearest).abs() < logarithm * 1e-14;
    let reaches_it =
        if is_close { int >= big::pow(vm, &IBig::from(10), nearest as usize)? } else { logarithm > nearest };
    Ok(Value::int(nearest as i64 + i64::from(reaches_it)))
}

/// `str(coefficient)`, without a limit on its length.
fn to_digits(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (int, mut digits) = (integer_argument(vm, args[0])?, String::new());
    vm.reserve_str(big::bit_length(&int) / 3)?;
    big::write_decimal(vm, &mut digits, &int, 0)?;
    Ok(vm.str_value(&digits))
}

/// The integer, of any length, or `None` unless the text is all decimal digits.
fn from_digits(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ascii = |digit| parse::decimal_value(digit).map(|value| char::from(b'0' + value));
    match text_argument(vm, &args[0])?.chars().map(ascii).collect::<Option<String>>() {
        Some(digits) if !digits.is_empty() => big::parse(vm, &digits, 10).map(|int| vm.int_value(int)),
        _ => Ok(Value::NONE),
    }
}

fn text_argument<'a>(vm: &mut Vm, value: &'a Value) -> Outcome<&'a str> {
    match value.text() {
        Some(text) => Ok(text),
        None => throw!(vm, TypeError, "argument must be str, not {}", type_name(vm, *value)),
    }
}

fn parse_spec(vm: &mut Vm, text: Value) -> Outcome<Spec> {
    let text = text_argument(vm, &text)?;
    let is_allowed = |spec: &Spec| {
        spec.kind.is_none_or(|kind| "eEfFgGn%".contains(kind))
            && spec.grouping != Some('_')
            && !spec.alternate
            && !(spec.zero_pad && spec.align.is_some())
    };
    match Spec::parse(vm, text, Value::NONE).map_err(|raised| vm.take_pending(raised)) {
        Ok(spec) if is_allowed(&spec) => Ok(spec),
        _ => throw!(vm, ValueError, "invalid format string"),
    }
}

/// The precision, the kind, and whether zero loses its sign.
fn read_spec(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let spec = parse_spec(vm, args[0])?;
    let precision = spec.precision.map_or(Value::NONE, |precision| Value::int(precision as i64));
    let kind = spec.kind.map_or(Value::NONE, |kind| vm.char_value(kind));
    Ok(vm.new_tuple(&[precision, kind, spec.no_negative_zero.into()]).into())
}

/// `(spec, is_negative, magnitude)`: signs, groups and pads a number that is already text.
fn lay_out(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (mut spec, is_negative) = (parse_spec(vm, args[0])?, model::truth(vm, args[1])?);
    let (magnitude, mut out) = (text_argument(vm, &args[2])?, String::new());
    spec.zero_pad &= magnitude.starts_with(|first: char| first.is_ascii_digit());
    vm.grow_text(&mut out, magnitude.len() + 1)?;
    format::write_numeral(vm, &mut out, is_negative, &spec, |out| out.push_str(magnitude))?;
    vm.checked_str(&out)
}
