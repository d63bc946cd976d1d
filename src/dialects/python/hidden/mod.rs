//! The built-ins that lowered code calls for what only Python's syntax needs. No script can name one.
//!
//! Invariant: the number of arguments, and the type of each that the front end makes itself, need no checking.

mod collections;
mod definitions;
mod exceptions;
mod patterns;

use crate::runtime::{Native, Value};

static FUNCTIONS: &[&[Native]] =
    &[collections::FUNCTIONS, definitions::FUNCTIONS, exceptions::FUNCTIONS, patterns::FUNCTIONS];

const FROM_FRONT_END: &str = "the front end passes a value of this type";

pub fn lookup(name: &str) -> Option<Value> {
    FUNCTIONS.iter().copied().flatten().find(|native| native.name == name).map(Value::from)
}
