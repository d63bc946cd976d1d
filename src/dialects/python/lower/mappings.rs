//! `map` and `filter` as loops in the calling function, where the JIT can inline the function that they were given.

use super::{Lowerer, emit, py};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::{CompareKind, Rules};

const MAX_ITERABLES: usize = 3;

/// A call of `map` or `filter`. Its parts have been evaluated, so each may be used again.
pub struct Mapping {
    is_filter: bool,
    callee: Expr,
    function: Expr,
    iterables: Vec<Expr>,
    span: Span,
}

impl Mapping {
    /// Whether the loop does what the call would.
    pub fn applies(&self) -> Expr {
        let (name, span) = (if self.is_filter { "filter" } else { "map" }, self.span);
        let is_builtin = emit::compare(CompareKind::Is, self.callee.clone(), emit::builtin(name, span), span);
        let has_test = emit::compare(CompareKind::IsNot, self.function.clone(), Expr::none(span), span);
        if self.is_filter { emit::both(is_builtin, has_test) } else { is_builtin }
    }

    pub fn plain_call(&self) -> Expr {
        Expr::call(
            self.callee.clone(),
            [&self.function].into_iter().chain(&self.iterables).cloned().collect(),
            self.span,
        )
    }

    pub fn source(&self) -> Expr {
        match &self.iterables[..] {
            [only] => only.clone(),
            several => Expr::call_builtin("zip", several.to_vec(), self.span),
        }
    }
}

impl Lowerer<'_> {
    pub fn mapping(&mut self, value: &py::Expr, out: &mut Vec<Stmt>) -> Option<Mapping> {
        let py::ExprKind::Call(call) = &*value.kind else { return None };
        // Scriptling's `sum` wraps its total, where a loop would wrap each addition.
        (self.flavour.arithmetic == Rules::Standard && call.keywords.is_empty() && !call.has_spread()).then_some(())?;
        let (function, iterables) = call.positional.split_first()?;
        let is_filter = match (self.builtin_name(&call.callee)?, iterables.len()) {
            ("map", 1..=MAX_ITERABLES) => false,
            ("filter", 1) => true,
            _ => return None,
        };
        let mut save = |part| {
            let lowered = self.expr(part);
            self.saved(lowered, out)
        };
        let (callee, function) = (save(&call.callee), save(function));
        Some(Mapping { is_filter, callee, function, iterables: iterables.iter().map(save).collect(), span: value.span })
    }

    pub fn mapping_loop(
        &mut self,
        mapping: &Mapping,
        source: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Vec<Stmt>,
    ) -> Vec<Stmt> {
        let (span, done, mut out, mut turn) = (mapping.span, self.names.label(), Vec::new(), Vec::new());
        let locals: Vec<_> = mapping.iterables.iter().map(|_| self.declare_temporary(span, &mut out)).collect();
        let args: Vec<_> = locals.iter().map(|&local| Expr::local(local, span)).collect();
        let mut targets: Vec<_> = locals.iter().map(|&local| Target { kind: TargetKind::Local(local), span }).collect();
        let target = match locals.len() {
            1 => targets.remove(0),
            _ => Target { kind: TargetKind::Unpack { targets, star: None }, span },
        };

        // A `StopIteration` from the function ends the items, as in `map(next, iterators)`.
        let caught = self.declare_temporary(span, &mut out);
        let classes = vec![emit::builtin("StopIteration", span), Expr::local(caught, span)];
        let handler = vec![
            emit::when(Expr::call_builtin("%catches", classes, span), vec![emit::exit(done, span)]),
            Stmt::new(StmtKind::Reraise(Expr::local(caught, span)), span),
        ];
        let result = self.temporary(Expr::none(span), &mut turn);
        let call = vec![emit::set(result, Expr::call(mapping.function.clone(), args.clone(), span))];
        turn.push(Stmt::new(StmtKind::Try { body: call, caught, handler, sees_stops: false }, span));

        let result = Expr::local(result, span);
        match mapping.is_filter {
            true => turn.push(emit::when(result, body(self, args[0].clone()))),
            false => turn.extend(body(self, result)),
        }
        out.push(emit::labeled(done, vec![Stmt::new(StmtKind::For(target, source, turn), span)], span));
        out
    }
}
