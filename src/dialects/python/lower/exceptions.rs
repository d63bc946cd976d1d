//! `raise`, `assert`, `try` and `with`.
//!
//! Invariant: code that handles an exception makes it the current one with `%swap_handled`, and puts the previous one
//! back however it ends. A bare `raise` and `__context__` rely on that.

use super::{Lowerer, emit, py};
use crate::dialects::python::walk::Part;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Local, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::Kind;

impl Lowerer<'_> {
    pub fn raise(&mut self, exception: &py::Expr, cause: Option<&py::Expr>, span: Span) -> Stmt {
        throw(self.exprs([exception].into_iter().chain(cause)), span)
    }

    pub fn assert(&mut self, test: &py::Expr, message: Option<&py::Expr>, span: Span) -> Stmt {
        let failed = emit::not(self.expr(test));
        emit::when(failed, vec![throw(vec![Expr::call_builtin("AssertionError", self.exprs(message), span)], span)])
    }

    pub fn try_statement(&mut self, parts: &py::Try, span: Span) -> Vec<Stmt> {
        let mut body = self.block(&parts.body);
        if !parts.handlers.is_empty() {
            body = self.try_except(body, parts, span);
        }
        if parts.cleanup.is_empty() { body } else { self.try_finally(body, &parts.cleanup, span) }
    }

    fn try_except(&mut self, body: Vec<Stmt>, parts: &py::Try, span: Span) -> Vec<Stmt> {
        let mut out = Vec::new();
        let caught = self.declare_temporary(span, &mut out);
        let is_starred = parts.handlers[0].is_starred;
        if let Some(odd) = parts.handlers.iter().find(|handler| handler.is_starred != is_starred) {
            self.error("cannot have both 'except' and 'except*' on the same 'try'", odd.span);
        }
        let lower = if is_starred { Self::group_handlers } else { Self::handlers };
        let mut handler = self.handling(caught, span, |this| lower(this, &parts.handlers, caught, span));
        if parts.otherwise.is_empty() {
            out.push(Stmt::new(StmtKind::Try { body, caught, handler, sees_stops: false }, span));
            return out;
        }
        let done = self.names.label();
        handler.push(emit::exit(done, span));
        out.push(Stmt::new(StmtKind::Try { body, caught, handler, sees_stops: false }, span));
        out.extend(self.block(&parts.otherwise));
        vec![emit::labeled(done, out, span)]
    }

    fn handlers(&mut self, handlers: &[py::Handler], caught: Local, span: Span) -> Vec<Stmt> {
        let mut branches = Vec::new();
        let mut otherwise = vec![rethrow(caught, span)];
        for (position, handler @ py::Handler { class, span, .. }) in handlers.iter().enumerate() {
            let (exception, body) = (Expr::local(caught, *span), self.handler_body(handler, caught));
            match class {
                Some(class) => {
                    branches.push((Expr::call_builtin("%catches", vec![self.expr(class), exception], class.span), body))
                }
                None if position + 1 == handlers.len() => otherwise = body,
                None => _ = self.error("default 'except:' must be last", *span),
            }
        }
        self.first_match(branches, otherwise, span)
    }

    fn handler_body(&mut self, py::Handler { name, body, span, .. }: &py::Handler, caught: Local) -> Vec<Stmt> {
        let body = self.block(body);
        let Some(name) = name else { return body };
        let forget = self.unbind(&name.name, false, name.span);
        vec![self.store(name, Expr::local(caught, *span)), emit::finally(body, forget, *span)]
    }

    /// Each `except*` clause takes its part of the exception. What is left and what they raise goes on together.
    fn group_handlers(&mut self, handlers: &[py::Handler], caught: Local, span: Span) -> Vec<Stmt> {
        let (mut out, read) = (Vec::new(), |local| Expr::local(local, span));
        let is_some = |local| emit::not(emit::has_kind(Kind::None, read(local)));
        let unhandled = self.temporary(read(caught), &mut out);
        let outcomes = self.temporary(emit::list(Vec::new(), span), &mut out);
        for handler in handlers {
            if let Some(place) = first_escape(&handler.body, false) {
                self.error("'break', 'continue' and 'return' cannot appear in an except* block", place);
            }
            let class = self.optional(handler.class.as_ref(), span);
            let (taken, raised) = (self.declare_temporary(span, &mut out), self.declare_temporary(span, &mut out));
            let targets = [taken, unhandled].map(|local| Target { kind: TargetKind::Local(local), span }).into();
            let parts = Expr::call_builtin("%take_from_group", vec![read(unhandled), class], handler.span);
            out.push(Stmt::assign(TargetKind::Unpack { targets, star: None }, parts, span));
            let body = self.handling(taken, span, |this| this.handler_body(handler, taken));
            let handler = [taken, raised].map(|local| emit::append(read(outcomes), read(local))).into();
            let guarded = Stmt::new(StmtKind::Try { body, caught: raised, handler, sees_stops: false }, span);
            out.push(emit::when(is_some(taken), vec![guarded]));
        }
        let rest = Expr::call_builtin("%regroup", [caught, unhandled, outcomes].map(read).into(), span);
        let rest = self.temporary(rest, &mut out);
        out.push(emit::when(is_some(rest), vec![rethrow(rest, span)]));
        out
    }

    /// Runs what `lower` gives with `caught` as the current exception.
    fn handling(&mut self, caught: Local, span: Span, lower: impl FnOnce(&mut Self) -> Vec<Stmt>) -> Vec<Stmt> {
        let mut out = Vec::new();
        let previous = self.temporary(swap_handled(caught, span), &mut out);
        let outermost = self.scope().outer_exception;
        self.scope().outer_exception = outermost.or(Some(previous));
        out.push(emit::finally(lower(self), vec![Stmt::expr(swap_handled(previous, span))], span));
        self.scope().outer_exception = outermost;
        out
    }

    fn try_finally(&mut self, body: Vec<Stmt>, cleanup: &[py::Stmt], span: Span) -> Vec<Stmt> {
        let finally = |body, cleanup| Stmt::new(StmtKind::Finally { body, cleanup, sees_stops: true }, span);
        if !contains_raise(cleanup) {
            return vec![finally(body, self.block(cleanup))];
        }
        // The exception on its way out, if there is one, is current while the cleanup runs.
        let mut out = Vec::new();
        let caught = self.temporary(Expr::none(span), &mut out);
        let handler = vec![rethrow(caught, span)];
        let body = vec![Stmt::new(StmtKind::Try { body, caught, handler, sees_stops: false }, span)];
        let mut full_cleanup = Vec::new();
        let current =
            self.temporary(Expr::call_builtin("%pending", vec![Expr::local(caught, span)], span), &mut full_cleanup);
        full_cleanup.extend(self.handling(current, span, |this| this.block(cleanup)));
        out.push(finally(body, full_cleanup));
        out
    }

    pub fn with(&mut self, items: &[py::WithItem], block: &[py::Stmt]) -> Vec<Stmt> {
        let Some((py::WithItem { manager, target }, inner_items)) = items.split_first() else {
            return self.block(block);
        };
        let span = manager.span;
        let mut out = Vec::new();
        let manager = Expr::call_builtin("%context_manager", vec![self.expr(manager)], span);
        let manager = self.saved(manager, &mut out);
        let entered = self.saved(emit::call_method(manager.clone(), "__enter__", vec![], span), &mut out);
        let has_failed = self.temporary(emit::boolean(false, span), &mut out);
        let caught = self.declare_temporary(span, &mut out);

        let mut body = Vec::new();
        body.extend(target.as_ref().map(|target| Stmt::new(StmtKind::Assign(self.target(target), entered), span)));
        body.extend(self.with(inner_items, block));

        let exit = |details: [Expr; 3]| emit::call_method(manager.clone(), "__exit__", details.into(), span);
        let exception = Expr::local(caught, span);
        let is_suppressed = {
            let part = |name: &str| emit::attribute(exception.clone(), name.into(), span);
            exit([part("__class__"), exception.clone(), part("__traceback__")])
        };
        let mut handler = vec![emit::set(has_failed, emit::boolean(true, span))];
        handler.extend(
            self.handling(caught, span, |_| vec![emit::when(emit::not(is_suppressed), vec![rethrow(caught, span)])]),
        );

        let normal_exit = vec![Stmt::expr(exit([(); 3].map(|()| Expr::none(span))))];
        let cleanup = vec![emit::when(emit::not(Expr::local(has_failed, span)), normal_exit)];
        let guarded = Stmt::new(StmtKind::Try { body, caught, handler, sees_stops: true }, span);
        out.push(emit::finally(vec![guarded], cleanup, span));
        out
    }
}

