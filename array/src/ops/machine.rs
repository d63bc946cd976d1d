//! The primitive operations that a back end implements.

use super::{Lane, Routine};
use crate::Conditions;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    /// Integers wrap. Floats flip the sign bit.
    Neg,
    /// Flips every bit of an integer, or a `bool`.
    Not,
    /// Clears a float's sign bit.
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    /// Rounds a float to an integer, with ties to even.
    Nearest,
}

/// Integers wrap. Floats follow IEEE 754, and of two NaNs the left one wins, made quiet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    /// Integers truncate. No body divides one by zero, or the least one by -1.
    Div,
    /// What an integer `Div` leaves, under the same promise.
    Rem,
    /// The upper half of the full product of two integers.
    MulHigh,
    And,
    Or,
    Xor,
    /// The count is taken modulo the width.
    Shl,
    /// Keeps the sign of a signed integer. The count is taken modulo the width.
    Shr,
    CopySign,
}

/// Only `Ne` holds for a NaN. `false` is less than `true`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compare {
    Eq,
    Ne,
    Lt,
    Le,
}

/// A handle to something that runs primitives, or emits code for them. `T` is the type of the operands.
///
/// A complex number is two values. A `float16` is held as an `f32`, and rounded when it is stored or passed on.
pub trait Machine: Copy {
    type Value: Copy;

    fn constant<T: Lane>(self, value: T) -> Self::Value;

    fn unary<T: Lane>(self, op: Unary, a: Self::Value) -> Self::Value;

    fn binary<T: Lane>(self, op: Binary, a: Self::Value, b: Self::Value) -> Self::Value;

    /// `Add`, `Sub` or `Mul` of integers, raising `WRAPPED` if it wraps. `None` leaves that test to the body.
    #[inline(always)]
    fn checked<T: Lane>(self, _op: Binary, _a: Self::Value, _b: Self::Value) -> Option<Self::Value> {
        None
    }

    /// `a * b + c`, rounded once. The leftmost NaN wins.
    fn fma<T: Lane>(self, a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;

    /// Gives a `bool`.
    fn compare<T: Lane>(self, op: Compare, a: Self::Value, b: Self::Value) -> Self::Value;

    fn select<T: Lane>(self, condition: Self::Value, then: Self::Value, otherwise: Self::Value) -> Self::Value;

    /// Rust's `as`. `U` is never `bool`.
    fn convert<T: Lane, U: Lane>(self, a: Self::Value) -> Self::Value;

    /// The same bits, as a type of the same size.
    fn bitcast<T: Lane, U: Lane>(self, a: Self::Value) -> Self::Value;

    /// Calls a pure function. Arguments and results that its [`Code`](super::Code) lacks mean nothing.
    fn call(self, routine: Routine, arguments: [Self::Value; 4]) -> [Self::Value; 2];

    /// Records `conditions` if `when` holds.
    fn raise(self, when: Self::Value, conditions: Conditions);

    /// `diagnose` computes nothing but conditions, and raises none unless `when` holds, which is rare. So a machine
    /// may run it always, branch round it, or leave for a slower machine when `when` holds.
    fn unlikely(self, when: Self::Value, diagnose: impl FnOnce());
}
