//! The constructor and methods of `dict`.

use super::dict_view::{self, reverse_dict};
use crate::model::{self, slots};
use crate::runtime::iteration::{Cursor, DictView};
use crate::runtime::{Args, BuiltinType, Dict, Exc, Gc, Intrinsic, Native, Outcome, Value, Vm, throw};

pub static DICT: BuiltinType = BuiltinType {
    name: "dict",
    base: Some(&model::OBJECT),
    constructor: Some(&Native::function("dict", 0, Native::ANY_NUMBER, new).with_keywords()),
    methods: &[slots::EQUALITY, slots::REPR, slots::SUBSCRIPT, slots::ITEM_ASSIGNMENT, METHODS],
};

static METHODS: &[Native] = &[
    Native::method("get", 1, 2, get).intrinsic(Intrinsic::DictGet),
    Native::method("keys", 0, 0, |vm, args| view(vm, args, DictView::Keys)),
    Native::method("values", 0, 0, |vm, args| view(vm, args, DictView::Values)),
    Native::method("items", 0, 0, |vm, args| view(vm, args, DictView::Items)),
    Native::method("setdefault", 1, 2, set_default),
    Native::method("pop", 1, 2, pop),
    Native::method("popitem", 0, 0, |vm, args| pop_item(vm, args, true, "popitem(): dictionary is empty")),
    Native::method("update", 0, Native::ANY_NUMBER, update).with_keywords(),
    Native::method("copy", 0, 0, |vm, args| receiver(vm, args).and_then(|dict| Ok(copy(vm, dict)?.into()))),
    Native::method("clear", 0, 0, clear),
    Native::class_method("fromkeys", 1, 2, from_keys),
    Native::method("__init__", 0, Native::ANY_NUMBER, update).with_keywords(),
    Native::method("__reversed__", 0, 0, |vm, args| {
        receiver(vm, args).map(|dict| reverse_dict(vm, dict, DictView::Keys))
    }),
    Native::method("__or__", 1, 1, |vm, args| union(vm, args, false)),
    Native::method("__ror__", 1, 1, reflected_union),
    Native::method("__ior__", 1, 1, |vm, args| update(vm, args).map(|_| args[0])),
];

#[inline]
pub fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Dict>> {
    args[0].as_dict().ok_or_else(|| model::wrong_receiver(vm, "dict", args[0]))
}

/// An empty dict of one of the library's subclasses.
pub fn new_dict_of(vm: &mut Vm, subclass: &'static BuiltinType) -> Gc<Dict> {
    let dict = vm.new_dict();
    dict.set_class(Some(vm.builtin_class(subclass)));
    dict
}

fn check_one_source(vm: &mut Vm, name: &str, given: usize) -> Outcome<()> {
    if given > 1 { throw!(vm, TypeError, "{name} expected at most 1 argument, got {given}") } else { Ok(()) }
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    check_one_source(vm, "dict", args.len())?;
    let dict = match args.first().and_then(|source| source.as_dict()) {
        Some(source) => source.copy(vm)?,
        None => vm.new_dict(),
    };
    fill(vm, dict, args, usize::from(!dict.is_empty()))?;
    Ok(dict.into())
}

/// Adds the entries of the positional argument at `source`, if there is one, and then the keyword arguments.
pub fn fill(vm: &mut Vm, dict: Gc<Dict>, args: Args, source: usize) -> Outcome<()> {
    if let Some(&source) = args.get(source) {
        merge(vm, dict, source)?;
    }
    args.keywords.iter().zip(&args.values[args.len()..]).try_for_each(|(&key, &value)| dict.insert(vm, key, value))
}

/// Visits the entries of a dict, or of an object with a `keys` method. Returns whether `source` is either.
pub fn for_each_entry(
    vm: &mut Vm,
    source: Value,
    mut visit: impl FnMut(&mut Vm, Value, Value) -> Outcome<()>,
) -> Outcome<bool> {
    // A subclass is read as it lies, unless it has its own way to iterate.
    let is_plain =
        |vm: &mut Vm| model::find_special(vm, source, model::Special::Iter).and_then(Value::as_native).is_some();
    if let Some(source) = source.as_dict().or_else(|| source.payload()?.as_dict().filter(|_| is_plain(vm))) {
        let len = source.len();
        for (key, value) in source.iter() {
            vm.check_interrupt()?;
            visit(vm, key, value)?;
            if source.len() != len {
                throw!(vm, RuntimeError, "dict mutated during update");
            }
        }
        return Ok(true);
    }
    if source.as_instance().is_none() && source.as_object().is_none() {
        return Ok(false);
    }
    let name = vm.intern("keys");
    let Some(keys) = model::try_get_attr(vm, source, name)? else { return Ok(false) };
    let keys = vm.call(keys, &[])?;
    for key in vm.collect_list(keys)?.iter() {
        let value = model::get_index(vm, source, key)?;
        visit(vm, key, value)?;
    }
    Ok(true)
}

