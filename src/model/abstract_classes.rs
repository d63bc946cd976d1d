//! `abc.ABCMeta`: abstract methods, and classes that count as subclasses without inheriting.
//!
//! Invariant: an answer, once given, stands until something is registered. That counts as a change of layout, so compiled
//! code may rely on it.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::instance_checks::class_operand;
use super::metaclasses::{self, receiver};
use super::special::{Special, call_special};
use super::{TYPE, call_method, class_of, classes, is_subclass, truth, try_get_attr};
use crate::runtime::{Args, BuiltinType, Class, Extension, Gc, Native, Outcome, Symbol, Tracer, Value, Vm, throw};

pub static ABC_META: BuiltinType = BuiltinType {
    name: "abc.ABCMeta",
    base: Some(&TYPE),
    constructor: None,
    methods: &[
        &CHECKS,
        &[
            Native::function("__new__", 1, Native::ANY_NUMBER, |vm, args| {
                let class = metaclasses::new(vm, args)?;
                class.as_class().map_or(Ok(()), |class| find_abstract_methods(vm, class)).map(|()| class)
            })
            .with_keywords(),
            Native::method("register", 1, 1, register),
            Native::method("_register_by_name", 1, 1, register_by_name),
        ],
    ],
};

static CHECKS: [Native; 2] = [
    Native::method("__instancecheck__", 1, 1, |vm, args| {
        let class = class_of(vm, args[1]).into();
        Ok(call_special(vm, args[0], Special::SubclassCheck, &[class])?.unwrap_or(Value::FALSE))
    }),
    Native::method("__subclasscheck__", 1, 1, |vm, args| {
        let (wanted, class) = (receiver(vm, args)?, class_operand(vm, args[1])?);
        let answer = remembered(vm, class, wanted).map_or_else(|| includes(vm, wanted, class), Ok)?;
        vm.extension::<Registry>().answers.borrow_mut().insert((class, wanted), answer);
        Ok(answer.into())
    }),
];

#[derive(Clone, Copy)]
enum Member {
    Class(Gc<Class>),
    /// A class of the library's, which need not be loaded yet.
    Named(Symbol),
}

type ClassPair = (Gc<Class>, Gc<Class>);

#[derive(Default)]
struct Registry {
    members: RefCell<FxHashMap<Gc<Class>, Vec<Member>>>,
    /// Whether the first class counts as a subclass of the second.
    answers: RefCell<FxHashMap<ClassPair, bool>>,
    registrations: Cell<i64>,
}

impl Extension for Registry {
    fn trace(&self, tracer: &mut Tracer) {
        for (&owner, members) in self.members.borrow().iter() {
            tracer.object(owner);
            tracer.objects(members.iter().filter_map(|&member| match member {
                Member::Class(class) => Some(class),
                Member::Named(_) => None,
            }));
        }
        tracer.objects(self.answers.borrow().keys().flat_map(|&pair| <[_; 2]>::from(pair)));
    }
}

pub(super) fn is_check(method: Value) -> bool {
    method.as_native().is_some_and(|native| CHECKS.as_ptr_range().contains(&std::ptr::from_ref(native)))
}

pub(super) fn remembered(vm: &mut Vm, class: Gc<Class>, wanted: Gc<Class>) -> Option<bool> {
    vm.extension::<Registry>().answers.borrow().get(&(class, wanted)).copied()
}

/// `abc.get_cache_token()`
pub fn registration_count(vm: &mut Vm) -> i64 {
    vm.extension::<Registry>().registrations.get()
}

pub(super) fn is_abstract(vm: &mut Vm, member: Value) -> Outcome<bool> {
    let name = vm.intern("__isabstractmethod__");
    vm.recurse("", |vm| try_get_attr(vm, member, name))?.map_or(Ok(false), |flag| truth(vm, flag))
}

/// Sets `__abstractmethods__`: those that the class declares, and those of its bases that it has not replaced.
pub fn find_abstract_methods(vm: &mut Vm, class: Gc<Class>) -> Outcome<()> {
    let (names, key) = (vm.new_set(true), vm.special(Special::AbstractMethods));
    for &(name, member) in vm.root(class.members()).iter() {
        if is_abstract(vm, member)? {
            names.add(vm, name.into())?;
        }
    }
    for inherited in class.bases.iter().filter_map(|base| base.own(key)) {
        for name in vm.collect_list(inherited)?.iter() {
            let symbol = super::name_argument(vm, name)?;
            if let Some(member) = class.lookup(symbol)
                && is_abstract(vm, member)?
            {
                names.add(vm, name)?;
            }
        }
    }
    super::assignment::store(vm, class.into(), key, names.into())
}

fn includes(vm: &mut Vm, wanted: Gc<Class>, class: Gc<Class>) -> Outcome<bool> {
    let verdict = call_method(vm, wanted.into(), "__subclasshook__", &[class.into()])?;
    if let Some(verdict) = verdict.as_bool() {
        return Ok(verdict);
    }
    if !verdict.is(Value::NOT_IMPLEMENTED) {
        throw!(vm, AssertionError, "__subclasshook__ must return either False, True, or NotImplemented");
    }
    if class.is_subclass_of(wanted) {
        return Ok(true);
    }
    let members = vm.extension::<Registry>().members.borrow().get(&wanted).cloned().unwrap_or_default();
    let mut others = Vec::new();
    for member in members {
        match member {
            Member::Class(other) => others.push(other),
            Member::Named(name) if class.resolution_order().any(|own| classes::full_name(vm, own) == name.as_str()) => {
                return Ok(true);
            }
            Member::Named(_) => {}
        }
    }
    others.extend(wanted.subclasses(vm));
    for &other in vm.root(others).iter() {
        if is_subclass(vm, class.into(), other.into())? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn register(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let owner = receiver(vm, args)?;
    let Some(class) = args[1].as_class() else { throw!(vm, TypeError, "Can only register classes") };
    if is_subclass(vm, args[1], args[0])? {
        return Ok(args[1]);
    }
    if is_subclass(vm, args[0], args[1])? {
        throw!(vm, RuntimeError, "Refusing to create an inheritance cycle");
    }
    let registry = vm.extension::<Registry>();
    registry.members.borrow_mut().entry(owner).or_default().push(Member::Class(class));
    registry.answers.borrow_mut().retain(|_, answer| *answer);
    registry.registrations.set(registry.registrations.get() + 1);
    let name = vm.special(Special::SubclassCheck);
    vm.class_layout_changed(owner, name);
    Ok(args[1])
}

/// For a class that has just been made, about which nothing has been asked. The full names are separated by spaces.
fn register_by_name(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (owner, names) = (receiver(vm, args)?, super::str(vm, args[1])?);
    let registry = vm.extension::<Registry>();
    let members = names.split_whitespace().map(|name| Member::Named(vm.intern(name)));
    registry.members.borrow_mut().entry(owner).or_default().extend(members);
    Ok(Value::NONE)
}
