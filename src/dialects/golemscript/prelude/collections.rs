//! Built-ins over the elements of strings, arrays and objects.

use std::ops::ControlFlow::{self, Break, Continue};

use super::Arguments;
use super::sharing::{self, Caller, share};
use crate::dialects::common::natives::{copy_list, lenient_native, push_text, random_between, sorted};
use crate::dialects::golemscript::values::{self, describe};
use crate::runtime::{Gc, Intrinsic, List, Native, Outcome, Value, View, Vm, operators, throw};
use crate::syntax::operators::Truth;

pub const ANY_COLLECTION: &str = "a string, an array or an object";
const SEQUENCE: &str = "a string or an array";

pub static FUNCTIONS: &[Native] = &[
    Native { min_args: 1, ..lenient_native!("len", len) }.isolated().intrinsic(Intrinsic::Len),
    lenient_native!("set", |vm, args| sharing::set(vm, args, Caller::Borrower)).isolated(),
    lenient_native!("delete", |vm, args| sharing::delete(vm, args, Caller::Borrower)).isolated(),
    lenient_native!("arr", to_array).isolated(),
    lenient_native!("obj", to_object),
    lenient_native!("index", |vm, args| Ok(index(vm, args)?.map_or(-1, |at| at as i64).into())).isolated(),
    lenient_native!("contains?", |vm, args| Ok(index(vm, args)?.is_some().into())).isolated(),
    lenient_native!("reverse", reverse).isolated(),
    lenient_native!("slice", slice).isolated(),
    lenient_native!("flat", flat),
    lenient_native!("shuffle", shuffle),
    lenient_native!("map", map),
    lenient_native!("filter", filter),
    lenient_native!("any", |vm, args| Ok(first_where(vm, args, true)?.is_some().into())),
    lenient_native!("every", |vm, args| Ok(first_where(vm, args, false)?.is_none().into())),
    lenient_native!("find", |vm, args| Ok(first_where(vm, args, true)?.map_or(Value::NONE, share))),
    lenient_native!("reduce", reduce),
    lenient_native!("sort", sort),
];

fn len(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    match args.get(0).view() {
        View::Str(_) | View::List(_) | View::Dict(_) => Ok(values::size(vm, args.get(0), "len")?.into()),
        _ => args.refuse(vm, 0, ANY_COLLECTION),
    }
}

/// Visits each element of the first argument until `visit` breaks. An object's elements are a key and a value.
fn each_element(
    vm: &mut Vm,
    args: Arguments,
    mut visit: impl FnMut(&mut Vm, &[Value]) -> Outcome<ControlFlow<Value>>,
) -> Outcome<Option<Value>> {
    let mut step = |vm: &mut Vm, element: &[Value]| {
        vm.check_interrupt().and_then(|()| visit(vm, element)).map(ControlFlow::break_value).transpose()
    };
    let found = match args.get(0).view() {
        View::Str(text) => text.as_str().chars().find_map(|character| {
            let element = [vm.char_value(character)];
            step(vm, &element)
        }),
        View::List(array) => array.iter().find_map(|item| step(vm, &[item])),
        View::Dict(object) => object.iter().find_map(|(key, value)| step(vm, &[key, value])),
        _ => return args.refuse(vm, 0, ANY_COLLECTION),
    };
    found.transpose()
}

fn collect(vm: &mut Vm, args: Arguments, mut item: impl FnMut(&mut Vm, &[Value]) -> Outcome<Value>) -> Outcome<Value> {
    let items = vm.empty_list();
    each_element(vm, args, |vm, element| item(vm, element).and_then(|item| items.push(vm, item)).map(Continue))?;
    Ok(items.into())
}

fn to_array(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    collect(vm, args, |vm, element| if let [only] = element { Ok(*only) } else { Ok(vm.new_list(element)?.into()) })
}

fn to_object(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let object = vm.new_dict();
    for pair in args.array(vm, 0)?.iter() {
        let parts = pair.as_list().filter(|pair| pair.len() == 2).and_then(|pair| pair.item(0).zip(pair.item(1)));
        match parts {
            Some((key, value)) if key.as_str().is_some() => object.insert(vm, key, value)?,
            Some((key, _)) => throw!(vm, TypeError, "a key given to 'obj' must be a string, not {}", describe(key)),
            None => throw!(vm, TypeError, "each item given to 'obj' must be an array of a key and a value"),
        }
    }
    Ok(object.into())
}

fn index(vm: &mut Vm, args: Arguments) -> Outcome<Option<usize>> {
    match args.get(0).view() {
        View::Str(text) => Ok(text.as_str().find(args.text(vm, 1)?).map(|at| text.as_str()[..at].chars().count())),
        View::List(array) => {
            for (at, item) in array.iter().enumerate() {
                if values::equal(vm, item, args.get(1))? {
                    return Ok(Some(at));
                }
            }
            Ok(None)
        }
        _ => args.refuse(vm, 0, SEQUENCE),
    }
}

