//! `__dict__`: a live view of the attributes of an instance, a class, a function or a module.
//!
//! Invariant: reads work on a fresh copy and writes go to the owner, so the view is never out of date.

use super::{OBJECT, assignment, attributes, call_method, is_exception, name_argument, subscript};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Dict, Foreign, Gc, Native, Outcome, Symbol, Tracer, Value, View, Vm};
use crate::syntax::operators::CompareKind;

struct Namespace(Value);

impl Foreign for Namespace {
    fn builtin_type(&self) -> &'static BuiltinType {
        &NAMESPACE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.0);
    }
}

macro_rules! reader {
    ($name:literal) => {
        Native::method($name, 0, Native::ANY_NUMBER, |vm, args| {
            let copy = snapshot(vm, args[0])?;
            call_method(vm, copy.into(), $name, &args[1..])
        })
    };
}

static NAMESPACE: BuiltinType = BuiltinType {
    name: "attribute_dict",
    base: Some(&OBJECT),
    constructor: None,
    methods: &[&[
        reader!("keys"),
        reader!("values"),
        reader!("items"),
        reader!("get"),
        reader!("copy"),
        reader!("__getitem__"),
        reader!("__contains__"),
        reader!("__len__"),
        reader!("__iter__"),
        Native::method("__repr__", 0, 0, |vm, args| {
            let copy = snapshot(vm, args[0])?;
            super::repr(vm, copy.into()).map(|text| vm.str_value(&text))
        }),
        Native::method("__eq__", 1, 1, |vm, args| {
            let copy = snapshot(vm, args[0])?;
            super::compare(vm, CompareKind::Eq, copy.into(), args[1])
        }),
        Native::method("__setitem__", 2, 2, |vm, args| store(vm, args[0], args[1], args[2]).map(|()| Value::NONE)),
        Native::method("__delitem__", 1, 1, delete),
        Native::method("update", 0, 1, update).with_keywords(),
        Native::method("__getattr__", 1, 1, |vm, _| Err(vm.unsupported("this use of __dict__"))),
    ]],
};

/// The getter of `__dict__`.
pub(super) fn of(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let has_one = match args[0].view() {
        View::Instance(instance) => super::slot_names::is_open(vm, instance.class()),
        view => matches!(view, View::Class(_) | View::Function(_) | View::Module(_)),
    };
    if !has_one {
        let name = vm.intern("__dict__");
        return Err(attributes::no_attribute(vm, args[0], name));
    }
    Ok(vm.new_object(Namespace(args[0])))
}

/// The attributes that a value holds itself, as a script sees them.
pub fn own_attributes(vm: &mut Vm, owner: Value) -> Vec<(Symbol, Value)> {
    let mut all = match owner.view() {
        View::Instance(instance) => instance.attributes(),
        View::Class(class) => class.members(),
        View::Module(module) => module.members(),
        View::Function(function) => {
            let entries = function.attributes.get().into_iter().flat_map(Gc::<Dict>::iter);
            entries.filter_map(|(name, value)| Some((name.as_str()?.as_symbol()?, value))).collect()
        }
        _ => Vec::new(),
    };
    let built_in: &[_] = if is_exception(vm, owner) {
        &["args", "__cause__", "__context__", "__traceback__"]
    } else if owner.as_function().is_some() {
        &["__name__", "__qualname__", "__module__", "__doc__"]
    } else {
        &["__qualname__"]
    };
    all.retain(|(name, _)| !name.as_str().starts_with('%') && !built_in.contains(&name.as_str()));
    all
}

fn owner(vm: &mut Vm, view: Value) -> Outcome<Value> {
    view.downcast::<Namespace>().map(|view| view.0).ok_or_else(|| super::wrong_receiver(vm, "dict", view))
}

fn snapshot(vm: &mut Vm, view: Value) -> Outcome<Gc<Dict>> {
    let (owner, copy) = (owner(vm, view)?, vm.new_dict());
    let attributes = own_attributes(vm, owner);
    vm.root(attributes).iter().try_for_each(|&(name, value)| copy.insert(vm, name.into(), value))?;
    Ok(copy)
}

/// What a `__dict__` holds at present, as a real dict. `None` for any other value.
pub fn namespace_as_dict(vm: &mut Vm, value: Value) -> Outcome<Option<Gc<Dict>>> {
    value.downcast::<Namespace>().map(|_| snapshot(vm, value)).transpose()
}

fn store(vm: &mut Vm, view: Value, name: Value, value: Value) -> Outcome<()> {
    let (owner, name) = (owner(vm, view)?, name_argument(vm, name)?);
    match owner.as_instance() {
        Some(instance) => instance.set_attribute(vm, name, value),
        None => assignment::store(vm, owner, name, value)?,
    }
    Ok(())
}

fn delete(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let copy = snapshot(vm, args[0])?;
    subscript::del_index(vm, copy.into(), args[1])?;
    let (owner, name) = (owner(vm, args[0])?, name_argument(vm, args[1])?);
    assignment::remove(vm, owner, name).map(|()| Value::NONE)
}

fn update(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let changes = vm.new_dict().into();
    let update = vm.intern("update");
    let update = attributes::get_attr(vm, changes, update)?;
    vm.call_with(update, args.after_first())?;
    let names = Cursor::over(vm, changes)?;
    while let Some(name) = names.next(vm)? {
        let value = subscript::get_index(vm, changes, name)?;
        store(vm, args[0], name, value)?;
    }
    Ok(Value::NONE)
}
