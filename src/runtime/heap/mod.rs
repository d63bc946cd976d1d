//! The garbage-collected heap: non-moving mark and sweep, with bump allocation through the free runs of each block.
//!
//! Invariants:
//! - Allocation never collects. It raises a flag, and the collector runs at the next safepoint.
//! - The native stack and the interpreter's registers are scanned conservatively, interior pointers included, so a
//!   `Value` or `Gc` in a Rust local needs no rooting. One kept only in a `Vec` or `Box` is **not** seen: across anything
//!   that can reach a safepoint (a call, an iteration step, a special method), keep such values in a [`Rooted`] or a
//!   script list, or hold a [`pause::NoCollection`].
//! - The items of lists and dicts live in heap buffers too, so most objects die without being visited.

mod block;
mod cell;
mod collect;
mod external;
mod gc;
mod gc_ref;
mod pause;
mod rooted;
#[cfg(test)]
mod tests;
mod traced;

use std::alloc::{self, Layout};
use std::ptr::NonNull;
use std::rc::Rc;
use std::sync::Arc;

use block::{BLOCK_SIZE, Block, CELL_SIZES};
pub use block::{MAX_SMALL_SIZE, size_class};
pub use cell::HeapCell;
pub(super) use cell::HeapRefCell;
pub use collect::{Keeper, Tracer};
pub(super) use gc::offsets;
pub use gc::{Buffer, Gc, HEADER_SIZE, Header, Managed, ObjectKind};
pub use gc_ref::GcRef;
pub use rooted::{Rooted, RootedVec};
pub use traced::Traced;

use super::{Request, Signals};

const CACHE_LINE: usize = 64;
/// With the room that an allocator adds to align it, a mebibyte.
const CHUNK_SIZE: usize = 31 * BLOCK_SIZE;
/// The least that is allocated between two collections: small enough to stay in cache.
const MIN_BUDGET: usize = 4 << 20;
/// Enough to reach a safepoint and report an error. It is never touched, so it costs only address space.
const RESERVE_SIZE: usize = 8 << 20;

/// The free run that a size class is allocating from. Compiled code bumps `cursor` itself.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Run {
    pub cursor: usize,
    pub limit: usize,
}

#[derive(Default)]
struct SizeClass {
    current: Option<Block>,
    /// Blocks that the last collection left with room.
    available: Vec<Block>,
}

struct Large {
    address: usize,
    size: usize,
    /// Unused bytes before the object.
    padding: usize,
}

/// An object that owns memory outside the heap.
struct Finalizable {
    object: NonNull<Header>,
    external_bytes: usize,
}

pub struct Heap {
    runs: [Run; CELL_SIZES.len()],
    classes: [SizeClass; CELL_SIZES.len()],
    /// Start addresses, sorted.
    chunks: Vec<usize>,
    used_blocks: Vec<Block>,
    /// Start addresses of blocks that belong to no size class.
    free_blocks: Vec<usize>,
    large: Vec<Large>,
    finalizable: Vec<Finalizable>,
    external: Option<Rc<external::External>>,
    rooted: rooted::RootList,
    pauses: pause::Pauses,
    live_bytes: usize,
    /// How much of the stacks the last collection had to look up.
    stack_bytes: usize,
    allocated_bytes: usize,
    budget: usize,
    limit: Option<usize>,
    /// Given back when the machine refuses memory, since small allocations have no way to fail.
    reserve: Vec<u8>,
    stressed: bool,
    last_identity: u32,
    signals: Arc<Signals>,
}

impl Heap {
    pub fn new(signals: Arc<Signals>) -> Self {
        Self {
            runs: Default::default(),
            classes: Default::default(),
            chunks: Vec::new(),
            used_blocks: Vec::new(),
            free_blocks: Vec::new(),
            large: Vec::new(),
            finalizable: Vec::new(),
            external: None,
            rooted: Default::default(),
            pauses: Default::default(),
            live_bytes: 0,
            stack_bytes: 0,
            allocated_bytes: 0,
            budget: MIN_BUDGET,
            limit: None,
            reserve: Vec::new(),
            stressed: false,
            last_identity: 0,
            signals,
        }
    }

    pub fn limit(&self) -> Option<usize> {
        self.limit
    }

    pub fn set_limit(&mut self, limit: Option<usize>) {
        self.limit = limit;
        self.plan_next_collection();
    }

    /// Collects as often as a long-running test can bear, and overwrites what dies.
    pub fn stress(&mut self) {
        self.stressed = true;
        self.plan_next_collection();
    }

    /// The size of what survived the last collection.
    pub fn live_bytes(&self) -> usize {
        self.live_bytes
    }

