//! Making classes, naming them, and making their instances.

use super::special::{Special, call_special, invoke_with, overridden};
use super::{OBJECT, class_of, descriptors, exceptions, find_special, type_name};
use crate::runtime::{
    Args, BuiltinType, Class, Dict, Exc, Gc, GcRef, Outcome, Raised, Symbol, Tuple, Value, Vm, throw,
};

/// What a `class` statement gives once its body has filled `namespace`.
pub fn create_class(
    vm: &mut Vm,
    name: &str,
    qualified_name: &str,
    bases: &[Value],
    namespace: Gc<Dict>,
) -> Outcome<Value> {
    let bases = resolve_bases(vm, bases)?;
    let ancestors = linearize(vm, &bases)?;
    check_layout(vm, &ancestors, namespace)?;
    let name = vm.intern(name);
    let class = vm.new_class(name, bases, ancestors, None);
    define_members(vm, class, qualified_name, namespace)?;
    let declared = [Special::Slots, Special::Annotations].map(|special| {
        let names = class.own(vm.special(special)).unwrap_or(Value::NONE);
        let count = names.as_tuple().map(|tuple| tuple.len()).or(names.as_list().map(|list| list.len()));
        count.or(names.as_dict().map(|dict| dict.len())).unwrap_or(0)
    });
    class.declared_fields.set(declared[0].max(declared[1]));
    review_construction(vm, class);

    let hook = class.find_after(class, vm.special(Special::InitSubclass)).map(|hook| hook.value.get());
    if let Some(hook) = hook {
        vm.call(descriptors::class_method(hook).unwrap_or(hook), &[class.into()])?;
    }
    Ok(class.into())
}

/// Replaces stand-ins such as `Generic[T]` by the classes that they stand for.
fn resolve_bases(vm: &mut Vm, given: &[Value]) -> Outcome<Vec<Gc<Class>>> {
    let resolved = vm.empty_list();
    for &base in given {
        if base.as_class().is_some() {
            resolved.push(vm, base)?;
            continue;
        }
        let all = vm.new_tuple(given).into();
        match call_special(vm, base, Special::MroEntries, &[all])? {
            Some(entries) => vm.extend_list(resolved, entries)?,
            None => resolved.push(vm, base)?,
        }
    }
    let mut bases = Vec::new();
    for base in resolved.iter() {
        match base.as_class() {
            Some(class) if bases.contains(&class) => throw!(vm, TypeError, "duplicate base class {}", class.name()),
            Some(class) => bases.push(class),
            None => throw!(vm, TypeError, "bases must be types"),
        }
    }
    if bases.is_empty() {
        bases.push(vm.builtin_class(&OBJECT));
    }
    Ok(bases)
}

/// The C3 merge of the bases' resolution orders.
fn linearize(vm: &mut Vm, bases: &[Gc<Class>]) -> Outcome<Vec<Gc<Class>>> {
    let mut orders: Vec<Vec<_>> = bases.iter().map(|base| base.resolution_order().collect()).collect();
    if let [only] = &mut orders[..] {
        vm.heap.charge(size_of_val(&only[..]));
        return Ok(std::mem::take(only));
    }
    orders.push(bases.to_vec());
    let mut merged = Vec::new();
    while !orders.is_empty() {
        vm.check_interrupt()?;
        let mut heads = orders.iter().map(|order| order[0]);
        let Some(next) = heads.find(|head| orders.iter().all(|order| !order[1..].contains(head))) else {
            let mut names: Vec<_> = Vec::new();
            for name in orders.iter().map(|order| String::from(short_name(order[0]))) {
                names.extend((!names.contains(&name)).then_some(name));
            }
            let names = names.join(", ");
            throw!(vm, TypeError, "Cannot create a consistent method resolution\norder (MRO) for bases {names}");
        };
        merged.push(next);
        orders.iter_mut().for_each(|order| order.retain(|&class| class != next));
        orders.retain(|order| !order.is_empty());
    }
    Ok(merged)
}

/// The built-in type that decides what a class's instances are made of, unless they are ordinary instances.
fn layout(classes: impl IntoIterator<Item = Gc<Class>>) -> Option<&'static BuiltinType> {
    classes.into_iter().filter_map(|class| class.builtin).find(|builtin| builtin.base.is_some())
}

fn is_dict(builtin: &BuiltinType) -> bool {
    builtin.name == "dict" || builtin.base.is_some_and(is_dict)
}

