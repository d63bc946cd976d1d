//! Helpers for strings, lists, dicts, sets and tables.

use std::ops::Range;

use super::Helper;
use super::abi::{Attempt, Done};
use super::numbers::is_named;
use crate::jit::ir::memory::Effects;
use crate::model;
use crate::runtime::keys::{is_small, plain_equals};
use crate::runtime::{Dict, Gc, Hybrid, List, Outcome, Set, Storage, Str, Value, View, Vm};

const HYBRIDS: Effects = Effects::LISTS.union(Effects::DICTS);

fn done(outcome: Option<Outcome<()>>, vm: &mut Vm) -> Attempt<Done> {
    Attempt::unless_failed(outcome.map(|outcome| outcome.map(Done::from_unit)), vm)
}

pub const STRINGS_EQUAL: Helper = helper!(strings_equal(_, _));
extern "C" fn strings_equal(a: Gc<Str>, b: Gc<Str>) -> bool {
    a.equals(b)
}

pub const CONCAT: Helper = helper!(concat(_, _, _)).allocating();
extern "C" fn concat(vm: &mut Vm, a: Gc<Str>, b: Gc<Str>) -> Attempt<Gc<Str>> {
    Attempt::unless_failed(Some(vm.concat(a, b)), vm)
}

pub const SEQUENCE_CONTAINS: Helper = helper!(sequence_contains(_, _)).reading(Effects::LISTS);
extern "C" fn sequence_contains(sequence: Value, item: Value) -> Attempt<bool> {
    fn search(mut items: impl Iterator<Item = Value>, wanted: Value) -> Option<bool> {
        items
            .find_map(|item| Some(plain_equals(item, wanted)).filter(|&equal| equal != Some(false)))
            .unwrap_or(Some(false))
    }
    Attempt::from(match (sequence.view(), item.view()) {
        (View::Str(text), View::Str(part)) => Some(text.as_str().contains(part.as_str())),
        (View::List(list), View::Int(wanted)) if let Some(is_found) = list.contains_int(wanted) => Some(is_found),
        // Only the runtime can be interrupted.
        _ if !is_small(item) => None,
        (View::List(list), _) => search(list.iter(), item),
        (View::Tuple(tuple), _) if !is_named(sequence) => search(tuple.items().iter().copied(), item),
        _ => None,
    })
}

/// The bounds are integers or `None`. The result has the type of the sequence.
pub const SLICE: Helper = helper!(slice(_, _, _, _, _)).reading(Effects::LISTS).allocating();
extern "C" fn slice(sequence: Value, start: Value, stop: Value, step: Value, vm: &mut Vm) -> Attempt<Value> {
    Attempt::unless_failed((!is_named(sequence)).then(|| model::get_slice(vm, sequence, start, stop, step)), vm)
}

/// The bounds have not yet been brought within the list.
pub const SUBLIST: Helper = helper!(sublist(_, _, _, _)).reading(Effects::LISTS).allocating();
extern "C" fn sublist(vm: &mut Vm, list: Gc<List>, start: i64, stop: i64) -> Attempt<Gc<List>> {
    Attempt::unless_failed(Some(list.sublist(vm, within(list.len(), start, stop))), vm)
}

pub const SUBSTRING: Helper = helper!(substring(_, _, _, _)).allocating();
extern "C" fn substring(vm: &mut Vm, text: Gc<Str>, start: i64, stop: i64) -> Attempt<Gc<Str>> {
    let range = within(text.len(), start, stop);
    Attempt::unless_failed(
        Some(vm.reserve_scratch(text.most_bytes_in(range.len())).map(|()| vm.substring(text, range))),
        vm,
    )
}

fn within(len: usize, start: i64, stop: i64) -> Range<usize> {
    let len = len as i64;
    let [start, stop] =
        [start, stop].map(|bound| if bound < 0 { (bound + len).max(0) } else { bound.min(len) } as usize);
    start..stop.max(start)
}

