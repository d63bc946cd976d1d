//! What an exit from compiled code carries: the frames to rebuild, and why it was taken.

use crate::bytecode::{Op, Pc, Reg};
use crate::runtime::code::{Code, Feedback, Seen, Site};
use crate::runtime::{Gc, Tag, TypeSet};

/// One opcode of one function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub code: Gc<Code>,
    pub pc: Pc,
}

impl Place {
    pub fn site(&self) -> &Site {
        &self.code.sites[self.pc as usize]
    }

    pub fn feedback(&self) -> &Feedback {
        &self.code.feedback[self.pc as usize]
    }

    /// The registers that get the opcode's results, and whether their types are recorded as the feedback's parts.
    pub fn results(self) -> (Vec<Reg>, bool) {
        let mut outputs = Vec::new();
        match *self.op() {
            Op::IterNext { dst, second, .. } => outputs.extend([dst].into_iter().chain(second)),
            ref op => op.each_write(|reg| outputs.push(reg)),
        }
        let are_parts = outputs.len() > 1 || matches!(self.op(), Op::Unpack { .. });
        (outputs, are_parts)
    }

    pub fn op(&self) -> &Op {
        &self.code.proto.ops[self.pc as usize]
    }

    /// A measure of how much feedback it has. It only grows, and not without end.
    pub fn breadth(self) -> u8 {
        let (site, feedback) = (self.site(), self.feedback());
        let types = feedback.operands.iter().chain([&site.results]).map(|types| types.get().bits().count_ones());
        types.sum::<u32>() as u8
            + site.seen.get().count()
            + feedback.targets().iter().map(|target| target.breadth()).sum::<u8>()
    }

    /// The types that its first two operands have had.
    pub fn seen_operands(self) -> [TypeSet; 2] {
        let seen = self.site().seen.get();
        let if_seen = |flags: &[Seen], tag: Tag| {
            if flags.iter().any(|&flag| seen.has(flag)) { tag.into() } else { TypeSet::EMPTY }
        };
        let fast = match self.op() {
            Op::Binary { .. } | Op::JumpIfCompare { .. } => {
                [(Seen::INT_FLOAT, Seen::FLOAT_INT), (Seen::FLOAT_INT, Seen::INT_FLOAT)].map(|(int, float)| {
                    if_seen(&[Seen::INTS, int], Tag::Int)
                        | if_seen(&[Seen::FLOATS, float], Tag::Float)
                        | if_seen(&[Seen::STRINGS, Seen::CHARACTERS], Tag::Str)
                })
            }
            Op::GetIndex { .. } | Op::SetIndex { .. } if self.site().has_run() => {
                let general = self.feedback().operands[0].get();
                let is_list = seen.storages().next().is_some() && !general.contains(Tag::Hybrid);
                let object =
                    if_seen(&[Seen::TUPLE], Tag::Tuple) | if is_list { Tag::List.into() } else { TypeSet::EMPTY };
                [object, if object.is_empty() { TypeSet::EMPTY } else { TypeSet::INT }]
            }
            Op::Unary { .. } => [self.site().results.get() & TypeSet::NUMBER, TypeSet::EMPTY],
            _ => [TypeSet::EMPTY; 2],
        };
        [0, 1].map(|index| fast[index] | self.feedback().operands[index].get())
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
    /// Never taken: a `Threw` instruction follows, and the unit deals with the error itself.
    Caught,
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
    /// An ndarray had another dtype, shape or stride, or could not be read or written.
    Layout,
    /// An operation on typed scalars met a condition that may have to be reported, or a number that is not finite.
    Condition,
    /// A condition that was silent may no longer be.
    Alerts,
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
    /// That opcode's [`Place::breadth`] when it was compiled.
    pub breadth: u8,
    /// For a guard that was hoisted from a path that need not run, the back edge of that loop.
    pub speculated_in: Option<Place>,
}

impl Cause {
    pub fn new(reason: Reason, place: Place) -> Self {
        // A snapshot may lie just past the last opcode.
        let breadth = if (place.pc as usize) < place.code.sites.len() { place.breadth() } else { 0 };
        Self { reason, place, breadth, speculated_in: None }
    }
}
