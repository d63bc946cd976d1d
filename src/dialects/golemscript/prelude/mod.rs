//! GolemScript's built-ins.
//!
//! Invariant: a built-in only borrows its arguments. It calls [`sharing::share`] on any that it keeps, and on any
//! argument or item that it gives back.

mod collections;
mod general;
pub mod sharing;
mod strings;

use super::language::GolemScript;
use super::values::{describe, is_proc};
use crate::dialects::common::natives::{self, Describe, find_native};
use crate::dialects::common::prelude::find_hidden;
use crate::runtime::{Gc, List, Native, Outcome, Str, Value, Vm};

/// The built-ins that may run the script's code.
pub const CALLING_PROCS: &[&str] = &["call", "map", "filter", "any", "every", "find", "reduce", "sort"];

static VISIBLE: &[&[Native]] = &[general::FUNCTIONS, collections::FUNCTIONS, strings::FUNCTIONS];

pub fn names() -> Vec<&'static str> {
    VISIBLE.iter().copied().flatten().map(|native| native.name).collect()
}

pub fn visible(name: &str) -> Option<&'static Native> {
    find_native(VISIBLE, name)
}

/// A hidden built-in, or a visible one with `%` before its name.
pub fn lookup(vm: &mut Vm, name: &str) -> Option<Value> {
    general::start_clock(vm);
    visible(name.strip_prefix('%')?)
        .map(Value::from)
        .or_else(|| find_hidden(&[natives::HIDDEN, general::HIDDEN, sharing::HIDDEN], name))
}

type Arguments<'a> = natives::Arguments<'a, GolemScript>;

impl Describe for GolemScript {
    fn describe(value: Value) -> String {
        describe(value)
    }
}

impl<'a> Arguments<'a> {
    fn integer(self, vm: &mut Vm, index: usize) -> Outcome<i64> {
        self.get(index).as_int().map_or_else(|| self.refuse(vm, index, "an integer"), Ok)
    }

    fn string(self, vm: &mut Vm, index: usize) -> Outcome<Gc<Str>> {
        self.get(index).as_str().map_or_else(|| self.refuse(vm, index, "a string"), Ok)
    }

    fn text(self, vm: &mut Vm, index: usize) -> Outcome<&'a str> {
        self.values.get(index).and_then(Value::text).map_or_else(|| self.refuse(vm, index, "a string"), Ok)
    }

    fn array(self, vm: &mut Vm, index: usize) -> Outcome<Gc<List>> {
        self.get(index).as_list().map_or_else(|| self.refuse(vm, index, "an array"), Ok)
    }

    fn proc(self, vm: &mut Vm, index: usize) -> Outcome<Value> {
        if is_proc(self.get(index)) { Ok(self.get(index)) } else { self.refuse(vm, index, "a proc") }
    }
}
