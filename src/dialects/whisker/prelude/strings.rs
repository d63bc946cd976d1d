//! The `string` library. Positions count bytes from 1, and negative ones count from the end.

use std::ops::Range;

use super::{Arguments, format, number, results};
use crate::dialects::common::natives::lenient_native;
use crate::runtime::{Gc, Native, Outcome, Str, Value, Vm};

pub static FUNCTIONS: &[Native] = &[
    lenient_native!("string.len", |vm, args| Ok(number(args.string(vm, 0)?.len()))).isolated(),
    lenient_native!("string.sub", sub).isolated(),
    lenient_native!("string.upper", |vm, args| changed(vm, args, str::to_ascii_uppercase)).isolated(),
    lenient_native!("string.lower", |vm, args| changed(vm, args, str::to_ascii_lowercase)).isolated(),
    lenient_native!("string.rep", repeat).isolated(),
    lenient_native!("string.reverse", |vm, args| changed(vm, args, |text| text.chars().rev().collect())).isolated(),
    lenient_native!("string.byte", bytes).isolated(),
    lenient_native!("string.char", from_bytes).isolated(),
    lenient_native!("string.format", format::format).isolated(),
    lenient_native!("string.find", find).isolated(),
];

fn changed(vm: &mut Vm, args: Arguments, change: fn(&str) -> String) -> Outcome<Value> {
    let text = args.string(vm, 0)?.text();
    vm.reserve_scratch(3 * text.len())?;
    Ok(vm.str_value(&change(&text)))
}

/// `position` counted from the start, though not clipped.
fn absolute(position: i64, string: Gc<Str>) -> i64 {
    if position < 0 { position + string.len() as i64 + 1 } else { position }
}

/// The bytes from `first` to `last` inclusive, clipped to the string.
fn part<'a>(vm: &Vm, string: &'a Gc<Str>, first: i64, last: i64) -> &'a str {
    let (start, end) = (absolute(first, *string).max(1) as usize - 1, absolute(last, *string).max(0) as usize);
    let range: Range<usize> = vm.byte_offset(*string, start)..vm.byte_offset(*string, end);
    string.as_str().get(range).unwrap_or("")
}

fn sub(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (string, first, last) = (args.string(vm, 0)?, args.whole(vm, 1)?, args.optional(vm, 2, Arguments::whole)?);
    vm.checked_str(part(vm, &string, first, last.unwrap_or(-1)))
}

fn repeat(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (text, count) = (args.string(vm, 0)?.text(), args.whole(vm, 1)?.max(0) as usize);
    let separator = args.optional(vm, 2, Arguments::string)?.map(Gc::text).unwrap_or_default();
    vm.reserve_str((text.len() + separator.len()).saturating_mul(count))?;
    let repeated = [&*text, &separator].concat().repeat(count);
    Ok(vm.str_value(&repeated[..repeated.len().saturating_sub(separator.len())]))
}

fn bytes(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (string, first) = (args.string(vm, 0)?, args.optional(vm, 1, Arguments::whole)?.unwrap_or(1));
    let last = args.optional(vm, 2, Arguments::whole)?.unwrap_or(first);
    let text = part(vm, &string, first, last);
    vm.reserve_copies(text.len() * size_of::<Value>(), 3)?;
    let codes: smallvec::SmallVec<[Value; 4]> = text.chars().map(|byte| number(byte as usize)).collect();
    Ok(results(vm, &codes))
}

fn from_bytes(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let byte = |index| u8::try_from(args.whole(vm, index)?).map(char::from).or_else(|_| args.out_of_range(vm, index));
    let text: String = (0..args.values.len()).map(byte).collect::<Outcome<_>>()?;
    Ok(vm.str_value(&text))
}

fn find(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (string, wanted) = (args.string(vm, 0)?, args.string(vm, 1)?);
    let first = absolute(args.optional(vm, 2, Arguments::whole)?.unwrap_or(1), string).max(1);
    let rest = part(vm, &string, first, -1);
    let Some(offset) = rest.find(wanted.as_str()).filter(|_| first as usize - 1 <= string.len()) else {
        return Ok(Value::NONE);
    };
    let start = first as usize + rest[..offset].chars().count();
    Ok(results(vm, &[number(start), number(start + wanted.len() - 1)]))
}
