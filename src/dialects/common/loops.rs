//! `break` and `continue`, spelled out as exits from labelled blocks. A loop gets only the labels that it uses.

use super::emit::{exit, labeled};
use crate::syntax::Span;
use crate::syntax::ast::{Label, Names, Stmt};

/// The loops around the statement that is being lowered, within one function.
#[derive(Default)]
pub struct Loops(Vec<Exits>);

#[derive(Default)]
struct Exits {
    whole_loop: Option<Label>,
    one_pass: Option<Label>,
}

impl Loops {
    /// Call this before lowering a loop's body, and [`Loops::finish`] after.
    pub fn begin(&mut self) {
        self.0.push(Exits::default());
    }

    /// `None` outside any loop.
    pub fn break_out(&mut self, names: &mut Names, span: Span) -> Option<Stmt> {
        Some(exit(*self.0.last_mut()?.whole_loop.get_or_insert_with(|| names.label()), span))
    }

    /// `None` outside any loop.
    pub fn next_pass(&mut self, names: &mut Names, span: Span) -> Option<Stmt> {
        Some(exit(*self.0.last_mut()?.one_pass.get_or_insert_with(|| names.label()), span))
    }

    /// The innermost loop, which `build` makes from its body.
    pub fn finish(&mut self, body: Vec<Stmt>, span: Span, build: impl FnOnce(Vec<Stmt>) -> Stmt) -> Stmt {
        let exits = self.0.pop().unwrap_or_default();
        let whole = build(match exits.one_pass {
            Some(label) => vec![labeled(label, body, span)],
            None => body,
        });
        match exits.whole_loop {
            Some(label) => labeled(label, vec![whole], span),
            None => whole,
        }
    }
}
