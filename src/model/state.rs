//! What the object model keeps for each VM.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Ancestors;
use crate::runtime::{Extension, Tracer, Value};

#[derive(Default)]
pub(super) struct State {
    /// The containers whose `repr` is being written.
    pub printing: RefCell<Ancestors>,
    /// The identities of objects that have no room for one, by address. Each is kept alive, so that none is reused.
    pub identities: RefCell<FxHashMap<u64, (Value, u32)>>,
}

impl Extension for State {
    fn trace(&self, tracer: &mut Tracer) {
        self.identities.borrow().values().for_each(|&(value, _)| tracer.value(value));
    }
}
