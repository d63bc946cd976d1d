//! Statements: blocks, loops, exits and exception handling.
//!
//! Invariant: a cleanup is copied onto every way out of its body, and each copy sees the variables, labels and handler
//! that surround its `Finally` statement, wherever the copy stands. A handler that sees stops resumes them on every way
//! out of it: its end, an exit, a return, a throw and a yield.

use std::{mem, slice};

use super::assembler::Anchor;
use super::{Compiler, tree};
use crate::bytecode::{IterState, Op, Reg};
use crate::syntax::ast::{Condition, Expr, ExprKind, Label, Literal, Local, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::{Diagnostic, Span};

/// Copies of nested cleanups multiply, so a function may grow only to this many opcodes, plus a share for the
/// length of its file. A function's own span may cover only its heading.
const BASE_OP_LIMIT: usize = 1 << 18;
const OP_LIMIT_PER_SOURCE_BYTE: usize = 8;

/// A statement around the current one that matters to an `Exit` or a `Return`.
#[derive(Clone, Copy)]
pub enum Enclosure<'a> {
    Labeled(Label, Anchor),
    Finally(Cleanup<'a>),
    /// A handler that may have been entered for a stop, whose ticket is in the register.
    Stopping(Reg, Span),
}

#[derive(Clone, Copy)]
pub struct Cleanup<'a> {
    body: &'a [Stmt],
    span: Span,
    handler: Option<Anchor>,
    scope_depth: usize,
}

impl<'a> Compiler<'a> {
    pub(super) fn block(&mut self, body: &'a [Stmt]) {
        self.releasing(|this| this.in_scope(body, |_| ()));
    }

    pub(super) fn statements(&mut self, mut rest: &'a [Stmt]) {
        while let [stmt, after @ ..] = rest {
            if tree::definition(rest).is_some_and(|(local, value)| self.define_as_alias(local, value)) {
                rest = &after[1..];
                continue;
            }
            if let StmtKind::Declare(local) = stmt.kind {
                self.declare(local, stmt.span);
            } else if self.is_live() {
                self.releasing(|this| this.statement(stmt));
            }
            rest = after;
        }
    }

    fn statement(&mut self, stmt: &'a Stmt) {
        let span = stmt.span;
        match &stmt.kind {
            StmtKind::Expr(value) => self.discard(value),
            StmtKind::Declare(_) => unreachable!("a variable outlives its statement, so `statements` declares it"),
            StmtKind::Assign(target, value) => self.assign(target, value),
            StmtKind::Append(list, item) => {
                let (list, src) = (self.operand(list), self.operand(item));
                self.asm.emit(Op::Append { list, src }, span);
            }
            StmtKind::DeleteGlobal(name) => {
                let global = self.global(name);
                self.asm.emit(Op::DeleteGlobal { global }, span);
            }
            StmtKind::If(condition, then, otherwise) => {
                self.choose(condition, |this| this.block(then), |this| this.block(otherwise));
            }
            StmtKind::While(condition, body) => self.while_loop(condition.as_ref(), body, span),
            StmtKind::For(target, iterable, body) => self.for_loop(target, iterable, body, span),
            StmtKind::Labeled(label, body) => {
                let end = self.asm.anchor();
                self.enclosed(Enclosure::Labeled(*label, end), body);
                self.asm.bind(end);
            }
            StmtKind::Exit(label) => self.exit(*label, span),
            StmtKind::Return(value) => self.return_value(value, span),
            StmtKind::Raise(value) | StmtKind::Reraise(value) => {
                let src = self.operand(value);
                self.asm.emit(Op::Raise { src, fresh: matches!(stmt.kind, StmtKind::Raise(_)) }, span);
            }
            StmtKind::Try { body, caught, handler, sees_stops } => {
                self.try_catch(body, *caught, handler, *sees_stops, span)
            }
            StmtKind::Finally { body, cleanup, sees_stops } => self.try_finally(body, cleanup, *sees_stops, span),
        }
    }

    fn enclosed(&mut self, enclosure: Enclosure<'a>, body: &'a [Stmt]) {
        self.enclosures.push(enclosure);
        self.block(body);
        self.enclosures.pop();
    }

