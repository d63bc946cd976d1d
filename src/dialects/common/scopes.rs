//! Lexical scopes for languages in which every block has its own.
//!
//! Invariant: a look-up takes constant time, however deeply the blocks nest.

use rustc_hash::FxHashMap;

use crate::syntax::ast::Name;

/// What each visible name stands for. The outermost block is always open.
#[derive(Clone)]
pub struct BlockScopes<T> {
    /// The declarations of each name with the depths of their blocks, innermost last.
    visible: FxHashMap<Name, Vec<(usize, T)>>,
    /// The names that each inner block has declared.
    blocks: Vec<Vec<Name>>,
}

impl<T> Default for BlockScopes<T> {
    fn default() -> Self {
        Self { visible: FxHashMap::default(), blocks: Vec::new() }
    }
}

impl<T> BlockScopes<T> {
    pub fn open(&mut self) {
        self.blocks.push(Vec::new());
    }

    pub fn close(&mut self) {
        for name in self.blocks.pop().unwrap_or_default() {
            self.visible.get_mut(&name).and_then(Vec::pop);
        }
    }

    pub fn is_outermost(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn lookup(&self, name: &str) -> Option<&T> {
        self.visible.get(name)?.last().map(|(_, meaning)| meaning)
    }

    /// Whether the current block has declared `name`.
    pub fn is_declared_here(&self, name: &str) -> bool {
        self.visible.get(name).and_then(|all| all.last()).is_some_and(|&(depth, _)| depth == self.blocks.len())
    }

    /// Gives `name` a meaning for the rest of the current block, hiding any that it had.
    pub fn declare(&mut self, name: Name, meaning: T) {
        self.visible.entry(name.clone()).or_default().push((self.blocks.len(), meaning));
        if let Some(block) = self.blocks.last_mut() {
            block.push(name);
        }
    }
}
