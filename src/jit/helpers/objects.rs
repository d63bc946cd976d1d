//! Helpers for classes and attributes.

use super::Helper;
use super::abi::Attempt;
use crate::jit::ir::memory::Effects;
use crate::model;
use crate::runtime::{Class, Function, Gc, Instance, Str, Value, Vm};

pub const IS_INSTANCE: Helper = helper!(is_instance(_, _, _));
extern "C" fn is_instance(vm: &mut Vm, value: Value, class: Gc<Class>) -> bool {
    model::class_of(vm, value).is_subclass_of(class)
}

/// For a class whose metaclass has a say.
pub const KNOWN_INSTANCE_CHECK: Helper = helper!(known_instance_check(_, _, _)).reading(Effects::ALL);
extern "C" fn known_instance_check(vm: &mut Vm, value: Value, wanted: Gc<Class>) -> Attempt<bool> {
    let class = model::class_of(vm, value);
    model::known_instance_check(vm, class, wanted).into()
}

pub const CLASS_OF: Helper = helper!(class_of(_, _)).reading(Effects::ALL);
extern "C" fn class_of(vm: &mut Vm, value: Value) -> Gc<Class> {
    model::class_of(vm, value)
}

/// These two are for a site that has met too many shapes to have a case for each.
pub const OWN_ATTRIBUTE: Helper = helper!(own_attribute(_, _, _)).reading(Effects::ALL);
extern "C" fn own_attribute(vm: &mut Vm, instance: Gc<Instance>, name: Gc<Str>) -> Attempt<Value> {
    remembered(vm, instance, name, false).into()
}

pub const METHOD: Helper = helper!(method(_, _, _)).reading(Effects::ALL);
extern "C" fn method(vm: &mut Vm, instance: Gc<Instance>, name: Gc<Str>) -> Attempt<Gc<Function>> {
    remembered(vm, instance, name, true).and_then(Value::as_function).into()
}

#[inline(always)]
fn remembered(vm: &mut Vm, instance: Gc<Instance>, name: Gc<Str>, is_method: bool) -> Option<Value> {
    let found = name.as_symbol().and_then(|name| vm.lookups.find(instance, name));
    found.filter(|(meaning, _)| meaning.is_method() == is_method).map(|(_, value)| value)
}
