//! Lets a time limit or an interrupt cut a long parse short.
//!
//! The signals are kept for the thread, since the place that looks at them is deep inside every generated parser.

use std::cell::RefCell;
use std::sync::Arc;

use crate::runtime::Signals;
use crate::syntax::{Diagnostic, Span};

thread_local! {
    static WATCHED: RefCell<Option<Arc<Signals>>> = const { RefCell::new(None) };
}

/// Runs a front end, which fails early if the script is told to stop. The request is left for the caller to serve.
pub fn interruptibly<T>(signals: Arc<Signals>, front_end: impl FnOnce() -> T) -> T {
    let outer = WATCHED.replace(Some(signals));
    let result = front_end();
    WATCHED.set(outer);
    result
}

pub(super) fn check(span: Span) -> Result<(), Diagnostic> {
    let must_stop = WATCHED.with_borrow(|signals| signals.as_deref().is_some_and(Signals::is_interrupted));
    if must_stop { Err(Diagnostic::syntax("interrupted", span)) } else { Ok(()) }
}
