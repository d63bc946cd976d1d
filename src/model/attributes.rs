//! Reading attributes, by running their plans.

use super::descriptors::Super;
use super::resolution::{before_fallback, of_member, without_hooks};
use super::special::{Special, invoke};
use super::{TupleField, class_of, holder_of, own_attributes, pending_is, resolve, suggest, type_name};
use crate::runtime::access::{Access, AccessPlan, Holder};
use crate::runtime::{Args, Class, Exc, Gc, Module, Outcome, Raised, Symbol, Tag, Value, Variable, View, Vm, throw};
use crate::syntax::operators::Rules;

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
        match of_member(vm, member, class, !object.is_unset()) {
            AccessPlan::Bound(value) => Ok(Self { value, receiver: object }),
            plan => Self::through_rarer(vm, plan, member, object, class),
        }
    }

    #[inline(never)]
    fn through_rarer(vm: &mut Vm, plan: AccessPlan, member: Value, object: Value, class: Gc<Class>) -> Outcome<Self> {
        // Only an error would show the name.
        let name = matches!(plan, AccessPlan::Refused(_))
            .then(|| class.resolution_order().flat_map(Gc::<Class>::members).find(|(_, other)| other.is(member)));
        require(vm, plan, object, name.flatten().map_or(class.name(), |(name, _)| name))
    }

    pub fn bound(self, vm: &mut Vm) -> Value {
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

#[inline]
fn plan_for(vm: &mut Vm, holder: Holder, name: Symbol) -> AccessPlan {
    resolve(vm, Rules::Standard, holder, name, Access::Get)
}

/// Runs a plan that was made for the holder of `object`. `None` if there is no such attribute.
#[inline]
fn follow(vm: &mut Vm, plan: AccessPlan, object: Value, name: Symbol) -> Outcome<Option<Found>> {
    const MISMATCH: &str = "the plan was made for the object's holder";
    let value = match plan {
        AccessPlan::Method(variable) => return Ok(Some(Found { value: variable.value.get(), receiver: object })),
        AccessPlan::Bound(value) => return Ok(Some(Found { value, receiver: object })),
        AccessPlan::BoundToClass(value, class) => return Ok(Some(Found { value, receiver: class.into() })),
        AccessPlan::BoundToPayload(native) => return Ok(Some(Found { value: native.into(), receiver: object })),
        AccessPlan::Field(field) => object.as_instance().expect(MISMATCH).field(field),
        AccessPlan::Variable(variable) => variable.value.get(),
        AccessPlan::Constant(value) => value,
        AccessPlan::Item(index) => TupleField(index).read(vm, object.unwrapped())?,
        AccessPlan::Getter(native) => vm.call_native(native, Args::positional(&[object]))?,
        AccessPlan::Accessor(getter) if getter.tag() == Tag::Function => vm.call(getter, &[object])?,
        // A getter that is not a function could read the property again without ever adding depth.
        AccessPlan::Accessor(getter) => vm.recurse("", |vm| vm.call(getter, &[object]))?,
        AccessPlan::Hook(hook) => call_hook(vm, hook, object, &[name.into()])?,
        AccessPlan::Descriptor { method, descriptor, owner, has_object } => {
            call_hook(vm, method, descriptor.into(), &[if has_object { object } else { Value::NONE }, owner.into()])?
        }
        AccessPlan::Fallback(hook) => return read_or_fall_back(vm, hook, object, name),
        AccessPlan::Key => object.as_hybrid().expect(MISMATCH).lookup(vm, name.into())?,
        AccessPlan::Custom(variant) => vm.language.get_attr(vm, variant, object, name)?,
        AccessPlan::Own => return search_own(vm, object, name),
        AccessPlan::Proxy => return search_super(vm, *object.downcast().expect(MISMATCH), name),
        AccessPlan::Missing => return Ok(None),
        AccessPlan::Refused(refuse) => return Err(refuse(vm, object, name)),
        AccessPlan::AddField | AccessPlan::ReplaceField(..) => unreachable!("this is a plan for a store"),
    };
    Ok(Some(Found::plain(value)))
}

/// A hook that is not a function could lead back here without ever adding depth.
pub(super) fn call_hook(vm: &mut Vm, hook: Gc<Variable>, receiver: Value, args: &[Value]) -> Outcome<Value> {
    match hook.value.get() {
        method if method.tag() == Tag::Function => invoke(vm, method, receiver, args),
        method => vm.recurse("", |vm| invoke(vm, method, receiver, args)),
    }
}

#[inline(never)]
fn read_or_fall_back(vm: &mut Vm, hook: Gc<Variable>, object: Value, name: Symbol) -> Outcome<Option<Found>> {
    let holder = holder_of(vm, object);
    let plan = before_fallback(vm, holder, name, Access::Get);
    match try_follow(vm, plan, object, name)? {
        None => follow(vm, AccessPlan::Hook(hook), object, name),
        found => Ok(found),
    }
}

/// `None` in place of an `AttributeError` too.
#[inline]
fn try_follow(vm: &mut Vm, plan: AccessPlan, object: Value, name: Symbol) -> Outcome<Option<Found>> {
    match follow(vm, plan, object, name) {
        Err(raised) if pending_is(vm, &raised, Exc::AttributeError) => {
            vm.take_pending(raised);
            Ok(None)
        }
        found => found,
    }
}

/// A library module may load a member only when it is first asked for.
pub fn module_member(vm: &mut Vm, module: Gc<Module>, name: Symbol) -> Outcome<Option<Value>> {
    if let (None, Some(supply)) = (module.lookup(name), module.lookup(vm.special(Special::SupplyMember))) {
        vm.call(supply, &[module.into(), name.into()])?;
    }
    Ok(module.lookup(name))
}

#[inline(never)]
fn search_own(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Option<Found>> {
    let own = match object.view() {
        View::Module(module) => module_member(vm, module, name)?,
        View::Function(function) => {
            function.attributes.get().map(|own| own.lookup(vm, name.into())).transpose()?.flatten()
        }
        View::Dict(dict) => dict.lookup(vm, name.into())?,
        View::Instance(_) => super::own_attribute(vm, object, name),
        _ => None,
    };
    if let Some(value) = own {
        return Ok(Some(Found::plain(value)));
    }
    let class = class_of(vm, object);
    let plan = without_hooks(vm, Holder::Value(class), name, Access::Get);
    match (plan, object.as_module().and_then(|module| module.lookup(vm.special(Special::GetAttr)))) {
        (AccessPlan::Missing, Some(hook)) => vm.call(hook, &[name.into()]).map(|value| Some(Found::plain(value))),
        _ => follow(vm, plan, object, name),
    }
}

#[inline(never)]
fn search_super(vm: &mut Vm, proxy: Super, name: Symbol) -> Outcome<Option<Found>> {
    let plan = plan_for(vm, super_holder(proxy), name);
    follow(vm, plan, proxy.object, name)
}

fn super_holder(Super { class, start, object }: Super) -> Holder {
    Holder::Super { after: class, start, has_object: !object.is_unset() }
}

#[inline]
fn require(vm: &mut Vm, plan: AccessPlan, object: Value, name: Symbol) -> Outcome<Found> {
    follow(vm, plan, object, name)?.map_or_else(|| missing(vm, object, name), Ok)
}

#[cold]
fn missing(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Found> {
    // A library module may know that the member exists in CPython, and say that it is unsupported.
    if let Some(explain) = object.as_module().and_then(|module| module.lookup(vm.special(Special::MissingMember))) {
        vm.call(explain, &[object, name.into()])?;
    }
    Err(no_attribute(vm, object, name))
}

#[inline]
pub fn run_load(vm: &mut Vm, plan: AccessPlan, object: Value, name: Symbol) -> Outcome<Value> {
    require(vm, plan, object, name).map(|found| found.bound(vm))
}

pub fn get_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Value> {
    let holder = holder_of(vm, object);
    let plan = plan_for(vm, holder, name);
    run_load(vm, plan, object, name)
}

/// `None` in place of an `AttributeError`.
pub fn try_get_attr(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Option<Value>> {
    let holder = holder_of(vm, object);
    let plan = plan_for(vm, holder, name);
    Ok(try_follow(vm, plan, object, name)?.map(|found| found.bound(vm)))
}

/// `object.__getattribute__`
pub(super) fn get_attr_without_hooks(vm: &mut Vm, object: Value, name: Symbol) -> Outcome<Value> {
    let holder = holder_of(vm, object);
    let plan = without_hooks(vm, holder, name, Access::Get);
    run_load(vm, plan, object, name)
}

/// The callee and the receiver, as `Op::LoadMethod` describes.
#[inline]
pub fn run_method_load(vm: &mut Vm, plan: AccessPlan, object: Value, name: Symbol) -> Outcome<(Value, Value)> {
    match plan {
        AccessPlan::BoundToPayload(native) => Ok((native.into(), object.unwrapped())),
        _ => require(vm, plan, object, name).map(|found| found.for_call(vm, object)),
    }
}

pub fn load_super_method(vm: &mut Vm, class: Value, object: Value, name: Symbol) -> Outcome<(Value, Value)> {
    let proxy = Super::new(vm, class, object)?;
    match resolve(vm, Rules::Standard, super_holder(proxy), name, Access::Call) {
        AccessPlan::Missing => throw!(vm, AttributeError, "'super' object has no attribute '{name}'"),
        plan => run_method_load(vm, plan, object, name),
    }
}

/// `object.name(*args)`
pub fn call_method(vm: &mut Vm, object: Value, name: &str, args: &[Value]) -> Outcome<Value> {
    let (holder, name) = (holder_of(vm, object), vm.intern(name));
    let plan = plan_for(vm, holder, name);
    require(vm, plan, object, name)?.call(vm, Args::positional(args))
}

/// The name that a script passes to `getattr` and the like.
pub fn name_argument(vm: &mut Vm, name: Value) -> Outcome<Symbol> {
    match name.unwrapped().as_str() {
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
    suggest(vm, raised, name.as_str(), known.map(|(name, _)| name.text()))
}

#[cold]
pub(super) fn no_getter(vm: &mut Vm, object: Value, name: Symbol) -> Raised {
    lacking_accessor(vm, object, name, "getter")
}

#[cold]
pub(super) fn lacking_accessor(vm: &mut Vm, object: Value, name: Symbol, accessor: &str) -> Raised {
    let class = class_of(vm, object);
    let message = match object.unwrapped().as_tuple() {
        Some(_) => format!("can't {} attribute", if accessor == "deleter" { "delete" } else { "set" }),
        None => {
            format!("property '{name}' of '{}' object has no {accessor}", super::classes::qualified_name(vm, class))
        }
    };
    vm.throw(Exc::AttributeError, message)
}
