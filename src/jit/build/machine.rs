//! Runs the bodies of ufuncs and casts on the graph, and makes the conditions that they raise into guards.
//!
//! Compiled code reports no condition: it leaves the opcode to the interpreter, which does. So it need only never miss one.
//! A site that has had only finite results tests for that and nothing more, which `finite_checks` makes cheap. Any other
//! looks closer when a result is not finite, and leaves out the conditions that it has found to be silent.
//!
//! Invariant: a `bool` is a flag, and an integer of any type is a word, extended as its type says.

use hotloop_array::ops::{Binary, Compare, Emitter, Handle, Routine, Unary};
use hotloop_array::{Conditions, DType, Kind, Loop, Ufunc};

use super::{Builder, Flow};
use crate::jit::helpers::{self, Helper};
use crate::jit::ir::field::Field;
use crate::jit::ir::repr::bare_tag;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, Edge, FloatOp, IntOp, Opcode, Terminator, Val};
use crate::runtime::alerts::Alerts;
use crate::runtime::code::{Seen, Silence};
use crate::runtime::{Tag, Value};
use crate::syntax::operators::Width;

/// A constant power up to this is a chain of multiplications.
const MAX_UNROLLED_POWER: i64 = 8;

/// A bare number twice, or the two parts of a complex one.
pub type Parts = [Val; 2];

/// Which conditions cannot be reported here.
#[derive(Clone, Copy, Default)]
pub struct Reporting {
    /// A call of a ufunc, unlike an operator, says nothing when an integer wraps.
    pub wraps_quietly: bool,
    pub silence: Option<Silence>,
}

/// No condition is raised unless `when` holds. If it does, `closer_look` works out whether any of `raised` does.
struct Check {
    when: Val,
    closer_look: Vec<Val>,
    raised: Vec<Val>,
}

struct Machine<'a, 'b> {
    builder: &'a mut Builder<'b>,
    reporting: Reporting,
    name: &'static str,
    /// They are made once the body is whole, since a guard may end the path.
    checks: Vec<Check>,
    /// For each `unlikely` that is open, its check and where its instructions start.
    open: Vec<(Check, usize)>,
    /// Each flag that is the `And` or the `Or` of two others.
    logic: Vec<(Val, Binary, Parts)>,
    relies_on_silence: bool,
    ignores_underflow: bool,
}

