//! Lowering calls: to helpers, natives, the interpreter's general routines and other units.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, InstBuilder, Signature, SourceLoc};
use cranelift_codegen::isa::CallConv;

use super::lower::Lowering;
use super::thunks::values_slot;
use super::values::{Held, machine_types, registers, trusted};
use crate::bytecode::Reg;
use crate::jit::helpers::{Helper, Param};
use crate::jit::ir::memory::Effects;
use crate::jit::ir::state::{Place, Reason};
use crate::jit::ir::{Exit, Inst, Opcode, Val};
use crate::jit::native::{self, Mailbox, RawValue};
use crate::runtime::{Tag, TypeSet, UnboxedCall, Value};

/// The lowest and the highest register that an opcode touches.
fn register_span(place: Place) -> (usize, usize) {
    let (mut low, mut high) = (usize::MAX, 0);
    let mut include = |reg: Reg| (low, high) = (low.min(reg.index()), high.max(reg.index()));
    place.op().each_read(&mut include);
    place.op().each_write(&mut include);
    (low.min(high), high)
}

fn offset_of_value(index: usize) -> i32 {
    (index * size_of::<Value>()) as i32
}

impl Lowering<'_, '_> {
    pub fn call_c(&mut self, function: *const (), args: &[ir::Value], results: &[ir::Type]) -> Vec<ir::Value> {
        self.publish_origin();
        let target = self.word(function as usize);
        self.backend.call_c(self.builder, target, args, results)
    }

    pub fn mailbox(&mut self) -> ir::Value {
        self.word(self.backend.addresses.mailbox)
    }

    /// Calls `function(vm, operands...)` without disturbing any register, and gives the first word of its result.
    pub fn call_preserving(&mut self, function: *const (), operands: &[ir::Value]) -> ir::Value {
        self.publish_origin();
        let (mailbox, function) = (self.mailbox(), self.word(function as usize));
        self.builder.ins().store(trusted(), function, mailbox, offset_of!(Mailbox, function) as i32);
        for (index, &operand) in operands.iter().enumerate() {
            self.builder.ins().store(trusted(), operand, mailbox, (offset_of!(Mailbox, operand) + 8 * index) as i32);
        }
        let signature = self.builder.import_signature(Signature::new(CallConv::PreserveAll));
        let trampoline = self.word(self.backend.trampoline.as_ref().map_or(0, |stub| stub.address));
        self.builder.ins().call_indirect(signature, trampoline, &[]);
        self.builder.ins().load(I64, trusted(), mailbox, offset_of!(Mailbox, result) as i32)
    }

    /// Calls a general routine, which takes the VM first and gives one or two words. On a path that is rarely taken, it
    /// saves every register itself, so that the usual path need spill none.
    fn call_general(&mut self, function: *const (), args: &[ir::Value], results: &[ir::Type]) -> Vec<ir::Value> {
        if !self.is_cold() {
            return self.call_c(function, args, results);
        }
        let (first, mailbox) = (self.call_preserving(function, &args[1..]), self.mailbox());
        vec![first, self.builder.ins().load(I64, trusted(), mailbox, offset_of!(Mailbox, result) as i32 + 8)]
    }

    /// The word that is a stack limit, or all ones while there is a request.
    pub fn guard_word(&mut self) -> ir::Value {
        let address = self.word(self.backend.addresses.guard);
        self.builder.ins().load(I64, trusted(), address, 0)
    }

    pub fn poll(&mut self, inst: &Inst) {
        let word = self.guard_word();
        let is_quiet = self.builder.ins().icmp_imm_s(IntCC::NotEqual, word, -1);
        let (serve, next) = (self.cold_block(), self.continuation());
        self.builder.ins().brif(is_quiet, next, &[], serve, &[]);
        self.builder.switch_to_block(serve);
        let threw = self.call_preserving(native::poll as *const (), &[]);
        self.exit_when(threw, true, inst.exit.expect("a poll can throw"));
        self.builder.ins().jump(next, &[]);
        self.builder.switch_to_block(next);
    }

    pub fn scratch(&mut self, count: usize) -> ir::Value {
        let slot = *self.scratch.get_or_insert_with(|| values_slot(self.builder, 1));
        let size = &mut self.builder.func.sized_stack_slots[slot].size;
        *size = (*size).max(offset_of_value(count) as u32);
        self.builder.ins().stack_addr(I64, slot, 0)
    }

    fn frame_shape(&self, exit: Exit) -> u32 {
        let Opcode::Snapshot(shape) = self.graph[exit.state].op else { unreachable!("an exit has a snapshot") };
        shape
    }

    /// The depth of the frame that is making a call, which may be an inlined one, plus `more`.
    fn depth_at(&mut self, exit: Exit, more: usize) -> ir::Value {
        let frames = self.graph.frame_shapes[self.frame_shape(exit) as usize].len();
        self.builder.ins().iadd_imm_s(self.depth, (frames - 1 + more) as i64)
    }

    /// The VM, brought up to date for a call that may run script code.
    fn vm_for_call(&mut self, exit: Option<Exit>) -> ir::Value {
        let vm = self.word(self.backend.addresses.vm);
        if let Some(exit) = exit {
            let depth = self.depth_at(exit, 0);
            self.builder.ins().store(trusted(), depth, vm, offset_of!(crate::runtime::Vm, depth) as i32);
        }
        vm
    }

    fn call_out(&mut self, inst: &Inst) {
        if let Some(exit) = inst.exit {
            self.backend.call_out(self.builder, self.calls.address_of(self.frame_shape(exit)));
        }
    }

