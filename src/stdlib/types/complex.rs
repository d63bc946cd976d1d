//! The type `complex`.

use super::number::NUMBER_METHODS;
use crate::model::number::{self, parse};
use crate::model::{self, format, parse_args, slots, type_name};
use crate::runtime::{Args, BuiltinType, Complex, Intrinsic, Native, Outcome, Value, Vm, throw};

pub static COMPLEX: BuiltinType = BuiltinType {
    name: "complex",
    base: Some(&model::OBJECT),
    constructor: Some(
        &Native::function("complex", 0, 2, new_complex).with_keywords().isolated().intrinsic(Intrinsic::Complex),
    ),
    methods: &[
        slots::EQUALITY,
        slots::HASH,
        slots::REPR,
        slots::ARITHMETIC,
        format::METHOD,
        NUMBER_METHODS,
        &[Native::method("__complex__", 0, 0, new_complex).isolated()],
    ],
};

fn new_complex(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [first, second] = parse_args(vm, "complex", args, ["real", "imag"], 0)?;
    let first = first.unwrap_or(Value::int(0));
    match (first.unwrapped().as_str(), second) {
        (Some(text), None) => return from_text(vm, text.as_str()),
        (Some(_), Some(_)) => throw!(vm, TypeError, "complex() can't take second arg if first is a string"),
        (None, Some(second)) if second.as_str().is_some() => {
            throw!(vm, TypeError, "complex() second arg can't be a string")
        }
        _ => {}
    }
    let (re, carried) = match number::try_complex(vm, first)? {
        Some(z) => (z.re, Some(z.im)),
        None => (real_argument(vm, first, "first argument must be a string or a number")?, None),
    };
    // The result is `first + second * 1j`, but a part that is absent is not added, so zeros keep their signs.
    let z = match second.map(|second| (second, second.as_complex())) {
        None => return Ok(vm.complex_value(re, carried.unwrap_or(0.0))),
        Some((_, Some(z))) => Complex::new(re - z.im, z.re),
        Some((second, None)) => Complex::new(re, real_argument(vm, second, "second argument must be a number")?),
    };
    Ok(vm.complex_value(z.re, carried.map_or(z.im, |carried| z.im + carried)))
}

fn real_argument(vm: &mut Vm, value: Value, requirement: &str) -> Outcome<f64> {
    match number::try_real(vm, value)? {
        Some(float) => Ok(float),
        None => throw!(vm, TypeError, "complex() {requirement}, not '{}'", type_name(vm, value)),
    }
}

fn from_text(vm: &mut Vm, text: &str) -> Outcome<Value> {
    let normalized = parse::normalize(text);
    match parse::without_underscores(&normalized, 10).map(|plain| parse::complex(&plain)) {
        Some(Some(z)) => Ok(z.to_value(vm)),
        Some(None) => throw!(vm, ValueError, "complex() arg is a malformed string"),
        None => throw!(vm, ValueError, "could not convert string to complex: {}", model::quote(text)),
    }
}
