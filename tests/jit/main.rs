//! Tests that the JIT really does what it is for: what it compiles, when it falls back, and the IR that it leaves.

mod arrays;
mod background;
mod collector;
mod nans;
mod passes;
mod tiering;
