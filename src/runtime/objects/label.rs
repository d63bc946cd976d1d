//! Labels: a byte in each container that belongs to the language, which may note there that the object is shared, frozen or
//! changed. Compiled code tests and sets one inline, through `Intrinsic::HasLabel` and `Intrinsic::SetLabel`.
//!
//! Invariant: a new object has the label zero, a copy too, and the engine itself gives a label no meaning.

use crate::runtime::{Tag, TypeSet, Value};

impl Value {
    /// The types that have a label.
    pub const LABELLED: TypeSet = TypeSet::all_of(&[Tag::List, Tag::Dict, Tag::Set, Tag::Instance]);

    #[inline]
    pub fn label(self) -> Option<u8> {
        self.header().filter(|_| Self::LABELLED.contains(self.tag())).map(|header| header.flavor.get())
    }

    /// Returns whether the value has one.
    #[inline]
    pub fn set_label(self, label: u8) -> bool {
        self.header()
            .filter(|_| Self::LABELLED.contains(self.tag()))
            .inspect(|header| header.flavor.set(label))
            .is_some()
    }
}
