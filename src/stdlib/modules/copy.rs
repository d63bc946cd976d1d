//! `copy`. A deep copy starts from a shallow one, which it registers and then fills, so cycles come out as cycles.

use super::LibraryModule;
use crate::model;
use crate::runtime::{
    Array, Dict, Gc, Instance, List, Native, Outcome, Storage, Tag, Tuple, TypeSet, Value, View, Vm, throw,
};
use crate::stdlib::types;

pub static COPY: LibraryModule = LibraryModule {
    functions: &[
        Native::function("copy", 1, 1, |vm, args| match hook(vm, args[0], "__copy__") {
            Some(method) => vm.call(method, &args),
            None => shallow(vm, args[0]),
        }),
        Native::function("deepcopy", 0, 2, |vm, args| {
            let [value, memo] = model::parse_args(vm, "deepcopy", args, ["x", "memo"], 1)?;
            let memo = memo.and_then(Value::as_dict).unwrap_or_else(|| vm.new_dict());
            deep(vm, value.unwrap_or(Value::NONE), memo)
        })
        .with_keywords(),
    ],
    ..LibraryModule::named("copy")
};

fn hook(vm: &mut Vm, value: Value, name: &str) -> Option<Value> {
    let may_have_one = matches!(value.tag(), Tag::Instance | Tag::Object | Tag::Dict | Tag::NdArray);
    may_have_one.then(|| model::class_of(vm, value).lookup(vm.intern(name))).flatten()
}

fn copy_items(vm: &mut Vm, to: Gc<List>, from: Gc<List>) -> Outcome<()> {
    to.extend_from(vm, from, 0..from.len())
}

fn shallow(vm: &mut Vm, value: Value) -> Outcome<Value> {
    Ok(match value.view() {
        View::List(list) => {
            let copy = vm.empty_list();
            copy_items(vm, copy, list).map(|()| copy.into())?
        }
        View::Array(array) if array.type_code() != Array::BYTES => {
            let copy = vm.empty_array(array.type_code());
            copy_items(vm, copy.items(), array.items()).map(|()| copy.into())?
        }
        View::Dict(dict) => types::dict::copy(vm, dict)?.into(),
        View::Set(set) if !set.is_frozen() => set.copy(vm, false)?.into(),
        View::Instance(instance) => copy_instance(vm, instance)?.into(),
        View::Generator(_) | View::Module(_) => {
            throw!(vm, TypeError, "cannot pickle '{}' object", model::type_name(vm, value))
        }
        View::Iter(_) | View::Object(_) => copy_foreign(vm, value)?,
        _ => value,
    })
}

fn copy_instance(vm: &mut Vm, instance: Gc<Instance>) -> Outcome<Gc<Instance>> {
    for name in ["__reduce__", "__reduce_ex__", "__getstate__", "__setstate__"] {
        if hook(vm, instance.into(), name).is_some() {
            return Err(vm.unsupported(format!("copying an object that defines {name}")));
        }
    }
    let copy = vm.new_instance(instance.class());
    instance.attributes().into_iter().for_each(|(name, value)| copy.set_attribute(vm, name, value));
    if let Some(payload) = Value::from(instance).payload() {
        let (payload, name) = (shallow(vm, payload)?, vm.special(model::Special::Payload));
        copy.set_attribute(vm, name, payload);
    }
    let name = vm.special(model::Special::SharedAttributes);
    if let Some(shared) = instance.attribute(name) {
        let shared = if shared.is(instance.into()) { copy.into() } else { shallow(vm, shared)? };
        copy.set_attribute(vm, name, shared);
    }
    Ok(copy)
}

fn copy_foreign(vm: &mut Vm, value: Value) -> Outcome<Value> {
    if let Some(method) = hook(vm, value, "__copy__").or_else(|| hook(vm, value, "copy")) {
        return vm.call(method, &[value]);
    }
    let class = model::class_of(vm, value);
    if hook(vm, value, "setstate").is_some() {
        let (copy, state) = (vm.call(class.into(), &[])?, model::call_method(vm, value, "getstate", &[])?);
        return model::call_method(vm, copy, "setstate", &[state]).map(|_| copy);
    }
    // What is left may be shared if it has no state that changes.
    if ["__next__", "__setitem__", "__setattr__"].into_iter().any(|name| class.own(vm.intern(name)).is_some()) {
        return Err(vm.unsupported(format!("copying '{}' objects", class.name())));
    }
    Ok(value)
}

