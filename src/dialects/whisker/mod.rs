//! Whisker: interactive fiction with a Lua-like script inside.
//!
//! Each passage and each choice's action becomes a function, and `player` calls them. Every number is a float, and
//! the results of a call, unless there is exactly one, travel as a tuple.

mod language;
mod libraries;
mod lower;
mod parse;
mod player;
mod prelude;
mod table;
mod text;
mod tree;

use super::{Definition, FrontEnd, Purpose};
use crate::syntax::ast::Program;
use crate::syntax::{Diagnostic, Source};

pub static DEFINITION: Definition = Definition {
    name: "whisker",
    extensions: &["ws"],
    front_end: || Box::new(WhiskerFrontEnd::default()),
    language: &language::Whisker,
};

#[derive(Default)]
struct WhiskerFrontEnd {
    libraries: libraries::LibraryUse,
}

impl FrontEnd for WhiskerFrontEnd {
    fn lower(
        &mut self,
        source: &Source,
        purpose: Purpose,
        _: &dyn Fn(&str) -> bool,
    ) -> Result<Program, Vec<Diagnostic>> {
        let text = source.text();
        match purpose {
            Purpose::Script => {
                let story = parse::parse_story(text, &mut self.libraries).map_err(|error| vec![error])?;
                lower::lower(text, &self.libraries, |lowerer| lowerer.story(&story))
            }
            Purpose::Snippet => {
                let code = parse::parse_snippet(text, &mut self.libraries).map_err(|error| vec![error])?;
                lower::lower(text, &self.libraries, |lowerer| lowerer.snippet(&code))
            }
        }
    }
}
