//! Whistle's types.

use std::fmt;

use crate::syntax::operators::Width;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    I32,
    I64,
    U32,
    U64,
    F32,
    F64,
    Bool,
    Char,
    Str,
    None,
    /// A value from the host whose use settles no type. Operators take it as it comes.
    Host,
}

impl Scalar {
    /// Each type's own name comes before its aliases.
    const NAMES: [(&str, Scalar); 14] = [
        ("i32", Self::I32),
        ("i64", Self::I64),
        ("u32", Self::U32),
        ("u64", Self::U64),
        ("f32", Self::F32),
        ("f64", Self::F64),
        ("bool", Self::Bool),
        ("char", Self::Char),
        ("str", Self::Str),
        ("none", Self::None),
        ("int", Self::I32),
        ("number", Self::I32),
        ("float", Self::F64),
        ("string", Self::Str),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|&&(known, _)| known == name).map(|&(_, scalar)| scalar)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|&&(_, known)| known == self).map_or("a host value", |&(name, _)| name)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    pub fn is_unsigned(self) -> bool {
        matches!(self, Self::U32 | Self::U64)
    }

    /// Where its integer arithmetic wraps.
    pub fn width(self) -> Width {
        match self {
            Self::I32 => Width::I32,
            Self::U32 => Width::U32,
            Self::U64 => Width::U64,
            _ => Width::I64,
        }
    }

    /// Whether this integer type has `value`.
    pub fn holds(self, value: i128) -> bool {
        match self {
            Self::I32 => i32::try_from(value).is_ok(),
            Self::U32 => u32::try_from(value).is_ok(),
            Self::U64 => u64::try_from(value).is_ok(),
            _ => i64::try_from(value).is_ok(),
        }
    }
}

/// A scalar inside `rank` levels of arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub scalar: Scalar,
    pub rank: usize,
}

impl Type {
    pub fn array(self) -> Self {
        Self { rank: self.rank + 1, ..self }
    }
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Self { scalar, rank: 0 }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.scalar.name(), "[]".repeat(self.rank))
    }
}
