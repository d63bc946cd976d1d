//! `collections.defaultdict`, whose factory is the dict's `extra`.

use crate::model;
use crate::runtime::{Args, BuiltinType, Native, Outcome, Value, Vm, throw};
use crate::stdlib::types::dict::{DICT, fill, new_dict_of, receiver, reflected_union};

pub static DEFAULT_DICT: BuiltinType = BuiltinType {
    name: "collections.defaultdict",
    base: Some(&DICT),
    constructor: Some(&Native::function("defaultdict", 0, 2, new).with_keywords()),
    methods: &[&[
        Native::getter("default_factory", |vm, args| Ok(receiver(vm, args)?.extra.get())),
        Native::method("__missing__", 1, 1, missing),
        Native::method("__setattr__", 2, 2, set_attribute),
        Native::method("__ror__", 1, 1, reflected_union),
        Native::method("__repr__", 0, 0, repr),
    ]],
};

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let factory = args.first().copied().unwrap_or(Value::NONE);
    if !factory.is_none() && !model::is_callable(vm, factory) {
        throw!(vm, TypeError, "first argument must be callable or None");
    }
    let dict = new_dict_of(vm, &DEFAULT_DICT);
    dict.set_extra(factory);
    fill(vm, dict, args, 1)?;
    Ok(dict.into())
}

fn missing(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = receiver(vm, args)?;
    if dict.extra.get().is_none() {
        return Err(model::throw_key_error(vm, args[1]));
    }
    let value = vm.call(dict.extra.get(), &[])?;
    dict.insert(vm, args[1], value)?;
    Ok(value)
}

fn set_attribute(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (dict, name) = (receiver(vm, args)?, model::name_argument(vm, args[1])?);
    if name.as_str() != "default_factory" {
        return Err(model::no_attribute(vm, args[0], name));
    }
    dict.set_extra(args[2]);
    Ok(Value::NONE)
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = receiver(vm, args)?;
    let entries = model::guard_cycle(vm, args[0], "{...}", |vm| {
        let plain = dict.copy(vm)?;
        model::repr(vm, plain.into())
    })?;
    let text = format!("defaultdict({}, {entries})", model::repr(vm, dict.extra.get())?);
    Ok(vm.str_value(&text))
}
