//! Statements and functions.
//!
//! Invariant: a `func` is made just before the first statement of its block that could call it. By then most of the
//! variables that it uses are declared, and it need not test for them.

use std::mem;

use super::variables::{Func, declared_twice};
use super::{Lowerer, tree};
use crate::dialects::Purpose;
use crate::dialects::common::emit::{self, scoped};
use crate::dialects::common::with_stack;
use crate::dialects::golemscript::function_global;
use crate::syntax::ast::{Expr, Name, Stmt, StmtKind};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, Kind, Width};
use crate::syntax::{Diagnostic, Span};

impl<'a> Lowerer<'a> {
    pub(super) fn block(&mut self, body: &'a [tree::Stmt]) -> Vec<Stmt> {
        let mut out = Vec::new();
        self.open_block();
        self.reserve_variables(body, &mut out);
        let mut funcs = self.reserve_funcs(body, &mut out);
        let is_outermost = self.blocks.len() == 1;
        let is_snippet = is_outermost && self.purpose == Purpose::Snippet;
        // Earlier code may call a function that this text never names.
        if is_outermost && self.earlier.has_earlier_code {
            self.make_all_funcs(&mut funcs, &mut out);
        }
        for (index, stmt) in body.iter().enumerate() {
            match &stmt.kind {
                tree::StmtKind::Func(..) => {}
                tree::StmtKind::Expr(value) if is_snippet && index + 1 == body.len() => {
                    self.make_all_funcs(&mut funcs, &mut out);
                    out.push(Stmt::new(StmtKind::Return(self.value(value)), stmt.span));
                }
                _ => {
                    self.make_funcs_for(stmt, &mut funcs, &mut out);
                    with_stack(|| self.statement(stmt, &mut out));
                }
            }
        }
        self.make_all_funcs(&mut funcs, &mut out);
        self.blocks.pop();
        out
    }

    fn reserve_funcs(&mut self, body: &'a [tree::Stmt], out: &mut Vec<Stmt>) -> Vec<&'a Name> {
        let mut funcs = Vec::new();
        for stmt in body {
            let tree::StmtKind::Func(tree::Identifier { name, span }, _) = &stmt.kind else { continue };
            let func = Func { place: self.new_place(function_global(name).into(), out), pending: Some(stmt) };
            if self.current_block().funcs.insert(name.clone(), func).is_some() {
                self.errors.push(Diagnostic::syntax(declared_twice(name), *span));
            }
            funcs.push(name);
        }
        funcs
    }

    fn make_all_funcs(&mut self, funcs: &mut Vec<&'a Name>, out: &mut Vec<Stmt>) {
        for name in mem::take(funcs) {
            self.make_func(name, funcs, out);
        }
    }

    /// Makes those of the current block's `funcs` that `stmt` could call.
    fn make_funcs_for(&mut self, stmt: &'a tree::Stmt, funcs: &mut Vec<&'a Name>, out: &mut Vec<Stmt>) {
        if funcs.is_empty() {
            return;
        }
        stmt.each_function_name(&mut |name| match &**name {
            "call" => self.make_all_funcs(funcs, out),
            _ => self.make_func(name, funcs, out),
        });
    }

    fn make_func(&mut self, name: &Name, funcs: &mut Vec<&'a Name>, out: &mut Vec<Stmt>) {
        let Some(Func { place, pending }) = self.current_block().funcs.get_mut(name) else { return };
        let (place, Some(stmt)) = (place.clone(), pending.take()) else { return };
        let tree::StmtKind::Func(_, function) = &stmt.kind else { return };
        self.make_funcs_for(stmt, funcs, out);
        out.push(place.write(self.function(name.clone(), function, stmt.span), stmt.span));
    }

    pub(super) fn function(&mut self, name: Name, function: &'a tree::Function, span: Span) -> Expr {
        let outer = (mem::take(&mut self.loops), mem::take(&mut self.may_be_skipped));
        self.function_depth += 1;
        self.open_block();
        let params: Vec<_> = function.params.iter().map(|param| self.declare_parameter(param)).collect();
        let statements = self.block(&function.body);
        let mut body = Vec::new();
        for (param, &local) in function.params.iter().zip(&params) {
            if self.needs_own_value(&param.name) {
                body.push(Stmt::expr(self.share(Expr::local(local, param.span))));
            }
        }
        body.extend(statements);
        self.blocks.pop();
        self.function_depth -= 1;
        (self.loops, self.may_be_skipped) = outer;
        emit::lenient_function(name, params, body, span)
    }

    fn statement(&mut self, stmt: &'a tree::Stmt, out: &mut Vec<Stmt>) {
        let span = stmt.span;
        match &stmt.kind {
            tree::StmtKind::Expr(value) => out.push(match &value.kind {
                tree::ExprKind::Assign(name, assigned) => scoped(self.assignment(value, name, assigned), span),
                _ => Stmt::expr(self.value(value)),
            }),
            tree::StmtKind::Declare(declarer, target, value) => {
                let value = self.kept(value);
                out.push(scoped(self.declare(*declarer, target, value), span));
            }
            tree::StmtKind::If(test, body) => out.push(emit::when(self.value(test), self.block(body))),
            tree::StmtKind::While(test, body) => {
                self.anticipate_assignments(test);
                let test = self.value(test);
                out.push(self.repeat_while(test, None, body, span));
            }
            tree::StmtKind::Loop(count, body) => out.push(self.counted_loop(count, body, span)),
            tree::StmtKind::Return(value) => {
                if self.function_depth == 0 {
                    self.errors.push(Diagnostic::syntax("'return' is outside any function or proc", span));
                }
                let value = value.as_ref().map_or(Expr::none(span), |value| self.kept(value));
                out.push(Stmt::new(StmtKind::Return(value), span));
            }
            tree::StmtKind::Break | tree::StmtKind::Next => {
                let (keyword, exit) = match stmt.kind {
                    tree::StmtKind::Break => ("break", self.loops.break_out(&mut self.names, span)),
                    _ => ("next", self.loops.next_pass(&mut self.names, span)),
                };
                match exit {
                    Some(exit) => out.push(exit),
                    None => self.errors.push(Diagnostic::syntax(format!("'{keyword}' is outside any loop"), span)),
                }
            }
            tree::StmtKind::Func(..) => {}
        }
    }

    fn counted_loop(&mut self, count: &'a tree::Expr, body: &'a [tree::Stmt], span: Span) -> Stmt {
        let mut out = Vec::new();
        let given = self.value(count);
        let given = emit::hold(&mut self.names, &mut out, given);
        let size = Expr::call_builtin("%loop_count", vec![given.clone()], count.span);
        let limit = emit::choice(emit::has_kind(Kind::Int, given.clone()), given, size, span);
        let limit = emit::hold(&mut self.names, &mut out, limit);
        let passes = self.names.temporary();
        out.extend(Stmt::define(passes, Expr::int(0, span)));
        let test = emit::compare(CompareKind::Lt, Expr::local(passes, span), limit, span);
        let add = BinaryOp::custom(BinaryKind::Add, Width::I64);
        let step = emit::set(passes, Expr::binary(add, Expr::local(passes, span), Expr::int(1, span), span));
        out.push(self.repeat_while(test, Some(step), body, span));
        scoped(out, span)
    }

    fn repeat_while(&mut self, test: Expr, step: Option<Stmt>, body: &'a [tree::Stmt], span: Span) -> Stmt {
        self.loops.begin();
        let body = self.block(body);
        self.loops.finish(body, span, |mut body| {
            body.extend(step);
            Stmt::new(StmtKind::While(Some(emit::condition(test)), body), span)
        })
    }
}
