//! Whistle: a statically typed language with WebAssembly's numbers.
//!
//! Invariant: values carry no Whistle type. Every integer and `char` is a machine integer and both floats are doubles, so
//! the checker's types choose each operation, and values are converted where they are printed or meet the host.

mod builtins;
mod check;
mod lower;
mod parse;
mod prelude;
mod tree;
mod types;

use super::{Definition, FrontEnd, Purpose};
use crate::syntax::ast::Program;
use crate::syntax::{Diagnostic, Source};

pub static DEFINITION: Definition = Definition {
    name: "whistle",
    extensions: &["whi"],
    front_end: || Box::new(WhistleFrontEnd::default()),
    language: &prelude::Whistle,
};

#[derive(Default)]
struct WhistleFrontEnd {
    declared: check::Declarations,
}

impl FrontEnd for WhistleFrontEnd {
    fn lower(
        &mut self,
        source: &Source,
        purpose: Purpose,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Program, Vec<Diagnostic>> {
        let items = parse::parse(source.text()).map_err(|error| vec![error])?;
        self.declared = check::check(&items, self.declared.clone(), is_defined)?;
        Ok(lower::lower(&items, &self.declared, purpose))
    }
}
