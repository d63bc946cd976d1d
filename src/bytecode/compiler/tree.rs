//! Questions about the AST that resolution and code generation must answer alike.

use smallvec::{SmallVec, smallvec};

use crate::syntax::ast::{Callee, Expr, ExprKind, Literal, Local, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::Truth;

/// Runs one level of a recursive walk, on a new stack segment if this one is nearly full.
pub fn descend<R>(walk: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 1 << 20, walk)
}

/// The expressions directly below `expr` in order of evaluation, without those in statements.
pub fn subexpressions(expr: &Expr) -> SmallVec<[&Expr; 4]> {
    use ExprKind::*;
    match &expr.kind {
        Literal(_) | Local(_) | Global(_) => smallvec![],
        Unary(_, a)
        | Convert(_, a)
        | HasKind(_, a)
        | Not(_, a)
        | Attribute(_, a, _)
        | Yield(a)
        | Relay(a)
        | Block(_, a) => {
            smallvec![&**a]
        }
        Binary(_, a, b) | Compare(_, a, b) | And(_, a, b) | Or(_, a, b) | Index(_, a, b) => smallvec![&**a, &**b],
        If(condition, a, b) => smallvec![&condition.value, &**a, &**b],
        List(items) | Tuple(items) => items.iter().collect(),
        Slice(parts) => parts.iter().collect(),
        Function(function) => function.params.iter().filter_map(|param| param.default.as_ref()).collect(),
        Call(callee, args) => {
            let mut parts: SmallVec<_> = match callee {
                Callee::Value(a) | Callee::Method(a, _) => smallvec![&**a],
                Callee::Super { class, receiver, .. } => smallvec![&**class, &**receiver],
            };
            parts.extend(&args.values);
            parts
        }
    }
}

/// The truth of `expr`, if it is a literal whose truth does not depend on the running language.
pub fn constant_truth(expr: &Expr, truth: Truth) -> Option<bool> {
    let ExprKind::Literal(literal) = &expr.kind else { return None };
    match (literal, truth) {
        (Literal::Bool(value), _) => Some(*value),
        (Literal::None, _) => Some(false),
        (Literal::Unset | Literal::Builtin(_), _) | (_, Truth::Custom) => None,
        (_, Truth::Presence) | (Literal::BigInt(_), _) => Some(true),
        (Literal::Int(value), _) => Some(*value != 0),
        (Literal::Float(value) | Literal::Imaginary(value), _) => Some(*value != 0.0),
        (Literal::Str(text), _) => Some(!text.is_empty()),
        (Literal::Bytes(bytes), _) => Some(!bytes.is_empty()),
        (Literal::Tuple(items), _) => Some(!items.is_empty()),
    }
}

/// Whether assigning `expr` may unset the variable.
pub fn may_be_unset(expr: &Expr) -> bool {
    descend(|| match &expr.kind {
        ExprKind::Literal(literal) => matches!(literal, Literal::Unset),
        ExprKind::If(_, then, otherwise) => may_be_unset(then) || may_be_unset(otherwise),
        ExprKind::And(_, _, last) | ExprKind::Or(_, _, last) | ExprKind::Block(_, last) => may_be_unset(last),
        _ => false,
    })
}

/// The variable and the value, if `body` opens by declaring a variable and assigning it.
pub fn definition(body: &[Stmt]) -> Option<(Local, &Expr)> {
    let [first, second, ..] = body else { return None };
    match (&first.kind, &second.kind) {
        (StmtKind::Declare(declared), StmtKind::Assign(Target { kind: TargetKind::Local(local), .. }, value)) => {
            (declared == local).then_some((*local, value))
        }
        _ => None,
    }
}

/// The two sides of `a, b = x, y`.
pub fn parallel_assignment<'a>(target: &'a Target, value: &'a Expr) -> Option<(&'a [Target], &'a [Expr])> {
    match (&target.kind, &value.kind) {
        (TargetKind::Unpack { targets, star: None }, ExprKind::Tuple(values)) if targets.len() == values.len() => {
            Some((targets, values))
        }
        _ => None,
    }
}

/// Whether `target` is a variable, so that storing to it reads nothing and cannot throw.
pub fn is_variable(target: &Target) -> bool {
    matches!(target.kind, TargetKind::Local(_) | TargetKind::Global(_))
}
