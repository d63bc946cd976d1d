//! Python's built-in functions, types and modules, which Scriptling shares.
//!
//! Invariant: everything here is a static table or embedded text, and costs nothing until a script names it.

pub mod builtins;
pub mod import;
pub mod io;
pub mod modules;
pub mod numpy;
pub mod sort;
mod sources;
pub mod text;
pub mod types;
pub mod unsupported;
pub mod warnings;
