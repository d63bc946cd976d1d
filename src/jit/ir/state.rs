//! What an exit from compiled code carries: the frames to rebuild, and why it was taken.

use crate::bytecode::{Pc, Reg};
use crate::runtime::Gc;
use crate::runtime::code::{Code, Feedback, Site};

/// One opcode of one function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub code: Gc<Code>,
    pub pc: Pc,
}

impl Place {
    pub fn site<'a>(self) -> &'a Site {
        &self.code.get().sites[self.pc as usize]
    }

    pub fn feedback<'a>(self) -> &'a Feedback {
        &self.code.get().feedback[self.pc as usize]
    }

    pub fn op<'a>(self) -> &'a crate::bytecode::Op {
        &self.code.get().proto.ops[self.pc as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    /// The interpreter already has this frame. The snapshot's first value for it is its address.
    Existing,
    /// The first value is the function.
    Call,
    /// A call of `__init__`. The first value is the function, and the second the instance.
    Constructor,
}

/// One frame of a snapshot. Its values are those that its kind names, then one for each register.
#[derive(Clone)]
pub struct FrameShape {
    pub kind: FrameKind,
    /// The opcode to run next; in an outer frame, the one that is waiting for its call.
    pub place: Place,
    pub regs: Vec<Reg>,
}

impl FrameKind {
    pub fn leading_values(self) -> usize {
        if self == Self::Constructor { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    /// The compiled region has simply ended.
    Finished,
    /// The opcode threw.
    Threw,
    /// The call has to start in the interpreter, which deals with requests, the stack and the depth limit.
    Entry,
    /// A register did not hold what it did when a loop or a generator was compiled.
    EntryType,
    Assumption,
    /// This code had not yet run when it was compiled.
    Unreached,
    OperandType,
    /// The opcode had already finished, with a result of a new type.
    ResultType,
    ItemType,
    Overflow,
    /// A number was outside the range that the fast path covers: a zero divisor, a long shift, a huge loop bound.
    Domain,
    Bounds,
    Storage,
    Shape,
    Callee,
    /// An inlined special method gave a result that needs the interpreter, such as `NotImplemented`.
    Refusal,
    Iterator,
    Key,
}

#[derive(Clone, Copy)]
pub struct Cause {
    pub reason: Reason,
    /// The opcode whose feedback was wrong.
    pub place: Place,
    /// For a guard that was hoisted from a path that need not run, the back edge of that loop.
    pub speculated_in: Option<Place>,
}
