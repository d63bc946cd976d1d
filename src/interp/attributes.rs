//! The general routines for attributes, which also fill the inline caches.
//!
//! Invariant: a cache is filled only after the full operation has succeeded for that very shape, module or type, and
//! reads variables afresh on each hit.

use super::routine::Routine;
use crate::model;
use crate::runtime::code::{Feedback, Site, Target};
use crate::runtime::lookups::Meaning;
use crate::runtime::{Gc, Outcome, Shape, Symbol, Tag, Value, View, Vm, operators};
use crate::syntax::operators::Rules;

fn cache(site: &Site, routine: Routine, key: usize, pointer: usize, number: usize) {
    site.routine.set(routine as u8);
    site.key.set(key);
    site.pointer.set(pointer);
    site.number.set(number as i32);
}

/// Records what decides the look-up.
pub fn record_holder(feedback: &Feedback, object: Value) {
    match object.view() {
        View::Instance(instance) => feedback.add_target(Target::Shape(instance.shape.get())),
        View::Module(_) | View::Class(_) => feedback.add_target(Target::Value(object)),
        View::Tuple(tuple) => {
            tuple.class().into_iter().for_each(|class| feedback.add_target(Target::BuiltinClass(class)))
        }
        _ => {}
    }
}

/// The field that `name` simply means for instances of this shape, with its offset.
fn plain_field(shape: Gc<Shape>, name: Symbol) -> Option<(Gc<Shape>, usize)> {
    let field = shape.field(name).filter(|_| !model::overrides_field(shape.class, name))?;
    Some((field, field.inline_offset()?))
}

fn cache_member(site: &Site, routine: Routine, object: Value, name: Symbol) {
    if let Some(module) = object.as_module()
        && let Some(variable) = module.find(name)
    {
        cache(site, routine, module.address(), variable.address(), 0);
    }
}

/// Fills a site's cache for an instance. If that displaces another shape, the VM remembers the meaning too.
fn learn(vm: &mut Vm, site: &Site, shape: Gc<Shape>, name: Symbol, meaning: Meaning) {
    if site.key.get() != 0 {
        vm.lookups.remember(shape, name, meaning);
    }
    match meaning {
        Meaning::Field(field) => {
            field.inline_offset().inspect(|&offset| cache(site, Routine::GetField, shape.address(), 0, offset));
        }
        Meaning::Method(variable) => cache(site, Routine::LoadMethod, shape.address(), variable.address(), 0),
    }
}

#[inline]
fn recall(vm: &mut Vm, site: &Site, object: Value, name: Symbol, is_method: bool) -> Option<Value> {
    let instance = object.as_instance()?;
    let (meaning, value) = vm.lookups.find(instance, name).filter(|(meaning, _)| meaning.is_method() == is_method)?;
    learn(vm, site, instance.shape.get(), name, meaning);
    Some(value)
}

pub fn get(vm: &mut Vm, site: &Site, rules: Rules, object: Value, name: Symbol) -> Outcome<Value> {
    if let Some(value) = recall(vm, site, object, name, false) {
        return Ok(value);
    }
    let value = operators::get_attr(vm, rules, object, name)?;
    if let Some(shape) = object.as_instance().map(|instance| instance.shape.get())
        && let Some((field, _)) = plain_field(shape, name)
    {
        learn(vm, site, shape, name, Meaning::Field(field));
    } else if rules == Rules::Standard {
        cache_member(site, Routine::GetMember, object, name);
    }
    Ok(value)
}

pub fn set(vm: &mut Vm, site: &Site, rules: Rules, object: Value, name: Symbol, value: Value) -> Outcome<()> {
    let before = object.as_instance().map(|instance| instance.shape.get());
    operators::set_attr(vm, rules, object, name, value)?;
    if let Some((before, instance)) = before.zip(object.as_instance())
        && let Some((field, offset)) = plain_field(instance.shape.get(), name)
    {
        if before == instance.shape.get() {
            let routine = if rules == Rules::Standard { Routine::SetField } else { Routine::ReplaceField };
            cache(site, routine, before.address(), field.address(), offset);
        } else if rules == Rules::Standard && before.child(name) == Some(instance.shape.get()) {
            cache(site, Routine::AddField, before.address(), field.address(), offset);
        }
    }
    Ok(())
}

/// A number that, with the tag, tells apart the built-in types that share a tag.
#[inline(always)]
pub fn subtype(object: Value) -> Option<usize> {
    match object.view() {
        View::List(_) | View::Str(_) | View::Int(_) | View::Float(_) => Some(0),
        View::Dict(dict) => Some(dict.class.get().map_or(0, Gc::address)),
        View::Set(set) => Some(set.header().variant.get().into()),
        View::Array(array) => Some(array.type_code().into()),
        View::Object(object) => Some(std::ptr::from_ref(object.builtin_type) as usize),
        _ => None,
    }
}

pub fn load_method(
    vm: &mut Vm,
    site: &Site,
    feedback: &Feedback,
    object: Value,
    name: Symbol,
) -> Outcome<(Value, Value)> {
    if let Some(method) = recall(vm, site, object, name, true) {
        return Ok((method, object));
    }
    let (callee, receiver) = model::load_method(vm, object, name)?;
    let found = |vm: &mut Vm| model::class_of(vm, object).find(name).filter(|found| found.value.get().is(callee));
    if !receiver.is(object) {
        cache_member(site, Routine::LoadMember, object, name);
    } else if let Some(instance) = object.as_instance() {
        if let Some(variable) = found(vm).filter(|_| callee.tag() == Tag::Function) {
            learn(vm, site, instance.shape.get(), name, Meaning::Method(variable));
        }
    } else if let Some((native, subtype)) = callee.as_native().zip(subtype(object))
        && found(vm).is_some()
    {
        let class = model::class_of(vm, object);
        class.receivers.set(Some((object.tag(), subtype)));
        cache(site, Routine::LoadNativeMethod, class.address(), std::ptr::from_ref(native) as usize, 0);
        feedback.add_target(Target::BuiltinClass(class));
    }
    Ok((callee, receiver))
}
