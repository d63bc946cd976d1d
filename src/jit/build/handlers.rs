//! Instructions that can throw, and the way from them to a handler in the same unit.
//!
//! Invariant: an error is handled here only if the interpreter has run that handler before. Any other leaves the unit.

use super::{Builder, Ended, Flow};
use crate::bytecode::Pc;
use crate::jit::helpers;
use crate::jit::ir::state::{Cause, Place, Reason};
use crate::jit::ir::{Exit, Inst, Opcode, Terminator, Val};
use crate::runtime::TypeSet;

impl Builder<'_> {
    pub(super) fn emit_throwing(&mut self, op: Opcode, args: &[Val]) -> Val {
        let exit = self.throw_exit();
        let handler = self.compiled_handler().filter(|_| !matches!(op, Opcode::CallUnboxed(_)));
        let mut own_exit = exit;
        own_exit.cause.reason = if handler.is_some() { Reason::Caught } else { Reason::Threw };
        let result =
            self.emit(Inst { exit: Some(own_exit), ..Inst::new(op, args, op.result_type().unwrap_or(TypeSet::ANY)) });
        if let Some(handler) = handler {
            let threw = self.pure(Opcode::Threw, &[result]);
            let _ = self.diverge(threw, true, |this| this.unwind_to(handler, exit));
        }
        result
    }

    /// Calls a `__next__` method. `StopIteration` leads to `ended`.
    pub(super) fn emit_until_stop(&mut self, op: Opcode, args: &[Val], ended: Pc) -> Val {
        let exit = self.throw_exit();
        let own_exit = Exit { cause: Cause { reason: Reason::Caught, ..exit.cause }, ..exit };
        let item = self.emit(Inst { exit: Some(own_exit), ..Inst::new(op, args, TypeSet::ANY) });
        let threw = self.pure(Opcode::Threw, &[item]);
        let _ = self.diverge(threw, true, |this| {
            let has_stopped = this.helper(helpers::CATCH_STOP_ITERATION, &[]);
            this.diverge(has_stopped, true, |this| this.jump(ended))?;
            let Some(handler) = this.compiled_handler() else {
                this.end_block(Terminator::Exit(exit));
                return Err(Ended);
            };
            this.unwind_to(handler, exit)
        });
        item
    }

    /// The innermost handler of the current opcode, and the level of its frame, if it is worth compiling.
    fn compiled_handler(&self) -> Option<(usize, Place)> {
        let handlers = self.frames.iter().enumerate().rev().filter_map(|(level, frame)| {
            Some((level, Place { code: frame.code, pc: frame.code.proto.handler_at(frame.pc)? }))
        });
        handlers.take(1).find(|(_, handler)| handler.site().has_run())
    }

    fn unwind_to(&mut self, (level, handler): (usize, Place), uncaught: Exit) -> Flow {
        let is_catchable = self.helper(helpers::IS_CATCHABLE, &[]);
        self.emit(Inst { exit: Some(uncaught), ..Inst::new(Opcode::Guard, &[is_catchable], TypeSet::EMPTY) });
        for index in (level..self.frames.len()).rev() {
            let place = [self.address(self.frames[index].code), self.constant(i64::from(self.frames[index].pc))];
            self.helper(helpers::PASS_THROUGH, &place);
        }
        let arrival = self.suspend(self.frames[level].regs.clone());
        self.frames[level].pending.entry(handler.pc).or_default().push(arrival);
        Err(Ended)
    }
}
