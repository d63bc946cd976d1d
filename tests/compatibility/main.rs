//! The promise of version 0.1.0: a crate written against its public API still builds and runs, and its commands, flags,
//! exit statuses, environment variables and JSON fields are all still there. `hotloop::tooling` is not promised.
//!
//! **These files may be added to, but never edited.** They stand for code that users have written and will not change,
//! so when one fails, the fault is in hotloop. For the same reason they share no code with the other tests.

#[cfg(feature = "cli")]
mod command;
mod library;
#[cfg(feature = "serde")]
mod serde_feature;
mod signatures;
