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

    /// Left undeclared, a name of the host's would take its type from an integer literal beside it.
    fn formula_preamble(&self, variables: &[String], functions: &[(&str, usize)]) -> Option<String> {
        let variables = variables.iter().map(|name| format!("var {name}: f64 = 0.0;\n"));
        let functions = functions.iter().map(|&(name, arity)| {
            let params: Vec<_> = (0..arity).map(|index| format!("x{index}: f64")).collect();
            format!("extern \"host\" {{ fn {name}({}): f64 }}\n", params.join(", "))
        });
        Some(variables.chain(functions).collect())
    }
}
