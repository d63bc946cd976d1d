//! Calls, and what a function's name means.

use super::{Lowerer, tree};
use crate::dialects::common::emit;
use crate::dialects::golemscript::effects::Callee;
use crate::dialects::golemscript::{function_global, prelude};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Literal, Name};
use crate::syntax::operators::{Conversion, Kind, Width};

impl<'a> Lowerer<'a> {
    pub(super) fn call(&mut self, callee: &'a tree::Expr, args: &'a [tree::Expr], span: Span) -> Expr {
        let Some(name) = callee.as_variable() else {
            return Expr::call(self.value(callee), self.arguments(args, &Callee::AnyProc), span);
        };
        let function = self.callee(name, span);
        let is_builtin = self.is_builtin(name);
        let mut values = self.arguments(args, &Callee::of(callee));
        match (&**name, values.len()) {
            ("abs", 1) if is_builtin => {
                emit::convert(Conversion::ToInt(Width::I32), Expr::call_builtin("%magnitude", values, span))
            }
            ("call", 1 | 2) if is_builtin => {
                values.resize(2, Expr::none(span));
                values.push(self.local_callees(&values[0]));
                Expr::call_builtin("%call_in_scope", values, span)
            }
            _ => Expr::call(function, values, span),
        }
    }

    pub(super) fn named_proc(&mut self, name: &Name, span: Span) -> Expr {
        self.func_or_builtin(name, span).unwrap_or_else(|| late_function(name, span))
    }

    /// Whether a call of `name` is sure to reach the built-in.
    pub(super) fn is_builtin(&mut self, name: &Name) -> bool {
        prelude::visible(name).is_some() && self.func(name, Span::default()).is_none() && !self.is_variable(name)
    }

    fn func(&self, name: &Name, span: Span) -> Option<Expr> {
        let own = self.blocks.iter().rev().find_map(|block| block.funcs.get(name));
        own.map(|func| func.place.read(span)).or_else(|| {
            let global = function_global(name);
            (self.is_defined)(&global).then(|| emit::global(global, span))
        })
    }

    fn func_or_builtin(&self, name: &Name, span: Span) -> Option<Expr> {
        self.func(name, span).or_else(|| prelude::visible(name).map(|_| emit::builtin(&format!("%{name}"), span)))
    }

    /// The variable `name` if it holds a proc, else the `func`, else the built-in.
    fn callee(&mut self, name: &Name, span: Span) -> Expr {
        let fixed = match self.func_or_builtin(name, span) {
            Some(fixed) if !self.is_variable(name) => return fixed,
            fixed => fixed,
        };
        let mut body = Vec::new();
        let variable = self.read(name, span);
        let variable = emit::hold(&mut self.names, &mut body, variable);
        let (holds_proc, otherwise) = match fixed {
            // Calling whatever else the variable holds gives the better message.
            None => (emit::not(emit::has_kind(Kind::None, variable.clone())), late_function(name, span)),
            // The host's functions are not of the engine's own kind.
            Some(fixed) if (self.is_defined)(name) => {
                (Expr::call_builtin("%is_proc", vec![variable.clone()], span), fixed)
            }
            Some(fixed) => (emit::has_kind(Kind::Function, variable.clone()), fixed),
        };
        Expr::block(body, emit::choice(holds_proc, variable, otherwise, span), span)
    }

    /// For `call`: each local name that `wanted` could be, followed by its variable's value and its `func`.
    fn local_callees(&mut self, wanted: &Expr) -> Expr {
        let span = wanted.span;
        let names = match emit::as_literal(wanted) {
            Some(Literal::Str(name)) => vec![name.clone()],
            _ => self.local_names(),
        };
        let entry = |name: Name| {
            [Expr::str(name.clone(), span), self.read(&name, span), self.func(&name, span).unwrap_or(Expr::none(span))]
        };
        emit::list(names.into_iter().flat_map(entry).collect(), span)
    }
}

/// A function that only a later snippet could define.
fn late_function(name: &Name, span: Span) -> Expr {
    Expr::call_builtin("%function", vec![Expr::str(name.clone(), span)], span)
}
