//! How the Rust type of a helper becomes its signature in the IR.

use std::marker::PhantomData;

use super::Helper;
use crate::jit::ir::signature::Operand;
use crate::jit::native::RawValue;
use crate::runtime::code::Code;
use crate::runtime::{
    Class, Complex, Dict, Function, Gc, Generator, Hybrid, Instance, List, NdArray, Object, Outcome, Set, Str, Tag,
    TypeSet, Value, Vm,
};

pub const INTEGER: TypeSet = TypeSet::all_of(&[Tag::Int, Tag::BigInt]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Param {
    /// Not among the instruction's arguments.
    Vm,
    /// A tag and a payload.
    Value,
    /// One register.
    Unboxed(Operand),
}

impl Param {
    pub fn operand(self) -> Option<Operand> {
        match self {
            Self::Vm => None,
            Self::Value => Some(Operand::VALUE),
            Self::Unboxed(operand) => Some(operand),
        }
    }
}

/// Compiled code passes a value as two words. Where only one register is left, C would put both on the stack.
pub const fn splits_a_value(mut params: &[Param]) -> bool {
    let mut words = 0;
    while let [param, rest @ ..] = params {
        let is_pair = matches!(param, Param::Value);
        if is_pair && matches!(words, 5 | 7) {
            return true;
        }
        (params, words) = (rest, words + 1 + is_pair as usize);
    }
    false
}

pub trait Taken {
    const PARAM: Param;
}

/// A result that C returns just as compiled code holds a value of its types: bare if there is one, and otherwise as a tag
/// and a payload.
pub trait Given {
    const TYPES: TypeSet;
    const DECLINES: bool = false;
    const THROWS: bool = false;
}

macro_rules! taken {
    ($($ty:ty => $param:expr;)*) => {$(
        impl Taken for $ty {
            const PARAM: Param = $param;
        }
    )*};
}

taken! {
    &mut Vm => Param::Vm;
    Value => Param::Value;
    u64 => Param::Unboxed(Operand::INT);
    usize => Param::Unboxed(Operand::INT);
    Gc<Code> => Param::Unboxed(Operand::ADDRESS);
}

macro_rules! unboxed {
    ($($ty:ty => $tag:ident;)*) => {$(
        taken!($ty => Param::Unboxed(Operand::object(Tag::$tag)););

        impl Given for $ty {
            const TYPES: TypeSet = TypeSet::of(Tag::$tag);
        }
    )*};
}

unboxed! {
i64 => Int;
f64 => Float;
Gc<Str> => Str;
Gc<List> => List;
Gc<Dict> => Dict;
Gc<Set> => Set;
Gc<Hybrid> => Hybrid;
Gc<Function> => Function;
Gc<Class> => Class;
Gc<Instance> => Instance;
Gc<Generator> => Generator;
Gc<Object> => Object; Gc<Complex> => Complex; Gc<NdArray> => NdArray; }

/// A pointer that is no script value.
#[repr(transparent)]
pub struct Address<T>(pub T);

impl<T> Taken for Address<T> {
    const PARAM: Param = Param::Unboxed(Operand::ADDRESS);
}

impl Given for u64 {
    const TYPES: TypeSet = TypeSet::INT;
}

impl Given for bool {
    const TYPES: TypeSet = TypeSet::BOOL;
}

impl Given for Value {
    const TYPES: TypeSet = TypeSet::ANY;
}

/// A small or a big integer.
#[repr(transparent)]
pub struct Integer(pub(super) Value);

impl Given for Integer {
    const TYPES: TypeSet = INTEGER;
}

/// A `T`, or else the sign that the helper has declined.
#[repr(transparent)]
pub struct Attempt<T>(RawValue, PhantomData<T>);

impl<T: Given> Given for Attempt<T> {
    const TYPES: TypeSet = T::TYPES;
    const DECLINES: bool = true;
}

impl<T: Into<Value>> From<Option<T>> for Attempt<T> {
    #[inline(always)]
    fn from(result: Option<T>) -> Self {
        Self(result.map_or(RawValue::empty(Helper::DECLINED), |result| result.into().into()), PhantomData)
    }
}

impl<T: Into<Value>> Attempt<T> {
    /// For operations that fail only for lack of memory, and will again when the interpreter repeats them.
    #[inline(always)]
    pub(super) fn unless_failed(outcome: Option<Outcome<T>>, vm: &mut Vm) -> Self {
        outcome.and_then(|outcome| outcome.map_err(|raised| vm.take_pending(raised)).ok()).into()
    }
}

/// What a helper gives that has nothing to give: `None`, to a script.
#[repr(transparent)]
pub struct Done(u64);

impl Done {
    pub(super) fn from_unit((): ()) -> Self {
        Self(0)
    }
}

impl Given for Done {
    const TYPES: TypeSet = TypeSet::of(Tag::None);
}

impl From<Done> for Value {
    fn from(_: Done) -> Self {
        Self::NONE
    }
}

/// Any value, or else the news of an error.
#[repr(transparent)]
pub struct Throwing(RawValue);

impl Given for Throwing {
    const TYPES: TypeSet = TypeSet::ANY;
    const THROWS: bool = true;
}

impl From<Outcome<Value>> for Throwing {
    #[inline(always)]
    fn from(outcome: Outcome<Value>) -> Self {
        Self(outcome.into())
    }
}

pub trait CFunction: Copy {
    const PARAMS: &[Param];
    type Result: Given;
}

macro_rules! functions {
    ($(($($param:ident)*))*) => {$(
        impl<$($param: Taken,)* R: Given> CFunction for extern "C" fn($($param),*) -> R {
            const PARAMS: &[Param] = &[$($param::PARAM),*];
            type Result = R;
        }
    )*};
}

functions!((A) (A B) (A B C) (A B C D) (A B C D E) (A B C D E F));
