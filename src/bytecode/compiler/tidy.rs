//! Shortens the jumps of a finished function, and lists its loops and handlers.
//!
//! Invariant: every rewrite keeps loops well formed. A header stays apart from other headers, has one back edge, and is
//! the only way into its loop.

use std::ops::Range;

use crate::bytecode::{Handler, Loop, Op, Pc, Reg};
use crate::syntax::Span;
use crate::syntax::ast::Name;

pub struct Instruction {
    pub op: Op,
    pub span: Span,
    pub handler: Option<Pc>,
    /// For a back edge, the span of its loop statement.
    pub closes_loop: Option<Span>,
}

impl Instruction {
    pub fn relocate(&mut self, new_place: impl Fn(Pc) -> Pc) {
        for place in target_mut(&mut self.op).into_iter().chain(&mut self.handler) {
            *place = new_place(*place);
        }
    }

    fn loop_header(&self) -> Option<Pc> {
        self.closes_loop.and(self.op.jump_target())
    }

    /// Where an unconditional forward jump leads.
    fn skips_to(&self) -> Option<Pc> {
        match self.op {
            Op::Jump { target } if self.closes_loop.is_none() => Some(target),
            _ => None,
        }
    }
}

fn target_mut(op: &mut Op) -> Option<&mut Pc> {
    match op {
        Op::Jump { target }
        | Op::JumpIf { target, .. }
        | Op::JumpIfCompare { target, .. }
        | Op::IterNext { target, .. } => Some(target),
        _ => None,
    }
}

#[derive(Default)]
pub struct Listing {
    pub code: Vec<Instruction>,
    pub variables: Vec<(Name, Reg, Range<Pc>)>,
}

impl Listing {
    pub fn tidy(&mut self) {
        loop {
            self.invert_branches();
            let threaded = self.thread_jumps();
            if !self.sweep() && !threaded {
                break;
            }
        }
    }

    pub fn loops(&self) -> Vec<Loop> {
        let closed_by = |(back_edge, instruction): (Pc, &Instruction)| {
            Some(Loop { header: instruction.loop_header()?, back_edge, span: instruction.closes_loop? })
        };
        let mut loops: Vec<_> = (0..).zip(&self.code).filter_map(closed_by).collect();
        loops.sort_unstable_by_key(|found| found.header);
        loops
    }

    /// One entry for each run of opcodes with the same innermost handler, so no two overlap.
    pub fn handlers(&self) -> Vec<Handler> {
        let mut end = 0;
        let runs = self.code.chunk_by(|a, b| a.handler == b.handler);
        runs.filter_map(|run| {
            let start = end;
            end += run.len() as Pc;
            Some(Handler { start, end, target: run[0].handler? })
        })
        .collect()
    }

    /// For each opcode, whether `place` gives its address for some instruction.
    fn marked(&self, place: impl Fn(&Instruction) -> Option<Pc>) -> Vec<bool> {
        let mut marks = vec![false; self.code.len()];
        self.code.iter().filter_map(place).for_each(|pc| marks[pc as usize] = true);
        marks
    }

    /// Turns a branch over a jump into the opposite branch. This is what makes `if c: break` and the test at the
    /// bottom of a loop single opcodes.
    fn invert_branches(&mut self) {
        let is_target = self.marked(|instruction| instruction.op.jump_target());
        for pc in (1..self.code.len()).filter(|&pc| !is_target[pc]) {
            let [branch, jump] = &mut self.code[pc - 1..=pc] else { unreachable!("a range of two") };
            if let Op::JumpIf { when, target, .. } | Op::JumpIfCompare { when, target, .. } = &mut branch.op
                && let Op::Jump { target: destination } = &mut jump.op
                && *target as usize == pc + 1
            {
                *when = !*when;
                // The jump now leads to the next opcode, and will be swept away.
                std::mem::swap(target, destination);
                branch.closes_loop = jump.closes_loop.take();
            }
        }
    }

    /// Sends a forward jump that lands on a jump or a return straight on. Returns whether anything changed.
    fn thread_jumps(&mut self) -> bool {
        let is_header = self.marked(Instruction::loop_header);
        let mut changed = false;
        // Going backwards, the jump that is landed on has already been threaded.
        for pc in (0..self.code.len()).rev() {
            let Some(landing) = self.code[pc].op.jump_target().map(|target| target as usize) else { continue };
            // A jump to the next opcode is better swept away.
            if landing <= pc + 1 || is_header[landing] {
                continue;
            }
            let [jump, next] = self.code.get_disjoint_mut([pc, landing]).expect("the jump goes forward");
            if let (Some(target), Some(onward)) = (target_mut(&mut jump.op), next.skips_to()) {
                *target = onward;
                changed = true;
            } else if matches!((&jump.op, &next.op), (Op::Jump { .. }, Op::Return { .. })) {
                (jump.op, jump.span) = (next.op.clone(), next.span);
                changed = true;
            }
        }
        changed
    }

    fn reachable(&self) -> Vec<bool> {
        let mut reachable = vec![false; self.code.len()];
        reachable[0] = true;
        for (pc, Instruction { op, handler, .. }) in (0..).zip(&self.code) {
            if reachable[pc as usize] {
                for successor in [op.falls_through().then_some(pc + 1), op.jump_target(), *handler].iter().flatten() {
                    reachable[*successor as usize] = true;
                }
            }
        }
        reachable
    }

    /// Removes unreachable code and jumps to the next opcode. Returns whether there were any.
    fn sweep(&mut self) -> bool {
        let mut keep = self.reachable();
        let is_header = self.marked(Instruction::loop_header);
        let mut next_kept = self.code.len();
        for (pc, instruction) in self.code.iter().enumerate().rev() {
            keep[pc] &= is_header[pc] || instruction.skips_to().is_none_or(|target| target as usize > next_kept);
            if keep[pc] {
                next_kept = pc;
            }
        }
        if !keep.contains(&false) {
            return false;
        }

        let mut new_pcs = vec![0];
        new_pcs.extend(keep.iter().scan(0, |kept, &keep| {
            *kept += Pc::from(keep);
            Some(*kept)
        }));
        let mut keep = keep.into_iter();
        self.code.retain(|_| keep.next() == Some(true));
        self.code.iter_mut().for_each(|instruction| instruction.relocate(|pc| new_pcs[pc as usize]));
        for (_, _, range) in &mut self.variables {
            *range = new_pcs[range.start as usize]..new_pcs[range.end as usize];
        }
        true
    }
}
