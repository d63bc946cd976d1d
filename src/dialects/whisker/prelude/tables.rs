//! The `table` library, and making and listing tables.

use super::{Arguments, each_result, is_truthy, number};
use crate::dialects::common::natives::{lenient_native, push_text, sorted};
use crate::dialects::whisker::language::SCRIPT;
use crate::dialects::whisker::table::{RULES, Table, store};
use crate::dialects::whisker::text::{self, describe};
use crate::runtime::{Gc, List, Native, Outcome, Tag, Value, Vm, operators, throw};
use crate::syntax::operators::{CompareKind, CompareOp};

pub static FUNCTIONS: &[Native] = &[
    lenient_native!("table.insert", insert),
    lenient_native!("table.remove", remove),
    lenient_native!("table.concat", concat),
    lenient_native!("table.sort", sort),
];

/// A table with `items` under 1, 2, 3 ...
pub fn sequence(vm: &mut Vm, items: impl Iterator<Item = Value>) -> Outcome<Value> {
    let table = vm.new_hybrid();
    (1..).zip(items).try_for_each(|(key, item)| store(vm, table, number(key), item))?;
    Ok(table.into())
}

/// In the order of `pairs`.
pub fn keys(vm: &mut Vm, table: Gc<Table>) -> Outcome<Gc<List>> {
    let keys = vm.empty_list();
    table.keys(&RULES).try_for_each(|key| keys.push(vm, key))?;
    Ok(keys)
}

/// The second argument, which must be from 1 to one past `len`.
fn position(vm: &mut Vm, args: Arguments, len: usize) -> Outcome<usize> {
    let position = usize::try_from(args.whole(vm, 1)?).ok().filter(|position| (1..=len + 1).contains(position));
    position.map_or_else(|| args.out_of_range(vm, 1), Ok)
}

fn insert(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let table = args.table(vm, 0)?;
    let len = table.sequence.len();
    let (position, item) = match *args.values {
        [_, item] => (len + 1, item),
        [_, _, item] => (position(vm, args, len)?, item),
        _ => throw!(vm, TypeError, "'table.insert' takes 2 or 3 arguments but is given {}", args.values.len()),
    };
    if position <= len {
        let last = table.lookup(vm, number(len))?;
        store(vm, table, number(len + 1), last)?;
        table.sequence.move_items(position - 1..len - 1, position);
    }
    store(vm, table, number(position), item)?;
    Ok(Value::NONE)
}

fn remove(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let items = args.table(vm, 0)?.sequence;
    let is_last = args.optional(vm, 1, Arguments::number)?.is_none_or(|position| position == items.len() as f64);
    if is_last {
        return Ok(items.pop().unwrap_or(Value::NONE));
    }
    let at = position(vm, args, items.len())? - 1;
    Ok(items.item(at).inspect(|_| items.remove_range(at..at + 1)).unwrap_or(Value::NONE))
}

fn concat(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (table, separator) =
        (args.table(vm, 0)?, args.optional(vm, 1, Arguments::string)?.map(Gc::text).unwrap_or_default());
    let first = args.optional(vm, 2, Arguments::whole)?.unwrap_or(1);
    let last = args.optional(vm, 3, Arguments::whole)?.unwrap_or(table.sequence.len() as i64);
    let mut out = String::new();
    for key in first..=last {
        vm.check_interrupt()?;
        let item = table.lookup(vm, Value::float(key as f64))?;
        if !matches!(item.tag(), Tag::Str | Tag::Float) {
            throw!(vm, TypeError, "'table.concat' takes strings and numbers, but item {key} is {}", describe(item));
        }
        let text = text::show(vm, &item)?;
        push_text(vm, &mut out, if key == first { "" } else { &separator })?;
        push_text(vm, &mut out, &text)?;
    }
    vm.checked_str(&out)
}

fn sort(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (table, comes_before) = (args.table(vm, 0)?, args.get(1));
    if !comes_before.is_none() && text::type_name(comes_before) != "function" {
        return args.refuse(vm, 1, "a function");
    }
    let in_order = sorted(vm, table.sequence, |vm, earlier, later| {
        let verdict = match comes_before.tag() {
            Tag::None => operators::compare(vm, CompareOp { kind: CompareKind::Lt, rules: SCRIPT }, later, earlier)?,
            _ => vm.call(comes_before, &[later, earlier])?,
        };
        Ok(each_result(&verdict).first().is_some_and(|&first| is_truthy(first)))
    })?;
    (1..).zip(in_order.iter()).try_for_each(|(key, item)| store(vm, table, number(key), item))?;
    Ok(Value::NONE)
}
