//! The opcode table. The enum, the printed form and the registers that each opcode touches all come from it.
//!
//! Invariant: an opcode reads all its inputs before it writes, and writes nothing if it throws.

use std::fmt;

use crate::syntax::ast::Name;
use crate::syntax::operators::{BinaryOp, CompareOp, Conversion, Kind, Rules, Truth, UnaryOp};

/// An index into a function's opcodes.
pub type Pc = u32;

/// A slot of a frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(pub u32);

/// An index into [`Proto::constants`](super::Proto::constants).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConstId(pub u32);

/// An index into [`Proto::globals`](super::Proto::globals).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlobalId(pub u32);

/// The first of three consecutive registers that hold the progress of a `for` loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct IterState(pub Reg);

impl Reg {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl IterState {
    pub fn regs(self) -> [Reg; 3] {
        [self.0, Reg(self.0.0 + 1), Reg(self.0.0 + 2)]
    }
}

/// An operand that names registers.
trait Registers {
    fn each(&self, visit: &mut dyn FnMut(Reg));
}

impl Registers for Reg {
    fn each(&self, visit: &mut dyn FnMut(Reg)) {
        visit(*self);
    }
}

impl Registers for Option<Reg> {
    fn each(&self, visit: &mut dyn FnMut(Reg)) {
        self.iter().copied().for_each(visit);
    }
}

impl Registers for Box<[Reg]> {
    fn each(&self, visit: &mut dyn FnMut(Reg)) {
        self.iter().copied().for_each(visit);
    }
}

impl Registers for IterState {
    fn each(&self, visit: &mut dyn FnMut(Reg)) {
        self.regs().into_iter().for_each(visit);
    }
}

macro_rules! opcodes {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $ty:ty),* } ($($read:ident),*) -> ($($write:ident),*);)*) => {
        #[derive(Clone, Debug)]
        pub enum Op { $($(#[$doc])* $name { $($field: $ty),* },)* }

        impl Op {
            pub fn name(&self) -> &'static str {
                match self { $(Op::$name { .. } => stringify!($name),)* }
            }

            pub fn each_read(&self, mut visit: impl FnMut(Reg)) {
                match self { $(Op::$name { $($read,)* .. } => { $($read.each(&mut visit);)* })* }
            }

            pub fn each_write(&self, mut visit: impl FnMut(Reg)) {
                match self { $(Op::$name { $($write,)* .. } => { $($write.each(&mut visit);)* })* }
            }
        }
    };
}

opcodes! {
    /// `dst = src`
    Move { dst: Reg, src: Reg } (src) -> (dst);
    /// `dst = constant`
    LoadConst { dst: Reg, constant: ConstId } () -> (dst);
    /// Throws if `src`, the content of the variable `name`, is unset. `captured` says that it is an outer function's.
    CheckSet { src: Reg, name: Name, captured: bool } (src) -> ();
    /// `dst = global`, or the built-in of that name
    LoadGlobal { dst: Reg, global: GlobalId } () -> (dst);
    /// `dst =` whether `global` is unset and no built-in stands in for it
    GlobalIsUnset { dst: Reg, global: GlobalId } () -> (dst);
    /// `global = src`
    StoreGlobal { global: GlobalId, src: Reg } (src) -> ();
    /// Removes `global`.
    DeleteGlobal { global: GlobalId } () -> ();
    /// `dst =` the running function's capture number `index`: a cell, or the value of a variable that never changes
    LoadCaptured { dst: Reg, index: u32 } () -> (dst);
    /// `dst =` a new cell holding `src`
    NewCell { dst: Reg, src: Reg } (src) -> (dst);
    /// `dst =` the content of `cell`, perhaps unset. `variable` is the same for every access to one source variable.
    LoadCell { dst: Reg, cell: Reg, variable: u32 } (cell) -> (dst);
    /// The content of `cell` becomes `src`.
    StoreCell { cell: Reg, src: Reg, variable: u32 } (cell, src) -> ();
    /// `dst =` a function of `children[child]`. `operands` are its captures, then the defaults of its parameters.
    MakeFunction { dst: Reg, child: u32, operands: Box<[Reg]> } (operands) -> (dst);

    /// `dst = op src`
    Unary { dst: Reg, src: Reg, op: UnaryOp } (src) -> (dst);
    /// `dst = lhs op rhs`
    Binary { dst: Reg, lhs: Reg, rhs: Reg, op: BinaryOp } (lhs, rhs) -> (dst);
    /// `dst = lhs op rhs`
    Compare { dst: Reg, lhs: Reg, rhs: Reg, op: CompareOp } (lhs, rhs) -> (dst);
    /// `dst = src` as another type of number
    Convert { dst: Reg, src: Reg, conversion: Conversion } (src) -> (dst);
    /// `dst =` whether `src` is of `kind`
    HasKind { dst: Reg, src: Reg, kind: Kind } (src) -> (dst);
    /// `dst =` whether `src` is false
    Not { dst: Reg, src: Reg, truth: Truth } (src) -> (dst);

    /// Goes to `target`.
    Jump { target: Pc } () -> ();
    /// Goes to `target` if the truth of `src` is `when`.
    JumpIf { src: Reg, truth: Truth, when: bool, target: Pc } (src) -> ();
    /// Goes to `target` if the standard truth of `lhs op rhs` is `when`.
    JumpIfCompare { lhs: Reg, rhs: Reg, op: CompareOp, when: bool, target: Pc } (lhs, rhs) -> ();

    /// `dst = [items]`
    NewList { dst: Reg, items: Box<[Reg]> } (items) -> (dst);
    /// `dst = (items)`
    NewTuple { dst: Reg, items: Box<[Reg]> } (items) -> (dst);
    /// `dst =` a tuple of the items of the list `src`, for literals too long to pass in registers
    ListToTuple { dst: Reg, src: Reg } (src) -> (dst);
    /// Adds `src` to the end of `list`.
    Append { list: Reg, src: Reg } (list, src) -> ();
    /// `dsts = src`. The register at index `star` gets a list of the items that the others leave.
    Unpack { dsts: Box<[Reg]>, src: Reg, star: Option<u32> } (src) -> (dsts);
    /// `dst = object[index]`
    GetIndex { dst: Reg, object: Reg, index: Reg, rules: Rules } (object, index) -> (dst);
    /// `object[index] = src`
    SetIndex { object: Reg, index: Reg, src: Reg, rules: Rules } (object, index, src) -> ();
    /// `dst = object[start:stop:step]`
    GetSlice { dst: Reg, object: Reg, start: Reg, stop: Reg, step: Reg } (object, start, stop, step) -> (dst);
    /// `dst = object.name`; `name` is a string constant
    GetAttr { dst: Reg, object: Reg, name: ConstId, rules: Rules } (object) -> (dst);
    /// `object.name = src`
    SetAttr { object: Reg, name: ConstId, src: Reg, rules: Rules } (object, src) -> ();

    /// Looks up `object.name` for a call. A method gives its function and `receiver = object`, or the payload that `object`
    /// wraps; any other attribute gives its value and an unset `receiver`.
    LoadMethod { callee: Reg, receiver: Reg, object: Reg, name: ConstId } (object) -> (callee, receiver);
    /// As `LoadMethod`, searching the classes that follow `class` in the method resolution order of `object`.
    LoadSuperMethod { callee: Reg, receiver: Reg, class: Reg, object: Reg, name: ConstId }
        (class, object) -> (callee, receiver);
    /// `dst = callee(receiver, args)`, without `receiver` if it is absent or unset. `keywords` is a constant tuple of
    /// strings that names the last arguments.
    Call { dst: Reg, callee: Reg, receiver: Option<Reg>, args: Box<[Reg]>, keywords: Option<ConstId> }
        (callee, receiver, args) -> (dst);
    /// Leaves the function with `src`.
    Return { src: Reg } (src) -> ();
    /// Suspends the generator, producing `src`. A value that is sent to it meanwhile replaces `received`. With a `delegate`,
    /// which is the first register of a loop's state, whatever is sent or thrown goes to that loop's iterator instead.
    Yield { src: Reg, received: Option<Reg>, delegate: Option<Reg> } (src, received, delegate) -> ();

    /// Starts iterating over `src`.
    IterStart { state: IterState, src: Reg } (src) -> (state);
    /// Stores the next item in `dst`, or its two halves in `dst` and `second`; both are left alone at the end. Goes to
    /// `target` if "there was an item" equals `when`.
    IterNext { state: IterState, dst: Reg, second: Option<Reg>, when: bool, target: Pc }
        (state) -> (state, dst, second);

    /// Throws `src`. A `fresh` throw adds this place to the exception's call chain.
    Raise { src: Reg, fresh: bool } (src) -> ();
    /// `dst =` the exception being thrown. Every handler starts with it. Only one with a `stop` is entered for a stop
    /// that runs clean-ups. `dst` is then a stand-in, and `stop` gets a ticket, which is otherwise none.
    Catch { dst: Reg, stop: Option<Reg> } () -> (dst, stop);
    /// Throws the stop whose ticket is in `stop`, if there is one.
    ResumeStop { stop: Reg } (stop) -> ();
}

impl Op {
    pub fn jump_target(&self) -> Option<Pc> {
        match *self {
            Op::Jump { target }
            | Op::JumpIf { target, .. }
            | Op::JumpIfCompare { target, .. }
            | Op::IterNext { target, .. } => Some(target),
            _ => None,
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self, Op::Jump { .. } | Op::Return { .. } | Op::Raise { .. })
    }
}

impl fmt::Debug for Reg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

impl fmt::Debug for ConstId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "k{}", self.0)
    }
}

impl fmt::Debug for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "g{}", self.0)
    }
}

impl fmt::Debug for IterState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}..r{}", self.0.0, self.0.0 + 2)
    }
}
