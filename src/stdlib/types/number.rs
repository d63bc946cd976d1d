//! The attributes and methods that `int`, `float` and `complex` have in common.

use crate::model::number::{self, Rank, float, int};
use crate::model::wrong_receiver;
use crate::runtime::{Args, Intrinsic, Native, Outcome, Value, View, Vm};
use crate::stdlib::builtins::numbers::{absolute, div_mod, round_number};

pub static NUMBER_METHODS: &[Native] = &[
    Native::getter("real", real_part).isolated().intrinsic(Intrinsic::Real),
    Native::getter("imag", imaginary_part).isolated().intrinsic(Intrinsic::Imaginary),
    Native::method("conjugate", 0, 0, conjugate).isolated(),
    Native::method("__abs__", 0, 0, absolute).isolated(),
];

pub static REAL_METHODS: &[Native] = &[
    Native::method("__int__", 0, 0, |vm, args| to_whole(vm, args[0], f64::trunc)).isolated(),
    Native::method("__trunc__", 0, 0, |vm, args| to_whole(vm, args[0], f64::trunc)).isolated(),
    Native::method("__floor__", 0, 0, |vm, args| to_whole(vm, args[0], f64::floor)).isolated(),
    Native::method("__ceil__", 0, 0, |vm, args| to_whole(vm, args[0], f64::ceil)).isolated(),
    Native::method("__float__", 0, 0, |vm, args| number::real(vm, args[0]).map(Value::float)).isolated(),
    Native::method("__round__", 0, 1, round).isolated(),
    Native::method("__divmod__", 1, 1, |vm, args| div_mod_method(vm, args[0], [args[0], args[1]])).isolated(),
    Native::method("__rdivmod__", 1, 1, |vm, args| div_mod_method(vm, args[0], [args[1], args[0]])).isolated(),
];

pub(super) fn real_part(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].view() {
        View::Complex(z) => Ok(z.re.into()),
        _ if number::rank(args[0]).is_some() => Ok(int::without_bool(args[0])),
        _ => Err(wrong_receiver(vm, "int", args[0])),
    }
}

fn imaginary_part(_: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(match args[0].view() {
        View::Complex(z) => z.im.into(),
        View::Float(_) => Value::float(0.0),
        _ => Value::int(0),
    })
}

fn conjugate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].as_complex() {
        Some(z) => Ok(vm.complex_value(z.re, -z.im)),
        None => real_part(vm, args),
    }
}

fn to_whole(vm: &mut Vm, receiver: Value, rounding: fn(f64) -> f64) -> Outcome<Value> {
    match receiver.as_float() {
        Some(float) => float::truncate(vm, rounding(float)),
        None if number::is_int(receiver) => Ok(int::without_bool(receiver)),
        None => Err(wrong_receiver(vm, "float", receiver)),
    }
}

fn round(vm: &mut Vm, args: Args) -> Outcome<Value> {
    round_number(vm, args[0], args.get(1).copied()).unwrap_or_else(|| Err(wrong_receiver(vm, "float", args[0])))
}

/// An integer's method leaves a float to the float's.
fn div_mod_method(vm: &mut Vm, receiver: Value, [lhs, rhs]: [Value; 2]) -> Outcome<Value> {
    let applies = number::rank(receiver) == Some(Rank::Float) || number::is_int(lhs) && number::is_int(rhs);
    applies.then(|| div_mod(vm, lhs, rhs)).flatten().unwrap_or(Ok(Value::NOT_IMPLEMENTED))
}
