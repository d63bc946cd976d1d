//! The short way from Rust, or from a call that compiled code could not resolve, into a function that is compiled.

use super::unit::Unit;
use crate::interp;
use crate::runtime::{Executor, Function, Gc, Generator, GeneratorState, Outcome, Value, Vm};

pub const EXECUTOR: Executor = Executor { call, resume, ..interp::EXECUTOR };

#[inline(always)]
pub fn call(vm: &mut Vm, function: Gc<Function>, args: &[Value]) -> Outcome<Value> {
    let code = function.code;
    match Unit::at(&code.compiled) {
        Some(unit) if args.len() == code.direct_arity as usize && vm.depth < vm.depth_limit && unit.accepts(args) => {
            vm.depth += 1;
            let result = unit.call(vm, function, args);
            vm.depth -= 1;
            result
        }
        _ => (interp::EXECUTOR.call)(vm, function, args),
    }
}

#[inline(always)]
pub fn resume(vm: &mut Vm, generator: Gc<Generator>) -> Outcome<Option<Value>> {
    let frame = &generator.frame;
    let code = frame.function.code;
    let is_ready = generator.state.get() == GeneratorState::Suspended && vm.depth < vm.depth_limit;
    let unit = is_ready.then(|| Unit::at(&code.feedback[code.pc_of(frame.site.get()) as usize].compiled)).flatten();
    let Some(unit) = unit else { return (interp::EXECUTOR.resume)(vm, generator) };
    generator.state.set(GeneratorState::Running);
    vm.depth += 1;
    let result = unit.continue_generator(vm, frame);
    interp::leave_generator(vm, generator, result)
}
