//! Stores of references into objects that are already on the heap.
//!
//! Invariant: each such store tells [`Gc::references_changed`] before the next safepoint, so that is the one place for a
//! write barrier. Filling an object that was allocated since the last safepoint is no such store, and nor is moving
//! references within one object.

use std::cell::{Cell, Ref, RefCell, RefMut};

use super::Gc;

/// A part of an object, or of its buffer, that holds a reference which can change. Anyone may read it, and only
/// [`Gc::write_cell`] writes it.
#[derive(Clone, Default)]
#[repr(transparent)]
pub struct HeapCell<T: Copy>(Cell<T>);

impl<T: Copy> HeapCell<T> {
    #[inline(always)]
    pub(in crate::runtime) const fn new(value: T) -> Self {
        Self(Cell::new(value))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        self.0.get()
    }
}

/// As [`HeapCell`], for a Rust collection of references. Only [`Gc::edit`] changes it.
#[derive(Default)]
pub(in crate::runtime) struct HeapRefCell<T>(RefCell<T>);

impl<T> HeapRefCell<T> {
    #[inline(always)]
    pub fn borrow(&self) -> Ref<'_, T> {
        self.0.borrow()
    }
}

impl<Owner> Gc<Owner> {
    /// `cell` is a part of this object.
    #[inline(always)]
    pub(in crate::runtime) fn write_cell<T: Copy>(self, cell: &HeapCell<T>, value: T) {
        cell.0.set(value);
        self.references_changed();
    }

    /// `cell` is a part of this object. The result must not be held across a safepoint.
    #[inline(always)]
    pub(in crate::runtime) fn edit<T>(self, cell: &HeapRefCell<T>) -> RefMut<'_, T> {
        self.references_changed();
        cell.0.borrow_mut()
    }

    /// The object may now refer to something that it did not at the last safepoint. A collector that marks the whole heap
    /// each time has no need to know. Code that fills raw memory calls this itself.
    #[inline(always)]
    pub(in crate::runtime) fn references_changed(self) {}
}
