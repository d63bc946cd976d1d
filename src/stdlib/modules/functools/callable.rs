//! What makes the module's Rust objects pass for functions: they can be called, and some take any attribute.

use super::cache::Cached;
use super::partial::Partial;
use crate::model;
use crate::runtime::{Args, Dict, Gc, Native, Outcome, Value, Vm};

/// For a type that implements `Foreign::call`.
pub static CALL: &[Native] = &[Native::method("__call__", 0, Native::ANY_NUMBER, call).with_keywords()];

pub static ATTRIBUTES: &[Native] = &[
    Native::method("__getattr__", 1, 1, get_attribute),
    Native::method("__setattr__", 2, 2, set_attribute),
    Native::getter("__dict__", |vm, args| attributes(vm, args).map(Value::from)),
];

fn call(vm: &mut Vm, args: Args) -> Outcome<Value> {
    vm.recurse(" while calling a Python object", |vm| vm.call_with(args[0], Args { values: &args.values[1..], ..args }))
}

fn attributes(vm: &mut Vm, args: Args) -> Outcome<Gc<Dict>> {
    let of_cached = args[0].downcast::<Cached>().map(|cached| cached.attributes);
    let found = of_cached.or(args[0].downcast::<Partial>().map(|partial| partial.attributes));
    found.ok_or_else(|| model::wrong_receiver(vm, "functools.partial", args[0]))
}

fn get_attribute(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = model::name_argument(vm, args[1])?;
    attributes(vm, args)?.lookup(vm, name.into())?.ok_or_else(|| model::no_attribute(vm, args[0], name))
}

fn set_attribute(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = model::name_argument(vm, args[1])?;
    attributes(vm, args)?.insert(vm, name.into(), args[2])?;
    Ok(Value::NONE)
}