/// `source` is a mapping or an iterable of pairs.
fn merge(vm: &mut Vm, dict: Gc<Dict>, source: Value) -> Outcome<()> {
    if for_each_entry(vm, source, |vm, key, value| dict.insert(vm, key, value))? {
        return Ok(());
    }
    let (cursor, mut index) = (Cursor::over(vm, source)?, 0);
    while let Some(pair) = cursor.next(vm)? {
        if pair.as_tuple().is_none() && !model::is_iterable(vm, pair) {
            throw!(vm, TypeError, "cannot convert dictionary update sequence element #{index} to a sequence");
        }
        let parts = super::tuple::collect_tuple(vm, pair)?;
        let &[key, value] = parts.items() else {
            let len = parts.len();
            throw!(vm, ValueError, "dictionary update sequence element #{index} has length {len}; 2 is required");
        };
        dict.insert(vm, key, value)?;
        index += 1;
    }
    Ok(())
}

/// The copy is of the same class.
pub fn copy(vm: &mut Vm, dict: Gc<Dict>) -> Outcome<Gc<Dict>> {
    let copy = dict.copy(vm)?;
    copy.set_class(dict.class.get());
    copy.set_extra(dict.extra.get());
    Ok(copy)
}

fn get(vm: &mut Vm, args: Args) -> Outcome<Value> {
    Ok(receiver(vm, args)?.lookup(vm, args[1])?.or(args.get(2).copied()).unwrap_or(Value::NONE))
}

fn view(vm: &mut Vm, args: Args, view: DictView) -> Outcome<Value> {
    receiver(vm, args).map(|dict| dict_view::new(vm, dict, view))
}

pub fn set_default(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = receiver(vm, args)?;
    let place = dict.locate(vm, args[1])?;
    if let Some(value) = place.value() {
        return Ok(value);
    }
    let default = args.get(2).copied().unwrap_or(Value::NONE);
    dict.store_at(vm, place, args[1], default)?;
    Ok(default)
}

pub fn pop(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = receiver(vm, args)?;
    let removed = if dict.is_empty() { None } else { dict.remove(vm, args[1])? };
    removed.or(args.get(2).copied()).ok_or_else(|| model::throw_key_error(vm, args[1]))
}

pub fn pop_item(vm: &mut Vm, args: Args, newest: bool, if_empty: &str) -> Outcome<Value> {
    let (key, value) = receiver(vm, args)?.pop_end(vm, newest).ok_or_else(|| vm.throw(Exc::KeyError, if_empty))?;
    Ok(vm.new_tuple(&[key, value]).into())
}

fn update(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = receiver(vm, args)?;
    check_one_source(vm, "update", args.len() - 1)?;
    fill(vm, dict, args, 1)?;
    Ok(Value::NONE)
}

fn clear(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.clear();
    Ok(Value::NONE)
}

pub fn from_keys(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (result, value) = (vm.call(args[0], &[])?, args.get(2).copied().unwrap_or(Value::NONE));
    let cursor = Cursor::over(vm, args[1])?;
    while let Some(key) = cursor.next(vm)? {
        model::set_index(vm, result, key, value)?;
    }
    Ok(result)
}

/// A subclass that lists this among its own methods goes first even as the right operand.
pub fn reflected_union(vm: &mut Vm, args: Args) -> Outcome<Value> {
    union(vm, args, true)
}

/// The result is of the receiver's class, on whichever side that stands.
fn union(vm: &mut Vm, args: Args, reflected: bool) -> Outcome<Value> {
    let (dict, Some(other)) = (receiver(vm, args)?, args[1].as_dict()) else { return Ok(Value::NOT_IMPLEMENTED) };
    let (left, right) = if reflected { (other, dict) } else { (dict, other) };
    let result = left.copy(vm)?;
    result.set_class(dict.class.get());
    result.set_extra(dict.extra.get());
    merge(vm, result, right.into())?;
    Ok(result.into())
}
