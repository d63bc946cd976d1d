//! The typing rules of expressions.

use std::fmt::Display;

use super::inference::{Family, Term};
use super::{Checked, Checker, Variable};
use crate::dialects::common::with_stack;
use crate::dialects::common::wording::wrong_argument_count;
use crate::dialects::whistle::builtins::Builtin;
use crate::dialects::whistle::tree::{Expr, ExprKind, Number, Operator, Prefix};
use crate::dialects::whistle::types::Scalar;
use crate::syntax::operators::BinaryKind;
use crate::syntax::{Diagnostic, Span};

/// An operator's spelling, and the types that it takes.
fn rule(operator: Operator) -> (&'static str, Family) {
    match operator {
        Operator::Arithmetic(BinaryKind::Add) => ("'+'", Family::ADDABLE),
        Operator::Arithmetic(BinaryKind::Sub) => ("'-'", Family::NUMBER),
        Operator::Arithmetic(BinaryKind::Mul) => ("'*'", Family::NUMBER),
        Operator::Arithmetic(BinaryKind::Div) => ("'/'", Family::NUMBER),
        Operator::Arithmetic(BinaryKind::TruncMod) => ("'%'", Family::NUMBER),
        Operator::Arithmetic(BinaryKind::Pow) => ("'**'", Family::NUMBER),
        Operator::Arithmetic(BinaryKind::Shl | BinaryKind::Shr) => ("a shift", Family::INTEGER),
        Operator::Arithmetic(_) => ("a bitwise operator", Family::INTEGER),
        Operator::Compare(_) => ("a comparison", Family::ANY),
        Operator::And => ("'&&'", Family::BOOL),
        Operator::Or => ("'||'", Family::BOOL),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn expect(&mut self, given: Term, wanted: Term, what: impl Display, span: Span) -> Checked<()> {
        if self.types.unify(given, wanted) {
            return Ok(());
        }
        let (wanted, given) = (self.types.describe(wanted), self.types.describe(given));
        Err(Diagnostic::syntax(format!("{what} must be {wanted}, not {given}"), span))
    }

    fn require(&mut self, given: Term, family: Family, operation: impl Display, span: Span) -> Checked<Term> {
        if self.types.require(given, family) {
            return Ok(given);
        }
        let (wanted, given) = (family.description(), self.types.describe(given));
        Err(Diagnostic::syntax(format!("{operation} needs {wanted}, not {given}"), span))
    }

    fn require_signed(&mut self, given: Term, operation: &'static str, span: Span) -> Checked<Term> {
        self.must_be_signed.push((given, operation, span));
        self.require(given, Family::NUMBER, operation, span)
    }

    fn alike(&mut self, a: Term, b: Term, what: impl Display, span: Span) -> Checked<Term> {
        if self.types.unify(a, b) {
            return Ok(a);
        }
        let (a, b) = (self.types.describe(a), self.types.describe(b));
        Err(Diagnostic::syntax(format!("{what} must have one type, not {a} and {b}"), span))
    }

    pub(super) fn condition(&mut self, test: &'a Expr) -> Checked<()> {
        let given = self.expr(test)?;
        self.expect(given, Scalar::Bool.into(), "a condition", test.span)
    }

    pub(super) fn expr(&mut self, expr: &'a Expr) -> Checked<Term> {
        let term = with_stack(|| self.infer(expr))?;
        self.unsettled.push((expr, term));
        Ok(term)
    }

    fn infer(&mut self, expr: &'a Expr) -> Checked<Term> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Number(Number { integer: Some(value), .. }) => Ok(self.types.integer_literal(*value)),
            ExprKind::Number(_) => Ok(self.types.open(Family::FLOAT)),
            ExprKind::Constant(_, scalar) => Ok((*scalar).into()),
            ExprKind::Variable(name) => Ok(self.variable(name, span)?.of_type),
            ExprKind::Array(items) => {
                let element = self.types.open(Family::ANY);
                for item in items {
                    let given = self.expr(item)?;
                    self.alike(element, given, "the elements of an array", item.span)?;
                }
                Ok(element.array())
            }
            ExprKind::Prefix(prefix, operand) => {
                let given = self.expr(operand)?;
                match prefix {
                    Prefix::Negate => self.require_signed(given, "prefix '-'", span),
                    Prefix::Not => self.require(given, Family::BOOL, "'!'", span),
                    Prefix::Invert => self.require(given, Family::INTEGER, "'~'", span),
                }
            }
            ExprKind::Binary(operator, operands) => self.binary(*operator, operands, span),
            ExprKind::Choice(parts) => {
                let then = self.expr(&parts[1])?;
                self.condition(&parts[0])?;
                let otherwise = self.expr(&parts[2])?;
                self.alike(then, otherwise, "the two sides of a conditional", span)
            }
            ExprKind::Assign(update, parts) => self.assignment(*update, parts, span),
            ExprKind::Index(parts) => {
                let (array, index) = (self.expr(&parts[0])?, self.expr(&parts[1])?);
                self.require(index, Family::INTEGER, "indexing", parts[1].span)?;
                self.types.element(array).ok_or_else(|| {
                    Diagnostic::syntax(
                        format!("only an array can be indexed, not {}", self.types.describe(array)),
                        span,
                    )
                })
            }
            ExprKind::Call(name, args) => self.call(name, args, span),
        }
    }

    fn own_variable(&self, name: &str) -> Option<Variable<Term>> {
        let global =
            |global: &Variable<_>| Variable { of_type: Term::from(global.of_type), is_mutable: global.is_mutable };
        self.scopes.lookup(name).copied().or_else(|| self.declared.globals.get(name).map(global))
    }

    fn variable(&mut self, name: &str, span: Span) -> Checked<Variable<Term>> {
        let is_own_function = self.declared.functions.contains_key(name);
        match self.own_variable(name) {
            Some(variable) => Ok(variable),
            None if !is_own_function && (self.is_defined)(name) => {
                Ok(Variable { of_type: self.types.host_value(), is_mutable: true })
            }
            None if is_own_function || Builtin::named(name).is_some() => {
                Err(Diagnostic::syntax(format!("function '{name}' can only be called"), span))
            }
            None => Err(Diagnostic::syntax(format!("unknown name '{name}'"), span)),
        }
    }

    fn binary(&mut self, operator: Operator, [lhs, rhs]: &'a [Expr; 2], span: Span) -> Checked<Term> {
        let (name, family) = rule(operator);
        let (lhs, rhs) = (self.expr(lhs)?, self.expr(rhs)?);
        self.require(lhs, family, name, span)?;
        self.require(rhs, family, name, span)?;
        let operands = self.alike(lhs, rhs, format_args!("the operands of {name}"), span)?;
        Ok(if matches!(operator, Operator::Compare(_)) { Scalar::Bool.into() } else { operands })
    }

    fn assignment(&mut self, update: Option<Operator>, parts: &'a [Expr; 2], span: Span) -> Checked<Term> {
        let [target, value] = parts;
        if let ExprKind::Variable(name) = &target.kind
            && !self.variable(name, target.span)?.is_mutable
        {
            return Err(Diagnostic::syntax(format!("'{name}' is a 'val' and cannot be assigned"), target.span));
        }
        if let Some(operator) = update {
            return self.binary(operator, parts, span);
        }
        let (wanted, given) = (self.expr(target)?, self.expr(value)?);
        self.expect(given, wanted, "the assigned value", span)?;
        Ok(wanted)
    }

    /// A variable hides a function of the file or of the host, but the built-ins are always in scope.
    fn call(&mut self, name: &str, args: &'a [Expr], span: Span) -> Checked<Term> {
        let check_count = |wanted| match args.len() {
            given if given == wanted => Ok(()),
            given => Err(Diagnostic::syntax(wrong_argument_count(name, wanted, given), span)),
        };
        match (self.declared.functions.get(name), Builtin::named(name)) {
            (None, Some(builtin)) => {
                check_count(builtin.arity())?;
                self.builtin_call(builtin, name, args, span)
            }
            _ if self.own_variable(name).is_some() => {
                Err(Diagnostic::syntax(format!("'{name}' is a variable here, not a function"), span))
            }
            (Some(signature), _) => {
                check_count(signature.params.len())?;
                for (number, (arg, &wanted)) in (1..).zip(args.iter().zip(&signature.params)) {
                    let given = self.expr(arg)?;
                    self.expect(given, wanted.into(), format_args!("argument {number} of '{name}'"), arg.span)?;
                }
                Ok(signature.result.into())
            }
            _ if (self.is_defined)(name) => {
                args.iter().try_for_each(|arg| self.expr(arg).map(drop))?;
                Ok(self.types.host_value())
            }
            _ => Err(Diagnostic::syntax(format!("unknown function '{name}'"), span)),
        }
    }

    fn builtin_call(&mut self, builtin: Builtin, name: &str, args: &'a [Expr], span: Span) -> Checked<Term> {
        let first = self.expr(&args[0])?;
        let mut require = |family| self.require(first, family, format_args!("'{name}'"), span);
        let none = Scalar::None.into();
        match builtin {
            Builtin::Print | Builtin::Println => Ok(none),
            Builtin::PrintInt => require(Family::INTEGER).and(Ok(none)),
            Builtin::PrintString => {
                self.expect(first, Scalar::Str.into(), "the argument of 'printString'", span).and(Ok(none))
            }
            Builtin::Exit => self.expect(first, Scalar::I32.into(), "an exit status", span).and(Ok(none)),
            Builtin::Str => Ok(Scalar::Str.into()),
            Builtin::Convert(to) => require(Family::CONVERTIBLE).and(Ok(to.into())),
            Builtin::Len => require(Family::SEQUENCE).and(Ok(Scalar::I32.into())),
            Builtin::Array => require(Family::INTEGER).and_then(|_| self.expr(&args[1])).map(Term::array),
            Builtin::Sqrt | Builtin::Floor => require(Family::FLOAT),
            Builtin::Abs => self.require_signed(first, "'abs'", span),
        }
    }
}