impl Builder<'_> {
    pub(super) fn run_ufunc(
        &mut self,
        ufunc: Ufunc,
        chosen: &Loop,
        operands: [Parts; 2],
        reporting: Reporting,
    ) -> Flow<Parts> {
        let operands = operands.map(|parts| parts.map(|part| part.0));
        self.run_body(ufunc.name(), reporting, |emitter| {
            emitter.ufunc(ufunc, chosen, operands).expect("the loop is this ufunc's")
        })
    }

    pub(super) fn run_cast(&mut self, from: DType, to: DType, value: Parts) -> Flow<Parts> {
        if from == to {
            return Ok(value);
        }
        self.run_body("cast", Reporting::default(), |emitter| emitter.cast(from, to, value.map(|part| part.0)))
    }

    fn run_body(
        &mut self,
        name: &'static str,
        reporting: Reporting,
        body: impl FnOnce(&mut dyn Emitter) -> [Handle; 2],
    ) -> Flow<Parts> {
        let (checks, open, logic) = Default::default();
        let mut machine = Machine {
            builder: self,
            reporting,
            name,
            checks,
            open,
            logic,
            relies_on_silence: false,
            ignores_underflow: false,
        };
        let result = body(&mut machine).map(Val);
        machine.finish().map(|()| result)
    }

    /// Whether the site has had a result that was not finite, or may have.
    fn is_wary(&self) -> bool {
        let place = self.place();
        place.site().seen.get().has(Seen::NOT_FINITE) || place.feedback().failures.get() > 0
    }

    /// For the test that a sum is finite, one that also passes when it is infinite because a term is. Scripts that take an
    /// infinity for "no way yet" add it all the time, and at random.
    fn is_quiet_sum(&mut self, is_finite: Val) -> Option<Val> {
        let sum = self.graph.made_by(is_finite, Opcode::IsFinite)?[0];
        let (Opcode::Float(FloatOp::Add | FloatOp::Sub), &[a, b]) = (self.graph[sum].op, &self.graph[sum].args[..])
        else {
            return None;
        };
        let [sum, a, b] = [sum, a, b].map(|number| self.float(FloatOp::Abs, &[number]));
        let is_second_larger = self.test(Cond::Lt, a, b);
        let larger = self.pure(Opcode::Select, &[is_second_larger, b, a]);
        let half = if self.graph.tag(sum)? == Tag::Float32 {
            Value::int(0.5f32.to_bits().into()).retagged(Tag::Float32)?
        } else {
            Value::float(0.5)
        };
        let half = self.constant(half);
        let halved = self.float(FloatOp::Mul, &[sum, half]);
        Some(self.test(Cond::Le, halved, larger))
    }

    /// Goes on only if an integer is one of the values of `dtype`. It is taken as signed.
    pub(super) fn require_within(&mut self, int: Val, dtype: DType, reason: Reason) -> Flow {
        let fits = self.is_within(int, dtype);
        self.require_of_any_case(fits, reason)
    }

    fn is_within(&mut self, int: Val, dtype: DType) -> Val {
        match dtype.range().map(|range| (*range.start() as i64, *range.end() as i64)) {
            _ if dtype == DType::UInt64 => self.test_with(Cond::Ge, int, 0),
            Some((least, most)) if dtype != DType::Int64 => {
                let shifted = self.int_with(IntOp::Sub, int, least);
                self.test_with(Cond::Below, shifted, most - least + 1)
            }
            _ => self.constant(true),
        }
    }

    /// The integer of `dtype` with the same low bits.
    fn wrap_to(&mut self, dtype: DType, int: Val) -> Val {
        let spare_bits = 64 - 8 * dtype.size() as i64;
        match dtype {
            DType::Int32 => self.pure(Opcode::Wrap(Width::I32), &[int]),
            _ if dtype.kind() == Kind::Unsigned => self.int_with(IntOp::And, int, (u64::MAX >> spare_bits) as i64),
            _ => {
                let raised = self.int_with(IntOp::Shl, int, spare_bits);
                self.int_with(IntOp::Shr, raised, spare_bits)
            }
        }
    }

    /// `sign` is zero, or all ones to negate.
    fn with_sign(&mut self, int: Val, sign: Val) -> Val {
        let flipped = self.int(IntOp::Xor, int, sign);
        self.int(IntOp::Sub, flipped, sign)
    }

    /// The IR's signed divisions want a positive divisor.
    fn divide_signed(&mut self, op: IntOp, a: Val, b: Val) -> Val {
        let [a_sign, b_sign] = [a, b].map(|int| self.int_with(IntOp::Shr, int, 63));
        let sizes = [self.with_sign(a, a_sign), self.with_sign(b, b_sign)];
        let size = self.int(op, sizes[0], sizes[1]);
        let sign = if op == IntOp::UnsignedDiv { self.int(IntOp::Xor, a_sign, b_sign) } else { a_sign };
        self.with_sign(size, sign)
    }

    fn upper_half(&mut self, dtype: DType, a: Val, b: Val) -> Val {
        if dtype.size() < 8 {
            let (product, shift) = (self.int(IntOp::Mul, a, b), right_shift(dtype));
            return self.int_with(shift, product, 8 * dtype.size() as i64);
        }
        let signed = self.int(IntOp::MulHigh, a, b);
        [(a, b), (b, a)].into_iter().filter(|_| dtype == DType::UInt64).fold(signed, |sum, (own, other)| {
            let sign = self.int_with(IntOp::Shr, own, 63);
            let correction = self.int(IntOp::And, sign, other);
            self.int(IntOp::Add, sum, correction)
        })
    }

    fn lane_binary(&mut self, dtype: DType, op: Binary, a: Val, b: Val) -> Val {
        let int_op = match op {
            Binary::Add => IntOp::Add,
            Binary::Sub => IntOp::Sub,
            Binary::Mul => IntOp::Mul,
            Binary::Div => IntOp::UnsignedDiv,
            Binary::Rem => IntOp::UnsignedMod,
            Binary::And => IntOp::And,
            Binary::Or => IntOp::Or,
            Binary::Xor => IntOp::Xor,
            Binary::Shl => IntOp::Shl,
            Binary::Shr => right_shift(dtype),
            Binary::MulHigh => return self.upper_half(dtype, a, b),
            Binary::CopySign => unreachable!("not an operation on integers"),
        };
        if int_op.divides() && dtype.kind() == Kind::Signed {
            return self.divide_signed(int_op, a, b);
        }
        let is_shift = matches!(op, Binary::Shl | Binary::Shr);
        let b = if is_shift { self.int_with(IntOp::And, b, 8 * dtype.size() as i64 - 1) } else { b };
        let result = self.int(int_op, a, b);
        if int_op.can_overflow() || op == Binary::Shl { self.wrap_to(dtype, result) } else { result }
    }
}

