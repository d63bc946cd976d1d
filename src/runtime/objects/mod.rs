//! The layout and the primitive operations of each heap type.
//!
//! Invariant: compiled code reads and writes these objects directly, so their layouts are `repr(C)`.

mod array;
mod class;
mod dict;
mod foreign;
mod function;
mod hybrid;
mod instance;
mod label;
mod list;
mod module;
mod ndarray;
mod number;
mod set;
mod string;
mod tuple;

pub use array::Array;
pub use class::Class;
pub use dict::{Dict, Entry};
pub use foreign::{Foreign, Object, UnboxedCall};
pub use function::{Function, Generator, GeneratorState, Method, VarCell};
pub use hybrid::{Hybrid, HybridRules};
pub use instance::{Instance, Shape};
pub use list::{Item, List, Storage};
pub use module::{Module, Mutability, Variable};
pub use ndarray::NdArray;
pub use number::{BigInt, Complex, Range};
pub use set::{Member, Set};
pub use string::{Str, Strings, Symbol};
pub use tuple::Tuple;

pub use super::iteration::Iter;
pub use super::typed::Complex128;
