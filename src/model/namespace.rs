//! The attributes that a value holds itself, as `__dict__` and `dir` show them.

use super::special::Special;
use super::{assignment, attributes, class_of, is_exception, slot_names, type_name};
use crate::runtime::{Args, Class, Dict, Gc, Instance, Native, Outcome, Symbol, Value, View, Vm, throw};

/// The getter of `__dict__`. The view is a kind of `dict`, so the language's library makes it.
pub(super) fn of(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let has_one = match args[0].view() {
        View::Instance(instance) if let Some(dict) = shared_value(vm, instance) => return Ok(dict),
        View::Instance(instance) => slot_names::is_open(vm, instance.class()),
        view => matches!(view, View::Class(_) | View::Function(_) | View::Module(_)),
    };
    match vm.builtin("%attribute_dict").and_then(Value::as_native).filter(|_| has_one) {
        Some(make_view) => vm.call_native(make_view, args),
        None => {
            let name = vm.special(Special::Dict);
            Err(attributes::no_attribute(vm, args[0], name))
        }
    }
}

/// The setter of an instance's `__dict__`. From then on the instance keeps its attributes in that dict.
pub(super) static SHARE: Native = Native::function("__dict__", 2, 2, |vm, args| {
    let instance = args[0].as_instance().expect("only an instance's plan has this setter");
    of(vm, Args::positional(&args[..1]))?;
    if args[1].unwrapped().as_dict().is_none() {
        if type_name(vm, args[1]) == "dict" {
            return Err(vm.unsupported("giving one object the __dict__ of another"));
        }
        throw!(vm, TypeError, "__dict__ must be set to a dictionary, not a '{}'", type_name(vm, args[1]));
    }
    let names: Vec<_> = instance.attributes().into_iter().map(|(name, _)| name).collect();
    for name in names {
        if !is_hidden(vm, args[0], name) {
            instance.delete_attribute(vm, name);
        }
    }
    let name = vm.special(Special::SharedAttributes);
    instance.class().has_shared_attributes.set(true);
    instance.set_attribute(vm, name, args[1]);
    Ok(Value::NONE)
});

fn shared_value(vm: &mut Vm, instance: Gc<Instance>) -> Option<Value> {
    instance.class().has_shared_attributes.get().then(|| instance.attribute(vm.special(Special::SharedAttributes)))?
}

pub(super) fn shared_attributes(vm: &mut Vm, instance: Gc<Instance>) -> Option<Gc<Dict>> {
    shared_value(vm, instance)?.unwrapped().as_dict()
}

/// Whether the engine keeps this among the owner's attributes, though a script does not find it there.
fn is_hidden(vm: &Vm, owner: Value, name: Symbol) -> bool {
    match name.as_str() {
        "args" | "__cause__" | "__context__" | "__traceback__" => is_exception(vm, owner),
        "__name__" | "__qualname__" | "__module__" | "__doc__" => owner.as_function().is_some(),
        name => name.starts_with('%'),
    }
}

/// The attributes that a value holds itself, as a script sees them.
pub fn own_attributes(vm: &mut Vm, owner: Value) -> Vec<(Symbol, Value)> {
    let entries = |vm: &mut Vm, dict: Option<Gc<Dict>>| -> Vec<_> {
        let entries = dict.into_iter().flat_map(Gc::<Dict>::iter);
        entries.filter_map(|(name, value)| Some((vm.symbol(name.as_str()?), value))).collect()
    };
    let mut all = match owner.view() {
        View::Instance(instance) => match shared_attributes(vm, instance) {
            None => instance.attributes(),
            shared => entries(vm, shared),
        },
        View::Class(class) => class.members(),
        View::Module(module) => module.members(),
        View::Function(function) => entries(vm, function.attributes.get()),
        _ => Vec::new(),
    };
    all.retain(|&(name, _)| !is_hidden(vm, owner, name));
    all
}

/// One of [`own_attributes`].
pub fn own_attribute(vm: &mut Vm, owner: Value, name: Symbol) -> Option<Value> {
    let entry = |vm: &mut Vm, dict: Gc<Dict>| dict.locate_plain(vm, name.into())?.value();
    let found = match owner.view() {
        View::Instance(instance) => match shared_attributes(vm, instance) {
            Some(dict) => entry(vm, dict).or_else(|| instance.attribute(name)),
            None => instance.attribute(name),
        },
        View::Class(class) => class.own(name),
        View::Module(module) => module.lookup(name),
        View::Function(function) => entry(vm, function.attributes.get()?),
        _ => None,
    };
    found.filter(|_| !is_hidden(vm, owner, name))
}

/// Stores one, or with `None` removes it. No descriptor or hook hears of that.
pub fn set_own_attribute(vm: &mut Vm, owner: Value, name: Symbol, value: Option<Value>) -> Outcome<()> {
    let Some(instance) = owner.as_instance() else {
        return match value {
            Some(value) => assignment::store(vm, owner, name, value),
            None => assignment::remove(vm, owner, name),
        };
    };
    match (shared_attributes(vm, instance), value) {
        (Some(dict), Some(value)) => dict.insert(vm, name.into(), value)?,
        (Some(dict), None) => _ = dict.remove(vm, name.into())?,
        (None, Some(value)) => instance.set_attribute(vm, name, value),
        (None, None) => _ = instance.delete_attribute(vm, name),
    }
    Ok(())
}

/// `object.__dir__`
pub(super) fn names(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let Some(module) = args[0].as_module() {
        if let Some(method) = module.lookup(vm.intern("__dir__")) {
            return vm.call(method, &[]);
        }
        return of(vm, args).and_then(|members| vm.collect_list(members)).map(Value::from);
    }
    let class = args[0].as_class().unwrap_or_else(|| class_of(vm, args[0]));
    let members = class.resolution_order().flat_map(Gc::<Class>::members);
    let mut names: Vec<_> = own_attributes(vm, args[0]).into_iter().chain(members).map(|(name, _)| name).collect();
    for owner in class.resolution_order() {
        names.extend(slot_names::listed(vm, owner));
    }
    let has_dict = class.builtin.is_none() && slot_names::is_open(vm, class) || args[0].as_function().is_some();
    names.retain(|name| match name.as_str() {
        "__dict__" => has_dict,

        name => !name.starts_with('%') && name != Special::ArrayItem.name(),
    });
    names.sort_unstable_by(|a, b| a.as_str().cmp(b.as_str()));
    names.dedup();
    vm.new_list(&names.into_iter().map(Value::from).collect::<Vec<_>>()).map(Value::from)
}
