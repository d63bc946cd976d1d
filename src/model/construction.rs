//! Calling a class: its metaclass's `__call__`, then `__new__` and `__init__`.
//!
//! Invariant: a class's flags agree with its members. Whatever changes one that they depend on calls [`member_changed`].

use super::attributes::Found;
use super::special::{Special, invoke_with, member, overridden};
use super::{class_of, classes, descriptors, exceptions, find_special, metaclasses, type_name, wrappers};
use crate::runtime::{Args, Class, Exc, Gc, Outcome, Raised, Symbol, Tuple, Value, Vm, throw};

/// Works out which short cuts the engine may take with the class and its instances.
pub(super) fn review(vm: &mut Vm, class: Gc<Class>) {
    let is_plain = overridden(vm, class, Special::New).is_none()
        && classes::layout(class.resolution_order()).is_none()
        && abstract_methods(vm, class).is_none()
        && metaclass_call(vm, class).is_none();
    class.is_plain.set(is_plain);
    let mut has = |special| overridden(vm, class, special).is_some();
    class.has_read_hooks.set(has(Special::GetAttr) || has(Special::GetAttribute));
    class.makes_descriptors.set(has(Special::Get) || has(Special::Set) || has(Special::Delete));
    if (has(Special::Eq) || has(Special::Ne)) && metaclasses::is_metaclass(class) && !vm.classes_define_equality {
        vm.classes_define_equality = true;
        let name = vm.special(Special::Eq);
        vm.class_layout_changed(class, name);
    }
}

/// A script has set or deleted a member of a class that exists already.
pub(super) fn member_changed(vm: &mut Vm, class: Gc<Class>, name: Symbol) {
    let is_metaclass = || metaclasses::is_metaclass(class);
    let reaches_others = match name.as_str() {
        "__abstractmethods__" => false,
        "__new__" | "__getattr__" | "__getattribute__" | "__get__" | "__set__" | "__delete__" => class.is_base(),
        "__call__" | "__eq__" | "__ne__" if is_metaclass() => true,
        _ => return,
    };
    let depends = |other: &Gc<Class>| {
        other.is_subclass_of(class) || other.metaclass.get().is_some_and(|metaclass| metaclass.is_subclass_of(class))
    };
    let affected = if reaches_others { vm.all_classes().filter(depends).collect() } else { vec![class] };
    affected.into_iter().for_each(|other| review(vm, other));
    vm.class_layout_changed(class, name);
}

/// The names that keep the class from being instantiated, if there are any.
fn abstract_methods(vm: &mut Vm, class: Gc<Class>) -> Option<Value> {
    let names = class.own(vm.special(Special::AbstractMethods))?;
    super::protocols::builtin_len(names).is_some_and(|count| count > 0).then_some(names)
}

fn metaclass_call(vm: &mut Vm, class: Gc<Class>) -> Option<Value> {
    member(vm, class.metaclass.get()?, Special::Call).filter(|&method| !metaclasses::is_standard(method))
}

/// Calls a class or an instance.
pub fn call_other(vm: &mut Vm, callee: Value, args: Args) -> Outcome<Value> {
    let method = match callee.as_class() {
        Some(class) => metaclass_call(vm, class),
        None => find_special(vm, callee, Special::Call),
    };
    match (method, callee.as_class()) {
        (Some(method), _) if method.as_function().is_some() => vm.call_bound(method, callee, args),
        // `__call__` may itself be an instance, without end.
        (Some(method), _) => vm.recurse(" while calling a Python object", |vm| invoke_with(vm, method, callee, args)),
        (None, Some(class)) => instantiate(vm, class, args),
        (None, None) => throw!(vm, TypeError, "'{}' object is not callable", type_name(vm, callee)),
    }
}

pub fn is_callable(vm: &mut Vm, value: Value) -> bool {
    find_special(vm, value, Special::Call).is_some()
}

/// The names of the fields, if calling the class with a value for each does nothing but make a named tuple.
pub fn plain_tuple_fields(vm: &mut Vm, class: Gc<Class>) -> Option<Gc<Tuple>> {
    let (owner, fields) = overridden(vm, class, Special::New)?.as_object()?.inner().tuple_fields()?;
    let is_direct = class.wraps.get().is_none() && metaclass_call(vm, class).is_none();
    (is_direct && class.is_subclass_of(owner) && overridden(vm, class, Special::Init).is_none()).then_some(fields)
}

