//! The general routine for calls.

use crate::model;
use crate::runtime::code::{Feedback, Seen, Site, Target};
use crate::runtime::{Args, Native, Outcome, Value, View, Vm};

/// Records what a call site dispatched on.
#[inline]
pub fn record_callee(feedback: &Feedback, callee: Value) {
    feedback.last_native.set(as_native(callee).map_or(0, |native| std::ptr::from_ref(native) as usize));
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

/// A native, or the constructor of a built-in type.
#[inline(always)]
pub fn as_native(callee: Value) -> Option<&'static Native> {
    callee.as_native().or_else(|| callee.as_class()?.builtin?.constructor)
}

#[inline(always)]
pub fn record_arguments(site: &Site, feedback: Option<&Feedback>, callee: Value, values: &[Value]) {
    feedback.inspect(|feedback| feedback.add_operands(values));
    match (values.first().map(|first| first.view()), feedback) {
        (Some(View::List(list)), _) => site.saw(Seen::storage(list.storage())),
        (Some(View::Instance(instance)), Some(feedback))
            if callee.as_native().is_some_and(|native| native.intrinsic.is_some()) =>
        {
            feedback.add_target(Target::Argument(instance.shape.get()));
        }
        _ => {}
    }
}

/// Calls anything. Instances of plain classes are made here, exactly as compiled code makes them.
#[inline]
pub fn call(vm: &mut Vm, callee: Value, args: Args) -> Outcome<Value> {
    match callee.view() {
        _ if let Some(native) = as_native(callee) => vm.call_native(native, args),
        View::Class(class) if let Some(initializer) = class.plain_initializer(vm) => {
            let instance = vm.new_instance(class).into();
            let result = vm.call_bound(initializer.value.get(), instance, args)?;
            if result.is_none() { Ok(instance) } else { Err(model::init_returned(vm, result)) }
        }
        _ => vm.call_with(callee, args),
    }
}
