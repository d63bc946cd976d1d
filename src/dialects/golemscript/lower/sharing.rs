//! Value semantics without reference counts. A collection has a *shared* bit, and is changed in place only through a
//! variable, while the bit is clear.
//!
//! Invariant: a collection whose bit is clear has one holder, a variable or another collection. Operands and arguments
//! only borrow it, and the bit is set instead wherever the holder could change it before the loan ends. A function
//! sets the bit of a parameter that it keeps, captures or changes, and returns nothing that is borrowed.

use super::Lowerer;
use super::expressions::{RULES, arithmetic};
use super::tree::{self, Operator};
use crate::dialects::common::emit;
use crate::dialects::golemscript::effects::Callee;
use crate::dialects::golemscript::prelude;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Name, Stmt, TargetKind};
use crate::syntax::operators::{BinaryKind, Kind};

/// An argument that more than this many follow is not worth the search for what could change it.
const MAX_SEARCHED_OPERANDS: usize = 16;

fn is_logic(expr: &tree::Expr) -> bool {
    matches!(expr.kind, tree::ExprKind::Binary(Operator::And | Operator::Or, ..))
}

fn is_shared(collection: &Expr) -> Expr {
    Expr::call_builtin("%is_shared", vec![collection.clone()], collection.span)
}

impl<'a> Lowerer<'a> {
    /// `value`, with its bit set if it has one.
    pub(super) fn share(&mut self, value: Expr) -> Expr {
        let (mut body, span) = (Vec::new(), value.span);
        let value = emit::hold(&mut self.names, &mut body, value);
        let shared = Expr::call_builtin("%share", vec![value.clone()], span);
        Expr::block(body, emit::choice(emit::has_kind(Kind::Int, value.clone()), value, shared, span), span)
    }

    /// The value of `expr`, fit for a new holder.
    pub(super) fn kept(&mut self, expr: &'a tree::Expr) -> Expr {
        let value = self.value(expr);
        if has_holder(expr) { self.share(value) } else { value }
    }

    /// The value of `expr`, good while `later` is evaluated and `callee` runs.
    fn borrowed(&mut self, expr: &'a tree::Expr, later: &'a [tree::Expr], callee: Option<&Callee>) -> Expr {
        let is_at_risk = match expr.as_variable().or(expr.stored_variable()) {
            Some(name) => {
                later.len() > MAX_SEARCHED_OPERANDS
                    || callee.is_some_and(|callee| self.disturbs(callee, name))
                    || later.iter().any(|operand| self.may_update(operand, name))
            }
            None => is_logic(expr) && (callee.is_some() || later.iter().any(|operand| operand.has_effects)),
        };
        if is_at_risk { self.kept(expr) } else { self.value(expr) }
    }

    fn may_update(&mut self, expr: &'a tree::Expr, name: &Name) -> bool {
        let mut found = false;
        expr.each_effect(&mut |part| {
            found = found
                || part.updated_variable() == Some(name)
                || matches!(&part.kind, tree::ExprKind::Call(callee, _) if self.disturbs(&Callee::of(callee), name));
        });
        found
    }

    fn disturbs(&mut self, callee: &Callee, name: &Name) -> bool {
        // Nothing is known of what earlier code does to its globals.
        let reaches_earlier_code = self.earlier.has_earlier_code
            && (self.is_defined)(name)
            && !matches!(callee, Callee::Named(function) if self.is_plain_builtin(function));
        reaches_earlier_code || self.effects.disturbs(callee, name)
    }

    fn is_plain_builtin(&mut self, name: &Name) -> bool {
        self.is_builtin(name) && !prelude::CALLING_PROCS.contains(&&**name)
    }

    pub(super) fn pair(&mut self, left: &'a tree::Expr, right: &'a tree::Expr) -> (Expr, Expr) {
        (self.borrowed(left, std::slice::from_ref(right), None), self.value(right))
    }

