//! Marking and sweeping.
//!
//! Invariant: marking uses a work list, so the depth of the data never matters to the native stack.

use std::alloc;
use std::ptr::NonNull;

use super::block::{BLOCK_SIZE, Block};
use super::gc::{self, LargeMark};
use super::{CHUNK_SIZE, Gc, Header, Heap, ObjectKind, Run, chunk_layout};
use crate::runtime::Value;

/// A block this full is not worth searching for free cells.
const FULL_ENOUGH: usize = BLOCK_SIZE / 8 * 7;

/// Finds the objects that are still reachable.
pub struct Tracer {
    pending: Vec<NonNull<Header>>,
    keeper: Keeper,
}

/// Why an object has survived a collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keeper {
    Certain,
    /// Only words on the stacks lead to it, which may be stale. The number tells the first of them from the others.
    Doubtful(usize),
}

impl Tracer {
    /// That of the object that is being traced.
    pub fn keeper(&self) -> Keeper {
        self.keeper
    }

    fn finish(&mut self) {
        while let Some(object) = self.pending.pop() {
            // SAFETY: the object was reached from a root.
            unsafe { gc::trace(object, self) };
        }
    }

    #[inline(always)]
    pub fn value(&mut self, value: Value) {
        if let Some(header) = value.header() {
            self.header(header);
        }
    }

    #[inline]
    pub fn values(&mut self, values: &[Value]) {
        values.iter().for_each(|&value| self.value(value));
    }

    #[inline(always)]
    pub fn object<T>(&mut self, object: Gc<T>) {
        self.header(object.header());
    }

    #[inline(always)]
    pub fn objects<T>(&mut self, objects: impl IntoIterator<Item = Gc<T>>) {
        objects.into_iter().for_each(|object| self.object(object));
    }

    #[inline(always)]
    pub fn header(&mut self, header: &Header) {
        let object = NonNull::from(header);
        let address = object.as_ptr() as usize;
        let was_unmarked = match header.large.get() {
            // SAFETY: an object that is not large lies in a block.
            LargeMark::NotLarge => unsafe { Block::containing(address) }.mark(address),
            _ => header.large.replace(LargeMark::Marked) == LargeMark::Unmarked,
        };
        if was_unmarked && header.kind != ObjectKind::Buffer {
            self.pending.push(object);
        }
    }
}

impl Heap {
    /// Frees what neither `words`, which may or may not be pointers, nor `trace_roots` reaches.
    pub(in crate::runtime) fn collect(&mut self, words: &[usize], trace_roots: impl FnOnce(&mut Tracer)) {
        if self.puts_off_collection() {
            return;
        }
        for (class, run) in self.classes.iter_mut().zip(&mut self.runs) {
            if let Some(block) = class.current.take() {
                block.give_back(run.cursor);
            }
            class.available.clear();
            *run = Run::default();
        }
        self.used_blocks.sort_unstable_by_key(|block| block.address());
        self.large.sort_unstable_by_key(|large| large.address);
        // The old marks tell objects from free cells, so doubtful words are settled before the marks are cleared.
        let found: Vec<usize> = words.iter().filter_map(|&word| self.object_at(word)).collect();
        self.used_blocks.iter().for_each(|block| block.clear_marks());

        let mut tracer = Tracer { pending: Vec::new(), keeper: Keeper::Certain };
        trace_roots(&mut tracer);
        self.rooted.trace(&mut tracer);
        tracer.finish();
        // A library's objects go last, so that a container is the keeper of all its items.
        for takes_objects in [false, true] {
            for (number, &address) in found.iter().enumerate() {
                // SAFETY: `object_at` returns only the addresses of objects.
                let header = unsafe { &*(address as *const Header) };
                if takes_objects == (header.kind == ObjectKind::Object) {
                    tracer.keeper = Keeper::Doubtful(number);
                    tracer.header(header);
                    tracer.finish();
                }
            }
        }

        self.age_external();
        self.live_bytes = self.finalize_dead() + self.external_bytes() + self.sweep_large() + self.sweep_blocks();
        self.allocated_bytes = 0;
        self.stack_bytes = size_of_val(words);
        self.plan_next_collection();
        self.release_spare_chunks();
        self.restore_reserve();
    }

    fn object_at(&self, word: usize) -> Option<usize> {
        if let Ok(index) = self.used_blocks.binary_search_by_key(&(word & !(BLOCK_SIZE - 1)), |block| block.address()) {
            return self.used_blocks[index].object_at(word);
        }
        let large = &self.large[self.large.partition_point(|large| large.address <= word).checked_sub(1)?];
        (word <= large.address + large.size).then_some(large.address)
    }

    /// Returns the memory that the survivors hold outside the heap.
    fn finalize_dead(&mut self) -> usize {
        let mut external = 0;
        self.finalizable.retain(|entry| {
            let address = entry.object.as_ptr() as usize;
            // SAFETY: nothing has been freed yet, and an unmarked object is never used again.
            unsafe {
                let is_live = match entry.object.as_ref().large.get() {
                    LargeMark::NotLarge => Block::containing(address).holds_marked(address),
                    mark => mark == LargeMark::Marked,
                };
                if is_live {
                    external += entry.external_bytes
                } else {
                    gc::finalize(entry.object)
                }
                is_live
            }
        });
        external
    }

    fn sweep_large(&mut self) -> usize {
        // SAFETY: each entry is an allocated object, and leaves the list when it is freed.
        self.large.retain(|large| unsafe {
            let is_live = (*(large.address as *const Header)).large.replace(LargeMark::Unmarked) == LargeMark::Marked;
            if !is_live {
                large.free();
            }
            is_live
        });
        self.large.iter().map(|large| large.size).sum()
    }

    fn sweep_blocks(&mut self) -> usize {
        let mut live = 0;
        self.used_blocks.retain(|&block| {
            let marked = block.marked_bytes();
            live += marked;
            if self.stressed {
                block.poison();
            }
            match marked {
                0 => self.free_blocks.push(block.address()),
                1..FULL_ENOUGH => self.classes[block.class()].available.push(block),
                _ => {}
            }
            marked > 0
        });
        live
    }

    /// Returns wholly free chunks to the system, keeping enough for the allocation that is planned.
    fn release_spare_chunks(&mut self) {
        const BLOCKS: usize = CHUNK_SIZE / BLOCK_SIZE;
        // Low addresses are handed out first, so the chunks at the top tend to empty.
        self.free_blocks.sort_unstable_by(|a, b| b.cmp(a));
        let mut spare = (self.free_blocks.len() * BLOCK_SIZE).saturating_sub(2 * self.budget) / CHUNK_SIZE;
        for index in (0..self.chunks.len()).rev() {
            if spare == 0 {
                break;
            }
            let chunk = self.chunks[index];
            let first = self.free_blocks.partition_point(|&block| block >= chunk + CHUNK_SIZE);
            if self.free_blocks.get(first + BLOCKS - 1) == Some(&chunk) {
                self.free_blocks.drain(first..first + BLOCKS);
                self.chunks.remove(index);
                // SAFETY: every block of the chunk was free, and none is listed any more.
                unsafe { alloc::dealloc(chunk as *mut u8, chunk_layout()) };
                spare -= 1;
            }
        }
    }
}
