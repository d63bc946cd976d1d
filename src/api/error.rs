//! The one error type.

use std::fmt;
use std::sync::Arc;

use crate::syntax::{Diagnostic, DiagnosticKind, Source, Span};

/// What went wrong, broadly.
///
/// ```
/// use hotloop::{Engine, ErrorKind};
///
/// let mut engine = Engine::new();
/// assert_eq!(engine.run("1 +* 2").unwrap_err().kind(), ErrorKind::Syntax);
/// assert_eq!(engine.run("1 / 0").unwrap_err().kind(), ErrorKind::Runtime);
/// assert_eq!(engine.run("raise SystemExit(4)").unwrap_err().kind(), ErrorKind::Exit(4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a valid program, or cannot be decoded. Static type errors count too.
    Syntax,
    /// The script uses something that hotloop does not implement.
    Unsupported,
    /// The script failed while it ran, and did not catch the error.
    Runtime,
    /// The host asked for a global that the script has not defined.
    Undefined,
    /// A value does not fit the type that the other side wants.
    Conversion,
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    MemoryLimit,
    /// The limit on call depth was reached.
    DepthLimit,
    /// An [`InterruptHandle`](crate::InterruptHandle) stopped the script.
    Interrupted,
    /// The script asked to end with this status. The process carries on.
    Exit(i32),
    /// A script's file could not be read.
    Input,
    /// The script's output could not be written.
    Output,
    /// A host function panicked, or the host made some other mistake.
    Host,
}

/// A place in a script. It displays as `FILE:LINE:COLUMN`.
///
/// ```
/// let error = hotloop::Engine::new().run("x = 1\ny = missing").unwrap_err();
/// let place = error.location().unwrap();
/// assert_eq!((place.file(), place.line(), place.column()), ("<script>", 2, 5));
/// assert_eq!(place.source_line(), "y = missing");
/// ```
#[derive(Clone)]
pub struct Location {
    pub(super) source: Arc<Source>,
    pub(super) span: Span,
}

impl Location {
    /// The script's name, which for a file is its path.
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u32 {
        self.source.position(self.span.start).line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> u32 {
        self.source.position(self.span.start).column
    }

    /// The text of the line, without its ending.
    pub fn source_line(&self) -> &str {
        self.source.line(self.line())
    }
}

impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && Arc::ptr_eq(&self.source, &other.source)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.column())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A script function that was active when an error arose.
///
/// ```
/// let error = hotloop::Engine::new().run("def half(x):\n    return x / 2\nhalf('ten')").unwrap_err();
/// let calls: Vec<_> = error.call_chain().iter().map(|call| (call.function(), call.location().line())).collect();
/// assert_eq!(calls, [("half", 2), ("<module>", 3)]);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub(super) function: Arc<str>,
    pub(super) location: Location,
}

impl Call {
    /// The function's name, or else `<module>` in Python and `<top level>` in the small languages.
    pub fn function(&self) -> &str {
        &self.function
    }

    /// How far the function had got.
    pub fn location(&self) -> &Location {
        &self.location
    }
}

/// Why a script could not be read, compiled or run.
///
/// It displays as one line. [`report`](Self::report), which `Debug` also shows, adds the source line and the call chain.
/// If the script was handling another error, [`source`](std::error::Error::source) gives that one.
///
/// ```
/// let error = hotloop::Engine::new().eval::<f64>("1 / 0").unwrap_err();
/// assert_eq!(error.to_string(), "<eval>:1:1: ZeroDivisionError: division by zero");
/// assert_eq!(error.exception(), Some("ZeroDivisionError"));
/// assert_eq!(error.message(), "division by zero");
/// assert!(error.report().contains("1 | 1 / 0"));
/// ```
#[derive(Clone)]
pub struct Error(pub(super) Box<Details>);

#[derive(Clone)]
pub(super) struct Details {
    pub kind: ErrorKind,
    pub exception: Option<String>,
    pub message: String,
    pub help: Option<String>,
    pub location: Option<Location>,
    pub call_chain: Vec<Call>,
    pub is_incomplete: bool,
    pub row: Option<usize>,
    pub earlier: Option<(Link, Error)>,
    /// The other problems that were found in the same source.
    pub others: Vec<Error>,
}

/// How an error came of an earlier one.
#[derive(Clone, Copy)]
pub(super) enum Link {
    CausedBy,
    WhileHandling,
}

impl Error {
    /// What went wrong, broadly.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The class of the exception, in a dialect that has exceptions.
    pub fn exception(&self) -> Option<&str> {
        self.0.exception.as_deref()
    }

    /// What went wrong, without the class or the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in a script it went wrong.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The script functions that were active, innermost first. hotloop's own library is left out.
    pub fn call_chain(&self) -> &[Call] {
        &self.0.call_chain
    }

    /// Whether this is a syntax error that more text could mend, so that a prompt should ask for another line.
    ///
    /// ```
    /// assert!(hotloop::Engine::new().echo("[1, 2,").unwrap_err().is_incomplete());
    /// ```
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The index of the row that failed in [`Formula::eval_columns`](crate::Formula::eval_columns), which has an example.
    pub fn row(&self) -> Option<usize> {
        self.0.row
    }

    #[cold]
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            exception: None,
            message: message.into(),
            help: None,
            location: None,
            call_chain: Vec::new(),
            is_incomplete: false,
            row: None,
            earlier: None,
            others: Vec::new(),
        }))
    }

    pub(super) fn from_diagnostic(diagnostic: Diagnostic, source: &Arc<Source>) -> Self {
        let is_unsupported = diagnostic.kind == DiagnosticKind::Unsupported;
        let kind = if is_unsupported { ErrorKind::Unsupported } else { ErrorKind::Syntax };
        let mut error = Self::new(kind, diagnostic.message);
        error.0.help = diagnostic.help;
        error.0.location = Some(Location { source: source.clone(), span: diagnostic.span });
        error.0.is_incomplete = diagnostic.kind == DiagnosticKind::Incomplete;
        error
    }

    /// The first of the diagnostics, which carries the rest along for its report.
    pub(super) fn from_diagnostics(diagnostics: Vec<Diagnostic>, source: &Arc<Source>) -> Self {
        let mut errors = diagnostics.into_iter().map(|diagnostic| Self::from_diagnostic(diagnostic, source));
        let mut first = errors.next().expect("a failure has a diagnostic");
        first.0.others = errors.collect();
        first
    }

    /// The class and the message.
    pub(super) fn headline(&self) -> String {
        match (self.exception(), self.message()) {
            (Some(class), "") => class.to_owned(),
            (Some(class), message) => format!("{class}: {message}"),
            (None, message) => message.to_owned(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(&self.headline())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.earlier.as_ref().map(|(_, earlier)| earlier as _)
    }
}
