//! Any value as a float or a complex number, through its special methods.

use super::{float, rank};
use crate::model::{Special, call_special, try_integer, type_name};
use crate::runtime::{Complex, Outcome, Tag, Value, Vm, throw};

/// `None` for a value that has neither `__float__` nor `__index__`.
pub fn try_real(vm: &mut Vm, value: Value) -> Outcome<Option<f64>> {
    let value = value.as_typed_int().map_or(value.as_plain_float(), Value::int);
    if rank(value).is_some() {
        return (value.tag() != Tag::Complex).then(|| float::from_real(vm, value)).transpose();
    }
    match call_special(vm, value, Special::Float, &[])?.map(|result| result.unwrapped().as_plain_float()) {
        Some(result) if result.tag() == Tag::Float => Ok(result.as_float()),
        Some(result) => {
            let (class, returned) = (type_name(vm, value), type_name(vm, result));
            throw!(vm, TypeError, "{class}.__float__ returned non-float (type {returned})")
        }
        None => try_integer(vm, value)?.map(|int| float::from_real(vm, int)).transpose(),
    }
}

/// The argument of a function that takes a float.
#[inline]
pub fn real(vm: &mut Vm, value: Value) -> Outcome<f64> {
    if let Some(float) = value.as_number() {
        return Ok(float);
    }
    match try_real(vm, value)? {
        Some(float) => Ok(float),
        None => throw!(vm, TypeError, "must be real number, not {}", type_name(vm, value)),
    }
}

/// `None` for a value that is not complex and has no `__complex__`.
pub fn try_complex(vm: &mut Vm, value: Value) -> Outcome<Option<Complex>> {
    let result = if rank(value).is_some() { None } else { call_special(vm, value, Special::Complex, &[])? };
    if let Some(z) = result.and_then(Value::as_complex128) {
        return Ok(Some(Complex::new(z.re, z.im)));
    }
    if let Some(result) = result.filter(|result| result.tag() != Tag::Complex) {
        throw!(vm, TypeError, "__complex__ returned non-complex (type {})", type_name(vm, result));
    }
    Ok(result.unwrap_or(value).as_complex().map(|z| *z))
}
