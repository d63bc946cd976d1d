//! A machine's values with their types attached, so that bodies read as arithmetic.

use std::marker::PhantomData;
use std::ops;

use super::{Binary, Compare, Lane, Machine, Unary};
use crate::{Complex, Conditions, Kind};

/// A `T` in a register of `M`. Its operators are the bare primitives, and raise nothing.
#[derive(Clone, Copy)]
pub(crate) struct Reg<M: Machine, T> {
    pub machine: M,
    pub value: M::Value,
    lane: PhantomData<T>,
}

macro_rules! operators {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        impl<M: Machine, T: Lane> ops::$trait for Reg<M, T> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self { self.binary(Binary::$op, other) }
        }
    )*};
}

operators!(Add add Add, Sub sub Sub, Mul mul Mul, Div div Div, Rem rem Rem);
operators!(BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor, Shl shl Shl, Shr shr Shr);

impl<M: Machine, T: Lane> ops::Neg for Reg<M, T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.unary(Unary::Neg)
    }
}

impl<M: Machine, T: Lane> ops::Not for Reg<M, T> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self.unary(Unary::Not)
    }
}

macro_rules! comparisons {
    ($($method:ident $op:ident),*) => {$(
        #[inline(always)]
        pub fn $method(self, other: Self) -> Reg<M, bool> {
            Reg::new(self.machine, self.machine.compare::<T>(Compare::$op, self.value, other.value))
        }
    )*};
}

impl<M: Machine, T: Lane> Reg<M, T> {
    pub const SIGNED: bool = matches!(T::DTYPE.kind(), Kind::Signed);
    pub const FLOAT: bool = matches!(T::DTYPE.kind(), Kind::Float);
    pub const BITS: i64 = 8 * size_of::<T>() as i64;

    comparisons!(eq Eq, ne Ne, lt Lt, le Le);

    #[inline(always)]
    pub fn new(machine: M, value: M::Value) -> Self {
        Reg { machine, value, lane: PhantomData }
    }

    /// A constant on the same machine.
    #[inline(always)]
    pub fn constant<U: Lane>(self, value: U) -> Reg<M, U> {
        Reg::new(self.machine, self.machine.constant(value))
    }

    /// A constant of the same type.
    #[inline(always)]
    pub fn int(self, value: i64) -> Self {
        self.constant(T::from_i64(value))
    }

    /// A constant of the same type.
    #[inline(always)]
    pub fn float(self, value: f64) -> Self {
        self.constant(T::from_f64(value))
    }

    #[inline(always)]
    pub fn unary(self, op: Unary) -> Self {
        Reg::new(self.machine, self.machine.unary::<T>(op, self.value))
    }

    #[inline(always)]
    pub fn binary(self, op: Binary, other: Self) -> Self {
        Reg::new(self.machine, self.machine.binary::<T>(op, self.value, other.value))
    }

    #[inline(always)]
    pub fn checked(self, op: Binary, other: Self) -> Option<Self> {
        Some(Reg::new(self.machine, self.machine.checked::<T>(op, self.value, other.value)?))
    }

    #[inline(always)]
    pub fn to<U: Lane>(self) -> Reg<M, U> {
        Reg::new(self.machine, self.machine.convert::<T, U>(self.value))
    }

    #[inline(always)]
    pub fn bitcast<U: Lane>(self) -> Reg<M, U> {
        Reg::new(self.machine, self.machine.bitcast::<T, U>(self.value))
    }

    #[inline(always)]
    pub fn zero(self) -> Reg<M, bool> {
        self.eq(self.int(0))
    }

    #[inline(always)]
    pub fn nonzero(self) -> Reg<M, bool> {
        self.ne(self.int(0))
    }

    #[inline(always)]
    pub fn negative(self) -> Reg<M, bool> {
        self.lt(self.int(0))
    }

    #[inline(always)]
    pub fn nan(self) -> Reg<M, bool> {
        if Self::FLOAT { self.ne(self) } else { self.constant(false) }
    }

    #[inline(always)]
    pub fn finite(self) -> Reg<M, bool> {
        if Self::FLOAT { self.abs().lt(self.float(f64::INFINITY)) } else { self.constant(true) }
    }

    #[inline(always)]
    pub fn infinite(self) -> Reg<M, bool> {
        if Self::FLOAT { self.abs().eq(self.float(f64::INFINITY)) } else { self.constant(false) }
    }

    /// Whether a float is zero or subnormal.
    #[inline(always)]
    pub fn tiny(self) -> Reg<M, bool> {
        self.abs().lt(self.float(if Self::BITS == 32 { f32::MIN_POSITIVE as f64 } else { f64::MIN_POSITIVE }))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.unary(Unary::Abs)
    }

    #[inline(always)]
    pub fn copysign(self, sign: Self) -> Self {
        self.binary(Binary::CopySign, sign)
    }
}

impl<M: Machine> Reg<M, bool> {
    #[inline(always)]
    pub fn select<T: Lane>(self, then: Reg<M, T>, otherwise: Reg<M, T>) -> Reg<M, T> {
        Reg::new(self.machine, self.machine.select::<T>(self.value, then.value, otherwise.value))
    }

    #[inline(always)]
    pub fn raise(self, conditions: Conditions) {
        self.machine.raise(self.value, conditions);
    }

    #[inline(always)]
    pub fn unlikely(self, diagnose: impl FnOnce()) {
        self.machine.unlikely(self.value, diagnose);
    }
}

/// An operand or a result of a body, as two of the machine's values. What needs only one has it twice.
pub(crate) trait Parts<M: Machine> {
    fn from_parts(machine: M, parts: [M::Value; 2]) -> Self;
    fn parts(self) -> [M::Value; 2];
}

impl<M: Machine, T: Lane> Parts<M> for Reg<M, T> {
    #[inline(always)]
    fn from_parts(machine: M, parts: [M::Value; 2]) -> Self {
        Reg::new(machine, parts[0])
    }

    #[inline(always)]
    fn parts(self) -> [M::Value; 2] {
        [self.value, self.value]
    }
}

impl<M: Machine, T: Lane> Parts<M> for Complex<Reg<M, T>> {
    #[inline(always)]
    fn from_parts(machine: M, parts: [M::Value; 2]) -> Self {
        Complex::new(Reg::new(machine, parts[0]), Reg::new(machine, parts[1]))
    }

    #[inline(always)]
    fn parts(self) -> [M::Value; 2] {
        [self.re.value, self.im.value]
    }
}

impl<M: Machine, T: Lane, U: Lane> Parts<M> for (Reg<M, T>, Reg<M, U>) {
    #[inline(always)]
    fn from_parts(machine: M, parts: [M::Value; 2]) -> Self {
        (Reg::new(machine, parts[0]), Reg::new(machine, parts[1]))
    }

    #[inline(always)]
    fn parts(self) -> [M::Value; 2] {
        [self.0.value, self.1.value]
    }
}

/// Defines bodies, each generic over a machine `M` and a lane `T`, and inlined so that the machine folds away.
macro_rules! bodies {
    ($($(#[$doc:meta])* $vis:vis fn $name:ident($($operand:ident: $type:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        $vis fn $name<M: $crate::ops::Machine, T: $crate::ops::Lane>($($operand: $type),*) $(-> $result)? $body
    )*};
}

pub(super) use bodies;
