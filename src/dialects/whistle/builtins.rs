//! The names of the built-in functions. The checker gives each its type, and the lowering its meaning.

use super::types::Scalar;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Print,
    Println,
    PrintInt,
    PrintString,
    Exit,
    Str,
    Convert(Scalar),
    Len,
    Array,
    Sqrt,
    Floor,
    Abs,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        use Scalar::{F32, F64, I32, I64, U32, U64};
        Some(match name {
            "print" => Self::Print,
            "println" => Self::Println,
            "printInt" => Self::PrintInt,
            "printString" => Self::PrintString,
            "proc_exit" => Self::Exit,
            "str" => Self::Str,
            "len" => Self::Len,
            "array" => Self::Array,
            "sqrt" => Self::Sqrt,
            "floor" => Self::Floor,
            "abs" => Self::Abs,
            _ => Self::Convert(Scalar::named(name).filter(|to| matches!(to, I32 | I64 | U32 | U64 | F32 | F64))?),
        })
    }

    pub fn arity(self) -> usize {
        if self == Self::Array { 2 } else { 1 }
    }
}
