//! `collections.OrderedDict`: a dict that can be reordered, and whose order counts in equality.

use crate::model;
use crate::runtime::iteration::DictView;
use crate::runtime::{Args, BuiltinType, Dict, Gc, Native, NativeFn, Outcome, Value, Vm};
use crate::stdlib::types::dict::{self, DICT, fill, new_dict_of, pop_item, receiver, reflected_union};
use crate::stdlib::types::dict_view;
use crate::stdlib::types::list::repr_of_items;

pub static ORDERED_DICT: BuiltinType = BuiltinType {
    name: "collections.OrderedDict",
    base: Some(&DICT),
    constructor: Some(&Native::function("OrderedDict", 0, 1, new).with_keywords()),
    methods: &[&[
        Native::method("move_to_end", 0, 2, move_to_end).with_keywords(),
        Native::method("popitem", 0, 1, pop_end).with_keywords(),
        Native::method("pop", 0, 2, |vm, args| by_name(vm, args, ["pop", "key", "default"], dict::pop)).with_keywords(),
        Native::method("setdefault", 0, 2, |vm, args| {
            by_name(vm, args, ["setdefault", "key", "default"], dict::set_default)
        })
        .with_keywords(),
        Native::class_method("fromkeys", 0, 2, |vm, args| {
            by_name(vm, args, ["fromkeys", "iterable", "value"], dict::from_keys)
        })
        .with_keywords(),
        Native::method("__eq__", 1, 1, |vm, args| equality(vm, args, true)),
        Native::method("__ne__", 1, 1, |vm, args| equality(vm, args, false)),
        Native::method("__ror__", 1, 1, reflected_union),
        Native::method("__repr__", 0, 0, repr),
    ]],
};

pub fn is_ordered_dict(dict: Gc<Dict>) -> bool {
    dict.class.get().and_then(|class| class.builtin).is_some_and(|builtin| std::ptr::eq(builtin, &ORDERED_DICT))
}

fn new(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = new_dict_of(vm, &ORDERED_DICT);
    fill(vm, dict, args, 0)?;
    Ok(dict.into())
}

/// Calls a method of `dict` whose two parameters can here be given by keyword too.
fn by_name(vm: &mut Vm, args: Args, [name, first, second]: [&str; 3], method: NativeFn) -> Outcome<Value> {
    let given = model::parse_args(vm, name, args, ["", first, second], 2)?;
    let values = given.map(|given| given.unwrap_or(Value::NONE));
    method(vm, Args::positional(&values[..given.iter().flatten().count()]))
}

fn is_last(vm: &mut Vm, last: Option<Value>) -> Outcome<bool> {
    last.map_or(Ok(true), |last| model::truth(vm, last))
}

fn move_to_end(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = receiver(vm, args)?;
    let [_, key, last] = model::parse_args(vm, "move_to_end", args, ["", "key", "last"], 2)?;
    let (key, newest) = (key.unwrap_or(Value::NONE), is_last(vm, last)?);
    let place = dict.locate(vm, key)?;
    if place.value().is_none() {
        return Err(model::throw_key_error(vm, key));
    }
    dict.move_to_end(vm, place, newest)?;
    Ok(Value::NONE)
}

fn pop_end(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [_, last] = model::parse_args(vm, "popitem", args, ["", "last"], 1)?;
    let newest = is_last(vm, last)?;
    pop_item(vm, args, newest, "dictionary is empty")
}

fn equality(vm: &mut Vm, args: Args, wanted: bool) -> Outcome<Value> {
    let (dict, Some(other)) = (receiver(vm, args)?, args[1].as_dict()) else { return Ok(Value::NOT_IMPLEMENTED) };
    let mut comparable = |dict: Gc<Dict>| {
        if !is_ordered_dict(other) {
            return dict.copy(vm).map(Value::from);
        }
        let items = dict_view::new(vm, dict, DictView::Items);
        vm.collect_list(items).map(Value::from)
    };
    let (left, right) = (comparable(dict)?, comparable(other)?);
    Ok((model::same_or_equal(vm, left, right)? == wanted).into())
}

fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let dict = receiver(vm, args)?;
    let text = model::guard_cycle(vm, args[0], "...", |vm| {
        let items = dict_view::new(vm, dict, DictView::Items);
        Ok(format!("OrderedDict({})", if dict.is_empty() { String::new() } else { repr_of_items(vm, items)? }))
    })?;
    Ok(vm.str_value(&text))
}
