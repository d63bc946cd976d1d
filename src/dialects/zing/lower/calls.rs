//! The few calls that are written with a dot: `System.log` and the two methods of arrays.

use super::Lowerer;
use crate::dialects::common::emit::{self, has_kind};
use crate::dialects::common::wording::wrong_argument_count;
use crate::dialects::zing::tree as zing;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Stmt};
use crate::syntax::operators::Kind;

impl Lowerer<'_> {
    pub(super) fn method(&mut self, receiver: &zing::Expr, name: &str, args: &[zing::Expr], span: Span) -> Expr {
        if matches!(&receiver.kind, zing::ExprKind::Variable(it) if &**it == "System" && self.find_variable(it).is_none())
        {
            return match name {
                "log" => Expr::call_builtin("%System.log", self.exprs(args), receiver.span.to(span)),
                _ => self.fail(format!("System has no function '{name}'"), span),
            };
        }
        let mut body = Vec::new();
        let receiver = self.expr(receiver);
        let array = emit::hold(&mut self.names, &mut body, receiver);
        let refusal = Expr::call_builtin("%no_method", vec![array.clone(), Expr::str(name, span)], span);
        body.push(emit::when(emit::not(has_kind(Kind::List, array.clone())), vec![Stmt::expr(refusal.clone())]));
        let result = match (name, args) {
            ("append", [item]) => {
                body.push(emit::append(array, self.expr(item)));
                Expr::none(span)
            }
            ("removeLast", []) => Expr::call_builtin("%removeLast", vec![array], span),
            ("append", _) => self.fail(wrong_argument_count(name, 1, args.len()), span),
            ("removeLast", _) => self.fail(wrong_argument_count(name, 0, args.len()), span),
            _ => {
                self.fail(format!("no type has a method '{name}'"), span);
                refusal
            }
        };
        Expr::block(body, result, span)
    }
}
