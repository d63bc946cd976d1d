//! Rust collections whose values the collector sees, wherever the collection itself is kept.
//!
//! Invariant: no `&mut` to the contents is handed out, so no collection can start in the middle of a change.

use std::cell::UnsafeCell;
use std::ops::Deref;
use std::rc::{Rc, Weak};

use super::{Traced, Tracer};
use crate::runtime::Vm;

/// Keeps the values in a `T` alive until it is dropped. It is for the length of a call: as the field of a script object it
/// would keep that object's cycles for good. It costs one allocation more than the `T` alone, and like any Rust
/// collection is outside the memory limit, so a script list suits a length that a script chooses better.
pub struct Rooted<T>(Rc<Contents<T>>);

/// A `Vec` of values that may be held across a safepoint.
pub type RootedVec<T> = Rooted<Vec<T>>;

struct Contents<T>(UnsafeCell<T>);

impl<T: Traced> Traced for Contents<T> {
    fn mark(&self, tracer: &mut Tracer) {
        // SAFETY: only the methods of `Rooted` change the contents, and none of them can collect while it does.
        unsafe { &*self.0.get() }.mark(tracer);
    }
}

impl<T> Deref for Rooted<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: a change needs `&mut self`, and there is no second `Rooted` for these contents.
        unsafe { &*self.0.0.get() }
    }
}

impl<T> Rooted<T> {
    /// The collector does not see the result.
    pub fn into_inner(self) -> T {
        Rc::into_inner(self.0).expect("the heap's reference is weak").0.into_inner()
    }
}

impl<T> RootedVec<T> {
    #[inline]
    pub fn push(&mut self, item: T) {
        // SAFETY: `&mut self` excludes every other reference but the collector's, and pushing does not collect.
        unsafe { &mut *self.0.0.get() }.push(item);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        // SAFETY: as for `push`.
        unsafe { &mut *self.0.0.get() }.pop()
    }

    /// Returns the item that was there.
    #[inline]
    pub fn replace(&mut self, index: usize, item: T) -> T {
        // SAFETY: as for `push`.
        let items = unsafe { &mut *self.0.0.get() };
        std::mem::replace(&mut items[index], item)
    }
}

/// Each item is rooted before the next is asked for, so the iterator may reach a safepoint.
impl<T> Extend<T> for RootedVec<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

/// Everything of one heap that has been rooted, some of it dropped since.
#[derive(Default)]
pub(super) struct RootList(Vec<Weak<dyn Traced>>);

impl RootList {
    fn add(&mut self, root: Weak<dyn Traced>) {
        // Roots mostly end in the reverse order of their making, so the search of the whole list is rare.
        while self.0.pop_if(|last| last.strong_count() == 0).is_some() {}
        if self.0.len() == self.0.capacity() {
            self.forget_dropped();
            self.0.reserve(self.0.len());
        }
        self.0.push(root);
    }

    fn forget_dropped(&mut self) {
        self.0.retain(|root| root.strong_count() > 0);
    }

    pub(super) fn trace(&mut self, tracer: &mut Tracer) {
        self.forget_dropped();
        self.0.iter().filter_map(Weak::upgrade).for_each(|root| root.mark(tracer));
    }

    #[cfg(test)]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
}

impl Vm {
    /// Roots data that was gathered without reaching a safepoint, such as `vm.root(class.members())`.
    pub fn root<T: Traced + 'static>(&mut self, data: T) -> Rooted<T> {
        let contents = Rc::new(Contents(UnsafeCell::new(data)));
        self.heap.rooted.add(Rc::downgrade(&contents) as Weak<dyn Traced>);
        Rooted(contents)
    }

    pub fn rooted_vec<T: Traced + 'static>(&mut self) -> RootedVec<T> {
        self.root(Vec::new())
    }
}
