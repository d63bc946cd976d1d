//! Python tree to shared AST: resolves names and spells out sugar.
//!
//! The JIT sees exactly what is emitted here, so temporaries, labels and closures appear only where they are needed.
//! A name that starts with `%` is one of the hidden built-ins in [`super::hidden`].
//!
//! Invariant: after an error, lowering goes on with a placeholder, so that one pass finds every problem.

mod assignments;
mod bindings;
mod calls;
mod comprehensions;
mod constants;
mod consumers;
mod definitions;
mod displays;
mod emit;
mod exceptions;
mod expressions;
mod extremes;
mod mappings;
mod patterns;
mod scopes;
mod statements;

use super::parse::{Module, Notes};
use super::tree as py;
use super::{Flavour, PythonFrontEnd};
use crate::dialects::Purpose;
use crate::syntax::ast::{Expr, Local, Names, Program, Stmt, StmtKind, TargetKind};
use crate::syntax::{Diagnostic, Source, Span};
use scopes::Scope;

struct Lowerer<'a> {
    source: &'a Source,
    flavour: Flavour,
    notes: &'a Notes,
    is_defined: &'a dyn Fn(&str) -> bool,
    hidden_globals: &'a mut usize,
    names: Names,
    /// The module's scope comes first.
    scopes: Vec<Scope>,
    /// Statements to run before the module's own, which make its constant sets.
    prologue: Vec<Stmt>,
    /// Cleared inside the fallback copy of an inlined generator, so that nested ones do not double at each level.
    inlines_generators: bool,
    problems: Vec<Diagnostic>,
}

pub fn lower(
    Module { body: mut statements, mut notes }: Module,
    source: &Source,
    purpose: Purpose,
    is_defined: &dyn Fn(&str) -> bool,
    front_end: &mut PythonFrontEnd,
) -> Result<Program, Vec<Diagnostic>> {
    let mut lowerer = Lowerer {
        problems: std::mem::take(&mut notes.unsupported),
        source,
        flavour: front_end.flavour,
        notes: &notes,
        is_defined,
        hidden_globals: &mut front_end.hidden_globals,
        names: Names::default(),
        scopes: Vec::new(),
        prologue: Vec::new(),
        inlines_generators: true,
    };
    lowerer.enter_module(&statements);
    if purpose == Purpose::Script {
        let span = Span::default();
        lowerer.prologue.push(Stmt::assign(TargetKind::Global("__doc__".into()), emit::doc(&statements, span), span));
    }
    let result = statements.pop_if(|last| purpose == Purpose::Snippet && matches!(last.kind, py::StmtKind::Expr(_)));
    let mut body = lowerer.block(&statements);
    if let Some(py::Stmt { kind: py::StmtKind::Expr(value), span }) = result {
        body.push(Stmt::new(StmtKind::Return(lowerer.expr(&value)), span));
    }

    let Lowerer { names, mut prologue, mut problems, .. } = lowerer;
    if problems.is_empty() {
        prologue.append(&mut body);
        return Ok(Program { body: prologue, names });
    }
    problems.sort_by_key(|problem| problem.span.start);
    problems.dedup();
    Err(problems)
}

impl Lowerer<'_> {
    /// Records a syntax error and gives a placeholder.
    fn error(&mut self, message: impl Into<String>, span: Span) -> Expr {
        self.problems.push(Diagnostic::syntax(message, span));
        Expr::none(span)
    }

    /// Declares a temporary that starts out unset.
    fn declare_temporary(&mut self, span: Span, out: &mut Vec<Stmt>) -> Local {
        let local = self.names.temporary();
        out.push(Stmt::declare(local, span));
        local
    }

    /// Evaluates `value` into a new temporary.
    fn temporary(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Local {
        let local = self.names.temporary();
        out.extend(Stmt::define(local, value));
        local
    }

    /// Evaluates `value` into a new temporary and gives an expression that reads it.
    fn saved(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        let span = value.span;
        Expr::local(self.temporary(value, out), span)
    }

    /// Gives an expression that can stand for `value` several times within one statement.
    fn reusable(&mut self, value: &py::Expr, out: &mut Vec<Stmt>) -> Expr {
        let lowered = self.expr(value);
        if self.is_stable(value, &lowered) { lowered } else { self.saved(lowered, out) }
    }

    /// Whether `value`, which lowers to `lowered`, has no effect and cannot change while a statement runs.
    fn is_stable(&self, value: &py::Expr, lowered: &Expr) -> bool {
        emit::as_literal(lowered).is_some()
            || value.as_name().is_some_and(|name| self.is_own_local(name) && !self.notes.volatile.contains(name))
    }
}
