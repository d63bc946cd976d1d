//! Operators, subscripts, f-strings and `yield`.

use super::scopes::ScopeKind;
use super::{Lowerer, constants, emit, py};
use crate::dialects::common::with_stack;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, Truth, UnaryKind, UnaryOp, Width};

impl Lowerer<'_> {
    pub fn expr(&mut self, value: &py::Expr) -> Expr {
        with_stack(|| self.expression(&value.kind, value.span))
    }

    pub fn exprs<'e>(&mut self, values: impl IntoIterator<Item = &'e py::Expr>) -> Vec<Expr> {
        values.into_iter().map(|value| self.expr(value)).collect()
    }

    /// An absent expression is `None`.
    pub fn optional(&mut self, value: Option<&py::Expr>, span: Span) -> Expr {
        value.map_or(Expr::none(span), |value| self.expr(value))
    }

    fn expression(&mut self, kind: &py::ExprKind, span: Span) -> Expr {
        use py::ExprKind as E;
        match kind {
            E::Literal(literal) => self.literal(literal.clone(), span),
            E::Name(name) => self.load(name, span),
            E::Interpolation(parts) => match parts.as_slice() {
                [] => Expr::str("", span),
                [only] => self.expr(only),
                _ => Expr::call_builtin("%concat", self.exprs(parts), span),
            },
            E::Field { value, conversion, spec } => self.field(value, *conversion, spec.as_ref(), span),
            E::Unary(kind, operand) => self.unary(*kind, operand, span),
            E::Binary(kind, lhs, rhs) => {
                let (lhs, rhs) = (self.expr(lhs), self.expr(rhs));
                let literals = emit::as_literal(&lhs).zip(emit::as_literal(&rhs));
                match literals.and_then(|(lhs, rhs)| constants::binary(*kind, lhs, rhs)) {
                    Some(folded) => Expr::literal(folded, span),
                    None => Expr::binary(self.binary_op(*kind), lhs, rhs, span),
                }
            }
            E::Comparison(first, links) => self.comparison(first, links, span),
            E::Not(operand) => Expr { span, ..emit::not(self.expr(operand)) },
            E::And(lhs, rhs) => Expr::new(ExprKind::And(Truth::Standard, self.boxed(lhs), self.boxed(rhs)), span),
            E::Or(lhs, rhs) => Expr::new(ExprKind::Or(Truth::Standard, self.boxed(lhs), self.boxed(rhs)), span),
            E::Conditional { test, then, otherwise } => {
                emit::choice(self.expr(test), self.expr(then), self.expr(otherwise), span)
            }
            E::Named(target, value) => {
                self.check_named_target(target);
                let value = self.expr(value);
                Expr::block(vec![self.store(target, value)], self.load(&target.name, span), span)
            }
            E::Lambda(parameters, body) => self.lambda(parameters, body, span),
            E::List(items) => self.list(items, span),
            E::Tuple(items) => self.tuple(items, span),
            E::Set(items) => self.set(items, span),
            E::Dict(items) => self.dict(items, span),
            E::Comprehension(comprehension) => self.comprehension(comprehension, span),
            E::Starred(_) => self.error("can't use starred expression here", span),
            E::Attribute(object, name) => emit::attribute(self.expr(object), self.mangle(name), span),
            E::Subscript(object, index) => {
                let object = self.expr(object);
                let E::Slice(bounds) = &*index.kind else { return emit::index(object, self.expr(index), span) };
                let [start, stop, step] = self.bounds(bounds, span);
                Expr::new(ExprKind::Slice(Box::new([object, start, stop, step])), span)
            }
            E::Slice(bounds) => Expr::call_builtin("slice", self.bounds(bounds, span).into(), span),
            E::Call(call) => self.call(call, span),
            E::Yield(value) => {
                let value = self.optional(value.as_ref(), span);
                self.suspend(ExprKind::Yield, value, span)
            }
            E::YieldFrom(iterable) => {
                let mut body = Vec::new();
                let iterable = self.expr(iterable);
                let iterator = Expr::call_builtin("iter", vec![iterable], span);
                let iterator = self.saved(Expr::call_builtin("%delegate", vec![iterator], span), &mut body);
                body.push(self.yield_each(iterator.clone(), span));
                Expr::block(body, Expr::call_builtin("%delegate_result", vec![iterator], span), span)
            }
        }
    }

    fn boxed(&mut self, value: &py::Expr) -> Box<Expr> {
        Box::new(self.expr(value))
    }

    fn bounds(&mut self, bounds: &[Option<py::Expr>; 3], span: Span) -> [Expr; 3] {
        bounds.each_ref().map(|bound| self.optional(bound.as_ref(), span))
    }

    fn literal(&mut self, literal: Literal, span: Span) -> Expr {
        if matches!(literal, Literal::BigInt(_)) && self.flavour.integers != Width::Unbounded {
            return self.error("integer literal does not fit in 64 bits", span);
        }
        Expr::literal(literal, span)
    }

    pub fn binary_op(&self, kind: BinaryKind) -> BinaryOp {
        BinaryOp { width: self.flavour.integers, rules: self.flavour.arithmetic, ..BinaryOp::standard(kind) }
    }

    fn unary(&mut self, kind: UnaryKind, operand: &py::Expr, span: Span) -> Expr {
        // The smallest 64-bit integer is written as the negation of a literal that does not fit.
        let operand = match &*operand.kind {
            py::ExprKind::Literal(literal) if kind == UnaryKind::Neg => Expr::literal(literal.clone(), operand.span),
            _ => self.expr(operand),
        };
        if let Some(folded) = emit::as_literal(&operand).and_then(|literal| constants::unary(kind, literal)) {
            return self.literal(folded, span);
        }
        let op = UnaryOp { kind, width: self.flavour.integers, rules: self.flavour.arithmetic };
        Expr::new(ExprKind::Unary(op, Box::new(operand)), span)
    }

    /// `a < b < c` is `a < b and b < c`, with `b` evaluated once.
    fn comparison(&mut self, first: &py::Expr, links: &[(CompareKind, py::Expr)], span: Span) -> Expr {
        let mut declarations = Vec::new();
        let mut tests = Vec::with_capacity(links.len());
        let mut lhs = self.expr(first);
        let ((last_kind, last), middle) = links.split_last().expect("a comparison has an operator");
        for (kind, operand) in middle {
            let mut rhs = self.expr(operand);
            let again = if self.is_stable(operand, &rhs) {
                rhs.clone()
            } else {
                let local = self.declare_temporary(span, &mut declarations);
                rhs = Expr::block(vec![emit::set(local, rhs)], Expr::local(local, span), span);
                Expr::local(local, span)
            };
            tests.push(emit::compare(*kind, std::mem::replace(&mut lhs, again), rhs, span));
        }
        let rhs = match last_kind {
            CompareKind::In | CompareKind::NotIn => self.iterable(last),
            _ => self.expr(last),
        };
        let chain = tests.into_iter().rfold(emit::compare(*last_kind, lhs, rhs, span), |rest, test| {
            Expr::new(ExprKind::And(Truth::Standard, Box::new(test), Box::new(rest)), span)
        });
        emit::after(declarations, chain, span)
    }

    fn field(&mut self, value: &py::Expr, conversion: Option<&str>, spec: Option<&py::Expr>, span: Span) -> Expr {
        let mut value = self.expr(value);
        if let Some(conversion) = conversion {
            value = Expr::call_builtin(conversion, vec![value], span);
            if spec.is_none() {
                return value;
            }
        }
        Expr::call_builtin("format", [value].into_iter().chain(self.exprs(spec)).collect(), span)
    }

    /// `yield value`. While the generator is suspended, the exception that it is handling is not its caller's.
    fn suspend(&mut self, kind: fn(Box<Expr>) -> ExprKind, value: Expr, span: Span) -> Expr {
        match self.scope().kind {
            ScopeKind::Function => self.scope().is_generator = true,
            ScopeKind::Comprehension(kind) => return self.error(format!("'yield' inside {kind}"), span),
            ScopeKind::Module | ScopeKind::Class(_) => return self.error("'yield' outside function", span),
        }
        let yielding = |value| Expr::new(kind(Box::new(value)), span);
        let Some(outer) = self.scope().outer_exception else { return yielding(value) };
        let swap = |exception| Expr::call_builtin("%swap_handled", vec![exception], span);
        let mut body = Vec::new();
        let value = self.saved(value, &mut body);
        let own = self.saved(swap(Expr::local(outer, span)), &mut body);
        let received = self.temporary(Expr::none(span), &mut body);
        body.push(emit::finally(vec![emit::set(received, yielding(value))], vec![emit::set(outer, swap(own))], span));
        Expr::block(body, Expr::local(received, span), span)
    }

    /// The loop of `yield from iterable`.
    pub fn yield_each(&mut self, iterable: Expr, span: Span) -> Stmt {
        let mut whole = Vec::new();
        let item = self.declare_temporary(span, &mut whole);
        let body = vec![Stmt::expr(self.suspend(ExprKind::Relay, Expr::local(item, span), span))];
        whole.push(Stmt::new(StmtKind::For(Target { kind: TargetKind::Local(item), span }, iterable, body), span));
        emit::labeled(self.names.label(), whole, span)
    }
}
