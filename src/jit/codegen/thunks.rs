//! The small functions that join compiled code to Rust.

use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, Signature, StackSlotData, StackSlotKind};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use cranelift_module::{FuncId, Module};

use super::values::{Held, machine_types, signature, trusted, word};
use super::{Assembly, Backend, Callee, Stub};
use crate::jit::native::{self, Mailbox};
use crate::runtime::code::call_stack::Activation;
use crate::runtime::{Tag, TypeSet, Value, Vm};

/// Starts the entry block, and gives the function's parameters.
pub fn begin(builder: &mut FunctionBuilder) -> Vec<ir::Value> {
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    builder.block_params(entry).to_vec()
}

pub fn values_slot(builder: &mut FunctionBuilder, count: usize) -> ir::StackSlot {
    builder.create_sized_stack_slot(StackSlotData::new(
        StackSlotKind::ExplicitSlot,
        (count * size_of::<Value>()) as u32,
        3,
    ))
}

impl Backend {
    pub(super) fn unit_signature(&self, params: &[TypeSet]) -> Signature {
        let params = params.iter().flat_map(|&types| machine_types(types)).copied();
        signature(self.isa.default_call_conv(), std::iter::once(I64).chain(params), &[I64, I64])
    }

    /// Calls a C function whose parameters have the types of `args`.
    pub(super) fn call_c(
        &self,
        builder: &mut FunctionBuilder,
        target: ir::Value,
        args: &[ir::Value],
        results: &[ir::Type],
    ) -> Vec<ir::Value> {
        let params = args.iter().map(|&arg| builder.func.dfg.value_type(arg));
        let signature = signature(self.isa.default_call_conv(), params, results);
        let signature = builder.import_signature(signature);
        let call = builder.ins().call_indirect(signature, target, args);
        builder.inst_results(call).to_vec()
    }

    /// Comes before a call that may run script code, which may ask for the calls that are active. `inlined` is the
    /// address of those that this frame stands for, or zero for none.
    pub(super) fn call_out(&self, builder: &mut FunctionBuilder, inlined: usize) {
        let vm = word(builder, self.addresses.vm);
        let activation = builder.ins().load(I64, trusted(), vm, offset_of!(Vm, activation) as i32);
        let (frame, inlined) = (builder.ins().get_frame_pointer(I64), word(builder, inlined));
        builder.ins().store(trusted(), frame, activation, offset_of!(Activation, frame) as i32);
        builder.ins().store(trusted(), inlined, activation, offset_of!(Activation, inlined) as i32);
    }

    /// An ordinary call in a cold block that rejoins a loop would make the register allocator spill in the hot path too.
    pub(super) fn compile_trampoline(&self) -> Result<Stub, String> {
        let mut assembly = self.assembly();
        let trampoline = assembly.define(Signature::new(CallConv::PreserveAll), |builder, _| {
            begin(builder);
            let mailbox = word(builder, self.addresses.mailbox);
            let operands = offset_of!(Mailbox, operand);
            let [function, first, second, third] =
                [offset_of!(Mailbox, function), operands, operands + 8, operands + 16]
                    .map(|offset| builder.ins().load(I64, trusted(), mailbox, offset as i32));
            let vm = word(builder, self.addresses.vm);
            let results = self.call_c(builder, function, &[vm, first, second, third], &[I64, I64]);
            for (offset, result) in (offset_of!(Mailbox, result) as i32..).step_by(8).zip(results) {
                builder.ins().store(trusted(), result, mailbox, offset);
            }
            builder.ins().return_(&[]);
        })?;
        assembly.into_stub(trampoline)
    }

    /// Unboxes an array of parameters for `body`. If `takes_first`, the first of `params` comes separately.
    pub(super) fn define_entrance(
        &self,
        assembly: &mut Assembly,
        body: FuncId,
        params: &[TypeSet],
        takes_first: bool,
    ) -> Result<FuncId, String> {
        assembly.define(signature(self.isa.default_call_conv(), [I64; 4], &[I64, I64]), |builder, module| {
            let given = begin(builder);
            let mut args = given[..1 + usize::from(takes_first)].to_vec();
            for (index, &types) in params[usize::from(takes_first)..].iter().enumerate() {
                args.extend(Held::load(builder, types, given[2], (index * size_of::<Value>()) as i32).parts());
            }
            let body = module.declare_func_in_func(body, builder.func);
            // The two may lie in different mappings.
            builder.func.dfg.ext_funcs[body].colocated = false;
            let call = builder.ins().call(body, &args);
            let results = builder.inst_results(call).to_vec();
            builder.ins().return_(&results);
        })
    }

    /// Boxes the arguments of a call from compiled code, for the interpreter.
    pub(super) fn define_stub(&self, assembly: &mut Assembly, callee: &Callee) -> Result<FuncId, String> {
        let (params, function) = (&callee.params, callee.stand_in);
        let all: Vec<_> =
            function.is_none().then_some(Tag::Function.into()).into_iter().chain(params.iter().copied()).collect();
        assembly.define(self.unit_signature(&all), |builder, _| {
            let given = begin(builder);
            let mut parts = given[1..].iter().copied();
            let function = match function {
                Some(function) => word(builder, function),
                None => parts.next().expect("the function is passed first"),
            };
            let slot = values_slot(builder, params.len().max(1));
            let array = builder.ins().stack_addr(I64, slot, 0);
            for (index, &types) in params.iter().enumerate() {
                Held::take(types, &mut parts).store(builder, array, (index * size_of::<Value>()) as i32);
            }
            self.call_out(builder, 0);
            let (target, vm) =
                (word(builder, native::call_interpreted as *const () as usize), word(builder, self.addresses.vm));
            let results = self.call_c(builder, target, &[vm, function, array, given[0]], &[I64, I64]);
            builder.ins().return_(&results);
        })
    }
}