/// The least length of those rows, or zero unless each is a list with that storage.
pub const SHORTEST_ROW: Helper = helper!(shortest_row(_, _, _, _)).reading(Effects::LISTS);
extern "C" fn shortest_row(rows: Gc<List>, start: usize, stop: usize, storage: usize) -> i64 {
    if rows.storage() != Storage::Any || stop > rows.len() {
        return 0;
    }
    let len = |row: Value| row.as_list().filter(|row| row.storage() as usize == storage).map_or(0, Gc::<List>::len);
    (start..stop).map(|index| rows.item(index).map_or(0, len)).min().unwrap_or(0) as i64
}

pub const JOIN_LISTS: Helper = helper!(join_lists(_, _, _)).reading(Effects::LISTS).allocating();
extern "C" fn join_lists(vm: &mut Vm, head: Gc<List>, tail: Gc<List>) -> Attempt<Gc<List>> {
    Attempt::unless_failed(Some(head.joined(vm, tail)), vm)
}

pub const PUSH_ANY: Helper = helper!(push(_, _, _)).writing(Effects::LISTS);
extern "C" fn push(vm: &mut Vm, list: Gc<List>, item: Value) -> Attempt<Done> {
    done(Some(list.push(vm, item)), vm)
}

pub const SET_LABEL: Helper = helper!(set_label(_, _)).writing(Effects::LABELS);
extern "C" fn set_label(value: Value, label: i64) -> bool {
    value.set_label(label as u8)
}

/// Unset for an absent key.
pub const DICT_GET: Helper = helper!(dict_get(_, _, _)).reading(Effects::DICTS);
extern "C" fn dict_get(vm: &mut Vm, dict: Gc<Dict>, key: Value) -> Attempt<Value> {
    dict.locate_plain(vm, key).map(|place| place.value().unwrap_or(Value::UNSET)).into()
}

pub const DICT_CONTAINS: Helper = helper!(dict_contains(_, _, _)).reading(Effects::DICTS);
extern "C" fn dict_contains(vm: &mut Vm, dict: Gc<Dict>, key: Value) -> Attempt<bool> {
    dict.locate_plain(vm, key).map(|place| place.value().is_some()).into()
}

pub const DICT_SET: Helper = helper!(dict_set(_, _, _, _)).writing(Effects::DICTS);
extern "C" fn dict_set(vm: &mut Vm, dict: Gc<Dict>, key: Value, value: Value) -> Attempt<Done> {
    done(dict.locate_plain(vm, key).map(|place| dict.store_at(vm, place, key, value)), vm)
}

/// The number of the first entry at or after a position, or -1.
pub const DICT_NEXT: Helper = helper!(dict_next(_, _)).reading(Effects::DICTS);
extern "C" fn dict_next(dict: Gc<Dict>, position: usize) -> i64 {
    dict.entry_from(position).map_or(-1, |(_, after)| after as i64 - 1)
}

pub const SET_CONTAINS: Helper = helper!(set_contains(_, _)).reading(Effects::SETS);
extern "C" fn set_contains(set: Gc<Set>, key: Value) -> Attempt<bool> {
    set.contains_plain(key).into()
}

/// As `DICT_NEXT`.
pub const SET_NEXT: Helper = helper!(set_next(_, _)).reading(Effects::SETS);
extern "C" fn set_next(set: Gc<Set>, position: usize) -> i64 {
    set.item_from(position).map_or(-1, |(_, after)| after as i64 - 1)
}

pub const SET_ADD: Helper = helper!(set_add(_, _, _)).writing(Effects::SETS);
extern "C" fn set_add(vm: &mut Vm, set: Gc<Set>, key: Value) -> Attempt<Done> {
    done(if set.is_frozen() { None } else { set.add_plain(vm, key) }, vm)
}

pub const HYBRID_GET: Helper = helper!(hybrid_get(_, _, _)).reading(HYBRIDS);
extern "C" fn hybrid_get(vm: &mut Vm, hybrid: Gc<Hybrid>, key: Value) -> Attempt<Value> {
    Attempt::unless_failed(Some(hybrid.lookup(vm, key)), vm)
}

pub const HYBRID_SET: Helper = helper!(hybrid_set(_, _, _, _)).writing(HYBRIDS);
extern "C" fn hybrid_set(vm: &mut Vm, hybrid: Gc<Hybrid>, key: Value, value: Value) -> Attempt<Done> {
    done(Some(hybrid.store(vm, key, value)), vm)
}
