//! Expressions that give one value.

use super::tree::{self, Operator, Prefix};
use super::{Frame, Lowerer, number};
use crate::dialects::common::{emit, with_stack};
use crate::dialects::whisker::language::{FLOORED, SCRIPT, STORY};
use crate::dialects::whisker::prelude;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Literal, Name, Stmt, StmtKind, TargetKind};
use crate::syntax::operators::*;

/// More items than this are stored one by one, which keeps frames small.
const MAX_ITEMS_AS_ARGUMENTS: usize = 32;

pub fn arithmetic(kind: BinaryKind, left: Expr, right: Expr, span: Span) -> Expr {
    Expr::binary(BinaryOp { ieee: true, rules: SCRIPT, ..BinaryOp::standard(kind) }, left, right, span)
}

pub fn index(table: Expr, key: Expr, span: Span) -> Expr {
    Expr::new(ExprKind::Index(SCRIPT, Box::new(table), Box::new(key)), span)
}

pub fn field(table: Expr, name: &Name, span: Span) -> Expr {
    Expr::new(ExprKind::Attribute(SCRIPT, Box::new(table), name.clone()), span)
}

pub fn builtin(name: &str, span: Span) -> Expr {
    emit::builtin(&format!("%{name}"), span)
}

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &tree::Expr) -> Expr {
        let span = expr.span;
        with_stack(|| match &expr.kind {
            tree::ExprKind::Literal(literal) => Expr::literal(literal.clone(), span),
            tree::ExprKind::Name(name) => match self.scopes.lookup(name) {
                Some(&local) => Expr::local(local, span),
                None if prelude::is_global(name) => builtin(name, span),
                None => emit::global(name.clone(), span),
            },
            tree::ExprKind::StoryVariable(name) => emit::global(name.clone(), span),
            tree::ExprKind::Unary(operator, operand) => {
                let operand = self.expr(operand);
                self.unary(*operator, operand, span)
            }
            tree::ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.expr(left), self.expr(right));
                self.binary(*operator, left, right, span)
            }
            tree::ExprKind::Index(table, key) => index(self.expr(table), self.expr(key), span),
            tree::ExprKind::Field(table, name) => match self.builtin_name(table) {
                Some(library) => self.library_member(library, name, span),
                None => field(self.expr(table), name, span),
            },
            tree::ExprKind::Call(..) | tree::ExprKind::MethodCall(..) => self.first_result(expr),
            tree::ExprKind::Parenthesized(value) => self.expr(value),
            tree::ExprKind::Table(entries) => self.table(entries, span),
            tree::ExprKind::Function(name, function) => self.function(name, function, span),
            tree::ExprKind::Script(code) => self.block_of_code(code, true, span),
        })
    }

    /// The name of the built-in that `expr` is, if no local hides it.
    pub(super) fn builtin_name<'e>(&self, expr: &'e tree::Expr) -> Option<&'e str> {
        let tree::ExprKind::Name(name) = &expr.kind else { return None };
        (self.scopes.lookup(name).is_none() && prelude::is_global(name)).then_some(name)
    }

    pub(super) fn library_member(&self, library: &str, name: &Name, span: Span) -> Expr {
        let path = format!("{library}.{name}");
        match self.libraries.is_untouched(library, name) {
            true if let Some(value) = prelude::constant(&path) => number(value, span),
            true if prelude::function(&path).is_some() => builtin(&path, span),
            _ => field(builtin(library, span), name, span),
        }
    }

    fn unary(&self, operator: Prefix, operand: Expr, span: Span) -> Expr {
        match operator {
            Prefix::Not => Expr::new(ExprKind::Not(self.truth(), Box::new(operand)), span),
            Prefix::Length => Expr::call_builtin("%length", vec![operand], span),
            Prefix::Negate => {
                let op = UnaryOp { kind: UnaryKind::Neg, width: Width::Unbounded, rules: SCRIPT };
                Expr::new(ExprKind::Unary(op, Box::new(operand)), span)
            }
        }
    }

    pub(super) fn binary(&self, operator: Operator, left: Expr, right: Expr, span: Span) -> Expr {
        let (ieee, rules) = (self.frame.is_script, if self.frame.is_script { SCRIPT } else { STORY });
        let kind = match (operator, emit::as_literal(&right)) {
            (Operator::Power, _) => BinaryKind::Pow,
            (Operator::Multiply, _) => BinaryKind::Mul,
            (Operator::Divide, _) => BinaryKind::Div,
            (Operator::Remainder, _) => BinaryKind::FloorMod,
            (Operator::Add, _) => BinaryKind::Add,
            (Operator::Subtract, _) => BinaryKind::Sub,
            (Operator::FloorDivide, _) => {
                let divide = BinaryOp { ieee, rules: FLOORED, ..BinaryOp::standard(BinaryKind::Div) };
                return Expr::call(builtin("math.floor", span), vec![Expr::binary(divide, left, right, span)], span);
            }
            (Operator::Join, _) => return Expr::call_builtin("%join", vec![left, right], span),
            (Operator::Compare(CompareKind::Eq), Some(Literal::None)) => return emit::has_kind(Kind::None, left),
            (Operator::Compare(CompareKind::Ne), Some(Literal::None)) => {
                return emit::not(emit::has_kind(Kind::None, left));
            }
            (Operator::Compare(kind), _) => return Expr::compare(CompareOp { kind, rules }, left, right, span),
            (Operator::And, _) => return Expr::new(ExprKind::And(self.truth(), Box::new(left), Box::new(right)), span),
            (Operator::Or, _) => return Expr::new(ExprKind::Or(self.truth(), Box::new(left), Box::new(right)), span),
        };
        Expr::binary(BinaryOp { ieee, rules, ..BinaryOp::standard(kind) }, left, right, span)
    }

    fn table(&mut self, entries: &[tree::Entry], span: Span) -> Expr {
        let (entries, spread) = match entries {
            [rest @ .., tree::Entry { key: None, value }] if value.is_call() => (rest, Some(value)),
            _ => (entries, None),
        };
        let leading = entries.iter().take(MAX_ITEMS_AS_ARGUMENTS).take_while(|entry| entry.key.is_none());
        let items: Vec<_> = leading.map(|entry| self.expr(&entry.value)).collect();
        let (mut count, mut body) = (items.len(), Vec::new());
        let table = self.hold(&mut body, Expr::call_builtin("%sequence", items, span));
        for entry in &entries[count..] {
            let mut store = Vec::new();
            count += usize::from(entry.key.is_none());
            let key = entry.key.as_ref().map_or(number(count as f64, entry.value.span), |key| self.expr(key));
            let (target, key_span) = (Box::new(table.clone()), key.span);
            let target = match emit::as_literal(&key) {
                Some(Literal::Str(name)) => TargetKind::Attribute(SCRIPT, target, name.clone()),
                _ => TargetKind::Index(SCRIPT, target, Box::new(self.hold(&mut store, key))),
            };
            store.push(Stmt::assign(target, self.expr(&entry.value), key_span));
            body.push(emit::scoped(store, span));
        }
        if let Some(call) = spread {
            let values = vec![table.clone(), number(count as f64, span), self.results(call).0];
            body.push(emit::perform("%store_results", values, call.span));
        }
        Expr::block(body, table, span)
    }

    pub(super) fn function(&mut self, name: &Name, function: &tree::Function, span: Span) -> Expr {
        self.in_frame(Frame { is_script: true, ..Frame::default() }, |this| {
            let params = function.params.iter().map(|param| this.declare(&param.name)).collect();
            let mut body = this.statements(&function.body);
            body.push(Stmt::new(StmtKind::Return(emit::tuple(Vec::new(), span)), span));
            emit::lenient_function(name.clone(), params, body, span)
        })
    }

    /// Code that stands on its own in a story. Its value is what it returns, or in script a lone expression's.
    pub(super) fn block_of_code(&mut self, code: &[tree::Stmt], is_script: bool, span: Span) -> Expr {
        let (label, result) = (self.names.label(), self.names.temporary());
        self.in_frame(Frame { is_script, block_exit: Some((label, result)), ..Frame::default() }, |this| {
            if let Some(only) = tree::as_expression(code).filter(|_| is_script) {
                return this.expr(only);
            }
            let mut body = Vec::from(Stmt::define(result, Expr::none(span)));
            body.push(emit::labeled(label, this.statements(code), span));
            Expr::block(body, Expr::local(result, span), span)
        })
    }
}
