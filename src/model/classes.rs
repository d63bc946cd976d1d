//! Making classes and naming them.

use super::special::{Special, invoke};
use super::{OBJECT, TYPE, construction, descriptors, exceptions, find_special, metaclasses, type_name, wrappers};
use crate::runtime::{Args, BuiltinType, Class, Dict, Exc, Gc, GcRef, Outcome, Symbol, Tuple, Value, Vm, throw};

/// What `type.__new__` makes. Of `args`, only the keywords are used.
pub(super) fn build(
    vm: &mut Vm,
    metaclass: Gc<Class>,
    name: Symbol,
    bases: Gc<Tuple>,
    namespace: Gc<Dict>,
    args: Args,
) -> Outcome<Gc<Class>> {
    let bases = check_bases(vm, bases.items())?;
    let ancestors = linearize(vm, &bases)?;
    let wraps = check_layout(vm, &ancestors, namespace)?;
    let class = vm.new_class(name, bases, ancestors, None);
    class.wraps.set(wraps);
    if metaclass != vm.builtin_class(&TYPE) {
        if metaclass.lookup(vm.intern("mro")).is_some_and(|method| method.as_native().is_none()) {
            return Err(vm.unsupported("metaclasses that define mro"));
        }
        class.set_metaclass(metaclass);
    }
    define_members(vm, class, namespace)?;
    let declared = [Special::Slots, Special::Annotations].map(|special| {
        let names = class.own(vm.special(special)).unwrap_or(Value::NONE);
        let count = names.as_tuple().map(|tuple| tuple.len()).or(names.as_list().map(|list| list.len()));
        count.or(names.as_dict().map(|dict| dict.len())).unwrap_or(0)
    });
    class.declared_fields.set(declared[0].max(declared[1]));
    construction::review(vm, class);
    class.bases.iter().filter(|&&base| !is_builtin(vm, base)).for_each(|base| base.keep_subclass(class));
    announce(vm, class, namespace, args).map(|()| class)
}

/// Tells the class's methods, its members and its bases that it exists.
fn announce(vm: &mut Vm, class: Gc<Class>, namespace: Gc<Dict>, args: Args) -> Outcome<()> {
    let key = vm.intern(CLASS_CELL);
    if let Some(fill_cell) = namespace.lookup(vm, key.into())? {
        vm.call(fill_cell, &[class.into()])?;
    }
    let mut members = class.members();
    members.retain(|(_, member)| member.as_instance().is_some() || member.as_class().is_some());
    for &(name, member) in vm.root(members).iter() {
        let Some(method) = find_special(vm, member, Special::SetName) else { continue };
        if let Err(raised) = invoke(vm, method, member, &[class.into(), name.into()]) {
            let (kind, owner) = (type_name(vm, member), class.name());
            let message = format!("Error calling __set_name__ on '{kind}' instance '{name}' in '{owner}'");
            return Err(super::throwing::caused_by(vm, raised, Exc::RuntimeError, message));
        }
    }
    let hook = class.find_after(class, vm.special(Special::InitSubclass)).map(|hook| hook.value.get());
    let hook = hook.expect("`object` has one");
    let hook = super::attributes::Found::through(vm, hook, Value::UNSET, class)?.bound(vm);
    metaclasses::call_with_keywords(vm, hook, &[], args).map(drop)
}

/// Under this name a `class` statement passes a function that sets the `__class__` of its methods.
const CLASS_CELL: &str = "__classcell__";

