//! The fourteen dtypes, which casts between them are allowed, and how they promote (NEP 50).

use std::fmt;

use crate::Result;
use crate::error::bail;

/// The families of dtypes. A cast to the same or a later one is "same kind".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Bool,
    Unsigned,
    Signed,
    Float,
    Complex,
}

impl Kind {
    /// `dtype.kind`
    pub const fn code(self) -> char {
        ['b', 'u', 'i', 'f', 'c'][self as usize]
    }

    /// Python's numbers have no unsigned kind.
    const fn python_rank(self) -> u8 {
        [0, 1, 1, 2, 3][self as usize]
    }
}

macro_rules! dtypes {
    ($($dtype:ident $name:literal $code:literal $kind:ident $size:literal;)*) => {
        /// The type of an array's items, in native byte order. Each comes before all that it casts to safely.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum DType { $($dtype,)* }

        impl DType {
            pub const ALL: [DType; 14] = [$(DType::$dtype,)*];

            pub const fn name(self) -> &'static str { match self { $(DType::$dtype => $name,)* } }

            /// `dtype.char`
            pub const fn code(self) -> char { match self { $(DType::$dtype => $code,)* } }

            #[inline]
            pub const fn kind(self) -> Kind { match self { $(DType::$dtype => Kind::$kind,)* } }

            /// Bytes in an item.
            #[inline]
            pub const fn size(self) -> usize { match self { $(DType::$dtype => $size,)* } }
        }
    };
}

dtypes! {
    Bool "bool" '?' Bool 1;
    Int8 "int8" 'b' Signed 1;
    UInt8 "uint8" 'B' Unsigned 1;
    Int16 "int16" 'h' Signed 2;
    UInt16 "uint16" 'H' Unsigned 2;
    Int32 "int32" 'i' Signed 4;
    UInt32 "uint32" 'I' Unsigned 4;
    Int64 "int64" 'l' Signed 8;
    UInt64 "uint64" 'L' Unsigned 8;
    Float16 "float16" 'e' Float 2;
    Float32 "float32" 'f' Float 4;
    Float64 "float64" 'd' Float 8;
    Complex64 "complex64" 'F' Complex 8;
    Complex128 "complex128" 'D' Complex 16;
}

/// Which casts an operation may make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Casting {
    No,
    Equiv,
    Safe,
    #[default]
    SameKind,
    Unsafe,
}

impl Casting {
    pub const fn name(self) -> &'static str {
        ["no", "equiv", "safe", "same_kind", "unsafe"][self as usize]
    }

    pub fn from_name(name: &str) -> Result<Casting> {
        let all = [Casting::No, Casting::Equiv, Casting::Safe, Casting::SameKind, Casting::Unsafe];
        match all.into_iter().find(|casting| casting.name() == name) {
            Some(casting) => Ok(casting),
            None => bail!(Value, "casting must be one of 'no', 'equiv', 'safe', 'same_kind', 'unsafe' (got '{name}')"),
        }
    }
}

impl DType {
    /// The dtype of a kind and a size in bytes.
    pub fn of(kind: Kind, size: usize) -> Option<DType> {
        DType::ALL.into_iter().find(|dtype| dtype.kind() == kind && dtype.size() == size)
    }

    /// Reads a name (`float64`, `double`), a code (`d`), or a kind and a size (`f8`, `<f8`) in native byte order.
    pub fn from_name(name: &str) -> Option<DType> {
        let native = if cfg!(target_endian = "little") { '<' } else { '>' };
        let short = name.strip_prefix([native, '=', '|']).unwrap_or(name);
        let name = match name {
            "bool_" => "bool",
            "byte" => "int8",
            "ubyte" => "uint8",
            "short" => "int16",
            "ushort" => "uint16",
            "intc" => "int32",
            "uintc" => "uint32",
            "int" | "int_" | "intp" | "long" | "longlong" | "q" | "p" | "n" => "int64",
            "uint" | "uintp" | "ulong" | "ulonglong" | "Q" | "P" | "N" => "uint64",
            "half" => "float16",
            "single" => "float32",
            "float" | "double" => "float64",
            "csingle" => "complex64",
            "complex" | "cdouble" => "complex128",
            name => name,
        };
        DType::ALL.into_iter().find(|dtype| {
            name == dtype.name()
                || short.strip_prefix(dtype.code()) == Some("")
                || short.strip_prefix(dtype.kind().code()).is_some_and(|size| size.parse() == Ok(dtype.size()))
        })
    }

