//! Zing: a Swift-flavoured language with element types, whose expressions are also the syntax of formulas.

mod lower;
mod parse;
mod prelude;
mod tree;

use super::{Definition, FrontEnd, Purpose};
use crate::runtime::{Gc, Module, Outcome, Vm};
use crate::syntax::ast::Program;
use crate::syntax::{Diagnostic, Source};

pub static DEFINITION: Definition = Definition {
    name: "zing",
    extensions: &["zing"],
    front_end: || Box::new(ZingFrontEnd::default()),
    language: &prelude::Zing,
};

#[derive(Default)]
struct ZingFrontEnd {
    declared: lower::Declarations,
    /// What in the latest source is sure to fail if it runs.
    latent_errors: Vec<Diagnostic>,
}

impl FrontEnd for ZingFrontEnd {
    fn lower(
        &mut self,
        source: &Source,
        purpose: Purpose,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Program, Vec<Diagnostic>> {
        self.latent_errors.clear();
        let items = parse::parse(source.text()).map_err(|error| vec![error])?;
        let lowered = lower::lower(&items, self.declared.clone(), purpose, is_defined)?;
        (self.declared, self.latent_errors) = (lowered.declared, lowered.latent_errors);
        Ok(lowered.program)
    }

    fn missing_dependencies(&self, _: &mut Vm, _: &Source, _: Gc<Module>) -> Outcome<Vec<Diagnostic>> {
        Ok(self.latent_errors.clone())
    }
}
