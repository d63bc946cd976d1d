//! The mathematical built-ins. None fails on a number: outside its domain it gives `nan`.

use super::values::type_name;
use crate::model::number::libm;
use crate::runtime::FloatFunction::{self, Binary, Ceil, Floor, Sqrt, Unary};
use crate::runtime::numeric::float_pow;
use crate::runtime::{Args, Intrinsic, Native, Outcome, Value, Vm, throw};

macro_rules! float_function {
    ($name:literal, $function:expr) => {{
        let arity = if matches!($function, Binary(_)) { 2 } else { 1 };
        Native::function($name, arity, arity, |vm, args| apply(vm, $name, $function, args))
            .isolated()
            .intrinsic(Intrinsic::IeeeMath($function))
    }};
}

pub static FUNCTIONS: &[Native] = &[
    float_function!("sin", Unary(libm::sin)),
    float_function!("cos", Unary(libm::cos)),
    float_function!("tan", Unary(libm::tan)),
    float_function!("asin", Unary(libm::asin)),
    float_function!("acos", Unary(libm::acos)),
    float_function!("atan", Unary(libm::atan)),
    float_function!("sinh", Unary(libm::sinh)),
    float_function!("cosh", Unary(libm::cosh)),
    float_function!("tanh", Unary(libm::tanh)),
    float_function!("exp", Unary(libm::exp)),
    float_function!("log", Unary(libm::log)),
    float_function!("ln", Unary(libm::log)),
    float_function!("log2", Unary(libm::log2)),
    float_function!("log10", Unary(libm::log10)),
    float_function!("sqrt", Sqrt),
    float_function!("cbrt", Unary(libm::cbrt)),
    float_function!("floor", Floor),
    float_function!("ceil", Ceil),
    float_function!("round", Unary(libm::round)),
    float_function!("atan2", Binary(libm::atan2)),
    float_function!("hypot", Binary(libm::hypot)),
    float_function!("pow", Binary(float_pow)),
    Native::function("abs", 1, 1, abs).isolated().intrinsic(Intrinsic::Abs),
    Native::function("min", 2, 2, |vm, args| extreme(vm, "min", args, i64::min, f64::lt))
        .isolated()
        .intrinsic(Intrinsic::Min { promotes: true }),
    Native::function("max", 2, 2, |vm, args| extreme(vm, "max", args, i64::max, f64::gt))
        .isolated()
        .intrinsic(Intrinsic::Max { promotes: true }),
];

/// An argument of `function`, as a Float.
pub fn number(vm: &mut Vm, function: &str, argument: Value) -> Outcome<f64> {
    match argument.as_number() {
        Some(number) => Ok(number),
        None => throw!(vm, TypeError, "'{function}' needs a number, not {}", type_name(argument)),
    }
}

#[inline(always)]
fn apply(vm: &mut Vm, name: &str, function: FloatFunction, args: Args) -> Outcome<Value> {
    let (first, last) = (number(vm, name, args[0])?, number(vm, name, args[args.len() - 1])?);
    Ok(function.apply(first, last).into())
}

fn abs(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(match args[0].as_int() {
        Some(int) => int.wrapping_abs().into(),
        None => number(vm, "abs", args[0])?.abs().into(),
    })
}

/// Of two Floats, the first wins unless the second `beats` it.
fn extreme(
    vm: &mut Vm,
    name: &str,
    args: Args,
    of_ints: fn(i64, i64) -> i64,
    beats: fn(&f64, &f64) -> bool,
) -> Outcome<Value> {
    if let Some((a, b)) = args[0].as_int().zip(args[1].as_int()) {
        return Ok(of_ints(a, b).into());
    }
    let (a, b) = (number(vm, name, args[0])?, number(vm, name, args[1])?);
    Ok(Value::float(if beats(&b, &a) { b } else { a }))
}
