//! The `math` library.

use super::Arguments;
use crate::dialects::common::natives::{lenient_native, random_between, random_fraction, seed_random};
use crate::model::number::libm;
use crate::runtime::numeric::{float_pow, float_trunc_mod};
use crate::runtime::{FloatFunction, Intrinsic, Native, Outcome, Value, Vm, throw};

/// A function of one number, and the same as the JIT knows it.
macro_rules! unary {
    ($name:literal, $function:expr, $inline:expr) => {
        Native { min_args: 1, ..lenient_native!($name, |vm, args| Ok(Value::float($function(args.number(vm, 0)?)))) }
            .isolated()
            .intrinsic(Intrinsic::IeeeMath($inline))
    };
    ($name:literal, $function:expr) => {
        unary!($name, $function, FloatFunction::Unary($function))
    };
}

macro_rules! binary {
    ($name:literal, $function:expr) => {
        Native {
            min_args: 2,
            ..lenient_native!($name, |vm, args| Ok(Value::float($function(args.number(vm, 0)?, args.number(vm, 1)?))))
        }
        .isolated()
        .intrinsic(Intrinsic::IeeeMath(FloatFunction::Binary($function)))
    };
}

pub static FUNCTIONS: &[Native] = &[
    unary!("math.abs", f64::abs, FloatFunction::Abs),
    unary!("math.ceil", f64::ceil, FloatFunction::Ceil),
    unary!("math.floor", f64::floor, FloatFunction::Floor),
    unary!("math.sqrt", f64::sqrt, FloatFunction::Sqrt),
    unary!("math.sin", libm::sin),
    unary!("math.cos", libm::cos),
    unary!("math.tan", libm::tan),
    unary!("math.exp", libm::exp),
    binary!("math.pow", float_pow),
    binary!("math.fmod", float_trunc_mod),
    lenient_native!("math.log", log).isolated().intrinsic(Intrinsic::IeeeMath(FloatFunction::Unary(libm::log))),
    Native { min_args: 1, ..lenient_native!("math.min", |vm, args| extreme(vm, args, f64::lt)) }
        .isolated()
        .intrinsic(Intrinsic::Min { promotes: false }),
    Native { min_args: 1, ..lenient_native!("math.max", |vm, args| extreme(vm, args, f64::gt)) }
        .isolated()
        .intrinsic(Intrinsic::Max { promotes: false }),
    lenient_native!("math.random", random).isolated(),
    lenient_native!("math.randomseed", |vm, args| {
        let seed = args.optional(vm, 0, Arguments::number)?.map_or(vm.hash_seed, f64::to_bits);
        seed_random(vm, seed);
        Ok(Value::NONE)
    })
    .isolated(),
];

fn log(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let number = args.number(vm, 0)?;
    Ok(Value::float(match args.optional(vm, 1, Arguments::number)? {
        None => libm::log(number),
        Some(2.0) => libm::log2(number),
        Some(10.0) => libm::log10(number),
        Some(base) => libm::log(number) / libm::log(base),
    }))
}

fn extreme(vm: &mut Vm, args: Arguments, beats: fn(&f64, &f64) -> bool) -> Outcome<Value> {
    let mut best = args.number(vm, 0)?;
    for index in 1..args.values.len() {
        let next = args.number(vm, index)?;
        best = if beats(&next, &best) { next } else { best };
    }
    Ok(best.into())
}

pub(super) fn random(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (low, high) = match args.values.len() {
        0 => return Ok(random_fraction(vm).into()),
        1 => (1.0, args.number(vm, 0)?),
        _ => (args.number(vm, 0)?, args.number(vm, 1)?),
    };
    let (low, high) = (low.ceil(), high.floor());
    if low <= high {
        return Ok(Value::float(random_between(vm, low as i64, high as i64) as f64));
    }
    throw!(vm, ValueError, "'{}' is given a range with no whole number in it", args.function)
}
