//! Tests of the compiler and the verifier.

mod generate;
mod model;
mod python;
mod random;
mod trees;
mod verifier;
