//! Rust data that refers to the heap, and how the collector finds those references.

use std::cell::Cell;
use std::collections::HashMap;

use super::{Gc, Tracer};
use crate::runtime::iteration::Cursor;
use crate::runtime::{ErrorReport, Pending, Symbol, TraceEntry, Value};

/// Data that can keep script values alive, as the field of an object or inside a [`super::Rooted`].
pub trait Traced {
    fn mark(&self, tracer: &mut Tracer);
}

impl Traced for Value {
    fn mark(&self, tracer: &mut Tracer) {
        tracer.value(*self);
    }
}

impl<T> Traced for Gc<T> {
    fn mark(&self, tracer: &mut Tracer) {
        tracer.object(*self);
    }
}

/// The VM keeps every symbol for good.
impl Traced for Symbol {
    fn mark(&self, _: &mut Tracer) {}
}

impl Traced for Cursor {
    fn mark(&self, tracer: &mut Tracer) {
        self.trace(tracer);
    }
}

impl Traced for TraceEntry {
    fn mark(&self, tracer: &mut Tracer) {
        tracer.object(self.code);
    }
}

impl Traced for ErrorReport {
    fn mark(&self, tracer: &mut Tracer) {
        self.trace.mark(tracer);
    }
}

impl Traced for Pending {
    fn mark(&self, tracer: &mut Tracer) {
        self.trace(tracer);
    }
}

impl<T: Traced> Traced for Option<T> {
    fn mark(&self, tracer: &mut Tracer) {
        self.iter().for_each(|inner| inner.mark(tracer));
    }
}

impl<T: Traced + Copy> Traced for Cell<T> {
    fn mark(&self, tracer: &mut Tracer) {
        self.get().mark(tracer);
    }
}

impl<A: Traced, B: Traced> Traced for (A, B) {
    fn mark(&self, tracer: &mut Tracer) {
        self.0.mark(tracer);
        self.1.mark(tracer);
    }
}

impl<T: Traced> Traced for Vec<T> {
    fn mark(&self, tracer: &mut Tracer) {
        self.iter().for_each(|item| item.mark(tracer));
    }
}

impl<K: Traced, V: Traced, S> Traced for HashMap<K, V, S> {
    fn mark(&self, tracer: &mut Tracer) {
        for (key, value) in self {
            key.mark(tracer);
            value.mark(tracer);
        }
    }
}