fn right_shift(dtype: DType) -> IntOp {
    if dtype.kind() == Kind::Signed { IntOp::Shr } else { IntOp::UnsignedShr }
}

fn bare(dtype: DType) -> Tag {
    bare_tag(Tag::of_dtype(dtype))
}

impl Machine<'_, '_> {
    fn flag(&self, value: Val) -> Option<bool> {
        self.builder.graph.as_constant(value)?.as_bool()
    }

    fn combine(&mut self, op: Binary, a: Val, b: Val) -> Val {
        match (op, self.flag(a), self.flag(b)) {
            (_, Some(_), None) => self.combine(op, b, a),
            (Binary::And, _, Some(known)) => {
                if known {
                    a
                } else {
                    b
                }
            }
            (Binary::Or, _, Some(known)) => {
                if known {
                    b
                } else {
                    a
                }
            }
            _ if a == b && op != Binary::Xor => a,
            _ => {
                let [left, right] = [a, b].map(|flag| self.builder.payload(flag));
                let bits = self.builder.lane_binary(DType::Int64, op, left, right);
                let flag = self.builder.test_with(Cond::Ne, bits, 0);
                self.logic.push((flag, op, [a, b]));
                flag
            }
        }
    }

    fn made_by(&self, flag: Val, wanted: Binary) -> Option<Parts> {
        self.logic.iter().find(|&&(result, op, _)| (result, op) == (flag, wanted)).map(|&(.., parts)| parts)
    }

    fn is_silent(&mut self, conditions: Conditions) -> bool {
        let is_wrap = conditions == Conditions::WRAPPED;
        if is_wrap && self.reporting.wraps_quietly {
            return true;
        }
        if conditions == Conditions::UNDERFLOW && self.builder.vm.extension::<Alerts>().may_ignore_underflow() {
            self.ignores_underflow = true;
            return true;
        }
        let reported = if is_wrap { Conditions::OVERFLOW } else { conditions };
        let is_silent = self.reporting.silence.is_some_and(|silence| silence.conditions.has(reported));
        self.relies_on_silence |= is_silent;
        is_silent
    }

    fn leave_when(&mut self, when: Val) {
        self.checks.push(Check { when, closer_look: Vec::new(), raised: vec![when] });
    }

    fn finish(mut self) -> Flow {
        let alerts = self.builder.vm.extension::<Alerts>();
        if self.ignores_underflow {
            self.builder.assume(&alerts.underflow_watchers);
        }
        if let Some(silence) = self.reporting.silence.filter(|_| self.relies_on_silence) {
            let address = self.builder.graph.address(alerts.setting_address());
            let setting = self.builder.pure(Opcode::Load(Field::ALERT_SETTING), &[address]);
            let is_same = self.builder.test_with(Cond::Eq, setting, silence.setting as i64);
            self.builder.require_of_any_case(is_same, Reason::Alerts)?;
        }
        for check in std::mem::take(&mut self.checks) {
            if check.raised == [check.when] || !self.builder.is_wary() {
                let holds = self.builder.pure(Opcode::Not, &[check.when]);
                self.require_all(holds)?;
            } else {
                self.look_closer(check)?;
            }
        }
        Ok(())
    }

