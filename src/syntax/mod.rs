//! Source text, places in it, and the tree that every dialect lowers to.
//!
//! Invariant: nothing here knows about values, bytecode or any one dialect.

pub mod ast;
mod diagnostic;
pub mod notation;
pub mod operators;
mod print;
mod source;

pub use diagnostic::{Diagnostic, DiagnosticKind};
pub use source::{Source, Span};