fn is_named_tuple(ancestors: &[Gc<Class>]) -> bool {
    ancestors.iter().any(|&class| class.builtin.is_some() && short_name(class) == "NamedTuple")
}

fn check_layout(vm: &mut Vm, ancestors: &[Gc<Class>], namespace: Gc<Dict>) -> Outcome<()> {
    let mut methods = namespace.iter().filter_map(|(_, value)| value.as_function());
    let is_library = methods.any(|method| method.code.proto.source.is_library());
    let is_allowed = |builtin: &BuiltinType| {
        builtin.base.is_none()
            || is_named_tuple(ancestors)
            || std::ptr::eq(builtin, &exceptions::BASE_EXCEPTION)
            || is_library && is_dict(builtin)
    };
    match ancestors.iter().filter_map(|class| class.builtin).find(|builtin| !is_allowed(builtin)).map(|base| base.name)
    {
        None => Ok(()),
        Some(name @ ("bool" | "NoneType" | "range" | "slice" | "function" | "generator")) => {
            throw!(vm, TypeError, "type '{name}' is not an acceptable base type")
        }
        Some("type") => Err(vm.unsupported("metaclasses")),
        Some(name) => Err(vm.unsupported(format!("subclasses of the built-in type '{name}'"))),
    }
}

fn define_members(vm: &mut Vm, class: Gc<Class>, qualified_name: &str, namespace: Gc<Dict>) -> Outcome<()> {
    let (module, qualified_name) = (vm.str_value("__main__"), vm.str_value(qualified_name));
    for (special, value) in
        [(Special::Module, module), (Special::QualifiedName, qualified_name), (Special::Doc, Value::NONE)]
    {
        let name = vm.special(special);
        if namespace.lookup(vm, name.into())?.is_none() {
            class.define(vm, name, value);
        }
    }
    for (name, mut value) in namespace.iter() {
        let name = super::name_argument(vm, name)?;
        check_member(vm, class, name)?;
        if value.as_function().is_some() && matches!(name.as_str(), "__class_getitem__" | "__init_subclass__") {
            value = vm.new_object(descriptors::ClassMethod(value));
        }
        if name == vm.special(Special::Slots) {
            value = super::slot_names::searchable(vm, value)?;
        }
        class.define(vm, name, value);
    }
    let (eq, hash) = (vm.special(Special::Eq), vm.special(Special::Hash));
    if class.own(eq).is_some() && class.own(hash).is_none() {
        class.define(vm, hash, Value::NONE);
    }
    Ok(())
}

/// Refuses a method that would be ignored: the engine indexes, hashes and iterates over every tuple in the same way.
pub(super) fn check_member(vm: &mut Vm, class: Gc<Class>, name: Symbol) -> Outcome<()> {
    let is_fixed = matches!(
        name.as_str(),
        "__getitem__" | "__len__" | "__iter__" | "__reversed__" | "__contains__" | "__bool__" | "__eq__" | "__hash__"
    );
    if is_fixed && is_named_tuple(&class.ancestors) {
        return Err(vm.unsupported(format!("named tuples that define {name}")));
    }
    Ok(())
}

/// Decides whether the engine may construct the class's instances itself.
pub(super) fn review_construction(vm: &mut Vm, class: Gc<Class>) {
    let has_new = overridden(vm, class, Special::New).is_some();
    class.is_plain.set(!has_new && layout(class.resolution_order()).is_none());
}

/// Whether the class came with the engine rather than from a `class` statement.
pub(super) fn is_builtin(vm: &Vm, class: Gc<Class>) -> bool {
    class.builtin.is_some() || vm.exception_classes.contains(&Some(class))
}

/// `__name__`
pub fn short_name(class: Gc<Class>) -> GcRef<str> {
    class.name().text().map(|name| name.rsplit_once('.').map_or(name, |(_, last)| last))
}

fn own_text(vm: &mut Vm, class: Gc<Class>, special: Special) -> Option<GcRef<str>> {
    Some(class.own(vm.special(special))?.as_str()?.text())
}

pub(super) fn qualified_name(vm: &mut Vm, class: Gc<Class>) -> GcRef<str> {
    own_text(vm, class, Special::QualifiedName).unwrap_or_else(|| short_name(class))
}

pub(super) fn module_name(vm: &mut Vm, class: Gc<Class>) -> GcRef<str> {
    let prefix = class.name().text().filter_map(|name| Some(name.rsplit_once('.')?.0));
    let default = if is_builtin(vm, class) { "builtins" } else { "__main__" };
    own_text(vm, class, Special::Module).or(prefix).unwrap_or(default.into())
}

