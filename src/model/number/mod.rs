//! Python's numbers: `bool`, `int`, `float` and `complex`.
//!
//! Invariant: results and error messages are CPython's, bit for bit. Only the conversions run script code.
//! `None` means that an operand is not one of these numbers, or that the operator does not apply to it.

pub mod big;
pub mod complex;
mod convert;
pub mod digits;
pub mod float;
pub mod int;
#[expect(unsafe_code, reason = "it declares the C library's functions")]
pub mod libm;
pub mod parse;

use std::cmp::Ordering;

pub use convert::{real, try_complex, try_real};

use crate::runtime::{Complex, Outcome, Tag, Value, View, Vm, keys, numeric};
use crate::syntax::operators::{BinaryOp, UnaryKind, UnaryOp};

/// The numeric tower. Mixed operands are converted to the higher rank.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Int,
    Float,
    Complex,
}

#[inline]
pub fn rank(value: Value) -> Option<Rank> {
    match value.tag() {
        Tag::Bool | Tag::Int | Tag::BigInt => Some(Rank::Int),
        Tag::Float => Some(Rank::Float),
        Tag::Complex => Some(Rank::Complex),
        _ => None,
    }
}

/// Whether it is an instance of `int`, as a boolean is.
#[inline]
pub fn is_int(value: Value) -> bool {
    rank(value) == Some(Rank::Int)
}

#[inline]
pub fn binary(vm: &mut Vm, op: BinaryOp, lhs: Value, rhs: Value) -> Option<Outcome<Value>> {
    match rank(lhs)?.max(rank(rhs)?) {
        Rank::Int => int::binary(vm, op, lhs, rhs),
        Rank::Float => float::binary(vm, op.kind, lhs, rhs),
        Rank::Complex => complex::binary(vm, op.kind, lhs, rhs),
    }
}

pub fn unary(vm: &mut Vm, op: UnaryOp, operand: Value) -> Option<Outcome<Value>> {
    let operand = int::without_bool(operand);
    if let Some(Err(raised)) = operand.as_big_int().map(|int| big::reserve_copies_of(vm, &int.0)) {
        return Some(Err(raised));
    }
    Some(Ok(match (op.kind, operand.view()) {
        (UnaryKind::Pos, View::BigInt(_) | View::Complex(_)) => operand,
        (UnaryKind::Neg, View::BigInt(big)) => vm.int_value(-&big.0),
        (UnaryKind::Invert, View::BigInt(big)) => vm.int_value(!&big.0),
        (UnaryKind::Neg, View::Complex(z)) => vm.complex_value(-z.re, -z.im),
        (_, View::Int(int)) => numeric::unary(op, operand).unwrap_or_else(|| vm.int_value(-i128::from(int))),
        _ => numeric::unary(op, operand)?,
    }))
}

/// Orders two real numbers exactly. The inner `None` is the ordering of a NaN.
pub fn compare(lhs: Value, rhs: Value) -> Option<Option<Ordering>> {
    Some(match (lhs.as_float(), rhs.as_float()) {
        (Some(a), Some(b)) => a.partial_cmp(&b),
        (None, Some(b)) => float::compare_int(&*lhs.to_big()?, b),
        (Some(a), None) => float::compare_int(&*rhs.to_big()?, a).map(Ordering::reverse),
        (None, None) => Some(lhs.to_big()?.cmp(&rhs.to_big()?)),
    })
}

/// `==`, which unlike [`compare`] takes complex numbers too.
pub fn equals(lhs: Value, rhs: Value) -> Option<bool> {
    let parts = |value: Value| value.as_complex().map_or((value, 0.0), |z| (Value::float(z.re), z.im));
    let ((a, a_imaginary), (b, b_imaginary)) = (parts(lhs), parts(rhs));
    Some(compare(a, b)? == Some(Ordering::Equal) && a_imaginary == b_imaginary)
}

pub fn hash(value: Value) -> Option<i64> {
    const IMAGINARY_FACTOR: i64 = 1_000_003;
    let Some(z) = value.as_complex() else { return rank(value).and_then(|_| keys::plain_hash(value)) };
    let hash = keys::hash_float(z.re).wrapping_add(keys::hash_float(z.im).wrapping_mul(IMAGINARY_FACTOR));
    Some(if hash == -1 { -2 } else { hash })
}

pub fn repr(vm: &mut Vm, value: Value) -> Option<Outcome<String>> {
    let mut text = String::new();
    Some(write_repr(vm, &mut text, value)?.map(|()| text))
}

/// Appends what [`repr`] gives.
pub fn write_repr(vm: &mut Vm, out: &mut String, value: Value) -> Option<Outcome<()>> {
    match value.view() {
        View::Bool(bool) => out.push_str(if bool { "True" } else { "False" }),
        View::Int(int) => digits::write_int(out, int),
        View::BigInt(big) => return Some(digits::write_big(vm, out, &big.0)),
        View::Float(float) => digits::write_float(out, float),
        View::Complex(z) => Complex::write_repr(*z, out),
        _ => return None,
    }
    Some(Ok(()))
}