    fn require_all(&mut self, holds: Val) -> Flow {
        match self.made_by(holds, Binary::And) {
            Some(parts) => parts.into_iter().try_for_each(|part| self.require_all(part)),
            None => self.builder.require_of_any_case(holds, Reason::Condition),
        }
    }

    fn look_closer(&mut self, Check { when, closer_look, raised }: Check) -> Flow {
        let builder = &mut *self.builder;
        builder.checkpoint();
        let is_usual = builder.pure(Opcode::Not, &[when]);
        let (is_usual, after) = (builder.is_quiet_sum(is_usual).unwrap_or(is_usual), builder.after);
        let [usual, rare, join] = [(); 3].map(|()| builder.graph.new_block());
        builder.end_block(Terminator::Branch(is_usual, [Edge::to(usual), Edge::to(rare)]));
        builder.graph[usual].end = Terminator::Jump(Edge::to(join));
        builder.enter_branch(rare);
        builder.graph[rare].insts.extend(closer_look);
        let is_clear = raised.into_iter().try_for_each(|is_raised| {
            let holds = builder.pure(Opcode::Not, &[is_raised]);
            builder.require_of_any_case(holds, Reason::Condition)
        });
        if is_clear.is_ok() {
            builder.end_block(Terminator::Jump(Edge::to(join)));
        }
        (builder.block, builder.after) = (Some(join), after);
        Ok(())
    }

    /// A power whose exponent is a constant that makes it simple.
    fn simple_power(&mut self, routine: Routine, base: Val, exponent: Val) -> Option<Val> {
        let builder = &mut *self.builder;
        let exponent = builder.graph.as_constant(exponent)?;
        Some(match (routine, exponent.as_int(), exponent.as_float()) {
            (Routine::IntPow, Some(count @ 1..=MAX_UNROLLED_POWER), _) => {
                (1..count).fold(base, |power, _| builder.int(IntOp::Mul, power, base))
            }
            (Routine::Pow | Routine::SinglePow, _, Some(2.0)) => builder.float(FloatOp::Mul, &[base, base]),
            (Routine::Pow | Routine::SinglePow, _, Some(0.5)) if !builder.is_wary() => {
                let (zero, is_natural) = (builder.constant(0.0), builder.test_with(Cond::Ge, base, 0.0));
                let (unsigned, is_other) =
                    (builder.float(FloatOp::Add, &[base, zero]), builder.pure(Opcode::Not, &[is_natural]));
                self.leave_when(is_other);
                self.builder.float(FloatOp::Sqrt, &[unsigned])
            }
            _ => return None,
        })
    }
}

impl Emitter for Machine<'_, '_> {
    fn constant(&mut self, dtype: DType, word: u64) -> Handle {
        let word = self.builder.constant(word as i64);
        if dtype.is_integer() { self.builder.wrap_to(dtype, word).0 } else { self.builder.retag(bare(dtype), word).0 }
    }

    fn known(&self, value: Handle) -> Option<u64> {
        self.builder.graph.as_constant(Val(value)).map(Value::bits)
    }

    fn unary(&mut self, dtype: DType, op: Unary, a: Handle) -> Handle {
        let (builder, a) = (&mut *self.builder, Val(a));
        let float_op = match op {
            Unary::Not if dtype == DType::Bool => return builder.pure(Opcode::Not, &[a]).0,
            Unary::Not => {
                let flipped = builder.int_with(IntOp::Xor, a, -1);
                return builder.wrap_to(dtype, flipped).0;
            }
            Unary::Neg if dtype.is_integer() => {
                let zero = builder.constant(0);
                return builder.lane_binary(dtype, Binary::Sub, zero, a).0;
            }
            Unary::Neg => FloatOp::Neg,
            Unary::Abs => FloatOp::Abs,
            Unary::Sqrt => FloatOp::Sqrt,
            Unary::Floor => FloatOp::Floor,
            Unary::Ceil => FloatOp::Ceil,
            Unary::Trunc => FloatOp::Trunc,
            Unary::Nearest => FloatOp::Nearest,
        };
        builder.float(float_op, &[a]).0
    }

