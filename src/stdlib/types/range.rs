//! The constructor and methods of `range`.

use dashu_int::IBig;

use super::list::{count_equal, position_of};
use crate::model::{self, slots};
use crate::runtime::iteration::{Cursor, IterKind};
use crate::runtime::{Args, BuiltinType, Gc, Intrinsic, Native, Outcome, Range, Value, Vm, throw};

pub static RANGE: BuiltinType = BuiltinType {
    name: "range",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("range", 1, 3, new).isolated().intrinsic(Intrinsic::Range)),
    methods: &[slots::EQUALITY, slots::HASH, slots::REPR, slots::SUBSCRIPT, METHODS],
};

static METHODS: &[Native] = &[
    Native::getter("start", |vm, args| Ok(receiver(vm, args)?.start)),
    Native::getter("stop", |vm, args| Ok(receiver(vm, args)?.stop)),
    Native::getter("step", |vm, args| Ok(receiver(vm, args)?.step)),
    Native::method("index", 1, 1, index),
    Native::method("count", 1, 1, count),
    Native::method("__bool__", 0, 0, |vm, args| {
        receiver(vm, args).and_then(|_| model::truth(vm, args[0])).map(Value::bool)
    }),
    Native::method("__reversed__", 0, 0, |vm, args| receiver(vm, args).and_then(|range| reverse(vm, range))),
];

fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Range>> {
    args[0].as_range().ok_or_else(|| model::wrong_receiver(vm, "range", args[0]))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let mut parts = [Value::int(0), Value::int(0), Value::int(1)];
    for (part, &given) in parts[usize::from(args.len() == 1)..].iter_mut().zip(args.iter()) {
        *part = model::as_integer(vm, given)?;
    }
    let [start, stop, step] = parts;
    if step.as_int() == Some(0) {
        throw!(vm, ValueError, "range() arg 3 must not be zero");
    }
    Ok(vm.range_value(start, stop, step))
}

/// The first item, the step and the number of items.
pub fn progression(vm: &mut Vm, range: Gc<Range>) -> Outcome<[IBig; 3]> {
    let parts = [range.start, range.step, model::range_len(vm, range)?];
    Ok(parts.map(|part| part.to_big().unwrap_or_default().into_owned()))
}

pub fn reverse(vm: &mut Vm, range: Gc<Range>) -> Outcome<Value> {
    let [first, step, len] = progression(vm, range)?;
    let before_first = first - &step;
    let [start, stop, step] = [&before_first + len * &step, before_first, -step].map(|part| vm.int_value(part));
    let reversed = vm.range_value(start, stop, step);
    let cursor = Cursor::over(vm, reversed)?;
    Ok(vm.new_iter(IterKind::Plain, Value::NONE, &[cursor]))
}

/// The items, for a search for something other than an integer.
fn items(vm: &mut Vm, range: Value) -> Outcome<impl Iterator<Item = Value> + use<>> {
    Ok(vm.collect_list(range)?.iter())
}

fn index(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (range, wanted) = (receiver(vm, args)?, args[1]);
    let Some(int) = wanted.to_big() else {
        let items = items(vm, args[0])?;
        match position_of(vm, items, wanted)? {
            Some(index) => return Ok(Value::int(index as i64)),
            None => throw!(vm, ValueError, "sequence.index(x): x not in sequence"),
        }
    };
    if !model::contains(vm, args[0], wanted)? {
        throw!(vm, ValueError, "{} is not in range", model::repr(vm, wanted)?);
    }
    let [first, step, _] = progression(vm, range)?;
    Ok(vm.int_value((&*int - first) / step))
}

fn count(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?;
    if args[1].to_big().is_some() {
        return Ok(Value::int(model::contains(vm, args[0], args[1])?.into()));
    }
    let items = items(vm, args[0])?;
    count_equal(vm, items, args[1])
}
