//! Tokens on their way from a lexer to a parser.

use super::{MAX_BRACKETS, charge_tokens};
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Span};

#[derive(Clone)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

/// It carries no text or value: whoever builds the tree reads those from its span.
#[derive(Clone, Copy, Debug)]
pub struct Token<Kind> {
    pub kind: Kind,
    pub span: Span,
}

impl<Kind> Token<Kind> {
    pub fn spelling(self, text: &str) -> &str {
        &text[self.span.range()]
    }

    pub fn identifier(self, text: &str) -> Identifier {
        Identifier { span: self.span, name: self.spelling(text).into() }
    }
}

/// What LALRPOP reads: the tokens, then the error that stopped the lexer, so that an earlier syntax error comes first.
pub fn for_parser<Kind>(
    tokens: Vec<Token<Kind>>,
    error: Option<Diagnostic>,
) -> impl Iterator<Item = Result<(usize, Token<Kind>, usize), Diagnostic>> {
    let located = |token: Token<Kind>| {
        let Span { start, end } = token.span;
        Ok((start as usize, token, end as usize))
    };
    let refusal = charge_tokens(tokens.len()).err().map(Err);
    refusal.into_iter().chain(tokens.into_iter().map(located)).chain(error.map(Err))
}

/// The brackets that are open, each with whatever its lexer needs to remember. Matching them is left to the parser.
pub struct Brackets<T>(Vec<T>);

impl<T> Default for Brackets<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Brackets<T> {
    pub fn open(&mut self, bracket: T, span: Span) -> Result<(), Diagnostic> {
        if self.0.len() == MAX_BRACKETS {
            return Err(Diagnostic::syntax(format!("too many nested brackets (the limit is {MAX_BRACKETS})"), span));
        }
        self.0.push(bracket);
        Ok(())
    }

    pub fn close(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn innermost(&self) -> Option<&T> {
        self.0.last()
    }
}