/// `type.__call__`
pub(super) fn instantiate(vm: &mut Vm, class: Gc<Class>, args: Args) -> Outcome<Value> {
    match class.builtin.and_then(|builtin| builtin.constructor) {
        Some(constructor) => vm.call_native(constructor, args),
        None => make_and_initialize(vm, class, args),
    }
}

pub(super) fn make_and_initialize(vm: &mut Vm, class: Gc<Class>, args: Args) -> Outcome<Value> {
    let new = overridden(vm, class, Special::New);
    let object = match new {
        Some(new) => call_new(vm, new, class, args)?,
        None => allocate(vm, class, args)?,
    };
    let actual = class_of(vm, object);
    match overridden(vm, actual, Special::Init).filter(|_| actual.is_subclass_of(class)) {
        Some(init) => {
            let result = match init.as_function() {
                Some(_) => vm.call_bound(init, object, args)?,
                None => vm.recurse(" while calling a Python object", |vm| invoke_with(vm, init, object, args))?,
            };
            if result.is_none() { Ok(object) } else { Err(init_returned(vm, result)) }
        }
        None if new.is_some() || args.values.is_empty() => Ok(object),
        None => throw!(vm, TypeError, "{}() takes no arguments", class.name()),
    }
}

/// `new` is the class's `__new__`, as it is stored.
pub(super) fn call_new(vm: &mut Vm, new: Value, class: Gc<Class>, args: Args) -> Outcome<Value> {
    let new = descriptors::static_method(new).unwrap_or(new);
    if new.as_class().is_none() && new.as_instance().is_none() {
        return vm.call_bound(new, class.into(), args);
    }
    // It could be the class itself, which would never add depth.
    vm.recurse(" while calling a Python object", |vm| {
        let new = Found::through(vm, new, Value::UNSET, class)?.bound(vm);
        vm.call_bound(new, class.into(), args)
    })
}

/// The class that the arguments of a `__new__` start with.
pub(super) fn class_argument(vm: &mut Vm, owner: &str, args: Args) -> Outcome<Gc<Class>> {
    match args[0].as_class() {
        Some(class) => Ok(class),
        None => throw!(vm, TypeError, "{owner}.__new__(X): X is not a type object ({})", type_name(vm, args[0])),
    }
}

/// An object of the class, before `__init__`.
pub(super) fn allocate(vm: &mut Vm, class: Gc<Class>, args: Args) -> Outcome<Value> {
    if let Some(builtin) = class.wraps.get() {
        return wrappers::allocate(vm, class, builtin, args);
    }
    match classes::layout(class.resolution_order()) {
        None => match abstract_methods(vm, class) {
            Some(names) => Err(refuse_abstract(vm, class, names)),
            None => Ok(vm.new_instance(class).into()),
        },
        Some(builtin) if std::ptr::eq(builtin, &exceptions::BASE_EXCEPTION) => {
            Ok(exceptions::allocate(vm, class, &args).into())
        }
        Some(builtin) if classes::root(builtin).name == "dict" && class.builtin.is_none() => {
            let dict = vm.new_dict();
            dict.set_class(Some(class));
            Ok(dict.into())
        }
        Some(builtin) if class.builtin.is_none() && classes::root(builtin).name == "tuple" => {
            let items = vm.call_native(classes::root(builtin).constructor.expect("`tuple` can be called"), args)?;
            Ok(vm.new_named_tuple(class, items.tuple_items().unwrap_or_default()).into())
        }
        Some(_) => match class.builtin.and_then(|builtin| builtin.constructor) {
            Some(constructor) => vm.call_native(constructor, args),
            None => throw!(vm, TypeError, "cannot create '{}' instances", class.name()),
        },
    }
}

#[cold]
fn refuse_abstract(vm: &mut Vm, class: Gc<Class>, names: Value) -> Raised {
    let listed = vm.collect_list(names).and_then(|names| names.iter().map(|name| super::str(vm, name)).collect());
    let mut names: Vec<String> = match listed {
        Ok(names) => names,
        Err(raised) => return raised,
    };
    names.sort_unstable();
    let (plural, names) = (if names.len() == 1 { "" } else { "s" }, names.join(", "));
    let message = format!("Can't instantiate abstract class {} with abstract method{plural} {names}", class.name());
    vm.throw(Exc::TypeError, message)
}

/// The error for an `__init__` that returned `result`, which is not `None`.
pub fn init_returned(vm: &mut Vm, result: Value) -> Raised {
    let message = format!("__init__() should return None, not '{}'", type_name(vm, result));
    vm.throw(Exc::TypeError, message)
}
