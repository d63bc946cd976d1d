//! The names that every script sees without an import.

pub mod console;
pub mod iteration;
pub mod numbers;
mod objects;
mod reduction;
mod text;

use crate::model;
use crate::runtime::{BuiltinType, Exc, Native, Value, Vm};

static FUNCTIONS: &[&[Native]] = &[
    // Objects and classes.
    objects::FUNCTIONS,
    // Numbers.
    numbers::FUNCTIONS,
    // Collections and iteration.
    iteration::FUNCTIONS,
    reduction::FUNCTIONS,
    // Text, input and output.
    console::FUNCTIONS,
    text::FUNCTIONS,
    super::io::OPEN,
];

static CLASSES: &[&BuiltinType] = &[
    // Objects and classes.
    &model::OBJECT,
    &model::TYPE,
    &model::PROPERTY,
    &model::STATIC_METHOD,
    &model::CLASS_METHOD,
    &model::SUPER,
    &model::SLICE,
    // Numbers.
    &super::types::int::BOOL,
    &super::types::int::INT,
    &super::types::float::FLOAT,
    &super::types::complex::COMPLEX,
    // Collections and iteration.
    &super::types::list::LIST,
    &super::types::tuple::TUPLE,
    &super::types::range::RANGE,
    &super::types::dict::DICT,
    &super::types::set::SET,
    &super::types::set::FROZEN_SET,
    &iteration::ENUMERATE,
    &iteration::ZIP,
    &iteration::REVERSED,
    &iteration::MAP,
    &iteration::FILTER,
    // Text, input and output.
    &super::types::string::STR,
    &super::types::bytes::BYTES,
    &super::types::bytes::BYTE_ARRAY,
];

const CONSTANTS: [(&str, Value); 3] =
    [("NotImplemented", Value::NOT_IMPLEMENTED), ("Ellipsis", Value::ELLIPSIS), ("__debug__", Value::TRUE)];

fn functions() -> impl Iterator<Item = &'static Native> {
    FUNCTIONS.iter().copied().flatten()
}

pub fn lookup(vm: &mut Vm, name: &str) -> Option<Value> {
    if let Some(function) = functions().find(|function| function.name == name) {
        return Some(function.into());
    }
    if let Some(builtin) = CLASSES.iter().find(|builtin| builtin.name == name) {
        return Some(vm.builtin_class(builtin).into());
    }
    let name = if matches!(name, "IOError" | "EnvironmentError") { "OSError" } else { name };
    match Exc::ALL.iter().find(|kind| kind.name() == name) {
        Some(&kind) => Some(model::exception_class(vm, kind).into()),
        None => CONSTANTS.into_iter().find(|&(constant, _)| constant == name).map(|(_, value)| value),
    }
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    let classes = CLASSES.iter().map(|builtin| builtin.name).chain(Exc::ALL.iter().map(|kind| kind.name()));
    let constants = CONSTANTS.into_iter().map(|(name, _)| name).chain(["True", "False", "None"]);
    functions().map(|function| function.name).chain(classes).chain(constants)
}
