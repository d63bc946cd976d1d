//! `__slots__`, which limits the attributes that a class's instances may have.

use super::Special;
use crate::runtime::{Class, Gc, Outcome, Symbol, Tag, Value, View, Vm};

/// What a class keeps as its `__slots__`: something that can be searched without running script code.
pub(super) fn searchable(vm: &mut Vm, listed: Value) -> Outcome<Value> {
    if matches!(listed.tag(), Tag::Str | Tag::Tuple | Tag::List | Tag::Dict | Tag::Set) {
        return Ok(listed);
    }
    let names: Vec<_> = vm.collect_list(listed)?.iter().collect();
    Ok(vm.new_tuple(&names).into())
}

/// The names in the class's own `__slots__`.
pub(super) fn listed(vm: &mut Vm, class: Gc<Class>) -> Vec<Symbol> {
    let slots = class.own(vm.special(Special::Slots)).unwrap_or(Value::NONE);
    let items: Vec<_> = match slots.view() {
        View::Tuple(tuple) => tuple.items().to_vec(),
        View::List(list) => list.iter().collect(),
        View::Dict(dict) => dict.iter().map(|(name, _)| name).collect(),
        _ => vec![slots],
    };
    items.into_iter().filter_map(Value::as_str).map(|name| vm.symbol(name)).collect()
}

fn lists(vm: &Vm, listed: Value, name: Symbol) -> bool {
    let is_name = |item: Value| item.as_str().is_some_and(|text| text.as_str() == name.as_str());
    match listed.view() {
        View::Tuple(tuple) => tuple.items().iter().copied().any(is_name),
        View::List(list) => list.iter().any(is_name),
        View::Dict(dict) => dict.locate_plain(vm, name.into()).is_some_and(|place| place.value().is_some()),
        View::Set(set) => set.contains_plain(name.into()) == Some(true),
        _ => is_name(listed),
    }
}

/// Whether instances may have any attribute, rather than only those that `__slots__` lists.
pub(super) fn is_open(vm: &mut Vm, class: Gc<Class>) -> bool {
    let (slots, is_wrapper) = (vm.special(Special::Slots), class.wraps.get().is_some());
    let is_root = |class: Gc<Class>| class.builtin.is_some() && (class.ancestors.is_empty() || is_wrapper);
    class.resolution_order().any(|class| !is_root(class) && class.own(slots).is_none())
}

pub(super) fn has_room(vm: &mut Vm, class: Gc<Class>, name: Symbol) -> bool {
    if is_open(vm, class) {
        return true;
    }
    let (slots, anything) = (vm.special(Special::Slots), vm.intern("__dict__"));
    class.resolution_order().any(|owner| {
        let Some(listed) = owner.own(slots) else { return false };
        // A private slot is listed as it is written, before the class's name is put in front.
        let private = name
            .as_str()
            .strip_prefix('_')
            .and_then(|rest| rest.strip_prefix(owner.name().as_str().trim_start_matches('_')));
        let private = private.filter(|rest| rest.starts_with("__")).map(|rest| vm.intern(rest));
        [name, anything].into_iter().chain(private).any(|wanted| lists(vm, listed, wanted))
    })
}
