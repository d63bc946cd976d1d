//! Collects opcodes, with labels for the places that jumps and handlers lead to.
//!
//! Invariant: an opcode that cannot be reached is dropped, and a label is bound after its uses unless it heads a loop.

use std::ops::Range;

use super::tidy::{Instruction, Listing};
use crate::bytecode::{Op, Pc, Reg};
use crate::syntax::Span;
use crate::syntax::ast::Name;

/// A place in the code. Until [`Assembler::finish`], a jump's `target` is the number of one of these.
#[derive(Clone, Copy)]
pub struct Anchor(pub u32);

#[derive(Default)]
struct AnchorState {
    pc: Pc,
    is_used: bool,
}

pub struct Assembler {
    listing: Listing,
    anchors: Vec<AnchorState>,
    is_reachable: bool,
    last_header: Option<Pc>,
    /// Where the opcodes emitted from now on throw to.
    pub handler: Option<Anchor>,
}

impl Assembler {
    pub fn new() -> Self {
        Self { listing: Listing::default(), anchors: Vec::new(), is_reachable: true, last_header: None, handler: None }
    }

    pub fn pc(&self) -> Pc {
        self.listing.code.len() as Pc
    }

    pub fn is_reachable(&self) -> bool {
        self.is_reachable
    }

    pub fn anchor(&mut self) -> Anchor {
        self.anchors.push(AnchorState::default());
        Anchor(self.anchors.len() as u32 - 1)
    }

    pub fn bind(&mut self, anchor: Anchor) {
        let pc = self.pc();
        let state = &mut self.anchors[anchor.0 as usize];
        state.pc = pc;
        self.is_reachable |= state.is_used;
    }

    pub fn emit(&mut self, op: Op, span: Span) {
        self.push(op, span, None);
    }

    pub fn jump(&mut self, to: Anchor, span: Span) {
        self.emit(Op::Jump { target: to.0 }, span);
    }

    pub fn copy(&mut self, dst: Reg, src: Reg, span: Span) {
        if dst != src {
            self.emit(Op::Move { dst, src }, span);
        }
    }

    /// Starts a loop here, at an opcode that starts no other.
    pub fn loop_header(&mut self, span: Span) -> Anchor {
        let header = self.anchor();
        if self.last_header == Some(self.pc()) {
            self.jump(header, span);
        }
        self.bind(header);
        self.last_header = Some(self.pc());
        header
    }

    /// Emits the one jump back to a header. `statement` is the span of the whole loop.
    pub fn back_edge(&mut self, op: Op, span: Span, statement: Span) {
        self.push(op, span, Some(statement));
    }

    pub fn name_register(&mut self, name: Name, reg: Reg, range: Range<Pc>) {
        self.listing.variables.push((name, reg, range));
    }

    pub fn finish(mut self) -> Listing {
        for instruction in &mut self.listing.code {
            instruction.relocate(|anchor| self.anchors[anchor as usize].pc);
        }
        self.listing.tidy();
        self.listing
    }

    fn push(&mut self, op: Op, span: Span, closes_loop: Option<Span>) {
        if !self.is_reachable {
            return;
        }
        let handler = self.handler.map(|anchor| anchor.0);
        for anchor in op.jump_target().into_iter().chain(handler) {
            self.anchors[anchor as usize].is_used = true;
        }
        self.is_reachable = op.falls_through();
        self.listing.code.push(Instruction { op, span, handler, closes_loop });
    }
}
