//! Stretches of Rust code during which nothing is collected.
//!
//! Invariant: a collection that falls due meanwhile is put off, never lost.

use std::ops::{Deref, DerefMut};

use super::Heap;
use crate::runtime::{Request, Vm};

/// The VM, with its collector stopped until this is dropped, so values may lie in any `Vec`, `Box` or closure. Timeouts
/// and interrupts are still served. Garbage piles up meanwhile, so code that calls a script uses a [`super::Rooted`].
#[must_use = "the collector starts again when this is dropped"]
pub struct NoCollection<'vm>(&'vm mut Vm);

#[derive(Default)]
pub(super) struct Pauses {
    active: u32,
    owes_collection: bool,
}

impl Heap {
    /// Returns whether a collection that is due has to wait.
    #[inline]
    pub(super) fn puts_off_collection(&mut self) -> bool {
        self.pauses.owes_collection = self.pauses.active > 0;
        self.pauses.owes_collection
    }
}

impl Vm {
    #[inline]
    pub fn no_collection(&mut self) -> NoCollection<'_> {
        self.heap.pauses.active += 1;
        NoCollection(self)
    }
}

impl Drop for NoCollection<'_> {
    #[inline]
    fn drop(&mut self) {
        let heap = &mut self.0.heap;
        heap.pauses.active -= 1;
        if heap.pauses.owes_collection && !heap.puts_off_collection() {
            heap.signals.raise(Request::Collect);
        }
    }
}

impl Deref for NoCollection<'_> {
    type Target = Vm;

    #[inline(always)]
    fn deref(&self) -> &Vm {
        self.0
    }
}

impl DerefMut for NoCollection<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vm {
        self.0
    }
}
