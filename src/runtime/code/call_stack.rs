//! Finding the calls that are active, which only a warning and the like ever asks for.
//!
//! A call from script to script records nothing: the interpreter's frames are linked already, and machine frames are
//! told apart by their return addresses. Each stretch of such calls has one [`Activation`], in which it leaves its
//! innermost frame whenever it calls a routine that may run script code.
//!
//! Invariant: only such a routine asks. For any other, the innermost activation may name a frame that has returned.

use std::cell::Cell;

use super::Code;
use crate::bytecode::Pc;
use crate::runtime::frame::Frame;
use crate::runtime::{Gc, Vm};

/// An active call, and the opcode that it has reached.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ActiveCall {
    pub code: Gc<Code>,
    pub pc: Pc,
}

/// Is shown calls, innermost first, until it answers `true`.
pub type Search<'a> = &'a mut dyn FnMut(ActiveCall) -> bool;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Runner {
    Interpreter,
    /// One interpreter frame, rebuilt from compiled code, waits for the call that had been inlined into it.
    Deoptimiser,
    Compiled,
}

/// One entry into script code. It lies on the native stack.
pub struct Activation {
    /// The address of the innermost frame, or zero.
    pub frame: Cell<usize>,
    /// For a machine frame, the JIT's note of the calls that it stands for.
    pub inlined: Cell<usize>,
    runner: Runner,
    outer: *const Activation,
}

impl Vm {
    #[inline(always)]
    pub fn activate<T>(&mut self, runner: Runner, body: impl FnOnce(&mut Vm) -> T) -> T {
        let outer = self.activation;
        let activation = Activation { frame: Cell::new(0), inlined: Cell::new(0), runner, outer };
        self.activation = &raw const activation;
        let result = body(self);
        self.activation = outer;
        result
    }

    /// Notes the interpreter's innermost frame, before a routine that may run script code.
    ///
    /// # Safety
    /// The caller must be running in an activation of its own. `frame` must be null, or stay live, with its site and
    /// those of its callers up to date, until that routine returns.
    #[inline(always)]
    pub unsafe fn calling_from(&mut self, frame: *const Frame) {
        // SAFETY: promised by the caller.
        unsafe { (*self.activation).frame.set(frame as usize) }
    }

    /// The innermost active call that is `wanted`. Every tier gives the same calls.
    pub fn find_call(&self, mut wanted: impl FnMut(ActiveCall) -> bool) -> Option<ActiveCall> {
        let mut found = None;
        let search: Search = &mut |call| {
            found = wanted(call).then_some(call);
            found.is_some()
        };
        // SAFETY: an activation is unlinked before its native frame ends.
        let activations = std::iter::successors(unsafe { self.activation.as_ref() }, |it| unsafe { it.outer.as_ref() });
        for activation in activations {
            // SAFETY: each is waiting for a routine that may run script code, and so has noted a live frame.
            if unsafe { self.search_in(activation, search) } {
                break;
            }
        }
        found
    }

    /// # Safety
    /// The activation's frame must be live.
    unsafe fn search_in(&self, activation: &Activation, search: Search) -> bool {
        let (frame, inlined) = (activation.frame.get(), activation.inlined.get());
        if activation.runner == Runner::Compiled {
            // SAFETY: promised by the caller.
            return self.tier().is_some_and(|tier| unsafe { tier.search_calls(frame, inlined, search) });
        }
        // SAFETY: promised by the caller, and a frame's callers outlive it.
        let frames = unsafe { std::iter::successors((frame as *const Frame).as_ref(), |it| it.caller.get().as_ref()) };
        let count = if activation.runner == Runner::Deoptimiser { 1 } else { usize::MAX };
        frames.take(count).any(|frame| {
            let code = frame.function.code;
            search(ActiveCall { code, pc: code.pc_of(frame.site.get()) })
        })
    }
}
