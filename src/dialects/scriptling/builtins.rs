//! The built-ins that Scriptling adds to Python's, or defines differently.
//!
//! Invariant: one that no longer does all that Python's does is listed in `python::REDEFINED_BUILTINS`, so that library
//! source still gets the original.

use super::{library, operators};
use crate::model;
use crate::runtime::{Args, Intrinsic, Native, Outcome, Value, Vm, throw};
use crate::stdlib::builtins;
use crate::syntax::operators::BinaryKind;

pub static FUNCTIONS: &[Native] = &[
    Native::function("type", 1, 1, type_name).isolated(),
    Native::function("isinstance", 2, 2, |vm, args| is_instance(vm, args[0], args[1]).map(Value::bool))
        .intrinsic(Intrinsic::IsInstance),
    Native::function("keys", 1, 1, |vm, args| listed(vm, "keys", args[0], |_, key, _| Ok(key))),
    Native::function("values", 1, 1, |vm, args| listed(vm, "values", args[0], |_, _, value| Ok(value))),
    Native::function("items", 1, 1, |vm, args| {
        listed(vm, "items", args[0], |vm, key, value| vm.new_list(&[key, value]).map(Value::from))
    }),
    Native::function("abs", 1, 1, |vm, args| wrapping(vm, "abs", args)).isolated().intrinsic(Intrinsic::Abs),
    Native::function("sum", 1, 2, |vm, args| wrapping(vm, "sum", args)).with_keywords(),
    Native::function("pow", 0, 3, power).with_keywords().isolated(),
    Native::function("%import", 1, 1, library::import),
];

fn type_name(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let class = model::class_of(vm, args[0]);
    let short_name = model::short_name(class);
    let name = match &*short_name {
        name if class.builtin.is_none() => name,
        "int" => "INTEGER",
        "float" => "FLOAT",
        "str" => "STRING",
        "bool" => "BOOLEAN",
        "list" => "LIST",
        "dict" => "DICT",
        "tuple" => "TUPLE",
        "set" => "SET",
        "NoneType" => "NONE",
        name => name,
    };
    Ok(vm.intern(name).into())
}

/// A class may also be given by its name.
fn is_instance(vm: &mut Vm, value: Value, wanted: Value) -> Outcome<bool> {
    if let Some(name) = wanted.as_str() {
        return Ok(model::class_of(vm, value)
            .resolution_order()
            .any(|class| model::short_name(class) == name.as_str()));
    }
    let Some(options) = wanted.as_tuple() else { return model::is_instance(vm, value, wanted) };
    vm.recurse(" in __instancecheck__", |vm| {
        vm.check_interrupt()?;
        options.items().iter().try_fold(false, |found, &option| Ok(found || is_instance(vm, value, option)?))
    })
}

/// A list with one item for each entry of a dict.
fn listed(vm: &mut Vm, name: &str, dict: Value, item: fn(&mut Vm, Value, Value) -> Outcome<Value>) -> Outcome<Value> {
    let Some(entries) = dict.as_dict() else {
        throw!(vm, TypeError, "{name}() argument must be a dict, not {}", model::type_name(vm, dict));
    };
    let list = vm.empty_list();
    for (key, value) in entries.iter() {
        let item = item(vm, key, value)?;
        list.push(vm, item)?;
    }
    Ok(list.into())
}

/// Calls Python's built-in of that name and reduces an integer result to 64 bits.
fn wrapping(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let original = builtins::lookup(vm, name).expect("Python has this built-in");
    vm.call_with(original, args).map(operators::wrapped)
}

fn power(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match model::parse_args(vm, "pow", args, ["base", "exp", "mod"], 2)? {
        [Some(base), Some(exponent), modulus] if modulus.is_none_or(Value::is_none) => {
            operators::binary(vm, BinaryKind::Pow, base, exponent)
        }
        _ => wrapping(vm, "pow", args),
    }
}
