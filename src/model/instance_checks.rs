//! `isinstance` and `issubclass`.

use super::special::{Special, call_special, member};
use super::{abstract_classes, class_of, hints, metaclasses, truth};
use crate::runtime::{Class, Gc, Outcome, Value, Vm, throw};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Check {
    Instance,
    Subclass,
}

/// What `isinstance` gives for any instance of `class`, if that is known without running script code. The answer holds
/// until a class changes its layout.
#[inline]
pub fn known_instance_check(vm: &mut Vm, class: Gc<Class>, wanted: Gc<Class>) -> Option<bool> {
    let Some(metaclass) = wanted.metaclass.get().filter(|_| class != wanted) else {
        return Some(class.is_subclass_of(wanted));
    };
    let method = member(vm, metaclass, Special::InstanceCheck)?;
    if metaclasses::is_standard(method) {
        return Some(class.is_subclass_of(wanted));
    }
    let methods = [method, member(vm, metaclass, Special::SubclassCheck)?];
    methods.into_iter().all(abstract_classes::is_check).then(|| abstract_classes::remembered(vm, class, wanted))?
}

pub fn is_instance(vm: &mut Vm, value: Value, wanted: Value) -> Outcome<bool> {
    let class = class_of(vm, value);
    match wanted.as_class().and_then(|wanted| known_instance_check(vm, class, wanted)) {
        Some(answer) => Ok(answer),
        None => ask(vm, Check::Instance, value, wanted),
    }
}

pub fn is_subclass(vm: &mut Vm, class: Value, wanted: Value) -> Outcome<bool> {
    match wanted.as_class().filter(|wanted| wanted.metaclass.get().is_none()) {
        Some(wanted) => Ok(class_operand(vm, class)?.is_subclass_of(wanted)),
        None => ask(vm, Check::Subclass, class, wanted),
    }
}

pub(super) fn class_operand(vm: &mut Vm, value: Value) -> Outcome<Gc<Class>> {
    match value.as_class() {
        Some(class) => Ok(class),
        None => throw!(vm, TypeError, "issubclass() arg 1 must be a class"),
    }
}

/// `wanted` is a tuple or a union of alternatives, or has a method that decides.
fn ask(vm: &mut Vm, check: Check, subject: Value, wanted: Value) -> Outcome<bool> {
    let (special, caller, allowed) = match check {
        Check::Instance => (Special::InstanceCheck, "isinstance", "a type, a tuple of types"),
        Check::Subclass => (Special::SubclassCheck, "issubclass", "a class, a tuple of classes"),
    };
    let doing = if check == Check::Instance { " in __instancecheck__" } else { " in __subclasscheck__" };
    if let Some(options) = wanted.unwrapped().as_tuple().or_else(|| hints::union_members(wanted)) {
        let test = if check == Check::Instance { is_instance } else { is_subclass };
        return vm.recurse(doing, |vm| {
            vm.check_interrupt()?;
            for &option in options.items() {
                if test(vm, subject, option)? {
                    return Ok(true);
                }
            }
            Ok(false)
        });
    }
    if wanted.downcast::<hints::Alias>().is_some() {
        throw!(vm, TypeError, "{caller}() argument 2 cannot be a parameterized generic");
    }
    match vm.recurse(doing, |vm| call_special(vm, wanted, special, &[subject]))? {
        Some(answer) => truth(vm, answer),
        None => throw!(vm, TypeError, "{caller}() arg 2 must be {allowed}, or a union"),
    }
}
