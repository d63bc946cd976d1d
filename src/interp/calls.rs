//! The general routine for calls.

use crate::runtime::code::{Feedback, Target};
use crate::runtime::{Args, Outcome, Value, View, Vm, model};

/// Records what a call site dispatched on.
#[inline]
pub fn record_callee(feedback: &Feedback, callee: Value) {
    feedback.add_target(match callee.view() {
        View::Function(function) => Target::Code(function.code),
        View::Method(method) => match method.function.view() {
            View::Function(function) => Target::BoundCode(function.code),
            View::Native(native) => Target::BoundNative(native),
            _ => return feedback.has_many_targets.set(true),
        },
        View::Instance(instance) => Target::Shape(instance.shape.get()),
        _ => Target::Value(callee),
    });
}

/// Calls anything. Instances of plain classes are made here, exactly as compiled code makes them.
#[inline]
pub fn call(vm: &mut Vm, callee: Value, args: Args) -> Outcome<Value> {
    match callee.view() {
        View::Native(native) => vm.call_native(native, args),
        View::Class(class) if let Some(initializer) = class.plain_initializer(vm) => {
            let instance = vm.new_instance(class).into();
            let result = vm.call_bound(initializer.value.get(), instance, args)?;
            if result.is_none() { Ok(instance) } else { Err(model::init_returned(vm, result)) }
        }
        _ => vm.call_with(callee, args),
    }
}
