//! The bytecode interpreter, which also records the feedback that the JIT specialises on.
//!
//! Every opcode has one general routine, in [`general`], which handles all its cases. The dispatch loop has fast paths for
//! the common ones. Compiled code calls the same general routines for whatever it does not expand.
//!
//! Invariant: the interpreter knows the JIT only as a [`Tier`](crate::runtime::Tier), and records nothing without one.

mod array_feedback;
mod attributes;
mod calls;
mod dispatch;
mod entry;
pub mod general;
mod load;
mod registers;
mod routine;

pub use calls::{as_native, call};
pub use entry::{EXECUTOR, Reentry, call_with_params, continue_frame, leave_generator, push_frame};
pub use load::load;
pub use registers::Registers;
