//! The constructor and methods of `tuple`.

use super::list::{count_equal, position_of, search_range};
use crate::model::{self, slots};
use crate::runtime::{Args, BuiltinType, Gc, Native, Outcome, Tuple, Value, Vm, throw};

pub static TUPLE: BuiltinType = BuiltinType {
    name: "tuple",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("tuple", 0, 1, new)),
    methods: &[
        slots::COMPARISON,
        slots::HASH,
        slots::REPR,
        slots::SEQUENCE,
        &[Native::method("index", 1, 3, index), Native::method("count", 1, 1, count)],
    ],
};

pub fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Tuple>> {
    args[0].as_tuple().ok_or_else(|| model::wrong_receiver(vm, "tuple", args[0]))
}

/// A plain tuple of the items of any iterable. A safepoint.
pub fn collect_tuple(vm: &mut Vm, iterable: Value) -> Outcome<Gc<Tuple>> {
    if let Some(tuple) = iterable.as_tuple().filter(|tuple| tuple.class().is_none()) {
        return Ok(tuple);
    }
    let items = iterable.as_list().map_or_else(|| vm.collect_list(iterable), Ok)?;
    vm.reserve(items.len() * size_of::<Value>())?;
    Ok(vm.tuple_from(items.len(), |index| items.item(index).unwrap_or(Value::NONE)))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(match args.first() {
        Some(&iterable) => collect_tuple(vm, iterable)?.into(),
        None => vm.new_tuple(&[]).into(),
    })
}

fn index(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let tuple = receiver(vm, args)?;
    let range = search_range(vm, args, tuple.len())?;
    match position_of(vm, tuple.items()[range.clone()].iter().copied(), args[1])? {
        Some(offset) => Ok(Value::int((range.start + offset) as i64)),
        None => throw!(vm, ValueError, "tuple.index(x): x not in tuple"),
    }
}

fn count(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let tuple = receiver(vm, args)?;
    count_equal(vm, tuple.items().iter().copied(), args[1])
}
