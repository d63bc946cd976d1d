//! Helpers for iterators that run script code, and for errors.

use super::Helper;
use super::abi::Throwing;
use crate::jit::executor;
use crate::jit::ir::memory::Effects;
use crate::model;
use crate::runtime::code::Code;
use crate::runtime::{Exc, Gc, Generator, Object, Pending, Raised, Value, Vm, iteration};

/// The next item, or unset at the end.
pub const NEXT_OF_OBJECT: Helper = helper!(next_of_object(_, _)).writing(Effects::ALL);
extern "C" fn next_of_object(vm: &mut Vm, iterator: Gc<Object>) -> Throwing {
    let next = iterator.inner().next(vm).unwrap_or_else(|| (vm.standard.next_of)(vm, iterator.into()));
    next.map(|item| item.unwrap_or(Value::UNSET)).into()
}

/// As that, for a generator.
pub const RESUME: Helper = helper!(resume(_, _)).writing(Effects::ALL);
extern "C" fn resume(vm: &mut Vm, generator: Gc<Generator>) -> Throwing {
    executor::resume(vm, generator).map(|item| item.unwrap_or(Value::UNSET)).into()
}

/// A tuple of the two items that the value unpacks into.
pub const AS_PAIR: Helper = helper!(as_pair(_, _)).writing(Effects::ALL);
extern "C" fn as_pair(vm: &mut Vm, item: Value) -> Throwing {
    if item.as_tuple().is_some_and(|tuple| tuple.len() == 2) {
        return Ok(item).into();
    }
    let mut pair = [Value::NONE; 2];
    iteration::unpack(vm, item, &mut pair, None).map(|()| Value::from(vm.new_tuple(&pair))).into()
}

/// The rest concern the pending error, so none may be moved or shared.
pub const IS_CATCHABLE: Helper = helper!(is_catchable(_)).writing(Effects::NONE);
extern "C" fn is_catchable(vm: &mut Vm) -> bool {
    vm.pending.as_ref().is_some_and(Pending::is_catchable)
}

pub const PASS_THROUGH: Helper = helper!(pass_through(_, _, _)).writing(Effects::NONE);
extern "C" fn pass_through(vm: &mut Vm, code: Gc<Code>, pc: usize) -> bool {
    vm.pending.as_mut().map(|pending| pending.pass_through(code, pc as u32)).is_some()
}

/// Whether the error was a `StopIteration`, which it then drops.
pub const CATCH_STOP_ITERATION: Helper = helper!(catch_stop_iteration(_)).writing(Effects::NONE);
extern "C" fn catch_stop_iteration(vm: &mut Vm) -> bool {
    let raised = Raised::already_pending(vm);
    model::pending_is(vm, &raised, Exc::StopIteration).then(|| vm.take_pending(raised)).is_some()
}
