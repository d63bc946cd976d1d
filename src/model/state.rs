//! What the object model keeps for each VM.

use rustc_hash::FxHashMap;

use super::{Ancestors, Special};
use crate::runtime::{Class, Exc, Gc, Symbol, Tracer, Value};

pub struct State {
    pub(super) specials: [Option<Symbol>; Special::COUNT],
    pub(super) exception_classes: [Option<Gc<Class>>; Exc::ALL.len()],
    /// The containers whose `repr` is being written.
    pub(super) printing: Ancestors,
    /// The identities of objects that have no room for one, by address. Each is kept alive, so that none is reused.
    pub(super) identities: FxHashMap<u64, (Value, u32)>,
}

impl State {
    pub fn new() -> Self {
        Self {
            specials: [None; _],
            exception_classes: [None; _],
            printing: Ancestors::default(),
            identities: FxHashMap::default(),
        }
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.objects(self.exception_classes.iter().flatten().copied());
        self.identities.values().for_each(|&(value, _)| tracer.value(value));
    }
}
