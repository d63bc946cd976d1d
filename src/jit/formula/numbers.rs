//! Operators. They mirror `runtime::numeric`: where that leaves a case to the rules, this defers the row.
//!
//! Invariant: integers and booleans are held as the floats that equal them, never as negative zero, so `x > 0 ? x : 0` is
//! one select. An integer that would wrap, or outgrow a float's 53 bits, defers its row.

use super::walk::Translator;
use crate::jit::ir::{Cond, FloatOp, IntOp, Opcode, Val};
use crate::runtime::numeric::{self, MAX_EXACT_INT};
use crate::runtime::{FloatFunction, Value};
use crate::syntax::operators::{
    BinaryKind, BinaryOp, CompareKind, CompareOp, Conversion, Rules, UnaryKind, UnaryOp, Width,
};

/// A float, an integer or a boolean. Which of them is nearly always a constant, and whatever is not needed is dead code.
#[derive(Clone, Copy)]
pub struct Number {
    pub value: Val,
    pub is_nonzero: Val,
    pub is_int: Val,
    pub is_bool: Val,
    /// Unless it is a float, its magnitude is at most this.
    pub bound: f64,
}

/// The largest magnitude that neither wraps nor may have been rounded.
fn limit(width: Width) -> f64 {
    match width {
        Width::I32 => i32::MAX.into(),
        Width::U32 => u32::MAX.into(),
        _ => (MAX_EXACT_INT - 1) as f64,
    }
}

