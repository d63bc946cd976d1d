//! The right to empty a buffer, which whoever ends the process can take for good, even in a signal handler.
//!
//! Invariant: seizing never waits, since a handler may have interrupted the owner's own thread. If the owner is busy, it
//! does the seizer's work itself as soon as it has finished.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::SeqCst;

const BUSY: u8 = 1;
const SEIZED: u8 = 2;

/// A lock with one owning thread, which can be seized once.
#[derive(Debug, Default)]
pub struct Turn {
    state: AtomicU8,
    heir: OnceLock<fn()>,
}

impl Turn {
    /// A turn that nobody has.
    pub const fn new() -> Self {
        Self { state: AtomicU8::new(0), heir: OnceLock::new() }
    }

    /// For the owner. `work` must not allocate or wait for long. Once the turn has been seized this never returns, as the
    /// process is about to end.
    pub fn take<T>(&self, work: impl FnOnce() -> T) -> T {
        while self.state.compare_exchange(0, BUSY, SeqCst, SeqCst).is_err() {
            std::thread::park();
        }
        let result = work();
        if self.state.fetch_and(!BUSY, SeqCst) & SEIZED != 0 {
            self.heir.get().inspect(|heir| heir());
        }
        result
    }

    /// Shuts the owner out and calls `heir`: now, or else on the owner's thread when its work is done.
    pub fn seize(&self, heir: fn()) {
        if self.heir.set(heir).is_ok() && self.state.fetch_or(SEIZED, SeqCst) & BUSY == 0 {
            heir();
        }
    }

    /// Whether the owner has had its last turn.
    pub fn is_seized(&self) -> bool {
        self.state.load(SeqCst) == SEIZED
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    #[test]
    fn a_busy_owner_calls_the_heir_afterwards() {
        static CALLS: AtomicUsize = AtomicUsize::new(0);
        let (busy, idle, heir) = (Turn::new(), Turn::new(), || _ = CALLS.fetch_add(1, SeqCst));
        busy.take(|| {
            busy.seize(heir);
            assert!(CALLS.load(SeqCst) == 0 && !busy.is_seized());
        });
        assert!(CALLS.load(SeqCst) == 1 && busy.is_seized());
        idle.seize(heir);
        assert!(CALLS.load(SeqCst) == 2 && idle.is_seized());
    }
}
