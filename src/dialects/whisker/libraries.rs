//! Whether a script leaves the built-in tables alone, so that `math.floor` can be the function itself and no look-up.
//!
//! Invariant: it goes by spelling, so a local called `math` can only make it more careful.

use rustc_hash::FxHashSet;

use crate::syntax::ast::Name;

const LIBRARIES: [&str; 3] = ["math", "string", "table"];

#[derive(Default)]
pub struct LibraryUse {
    /// How often each library is named other than to take a field, after which anything may store to it.
    escapes: [usize; LIBRARIES.len()],
    stored: FxHashSet<(usize, Name)>,
}

fn position(name: &str) -> Option<usize> {
    LIBRARIES.iter().position(|&library| library == name)
}

impl LibraryUse {
    pub fn note_name(&mut self, name: &str) {
        position(name).inspect(|&library| self.escapes[library] += 1);
    }

    /// A name that has been noted turns out to be followed by a field.
    pub fn note_field(&mut self, name: &str) {
        position(name).inspect(|&library| self.escapes[library] -= 1);
    }

    pub fn note_store(&mut self, name: &str, field: &Name) {
        self.stored.extend(position(name).map(|library| (library, field.clone())));
    }

    /// Whether `name` is a library whose `field` the script cannot have changed.
    pub fn is_untouched(&self, name: &str, field: &Name) -> bool {
        position(name)
            .is_some_and(|library| self.escapes[library] == 0 && !self.stored.contains(&(library, field.clone())))
    }
}