    fn while_loop(&mut self, condition: Option<&'a Condition>, body: &'a [Stmt], span: Span) {
        let end = self.asm.anchor();
        let test = |this: &mut Self, condition: Option<&'a Condition>| {
            condition.inspect(|condition| this.branch(&condition.value, condition.truth, false, end));
        };
        // Compiling a loop twice for each condition around it would take exponential space.
        let (at_top, at_bottom) = match condition {
            Some(inner) if self.unit.resolution.holds_loop(inner) => (condition, None),
            _ => (None, condition),
        };
        test(self, at_bottom);
        let header = self.asm.loop_header(span);
        self.loop_depth += 1;
        test(self, at_top);
        self.block(body);
        test(self, at_bottom);
        self.loop_depth -= 1;
        self.asm.back_edge(Op::Jump { target: header.0 }, span, span);
        self.asm.bind(end);
    }

    fn for_loop(&mut self, target: &'a Target, iterable: &'a Expr, body: &'a [Stmt], span: Span) {
        let src = self.releasing(|this| this.operand(iterable));
        let state = IterState(self.registers(3));
        self.asm.emit(Op::IterStart { state, src }, iterable.span);

        let (targets, step_span) = match &target.kind {
            TargetKind::Unpack { targets, star: None } if targets.len() == 2 => (&targets[..], target.span),
            _ => (slice::from_ref(target), iterable.span),
        };
        let (regs, stores) = self.receivers(targets);
        let step =
            |when, to: Anchor| Op::IterNext { state, dst: regs[0], second: regs.get(1).copied(), when, target: to.0 };

        let end = self.asm.anchor();
        self.asm.emit(step(false, end), step_span);
        let header = self.asm.loop_header(span);
        self.loop_depth += 1;
        self.store_all(stores);
        let outer = self.iteration.replace(state);
        self.block(body);
        self.iteration = outer;
        self.loop_depth -= 1;
        self.asm.back_edge(step(true, header), step_span, span);
        self.asm.bind(end);
    }

    fn exit(&mut self, label: Label, span: Span) {
        let found = self.enclosures.iter().enumerate().rev().find_map(|(depth, enclosure)| match *enclosure {
            Enclosure::Labeled(own, end) if own == label => Some((depth, end)),
            _ => None,
        });
        let (depth, end) = found.expect("resolution has checked that every exit is inside its label");
        self.leave(depth, |this| this.asm.jump(end, span));
    }

    fn return_value(&mut self, value: &'a Expr, span: Span) {
        let has_cleanup = self.innermost_cleanup(0).is_some();
        self.releasing(|this| match &value.kind {
            _ if !this.is_live() => {}
            ExprKind::Literal(literal) => this.leave(0, |this| this.return_literal(literal, span)),
            ExprKind::If(condition, then, otherwise) if !has_cleanup => {
                this.choose(condition, |this| this.return_value(then, span), |this| this.return_value(otherwise, span));
            }
            _ => {
                // A cleanup may assign the variable that is being returned.
                let src = if has_cleanup { this.temporary(value) } else { this.operand(value) };
                this.leave(0, |this| this.asm.emit(Op::Return { src }, span));
            }
        });
    }

    pub(super) fn return_literal(&mut self, literal: &Literal, span: Span) {
        // A return runs once, even from a loop.
        let loop_depth = mem::take(&mut self.loop_depth);
        let src = self.constant(literal, span);
        self.loop_depth = loop_depth;
        self.asm.emit(Op::Return { src }, span);
    }

    /// The innermost cleanup of the enclosures from `depth` on, and its own depth.
    fn innermost_cleanup(&self, depth: usize) -> Option<(usize, Cleanup<'a>)> {
        self.enclosures.iter().enumerate().skip(depth).rev().find_map(|(depth, enclosure)| match *enclosure {
            Enclosure::Finally(cleanup) => Some((depth, cleanup)),
            Enclosure::Labeled(..) | Enclosure::Stopping(..) => None,
        })
    }

    /// Runs the cleanups of the enclosures from `depth` on, innermost first, and then `depart`.
    fn leave(&mut self, depth: usize, depart: impl FnOnce(&mut Self)) {
        let Some((own_depth, cleanup)) = self.innermost_cleanup(depth) else {
            self.resume_stops(depth);
            return depart(self);
        };
        self.resume_stops(own_depth);
        let enclosures = self.enclosures.split_off(own_depth);
        let variables = self.scopes.unwind(cleanup.scope_depth);
        let handler = mem::replace(&mut self.asm.handler, cleanup.handler);
        self.copy_cleanup(cleanup);
        tree::descend(|| self.leave(depth, depart));
        self.asm.handler = handler;
        variables.into_iter().for_each(|(local, binding)| self.scopes.bind(local, binding));
        self.enclosures.extend(enclosures);
    }

    /// For leaving the enclosures from `depth` on.
    pub(super) fn resume_stops(&mut self, depth: usize) {
        for enclosure in &self.enclosures[depth..] {
            if let Enclosure::Stopping(stop, span) = *enclosure {
                self.asm.emit(Op::ResumeStop { stop }, span);
            }
        }
    }

    fn copy_cleanup(&mut self, cleanup: Cleanup<'a>) {
        let (start, budget) = (self.asm.pc() as usize, self.unit.op_budget.get());
        if budget == 0 || start > BASE_OP_LIMIT + OP_LIMIT_PER_SOURCE_BYTE * self.unit.source.text().len() {
            self.error.get_or_insert_with(|| {
                Diagnostic::unsupported("this many nested 'finally' blocks and ways out of them", cleanup.span)
                    .with_help("move the inner blocks into a function of their own")
            });
        }
        self.block(cleanup.body);
        // Copies within this one have been counted already.
        let left = budget.saturating_sub(self.asm.pc() as usize - start);
        self.unit.op_budget.set(left.min(self.unit.op_budget.get()));
    }

    /// Emits `body`, then `on_success`; and `on_throw`, which runs in place of the rest if `body` throws.
    fn protect(
        &mut self,
        span: Span,
        body: impl FnOnce(&mut Self),
        on_success: impl FnOnce(&mut Self),
        on_throw: impl FnOnce(&mut Self),
    ) {
        let (catch, end) = (self.asm.anchor(), self.asm.anchor());
        let outer = self.asm.handler.replace(catch);
        body(self);
        self.asm.handler = outer;
        on_success(self);
        self.asm.jump(end, span);
        self.asm.bind(catch);
        on_throw(self);
        self.asm.bind(end);
    }

    /// Emits what follows a `Catch` that has this `stop`: `handler`, and unless the script is being stopped, `finish`.
    fn handle(
        &mut self,
        stop: Option<Reg>,
        span: Span,
        handler: impl FnOnce(&mut Self),
        finish: impl FnOnce(&mut Self),
    ) {
        let Some(stop) = stop else {
            handler(self);
            return finish(self);
        };
        let on_success = |this: &mut Self| {
            this.asm.emit(Op::ResumeStop { stop }, span);
            finish(this);
        };
        let body = |this: &mut Self| {
            this.enclosures.push(Enclosure::Stopping(stop, span));
            handler(this);
            this.enclosures.pop();
        };
        let on_throw = |this: &mut Self| {
            let (exception, later_stop) = (this.register(), this.register());
            this.asm.emit(Op::Catch { dst: exception, stop: Some(later_stop) }, span);
            this.asm.emit(Op::ResumeStop { stop }, span);
            this.asm.emit(Op::ResumeStop { stop: later_stop }, span);
            this.asm.emit(Op::Raise { src: exception, fresh: false }, span);
        };
        self.protect(span, body, on_success, on_throw);
    }

    fn try_catch(&mut self, body: &'a [Stmt], caught: Local, handler: &'a [Stmt], sees_stops: bool, span: Span) {
        let on_throw = |this: &mut Self| {
            let stop = sees_stops.then(|| this.register());
            this.releasing(|this| {
                let dst = this.own_register(caught).unwrap_or_else(|| this.register());
                this.asm.emit(Op::Catch { dst, stop }, span);
                this.write(caught, dst, span);
            });
            this.handle(stop, span, |this| this.block(handler), |_| ());
        };
        self.protect(span, |this| this.block(body), |_| (), on_throw);
    }

    fn try_finally(&mut self, body: &'a [Stmt], cleanup: &'a [Stmt], sees_stops: bool, span: Span) {
        let cleanup = Cleanup { body: cleanup, span, handler: self.asm.handler, scope_depth: self.scopes.depth() };
        let on_throw = |this: &mut Self| {
            let (exception, stop) = (this.register(), sees_stops.then(|| this.register()));
            this.asm.emit(Op::Catch { dst: exception, stop }, span);
            this.handle(
                stop,
                span,
                |this| this.copy_cleanup(cleanup),
                |this| {
                    this.asm.emit(Op::Raise { src: exception, fresh: false }, span);
                },
            );
        };
        let body = |this: &mut Self| this.enclosed(Enclosure::Finally(cleanup), body);
        self.protect(span, body, |this| this.copy_cleanup(cleanup), on_throw);
    }
}