    fn binary(&mut self, dtype: DType, op: Binary, a: Handle, b: Handle) -> Handle {
        let (a, b) = (Val(a), Val(b));
        let float_op = match op {
            _ if dtype == DType::Bool => return self.combine(op, a, b).0,
            _ if dtype.is_integer() => return self.builder.lane_binary(dtype, op, a, b).0,
            Binary::Add => FloatOp::Add,
            Binary::Sub => FloatOp::Sub,
            Binary::Mul => FloatOp::Mul,
            Binary::Div => FloatOp::Div,
            Binary::CopySign => FloatOp::CopySign,
            _ => unreachable!("not an operation on floats"),
        };
        self.builder.float(float_op, &[a, b]).0
    }

    fn checked(&mut self, dtype: DType, op: Binary, a: Handle, b: Handle) -> Option<Handle> {
        if self.is_silent(Conditions::WRAPPED) {
            return Some(self.binary(dtype, op, a, b));
        }
        // Constants that overflow would end the path.
        if dtype == DType::UInt64 || self.known(a).and(self.known(b)).is_some() {
            return None;
        }
        let (builder, a, b) = (&mut *self.builder, Val(a), Val(b));
        let op = if op == Binary::Add {
            IntOp::Add
        } else if op == Binary::Sub {
            IntOp::Sub
        } else {
            IntOp::Mul
        };
        if dtype == DType::Int64 && !builder.has_fallback() {
            return builder.guard(Opcode::Checked(op), &[a, b], Reason::Condition).ok().map(|result| result.0);
        }
        let result = builder.int(op, a, b);
        let fits = if dtype == DType::Int64 {
            builder.pure(Opcode::Fits(op), &[a, b])
        } else {
            builder.is_within(result, dtype)
        };
        let wraps = builder.pure(Opcode::Not, &[fits]);
        self.leave_when(wraps);
        Some(result.0)
    }

    fn fma(&mut self, dtype: DType, a: Handle, b: Handle, c: Handle) -> Handle {
        let operands = [a, b, c].map(|operand| Val(self.convert(dtype, DType::Float64, operand)));
        let helper = if dtype == DType::Float32 { helpers::FUSED_SINGLE } else { helpers::FUSED_DOUBLE };
        let result = self.builder.helper(helper, &operands);
        self.convert(DType::Float64, dtype, result.0)
    }

    fn compare(&mut self, dtype: DType, op: Compare, a: Handle, b: Handle) -> Handle {
        let builder = &mut *self.builder;
        let [a, b] = [Val(a), Val(b)].map(|side| if dtype == DType::Bool { builder.payload(side) } else { side });
        let is_infinity =
            [Value::float(f64::INFINITY).bits(), f32::INFINITY.to_bits().into()][usize::from(dtype == DType::Float32)];
        if let Some(&[number]) = builder.graph.made_by(a, Opcode::Float(FloatOp::Abs))
            && op == Compare::Lt
            && builder.graph.as_constant(b).is_some_and(|limit| limit.bits() == is_infinity)
        {
            return builder.pure(Opcode::IsFinite, &[number]).0;
        }
        let (cond, a, b) = match op {
            Compare::Eq => (Cond::Eq, a, b),
            Compare::Ne => (Cond::Ne, a, b),
            Compare::Lt if dtype == DType::UInt64 => (Cond::Below, a, b),
            Compare::Le if dtype == DType::UInt64 => (Cond::NotBelow, b, a),
            Compare::Lt => (Cond::Lt, a, b),
            Compare::Le => (Cond::Le, a, b),
        };
        if cond == Cond::Below && builder.graph.as_int(b) == Some(0) {
            return builder.constant(false).0;
        }
        builder.test(cond, a, b).0
    }

