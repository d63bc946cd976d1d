//! Which callees are built into their caller, and how.

use super::{Activation, Builder, Ended, Flow};
use crate::bytecode::{Op, Pc};
use crate::jit::ir::state::{Cause, FrameKind, Place, Reason};
use crate::jit::ir::{Opcode, Val};
use crate::runtime::code::Code;
use crate::runtime::watch::DepthLimitWatchers;
use crate::runtime::{Gc, TypeSet};
use crate::syntax::operators::CompareKind;

/// Callees of up to this many opcodes are inlined, or the second number when the call is in a loop.
const MAX_INLINED_OPS: [usize; 2] = [50, 160];
/// A callee with loops of its own gains little from being inlined unless it is this small.
const MAX_INLINED_OPS_WITH_LOOPS: usize = 60;
/// So small that the call would be longer.
const TINY_OPS: usize = 12;
const MAX_INLINE_DEPTH: usize = 6;
/// How many times a function may be inlined into itself.
const MAX_RECURSION: usize = 2;
/// The number of opcodes in a unit after which only tiny callees are inlined.
const INLINING_BUDGET: usize = 700;

/// The number of opcodes in straight runs that end by raising. They are rarely compiled, so they don't count against a callee.
fn raising_ops(ops: &[Op]) -> usize {
    ops.split_inclusive(|op| op.jump_target().is_some() || !op.falls_through())
        .filter(|run| matches!(run.last(), Some(Op::Raise { .. })))
        .map(<[Op]>::len)
        .sum()
}

impl Builder<'_> {
    /// Half of a recursion's calls end at its base case, so that is tested here, without making the call.
    pub(super) fn call_unless_base_case(&mut self, code: Gc<Code>, function: Val, params: &[Val]) -> Flow<Val> {
        let is_recursive = self.frames.iter().any(|frame| frame.code == code);
        if !is_recursive || !code.proto.handlers.is_empty() || self.jit.options.skips("inline") {
            return self.call_directly(code, function, params);
        }
        let place = self.place();
        let (call, args) = self.link_arguments(code, function, params)?;
        let checkpoint = self.checkpoint();
        self.enter_callee(code, function, params, None);
        self.frame_mut().unfinished = Some(Vec::new());
        self.walk(0, code.proto.ops.len() as Pc - 1, true);
        let Some(Activation { mut returns, unfinished: Some(unfinished), .. }) = self.frames.pop() else {
            unreachable!("it was just pushed")
        };
        if !unfinished.is_empty() {
            self.merge(unfinished, |_| false);
            self.checkpoint = Some(checkpoint);
            let result = self.emit_throwing(call, &args);
            let Op::Call { dst, .. } = *place.op() else { unreachable!("only calls come here") };
            let saved = self.frame().regs.clone();
            self.finish_called(result)?;
            let result = self.get(dst);
            self.frame_mut().regs = saved;
            returns.push(self.suspend(vec![result]));
        }
        if returns.is_empty() { Err(Ended) } else { Ok(self.merge(returns, |_| true)[0]) }
    }

    /// Ends a path through a function whose early returns are being inlined, unless its next opcode is just a test.
    pub(super) fn stop_unless_trivial(&mut self) -> Flow {
        if self.frame().unfinished.is_none() {
            return Ok(());
        }
        let place = self.place();
        let mut operands = Vec::new();
        place.op().each_read(|reg| operands.push(self.get(reg)));
        let all = |types: TypeSet| operands.iter().all(|&operand| self.ty(operand) == types);
        let is_trivial = match *place.op() {
            Op::Move { .. } | Op::LoadConst { .. } | Op::Return { .. } | Op::LoadCaptured { .. } => true,
            Op::JumpIfCompare { op, .. } => match op.kind {
                CompareKind::Is | CompareKind::IsNot => true,
                CompareKind::In | CompareKind::NotIn => false,
                _ => (all(TypeSet::INT) || all(TypeSet::FLOAT)) && place.feedback().failures.get() == 0,
            },
            _ => false,
        };
        if is_trivial { Ok(()) } else { self.leave_to_call() }
    }

    pub(super) fn leave_to_call(&mut self) -> Flow {
        let arrival = self.suspend(Vec::new());
        self.frame_mut().unfinished.get_or_insert_default().push(arrival);
        Err(Ended)
    }

    pub(super) fn should_inline(&self, code: Gc<Code>) -> bool {
        let size = code.proto.ops.len();
        let recursion = self.frames.iter().filter(|frame| frame.code == code).count();
        let limit = match (code.proto.loops.is_empty(), recursion) {
            (true, 0) => MAX_INLINED_OPS[usize::from(self.loop_depth > 0)],
            (true, _) => MAX_INLINED_OPS[0] / recursion,
            (false, 0) => MAX_INLINED_OPS_WITH_LOOPS,
            (false, _) => 0,
        };
        let is_affordable = size <= TINY_OPS || self.walked_ops + size <= INLINING_BUDGET;
        let is_allowed =
            self.frames.len() <= MAX_INLINE_DEPTH && recursion <= MAX_RECURSION && !self.jit.options.skips("inline");
        size - raising_ops(&code.proto.ops) <= limit
            && is_affordable
            && is_allowed
            && self.walked_ops <= 2 * INLINING_BUDGET
    }

    pub(super) fn inline(
        &mut self,
        code: Gc<Code>,
        function: Val,
        params: &[Val],
        constructed: Option<Val>,
        allowed: TypeSet,
    ) -> Flow<Val> {
        self.needs.inlined.push((self.place(), code));
        self.enter_callee(code, function, params, constructed);
        self.frame_mut().allowed_results = allowed;
        self.walk(0, code.proto.ops.len() as Pc - 1, true);
        let returns = self.frames.pop().map(|callee| callee.returns).unwrap_or_default();
        if returns.is_empty() {
            return Err(Ended);
        }
        Ok(self.merge(returns, |_| true)[0])
    }

    fn enter_callee(&mut self, code: Gc<Code>, function: Val, params: &[Val], constructed: Option<Val>) {
        let limit = self.vm.extension::<DepthLimitWatchers>();
        self.assume(&limit.0);
        let function = self.interchangeable_function(code).unwrap_or(function);
        // What the callee loads from its function is safe only after the check of which function that is.
        let function = match self.after.filter(|_| self.graph.as_constant(function).is_none()) {
            Some(_) if !self.closures.contains_key(&function) => self.pinned(Opcode::Anchor, &[function]),
            _ => function,
        };
        let kind = if constructed.is_some() { FrameKind::Constructor } else { FrameKind::Call };
        self.push_activation(code, kind, [function].into_iter().chain(constructed).collect(), function);
        self.frame_mut().regs[..params.len()].copy_from_slice(params);
    }

    pub(super) fn return_to_caller(&mut self, result: Val) -> Flow {
        let allowed = self.frame().allowed_results;
        let checked = self.guard(Opcode::GuardType(allowed), &[result], Reason::Refusal)?;
        // It is the caller's opcode that has to stop inlining if this keeps failing.
        if let (Some(exit), [.., caller, _]) =
            (self.graph[checked].exit.as_mut().filter(|_| checked != result), &self.frames[..])
        {
            exit.cause = Cause::new(Reason::Refusal, Place { code: caller.code, pc: caller.pc });
        }
        let result = checked;
        let arrival = self.suspend(vec![result]);
        self.frame_mut().returns.push(arrival);
        Err(Ended)
    }
}