#[inline]
fn deep(vm: &mut Vm, value: Value, memo: Gc<Dict>) -> Outcome<Value> {
    let is_scalar = |value: &Value| (TypeSet::SCALAR | TypeSet::TYPED).contains(value.tag());
    match value.as_tuple() {
        _ if is_scalar(&value) => Ok(value),
        Some(tuple) if tuple.items().iter().all(is_scalar) => Ok(value),
        _ => vm.recurse("", |vm| deep_container(vm, value, memo)),
    }
}

fn deep_container(vm: &mut Vm, value: Value, memo: Gc<Dict>) -> Outcome<Value> {
    vm.check_interrupt()?;
    let id = Value::int(model::address_of(vm, value) as i64);
    if let Some(copy) = memo.lookup(vm, id)? {
        return Ok(copy);
    }
    let copy = match (hook(vm, value, "__deepcopy__"), value.view()) {
        (Some(method), _) => vm.call(method, &[value, memo.into()])?,
        (None, View::Tuple(tuple)) => {
            let copy = deep_tuple(vm, tuple, memo)?;
            memo.lookup(vm, id)?.unwrap_or(copy)
        }
        (None, View::Set(set)) => {
            let (items, copy) = (vm.collect_list(value)?, vm.new_set(set.is_frozen()));
            deepen_items(vm, items, memo)?;
            items.iter().try_for_each(|item| copy.add(vm, item).map(drop))?;
            copy.into()
        }
        (None, View::Method(method)) => {
            deep(vm, method.receiver, memo).map(|receiver| vm.bind_method(method.function, receiver))?
        }
        (None, _) => {
            let copy = shallow(vm, value)?;
            memo.insert(vm, id, copy)?;
            return if copy.is(value) { Ok(copy) } else { deepen(vm, copy, memo).map(|()| copy) };
        }
    };
    memo.insert(vm, id, copy).map(|()| copy)
}

fn deep_tuple(vm: &mut Vm, tuple: Gc<Tuple>, memo: Gc<Dict>) -> Outcome<Value> {
    let list = vm.new_list(tuple.items())?;
    deepen_items(vm, list, memo)?;
    vm.reserve_scratch(4 * size_of_val(tuple.items()))?;
    let items: Vec<_> = list.iter().collect();
    Ok(match tuple.class() {
        _ if items.iter().zip(tuple.items()).all(|(copy, &item)| copy.is(item)) => tuple.into(),
        Some(class) => vm.new_named_tuple(class, &items).into(),
        None => vm.new_tuple(&items).into(),
    })
}

fn deepen_items(vm: &mut Vm, items: Gc<List>, memo: Gc<Dict>) -> Outcome<()> {
    // Unboxed items are numbers, which need no copying.
    for (index, item) in items.iter().enumerate().take(if items.storage() == Storage::Any { items.len() } else { 0 }) {
        let copy = deep(vm, item, memo)?;
        items.try_set(index, copy);
    }
    Ok(())
}

/// Replaces what a shallow copy holds by deep copies.
fn deepen(vm: &mut Vm, copy: Value, memo: Gc<Dict>) -> Outcome<()> {
    match copy.view() {
        View::List(list) => deepen_items(vm, list, memo),
        View::Dict(dict) => {
            let entries = dict.copy(vm)?;
            dict.clear();
            entries.iter().try_for_each(|(key, value)| {
                let (value, key) = (deep(vm, value, memo)?, deep(vm, key, memo)?);
                dict.insert(vm, key, value)
            })
        }
        View::Instance(instance) => vm.root(instance.attributes()).iter().try_for_each(|&(name, _)| {
            let value = deep(vm, instance.attribute(name).unwrap_or(Value::NONE), memo)?;
            instance.set_attribute(vm, name, value);
            Ok(())
        }),
        View::Object(_) if hook(vm, copy, "extend").is_some() => {
            let items = vm.collect_list(copy)?;
            deepen_items(vm, items, memo)?;
            model::call_method(vm, copy, "clear", &[])?;
            model::call_method(vm, copy, "extend", &[items.into()]).map(drop)
        }
        _ => Ok(()),
    }
}
