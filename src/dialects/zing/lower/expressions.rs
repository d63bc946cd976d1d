//! Operators and conditions.
//!
//! Invariant: a formula over numbers becomes nothing but arithmetic, comparisons, choices and calls of built-ins.

use super::{Lowerer, RULES};
use crate::dialects::common::emit::{self, choice, has_kind};
use crate::dialects::common::with_stack;
use crate::dialects::zing::prelude::{AS_EXPONENT, field_name};
use crate::dialects::zing::tree::{self as zing, Operator};
use crate::syntax::Span;
use crate::syntax::ast::{Condition, Expr, ExprKind, Literal};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp, Kind, Truth, UnaryOp, Width};

pub fn arithmetic(kind: BinaryKind, lhs: Expr, rhs: Expr, span: Span) -> Expr {
    let op = |kind| BinaryOp { ieee: true, ..BinaryOp::custom(kind, Width::I64) };
    let float = |value| Expr::literal(Literal::Float(value), span);
    // A power is a Float, so one side must be. Unlike a conversion, multiplying by one refuses a Bool.
    let (lhs, rhs) = match (kind, emit::as_literal(&lhs), emit::as_literal(&rhs)) {
        (BinaryKind::Pow, _, Some(&Literal::Int(exponent))) => (lhs, float(exponent as f64)),
        (BinaryKind::Pow, Some(&Literal::Int(base)), _) => (float(base as f64), rhs),
        (_, Some(Literal::Float(_)), _) | (_, _, Some(Literal::Float(_))) => (lhs, rhs),
        (BinaryKind::Pow, ..) => {
            (lhs, Expr::binary(BinaryOp { rules: AS_EXPONENT, ..op(BinaryKind::Mul) }, rhs, float(1.0), span))
        }
        _ => (lhs, rhs),
    };
    Expr::binary(op(kind), lhs, rhs, span)
}

pub fn index(object: Expr, index: Expr, span: Span) -> Expr {
    Expr::new(ExprKind::Index(RULES, Box::new(object), Box::new(index)), span)
}

fn not(value: Expr, span: Span) -> Expr {
    Expr::new(ExprKind::Not(Truth::Custom, Box::new(value)), span)
}

fn is_boolean(expr: &zing::Expr) -> bool {
    match &expr.kind {
        zing::ExprKind::Literal(Literal::Bool(_))
        | zing::ExprKind::Not(_)
        | zing::ExprKind::Binary(Operator::Compare(_) | Operator::And | Operator::Or, _) => true,
        zing::ExprKind::Choice(parts) => with_stack(|| parts[1..].iter().all(is_boolean)),
        _ => false,
    }
}

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &zing::Expr) -> Expr {
        use zing::ExprKind::*;
        let span = expr.span;
        with_stack(|| match &expr.kind {
            Literal(literal) => Expr::literal(literal.clone(), span),
            Variable(name) => self.read_variable(name, span),
            This => match self.this {
                Some(this) => Expr::local(this, span),
                None => self.fail("'this' exists only while an element is being built".into(), span),
            },
            Array(items) => emit::list(self.exprs(items), span),
            Element(name, entries) => self.element_literal(name, entries, span),
            Sign(kind, operand) => {
                let op = UnaryOp { kind: *kind, width: Width::I64, rules: RULES };
                Expr::new(ExprKind::Unary(op, Box::new(self.expr(operand))), span)
            }
            Not(operand) => not(self.condition(operand).value, span),
            Binary(operator, operands) => self.binary(*operator, operands, span),
            Choice(parts) => {
                let [test, then, otherwise] = &**parts;
                let test = Box::new(self.condition(test));
                Expr::new(ExprKind::If(test, Box::new(self.expr(then)), Box::new(self.expr(otherwise))), span)
            }
            Cast(value, type_name) => {
                let value = self.expr(value);
                self.cast(value, type_name, span)
            }
            Index(parts) => index(self.expr(&parts[0]), self.expr(&parts[1]), span),
            Property(object, name) => {
                let object = self.expr(object);
                self.property(object, name, span)
            }
            Call(name, args) => Expr::call(self.callee(name, span), self.exprs(args), span),
            Method(receiver, name, args) => self.method(receiver, name, args, span),
        })
    }

    pub(super) fn exprs(&mut self, exprs: &[zing::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// The engine knows Bools and `null`, and elements are tested here, so the rules see only mistakes.
    pub(super) fn condition(&mut self, test: &zing::Expr) -> Condition {
        let mut value = self.expr(test);
        if !is_boolean(test) {
            value = self.with_value(value, |_, value| {
                let is_element = Box::new(has_kind(Kind::Instance, value.clone()));
                Expr::new(ExprKind::Or(Truth::Custom, is_element, Box::new(value)), test.span)
            });
        }
        Condition { truth: Truth::Custom, value }
    }

    fn boolean(&mut self, test: &zing::Expr) -> Box<Expr> {
        let value = self.condition(test).value;
        Box::new(if is_boolean(test) { value } else { not(not(value, test.span), test.span) })
    }

    fn binary(&mut self, operator: Operator, [lhs, rhs]: &[zing::Expr; 2], span: Span) -> Expr {
        match operator {
            Operator::Arithmetic(kind) => arithmetic(kind, self.expr(lhs), self.expr(rhs), span),
            Operator::Compare(kind) => {
                let (lhs, rhs) = (self.expr(lhs), self.expr(rhs));
                self.compare(kind, lhs, rhs, span)
            }
            Operator::ClosedRange | Operator::OpenRange => {
                let is_closed = emit::boolean(operator == Operator::ClosedRange, span);
                Expr::call_builtin("%range", vec![self.expr(lhs), self.expr(rhs), is_closed], span)
            }
            Operator::And => Expr::new(ExprKind::And(Truth::Custom, self.boolean(lhs), self.boolean(rhs)), span),
            Operator::Or => Expr::new(ExprKind::Or(Truth::Custom, self.boolean(lhs), self.boolean(rhs)), span),
        }
    }

    /// Comparing with `null` is how a chain of elements is walked, so it is settled without the rules.
    fn compare(&mut self, kind: CompareKind, lhs: Expr, rhs: Expr, span: Span) -> Expr {
        let op = CompareOp { kind, rules: RULES };
        if !matches!((kind, emit::as_literal(&rhs)), (CompareKind::Eq | CompareKind::Ne, Some(Literal::None))) {
            return Expr::compare(op, lhs, rhs, span);
        }
        self.with_value(lhs, |_, value| {
            let answer = |is_null| emit::boolean(is_null == (kind == CompareKind::Eq), span);
            let refusal = Expr::compare(op, value.clone(), rhs, span);
            let unless_element = choice(has_kind(Kind::None, value.clone()), answer(true), refusal, span);
            choice(has_kind(Kind::Instance, value), answer(false), unless_element, span)
        })
    }

    pub(super) fn property(&mut self, object: Expr, name: &str, span: Span) -> Expr {
        let attribute = |object| Expr::new(ExprKind::Attribute(RULES, Box::new(object), field_name(name)), span);
        if name != "length" {
            return attribute(object);
        }
        self.with_value(object, |_, object| {
            let has_length = emit::has_either_kind([Kind::List, Kind::Str], &object);
            choice(has_length, Expr::call_builtin("%length", vec![object.clone()], span), attribute(object), span)
        })
    }
}
