//! Whisker's tree to the shared AST.

mod calls;
mod expressions;
mod loops;
mod statements;
mod story;

use std::mem;

use super::libraries::LibraryUse;
use super::tree;
use crate::dialects::common::{BlockScopes, Loops, emit, natives};
use crate::syntax::ast::{Condition, Expr, Label, Literal, Local, Names, Program, Stmt};
use crate::syntax::operators::Truth;
use crate::syntax::{Diagnostic, Span};

pub struct Lowerer<'a> {
    text: &'a str,
    libraries: &'a LibraryUse,
    names: Names,
    scopes: BlockScopes<Local>,
    frame: Frame,
    errors: Vec<Diagnostic>,
}

/// What belongs to the innermost function or block of code.
#[derive(Default)]
struct Frame {
    is_script: bool,
    loops: Loops,
    /// Outside a function, `return` leaves this label with its value in this variable.
    block_exit: Option<(Label, Local)>,
}

pub fn lower(
    text: &str,
    libraries: &LibraryUse,
    program: impl FnOnce(&mut Lowerer) -> Vec<Stmt>,
) -> Result<Program, Vec<Diagnostic>> {
    let (names, scopes, frame) = Default::default();
    let mut lowerer = Lowerer { text, libraries, names, scopes, frame, errors: Vec::new() };
    let mut body = vec![natives::attach_globals(Span::default())];
    body.extend(program(&mut lowerer));
    lowerer.errors.sort_by_key(|error| error.span.start);
    if lowerer.errors.is_empty() { Ok(Program { body, names: lowerer.names }) } else { Err(lowerer.errors) }
}

fn number(value: f64, span: Span) -> Expr {
    Expr::literal(Literal::Float(value), span)
}

impl Lowerer<'_> {
    fn in_frame<T>(&mut self, frame: Frame, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.frame, frame);
        let lowered = self.in_scope(lower);
        self.frame = outer;
        lowered
    }

    fn in_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.open();
        let lowered = lower(self);
        self.scopes.close();
        lowered
    }

    fn truth(&self) -> Truth {
        if self.frame.is_script { Truth::Presence } else { Truth::Custom }
    }

    fn condition(&mut self, test: &tree::Expr) -> Condition {
        Condition { truth: self.truth(), value: self.expr(test) }
    }

    fn hold(&mut self, body: &mut Vec<Stmt>, value: Expr) -> Expr {
        emit::hold(&mut self.names, body, value)
    }
}
