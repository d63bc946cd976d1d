//! Short ways to write shared AST.

use super::py;
pub use crate::dialects::common::emit::*;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::operators::Truth;

/// The value of `__doc__` for this body.
pub fn doc(body: &[py::Stmt], span: Span) -> Expr {
    py::docstring(body).map_or(Expr::none(span), |doc| Expr::str(doc.clone(), span))
}

pub fn both(first: Expr, second: Expr) -> Expr {
    let span = first.span;
    Expr::new(ExprKind::And(Truth::Standard, Box::new(first), Box::new(second)), span)
}
