//! Instances of a script's subclass of a built-in type. Each is an ordinary instance whose first field holds its *payload*,
//! a value of that very type, so no fast path for the type itself has to ask whether it has met a subclass.
//!
//! Invariant: a script never gets hold of a payload that can change. The type's methods are given it in place of the
//! receiver, and give the wrapper back in place of it.

use super::special::{Special, invoke, member, overridden};
use super::{assignment, class_of, classes, construction, descriptors, display, object, resolution, set_index};
use crate::runtime::{Args, Array, BuiltinType, Class, Dict, Gc, Native, Outcome, Role, TypeSet, Value, View, Vm};

/// Which method of a built-in type takes the arguments of a call of its subclass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Filled {
    ByNew,
    ByInit,
}

/// `None` for a type that cannot be wrapped: its methods would ignore what a subclass replaces, or it has no subclasses.
pub(super) fn filled(builtin: &BuiltinType) -> Option<Filled> {
    builtin.constructor?;
    match builtin.name {
        "list" | "dict" | "set" | "bytearray" | "Counter" | "property" | "staticmethod" | "classmethod" => {
            Some(Filled::ByInit)
        }
        "int" | "float" | "complex" | "str" | "bytes" | "tuple" | "frozenset" | "enumerate" | "zip" | "map"
        | "filter" | "reversed" | "array.array" | "functools.partial" => Some(Filled::ByNew),
        name if name.starts_with("collections.") => Some(Filled::ByInit),
        name => name.starts_with("itertools.").then_some(Filled::ByNew),
    }
}

static CONSTRUCTION: [Native; 2] = [
    Native::function("__new__", 1, Native::ANY_NUMBER, |vm, args| {
        let class = construction::class_argument(vm, "object", args)?;
        construction::allocate(vm, class, args.after_first())
    })
    .with_keywords(),
    Native::method("__init__", 0, Native::ANY_NUMBER, refill).with_keywords(),
];

/// Gives a built-in type the methods that only its subclasses need.
pub(super) fn prepare_base(vm: &mut Vm, builtin: &'static BuiltinType) {
    let class = vm.builtin_class(builtin);
    let needs_init = filled(builtin) == Some(Filled::ByInit) && builtin.name != "collections.OrderedDict";
    for method in &CONSTRUCTION[..1 + usize::from(needs_init)] {
        let name = vm.intern(method.name);
        if class.own(name).is_none() {
            class.define(vm, name, method.into());
        }
    }
}

/// An instance of `class` with that payload, or the value itself if the class wraps nothing.
pub fn wrap(vm: &mut Vm, class: Gc<Class>, payload: Value) -> Value {
    if class.wraps.get().is_none() {
        return payload;
    }
    let (wrapper, name) = (vm.new_instance(class), vm.special(Special::Payload));
    wrapper.set_attribute(vm, name, payload.unwrapped());
    wrapper.into()
}

/// What a class method gives for `value`: that itself, or the result of calling the subclass that it was reached through.
pub fn as_class_argument(vm: &mut Vm, args: Args, value: Value) -> Outcome<Value> {
    if args[0].as_class().is_some_and(|class| class.wraps.get().is_some()) {
        vm.call(args[0], &[value])
    } else {
        Ok(value)
    }
}

fn construct(vm: &mut Vm, builtin: &'static BuiltinType, args: Args) -> Outcome<Value> {
    vm.call_native(builtin.constructor.expect("only a type that can be called is wrapped"), args)
}

pub(super) fn allocate(vm: &mut Vm, class: Gc<Class>, builtin: &'static BuiltinType, args: Args) -> Outcome<Value> {
    let constructor = builtin.constructor.expect("only a type that can be called is wrapped");
    let mut payload = match filled(builtin) {
        Some(Filled::ByInit) => {
            construct(vm, builtin, Args::positional(&[Value::NONE][..constructor.min_args.min(1)]))?
        }
        // The keywords are then meant for `__init__`.
        _ if !constructor.takes_keywords && overridden(vm, class, Special::Init).is_some() => {
            construct(vm, builtin, Args::positional(&args))?
        }
        _ => construct(vm, builtin, args)?,
    };
    if let Some(items) = payload.as_tuple().filter(|_| classes::is_named_tuple(&class.ancestors)) {
        payload = vm.new_named_tuple(class, items.items()).into();
    }
    Ok(wrap(vm, class, payload))
}

