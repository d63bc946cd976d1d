//! Expressions other than calls.

use std::mem;

use super::Lowerer;
use super::tree::{self, Operator};
use crate::dialects::common::{emit, with_stack};
use crate::dialects::golemscript::language::THREE_WAY;
use crate::dialects::golemscript::values::ANONYMOUS;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Name, Stmt};
use crate::syntax::operators::*;

pub const RULES: Rules = Rules::Custom(0);

pub fn arithmetic(kind: BinaryKind, left: Expr, right: Expr, span: Span) -> Expr {
    Expr::binary(BinaryOp::custom(kind, Width::I32), left, right, span)
}

impl<'a> Lowerer<'a> {
    /// The value of `expr`, for use at once. A collection may still be a variable's: see [`Lowerer::kept`].
    pub(super) fn value(&mut self, expr: &'a tree::Expr) -> Expr {
        let span = expr.span;
        with_stack(|| match &expr.kind {
            tree::ExprKind::Literal(literal) => Expr::literal(literal.clone(), span),
            tree::ExprKind::Resource { namespace, id } => {
                let parts = vec![Expr::str(namespace.clone(), span), Expr::str(id.clone(), span)];
                Expr::call_builtin("%resource", parts, span)
            }
            tree::ExprKind::Variable(name) => self.read(name, span),
            tree::ExprKind::Array(items) => emit::list(items.iter().map(|item| self.kept(item)).collect(), span),
            tree::ExprKind::Object(entries) => {
                let keys = entries.iter().map(|(key, _)| Expr::str(key.name.clone(), key.span)).collect();
                let values = entries.iter().map(|(_, value)| self.kept(value)).collect();
                Expr::call_builtin("%object", vec![emit::tuple(keys, span), emit::list(values, span)], span)
            }
            tree::ExprKind::Negate(operand) => match operand.kind {
                tree::ExprKind::Literal(Literal::Int(int)) => Expr::int((int as i32).wrapping_neg().into(), span),
                _ => {
                    let op = UnaryOp { kind: UnaryKind::Neg, width: Width::I32, rules: RULES };
                    Expr::new(ExprKind::Unary(op, Box::new(self.value(operand))), span)
                }
            },
            tree::ExprKind::Not(operand) => emit::not(self.value(operand)),
            tree::ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, span),
            tree::ExprKind::Assign(name, value) => {
                Expr::block(self.assignment(expr, name, value), self.read(name, span), span)
            }
            tree::ExprKind::Index(collection, index) => {
                let (collection, index) = self.pair(collection, index);
                Expr::new(ExprKind::Index(RULES, Box::new(collection), Box::new(index)), span)
            }
            tree::ExprKind::Call(callee, args) => self.call(callee, args, span),
            tree::ExprKind::NamedProc(name) => self.named_proc(name, span),
            tree::ExprKind::Proc(function) => self.function(ANONYMOUS.into(), function, span),
        })
    }

    /// `whole` is `name = value`.
    pub(super) fn assignment(&mut self, whole: &'a tree::Expr, name: &Name, value: &'a tree::Expr) -> Vec<Stmt> {
        if let Some((function, args)) = value.as_named_call()
            && whole.updated_variable().is_some()
            && self.is_builtin(function)
            && self.allow_update(name)
        {
            return self.update_item(name, args, value.span);
        }
        // In `a = a << v`, the variable stays the only holder.
        let value = if value.stored_variable() == Some(name) { self.value(value) } else { self.kept(value) };
        self.assign(name, value, whole.span)
    }

    fn binary(&mut self, operator: Operator, left: &'a tree::Expr, right: &'a tree::Expr, span: Span) -> Expr {
        let kind = match operator {
            Operator::Power => BinaryKind::Pow,
            Operator::Multiply => BinaryKind::Mul,
            Operator::Divide => BinaryKind::FloorDiv,
            Operator::Remainder => BinaryKind::FloorMod,
            Operator::Subtract => BinaryKind::Sub,
            Operator::Add => BinaryKind::Add,
            Operator::ShiftLeft => match left.as_variable() {
                Some(name) => return self.shift_left_variable(name, left, right, span),
                None => BinaryKind::Shl,
            },
            Operator::ShiftRight => match right.as_variable() {
                Some(name) => return self.shift_right_variable(name, left, right, span),
                None => BinaryKind::Shr,
            },
            Operator::Compare(kind) => return self.comparison(kind, left, right, span),
            Operator::ThreeWay => return self.three_way(left, right, span),
            Operator::And | Operator::Or => {
                let left = Box::new(self.value(left));
                let outer = mem::replace(&mut self.may_be_skipped, true);
                let right = Box::new(self.value(right));
                self.may_be_skipped = outer;
                let logic = if operator == Operator::And { ExprKind::And } else { ExprKind::Or };
                return Expr::new(logic(Truth::Standard, left, right), span);
            }
        };
        let (left, right) = self.pair(left, right);
        arithmetic(kind, left, right, span)
    }

    fn comparison(&mut self, kind: CompareKind, left: &'a tree::Expr, right: &'a tree::Expr, span: Span) -> Expr {
        let (left, right) = self.pair(left, right);
        match (kind, emit::as_literal(&right)) {
            (CompareKind::Eq, Some(Literal::None)) => emit::has_kind(Kind::None, left),
            (CompareKind::Ne, Some(Literal::None)) => emit::not(emit::has_kind(Kind::None, left)),
            _ => Expr::compare(CompareOp { kind, rules: RULES }, left, right, span),
        }
    }

    fn three_way(&mut self, left: &'a tree::Expr, right: &'a tree::Expr, span: Span) -> Expr {
        let mut body = Vec::new();
        let (left, right) = self.held_pair(left, right, &mut body);
        let count = |kind| {
            let test = Expr::compare(CompareOp { kind, rules: THREE_WAY }, left.clone(), right.clone(), span);
            emit::convert(Conversion::ToInt(Width::I32), test)
        };
        Expr::block(body, arithmetic(BinaryKind::Sub, count(CompareKind::Gt), count(CompareKind::Lt), span), span)
    }
}
