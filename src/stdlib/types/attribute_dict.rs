//! `__dict__`: a live view of the attributes of an instance, a class, a function or a module, with the methods of a dict.
//!
//! Invariant: the view holds nothing. What concerns one name goes straight to the owner, and any other method is the dict's
//! own, run on a fresh copy.

use super::dict::DICT;
use super::mapping_proxy;
use crate::model;
use crate::runtime::{Args, BuiltinType, Dict, Foreign, Gc, Native, Outcome, Symbol, Tracer, Value, Vm};

struct AttributeDict(Value);

impl Foreign for AttributeDict {
    fn builtin_type(&self) -> &'static BuiltinType {
        &ATTRIBUTE_DICT
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.0);
    }
}

macro_rules! on_a_copy {
    ($run:ident: $($name:literal)*) => {
        &[$(Native::method($name, 0, Native::ANY_NUMBER, |vm, args| $run(vm, $name, args)).with_keywords()),*]
    };
}

static ATTRIBUTE_DICT: BuiltinType = BuiltinType {
    name: "dict",
    base: Some(&DICT),
    constructor: DICT.constructor,
    methods: &[
        on_a_copy!(read: "keys" "values" "items" "copy" "__len__" "__iter__" "__reversed__"),
        on_a_copy!(combine: "__eq__" "__ne__" "__or__" "__ror__"),
        on_a_copy!(change: "update" "setdefault" "pop" "popitem" "clear" "__ior__" "__init__"),
        &[
            Native::method("__getitem__", 1, 1, |vm, args| {
                find(vm, args)?.ok_or_else(|| model::throw_key_error(vm, args[1]))
            }),
            Native::method("get", 1, 2, |vm, args| Ok(find(vm, args)?.or(args.get(2).copied()).unwrap_or(Value::NONE))),
            Native::method("__contains__", 1, 1, |vm, args| Ok(find(vm, args)?.is_some().into())),
            Native::method("__setitem__", 2, 2, |vm, args| {
                let (owner, name) = (owner(vm, args[0])?, name_for(vm, args[1])?);
                model::set_own_attribute(vm, owner, name, Some(args[2])).map(|()| Value::NONE)
            }),
            Native::method("__delitem__", 1, 1, |vm, args| {
                find(vm, args)?.ok_or_else(|| model::throw_key_error(vm, args[1]))?;
                let (owner, name) = (owner(vm, args[0])?, name_for(vm, args[1])?);
                model::set_own_attribute(vm, owner, name, None).map(|()| Value::NONE)
            }),
            Native::method("__repr__", 0, 0, |vm, args| {
                let (owner, copy) = (owner(vm, args[0])?, snapshot(vm, args[0])?);
                let text = model::guard_cycle(vm, owner, "{...}", |vm| model::repr(vm, copy.into()))?;
                Ok(vm.str_value(&text))
            }),
        ],
    ],
};

/// The `__dict__` of a value that has one. That of a class can only be read.
pub fn of(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(module) = args[0].as_module() {
        crate::stdlib::import::load_parts(vm, module)?;
    }
    let view = vm.new_object(AttributeDict(args[0]));
    Ok(if args[0].as_class().is_some() { mapping_proxy::new(vm, view) } else { view })
}

/// What a `__dict__` holds at present, as a real dict. `None` for any other value.
pub fn as_dict(vm: &mut Vm, value: Value) -> Outcome<Option<Gc<Dict>>> {
    value.downcast::<AttributeDict>().map(|_| snapshot(vm, value)).transpose()
}

fn owner(vm: &mut Vm, view: Value) -> Outcome<Value> {
    view.downcast::<AttributeDict>().map(|view| view.0).ok_or_else(|| model::wrong_receiver(vm, "dict", view))
}

fn name_for(vm: &mut Vm, key: Value) -> Outcome<Symbol> {
    match key.unwrapped().as_str() {
        Some(name) => Ok(vm.symbol(name)),
        None => Err(vm.unsupported("keys other than strings in a __dict__")),
    }
}

fn find(vm: &mut Vm, args: Args) -> Outcome<Option<Value>> {
    let owner = owner(vm, args[0])?;
    let name = args[1].unwrapped().as_str().map(|name| vm.symbol(name));
    Ok(name.and_then(|name| model::own_attribute(vm, owner, name)))
}

fn snapshot(vm: &mut Vm, view: Value) -> Outcome<Gc<Dict>> {
    let (owner, copy) = (owner(vm, view)?, vm.new_dict());
    let attributes = model::own_attributes(vm, owner);
    vm.root(attributes).iter().try_for_each(|&(name, value)| copy.insert(vm, name.into(), value))?;
    Ok(copy)
}

fn call_on(vm: &mut Vm, dict: Gc<Dict>, method: &str, args: Args) -> Outcome<Value> {
    let name = vm.intern(method);
    let method = model::get_attr(vm, dict.into(), name)?;
    vm.call_with(method, args)
}

fn read(vm: &mut Vm, method: &str, args: Args) -> Outcome<Value> {
    snapshot(vm, args[0]).and_then(|copy| call_on(vm, copy, method, args.after_first()))
}

/// The other operand may be a view too.
fn combine(vm: &mut Vm, method: &str, args: Args) -> Outcome<Value> {
    match args.get(1).map(|&other| as_dict(vm, other)).transpose()?.flatten() {
        Some(other) => read(vm, method, Args::positional(&[args[0], other.into()])),
        None => read(vm, method, args),
    }
}

/// Whatever the method does to the copy is then done to the owner.
fn change(vm: &mut Vm, method: &str, args: Args) -> Outcome<Value> {
    let (owner, before) = (owner(vm, args[0])?, snapshot(vm, args[0])?);
    let after = before.copy(vm)?;
    let result = call_on(vm, after, method, args.after_first())?;
    for (key, _) in before.iter() {
        if after.lookup(vm, key)?.is_none() {
            name_for(vm, key).and_then(|name| model::set_own_attribute(vm, owner, name, None))?;
        }
    }
    for (key, value) in after.iter() {
        if before.lookup(vm, key)?.is_none_or(|old| !old.is(value)) {
            name_for(vm, key).and_then(|name| model::set_own_attribute(vm, owner, name, Some(value)))?;
        }
    }
    Ok(if result.is(after.into()) { args[0] } else { result })
}
