//! The variables in scope at one point of one function.
//!
//! Invariant: look-up takes constant time, and a variable that is declared again hides its earlier self.

use rustc_hash::FxHashMap;

use crate::syntax::ast::Local;

struct Entry<T> {
    local: Local,
    binding: T,
    hides: Option<usize>,
}

pub struct Scopes<T> {
    entries: Vec<Entry<T>>,
    innermost: FxHashMap<Local, usize>,
}

impl<T> Scopes<T> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), innermost: FxHashMap::default() }
    }

    /// How many variables are bound.
    pub fn depth(&self) -> usize {
        self.entries.len()
    }

    pub fn bind(&mut self, local: Local, binding: T) {
        let hides = self.innermost.insert(local, self.entries.len());
        self.entries.push(Entry { local, binding, hides });
    }

    pub fn get(&self, local: Local) -> Option<&T> {
        self.innermost.get(&local).map(|&index| &self.entries[index].binding)
    }

    pub fn get_mut(&mut self, local: Local) -> Option<&mut T> {
        self.innermost.get(&local).map(|&index| &mut self.entries[index].binding)
    }

    /// Removes all but the first `depth` variables, and returns them in the order they were bound.
    pub fn unwind(&mut self, depth: usize) -> Vec<(Local, T)> {
        for entry in self.entries[depth..].iter().rev() {
            match entry.hides {
                Some(index) => self.innermost.insert(entry.local, index),
                None => self.innermost.remove(&entry.local),
            };
        }
        self.entries.drain(depth..).map(|entry| (entry.local, entry.binding)).collect()
    }
}