/// The `__init__` of a type whose constructor does all the work.
fn refill(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Some((wrapper, builtin)) = args[0].as_instance().and_then(|it| Some((it, it.class().wraps.get()?))) else {
        let name = super::type_name(vm, args[0]);
        return Err(vm.unsupported(format!("calling __init__ again on a '{name}' object")));
    };
    let (payload, name) = (construct(vm, builtin, args.after_first())?, vm.special(Special::Payload));
    wrapper.set_attribute(vm, name, payload);
    Ok(Value::NONE)
}

/// Whether the class has these methods, or lacks them, just as the type that it wraps does, or else `object`. That holds
/// until a class changes its layout.
pub fn keeps_builtin_methods(vm: &mut Vm, class: Gc<Class>, names: &[Special]) -> bool {
    let base = vm.builtin_class(class.wraps.get().unwrap_or(&super::OBJECT));
    names.iter().map(|&name| vm.special(name)).all(|name| class.find(name) == base.find(name))
}

/// Whether a call of this method needs nothing of the wrapper but its payload.
pub(super) fn needs_only_payload(native: &'static Native) -> bool {
    let involves_subclass = matches!(native.name, "copy" | "update" | "setdefault" | "getter" | "setter" | "deleter");
    native.role == Role::Method && !native.name.starts_with('_') && !involves_subclass
}

/// The other operand of an operator, as that method takes it.
#[inline]
pub(super) fn operand_for(method: Value, receiver: Value, other: Value) -> Value {
    match other.payload().zip(method.as_native()) {
        Some((payload, native)) if takes_operand(native, receiver.unwrapped()) => payload,
        _ => other,
    }
}

fn takes_operand(native: &'static Native, receiver: Value) -> bool {
    const OPERATORS: [&str; 20] = [
        "eq", "ne", "lt", "le", "gt", "ge", "add", "sub", "mul", "truediv", "floordiv", "mod", "divmod", "pow",
        "lshift", "rshift", "and", "or", "xor", "matmul",
    ];
    let Some(name) = native.name.strip_prefix("__").and_then(|name| name.strip_suffix("__")) else { return false };
    let is_operator = [Some(name), name.strip_prefix(['r', 'i'])].iter().flatten().any(|name| OPERATORS.contains(name));
    // Formatting asks each value for its own text.
    let formats = name == "mod" && matches!(receiver.view(), View::Str(_) | View::Array(_));
    is_operator && !formats && !object::is_default(native.into())
}

