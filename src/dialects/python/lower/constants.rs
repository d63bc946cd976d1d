//! Arithmetic on literals that gives the same answer in every flavour, and so can be done before the script runs.

use dashu_int::IBig;

use crate::dialects::python::parse::integer_literal;
use crate::syntax::ast::Literal;
use crate::syntax::operators::{BinaryKind, UnaryKind};

pub fn unary(kind: UnaryKind, operand: &Literal) -> Option<Literal> {
    Some(match (kind, operand) {
        (UnaryKind::Neg, Literal::Int(value)) => Literal::Int(value.checked_neg()?),
        (UnaryKind::Neg, Literal::BigInt(value)) => integer_literal(-IBig::clone(value)),
        (UnaryKind::Neg, Literal::Float(value)) => Literal::Float(-value),
        (UnaryKind::Pos, Literal::Int(_) | Literal::Float(_)) => operand.clone(),
        (UnaryKind::Invert, Literal::Int(value)) => Literal::Int(!value),
        _ => return None,
    })
}

pub fn binary(kind: BinaryKind, lhs: &Literal, rhs: &Literal) -> Option<Literal> {
    let (&Literal::Int(lhs), &Literal::Int(rhs)) = (lhs, rhs) else { return None };
    let power = |base: i64| base.checked_pow(rhs.try_into().ok()?);
    let value = match kind {
        BinaryKind::Add => lhs.checked_add(rhs),
        BinaryKind::Sub => lhs.checked_sub(rhs),
        BinaryKind::Mul => lhs.checked_mul(rhs),
        BinaryKind::Pow => power(lhs),
        BinaryKind::Shl => lhs.checked_mul(power(2)?),
        _ => None,
    };
    value.map(Literal::Int)
}
