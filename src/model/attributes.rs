//! Reading attributes.
//!
//! Invariant: a property comes before an instance's own attribute, which comes before any other member of its class.

use super::descriptors::{Property, SUPER, Super, class_method, static_method};
use super::special::{Special, invoke, member};
use super::{TYPE, class_of, own_attributes, pending_is, suggest, type_name};
use crate::runtime::{Args, Class, Dict, Exc, Gc, Outcome, Raised, Role, Symbol, Tag, Value, View, Vm, throw};

/// Whether the class has a property or the like that takes precedence over an instance's own attribute. While it has
/// none, the engine reads and (once `set_attr` has allowed it for a shape) writes the field directly.
pub fn overrides_field(class: Gc<Class>, name: Symbol) -> bool {
    class.lookup(name).is_some_and(|value| matches!(value.tag(), Tag::Object | Tag::Native))
}

/// An attribute that is not yet bound to its receiver, so that calling it allocates nothing.
#[derive(Clone, Copy)]
pub(super) struct Found {
    value: Value,
    /// Unset unless `value` is a method.
    receiver: Value,
}

impl Found {
    fn plain(value: Value) -> Self {
        Self { value, receiver: Value::UNSET }
    }

    /// What a member of `class` gives when it is reached through `object`, or through the class if that is unset.
    #[inline]
    pub fn through(vm: &mut Vm, member: Value, object: Value, class: Gc<Class>) -> Outcome<Self> {
        let receiver = match member.view() {
            View::Function(_) => object,
            View::Native(native) => match native.role {
                Role::Method => object,
                Role::ClassMethod => class.into(),
                Role::Getter if !object.is_unset() => {
                    return (native.call)(vm, Args::positional(&[object])).map(Self::plain);
                }
                Role::Getter | Role::Function => Value::UNSET,
            },
            View::Object(foreign) if foreign.inner().binds_as_method() => object,
            View::Object(_) => return Self::through_descriptor(vm, member, object, class),
            _ => Value::UNSET,
        };
        Ok(Self { value: member, receiver })
    }

    fn through_descriptor(vm: &mut Vm, member: Value, object: Value, class: Gc<Class>) -> Outcome<Self> {
        if let Some(property) = member.downcast::<Property>().filter(|_| !object.is_unset()) {
            if property.getter.is_none() {
                return Err(lacking_accessor(vm, member, object, "getter"));
            }
            // A getter that is not a function could read the property again without ever adding depth.
            let read = |vm: &mut Vm| vm.call(property.getter, &[object]).map(Self::plain);
            return if property.getter.as_function().is_some() { read(vm) } else { vm.recurse("", read) };
        }
        Ok(match class_method(member) {
            Some(value) => Self { value, receiver: class.into() },
            None => Self::plain(static_method(member).unwrap_or(member)),
        })
    }

    fn bound(self, vm: &mut Vm) -> Value {
        if self.receiver.is_unset() { self.value } else { vm.bind_method(self.value, self.receiver) }
    }

    /// The callee, and a receiver that is `object` or unset.
    fn for_call(self, vm: &mut Vm, object: Value) -> (Value, Value) {
        if self.receiver.is(object) { (self.value, object) } else { (self.bound(vm), Value::UNSET) }
    }

    #[inline]
    pub fn call(self, vm: &mut Vm, args: Args) -> Outcome<Value> {
        match self.receiver.is_unset() {
            true => vm.call_with(self.value, args),
            false => vm.call_bound(self.value, self.receiver, args),
        }
    }
}

pub(super) fn is_getter(member: Value) -> bool {
    member.as_native().is_some_and(|native| native.role == Role::Getter)
}

pub(super) fn has_keys_as_attributes(vm: &Vm, dict: Gc<Dict>) -> bool {
    vm.language.mixes_keys_and_attributes() && dict.class.get().is_none()
}

