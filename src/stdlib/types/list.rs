//! The methods of `list`, and the searches that other sequences share with it.

use std::ops::Range;

use crate::model::{self, slots};
use crate::runtime::{Args, BuiltinType, Exc, Gc, Intrinsic, List, Native, Outcome, Value, Vm, throw};
use crate::stdlib::sort::{SortOptions, sort_list};

pub static LIST: BuiltinType = BuiltinType {
    name: "list",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("list", 0, 1, new)),
    methods: &[slots::COMPARISON, slots::REPR, slots::SEQUENCE, slots::ITEM_ASSIGNMENT, slots::IN_PLACE, METHODS],
};

static METHODS: &[Native] = &[
    Native::method("append", 1, 1, append).intrinsic(Intrinsic::ListAppend),
    Native::method("pop", 0, 1, pop).intrinsic(Intrinsic::ListPop),
    Native::method("extend", 1, 1, extend),
    Native::method("insert", 2, 2, insert),
    Native::method("remove", 1, 1, remove),
    Native::method("index", 1, 3, index),
    Native::method("count", 1, 1, count),
    Native::method("sort", 0, Native::ANY_NUMBER, sort).with_keywords(),
    Native::method("reverse", 0, 0, reverse),
    Native::method("copy", 0, 0, |vm, args| receiver(vm, args).and_then(|_| new(vm, args))),
    Native::method("clear", 0, 0, clear),
    Native::method("__init__", 0, 1, refill),
    Native::method("__reversed__", 0, 0, super::iterator::reverse_sequence),
];

#[inline]
fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<List>> {
    args[0].as_list().ok_or_else(|| model::wrong_receiver(vm, "list", args[0]))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(match args.first() {
        Some(&iterable) => vm.collect_list(iterable)?.into(),
        None => vm.empty_list().into(),
    })
}

fn refill(vm: &mut Vm, args: Args) -> Outcome<Value> {
    clear(vm, args)?;
    if args.len() > 1 { extend(vm, args) } else { Ok(Value::NONE) }
}

fn append(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.push(vm, args[1])?;
    Ok(Value::NONE)
}

fn pop(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let list = receiver(vm, args)?;
    let index = args.get(1).map_or(Ok(-1), |&index| model::as_index(vm, index))?;
    if index == -1 || list.is_empty() {
        return list.pop().ok_or_else(|| vm.throw(Exc::IndexError, "pop from empty list"));
    }
    let index = from_start(index, list.len());
    let Some(item) = list.item(index) else { throw!(vm, IndexError, "pop index out of range") };
    list.remove_range(index..index + 1);
    Ok(item)
}

fn extend(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let list = receiver(vm, args)?;
    vm.extend_list(list, args[1])?;
    Ok(Value::NONE)
}

fn insert(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (list, index) = (receiver(vm, args)?, model::as_index(vm, args[1])?);
    list.insert(vm, clamp_position(index, list.len()), args[2])?;
    Ok(Value::NONE)
}

fn remove(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let list = receiver(vm, args)?;
    let Some(index) = model::find_item(vm, list, args[1], 0..list.len())? else {
        throw!(vm, ValueError, "list.remove(x): x not in list");
    };
    // The comparison may have shortened the list.
    if index < list.len() {
        list.remove_range(index..index + 1);
    }
    Ok(Value::NONE)
}

fn index(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let list = receiver(vm, args)?;
    let range = search_range(vm, args, list.len())?;
    match model::find_item(vm, list, args[1], range)? {
        Some(index) => Ok(Value::int(index as i64)),
        None => throw!(vm, ValueError, "{} is not in list", model::repr(vm, args[1])?),
    }
}

fn count(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (list, wanted) = (receiver(vm, args)?, args[1]);
    let count = match (wanted.as_int_or_bool(), list.cells::<i64>(vm), list.cells::<bool>(vm)) {
        (Some(wanted), Some(ints), _) => ints.iter().filter(|int| int.get() == wanted).count(),
        (Some(wanted), _, Some(bools)) => bools.iter().filter(|bool| i64::from(bool.get()) == wanted).count(),
        _ => return count_equal(vm, list.iter(), wanted),
    };
    Ok(Value::int(count as i64))
}

fn sort(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let list = receiver(vm, args)?;
    if args.len() > 1 {
        throw!(vm, TypeError, "sort() takes no positional arguments");
    }
    let options = SortOptions::from_keywords(vm, args)?;
    sort_list(vm, list, options)?;
    Ok(Value::NONE)
}

fn reverse(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.reverse();
    Ok(Value::NONE)
}

fn clear(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.truncate(0);
    Ok(Value::NONE)
}

/// An index that counts from the end if it is negative. One that falls before the start comes out beyond any end.
#[inline]
pub fn from_start(index: i64, len: usize) -> usize {
    (if index < 0 { index + len as i64 } else { index }) as usize
}

/// A position between items, counted from the end if it is negative.
pub fn clamp_position(position: i64, len: usize) -> usize {
    (if position < 0 { position + len as i64 } else { position }).clamp(0, len as i64) as usize
}

/// The part of a sequence that `sequence.index(item, start, stop)` searches.
pub fn search_range(vm: &mut Vm, args: Args, len: usize) -> Outcome<Range<usize>> {
    let mut bound = |at: usize, default: usize| -> Outcome<usize> {
        let Some(&bound) = args.get(at) else { return Ok(default) };
        let Some(bound) = model::try_integer(vm, bound)? else {
            throw!(vm, TypeError, "slice indices must be integers or have an __index__ method");
        };
        Ok(model::slice_bound(vm, bound)?.map_or(default, |bound| clamp_position(bound, len)))
    };
    let (start, stop) = (bound(2, 0)?, bound(3, len)?);
    Ok(start..stop.max(start))
}

/// The offset of the first item that equals `wanted`.
pub fn position_of(vm: &mut Vm, items: impl Iterator<Item = Value>, wanted: Value) -> Outcome<Option<usize>> {
    for (offset, item) in items.enumerate() {
        vm.check_interrupt()?;
        if model::same_or_equal(vm, item, wanted)? {
            return Ok(Some(offset));
        }
    }
    Ok(None)
}

pub fn count_equal(vm: &mut Vm, mut items: impl Iterator<Item = Value>, wanted: Value) -> Outcome<Value> {
    let mut count = 0;
    while position_of(vm, &mut items, wanted)?.is_some() {
        count += 1;
    }
    Ok(Value::int(count))
}

/// `repr(list(iterable))`.
pub fn repr_of_items(vm: &mut Vm, iterable: Value) -> Outcome<String> {
    let items = vm.collect_list(iterable)?;
    model::repr(vm, items.into())
}
