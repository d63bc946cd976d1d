//! Limits on how deeply a script may nest.
//!
//! Invariant: a parser works out each node's [`Depth`] as it builds the node, so a tree that is too deep to walk, clone
//! or drop never exists.

use super::interrupt;
use crate::syntax::{Diagnostic, Span};

/// The most brackets that may be open at once.
pub const MAX_BRACKETS: usize = 200;

const MAX_DEPTH: u16 = 2000;

/// The height of a syntax tree. The default is that of a leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(u16);

impl Depth {
    /// The depth of a node at `span` with these children, or an error if it passes the limit. Every parser calls it
    /// for every node, so this is also where a parse is interrupted.
    pub fn above(children: impl IntoIterator<Item = Depth>, span: Span) -> Result<Self, Diagnostic> {
        interrupt::check(span)?;
        let deepest = children.into_iter().max().unwrap_or_default();
        if deepest.0 < MAX_DEPTH {
            return Ok(Self(deepest.0 + 1));
        }
        let end = Span { start: span.end.saturating_sub(1).max(span.start), end: span.end };
        Err(Diagnostic::syntax(format!("code is too deeply nested (the limit is {MAX_DEPTH} levels)"), end)
            .with_help("each operator in a row adds a level; split the expression into several statements"))
    }
}

/// Runs one level of a recursive walk, on a new stack segment if the current one is nearly full.
pub fn with_stack<T>(walk: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 256 << 10;
    const SEGMENT: usize = 4 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, walk)
}
