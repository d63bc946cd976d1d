//! Sets, which iterate in CPython's order.

use std::cell::Cell;

use crate::runtime::{Gc, Outcome, Tracer, Value, Vm};

#[repr(C)]
pub struct Set {
    pub len: Cell<usize>,
}

impl Gc<Set> {
    /// The first item at or after `position`, and the position that follows it.
    pub fn item_from(self, _position: usize) -> Option<(Value, usize)> {
        todo!()
    }

    /// `None` if finding the key could run script code.
    pub fn contains_plain(self, _key: Value) -> Option<bool> {
        todo!()
    }

    /// `None`, with nothing changed, if finding the key could run script code.
    pub fn add_plain(self, _vm: &mut Vm, _key: Value) -> Option<Outcome<()>> {
        todo!()
    }

    pub fn trace(self, _: &mut Tracer) {}
}
