//! `raise`, `except` and `with`.

use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    Native::function("%exception", 1, 2, |vm, args| model::make_exception(vm, args[0], args.get(1).copied())),
    Native::function("%catches", 2, 2, |vm, args| model::catches(vm, args[0], args[1]).map(Value::bool)),
    Native::function("%swap_handled", 1, 1, |vm, args| Ok(std::mem::replace(&mut vm.handling, args[0]))).isolated(),
    Native::function("%take_from_group", 2, 2, |vm, args| {
        model::take_from_group(vm, args[0], args[1]).map(|parts| vm.new_tuple(&parts).into())
    }),
    Native::function("%regroup", 3, 3, |vm, args| {
        model::regroup(vm, args[0], args[1], args[2].as_list().expect(super::FROM_FRONT_END))
    }),
    Native::function("%handled", 0, 0, handled).isolated(),
    // The exception that a `finally` block sees: the one on its way out, if there is one.
    Native::function("%pending", 1, 1, |vm, args| Ok(if args[0].is_none() { vm.handling } else { args[0] })).isolated(),
    Native::function("%context_manager", 1, 1, context_manager),
];

/// The exception for a bare `raise`.
fn handled(vm: &mut Vm, _: Args) -> Outcome<Value> {
    if vm.handling.is_none() {
        throw!(vm, RuntimeError, "No active exception to reraise");
    }
    Ok(vm.handling)
}

/// Gives its argument back, if `with` can use it.
fn context_manager(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let class = model::class_of(vm, args[0]);
    for (method, detail) in [("__enter__", ""), ("__exit__", " (missed __exit__ method)")] {
        if class.lookup(vm.intern(method)).is_none() {
            let name = model::type_name(vm, args[0]);
            throw!(vm, TypeError, "'{name}' object does not support the context manager protocol{detail}");
        }
    }
    Ok(args[0])
}
