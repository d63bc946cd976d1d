//! The built-ins that belong to no library.

use super::{Arguments, is_truthy, number, results, tables};
use crate::dialects::common::natives::{lenient_native, push_text};
use crate::dialects::whisker::{player, text};
use crate::runtime::{Args, Native, Outcome, Value, View, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    lenient_native!("print", print).isolated(),
    lenient_native!("type", |vm, args| Ok(vm.intern(text::type_name(args.get(0))).into())).isolated(),
    lenient_native!("tostring", |vm, args| text::show(vm, &args.get(0)).and_then(|text| vm.checked_str(&text)))
        .isolated(),
    lenient_native!("tonumber", to_number).isolated(),
    lenient_native!("pairs", |vm, args| iterator(vm, args, true)),
    lenient_native!("ipairs", |vm, args| iterator(vm, args, false)),
    lenient_native!("error", |vm, args| fail(vm, args.get(0))).isolated(),
    lenient_native!("assert", |vm, args| match args.values {
        [test, ..] if is_truthy(*test) => Ok(results(vm, args.values)),
        [_, message, ..] if !message.is_none() => fail(vm, *message),
        _ => throw!(vm, AssertionError, "assertion failed!"),
    })
    .isolated(),
];

pub fn tab_separated(vm: &mut Vm, values: &[Value]) -> Outcome<String> {
    let mut line = String::new();
    for (position, &value) in values.iter().enumerate() {
        let text = text::show(vm, &value)?;
        push_text(vm, &mut line, if position == 0 { "" } else { "\t" })?;
        push_text(vm, &mut line, &text)?;
    }
    Ok(line)
}

pub(super) fn print(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let line = tab_separated(vm, args.values)?;
    player::write_line(vm, &line)?;
    Ok(Value::NONE)
}

fn fail(vm: &mut Vm, message: Value) -> Outcome<Value> {
    let message = text::show(vm, &message)?;
    throw!(vm, RuntimeError, "{}", text::to_unicode(&message))
}

fn to_number(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let parsed = match (args.optional(vm, 1, Arguments::whole)?, args.get(0).view()) {
        (Some(base @ 2..=36), _) => {
            let numeral = args.string(vm, 0)?.text().map(str::trim_ascii);
            text::parse_signed(&numeral, |digits| text::parse_digits(digits, base as u32))
        }
        (Some(_), _) => return args.out_of_range(vm, 1),
        (None, View::Float(number)) => Some(number),
        (None, View::Str(numeral)) => text::parse_number(numeral.as_str().trim_ascii()),
        _ => None,
    };
    Ok(parsed.map_or(Value::NONE, Value::float))
}

/// What `pairs` and `ipairs` give where no `for` loop takes them directly: a function that gives each entry in turn.
fn iterator(vm: &mut Vm, args: Arguments, visits_all: bool) -> Outcome<Value> {
    static STEP: Native = Native::function("iterator", 1, Native::ANY_NUMBER, step);
    let table = args.table(vm, 0)?;
    let keys = if visits_all { tables::keys(vm, table)?.into() } else { Value::NONE };
    let progress = vm.new_list(&[table.into(), keys, Value::int(0)])?;
    Ok(vm.bind_method((&STEP).into(), progress.into()))
}

/// Takes a list of the table, its keys if they are not simply 1, 2, 3 ..., and how many are done.
fn step(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let progress = args[0].as_list().expect("`iterator` binds it to its list");
    let [table, keys, done] = [0, 1, 2].map(|position| progress.item(position).unwrap_or(Value::NONE));
    let (Some(table), Some(done)) = (table.as_hybrid(), done.as_int()) else { return Ok(Value::NONE) };
    for position in done as usize.. {
        let Some(key) = keys.as_list().map_or(Some(number(position + 1)), |keys| keys.item(position)) else { break };
        let value = table.lookup(vm, key)?;
        if !value.is_none() {
            progress.set(vm, 2, Value::int(position as i64 + 1))?;
            return Ok(results(vm, &[key, value]));
        } else if keys.is_none() {
            break;
        }
    }
    Ok(Value::NONE)
}
