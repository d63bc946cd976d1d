//! What each element-wise operation computes, written once against [`Machine`].
//!
//! Invariant: a body reaches numbers only through its machine, and its result and its conditions depend only on its
//! operands. So any machine that implements the primitives as documented gets the same bits and the same warnings.

pub(crate) mod cast;
pub(crate) mod complex;
mod emitter;
pub(crate) mod float;
pub(crate) mod int;
pub(crate) mod kernel;
mod lane;
mod machine;
mod maths;
pub(crate) mod order;
mod reg;
mod routine;

pub use cast::emit_cast;
pub use emitter::{Emitter, Handle};
pub use lane::Lane;
pub use machine::{Binary, Compare, Machine, Unary};
pub(crate) use reg::{Parts, Reg};
pub use routine::{Code, Routine};
