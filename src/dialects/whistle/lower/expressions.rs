//! Variables, assignments and calls.

use super::{Lowerer, call, export, import, numbers};
use crate::dialects::common::emit::{self, has_kind};
use crate::dialects::common::with_stack;
use crate::dialects::whistle::builtins::Builtin;
use crate::dialects::whistle::tree::{self as whistle, Operator};
use crate::dialects::whistle::types::Scalar;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Name, Stmt, TargetKind};
use crate::syntax::operators::{Conversion, Kind};

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &whistle::Expr) -> Expr {
        use whistle::ExprKind::*;
        let span = expr.span;
        with_stack(|| match &expr.kind {
            Number(number) => Expr::literal(number.as_type(expr.scalar()).expect("the checker saw it fit"), span),
            Constant(literal, _) => Expr::literal(literal.clone(), span),
            Variable(name) => match self.locals.lookup(name) {
                Some(&local) => Expr::local(local, span),
                None if self.declared.globals.contains_key(name) => emit::global(name.clone(), span),
                None => import(emit::global(name.clone(), span), expr.settled.get(), format!("the host's '{name}'")),
            },
            Array(items) => emit::list(items.iter().map(|item| self.expr(item)).collect(), span),
            Prefix(prefix, operand) => numbers::prefix(*prefix, self.expr(operand), expr.scalar(), span),
            Binary(operator, operands) => {
                let [lhs, rhs] = operands.each_ref().map(|operand| self.expr(operand));
                numbers::binary(*operator, lhs, rhs, operands[0].settled.get(), span)
            }
            Choice(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| self.expr(part));
                emit::choice(test, then, otherwise, span)
            }
            Assign(update, parts) => self.assignment(*update, parts, span),
            Index(parts) => {
                let [array, index] = parts.each_ref().map(|part| Box::new(self.expr(part)));
                Expr::new(ExprKind::Index(numbers::rules(parts[1].scalar()), array, index), span)
            }
            Call(name, args) => match (self.declared.functions.get(name), Builtin::named(name)) {
                (Some(signature), _) if !signature.is_extern => {
                    call(name, args.iter().map(|arg| self.expr(arg)).collect(), span)
                }
                (None, Some(builtin)) => self.builtin_call(builtin, args, span),
                _ => self.host_call(name, args, expr),
            },
        })
    }

    pub(super) fn exported(&mut self, expr: &whistle::Expr) -> Expr {
        export(self.expr(expr), expr.scalar())
    }

    fn assignment(&mut self, update: Option<Operator>, [target, value]: &[whistle::Expr; 2], span: Span) -> Expr {
        let mut body = Vec::new();
        let mut old = self.expr(target);
        if let ExprKind::Index(rules, array, index) = old.kind {
            let [array, index] = [array, index].map(|part| Box::new(emit::hold(&mut self.names, &mut body, *part)));
            old = Expr::new(ExprKind::Index(rules, array, index), old.span);
        }
        let mut value = self.expr(value);
        if let Some(operator) = update {
            value = numbers::binary(operator, old.clone(), value, target.settled.get(), span);
        }
        if let ExprKind::Local(local) = old.kind {
            return Expr::block(vec![emit::set(local, value)], old, span);
        }
        let value = emit::hold(&mut self.names, &mut body, value);
        body.push(match (old.kind, &target.kind) {
            (ExprKind::Index(rules, array, index), _) => {
                Stmt::assign(TargetKind::Index(rules, array, index), value.clone(), target.span)
            }
            (_, whistle::ExprKind::Variable(name)) => self.store_global(name, value.clone(), target),
            _ => unreachable!("the parser allows only variables and elements as targets"),
        });
        Expr::block(body, value, span)
    }

    fn store_global(&self, name: &Name, value: Expr, target: &whistle::Expr) -> Stmt {
        let store = |value| Stmt::assign(TargetKind::Global(name.clone()), value, target.span);
        if !self.declared.globals.contains_key(name) {
            return store(export(value, target.scalar()));
        }
        if !self.is_in_function {
            return store(value);
        }
        // Until its declaration has run and overwritten any such store, reading a global must still fail.
        emit::when(emit::not(has_kind(Kind::Unset, emit::global(name.clone(), target.span))), vec![store(value)])
    }

    fn host_call(&mut self, name: &Name, args: &[whistle::Expr], whole: &whistle::Expr) -> Expr {
        let (mut body, span) = (Vec::new(), whole.span);
        let hold = |arg| {
            let arg = self.exported(arg);
            emit::hold(&mut self.names, &mut body, arg)
        };
        let (args, function) = (args.iter().map(hold).collect(), emit::global(name.clone(), span));
        let absent = emit::fail(format!("the host provides no function '{name}'"), span);
        body.push(emit::when(has_kind(Kind::Unset, function.clone()), vec![Stmt::expr(absent)]));
        let returned = emit::hold(&mut self.names, &mut body, Expr::call(function, args, span));
        let mut result = import(returned.clone(), whole.settled.get(), format!("the result of '{name}'"));
        if whole.settled.get() == Scalar::F64.into() {
            result = emit::choice(has_kind(Kind::Float, returned.clone()), returned, result, span);
        }
        Expr::block(body, result, span)
    }

    fn builtin_call(&mut self, builtin: Builtin, args: &[whistle::Expr], span: Span) -> Expr {
        let (first, scalar) = (self.expr(&args[0]), args[0].scalar());
        let native = |name, arg| Expr::call_builtin(name, vec![arg], span);
        match builtin {
            Builtin::Print => native("%print", export(first, scalar)),
            Builtin::Println | Builtin::PrintInt | Builtin::PrintString => native("%println", export(first, scalar)),
            Builtin::Exit => native("%proc_exit", first),
            Builtin::Str => native("%str", export(first, scalar)),
            Builtin::Convert(to) => numbers::conversion(first, scalar, to, &mut self.names),
            Builtin::Len => native("%length", first),
            Builtin::Array => Expr::call_builtin("%array", vec![export(first, scalar), self.expr(&args[1])], span),
            Builtin::Sqrt => numbers::rounded(native("%sqrt", first), scalar),
            Builtin::Floor => native("%floor", first),
            Builtin::Abs if scalar == Scalar::I32 => {
                emit::convert(Conversion::ToInt(scalar.width()), native("%abs", first))
            }
            Builtin::Abs => native("%abs", first),
        }
    }
}
