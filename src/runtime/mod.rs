//! The core: values, the heap, the built-in objects, and the cases of each operation that all dialects share. The other
//! cases go to the [`StandardRules`] or the [`Language`].
//!
//! Invariant: each operation is defined once. The interpreter calls it; compiled code inlines its common case and
//! otherwise calls it or deoptimises.

pub mod access;
pub mod activity;
pub mod alerts;
mod call;
mod cleanup;
pub mod code;
mod error;
pub mod frame;
pub mod heap;
pub mod host;
pub mod iteration;
pub mod keys;
mod language;
pub mod lookups;
mod native;
mod native_stack;
pub mod numeric;
pub mod objects;
pub mod operators;
mod safepoint;
mod standard;
pub mod typed;
mod types;
mod value;
mod vm;
pub mod watch;
pub mod words;

pub(crate) use error::throw;
pub use error::{Cause, Exc, Outcome, Pending, Raised, Stop, TraceEntry};
pub use heap::{Gc, GcRef, Keeper, Rooted, RootedVec, Tracer};
pub use language::{ErrorReport, Language, VariableScope};
pub use native::{Args, BuiltinType, FloatFunction, Intrinsic, Native, NativeFn, Role};
pub use objects::*;
pub use safepoint::{Request, Signals};
pub use standard::StandardRules;
pub use types::TypeSet;
pub use value::{Marker, Tag, Value, View};
pub use vm::{Executor, Extension, Tier, Vm};
