//! Machine types: how a value is held while compiled code runs.

use std::fmt;

use hotloop_array::DType;

use crate::runtime::{Tag, TypeSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    /// No value. The instruction is there for its effect, or for others to come `after`.
    Void,
    /// A boolean, in a byte.
    Flag,
    I64,
    F32,
    F64,
    /// A tag and a float, for a value that is a `float` or a `float64`, as a sum that starts from `0.0` is.
    TaggedF64,
    /// The payload of a script value that has one type, and is held in none of those ways.
    Payload,
    /// A tag and a payload.
    Boxed,
    /// A place in memory that is no script value, such as a buffer, a shape or a frame.
    Address,
    /// A comparison gives one too, with all ones in each lane where it holds.
    I64x2,
    F64x2,
    /// A snapshot.
    State,
    /// A value that exists only once an exit has made it.
    Virtual,
}

impl Repr {
    /// For a script value. One that has no type can never exist, so any form will do.
    pub fn of(types: TypeSet) -> Self {
        match types.single() {
            Some(Tag::Bool) => Self::Flag,
            Some(Tag::Int) => Self::I64,
            Some(Tag::Float | Tag::Float64) => Self::F64,
            Some(Tag::Float32) => Self::F32,
            Some(_) => Self::Payload,
            None if types == TypeSet::DOUBLE => Self::TaggedF64,
            None => Self::Boxed,
        }
    }

    pub fn is_script_value(self) -> bool {
        matches!(self, Self::Flag | Self::I64 | Self::F32 | Self::F64 | Self::TaggedF64 | Self::Payload | Self::Boxed)
    }

    /// The vector whose lanes hold the bits of such values.
    pub fn in_lanes(self) -> Self {
        if self == Self::F64 { Self::F64x2 } else { Self::I64x2 }
    }
}

/// The tag under which arithmetic is done on a typed scalar's bits. It differs from the scalar's own only as a label.
pub fn bare_tag(tag: Tag) -> Tag {
    match tag {
        Tag::Bool8 => Tag::Bool,
        Tag::Float64 => Tag::Float,
        _ if tag.dtype().is_some_and(DType::is_integer) => Tag::Int,
        _ => tag,
    }
}

/// What a value may be to a script, and what it is to the machine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type {
    pub script: TypeSet,
    pub repr: Repr,
}

impl Type {
    /// An exit stores an address as it does an integer.
    pub const ADDRESS: Self = Self { script: TypeSet::INT, repr: Repr::Address };
    /// What joins with any type to give that type.
    pub const NEVER: Self = Self::machine(Repr::Boxed);

    pub const fn machine(repr: Repr) -> Self {
        Self { script: TypeSet::EMPTY, repr }
    }

    /// The type of a value that is one or the other. The verifier refuses a mixture of script values and others.
    pub fn join(self, other: Self) -> Self {
        [self, other]
            .into_iter()
            .find(|side| !side.repr.is_script_value())
            .unwrap_or((self.script | other.script).into())
    }

    pub fn within(self, types: TypeSet) -> Self {
        if self.repr.is_script_value() { (self.script & types).into() } else { self }
    }
}

impl From<TypeSet> for Type {
    fn from(script: TypeSet) -> Self {
        Self { script, repr: Repr::of(script) }
    }
}

impl From<Tag> for Type {
    fn from(tag: Tag) -> Self {
        TypeSet::of(tag).into()
    }
}

/// A script value's machine type follows from its script type, so only that is shown.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.repr {
            repr if repr.is_script_value() => write!(f, "{:?}", self.script),
            repr => f.write_str(&format!("{repr:?}").to_lowercase()),
        }
    }
}
