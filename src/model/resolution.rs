//! The rules of attribute look-up, for reading, storing and deleting. They are written nowhere else.
//!
//! Invariant: resolving runs no script code, reaches no safepoint and changes nothing that a script can see, so the JIT may
//! do it for code that has never run. A descriptor that takes stores, such as a property, comes before an object's own
//! attribute, which comes before any other member of its class. For a class, that is its metaclass.

use super::assignment::{no_deleter, no_setter, not_deletable, not_settable, unassignable, unwritable};
use super::attributes::no_getter;
use super::descriptors::{Property, SUPER, class_method, static_method};
use super::{OBJECT, Special, TYPE, TupleField, WriteOnce, class_of, classes, namespace, object, slot_names, wrappers};
use crate::runtime::access::{Access, AccessPlan, Holder};
use crate::runtime::{Class, Gc, Instance, Role, Shape, Symbol, Tag, TypeSet, Value, Variable, View, Vm};
use crate::syntax::operators::Rules;

#[inline]
pub fn holder_of(vm: &mut Vm, object: Value) -> Holder {
    match object.view() {
        View::Instance(instance) => Holder::Instance(instance.shape.get()),
        View::Class(class) => Holder::Class(class),
        View::Module(module) => Holder::Module(module),
        View::Hybrid(_) => Holder::Hybrid,
        View::Function(_) => Holder::Open(class_of(vm, object)),
        View::Dict(dict) if dict.class.get().is_none() && vm.language.mixes_keys_and_attributes() => {
            Holder::Keys(class_of(vm, object))
        }
        _ => Holder::Value(class_of(vm, object)),
    }
}

/// How to make that access to the attribute `name` of any value with this holder.
#[inline]
pub fn resolve(vm: &mut Vm, rules: Rules, holder: Holder, name: Symbol, access: Access) -> AccessPlan {
    match (rules, holder, access) {
        (_, _, Access::GetWithoutHooks) => without_hooks(vm, holder, name, Access::Get),
        (_, _, Access::SetWithoutHooks) => for_changing(vm, holder, name, Access::Set),
        (Rules::Standard, _, Access::Get | Access::Call) => for_reading(vm, holder, name, access),
        (Rules::Standard, _, Access::Set | Access::Delete) => {
            intercepted(vm, holder, name, access).unwrap_or_else(|| for_changing(vm, holder, name, access))
        }
        (Rules::Custom(variant), _, Access::Delete) => AccessPlan::Custom(variant),
        (Rules::Custom(_), Holder::Hybrid, _) => AccessPlan::Key,
        (Rules::Custom(variant), Holder::Instance(shape), _) if let Some(field) = visible_field(vm, shape, name) => {
            if access == Access::Set {
                AccessPlan::ReplaceField(field, variant)
            } else {
                AccessPlan::Field(field)
            }
        }
        (Rules::Custom(variant), ..) => AccessPlan::Custom(variant),
    }
}

/// The class of the values that have this holder.
#[inline]
fn class_for(vm: &mut Vm, holder: Holder) -> Gc<Class> {
    match holder {
        Holder::Instance(shape) => shape.class,
        Holder::Value(class) | Holder::Open(class) | Holder::Keys(class) => class,
        Holder::Class(class) => class.metaclass.get().unwrap_or_else(|| vm.builtin_class(&TYPE)),
        Holder::Module(module) => class_of(vm, module.into()),
        Holder::Hybrid => vm.builtin_class(&OBJECT),
        Holder::Super { .. } => vm.builtin_class(&SUPER),
    }
}

/// The instance's own attribute, unless its class takes precedence.
#[inline]
fn visible_field(vm: &mut Vm, shape: Gc<Shape>, name: Symbol) -> Option<Gc<Shape>> {
    shape.field(name).filter(|_| shape.class.lookup(name).is_none_or(|member| !takes_precedence(vm, member)))
}

