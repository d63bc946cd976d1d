//! Setting and deleting attributes, by running their plans.

use super::attributes::{call_hook, lacking_accessor, no_attribute};
use super::resolution::{for_changing, is_getter};
use super::special::Special;
use super::{class_of, classes, construction, holder_of, resolve, set_own_attribute, type_name};
use crate::runtime::access::{Access, AccessPlan, keeps_type};
use crate::runtime::{Exc, Outcome, Raised, Symbol, Value, View, Vm, throw};
use crate::syntax::operators::Rules;

pub fn set_attr(vm: &mut Vm, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    let holder = holder_of(vm, object);
    let plan = resolve(vm, Rules::Standard, holder, name, Access::Set);
    run_store(vm, plan, object, name, value)
}

pub fn del_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<()> {
    let holder = holder_of(vm, object);
    let plan = resolve(vm, Rules::Standard, holder, name, Access::Delete);
    run_deletion(vm, plan, object, name)
}

/// `object.__setattr__`
pub(super) fn store(vm: &mut Vm, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    let holder = holder_of(vm, object);
    let plan = for_changing(vm, holder, name, Access::Set);
    run_store(vm, plan, object, name, value)
}

/// `object.__delattr__`
pub(super) fn remove(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<()> {
    let holder = holder_of(vm, object);
    let plan = for_changing(vm, holder, name, Access::Delete);
    run_deletion(vm, plan, object, name)
}

/// Runs a plan that was made for the holder of `object`.
#[inline]
pub fn run_store(vm: &mut Vm, plan: AccessPlan, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    match (plan, object.view()) {
        (AccessPlan::ReplaceField(field, variant), View::Instance(instance))
            if !keeps_type(instance.field(field).tag(), value.tag()) =>
        {
            vm.language.set_attr(vm, variant, object, name, value)
        }
        (AccessPlan::Field(_) | AccessPlan::AddField | AccessPlan::ReplaceField(..), View::Instance(instance)) => {
            instance.set_attribute(vm, name, value);
            Ok(())
        }
        (AccessPlan::Variable(variable), _) if variable.try_store(value) => Ok(()),
        (AccessPlan::Variable(_) | AccessPlan::Own, _) => store_own(vm, object, name, value),
        (AccessPlan::Accessor(setter), _) => vm.call(setter, &[object, value]).map(drop),
        (AccessPlan::Hook(hook), _) => call_hook(vm, hook, object, &[name.into(), value]).map(drop),
        (AccessPlan::Descriptor { method, descriptor, .. }, _) => {
            call_hook(vm, method, descriptor.into(), &[object, value]).map(drop)
        }
        (AccessPlan::Key, View::Hybrid(hybrid)) => hybrid.store(vm, name.into(), value),
        (AccessPlan::Custom(variant), _) => vm.language.set_attr(vm, variant, object, name, value),
        (AccessPlan::Refused(refuse), _) => Err(refuse(vm, object, name)),
        _ => unreachable!("this is no plan for a store to the object"),
    }
}

#[inline(never)]
fn store_own(vm: &mut Vm, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    match object.view() {
        View::Class(class) if name == vm.special(Special::Name) => match value.unwrapped().as_str() {
            Some(text) => class.rename(vm.symbol(text)),
            None => {
                let found = type_name(vm, value);
                throw!(vm, TypeError, "can only assign string to {}.__name__, not '{found}'", class.name());
            }
        },
        View::Class(class) if name == vm.special(Special::QualifiedName) => {
            classes::set_qualified_name(vm, class, value)?
        }
        View::Class(class) => {
            classes::check_member(vm, class, name)?;
            class.define(vm, name, value);
            construction::member_changed(vm, class, name);
        }
        View::Instance(_) => set_own_attribute(vm, object, name, Some(value))?,
        View::Module(module) => module.variable(vm, name).store(value),
        View::Dict(dict) => dict.insert(vm, name.into(), value)?,
        View::Function(function) => function.attribute_dict(vm).insert(vm, name.into(), value)?,
        _ => unreachable!("nothing else is stored to by name"),
    }
    Ok(())
}

fn run_deletion(vm: &mut Vm, plan: AccessPlan, object: Value, name: Symbol) -> Outcome<()> {
    let existed = match (plan, object.view()) {
        (AccessPlan::Own, View::Instance(instance)) => match super::namespace::shared_attributes(vm, instance) {
            Some(dict) => dict.remove(vm, name.into())?.is_some(),
            None => instance.delete_attribute(vm, name),
        },
        (AccessPlan::Own, View::Class(class)) => {
            class.delete(vm, name).then(|| construction::member_changed(vm, class, name)).is_some()
        }
        (AccessPlan::Own, View::Module(module)) => module.delete(vm, name),
        (AccessPlan::Own, View::Dict(dict)) => dict.remove(vm, name.into())?.is_some(),
        (AccessPlan::Own, View::Function(function)) => {
            function.attributes.get().map(|own| own.remove(vm, name.into())).transpose()?.flatten().is_some()
        }
        (AccessPlan::Accessor(deleter), _) => return vm.call(deleter, &[object]).map(drop),
        (AccessPlan::Hook(hook), _) => return call_hook(vm, hook, object, &[name.into()]).map(drop),
        (AccessPlan::Descriptor { method, descriptor, .. }, _) => {
            return call_hook(vm, method, descriptor.into(), &[object]).map(drop);
        }
        (AccessPlan::Refused(refuse), _) => return Err(refuse(vm, object, name)),
        _ => unreachable!("this is no plan for a deletion from the object"),
    };
    if existed { Ok(()) } else { Err(no_attribute(vm, object, name)) }
}

#[cold]
pub(super) fn no_setter(vm: &mut Vm, object: Value, name: Symbol) -> Raised {
    lacking_accessor(vm, object, name, "setter")
}

#[cold]
pub(super) fn no_deleter(vm: &mut Vm, object: Value, name: Symbol) -> Raised {
    lacking_accessor(vm, object, name, "deleter")
}

#[cold]
pub(super) fn not_settable(vm: &mut Vm, _: Value, _: Symbol) -> Raised {
    vm.throw(Exc::AttributeError, Special::Set.name())
}

#[cold]
pub(super) fn not_deletable(vm: &mut Vm, _: Value, _: Symbol) -> Raised {
    vm.throw(Exc::AttributeError, Special::Delete.name())
}

#[cold]
pub(super) fn unassignable(vm: &mut Vm, _: Value, name: Symbol) -> Raised {
    vm.unsupported(format!("assignment to {name}"))
}

#[cold]
pub(super) fn unwritable(vm: &mut Vm, object: Value, name: Symbol) -> Raised {
    if let Some(class) = object.as_class() {
        let message = format!("cannot set '{name}' attribute of immutable type '{}'", class.name());
        return vm.throw(Exc::TypeError, message);
    }
    let Some(inherited) = class_of(vm, object).lookup(name) else { return no_attribute(vm, object, name) };
    let owner = type_name(vm, object);
    let message = match object.view() {
        _ if !is_getter(inherited) => format!("'{owner}' object attribute '{name}' is read-only"),
        View::Range(_) | View::Complex(_) => "readonly attribute".into(),
        _ if object.downcast::<super::Slice>().is_some() => "readonly attribute".into(),
        _ => format!("attribute '{name}' of '{owner}' objects is not writable"),
    };
    vm.throw(Exc::AttributeError, message)
}
