//! The `hotloop` command, as a user meets it.

mod check;
mod compare;
mod errors;
#[cfg(unix)]
mod explain;
#[cfg(target_os = "linux")]
mod files;
#[cfg(target_os = "linux")]
mod machine;
#[cfg(target_os = "linux")]
mod numpy;
mod process;
mod run;
mod saving;
#[cfg(target_os = "linux")]
mod signals;
#[cfg(unix)]
mod streams;
mod support;
#[cfg(unix)]
mod terminal;