    /// `result` is that of a call, or the status of a step.
    pub fn threw(&mut self, result: Held) -> ir::Value {
        match result {
            Held::Boxed { tag, .. } => self.builder.ins().icmp_imm_s(IntCC::Equal, tag, RawValue::THREW as i64),
            Held::Unboxed(_, status) => self.builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, status, 1),
        }
    }

    fn exit_if_thrown(&mut self, result: Held, inst: &Inst) {
        if let Some(exit) = inst.exit.filter(|exit| exit.cause.reason != Reason::Caught) {
            if self.exits.result_is_checked_next && !self.backend.options.stress_deopt {
                return self.exits.untested_call = Some((result, exit));
            }
            let threw = self.threw(result);
            self.exit_when(threw, true, exit);
        }
    }

    fn unless_thrown(&mut self, results: &[ir::Value], inst: &Inst) -> Held {
        let result = Held::Boxed { tag: results[0], bits: results[1] };
        self.exit_if_thrown(result, inst);
        result.convert(self.builder, inst.ty)
    }

    pub fn call_helper(&mut self, helper: Helper, inst: &Inst) -> Held {
        let (mut args, mut given) = (Vec::new(), inst.args.iter().copied());
        let mut next = || given.next().expect("the verifier counts the operands");
        for param in helper.params {
            match param {
                Param::Vm => args.push(self.vm_for_call(inst.exit)),
                Param::Value => args.extend(self.held_as(next(), TypeSet::ANY).parts()),
                Param::Unboxed(_) => args.push(self.unboxed(next())),
            }
        }
        if inst.op.writes() == Effects::ALL {
            self.call_out(inst);
        }
        let results = self.call_c(helper.address, &args, registers(inst.repr));
        let result = Held::take(inst.ty, &mut results.into_iter());
        self.exit_if_thrown(result, inst);
        result
    }

    pub fn call_value(&mut self, inst: &Inst) -> Held {
        let array = self.scratch(inst.args.len());
        for (index, &arg) in inst.args.iter().enumerate() {
            self.held(arg).store(self.builder, array, offset_of_value(index));
        }
        self.call_out(inst);
        let args = [self.vm_for_call(inst.exit), array, self.word(inst.args.len() - 1)];
        let results = self.call_general(native::call_value as *const (), &args, &[I64, I64]);
        self.unless_thrown(&results, inst)
    }

    pub fn call_unboxed(&mut self, result: Tag, inst: &Inst) -> Held {
        const SLOT: usize = size_of::<u64>();
        let slots = self.scratch(UnboxedCall::SLOTS * SLOT / size_of::<Value>());
        for (index, &arg) in inst.args[2..].iter().enumerate() {
            self.held(arg).store_payload(self.builder, slots, (index * SLOT) as i32);
        }
        let (entry, context, vm) =
            (self.unboxed(inst.args[0]), self.unboxed(inst.args[1]), self.vm_for_call(inst.exit));
        let succeeded = self.backend.call_c(self.builder, entry, &[context, vm, slots], &[I8])[0];
        self.exit_when(succeeded, false, inst.exit.expect("a call can throw"));
        Held::Unboxed(result, self.builder.ins().load(machine_types(result.into())[0], trusted(), slots, 0))
    }

    pub fn call_compiled(&mut self, index: usize, call: Val) -> Held {
        let inst = &self.graph[call];
        let link = &self.linkage.expect("only a unit calls others").callees[index];
        let function = (inst.args.len() > link.params.len()).then_some(Tag::Function.into());
        let mut args = vec![self.depth_at(inst.exit.expect("a call can throw"), 1)];
        for (&arg, types) in inst.args.iter().zip(function.into_iter().chain(link.params.iter().copied())) {
            args.extend(self.held_as(arg, types).parts());
        }
        let slot = self.word(link.slot);
        let target = self.builder.ins().load(I64, trusted(), slot, 0);
        // The label leads from the return address back to the call.
        self.builder.set_srcloc(SourceLoc::new(call.0));
        let results = self.backend.call_c(self.builder, target, &args, &[I64, I64]);
        if !self.backend.options.keeps_journal {
            self.builder.set_srcloc(SourceLoc::default());
        }
        self.unless_thrown(&results, inst)
    }

    /// Only the registers that the opcode touches are laid out.
    pub fn step(&mut self, place: Place, inst: &Inst) -> ir::Value {
        let (low, high) = register_span(place);
        let scratch = self.scratch(high - low + 1);
        let mut inputs = inst.args.iter();
        place.op().each_read(|reg| {
            let input = *inputs.next().expect("a step has an argument for each register that it reads");
            self.held(input).store(self.builder, scratch, offset_of_value(reg.index() - low));
        });
        let regs = self.builder.ins().iadd_imm_s(scratch, -i64::from(offset_of_value(low)));
        self.call_out(inst);
        let args = [self.vm_for_call(inst.exit), self.word(place.code.address()), self.word(place.pc as usize), regs];
        let status = self.call_general(native::step as *const (), &args, &[I64])[0];
        let status = self.builder.ins().ireduce(I8, status);
        self.exit_if_thrown(Held::Unboxed(Tag::Bool, status), inst);
        status
    }

    pub fn step_result(&mut self, step: Val, reg: Reg) -> Held {
        let Opcode::Step { place, .. } = self.graph[step].op else { unreachable!("a result comes from a step") };
        let scratch = self.scratch(0);
        Held::load(self.builder, TypeSet::ANY, scratch, offset_of_value(reg.index() - register_span(place).0))
    }
}
