//! Short ways to write shared AST. They use the standard rules, which every dialect agrees with on booleans.

use crate::syntax::Span;
use crate::syntax::ast::*;
use crate::syntax::operators::{CompareKind, CompareOp, Conversion, Kind, Rules, Truth};

pub fn as_literal(value: &Expr) -> Option<&Literal> {
    if let ExprKind::Literal(literal) = &value.kind { Some(literal) } else { None }
}

pub fn builtin(name: &str, span: Span) -> Expr {
    Expr::literal(Literal::Builtin(name.into()), span)
}

pub fn boolean(value: bool, span: Span) -> Expr {
    Expr::literal(Literal::Bool(value), span)
}

pub fn tuple(items: Vec<Expr>, span: Span) -> Expr {
    match items.iter().map(|item| as_literal(item).cloned()).collect() {
        Some(literals) => Expr::literal(Literal::Tuple(literals), span),
        None => Expr::new(ExprKind::Tuple(items), span),
    }
}

pub fn list(items: Vec<Expr>, span: Span) -> Expr {
    Expr::new(ExprKind::List(items), span)
}

pub fn not(value: Expr) -> Expr {
    let span = value.span;
    Expr::new(ExprKind::Not(Truth::Standard, Box::new(value)), span)
}

pub fn compare(kind: CompareKind, lhs: Expr, rhs: Expr, span: Span) -> Expr {
    Expr::compare(CompareOp::standard(kind), lhs, rhs, span)
}

pub fn global(name: impl Into<Name>, span: Span) -> Expr {
    Expr::new(ExprKind::Global(name.into()), span)
}

pub fn has_kind(kind: Kind, value: Expr) -> Expr {
    let span = value.span;
    Expr::new(ExprKind::HasKind(kind, Box::new(value)), span)
}

/// `variable` may be read twice.
pub fn has_either_kind(kinds: [Kind; 2], variable: &Expr) -> Expr {
    let [first, second] = kinds.map(|kind| Box::new(has_kind(kind, variable.clone())));
    Expr::new(ExprKind::Or(Truth::Standard, first, second), variable.span)
}

pub fn convert(conversion: Conversion, value: Expr) -> Expr {
    let span = value.span;
    Expr::new(ExprKind::Convert(conversion, Box::new(value)), span)
}

/// Adds to `body` a temporary that holds `value`, and gives a read of it. For a literal or a variable this is free.
pub fn hold(names: &mut Names, body: &mut Vec<Stmt>, value: Expr) -> Expr {
    let (local, span) = (names.temporary(), value.span);
    body.extend(Stmt::define(local, value));
    Expr::local(local, span)
}

/// A function whose parameters are all positional and have no defaults.
pub fn plain_function(name: Name, params: Vec<Local>, body: Vec<Stmt>, span: Span) -> Function {
    Function {
        qualified_name: name.clone(),
        name,
        signature: Signature { positional: params.len() as u32, ..Signature::default() },
        params: params.into_iter().map(|local| Param { local, default: None }).collect(),
        is_generator: false,
        doc: None,
        body,
        span,
    }
}

pub fn condition(value: Expr) -> Condition {
    Condition { truth: Truth::Standard, value }
}

pub fn choice(test: Expr, then: Expr, otherwise: Expr, span: Span) -> Expr {
    Expr::new(ExprKind::If(Box::new(condition(test)), Box::new(then), Box::new(otherwise)), span)
}

pub fn attribute(object: Expr, name: Name, span: Span) -> Expr {
    Expr::new(ExprKind::Attribute(Rules::Standard, Box::new(object), name), span)
}

pub fn index(object: Expr, index: Expr, span: Span) -> Expr {
    Expr::new(ExprKind::Index(Rules::Standard, Box::new(object), Box::new(index)), span)
}

pub fn call_method(object: Expr, name: &str, values: Vec<Expr>, span: Span) -> Expr {
    Expr::new(
        ExprKind::Call(Callee::Method(Box::new(object), name.into()), Args { values, keywords: Vec::new() }),
        span,
    )
}

/// Calls a built-in for its effect.
pub fn perform(name: &str, values: Vec<Expr>, span: Span) -> Stmt {
    Stmt::expr(Expr::call_builtin(name, values, span))
}

pub fn set(local: Local, value: Expr) -> Stmt {
    let span = value.span;
    Stmt::assign(TargetKind::Local(local), value, span)
}

pub fn set_index(object: Expr, index: Expr, value: Expr, span: Span) -> Stmt {
    Stmt::assign(TargetKind::Index(Rules::Standard, Box::new(object), Box::new(index)), value, span)
}

pub fn append(list: Expr, item: Expr) -> Stmt {
    let span = item.span;
    Stmt::new(StmtKind::Append(list, item), span)
}

pub fn branch(test: Expr, then: Vec<Stmt>, otherwise: Vec<Stmt>) -> Stmt {
    let span = test.span;
    Stmt::new(StmtKind::If(condition(test), then, otherwise), span)
}

pub fn when(test: Expr, then: Vec<Stmt>) -> Stmt {
    branch(test, then, Vec::new())
}

pub fn labeled(label: Label, body: Vec<Stmt>, span: Span) -> Stmt {
    Stmt::new(StmtKind::Labeled(label, body), span)
}

pub fn exit(label: Label, span: Span) -> Stmt {
    Stmt::new(StmtKind::Exit(label), span)
}

/// For a front end's own bookkeeping, which a script that is being stopped can do without.
pub fn finally(body: Vec<Stmt>, cleanup: Vec<Stmt>, span: Span) -> Stmt {
    Stmt::new(StmtKind::Finally { body, cleanup, sees_stops: false }, span)
}

/// `value`, after `body` if there is any.
pub fn after(body: Vec<Stmt>, value: Expr, span: Span) -> Expr {
    if body.is_empty() { value } else { Expr::block(body, value, span) }
}

/// Ends the run with this message, in a language whose built-ins come from [`find_hidden`](super::prelude::find_hidden).
pub fn fail(message: impl Into<Name>, span: Span) -> Expr {
    Expr::call_builtin("%fail", vec![Expr::str(message, span)], span)
}

/// One `if` or `else if`. `setup` runs just before the test.
pub struct Branch {
    pub setup: Vec<Stmt>,
    pub test: Condition,
    pub body: Vec<Stmt>,
}

/// Runs the first branch whose test holds, or else `otherwise`. However many there are, the result nests no deeper.
pub fn if_chain(names: &mut Names, branches: Vec<Branch>, mut otherwise: Vec<Stmt>, span: Span) -> Stmt {
    let (end, count) = (names.label(), branches.len());
    let mut chain = Vec::new();
    for (number, Branch { setup, test, mut body }) in (1..).zip(branches) {
        let span = test.value.span;
        let rest = if number == count { std::mem::take(&mut otherwise) } else { Vec::new() };
        body.extend((number < count).then(|| exit(end, span)));
        chain.extend(setup);
        chain.push(Stmt::new(StmtKind::If(test, body, rest), span));
    }
    labeled(end, chain, span)
}

/// Runs `body` in a scope of its own, so that its temporaries are released.
pub fn scoped(body: Vec<Stmt>, span: Span) -> Stmt {
    Stmt::expr(Expr::block(body, Expr::none(span), span))
}

/// A function whose missing arguments are `None` and whose extra ones are dropped.
pub fn lenient_function(name: Name, params: Vec<Local>, body: Vec<Stmt>, span: Span) -> Expr {
    let mut function = plain_function(name, params, body, span);
    function.signature.lenient = true;
    Expr::new(ExprKind::Function(function.into()), span)
}
