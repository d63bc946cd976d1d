//! The run-time half of copy-on-write: the shared bit, and the changes that respect it.
//!
//! Invariant: two arrays may use one buffer, but then both are shared and only the longer has room to grow.

use super::Arguments;
use crate::dialects::common::natives::copy_list;
use crate::dialects::golemscript::values::position;
use crate::runtime::{Args, Dict, Gc, Intrinsic, List, Native, Outcome, Storage, Value, View, Vm};

/// Below this length a copy costs less than sharing a buffer does.
const MIN_EXTENDED_LEN: usize = 32;

/// The label of a shared collection.
const SHARED: u8 = 1;

pub static HIDDEN: &[Native] = &[
    Native::function("share", 1, 1, |_, args| Ok(share(args[0]))).isolated().intrinsic(Intrinsic::SetLabel(SHARED)),
    Native::function("is_shared", 1, 1, |_, args| Ok(is_shared(args[0]).into()))
        .isolated()
        .intrinsic(Intrinsic::HasLabel(SHARED)),
    Native::function("set_in_place", 3, 3, set_in_place),
    Native::function("delete_in_place", 2, 2, |vm, args| {
        delete(vm, Arguments::new("delete", args.values), Caller::Holder)
    }),
];

pub fn share(value: Value) -> Value {
    value.set_label(SHARED);
    value
}

fn is_shared(collection: Value) -> bool {
    collection.label() == Some(SHARED)
}

/// An array with the items of `array` and room for `more` of the given storage. It takes over the spare room of a long
/// array if it can, so that growing one stays linear however widely its earlier versions are held.
fn with_room(vm: &mut Vm, array: Gc<List>, more: usize, storage: Storage) -> Outcome<Gc<List>> {
    let (len, storage) = (array.len(), array.storage().join(storage));
    if len >= MIN_EXTENDED_LEN && array.capacity() - len >= more && storage == array.storage() {
        let longer = array.alias_with_spare_room(vm);
        share(array.into());
        share(longer.into());
        return Ok(longer);
    }
    let longer = vm.empty_list();
    if len + more > 0 {
        longer.make_room(vm, len + more + if len >= MIN_EXTENDED_LEN { len / 2 } else { 0 }, storage)?;
        longer.extend_from(vm, array, 0..len)?;
    }
    Ok(longer)
}

pub fn appended(vm: &mut Vm, array: Gc<List>, item: Value) -> Outcome<Gc<List>> {
    let longer = with_room(vm, array, 1, Storage::for_tag(item.tag()))?;
    longer.push(vm, share(item))?;
    Ok(longer)
}

pub fn joined(vm: &mut Vm, first: Gc<List>, second: Gc<List>) -> Outcome<Gc<List>> {
    let longer = with_room(vm, first, second.len(), second.storage())?;
    longer.extend_from(vm, second, 0..second.len())?;
    Ok(longer)
}

/// Who asks for a changed collection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Caller {
    /// The variable that holds it, and that will hold the result.
    Holder,
    Borrower,
}

impl Caller {
    fn array_to_change(self, vm: &mut Vm, array: Gc<List>) -> Outcome<Gc<List>> {
        if self == Self::Holder && !is_shared(array.into()) { Ok(array) } else { copy_list(vm, array) }
    }

    fn object_to_change(self, vm: &mut Vm, object: Gc<Dict>) -> Outcome<Gc<Dict>> {
        if self == Self::Holder && !is_shared(object.into()) { Ok(object) } else { object.copy(vm) }
    }
}

pub fn set_in_place(vm: &mut Vm, args: Args) -> Outcome<Value> {
    set(vm, Arguments::new("set", args.values), Caller::Holder)
}

pub(super) fn set(vm: &mut Vm, args: Arguments, caller: Caller) -> Outcome<Value> {
    let item = share(args.get(2));
    match args.get(0).view() {
        View::List(array) => {
            let (index, array) = (args.integer(vm, 1)?, caller.array_to_change(vm, array)?);
            position(index, array.len()).map_or(Ok(()), |at| array.set(vm, at, item))?;
            Ok(array.into())
        }
        View::Dict(object) => {
            let (key, object) = (args.string(vm, 1)?, caller.object_to_change(vm, object)?);
            object.insert(vm, key.into(), item)?;
            Ok(object.into())
        }
        View::Str(_) => {
            let replacement = args.text(vm, 2)?;
            replace_character(vm, args, replacement)
        }
        _ => args.refuse(vm, 0, super::collections::ANY_COLLECTION),
    }
}

pub(super) fn delete(vm: &mut Vm, args: Arguments, caller: Caller) -> Outcome<Value> {
    match args.get(0).view() {
        View::List(array) => {
            let (index, array) = (args.integer(vm, 1)?, caller.array_to_change(vm, array)?);
            position(index, array.len()).inspect(|&at| array.remove_range(at..at + 1));
            Ok(array.into())
        }
        View::Dict(object) => {
            let (key, object) = (args.string(vm, 1)?, caller.object_to_change(vm, object)?);
            object.remove(vm, key.into())?;
            Ok(object.into())
        }
        View::Str(_) => replace_character(vm, args, ""),
        _ => args.refuse(vm, 0, super::collections::ANY_COLLECTION),
    }
}

fn replace_character(vm: &mut Vm, args: Arguments, replacement: &str) -> Outcome<Value> {
    let string = args.string(vm, 0)?;
    let Some(at) = position(args.integer(vm, 1)?, string.len()) else { return Ok(string.into()) };
    let (text, start, end) = (string.as_str(), vm.byte_offset(string, at), vm.byte_offset(string, at + 1));
    vm.reserve_str(text.len() + replacement.len())?;
    Ok(vm.str_value(&[&text[..start], replacement, &text[end..]].concat()))
}