fn check_bases(vm: &mut Vm, given: &[Value]) -> Outcome<Vec<Gc<Class>>> {
    let mut bases = Vec::new();
    for &base in given {
        match base.as_class() {
            Some(class) if bases.contains(&class) => throw!(vm, TypeError, "duplicate base class {}", class.name()),
            Some(class) => bases.push(class),
            None if find_special(vm, base, Special::MroEntries).is_some() => {
                throw!(vm, TypeError, "type() doesn't support MRO entry resolution; use types.new_class()")
            }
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
pub(super) fn layout(classes: impl IntoIterator<Item = Gc<Class>>) -> Option<&'static BuiltinType> {
    classes.into_iter().filter_map(|class| class.builtin).find(|builtin| builtin.base.is_some())
}

/// The type itself, or the one of its ancestors whose base is `object`.
pub(super) fn root(builtin: &'static BuiltinType) -> &'static BuiltinType {
    builtin.base.filter(|base| base.base.is_some()).map_or(builtin, root)
}

pub(super) fn is_named_tuple(ancestors: &[Gc<Class>]) -> bool {
    ancestors.iter().any(|&class| class.builtin.is_some() && short_name(class) == "NamedTuple")
}

/// The engine indexes, hashes and iterates over every real tuple in the same way, whatever its class.
fn is_fixed_for_tuples(name: &str) -> bool {
    matches!(
        name,
        "__getitem__" | "__len__" | "__iter__" | "__reversed__" | "__contains__" | "__bool__" | "__eq__" | "__hash__"
    )
}

/// Whether the instances of a named tuple's subclass may be real tuples, which have no attributes of their own.
fn can_be_real_tuple(vm: &mut Vm, ancestors: &[Gc<Class>], namespace: Gc<Dict>) -> bool {
    let slots = vm.special(Special::Slots);
    let is_open = namespace.locate_plain(vm, slots.into()).is_none_or(|place| place.value().is_none());
    let inherited = ancestors.iter().filter(|class| class.builtin.is_none()).flat_map(|class| class.members());
    let mut members = namespace.iter().chain(inherited.map(|(name, value)| (name.into(), value)));
    !members.any(|(name, value)| {
        let is_function = descriptors::static_method(value).unwrap_or(value).as_function().is_some();
        name.text().is_some_and(|name| {
            is_fixed_for_tuples(name) || is_open && is_function && matches!(name, "__new__" | "__init__")
        })
    })
}

/// The type that the instances of a class with these ancestors wrap, if they do.
fn check_layout(vm: &mut Vm, ancestors: &[Gc<Class>], namespace: Gc<Dict>) -> Outcome<Option<&'static BuiltinType>> {
    let Some(builtin) = layout(ancestors.iter().copied()) else { return Ok(None) };
    let is_final = matches!(
        builtin.name,
        "bool"
            | "NoneType"
            | "NotImplementedType"
            | "ellipsis"
            | "range"
            | "slice"
            | "function"
            | "method"
            | "generator"
            | "mappingproxy"
            | "builtin_function_or_method"
    );
    if is_final {
        throw!(vm, TypeError, "type '{}' is not an acceptable base type", builtin.name);
    }
    let first = vm.builtin_class(builtin);
    let is_compatible = |&class: &Gc<Class>| {
        layout([class]).is_none_or(|other| first.is_subclass_of(class) || std::ptr::eq(root(other), root(builtin)))
    };
    if !ancestors.iter().all(is_compatible) {
        throw!(vm, TypeError, "multiple bases have instance lay-out conflict");
    }
    let mut methods = namespace.iter().filter_map(|(_, value)| value.as_function());
    let is_library = methods.any(|method| method.code.proto.source.is_library());
    let wrapped = match root(builtin) {
        root if std::ptr::eq(root, &TYPE) || std::ptr::eq(root, &exceptions::BASE_EXCEPTION) => return Ok(None),
        // Such a language tells a mapping by its tag, so those of its library are real dicts.
        root if root.name == "dict" && is_library && vm.language.mixes_keys_and_attributes() => return Ok(None),
        root if is_named_tuple(ancestors) => {
            let inherits_wrapping = ancestors.iter().any(|class| class.wraps.get().is_some());
            wrappers::prepare_base(vm, root);
            return Ok((inherits_wrapping || !can_be_real_tuple(vm, ancestors, namespace)).then_some(root));
        }
        _ if wrappers::filled(builtin).is_some() => builtin,
        _ => return Err(vm.unsupported(format!("subclasses of the built-in type '{}'", builtin.name))),
    };
    [root(wrapped), wrapped].into_iter().for_each(|base| wrappers::prepare_base(vm, base));
    Ok(Some(wrapped))
}

fn define_members(vm: &mut Vm, class: Gc<Class>, namespace: Gc<Dict>) -> Outcome<()> {
    let [module, qualified_name] = [Special::Module, Special::QualifiedName].map(|special| vm.special(special));
    let given = namespace.lookup(vm, module.into())?.unwrap_or_else(|| vm.intern("__main__").into());
    class.define(vm, module, given);
    let given = namespace.lookup(vm, qualified_name.into())?.unwrap_or(class.name().into());
    set_qualified_name(vm, class, given)?;
    for (name, mut value) in namespace.iter() {
        let name = super::name_argument(vm, name)?;
        check_member(vm, class, name)?;
        match (name.as_str(), value.as_function()) {
            (CLASS_CELL | "__module__" | "__qualname__", _) => continue,
            ("__class_getitem__" | "__init_subclass__", Some(_)) => {
                value = vm.new_object(descriptors::ClassMethod(value));
            }
            ("__new__", Some(_)) => value = vm.new_object(descriptors::StaticMethod(value)),
            ("__slots__", _) => value = super::slot_names::searchable(vm, value)?,
            _ => {}
        }
        class.define(vm, name, value);
    }
    for name in super::slot_names::listed(vm, class) {
        if !name.as_str().starts_with("__") && class.own(name).is_some() {
            throw!(vm, ValueError, "'{name}' in __slots__ conflicts with class variable");
        }
    }
    let [doc, eq, hash] = [Special::Doc, Special::Eq, Special::Hash].map(|special| vm.special(special));
    if class.own(doc).is_none() {
        class.define(vm, doc, Value::NONE);
    }
    if class.own(eq).is_some() && class.own(hash).is_none() {
        class.define(vm, hash, Value::NONE);
    }
    Ok(())
}

/// It is kept out of sight, since neither instances nor subclasses inherit it.
pub(super) fn set_qualified_name(vm: &mut Vm, class: Gc<Class>, name: Value) -> Outcome<()> {
    if name.unwrapped().as_str().is_none() {
        throw!(vm, TypeError, "type __qualname__ must be a str, not {}", type_name(vm, name));
    }
    let key = vm.special(Special::OwnQualifiedName);
    class.define(vm, key, name.unwrapped());
    Ok(())
}

/// Refuses a method that would be ignored.
pub(super) fn check_member(vm: &mut Vm, class: Gc<Class>, name: Symbol) -> Outcome<()> {
    if name.as_str() == "__del__" {
        return Err(vm.unsupported("classes that define __del__"));
    }
    if is_fixed_for_tuples(name.as_str()) && class.wraps.get().is_none() && is_named_tuple(&class.ancestors) {
        return Err(vm.unsupported(format!("giving {name} to a named tuple that exists already")));
    }
    Ok(())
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
    own_text(vm, class, Special::OwnQualifiedName).unwrap_or_else(|| short_name(class))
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