/// Whether a member of a class hides what its instances have of their own.
fn takes_precedence(vm: &mut Vm, member: Value) -> bool {
    match member.as_instance() {
        Some(descriptor) => takes_stores(vm, descriptor) && defines(vm, descriptor, Special::Get),
        None => member.downcast::<Property>().is_some(),
    }
}

fn defines(vm: &mut Vm, instance: Gc<Instance>, special: Special) -> bool {
    instance.class().find(vm.special(special)).is_some()
}

fn takes_stores(vm: &mut Vm, member: Gc<Instance>) -> bool {
    member.class().makes_descriptors.get()
        && (defines(vm, member, Special::Set) || defines(vm, member, Special::Delete))
}

pub(super) fn is_getter(member: Value) -> bool {
    member.as_native().is_some_and(|native| native.role == Role::Getter)
}

/// Whether the instance has been given a dict as its `__dict__`.
#[inline]
fn shares_attributes(vm: &mut Vm, shape: Gc<Shape>) -> bool {
    shape.class.has_shared_attributes.get() && shape.field(vm.special(Special::SharedAttributes)).is_some()
}

#[inline]
fn for_reading(vm: &mut Vm, holder: Holder, name: Symbol, access: Access) -> AccessPlan {
    let class = match holder {
        Holder::Instance(shape) => Some(shape.class),
        Holder::Class(class) => class.metaclass.get(),
        Holder::Value(class) => Some(class),
        _ => None,
    };
    match class.filter(|class| class.has_read_hooks.get()) {
        Some(class) => with_hooks(vm, class, holder, name, access),
        None => without_hooks(vm, holder, name, access),
    }
}

#[inline(never)]
fn with_hooks(vm: &mut Vm, class: Gc<Class>, holder: Holder, name: Symbol, access: Access) -> AccessPlan {
    use AccessPlan::*;
    match (before_fallback(vm, holder, name, access), class.find(vm.special(Special::GetAttr))) {
        (Missing, Some(hook)) => Hook(hook),
        (Getter(_) | Accessor(_) | Descriptor { .. } | Hook(_) | Own | Refused(_), Some(hook)) => Fallback(hook),
        (plan, _) => plan,
    }
}

/// What is tried before `__getattr__`.
pub(super) fn before_fallback(vm: &mut Vm, holder: Holder, name: Symbol, access: Access) -> AccessPlan {
    let hook = class_for(vm, holder).find(vm.special(Special::GetAttribute));
    match hook.filter(|hook| !object::is_default(hook.value.get())) {
        Some(hook) => AccessPlan::Hook(hook),
        None => without_hooks(vm, holder, name, access),
    }
}

