//! The library's facade: all that a Rust program, or the command line, can see of hotloop.
//!
//! Invariant: no script value leaves [`Engine`]. Values are converted while the VM is entered, where the collector sees
//! them, and a [`Function`] holds only the number of a slot that the VM traces.

#[allow(unsafe_code)]
mod arrays;
mod builder;
mod convert;
mod decode;
mod engine;
mod error;
mod failure;
mod formula;
mod function;
mod host_function;
mod jit;
mod limits;
mod loader;
mod output;
mod report;
mod script;
#[cfg(feature = "serde")]
mod serde;
pub mod tooling;

#[cfg(feature = "serde")]
pub use self::serde::Serde;
pub use arrays::{ArrayItem, LentArray, ScriptArray};
pub use builder::EngineBuilder;
pub use convert::{Arguments, FromScript, ToScript};
pub use engine::Engine;
pub use error::{Call, Error, ErrorKind, Location};
pub use formula::{Formula, FormulaBuilder, FormulaFn};
pub use function::Function;
pub use host_function::{HostFn, HostResult};
pub use jit::{JitMode, Statistics};
pub use limits::InterruptHandle;
pub use script::Script;