impl Translator<'_> {
    pub fn float(&mut self, value: Val) -> Number {
        let (is_nonzero, no) = (self.test_with(Cond::Ne, value, 0.0), self.graph.constant(false));
        Number { value, is_nonzero, is_int: no, is_bool: no, bound: 0.0 }
    }

    pub fn integer(&mut self, value: Val, bound: f64) -> Number {
        Number { is_int: self.graph.constant(true), bound, ..self.float(value) }
    }

    pub fn boolean(&mut self, holds: Val) -> Number {
        let [one, zero] = [1.0, 0.0].map(|float| self.graph.constant(float));
        let [is_int, is_bool] = [false, true].map(|flag| self.graph.constant(flag));
        Number { value: self.select(holds, one, zero), is_nonzero: holds, is_int, is_bool, bound: 1.0 }
    }

    /// A number from the host.
    pub fn adopt(&mut self, value: Val) -> Number {
        if self.request.has_floats {
            return self.float(value);
        }
        let whole = self.rounded(FloatOp::Trunc, value, Width::I32);
        let is_whole = self.emit(Opcode::FloatCompare(Cond::Eq), &[whole.value, value]);
        self.require(is_whole);
        whole
    }

    pub fn float_op(&mut self, op: FloatOp, args: &[Val]) -> Val {
        self.emit(Opcode::Float(op), args)
    }

    pub fn test_with(&mut self, cond: Cond, a: Val, b: f64) -> Val {
        let b = self.graph.constant(b);
        self.emit(Opcode::FloatCompare(cond), &[a, b])
    }

    pub fn require_finite(&mut self, float: Val) {
        let size = self.float_op(FloatOp::Abs, &[float]);
        let is_finite = self.test_with(Cond::Lt, size, f64::INFINITY);
        self.require(is_finite);
    }

    pub fn refuse_boolean(&mut self, number: Number) {
        let is_number = self.not(number.is_bool);
        self.require(is_number);
    }

    /// Whether an operand counts as an integer, as a boolean does under the standard rules.
    fn is_whole(&mut self, rules: Rules, operand: Number) -> Val {
        if rules != Rules::Standard {
            self.refuse_boolean(operand);
        }
        self.or(operand.is_int, operand.is_bool)
    }

    /// The result of an operation that gives an integer of `width` where `is_int` holds, and otherwise a float.
    pub fn numeric_result(&mut self, value: Val, is_int: Val, width: Width, bound: f64) -> Number {
        if self.known(is_int) == Some(false) {
            return self.float(value);
        }
        if bound > limit(width) {
            let size = self.float_op(FloatOp::Abs, &[value]);
            let fits = self.test_with(Cond::Le, size, limit(width));
            self.require_where(is_int, fits);
        }
        if matches!(width, Width::U32 | Width::U64) {
            let fits = self.test_with(Cond::Ge, value, 0.0);
            self.require_where(is_int, fits);
        }
        let zero = self.graph.constant(0.0);
        let without_negative_zero = self.float_op(FloatOp::Add, &[value, zero]);
        let value = self.select(is_int, without_negative_zero, value);
        Number { is_int, bound: bound.min(limit(width)), ..self.float(value) }
    }

    fn require_where(&mut self, applies: Val, condition: Val) {
        let holds = self.implies(applies, condition);
        self.require(holds);
    }

    pub fn rounded(&mut self, rounding: FloatOp, float: Val, width: Width) -> Number {
        let (whole, is_int) = (self.float_op(rounding, &[float]), self.graph.constant(true));
        self.numeric_result(whole, is_int, width, f64::INFINITY)
    }

    pub fn unary(&mut self, op: UnaryOp, operand: Number) -> Option<Number> {
        let is_int = self.is_whole(op.rules, operand);
        let (value, bound) = match op.kind {
            UnaryKind::Pos => (operand.value, operand.bound),
            UnaryKind::Neg => (self.float_op(FloatOp::Neg, &[operand.value]), operand.bound),
            UnaryKind::Invert => {
                self.require(is_int);
                let minus_one = self.graph.constant(-1.0);
                (self.float_op(FloatOp::Sub, &[minus_one, operand.value]), operand.bound + 1.0)
            }
        };
        Some(self.numeric_result(value, is_int, op.width, bound))
    }

    pub fn binary(&mut self, op: BinaryOp, lhs: Number, rhs: Number) -> Option<Number> {
        use BinaryKind::*;
        let wholes = [lhs, rhs].map(|operand| self.is_whole(op.rules, operand));
        let (mut is_int, args) = (self.and(wholes[0], wholes[1]), [lhs.value, rhs.value]);
        match op.kind {
            Div | FloorDiv | FloorMod | TruncMod if !op.ieee => self.require(rhs.is_nonzero),
            FloorDiv | FloorMod | TruncMod | TruncDiv => self.require_where(is_int, rhs.is_nonzero),
            _ => {}
        }
        if matches!(op.kind, TruncDiv | Shl | Shr | And | Or | Xor) {
            self.require(is_int);
        }
        let (value, bound) = match op.kind {
            Add => (self.float_op(FloatOp::Add, &args), lhs.bound + rhs.bound),
            Sub => (self.float_op(FloatOp::Sub, &args), lhs.bound + rhs.bound),
            Mul => (self.float_op(FloatOp::Mul, &args), lhs.bound * rhs.bound),
            Div => {
                let quotient = self.float_op(FloatOp::Div, &args);
                return Some(self.float(quotient));
            }
            TruncDiv => {
                let quotient = self.float_op(FloatOp::Div, &args);
                (self.float_op(FloatOp::Trunc, &[quotient]), lhs.bound)
            }
            FloorDiv => (self.apply(FloatFunction::Binary(numeric::float_floor_div), &args), lhs.bound),
            FloorMod => (self.apply(FloatFunction::Binary(numeric::float_floor_mod), &args), rhs.bound),
            TruncMod => (self.apply(FloatFunction::Binary(numeric::float_trunc_mod), &args), rhs.bound),
            Pow => {
                // Under the standard rules a negative exponent makes the power a float.
                let is_natural = self.test_with(Cond::Ge, rhs.value, 0.0);
                match op.rules {
                    Rules::Standard => is_int = self.and(is_int, is_natural),
                    Rules::Custom(_) => self.require_where(is_int, is_natural),
                }
                (self.power(op, args), f64::INFINITY)
            }
            Shl | Shr => (self.shift(op, args), f64::INFINITY),
            And | Or | Xor => return Some(self.bitwise(op, lhs, rhs)),
            MatMul => return None,
        };
        Some(self.numeric_result(value, is_int, op.width, bound))
    }

    fn power(&mut self, op: BinaryOp, args: [Val; 2]) -> Val {
        let power = match args.map(|arg| self.graph.as_constant(arg).and_then(Value::as_float)) {
            [None, Some(2.0)] => self.float_op(FloatOp::Square, &args[..1]),
            [None, Some(0.5)] => self.float_op(FloatOp::Root, &args[..1]),
            _ => self.apply(FloatFunction::Binary(numeric::float_pow), &args),
        };
        if !op.ieee {
            self.require_finite(power);
        }
        power
    }

    /// Scales by a power of two, which is exact.
    fn shift(&mut self, op: BinaryOp, [value, count]: [Val; 2]) -> Val {
        for (cond, end) in [(Cond::Ge, 0.0), (Cond::Lt, numeric::bit_count(op.width).into())] {
            let is_in_range = self.test_with(cond, count, end);
            self.require(is_in_range);
        }
        let two = self.graph.constant(2.0);
        let scale = self.apply(FloatFunction::Binary(numeric::float_pow), &[two, count]);
        let scaled =
            self.float_op(if op.kind == BinaryKind::Shl { FloatOp::Mul } else { FloatOp::Div }, &[value, scale]);
        self.float_op(FloatOp::Floor, &[scaled])
    }

    /// Two booleans give a boolean.
    fn bitwise(&mut self, op: BinaryOp, lhs: Number, rhs: Number) -> Number {
        let (a, b) = (lhs.is_nonzero, rhs.is_nonzero);
        let (int_op, holds) = match op.kind {
            BinaryKind::And => (IntOp::And, self.and(a, b)),
            BinaryKind::Or => (IntOp::Or, self.or(a, b)),
            _ => (IntOp::Xor, self.emit(Opcode::FloatCompare(Cond::Ne), &[lhs.value, rhs.value])),
        };
        let (is_bool, boolean) = (self.and(lhs.is_bool, rhs.is_bool), self.boolean(holds));
        let ints = [lhs, rhs].map(|operand| self.emit(Opcode::FloatToInt(Width::I64), &[operand.value]));
        let bits = self.emit(Opcode::Int(int_op), &ints);
        let (value, is_int) = (self.emit(Opcode::IntToFloat, &[bits]), self.not(is_bool));
        let integer = self.numeric_result(value, is_int, op.width, f64::INFINITY);
        self.select_number(is_bool, boolean, integer)
    }

    pub fn compare(&mut self, op: CompareOp, lhs: Number, rhs: Number) -> Option<Number> {
        let cond = match op.kind {
            CompareKind::Eq => Cond::Eq,
            CompareKind::Ne => Cond::Ne,
            CompareKind::Lt => Cond::Lt,
            CompareKind::Le => Cond::Le,
            CompareKind::Gt => Cond::Gt,
            CompareKind::Ge => Cond::Ge,
            _ => return None,
        };
        match (op.rules, cond) {
            (Rules::Standard, _) => {}
            (_, Cond::Eq | Cond::Ne) => {
                self.require_where(lhs.is_bool, rhs.is_bool);
                self.require_where(rhs.is_bool, lhs.is_bool);
            }
            _ => [lhs, rhs].into_iter().for_each(|operand| self.refuse_boolean(operand)),
        }
        let holds = self.emit(Opcode::FloatCompare(cond), &[lhs.value, rhs.value]);
        Some(self.boolean(holds))
    }

    pub fn convert(&mut self, conversion: Conversion, operand: Number) -> Number {
        match conversion {
            Conversion::ToFloat => self.float(operand.value),
            Conversion::ToFloat32 => {
                let single = self.float_op(FloatOp::Single, &[operand.value]);
                self.float(single)
            }
            Conversion::ToInt(width) => self.rounded(FloatOp::Trunc, operand.value, width),
        }
    }
}
