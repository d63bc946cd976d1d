//! Facts that compiled code relies on without checking, and how it learns that one no longer holds.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::{Extension, Symbol};

/// Why an assumption broke.
#[derive(Clone, Copy)]
pub enum Change {
    /// A global or class variable that had held one value got another, or was deleted.
    Rebound(Symbol),
    /// A variable or an attribute got a value of a type that it never had before.
    NewType(Symbol),
    /// A class gained or lost an attribute.
    ClassLayout(Symbol),
    /// A function was called with a type of argument that its compiled code does not take.
    Signature,
    /// Fewer calls may be active at once than before.
    DepthLimit,
    /// Underflow is no longer ignored.
    Underflow,
}

pub trait Dependent {
    fn invalidate(&self, change: Change);
}

#[derive(Default)]
pub struct Watchers(RefCell<Vec<Weak<dyn Dependent>>>);

/// Compiled code with inlined calls, which has checked their depth once, on entry.
#[derive(Default)]
pub struct DepthLimitWatchers(pub Watchers);

impl Extension for DepthLimitWatchers {}

impl Watchers {
    pub fn add(&self, dependent: &Rc<impl Dependent + 'static>) {
        let mut watchers = self.0.borrow_mut();
        if watchers.len() == watchers.capacity() {
            watchers.retain(|watcher| watcher.strong_count() > 0);
        }
        watchers.push(Rc::downgrade(dependent) as Weak<dyn Dependent>);
    }

    pub fn notify(&self, change: Change) {
        self.0.take().iter().filter_map(Weak::upgrade).for_each(|dependent| dependent.invalidate(change));
    }
}
