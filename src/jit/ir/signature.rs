//! The one table of what each opcode takes, gives and does. Types are inferred from it, the passes ask it what they may
//! move, and the verifier holds every instruction to it.

use super::field::{Access, Field};
use super::memory::Effects;
use super::repr::{Repr, Type};
use super::state::Place;
use super::{Cond, Graph, Inst, Opcode, VectorOp};
use crate::jit::helpers::Param;
use crate::runtime::{Storage, Tag, TypeSet};

/// What one argument must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Is(Repr),
    Either(Repr, Repr),
    /// A script value that can only have these types. It is boxed where the machine code needs that.
    Within(TypeSet),
    /// A script value that is known to have one type, which is among these.
    OneOf(TypeSet),
    /// A script value or an address.
    Data,
    /// Held as the earlier argument of this index is.
    Like(usize),
    /// As `Like`, but any two script values will do.
    JoinsWith(usize),
    /// An instruction whose exit is for an error.
    Thrower,
    Step,
    /// Any instruction, with or without a value.
    Anything,
}

#[derive(Clone, Copy)]
pub enum Operands {
    Exactly(&'static [Operand]),
    /// Those, and then any number of script values.
    ThenValues(&'static [Operand]),
    /// The field's owner, the value if one is stored, and an index if the field is one of a row and has no fixed place.
    Access(Field, Option<Operand>),
    /// A list, and an item for this storage.
    Item(Storage),
    /// One for each field of `layouts[n]`.
    Fields(u32),
    /// As `frame_shapes[n]` says.
    Frames(u32),
    Helper(&'static [Param]),
    /// As `callees[n]` says.
    Callee(u32),
    /// One for each register that the opcode reads.
    Registers(Place),
}

#[derive(Clone, Copy)]
pub enum Gives {
    Fixed(Type),
    /// Whatever type it was made with.
    Declared,
    /// Its first argument, narrowed to these types.
    First(TypeSet),
    SecondOrThird,
    /// A bare float as wide as its first argument.
    SameFloat,
    /// A vector of what its first argument is.
    Lanes,
    /// One number of the vector that is its first argument.
    Lane,
    /// An object of `layouts[n]`.
    Object(u32),
    VirtualObject(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exits {
    Never,
    /// When a check fails, having changed nothing.
    OnFailure,
    /// With an error pending.
    OnError,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    /// A second one with the same arguments has the same outcome, while the memory that it reads stays the same. It may be
    /// shared and moved.
    Free,
    /// It stays where it is, but doing it again does no harm.
    Fixed,
    /// It does something that running the same bytecode again would repeat.
    Irreversible,
}

#[derive(Clone, Copy)]
pub struct Signature {
    pub operands: Operands,
    pub gives: Gives,
    pub exits: Exits,
    pub motion: Motion,
    pub reads: Effects,
    pub writes: Effects,
    /// Whether there is machine code for this operation in this form.
    pub exists: bool,
}

impl Signature {
    #[inline(always)]
    fn new(operands: impl Into<Operands>, gives: Gives) -> Self {
        let (reads, writes) = (Effects::NONE, Effects::NONE);
        Self {
            operands: operands.into(),
            gives,
            exits: Exits::Never,
            motion: Motion::Free,
            reads,
            writes,
            exists: true,
        }
    }

    fn only_if(self, exists: bool) -> Self {
        Self { exists, ..self }
    }

    fn checking(self) -> Self {
        Self { exits: Exits::OnFailure, ..self }
    }

    fn throwing(self) -> Self {
        Self { exits: Exits::OnError, ..self }
    }

    fn fixed(self) -> Self {
        Self { motion: Motion::Fixed, ..self }
    }

    fn reading(self, reads: Effects) -> Self {
        Self { reads, ..self }
    }

    fn writing(self, writes: Effects) -> Self {
        Self { writes, motion: Motion::Irreversible, ..self }
    }

    /// For a call. An isolated one runs no script code and changes no object.
    fn calling(self, is_isolated: bool) -> Self {
        self.throwing().writing(if is_isolated { Effects::NONE } else { Effects::ALL })
    }
}

impl<const N: usize> From<&'static [Operand; N]> for Operands {
    fn from(operands: &'static [Operand; N]) -> Self {
        Self::Exactly(operands)
    }
}

impl Operand {
    pub const FLAG: Self = Self::Is(Repr::Flag);
    pub const INT: Self = Self::Is(Repr::I64);
    pub const FLOAT: Self = Self::Is(Repr::F64);
    pub const ADDRESS: Self = Self::Is(Repr::Address);
    pub const VALUE: Self = Self::Within(TypeSet::ANY);
    pub const LIST: Self = Self::OneOf(TypeSet::all_of(&[Tag::List, Tag::Array]));

    pub const fn object(tag: Tag) -> Self {
        Self::OneOf(TypeSet::of(tag))
    }
}

const NOTHING: Gives = Gives::Fixed(Type::machine(Repr::Void));
const A_FLAG: Gives = Gives::Fixed(Type { script: TypeSet::BOOL, repr: Repr::Flag });
const AN_INT: Gives = Gives::Fixed(Type { script: TypeSet::INT, repr: Repr::I64 });
const A_FLOAT: Gives = Gives::Fixed(Type { script: TypeSet::FLOAT, repr: Repr::F64 });
const A_VALUE: Gives = Gives::Fixed(Type { script: TypeSet::ANY, repr: Repr::Boxed });
const AN_ADDRESS: Gives = Gives::Fixed(Type::ADDRESS);
const INT_LANES: Gives = Gives::Fixed(Type::machine(Repr::I64x2));
const FLOAT_LANES: Gives = Gives::Fixed(Type::machine(Repr::F64x2));

impl Opcode {
    /// Inlined, so that each caller is left with only the column that it reads.
    #[inline(always)]
    pub fn signature(&self) -> Signature {
        use Operand::{Anything, Data, Either, JoinsWith, Like, Step, Thrower};
        use Signature as S;
        const FLAG: Operand = Operand::FLAG;
        const INT: Operand = Operand::INT;
        const FLOAT: Operand = Operand::FLOAT;
        const ANY_FLOAT: Operand = Either(Repr::F32, Repr::F64);
        const BARE_NUMBER: Operand = Operand::OneOf(TypeSet::all_of(&[Tag::Int, Tag::Float, Tag::Float32]));
        const VALUE: Operand = Operand::VALUE;
        let is_float = |tag| matches!(tag, Tag::Float | Tag::Float32);
        match *self {
            Self::Param => S::new(&[], Gives::Declared).fixed(),
            Self::Const(_) => S::new(&[], Gives::Declared),

            Self::Int(_) => S::new(&[INT, INT], AN_INT),
            Self::Checked(op) => S::new(&[INT, INT], AN_INT).checking().only_if(op.can_overflow()),
            Self::Fits(op) => S::new(&[INT, INT], A_FLAG).only_if(op.can_overflow()),
            Self::Wrap(_) => S::new(&[INT], AN_INT),
            Self::Float(op) if op.is_binary() => S::new(&[ANY_FLOAT, Like(0)], Gives::SameFloat),
            Self::Float(op) if op.needs_doubles() => S::new(&[FLOAT], A_FLOAT),
            Self::Float(_) => S::new(&[ANY_FLOAT], Gives::SameFloat),
            Self::ToFloat(tag) => S::new(&[BARE_NUMBER], Gives::Fixed(tag.into())).only_if(is_float(tag)),
            Self::UnsignedToFloat(tag) => S::new(&[INT], Gives::Fixed(tag.into())).only_if(is_float(tag)),
            Self::IsFinite => S::new(&[ANY_FLOAT], A_FLAG),
            Self::Retag(tag) => S::new(&[Operand::Within(TypeSet::UNBOXED_NUMBER)], Gives::Fixed(tag.into()))
                .only_if(TypeSet::UNBOXED_NUMBER.contains(tag)),
            Self::IntToFloat | Self::FloatFromBits => S::new(&[INT], A_FLOAT),
            Self::FloatToInt(_) => S::new(&[FLOAT], AN_INT),
            Self::IntCompare(Cond::Eq | Cond::Ne) => S::new(&[Either(Repr::I64, Repr::Address), Like(0)], A_FLAG),
            Self::IntCompare(_) => S::new(&[INT, INT], A_FLAG),
            Self::FloatCompare(cond) => S::new(&[ANY_FLOAT, Like(0)], A_FLAG).only_if(cond.is_signed()),
            Self::Not => S::new(&[FLAG], A_FLAG),
            Self::Select => S::new(&[FLAG, Data, JoinsWith(1)], Gives::SecondOrThird),
            Self::Payload => S::new(&[Data], AN_INT),
            Self::AsAddress => S::new(&[INT], AN_ADDRESS),
            Self::Offset => S::new(&[Operand::ADDRESS, INT], AN_ADDRESS),
            Self::Identical => S::new(&[VALUE, VALUE], A_FLAG),
            Self::HasType(_) => S::new(&[VALUE], A_FLAG),
            Self::Narrow(types) => S::new(&[VALUE], Gives::First(types)),
            Self::Anchor => S::new(&[Anything], Gives::First(TypeSet::ANY)),
            Self::Vector(op) => op.signature(),

            Self::Guard => S::new(&[FLAG], NOTHING).checking(),
            Self::GuardType(types) => S::new(&[VALUE], Gives::First(types)).checking(),
            Self::GuardStorage(_) => S::new(&[Operand::LIST], NOTHING).checking().reading(Effects::STORAGE),
            Self::GuardAssumptions => S::new(&[], NOTHING).checking().reading(Effects::ASSUMPTIONS),
            Self::GuardEntry(_) | Self::LoopEntry(_) => S::new(&[], NOTHING).checking().fixed(),
            Self::Pin => S::new(&[], NOTHING).fixed(),
            Self::Poll => S::new(&[], NOTHING).throwing().fixed(),

            Self::Load(field) => {
                S::new(Operands::Access(field, None), Gives::Fixed(field.content())).reading(field.class)
            }
            Self::Store(field) => S::new(Operands::Access(field, Some(field.accepts())), NOTHING).writing(field.class),
            Self::Alloc(layout) => S::new(Operands::Fields(layout), Gives::Object(layout)).fixed(),
            Self::Push(storage) => S::new(Operands::Item(storage), NOTHING)
                .checking()
                .writing(Effects::size(storage) | Effects::items(storage)),

            Self::Snapshot(shape) => S::new(Operands::Frames(shape), Gives::Fixed(Type::machine(Repr::State))).fixed(),
            Self::Virtual(layout) => S::new(Operands::Fields(layout), Gives::VirtualObject(layout)).fixed(),
            Self::VirtualSum => {
                S::new(&[INT, INT], Gives::Fixed(Type { script: TypeSet::INT, repr: Repr::Virtual })).fixed()
            }

            Self::Call(helper) => S {
                operands: Operands::Helper(helper.params),
                gives: Gives::Fixed(helper.returned().into()),
                exits: if helper.throws { Exits::OnError } else { Exits::Never },
                motion: helper.motion,
                reads: helper.reads,
                writes: helper.writes,
                exists: true,
            },
            Self::CallValue { is_isolated } => S::new(Operands::ThenValues(&[VALUE]), A_VALUE).calling(is_isolated),
            Self::CallUnboxed { callee, result } => {
                S::new(Operands::Callee(callee), Gives::Fixed(result.into())).calling(true)
            }
            Self::CallCompiled { callee, .. } => S::new(Operands::Callee(callee), A_VALUE).calling(false),
            Self::Step { place, is_isolated } => S::new(Operands::Registers(place), A_FLAG).calling(is_isolated),
            Self::Threw => S::new(&[Thrower], A_FLAG),
            Self::StepResult(_) => S::new(&[Step], A_VALUE).fixed(),
        }
    }

    /// The memory that its outcome depends on.
    pub fn reads(&self) -> Effects {
        self.signature().reads
    }

    pub fn writes(&self) -> Effects {
        self.signature().writes
    }

    pub fn is_irreversible(&self) -> bool {
        self.signature().motion == Motion::Irreversible
    }

    /// Whether it may be shared and moved.
    pub fn is_deterministic(&self) -> bool {
        self.signature().motion == Motion::Free
    }
}

impl VectorOp {
    #[inline(always)]
    fn signature(self) -> Signature {
        use Operand::Like;
        use Signature as S;
        const NUMBER: Operand = Operand::Either(Repr::I64, Repr::F64);
        const VECTOR: Operand = Operand::Either(Repr::I64x2, Repr::F64x2);
        const INTS: Operand = Operand::Is(Repr::I64x2);
        const FLOATS: Operand = Operand::Is(Repr::F64x2);
        let lanes = |field: Field| field.content().repr.in_lanes();
        match self {
            Self::Splat => S::new(&[NUMBER], Gives::Lanes),
            Self::Pack => S::new(&[NUMBER, Like(0)], Gives::Lanes),
            Self::Lane(lane) => S::new(&[VECTOR], Gives::Lane).only_if(lane < 2),
            Self::Load(field) => S::new(Operands::Access(field, None), Gives::Fixed(Type::machine(lanes(field))))
                .reading(field.class)
                .only_if(field.access == Access::Word),
            Self::Store(field) => S::new(Operands::Access(field, Some(Operand::Is(lanes(field)))), NOTHING)
                .writing(field.class)
                .only_if(field.access == Access::Word),
            Self::Int(op) => S::new(&[INTS, INTS], INT_LANES).only_if(op.has_vector_form()),
            Self::IntCompare(cond) => S::new(&[INTS, INTS], INT_LANES).only_if(cond.is_signed()),
            Self::Float(op) if op.is_binary() => S::new(&[FLOATS, FLOATS], FLOAT_LANES).only_if(op.has_vector_form()),
            Self::Float(op) => S::new(&[FLOATS], FLOAT_LANES).only_if(op.has_vector_form()),
            Self::FloatCompare(cond) => S::new(&[FLOATS, FLOATS], INT_LANES).only_if(cond.is_signed()),
            Self::Select => S::new(&[INTS, VECTOR, Like(1)], Gives::SecondOrThird),
            Self::AnyNegative => S::new(&[INTS], A_FLAG),
        }
    }
}

impl Graph {
    /// The type that the instruction's signature gives it, with its arguments as they are now.
    pub fn infer(&self, inst: &Inst) -> Type {
        let arg = |index: usize| self[inst.args[index]].full_type();
        match inst.op.signature().gives {
            Gives::Fixed(fixed) => fixed,
            Gives::Declared => inst.full_type(),
            Gives::First(types) => arg(0).within(types),
            Gives::SecondOrThird => arg(1).join(arg(2)),
            Gives::SameFloat => if arg(0).repr == Repr::F32 { Tag::Float32 } else { Tag::Float }.into(),
            Gives::Lanes => Type::machine(arg(0).repr.in_lanes()),
            Gives::Lane => if arg(0).repr == Repr::F64x2 { Tag::Float } else { Tag::Int }.into(),
            Gives::Object(layout) => self.layouts[layout as usize].full_type(),
            Gives::VirtualObject(layout) => Type { script: self.layouts[layout as usize].ty, repr: Repr::Virtual },
        }
    }
}
