//! Memory outside the heap that several objects may share, as arrays share their items.
//!
//! Invariant: it counts as live until it is freed, which for garbage is when the collector finalises its last holder.

use std::cell::Cell;
use std::rc::Rc;

use hotloop_array::Account;

use super::Heap;

#[derive(Default)]
pub(super) struct External {
    bytes: Cell<usize>,
}

impl Account for External {
    fn release(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() - bytes);
    }
}

impl Drop for External {
    fn drop(&mut self) {
        hotloop_array::release_idle_memory();
        hotloop_array::release_idle_memory();
    }
}

impl Heap {
    /// Freed items are kept for reuse until the second collection that finds them idle.
    pub(super) fn age_external(&self) {
        if self.external.is_some() {
            hotloop_array::release_idle_memory();
        }
    }

    pub(super) fn external_bytes(&self) -> usize {
        self.external.as_ref().map_or(0, |external| external.bytes.get())
    }

    /// Whether that much more would pass the limit, unless some garbage is freed.
    pub(in crate::runtime) fn is_crowded_by(&self, bytes: usize) -> bool {
        self.limit.is_some_and(|limit| (self.live_bytes + self.allocated_bytes).saturating_add(bytes) > limit)
    }

    #[inline]
    pub(in crate::runtime) fn add_external(&mut self, bytes: usize) -> Rc<dyn Account> {
        self.charge(bytes);
        let external = self.external.get_or_insert_default();
        external.bytes.set(external.bytes.get() + bytes);
        external.clone()
    }
}
