//! A JIT-accelerated interpreter for numeric Python and five small languages.
#![allow(dead_code, unused_imports)]

mod bytecode;
mod dialects;
mod interp;
mod runtime;
mod stdlib;
mod syntax;

pub use dialects::Dialect;