    /// Whether `bytes` more could possibly fit the limit. Garbage cannot be told from live data until the next
    /// safepoint, so the heap may reach twice the limit before then.
    pub fn admits(&self, bytes: usize) -> bool {
        self.limit.is_none_or(|limit| bytes <= limit && (self.live_bytes + self.allocated_bytes + bytes) / 2 <= limit)
    }

    #[inline]
    pub(super) fn alloc<T: Managed>(&mut self, value: T) -> Gc<T> {
        self.alloc_with_tail(value, 0)
    }

    /// Leaves `tail` bytes after the object, which the caller fills before the next safepoint.
    #[inline(always)]
    pub(super) fn alloc_with_tail<T: Managed>(&mut self, value: T, tail: usize) -> Gc<T> {
        let object = self.alloc_unfinalized(value, tail);
        if std::mem::needs_drop::<T>() {
            self.finalize_later(object, 0);
        }
        object
    }

    /// As `alloc_with_tail`, but the value is never dropped unless it is passed to `finalize_later`.
    #[inline(always)]
    pub(super) fn alloc_unfinalized<T: Managed>(&mut self, value: T, tail: usize) -> Gc<T> {
        let size = HEADER_SIZE + size_of::<T>() + tail;
        let cell = self.alloc_cell(T::KIND, size).unwrap_or_else(|| self.alloc_from_reserve(T::KIND, size));
        // SAFETY: the cell is fresh, has its header, and has room for a `T` after it.
        unsafe { Gc::initialize(cell, value) }
    }

    pub(super) fn finalize_later<T: Managed>(&mut self, object: Gc<T>, external_bytes: usize) {
        self.finalizable.push(Finalizable { object: object.header().into(), external_bytes });
        self.charge(external_bytes + size_of::<Finalizable>());
    }

    /// Uninitialised bytes, or `None` if the machine refuses them.
    #[inline]
    pub(super) fn alloc_buffer(&mut self, bytes: usize) -> Option<Gc<Buffer>> {
        let cell = self.alloc_cell(ObjectKind::Buffer, bytes.checked_add(HEADER_SIZE)?)?;
        // SAFETY: the cell is fresh and has its header; a `Buffer` has no size.
        Some(unsafe { Gc::initialize(cell, Buffer) })
    }

    /// Counts memory outside the heap toward the next collection.
    pub fn charge(&mut self, bytes: usize) {
        self.allocated_bytes += bytes;
        if self.allocated_bytes >= self.budget && !self.puts_off_collection() {
            self.signals.raise(Request::Collect);
        }
    }

    /// A number that stands for an object's address in hashes and printed text. Numbers are handed out in the order in
    /// which they are asked for, so they do not depend on what the JIT did.
    pub fn identity(&mut self, header: &Header) -> u32 {
        if header.aux.get() == 0 {
            self.last_identity = self.last_identity.checked_add(1).unwrap_or(1);
            header.aux.set(self.last_identity);
        }
        header.aux.get()
    }

    pub fn run(&mut self, class: usize) -> *mut Run {
        &raw mut self.runs[class]
    }

    /// Every object of a type that needs dropping, dead ones that are not yet collected included.
    pub(super) fn all<T: Managed>(&self) -> impl Iterator<Item = Gc<T>> {
        // SAFETY: an object stays in this list only until it is collected, and its kind is checked.
        self.finalizable.iter().filter_map(|entry| unsafe {
            (entry.object.as_ref().kind == T::KIND).then(|| Gc::from_address(entry.object.as_ptr() as usize))
        })
    }

    /// A cell of `size` bytes with only its header written, for deoptimisation to fill.
    ///
    /// # Safety
    /// It must be made a valid object of that kind before the next safepoint.
    pub unsafe fn alloc_blank(&mut self, kind: ObjectKind, size: usize) -> Option<NonNull<Header>> {
        self.alloc_cell(kind, size.max(HEADER_SIZE))
    }

    #[inline(always)]
    fn alloc_cell(&mut self, kind: ObjectKind, size: usize) -> Option<NonNull<Header>> {
        let is_large = size > MAX_SMALL_SIZE;
        let address = if is_large { self.alloc_large(size)? } else { self.alloc_small(size_class(size)) };
        let cell = address as *mut Header;
        // SAFETY: both allocators return at least `size` writable bytes, which is at least a header.
        unsafe {
            cell.write(Header::new(kind, is_large));
            Some(NonNull::new_unchecked(cell))
        }
    }

    #[inline(always)]
    fn alloc_small(&mut self, class: usize) -> usize {
        if self.runs[class].cursor == self.runs[class].limit {
            self.refill(class);
        }
        let run = &mut self.runs[class];
        let cell = run.cursor;
        run.cursor += CELL_SIZES[class];
        cell
    }

