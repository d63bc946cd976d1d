//! `np.random`, with NumPy's seeded streams.
//!
//! A source of [`Bits`] feeds a [`Sampler`], which is a legacy [`RandomState`] or a [`Generator`]. A sampler's methods
//! make single draws. The functions here check and broadcast parameters, and fill arrays. Where they take a `size` of
//! `None` and give an array with no axes, NumPy gives its item.
//!
//! Invariant: each draw takes the bits that NumPy's takes and rounds as it does, so the order of the arithmetic is
//! fixed.

mod binomial;
mod bits;
mod choice;
mod distribution;
mod fill;
mod gamma;
mod generator;
mod integers;
mod legacy;
mod mt19937;
mod pcg64;
mod poisson;
mod rule;
mod sampler;
mod seed_sequence;
mod shuffle;
mod vectors;
mod ziggurat;

pub use bits::{BitGenerator, Bits};
pub use choice::Choice;
pub use distribution::{Distribution, Parameter};
pub use generator::{Generator, Standard};
pub use integers::Integers;
pub use legacy::{LegacySeed, LegacyState, RandomState};
pub use mt19937::Mt19937;
pub use pcg64::Pcg64;
pub use sampler::{Sampler, Stream};
pub use seed_sequence::SeedSequence;
pub use shuffle::{permutation, shuffle, shuffle_slice};
pub use vectors::{dirichlet, multinomial, multivariate_normal};
