//! The `hotloop` command, as a user meets it.

mod check;
mod compare;
mod errors;
#[cfg(unix)]
mod explain;
mod run;
mod saving;
#[cfg(unix)]
mod streams;
mod support;
#[cfg(unix)]
mod terminal;