/// Calls a built-in method whose receiver is an instance. The number of arguments is right.
pub(super) fn call_on_instance(vm: &mut Vm, native: &'static Native, args: Args) -> Outcome<Value> {
    let wrapper = args[0];
    let takes_wrapper = || object::is_default(native.into()) || std::ptr::eq(native, &CONSTRUCTION[1]);
    let Some(payload) = wrapper.payload().filter(|_| !takes_wrapper()) else { return (native.call)(vm, args) };
    let class = class_of(vm, wrapper);
    let call = |vm: &mut Vm, payload: Value| {
        let other = args.get(1).map(|&other| operand_for(native.into(), payload, other));
        let values = [payload].into_iter().chain(other).chain(args.values.iter().skip(1 + other.iter().len()).copied());
        vm.with_rooted(values, |vm, values| (native.call)(vm, Args { values, keywords: args.keywords }))
    };
    match (native.name, payload.as_dict()) {
        ("__getitem__", Some(dict)) => item_or_missing(vm, wrapper, dict, args[1]),
        ("__format__", _) if args[1].as_str().is_some_and(|spec| spec.is_empty()) => {
            display::str(vm, wrapper).map(|text| vm.str_value(&text))
        }
        ("__setattr__", _) => {
            let name = super::name_argument(vm, args[1])?;
            match class.lookup(name).is_some_and(resolution::is_getter) {
                true => call(vm, payload),
                false => assignment::store(vm, wrapper, name, args[2]).map(|()| Value::NONE),
            }
        }
        ("__init__" | "update", Some(_)) if hears_of_each_store(vm, class) => {
            let entries = vm.new_dict();
            call(vm, entries.into())?;
            entries.iter().try_for_each(|(key, value)| set_index(vm, wrapper, key, value)).map(|()| Value::NONE)
        }
        ("setdefault", Some(_)) if hears_of_each_store(vm, class) && args.len() > 1 => {
            if super::contains(vm, wrapper, args[1])? {
                return super::get_index(vm, wrapper, args[1]);
            }
            let default = args.get(2).copied().or(args.keyword("default")).unwrap_or(Value::NONE);
            set_index(vm, wrapper, args[1], default).map(|()| default)
        }
        ("__repr__", _) => call(vm, payload).map(|text| renamed(vm, text, class, payload)),
        ("copy" | "__copy__" | "_replace", _) if keeps_class(vm, payload) => {
            call(vm, payload).map(|copy| wrap(vm, class, copy))
        }
        (name, _) => {
            let result = call(vm, payload)?;
            match result.downcast::<descriptors::Property>() {
                Some(new) if matches!(name, "getter" | "setter" | "deleter") => {
                    vm.call(class.into(), &[new.getter, new.setter, new.deleter, new.doc])
                }
                _ => Ok(if result.is(payload) && !is_immutable(payload) { wrapper } else { result }),
            }
        }
    }
}

fn item_or_missing(vm: &mut Vm, wrapper: Value, dict: Gc<Dict>, key: Value) -> Outcome<Value> {
    match dict.lookup(vm, key)? {
        Some(value) => Ok(value),
        None => match super::find_special(vm, wrapper, Special::Missing) {
            Some(missing) => invoke(vm, missing, wrapper, &[key]),
            None => Err(super::throw_key_error(vm, key)),
        },
    }
}

/// An `OrderedDict`, unlike a `dict`, fills itself through the `__setitem__` of its subclass.
fn hears_of_each_store(vm: &mut Vm, class: Gc<Class>) -> bool {
    class.wraps.get().is_some_and(|builtin| builtin.name == "collections.OrderedDict")
        && member(vm, class, Special::SetItem).is_some_and(|method| method.as_native().is_none())
}

/// Whether a copy is of the subclass too, as it is for the types of `collections`.
fn keeps_class(vm: &mut Vm, payload: Value) -> bool {
    super::types::subclass_of(payload).is_some() || class_of(vm, payload).name().as_str().starts_with("collections.")
}

fn is_immutable(payload: Value) -> bool {
    match payload.view() {
        View::Tuple(_) => true,
        View::Set(set) => set.is_frozen(),
        View::Array(array) => array.type_code() == Array::BYTES,
        _ => TypeSet::SCALAR.contains(payload.tag()),
    }
}

/// Puts the name of the subclass in a `repr` that names the type.
fn renamed(vm: &mut Vm, text: Value, class: Gc<Class>, payload: Value) -> Value {
    let (Some(text_of_payload), name) = (text.text(), classes::short_name(class)) else { return text };
    let own = class_of(vm, payload);
    let after_name = [classes::short_name(own), own.name().text()]
        .iter()
        .find_map(|own| text_of_payload.strip_prefix(&**own).filter(|rest| rest.starts_with('(')));
    match after_name {
        Some(rest) => vm.str_value(&format!("{name}{rest}")),
        None if payload.as_set().is_some() => vm.str_value(&format!("{name}({text_of_payload})")),
        None => text,
    }
}
