//! A compiled function.

use std::rc::Rc;
use std::sync::Arc;

use super::{ConstId, Op, Pc, Reg};
use crate::syntax::ast::{Literal, Name, Signature};
use crate::syntax::{Source, Span};

/// The bytecode of one function, or of a file's top level.
///
/// A frame's registers are the parameters, then `preloaded`, then variables and temporaries. Only the first two groups
/// are filled on entry: on every path, the code writes any other register before it reads it.
#[derive(Debug)]
pub struct Proto {
    pub name: Name,
    pub qualified_name: Name,
    pub doc: Option<Name>,
    pub source: Arc<Source>,
    pub span: Span,
    pub signature: Signature,
    pub param_names: Vec<Name>,
    /// The parameters that have defaults, in the order of `MakeFunction`'s operands.
    pub defaulted_params: Vec<u32>,
    pub is_generator: bool,
    pub is_top_level: bool,
    pub capture_count: u32,
    pub register_count: u32,
    /// Constants that every call copies into registers of their own, which are never written again.
    pub preloaded: Vec<ConstId>,
    pub ops: Vec<Op>,
    /// The source of each opcode.
    pub spans: Vec<Span>,
    pub constants: Vec<Literal>,
    pub globals: Vec<Name>,
    pub children: Vec<Rc<Proto>>,
    /// Sorted by header. No two share a header, and loops nest properly.
    pub loops: Vec<Loop>,
    /// In order, and no two overlap: each opcode has only its innermost handler.
    pub handlers: Vec<Handler>,
    /// Which script variable a register holds over a range of opcodes, for reports.
    pub variables: Vec<(Name, Reg, std::ops::Range<Pc>)>,
}

/// A bottom-tested loop. It is entered only by falling into `header`, which is the target of no jump but the one at
/// `back_edge` and forward jumps from before the loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loop {
    pub header: Pc,
    pub back_edge: Pc,
    /// The loop statement.
    pub span: Span,
}

/// An exception thrown in `start..end` goes to `target`, which is at or after `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    pub start: Pc,
    pub end: Pc,
    pub target: Pc,
}

impl Loop {
    pub fn contains(&self, pc: Pc) -> bool {
        (self.header..=self.back_edge).contains(&pc)
    }
}

impl Proto {
    pub fn param_count(&self) -> usize {
        self.param_names.len()
    }

    /// The constant that lives in `reg`, if it is a preloaded register.
    pub fn preloaded_in(&self, reg: Reg) -> Option<ConstId> {
        self.preloaded.get(reg.index().checked_sub(self.param_count())?).copied()
    }

    pub fn handler_at(&self, pc: Pc) -> Option<Pc> {
        let next = self.handlers.get(self.handlers.partition_point(|handler| handler.end <= pc))?;
        (next.start <= pc).then_some(next.target)
    }

    pub fn loop_with_header(&self, pc: Pc) -> Option<&Loop> {
        self.loops.binary_search_by_key(&pc, |found| found.header).ok().map(|index| &self.loops[index])
    }

    pub fn line_at(&self, pc: Pc) -> u32 {
        self.source.position(self.spans[pc as usize].start).line
    }
}
