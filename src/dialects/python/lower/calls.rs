//! Calls: plain ones, methods, `super()`, and those that spread their arguments.

use super::{Lowerer, py};
use crate::syntax::Span;
use crate::syntax::ast::{Args, Callee, Expr, ExprKind, Name};

impl Lowerer<'_> {
    pub fn call(&mut self, call: &py::Call, span: Span) -> Expr {
        // An error in a call points where its callee does, which is not always where the whole call starts.
        let span = if call.callee.is_parenthesised() { span } else { call.callee.span.to(span) };
        if call.has_spread() {
            return self.spread_call(call, span);
        }
        if let Some(inlined) = self.consuming_call(call, span).or_else(|| self.extreme_by_key(call, span)) {
            return inlined;
        }
        if call.positional.is_empty()
            && let Some(arguments) = self.super_arguments(call)
        {
            return Expr::call(self.expr(&call.callee), arguments.into(), span);
        }
        let callee = self.callee(&call.callee);
        let positional = self.exprs(&call.positional);
        Expr::new(ExprKind::Call(callee, self.arguments(positional, call)), span)
    }

    /// `values`, followed by the keyword arguments of `call`.
    pub fn arguments(&mut self, mut values: Vec<Expr>, call: &py::Call) -> Args {
        values.extend(call.keywords.iter().map(|(_, value)| self.expr(value)));
        Args { values, keywords: call.keywords.iter().filter_map(|(name, _)| name.clone()).collect() }
    }

    pub fn callee(&mut self, callee: &py::Expr) -> Callee {
        let py::ExprKind::Attribute(object, name) = &*callee.kind else {
            return Callee::Value(Box::new(self.expr(callee)));
        };
        let name = self.mangle(name);
        if let py::ExprKind::Call(inner) = &*object.kind
            && let Some([class, receiver]) = self.super_arguments(inner)
        {
            return Callee::Super { class: Box::new(class), receiver: Box::new(receiver), name };
        }
        Callee::Method(Box::new(self.expr(object)), name)
    }

    /// The class and receiver, if `call` is `super(class, receiver)` or the `super()` of a method.
    fn super_arguments(&mut self, call: &py::Call) -> Option<[Expr; 2]> {
        let is_plain = |name: &str| name == "super" && call.keywords.is_empty() && !call.has_spread();
        if !call.callee.as_name().is_some_and(|name| is_plain(name)) || self.builtin_name(&call.callee).is_none() {
            return None;
        }
        match call.positional.as_slice() {
            [] => Some(self.implicit_super_arguments()?.map(|local| Expr::local(local, call.callee.span))),
            [class, receiver] => Some([self.expr(class), self.expr(receiver)]),
            _ => None,
        }
    }

    /// `%apply(callee, positional, mappings...)`
    fn spread_call(&mut self, call: &py::Call, span: Span) -> Expr {
        let mut values = vec![self.expr(&call.callee)];
        values.push(match call.positional.as_slice() {
            [py::Expr { kind, .. }] if let py::ExprKind::Starred(iterable) = &**kind => self.expr(iterable),
            items => self.list(items, span),
        });
        values.extend(self.keyword_mappings(&call.keywords, span));
        Expr::call_builtin("%apply", values, span)
    }

    /// Keyword arguments as `%apply` takes them.
    pub fn keyword_mappings(&mut self, keywords: &[(Option<Name>, py::Expr)], span: Span) -> Vec<Expr> {
        let mut values = Vec::new();
        for run in keywords.chunk_by(|first, second| first.0.is_some() && second.0.is_some()) {
            values.push(match run {
                [(None, mapping)] => self.expr(mapping),
                _ => {
                    let named = run.iter().filter_map(|(name, value)| Some((name.clone()?, value)));
                    let entries = named.flat_map(|(name, value)| [Expr::str(name, span), self.expr(value)]);
                    Expr::call_builtin("%dict", entries.collect(), span)
                }
            });
        }
        values
    }
}