    /// Gives an exhausted size class a new run.
    #[cold]
    #[inline(never)]
    pub fn refill(&mut self, class: usize) {
        assert_eq!(self.runs[class].cursor, self.runs[class].limit, "the rest of a run would pass for objects");
        loop {
            if let Some(run) = self.classes[class].current.and_then(Block::take_run) {
                self.runs[class] = run;
                return self.charge(run.limit - run.cursor);
            }
            let block = self.classes[class].available.pop().unwrap_or_else(|| self.new_block(class));
            self.classes[class].current = Some(block);
        }
    }

    fn new_block(&mut self, class: usize) -> Block {
        let address = self.free_blocks.pop().unwrap_or_else(|| self.new_chunk());
        // SAFETY: the address is an aligned block of a chunk that nothing else uses.
        let block = unsafe { Block::format(address, class) };
        self.used_blocks.push(block);
        block
    }

    /// Returns the chunk's first block and frees the rest.
    fn new_chunk(&mut self) -> usize {
        let chunk = loop {
            // SAFETY: the layout has a size.
            match unsafe { alloc::alloc(chunk_layout()) } as usize {
                0 => self.fall_back_on_reserve(CHUNK_SIZE),
                chunk => break chunk,
            }
        };
        self.chunks.insert(self.chunks.partition_point(|&other| other < chunk), chunk);
        self.free_blocks.extend((1..CHUNK_SIZE / BLOCK_SIZE).rev().map(|index| chunk + index * BLOCK_SIZE));
        chunk
    }

    #[inline(never)]
    fn alloc_large(&mut self, size: usize) -> Option<usize> {
        // Allocators round sizes so that the rows of a matrix would compete for the same few cache sets.
        let padding = self.large.len() * CACHE_LINE % (size / 4).next_multiple_of(CACHE_LINE).min(4096);
        // SAFETY: the layout has a size.
        let start = NonNull::new(unsafe { alloc::alloc(large_layout(size.checked_add(padding)?)?) })?;
        let address = start.as_ptr() as usize + padding;
        self.large.push(Large { address, size, padding });
        self.charge(size);
        Some(address)
    }

    #[cold]
    #[inline(never)]
    fn alloc_from_reserve(&mut self, kind: ObjectKind, size: usize) -> NonNull<Header> {
        loop {
            self.fall_back_on_reserve(size);
            if let Some(cell) = self.alloc_cell(kind, size) {
                return cell;
            }
        }
    }

    /// Lets the script go on to its next safepoint, and fail there.
    fn fall_back_on_reserve(&mut self, wanted: usize) {
        if self.reserve.capacity() == 0 {
            alloc::handle_alloc_error(large_layout(wanted).unwrap_or_else(chunk_layout));
        }
        self.release_reserve();
        self.signals.raise(Request::OutOfMemory);
    }

    /// A script that catches the error gets a collection before the reserve is used up, which takes it back if it can.
    pub fn release_reserve(&mut self) {
        self.budget = self.budget.min(self.allocated_bytes + RESERVE_SIZE / 8);
        self.reserve = Vec::new();
    }

    /// A small heap goes without, so that idle engines stay cheap.
    fn restore_reserve(&mut self) {
        if self.live_bytes >= RESERVE_SIZE / 4 {
            let _ = self.reserve.try_reserve_exact(RESERVE_SIZE);
        }
    }

    fn plan_next_collection(&mut self) {
        // Memory outside the heap takes no time to mark, so it earns little delay.
        let visited = self.live_bytes.saturating_sub(self.external_bytes() / 8 * 7) + self.stack_bytes;
        let wanted = if self.stressed { visited / 8 } else { MIN_BUDGET.max(visited / 4 * 3) };
        // Near the limit, collect sooner, but not so often that the script stops making progress.
        let room = self.limit.map_or(usize::MAX, |limit| limit.saturating_sub(self.live_bytes).max(limit / 8));
        self.budget = wanted.min(room);
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        // SAFETY: nothing can use the objects any more, and each allocation is freed with the layout that made it.
        unsafe {
            self.finalizable.iter().for_each(|entry| gc::finalize(entry.object));
            self.large.iter().for_each(|large| large.free());
            self.chunks.iter().for_each(|&chunk| alloc::dealloc(chunk as *mut u8, chunk_layout()));
        }
    }
}

impl Large {
    /// # Safety
    /// The object must be dead, and freed only once.
    unsafe fn free(&self) {
        // SAFETY: `alloc_large` made the allocation with this layout.
        unsafe {
            alloc::dealloc(
                (self.address - self.padding) as *mut u8,
                large_layout(self.size + self.padding).unwrap_unchecked(),
            )
        }
    }
}

fn chunk_layout() -> Layout {
    Layout::from_size_align(CHUNK_SIZE, BLOCK_SIZE).expect("the block size is a power of two")
}

fn large_layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size, 16).ok()
}
