//! The built-in functions other than the mathematical ones, and those that ranges and arrays are lowered to.

use super::maths::number;
use super::text;
use super::values::{Range, type_name};
use crate::dialects::common::prelude::{filled_list, text_of};
use crate::runtime::{Args, Intrinsic, Native, Outcome, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    Native::function("System.log", 0, Native::ANY_NUMBER, log).isolated(),
    Native::function("Int", 1, 1, to_int).isolated().intrinsic(Intrinsic::Int { parses: false }),
    Native::function("Float", 1, 1, |vm, args| number(vm, "Float", args[0]).map(Value::float))
        .isolated()
        .intrinsic(Intrinsic::Float),
    Native::function("String", 1, 1, |vm, args| {
        vm.language.display(vm, args[0]).and_then(|text| vm.checked_str(&text))
    })
    .isolated(),
    Native::function("typeName", 1, 1, |vm, args| Ok(vm.intern(&type_name(args[0])).into())).isolated(),
    Native::function("Array", 2, 2, new_array).isolated(),
];

pub static HIDDEN: &[Native] = &[
    Native::function("range", 3, 3, new_range).isolated(),
    Native::function("range_start", 1, 1, |vm, args| Ok(walked(vm, args[0])?.start.into())).isolated(),
    Native::function("range_stop", 1, 1, |vm, args| {
        walked(vm, args[0]).map(|range| vm.int_value(i128::from(range.end) + i128::from(range.is_closed)))
    })
    .isolated(),
    Native::function("count", 2, 2, |vm, args| Ok(vm.range_value(args[0], args[1], Value::int(1))))
        .isolated()
        .intrinsic(Intrinsic::Range),
    Native::function("removeLast", 1, 1, remove_last).intrinsic(Intrinsic::ListPop),
    Native::function("no_method", 2, 2, |vm, args| {
        throw!(vm, AttributeError, "{} has no method '{}'", type_name(args[0]), text_of(&args[1]))
    }),
];

fn log(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let mut line = String::new();
    for (position, &value) in args.iter().enumerate() {
        line.push_str(if position == 0 { "" } else { " " });
        text::write(vm, &mut line, value)?;
    }
    line.push('\n');
    vm.write_out(line)?;
    Ok(Value::NONE)
}

fn to_int(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if args[0].as_int().is_some() {
        return Ok(args[0]);
    }
    let (float, limit) = (number(vm, "Int", args[0])?, -(i64::MIN as f64));
    if !(-limit..limit).contains(&float) {
        let shown = vm.language.display(vm, args[0])?;
        throw!(vm, ValueError, "{shown} does not fit an Int");
    }
    Ok(Value::int(float as i64))
}

fn new_array(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].as_int() {
        Some(count) => filled_list(vm, count.into(), args[1]),
        None => throw!(vm, TypeError, "'Array' needs an Int for its length, not {}", type_name(args[0])),
    }
}

fn remove_last(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].as_list().and_then(|array| array.pop()) {
        Some(item) => Ok(item),
        None => throw!(vm, IndexError, "'removeLast' needs an Array that is not empty"),
    }
}

fn new_range(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let is_closed = args[2].is(Value::TRUE);
    let Some((start, end)) = args[0].as_int().zip(args[1].as_int()) else {
        let (left, right) = (type_name(args[0]), type_name(args[1]));
        throw!(vm, TypeError, "'{}' needs two Ints, not {left} and {right}", Range::operator(is_closed));
    };
    Ok(vm.new_object(Range { start, end, is_closed }))
}

fn walked(vm: &mut Vm, value: Value) -> Outcome<Range> {
    match value.downcast() {
        Some(&range) => Ok(range),
        None => throw!(vm, TypeError, "'for' walks a Range or an Array, not {}", type_name(value)),
    }
}