fn search(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Option<Found>> {
    let own = match object.view() {
        View::Instance(instance) => instance.attribute(name),
        View::Class(class) => return search_class(vm, class, name),
        View::Module(module) => match module.lookup(name) {
            Some(value) => return Ok(Some(Found::plain(value))),
            None => None,
        },
        View::Function(function) => {
            function.attributes.get().map(|own| own.lookup(vm, name.into())).transpose()?.flatten()
        }
        View::Dict(dict) if has_keys_as_attributes(vm, dict) => dict.lookup(vm, name.into())?,
        View::Object(foreign) => match foreign.downcast::<Super>() {
            Some(proxy) => return search_super(vm, *proxy, name),
            None => None,
        },
        _ => None,
    };
    let class = class_of(vm, object);
    match (own, class.lookup(name)) {
        (Some(value), inherited) if inherited.is_none_or(|member| member.downcast::<Property>().is_none()) => {
            Ok(Some(Found::plain(value)))
        }
        (_, Some(member)) => Found::through(vm, member, object, class).map(Some),
        (_, None) => {
            let Some(fallback) = member(vm, class, Special::GetAttr) else { return Ok(None) };
            invoke(vm, fallback, object, &[name.into()]).map(|value| Some(Found::plain(value)))
        }
    }
}

fn search_class(vm: &mut Vm, class: Gc<Class>, name: Symbol) -> Outcome<Option<Found>> {
    let metaclass = vm.builtin_class(&TYPE);
    match (metaclass.lookup(name), class.lookup(name)) {
        (Some(member), own) if own.is_none() || is_getter(member) => {
            Found::through(vm, member, class.into(), metaclass).map(Some)
        }
        (_, own) => own.map(|member| Found::through(vm, member, Value::UNSET, class)).transpose(),
    }
}

fn search_super(vm: &mut Vm, proxy: Super, name: Symbol) -> Outcome<Option<Found>> {
    if name.as_str() == "__class__" {
        return Ok(Some(Found::plain(vm.builtin_class(&SUPER).into())));
    }
    let found = proxy.start.find_after(proxy.class, name);
    found.map(|variable| Found::through(vm, variable.value.get(), proxy.object, proxy.start)).transpose()
}

fn require(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Found> {
    if let Some(found) = search(vm, object, name)? {
        return Ok(found);
    }
    // A library module may know that the member exists in CPython, and say that it is unsupported.
    if let Some(explain) = object.as_module().and_then(|module| module.lookup(vm.special(Special::MissingMember))) {
        vm.call(explain, &[object, name.into()])?;
    }
    Err(no_attribute(vm, object, name))
}

pub fn get_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Value> {
    require(vm, object, name).map(|found| found.bound(vm))
}

/// `None` in place of an `AttributeError`.
pub fn try_get_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Option<Value>> {
    match search(vm, object, name) {
        Ok(found) => Ok(found.map(|found| found.bound(vm))),
        Err(raised) if pending_is(vm, &raised, Exc::AttributeError) => {
            vm.take_pending(raised);
            Ok(None)
        }
        Err(raised) => Err(raised),
    }
}

/// The callee and the receiver, as `Op::LoadMethod` describes.
pub fn load_method(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<(Value, Value)> {
    // No key may hide a method from a call, whose site remembers the method for every dict.
    if object.as_dict().is_some_and(|dict| has_keys_as_attributes(vm, dict)) {
        let class = class_of(vm, object);
        if let Some(method) = class.lookup(name) {
            return Found::through(vm, method, object, class).map(|found| found.for_call(vm, object));
        }
    }
    require(vm, object, name).map(|found| found.for_call(vm, object))
}

pub fn load_super_method(vm: &mut Vm, class: Value, object: Value, name: Symbol) -> Outcome<(Value, Value)> {
    let proxy = Super::new(vm, class, object)?;
    match search_super(vm, proxy, name)? {
        Some(found) => Ok(found.for_call(vm, object)),
        None => throw!(vm, AttributeError, "'super' object has no attribute '{name}'"),
    }
}

/// `object.name(*args)`
pub fn call_method(vm: &mut Vm, object: Value, name: &str, args: &[Value]) -> Outcome<Value> {
    let name = vm.intern(name);
    require(vm, object, name)?.call(vm, Args::positional(args))
}

/// The name that a script passes to `getattr` and the like.
pub fn name_argument(vm: &mut Vm, name: Value) -> Outcome<Symbol> {
    match name.as_str() {
        Some(name) => Ok(vm.symbol(name)),
        None => throw!(vm, TypeError, "attribute name must be string, not '{}'", type_name(vm, name)),
    }
}

#[cold]
pub fn no_attribute(vm: &mut Vm, object: Value, name: Symbol) -> Raised {
    let message = match object.view() {
        View::Class(class) => format!("type object '{}' has no attribute '{name}'", class.name()),
        View::Module(module) => format!("module '{}' has no attribute '{name}'", module.name),
        _ => format!("'{}' object has no attribute '{name}'", type_name(vm, object)),
    };
    let class = object.as_class().unwrap_or_else(|| class_of(vm, object));
    let known = own_attributes(vm, object).into_iter().chain(class.resolution_order().flat_map(Gc::<Class>::members));
    let raised = vm.throw(Exc::AttributeError, message);
    suggest(vm, raised, name.as_str(), known.map(|(name, _)| name.as_str()))
}

#[cold]
pub(super) fn lacking_accessor(vm: &mut Vm, property: Value, object: Value, accessor: &str) -> Raised {
    let class = class_of(vm, object);
    let mut members = class.resolution_order().flat_map(Gc::<Class>::members);
    let name = members.find(|(_, member)| member.is(property)).map_or("?", |(name, _)| name.as_str());
    let message = match object.as_tuple() {
        Some(_) => format!("can't {} attribute", if accessor == "deleter" { "delete" } else { "set" }),
        None => {
            format!("property '{name}' of '{}' object has no {accessor}", super::classes::qualified_name(vm, class))
        }
    };
    vm.throw(Exc::AttributeError, message)
}
