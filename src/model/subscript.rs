//! `object[index]`: reading, assigning and deleting.

use super::sequences::{is_bytes, is_mutable, items_of};
use super::special::{Special, call_special, invoke, member};
use super::types::subclass_of;
use super::{Slice, hints, ranges, slicing, throw_key_error, try_integer, type_name};
use crate::runtime::{Array, Dict, Exc, Gc, GcRef, Outcome, Raised, Value, View, Vm, throw};

pub fn get_index(vm: &mut Vm, object: Value, index: Value) -> Outcome<Value> {
    if let Some(result) = builtin_get(vm, object, index) {
        return result;
    }
    if let Some(item) = object.as_object().and_then(|foreign| foreign.inner().known_item(index.as_int()?)) {
        return Ok(item);
    }
    if let Some(class) = object.as_class().filter(|_| super::find_special(vm, object, Special::GetItem).is_none()) {
        return hints::subscript_class(vm, class, index);
    }
    match call_special(vm, object, Special::GetItem, &[index])? {
        Some(item) => Ok(item),
        None => throw!(vm, TypeError, "'{}' object is not subscriptable", type_name(vm, object)),
    }
}

/// For a list, tuple, array or string with integer or `None` bounds, it reaches no safepoint and makes no slice object.
pub fn get_slice(vm: &mut Vm, object: Value, start: Value, stop: Value, step: Value) -> Outcome<Value> {
    let slice = Slice { start, stop, step };
    slicing::read(vm, object, &slice).unwrap_or_else(|| {
        let index = vm.new_object(slice);
        get_index(vm, object, index)
    })
}

#[inline]
pub(super) fn builtin_get(vm: &mut Vm, object: Value, index: Value) -> Option<Outcome<Value>> {
    match object.view() {
        View::Dict(dict) => Some(dict_item(vm, dict, index)),
        View::Tuple(tuple)
            if let Some(field) = index.as_str()
                && tuple.class().is_some()
                && vm.language.mixes_keys_and_attributes() =>
        {
            let name = vm.symbol(field);
            Some(super::try_get_attr(vm, object, name).and_then(|item| item.ok_or_else(|| throw_key_error(vm, index))))
        }
        View::List(_) | View::Array(_) | View::Tuple(_) | View::Str(_) | View::Range(_) => match index.downcast() {
            Some(slice) => slicing::read(vm, object, slice),
            None => Some(sequence_item(vm, object, index)),
        },
        _ => None,
    }
}

#[inline]
fn dict_item(vm: &mut Vm, dict: Gc<Dict>, key: Value) -> Outcome<Value> {
    if let Some(value) = dict.lookup(vm, key)? {
        return Ok(value);
    }
    match dict.class.get().and_then(|class| member(vm, class, Special::Missing)) {
        Some(missing) => invoke(vm, missing, dict.into(), &[key]),
        None => Err(throw_key_error(vm, key)),
    }
}

#[inline]
fn sequence_item(vm: &mut Vm, object: Value, index: Value) -> Outcome<Value> {
    let index = integer_index(vm, object, index)?;
    let item = match object.view() {
        View::Range(range) => return ranges::item(vm, range, index),
        View::Tuple(tuple) => position(index, tuple.len()).map(|at| tuple.items()[at]),
        View::Str(text) => {
            position(index, text.len()).and_then(|at| vm.char_at(text, at)).map(|found| vm.char_value(found))
        }
        _ => items_of(object).and_then(|items| items.item(position(index, items.len())?)),
    };
    item.ok_or_else(|| out_of_range(vm, object, ""))
}

#[inline(always)]
fn position(index: Value, len: usize) -> Option<usize> {
    let index = index.as_int()?;
    Some(if index < 0 { index + len as i64 } else { index } as usize).filter(|&at| at < len)
}

/// What messages about indices call a sequence.
fn noun(vm: &mut Vm, sequence: Value) -> GcRef<str> {
    GcRef::from(match sequence.view() {
        View::Str(_) => "string",
        View::Tuple(_) => "tuple",
        View::Array(array) if array.type_code() == Array::BYTES => "byte",
        View::Array(array) if !is_bytes(array) => "array",
        _ => return type_name(vm, sequence),
    })
}

