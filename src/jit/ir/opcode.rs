//! What each instruction does. [`super::signature`] says what it takes and gives, and what a pass may do with it.

use std::hash::{Hash, Hasher};

use super::field::Field;

use super::state::Place;
use crate::bytecode::Reg;
use crate::jit::helpers::Helper;
use crate::runtime::{FloatFunction, Storage, Tag, TypeSet, Value};
use crate::syntax::operators::Width;

/// A value compared by identity.
#[derive(Clone, Copy)]
pub struct Constant(pub Value);

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.0.is(other.0)
    }
}

impl Eq for Constant {}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.tag(), self.0.bits()).hash(state);
    }
}

/// On 64-bit integers, wrapping. Shift counts are below 64. A divisor is positive, except that the truncating
/// operations take any that does not trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Sub,
    Mul,
    /// The upper half of the signed 128-bit product.
    MulHigh,
    /// An addition that is known not to wrap.
    ExactAdd,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    UnsignedShr,
    FloorDiv,
    FloorMod,
    TruncDiv,
    TruncMod,
    /// For a dividend that is not negative.
    PositiveDiv,
    PositiveMod,
    UnsignedDiv,
    UnsignedMod,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    CopySign,
    Neg,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    /// To the nearest whole number, with halves going to the even one.
    Nearest,
    /// `x ** 2`, which is not always `x * x`.
    Square,
    /// `x ** 0.5`, likewise.
    Root,
    /// To the nearest `f32`.
    Single,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cond {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// Unsigned, so that one test checks both ends of a range. Integers only.
    Below,
    NotBelow,
}

/// On two 64-bit lanes. A comparison gives all ones in each lane where it holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum VectorOp {
    Splat,
    /// A vector of two numbers.
    Pack,
    /// One number of a vector.
    Lane(u8),
    Load(Field),
    Store(Field),
    Int(IntOp),
    Float(FloatOp),
    IntCompare(Cond),
    FloatCompare(Cond),
    Select,
    /// A boolean: whether the sign bit of either lane is set.
    AnyNegative,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Opcode {
    Param,
    Const(Constant),

    Int(IntOp),
    /// `Add`, `Sub` or `Mul`, exiting on overflow.
    Checked(IntOp),
    /// Whether that operation would stay within 64 bits.
    Fits(IntOp),
    /// Reduces an integer to a narrower width.
    Wrap(Width),
    Float(FloatOp),
    IntToFloat,
    FloatFromBits,
    /// Truncates and saturates.
    FloatToInt(Width),
    /// An integer or a float, rounded to `Float` or `Float32`.
    ToFloat(Tag),
    /// The same, for an integer that is taken as unsigned.
    UnsignedToFloat(Tag),
    IsFinite,
    /// A number's payload under another tag, for which it must be valid. A typed scalar is a bare number, retagged.
    Retag(Tag),
    IntCompare(Cond),
    FloatCompare(Cond),
    Not,
    /// `(condition, if true, if false)`
    Select,
    /// Any value's payload, or an address, as an integer.
    Payload,
    /// The address of the object whose payload is its argument.
    AsAddress,
    /// `(address, bytes)`
    Offset,
    /// Whether two values have the same tag and payload.
    Identical,
    HasType(TypeSet),
    /// Its argument, which is known to have one of these types.
    Narrow(TypeSet),
    /// Its argument, for uses that must not move above its `after`.
    Anchor,

    /// Only the last pass makes these. A vector is never a block's parameter.
    Vector(VectorOp),

    /// Exits unless its argument is true.
    Guard,
    /// Its argument, exiting unless it has one of these types.
    GuardType(TypeSet),
    GuardStorage(Storage),
    /// Exits if something that the code takes for granted has changed.
    GuardAssumptions,
    /// Exits if this many more calls would be too deep, the native stack is low, or a request is waiting.
    GuardEntry(u32),
    /// Stands for the branch that led to its block, as the `after` of what depends on that branch.
    Pin,
    /// Carries the state in which a loop is entered, for the guards that are hoisted out of it, and how often such a guard
    /// has failed.
    LoopEntry(u8),
    /// A safepoint. Exits with an error if one is thrown there.
    Poll,

    /// `(object)` or `(object, index)`
    Load(Field),
    /// `(object, value)` or `(object, value, index)`
    Store(Field),
    /// A new object of `layouts[n]`, from a value for each of its fields.
    Alloc(u32),
    /// `(list, item)`. Exits unless the list has this storage, or can take it on because it is new.
    Push(Storage),

    /// The interpreter's state, laid out as `frame_shapes[n]` says. It costs nothing unless an exit is taken.
    Snapshot(u32),
    /// As `Alloc`, for an object that is made only if an exit needs it.
    Virtual(u32),
    /// Likewise a sum of two integers.
    VirtualSum,

    Call(Helper),
    /// `(callee, arguments...)`, for a native or anything else that is not known to be a script function.
    CallValue {
        is_isolated: bool,
    },
    /// `(entry, context, arguments...)` of an `UnboxedCall`, as `callees[callee]` lists them.
    CallUnboxed {
        callee: u32,
        result: Tag,
    },
    /// Calls through one of the unit's links.
    CallCompiled {
        callee: u32,
        link: u32,
    },
    /// Runs the general routine of a bytecode opcode on its inputs, and gives whether it jumps.
    Step {
        place: Place,
        is_isolated: bool,
    },
    /// Whether the call or step that is its argument threw.
    Threw,
    /// What its argument, the latest `Step`, wrote to a register.
    StepResult(Reg),
}

impl IntOp {
    pub fn divides(self) -> bool {
        use IntOp::*;
        matches!(
            self,
            FloorDiv | FloorMod | TruncDiv | TruncMod | PositiveDiv | PositiveMod | UnsignedDiv | UnsignedMod
        )
    }

    pub fn can_overflow(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::Mul)
    }

    pub fn has_vector_form(self) -> bool {
        use IntOp::*;
        matches!(self, Add | Sub | And | Or | Xor | Min | Max)
    }

    pub fn commutes(self) -> bool {
        use IntOp::*;
        matches!(self, Add | ExactAdd | Mul | And | Or | Xor | Min | Max)
    }
}

impl FloatOp {
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div | Self::CopySign)
    }

    pub fn has_vector_form(self) -> bool {
        self != Self::CopySign && !self.needs_doubles()
    }

    pub fn needs_doubles(self) -> bool {
        matches!(self, Self::Square | Self::Root | Self::Single)
    }

    /// The instruction for a function, unless it takes a call.
    pub fn of_function(function: FloatFunction) -> Option<Self> {
        Some(match function {
            FloatFunction::Sqrt => Self::Sqrt,
            FloatFunction::Abs => Self::Abs,
            FloatFunction::Floor => Self::Floor,
            FloatFunction::Ceil => Self::Ceil,
            FloatFunction::Trunc => Self::Trunc,
            FloatFunction::Unary(_) | FloatFunction::Binary(_) => return None,
        })
    }
}

impl Cond {
    pub fn is_signed(self) -> bool {
        !matches!(self, Self::Below | Self::NotBelow)
    }

    /// The same test with its operands exchanged, if there is one.
    pub fn swapped(self) -> Option<Self> {
        Some(match self {
            Self::Eq | Self::Ne => self,
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            Self::Below | Self::NotBelow => return None,
        })
    }

    /// For integers only: a NaN fails both a test and its opposite.
    pub fn opposite(self) -> Self {
        match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
            Self::Below => Self::NotBelow,
            Self::NotBelow => Self::Below,
        }
    }
}
