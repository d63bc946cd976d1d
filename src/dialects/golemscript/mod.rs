//! GolemScript: 32-bit integers, and arrays and objects that behave as values.
//!
//! Arrays are lists and objects are dicts, copied on write. `lower::sharing` says when.

mod effects;
mod language;
mod lexer;
mod lower;
mod parse;
mod prelude;
mod tree;
mod values;

use rustc_hash::FxHashSet;

use super::{Definition, FrontEnd, Purpose};
use crate::syntax::ast::{Name, Program};
use crate::syntax::{Diagnostic, Source};

pub static DEFINITION: Definition = Definition {
    name: "golemscript",
    extensions: &["golem"],
    front_end: || Box::new(GolemFrontEnd::default()),
    language: &language::GolemScript,
};

/// What earlier snippets have left in the module.
#[derive(Default)]
struct GolemFrontEnd {
    has_earlier_code: bool,
    constants: FxHashSet<Name>,
}

impl FrontEnd for GolemFrontEnd {
    fn lower(
        &mut self,
        source: &Source,
        purpose: Purpose,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Program, Vec<Diagnostic>> {
        let program = parse::parse(source.text()).map_err(|error| vec![error])?;
        lower::lower(&program, purpose, is_defined, self)
    }

    fn function_global(&self, name: &str) -> Option<String> {
        Some(function_global(name))
    }
}

/// Functions and variables have separate names, so a `func` of the outermost block is kept under one of its own.
fn function_global(name: &str) -> String {
    format!("{name}()")
}
