//! Whisker's built-ins. A function's name is its path, such as `math.floor`, and the libraries are made from those.

mod base;
mod format;
mod hidden;
mod math;
mod story;
mod strings;
mod tables;

use super::language::Whisker;
use super::player;
use super::table::Table;
use super::text::{self, describe};
use crate::dialects::common::natives::{self, Describe, find_native};
use crate::dialects::common::prelude::find_hidden;
use crate::runtime::{Gc, Native, Outcome, Str, Tag, Value, Vm, throw};
pub use base::tab_separated;
pub use tables::sequence;

static VISIBLE: &[&[Native]] =
    &[base::FUNCTIONS, math::FUNCTIONS, strings::FUNCTIONS, tables::FUNCTIONS, story::FUNCTIONS];
const LIBRARIES: [&str; 6] = ["math", "string", "table", "whisker", "whisker.state", "whisker.passage"];
const CONSTANTS: [(&str, f64); 2] = [("math.pi", std::f64::consts::PI), ("math.huge", f64::INFINITY)];

/// Whether a bare name is a built-in.
pub fn is_global(name: &str) -> bool {
    LIBRARIES.contains(&name) || find_native(&[base::FUNCTIONS], name).is_some()
}

pub fn names() -> Vec<&'static str> {
    base::FUNCTIONS
        .iter()
        .map(|native| native.name)
        .chain(LIBRARIES.into_iter().filter(|path| !path.contains('.')))
        .collect()
}

pub fn function(path: &str) -> Option<&'static Native> {
    find_native(VISIBLE, path)
}

pub fn constant(path: &str) -> Option<f64> {
    CONSTANTS.iter().find(|(name, _)| *name == path).map(|&(_, value)| value)
}

pub fn has_one_result(path: &str) -> bool {
    !matches!(path, "assert" | "string.byte" | "string.find")
}

/// Whether `path` names something of Lua's, or of the wider Whisker's, that is not here.
pub fn is_left_out(path: &str) -> bool {
    const GLOBALS: [&str; 17] = [
        "pcall",
        "xpcall",
        "setmetatable",
        "getmetatable",
        "rawget",
        "rawset",
        "rawequal",
        "rawlen",
        "select",
        "next",
        "unpack",
        "require",
        "load",
        "coroutine",
        "io",
        "os",
        "utf8",
    ];
    match path.split_once('.') {
        Some((library, _)) => LIBRARIES.contains(&library) && function(path).is_none() && constant(path).is_none(),
        None => GLOBALS.contains(&path),
    }
}

/// A hidden built-in, or a visible one with `%` before its path.
pub fn lookup(vm: &mut Vm, name: &str) -> Option<Value> {
    let path = &name[1..];
    if LIBRARIES.contains(&path) {
        return library(vm, path).map_err(|raised| vm.take_pending(raised)).ok();
    }
    let visible = || function(path).map(Value::from).or(constant(path).map(Value::float));
    visible().or_else(|| find_hidden(&[natives::HIDDEN, hidden::FUNCTIONS, player::HIDDEN], name))
}

fn library(vm: &mut Vm, library: &str) -> Outcome<Value> {
    let table = vm.new_hybrid();
    let functions = VISIBLE.iter().copied().flatten().map(|native| native.name);
    for path in functions.chain(CONSTANTS.map(|(path, _)| path)).chain(LIBRARIES) {
        if let Some((owner, name)) = path.rsplit_once('.')
            && owner == library
        {
            let (name, member) = (vm.intern(name), vm.builtin(&format!("%{path}")).unwrap_or(Value::NONE));
            table.store(vm, name.into(), member)?;
        }
    }
    Ok(table.into())
}

/// The results of a call, as it returns them.
fn results(vm: &mut Vm, values: &[Value]) -> Value {
    if let [only] = values { *only } else { vm.new_tuple(values).into() }
}

/// The values that a call's return stands for.
fn each_result(results: &Value) -> &[Value] {
    results.tuple_items().unwrap_or(std::slice::from_ref(results))
}

fn is_truthy(value: Value) -> bool {
    !value.is_none() && !value.is(Value::FALSE)
}

fn number(count: usize) -> Value {
    Value::float(count as f64)
}

type Arguments<'a> = natives::Arguments<'a, Whisker>;

impl Describe for Whisker {
    fn describe(value: Value) -> String {
        describe(value)
    }
}

impl Arguments<'_> {
    fn out_of_range<T>(self, vm: &mut Vm, index: usize) -> Outcome<T> {
        let found = text::show(vm, &self.get(index))?.into_owned();
        throw!(vm, ValueError, "argument {} of '{}' is out of range ({found})", index + 1, self.function)
    }

    fn number(self, vm: &mut Vm, index: usize) -> Outcome<f64> {
        self.get(index).as_float().map_or_else(|| self.refuse(vm, index, "a number"), Ok)
    }

    /// A number without its fraction.
    fn whole(self, vm: &mut Vm, index: usize) -> Outcome<i64> {
        Ok(self.number(vm, index)? as i64)
    }

    /// A string, or the text of a number.
    fn string(self, vm: &mut Vm, index: usize) -> Outcome<Gc<Str>> {
        match self.get(index) {
            value if value.tag() == Tag::Float => text::show(vm, &value).map(|text| vm.new_str(&text)),
            value => value.as_str().map_or_else(|| self.refuse(vm, index, "a string"), Ok),
        }
    }

    fn table(self, vm: &mut Vm, index: usize) -> Outcome<Gc<Table>> {
        self.get(index).as_hybrid().map_or_else(|| self.refuse(vm, index, "a table"), Ok)
    }
}
