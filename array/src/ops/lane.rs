//! The types that fit a machine register, and the meaning of each primitive on them.

use super::{Binary, Unary};
use crate::Element;

/// `bool`, an integer, `f32` or `f64`. A method panics on an operation that the type does not have.
pub trait Lane: Element + PartialOrd {
    fn to_word(self) -> u64;
    fn from_word(word: u64) -> Self;
    fn from_i64(value: i64) -> Self;
    fn from_u64(value: u64) -> Self;
    fn from_f32(value: f32) -> Self;
    fn from_f64(value: f64) -> Self;
    fn convert<U: Lane>(self) -> U;
    fn unary(self, op: Unary) -> Self;
    /// Leaves open which of two NaNs wins.
    fn binary(self, op: Binary, other: Self) -> Self;
    fn fma(self, _b: Self, _c: Self) -> Self {
        unreachable!("only floats have fma")
    }
}

macro_rules! conversions {
    ($widen:ident) => {
        conversions!(from_i64: i64, from_u64: u64, from_f32: f32, from_f64: f64);
        #[inline(always)]
        fn convert<U: Lane>(self) -> U { U::$widen(self.into()) }
    };
    ($($name:ident: $from:ty),*) => {$(
        #[inline(always)]
        fn $name(value: $from) -> Self { value as Self }
    )*};
}

macro_rules! integers {
    ($($type:ty: $unsigned:ty, $double:ty, $widen:ident;)*) => {$(
        impl Lane for $type {
            conversions!($widen);
            conversions!(from_word: u64);

            #[inline(always)]
            fn to_word(self) -> u64 { (self as $unsigned).into() }

            #[inline(always)]
            fn unary(self, op: Unary) -> Self {
                match op {
                    Unary::Neg => self.wrapping_neg(),
                    Unary::Not => !self,
                    _ => unreachable!("not an operation on integers"),
                }
            }

            #[inline(always)]
            fn binary(self, op: Binary, other: Self) -> Self {
                match op {
                    Binary::Add => self.wrapping_add(other),
                    Binary::Sub => self.wrapping_sub(other),
                    Binary::Mul => self.wrapping_mul(other),
                    Binary::Div => self / other,
                    Binary::Rem => self % other,
                    Binary::MulHigh => ((self as $double).wrapping_mul(other as $double) >> Self::BITS) as Self,
                    Binary::And => self & other,
                    Binary::Or => self | other,
                    Binary::Xor => self ^ other,
                    Binary::Shl => self.wrapping_shl(other as u32),
                    Binary::Shr => self.wrapping_shr(other as u32),
                    Binary::CopySign => unreachable!("not an operation on integers"),
                }
            }
        }
    )*};
}

integers! {
    i8: u8, i16, from_i64;
    i16: u16, i32, from_i64;
    i32: u32, i64, from_i64;
    i64: u64, i128, from_i64;
    u8: u8, u16, from_u64;
    u16: u16, u32, from_u64;
    u32: u32, u64, from_u64;
    u64: u64, u128, from_u64;
}

macro_rules! floats {
    ($($type:ty: $widen:ident;)*) => {$(
        impl Lane for $type {
            conversions!($widen);

            #[inline(always)]
            fn to_word(self) -> u64 { self.to_bits().into() }

            #[inline(always)]
            fn from_word(word: u64) -> Self { Self::from_bits(word as _) }

            #[inline(always)]
            fn unary(self, op: Unary) -> Self {
                match op {
                    Unary::Neg => -self,
                    Unary::Abs => self.abs(),
                    Unary::Sqrt => self.sqrt(),
                    Unary::Floor => self.floor(),
                    Unary::Ceil => self.ceil(),
                    Unary::Trunc => self.trunc(),
                    Unary::Nearest => self.round_ties_even(),
                    Unary::Not => unreachable!("not an operation on floats"),
                }
            }

            #[inline(always)]
            fn binary(self, op: Binary, other: Self) -> Self {
                match op {
                    Binary::Add => self + other,
                    Binary::Sub => self - other,
                    Binary::Mul => self * other,
                    Binary::Div => self / other,
                    Binary::CopySign => self.copysign(other),
                    _ => unreachable!("not an operation on floats"),
                }
            }

            #[inline(always)]
            fn fma(self, b: Self, c: Self) -> Self { self.mul_add(b, c) }
        }
    )*};
}

floats! {
    f32: from_f32;
    f64: from_f64;
}

macro_rules! truth_of {
    ($($name:ident: $from:ty),*) => {$(
        #[inline(always)]
        fn $name(value: $from) -> bool { value != 0 as $from }
    )*};
}

impl Lane for bool {
    truth_of!(from_word: u64, from_i64: i64, from_u64: u64, from_f32: f32, from_f64: f64);

    #[inline(always)]
    fn to_word(self) -> u64 {
        self.into()
    }

    #[inline(always)]
    fn convert<U: Lane>(self) -> U {
        U::from_u64(self.into())
    }

    #[inline(always)]
    fn unary(self, op: Unary) -> bool {
        assert!(matches!(op, Unary::Not), "not an operation on bools");
        !self
    }

    #[inline(always)]
    fn binary(self, op: Binary, other: bool) -> bool {
        match op {
            Binary::And => self & other,
            Binary::Or => self | other,
            Binary::Xor => self ^ other,
            _ => unreachable!("not an operation on bools"),
        }
    }
}
