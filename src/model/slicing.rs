//! Reading, replacing and deleting slices of the built-in sequences.

use std::cell::Cell;

use super::sequences::{build_tuple, empty_like, is_bytes, items_of};
use super::subscript::array_item;
use super::{Selection, Slice, is_iterable, ranges, type_name};
use crate::runtime::{Array, Gc, List, Outcome, Storage, Str, Value, View, Vm, throw};

/// `None` unless `object` is a built-in sequence.
#[inline]
pub(super) fn read(vm: &mut Vm, object: Value, slice: &Slice) -> Option<Outcome<Value>> {
    Some(match object.view() {
        View::List(_) | View::Array(_) => read_items(vm, object, slice),
        View::Str(text) => {
            Selection::resolve(vm, slice, text.len()).and_then(|selection| read_text(vm, text, selection))
        }
        View::Tuple(tuple) => Selection::resolve(vm, slice, tuple.len()).and_then(|selection| {
            if selection == Selection::first(tuple.len()) && tuple.class().is_none() {
                return Ok(object);
            }
            build_tuple(vm, selection.count, |nth| tuple.items()[selection.index(nth)])
        }),
        View::Range(range) => ranges::slice(vm, range, slice),
        _ => return None,
    })
}

#[inline]
fn read_items(vm: &mut Vm, object: Value, slice: &Slice) -> Outcome<Value> {
    let source = items_of(object).expect("the caller has checked the type");
    let selection = slice.bounds(vm)?.within(source.len());
    if object.as_list().is_some() && (selection.step == 1 || (selection.step == -1 && selection.count > 0)) {
        let first = selection.index(if selection.step == 1 { 0 } else { selection.count - 1 });
        let list = source.sublist(vm, first..first + selection.count)?;
        if selection.step == -1 {
            list.reverse();
        }
        return Ok(list.into());
    }
    let (result, items) = empty_like(vm, object);
    items.extend_from(vm, source, selection.contiguous().unwrap_or(0..selection.count))?;
    if selection.step != 1 {
        copy(vm, items, Selection::first(selection.count), source, selection)?;
    }
    Ok(result)
}

fn read_text(vm: &mut Vm, text: Gc<Str>, selection: Selection) -> Outcome<Value> {
    let most = text.most_bytes_in(selection.count);
    if let Some(range) = selection.contiguous() {
        vm.reserve_scratch(most)?;
        return Ok(vm.substring(text, range).into());
    }
    vm.reserve_scratch(3 * most)?;
    let selected: String = if text.is_ascii() {
        let bytes = text.as_str().as_bytes();
        String::from_utf8(selection.indices().map(|index| bytes[index]).collect()).expect("the text is ASCII")
    } else {
        selection.indices().filter_map(|index| vm.char_at(text, index)).collect()
    };
    Ok(vm.str_value(&selected))
}

/// Overwrites the `target` items of `to` with the `source` items of another list.
fn copy(vm: &mut Vm, to: Gc<List>, target: Selection, from: Gc<List>, source: Selection) -> Outcome<()> {
    #[inline(always)]
    fn alike<T: Copy>(
        to: Option<&[Cell<T>]>,
        target: Selection,
        from: Option<&[Cell<T>]>,
        source: Selection,
    ) -> Option<()> {
        let (to, from) = (to?, from?);
        let assign = |(to, from): (&Cell<T>, &Cell<T>)| to.set(from.get());
        match (target.contiguous(), source.contiguous()) {
            (Some(target), Some(source)) => to[target].iter().zip(&from[source]).for_each(assign),
            (Some(target), None) if source.step == -1 => {
                to[target].iter().zip(from[..(source.start + 1) as usize].iter().rev()).for_each(assign);
            }
            _ => target.indices().zip(source.indices()).for_each(|(at, index)| to[at].set(from[index].get())),
        }
        Some(())
    }
    let copied = match to.storage() {
        Storage::Int => alike::<i64>(to.cells(vm), target, from.cells(vm), source),
        Storage::Float => alike::<f64>(to.cells(vm), target, from.cells(vm), source),
        Storage::Bool => alike::<bool>(to.cells(vm), target, from.cells(vm), source),
        Storage::Byte => alike::<u8>(to.cells(vm), target, from.cells(vm), source),
        Storage::Any | Storage::Empty => alike::<Value>(to.cells(vm), target, from.cells(vm), source),
    };
    if copied.is_some() {
        return Ok(());
    }
    let items = source.indices().filter_map(|index| from.item(index));
    target.indices().zip(items).try_for_each(|(at, item)| to.set(vm, at, item))
}