/// `values` are an exception or its class, and perhaps a cause.
fn throw(values: Vec<Expr>, span: Span) -> Stmt {
    Stmt::new(StmtKind::Raise(Expr::call_builtin("%exception", values, span)), span)
}

fn rethrow(caught: Local, span: Span) -> Stmt {
    Stmt::new(StmtKind::Reraise(Expr::local(caught, span)), span)
}

fn swap_handled(exception: Local, span: Span) -> Expr {
    Expr::call_builtin("%swap_handled", vec![Expr::local(exception, span)], span)
}

/// A statement that would leave the block other than by its end or an exception.
fn first_escape(block: &[py::Stmt], is_in_loop: bool) -> Option<Span> {
    block.iter().find_map(|statement| match &statement.kind {
        py::StmtKind::Return(_) => Some(statement.span),
        py::StmtKind::Break | py::StmtKind::Continue => (!is_in_loop).then_some(statement.span),
        py::StmtKind::For { body, otherwise, .. } | py::StmtKind::While(py::Branch { body, .. }, otherwise) => {
            first_escape(body, true).or_else(|| first_escape(otherwise, is_in_loop))
        }
        _ => {
            let mut found = None;
            statement.each_part(&mut |part| {
                if let (None, Part::Block(nested)) = (found, part) {
                    found = first_escape(nested, is_in_loop);
                }
            });
            found
        }
    })
}

fn contains_raise(block: &[py::Stmt]) -> bool {
    block.iter().any(|statement| {
        let mut found = matches!(statement.kind, py::StmtKind::Raise(..) | py::StmtKind::Reraise);
        statement.each_part(&mut |part| found = found || matches!(part, Part::Block(nested) if contains_raise(nested)));
        found
    })
}
