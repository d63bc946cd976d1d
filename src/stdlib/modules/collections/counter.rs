//! `collections.Counter`: a dict of counts, in which an absent key counts as zero.

use std::cell::Cell;

use crate::model;
use crate::model::slots::comparisons;
use crate::runtime::iteration::{Cursor, DictView};
use crate::runtime::{Args, BuiltinType, Dict, Exc, Gc, List, Native, Outcome, Value, Vm, operators, throw};
use crate::stdlib::sort::{SortOptions, is_less, sort_list};
use crate::stdlib::types::dict::{self, DICT, for_each_entry, new_dict_of, receiver};
use crate::stdlib::types::dict_view;
use crate::stdlib::types::iterator::{foreign_iterator, iterator_type};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind};

const ZERO: Value = Value::int(0);

pub static COUNTER: BuiltinType = BuiltinType {
    // Errors name it without its module, as they do any class that CPython writes in Python.
    name: "Counter",
    base: Some(&DICT),
    constructor: Some(&Native::function("Counter", 0, 1, new).with_keywords()),
    methods: &[
        &[
            Native::method("update", 0, 1, |vm, args| adjust(vm, args, BinaryKind::Add)).with_keywords(),
            Native::method("subtract", 0, 1, |vm, args| adjust(vm, args, BinaryKind::Sub)).with_keywords(),
            Native::method("most_common", 0, 1, most_common).with_keywords(),
            Native::method("elements", 0, 0, Elements::create),
            Native::method("total", 0, 0, total),
            Native::class_method("fromkeys", 1, 2, |vm, _| {
                throw!(vm, NotImplementedError, "Counter.fromkeys() is undefined.  Use Counter(iterable) instead.")
            }),
            Native::method("__missing__", 1, 1, |_, _| Ok(ZERO)),
            Native::method("__delitem__", 1, 1, |vm, args| {
                receiver(vm, args)?.remove(vm, args[1]).map(|_| Value::NONE)
            }),
            Native::method("__repr__", 0, 0, repr),
            Native::method("__pos__", 0, 0, |vm, args| unary(vm, args, BinaryKind::Add)),
            Native::method("__neg__", 0, 0, |vm, args| unary(vm, args, BinaryKind::Sub)),
            Native::method("__add__", 1, 1, |vm, args| binary(vm, args, BinaryKind::Add)),
            Native::method("__sub__", 1, 1, |vm, args| binary(vm, args, BinaryKind::Sub)),
            Native::method("__or__", 1, 1, |vm, args| binary(vm, args, BinaryKind::Or)),
            Native::method("__and__", 1, 1, |vm, args| binary(vm, args, BinaryKind::And)),
            Native::method("__iadd__", 1, 1, |vm, args| in_place(vm, args, BinaryKind::Add)),
            Native::method("__isub__", 1, 1, |vm, args| in_place(vm, args, BinaryKind::Sub)),
            Native::method("__ior__", 1, 1, |vm, args| in_place(vm, args, BinaryKind::Or)),
            Native::method("__iand__", 1, 1, |vm, args| in_place(vm, args, BinaryKind::And)),
        ],
        comparisons!(compare),
    ],
};

fn as_counter(vm: &mut Vm, value: Value) -> Option<Gc<Dict>> {
    value.as_dict().filter(|dict| dict.class.get() == Some(vm.builtin_class(&COUNTER)))
}

fn count_of(vm: &mut Vm, counter: Gc<Dict>, key: Value) -> Outcome<Value> {
    Ok(counter.lookup(vm, key)?.unwrap_or(ZERO))
}

/// `|` takes the larger of two counts and `&` the smaller.
#[inline]
fn combine(vm: &mut Vm, kind: BinaryKind, own: Value, other: Value) -> Outcome<Value> {
    match kind {
        BinaryKind::Or => Ok(if is_less(vm, own, other)? { other } else { own }),
        BinaryKind::And => Ok(if is_less(vm, own, other)? { own } else { other }),
        _ => operators::binary(vm, BinaryOp::standard(kind), own, other),
    }
}

#[inline]
fn combine_into(vm: &mut Vm, counter: Gc<Dict>, kind: BinaryKind, key: Value, other: Value) -> Outcome<()> {
    let place = counter.locate(vm, key)?;
    let own = place.value().unwrap_or(ZERO);
    let count = combine(vm, kind, own, other)?;
    // Arithmetic on anything but integers may have run script code, which may have changed the table.
    if own.as_int().and(other.as_int()).is_some() {
        counter.store_at(vm, place, key, count)
    } else {
        counter.insert(vm, key, count)
    }
}

/// Applies the positional argument at `source`, which is a mapping of counts or any iterable, and then the keywords.
fn tally(vm: &mut Vm, counter: Gc<Dict>, kind: BinaryKind, args: Args, source: usize) -> Outcome<()> {
    let copies = counter.is_empty() && kind == BinaryKind::Add;
    let apply = |vm: &mut Vm, key, count| match copies {
        true => counter.insert(vm, key, count),
        false => combine_into(vm, counter, kind, key, count),
    };
    if let Some(&source) = args.get(source).filter(|source| !source.is_none())
        && !for_each_entry(vm, source, apply)?
    {
        let cursor = Cursor::over(vm, source)?;
        while let Some(key) = cursor.next(vm)? {
            combine_into(vm, counter, kind, key, Value::int(1))?;
        }
    }
    let mut named = args.keywords.iter().zip(&args.values[args.len()..]);
    named.try_for_each(|(&key, &count)| combine_into(vm, counter, kind, key, count))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let counter = new_dict_of(vm, &COUNTER);
    tally(vm, counter, BinaryKind::Add, args, 0)?;
    Ok(counter.into())
}

