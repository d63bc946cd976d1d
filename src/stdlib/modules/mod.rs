//! The importable modules.

// Objects and classes.
mod classes;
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
mod re;
mod sys;

use crate::runtime::{BuiltinType, Gc, Module, Native, Outcome, Vm};

/// Adds the members that have to be made at run time.
pub type Setup = fn(&mut Vm, Gc<Module>) -> Outcome<()>;

/// A module's members come from these parts, in order. Its Python source sees the others as globals.
#[derive(Clone, Copy)]
pub struct LibraryModule {
    pub name: &'static str,
    pub functions: &'static [Native],
    /// Each is bound to the last part of its name.
    pub classes: &'static [&'static BuiltinType],
    pub setup: Option<Setup>,
    /// Without one, the module's file under `python/`, if it has one.
    pub source: Option<&'static str>,
}

impl LibraryModule {
    pub const fn named(name: &'static str) -> Self {
        Self { name, functions: &[], classes: &[], setup: None, source: None }
    }
}

/// Those with a part in Rust.
pub static MODULES: &[&LibraryModule] = &[
    // Objects and classes.
    &classes::ABC,
    &classes::TYPES,
    &copy::COPY,
    &dataclasses::DATACLASSES,
    &operator::OPERATOR,
    &scaffolding::DOCTEST,
    &scaffolding::FUTURE,
    &typing::TYPING,
    // Numbers.
    &cmath::MODULE,
    &decimal::MODULE,
    &math::MODULE,
    &super::numpy::MODULE,
    &super::numpy::STRIDE_TRICKS,
    &random::MODULE,
    &time::MODULE,
    // Collections and iteration.
    &bisect::MODULE,
    &collections::MODULE,
    &functools::MODULE,
    &heapq::MODULE,
    &itertools::MODULE,
    // Text, input and output.
    &argparse::MODULE,
    &array::MODULE,
    &csv::MODULE,
    &super::io::MODULE,
    &json::MODULE,
    &json::DECODER,
    &json::ENCODER,
    &os::OS,
    &os::PATH,
    &os::PATHLIB,
    &re::MODULE,
    &sys::MODULE,
    &super::warnings::MODULE,
];
