//! Built-ins for output, conversion, numbers, time and calling by name.

use std::cell::Cell;
use std::time::Instant;

use super::{Arguments, visible};
use crate::dialects::common::natives::{global, lenient_native, random_between};
use crate::dialects::golemscript::function_global;
use crate::dialects::golemscript::values::{self, Resource, is_proc};
use crate::runtime::{Args, Extension, Intrinsic, Native, Outcome, Value, View, Vm, throw};

const TICKS_PER_SECOND: u128 = 20;

pub static FUNCTIONS: &[Native] = &[
    lenient_native!("print", print).isolated(),
    lenient_native!("str", to_string).isolated(),
    lenient_native!("typeof", |vm, args| Ok(vm.intern(values::type_name(args.get(0))).into())).isolated(),
    lenient_native!("call", call),
    lenient_native!("int", to_integer).isolated(),
    Native { min_args: 1, ..lenient_native!("ascii", code_of) }.isolated().intrinsic(Intrinsic::Ord),
    Native { min_args: 1, ..lenient_native!("char", character) }.isolated().intrinsic(Intrinsic::Chr),
    lenient_native!("abs", |vm, args| Ok(wrapped(args.integer(vm, 0)?.abs()))).isolated(),
    lenient_native!("sign", |vm, args| Ok(args.integer(vm, 0)?.signum().into())).isolated(),
    Native { min_args: 2, max_args: 2, ..lenient_native!("min", min) }
        .isolated()
        .intrinsic(Intrinsic::Min { promotes: false }),
    Native { min_args: 2, max_args: 2, ..lenient_native!("max", max) }
        .isolated()
        .intrinsic(Intrinsic::Max { promotes: false }),
    lenient_native!("random", random).isolated(),
    lenient_native!("time", time).isolated(),
    lenient_native!("sleep", sleep).isolated(),
];

pub static HIDDEN: &[Native] = &[
    // `abs` before it wraps.
    Native::function("magnitude", 1, 1, |vm, args| Ok(Arguments::new("abs", args.values).integer(vm, 0)?.abs().into()))
        .isolated()
        .intrinsic(Intrinsic::Abs),
    Native::function("loop_count", 1, 1, |vm, args| Ok(values::size(vm, args[0], "loop")?.into())).isolated(),
    Native::function("is_proc", 1, 1, |_, args| Ok(is_proc(args[0]).into())).isolated(),
    lenient_native!("resource", resource).isolated(),
    lenient_native!("function", |vm, args| {
        let name = args.text(vm, 0)?;
        func_or_builtin(vm, name)
    }),
    Native::function("object", 2, 2, object),
    Native::function("call_in_scope", 3, 3, call_in_scope),
];

fn wrapped(int: i64) -> Value {
    Value::int((int as i32).into())
}

fn print(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let line = values::text(vm, args.get(0))? + "\n";
    vm.write_out(line)?;
    Ok(Value::NONE)
}

fn to_string(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let text = values::text(vm, args.get(0))?;
    Ok(vm.str_value(&text))
}

fn to_integer(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let text = match args.get(0).view() {
        View::Int(int) => return Ok(int.into()),
        View::Str(text) => text.text(),
        _ => return args.refuse(vm, 0, "an integer or a string"),
    };
    let digits = text.strip_prefix(['-', '+']).unwrap_or(&text).chars();
    let size = digits
        .map(|digit| digit.to_digit(10))
        .try_fold(0u32, |sum, digit| Some(sum.wrapping_mul(10).wrapping_add(digit?)));
    Ok(wrapped(i64::from(size.unwrap_or(0)) * if text.starts_with('-') { -1 } else { 1 }))
}

fn code_of(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let Some(first) = args.text(vm, 0)?.chars().next() else {
        throw!(vm, ValueError, "'ascii' is given an empty string")
    };
    Ok(Value::int(first as i64))
}

fn character(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let code = args.integer(vm, 0)?;
    match u32::try_from(code).ok().and_then(char::from_u32) {
        Some(character) => Ok(vm.char_value(character)),
        None => throw!(vm, ValueError, "no character has the code {code}"),
    }
}

fn min(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    Ok(args.integer(vm, 0)?.min(args.integer(vm, 1)?).into())
}

fn max(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    Ok(args.integer(vm, 0)?.max(args.integer(vm, 1)?).into())
}

fn random(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (low, high) = (args.integer(vm, 0)?, args.integer(vm, 1)?);
    if low > high {
        throw!(vm, ValueError, "'random' has no integers from {low} to {high}");
    }
    Ok(random_between(vm, low, high).into())
}

struct Clock {
    start: Instant,
    slept: Cell<i64>,
}

impl Default for Clock {
    fn default() -> Self {
        Self { start: Instant::now(), slept: Cell::new(0) }
    }
}

impl Extension for Clock {}

/// Only the first call counts.
pub fn start_clock(vm: &mut Vm) {
    vm.extension::<Clock>();
}

fn time(vm: &mut Vm, _: Arguments) -> Outcome<Value> {
    vm.host.has_read_clock = true;
    let clock = vm.extension::<Clock>();
    let ticks = clock.start.elapsed().as_millis() * TICKS_PER_SECOND / 1000;
    Ok(wrapped(clock.slept.get().wrapping_add(ticks as i64)))
}

fn sleep(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let ticks = args.integer(vm, 0)?;
    vm.extension::<Clock>().slept.update(|slept| slept.wrapping_add(ticks));
    Ok(Value::NONE)
}

fn resource(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let resource = Resource { namespace: args.string(vm, 0)?, id: args.string(vm, 1)? };
    Ok(vm.new_object(resource))
}

/// Takes a tuple of keys and an array of values.
fn object(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let object = vm.new_dict();
    if let (Some(keys), Some(values)) = (args[0].as_tuple(), args[1].as_list()) {
        keys.items().iter().zip(values.iter()).try_for_each(|(&key, value)| object.insert(vm, key, value))?;
    }
    Ok(object.into())
}

fn func_or_builtin(vm: &mut Vm, name: &str) -> Outcome<Value> {
    match (global(vm, &function_global(name)), visible(name)) {
        (func, _) if !func.is_none() => Ok(func),
        (_, Some(builtin)) => Ok(builtin.into()),
        _ => throw!(vm, NameError, "there is no function '{name}'"),
    }
}

fn call(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let name = args.text(vm, 0)?;
    let variable = global(vm, name);
    call_first_proc(vm, args, &[variable])
}

/// `call`, with a third argument that lists names, each followed by its variable's value and its `func`.
fn call_in_scope(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let args = Arguments::new("call", args.values);
    let (name, scope) = (args.string(vm, 0)?, args.array(vm, 2)?);
    let is_wanted = |&at: &usize| scope.item(at).and_then(Value::as_str).is_some_and(|other| other.equals(name));
    match (0..scope.len()).step_by(3).find(is_wanted) {
        Some(at) => call_first_proc(vm, args, &[1, 2].map(|offset| scope.item(at + offset).unwrap_or(Value::NONE))),
        None => call(vm, args),
    }
}

fn call_first_proc(vm: &mut Vm, args: Arguments, candidates: &[Value]) -> Outcome<Value> {
    let (name, passed) = (args.text(vm, 0)?, args.array(vm, 1)?);
    let callee =
        candidates.iter().copied().find(|&value| is_proc(value)).map_or_else(|| func_or_builtin(vm, name), Ok)?;
    vm.reserve_scratch(4 * passed.len() * size_of::<Value>())?;
    vm.recurse("", |vm| vm.with_rooted(passed.iter(), |vm, passed| vm.call(callee, passed)))
}
