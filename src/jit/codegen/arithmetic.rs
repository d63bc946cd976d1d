//! Lowering arithmetic and comparisons.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, MemFlagsData};

use super::lower::Lowering;
use super::values::{Held, registers};
use crate::jit::ir::{Cond, FloatOp, Inst, IntOp, Opcode, Val, VectorOp};
use crate::jit::native;
use crate::runtime::Tag;
use crate::runtime::numeric::{SAFE_ERROR, float_pow};
use crate::syntax::operators::Width;

pub fn condition_codes(cond: Cond) -> (IntCC, FloatCC) {
    match cond {
        Cond::Eq => (IntCC::Equal, FloatCC::Equal),
        Cond::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
        Cond::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
        Cond::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Cond::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Cond::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        Cond::Below => (IntCC::UnsignedLessThan, FloatCC::LessThan),
        Cond::NotBelow => (IntCC::UnsignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
    }
}

impl Lowering<'_, '_> {
    /// A boolean or its opposite, with the negation folded into the comparison so that a branch can use the flags.
    pub fn condition(&mut self, value: Val, inverts: bool) -> ir::Value {
        let inst = &self.graph[value];
        match inst.op {
            Opcode::Not => self.condition(inst.args[0], !inverts),
            Opcode::IntCompare(_) | Opcode::FloatCompare(_) if inverts => self.compare(inst, true),
            Opcode::IsFinite => self.is_finite(inst.args[0], inverts),
            _ if inverts => {
                let flag = self.unboxed(value);
                self.builder.ins().icmp_imm_s(IntCC::Equal, flag, 0)
            }
            _ => self.unboxed(value),
        }
    }

    pub fn compare(&mut self, inst: &Inst, inverts: bool) -> ir::Value {
        let (a, b) = (self.unboxed(inst.args[0]), self.unboxed(inst.args[1]));
        let (Opcode::IntCompare(cond) | Opcode::FloatCompare(cond)) = inst.op else { unreachable!("not a comparison") };
        let (int, float) = condition_codes(cond);
        match (inst.op, inverts) {
            (Opcode::IntCompare(_), _) => self.builder.ins().icmp(if inverts { int.complement() } else { int }, a, b),
            (_, true) if cfg!(target_arch = "x86_64") => self.builder.ins().fcmp(float.complement(), a, b),
            _ => {
                let holds = self.builder.ins().fcmp(float, a, b);
                if inverts { self.builder.ins().icmp_imm_s(IntCC::Equal, holds, 0) } else { holds }
            }
        }
    }

    /// A double's exponent is tested in an integer register, since the loops that ask keep the float units busy.
    pub fn is_finite(&mut self, number: Val, inverts: bool) -> ir::Value {
        let number = self.unboxed(number);
        if self.builder.func.dfg.value_type(number) == F64 {
            let bits = self.builder.ins().bitcast(I64, MemFlagsData::new(), number);
            let sign_and_exponent = self.builder.ins().ushr_imm_u(bits, 52);
            let next = self.builder.ins().iadd_imm_s(sign_and_exponent, 1);
            let next_exponent = self.builder.ins().band_imm_u(next, 0x7ff);
            return self.builder.ins().icmp_imm_s(
                if inverts { IntCC::Equal } else { IntCC::NotEqual },
                next_exponent,
                0,
            );
        }
        // A number less itself is zero if it is finite, and otherwise a NaN.
        let difference = self.builder.ins().fsub(number, number);
        self.builder.ins().fcmp(if inverts { FloatCC::Unordered } else { FloatCC::Ordered }, difference, difference)
    }

    pub fn integer(&mut self, inst: &Inst) -> Held {
        let a = self.unboxed(inst.args[0]);
        let result = match inst.op {
            Opcode::Wrap(width) => {
                let narrow = self.builder.ins().ireduce(I32, a);
                self.extend(narrow, width)
            }
            Opcode::Int(op @ (IntOp::FloorDiv | IntOp::FloorMod | IntOp::PositiveDiv | IntOp::PositiveMod)) => {
                self.divide(op, a, inst.args[1])
            }
            Opcode::Int(op @ (IntOp::TruncDiv | IntOp::TruncMod)) if self.graph.as_int(inst.args[1]).is_some() => {
                // The reciprocal is good for 2^63 itself, which is the size of the minimum.
                let (size, sign) = (self.builder.ins().iabs(a), self.builder.ins().sshr_imm_u(a, 63));
                let result = self.divide(
                    if op == IntOp::TruncDiv { IntOp::PositiveDiv } else { IntOp::PositiveMod },
                    size,
                    inst.args[1],
                );
                let flipped = self.builder.ins().bxor(result, sign);
                self.builder.ins().isub(flipped, sign)
            }
            // Cranelift would look through the first addition too, and then need a register for one of the constants.
            Opcode::Int(IntOp::Add | IntOp::ExactAdd)
                if let Some((base, second)) = self.constant_sum(inst)
                    && let Some((base, first)) = self.constant_sum(&self.graph[base]) =>
            {
                let base = self.unboxed(base);
                self.builder.ins().iadd_imm_s(base, first.wrapping_add(second))
            }
            Opcode::Int(op) => {
                let b = self.unboxed(inst.args[1]);
                self.wrapping(op, a, b)
            }
            Opcode::Checked(op) | Opcode::Fits(op) => {
                let b = self.unboxed(inst.args[1]);
                let (result, overflowed) = self.overflowing(op, a, b, self.graph.as_int(inst.args[1]));
                let Some(exit) = inst.exit else {
                    return Held::Unboxed(Tag::Bool, self.builder.ins().icmp_imm_s(IntCC::Equal, overflowed, 0));
                };
                self.exit_when(overflowed, true, exit);
                result
            }
            _ => unreachable!("not an integer operation"),
        };
        Held::Unboxed(Tag::Int, result)
    }

    fn constant_sum(&self, inst: &Inst) -> Option<(Val, i64)> {
        let is_sum = matches!(inst.op, Opcode::Int(IntOp::Add | IntOp::ExactAdd));
        is_sum.then(|| Some((inst.args[0], self.graph.as_int(inst.args[1])?)))?
    }

    /// Cranelift cannot branch on the overflow flag directly, so a plain comparison is cheaper where there is one.
    fn overflowing(&mut self, op: IntOp, a: ir::Value, b: ir::Value, known: Option<i64>) -> (ir::Value, ir::Value) {
        match (op, known) {
            (IntOp::Add, Some(addend)) => {
                let sum = self.builder.ins().iadd(a, b);
                let wrapped = if addend < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
                (sum, self.builder.ins().icmp(wrapped, sum, a))
            }
            (IntOp::Mul, Some(factor @ 2..)) => {
                let (lowest, highest) = (i64::MIN / factor, i64::MAX / factor);
                let shifted = self.builder.ins().iadd_imm_s(a, -lowest);
                let is_outside =
                    self.builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, shifted, highest.wrapping_sub(lowest));
                (self.builder.ins().imul(a, b), is_outside)
            }
            (IntOp::Add, _) => self.builder.ins().sadd_overflow(a, b),
            (IntOp::Sub, _) => self.builder.ins().ssub_overflow(a, b),
            _ => self.builder.ins().smul_overflow(a, b),
        }
    }

    /// As `numeric::float_pow` does for the exponents 2 and 0.5.
    fn simple_power(&mut self, base: ir::Value, exponent: f64) -> ir::Value {
        let (estimate, residue, scale) = if exponent == 2.0 {
            let square = self.builder.ins().fmul(base, base);
            let negated = self.builder.ins().fneg(square);
            (square, self.builder.ins().fma(base, base, negated), self.builder.ins().f64const(SAFE_ERROR))
        } else {
            let (root, negated) = (self.builder.ins().sqrt(base), self.builder.ins().fneg(base));
            let twice = self.builder.ins().f64const(2.0 * SAFE_ERROR);
            (root, self.builder.ins().fma(root, root, negated), self.builder.ins().fmul(root, twice))
        };
        let bits = self.builder.ins().bitcast(I64, MemFlagsData::new(), estimate);
        let below = self.builder.ins().iadd_imm_s(bits, -1);
        let binade = self.builder.ins().band_imm_s(below, f64::INFINITY.to_bits() as i64);
        let binade = self.builder.ins().bitcast(F64, MemFlagsData::new(), binade);
        let (error, allowed) = (self.builder.ins().fabs(residue), self.builder.ins().fmul(binade, scale));
        let is_safe = self.builder.ins().fcmp(FloatCC::LessThan, error, allowed);
        let (doubtful, done) = (self.cold_block(), self.continuation());
        let result = self.builder.append_block_param(done, F64);
        self.builder.ins().brif(is_safe, done, &[BlockArg::Value(estimate)], doubtful, &[]);
        self.builder.switch_to_block(doubtful);
        let power = if self.linkage.is_some() {
            let exponent = self.word(exponent.to_bits() as usize);
            let power = self.call_preserving(native::power as *const (), &[base, exponent]);
            self.builder.ins().bitcast(F64, MemFlagsData::new(), power)
        } else {
            // A formula runs on any thread, so it has no mailbox.
            let exponent = self.builder.ins().f64const(exponent);
            self.call_c(float_pow as *const (), &[base, exponent], &[F64])[0]
        };
        self.builder.ins().jump(done, &[BlockArg::Value(power)]);
        self.builder.switch_to_block(done);
        result
    }

    /// A negative dividend is complemented, divided, and complemented back.
    fn divide(&mut self, op: IntOp, dividend: ir::Value, divisor: Val) -> ir::Value {
        let (known, divisor) = (self.graph.as_int(divisor).filter(|&known| known > 1), self.unboxed(divisor));
        let sign = matches!(op, IntOp::FloorDiv | IntOp::FloorMod).then(|| self.builder.ins().sshr_imm_u(dividend, 63));
        let magnitude = sign.map_or(dividend, |sign| self.builder.ins().bxor(dividend, sign));
        let quotient = match known {
            // With only 63 bits to divide, the rounded-up reciprocal fits a word and needs no correction.
            Some(known) => {
                let shift = (known - 1).ilog2();
                let reciprocal = self.word((1u128 << (64 + shift)).div_ceil(known as u128) as usize);
                let product = self.builder.ins().umulhi(magnitude, reciprocal);
                self.builder.ins().ushr_imm_u(product, i64::from(shift))
            }
            None if op == IntOp::PositiveMod => return self.builder.ins().urem(magnitude, divisor),
            None => self.builder.ins().udiv(magnitude, divisor),
        };
        let quotient = sign.map_or(quotient, |sign| self.builder.ins().bxor(quotient, sign));
        if matches!(op, IntOp::FloorDiv | IntOp::PositiveDiv) {
            return quotient;
        }
        let multiple = self.builder.ins().imul(quotient, divisor);
        self.builder.ins().isub(dividend, multiple)
    }

    fn extend(&mut self, narrow: ir::Value, width: Width) -> ir::Value {
        if width == Width::I32 {
            self.builder.ins().sextend(I64, narrow)
        } else {
            self.builder.ins().uextend(I64, narrow)
        }
    }

    pub fn wrapping(&mut self, op: IntOp, a: ir::Value, b: ir::Value) -> ir::Value {
        let ins = self.builder.ins();
        match op {
            IntOp::Add | IntOp::ExactAdd => ins.iadd(a, b),
            IntOp::Sub => ins.isub(a, b),
            IntOp::Mul => ins.imul(a, b),
            IntOp::MulHigh => ins.smulhi(a, b),
            IntOp::And => ins.band(a, b),
            IntOp::Or => ins.bor(a, b),
            IntOp::Xor => ins.bxor(a, b),
            IntOp::Shl => ins.ishl(a, b),
            IntOp::Shr => ins.sshr(a, b),
            IntOp::UnsignedShr => ins.ushr(a, b),
            IntOp::TruncDiv => ins.sdiv(a, b),
            IntOp::TruncMod => ins.srem(a, b),
            IntOp::UnsignedDiv => ins.udiv(a, b),
            IntOp::UnsignedMod => ins.urem(a, b),
            IntOp::Min => ins.smin(a, b),
            IntOp::Max => ins.smax(a, b),
            IntOp::FloorDiv | IntOp::FloorMod | IntOp::PositiveDiv | IntOp::PositiveMod => {
                unreachable!("these are lowered by `divide`")
            }
        }
    }

    pub fn floating(&mut self, inst: &Inst) -> Held {
        let a = self.unboxed(inst.args[0]);
        let b = inst.args.get(1).map_or(a, |&arg| self.unboxed(arg));
        let (from, to) = (self.builder.func.dfg.value_type(a), registers(inst.repr)[0]);
        let ins = self.builder.ins();
        let result = match inst.op {
            Opcode::ToFloat(_) if from == to => a,
            Opcode::ToFloat(_) if from == I64 => ins.fcvt_from_sint(to, a),
            Opcode::ToFloat(_) if from == F32 => ins.fpromote(to, a),
            Opcode::ToFloat(_) => ins.fdemote(to, a),
            Opcode::UnsignedToFloat(_) => ins.fcvt_from_uint(to, a),
            Opcode::IntToFloat => ins.fcvt_from_sint(F64, a),
            Opcode::FloatFromBits => ins.bitcast(F64, MemFlagsData::new(), a),
            Opcode::FloatToInt(width) => {
                let ty = if matches!(width, Width::I32 | Width::U32) { I32 } else { I64 };
                let int = if matches!(width, Width::U32 | Width::U64) {
                    ins.fcvt_to_uint_sat(ty, a)
                } else {
                    ins.fcvt_to_sint_sat(ty, a)
                };
                return Held::Unboxed(Tag::Int, if ty == I32 { self.extend(int, width) } else { int });
            }
            Opcode::Float(op) => self.float_op(op, inst, a, b),
            _ => unreachable!("not a float operation"),
        };
        Held::Unboxed(if to == F32 { Tag::Float32 } else { Tag::Float }, result)
    }

    fn may_be_nan(&self, value: Val) -> bool {
        match self.graph[value].op {
            Opcode::Const(constant) => constant.0.as_float().is_none_or(f64::is_nan),
            Opcode::IntToFloat => false,
            Opcode::Vector(VectorOp::Splat) => self.may_be_nan(self.graph[value].args[0]),
            _ => true,
        }
    }

    /// An operation with one operand ignores `b`.
    pub fn float_op(&mut self, op: FloatOp, inst: &Inst, mut a: ir::Value, b: ir::Value) -> ir::Value {
        if matches!(op, FloatOp::Add | FloatOp::Mul) && inst.args.iter().all(|&arg| self.may_be_nan(arg)) {
            // Of two NaNs the left one wins, but Cranelift would exchange the operands to fold in a load. This hides one, for free.
            let ty = self.builder.func.dfg.value_type(a);
            a = self.builder.ins().bitcast(ty, MemFlagsData::new(), a);
        }
        let ins = self.builder.ins();
        match op {
            FloatOp::Add => ins.fadd(a, b),
            FloatOp::Sub => ins.fsub(a, b),
            FloatOp::Mul => ins.fmul(a, b),
            FloatOp::Div => ins.fdiv(a, b),
            FloatOp::CopySign => ins.fcopysign(a, b),
            FloatOp::Neg => ins.fneg(a),
            FloatOp::Abs => ins.fabs(a),
            FloatOp::Sqrt => ins.sqrt(a),
            FloatOp::Floor => ins.floor(a),
            FloatOp::Ceil => ins.ceil(a),
            FloatOp::Trunc => ins.trunc(a),
            FloatOp::Nearest => ins.nearest(a),
            FloatOp::Square => self.simple_power(a, 2.0),
            FloatOp::Root => self.simple_power(a, 0.5),
            FloatOp::Single => {
                let single = ins.fdemote(F32, a);
                self.builder.ins().fpromote(F64, single)
            }
        }
    }
}