    /// As `pair`, in temporaries that are added to `body`.
    pub(super) fn held_pair(
        &mut self,
        left: &'a tree::Expr,
        right: &'a tree::Expr,
        body: &mut Vec<Stmt>,
    ) -> (Expr, Expr) {
        let (left, right) = self.pair(left, right);
        (emit::hold(&mut self.names, body, left), emit::hold(&mut self.names, body, right))
    }

    pub(super) fn arguments(&mut self, args: &'a [tree::Expr], callee: &Callee) -> Vec<Expr> {
        (0..args.len()).map(|index| self.borrowed(&args[index], &args[index + 1..], Some(callee))).collect()
    }

    /// `name << right`.
    pub(super) fn shift_left_variable(
        &mut self,
        name: &Name,
        left: &'a tree::Expr,
        right: &'a tree::Expr,
        span: Span,
    ) -> Expr {
        let mut body = Vec::new();
        let (array, item) = self.held_pair(left, right, &mut body);
        let shifted = arithmetic(BinaryKind::Shl, array.clone(), item.clone(), span);
        let mut append = self.replace(name, shifted.clone(), span);
        if self.allow_update(name) {
            let mut in_place = vec![emit::append(array.clone(), item.clone())];
            if right.has_effects {
                in_place.extend(self.replace(name, array.clone(), span));
            }
            // The item goes first, since it may be the array itself.
            let share_item = has_holder(right).then(|| Stmt::expr(self.share(item)));
            append = share_item.into_iter().chain([emit::branch(is_shared(&array), append, in_place)]).collect();
        }
        let appended = Expr::block(append, self.read(name, span), span);
        Expr::block(body, emit::choice(emit::has_kind(Kind::List, array), appended, shifted, span), span)
    }

    /// `left >> name`.
    pub(super) fn shift_right_variable(
        &mut self,
        name: &Name,
        left: &'a tree::Expr,
        right: &'a tree::Expr,
        span: Span,
    ) -> Expr {
        let mut body = Vec::new();
        let (item, array) = self.held_pair(left, right, &mut body);
        let result = emit::hold(&mut self.names, &mut body, arithmetic(BinaryKind::Shr, item, array.clone(), span));
        body.push(emit::when(emit::has_kind(Kind::List, array), self.replace(name, result.clone(), span)));
        Expr::block(body, result, span)
    }

    /// `name = set(name, index, item)` or `name = delete(name, index)`, given those arguments.
    pub(super) fn update_item(&mut self, name: &Name, args: &'a [tree::Expr], span: Span) -> Vec<Stmt> {
        let mut values = vec![self.borrowed(&args[0], &args[1..], None), self.value(&args[1])];
        let Some(item) = args.get(2) else {
            return self.replace(name, Expr::call_builtin("%delete_in_place", values, span), span);
        };
        values.push(self.kept(item));
        let mut body = Vec::new();
        let values: Vec<_> = values.into_iter().map(|value| emit::hold(&mut self.names, &mut body, value)).collect();
        let [array, index, item] = [0, 1, 2].map(|position| values[position].clone());
        let target = TargetKind::Index(RULES, Box::new(array.clone()), Box::new(index));
        let mut in_place = vec![Stmt::assign(target, item, span)];
        if args.iter().any(|arg| arg.has_effects) {
            in_place.extend(self.replace(name, array.clone(), span));
        }
        let is_own_array = emit::choice(
            emit::has_kind(Kind::List, array.clone()),
            emit::not(is_shared(&array)),
            emit::boolean(false, span),
            span,
        );
        let general = self.replace(name, Expr::call_builtin("%set_in_place", values, span), span);
        body.push(emit::branch(is_own_array, in_place, general));
        body
    }
}

/// Whether the value of `expr` may be a collection that a variable or another collection holds.
fn has_holder(expr: &tree::Expr) -> bool {
    matches!(expr.kind, tree::ExprKind::Variable(_) | tree::ExprKind::Index(..))
        || expr.stored_variable().is_some()
        || is_logic(expr)
}