#[inline]
fn integer_index(vm: &mut Vm, sequence: Value, index: Value) -> Outcome<Value> {
    match try_integer(vm, index)? {
        Some(integer) if integer.as_int().is_some() || sequence.as_range().is_some() => return Ok(integer),
        Some(_) => throw!(vm, IndexError, "cannot fit '{}' into an index-sized integer", type_name(vm, index)),
        None => {}
    }
    match (&*noun(vm, sequence), type_name(vm, index)) {
        ("string", found) => throw!(vm, TypeError, "string indices must be integers, not '{found}'"),
        ("array", _) => throw!(vm, TypeError, "array indices must be integers"),
        (noun, found) => throw!(vm, TypeError, "{noun} indices must be integers or slices, not {found}"),
    }
}

#[cold]
fn out_of_range(vm: &mut Vm, sequence: Value, action: &str) -> Raised {
    let message = match &*noun(vm, sequence) {
        "byte" => "index out of range".into(),
        "bytearray" => "bytearray index out of range".into(),
        noun => format!("{noun} {action}index out of range"),
    };
    vm.throw(Exc::IndexError, message)
}

/// `value` as the array stores it. Its type converts, or refuses, whatever does not fit as it is.
#[inline]
pub(super) fn array_item(vm: &mut Vm, array: Gc<Array>, value: Value) -> Outcome<Value> {
    if array.accepts(value) {
        return Ok(value);
    }
    match call_special(vm, array.into(), Special::ArrayItem, &[value])? {
        Some(converted) => Ok(converted),
        None => throw!(vm, TypeError, "'{}' object cannot be stored in an array", type_name(vm, value)),
    }
}

pub fn set_index(vm: &mut Vm, object: Value, index: Value, value: Value) -> Outcome<()> {
    if let Some(result) = builtin_set(vm, object, index, value) {
        return result;
    }
    match call_special(vm, object, Special::SetItem, &[index, value])? {
        Some(_) => Ok(()),
        None => Err(immutable(vm, object, "does not support item assignment")),
    }
}

#[inline]
pub(super) fn builtin_set(vm: &mut Vm, object: Value, index: Value, value: Value) -> Option<Outcome<()>> {
    if let Some(dict) = object.as_dict() {
        return Some(dict.insert(vm, index, value));
    }
    let items = items_of(object)?;
    if !is_mutable(object) {
        return Some(Err(immutable(vm, object, "does not support item assignment")));
    }
    if let Some(slice) = index.downcast() {
        return Some(slicing::replace(vm, object, items, slice, value));
    }
    Some(integer_index(vm, object, index).and_then(|index| {
        let value = object.as_array().map_or(Ok(value), |array| array_item(vm, array, value))?;
        let at = position(index, items.len()).ok_or_else(|| out_of_range(vm, object, "assignment "))?;
        items.set(vm, at, value)
    }))
}

pub fn del_index(vm: &mut Vm, object: Value, index: Value) -> Outcome<()> {
    if subclass_of(object).is_none()
        && let Some(result) = builtin_delete(vm, object, index)
    {
        return result;
    }
    if call_special(vm, object, Special::DelItem, &[index])?.is_some() {
        return Ok(());
    }
    if super::find_special(vm, object, Special::SetItem).is_some() {
        throw!(vm, AttributeError, "__delitem__");
    }
    let is_sequence = index.as_int().is_some() && super::find_special(vm, object, Special::Len).is_some();
    Err(immutable(
        vm,
        object,
        if is_sequence { "doesn't support item deletion" } else { "does not support item deletion" },
    ))
}

pub(super) fn builtin_delete(vm: &mut Vm, object: Value, index: Value) -> Option<Outcome<()>> {
    if let Some(dict) = object.as_dict() {
        return Some(dict.remove(vm, index).and_then(|old| old.map(drop).ok_or_else(|| throw_key_error(vm, index))));
    }
    let items = items_of(object)?;
    if !is_mutable(object) {
        return Some(Err(immutable(vm, object, "doesn't support item deletion")));
    }
    if let Some(slice) = index.downcast() {
        return Some(slicing::remove(vm, items, slice));
    }
    Some(integer_index(vm, object, index).and_then(|index| {
        let at = position(index, items.len()).ok_or_else(|| out_of_range(vm, object, "assignment "))?;
        items.remove_range(at..at + 1);
        Ok(())
    }))
}

#[cold]
fn immutable(vm: &mut Vm, object: Value, complaint: &str) -> Raised {
    let message = format!("'{}' object {complaint}", type_name(vm, object));
    vm.throw(Exc::TypeError, message)
}
