//! The cases of 64-bit arithmetic that the engine leaves to the dialect. Each starts from Python's answer.
//!
//! Invariant: no operator gives an integer outside 64 bits, even if a library function has supplied one.

use dashu_int::IBig;

use crate::model;
use crate::runtime::{Outcome, Value, Vm, numeric};
use crate::syntax::operators::{BinaryKind, BinaryOp, UnaryOp, Width};

pub fn unary(vm: &mut Vm, op: UnaryOp, operand: Value) -> Outcome<Value> {
    model::unary(vm, UnaryOp { width: Width::Unbounded, ..op }, operand).map(wrapped)
}

pub fn binary(vm: &mut Vm, kind: BinaryKind, lhs: Value, rhs: Value) -> Outcome<Value> {
    let python = BinaryOp::standard(kind);
    // These two would build an enormous integer only to throw it away.
    match (kind, lhs.to_big(), rhs.to_big()) {
        (BinaryKind::Shl, Some(_), Some(count)) if *count >= i64::BITS.into() => Ok(Value::int(0)),
        (BinaryKind::Pow, Some(base), Some(exponent)) if power_overflows(&base, &exponent) => {
            let float = |int: &IBig| Value::float(int.to_f64().value());
            model::binary(vm, python, float(&base), float(&exponent))
        }
        _ => model::binary(vm, python, lhs, rhs).map(wrapped),
    }
}

fn power_overflows(base: &IBig, exponent: &IBig) -> bool {
    match (i64::try_from(base), i64::try_from(exponent)) {
        _ if *exponent <= IBig::ZERO => false,
        (Ok(-1..=1), _) => false,
        (Ok(base), Ok(exponent)) => numeric::int_binary(BinaryKind::Pow, Width::I64, base, exponent).is_none(),
        _ => true,
    }
}

/// Reduces a big integer to its low 64 bits, and leaves any other value alone.
pub fn wrapped(value: Value) -> Value {
    let low_bits = value.as_big_int().and_then(|big| u64::try_from(&big.0 & IBig::from(u64::MAX)).ok());
    low_bits.map_or(value, |bits| Value::int(bits as i64))
}
