//! Large freed buffers are used again, and never raise the peak of memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use hotloop_array::{Array, DType, Number, Order, Unlimited, release_idle_memory};

const LARGE: usize = 1 << 20;

thread_local! {
    /// The large blocks that this thread has asked for, and those of them that it still has.
    static MADE: Cell<usize> = const { Cell::new(0) };
    static HELD: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request is passed on unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LARGE {
            MADE.set(MADE.get() + 1);
            HELD.set(HELD.get() + 1);
        }
        // SAFETY: the caller's promises are the ones that the system's allocator needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - usize::from(layout.size() >= LARGE));
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

fn zeros(bytes: usize) -> Array {
    Array::zeros(&mut Unlimited, DType::UInt64, &[bytes / 8], Order::C).unwrap()
}

#[test]
fn a_block_is_reused_and_cleared() {
    let made = MADE.get();
    zeros(LARGE + 800).fill(&mut Unlimited, Number::Int(7).into()).unwrap();
    assert_eq!(zeros(LARGE).count_nonzero(&mut Unlimited), Ok(0));
    assert!(MADE.get() <= made + 1);
}

#[test]
fn growing_sizes_do_not_pile_up() {
    for doubling in 0..5 {
        let _live = zeros(LARGE << doubling);
        assert_eq!(HELD.get(), 1);
    }
}

#[test]
fn idle_blocks_are_freed() {
    drop(zeros(LARGE));
    release_idle_memory();
    assert_eq!(HELD.get(), 1);
    release_idle_memory();
    assert_eq!(HELD.get(), 0);
}
