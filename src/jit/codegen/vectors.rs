//! Lowering 128-bit vector instructions.

use cranelift_codegen::ir::types::{F64X2, I8, I64X2};
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData};

use super::arithmetic::condition_codes;
use super::lower::Lowering;
use super::values::Held;
use crate::jit::ir::memory::Field;
use crate::jit::ir::{Inst, Val, VectorOp};
use crate::runtime::{Tag, TypeSet};

fn vector_type(lane: TypeSet) -> ir::Type {
    if lane == TypeSet::FLOAT { F64X2 } else { I64X2 }
}

impl Lowering<'_, '_> {
    fn vector_as(&mut self, value: Val, ty: ir::Type) -> ir::Value {
        let vector = self.unboxed(value);
        if self.builder.func.dfg.value_type(vector) == ty {
            return vector;
        }
        self.builder.ins().bitcast(ty, MemFlagsData::new().with_endianness(Endianness::Little), vector)
    }

    pub fn vector(&mut self, op: VectorOp, inst: &Inst) -> Option<Held> {
        let args = &inst.args;
        // Items are aligned only to their own size.
        let unaligned = MemFlagsData::new().with_notrap();
        let mut operands = |ty| [args[0], args[args.len() - 1]].map(|arg| self.vector_as(arg, ty));
        let result = match op {
            VectorOp::Int(op) => {
                let [a, b] = operands(I64X2);
                self.wrapping(op, a, b)
            }
            VectorOp::Float(op) => {
                let [a, b] = operands(F64X2);
                self.float_op(op, a, b)
            }
            VectorOp::IntCompare(cond) => {
                let [a, b] = operands(I64X2);
                self.builder.ins().icmp(condition_codes(cond).0, a, b)
            }
            VectorOp::FloatCompare(cond) => {
                let [a, b] = operands(F64X2);
                self.builder.ins().fcmp(condition_codes(cond).1, a, b)
            }
            VectorOp::AnyNegative => {
                let [vector, _] = operands(I64X2);
                return Some(Held::Unboxed(Tag::Bool, self.builder.ins().vhigh_bits(I8, vector)));
            }
            VectorOp::Select => {
                let chosen = self.unboxed(args[1]);
                let ty = self.builder.func.dfg.value_type(chosen);
                let [mask, yes, no] = [0, 1, 2].map(|index| self.vector_as(args[index], ty));
                self.builder.ins().bitselect(mask, yes, no)
            }
            VectorOp::Splat => {
                let lane = self.unboxed(args[0]);
                self.builder.ins().splat(vector_type(self.graph[args[0]].ty), lane)
            }
            VectorOp::Pack => {
                let (low, high) = (self.unboxed(args[0]), self.unboxed(args[1]));
                let both = self.builder.ins().splat(vector_type(self.graph[args[0]].ty), low);
                self.builder.ins().insertlane(both, high, 1)
            }
            VectorOp::Lane(lane) => {
                let [vector, _] = operands(vector_type(inst.ty));
                let tag = inst.ty.single().expect("a lane has one type");
                return Some(Held::Unboxed(tag, self.builder.ins().extractlane(vector, lane)));
            }
            VectorOp::Load(field @ Field { ty, offset, .. }) => {
                let address = self.address(field, args[0], args.get(1));
                self.builder.ins().load(vector_type(ty), unaligned, address, offset)
            }
            VectorOp::Store(field) => {
                let (address, vector) = (self.address(field, args[0], args.get(2)), self.unboxed(args[1]));
                self.builder.ins().store(unaligned, vector, address, field.offset);
                return None;
            }
        };
        // A vector is no script value, so the tag means nothing.
        Some(Held::Unboxed(Tag::Unset, result))
    }
}
