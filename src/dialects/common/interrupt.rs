//! Lets a time limit, an interrupt or the memory limit cut a long parse short.
//!
//! The limits are kept for the thread, since the place that looks at them is deep inside every generated parser.

use std::cell::RefCell;
use std::sync::Arc;

use crate::runtime::Signals;
use crate::syntax::{Diagnostic, Span};

/// An estimate of what each byte of source takes: in tokens, and in the copies of a literal.
const BYTES_PER_SOURCE_BYTE: usize = 16;
/// An estimate of what a token comes to, in the parser's tree, the lowered one and the bytecode.
const BYTES_PER_TOKEN: usize = 512;

struct Limits {
    signals: Arc<Signals>,
    /// The bytes that may still be charged. `None` once they have run out.
    budget: Option<usize>,
}

thread_local! {
    static WATCHED: RefCell<Option<Limits>> = const { RefCell::new(None) };
}

/// Runs a front end, which fails early if the script is told to stop. The request is left for the caller to serve.
///
/// Memory is charged to `budget` before it is taken: the text before it is split into tokens, and the tokens before they
/// are parsed. Gives `None` if that is not enough.
pub fn within_limits<T>(signals: Arc<Signals>, budget: usize, text: &str, front_end: impl FnOnce() -> T) -> Option<T> {
    let budget = budget.checked_sub(text.len().saturating_mul(BYTES_PER_SOURCE_BYTE))?;
    let outer = WATCHED.replace(Some(Limits { signals, budget: Some(budget) }));
    let result = front_end();
    WATCHED.replace(outer)?.budget.map(|_| result)
}

/// Call it before parsing this many tokens.
pub fn charge_tokens(count: usize) -> Result<(), Diagnostic> {
    let is_too_many = WATCHED.with_borrow_mut(|limits| {
        limits.as_mut().is_some_and(|Limits { budget, .. }| {
            *budget = budget.and_then(|left| left.checked_sub(count.saturating_mul(BYTES_PER_TOKEN)));
            budget.is_none()
        })
    });
    if is_too_many { Err(Diagnostic::syntax("out of memory", Span::default())) } else { Ok(()) }
}

pub(super) fn check(span: Span) -> Result<(), Diagnostic> {
    let must_stop = WATCHED.with_borrow(|limits| limits.as_ref().is_some_and(|limits| limits.signals.is_interrupted()));
    if must_stop { Err(Diagnostic::syntax("interrupted", span)) } else { Ok(()) }
}
