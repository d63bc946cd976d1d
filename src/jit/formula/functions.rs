//! Calls: of built-ins, which are expanded as far as their [`Intrinsic`] promises, and of the host's functions.

use super::numbers::Number;
use super::walk::{Term, Translator, Walked, not_numeric};
use super::{DEFERRED, Import};
use crate::jit::helpers::Helper;
use crate::jit::ir::{Cond, FloatOp, Opcode, Val};
use crate::runtime::{Args, FloatFunction, Intrinsic, Native, Tag, Value};
use crate::syntax::operators::Width;
use crate::syntax::{Diagnostic, Span};

impl Translator<'_> {
    pub fn call(&mut self, callee: Term, args: &[Term], span: Span) -> Walked {
        let wrong_count = |name: &str| {
            let plural = if args.len() == 1 { "" } else { "s" };
            Diagnostic::syntax(format!("'{name}' does not take {} argument{plural}", args.len()), span)
        };
        let numbers = args.iter().map(|&arg| self.number(arg)).collect::<Option<Vec<_>>>();
        match callee {
            Term::Import(index) => {
                let import = &self.request.imports[index];
                if import.arity != args.len() {
                    return Err(wrong_count(import.name));
                }
                let Some(numbers) = numbers else { return Ok(Term::Missing) };
                numbers.iter().for_each(|&number| self.refuse_boolean(number));
                self.choose(
                    self.is_sound,
                    |this| Ok(Term::Number(this.call_host(import, &numbers))),
                    |_| Ok(Term::Missing),
                )
            }
            Term::Known(callee) => {
                let native = callee.as_native().or_else(|| callee.as_class()?.builtin?.constructor);
                let native = native.ok_or_else(|| not_numeric(span))?;
                if !native.accepts(Args::positional(&vec![Value::NONE; args.len()])) {
                    return Err(wrong_count(native.name));
                }
                let result = numbers.and_then(|numbers| self.intrinsic(native, &numbers));
                Ok(result.map_or_else(|| self.defer(), Term::Number))
            }
            Term::Number(_) | Term::Missing => Err(Diagnostic::syntax("this is not a function", span)),
        }
    }

    fn call_host(&mut self, import: &Import, args: &[Number]) -> Number {
        let context = self.graph.address(import.context as usize);
        let args: Vec<_> = std::iter::once(context).chain(args.iter().map(|arg| arg.value)).collect();
        let result = self.emit(Opcode::Call(Helper::host(import.entry, import.arity)), &args);
        (self.calls, self.calls_host) = (self.calls + 1, true);
        let (bits, deferred) = (self.emit(Opcode::Payload, &[result]), self.graph.constant(DEFERRED as i64));
        let succeeded = self.emit(Opcode::IntCompare(Cond::Ne), &[bits, deferred]);
        self.require(succeeded);
        self.adopt(result)
    }

    pub fn apply(&mut self, function: FloatFunction, args: &[Val]) -> Val {
        let known = |index: usize| self.graph.as_constant(args[index])?.as_float();
        if let (Some(first), Some(last)) = (known(0), known(args.len() - 1)) {
            return self.graph.constant(function.apply(first, last));
        }
        let op = FloatOp::of_function(function).map(Opcode::Float);
        self.calls += usize::from(op.is_none());
        self.emit(op.unwrap_or_else(|| Opcode::Call(Helper::math(function))), args)
    }

    /// Tries a built-in on sample arguments, to settle what its intrinsic leaves open.
    fn result_tag(&mut self, native: &'static Native, samples: &[Value]) -> Option<Tag> {
        let result = self.vm.call_native(native, Args::positional(samples));
        result.map(Value::tag).map_err(|raised| self.vm.take_pending(raised)).ok()
    }

    fn intrinsic(&mut self, native: &'static Native, args: &[Number]) -> Option<Number> {
        use Intrinsic::*;
        let intrinsic = native.intrinsic?;
        let takes_booleans = matches!(intrinsic, Bool | SetLabel(_))
            || matches!(intrinsic, Int { .. } | Float) && self.result_tag(native, &[Value::TRUE]).is_some();
        if !takes_booleans {
            args.iter().for_each(|&arg| self.refuse_boolean(arg));
        }
        Some(match (intrinsic, args) {
            (Math(function) | IeeeMath(function), _) if args.len() == function.arity() => {
                let floats: Vec<_> = args.iter().map(|arg| arg.value).collect();
                let result = self.apply(function, &floats);
                if let Math(_) = intrinsic {
                    floats.into_iter().chain([result]).for_each(|float| self.require_finite(float));
                }
                self.float(result)
            }
            (Abs, &[number]) => Number {
                value: self.float_op(FloatOp::Abs, &[number.value]),
                is_bool: self.graph.constant(false),
                ..number
            },
            (Min { promotes }, [_, _, ..]) => self.extreme(promotes, Cond::Lt, args),
            (Max { promotes }, [_, _, ..]) => self.extreme(promotes, Cond::Gt, args),
            (Int { .. }, [number]) => self.rounded(FloatOp::Trunc, number.value, Width::I64),
            (Floor, [number]) => self.rounded(FloatOp::Floor, number.value, Width::I64),
            (Ceil, [number]) => self.rounded(FloatOp::Ceil, number.value, Width::I64),
            (Round, [number]) => self.rounded(FloatOp::Nearest, number.value, Width::I64),
            (Float, [number]) => self.float(number.value),
            (Bool, [number]) => self.boolean(number.is_nonzero),
            (SetLabel(_), &[number]) => number,
            _ => return None,
        })
    }

    fn extreme(&mut self, promotes: bool, beats: Cond, args: &[Number]) -> Number {
        args[1..].iter().fold(args[0], |best, &other| {
            let wins = self.emit(Opcode::FloatCompare(beats), &[other.value, best.value]);
            let winner = self.select_number(wins, other, best);
            if promotes { Number { is_int: self.and(best.is_int, other.is_int), ..winner } } else { winner }
        })
    }
}
