//! Calls, and lists of values that may end in one.
//!
//! Invariant: a tuple stands for the results of a call that has none or several, and is taken apart before any variable
//! or table can hold it.

use super::expressions::field;
use super::{Lowerer, tree};
use crate::dialects::common::emit;
use crate::dialects::whisker::language::RESULTS;
use crate::dialects::whisker::prelude;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Stmt};
use crate::syntax::operators::{Kind, Truth};

/// A list of expressions.
struct Values {
    each: Vec<Expr>,
    /// Whether the last may be a tuple of results.
    is_open: bool,
}

fn is_tuple(results: &Expr) -> Expr {
    emit::has_kind(Kind::Tuple, results.clone())
}

/// One of the results of a call, which are in a variable.
pub fn result(results: &Expr, position: usize) -> Expr {
    let span = results.span;
    let item = ExprKind::Index(RESULTS, Box::new(results.clone()), Box::new(Expr::int(position as i64, span)));
    emit::choice(
        is_tuple(results),
        Expr::new(item, span),
        if position == 0 { results.clone() } else { Expr::none(span) },
        span,
    )
}

impl Lowerer<'_> {
    /// Any expression with all its results, and whether those may be a tuple.
    pub(super) fn results(&mut self, expr: &tree::Expr) -> (Expr, bool) {
        let (mut body, span) = (Vec::new(), expr.span);
        let (callee, receiver, args) = match &expr.kind {
            tree::ExprKind::Call(callee, args) => (self.callee(callee), None, args),
            tree::ExprKind::MethodCall(object, name, args) => {
                let object = self.expr(object);
                let object = self.hold(&mut body, object);
                let of_string = or_unsupported(self.library_member("string", name, span), &format!("string.{name}"));
                let method = emit::choice(
                    emit::has_kind(Kind::Str, object.clone()),
                    of_string,
                    field(object.clone(), name, span),
                    span,
                );
                (method, Some(object), args)
            }
            _ => return (self.expr(expr), false),
        };
        let has_one_result =
            matches!(emit::as_literal(&callee), Some(Literal::Builtin(name)) if prelude::has_one_result(&name[1..]));
        let mut args = self.values(args);
        args.each.splice(..0, [callee].into_iter().chain(receiver));
        let call = self.spreading(args, "%apply", |mut values| Expr::call(values.remove(0), values, span), span);
        (emit::after(body, call, span), !has_one_result)
    }

    pub(super) fn first_result(&mut self, call: &tree::Expr) -> Expr {
        let (results, is_open) = self.results(call);
        if !is_open {
            return results;
        }
        let mut body = Vec::new();
        let results = self.hold(&mut body, results);
        Expr::block(body, result(&results, 0), call.span)
    }

    fn callee(&mut self, callee: &tree::Expr) -> Expr {
        let value = self.expr(callee);
        let name_of = |expr: &tree::Expr| match &expr.kind {
            tree::ExprKind::Name(name) if self.scopes.lookup(name).is_none() => Some(name.clone()),
            _ => None,
        };
        match &callee.kind {
            tree::ExprKind::Field(table, field) if let Some(table) = name_of(table) => match value.kind {
                ExprKind::Attribute(rules, object, name) => {
                    let object = Box::new(or_unsupported(*object, &table));
                    or_unsupported(
                        Expr::new(ExprKind::Attribute(rules, object, name), value.span),
                        &format!("{table}.{field}"),
                    )
                }
                _ => value,
            },
            _ if let Some(name) = name_of(callee) => or_unsupported(value, &name),
            _ => value,
        }
    }

    fn values(&mut self, exprs: &[tree::Expr]) -> Values {
        let Some((last, rest)) = exprs.split_last() else { return Values { each: Vec::new(), is_open: false } };
        let mut each: Vec<_> = rest.iter().map(|expr| self.expr(expr)).collect();
        let (last, is_open) = self.results(last);
        each.push(last);
        Values { each, is_open }
    }

    /// `plain(values)`, unless the last turns out to be a tuple: then the built-in `spread` of them.
    fn spreading(&mut self, values: Values, spread: &str, plain: impl FnOnce(Vec<Expr>) -> Expr, span: Span) -> Expr {
        if !values.is_open {
            return plain(values.each);
        }
        let mut body = Vec::new();
        let held: Vec<_> = values.each.into_iter().map(|value| self.hold(&mut body, value)).collect();
        let test = is_tuple(&held[held.len() - 1]);
        Expr::block(body, emit::choice(test, Expr::call_builtin(spread, held.clone(), span), plain(held), span), span)
    }

    /// What `return exprs` gives.
    pub(super) fn returned(&mut self, exprs: &[tree::Expr], span: Span) -> Expr {
        if let [only] = exprs {
            return self.results(only).0;
        }
        let values = self.values(exprs);
        self.spreading(values, "%gather", |values| emit::tuple(values, span), span)
    }

    /// Evaluates `exprs` in `body`, and gives exactly `count` values, to be used in order and at once.
    pub(super) fn exactly(
        &mut self,
        count: usize,
        exprs: &[tree::Expr],
        body: &mut Vec<Stmt>,
        span: Span,
    ) -> Vec<Expr> {
        if let (1, [only]) = (count, exprs) {
            return vec![self.expr(only)];
        }
        let Values { each, is_open } = self.values(exprs);
        let mut held: Vec<_> = each.into_iter().map(|value| self.hold(body, value)).collect();
        if let Some(results) = held.pop_if(|_| is_open) {
            held.extend((0..count.saturating_sub(held.len())).map(|position| result(&results, position)));
        }
        held.resize(count, Expr::none(span));
        held
    }
}

/// `value`, which `name` spells. If that is a part of Lua that Whisker lacks, being `nil` gets an error that says so.
fn or_unsupported(value: Expr, name: &str) -> Expr {
    if !prelude::is_left_out(name) {
        return value;
    }
    let span = value.span;
    let failure = Expr::call_builtin("%unsupported", vec![Expr::str(name, span)], span);
    Expr::new(ExprKind::Or(Truth::Presence, Box::new(value), Box::new(failure)), span)
}
