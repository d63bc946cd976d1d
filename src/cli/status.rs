//! How a command ends.

use hotloop::{Error, ErrorKind};

use super::console;

pub const SUCCESS: i32 = 0;
pub const FAILURE: i32 = 1;
pub const USAGE: i32 = 2;
pub const LIMIT: i32 = 3;
pub const INTERRUPTED: i32 = 130;

/// An exit status, or a problem that has yet to be reported.
pub type Outcome = Result<i32, Problem>;

pub enum Problem {
    Engine(Error),
    Command { status: i32, message: String },
}

impl Problem {
    pub fn new(status: i32, message: impl Into<String>) -> Self {
        Self::Command { status, message: message.into() }
    }

    /// Prints it, and returns its exit status.
    pub fn report(&self) -> i32 {
        match self {
            Self::Engine(error) => report(error),
            Self::Command { status, message } => {
                console::note(&format!("{}: {message}", console::Palette::stderr().bad("error")));
                *status
            }
        }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}

pub fn is_limit(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::Timeout | ErrorKind::MemoryLimit | ErrorKind::DepthLimit)
}

/// Prints an error, and returns its exit status.
pub fn report(error: &Error) -> i32 {
    let status = match error.kind() {
        ErrorKind::Exit(status) => return status,
        ErrorKind::Input => USAGE,
        kind if is_limit(kind) => LIMIT,
        ErrorKind::Interrupted => INTERRUPTED,
        _ => FAILURE,
    };
    console::note(&if console::Palette::stderr().is_colored { error.colored_report() } else { error.report() });
    status
}
