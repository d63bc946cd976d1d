//! Sets of tags: what the interpreter records, and the type lattice of the JIT.

use std::cell::Cell;
use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};

use super::{Tag, Value};
use crate::syntax::operators::Kind;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct TypeSet(u64);

impl TypeSet {
    pub const EMPTY: Self = Self(0);
    pub const ANY: Self = Self(u64::MAX >> (u64::BITS as usize - Tag::ALL.len()));
    pub const BOOL: Self = Self::of(Tag::Bool);
    pub const INT: Self = Self::of(Tag::Int);
    pub const FLOAT: Self = Self::of(Tag::Float);
    pub const NUMBER: Self = Self::all_of(&[Tag::Int, Tag::Float]);
    /// Immutable values that hold no others, so that no operation on them can reach script code.
    pub const SCALAR: Self =
        Self::all_of(&[Tag::None, Tag::Bool, Tag::Int, Tag::Float, Tag::Str, Tag::BigInt, Tag::Complex]);

    /// A `float`, or the typed number that is one too.
    pub const DOUBLE: Self = Self::all_of(&[Tag::Float, Tag::Float64]);
    /// The numbers whose payloads are their bits.
    pub const UNBOXED_NUMBER: Self =
        Self(Self::all_of(&[Tag::Bool, Tag::Int, Tag::Float]).0 | Self::TYPED.0 & !Self::of(Tag::Complex128).0);
    /// The numbers that have the type of an array's item. Their operators may warn, and so reach script code.
    pub const TYPED: Self = Self((2 << Tag::Complex128 as u32) - (1 << Tag::Bool8 as u32));

    #[inline(always)]
    pub const fn of(tag: Tag) -> Self {
        Self(1 << tag as u32)
    }

    pub const fn all_of(tags: &[Tag]) -> Self {
        match tags {
            [] => Self::EMPTY,
            [first, rest @ ..] => Self(Self::of(*first).0 | Self::all_of(rest).0),
        }
    }

    pub fn of_kind(kind: Kind) -> Self {
        Self::all_of(match kind {
            Kind::Unset => &[Tag::Unset],
            Kind::None => &[Tag::None],
            Kind::Bool => &[Tag::Bool],
            Kind::Int => &[Tag::Int],
            Kind::Float => &[Tag::Float],
            Kind::Str => &[Tag::Str],
            Kind::List => &[Tag::List],
            Kind::Tuple => &[Tag::Tuple],
            Kind::Function => &[Tag::Function, Tag::Native],
            Kind::Instance => &[Tag::Instance],
        })
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn contains(self, tag: Tag) -> bool {
        self.0 & Self::of(tag).0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The tag, if there is exactly one.
    pub fn single(self) -> Option<Tag> {
        self.0.is_power_of_two().then(|| Tag::ALL[self.0.trailing_zeros() as usize])
    }

    pub fn tags(self) -> impl Iterator<Item = Tag> {
        Tag::ALL.iter().copied().filter(move |&tag| self.contains(tag))
    }

    #[inline(always)]
    pub fn record(seen: &Cell<TypeSet>, value: Value) {
        seen.set(seen.get() | Self::of(value.tag()));
    }
}

impl From<Tag> for TypeSet {
    fn from(tag: Tag) -> Self {
        Self::of(tag)
    }
}

impl BitOr for TypeSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for TypeSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for TypeSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Debug for TypeSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.count_ones() {
            0 => f.write_str("never"),
            9.. => f.write_str("any"),
            _ => {
                let names: Vec<_> = self.tags().map(|tag| format!("{tag:?}").to_lowercase()).collect();
                f.write_str(&names.join("|"))
            }
        }
    }
}