/// The qualified name, after that of its module unless it is a built-in.
pub fn full_name(vm: &mut Vm, class: Gc<Class>) -> String {
    match (&*module_name(vm, class), qualified_name(vm, class)) {
        ("builtins", name) => name.into(),
        (module, name) => format!("{module}.{name}"),
    }
}

/// Calls a class or an instance.
pub fn call_other(vm: &mut Vm, callee: Value, args: Args) -> Outcome<Value> {
    if let Some(class) = callee.as_class() {
        return instantiate(vm, class, args);
    }
    match find_special(vm, callee, Special::Call) {
        Some(method) if method.as_function().is_some() => vm.call_bound(method, callee, args),
        // `__call__` may itself be an instance, without end.
        Some(method) => vm.recurse(" while calling a Python object", |vm| invoke_with(vm, method, callee, args)),
        None => throw!(vm, TypeError, "'{}' object is not callable", type_name(vm, callee)),
    }
}

/// The names of the fields, if calling the class with a value for each does nothing but make a named tuple.
pub fn plain_tuple_fields(vm: &mut Vm, class: Gc<Class>) -> Option<Gc<Tuple>> {
    let (owner, fields) = overridden(vm, class, Special::New)?.as_object()?.inner().tuple_fields()?;
    (class.is_subclass_of(owner) && overridden(vm, class, Special::Init).is_none()).then_some(fields)
}

fn instantiate(vm: &mut Vm, class: Gc<Class>, args: Args) -> Outcome<Value> {
    if let Some(constructor) = class.builtin.and_then(|builtin| builtin.constructor) {
        return vm.call_native(constructor, args);
    }
    let new = overridden(vm, class, Special::New);
    let object = match new {
        Some(new) => vm.call_bound(descriptors::static_method(new).unwrap_or(new), class.into(), args)?,
        None => allocate(vm, class, &args)?,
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

/// An object of the class, before `__init__`.
pub(super) fn allocate(vm: &mut Vm, class: Gc<Class>, args: &[Value]) -> Outcome<Value> {
    match layout(class.resolution_order()) {
        None => Ok(vm.new_instance(class).into()),
        Some(builtin) if std::ptr::eq(builtin, &exceptions::BASE_EXCEPTION) => {
            Ok(exceptions::allocate(vm, class, args).into())
        }
        Some(builtin) if is_dict(builtin) && class.builtin.is_none() => {
            let dict = vm.new_dict();
            dict.set_class(Some(class));
            Ok(dict.into())
        }
        Some(_) => throw!(vm, TypeError, "cannot create '{}' instances", class.name()),
    }
}

/// The error for an `__init__` that returned `result`, which is not `None`.
pub fn init_returned(vm: &mut Vm, result: Value) -> Raised {
    let message = format!("__init__() should return None, not '{}'", type_name(vm, result));
    vm.throw(Exc::TypeError, message)
}

pub fn is_callable(vm: &mut Vm, value: Value) -> bool {
    find_special(vm, value, Special::Call).is_some()
}

pub fn is_instance(vm: &mut Vm, value: Value, wanted: Value) -> Outcome<bool> {
    let class = class_of(vm, value);
    derives(vm, class, wanted, "isinstance", "a type, a tuple of types")
}

pub fn is_subclass(vm: &mut Vm, class: Gc<Class>, wanted: Value) -> Outcome<bool> {
    derives(vm, class, wanted, "issubclass", "a class, a tuple of classes")
}

fn derives(vm: &mut Vm, class: Gc<Class>, wanted: Value, caller: &str, allowed: &str) -> Outcome<bool> {
    if let Some(wanted) = wanted.as_class() {
        return Ok(class.is_subclass_of(wanted));
    }
    if let Some(options) = wanted.as_tuple().or_else(|| super::hints::union_members(wanted)) {
        return vm.recurse(" in __instancecheck__", |vm| {
            vm.check_interrupt()?;
            for &option in options.items() {
                if derives(vm, class, option, caller, allowed)? {
                    return Ok(true);
                }
            }
            Ok(false)
        });
    }
    if wanted.downcast::<super::hints::Alias>().is_some() {
        throw!(vm, TypeError, "{caller}() argument 2 cannot be a parameterized generic");
    }
    match call_special(vm, wanted, Special::SubclassCheck, &[class.into()])? {
        Some(answer) => super::truth(vm, answer),
        None => throw!(vm, TypeError, "{caller}() arg 2 must be {allowed}, or a union"),
    }
}
