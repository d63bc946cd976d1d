//! Joining, repeating and searching the built-in sequences. Unboxed items are copied and scanned as they lie.

use std::cell::Cell;
use std::ops::Range;

use super::special::{Special, find_special, invoke};
use super::types::subclass_of;
use super::{is_iterable, ranges, same_or_equal, truth, try_integer, type_name};
use crate::runtime::iteration::Cursor;
use crate::runtime::keys::plain_equals;
use crate::runtime::{Array, Gc, List, Outcome, Str, Tag, Tuple, Value, View, Vm, numeric, throw};

/// Whether this is `bytes` or a `bytearray`.
pub(super) fn is_bytes(array: Gc<Array>) -> bool {
    array.type_code() <= Array::BYTE_ARRAY
}

/// The items of a list or an array.
#[inline]
pub(super) fn items_of(value: Value) -> Option<Gc<List>> {
    value.as_list().or_else(|| value.as_array().map(Gc::<Array>::items))
}

pub(super) fn is_mutable(value: Value) -> bool {
    value.tag() == Tag::List || value.as_array().is_some_and(|array| array.type_code() != Array::BYTES)
}

/// An empty sequence of the same type as a list or an array, and its items.
#[inline]
pub(super) fn empty_like(vm: &mut Vm, model: Value) -> (Value, Gc<List>) {
    match model.as_array() {
        Some(array) => {
            let empty = vm.empty_array(array.type_code());
            (empty.into(), empty.items())
        }
        None => {
            let empty = vm.empty_list();
            (empty.into(), empty)
        }
    }
}

pub(super) fn concatenate(vm: &mut Vm, lhs: Value, rhs: Value, in_place: bool) -> Option<Outcome<Value>> {
    let (head, tail) = match (lhs.view(), rhs.view()) {
        (View::Str(head), View::Str(tail)) => return Some(vm.concat(head, tail).map(Value::from)),
        (View::Tuple(head), View::Tuple(tail)) => {
            let (head, tail) = (head.items(), tail.items());
            let item = |index: usize| head.get(index).copied().unwrap_or_else(|| tail[index - head.len()]);
            return Some(build_tuple(vm, head.len() + tail.len(), item));
        }
        (View::List(head), View::List(tail)) if !in_place => return Some(head.joined(vm, tail).map(Value::from)),
        (View::List(head), View::List(tail)) => (head, tail),
        // An array's reflected method comes first, as that of any number does.
        (View::List(list), _)
            if in_place
                && !rhs.tag().has_dtype()
                && (is_iterable(vm, rhs)
                    || find_special(vm, rhs, Special::RAdd).is_none_or(|method| method.as_native().is_some())) =>
        {
            return Some(vm.extend_list(list, rhs).map(|()| lhs));
        }
        (View::Array(head), View::Array(tail))
            if head.type_code() == tail.type_code() || is_bytes(head) && is_bytes(tail) =>
        {
            (head.items(), tail.items())
        }
        (View::Array(head), View::Array(tail)) if is_bytes(head) => {
            return match tail.machine_bytes(vm).and_then(|bytes| vm.bytes_value(&bytes)) {
                Ok(bytes) => concatenate(vm, lhs, bytes, in_place),
                failure => Some(failure),
            };
        }
        _ => return None,
    };
    if in_place && is_mutable(lhs) {
        return Some(head.extend_from(vm, tail, 0..tail.len()).map(|()| lhs));
    }
    let (joined, items) = empty_like(vm, lhs);
    let parts = [head, tail].into_iter().filter(|part| !part.is_empty());
    let storage = parts.clone().map(Gc::<List>::storage).reduce(|a, b| a.join(b));
    let room = storage.map_or(Ok(()), |storage| items.make_room(vm, head.len() + tail.len(), storage));
    Some(
        room.and_then(|()| parts.into_iter().try_for_each(|part| items.extend_from(vm, part, 0..part.len())))
            .map(|()| joined),
    )
}

#[inline]
pub(super) fn build_tuple(vm: &mut Vm, len: usize, item: impl FnMut(usize) -> Value) -> Outcome<Value> {
    vm.reserve(len.saturating_mul(size_of::<Value>()))?;
    Ok(vm.tuple_from(len, item).into())
}