    fn select(&mut self, condition: Handle, then: Handle, otherwise: Handle) -> Handle {
        // Taken apart, the second choice of a `maximum` is one instruction, and the first is seldom made.
        if let Some([first, second]) = self.made_by(Val(condition), Binary::Or) {
            let otherwise = self.select(second.0, then, otherwise);
            return self.select(first.0, then, otherwise);
        }
        self.builder.pure(Opcode::Select, &[condition, then, otherwise].map(Val)).0
    }

    fn convert(&mut self, from: DType, to: DType, a: Handle) -> Handle {
        let builder = &mut *self.builder;
        let a = if from == DType::Bool { builder.payload(Val(a)) } else { Val(a) };
        let result = match (from.kind(), to.kind()) {
            (Kind::Float, Kind::Float) if from == to => a,
            (Kind::Float, Kind::Float) => builder.pure(Opcode::ToFloat(bare(to)), &[a]),
            (Kind::Float, _) => {
                let double = Val(self.convert(from, DType::Float64, a.0));
                let (builder, width) = (&mut *self.builder, if to == DType::UInt64 { Width::U64 } else { Width::I64 });
                let int = builder.pure(Opcode::FloatToInt(width), &[double]);
                to.range().filter(|_| to.size() < 8).map_or(int, |range| {
                    let raised = builder.int_with(IntOp::Max, int, *range.start() as i64);
                    builder.int_with(IntOp::Min, raised, *range.end() as i64)
                })
            }
            (_, Kind::Float) if from == DType::UInt64 => builder.pure(Opcode::UnsignedToFloat(bare(to)), &[a]),
            (_, Kind::Float) if to == DType::Float64 => builder.pure(Opcode::IntToFloat, &[a]),
            (_, Kind::Float) => builder.pure(Opcode::ToFloat(bare(to)), &[a]),
            _ if from.can_cast(to, hotloop_array::Casting::Safe) => a,
            _ => builder.wrap_to(to, a),
        };
        result.0
    }

    fn bitcast(&mut self, from: DType, to: DType, a: Handle) -> Handle {
        let builder = &mut *self.builder;
        let bits = builder.payload(Val(a));
        let holder = if to.is_integer() { to } else { DType::of(Kind::Unsigned, from.size()).unwrap_or(to) };
        let bits = builder.wrap_to(holder, bits);
        builder.retag(bare(to), bits).0
    }

    fn call(&mut self, routine: Routine, arguments: [Handle; 4]) -> [Handle; 2] {
        let arguments = arguments.map(Val);
        if let Some(power) = self.simple_power(routine, arguments[0], arguments[1]) {
            return [power.0; 2];
        }
        let builder = &mut *self.builder;
        let (helper, entry) = Helper::routine(routine.code(), self.name);
        let Some(entry) = entry else { return [builder.helper(helper, &arguments[..helper.params.len()]).0; 2] };
        let entry = builder.graph.address(entry);
        let result = builder.helper(helper, &[&[entry], &arguments[..helper.params.len() - 2]].concat());
        [Field::REAL, Field::IMAGINARY].map(|part| builder.load(part, result).0)
    }

    fn raise(&mut self, when: Handle, conditions: Conditions) {
        if self.flag(Val(when)) == Some(false) || self.is_silent(conditions) {
            return;
        }
        match self.open.first_mut() {
            Some((check, _)) => check.raised.push(Val(when)),
            None => self.leave_when(Val(when)),
        }
    }

    fn begin_unlikely(&mut self, when: Handle) {
        let check = Check { when: Val(when), closer_look: Vec::new(), raised: Vec::new() };
        self.open.push((check, self.builder.current_insts().len()));
    }

    fn end_unlikely(&mut self) {
        // One that is within another is simply a part of it.
        if let Some((check, start)) = self.open.pop().filter(|_| self.open.is_empty()) {
            let closer_look = self.builder.current_insts().split_off(start);
            if !check.raised.is_empty() {
                self.checks.push(Check { closer_look, ..check });
            }
        }
    }
}
