//! `collections.deque`.

use std::cell::Cell;

use super::ring::{End, Ring};
use crate::model;
use crate::model::slots::comparisons;
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Exc, Foreign, Gc, List, Native, Outcome, Tracer, Value, Vm, throw};
use crate::stdlib::types::iterator::{foreign_iterator, iterator_type};
use crate::stdlib::types::list::{clamp_position, count_equal, from_start, position_of, repr_of_items, search_range};
use crate::syntax::operators::CompareKind;

pub static DEQUE: BuiltinType = BuiltinType {
    name: "collections.deque",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("deque", 0, 2, new).with_keywords()),
    methods: &[
        &[
            Native::method("append", 1, 1, |vm, args| append(vm, args, End::Back)),
            Native::method("appendleft", 1, 1, |vm, args| append(vm, args, End::Front)),
            Native::method("pop", 0, 0, |vm, args| pop(vm, args, End::Back)),
            Native::method("popleft", 0, 0, |vm, args| pop(vm, args, End::Front)),
            Native::method("extend", 1, 1, |vm, args| extend(vm, args, End::Back)),
            Native::method("extendleft", 1, 1, |vm, args| extend(vm, args, End::Front)),
            Native::method("insert", 2, 2, insert),
            Native::method("remove", 1, 1, remove),
            Native::method("index", 1, 3, index),
            Native::method("count", 1, 1, |vm, args| {
                search(vm, args, |vm, ring| count_equal(vm, ring.iter(), args[1]))
            }),
            Native::method("rotate", 0, 1, rotate),
            Native::method("reverse", 0, 0, |vm, args| change(vm, args, Ring::reverse)),
            Native::method("clear", 0, 0, |vm, args| change(vm, args, Ring::clear)),
            Native::method("copy", 0, 0, copy),
            Native::getter("maxlen", |vm, args| {
                Ok(receiver(vm, args)?.limit.map_or(Value::NONE, |max| (max as i64).into()))
            }),
            Native::method("__copy__", 0, 0, copy),
            Native::method("__len__", 0, 0, |vm, args| Ok(Value::int(receiver(vm, args)?.ring.len() as i64))),
            Native::method("__getitem__", 1, 1, get_item),
            Native::method("__setitem__", 2, 2, set_item),
            Native::method("__delitem__", 1, 1, delete_item),
            Native::method("__contains__", 1, 1, |vm, args| Ok(find(vm, args, 0..usize::MAX)?.is_some().into())),
            Native::method("__iter__", 0, 0, |vm, args| Walk::create(vm, args, End::Front)),
            Native::method("__reversed__", 0, 0, |vm, args| Walk::create(vm, args, End::Back)),
            Native::method("__repr__", 0, 0, repr),
            Native::method("__add__", 1, 1, concatenate),
            Native::method("__iadd__", 1, 1, |vm, args| extend(vm, args, End::Back).map(|_| args[0])),
            Native::method("__mul__", 1, 1, repeat),
            Native::method("__rmul__", 1, 1, repeat),
            Native::method("__imul__", 1, 1, repeat_in_place),
        ],
        comparisons!(compare),
    ],
};

struct Deque {
    ring: Ring,
    limit: Option<usize>,
}

impl Foreign for Deque {
    fn builtin_type(&self) -> &'static BuiltinType {
        &DEQUE
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.ring.trace(tracer);
    }

    fn known_len(&self) -> Option<usize> {
        Some(self.ring.len())
    }

    fn known_item(&self, index: i64) -> Option<Value> {
        self.ring.item(from_start(index, self.ring.len()))
    }
}

impl Deque {
    fn create(vm: &mut Vm, iterable: Option<Value>, limit: Option<usize>) -> Outcome<Value> {
        let ring = Ring::new(vm);
        let deque = vm.new_object(Self { ring, limit });
        if let Some(iterable) = iterable {
            extend(vm, Args::positional(&[deque, iterable]), End::Back)?;
        }
        Ok(deque)
    }

    /// A full deque loses an item from its other end.
    #[inline(always)]
    fn push(&self, vm: &mut Vm, end: End, value: Value) -> Outcome<()> {
        self.ring.push(vm, end, value)?;
        if self.limit.is_some_and(|limit| self.ring.len() > limit) {
            self.ring.pop(end.opposite());
        }
        Ok(())
    }

