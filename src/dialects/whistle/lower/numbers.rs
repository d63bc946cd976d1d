//! Operators and conversions at each type, spelled with the engine's own operations so that none needs a call.

use crate::dialects::common::emit::{self, convert};
use crate::dialects::whistle::prelude::UNSIGNED;
use crate::dialects::whistle::tree::{Operator, Prefix};
use crate::dialects::whistle::types::{Scalar, Type};
use crate::runtime::numeric::bit_count;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Names};
use crate::syntax::operators::{
    BinaryKind, BinaryOp, CompareKind, CompareOp, Conversion, Rules, Truth, UnaryKind, UnaryOp,
};

/// The rules for comparing or indexing with values of this type.
pub fn rules(scalar: Scalar) -> Rules {
    if scalar == Scalar::U64 { UNSIGNED } else { Rules::Custom(0) }
}

/// A double has so many more bits than an `f32` that rounding its result gives what `f32` arithmetic would.
pub fn rounded(value: Expr, scalar: Scalar) -> Expr {
    if scalar == Scalar::F32 { convert(Conversion::ToFloat32, value) } else { value }
}

pub fn prefix(prefix: Prefix, operand: Expr, scalar: Scalar, span: Span) -> Expr {
    let kind = match prefix {
        Prefix::Not => return emit::not(operand),
        Prefix::Negate => UnaryKind::Neg,
        Prefix::Invert => UnaryKind::Invert,
    };
    Expr::new(
        ExprKind::Unary(UnaryOp { kind, width: scalar.width(), rules: Rules::Custom(0) }, Box::new(operand)),
        span,
    )
}

pub fn binary(operator: Operator, lhs: Expr, rhs: Expr, operands: Type, span: Span) -> Expr {
    match operator {
        Operator::Arithmetic(kind) => arithmetic(kind, lhs, rhs, operands.scalar, span),
        Operator::Compare(kind) => compare(kind, lhs, rhs, operands, span),
        Operator::And => Expr::new(ExprKind::And(Truth::Standard, Box::new(lhs), Box::new(rhs)), span),
        Operator::Or => Expr::new(ExprKind::Or(Truth::Standard, Box::new(lhs), Box::new(rhs)), span),
    }
}

fn arithmetic(mut kind: BinaryKind, lhs: Expr, mut rhs: Expr, scalar: Scalar, span: Span) -> Expr {
    match kind {
        BinaryKind::Div if !scalar.is_float() => kind = BinaryKind::TruncDiv,
        BinaryKind::Shl | BinaryKind::Shr => {
            rhs = with_bits(BinaryKind::And, rhs, i64::from(bit_count(scalar.width())) - 1, |a, b| a & b);
        }
        _ => {}
    }
    let op = BinaryOp { ieee: true, ..BinaryOp::custom(kind, scalar.width()) };
    rounded(Expr::binary(op, lhs, rhs, span), scalar)
}

/// A bitwise operation with a constant, which `fold` works out at once for a literal.
fn with_bits(kind: BinaryKind, value: Expr, bits: i64, fold: fn(i64, i64) -> i64) -> Expr {
    let span = value.span;
    match emit::as_literal(&value) {
        Some(&Literal::Int(int)) => Expr::int(fold(int, bits), span),
        _ => arithmetic(kind, value, Expr::int(bits, span), Scalar::I64, span),
    }
}

fn compare(kind: CompareKind, lhs: Expr, rhs: Expr, operands: Type, span: Span) -> Expr {
    let is_ordering = !matches!(kind, CompareKind::Eq | CompareKind::Ne) && operands.rank == 0;
    let as_signed = |value| match operands.scalar {
        // Flipping the top bit maps the unsigned order onto the signed one.
        Scalar::U64 if is_ordering => with_bits(BinaryKind::Xor, value, i64::MIN, |a, b| a ^ b),
        Scalar::Bool if is_ordering => convert(Conversion::ToInt(Scalar::I64.width()), value),
        _ => value,
    };
    Expr::compare(CompareOp { kind, rules: rules(operands.scalar) }, as_signed(lhs), as_signed(rhs), span)
}

pub fn conversion(value: Expr, from: Scalar, to: Scalar, names: &mut Names) -> Expr {
    let conversion = match to {
        _ if from == to => return value,
        Scalar::F32 => Conversion::ToFloat32,
        Scalar::F64 => Conversion::ToFloat,
        _ => Conversion::ToInt(to.width()),
    };
    if from != Scalar::U64 || !to.is_float() {
        return convert(conversion, value);
    }
    // With its top bit set, it is halved to look positive. Keeping the lost bit in the lowest makes it round the same.
    let (mut setup, span) = (Vec::new(), value.span);
    let bits = emit::hold(names, &mut setup, value);
    let with_one = |kind| arithmetic(kind, bits.clone(), Expr::int(1, span), from, span);
    let half = arithmetic(BinaryKind::Or, with_one(BinaryKind::Shr), with_one(BinaryKind::And), from, span);
    let doubled =
        arithmetic(BinaryKind::Mul, convert(conversion, half), Expr::literal(Literal::Float(2.0), span), to, span);
    let is_large = emit::compare(CompareKind::Lt, bits.clone(), Expr::int(0, span), span);
    Expr::block(setup, emit::choice(is_large, doubled, convert(conversion, bits), span), span)
}
