//! Blocks, branches, loops and imports.

use super::scopes::ScopeKind;
use super::{Lowerer, emit, py};
use crate::dialects::common::with_stack;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Label, Literal, Stmt, StmtKind};

const FUTURE_FEATURES: [&str; 9] = [
    "absolute_import",
    "annotations",
    "division",
    "generator_stop",
    "generators",
    "nested_scopes",
    "print_function",
    "unicode_literals",
    "with_statement",
];

/// The labels of a loop, each made when a `break` or `continue` first needs it.
#[derive(Default)]
pub struct Loop {
    on_break: Option<Label>,
    on_continue: Option<Label>,
}

fn labeled_if_used(label: Option<Label>, body: Vec<Stmt>, span: Span) -> Vec<Stmt> {
    match label {
        Some(label) => vec![emit::labeled(label, body, span)],
        None => body,
    }
}

impl Lowerer<'_> {
    pub fn block(&mut self, block: &[py::Stmt]) -> Vec<Stmt> {
        let mut out = Vec::with_capacity(block.len());
        for statement in block {
            let start = out.len();
            with_stack(|| self.statement(statement, &mut out));
            // A list of their own ends the lives of the statement's temporaries, so their registers are reused.
            if out[start..].iter().any(|lowered| matches!(lowered.kind, StmtKind::Declare(_))) {
                let scoped = out.split_off(start);
                out.push(emit::labeled(self.names.label(), scoped, statement.span));
            }
        }
        out
    }

    fn statement(&mut self, statement: &py::Stmt, out: &mut Vec<Stmt>) {
        use py::StmtKind as S;
        let span = statement.span;
        match &statement.kind {
            S::Pass | S::Global(_) | S::Nonlocal(_) => {}
            S::Expr(value) => match &*value.kind {
                py::ExprKind::Literal(_) => {}
                py::ExprKind::YieldFrom(iterable) => {
                    let iterable = self.expr(iterable);
                    out.push(self.yield_each(iterable, span));
                }
                _ => out.push(Stmt::expr(self.expr(value))),
            },
            S::Assign(targets, value) => self.assignment(targets, value, span, out),
            S::Augmented(target, op, value) => self.augmented(target, *op, value, span, out),
            S::Annotated { target, annotation, value } => self.annotated(target, *annotation, value.as_ref(), out),
            S::Delete(target) => self.delete(target, out),
            S::Break => out.push(self.jump(|labels| &mut labels.on_break, "'break' outside loop", span)),
            S::Continue => {
                out.push(self.jump(|labels| &mut labels.on_continue, "'continue' not properly in loop", span))
            }
            S::Return(value) => {
                if self.scope().kind != ScopeKind::Function {
                    self.error("'return' outside function", span);
                }
                out.push(Stmt::new(StmtKind::Return(self.optional(value.as_ref(), span)), span));
            }
            S::Raise(exception, cause) => out.push(self.raise(exception, cause.as_ref(), span)),
            S::Reraise => out.push(Stmt::new(StmtKind::Reraise(Expr::call_builtin("%handled", vec![], span)), span)),
            S::Assert(test, message) => out.push(self.assert(test, message.as_ref(), span)),
            S::Import(modules) => modules.iter().for_each(|module| self.import(module, out)),
            S::ImportFrom(module, members) => self.import_from(module, members.as_deref(), out),
            S::If(branches, otherwise) => {
                let branches =
                    branches.iter().map(|branch| (self.expr(&branch.test), self.block(&branch.body))).collect();
                let otherwise = self.block(otherwise);
                out.extend(self.first_match(branches, otherwise, span));
            }
            S::While(py::Branch { test, body }, otherwise) => {
                let test = self.expr(test);
                let is_endless = matches!(emit::as_literal(&test), Some(Literal::Bool(true) | Literal::Int(1)));
                let test = (!is_endless).then(|| emit::condition(test));
                out.extend(self.repeat(|body| StmtKind::While(test, body), body, otherwise, span));
            }
            S::For { target, iterable, body, otherwise } => {
                let (iterable, target) = (self.iterable(iterable), self.target(target));
                out.extend(self.repeat(|body| StmtKind::For(target, iterable, body), body, otherwise, span));
            }
            S::Try(parts) => out.extend(self.try_statement(parts, span)),
            S::With(items, body) => out.extend(self.with(items, body)),
            S::Match(subject, cases) => self.match_statement(subject, cases, span, out),
            S::Define(definition) => out.push(self.definition(definition, span)),
        }
    }

    /// Runs the body of the first branch whose test is true. The result is flat, however many branches there are.
    pub fn first_match(&mut self, mut branches: Vec<(Expr, Vec<Stmt>)>, otherwise: Vec<Stmt>, span: Span) -> Vec<Stmt> {
        let Some((test, body)) = branches.pop() else { return otherwise };
        let last = emit::branch(test, body, otherwise);
        let done = (!branches.is_empty()).then(|| self.names.label());
        let earlier = branches.into_iter().map(|(test, mut body)| {
            body.extend(done.map(|done| emit::exit(done, span)));
            emit::when(test, body)
        });
        labeled_if_used(done, earlier.chain([last]).collect(), span)
    }

    fn repeat(
        &mut self,
        around: impl FnOnce(Vec<Stmt>) -> StmtKind,
        body: &[py::Stmt],
        otherwise: &[py::Stmt],
        span: Span,
    ) -> Vec<Stmt> {
        self.scope().loops.push(Loop::default());
        let body = self.block(body);
        let labels = self.scope().loops.pop().unwrap_or_default();
        let mut whole = vec![Stmt::new(around(labeled_if_used(labels.on_continue, body, span)), span)];
        whole.extend(self.block(otherwise));
        labeled_if_used(labels.on_break, whole, span)
    }

    fn jump(&mut self, label: fn(&mut Loop) -> &mut Option<Label>, misplaced: &str, span: Span) -> Stmt {
        match self.scopes.last_mut().and_then(|scope| scope.loops.last_mut()) {
            Some(labels) => emit::exit(*label(labels).get_or_insert_with(|| self.names.label()), span),
            None => Stmt::expr(self.error(misplaced, span)),
        }
    }

    fn import(&mut self, alias: &py::Alias, out: &mut Vec<Stmt>) {
        let variable = alias.variable();
        let mut module = self.import_module(&alias.name);
        if alias.rename.is_none() && variable.name != alias.name.name {
            out.push(Stmt::expr(std::mem::replace(&mut module, self.import_module(&variable))));
        }
        out.push(self.store(&variable, module));
    }

    fn import_from(&mut self, path: &py::Identifier, members: Option<&[py::Alias]>, out: &mut Vec<Stmt>) {
        let span = path.span;
        let Some(members) = members else {
            if self.scope().kind != ScopeKind::Module {
                self.error("import * only allowed at module level", span);
            }
            // A function knows its module, which is where the members go.
            let nothing = py::Expr::leaf(py::ExprKind::Literal(Literal::None), span);
            let marker = self.lambda(&py::Parameters::default(), &nothing, span);
            return out.push(emit::perform("%import_all", vec![self.import_module(path), marker], span));
        };
        if &*path.name == "__future__" {
            for py::Alias { name: feature, .. } in members {
                if !FUTURE_FEATURES.contains(&&*feature.name) {
                    self.error(format!("future feature {} is not defined", feature.name), feature.span);
                }
            }
            return;
        }
        let module = self.saved(self.import_module(path), out);
        for alias in members {
            let py::Identifier { name, span } = &alias.name;
            let member =
                Expr::call_builtin("%import_from", vec![module.clone(), Expr::str(self.mangle(name), *span)], *span);
            out.push(self.store(&alias.variable(), member));
        }
    }

    fn import_module(&self, path: &py::Identifier) -> Expr {
        Expr::call(self.builtin("%import", path.span), vec![Expr::str(path.name.clone(), path.span)], path.span)
    }
}