    fn snapshot(&self, vm: &mut Vm) -> Outcome<Gc<List>> {
        let items = vm.empty_list();
        self.ring.iter().try_for_each(|item| items.push(vm, item))?;
        Ok(items)
    }

    #[inline]
    fn position(&self, vm: &mut Vm, index: Value) -> Outcome<usize> {
        let Some(integer) = model::try_integer(vm, index)? else {
            throw!(vm, TypeError, "sequence index must be integer, not '{}'", model::type_name(vm, index));
        };
        let Some(index) = integer.as_int() else {
            throw!(vm, IndexError, "cannot fit 'int' into an index-sized integer");
        };
        let position = from_start(index, self.ring.len());
        if position < self.ring.len() { Ok(position) } else { throw!(vm, IndexError, "deque index out of range") }
    }
}

#[inline]
fn receiver<'a>(vm: &mut Vm, args: Args<'a>) -> Outcome<&'a Deque> {
    args.values[0].downcast().ok_or_else(|| model::wrong_receiver(vm, DEQUE.name, args[0]))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [iterable, limit] = model::parse_args(vm, "deque", args, ["iterable", "maxlen"], 0)?;
    let limit = match limit.filter(|limit| !limit.is_none()) {
        Some(limit) if limit.unwrapped().to_big().is_none() => throw!(vm, TypeError, "an integer is required"),
        limit => limit.map(|limit| model::as_index(vm, limit)).transpose()?,
    };
    let Ok(limit) = limit.map(usize::try_from).transpose() else {
        throw!(vm, ValueError, "maxlen must be non-negative");
    };
    Deque::create(vm, iterable, limit)
}

#[inline(always)]
fn append(vm: &mut Vm, args: Args, end: End) -> Outcome<Value> {
    receiver(vm, args)?.push(vm, end, args[1])?;
    Ok(Value::NONE)
}

#[inline(always)]
fn pop(vm: &mut Vm, args: Args, end: End) -> Outcome<Value> {
    receiver(vm, args)?.ring.pop(end).ok_or_else(|| vm.throw(Exc::IndexError, "pop from an empty deque"))
}

fn extend(vm: &mut Vm, args: Args, end: End) -> Outcome<Value> {
    let deque = receiver(vm, args)?;
    let source = if args[1].is(args[0]) { deque.snapshot(vm)?.into() } else { args[1] };
    let cursor = Cursor::over(vm, source)?;
    while let Some(item) = cursor.next(vm)? {
        deque.push(vm, end, item)?;
    }
    Ok(Value::NONE)
}

fn change(vm: &mut Vm, args: Args, change: fn(&Ring)) -> Outcome<Value> {
    change(&receiver(vm, args)?.ring);
    Ok(Value::NONE)
}

fn copy(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let limit = receiver(vm, args)?.limit;
    Deque::create(vm, Some(args[0]), limit)
}

fn insert(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (deque, index) = (receiver(vm, args)?, model::as_index(vm, args[1])?);
    if deque.limit == Some(deque.ring.len()) {
        throw!(vm, IndexError, "deque already at its maximum size");
    }
    deque.ring.insert(vm, clamp_position(index, deque.ring.len()), args[2])?;
    Ok(Value::NONE)
}

fn rotate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let count = args.get(1).map_or(Ok(1), |&count| model::as_index(vm, count))?;
    receiver(vm, args)?.ring.rotate(vm, count)?;
    Ok(Value::NONE)
}

fn check_unchanged(vm: &mut Vm, ring: &Ring, version: u64) -> Outcome<()> {
    if ring.version() == version { Ok(()) } else { throw!(vm, RuntimeError, "deque mutated during iteration") }
}

/// Runs a search whose comparisons must leave the deque alone.
fn search<T>(vm: &mut Vm, args: Args, search: impl FnOnce(&mut Vm, &Ring) -> Outcome<T>) -> Outcome<T> {
    let ring = &receiver(vm, args)?.ring;
    let (version, result) = (ring.version(), search(vm, ring)?);
    check_unchanged(vm, ring, version).map(|()| result)
}

fn find(vm: &mut Vm, args: Args, range: std::ops::Range<usize>) -> Outcome<Option<usize>> {
    let start = range.start;
    let offset = search(vm, args, |vm, ring| position_of(vm, range.map_while(|index| ring.item(index)), args[1]))?;
    Ok(offset.map(|offset| start + offset))
}

