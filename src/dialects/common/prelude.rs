//! Run-time support for the languages that have plain arrays, exact argument counts and no exceptions.

use rustc_hash::FxHashSet;

use super::natives::find_native;
use super::wording::{counted, wrong_argument_count};
use crate::runtime::{
    Args, Exc, Function, Gc, Intrinsic, List, Native, Outcome, Raised, Storage, Value, View, Vm, throw,
};

static SHARED: &[Native] = &[
    Native::function("fail", 1, 1, |vm, args| throw!(vm, RuntimeError, "{}", text_of(&args[0]))).isolated(),
    Native::function("length", 1, 1, length).isolated().intrinsic(Intrinsic::Len),
];

/// The native that `%name` stands for. Without the mark no name finds one, so a variable never reads as a built-in.
pub fn find_hidden(tables: &[&'static [Native]], name: &str) -> Option<Value> {
    let name = name.strip_prefix('%')?;
    find_native(tables, name).or_else(|| find_native(&[SHARED], name)).map(Value::from)
}

/// The text of a string that lowered code passes.
pub fn text_of(value: &Value) -> &str {
    value.text().unwrap_or("")
}

fn length(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match args[0].view() {
        View::List(list) => Ok(Value::int(list.len() as i64)),
        View::Str(text) => Ok(Value::int(text.len() as i64)),
        _ => throw!(vm, TypeError, "only an array or a string has a length"),
    }
}

/// For `Language::adopt`: a tuple from the host becomes an array.
pub fn tuple_as_list(vm: &mut Vm, value: Value) -> Outcome<Value> {
    value.as_tuple().map_or(Ok(value), |tuple| vm.new_list(tuple.items()).map(Value::from))
}

/// For `Language::bind_arguments`.
pub fn bind_exactly(vm: &mut Vm, function: Gc<Function>, args: Args, params: &mut [Value]) -> Outcome<()> {
    if args.len() != params.len() {
        throw!(vm, TypeError, "{}", wrong_argument_count(&function.code.proto.name, params.len(), args.len()));
    }
    params.copy_from_slice(&args);
    Ok(())
}

/// For `Language::wrong_native_arguments`.
pub fn wrong_native_count(vm: &mut Vm, native: &Native, args: Args) -> Raised {
    vm.throw(Exc::TypeError, wrong_argument_count(native.name, native.min_args, args.len()))
}

/// `parts` names what there are `len` of, in the singular.
pub fn out_of_range(vm: &mut Vm, index: i128, len: usize, parts: &str) -> Raised {
    let verb = if len == 1 { "is" } else { "are" };
    vm.throw(Exc::IndexError, format!("index {index} is out of range: there {verb} {}", counted(len, parts)))
}

/// A new list that holds `item` `count` times.
pub fn filled_list(vm: &mut Vm, count: i128, item: Value) -> Outcome<Value> {
    let Ok(count) = usize::try_from(count) else { throw!(vm, ValueError, "an array cannot have {count} items") };
    let (list, storage) = (vm.empty_list(), Storage::for_tag(item.tag()));
    if count > 0 {
        vm.reserve(count.saturating_mul(storage.item_size()))?;
        list.make_room(vm, count, storage)?;
        list.push(vm, item)?;
    }
    // Copying in pieces that stay in cache is the fastest way to fill, and lets a time limit in.
    const PIECE: usize = 2048;
    while list.len() < count {
        vm.check_interrupt()?;
        list.extend_from(vm, list, 0..list.len().min(count - list.len()).min(PIECE))?;
    }
    Ok(list.into())
}

/// Appends `[1, [2, 3]]`. `write_item` gets every item that is not a list, and a list within itself shows as `[...]`.
pub fn write_list(vm: &mut Vm, out: &mut String, list: Gc<List>, write_item: fn(&mut String, Value)) -> Outcome<()> {
    const LONGEST_SCALAR: usize = 512;
    let mut path = vec![(list, 0)];
    let mut on_path = FxHashSet::from_iter([list.address()]);
    out.push('[');
    while let Some((list, next)) = path.last_mut() {
        vm.check_interrupt()?;
        vm.grow_text(out, LONGEST_SCALAR + list.item(*next).map_or(0, |item| text_of(&item).len()))?;
        let Some(item) = list.item(*next) else {
            on_path.remove(&list.address());
            path.pop();
            out.push(']');
            continue;
        };
        out.push_str(if *next == 0 { "" } else { ", " });
        *next += 1;
        match item.as_list() {
            Some(inner) if on_path.insert(inner.address()) => {
                path.push((inner, 0));
                out.push('[');
            }
            Some(_) => out.push_str("[...]"),
            None => write_item(out, item),
        }
    }
    Ok(())
}
