//! The numeric cases that every dialect agrees on. `None` means that the operation's rules must decide.
//!
//! Invariant: compiled code computes exactly these results, and deoptimises wherever these functions give `None`.

use std::cmp::Ordering;

use super::{Tag, Value, View};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, Conversion, UnaryKind, UnaryOp, Width};

/// Every integer up to this size is exactly a float.
pub const MAX_EXACT_INT: u64 = 1 << 53;

#[inline(always)]
pub fn is_exact_float(int: i64) -> bool {
    int.unsigned_abs() <= MAX_EXACT_INT
}

/// Reduces a result that was computed modulo 2^64.
#[inline(always)]
pub fn wrap(int: i64, width: Width) -> i64 {
    match width {
        Width::I32 => (int as i32).into(),
        Width::U32 => (int as u32).into(),
        _ => int,
    }
}

pub fn bit_count(width: Width) -> u32 {
    if matches!(width, Width::I32 | Width::U32) { 32 } else { 64 }
}

#[inline(always)]
pub fn floor_div(a: i64, b: i64) -> Option<i64> {
    let quotient = a.checked_div(b)?;
    Some(quotient - i64::from(quotient * b != a && (a ^ b) < 0))
}

#[inline(always)]
pub fn floor_mod(a: i64, b: i64) -> Option<i64> {
    let remainder = a.checked_rem(b)?;
    Some(if remainder != 0 && (remainder ^ b) < 0 { remainder + b } else { remainder })
}

/// Every operation on two integers but `Div`, whose result is a float.
#[inline(always)]
pub fn int_binary(kind: BinaryKind, width: Width, a: i64, b: i64) -> Option<i64> {
    let overflowing = |(result, overflowed): (i64, bool)| match width {
        Width::Unbounded => (!overflowed).then_some(result),
        _ => Some(wrap(result, width)),
    };
    let in_width = |result: i64| (wrap(result, width) == result).then_some(result);
    let shift = || u32::try_from(b).ok().filter(|&count| count < bit_count(width));
    let unsigned = width == Width::U64;
    match kind {
        BinaryKind::Add => overflowing(a.overflowing_add(b)),
        BinaryKind::Sub => overflowing(a.overflowing_sub(b)),
        BinaryKind::Mul => overflowing(a.overflowing_mul(b)),
        BinaryKind::FloorDiv | BinaryKind::TruncDiv if unsigned => Some((a as u64).checked_div(b as u64)? as i64),
        BinaryKind::FloorMod | BinaryKind::TruncMod if unsigned => Some((a as u64).checked_rem(b as u64)? as i64),
        BinaryKind::FloorDiv => in_width(floor_div(a, b)?),
        BinaryKind::TruncDiv => in_width(a.checked_div(b)?),
        BinaryKind::FloorMod => floor_mod(a, b),
        BinaryKind::TruncMod => a.checked_rem(b),
        BinaryKind::Pow if unsigned && a < 0 => None,
        BinaryKind::Pow => in_width(a.checked_pow(b.try_into().ok()?)?),
        BinaryKind::Shl => shift().and_then(|count| overflowing((a << count, (a << count) >> count != a))),
        BinaryKind::Shr if unsigned => Some((a as u64 >> shift()?) as i64),
        BinaryKind::Shr => Some(a >> shift()?),
        BinaryKind::And => Some(a & b),
        BinaryKind::Or => Some(a | b),
        BinaryKind::Xor => Some(a ^ b),
        BinaryKind::Div | BinaryKind::MatMul => None,
    }
}

macro_rules! in_order {
    ($($name:ident: $operator:tt $instruction:literal;)*) => {$(
        /// Of two NaNs it gives the left one, as compiled code does. The plain operator lets Rust's compiler exchange them.
        #[inline(always)]
        pub fn $name(a: f64, b: f64) -> f64 {
            #[cfg(target_arch = "x86_64")]
            {
                let mut result = a;
                // SAFETY: the instruction is in every x86-64 processor, and touches only these two registers.
                unsafe {
                    std::arch::asm!(
                        concat!($instruction, " {}, {}"), inout(xmm_reg) result, in(xmm_reg) b,
                        options(pure, nomem, nostack, preserves_flags),
                    );
                }
                result
            }
            #[cfg(not(target_arch = "x86_64"))]
            if a.is_nan() { a $operator a } else { a $operator b }
        }
    )*};
}

in_order! {
    float_add: + "addsd";
    float_mul: * "mulsd";
}

pub extern "C" fn float_trunc_mod(a: f64, b: f64) -> f64 {
    a % b
}

/// The remainder with the sign of `b`, even when it is zero.
pub extern "C" fn float_floor_mod(a: f64, b: f64) -> f64 {
    let remainder = a % b;
    if remainder == 0.0 {
        0.0f64.copysign(b)
    } else if (remainder < 0.0) != (b < 0.0) {
        remainder + b
    } else {
        remainder
    }
}

/// The quotient that goes with [`float_floor_mod`]. `floor(a / b)` would differ when the division rounds up.
pub extern "C" fn float_floor_div(a: f64, b: f64) -> f64 {
    let remainder = a % b;
    let borrow = remainder != 0.0 && (remainder < 0.0) != (b < 0.0);
    let quotient = (a - remainder) / b - f64::from(u8::from(borrow));
    if quotient == 0.0 {
        return 0.0f64.copysign(a / b);
    }
    // The quotient is a whole number but for rounding error.
    let floor = quotient.floor();
    if quotient - floor > 0.5 { floor + 1.0 } else { floor }
}

