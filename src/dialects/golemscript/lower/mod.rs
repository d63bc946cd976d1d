//! GolemScript's tree to the shared AST.

mod calls;
mod expressions;
mod sharing;
mod statements;
mod variables;

use super::effects::Effects;
use super::{GolemFrontEnd, tree};
use crate::dialects::Purpose;
use crate::dialects::common::{Loops, natives};
use crate::syntax::ast::{Names, Program};
use crate::syntax::{Diagnostic, Span};
use variables::Block;

struct Lowerer<'a> {
    purpose: Purpose,
    is_defined: &'a dyn Fn(&str) -> bool,
    earlier: &'a GolemFrontEnd,
    effects: Effects,
    names: Names,
    /// Outermost first.
    blocks: Vec<Block<'a>>,
    /// How many functions enclose the code being lowered.
    function_depth: usize,
    loops: Loops,
    /// Whether `&&` or `||` may skip the code being lowered.
    may_be_skipped: bool,
    errors: Vec<Diagnostic>,
}

pub fn lower(
    program: &[tree::Stmt],
    purpose: Purpose,
    is_defined: &dyn Fn(&str) -> bool,
    front_end: &mut GolemFrontEnd,
) -> Result<Program, Vec<Diagnostic>> {
    let mut lowerer = Lowerer {
        purpose,
        is_defined,
        earlier: front_end,
        effects: Effects::of(program),
        names: Names::default(),
        blocks: Vec::new(),
        function_depth: 0,
        loops: Loops::default(),
        may_be_skipped: false,
        errors: Vec::new(),
    };
    let mut body = vec![natives::attach_globals(Span::default())];
    body.extend(lowerer.block(program));
    let Lowerer { names, mut errors, .. } = lowerer;
    if !errors.is_empty() {
        errors.sort_by_key(|error| error.span.start);
        return Err(errors);
    }
    front_end.has_earlier_code = true;
    for stmt in program {
        match &stmt.kind {
            tree::StmtKind::Declare(tree::Declarer::Const, target, _) => {
                front_end.constants.insert(target.name.clone())
            }
            tree::StmtKind::Declare(_, target, _) => front_end.constants.remove(&target.name),
            _ => continue,
        };
    }
    Ok(Program { body, names })
}
