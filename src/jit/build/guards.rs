//! Speculation: guards, the snapshots that they resume from, and opcodes that have several cases.
//!
//! An opcode whose guards keep failing first gains the general routine as a last case, and finally has no other, so a
//! unit cannot be recompiled for ever.

use super::{Builder, Ended, Flow};
use crate::bytecode::{Op, Pc, Reg, RegSet};
use crate::jit::ir::field::Field;
use crate::jit::ir::state::{Cause, FrameShape, Place, Reason};
use crate::jit::ir::{Block, Cond, Edge, Exit, Inst, IntOp, Opcode, Terminator, Val};
use crate::jit::passes::fold::{Folded, settle};
use crate::runtime::{Storage, TypeSet, Value};

/// With this many failures, what an opcode's cases do not cover goes to the general routine instead of exiting.
const FAILURES_FOR_FALLBACK: u8 = 2;
/// With this many, the opcode is not speculated on at all.
const FAILURES_FOR_GENERAL: u8 = 4;

/// Where a case that does not apply goes on: a block that is made when it is first needed.
pub struct Alternative(Option<Block>);

impl Builder<'_> {
    pub(super) fn may_speculate(&self) -> bool {
        self.place().feedback().failures.get() < FAILURES_FOR_GENERAL
    }

    /// Ends the path if the current opcode has never run. It is compiled once it has.
    pub(super) fn require_reached(&mut self) -> Flow {
        if self.request.omits_unreached && !self.place().site().has_run() {
            self.leave(Reason::Unreached)
        } else {
            Ok(())
        }
    }

    /// Builds the current opcode as the first of `cases` whose requirements hold. If `is_open`, others are expected too.
    pub(super) fn cases<Case>(
        &mut self,
        mut cases: Vec<Case>,
        is_open: bool,
        mut build: impl FnMut(&mut Self, Case) -> Flow,
    ) -> Flow {
        if !self.may_speculate() {
            cases.clear();
        }
        let Place { pc, .. } = self.place();
        let has_fallback = is_open || self.has_fallback();
        let mut remaining = cases.len();
        if remaining == 0 {
            return self.step_if_reached();
        }
        for case in cases {
            remaining -= 1;
            if remaining == 0 && !has_fallback {
                return build(self, case);
            }
            let saved = (self.frame().regs.clone(), self.checkpoint());
            self.frame_mut().alternative = Some(Alternative(None));
            if build(self, case).is_ok() {
                let _: Flow = self.jump(pc + 1);
            }
            let Some(Alternative(Some(next))) = self.frame_mut().alternative.take() else { return Err(Ended) };
            (self.frame_mut().regs, self.frame_mut().pc, self.checkpoint) = (saved.0, pc, Some(saved.1));
            self.enter_branch(next);
            self.graph[next].is_cold = remaining == 0 && !is_open;
        }
        self.step()
    }

    /// As `cases`, with just one.
    pub(super) fn speculate(&mut self, mut build: impl FnMut(&mut Self) -> Flow) -> Flow {
        self.cases(vec![()], false, |this, ()| build(this))
    }

    /// Whether the opcode's guards have failed so often that it has the general routine as a last case.
    pub(super) fn has_fallback(&self) -> bool {
        self.place().feedback().failures.get() >= FAILURES_FOR_FALLBACK
    }

    /// As `require`, for what no other case would do any better. Until that has failed, it is a guard, which passes can move.
    pub(super) fn require_of_any_case(&mut self, condition: Val, reason: Reason) -> Flow {
        if self.has_fallback() {
            self.require(condition, reason)
        } else {
            self.guard(Opcode::Guard, &[condition], reason).map(drop)
        }
    }

    pub(super) fn has_alternative(&self) -> bool {
        self.frame().alternative.is_some()
    }

    /// Goes on only if `condition` holds; otherwise the next case is tried, or the code exits.
    pub(super) fn require(&mut self, condition: Val, reason: Reason) -> Flow {
        if !self.has_alternative() {
            return self.guard(Opcode::Guard, &[condition], reason).map(drop);
        }
        let known = self.graph.as_constant(condition).and_then(Value::as_bool);
        if known == Some(true) {
            return Ok(());
        }
        let Some(Alternative(next)) = self.frame_mut().alternative.take() else { unreachable!("checked above") };
        let next = next.unwrap_or_else(|| self.graph.new_block());
        self.frame_mut().alternative = Some(Alternative(Some(next)));
        if known.is_some() {
            self.end_block(Terminator::Jump(Edge::to(next)));
            return Err(Ended);
        }
        let holds = self.graph.new_block();
        self.end_block(Terminator::Branch(condition, [Edge::to(holds), Edge::to(next)]));
        self.enter_branch(holds);
        Ok(())
    }

    pub(super) fn require_that(&mut self, a: Val, cond: Cond, b: impl Into<Value>, reason: Reason) -> Flow {
        let holds = self.test_with(cond, a, b);
        self.require(holds, reason)
    }

    pub(super) fn require_word(&mut self, value: Val, word: usize, reason: Reason) -> Flow {
        let word = self.graph.word_like(self.graph[value].full_type(), word);
        self.require_equal(value, word, reason)
    }

    pub(super) fn require_equal(&mut self, a: Val, b: Val, reason: Reason) -> Flow {
        let holds = self.test(Cond::Eq, a, b);
        self.require(holds, reason)
    }

    pub(super) fn require_type(&mut self, value: Val, types: impl Into<TypeSet>, reason: Reason) -> Flow<Val> {
        let types = types.into();
        if !self.has_alternative() {
            return self.guard(Opcode::GuardType(types), &[value], reason);
        }
        let holds = self.pure(Opcode::HasType(types), &[value]);
        self.require(holds, reason)?;
        Ok(self.pinned(Opcode::Narrow(types), &[value]))
    }

    pub(super) fn operand(&mut self, value: Val, types: impl Into<TypeSet>) -> Flow<Val> {
        self.require_type(value, types, Reason::OperandType)
    }

    pub(super) fn require_storage(&mut self, list: Val, storage: Storage) -> Flow {
        if !self.has_alternative() && storage != Storage::Empty {
            return self.guard(Opcode::GuardStorage(storage), &[list], Reason::Storage).map(drop);
        }
        let actual = self.load(Field::STORAGE, list);
        self.require_that(actual, Cond::Eq, storage as i64, Reason::Storage)
    }

    /// `Add`, `Sub` or `Mul`, for results that fit 64 bits.
    pub(super) fn checked(&mut self, op: IntOp, a: Val, b: Val) -> Flow<Val> {
        if !self.has_alternative() {
            return self.guard(Opcode::Checked(op), &[a, b], Reason::Overflow);
        }
        let fits = self.pure(Opcode::Fits(op), &[a, b]);
        self.require(fits, Reason::Overflow)?;
        Ok(self.int(op, a, b))
    }

    /// Narrows a value that was loaded, if the site has only ever seen one type.
    pub(super) fn expect_type(&mut self, value: Val, seen: TypeSet) -> Flow<Val> {
        if seen.single().is_none() || !self.ty(value).overlaps(seen) || !self.may_speculate() {
            return Ok(value);
        }
        self.guard(Opcode::GuardType(seen), &[value], Reason::ItemType)
    }

    /// Delivers a value that was loaded without side effects.
    pub(super) fn finish_loaded(&mut self, value: Val) -> Flow {
        let value = self.expect_type(value, self.place().site().results.get())?;
        self.finish(value)
    }

    /// Narrows the registers that the finished opcode has written, resuming at `next` if they are not as expected.
    pub(super) fn expect_results(&mut self, next: Pc, expected: &[(Reg, TypeSet)]) -> Flow {
        let place = self.place();
        for &(reg, types) in expected {
            let value = self.get(reg);
            let is_useful = types.single().is_some() || types.is_within(TypeSet::SCALAR | TypeSet::TYPED);
            if !is_useful || !self.ty(value).overlaps(types) || self.ty(value).is_within(types) {
                continue;
            }
            if self.may_speculate() && self.frame().liveness.before(next).contains(reg) {
                (self.frame_mut().pc, self.checkpoint) = (next, None);
                let exit = Exit { state: self.checkpoint(), cause: Cause::new(Reason::ResultType, place) };
                let inst = self.graph.inst(Opcode::GuardType(types), &[value]);
                let narrowed = self.emit(Inst { exit: Some(exit), ..inst });
                (self.frame_mut().pc, self.checkpoint) = (place.pc, None);
                self.set(reg, narrowed)?;
            }
        }
        Ok(())
    }

    /// Delivers the result of a call.
    pub(super) fn finish_called(&mut self, result: Val) -> Flow {
        let place = self.place();
        self.finish(result)?;
        let mut expected = Vec::new();
        place.op().each_write(|dst| expected.push((dst, place.site().results.get())));
        self.expect_results(place.pc + 1, &expected)
    }

    /// An instruction that exits if its check fails, whatever other cases there are.
    pub(super) fn guard(&mut self, op: Opcode, args: &[Val], reason: Reason) -> Flow<Val> {
        let mut inst = self.graph.inst(op, args);
        match settle(&mut self.graph, &mut inst) {
            Folded::Value(value) => return Ok(value),
            Folded::Passes => return Ok(args[0]),
            Folded::Fails => return self.leave(reason),
            Folded::Rewritten | Folded::Unchanged => {}
        }
        // What uses a guard's value depends on it anyway. The others are chained, so that they move only in order.
        let is_chained = inst.ty.is_empty();
        let guard = Inst { exit: Some(self.exit(reason)), after: self.after.filter(|_| is_chained), ..inst };
        let guard = self.emit(guard);
        if is_chained {
            self.after = Some(guard);
        }
        Ok(guard)
    }

    /// Ends the path by going back to the interpreter.
    pub(super) fn leave<T>(&mut self, reason: Reason) -> Flow<T> {
        if reason == Reason::Finished {
            self.checkpoint = None;
        }
        let exit = self.exit(reason);
        if reason != Reason::Finished {
            self.graph[self.block.expect("a path is being built")].is_cold = true;
        }
        self.end_block(Terminator::Exit(exit));
        Err(Ended)
    }

    pub(super) fn exit(&mut self, reason: Reason) -> Exit {
        Exit { state: self.checkpoint(), cause: Cause::new(reason, self.place()) }
    }

    /// A state to resume from. An earlier one serves while everything since can safely be run again, so that
    /// neighbouring guards share their exit code.
    pub(super) fn checkpoint(&mut self) -> Val {
        let state = self.checkpoint.unwrap_or_else(|| self.snapshot(false));
        *self.checkpoint.insert(state)
    }

    /// The exit for an error that the current opcode throws. It needs only what handlers will read.
    pub(super) fn throw_exit(&mut self) -> Exit {
        Exit { state: self.snapshot(true), cause: Cause::new(Reason::Threw, self.place()) }
    }

    fn snapshot(&mut self, mut is_unwinding: bool) -> Val {
        let mut frames = Vec::new();
        for (level, frame) in self.frames.iter().rev().enumerate() {
            let (place, liveness) = (Place { code: frame.code, pc: frame.pc }, &frame.liveness);
            let handler = frame.code.proto.handler_at(frame.pc);
            let mut live = RegSet::empty(frame.code.register_count);
            if is_unwinding {
                is_unwinding = handler.is_none();
            } else if level == 0 || !matches!(place.op(), Op::Call { .. }) {
                live.add_all(liveness.before(frame.pc));
            } else {
                live.add_all(liveness.before(frame.pc + 1));
                place.op().each_write(|dst| live.remove(dst));
            }
            handler.inspect(|&handler| live.add_all(liveness.before(handler)));
            let has_changed = |reg: &Reg| frame.stored.get(reg.index()) != Some(&Some(frame.regs[reg.index()]));
            let regs: Vec<Reg> = live.iter().filter(has_changed).collect();
            let values = frame.leading.iter().copied().chain(regs.iter().map(|reg| frame.regs[reg.index()]));
            frames.push((values.collect::<Vec<_>>(), FrameShape { kind: frame.kind, place, regs }));
        }
        let (values, shapes): (Vec<_>, Vec<_>) = frames.into_iter().rev().unzip();
        self.graph.frame_shapes.push(shapes);
        let op = Opcode::Snapshot(self.graph.frame_shapes.len() as u32 - 1);
        self.emit(self.graph.inst(op, &values.concat()))
    }
}
