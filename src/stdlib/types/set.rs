//! The constructors, methods and operators of `set` and `frozenset`.

use super::set_algebra::{self as algebra, collect_set};
use crate::model;
use crate::model::slots::comparisons;
use crate::runtime::{Args, BuiltinType, Exc, Gc, Intrinsic, Native, Outcome, Set, Value, Vm};
use crate::syntax::operators::CompareKind;

const MANY: usize = Native::ANY_NUMBER;

pub static SET: BuiltinType = BuiltinType {
    name: "set",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("set", 0, 1, |vm, args| new(vm, args, false))),
    methods: &[QUERIES, COMPARISONS, CHANGES],
};

pub static FROZEN_SET: BuiltinType = BuiltinType {
    name: "frozenset",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("frozenset", 0, 1, |vm, args| new(vm, args, true))),
    methods: &[
        QUERIES,
        COMPARISONS,
        &[Native::method("__hash__", 0, 0, |vm, args| Ok(receiver(vm, args)?.frozen_hash().into()))],
    ],
};

static QUERIES: &[Native] = &[
    Native::method("copy", 0, 0, |vm, args| receiver(vm, args).and_then(|set| new(vm, args, set.is_frozen()))),
    Native::method("union", 0, MANY, union),
    Native::method("intersection", 0, MANY, intersection),
    Native::method("difference", 0, MANY, difference),
    Native::method("symmetric_difference", 1, 1, symmetric_difference),
    Native::method("issubset", 1, 1, |vm, args| test(vm, args, algebra::is_subset)),
    Native::method("issuperset", 1, 1, |vm, args| test(vm, args, algebra::is_superset)),
    Native::method("isdisjoint", 1, 1, |vm, args| test(vm, args, algebra::is_disjoint)),
    Native::method("__contains__", 1, 1, |vm, args| test(vm, args, |vm, set, key| set.contains(vm, key))),
    Native::method("__len__", 0, 0, |vm, args| Ok(Value::int(receiver(vm, args)?.len() as i64))),
    Native::method("__iter__", 0, 0, |vm, args| super::iterator::iterator(vm, args[0])),
    Native::method("__repr__", 0, 0, repr),
    Native::method("__or__", 1, 1, |vm, args| operator(vm, args, union)),
    Native::method("__and__", 1, 1, |vm, args| operator(vm, args, intersection)),
    Native::method("__sub__", 1, 1, |vm, args| operator(vm, args, difference)),
    Native::method("__xor__", 1, 1, |vm, args| operator(vm, args, symmetric_difference)),
    Native::method("__ror__", 1, 1, |vm, args| reflected(vm, args, union)),
    Native::method("__rand__", 1, 1, |vm, args| reflected(vm, args, intersection)),
    Native::method("__rsub__", 1, 1, |vm, args| reflected(vm, args, difference)),
    Native::method("__rxor__", 1, 1, |vm, args| reflected(vm, args, symmetric_difference)),
];

static COMPARISONS: &[Native] = comparisons!(compare);

static CHANGES: &[Native] = &[
    Native::method("add", 1, 1, |vm, args| change(vm, args, |vm, set, key| set.add(vm, key)))
        .intrinsic(Intrinsic::SetAdd),
    Native::method("discard", 1, 1, |vm, args| change(vm, args, |vm, set, key| set.discard(vm, key).map(drop))),
    Native::method("remove", 1, 1, |vm, args| change(vm, args, remove)),
    Native::method("pop", 0, 0, pop),
    Native::method("clear", 0, 0, clear),
    Native::method("update", 0, MANY, |vm, args| change(vm, args, algebra::add_all)),
    Native::method("intersection_update", 0, MANY, intersection_update),
    Native::method("difference_update", 0, MANY, |vm, args| change(vm, args, algebra::remove_all)),
    Native::method("symmetric_difference_update", 1, 1, |vm, args| change(vm, args, algebra::toggle_all)),
    Native::method("__init__", 0, 1, |vm, args| clear(vm, args).and_then(|_| change(vm, args, algebra::add_all))),
    Native::method("__ior__", 1, 1, |vm, args| in_place(vm, args, algebra::add_all)),
    Native::method("__iand__", 1, 1, |vm, args| in_place(vm, args, algebra::retain_all)),
    Native::method("__isub__", 1, 1, |vm, args| in_place(vm, args, algebra::remove_all)),
    Native::method("__ixor__", 1, 1, |vm, args| in_place(vm, args, algebra::toggle_all)),
];

type Operation<T> = fn(&mut Vm, Gc<Set>, Value) -> Outcome<T>;

#[inline]
fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Set>> {
    args[0].as_set().ok_or_else(|| model::wrong_receiver(vm, "set", args[0]))
}

