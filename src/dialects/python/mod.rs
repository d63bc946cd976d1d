//! The Python dialect. Scriptling uses its front end too, with a different [`Flavour`].

mod dependencies;
mod hidden;
mod language;
mod lower;
mod parse;
mod survey;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

use super::{Definition, FrontEnd, Purpose};
use crate::runtime::{Gc, Module, Outcome, Vm};
use crate::syntax::ast::Program;
use crate::syntax::operators::{Rules, Width};
use crate::syntax::{Diagnostic, Source};
pub use language::Python;
pub use survey::{Dependency, Need, survey};

pub static DEFINITION: Definition = Definition {
    name: "python",
    extensions: &["py", "pyw"],
    front_end: || Box::new(PythonFrontEnd::new(Flavour::PYTHON)),
    language: &Python,
};

/// The built-ins to which another flavour gives a narrower meaning. Library source is Python whatever the script is, so it
/// reaches them with [`ORIGINAL`] before the name.
const REDEFINED_BUILTINS: [&str; 5] = ["%import", "abs", "pow", "sum", "type"];
const ORIGINAL: &str = "%original ";

/// Where `not` and the comparisons stand among the operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ladder {
    Python,
    Scriptling,
}

/// What differs between the languages that are written in Python's syntax.
#[derive(Clone, Copy, Debug)]
pub struct Flavour {
    pub ladder: Ladder,
    pub integers: Width,
    pub arithmetic: Rules,
    /// `x += y` may change the object that `x` names.
    pub updates_in_place: bool,
}

impl Flavour {
    pub const PYTHON: Self = Self {
        ladder: Ladder::Python,
        integers: Width::Unbounded,
        arithmetic: Rules::Standard,
        updates_in_place: true,
    };
}

pub struct PythonFrontEnd {
    flavour: Flavour,
    /// How many hidden variables earlier snippets have put in the module.
    hidden_globals: usize,
}

impl PythonFrontEnd {
    pub fn new(flavour: Flavour) -> Self {
        Self { flavour, hidden_globals: 0 }
    }
}

impl FrontEnd for PythonFrontEnd {
    fn formula_preamble(&self, _: &[String], _: &[(&str, usize)]) -> Option<String> {
        Some("import math\nfrom math import *".into())
    }

    fn lower(
        &mut self,
        source: &Source,
        purpose: Purpose,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Program, Vec<Diagnostic>> {
        let module = parse::parse(source.text(), self.flavour.ladder)?;
        lower::lower(module, source, purpose, is_defined, self)
    }

    fn missing_dependencies(&self, vm: &mut Vm, source: &Source, main: Gc<Module>) -> Outcome<Vec<Diagnostic>> {
        dependencies::missing(vm, source, self.flavour, main)
    }
}
