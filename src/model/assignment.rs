//! Setting and deleting attributes.
//!
//! Invariant: whether an instance may take an attribute depends only on its shape and the name, since the engine
//! remembers the answer. A library's `__setattr__` must keep to that too.

use super::attributes::{has_keys_as_attributes, is_getter, lacking_accessor, no_attribute};
use super::descriptors::Property;
use super::special::{Special, invoke, overridden};
use super::{class_of, classes, contains, type_name};
use crate::runtime::{Class, Exc, Gc, Outcome, Raised, Symbol, Value, View, Vm, throw};

pub fn set_attr(vm: &mut Vm, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    let class = class_of(vm, object);
    match overridden(vm, class, Special::SetAttr) {
        Some(method) => invoke(vm, method, object, &[name.into(), value]).map(drop),
        None => store(vm, object, name, value),
    }
}

pub fn del_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<()> {
    let class = class_of(vm, object);
    match overridden(vm, class, Special::DelAttr) {
        Some(method) => invoke(vm, method, object, &[name.into()]).map(drop),
        None => remove(vm, object, name),
    }
}

/// `object.__setattr__`
pub(super) fn store(vm: &mut Vm, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    let class = class_of(vm, object);
    let inherited = class.lookup(name).unwrap_or(Value::UNSET);
    if let Some(property) = inherited.downcast::<Property>() {
        if property.setter.is_none() {
            return Err(lacking_accessor(vm, inherited, object, "setter"));
        }
        return vm.call(property.setter, &[object, value]).map(drop);
    }
    let is_structural = matches!(name.as_str(), "__class__" | "__dict__" | "__bases__" | "__defaults__" | "__code__");
    if is_getter(inherited) && (is_structural || object.as_class().is_some() && name.as_str() == "__name__") {
        return Err(vm.unsupported(format!("assignment to {name}")));
    }
    match object.view() {
        View::Instance(instance) if instance.attribute(name).is_some() || has_room(vm, class, name)? => {
            instance.set_attribute(vm, name, value);
        }
        View::Class(class) => {
            check_mutable(vm, class, name)?;
            classes::check_member(vm, class, name)?;
            class.define(vm, name, value);
            if name == vm.special(Special::New) {
                classes::review_construction(vm, class);
            }
        }
        View::Module(module) => module.variable(vm, name).store(value),
        View::Dict(dict) if has_keys_as_attributes(vm, dict) => dict.insert(vm, name.into(), value)?,
        View::Function(function) => {
            let attributes = function.attributes.get().unwrap_or_else(|| vm.new_dict());
            function.attributes.set(Some(attributes));
            attributes.insert(vm, name.into(), value)?;
        }
        _ => return Err(unwritable(vm, object, name, inherited)),
    }
    Ok(())
}

/// `object.__delattr__`
pub(super) fn remove(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<()> {
    let inherited = class_of(vm, object).lookup(name).unwrap_or(Value::UNSET);
    if let Some(property) = inherited.downcast::<Property>() {
        if property.deleter.is_none() {
            return Err(lacking_accessor(vm, inherited, object, "deleter"));
        }
        return vm.call(property.deleter, &[object]).map(drop);
    }
    let existed = match object.view() {
        View::Instance(instance) => instance.delete_attribute(vm, name),
        View::Class(class) => check_mutable(vm, class, name).map(|()| class.delete(vm, name))?,
        View::Module(module) => module.delete(vm, name),
        View::Dict(dict) if has_keys_as_attributes(vm, dict) => dict.remove(vm, name.into())?.is_some(),
        View::Function(function) => {
            function.attributes.get().map(|own| own.remove(vm, name.into())).transpose()?.flatten().is_some()
        }
        _ => return Err(unwritable(vm, object, name, inherited)),
    };
    if existed { Ok(()) } else { Err(no_attribute(vm, object, name)) }
}

/// Whether instances may have any attribute, rather than only those that `__slots__` lists.
pub(super) fn is_open(vm: &mut Vm, class: Gc<Class>) -> bool {
    let slots = vm.special(Special::Slots);
    let is_root = |class: Gc<Class>| class.builtin.is_some() && class.ancestors.is_empty();
    class.resolution_order().any(|class| !is_root(class) && class.own(slots).is_none())
}

fn has_room(vm: &mut Vm, class: Gc<Class>, name: Symbol) -> Outcome<bool> {
    if is_open(vm, class) {
        return Ok(true);
    }
    let (slots, anything) = (vm.special(Special::Slots), vm.intern("__dict__"));
    for owner in class.resolution_order() {
        let Some(listed) = owner.own(slots) else { continue };
        let listed = if listed.as_str().is_some() { vm.new_tuple(&[listed]).into() } else { listed };
        // A private slot is listed as it is written, before the class's name is put in front.
        let private = name
            .as_str()
            .strip_prefix('_')
            .and_then(|rest| rest.strip_prefix(owner.name().as_str().trim_start_matches('_')));
        let private = private.filter(|rest| rest.starts_with("__")).map(|rest| vm.intern(rest));
        for wanted in [name, anything].into_iter().chain(private) {
            if contains(vm, listed, wanted.into())? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn check_mutable(vm: &mut Vm, class: Gc<Class>, name: Symbol) -> Outcome<()> {
    if classes::is_builtin(vm, class) {
        throw!(vm, TypeError, "cannot set '{name}' attribute of immutable type '{}'", class.name());
    }
    Ok(())
}

fn unwritable(vm: &mut Vm, object: Value, name: Symbol, inherited: Value) -> Raised {
    let owner = type_name(vm, object);
    let message = match object.view() {
        _ if inherited.is_unset() => return no_attribute(vm, object, name),
        _ if !is_getter(inherited) => format!("'{owner}' object attribute '{name}' is read-only"),
        View::Range(_) | View::Complex(_) => "readonly attribute".into(),
        _ if object.downcast::<super::Slice>().is_some() => "readonly attribute".into(),
        _ => format!("attribute '{name}' of '{owner}' objects is not writable"),
    };
    vm.throw(Exc::AttributeError, message)
}