    pub const fn is_integer(self) -> bool {
        matches!(self.kind(), Kind::Signed | Kind::Unsigned)
    }

    pub const fn is_complex(self) -> bool {
        matches!(self.kind(), Kind::Complex)
    }

    /// Whether it is real or complex floating point.
    pub const fn is_inexact(self) -> bool {
        matches!(self.kind(), Kind::Float | Kind::Complex)
    }

    /// The dtype of the real part.
    pub const fn real(self) -> DType {
        match self {
            DType::Complex64 => DType::Float32,
            DType::Complex128 => DType::Float64,
            real => real,
        }
    }

    /// The values of an integer dtype.
    pub const fn range(self) -> Option<std::ops::RangeInclusive<i128>> {
        let bits = 8 * self.size();
        match self.kind() {
            Kind::Signed => Some(-(1 << (bits - 1))..=(1 << (bits - 1)) - 1),
            Kind::Unsigned => Some(0..=(1 << bits) - 1),
            _ => None,
        }
    }

    pub fn can_cast(self, to: DType, casting: Casting) -> bool {
        match casting {
            Casting::No | Casting::Equiv => self == to,
            Casting::Safe => self.casts_safely(to),
            Casting::SameKind => self.kind() <= to.kind(),
            Casting::Unsafe => true,
        }
    }

    fn casts_safely(self, to: DType) -> bool {
        let (from_size, to_size) = (self.real().size(), to.real().size());
        match (self.kind(), to.kind()) {
            (from, to) if from > to => false,
            (Kind::Bool, _) => true,
            (Kind::Unsigned, Kind::Signed) => to_size > from_size,
            // NumPy counts float64 as wide enough for any integer.
            (Kind::Unsigned | Kind::Signed, Kind::Float | Kind::Complex) => to_size > from_size || to_size == 8,
            _ => to_size >= from_size,
        }
    }

    /// `promote_types`
    pub fn promote(self, other: DType) -> DType {
        let holds_both = |&to: &DType| self.casts_safely(to) && other.casts_safely(to);
        if self == other { self } else { DType::ALL.into_iter().find(holds_both).unwrap_or(DType::Complex128) }
    }
}

impl fmt::Display for DType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// All that promotion knows of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// An array, a NumPy scalar or a Python `bool`.
    Strong(DType),
    /// A Python `int`, `float` or `complex`, with the dtype that it has alone. It takes the precision of the others.
    Weak(DType),
}

impl Type {
    pub const fn dtype(self) -> DType {
        let (Type::Strong(dtype) | Type::Weak(dtype)) = self;
        dtype
    }

    /// The dtype that holds both this operand and a strong one.
    pub fn beside(self, strong: DType) -> DType {
        match self {
            Type::Strong(dtype) => dtype.promote(strong),
            Type::Weak(dtype) if dtype.kind().python_rank() <= strong.kind().python_rank() => strong,
            Type::Weak(_) if strong.kind() == Kind::Float => strong.promote(DType::Complex64),
            Type::Weak(dtype) => dtype,
        }
    }
}

/// `result_type`, or `None` if there are no operands.
pub fn result_type(operands: impl IntoIterator<Item = Type, IntoIter: Clone>) -> Option<DType> {
    let operands = operands.into_iter();
    let strong = operands.clone().filter(|operand| matches!(operand, Type::Strong(_))).map(Type::dtype);
    // Pairs do not associate: int8 with uint8 needs float32, though float16 holds each. So begin at the highest kind.
    let first = strong.max_by_key(|dtype| dtype.kind()).or_else(|| operands.clone().next().map(Type::dtype))?;
    Some(operands.fold(first, |dtype, operand| operand.beside(dtype)))
}