/// What `object.__getattribute__` does.
pub(super) fn without_hooks(vm: &mut Vm, holder: Holder, name: Symbol, access: Access) -> AccessPlan {
    let plan = match holder {
        Holder::Instance(shape) if let Some(field) = visible_field(vm, shape, name) => return AccessPlan::Field(field),
        Holder::Instance(shape)
            if shares_attributes(vm, shape)
                && shape.class.lookup(name).is_none_or(|member| !takes_precedence(vm, member)) =>
        {
            AccessPlan::Own
        }
        Holder::Module(module) => {
            let variable = module.find(name).filter(|variable| variable.defined().is_some());
            variable.map_or(AccessPlan::Own, AccessPlan::Variable)
        }
        Holder::Class(class) => {
            let metaclass = class_for(vm, holder);
            match (metaclass.find(name), class.find(name)) {
                (Some(member), own)
                    if own.is_none() || is_getter(member.value.get()) || takes_precedence(vm, member.value.get()) =>
                {
                    of_variable(vm, member, metaclass, true)
                }
                (_, own) => own.map_or(AccessPlan::Missing, |member| of_variable(vm, member, class, false)),
            }
        }
        // No key may hide a method from a call.
        Holder::Keys(class)
            if access == Access::Call
                && let Some(method) = class.find(name) =>
        {
            of_variable(vm, method, class, true)
        }
        Holder::Open(_) | Holder::Keys(_) => AccessPlan::Own,
        Holder::Super { .. } if name.as_str() == "__class__" => AccessPlan::Constant(class_for(vm, holder).into()),
        Holder::Super { after, start, has_object } => {
            let member = start.find_after(after, name);
            member.map_or(AccessPlan::Missing, |member| of_variable(vm, member, start, has_object))
        }
        Holder::Value(class) if class.builtin.is_some_and(|builtin| std::ptr::eq(builtin, &SUPER)) => AccessPlan::Proxy,
        Holder::Instance(_) | Holder::Value(_) | Holder::Hybrid => {
            let class = class_for(vm, holder);
            match class.find(name) {
                Some(member) => of_variable(vm, member, class, true),
                // That of a built-in type is part of its look-up.
                None if class.builtin.is_some() => {
                    class.find(vm.special(Special::GetAttr)).map_or(AccessPlan::Missing, AccessPlan::Hook)
                }
                None => AccessPlan::Missing,
            }
        }
    };
    let class = match holder {
        Holder::Instance(shape) => shape.class,
        Holder::Super { start, .. } => start,
        _ => return plan,
    };
    match plan {
        AccessPlan::Bound(method)
            if class.wraps.get().is_some()
                && access == Access::Call
                && let Some(native) = method.as_native().filter(|native| wrappers::needs_only_payload(native)) =>
        {
            AccessPlan::BoundToPayload(native)
        }
        _ => plan,
    }
}

/// Reading a variable of `class`, through an object or through the class itself.
#[inline]
fn of_variable(vm: &mut Vm, variable: Gc<Variable>, class: Gc<Class>, has_object: bool) -> AccessPlan {
    let member = variable.value.get();
    match member.tag() {
        // Rebinding one of these changes the class's layout.
        Tag::Native | Tag::Object => of_member(vm, member, class, has_object),
        _ if member.as_instance().is_some_and(|instance| instance.class().makes_descriptors.get()) => {
            of_member(vm, member, class, has_object)
        }
        Tag::Function if has_object => AccessPlan::Method(variable),
        _ => AccessPlan::Variable(variable),
    }
}

/// As `of_variable`, for as long as the variable holds `member`.
#[inline(always)]
pub(super) fn of_member(vm: &mut Vm, member: Value, class: Gc<Class>, has_object: bool) -> AccessPlan {
    match member.view() {
        View::Native(native) if native.role == Role::ClassMethod => AccessPlan::BoundToClass(member, class),
        View::Native(native) if has_object && native.role == Role::Method => AccessPlan::Bound(member),
        View::Native(native) if has_object && native.role == Role::Getter => AccessPlan::Getter(native),
        View::Function(_) if has_object => AccessPlan::Bound(member),
        View::Object(foreign) if has_object && foreign.inner().binds_as_method() => AccessPlan::Bound(member),
        View::Object(_) => of_descriptor(member, class, has_object),
        View::Instance(descriptor) => of_instance(vm, descriptor, class, has_object),
        _ => AccessPlan::Constant(member),
    }
}

#[inline(never)]
fn of_instance(vm: &mut Vm, descriptor: Gc<Instance>, owner: Gc<Class>, has_object: bool) -> AccessPlan {
    match descriptor.class().find(vm.special(Special::Get)) {
        Some(method) => AccessPlan::Descriptor { method, descriptor, owner, has_object },
        None => AccessPlan::Constant(descriptor.into()),
    }
}

fn of_descriptor(member: Value, class: Gc<Class>, has_object: bool) -> AccessPlan {
    match (member.downcast::<Property>().filter(|_| has_object), class_method(member)) {
        (Some(property), _) if property.getter.is_none() => AccessPlan::Refused(no_getter),
        (Some(property), _) => match property.getter.downcast::<TupleField>() {
            Some(field) => AccessPlan::Item(field.0),
            None => AccessPlan::Accessor(property.getter),
        },
        (None, Some(function)) => AccessPlan::BoundToClass(function, class),
        (None, None) => AccessPlan::Constant(static_method(member).unwrap_or(member)),
    }
}