#[inline]
fn mutable_receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Set>> {
    args[0].as_set().filter(|set| !set.is_frozen()).ok_or_else(|| model::wrong_receiver(vm, "set", args[0]))
}

fn new(vm: &mut Vm, args: Args, frozen: bool) -> Outcome<Value> {
    Ok(match args.first() {
        Some(&same) if frozen && same.as_set().is_some_and(Gc::is_frozen) => same,
        Some(&iterable) => collect_set(vm, iterable, frozen)?.into(),
        None => vm.new_set(frozen).into(),
    })
}

#[inline]
fn test(vm: &mut Vm, args: Args, test: Operation<bool>) -> Outcome<Value> {
    let set = receiver(vm, args)?;
    test(vm, set, args[1]).map(Value::bool)
}

/// Applies each argument in turn.
#[inline]
fn change(vm: &mut Vm, args: Args, change: Operation<()>) -> Outcome<Value> {
    let set = mutable_receiver(vm, args)?;
    args[1..].iter().try_for_each(|&other| change(vm, set, other))?;
    Ok(Value::NONE)
}

/// Unlike the methods, the operators take only sets.
fn operator(vm: &mut Vm, args: Args, method: impl FnOnce(&mut Vm, Args) -> Outcome<Value>) -> Outcome<Value> {
    if args[1].as_set().is_some() { method(vm, args) } else { Ok(Value::NOT_IMPLEMENTED) }
}

fn reflected(vm: &mut Vm, args: Args, method: fn(&mut Vm, Args) -> Outcome<Value>) -> Outcome<Value> {
    receiver(vm, args)?;
    operator(vm, args, |vm, args| method(vm, Args::positional(&[args[1], args[0]])))
}

fn in_place(vm: &mut Vm, args: Args, operation: Operation<()>) -> Outcome<Value> {
    operator(vm, args, |vm, args| change(vm, args, operation).map(|_| args[0]))
}

fn remove(vm: &mut Vm, set: Gc<Set>, key: Value) -> Outcome<()> {
    if set.discard(vm, key)? { Ok(()) } else { Err(model::throw_key_error(vm, key)) }
}

fn pop(vm: &mut Vm, args: Args) -> Outcome<Value> {
    mutable_receiver(vm, args)?.pop().ok_or_else(|| vm.throw(Exc::KeyError, "pop from an empty set"))
}

fn clear(vm: &mut Vm, args: Args) -> Outcome<Value> {
    mutable_receiver(vm, args)?.clear();
    Ok(Value::NONE)
}

fn copy_of_receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Set>> {
    let set = receiver(vm, args)?;
    set.copy(vm, set.is_frozen())
}

fn union(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let result = copy_of_receiver(vm, args)?;
    args[1..].iter().filter(|other| !other.is(args[0])).try_for_each(|&other| algebra::add_all(vm, result, other))?;
    Ok(result.into())
}

fn common_to_all(vm: &mut Vm, args: Args) -> Outcome<Gc<Set>> {
    let set = if args.len() == 1 { copy_of_receiver(vm, args)? } else { receiver(vm, args)? };
    args[1..].iter().try_fold(set, |set, &other| algebra::intersection(vm, set, other))
}

fn intersection(vm: &mut Vm, args: Args) -> Outcome<Value> {
    common_to_all(vm, args).map(Value::from)
}

fn intersection_update(vm: &mut Vm, args: Args) -> Outcome<Value> {
    mutable_receiver(vm, args)?.take_from(common_to_all(vm, args)?);
    Ok(Value::NONE)
}

fn difference(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, first, ref rest @ ..] = *args else { return copy_of_receiver(vm, args).map(Value::from) };
    let set = receiver(vm, args)?;
    let result = algebra::difference(vm, set, first)?;
    rest.iter().try_for_each(|&other| algebra::remove_all(vm, result, other))?;
    Ok(result.into())
}

fn symmetric_difference(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let frozen = receiver(vm, args)?.is_frozen();
    let result = collect_set(vm, args[1], frozen)?;
    algebra::toggle_all(vm, result, args[0])?;
    Ok(result.into())
}

fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    let (set, Some(other)) = (receiver(vm, args)?, args[1].as_set()) else { return Ok(Value::NOT_IMPLEMENTED) };
    model::compare_sets(vm, kind, [set, other])
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let set = receiver(vm, args)?;
    let (name, placeholder) = if set.is_frozen() { ("frozenset", "frozenset(...)") } else { ("set", "set(...)") };
    let text = model::guard_cycle(vm, args[0], placeholder, |vm| {
        let list = super::list::repr_of_items(vm, args[0])?;
        Ok(match &list[1..list.len() - 1] {
            _ if set.is_empty() => format!("{name}()"),
            items if set.is_frozen() => format!("{name}({{{items}}})"),
            items => format!("{{{items}}}"),
        })
    })?;
    Ok(vm.str_value(&text))
}
