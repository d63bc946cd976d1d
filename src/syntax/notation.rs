//! How dumps write literals and operations. One that is not under the standard rules is followed by its settings in
//! braces.

use super::ast::Literal;
use super::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp, Rules, Truth, UnaryKind, UnaryOp, Width};

pub fn show(literal: &Literal) -> String {
    match literal {
        Literal::Unset | Literal::None => format!("{literal:?}"),
        Literal::Bool(value) => value.to_string(),
        Literal::Int(value) => value.to_string(),
        Literal::BigInt(value) => value.to_string(),
        Literal::Float(value) => format!("{value:?}"),
        Literal::Imaginary(value) => format!("{value:?}j"),
        Literal::Str(text) => format!("{text:?}"),
        Literal::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        Literal::Tuple(items) => format!("({})", joined(items.iter().map(show))),
        Literal::Builtin(name) => format!("<{name}>"),
    }
}

pub fn joined(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(", ")
}

fn settings<const N: usize>(unusual: [Option<String>; N]) -> String {
    let text = joined(unusual.into_iter().flatten());
    if text.is_empty() { text } else { format!(" {{{text}}}") }
}

fn custom(rules: Rules) -> Option<String> {
    (rules != Rules::Standard).then(|| format!("{rules:?}"))
}

fn wrapping(width: Width) -> Option<String> {
    (width != Width::Unbounded).then(|| format!("{width:?}"))
}

pub fn rules_setting(rules: Rules) -> String {
    settings([custom(rules)])
}

pub fn unary(op: UnaryOp, operand: &str) -> String {
    format!("{}{operand}{}", unary_symbol(op.kind), settings([wrapping(op.width), custom(op.rules)]))
}

pub fn binary(BinaryOp { kind, width, ieee, in_place, rules }: BinaryOp, lhs: &str, rhs: &str) -> String {
    let settings = settings([wrapping(width), ieee.then(|| "ieee".to_owned()), custom(rules)]);
    format!("{lhs} {}{} {rhs}{settings}", binary_symbol(kind), if in_place { "=" } else { "" })
}

pub fn compare(op: CompareOp, lhs: &str, rhs: &str) -> String {
    format!("{lhs} {} {rhs}{}", compare_symbol(op.kind), rules_setting(op.rules))
}

pub fn truth_setting(truth: Truth) -> String {
    settings([(truth != Truth::Standard).then(|| format!("{truth:?}"))])
}

fn unary_symbol(kind: UnaryKind) -> &'static str {
    match kind {
        UnaryKind::Neg => "-",
        UnaryKind::Pos => "+",
        UnaryKind::Invert => "~",
    }
}

fn binary_symbol(kind: BinaryKind) -> &'static str {
    match kind {
        BinaryKind::Add => "+",
        BinaryKind::Sub => "-",
        BinaryKind::Mul => "*",
        BinaryKind::Div => "/",
        BinaryKind::FloorDiv => "//",
        BinaryKind::FloorMod => "%",
        BinaryKind::TruncDiv => "quot",
        BinaryKind::TruncMod => "rem",
        BinaryKind::Pow => "**",
        BinaryKind::Shl => "<<",
        BinaryKind::Shr => ">>",
        BinaryKind::And => "&",
        BinaryKind::Or => "|",
        BinaryKind::Xor => "^",
        BinaryKind::MatMul => "@",
    }
}

fn compare_symbol(kind: CompareKind) -> &'static str {
    match kind {
        CompareKind::Eq => "==",
        CompareKind::Ne => "!=",
        CompareKind::Lt => "<",
        CompareKind::Le => "<=",
        CompareKind::Gt => ">",
        CompareKind::Ge => ">=",
        CompareKind::Is => "is",
        CompareKind::IsNot => "is not",
        CompareKind::In => "in",
        CompareKind::NotIn => "not in",
    }
}
