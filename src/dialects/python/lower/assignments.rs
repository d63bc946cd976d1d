//! Assignment in all its forms, and `del`.

use super::scopes::ScopeKind;
use super::{Lowerer, emit, py};
use crate::dialects::common::with_stack;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Literal, Stmt, StmtKind, Target, TargetKind};
use crate::syntax::operators::{BinaryKind, BinaryOp, Rules};

impl Lowerer<'_> {
    pub fn target(&mut self, target: &py::Expr) -> Target {
        let span = target.span;
        let kind = match &*target.kind {
            py::ExprKind::Name(name) => self.variable(name, span),
            py::ExprKind::Attribute(object, name) => {
                TargetKind::Attribute(Rules::Standard, Box::new(self.expr(object)), self.mangle(name))
            }
            py::ExprKind::Subscript(object, index) => {
                TargetKind::Index(Rules::Standard, Box::new(self.expr(object)), Box::new(self.expr(index)))
            }
            py::ExprKind::List(items) | py::ExprKind::Tuple(items) => with_stack(|| self.unpacking(items, span)),
            py::ExprKind::Starred(_) => {
                self.bad_target("starred assignment target must be in a list or tuple".into(), span)
            }
            _ => self.bad_target(format!("cannot assign to {}", target.description()), span),
        };
        Target { kind, span }
    }

    fn bad_target(&mut self, message: String, span: Span) -> TargetKind {
        self.error(message, span);
        TargetKind::Global("".into())
    }

    fn unpacking(&mut self, items: &[py::Expr], span: Span) -> TargetKind {
        if items.iter().filter(|item| item.is_starred()).count() > 1 {
            self.error("multiple starred expressions in assignment", span);
        }
        let targets = items.iter().map(|item| match &*item.kind {
            py::ExprKind::Starred(inner) => self.target(inner),
            _ => self.target(item),
        });
        TargetKind::Unpack { targets: targets.collect(), star: items.iter().position(py::Expr::is_starred) }
    }

    pub fn assignment(&mut self, targets: &[py::Expr], value: &py::Expr, span: Span, out: &mut Vec<Stmt>) {
        let mut value = self.expr(value);
        if let [target] = targets {
            if resembles_comparison(target) {
                let what = target.description();
                self.error(format!("cannot assign to {what} here. Maybe you meant '==' instead of '='?"), target.span);
                return;
            }
            return out.push(Stmt::new(StmtKind::Assign(self.target(target), value), span));
        }
        if emit::as_literal(&value).is_none() {
            value = self.saved(value, out);
        }
        out.extend(targets.iter().map(|target| Stmt::new(StmtKind::Assign(self.target(target), value.clone()), span)));
    }

    pub fn augmented(
        &mut self,
        target: &py::Expr,
        kind: BinaryKind,
        value: &py::Expr,
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        let place = target.span;
        let (current, destination) = match &*target.kind {
            py::ExprKind::Name(name) => (self.load(name, place), self.variable(name, place)),
            py::ExprKind::Attribute(object, name) => {
                let (object, name) = (self.reusable(object, out), self.mangle(name));
                let current = emit::attribute(object.clone(), name.clone(), place);
                (current, TargetKind::Attribute(Rules::Standard, Box::new(object), name))
            }
            py::ExprKind::Subscript(object, index) => {
                let (object, index) = (self.reusable(object, out), self.reusable(index, out));
                let current = emit::index(object.clone(), index.clone(), place);
                (current, TargetKind::Index(Rules::Standard, Box::new(object), Box::new(index)))
            }
            _ => {
                self.error(
                    format!("'{}' is an illegal expression for augmented assignment", target.description()),
                    place,
                );
                return;
            }
        };
        let op = BinaryOp { in_place: self.flavour.updates_in_place, ..self.binary_op(kind) };
        out.push(Stmt::assign(destination, Expr::binary(op, current, self.expr(value), span), span));
    }

    pub fn annotated(&mut self, target: &py::Expr, annotation: Span, value: Option<&py::Expr>, out: &mut Vec<Stmt>) {
        let span = target.span;
        match &*target.kind {
            py::ExprKind::Name(name) => {
                if matches!(self.scope().kind, ScopeKind::Class(_)) && !target.is_parenthesised() {
                    let field = self.mangle(name);
                    self.scope().annotations.push((field, annotation));
                }
            }
            py::ExprKind::Attribute(..) | py::ExprKind::Subscript(..) if value.is_some() => {}
            kind @ (py::ExprKind::Attribute(..) | py::ExprKind::Subscript(..)) => {
                kind.each_child(&mut |part| out.push(Stmt::expr(self.expr(part))));
            }
            py::ExprKind::List(_) | py::ExprKind::Tuple(_) => {
                self.error(format!("only single target (not {}) can be annotated", target.description()), span);
                return;
            }
            _ => {
                self.error("illegal target for annotation", span);
                return;
            }
        }
        if let Some(value) = value {
            self.assignment(std::slice::from_ref(target), value, span, out);
        }
    }

    pub fn delete(&mut self, target: &py::Expr, out: &mut Vec<Stmt>) {
        let span = target.span;
        match &*target.kind {
            py::ExprKind::Name(name) => out.extend(self.unbind(name, true, span)),
            py::ExprKind::Attribute(object, name) => {
                out.push(emit::perform("delattr", vec![self.expr(object), Expr::str(self.mangle(name), span)], span));
            }
            py::ExprKind::Subscript(object, index) => {
                out.push(emit::perform("%delete_item", vec![self.expr(object), self.expr(index)], span));
            }
            py::ExprKind::List(items) | py::ExprKind::Tuple(items) => {
                with_stack(|| items.iter().for_each(|item| self.delete(item, out)));
            }
            _ => _ = self.error(format!("cannot delete {}", target.description()), span),
        }
    }
}

/// Whether `target = ...` is no assignment but would make sense with `==`.
fn resembles_comparison(target: &py::Expr) -> bool {
    use py::ExprKind as E;
    match &*target.kind {
        E::Literal(literal) => !matches!(literal, Literal::None | Literal::Bool(_)),
        kind => {
            matches!(kind, E::Call(_) | E::Binary(..) | E::Unary(..) | E::Interpolation(_) | E::Dict(_) | E::Set(_))
        }
    }
}
