//! The languages. Each turns text into the shared AST and supplies its built-ins and printing rules.
//!
//! Invariant: nothing outside this folder asks which dialect is running.

mod common;
pub mod python;

use crate::syntax::ast::Program;
use crate::syntax::{Diagnostic, Source};

/// What a piece of source is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A whole script or module.
    Script,
    /// Code for `eval` or the prompt: the program returns the value of a final expression.
    Snippet,
}

/// Parses and checks source. One front end serves one module, so it can remember declarations between snippets.
pub trait FrontEnd {
    /// `is_defined` tells whether the module already has a variable of that name, from the host or an earlier snippet.
    fn lower(
        &mut self,
        source: &Source,
        purpose: Purpose,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Program, Vec<Diagnostic>>;
}
