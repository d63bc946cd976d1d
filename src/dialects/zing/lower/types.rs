//! The checks on typed variables, parameters, results and properties.
//!
//! Invariant: a value that fits passes by tests that compiled code can fold away. Only a Color, a Range or a mismatch
//! costs a call.

use super::Lowerer;
use super::names::{Place, Variable};
use crate::dialects::common::emit::{self, choice, has_kind};
use crate::dialects::zing::prelude::VALUE_TYPES;
use crate::dialects::zing::tree::{self as zing, Declarator, Identifier};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Literal, Local, Name, Stmt, StmtKind};
use crate::syntax::operators::{Conversion, Kind};

/// Where a value is going.
pub struct Slot<'a> {
    pub type_name: &'a Name,
    /// As in "variable 'x'".
    pub description: String,
    pub span: Span,
    /// A mismatch is reported at the call of the running function.
    pub blames_caller: bool,
}

impl<'a> Slot<'a> {
    pub fn new(type_name: &'a Name, description: String, span: Span) -> Self {
        Self { type_name, description, span, blames_caller: false }
    }

    pub fn result(function: &zing::Function, type_name: &'a Identifier, span: Span) -> Self {
        Self::new(&type_name.name, format!("the result of '{}'", function.name.name), span)
    }

    fn mismatch(&self, value: Expr) -> Expr {
        let span = self.span;
        let args = vec![value, Expr::str(self.type_name.clone(), span), Expr::str(&*self.description, span)];
        let error = Expr::call_builtin("%mismatch", args, span);
        let throw = if self.blames_caller { StmtKind::Reraise(error) } else { StmtKind::Raise(error) };
        Expr::block(vec![Stmt::new(throw, span)], Expr::none(span), span)
    }
}

impl Lowerer<'_> {
    /// `value` as `slot` takes it.
    pub(super) fn conform(&mut self, value: Expr, slot: &Slot) -> Expr {
        let (type_name, span) = (&**slot.type_name, slot.span);
        match (emit::as_literal(&value), type_name) {
            (Some(&Literal::Int(int)), "Float") => return Expr::literal(Literal::Float(int as f64), span),
            (Some(Literal::Int(_)), "Int")
            | (Some(Literal::Float(_)), "Float")
            | (Some(Literal::Bool(_)), "Bool")
            | (Some(Literal::Str(_)), "String")
            | (Some(Literal::Bytes(_)), "Color") => return value,
            _ => {}
        }
        self.with_value(value, |this, value| {
            let mut otherwise = slot.mismatch(value.clone());
            if type_name == "Float" {
                let converted = emit::convert(Conversion::ToFloat, value.clone());
                otherwise = choice(has_kind(Kind::Int, value.clone()), converted, otherwise, span);
            }
            let fits = match VALUE_TYPES.iter().find(|&&(known, _)| known == type_name) {
                Some(&(_, Some(kind))) => has_kind(kind, value.clone()),
                Some(_) => Expr::call_builtin("%has_type", vec![value.clone(), Expr::str(type_name, span)], span),
                None => this.fits_element(value.clone(), slot.type_name, span),
            };
            choice(fits, value, otherwise, span)
        })
    }

    fn fits_element(&mut self, value: Expr, type_name: &Name, span: Span) -> Expr {
        let class = self.class(type_name, span);
        self.with_value(class, |_, class| {
            let derives = Expr::call_builtin("%is_a", vec![value.clone(), class], span);
            choice(has_kind(Kind::Instance, value.clone()), derives, has_kind(Kind::None, value), span)
        })
    }

    /// Declares a parameter of `function`, adding its check to `body`.
    pub(super) fn parameter(&mut self, param: &Declarator, function: &Name, body: &mut Vec<Stmt>) -> Local {
        let Identifier { name, span } = &param.name;
        if self.scopes.is_declared_here(name) {
            self.refuse(format!("parameter '{name}' is declared twice"), *span);
        }
        let local = self.names.local(name.clone());
        self.scopes.declare(name.clone(), Variable::new(Place::Local(local), &param.kind));
        if let Some(written) = param.kind.type_name() {
            let slot = Slot::new(&written.name, format!("parameter '{name}' of '{function}'"), written.span);
            let checked = self.conform(Expr::local(local, *span), &Slot { blames_caller: true, ..slot });
            body.push(if &*written.name == "Float" { emit::set(local, checked) } else { Stmt::expr(checked) });
        }
        local
    }

    /// The check on the `null` that a function gives when it runs off its end.
    pub(super) fn absent_return(&mut self, function: &zing::Function) -> Option<Stmt> {
        let result = function.result.as_ref()?;
        let slot = Slot { blames_caller: true, ..Slot::result(function, result, result.span) };
        Some(Stmt::expr(self.conform(Expr::none(result.span), &slot)))
    }
}