/// `None` unless `sequence` is one.
pub(super) fn repeat(vm: &mut Vm, sequence: Value, times: Value, in_place: bool) -> Option<Outcome<Value>> {
    if !matches!(sequence.tag(), Tag::Str | Tag::Tuple | Tag::List | Tag::Array) {
        return None;
    }
    Some(repeat_count(vm, times).and_then(|times| match sequence.view() {
        View::Str(text) => repeat_str(vm, text, times),
        View::Tuple(tuple) => repeat_tuple(vm, tuple, times),
        _ => repeat_items(vm, sequence, times, in_place && is_mutable(sequence)),
    }))
}

fn repeat_count(vm: &mut Vm, times: Value) -> Outcome<usize> {
    match try_integer(vm, times)?.map(Value::as_int) {
        Some(Some(times)) => Ok(times.max(0) as usize),
        Some(None) => throw!(vm, OverflowError, "cannot fit '{}' into an index-sized integer", type_name(vm, times)),
        None => throw!(vm, TypeError, "can't multiply sequence by non-int of type '{}'", type_name(vm, times)),
    }
}

fn repeat_str(vm: &mut Vm, text: Gc<Str>, times: usize) -> Outcome<Value> {
    let Some(size) = text.as_str().len().checked_mul(times).filter(|&size| size <= isize::MAX as usize) else {
        throw!(vm, OverflowError, "repeated string is too long");
    };
    vm.reserve_str_copies(size, 2)?;
    Ok(if times == 1 || text.is_empty() { text.into() } else { vm.str_value(&text.as_str().repeat(times)) })
}

fn repeat_tuple(vm: &mut Vm, tuple: Gc<Tuple>, times: usize) -> Outcome<Value> {
    let mut items = tuple.items().iter().copied().cycle();
    build_tuple(vm, tuple.len().saturating_mul(times), |_| items.next().unwrap_or(Value::NONE))
}

fn repeat_items(vm: &mut Vm, sequence: Value, times: usize, in_place: bool) -> Outcome<Value> {
    let source = items_of(sequence).expect("the caller has checked the type");
    let (result, items) = if in_place { (sequence, source) } else { empty_like(vm, sequence) };
    let total = source.len().saturating_mul(times);
    if total == 0 {
        items.truncate(0);
        return Ok(result);
    }
    vm.reserve(total.saturating_mul(source.storage().item_size()))?;
    items.make_room(vm, total - items.len(), source.storage())?;
    if !in_place {
        items.extend_from(vm, source, 0..source.len())?;
    }
    // Doubling stops at a block that stays in cache, so that filling a large list only writes.
    let mut block = items.len();
    while items.len() < total {
        items.extend_from(vm, items, 0..block.min(total - items.len()))?;
        if block < 1024 {
            block = items.len();
        }
    }
    Ok(result)
}

/// Scans in blocks without an early exit, which the compiler turns into vector comparisons.
#[inline(always)]
fn scan<T: Copy>(items: &[Cell<T>], matches: impl Fn(T) -> bool) -> Option<usize> {
    const BLOCK: usize = 16;
    let (blocks, _) = items.as_chunks::<BLOCK>();
    let clear = blocks.iter().take_while(|block| !block.iter().fold(false, |any, item| any | matches(item.get())));
    let start = clear.count() * BLOCK;
    items[start..].iter().position(|item| matches(item.get())).map(|index| start + index)
}

