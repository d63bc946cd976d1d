//! `min` and `max` as loops in the calling function, where the JIT can inline the items' expression or the key.

use super::{Lowerer, emit, py};
use crate::syntax::Span;
use crate::syntax::ast::{Args, Callee, Expr, ExprKind, Local, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::{CompareKind, Truth};

/// The variables of one search.
pub struct Contest<'a> {
    name: &'a str,
    key: Option<Expr>,
    is_empty: Local,
    best: Local,
    /// The same variable as `best`, without a key.
    best_score: Local,
    span: Span,
}

impl Contest<'_> {
    pub fn winner(&self, default: Option<Expr>) -> Expr {
        let &Self { name, span, .. } = self;
        // The built-in itself raises the error for an empty sequence.
        let of_nothing = default.unwrap_or_else(|| Expr::call_builtin(name, vec![emit::tuple(vec![], span)], span));
        emit::choice(Expr::local(self.is_empty, span), of_nothing, Expr::local(self.best, span), span)
    }
}

impl Lowerer<'_> {
    pub fn start_contest<'a>(
        &mut self,
        name: &'a str,
        key: Option<Expr>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Contest<'a> {
        let is_empty = self.temporary(emit::boolean(true, span), out);
        let best = self.temporary(Expr::int(0, span), out);
        let best_score = if key.is_some() { self.temporary(Expr::int(0, span), out) } else { best };
        Contest { name, key, is_empty, best, best_score, span }
    }

    pub fn enter_contest(&mut self, contest: &Contest, item: Expr) -> Vec<Stmt> {
        let &Contest { name, ref key, is_empty, best, best_score, span } = contest;
        let read = |local| Expr::local(local, span);
        let mut step = Vec::new();
        let item = self.temporary(item, &mut step);
        let mut update = vec![emit::set(best, read(item)), emit::set(is_empty, emit::boolean(false, span))];
        let score =
            key.as_ref().map_or(item, |key| self.temporary(Expr::call(key.clone(), vec![read(item)], span), &mut step));
        update.extend(key.is_some().then(|| emit::set(best_score, read(score))));
        let beats = if name == "min" { CompareKind::Lt } else { CompareKind::Gt };
        let is_better = emit::compare(beats, read(score), read(best_score), span);
        let wins = ExprKind::Or(Truth::Standard, Box::new(read(is_empty)), Box::new(is_better));
        step.push(emit::when(Expr::new(wins, span), update));
        step
    }

    /// `min(items, key=function)`, behind a test that the name still means the built-in and that the key is not `None`.
    pub fn extreme_by_key(&mut self, call: &py::Call, span: Span) -> Option<Expr> {
        let ([items], [(Some(keyword), key)]) = (call.positional.as_slice(), call.keywords.as_slice()) else {
            return None;
        };
        let name =
            self.builtin_name(&call.callee).filter(|name| matches!(*name, "min" | "max") && &**keyword == "key")?;
        let mut outer = Vec::new();
        let [callee, items, key] = [&call.callee, items, key].map(|part| {
            let value = self.expr(part);
            self.saved(value, &mut outer)
        });
        let mut body = Vec::new();
        let contest = self.start_contest(name, Some(key.clone()), span, &mut body);
        let item = self.declare_temporary(span, &mut body);
        let step = self.enter_contest(&contest, Expr::local(item, span));
        body.push(Stmt::new(StmtKind::For(Target { kind: TargetKind::Local(item), span }, items.clone(), step), span));

        let is_builtin = emit::compare(CompareKind::Is, callee.clone(), self.builtin(name, span), span);
        let has_key = emit::compare(CompareKind::IsNot, key.clone(), Expr::none(span), span);
        let applies = emit::both(is_builtin, has_key);
        let arguments = Args { values: vec![items, key], keywords: vec![keyword.clone()] };
        let fallback = Expr::new(ExprKind::Call(Callee::Value(Box::new(callee)), arguments), span);
        Some(Expr::block(
            outer,
            emit::choice(applies, Expr::block(body, contest.winner(None), span), fallback, span),
            span,
        ))
    }
}
