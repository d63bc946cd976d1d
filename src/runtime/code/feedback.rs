//! What the interpreter learns about each opcode as it runs.
//!
//! Invariant: feedback only widens, and it is only ever a guess: compiled code guards whatever it takes from here.

use std::cell::{Cell, OnceCell, Ref, RefCell};

use hotloop_array::{Array, Conditions, DType};

use super::Code;
use crate::runtime::iteration::Plan;
use crate::runtime::{Class, Gc, Native, Shape, Storage, Tag, Tracer, TypeSet, Value};

/// A site that has seen more targets than this is treated as having too many to list.
const MAX_TARGETS: usize = 4;
/// Parts of an unpacking beyond this many get no feedback of their own.
const MAX_PARTS: usize = 16;

/// Flags for the cases that a site has met. Each opcode uses one group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Seen(u16);

impl Seen {
    pub const NOTHING: Self = Self(0);
    /// The general routine ran, and recorded the operands in the site's [`Feedback`].
    pub const GENERAL: Self = Self(1 << 15);

    /// A call went to a script function.
    pub const CALLED: Self = Self(1 << 14);

    // Arithmetic and comparisons, by the types of the two operands.
    pub const INTS: Self = Self(1);
    pub const FLOATS: Self = Self(2);
    pub const INT_FLOAT: Self = Self(4);
    pub const FLOAT_INT: Self = Self(8);
    pub const STRINGS: Self = Self(16);
    /// An operand was an integer that fits no machine word, signed or unsigned.
    pub const HUGE_LHS: Self = Self(32);
    pub const HUGE_RHS: Self = Self(64);
    /// As `STRINGS`, where the left one was a single byte.
    pub const CHARACTERS: Self = Self(128);

    /// A typed result was an infinity or a NaN. Calls use it too.
    pub const NOT_FINITE: Self = Self(1 << 12);

    // Indexing and iteration. The six lowest bits are the storages of lists.
    pub const TUPLE: Self = Self(1 << 6);
    pub const RANGE: Self = Self(1 << 7);
    /// An index was negative; for arithmetic, the left operand was.
    pub const NEGATIVE: Self = Self(1 << 8);
    pub const NON_ASCII: Self = Self(1 << 9);
    /// A store had to change a list's storage, a dict may supply keys that it lacks, or an ndarray's subscript was not
    /// of integers.
    pub const MISS: Self = Self(1 << 10);
    /// The key was the one that follows a hybrid's sequence.
    pub const NEXT_KEY: Self = Self(1 << 11);

    /// Each tag is `Int` or `Float`.
    #[inline(always)]
    pub fn numbers(lhs: Tag, rhs: Tag) -> Self {
        match (lhs == Tag::Int, rhs == Tag::Int) {
            (true, true) => Self::INTS,
            (true, false) => Self::INT_FLOAT,
            (false, true) => Self::FLOAT_INT,
            (false, false) => Self::FLOATS,
        }
    }

    #[inline(always)]
    pub fn with_sign_of(self, int: i64) -> Self {
        if int < 0 { Self(self.0 | Self::NEGATIVE.0) } else { self }
    }

    #[inline(always)]
    pub const fn storage(storage: Storage) -> Self {
        Self(1 << storage as u8)
    }

    #[inline(always)]
    pub fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    #[inline(always)]
    pub(super) fn with(self, flags: Self) -> Self {
        Self(self.0 | flags.0)
    }

    pub fn count(self) -> u8 {
        self.0.count_ones() as u8
    }

    pub fn storages(self) -> impl Iterator<Item = Storage> {
        Storage::ALL.into_iter().filter(move |&storage| self.has(Self::storage(storage)))
    }
}

/// What compiled code must know of an ndarray to reach its items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayForm {
    pub dtype: DType,
    pub rank: u8,
    /// The items along its last axis do not lie side by side.
    pub is_strided: bool,
}

impl ArrayForm {
    pub fn of(array: &Array) -> Self {
        let dtype = array.dtype();
        let is_strided = array.strides().last().is_some_and(|&stride| stride != dtype.size() as isize);
        Self { dtype, rank: array.rank() as u8, is_strided }
    }
}

/// An ndarray's subscript that is an integer, or a tuple of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Subscript {
    pub form: ArrayForm,
    pub indices: u8,
    pub is_tuple: bool,
    /// A bit for each axis whose index has been negative.
    pub negative_axes: u8,
}

impl Subscript {
    /// Later axes share its bit.
    pub const LAST_AXIS: usize = 7;

    pub fn was_negative(self, axis: usize) -> bool {
        self.negative_axes >> axis.min(Self::LAST_AXIS) & 1 != 0
    }
}

/// Conditions that an operation on scalars can meet with no effect: they are ignored, or have had their one warning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Silence {
    /// That of the [`Alerts`](crate::runtime::alerts::Alerts), under which alone this holds.
    pub setting: u64,
    /// The first and the last.
    pub operands: [Tag; 2],
    pub conditions: Conditions,
}

