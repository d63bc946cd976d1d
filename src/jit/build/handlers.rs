//! Instructions that can throw, and the way from them to a handler in the same unit.
//!
//! Invariant: an error is handled here only if the interpreter has run that handler before. Any other leaves the unit.

use super::{Builder, Ended, Flow};
use crate::bytecode::Pc;
use crate::jit::helpers;
use crate::jit::ir::state::{Cause, Place, Reason};
use crate::jit::ir::{Exit, Inst, Opcode, Terminator, Val};

impl Builder<'_> {
    pub(super) fn emit_throwing(&mut self, op: Opcode, args: &[Val]) -> Val {
        let Some(handler) = self.compiled_handler().filter(|_| !matches!(op, Opcode::CallUnboxed { .. })) else {
            let exit = Some(self.throw_exit());
            return self.emit(Inst { exit, ..self.graph.inst(op, args) });
        };
        self.emit_catching(op, args, |this, uncaught| this.unwind_to(handler, uncaught))
    }

    /// Builds `on_error` for when the instruction throws. It is given the exit that passes the error on.
    fn emit_catching(&mut self, op: Opcode, args: &[Val], on_error: impl FnOnce(&mut Self, Exit) -> Flow) -> Val {
        let exit = self.throw_exit();
        let own_exit = Exit { cause: Cause { reason: Reason::Caught, ..exit.cause }, ..exit };
        let result = self.emit(Inst { exit: Some(own_exit), ..self.graph.inst(op, args) });
        let threw = self.pure(Opcode::Threw, &[result]);
        let _ = self.diverge(threw, true, |this| on_error(this, exit));
        result
    }

    /// Calls a `__next__` method. `StopIteration` leads to `ended`.
    pub(super) fn emit_until_stop(&mut self, op: Opcode, args: &[Val], ended: Pc) -> Val {
        self.emit_catching(op, args, |this, exit| {
            let has_stopped = this.helper(helpers::CATCH_STOP_ITERATION, &[]);
            this.diverge(has_stopped, true, |this| this.jump(ended))?;
            let Some(handler) = this.compiled_handler() else {
                this.end_block(Terminator::Exit(exit));
                return Err(Ended);
            };
            this.unwind_to(handler, exit)
        })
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
        self.emit(Inst { exit: Some(uncaught), ..self.graph.inst(Opcode::Guard, &[is_catchable]) });
        for index in (level..self.frames.len()).rev() {
            let place = [self.address(self.frames[index].code), self.constant(i64::from(self.frames[index].pc))];
            self.helper(helpers::PASS_THROUGH, &place);
        }
        let arrival = self.suspend(self.frames[level].regs.clone());
        self.frames[level].pending.entry(handler.pc).or_default().push(arrival);
        Err(Ended)
    }
}
