//! Text to Python tree.

mod builder;
mod errors;
mod fstring;
mod lexer;
mod literals;
mod token;

use std::ops::Range;

use lalrpop_util::{ParseError, lalrpop_mod};
use rustc_hash::FxHashSet;

use super::Ladder;
use super::tree::Block;
use crate::dialects::common::charge_tokens;
use crate::syntax::Diagnostic;
use crate::syntax::ast::Name;
use builder::{Argument, BraceItem, Builder, Commas, MappingItem, Parameter};
use lexer::Layout;
pub use literals::integer_literal;
use token::{Token, TokenKind};

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic, unused)]
    grammar,
    "/python.rs"
);

type Failure = ParseError<usize, Token, Diagnostic>;

pub struct Module {
    pub body: Block,
    pub notes: Notes,
}

/// What the parser notices about a whole file.
#[derive(Default)]
pub struct Notes {
    pub unsupported: Vec<Diagnostic>,
    /// Names in `global` statements.
    pub declared_global: FxHashSet<Name>,
    /// Names in `nonlocal` statements or before `:=`: variables that can change in the middle of an expression.
    pub volatile: FxHashSet<Name>,
}

/// A failure lists the unsupported features that come before the syntax error, then the error.
pub fn parse(text: &str, ladder: Ladder) -> Result<Module, Vec<Diagnostic>> {
    let mut builder = Builder { text, ladder, notes: Notes::default() };
    match builder.parse(0..text.len(), Layout::Lines) {
        Ok(body) => Ok(Module { body, notes: builder.notes }),
        Err(error) => Err(builder.notes.unsupported.into_iter().chain([error]).collect()),
    }
}

impl Builder<'_> {
    fn parse(&mut self, range: Range<usize>, layout: Layout) -> Result<Block, Diagnostic> {
        let text = self.text;
        let lexed = lexer::tokenize(text, range, layout, self.ladder);
        charge_tokens(lexed.tokens.len())?;
        let tokens = lexed.tokens.iter().map(|&token| Ok((token.span.start as usize, token, token.span.end as usize)));
        grammar::FileParser::new()
            .parse(self, tokens.chain(lexed.error.clone().map(Err)))
            .map_err(|failure| errors::explain(failure, &lexed, text))
    }
}
