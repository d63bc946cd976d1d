//! Leaving an opcode to the interpreter's general routine, without leaving compiled code.

use super::{Builder, Ended, Flow};
use crate::bytecode::{Op, Pc, Reg};
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Opcode, Terminator, Val};
use crate::runtime::{Tag, TypeSet};
use crate::syntax::operators::{BinaryKind, Rules};

const BOUND: TypeSet = TypeSet::all_of(&[Tag::None, Tag::Int]);
const SEQUENCE: TypeSet = TypeSet::all_of(&[Tag::List, Tag::Array, Tag::Str, Tag::Tuple]);

impl Builder<'_> {
    pub(super) fn step_if_reached(&mut self) -> Flow {
        self.require_reached()?;
        self.step()
    }

    pub(super) fn step(&mut self) -> Flow {
        let place = self.place();
        let mut inputs = Vec::new();
        place.op().each_read(|reg| inputs.push(self.get(reg)));
        if let Op::Call { keywords: None, receiver, .. } = place.op() {
            let is_unset = receiver.map(|_| self.ty(inputs[1])).filter(|types| types.contains(Tag::Unset));
            if is_unset.is_none_or(|types| types.single().is_some()) {
                inputs.drain(1..1 + usize::from(is_unset.is_some()));
                let result = self.emit_throwing(Opcode::CallValue { is_isolated: false }, &inputs);
                return self.finish_called(result);
            }
        }
        let is_isolated = self.isolate(&inputs)?;
        let jumps = self.emit_throwing(Opcode::Step { place, is_isolated }, &inputs);
        match *place.op() {
            Op::Raise { .. } => {
                self.end_block(Terminator::Unreachable);
                Err(Ended)
            }
            Op::IterNext { state, when, target, .. } => {
                state.regs()[..2].iter().for_each(|&reg| self.take_result(jumps, reg));
                let (found, ended) = if when { (target, place.pc + 1) } else { (place.pc + 1, target) };
                self.diverge(jumps, !when, |this| this.jump(ended))?;
                self.take_results(jumps, found)?;
                self.jump(found)
            }
            Op::JumpIf { target, .. } | Op::JumpIfCompare { target, .. } => self.jump_if(jumps, true, target),
            Op::IterStart { state, .. } => {
                state.regs().into_iter().for_each(|reg| self.take_result(jumps, reg));
                Ok(())
            }
            _ => self.take_results(jumps, place.pc + 1),
        }
    }

    fn take_result(&mut self, step: Val, reg: Reg) {
        self.frame_mut().regs[reg.index()] = self.emit(self.graph.inst(Opcode::StepResult(reg), &[step]));
    }

    fn take_results(&mut self, step: Val, next: Pc) -> Flow {
        let (outputs, are_parts) = self.place().results();
        outputs.iter().for_each(|&reg| self.take_result(step, reg));
        let place = self.place();
        let seen = |index| if are_parts { place.feedback().part(index) } else { place.site().results.get() };
        let mut expected: Vec<_> = outputs.iter().enumerate().map(|(index, &reg)| (reg, seen(index))).collect();
        // Where only the rare cases of an operator come here, the types that they gave are too few to go by.
        if let (Op::Binary { .. }, [(_, types)]) = (place.op(), &mut expected[..])
            && types.is_within(TypeSet::SCALAR | TypeSet::TYPED)
        {
            *types = *types | self.usual_result_types();
        }
        self.expect_results(next, &expected)
    }

    /// Whether the routine is sure to run no script code and change no object, guarding the operands to make it so
    /// where feedback suggests that it is.
    fn isolate(&mut self, inputs: &[Val]) -> Flow<bool> {
        let list = TypeSet::of(Tag::List);
        let harmless: &[&[TypeSet]] = match *self.place().op() {
            Op::NewList { .. } | Op::NewTuple { .. } | Op::ListToTuple { .. } | Op::MakeFunction { .. } => {
                return Ok(true);
            }
            Op::CheckSet { .. } | Op::LoadGlobal { .. } | Op::Convert { .. } => return Ok(true),
            Op::Binary { op, .. } if op.rules == Rules::Standard && !op.in_place && op.kind == BinaryKind::Mul => {
                &[&[TypeSet::SCALAR; 2], &[list, TypeSet::INT]]
            }
            Op::Binary { op, .. } if op.rules == Rules::Standard && !op.in_place => {
                &[&[TypeSet::SCALAR; 2], &[list, list]]
            }
            Op::Binary { .. } | Op::Compare { .. } | Op::JumpIfCompare { .. } => &[&[TypeSet::SCALAR; 2]],
            Op::Unary { .. } | Op::Not { .. } | Op::JumpIf { .. } => &[&[TypeSet::SCALAR]],
            Op::GetIndex { .. } => &[&[SEQUENCE, TypeSet::INT]],
            Op::GetSlice { .. } => &[&[SEQUENCE, BOUND, BOUND, BOUND]],
            Op::IterStart { .. } => &[&[SEQUENCE | Tag::Dict.into() | Tag::Set.into() | Tag::Range.into()]],
            _ => return Ok(false),
        };
        let may_guard = self.may_speculate() && self.place().feedback().failures.get() < 3;
        let seen = self.seen_operands();
        let fits = |(index, (&input, &wanted)): (usize, (&Val, &TypeSet))| {
            let likely = self.likely(input, seen.get(index).copied().unwrap_or(wanted));
            self.ty(input).is_within(wanted) || (may_guard && !likely.is_empty() && likely.is_within(wanted))
        };
        let Some(wanted) = harmless.iter().find(|wanted| inputs.iter().zip(**wanted).enumerate().all(fits)) else {
            return Ok(false);
        };
        for (&input, &types) in inputs.iter().zip(*wanted) {
            self.guard(Opcode::GuardType(types), &[input], Reason::OperandType)?;
        }
        Ok(true)
    }
}
