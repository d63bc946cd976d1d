//! The containers that a walk over script data is inside, to notice a cycle in constant time.

use rustc_hash::FxHashSet;

use crate::runtime::Value;

/// It roots nothing: a container stays alive because the walk still has to leave it.
#[derive(Default)]
pub struct Ancestors(FxHashSet<(u64, u64)>);

impl Ancestors {
    /// Returns whether the walk was not inside it already.
    pub fn enter(&mut self, container: Value) -> bool {
        self.0.insert((container.tag() as u64, container.bits()))
    }

    pub fn contains(&self, container: Value) -> bool {
        self.0.contains(&(container.tag() as u64, container.bits()))
    }

    pub fn leave(&mut self, container: Value) {
        self.0.remove(&(container.tag() as u64, container.bits()));
    }
}
