//! A JIT-accelerated interpreter for numeric Python and five small languages.
//!
//! An [`Engine`] runs scripts in a sandbox, and compiles their hot functions and loops to machine code.
//!
//! ```
//! let mut engine = hotloop::Engine::new();
//! engine.register_fn("rate", |x: f64| x * 0.05);
//! engine.run("def grow(x, n):\n    for _ in range(n):\n        x += rate(x)\n    return x")?;
//! let total: f64 = engine.call("grow", (100.0, 30))?;
//! let answer: i64 = engine.eval("6 * 7")?;
//! assert_eq!((total.round(), answer), (432.0, 42));
//! # Ok::<(), hotloop::Error>(())
//! ```
//!
//! A [`Formula`] is one expression, compiled at once, for a row or for whole columns.
//!
//! ```
//! # let (amplitudes, angles, mut out) = (vec![2.0], vec![0.5], vec![0.0]);
//! let wave = hotloop::Formula::compile("a * sin(x)^2 + 1", &["a", "x"])?;
//! let y: f64 = wave.eval(&[2.0, 0.5])?;
//! wave.eval_columns(&[&amplitudes, &angles], &mut out)?;
//! assert_eq!(out[0], y);
//! # Ok::<(), hotloop::Error>(())
//! ```
//!
//! [`EngineBuilder`] sets the [`Dialect`], the limits, and what scripts may reach. The library installs no allocator and
//! no signal handler.
//!
//! | feature | adds |
//! | --- | --- |
//! | `cli` (default) | The `hotloop` command and its dependencies. A library user can turn it off. |
//! | `serde` | `Serde`, which passes any serde type to and from scripts. |
#![warn(missing_docs)]

#[cfg_attr(not(test), deny(unsafe_code))]
mod api;
#[forbid(unsafe_code)]
mod bytecode;
#[forbid(unsafe_code)]
mod dialects;
mod interp;
mod jit;
#[deny(unsafe_code)]
mod model;
mod runtime;
#[forbid(unsafe_code)]
mod stdlib;
#[forbid(unsafe_code)]
mod syntax;

#[cfg(feature = "serde")]
pub use api::Serde;
#[doc(hidden)]
pub use api::tooling;
pub use api::{
    Arguments, ArrayItem, Call, Engine, EngineBuilder, Error, ErrorKind, Formula, FormulaBuilder, FormulaFn,
    FromScript, Function, HostFn, HostResult, InterruptHandle, JitMode, LentArray, Location, Script, ScriptArray,
    Statistics, ToScript,
};
pub use dialects::Dialect;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/embedding.md")]
struct ExamplesInTheDocs;
