//! Large blocks that arrays have freed, kept so that the next array of that size is not paged in afresh.
//!
//! Invariant: the pool never raises the peak of memory. Before a large block is allocated, at least as many pooled bytes
//! are freed, or all of them.

use std::alloc::{self, Layout};
use std::cell::RefCell;
use std::ptr::NonNull;

/// Allocators keep the pages of smaller blocks anyway.
const LEAST: usize = 256 << 10;
/// A larger array of zeros may be used sparsely, and then untouched fresh pages cost less than clearing old ones.
const MOST_TO_CLEAR: usize = 128 << 20;
const MOST_BLOCKS: usize = 64;

/// What a new block must hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Contents {
    Zeros,
    /// Whoever asked writes each byte before anything reads it.
    Anything,
}

struct Block {
    start: NonNull<u8>,
    layout: Layout,
    /// It was already here at the last call of [`release_idle_memory`].
    is_idle: bool,
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: the global allocator made the block with this layout, and nothing else points into it.
        unsafe { alloc::dealloc(self.start.as_ptr(), self.layout) };
    }
}

// Oldest first.
thread_local!(static POOL: RefCell<Vec<Block>> = const { RefCell::new(Vec::new()) });

/// Frees the large blocks that no array on this thread has reused since the last call. Two calls free them all.
pub fn release_idle_memory() {
    _ = POOL.try_with(|pool| pool.borrow_mut().retain_mut(|block| !std::mem::replace(&mut block.is_idle, true)));
}

/// A block that is at least as large as the layout, and its own layout. All layouts must have the same alignment.
///
/// # Safety
/// The layout's size must not be zero.
#[inline]
pub(crate) unsafe fn allocate(layout: Layout, contents: Contents) -> Option<(NonNull<u8>, Layout)> {
    if layout.size() >= LEAST
        && let Ok(Some(reused)) = POOL.try_with(|pool| reuse(&mut pool.borrow_mut(), layout.size(), contents))
    {
        return Some(reused);
    }
    // SAFETY: the caller vouches for the size.
    let start = unsafe { if contents == Contents::Zeros { alloc::alloc_zeroed(layout) } else { alloc::alloc(layout) } };
    Some((NonNull::new(start)?, layout))
}

/// Takes the newest block that fits closely, or else makes way for a new one.
fn reuse(pool: &mut Vec<Block>, size: usize, contents: Contents) -> Option<(NonNull<u8>, Layout)> {
    let fits = |block: &Block| (size..=size + size / 8).contains(&block.layout.size());
    if let Some(place) = pool.iter().rposition(fits).filter(|_| contents == Contents::Anything || size <= MOST_TO_CLEAR)
    {
        let block = std::mem::ManuallyDrop::new(pool.remove(place));
        if contents == Contents::Zeros {
            // SAFETY: the block has at least this many bytes, and nothing else points into it.
            unsafe { block.start.write_bytes(0, size) };
        }
        return Some((block.start, block.layout));
    }
    let mut freed = 0;
    while freed < size && !pool.is_empty() {
        freed += pool.remove(0).layout.size();
    }
    None
}

/// # Safety
/// The global allocator must have made the block with this layout, and nothing may use it again.
#[inline]
pub(crate) unsafe fn free(start: NonNull<u8>, layout: Layout) {
    let block = Block { start, layout, is_idle: false };
    if layout.size() >= LEAST {
        _ = POOL.try_with(|pool| {
            let mut pool = pool.borrow_mut();
            if pool.len() == MOST_BLOCKS {
                pool.remove(0);
            }
            pool.push(block);
        });
    }
}
