//! The importable modules.

// Objects and classes.
mod copy;
mod dataclasses;
mod operator;
mod scaffolding;
mod typing;

// Numbers.
mod cmath;
mod decimal;
mod math;
mod random;
mod time;

// Collections and iteration.
mod bisect;
pub mod collections;
mod functools;
mod heapq;
mod itertools;

// Text, input and output.
mod argparse;
pub mod array;
mod csv;
mod json;
mod os;
mod sys;

use crate::runtime::{BuiltinType, Gc, Module, Native, Outcome, Vm};

/// Adds the members that have to be made at run time.
type Setup = fn(&mut Vm, Gc<Module>) -> Outcome<()>;

/// A module's members come from these parts, in order. Its Python source sees the others as globals.
pub struct LibraryModule {
    pub name: &'static str,
    pub functions: &'static [Native],
    /// Each is bound to the last part of its name.
    pub classes: &'static [&'static BuiltinType],
    pub setup: Option<Setup>,
    pub source: Option<&'static str>,
}

impl LibraryModule {
    pub const fn named(name: &'static str) -> Self {
        Self { name, functions: &[], classes: &[], setup: None, source: None }
    }
}

/// Lets a module's Python source refuse a feature: `_unsupported("...")`.
const UNSUPPORTED: Native = Native::function("_unsupported", 1, 1, |vm, args| {
    let feature = crate::model::str(vm, args[0])?;
    Err(vm.unsupported(feature))
});

pub static MODULES: &[&LibraryModule] = &[
    // Objects and classes.
    &copy::COPY,
    &dataclasses::DATACLASSES,
    &operator::OPERATOR,
    &scaffolding::DOCTEST,
    &scaffolding::FUTURE,
    &typing::ABC,
    &typing::TYPING,
    &LibraryModule { source: Some(include_str!("abc.py")), ..LibraryModule::named("abc") },
    // Numbers.
    &cmath::MODULE,
    &decimal::MODULE,
    &math::MODULE,
    &random::MODULE,
    &time::MODULE,
    &LibraryModule { source: Some(include_str!("fractions.py")), ..LibraryModule::named("fractions") },
    &LibraryModule { source: Some(include_str!("statistics.py")), ..LibraryModule::named("statistics") },
    &LibraryModule {
        functions: &[UNSUPPORTED],
        source: Some(include_str!("timeit.py")),
        ..LibraryModule::named("timeit")
    },
    // Collections and iteration.
    &bisect::MODULE,
    &collections::MODULE,
    &functools::MODULE,
    &heapq::MODULE,
    &itertools::MODULE,
    &LibraryModule {
        functions: &[UNSUPPORTED],
        source: Some(include_str!("queue.py")),
        ..LibraryModule::named("queue")
    },
    // Text, input and output.
    &argparse::MODULE,
    &array::MODULE,
    &csv::MODULE,
    &json::MODULE,
    &json::DECODER,
    &json::ENCODER,
    &os::OS,
    &os::PATH,
    &os::PATHLIB,
    &sys::MODULE,
    &LibraryModule { source: Some(include_str!("string.py")), ..LibraryModule::named("string") },
];
