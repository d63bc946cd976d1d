//! Operators on floats, and exact conversions between floats and integers.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::{big, complex, libm};
use crate::runtime::{Complex, Exc, Outcome, Raised, Value, View, Vm, numeric, throw};
use crate::syntax::operators::BinaryKind;

/// The power of two that the smallest float is.
const MIN_EXPONENT: i64 = -1074;

pub(super) fn binary(vm: &mut Vm, kind: BinaryKind, lhs: Value, rhs: Value) -> Option<Outcome<Value>> {
    use BinaryKind::{Add, Div, FloorDiv, FloorMod, Mul, Pow, Sub};
    matches!(kind, Add | Sub | Mul | Div | FloorDiv | FloorMod | Pow).then(|| {
        let (a, b) = (from_real(vm, lhs)?, from_real(vm, rhs)?);
        match (numeric::float_binary(kind, false, a, b), kind) {
            (Some(result), _) => Ok(Value::float(result)),
            (None, Div) => throw!(vm, ZeroDivisionError, "float division by zero"),
            (None, FloorDiv) => throw!(vm, ZeroDivisionError, "float floor division by zero"),
            (None, FloorMod) => throw!(vm, ZeroDivisionError, "float modulo"),
            (None, _) => pow(vm, a, b),
        }
    })
}

/// `**`, which is complex for a fractional power of a negative number.
pub(super) fn pow(vm: &mut Vm, base: f64, exponent: f64) -> Outcome<Value> {
    let power = numeric::float_pow(base, exponent);
    if power.is_finite() || !base.is_finite() || !exponent.is_finite() {
        Ok(Value::float(power))
    } else if base == 0.0 {
        throw!(vm, ZeroDivisionError, "0.0 cannot be raised to a negative power")
    } else if power.is_nan() {
        complex::pow(vm, Complex::real(base), Complex::real(exponent))
    } else {
        Err(out_of_range(vm))
    }
}

/// How CPython reports C's `ERANGE`.
pub fn out_of_range(vm: &mut Vm) -> Raised {
    let args = [Value::int(34), vm.str_value("Numerical result out of range")];
    crate::model::throw_with(vm, Exc::OverflowError, &args)
}

/// `value` is a float, an integer or a boolean.
#[inline]
pub fn from_real(vm: &mut Vm, value: Value) -> Outcome<f64> {
    match value.view() {
        View::Float(float) => Ok(float),
        View::BigInt(big) => from_big(vm, &big.0),
        _ => Ok(value.as_int_or_bool().expect("other values go through `real`") as f64),
    }
}

pub fn from_big(vm: &mut Vm, int: &IBig) -> Outcome<f64> {
    let float = scaled(int, 0);
    if float.is_infinite() {
        throw!(vm, OverflowError, "int too large to convert to float");
    }
    Ok(float)
}

/// The float nearest to `int * 2^exponent`, or an infinity.
pub fn scaled(int: &IBig, exponent: i64) -> f64 {
    let dropped = big::bit_length(int).saturating_sub(64);
    let leading = u64::try_from(int.unsigned_abs() >> dropped).expect("64 bits are left");
    let is_inexact = int.trailing_zeros().is_some_and(|zeros| zeros < dropped);
    let magnitude = nearest(leading | u64::from(is_inexact), exponent.saturating_add(dropped as i64));
    if big::is_negative(int) { -magnitude } else { magnitude }
}

/// The float nearest to `bits * 2^exponent`, halves to even. If there are at least 55 bits, the lowest may stand for
/// all that follow it.
pub(super) fn nearest(bits: u64, exponent: i64) -> f64 {
    let exponent = exponent.clamp(2 * MIN_EXPONENT, -MIN_EXPONENT);
    let excess = i64::from(u64::BITS - bits.leading_zeros()) - i64::from(f64::MANTISSA_DIGITS);
    let dropped = excess.max(MIN_EXPONENT - exponent).max(0);
    libm::ldexp(shift_to_nearest(bits.into(), dropped as u32) as f64, (exponent + dropped) as i32)
}

/// `int / 2^count`, halves to even. `int` is below 2^127.
pub(super) fn shift_to_nearest(int: u128, count: u32) -> u128 {
    match count {
        0 => int,
        128.. => 0,
        _ => (int + ((1 << (count - 1)) - 1) + (int >> count & 1)) >> count,
    }
}

/// `(mantissa, exponent)` such that the magnitude of a finite float is `mantissa * 2^exponent`.
#[inline]
pub fn decompose(float: f64) -> (u64, i64) {
    let (biased, fraction) = ((float.to_bits() >> 52 & 0x7ff) as i64, float.to_bits() & ((1 << 52) - 1));
    if biased == 0 { (fraction, MIN_EXPONENT) } else { (fraction | 1 << 52, biased - 1 + MIN_EXPONENT) }
}

/// C's `frexp`: a fraction whose magnitude is at least a half and below one, and a power of two.
pub fn frexp(float: f64) -> (f64, i32) {
    if float == 0.0 || !float.is_finite() {
        return (float, 0);
    }
    let (mantissa, exponent) = decompose(float);
    let exponent = exponent as i32 + mantissa.ilog2() as i32 + 1;
    (libm::ldexp(float, -exponent), exponent)
}

/// The whole part of a finite float.
pub fn to_big(float: f64) -> IBig {
    let (mantissa, exponent) = decompose(float);
    let magnitude = IBig::from(mantissa) << exponent.max(0) as usize >> (-exponent).max(0) as usize;
    if float < 0.0 { -magnitude } else { magnitude }
}

/// `int(float)`.
#[inline]
pub fn truncate(vm: &mut Vm, float: f64) -> Outcome<Value> {
    if float.abs() < i64::MAX as f64 {
        Ok(Value::int(float as i64))
    } else if float.is_nan() {
        throw!(vm, ValueError, "cannot convert float NaN to integer")
    } else if float.is_infinite() {
        throw!(vm, OverflowError, "cannot convert float infinity to integer")
    } else {
        Ok(vm.int_value(to_big(float)))
    }
}

pub(super) fn compare_int(int: &IBig, float: f64) -> Option<Ordering> {
    if float.is_finite() {
        Some(int.cmp(&to_big(float)).then(0.0.partial_cmp(&float.fract())?))
    } else {
        0.0.partial_cmp(&float)
    }
}
