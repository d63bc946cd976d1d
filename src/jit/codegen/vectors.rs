//! Lowering 128-bit vector instructions.

use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData};

use super::arithmetic::condition_codes;
use super::lower::Lowering;
use super::values::{Held, registers};
use crate::jit::ir::{Val, VectorOp};

impl Lowering<'_, '_> {
    /// Gives the result unless it is a vector, which is kept in `vectors`.
    pub fn vector(&mut self, op: VectorOp, value: Val) -> Option<Held> {
        let inst = &self.graph[value];
        let (args, ty) = (&inst.args, || registers(inst.repr)[0]);
        let scalar = |result: ir::Value| Some(Held::take(inst.ty, &mut std::iter::once(result)));
        let operands = |this: &Self| (this.vectors[&args[0]], this.vectors[&args[args.len() - 1]]);
        // Items are aligned only to their own size.
        let unaligned = MemFlagsData::new().with_notrap();
        let result = match op {
            VectorOp::Int(op) => {
                let (a, b) = operands(self);
                self.wrapping(op, a, b)
            }
            VectorOp::Float(op) => {
                let (a, b) = operands(self);
                self.float_op(op, inst, a, b)
            }
            VectorOp::IntCompare(cond) => {
                let (a, b) = operands(self);
                self.builder.ins().icmp(condition_codes(cond).0, a, b)
            }
            VectorOp::FloatCompare(cond) => {
                let (a, b) = operands(self);
                self.builder.ins().fcmp(condition_codes(cond).1, a, b)
            }
            VectorOp::AnyNegative => return scalar(self.builder.ins().vhigh_bits(I8, self.vectors[&args[0]])),
            VectorOp::Lane(lane) => return scalar(self.builder.ins().extractlane(self.vectors[&args[0]], lane)),
            VectorOp::Select => {
                let [mut mask, yes, no] = [0, 1, 2].map(|index| self.vectors[&args[index]]);
                if inst.repr != self.graph[args[0]].repr {
                    mask =
                        self.builder.ins().bitcast(ty(), MemFlagsData::new().with_endianness(Endianness::Little), mask);
                }
                self.builder.ins().bitselect(mask, yes, no)
            }
            VectorOp::Splat => {
                let lane = self.unboxed(args[0]);
                self.builder.ins().splat(ty(), lane)
            }
            VectorOp::Pack => {
                let (low, high) = (self.unboxed(args[0]), self.unboxed(args[1]));
                let both = self.builder.ins().splat(ty(), low);
                self.builder.ins().insertlane(both, high, 1)
            }
            VectorOp::Load(field) => {
                let address = self.address(field, args[0], args.get(1));
                self.builder.ins().load(ty(), unaligned, address, field.offset)
            }
            VectorOp::Store(field) => {
                let address = self.address(field, args[0], args.get(2));
                self.builder.ins().store(unaligned, self.vectors[&args[1]], address, field.offset);
                return None;
            }
        };
        self.vectors.insert(value, result);
        None
    }
}