/// The first index within `range` of an item that is `wanted` or equals it.
pub fn find_item(vm: &mut Vm, list: Gc<List>, wanted: Value, range: Range<usize>) -> Outcome<Option<usize>> {
    let end = range.end.min(list.len());
    let start = range.start.min(end);
    let found = if let Some((items, int)) = list.cells::<i64>(vm).zip(wanted.as_int_or_bool()) {
        scan(&items[start..end], |item| item == int)
    } else if let Some((items, int)) = list.cells::<u8>(vm).zip(wanted.as_int_or_bool()) {
        u8::try_from(int).ok().and_then(|byte| scan(&items[start..end], |item| item == byte))
    } else if let Some((items, int)) = list.cells::<bool>(vm).zip(wanted.as_int_or_bool()) {
        matches!(int, 0 | 1).then(|| scan(&items[start..end], |item| item == (int == 1))).flatten()
    } else if let Some((items, float)) = list.cells::<f64>(vm).zip(wanted.as_number())
        && !float.is_nan()
        && wanted.as_int().is_none_or(numeric::is_exact_float)
    {
        scan(&items[start..end], |item| item == float)
    } else {
        position(vm, (start..range.end).map_while(|index| list.item(index)), wanted)?
    };
    Ok(found.map(|offset| start + offset))
}

#[inline]
fn position(vm: &mut Vm, items: impl Iterator<Item = Value>, wanted: Value) -> Outcome<Option<usize>> {
    for (index, item) in items.enumerate() {
        if plain_equals(item, wanted).map_or_else(|| same_or_equal(vm, item, wanted), Ok)? {
            return Ok(Some(index));
        }
        vm.check_interrupt()?;
    }
    Ok(None)
}

/// `item in container`
pub fn contains(vm: &mut Vm, container: Value, item: Value) -> Outcome<bool> {
    if subclass_of(container).is_none()
        && let Some(result) = builtin_contains(vm, container, item)
    {
        return result;
    }
    match find_special(vm, container, Special::Contains) {
        Some(method) if method.is_none() => {
            throw!(vm, TypeError, "'{}' object is not a container", type_name(vm, container))
        }
        Some(method) => return invoke(vm, method, container, &[item]).and_then(|answer| truth(vm, answer)),
        None if is_iterable(vm, container) => {}
        None => throw!(vm, TypeError, "argument of type '{}' is not iterable", type_name(vm, container)),
    }
    let cursor = Cursor::over(vm, container)?;
    while let Some(next) = cursor.next(vm)? {
        if same_or_equal(vm, next, item)? {
            return Ok(true);
        }
    }
    Ok(false)
}

#[inline]
pub(super) fn builtin_contains(vm: &mut Vm, container: Value, item: Value) -> Option<Outcome<bool>> {
    let found = match container.view() {
        View::Dict(dict) => return Some(dict.lookup(vm, item).map(|value| value.is_some())),
        View::Set(set) => return set.contains_plain(item).map(Ok),
        View::Str(text) => return Some(contains_text(vm, text, item)),
        View::Range(range) => return Some(ranges::contains(vm, range, item)),
        View::Array(array) if is_bytes(array) => return Some(contains_bytes(vm, array, item)),
        View::Array(array) => find_item(vm, array.items(), item, 0..usize::MAX),
        View::List(list) => find_item(vm, list, item, 0..usize::MAX),
        View::Tuple(tuple) => position(vm, tuple.items().iter().copied(), item),
        _ => return None,
    };
    Some(found.map(|index| index.is_some()))
}

fn contains_text(vm: &mut Vm, text: Gc<Str>, part: Value) -> Outcome<bool> {
    match part.unwrapped().text() {
        Some(part) if part.len() == 1 => Ok(text.as_str().as_bytes().contains(&part.as_bytes()[0])),
        Some(part) => Ok(text.as_str().contains(part)),
        None => throw!(vm, TypeError, "'in <string>' requires string as left operand, not {}", type_name(vm, part)),
    }
}

fn contains_bytes(vm: &mut Vm, bytes: Gc<Array>, part: Value) -> Outcome<bool> {
    if let Some(part) = part.unwrapped().as_array().and_then(Gc::<Array>::contents) {
        return Ok(memchr::memmem::find(bytes.as_bytes().unwrap_or_default(), &part).is_some());
    }
    match try_integer(vm, part)? {
        Some(byte) if byte.as_int().is_some_and(|byte| (0..256).contains(&byte)) => {
            Ok(find_item(vm, bytes.items(), byte, 0..usize::MAX)?.is_some())
        }
        Some(_) => throw!(vm, ValueError, "byte must be in range(0, 256)"),
        None => throw!(vm, TypeError, "a bytes-like object is required, not '{}'", type_name(vm, part)),
    }
}
