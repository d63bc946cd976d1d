//! The runtime's operations, in the form that compiled code calls for a fast path that is too long to expand.
//!
//! Invariant: unless it says that it writes everything, a helper runs no script code, reaches no safepoint and never
//! throws. Where the full operation would, it *declines* with nothing changed, and the interpreter does the work.

/// Describes the `extern "C"` function of that name, with a `_` for each parameter. Its Rust type says the rest.
macro_rules! helper {
    ($function:ident($($param:ty),*)) => {
        Helper::new(stringify!($function), $function as extern "C" fn($($param),*) -> _, $function as *const ())
    };
}

mod abi;
mod arrays;
mod collections;
mod control;
mod numbers;
mod objects;

use std::hash::{Hash, Hasher};

pub use abi::{INTEGER, Param};
pub use arrays::*;
pub use collections::*;
pub use control::*;
pub use numbers::*;
pub use objects::*;

use super::ir::memory::Effects;
use super::ir::signature::{Motion, Operand};
use crate::runtime::{FloatFunction, Tag, TypeSet, Vm};
use abi::{CFunction, Given};

#[derive(Clone, Copy)]
pub struct Helper {
    pub name: &'static str,
    pub address: *const (),
    pub params: &'static [Param],
    pub result: TypeSet,
    pub declines: bool,
    pub throws: bool,
    pub motion: Motion,
    pub reads: Effects,
    pub writes: Effects,
}

impl PartialEq for Helper {
    /// The linker may give two functions with the same code one address.
    fn eq(&self, other: &Self) -> bool {
        (self.address, self.returned(), self.params) == (other.address, other.returned(), other.params)
    }
}

impl Eq for Helper {}

impl Hash for Helper {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.address.hash(state);
    }
}

impl Helper {
    /// The tag of the result with which a helper declines. No script value has it.
    pub const DECLINED: Tag = Tag::Cell;

    /// A helper that depends only on its arguments. `address` is that of the function.
    const fn new<F: CFunction>(name: &'static str, _: F, address: *const ()) -> Self {
        const { assert!(!abi::splits_a_value(F::PARAMS)) };
        let (reads, writes) = (Effects::NONE, Effects::NONE);
        Self {
            name,
            address,
            params: F::PARAMS,
            result: F::Result::TYPES,
            declines: F::Result::DECLINES,
            throws: F::Result::THROWS,
            motion: Motion::Free,
            reads,
            writes,
        }
    }

    const fn reading(self, reads: Effects) -> Self {
        Self { reads, ..self }
    }

    const fn allocating(self) -> Self {
        Self { motion: Motion::Fixed, ..self }
    }

    const fn writing(self, writes: Effects) -> Self {
        Self { writes, motion: Motion::Irreversible, ..self }
    }

    /// For a helper that may decline, and whose arguments settle the type of its result.
    pub fn giving(self, tag: Tag) -> Self {
        assert!(self.declines && self.result.contains(tag));
        Self { result: tag.into(), ..self }
    }

    /// The types of a call of it. It returns a value of these as compiled code holds one.
    pub fn returned(self) -> TypeSet {
        if self.declines { self.result | Self::DECLINED.into() } else { self.result }
    }

    pub fn math(function: FloatFunction) -> Self {
        match function {
            FloatFunction::Unary(math) => helper!(math(_)),
            FloatFunction::Binary(math) => helper!(math(_, _)),
            _ => unreachable!("the other functions are instructions"),
        }
    }

    /// A formula's host function, which takes a context and then floats.
    pub fn host(address: *const (), arity: usize) -> Self {
        const PARAMS: &[Param] = &{
            let mut params = [Param::Unboxed(Operand::FLOAT); 9];
            params[0] = Param::Unboxed(Operand::ADDRESS);
            params
        };
        Self { name: "host", address, params: &PARAMS[..=arity], ..HYPOT }.writing(Effects::NONE)
    }

    pub fn draw(draw: extern "C" fn(&mut Vm) -> f64) -> Self {
        helper!(draw(_)).writing(Effects::NONE)
    }
}
