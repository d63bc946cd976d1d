//! Loops. Each pass has its own copies of the loop's variables.

use super::calls::result;
use super::expressions::{arithmetic, index};
use super::{Lowerer, number, tree};
use crate::dialects::common::emit;
use crate::dialects::whisker::language::SCRIPT;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Literal, Local, Stmt, StmtKind};
use crate::syntax::operators::{BinaryKind, CompareKind, CompareOp, Kind};

fn is_nil(value: &Expr) -> Expr {
    emit::has_kind(Kind::None, value.clone())
}

fn advance(counter: Local, step: Expr, span: Span) -> Stmt {
    emit::set(counter, arithmetic(BinaryKind::Add, Expr::local(counter, span), step, span))
}

impl Lowerer<'_> {
    pub(super) fn while_loop(&mut self, test: &tree::Expr, body: &[tree::Stmt], span: Span) -> Stmt {
        let test = self.condition(test);
        self.frame.loops.begin();
        let body = self.block(body);
        self.frame.loops.finish(body, span, |body| Stmt::new(StmtKind::While(Some(test), body), span))
    }

    /// The test sees the body's locals.
    pub(super) fn repeat_loop(&mut self, body: &[tree::Stmt], test: &tree::Expr, span: Span) -> Stmt {
        self.frame.loops.begin();
        let (mut body, test) = self.in_scope(|this| (this.statements(body), this.condition(test)));
        body.push(Stmt::new(StmtKind::If(test, self.leave_loop(span), Vec::new()), span));
        self.endless_loop(body, span)
    }

    pub(super) fn counting_loop(&mut self, count: &tree::Count, span: Span) -> Stmt {
        let (mut out, counter) = (Vec::new(), self.names.temporary());
        let first = self.bound(&count.first, "start", &mut out);
        let last = self.bound(&count.last, "limit", &mut out);
        let step = count.step.as_ref().map_or(number(1.0, span), |step| self.bound(step, "step", &mut out));
        out.extend(Stmt::define(counter, first));

        let compare = |kind, left, right| Expr::compare(CompareOp { kind, rules: SCRIPT }, left, right, span);
        let within = |kind| compare(kind, Expr::local(counter, span), last.clone());
        let fixed_step = count.step.as_ref().map_or(Some(1.0), |step| match step.kind {
            tree::ExprKind::Literal(Literal::Float(step)) => Some(step),
            _ => None,
        });
        let test = match fixed_step {
            Some(step) => within(if step > 0.0 { CompareKind::Le } else { CompareKind::Ge }),
            None => {
                let ascends = compare(CompareKind::Gt, step.clone(), number(0.0, span));
                emit::choice(ascends, within(CompareKind::Le), within(CompareKind::Ge), span)
            }
        };
        if let Some(given) = count.step.as_ref().filter(|_| fixed_step.is_none_or(|step| step == 0.0)) {
            let failure = Stmt::expr(emit::fail("the step of a 'for' loop cannot be 0", given.span));
            out.push(emit::when(compare(CompareKind::Eq, step.clone(), number(0.0, span)), vec![failure]));
        }

        self.frame.loops.begin();
        let pass = self.pass(std::slice::from_ref(&count.name), vec![Expr::local(counter, span)], &count.body, span);
        let body = vec![pass, advance(counter, step, span)];
        out.push(
            self.frame
                .loops
                .finish(body, span, |body| Stmt::new(StmtKind::While(Some(emit::condition(test)), body), span)),
        );
        emit::scoped(out, span)
    }

    /// Evaluates, in `out`, a part of a counting loop that must be a number.
    fn bound(&mut self, bound: &tree::Expr, role: &str, out: &mut Vec<Stmt>) -> Expr {
        let (value, span) = (self.expr(bound), bound.span);
        let is_number = matches!(emit::as_literal(&value), Some(Literal::Float(_)));
        let value = self.hold(out, value);
        if !is_number {
            let failure = emit::perform("%bad_bound", vec![value.clone(), Expr::str(role, span)], span);
            out.push(emit::branch(emit::has_kind(Kind::Float, value.clone()), Vec::new(), vec![failure]));
        }
        value
    }

    pub(super) fn each_loop(
        &mut self,
        names: &[tree::Identifier],
        values: &[tree::Expr],
        body: &[tree::Stmt],
        span: Span,
    ) -> Stmt {
        let mut out = Vec::new();
        let looping = match values {
            [call @ tree::Expr { kind: tree::ExprKind::Call(callee, args), .. }]
                if let (Some(function @ ("pairs" | "ipairs")), [table]) = (self.builtin_name(callee), &args[..]) =>
            {
                let table = self.expr(table);
                let table = self.hold(&mut out, table);
                if function == "pairs" {
                    self.pairs_loop(names, table, body, &mut out, call.span)
                } else {
                    self.ipairs_loop(names, table, body, &mut out, call.span)
                }
            }
            _ => self.iterator_loop(names, values, body, &mut out),
        };
        out.push(looping);
        emit::scoped(out, span)
    }

    /// It goes through the keys that the table has at the start, and skips those that have been removed since. Those of
    /// the sequence are only counted.
    fn pairs_loop(
        &mut self,
        names: &[tree::Identifier],
        table: Expr,
        body: &[tree::Stmt],
        out: &mut Vec<Stmt>,
        span: Span,
    ) -> Stmt {
        let others = self.hold(out, Expr::call_builtin("%other_keys", vec![table.clone()], span));
        let length = self.hold(out, Expr::call_builtin("%length", vec![table.clone()], span));
        let (counter, mut each) = (self.names.temporary(), Vec::new());
        out.extend(Stmt::define(counter, number(1.0, span)));
        let beyond = arithmetic(BinaryKind::Sub, Expr::local(counter, span), length.clone(), span);
        let is_counted = emit::compare(CompareKind::Le, Expr::local(counter, span), length, span);
        self.frame.loops.begin();
        let key = emit::choice(is_counted, Expr::local(counter, span), index(others, beyond, span), span);
        let key = self.hold(&mut each, key);
        each.push(emit::when(is_nil(&key), self.leave_loop(span)));
        let value = self.hold(&mut each, index(table, key.clone(), span));
        let pass = self.pass(names, vec![key, value.clone()], body, span);
        each.push(emit::branch(is_nil(&value), Vec::new(), vec![pass]));
        each.push(advance(counter, number(1.0, span), span));
        self.endless_loop(each, span)
    }

    fn ipairs_loop(
        &mut self,
        names: &[tree::Identifier],
        table: Expr,
        body: &[tree::Stmt],
        out: &mut Vec<Stmt>,
        span: Span,
    ) -> Stmt {
        let (key, mut each) = (self.names.temporary(), Vec::new());
        out.push(emit::perform("%check_ipairs", vec![table.clone()], span));
        out.extend(Stmt::define(key, number(1.0, span)));
        self.frame.loops.begin();
        let value = self.hold(&mut each, index(table, Expr::local(key, span), span));
        each.push(emit::when(is_nil(&value), self.leave_loop(span)));
        each.push(self.pass(names, vec![Expr::local(key, span), value], body, span));
        each.push(advance(key, number(1.0, span), span));
        self.endless_loop(each, span)
    }

    /// Calls a function with a state and the previous key until it gives `nil`.
    fn iterator_loop(
        &mut self,
        names: &[tree::Identifier],
        values: &[tree::Expr],
        body: &[tree::Stmt],
        out: &mut Vec<Stmt>,
    ) -> Stmt {
        let (key, mut each, span) = (self.names.temporary(), Vec::new(), values[0].span);
        let parts = self.exactly(3, values, out, span);
        let [function, state, first] = [0, 1, 2].map(|position| self.hold(out, parts[position].clone()));
        out.extend(Stmt::define(key, first));
        self.frame.loops.begin();
        let results = self.hold(&mut each, Expr::call(function, vec![state, Expr::local(key, span)], span));
        each.push(emit::set(key, result(&results, 0)));
        each.push(emit::when(is_nil(&Expr::local(key, span)), self.leave_loop(span)));
        each.push(self.pass(names, (0..names.len()).map(|position| result(&results, position)).collect(), body, span));
        self.endless_loop(each, span)
    }

    /// `body` in a block of its own, with `names` bound to `values`.
    fn pass(&mut self, names: &[tree::Identifier], mut values: Vec<Expr>, body: &[tree::Stmt], span: Span) -> Stmt {
        values.resize(names.len(), Expr::none(span));
        self.in_scope(|this| {
            let mut out = Vec::new();
            names.iter().zip(values).for_each(|(name, value)| this.define(name, value, &mut out));
            out.extend(this.statements(body));
            emit::scoped(out, span)
        })
    }

    fn leave_loop(&mut self, span: Span) -> Vec<Stmt> {
        Vec::from_iter(self.frame.loops.break_out(&mut self.names, span))
    }

    fn endless_loop(&mut self, body: Vec<Stmt>, span: Span) -> Stmt {
        self.frame.loops.finish(body, span, |body| Stmt::new(StmtKind::While(None, body), span))
    }
}
