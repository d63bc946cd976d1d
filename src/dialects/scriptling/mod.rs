//! The Scriptling dialect: Python's syntax and object model, with its own precedence ladder and 64-bit integers.

mod builtins;
mod language;
mod library;
mod operators;

use super::Definition;
use super::python::{Flavour, Ladder, PythonFrontEnd};
use crate::syntax::operators::{Rules, Width};

const FLAVOUR: Flavour =
    Flavour { ladder: Ladder::Scriptling, integers: Width::I64, arithmetic: Rules::Custom(0), updates_in_place: false };

pub static DEFINITION: Definition = Definition {
    name: "scriptling",
    extensions: &["scriptling", "py"],
    front_end: || Box::new(PythonFrontEnd::new(FLAVOUR)),
    language: &language::Scriptling,
};
