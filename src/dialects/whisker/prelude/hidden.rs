//! The built-ins that only lowered code calls.

use super::{Arguments, each_result, number, results, tables};
use crate::dialects::common::prelude::text_of;
use crate::dialects::whisker::language::wrong_operands;
use crate::dialects::whisker::table::other_keys;
use crate::dialects::whisker::text::describe;
use crate::runtime::{Args, Intrinsic, Native, Outcome, Tag, Value, View, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    Native::function("length", 1, 1, length).isolated().intrinsic(Intrinsic::HybridLen),
    Native::function("join", 2, 2, join).isolated(),
    Native::function("sequence", 0, Native::ANY_NUMBER, |vm, args| tables::sequence(vm, args.iter().copied()))
        .isolated(),
    Native::function("store_results", 3, 3, store_results),
    Native::function("apply", 2, Native::ANY_NUMBER, |vm, args| {
        vm.with_rooted(spread(&args[1..]), |vm, values| vm.call(args[0], values))
    }),
    Native::function("gather", 1, Native::ANY_NUMBER, |vm, args| {
        let values: Vec<_> = spread(&args).collect();
        vm.reserve_copies(size_of_val(&values[..]), 3)?;
        Ok(results(vm, &values))
    }),
    Native::function("snippet_value", 1, 1, |_, args| {
        Ok(if each_result(&args[0]).is_empty() { Value::NONE } else { args[0] })
    }),
    Native::function("other_keys", 1, 1, |vm, args| {
        let table = Arguments::new("pairs", args.values).table(vm, 0)?;
        tables::sequence(vm, other_keys(table))
    }),
    Native::function("check_ipairs", 1, 1, |vm, args| Ok(Arguments::new("ipairs", args.values).table(vm, 0)?.into())),
    Native::function("bad_bound", 2, 2, |vm, args| {
        throw!(vm, TypeError, "the {} of a 'for' loop must be a number, not {}", text_of(&args[1]), describe(args[0]))
    }),
    Native::function(
        "unsupported",
        1,
        1,
        |vm, args| Err(vm.unsupported(format!("'{}' in Whisker", text_of(&args[0])))),
    ),
];

fn spread(values: &[Value]) -> impl Iterator<Item = Value> {
    values.iter().flat_map(each_result).copied()
}

fn length(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].view() {
        View::Hybrid(table) => Ok(number(table.sequence.len())),
        View::Str(text) => Ok(number(text.len())),
        _ => throw!(vm, TypeError, "cannot apply '#' to {}", describe(args[0])),
    }
}

fn join(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if !args.iter().all(|operand| matches!(operand.tag(), Tag::Str | Tag::Float)) {
        return Err(wrong_operands(vm, "..", args[0], args[1]));
    }
    let args = Arguments::new("..", args.values);
    let (left, right) = (args.string(vm, 0)?, args.string(vm, 1)?);
    Ok(vm.concat(left, right)?.into())
}

/// Takes a table, how many items its constructor has stored, and the results of the call that ends it.
fn store_results(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let args = Arguments::new("{}", args.values);
    let (table, stored) = (args.table(vm, 0)?, args.whole(vm, 1)? as usize);
    (stored + 1..).zip(each_result(&args.get(2))).try_for_each(|(key, &item)| table.store(vm, number(key), item))?;
    Ok(Value::NONE)
}