/// `object[slice] = value`, for a list or a mutable array whose items are `items`.
pub(super) fn replace(vm: &mut Vm, object: Value, items: Gc<List>, slice: &Slice, value: Value) -> Outcome<()> {
    let bounds = slice.bounds(vm)?;
    let mut new = match (object.as_array(), value.as_list()) {
        (Some(array), _) => replacement_for_array(vm, array, value)?,
        (None, Some(list)) => list,
        (None, None) if is_iterable(vm, value) => vm.collect_list(value)?,
        (None, None) if bounds.within(0).step == 1 => throw!(vm, TypeError, "can only assign an iterable"),
        (None, None) => throw!(vm, TypeError, "must assign iterable to extended slice"),
    };
    if new == items {
        new = empty_like(vm, object).1;
        new.extend_from(vm, items, 0..items.len())?;
    }
    let (len, count) = (items.len(), new.len());
    let mut target = bounds.within(len);
    match target.contiguous() {
        Some(old) if count > old.len() => {
            items.extend_from(vm, new, old.len()..count)?;
            items.move_items(old.end..len, old.start + count);
        }
        Some(old) if count < old.len() => items.remove_range(old.start + count..old.end),
        None if count == 0 && object.as_array().is_some() => remove_selected(items, target),
        None if count != target.count => {
            let kind = object.as_array().map_or("sequence", |array| if is_bytes(array) { "bytes" } else { "array" });
            throw!(
                vm,
                ValueError,
                "attempt to assign {kind} of size {count} to extended slice of size {}",
                target.count
            );
        }
        _ => {}
    }
    target.count = count;
    copy(vm, items, target, new, Selection::first(count))
}

fn replacement_for_array(vm: &mut Vm, array: Gc<Array>, value: Value) -> Outcome<Gc<List>> {
    match value.as_array() {
        Some(other) if other.type_code() == array.type_code() || is_bytes(array) && is_bytes(other) => {
            return Ok(other.items());
        }
        Some(other) if !is_bytes(array) && !is_bytes(other) => {
            throw!(vm, TypeError, "bad argument type for built-in operation")
        }
        _ if !is_bytes(array) => {
            throw!(vm, TypeError, "can only assign array (not \"{}\") to array slice", type_name(vm, value))
        }
        _ if value.as_str().is_some() || !is_iterable(vm, value) => {
            throw!(vm, TypeError, "can assign only bytes, buffers, or iterables of ints in range(0, 256)")
        }
        _ => {}
    }
    let (given, bytes) = (vm.collect_list(value)?, vm.empty_array(array.type_code()).items());
    for item in given.iter() {
        let byte = array_item(vm, array, item)?;
        bytes.push(vm, byte)?;
    }
    Ok(bytes)
}

/// `del items[slice]`
pub(super) fn remove(vm: &mut Vm, items: Gc<List>, slice: &Slice) -> Outcome<()> {
    let selection = slice.bounds(vm)?.within(items.len());
    remove_selected(items, selection);
    Ok(())
}

fn remove_selected(items: Gc<List>, selection: Selection) {
    let Some(last) = selection.count.checked_sub(1) else { return };
    let (first, step) = (selection.index(0).min(selection.index(last)), selection.step.unsigned_abs() as usize);
    if step == 1 {
        return items.remove_range(first..first + selection.count);
    }
    for nth in 0..=last {
        let gap = first + nth * step;
        items.move_items(gap + 1..if nth == last { items.len() } else { gap + step }, gap - nth);
    }
    items.truncate(items.len() - selection.count);
}
