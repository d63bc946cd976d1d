//! Lowering arithmetic and comparisons.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};

use super::lower::Lowering;
use super::values::Held;
use crate::jit::ir::{Cond, FloatOp, Inst, IntOp, Opcode, Val};
use crate::runtime::Tag;
use crate::syntax::operators::Width;

impl Lowering<'_, '_> {
    /// A boolean or its opposite, with the negation folded into the comparison so that a branch can use the flags.
    pub fn condition(&mut self, value: Val, inverts: bool) -> ir::Value {
        let inst = &self.graph[value];
        match inst.op {
            Opcode::Not => self.condition(inst.args[0], !inverts),
            Opcode::IntCompare(_) | Opcode::FloatCompare(_) if inverts => self.compare(inst, true),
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
        let (int, float) = match cond {
            Cond::Eq => (IntCC::Equal, FloatCC::Equal),
            Cond::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
            Cond::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
            Cond::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Cond::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            Cond::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
            Cond::Below => (IntCC::UnsignedLessThan, FloatCC::LessThan),
            Cond::NotBelow => (IntCC::UnsignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        };
        match (inst.op, inverts) {
            (Opcode::IntCompare(_), _) => self.builder.ins().icmp(if inverts { int.complement() } else { int }, a, b),
            (_, true) if cfg!(target_arch = "x86_64") => self.builder.ins().fcmp(float.complement(), a, b),
            _ => {
                let holds = self.builder.ins().fcmp(float, a, b);
                if inverts { self.builder.ins().icmp_imm_s(IntCC::Equal, holds, 0) } else { holds }
            }
        }
    }

    pub fn integer(&mut self, inst: &Inst) -> Held {
        let a = self.unboxed(inst.args[0]);
        let result = match inst.op {
            Opcode::Wrap(width) => {
                let narrow = self.builder.ins().ireduce(I32, a);
                self.extend(narrow, width)
            }
            Opcode::Int(op) => {
                let b = self.unboxed(inst.args[1]);
                self.wrapping(op, a, b)
            }
            Opcode::Checked(op) | Opcode::Fits(op) => {
                let b = self.unboxed(inst.args[1]);
                let (result, overflowed) = match op {
                    IntOp::Add => self.builder.ins().sadd_overflow(a, b),
                    IntOp::Sub => self.builder.ins().ssub_overflow(a, b),
                    _ => self.builder.ins().smul_overflow(a, b),
                };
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

    fn extend(&mut self, narrow: ir::Value, width: Width) -> ir::Value {
        if width == Width::I32 {
            self.builder.ins().sextend(I64, narrow)
        } else {
            self.builder.ins().uextend(I64, narrow)
        }
    }

    fn wrapping(&mut self, op: IntOp, a: ir::Value, b: ir::Value) -> ir::Value {
        let ins = self.builder.ins();
        match op {
            IntOp::Add | IntOp::ExactAdd => ins.iadd(a, b),
            IntOp::Sub => ins.isub(a, b),
            IntOp::Mul => ins.imul(a, b),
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
            // A negative dividend is complemented, divided unsigned, and complemented back.
            IntOp::FloorDiv | IntOp::FloorMod => {
                let sign = ins.sshr_imm_u(a, 63);
                let magnitude = self.builder.ins().bxor(a, sign);
                if op == IntOp::FloorDiv {
                    let quotient = self.builder.ins().udiv(magnitude, b);
                    return self.builder.ins().bxor(quotient, sign);
                }
                let remainder = self.builder.ins().urem(magnitude, b);
                let (signed, correction) = (self.builder.ins().bxor(remainder, sign), self.builder.ins().band(sign, b));
                self.builder.ins().iadd(signed, correction)
            }
        }
    }

    pub fn floating(&mut self, inst: &Inst) -> Held {
        let a = self.unboxed(inst.args[0]);
        let b = inst.args.get(1).map_or(a, |&arg| self.unboxed(arg));
        let ins = self.builder.ins();
        let result = match inst.op {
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
            Opcode::Float(FloatOp::Add) => ins.fadd(a, b),
            Opcode::Float(FloatOp::Sub) => ins.fsub(a, b),
            Opcode::Float(FloatOp::Mul) => ins.fmul(a, b),
            Opcode::Float(FloatOp::Div) => ins.fdiv(a, b),
            Opcode::Float(FloatOp::Neg) => ins.fneg(a),
            Opcode::Float(FloatOp::Abs) => ins.fabs(a),
            Opcode::Float(FloatOp::Sqrt) => ins.sqrt(a),
            Opcode::Float(FloatOp::Floor) => ins.floor(a),
            Opcode::Float(FloatOp::Ceil) => ins.ceil(a),
            Opcode::Float(FloatOp::Trunc) => ins.trunc(a),
            Opcode::Float(FloatOp::Nearest) => ins.nearest(a),
            Opcode::Float(FloatOp::Single) => {
                let single = ins.fdemote(F32, a);
                self.builder.ins().fpromote(F64, single)
            }
            _ => unreachable!("not a float operation"),
        };
        Held::Unboxed(Tag::Float, result)
    }
}