/// The `pow` of glibc and musl is within 0.52 of a unit in the last place. So where the true power is this close to a
/// float, as a share of that float's binade, `pow` can only give that float. Elsewhere no such bound is known.
pub const SAFE_ERROR: f64 = if cfg!(target_os = "linux") { 0.475 * f64::EPSILON } else { 0.0 };

/// The platform's `pow`, bit for bit. Squares and square roots, which it rounds wrongly now and then, usually do without it.
pub extern "C" fn float_pow(a: f64, b: f64) -> f64 {
    let (estimate, residue, scale) = match b {
        2.0 => (a * a, a.mul_add(a, -(a * a)), SAFE_ERROR),
        0.5 => (a.sqrt(), a.sqrt().mul_add(a.sqrt(), -a), a.sqrt() * (2.0 * SAFE_ERROR)),
        _ => return a.powf(b),
    };
    let binade = f64::from_bits(estimate.to_bits().wrapping_sub(1) & f64::INFINITY.to_bits());
    // Hidden, or the compiler would turn the call into the very product or root that is in doubt.
    if residue.abs() < binade * scale { estimate } else { a.powf(std::hint::black_box(b)) }
}

#[inline(always)]
pub fn float_binary(kind: BinaryKind, ieee: bool, a: f64, b: f64) -> Option<f64> {
    let divides = ieee || b != 0.0;
    match kind {
        BinaryKind::Add => Some(float_add(a, b)),
        BinaryKind::Sub => Some(a - b),
        BinaryKind::Mul => Some(float_mul(a, b)),
        BinaryKind::Div if divides => Some(a / b),
        BinaryKind::FloorDiv if divides => Some(float_floor_div(a, b)),
        BinaryKind::FloorMod if divides => Some(float_floor_mod(a, b)),
        BinaryKind::TruncMod if divides => Some(float_trunc_mod(a, b)),
        BinaryKind::Pow => Some(float_pow(a, b)).filter(|power| ieee || power.is_finite()),
        _ => None,
    }
}

#[inline(always)]
pub fn binary(op: BinaryOp, lhs: Value, rhs: Value) -> Option<Value> {
    if let (Some(a), Some(b)) = (lhs.as_int(), rhs.as_int()) {
        if op.kind != BinaryKind::Div {
            return int_binary(op.kind, op.width, a, b).map(Value::int);
        }
        // Converting first would round twice.
        if !(op.ieee || is_exact_float(a) && is_exact_float(b)) {
            return None;
        }
    }
    float_binary(op.kind, op.ieee, lhs.as_number()?, rhs.as_number()?).map(Value::float)
}

#[inline(always)]
pub fn unary(op: UnaryOp, operand: Value) -> Option<Value> {
    match (op.kind, operand.view()) {
        (UnaryKind::Pos, View::Int(_) | View::Float(_)) => Some(operand),
        (UnaryKind::Neg, View::Float(float)) => Some(Value::float(-float)),
        (UnaryKind::Neg, View::Int(int)) => int_binary(BinaryKind::Sub, op.width, 0, int).map(Value::int),
        (UnaryKind::Invert, View::Int(int)) => Some(Value::int(wrap(!int, op.width))),
        _ => None,
    }
}

/// Whether an ordering satisfies a comparison. `None` is the ordering of a NaN.
#[inline(always)]
pub fn satisfies(kind: CompareKind, ordering: Option<Ordering>) -> Option<bool> {
    Some(match kind {
        CompareKind::Eq => ordering == Some(Ordering::Equal),
        CompareKind::Ne => ordering != Some(Ordering::Equal),
        CompareKind::Lt => ordering == Some(Ordering::Less),
        CompareKind::Le => ordering.is_some_and(Ordering::is_le),
        CompareKind::Gt => ordering == Some(Ordering::Greater),
        CompareKind::Ge => ordering.is_some_and(Ordering::is_ge),
        _ => return None,
    })
}

#[inline(always)]
pub fn compare(kind: CompareKind, lhs: Value, rhs: Value) -> Option<bool> {
    let exact = |value: Value| value.as_number().filter(|_| value.as_int().is_none_or(is_exact_float));
    match (lhs.as_int(), rhs.as_int()) {
        (Some(a), Some(b)) => satisfies(kind, Some(a.cmp(&b))),
        _ => satisfies(kind, exact(lhs)?.partial_cmp(&exact(rhs)?)),
    }
}

#[inline]
pub fn convert(conversion: Conversion, value: Value) -> Value {
    if !matches!(value.tag(), Tag::Bool | Tag::Int | Tag::Float) {
        return value;
    }
    let int = value.bits() as i64;
    match (conversion, value.as_float()) {
        (Conversion::ToFloat, float) => Value::float(float.unwrap_or(int as f64)),
        (Conversion::ToFloat32, float) => Value::float(float.map_or(int as f32, |float| float as f32).into()),
        (Conversion::ToInt(width), None) => Value::int(wrap(int, width)),
        (Conversion::ToInt(width), Some(float)) => Value::int(match width {
            Width::I32 => (float as i32).into(),
            Width::U32 => (float as u32).into(),
            Width::U64 => float as u64 as i64,
            Width::I64 | Width::Unbounded => float as i64,
        }),
    }
}