/// The plan, if the class's `__setattr__` or `__delattr__` has to be called.
fn intercepted(vm: &mut Vm, holder: Holder, name: Symbol, access: Access) -> Option<AccessPlan> {
    let special = if access == Access::Set { Special::SetAttr } else { Special::DelAttr };
    let hook = class_for(vm, holder).find(vm.special(special))?;
    let method = hook.value.get();
    let is_idle = object::is_default(method)
        || matches!((holder, access, method.downcast::<WriteOnce>()),
            (Holder::Instance(shape), Access::Set, Some(guard)) if guard.admits(shape, name));
    (!is_idle).then_some(AccessPlan::Hook(hook))
}

/// What `object.__setattr__` or `object.__delattr__` does.
pub(super) fn for_changing(vm: &mut Vm, holder: Holder, name: Symbol, access: Access) -> AccessPlan {
    let owner = class_for(vm, holder);
    let inherited = owner.lookup(name).unwrap_or(Value::UNSET);
    let is_store = access == Access::Set;
    if let Some(descriptor) = inherited.as_instance().filter(|&descriptor| takes_stores(vm, descriptor)) {
        return match descriptor.class().find(vm.special(if is_store { Special::Set } else { Special::Delete })) {
            Some(method) => AccessPlan::Descriptor { method, descriptor, owner, has_object: true },
            None => AccessPlan::Refused(if is_store { not_settable } else { not_deletable }),
        };
    }
    if let Some(property) = inherited.downcast::<Property>() {
        return match if is_store { property.setter } else { property.deleter } {
            lacking if lacking.is_none() => AccessPlan::Refused(if is_store { no_setter } else { no_deleter }),
            accessor => AccessPlan::Accessor(accessor),
        };
    }
    let is_structural =
        || matches!(name.as_str(), "__class__" | "__dict__" | "__bases__" | "__defaults__" | "__code__");
    match holder {
        Holder::Instance(_) if is_store && is_getter(inherited) && name == vm.special(Special::Dict) => {
            AccessPlan::Accessor((&namespace::SHARE).into())
        }
        _ if is_store && is_getter(inherited) && is_structural() => AccessPlan::Refused(unassignable),
        Holder::Instance(shape) if shares_attributes(vm, shape) => AccessPlan::Own,
        Holder::Instance(shape) if is_store => match shape.field(name) {
            Some(field) => AccessPlan::Field(field),
            // What was allowed once stays so, whatever becomes of `__slots__`, since caches remember it.
            None if shape.child(name).is_some() || slot_names::has_room(vm, shape.class, name) => AccessPlan::AddField,
            None => AccessPlan::Refused(unwritable),
        },
        Holder::Class(class) if classes::is_builtin(vm, class) => AccessPlan::Refused(unwritable),
        Holder::Class(class) if is_store => {
            const BINDS: TypeSet = TypeSet::all_of(&[Tag::Function, Tag::Native, Tag::Object, Tag::Instance]);
            // Storing a value that may bind can change the layout, and so can storing to a special name.
            let own = class.own_variable(name).filter(|variable| !variable.types().overlaps(BINDS));
            let own = own.filter(|_| !name.as_str().starts_with("__"));
            own.map_or(AccessPlan::Own, AccessPlan::Variable)
        }
        Holder::Module(module) if is_store => module.find(name).map_or(AccessPlan::Own, AccessPlan::Variable),
        Holder::Instance(_) | Holder::Class(_) | Holder::Module(_) | Holder::Open(_) | Holder::Keys(_) => {
            AccessPlan::Own
        }
        Holder::Value(_) | Holder::Hybrid | Holder::Super { .. } => AccessPlan::Refused(unwritable),
    }
}