fn adjust(vm: &mut Vm, args: Args, kind: BinaryKind) -> Outcome<Value> {
    let counter = receiver(vm, args)?;
    tally(vm, counter, kind, args, 1)?;
    Ok(Value::NONE)
}

fn total(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.iter().try_fold(ZERO, |total, (_, count)| combine(vm, BinaryKind::Add, total, count))
}

/// The entries as pairs, the highest count first.
fn ranking(vm: &mut Vm, counter: Gc<Dict>) -> Outcome<Gc<List>> {
    let items = dict_view::new(vm, counter, DictView::Items);
    let (pairs, by_count) = (vm.collect_list(items)?, vm.new_object(model::TupleField(1)));
    sort_list(vm, pairs, SortOptions { key: Some(by_count), reverse: true })?;
    Ok(pairs)
}

fn most_common(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let counter = receiver(vm, args)?;
    let [_, limit] = model::parse_args(vm, "most_common", args, ["", "n"], 1)?;
    let limit = limit.filter(|limit| !limit.is_none()).map_or(Ok(i64::MAX), |limit| model::as_index(vm, limit))?;
    let pairs = ranking(vm, counter)?;
    pairs.truncate(limit.max(0) as usize);
    Ok(pairs.into())
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let counter = receiver(vm, args)?;
    if counter.is_empty() {
        return Ok(vm.str_value("Counter()"));
    }
    let entries = match ranking(vm, counter) {
        Ok(pairs) => pairs.into(),
        // Counts that cannot be ordered are shown as they stand.
        Err(raised) if model::pending_is(vm, &raised, Exc::TypeError) => {
            vm.take_pending(raised);
            args[0]
        }
        Err(raised) => return Err(raised),
    };
    let shown = vm.new_dict();
    dict::fill(vm, shown, Args::positional(&[entries]), 0)?;
    let text = format!("Counter({})", model::repr(vm, shown.into())?);
    Ok(vm.str_value(&text))
}

/// Combines the counts key by key, and keeps those that come out positive.
fn combine_all(vm: &mut Vm, counter: Gc<Dict>, kind: BinaryKind, other: Gc<Dict>) -> Outcome<Value> {
    for (key, _) in if kind == BinaryKind::And { counter.iter() } else { other.iter() } {
        vm.check_interrupt()?;
        let count = count_of(vm, other, key)?;
        combine_into(vm, counter, kind, key, count)?;
    }
    for (key, count) in counter.iter() {
        if !model::holds(vm, CompareKind::Gt, count, ZERO)? {
            counter.remove(vm, key)?;
        }
    }
    Ok(counter.into())
}

fn unary(vm: &mut Vm, args: Args, kind: BinaryKind) -> Outcome<Value> {
    let (counter, result) = (receiver(vm, args)?, new_dict_of(vm, &COUNTER));
    combine_all(vm, result, kind, counter)
}

fn binary(vm: &mut Vm, args: Args, kind: BinaryKind) -> Outcome<Value> {
    let (counter, Some(other)) = (receiver(vm, args)?, as_counter(vm, args[1])) else {
        return Ok(Value::NOT_IMPLEMENTED);
    };
    let result = dict::copy(vm, counter)?;
    combine_all(vm, result, kind, other)
}

fn in_place(vm: &mut Vm, args: Args, kind: BinaryKind) -> Outcome<Value> {
    let (counter, Some(other)) = (receiver(vm, args)?, args[1].as_dict()) else {
        throw!(vm, AttributeError, "'{}' object has no attribute 'items'", model::type_name(vm, args[1]));
    };
    combine_all(vm, counter, kind, other)
}

/// Compares as multisets.
fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let (counter, Some(other)) = (receiver(vm, args)?, as_counter(vm, args[1])) else {
        return Ok(Value::NOT_IMPLEMENTED);
    };
    let mut holds_throughout = |kind| -> Outcome<bool> {
        for (key, _) in counter.iter().chain(other.iter()) {
            let (left, right) = (count_of(vm, counter, key)?, count_of(vm, other, key)?);
            if !vm.recurse(" in comparison", |vm| model::holds(vm, kind, left, right))? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    Ok(Value::bool(match kind {
        CompareKind::Ne => !holds_throughout(CompareKind::Eq)?,
        CompareKind::Lt => holds_throughout(CompareKind::Le)? && !holds_throughout(CompareKind::Eq)?,
        CompareKind::Gt => holds_throughout(CompareKind::Ge)? && !holds_throughout(CompareKind::Eq)?,
        _ => holds_throughout(kind)?,
    }))
}

static ELEMENTS: BuiltinType = iterator_type("itertools.chain", None);

/// Gives each key as many times as its count.
struct Elements {
    entries: Cursor,
    key: Cell<Value>,
    remaining: Cell<i64>,
}

foreign_iterator!(Elements { entries, key }: ELEMENTS);

impl Elements {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let entries = Cursor::over_dict(receiver(vm, args)?, DictView::Items);
        Ok(vm.new_object(Self { entries, key: Cell::new(Value::NONE), remaining: Cell::new(0) }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        while self.remaining.get() <= 0 {
            let entry = self.entries.next_pair(vm).inspect_err(|_| self.entries.end())?;
            let Some([key, count]) = entry else { return Ok(None) };
            self.key.set(key);
            self.remaining.set(model::as_index(vm, count)?);
        }
        self.remaining.set(self.remaining.get() - 1);
        Ok(Some(self.key.get()))
    }
}
