//! Statements.

use super::expressions::{arithmetic, index};
use super::types::Slot;
use super::{Lowerer, RULES};
use crate::dialects::common::emit::{self, Branch, choice, has_kind};
use crate::dialects::common::with_stack;
use crate::dialects::zing::tree::{self as zing, Declared, Identifier, Operator};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Name, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::{BinaryKind, BinaryOp, Kind};

/// What a `for` loop counts through: the numbers of a Range, or the positions in an Array.
struct Walk {
    start: Expr,
    stop: Expr,
    /// The value walked, unless it is written as a range.
    source: Option<Expr>,
}

impl Lowerer<'_> {
    pub(super) fn block(&mut self, body: &[zing::Stmt]) -> Vec<Stmt> {
        let mut out = Vec::new();
        self.scopes.open();
        with_stack(|| body.iter().for_each(|stmt| self.statement(stmt, &mut out)));
        self.scopes.close();
        out
    }

    /// A block around which `name` is a new variable that starts as `value`.
    fn block_with(&mut self, name: &Identifier, value: Expr, body: &[zing::Stmt]) -> Vec<Stmt> {
        let mut out = Vec::new();
        self.scopes.open();
        self.declare(name, &Declared::Variable, value, &mut out);
        out.extend(self.block(body));
        self.scopes.close();
        out
    }

    pub(super) fn statement(&mut self, stmt: &zing::Stmt, out: &mut Vec<Stmt>) {
        match stmt {
            zing::Stmt::Expr(value) => out.push(Stmt::expr(self.expr(value))),
            zing::Stmt::Declare(zing::Declarator { name, kind }, value) => {
                let value = self.expr(value);
                let value = self.for_variable(value, name, kind.type_name().map(|written| &written.name));
                self.declare(name, kind, value, out);
            }
            zing::Stmt::Assign(assignment) => self.assignment(assignment, out),
            zing::Stmt::If(arms, otherwise) => {
                let branches = arms.iter().map(|arm| self.arm(arm)).collect();
                let otherwise = self.block(otherwise);
                out.push(emit::if_chain(&mut self.names, branches, otherwise, arms[0].test.span));
            }
            zing::Stmt::While(test, body) => {
                let (span, test) = (test.span, self.condition(test));
                self.loops.begin();
                let body = self.block(body);
                out.push(self.loops.finish(body, span, |body| Stmt::new(StmtKind::While(Some(test), body), span)));
            }
            zing::Stmt::For(name, walked, body) => out.push(self.for_loop(name, walked, body)),
            zing::Stmt::Break(span) => match self.loops.break_out(&mut self.names, *span) {
                Some(exit) => out.push(exit),
                None => self.refuse("'break' is outside any loop", *span),
            },
            zing::Stmt::Continue(span) => match self.loops.next_pass(&mut self.names, *span) {
                Some(exit) => out.push(exit),
                None => self.refuse("'continue' is outside any loop", *span),
            },
            zing::Stmt::Return(span, value) => {
                let Some(function) = self.function else {
                    return self.refuse("'return' is outside any function", *span);
                };
                let mut value = value.as_ref().map_or(Expr::none(*span), |value| self.expr(value));
                if let Some(result) = &function.result {
                    value = self.conform(value, &Slot::result(function, result, *span));
                }
                out.push(Stmt::new(StmtKind::Return(value), *span));
            }
        }
    }

    fn for_variable(&mut self, value: Expr, variable: &Identifier, type_name: Option<&Name>) -> Expr {
        let Some(type_name) = type_name else { return value };
        self.conform(value, &Slot::new(type_name, format!("variable '{}'", variable.name), variable.span))
    }

    fn assignment(&mut self, assignment: &zing::Assignment, out: &mut Vec<Stmt>) {
        let mut body = Vec::new();
        let mut hold = |this: &mut Self, part| {
            let part = this.expr(part);
            emit::hold(&mut this.names, &mut body, part)
        };
        match &assignment.target {
            zing::Target::Variable(name) => return self.assign_variable(name, assignment, out),
            zing::Target::Property(object, property) => {
                let object = hold(self, object);
                let old = |this: &mut Self| this.property(object.clone(), &property.name, property.span);
                let value = self.stored_value(assignment, old);
                self.store_property(object, property, value, &mut body);
            }
            zing::Target::Index(parts, span) => {
                let (array, position) = (hold(self, &parts[0]), hold(self, &parts[1]));
                let value = self.stored_value(assignment, |_| index(array.clone(), position.clone(), *span));
                body.push(Stmt::assign(TargetKind::Index(RULES, Box::new(array), Box::new(position)), value, *span));
            }
        }
        out.push(emit::scoped(body, assignment.operator));
    }

    fn stored_value(&mut self, assignment: &zing::Assignment, old: impl FnOnce(&mut Self) -> Expr) -> Expr {
        match assignment.update {
            Some(kind) => arithmetic(kind, old(self), self.expr(&assignment.value), assignment.operator),
            None => self.expr(&assignment.value),
        }
    }

    fn assign_variable(&mut self, name: &Identifier, assignment: &zing::Assignment, out: &mut Vec<Stmt>) {
        let value = self.stored_value(assignment, |this| this.read_variable(&name.name, name.span));
        match self.find_variable(&name.name) {
            None => self.declare(name, &Declared::Variable, value, out),
            Some(variable) if variable.is_constant => {
                let error = self.fail(format!("'{}' is declared with 'let' and cannot change", name.name), name.span);
                out.extend([Stmt::expr(value), Stmt::expr(error)]);
            }
            Some(variable) => {
                let value = self.for_variable(value, name, variable.type_name.as_ref());
                out.push(Stmt::assign(variable.target(), value, name.span));
            }
        }
    }

    fn arm(&mut self, arm: &zing::Arm) -> Branch {
        let mut setup = Vec::new();
        let Some(name) = &arm.binding else {
            return Branch { setup, test: self.condition(&arm.test), body: self.block(&arm.body) };
        };
        let value = self.expr(&arm.test);
        let value = emit::hold(&mut self.names, &mut setup, value);
        let test = emit::condition(emit::not(has_kind(Kind::None, value.clone())));
        Branch { setup, test, body: self.block_with(name, value, &arm.body) }
    }

    fn for_loop(&mut self, name: &Identifier, walked: &zing::Expr, body: &[zing::Stmt]) -> Stmt {
        let (mut out, span) = (Vec::new(), walked.span);
        let Walk { start, stop, source } = match &walked.kind {
            zing::ExprKind::Binary(operator @ (Operator::ClosedRange | Operator::OpenRange), bounds) => {
                self.walk_bounds(bounds, *operator == Operator::ClosedRange, span, &mut out)
            }
            _ => self.walk_value(walked, &mut out),
        };
        let counter = self.names.temporary();
        let count = Expr::local(counter, span);
        let item = source.map_or(count.clone(), |source| {
            choice(has_kind(Kind::List, source.clone()), index(source, count.clone(), span), count, span)
        });
        self.loops.begin();
        let body = self.block_with(name, item, body);
        let (target, counts) = (Target { kind: TargetKind::Local(counter), span }, vec![start, stop]);
        let build = |body| Stmt::new(StmtKind::For(target, Expr::call_builtin("%count", counts, span), body), span);
        out.extend([Stmt::declare(counter, span), self.loops.finish(body, span, build)]);
        emit::scoped(out, span)
    }

    fn walk_bounds(&mut self, bounds: &[zing::Expr; 2], is_closed: bool, span: Span, out: &mut Vec<Stmt>) -> Walk {
        let [start, mut stop] = bounds.each_ref().map(|bound| {
            let bound = self.expr(bound);
            emit::hold(&mut self.names, out, bound)
        });
        let refusal = emit::perform("%range", vec![start.clone(), stop.clone(), emit::boolean(is_closed, span)], span);
        for bound in [&start, &stop] {
            out.push(emit::when(emit::not(has_kind(Kind::Int, bound.clone())), vec![refusal.clone()]));
        }
        if is_closed {
            // This sum must not wrap, or a range up to the largest Int would be empty.
            stop = Expr::binary(BinaryOp::standard(BinaryKind::Add), stop, Expr::int(1, span), span);
        }
        Walk { start, stop, source: None }
    }

    fn walk_value(&mut self, walked: &zing::Expr, out: &mut Vec<Stmt>) -> Walk {
        let (source, span) = (self.expr(walked), walked.span);
        let source = emit::hold(&mut self.names, out, source);
        let call = |name| Expr::call_builtin(name, vec![source.clone()], span);
        let either = |of_array, of_range| choice(has_kind(Kind::List, source.clone()), of_array, of_range, span);
        let start = either(Expr::int(0, span), call("%range_start"));
        Walk { start, stop: either(call("%length"), call("%range_stop")), source: Some(source) }
    }
}
