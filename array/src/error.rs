//! Errors, each with the class of exception that NumPy raises for it.

use std::fmt;

/// The class of exception that an [`Error`] becomes in a script. Most are named after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Value,
    Type,
    Index,
    /// `numpy.exceptions.AxisError`, which is both a `ValueError` and an `IndexError`.
    Axis,
    Overflow,
    Memory,
    FloatingPoint,
    /// `numpy.linalg.LinAlgError`
    LinAlg,
    /// `EOFError`
    Eof,
    /// `OSError`
    Os,
    /// NumPy can do this and we cannot, so a host may take the call over.
    Unsupported,
    /// The [`Context`](crate::Context) stopped the work, and knows why.
    Stopped,
}

/// Why an operation failed. It is one word, so that results stay in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, String)>);

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Box::new((kind, message.into())))
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    pub fn message(&self) -> &str {
        &self.0.1
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

/// `error!(Value, "bad {x}")` makes an [`Error`].
macro_rules! error {
    ($kind:ident, $($message:tt)*) => { $crate::Error::new($crate::ErrorKind::$kind, format!($($message)*)) };
}

/// `bail!(Value, "bad {x}")` returns an [`Error`].
macro_rules! bail {
    ($($error:tt)*) => { return Err($crate::error::error!($($error)*)) };
}

pub(crate) use {bail, error};

/// Shows a shape as Python shows a tuple. The alternate form has no spaces, as in most of NumPy's messages.
pub(crate) struct Tuple<'a, T>(pub &'a [T]);

impl<T: fmt::Display> fmt::Display for Tuple<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items: Vec<_> = self.0.iter().map(T::to_string).collect();
        let separator = if f.alternate() { "," } else { ", " };
        write!(f, "({}{})", items.join(separator), if items.len() == 1 { "," } else { "" })
    }
}
