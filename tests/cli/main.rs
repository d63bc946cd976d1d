//! The `hotloop` command, as a user meets it.

mod check;
mod compare;
mod errors;
#[cfg(unix)]
mod explain;
#[cfg(target_os = "linux")]
mod machine;
mod run;
mod saving;
#[cfg(unix)]
mod streams;
mod support;
#[cfg(unix)]
mod terminal;
