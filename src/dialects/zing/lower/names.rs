//! What names stand for.
//!
//! Invariant: an outermost variable or a function lives in the global of its own name, where the host finds it. If a
//! variable and a function share a name, the later of the two gets a global with a suffix that no script can write.

use std::f64::consts;

use super::Lowerer;
use crate::dialects::common::emit;
use crate::dialects::zing::prelude;
use crate::dialects::zing::tree::{Declared, Identifier};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Literal, Local, Name, Stmt, TargetKind};
use crate::syntax::operators::Kind;

#[derive(Clone)]
pub enum Place {
    Local(Local),
    Global(Name),
}

#[derive(Clone)]
pub struct Variable {
    pub place: Place,
    pub is_constant: bool,
    pub type_name: Option<Name>,
}

impl Variable {
    pub fn new(place: Place, declared: &Declared) -> Self {
        let type_name = declared.type_name().map(|written| written.name.clone());
        Self { place, is_constant: matches!(declared, Declared::Constant), type_name }
    }

    pub fn target(&self) -> TargetKind {
        match &self.place {
            Place::Local(local) => TargetKind::Local(*local),
            Place::Global(global) => TargetKind::Global(global.clone()),
        }
    }
}

impl Lowerer<'_> {
    /// A variable of the program or of the host.
    pub(super) fn find_variable(&self, name: &Name) -> Option<Variable> {
        self.scopes.lookup(name).or_else(|| self.declared.variables.get(name)).cloned().or_else(|| {
            let is_hosts = (self.is_defined)(name) && !self.declared.functions.contains_key(name);
            is_hosts.then(|| Variable::new(Place::Global(name.clone()), &Declared::Variable))
        })
    }

    pub(super) fn read_variable(&mut self, name: &Name, span: Span) -> Expr {
        match (self.find_variable(name).map(|variable| variable.place), &**name) {
            (Some(Place::Local(local)), _) => Expr::local(local, span),
            (Some(Place::Global(global)), _) => emit::global(global, span),
            (None, "pi") => Expr::literal(Literal::Float(consts::PI), span),
            (None, "e") => Expr::literal(Literal::Float(consts::E), span),
            (None, "root") => self.root(span),
            _ if self.declared.functions.contains_key(name) || prelude::has_function(name) => {
                self.fail(format!("function '{name}' can only be called"), span)
            }
            _ => self.unknown(name, span),
        }
    }

    /// Declares a variable of the current block, and stores `value` in it.
    pub(super) fn declare(&mut self, name: &Identifier, declared: &Declared, value: Expr, out: &mut Vec<Stmt>) {
        let Identifier { name, span } = name;
        if self.scopes.is_declared_here(name) {
            let error = self.fail(format!("'{name}' is already declared in this block"), *span);
            return out.extend([Stmt::expr(value), Stmt::expr(error)]);
        }
        if !self.scopes.is_outermost() {
            let local = self.names.local(name.clone());
            self.scopes.declare(name.clone(), Variable::new(Place::Local(local), declared));
            return out.extend(Stmt::define(local, value));
        }
        let is_taken = self.declared.functions.get(name) == Some(name);
        let global = if is_taken { format!("{name} (variable)").into() } else { name.clone() };
        let variable = Variable::new(Place::Global(global), declared);
        out.push(Stmt::assign(variable.target(), value, *span));
        self.scopes.declare(name.clone(), variable.clone());
        self.declared.variables.insert(name.clone(), variable);
    }

    pub(super) fn declare_function(&mut self, name: &Name) {
        let is_taken = self.declared.variables.contains_key(name);
        let global = if is_taken { format!("{name} (function)").into() } else { name.clone() };
        self.declared.functions.entry(name.clone()).or_insert(global);
    }

    pub(super) fn callee(&mut self, name: &Name, span: Span) -> Expr {
        if let Some(global) = self.declared.functions.get(name) {
            return emit::global(global.clone(), span);
        }
        let is_variable = self.declared.variables.contains_key(name);
        let hosts = (!is_variable && (self.is_defined)(name)).then(|| emit::global(name.clone(), span));
        let built_in = prelude::has_function(name).then(|| emit::builtin(&format!("%{name}"), span));
        match (hosts, built_in) {
            // A number that the host calls `max` does not hide the function.
            (Some(hosts), Some(built_in)) => {
                emit::choice(emit::has_either_kind([Kind::Float, Kind::Int], &hosts), built_in, hosts, span)
            }
            (Some(only), None) | (None, Some(only)) => only,
            _ if self.find_variable(name).is_some() => self.fail(format!("variable '{name}' is not a function"), span),
            _ => self.unknown(name, span),
        }
    }

    /// The host or a later snippet may still define it.
    fn unknown(&mut self, name: &Name, span: Span) -> Expr {
        self.fail(format!("unknown name '{name}'"), span);
        emit::global(name.clone(), span)
    }
}
