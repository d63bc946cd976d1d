//! Statements other than loops.

use super::{Lowerer, tree};
use crate::dialects::common::{emit, with_stack};
use crate::dialects::whisker::language::SCRIPT;
use crate::dialects::whisker::prelude;
use crate::syntax::ast::{Condition, Expr, ExprKind, Local, Name, Stmt, StmtKind, TargetKind};
use crate::syntax::operators::Kind;
use crate::syntax::{Diagnostic, Span};

impl Lowerer<'_> {
    /// Script whose outermost locals are story variables, so that they outlast it.
    pub fn snippet(&mut self, code: &[tree::Stmt]) -> Vec<Stmt> {
        self.frame.is_script = true;
        let end = code.iter().rposition(|stmt| !matches!(stmt.kind, tree::StmtKind::Empty)).map_or(0, |last| last + 1);
        let Some((last, rest)) = code[..end].split_last() else { return Vec::new() };
        let values = match &last.kind {
            tree::StmtKind::Expr(value) => std::slice::from_ref(value),
            tree::StmtKind::Return(values) => values,
            _ => return self.statements(code),
        };
        let mut body = self.statements(rest);
        let results = self.returned(values, last.span);
        let results = self.hold(&mut body, results);
        let of_tuple = Expr::call_builtin("%snippet_value", vec![results.clone()], last.span);
        let value = emit::choice(emit::has_kind(Kind::Tuple, results.clone()), of_tuple, results, last.span);
        body.push(Stmt::new(StmtKind::Return(value), last.span));
        body
    }

    pub(super) fn statements(&mut self, code: &[tree::Stmt]) -> Vec<Stmt> {
        let mut out = Vec::new();
        code.iter().for_each(|stmt| with_stack(|| self.statement(stmt, &mut out)));
        out
    }

    pub(super) fn block(&mut self, code: &[tree::Stmt]) -> Vec<Stmt> {
        self.in_scope(|this| this.statements(code))
    }

    pub(super) fn declare(&mut self, name: &Name) -> Local {
        let local = self.names.local(name.clone());
        self.scopes.declare(name.clone(), local);
        local
    }

    /// Declares `name` in `out`, and gives its place.
    fn new_local(&mut self, name: &tree::Identifier, out: &mut Vec<Stmt>) -> TargetKind {
        if self.scopes.is_outermost() && !prelude::is_global(&name.name) {
            return TargetKind::Global(name.name.clone());
        }
        let local = self.declare(&name.name);
        out.push(Stmt::declare(local, name.span));
        TargetKind::Local(local)
    }

    pub(super) fn define(&mut self, name: &tree::Identifier, value: Expr, out: &mut Vec<Stmt>) {
        let place = self.new_local(name, out);
        out.push(Stmt::assign(place, value, name.span));
    }

    fn statement(&mut self, stmt: &tree::Stmt, out: &mut Vec<Stmt>) {
        let span = stmt.span;
        let lowered = match &stmt.kind {
            tree::StmtKind::Empty => return,
            tree::StmtKind::Expr(value) => {
                if !value.is_call() && !matches!(value.kind, tree::ExprKind::Script(_)) {
                    self.errors.push(Diagnostic::syntax("expected a statement, but this is only an expression", span));
                }
                Stmt::expr(self.results(value).0)
            }
            tree::StmtKind::Assign(targets, values) => self.assignment(targets, values, span),
            tree::StmtKind::Update(target, (operator, at), value) => {
                let mut body = Vec::new();
                let place = self.target(target, &mut body);
                let value = self.expr(value);
                let value = self.binary(*operator, read(&place, target.span), value, *at);
                body.push(Stmt::assign(place, value, target.span));
                emit::scoped(body, span)
            }
            tree::StmtKind::Local(names, values) => {
                let values = self.exactly(names.len(), values, out, span);
                return names.iter().zip(values).for_each(|(name, value)| self.define(name, value, out));
            }
            tree::StmtKind::LocalFunction(name, function) => {
                let place = self.new_local(name, out);
                Stmt::assign(place, self.function(&name.name, function, name.span), name.span)
            }
            tree::StmtKind::Do(body) => emit::scoped(self.block(body), span),
            tree::StmtKind::If(arms, otherwise) => {
                let arms = arms.iter().map(|(test, body)| (self.condition(test), self.block(body))).collect();
                let otherwise = self.block(otherwise);
                self.first_that_holds(arms, otherwise, span)
            }
            tree::StmtKind::While(test, body) => self.while_loop(test, body, span),
            tree::StmtKind::Repeat(body, test) => self.repeat_loop(body, test, span),
            tree::StmtKind::Count(count) => self.counting_loop(count, span),
            tree::StmtKind::Each(names, values, body) => self.each_loop(names, values, body, span),
            tree::StmtKind::Break => match self.frame.loops.break_out(&mut self.names, span) {
                Some(exit) => exit,
                None => return self.errors.push(Diagnostic::syntax("'break' is outside any loop", span)),
            },
            tree::StmtKind::Return(values) => match self.frame.block_exit {
                None => Stmt::new(StmtKind::Return(self.returned(values, span)), span),
                Some((label, result)) => {
                    let first = self.exactly(1, values, out, span).remove(0);
                    out.push(emit::set(result, first));
                    emit::exit(label, span)
                }
            },
        };
        out.push(lowered);
    }

    pub(super) fn first_that_holds(
        &mut self,
        arms: Vec<(Condition, Vec<Stmt>)>,
        otherwise: Vec<Stmt>,
        span: Span,
    ) -> Stmt {
        let branches = arms.into_iter().map(|(test, body)| emit::Branch { setup: Vec::new(), test, body }).collect();
        emit::if_chain(&mut self.names, branches, otherwise, span)
    }

    fn assignment(&mut self, targets: &[tree::Expr], values: &[tree::Expr], span: Span) -> Stmt {
        let mut body = Vec::new();
        let places: Vec<_> = targets.iter().map(|target| (self.target(target, &mut body), target.span)).collect();
        let values = self.exactly(places.len(), values, &mut body, span);
        body.extend(places.into_iter().zip(values).map(|((place, span), value)| Stmt::assign(place, value, span)));
        emit::scoped(body, span)
    }

    /// Evaluates the table and the key, if it has them, in `body`.
    fn target(&mut self, target: &tree::Expr, body: &mut Vec<Stmt>) -> TargetKind {
        let mut part = |this: &mut Self, part| {
            let value = this.expr(part);
            Box::new(this.hold(body, value))
        };
        match &target.kind {
            tree::ExprKind::Index(table, key) => TargetKind::Index(SCRIPT, part(self, table), part(self, key)),
            tree::ExprKind::Field(table, name) => TargetKind::Attribute(SCRIPT, part(self, table), name.clone()),
            tree::ExprKind::Name(name) if let Some(&local) = self.scopes.lookup(name) => TargetKind::Local(local),
            tree::ExprKind::Name(name) | tree::ExprKind::StoryVariable(name) => {
                if self.builtin_name(target).is_some() {
                    let error = Diagnostic::syntax(format!("the built-in '{name}' cannot be assigned"), target.span);
                    self.errors.push(error.with_help(format!("write '${name}' for the story variable of that name")));
                }
                TargetKind::Global(name.clone())
            }
            _ => unreachable!("the parser has checked every target"),
        }
    }
}

fn read(place: &TargetKind, span: Span) -> Expr {
    let kind = match place.clone() {
        TargetKind::Local(local) => ExprKind::Local(local),
        TargetKind::Global(name) => ExprKind::Global(name),
        TargetKind::Attribute(rules, table, name) => ExprKind::Attribute(rules, table, name),
        TargetKind::Index(rules, table, key) => ExprKind::Index(rules, table, key),
        TargetKind::Unpack { .. } => unreachable!("Whisker has no such target"),
    };
    Expr::new(kind, span)
}
