//! How a unit begins and ends: as a call, in the middle of a loop, or where a generator left off.

use super::{Builder, Ended, Flow};
use crate::bytecode::{Op, Pc, Reg, RegSet};
use crate::jit::ir::field::Field;
use crate::jit::ir::repr::Type;
use crate::jit::ir::state::{FrameKind, Reason};
use crate::jit::ir::{Cond, Graph, Inst, IntOp, Opcode, Terminator, Val};
use crate::jit::unit::{FunctionState, Start};

use crate::runtime::iteration::SMALL_RANGE;
use crate::runtime::{GeneratorState, Tag, TypeSet, Value};

fn register(reg: Reg) -> Field {
    Field::REGISTER.nth(reg.0 as i32)
}

impl Builder<'_> {
    pub(super) fn build_unit(&mut self) {
        self.block = Some(self.graph.new_block());
        let code = self.request.code;
        let last = code.proto.ops.len() as Pc - 1;
        let (first, last) = match self.request.start {
            Start::Call => (0, last),
            Start::Resume(pc) => (pc, last),
            Start::Loop(header) => (header, code.proto.loop_with_header(header).map_or(last, |found| found.back_edge)),
        };
        if self.request.start == Start::Call {
            self.enter_call()
        } else {
            self.enter_frame(first)
        }
        let exit = self.exit(Reason::Entry);
        let entry_guard = self.emit(Inst { exit: Some(exit), ..self.graph.inst(Opcode::GuardEntry(0), &[]) });
        if self.request.start == Start::Call || self.specialize_frame(first, last).is_ok() {
            self.walk_from(first, last);
        }
        self.graph[entry_guard].op = Opcode::GuardEntry(self.deepest_level);
        while let Some(&pc) = self.frame().pending.keys().next() {
            self.arrive(pc);
            let _: Flow = self.leave(Reason::Finished);
        }
    }

    /// Starting inside loops, it finishes the current turn of each before it builds that loop whole.
    fn walk_from(&mut self, mut pc: Pc, last: Pc) {
        let (code, start) = (self.code(), pc);
        let around = code.proto.loops.iter().rev().filter(|found| found.header < start && found.contains(start));
        for &found in around.filter(|found| found.back_edge <= last) {
            self.loop_depth += 1;
            self.walk(pc, found.back_edge, true);
            self.loop_depth -= 1;
            self.arrive(found.header);
            if self.block.is_some() {
                self.build_loop(found);
            }
            pc = found.back_edge + 1;
        }
        self.walk(pc, last, true);
    }

    /// A function without captures is the same as any other of its code, so it need not be passed around.
    pub(super) fn interchangeable_function(
        &mut self,
        code: crate::runtime::Gc<crate::runtime::code::Code>,
    ) -> Option<Val> {
        let function = FunctionState::of(&code).stand_in(self.vm, code)?;
        Some(self.constant(function))
    }

    fn enter_call(&mut self) {
        let code = self.request.code;
        let function = self.interchangeable_function(code);
        let function = function.unwrap_or_else(|| self.graph.add_param(Graph::ENTRY, Tag::Function));
        self.push_activation(code, FrameKind::Call, vec![function], function);
        for (index, &ty) in self.request.types.iter().enumerate() {
            self.frame_mut().regs[index] = self.graph.add_param(Graph::ENTRY, ty);
        }
    }

    fn enter_frame(&mut self, pc: Pc) {
        let code = self.request.code;
        let frame = self.graph.add_param(Graph::ENTRY, Type::ADDRESS);
        let function = self.interchangeable_function(code).unwrap_or_else(|| self.load(Field::FRAME_FUNCTION, frame));
        self.push_activation(code, FrameKind::Existing, vec![frame], function);
        (self.frame_mut().pc, self.frame_mut().stored) = (pc, vec![None; code.register_count as usize]);
        for reg in self.frame().liveness.clone().before(pc).iter() {
            let load = self.graph.add(self.graph.inst(Opcode::Load(register(reg)), &[frame]));
            self.set_stored(reg, load);
        }
    }

    fn set_stored(&mut self, reg: Reg, value: Val) {
        let frame = self.frame_mut();
        (frame.regs[reg.index()], frame.stored[reg.index()]) = (value, Some(value));
    }

    /// Guards that the registers which the region uses are as they have been so far.
    fn specialize_frame(&mut self, first: Pc, last: Pc) -> Flow {
        let code = self.code();
        let region = if let Start::Loop(_) = self.request.start { first } else { 0 }..=last;
        let mut written = RegSet::empty(code.register_count);
        let mut unused = self.frame().liveness.before(first).clone();
        for op in region.map(|pc| &code.proto.ops[pc as usize]) {
            op.each_read(|reg| unused.remove(reg));
            op.each_write(|reg| {
                unused.remove(reg);
                written.insert(reg);
            });
        }
        // Each is loaded only now, next to its guard: with every tag in a register at once, too much would be spilled.
        for reg in self.frame().liveness.clone().before(first).iter() {
            let (value, types) = (self.get(reg), self.request.types[reg.index()]);
            self.graph[Graph::ENTRY].insts.push(value);
            if !unused.contains(reg) {
                let value = self.guard(Opcode::GuardType(types), &[value], Reason::EntryType)?;
                self.set_stored(reg, value);
                // What a loop does not change is often a size or an outer counter, and bounding it once saves checks.
                let current = self.request.sample.and_then(|sample| sample[reg.index()].as_int());
                let is_fixed = matches!(self.request.start, Start::Loop(_)) && !written.contains(reg);
                if is_fixed && types == TypeSet::INT && current.is_some_and(|int| (0..SMALL_RANGE >> 8).contains(&int))
                {
                    self.require_that(value, Cond::Below, SMALL_RANGE, Reason::EntryType)?;
                }
            }
        }
        match (self.request.start, self.request.sample, &code.proto.ops[last as usize]) {
            (Start::Loop(_), Some(sample), &Op::IterNext { state, dst, .. }) => {
                self.specialize_range(state.regs(), dst, sample)
            }
            _ => Ok(()),
        }
    }

    /// Recovers what would be known of a loop over a range if it had been entered from the top.
    fn specialize_range(&mut self, state: [Reg; 3], counter: Reg, sample: &[Value]) -> Flow {
        let [Some(next), Some(stop), Some(step)] = state.map(|reg| sample[reg.index()].as_int()) else { return Ok(()) };
        let values = state.map(|reg| self.get(reg));
        if values.iter().any(|&value| self.ty(value) != TypeSet::INT) {
            return Ok(());
        }
        if step.unsigned_abs() == 1 {
            self.require_that(values[2], Cond::Eq, step, Reason::EntryType)?;
            let step = self.constant(step);
            self.set_stored(state[2], step);
        }
        let (step_value, current) = (self.get(state[2]), self.get(counter));
        let is_live = self.frame().stored[counter.index()].is_some() && self.ty(current) == TypeSet::INT;
        if !is_live || sample[counter.index()].as_int() != next.checked_sub(step) {
            return Ok(());
        }
        if [next - step, stop.saturating_add(1)].iter().all(|part| (0..SMALL_RANGE).contains(part)) {
            self.require_small_range(current, values[1], Reason::EntryType)?;
        }
        let derived = self.int(IntOp::ExactAdd, current, step_value);
        self.require_equal(derived, values[0], Reason::EntryType)?;
        self.set_stored(state[0], derived);
        Ok(())
    }

    pub(super) fn build_return(&mut self, src: Reg) -> Flow {
        let result = self.get(src);
        if self.frames.len() > 1 {
            return self.return_to_caller(result);
        }
        if let Start::Loop(_) = self.request.start {
            return self.leave(Reason::Finished);
        }
        self.end_block(Terminator::Return(result));
        Err(Ended)
    }

    pub(super) fn build_yield(&mut self, src: Reg) -> Flow {
        if let Start::Loop(_) = self.request.start {
            return self.leave(Reason::Finished);
        }
        let (item, frame, next) = (self.get(src), self.frame().leading[0], self.frame().pc + 1);
        // An error may be thrown into the generator here, so a handler's registers are needed too.
        let needed_from = if self.code().proto.handler_at(next - 1).is_some() { next - 1 } else { next };
        for reg in self.frame().liveness.clone().before(needed_from).iter() {
            let value = self.get(reg);
            if self.frame().stored[reg.index()] != Some(value) {
                self.store(register(reg), frame, value);
            }
        }
        let site = self.graph.address(std::ptr::from_ref(&self.code().sites[next as usize]) as usize);
        let suspended = self.constant(GeneratorState::Suspended as i64);
        self.store(Field::FRAME_SITE, frame, site);
        self.store(Field::GENERATOR_STATE, frame, suspended);
        self.end_block(Terminator::Return(item));
        Err(Ended)
    }
}