fn find_present(vm: &mut Vm, args: Args) -> Outcome<usize> {
    let len = receiver(vm, args)?.ring.len();
    let range = search_range(vm, args, len)?;
    match find(vm, args, range)? {
        Some(index) => Ok(index),
        None => throw!(vm, ValueError, "{} is not in deque", model::repr(vm, args[1])?),
    }
}

fn index(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(Value::int(find_present(vm, args)? as i64))
}

fn remove(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let index = find_present(vm, args)?;
    receiver(vm, args)?.ring.remove(vm, index)?;
    Ok(Value::NONE)
}

fn get_item(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let deque = receiver(vm, args)?;
    Ok(deque.ring.item(deque.position(vm, args[1])?).unwrap_or(Value::NONE))
}

fn set_item(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let deque = receiver(vm, args)?;
    let position = deque.position(vm, args[1])?;
    deque.ring.set(vm, position, args[2])?;
    Ok(Value::NONE)
}

fn delete_item(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let deque = receiver(vm, args)?;
    let position = deque.position(vm, args[1])?;
    deque.ring.remove(vm, position)?;
    Ok(Value::NONE)
}

fn concatenate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args[1].downcast::<Deque>().is_none() {
        throw!(vm, TypeError, "can only concatenate deque (not \"{}\") to deque", model::type_name(vm, args[1]));
    }
    let result = copy(vm, args)?;
    extend(vm, Args::positional(&[result, args[1]]), End::Back).map(|_| result)
}

fn repeat(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let result = copy(vm, args)?;
    repeat_in_place(vm, Args::positional(&[result, args[1]]))
}

fn repeat_in_place(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (deque, Some(times)) = (receiver(vm, args)?, model::try_integer(vm, args[1])?) else {
        throw!(vm, TypeError, "can't multiply sequence by non-int of type '{}'", model::type_name(vm, args[1]));
    };
    let (times, items) = (model::as_index(vm, times)?.max(0) as usize, deque.snapshot(vm)?);
    // Repeats beyond those that fill a bounded deque change nothing.
    let times = times.min(if items.is_empty() { 0 } else { deque.limit.unwrap_or(usize::MAX) });
    vm.reserve(times.saturating_mul(items.len()).min(deque.limit.unwrap_or(usize::MAX)).saturating_mul(8))?;
    deque.ring.clear();
    for _ in 0..times {
        vm.check_interrupt()?;
        items.iter().try_for_each(|item| deque.push(vm, End::Back, item))?;
    }
    Ok(args[0])
}

fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let (deque, Some(other)) = (receiver(vm, args)?, args[1].downcast::<Deque>()) else {
        return Ok(Value::NOT_IMPLEMENTED);
    };
    let (left, right) = (deque.snapshot(vm)?, other.snapshot(vm)?);
    model::compare(vm, kind, left.into(), right.into())
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let limit = receiver(vm, args)?.limit.map(|limit| format!(", maxlen={limit}")).unwrap_or_default();
    let text =
        model::guard_cycle(vm, args[0], "[...]", |vm| Ok(format!("deque({}{limit})", repr_of_items(vm, args[0])?)))?;
    Ok(vm.str_value(&text))
}

static FORWARDS: BuiltinType = iterator_type("_collections._deque_iterator", None);
static BACKWARDS: BuiltinType = iterator_type("_collections._deque_reverse_iterator", None);

struct Walk {
    kind: &'static BuiltinType,
    deque: Value,
    version: u64,
    index: Cell<usize>,
    stride: isize,
}

foreign_iterator!(Walk { deque }: self.kind);

impl Walk {
    fn create(vm: &mut Vm, args: Args, from: End) -> Outcome<Value> {
        let ring = &receiver(vm, args)?.ring;
        let (kind, first, stride) = match from {
            End::Front => (&FORWARDS, 0, 1),
            End::Back => (&BACKWARDS, ring.len().wrapping_sub(1), -1),
        };
        Ok(vm.new_object(Self { kind, deque: args[0], version: ring.version(), index: Cell::new(first), stride }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let Some(Deque { ring, .. }) = self.deque.downcast() else { return Ok(None) };
        // As in CPython, a backward walk minds no change once it is over, and a change ends it. A forward one always does.
        if self.stride < 0 && self.index.get() == usize::MAX {
            return Ok(None);
        }
        check_unchanged(vm, ring, self.version).inspect_err(|_| self.index.set(usize::MAX))?;
        Ok(ring.item(self.index.get()).inspect(|_| self.index.set(self.index.get().wrapping_add_signed(self.stride))))
    }
}
