//! Jumps, merges and loops.
//!
//! A loop's parameters need their types before its body is built. They are guessed from the entry; if the back edge
//! brings another type, the guess is widened, or the first turn is peeled off, and the whole unit is built again.

use rustc_hash::FxHashMap;

use super::{Builder, Ended, Flow};
use crate::bytecode::{Loop, Op, Pc, Reg, RegSet};
use crate::jit::ir::state::{Place, Reason};
use crate::jit::ir::{Block, Edge, Inst, Opcode, Terminator, Val};
use crate::runtime::{TypeSet, Value};

/// A loop of up to this many opcodes may be built twice.
const MAX_PEELED_OPS: Pc = 80;
/// After this many wrong guesses, loop parameters get every type.
const MAX_ROUNDS: u32 = 6;

/// A path that is waiting to be merged with others. Its block has no terminator yet.
pub struct Arrival {
    pub block: Block,
    pub regs: Vec<Val>,
    pub checkpoint: Option<Val>,
}

#[derive(Default)]
struct LoopPlan {
    peels: bool,
    types: FxHashMap<Reg, TypeSet>,
}

#[derive(Default)]
pub struct LoopPlans {
    by_loop: FxHashMap<(u64, Pc), LoopPlan>,
    changed: bool,
    round: u32,
}

impl LoopPlans {
    /// Whether the last build needed no change of plan.
    pub fn held(&mut self) -> bool {
        self.round += 1;
        !std::mem::take(&mut self.changed)
    }
}