/// Something that a site dispatched on.
#[derive(Clone, Copy)]
pub enum Target {
    /// A script function or a generator, whatever it captured.
    Code(Gc<Code>),
    /// A bound method of a script function.
    BoundCode(Gc<Code>),
    BoundNative(&'static Native),
    /// Exactly this native, class, module or callable object.
    Value(Value),
    Shape(Gc<Shape>),
    /// The shape of a right operand, or of a built-in function's first argument.
    Argument(Gc<Shape>),
    /// A value of this built-in type.
    BuiltinClass(Gc<Class>),
    /// An array with this type code.
    ArrayType(u8),
    Iteration(Plan),
    Subscript(Subscript),
    /// An ndarray with this many axes.
    Rank(u8),
    Silence(Silence),
}

impl Target {
    /// It grows as the target is widened.
    pub fn breadth(self) -> u8 {
        1 + match self {
            Self::Subscript(it) => it.negative_axes.count_ones() as u8 + u8::from(it.form.is_strided),
            Self::Silence(it) => it.conditions.bits().count_ones() as u8,
            _ => 0,
        }
    }
}

impl PartialEq for Target {
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Code(a), Self::Code(b)) | (Self::BoundCode(a), Self::BoundCode(b)) => a == b,
            (Self::BoundNative(a), Self::BoundNative(b)) => std::ptr::eq(a, b),
            (Self::Value(a), Self::Value(b)) => a.is(b),
            (Self::BuiltinClass(a), Self::BuiltinClass(b)) => a == b,
            (Self::ArrayType(a), Self::ArrayType(b)) | (Self::Rank(a), Self::Rank(b)) => a == b,
            (Self::Shape(a), Self::Shape(b)) | (Self::Argument(a), Self::Argument(b)) => a == b,
            (Self::Iteration(a), Self::Iteration(b)) => a == b,
            _ => false,
        }
    }
}

/// The feedback that the fast paths do not touch.
#[derive(Default)]
pub struct Feedback {
    /// The types of the first two operands, as the general routine saw them.
    pub operands: [Cell<TypeSet>; 2],
    /// How often compiled code was thrown away because a guard of this opcode failed.
    pub failures: Cell<u8>,
    /// For a back edge, how often that happened because of a guard that was hoisted out of its loop on a guess.
    pub hoisting_failures: Cell<u8>,
    /// The JIT's note of the code that resumes a generator here, or zero.
    pub compiled: Cell<usize>,
    /// How many errors have started here.
    pub throws: Cell<u32>,
    pub has_many_targets: Cell<bool>,
    targets: RefCell<Vec<Target>>,
    /// For an opcode with several results, the types of each. For an ndarray's subscript, those of its indices.
    parts: OnceCell<Box<[Cell<TypeSet>; MAX_PARTS]>>,
    /// For a call, the address of the native that is its latest target, or zero.
    pub last_native: Cell<usize>,
}

impl Feedback {
    #[inline]
    pub fn add_target(&self, target: Target) {
        let mut targets = self.targets.borrow_mut();
        if self.has_many_targets.get() || targets.contains(&target) {
            return;
        }
        if targets.len() < MAX_TARGETS { targets.push(target) } else { self.has_many_targets.set(true) }
    }

    /// Widens the target that differs only in its strides and signs, if there is one.
    pub fn add_subscript(&self, new: Subscript) {
        let kind = |it: Subscript| (it.form.dtype, it.form.rank, it.indices, it.is_tuple);
        for target in self.targets.borrow_mut().iter_mut() {
            if let Target::Subscript(old) = target
                && kind(*old) == kind(new)
            {
                old.form.is_strided |= new.form.is_strided;
                old.negative_axes |= new.negative_axes;
                return;
            }
        }
        self.add_target(Target::Subscript(new));
    }

    /// Only the latest is kept.
    pub fn add_silence(&self, new: Silence) {
        for target in self.targets.borrow_mut().iter_mut() {
            if let Target::Silence(old) = target {
                let still_holds = (old.setting, old.operands) == (new.setting, new.operands);
                *old = Silence {
                    conditions: if still_holds { old.conditions | new.conditions } else { new.conditions },
                    ..new
                };
                return;
            }
        }
        self.add_target(Target::Silence(new));
    }

    pub fn targets(&self) -> Ref<'_, [Target]> {
        Ref::map(self.targets.borrow(), Vec::as_slice)
    }

    #[inline]
    pub fn add_part(&self, index: usize, value: Value) {
        self.parts().get(index).into_iter().for_each(|types| TypeSet::record(types, value));
    }

    #[inline(always)]
    pub fn parts(&self) -> &[Cell<TypeSet>] {
        &**self.parts.get_or_init(Box::default)
    }

    pub fn part(&self, index: usize) -> TypeSet {
        self.parts.get().and_then(|parts| parts.get(index)).map(Cell::get).unwrap_or_default()
    }

    /// The types of the first two operands.
    #[inline(always)]
    pub fn add_operands(&self, values: &[Value]) {
        self.operands.iter().zip(values).for_each(|(types, &value)| TypeSet::record(types, value));
    }

    pub(super) fn trace(&self, tracer: &mut Tracer) {
        for target in self.targets().iter() {
            match *target {
                Target::Code(code) | Target::BoundCode(code) => tracer.object(code),
                Target::Value(value) => tracer.value(value),
                Target::BuiltinClass(class) => tracer.object(class),
                Target::Shape(shape) | Target::Argument(shape) => tracer.object(shape),
                Target::BoundNative(_) | Target::ArrayType(_) | Target::Iteration(_) => {}
                Target::Subscript(_) | Target::Rank(_) | Target::Silence(_) => {}
            }
        }
    }
}
