//! Conditions, compiled to jumps without making their values.
//!
//! Invariant: a value's truth is asked at most once, and never skipped where asking could run a script's code.

use super::assembler::Anchor;
use super::expr::Dest;
use super::{Compiler, tree};
use crate::bytecode::Op;
use crate::syntax::ast::{Condition, Expr, ExprKind};
use crate::syntax::operators::{CompareKind, CompareOp, Rules, Truth};

/// The parts of an `and` or an `or` under `truth`: the truth of the left side that settles it, and the two sides.
fn logical(expr: &Expr, truth: Truth) -> Option<(bool, &Expr, &Expr)> {
    match &expr.kind {
        ExprKind::And(own, lhs, rhs) if *own == truth => Some((false, lhs, rhs)),
        ExprKind::Or(own, lhs, rhs) if *own == truth => Some((true, lhs, rhs)),
        _ => None,
    }
}

/// Under the standard rules, a class may answer a comparison with any value.
fn gives_boolean(op: CompareOp) -> bool {
    op.rules != Rules::Standard || matches!(op.kind, CompareKind::Is | CompareKind::IsNot)
}

impl<'a> Compiler<'a> {
    pub(super) fn choose(
        &mut self,
        condition: &'a Condition,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (second, end) = (self.asm.anchor(), self.asm.anchor());
        self.branch(&condition.value, condition.truth, false, second);
        then(self);
        self.asm.jump(end, condition.value.span);
        self.asm.bind(second);
        otherwise(self);
        self.asm.bind(end);
    }

    /// Goes to `to` if the truth of `expr` is `when`, and otherwise falls through.
    pub(super) fn branch(&mut self, expr: &'a Expr, truth: Truth, when: bool, to: Anchor) {
        let (span, target) = (expr.span, to.0);
        self.releasing(|this| match &expr.kind {
            _ if let Some(constant) = tree::constant_truth(expr, truth) => {
                if constant == when {
                    this.asm.jump(to, span);
                }
            }
            _ if let Some((settled_by, lhs, rhs)) = logical(expr, truth) => {
                let end = this.asm.anchor();
                this.branch(lhs, truth, settled_by, if settled_by == when { to } else { end });
                this.branch(rhs, truth, when, to);
                this.asm.bind(end);
            }
            ExprKind::Not(own, value) => this.branch(value, *own, !when, to),
            ExprKind::If(condition, then, otherwise) => this.choose(
                condition,
                |this| this.branch(then, truth, when, to),
                |this| this.branch(otherwise, truth, when, to),
            ),
            ExprKind::Block(body, value) => this.in_scope(body, |this| this.branch(value, truth, when, to)),
            ExprKind::Compare(op, lhs, rhs) if truth == Truth::Standard || gives_boolean(*op) => {
                let (lhs, rhs) = (this.operand(lhs), this.operand(rhs));
                this.asm.emit(Op::JumpIfCompare { lhs, rhs, op: *op, when, target }, span);
            }
            _ => {
                let src = this.operand(expr);
                this.asm.emit(Op::JumpIf { src, truth, when, target }, span);
            }
        });
    }

    /// If the truth of `expr` is `when`, goes to `end` with its value in `dest`; otherwise falls through.
    pub(super) fn short_circuit(&mut self, expr: &'a Expr, truth: Truth, when: bool, dest: Dest, end: Anchor) {
        let span = expr.span;
        self.releasing(|this| {
            let next = this.asm.anchor();
            if let Some(constant) = tree::constant_truth(expr, truth) {
                if constant == when {
                    this.evaluate(expr, dest);
                    this.asm.jump(end, span);
                }
            } else if let Some((settled_by, lhs, rhs)) = logical(expr, truth) {
                if settled_by == when {
                    this.short_circuit(lhs, truth, when, dest, end);
                } else {
                    this.branch(lhs, truth, settled_by, next);
                }
                this.short_circuit(rhs, truth, when, dest, end);
            } else if let Dest::Scratch(src) = dest {
                this.evaluate(expr, dest);
                this.asm.emit(Op::JumpIf { src, truth, when, target: end.0 }, span);
            } else {
                let src = this.operand(expr);
                this.asm.emit(Op::JumpIf { src, truth, when: !when, target: next.0 }, span);
                this.asm.copy(dest.reg(), src, span);
                this.asm.jump(end, span);
            }
            this.asm.bind(next);
        });
    }
}