fn reverse(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    match args.get(0).view() {
        View::Str(text) => {
            vm.reserve_scratch(3 * text.as_str().len())?;
            Ok(vm.str_value(&text.as_str().chars().rev().collect::<String>()))
        }
        View::List(array) => {
            let reversed = vm.empty_list();
            (0..array.len()).rev().filter_map(|at| array.item(at)).try_for_each(|item| reversed.push(vm, item))?;
            Ok(reversed.into())
        }
        _ => args.refuse(vm, 0, SEQUENCE),
    }
}

fn slice(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let range = |vm: &mut Vm, len: usize| {
        let (from, len) = (args.integer(vm, 1)?, len as i64);
        let start = if from < 0 { from + len } else { from }.clamp(0, len);
        let count = args.optional(vm, 2, Arguments::integer)?.unwrap_or(len).clamp(0, len - start);
        Ok(start as usize..(start + count) as usize)
    };
    match args.get(0).view() {
        View::Str(text) => {
            let range = range(vm, text.len())?;
            vm.checked_str(&text.as_str()[vm.byte_offset(text, range.start)..vm.byte_offset(text, range.end)])
        }
        View::List(array) => {
            let (range, part) = (range(vm, array.len())?, vm.empty_list());
            part.extend_from(vm, array, range)?;
            Ok(part.into())
        }
        _ => args.refuse(vm, 0, SEQUENCE),
    }
}

fn flat(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    fn add_items(vm: &mut Vm, out: Gc<List>, array: Gc<List>, depth: i64) -> Outcome<()> {
        vm.check_interrupt()?;
        array.iter().try_for_each(|item| match item.as_list() {
            Some(inner) if depth > 0 => vm.recurse(" in 'flat'", |vm| add_items(vm, out, inner, depth - 1)),
            _ => out.push(vm, item),
        })
    }
    let (array, depth, out) = (args.array(vm, 0)?, args.optional(vm, 1, Arguments::integer)?, vm.empty_list());
    add_items(vm, out, array, depth.unwrap_or(1))?;
    Ok(out.into())
}

fn shuffle(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let array = args.array(vm, 0)?;
    let shuffled = copy_list(vm, array)?;
    for (at, item) in array.iter().enumerate() {
        let other = random_between(vm, 0, at as i64) as usize;
        shuffled.set(vm, at, shuffled.item(other).unwrap_or(item))?;
        shuffled.set(vm, other, item)?;
    }
    Ok(shuffled.into())
}

fn map(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let proc = args.proc(vm, 1)?;
    collect(vm, args, |vm, element| vm.call(proc, element))
}

fn holds(vm: &mut Vm, proc: Value, element: &[Value]) -> Outcome<bool> {
    let verdict = vm.call(proc, element)?;
    operators::truth(vm, Truth::Standard, verdict)
}

fn filter(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (proc, is_string) = (args.proc(vm, 1)?, args.get(0).as_str().is_some());
    let (mut text, array, object) = (String::new(), vm.empty_list(), vm.new_dict());
    each_element(vm, args, |vm, element| {
        match (holds(vm, proc, element)?, element) {
            (true, &[key, value]) => object.insert(vm, key, value)?,
            (true, [character]) if is_string => push_text(vm, &mut text, character.text().unwrap_or(""))?,
            (true, &[item]) => array.push(vm, item)?,
            _ => {}
        }
        Ok(Continue(()))
    })?;
    Ok(match args.get(0).view() {
        View::Str(_) => vm.checked_str(&text)?,
        View::List(_) => array.into(),
        _ => object.into(),
    })
}

/// The first element, or an object's value, for which the proc's truth is `wanted`.
fn first_where(vm: &mut Vm, args: Arguments, wanted: bool) -> Outcome<Option<Value>> {
    let proc = args.proc(vm, 1)?;
    each_element(vm, args, |vm, element| {
        Ok(if holds(vm, proc, element)? == wanted { Break(element[element.len() - 1]) } else { Continue(()) })
    })
}

fn reduce(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (proc, mut total) = (args.proc(vm, 2)?, share(args.get(1)));
    each_element(vm, args, |vm, element| {
        let mut passed = [total; 3];
        passed[..element.len()].copy_from_slice(element);
        total = vm.call(proc, &passed[..=element.len()])?;
        Ok(Continue(()))
    })?;
    Ok(total)
}

fn sort(vm: &mut Vm, args: Arguments) -> Outcome<Value> {
    let (array, proc) = (args.array(vm, 0)?, args.optional(vm, 1, Arguments::proc)?);
    let in_order = sorted(vm, array, |vm, x, y| match proc {
        Some(proc) => vm.call(proc, &[x, y]).and_then(|verdict| values::size(vm, verdict, "sort")).map(|size| size > 0),
        None => Ok(values::size(vm, x, "sort")? > values::size(vm, y, "sort")?),
    });
    Ok(in_order?.into())
}
