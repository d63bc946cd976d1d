//! Operators on two integers of any size.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};

use super::{big, float};
use crate::runtime::{Outcome, Value, View, Vm, numeric, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, Width};

/// Turns a boolean into the integer that it counts as.
#[inline]
pub fn without_bool(value: Value) -> Value {
    value.as_int_or_bool().map_or(value, Value::int)
}

/// An integer whose magnitude is below 2^127.
#[inline]
pub fn as_wide(value: Value) -> Option<i128> {
    let View::BigInt(int) = value.view() else { return value.as_int_or_bool().map(i128::from) };
    let (sign, words) = int.0.as_sign_words();
    let magnitude = match *words {
        [low] => low as i128,
        [low, high] if dashu_int::Word::BITS == 64 => i128::try_from((high as u128) << 64 | low as u128).ok()?,
        _ => return None,
    };
    Some(if sign == Sign::Negative { -magnitude } else { magnitude })
}

#[inline]
pub fn wide_value(vm: &mut Vm, int: i128) -> Value {
    i64::try_from(int).map_or_else(|_| vm.int_value(int), Value::int)
}

pub(super) fn binary(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Option<Outcome<Value>> {
    use BinaryKind::{And, MatMul, Or, TruncDiv, TruncMod, Xor};
    if matches!(op.kind, MatMul | TruncDiv | TruncMod) {
        return None;
    }
    if let (Some(a), Some(b)) = (lhs.as_int_or_bool(), rhs.as_int_or_bool()) {
        if let Some(result) = numeric::binary(op, Value::int(a), Value::int(b)) {
            let is_logic = matches!(op.kind, And | Or | Xor) && lhs.as_bool().and(rhs.as_bool()).is_some();
            return Some(Ok(if is_logic { Value::bool(result.bits() != 0) } else { result }));
        }
        if op.width != Width::Unbounded
            && let Some(result) = beyond_width(vm, op.kind, a, b)
        {
            return Some(result);
        }
    }
    if let Some(result) = as_wide(lhs).zip(as_wide(rhs)).and_then(|(a, b)| wide_binary(op.kind, a, b)) {
        return Some(Ok(wide_value(vm, result)));
    }
    Some(big_binary(vm, op.kind, &*lhs.to_big()?, &*rhs.to_big()?))
}

/// Where integers have 64 bits, the results that would otherwise be big.
fn beyond_width(vm: &mut Vm, kind: BinaryKind, a: i64, b: i64) -> Option<Outcome<Value>> {
    match kind {
        BinaryKind::Shl if b >= 0 => Some(Ok(Value::int(0))),
        BinaryKind::FloorDiv if b == -1 => Some(Ok(Value::int(a.wrapping_neg()))),
        BinaryKind::Pow if b < 0 || a.unsigned_abs() > 1 => Some(float::pow(vm, a as f64, b as f64)),
        _ => None,
    }
}

/// Hashes and random generators spend their lives just past 64 bits.
#[inline]
fn wide_binary(kind: BinaryKind, a: i128, b: i128) -> Option<i128> {
    let shift = || u32::try_from(b).ok().filter(|&count| count < i128::BITS);
    match kind {
        BinaryKind::Add => a.checked_add(b),
        BinaryKind::Sub => a.checked_sub(b),
        BinaryKind::Mul => a.checked_mul(b),
        BinaryKind::FloorDiv if b > 0 => Some(a.div_euclid(b)),
        BinaryKind::FloorMod if b > 0 && b & (b - 1) == 0 => Some(a & (b - 1)),
        BinaryKind::FloorMod if b > 0 => Some(a.rem_euclid(b)),
        BinaryKind::Pow => a.checked_pow(shift()?),
        BinaryKind::Shl => shift().and_then(|count| Some(a << count).filter(|shifted| shifted >> count == a)),
        BinaryKind::Shr => Some(a >> shift()?),
        BinaryKind::And => Some(a & b),
        BinaryKind::Or => Some(a | b),
        BinaryKind::Xor => Some(a ^ b),
        _ => None,
    }
}

fn big_binary(vm: &mut Vm, kind: BinaryKind, a: &IBig, b: &IBig) -> Outcome<Value> {
    big::reserve_copies_of(vm, a)?;
    big::reserve_copies_of(vm, b)?;
    let result = match kind {
        BinaryKind::Add => a + b,
        BinaryKind::Sub => a - b,
        BinaryKind::Mul => big::mul(vm, a, b)?,
        BinaryKind::Div => return true_divide(vm, a, b).map(Value::float),
        BinaryKind::FloorDiv => div_mod(vm, a, b)?.0,
        BinaryKind::FloorMod if b.is_zero() => throw!(vm, ZeroDivisionError, "integer modulo by zero"),
        BinaryKind::FloorMod => big::modulo(vm, a, b)?,
        BinaryKind::Pow if big::is_negative(b) => {
            let (base, exponent) = (float::from_big(vm, a)?, float::from_big(vm, b)?);
            return float::pow(vm, base, exponent);
        }
        // Only 0, 1 and -1 have room for an exponent that is too big to count, and they need only its parity.
        BinaryKind::Pow => big::pow(vm, a, usize::try_from(b).unwrap_or(usize::MAX - usize::from(!is_odd(b))))?,
        BinaryKind::Shl | BinaryKind::Shr if big::is_negative(b) => throw!(vm, ValueError, "negative shift count"),
        BinaryKind::Shl if !a.is_zero() && big::bit_length(b) > 66 => {
            throw!(vm, OverflowError, "too many digits in integer")
        }
        BinaryKind::Shl => big::shift_left(vm, a, usize::try_from(b).unwrap_or(usize::MAX))?,
        BinaryKind::Shr => a >> usize::try_from(b).unwrap_or(usize::MAX).min(big::bit_length(a)),
        BinaryKind::And => a & b,
        BinaryKind::Or => a | b,
        BinaryKind::Xor => a ^ b,
        BinaryKind::MatMul | BinaryKind::TruncDiv | BinaryKind::TruncMod => unreachable!("`binary` declines these"),
    };
    Ok(vm.int_value(result))
}

pub fn is_odd(int: &IBig) -> bool {
    int.trailing_zeros() == Some(0)
}

pub fn div_mod(vm: &mut Vm, a: &IBig, b: &IBig) -> Outcome<(IBig, IBig)> {
    if b.is_zero() {
        throw!(vm, ZeroDivisionError, "integer division or modulo by zero");
    }
    big::div_mod(vm, a, b)
}

/// The float nearest to the exact quotient.
pub fn true_divide(vm: &mut Vm, a: &IBig, b: &IBig) -> Outcome<f64> {
    if b.is_zero() {
        throw!(vm, ZeroDivisionError, "division by zero");
    }
    // Scaled by this power of two, the quotient has 63 or 64 bits.
    let exponent = big::bit_length(a) as i64 - big::bit_length(b) as i64 - 63;
    let dividend = a.unsigned_abs() << (-exponent).max(0) as usize;
    let divisor = b.unsigned_abs() << exponent.max(0) as usize;
    let (quotient, remainder) = big::div_mod(vm, &dividend.into(), &divisor.into())?;
    let bits = u64::try_from(quotient).expect("the scale bounds the quotient") | u64::from(!remainder.is_zero());
    let magnitude = float::nearest(bits, exponent);
    if magnitude.is_infinite() {
        throw!(vm, OverflowError, "integer division result too large for a float");
    }
    Ok(if a.sign() == b.sign() { magnitude } else { -magnitude })
}