impl Builder<'_> {
    /// Ends the current path, to be taken up again at `target`.
    pub(super) fn jump<T>(&mut self, target: Pc) -> Flow<T> {
        let arrival = self.suspend(self.frame().regs.clone());
        self.frame_mut().pending.entry(target).or_default().push(arrival);
        Err(Ended)
    }

    pub(super) fn suspend(&mut self, regs: Vec<Val>) -> Arrival {
        Arrival { block: self.block.take().expect("a path is being built"), regs, checkpoint: self.checkpoint }
    }

    pub(super) fn jump_if(&mut self, condition: Val, when: bool, target: Pc) -> Flow {
        // With a state from before the branch, the guards on either side can be made without it. But resuming there
        // would repeat what finding the condition has done, in a script's method or by a warning.
        if self.frames_that_acted < self.frames.len() {
            self.checkpoint();
        }
        self.diverge(condition, when, |this| this.jump(target))
    }

    /// Builds `taken` on a path of its own, which it must end, for when `condition` is `when`.
    pub(super) fn diverge(&mut self, condition: Val, when: bool, taken: impl FnOnce(&mut Self) -> Flow) -> Flow {
        if let Some(known) = self.graph.as_constant(condition) {
            return if known.is(when.into()) { taken(self) } else { Ok(()) };
        }
        let (stays, leaves) = (self.graph.new_block(), self.graph.new_block());
        // The first edge is laid out first, so it is the one that falls through.
        let condition = if when { self.pure(Opcode::Not, &[condition]) } else { condition };
        self.end_block(Terminator::Branch(condition, [Edge::to(stays), Edge::to(leaves)]));
        let saved = (self.frame().regs.clone(), self.frame().pc, self.checkpoint, self.after);
        self.enter_branch(leaves);
        let ended = taken(self);
        debug_assert!(ended.is_err());
        (self.frame_mut().regs, self.frame_mut().pc) = (saved.0, saved.1);
        (self.checkpoint, self.after) = (saved.2, saved.3);
        self.enter_branch(stays);
        Ok(())
    }

    pub(super) fn enter_branch(&mut self, block: Block) {
        self.block = Some(block);
        self.after = Some(self.graph.append(block, self.graph.inst(Opcode::Pin, &[])));
    }

    pub(super) fn end_block(&mut self, end: Terminator) {
        let block = self.block.take().expect("a path is being built");
        self.graph[block].end = end;
    }

    /// Builds the opcodes from `first` to `last`. A loop whose header is `first` is entered only if `enters_first`.
    pub(super) fn walk(&mut self, first: Pc, last: Pc, enters_first: bool) {
        let code = self.code();
        let mut pc = first;
        while pc <= last {
            self.arrive(pc);
            match code.proto.loop_with_header(pc) {
                _ if self.block.is_none() => {}
                Some(_) if self.frame().unfinished.is_some() => _ = self.leave_to_call(),
                Some(&found) if enters_first || pc != first => {
                    self.build_loop(found);
                    pc = found.back_edge;
                }
                _ => _ = self.build_op(),
            }
            pc += 1;
        }
        if self.block.is_some() {
            let _: Flow = self.jump(last + 1);
        }
    }

    /// Joins the paths that jumped to `pc` with the current one.
    pub(super) fn arrive(&mut self, pc: Pc) {
        self.frame_mut().pc = pc;
        let Some(mut arrivals) = self.frame_mut().pending.remove(&pc) else { return };
        if self.block.is_some() {
            arrivals.push(self.suspend(self.frame().regs.clone()));
        }
        let liveness = self.frame().liveness.clone();
        self.frame_mut().regs = self.merge(arrivals, |index| liveness.before(pc).contains(Reg(index as u32)));
    }

    /// Continues from where all the `arrivals` meet, and returns the registers there.
    pub(super) fn merge(&mut self, mut arrivals: Vec<Arrival>, is_live: impl Fn(usize) -> bool) -> Vec<Val> {
        let first = &arrivals[0];
        self.checkpoint =
            first.checkpoint.filter(|_| arrivals.iter().all(|other| other.checkpoint == first.checkpoint));
        if arrivals.len() == 1 {
            self.block = Some(first.block);
            return arrivals.swap_remove(0).regs;
        }
        let (block, unset) = (self.graph.new_block(), self.graph.constant(Value::UNSET));
        let mut edges = vec![Edge::to(block); arrivals.len()];
        let mut regs = first.regs.clone();
        for (index, reg) in regs.iter_mut().enumerate() {
            let values = || arrivals.iter().map(|arrival| arrival.regs[index]);
            if !is_live(index) {
                *reg = unset;
            } else if values().any(|value| value != *reg) {
                let ty = values().fold(TypeSet::EMPTY, |all, value| all | self.ty(value));
                *reg = self.graph.add_param(block, ty);
                edges.iter_mut().zip(values()).for_each(|(edge, value)| edge.args.push(value));
            }
        }
        arrivals.iter().zip(edges).for_each(|(arrival, edge)| self.graph[arrival.block].end = Terminator::Jump(edge));
        self.block = Some(block);
        regs
    }

    /// Builds a loop whose header the current path has reached.
    pub(super) fn build_loop(&mut self, found: Loop) {
        let key = (self.frame().path, found.header);
        self.loop_depth += 1;
        if self.plans.by_loop.get(&key).is_some_and(|plan| plan.peels) {
            self.walk(found.header, found.back_edge, false);
            self.arrive(found.header);
        }
        if self.block.is_some() {
            self.build_cycle(found, key);
        }
        self.loop_depth -= 1;
    }

    fn build_cycle(&mut self, found: Loop, key: (u64, Pc)) {
        let back_edge = Place { code: self.code(), pc: found.back_edge };
        self.checkpoint = None;
        let mut exit = self.exit(Reason::Finished);
        exit.cause.place = back_edge;
        let failures = back_edge.feedback().hoisting_failures.get();
        self.emit(Inst { exit: Some(exit), ..self.graph.inst(Opcode::LoopEntry(failures), &[]) });

        let (header, carried) = (self.graph.new_block(), self.carried_registers(found));
        let entering = self.get_all(&carried);
        for (&reg, &value) in carried.iter().zip(&entering) {
            let planned = self.plans.by_loop.get(&key).and_then(|plan| plan.types.get(&reg).copied());
            let ty =
                if self.plans.round < MAX_ROUNDS { self.ty(value) | planned.unwrap_or_default() } else { TypeSet::ANY };
            self.frame_mut().regs[reg.index()] = self.graph.add_param(header, ty);
        }
        self.end_block(Terminator::Jump(Edge { to: header, args: entering.clone() }));
        (self.block, self.checkpoint) = (Some(header), None);
        self.poll();
        self.walk(found.header, found.back_edge, false);

        self.arrive(found.header);
        if self.block.is_none() {
            return;
        }
        let returning = self.get_all(&carried);
        for (index, &reg) in carried.iter().enumerate() {
            let (first, later) = (self.ty(entering[index]), self.ty(returning[index]));
            if later.is_within(self.ty(self.graph[header].params[index])) {
                continue;
            }
            self.plans.changed = true;
            let plan = self.plans.by_loop.entry(key).or_default();
            // A variable that starts as `0` or `None` and then settles on another type need not carry a tag.
            if !plan.peels
                && !first.overlaps(later)
                && later.single().is_some()
                && found.back_edge - found.header < MAX_PEELED_OPS
            {
                *plan = LoopPlan { peels: true, types: FxHashMap::default() };
                break;
            }
            let types = plan.types.entry(reg).or_default();
            *types = *types | later;
        }
        self.end_block(Terminator::Jump(Edge { to: header, args: returning }));
    }

    /// The registers that are live at a loop's header and that it may change.
    fn carried_registers(&self, found: Loop) -> Vec<Reg> {
        let proto = &self.frame().code.proto;
        let mut written = RegSet::empty(proto.register_count);
        for op in &proto.ops[found.header as usize..=found.back_edge as usize] {
            // The last part of a cursor never changes, and it helps to know a range's step.
            let fixed = if let Op::IterNext { state, .. } = op { Some(state.regs()[2]) } else { None };
            op.each_write(|reg| {
                if Some(reg) != fixed {
                    written.insert(reg);
                }
            });
        }
        self.frame().liveness.before(found.header).iter().filter(|&reg| written.contains(reg)).collect()
    }

    fn poll(&mut self) {
        // The full state keeps every live object where a collection during the poll can see it.
        let exit = self.exit(Reason::Threw);
        self.emit(Inst { exit: Some(exit), ..self.graph.inst(Opcode::Poll, &[]) });
    }
}
