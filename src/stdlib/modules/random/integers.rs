//! Random integers and bytes.

use dashu_int::IBig;

use super::arguments;
use super::twister::Twister;
use crate::model;
use crate::model::number::{big, int};
use crate::runtime::{Args, Outcome, Value, Vm, operators, throw};
use crate::stdlib::builtins::numbers::integer_argument;
use crate::stdlib::types::int::to_int;
use crate::syntax::operators::{BinaryKind, BinaryOp};

fn size_argument(vm: &mut Vm, value: Value) -> Outcome<usize> {
    match model::as_index(vm, value)?.try_into() {
        Ok(size) => Ok(size),
        Err(_) => throw!(vm, ValueError, "number of bits must be non-negative"),
    }
}

pub fn random_bits(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    match size_argument(vm, args[0])? {
        count @ ..=64 => Ok(int::wide_value(vm, twister.bits(count as u32).into())),
        count => twister.big_bits(vm, count).map(|int| vm.int_value(int)),
    }
}

pub fn random_bytes(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let count = size_argument(vm, args[0])?;
    let bytes = twister.bytes(vm, count.saturating_mul(8))?;
    vm.bytes_value(&bytes)
}

pub fn random_int(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [low, high] = arguments(vm, "randint", args, ["a", "b"], 2)?;
    let stop = operators::binary(vm, BinaryOp::standard(BinaryKind::Add), high, Value::int(1))?;
    between(vm, twister, low, stop, Value::int(1))
}

pub fn random_range(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [start, stop, step] = arguments(vm, "randrange", args, ["start", "stop", "step"], 1)?;
    let step = if step.is_none() { Value::int(1) } else { step };
    if !stop.is_none() {
        return between(vm, twister, start, stop, step);
    }
    if step.as_int() != Some(1) {
        throw!(vm, TypeError, "Missing a non-None stop argument");
    }
    if let Some(limit @ 1..) = start.as_int() {
        return Ok(Value::int(twister.below(limit as u64) as i64));
    }
    let limit = bound(vm, start, "arg 1")?;
    choose(vm, twister, &limit).map(|drawn| vm.int_value(drawn))
}

#[inline]
fn between(vm: &mut Vm, twister: &Twister, start: Value, stop: Value, step: Value) -> Outcome<Value> {
    match (start.as_int(), stop.as_int(), step.as_int()) {
        (Some(start), Some(stop), Some(1)) if start < stop => {
            Ok(start.wrapping_add_unsigned(twister.below(stop.abs_diff(start))).into())
        }
        _ => between_any(vm, twister, start, stop, step),
    }
}

fn between_any(vm: &mut Vm, twister: &Twister, start: Value, stop: Value, step: Value) -> Outcome<Value> {
    let (start, stop, step) = (bound(vm, start, "arg 1")?, bound(vm, stop, "stop")?, bound(vm, step, "step")?);
    if step.is_zero() {
        throw!(vm, ValueError, "zero step for randrange()");
    }
    if step.is_one() && stop <= start {
        throw!(vm, ValueError, "empty range for randrange() ({start}, {stop}, {})", &stop - &start);
    }
    let count = -big::div_mod(vm, &(&start - stop), &step)?.0;
    let steps = choose(vm, twister, &count)?;
    big::mul(vm, &steps, &step).map(|offset| vm.int_value(start + offset))
}

fn choose(vm: &mut Vm, twister: &Twister, count: &IBig) -> Outcome<IBig> {
    if *count <= IBig::ZERO {
        throw!(vm, ValueError, "empty range for randrange()");
    }
    twister.big_below(vm, count)
}

/// Any number that equals an integer will do.
fn bound(vm: &mut Vm, value: Value, role: &str) -> Outcome<IBig> {
    let int = match model::try_integer(vm, value)? {
        Some(int) => int,
        None => {
            let int = to_int(vm, value)?;
            if !model::same_or_equal(vm, int, value)? {
                throw!(vm, ValueError, "non-integer {role} for randrange()");
            }
            int
        }
    };
    integer_argument(vm, int)
}
