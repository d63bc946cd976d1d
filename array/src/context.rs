//! What the kernels ask of the program that embeds them.

use std::ops::{BitOr, BitOrAssign};
use std::rc::Rc;

use crate::Result;

/// The embedder's side of an operation. An error from any method ends the operation with that error.
pub trait Context {
    /// Allows `bytes` of new memory or refuses them. The account, if any, is told when they are freed.
    fn grant(&mut self, _bytes: usize) -> Result<Option<Rc<dyn Account>>> {
        Ok(None)
    }

    /// Called at short intervals during long work.
    fn poll(&mut self) -> Result<()> {
        Ok(())
    }

    /// Called once an operation has written its results, if it met any conditions. `operation` completes NumPy's
    /// "overflow encountered in ...".
    fn conditions(&mut self, _met: Conditions, _operation: &str) -> Result<()> {
        Ok(())
    }

    fn warn(&mut self, _category: Warning, _message: &str) -> Result<()> {
        Ok(())
    }
}

/// Hears when granted memory is freed, which may be long after the operation that asked for it.
pub trait Account {
    fn release(&self, bytes: usize);
}

/// A context that grants everything, never stops the work and ignores warnings.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unlimited;

impl Context for Unlimited {}

/// The category of a warning: `RuntimeWarning` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    Runtime,
    Complex,
    User,
    Deprecation,
}

/// A set of floating-point conditions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Conditions(u8);

impl Conditions {
    pub const NONE: Self = Self(0);
    pub const DIVIDE: Self = Self(1);
    pub const OVERFLOW: Self = Self(2);
    pub const UNDERFLOW: Self = Self(4);
    pub const INVALID: Self = Self(8);
    /// An integer wrapped. Arrays ignore this, and the operators of scalars report it as an overflow.
    pub const WRAPPED: Self = Self(16);
    /// An integer was raised to a negative power, which is always an error.
    pub const NEGATIVE_POWER: Self = Self(32);

    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether the sets have a condition in common.
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// NumPy's words for each condition, in the order in which it reports them.
    pub fn descriptions(self) -> impl Iterator<Item = &'static str> {
        let words = ["divide by zero", "overflow", "underflow", "invalid value"];
        words.into_iter().enumerate().filter(move |(bit, _)| self.0 >> bit & 1 != 0).map(|(_, words)| words)
    }

    /// Tells the context of those that `errstate` governs.
    pub fn report(self, cx: &mut dyn Context, operation: &str) -> Result<()> {
        if self.has(Self::NEGATIVE_POWER) {
            crate::error::bail!(Value, "Integers to negative integer powers are not allowed.");
        }
        match self.0 & 15 {
            0 => Ok(()),
            met => cx.conditions(Self(met), operation),
        }
    }
}

impl BitOr for Conditions {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Conditions {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// Counts the items that an operation has handled, and polls the context after each batch of them.
#[derive(Debug, Default)]
pub struct Pace(usize);

impl Pace {
    /// Items between polls.
    pub const BATCH: usize = 1 << 16;

    #[inline]
    pub fn advance(&mut self, cx: &mut dyn Context, items: usize) -> Result<()> {
        self.0 = self.0.saturating_add(items);
        if self.0 < Self::BATCH {
            return Ok(());
        }
        self.0 = 0;
        cx.poll()
    }
}
