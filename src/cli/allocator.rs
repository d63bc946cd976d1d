//! mimalloc, with huge pages only once a script has shown that it will fill them.
//!
//! They speed up large heaps, but clearing the first few would take longer than the rest of start-up.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use mimalloc::MiMalloc;

use super::last_resort;

/// Only allocations of this size are counted, to keep the others quick.
const NOTABLE: usize = 4 << 10;
const HUGE_PAGE: usize = 2 << 20;
/// How much address space mimalloc reserves at a time.
const ARENA: usize = 1 << 30;

static REQUESTED: AtomicUsize = AtomicUsize::new(0);
/// The start of the last stretch for which huge pages were asked.
static ADVISED: AtomicUsize = AtomicUsize::new(0);

thread_local!(static RUNS_SCRIPTS: Cell<bool> = const { Cell::new(false) });

pub struct Allocator;

impl Allocator {
    /// Only this thread's allocations count toward huge pages.
    pub fn watch_this_thread(&self) {
        RUNS_SCRIPTS.set(true);
    }
}

#[cold]
fn note(address: usize, size: usize) {
    // The compiler's thread frees what it takes at once, and the script would wait at its exit for a page to be cleared.
    let counted = if RUNS_SCRIPTS.get() { size } else { 0 };
    if REQUESTED.fetch_add(counted, Relaxed) < HUGE_PAGE || address.wrapping_sub(ADVISED.load(Relaxed)) < ARENA {
        return;
    }
    let start = address / HUGE_PAGE * HUGE_PAGE;
    ADVISED.store(start, Relaxed);
    // SAFETY: this advice changes no memory's contents, and is ignored for addresses that are not mapped.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::madvise(start as *mut libc::c_void, ARENA.max(size), libc::MADV_HUGEPAGE);
    }
}

#[inline(always)]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        last_resort::note_refusal();
    }
    block
}

// SAFETY: every request is passed on unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the ones that mimalloc needs, here and below.
        let block = unsafe { MiMalloc.alloc(layout) };
        if layout.size() >= NOTABLE && !block.is_null() {
            note(block as usize, layout.size());
        }
        checked(block)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        checked(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        checked(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
