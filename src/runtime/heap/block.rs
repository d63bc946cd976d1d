//! Aligned blocks of equal-sized cells, with one mark bit for each.
//!
//! Invariant: a cell holds an object if its mark is set or it lies before the block's frontier.

use std::cell::Cell;
use std::ptr::NonNull;

use super::Run;

pub const BLOCK_SIZE: usize = 32 << 10;
pub const CELL_SIZES: [usize; 28] = [
    16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 104, 120, 136, 168, 200, 232, 264, 328, 392, 520, 648, 808, 1032, 1344,
    1624, 2160, 2704, 4056,
];
pub const MAX_SMALL_SIZE: usize = CELL_SIZES[CELL_SIZES.len() - 1];
const FIRST_CELL: usize = size_of::<BlockHeader>().next_multiple_of(64);

#[inline(always)]
pub fn size_class(size: usize) -> usize {
    const BY_WORDS: [u8; MAX_SMALL_SIZE / 8 + 1] = {
        let mut table = [0; MAX_SMALL_SIZE / 8 + 1];
        let (mut words, mut class) = (0, 0);
        while words < table.len() {
            if words * 8 > CELL_SIZES[class] {
                class += 1;
            }
            table[words] = class as u8;
            words += 1;
        }
        table
    };
    BY_WORDS[size.div_ceil(8)] as usize
}

impl Run {
    pub fn cell_size(class: usize) -> usize {
        CELL_SIZES[class]
    }
}

#[repr(C)]
pub struct BlockHeader {
    class: u32,
    cell_size: u32,
    cell_count: u32,
    /// 2^32 / `cell_size`, rounded up, so that marking needs no division.
    reciprocal: u32,
    frontier: Cell<usize>,
    marks: [Cell<u64>; BLOCK_SIZE / CELL_SIZES[0] / 64],
}

#[derive(Clone, Copy)]
pub struct Block(NonNull<BlockHeader>);

impl std::ops::Deref for Block {
    type Target = BlockHeader;

    #[inline(always)]
    fn deref(&self) -> &BlockHeader {
        // SAFETY: both constructors require a formatted block.
        unsafe { self.0.as_ref() }
    }
}

impl Block {
    /// # Safety
    /// `address` must be the start of `BLOCK_SIZE` aligned, unused bytes.
    pub unsafe fn format(address: usize, class: usize) -> Self {
        let cell_size = CELL_SIZES[class];
        let header = BlockHeader {
            class: class as u32,
            cell_size: cell_size as u32,
            cell_count: ((BLOCK_SIZE - FIRST_CELL) / cell_size) as u32,
            reciprocal: (1usize << 32).div_ceil(cell_size) as u32,
            frontier: Cell::new(0),
            marks: Default::default(),
        };
        // SAFETY: the caller gives us the memory.
        unsafe {
            (address as *mut BlockHeader).write(header);
            Self::containing(address)
        }
    }

    /// # Safety
    /// `address` must lie in a formatted block.
    #[inline(always)]
    pub unsafe fn containing(address: usize) -> Self {
        // SAFETY: blocks are aligned to their size, and none is at address zero.
        Self(unsafe { NonNull::new_unchecked((address & !(BLOCK_SIZE - 1)) as *mut BlockHeader) })
    }

    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    pub fn class(self) -> usize {
        self.class as usize
    }

    /// The next stretch of free cells past the frontier, which moves to its end.
    pub fn take_run(self) -> Option<Run> {
        let start = self.next_with_mark(self.frontier.get(), false);
        let end = self.next_with_mark(start, true);
        self.frontier.set(end);
        (start < end).then(|| Run { cursor: self.cell_address(start), limit: self.cell_address(end) })
    }

    /// Moves the frontier back to `cursor`, the unused rest of the last run.
    pub fn give_back(self, cursor: usize) {
        self.frontier.set(self.index_of(cursor));
    }

    /// The start of the object that `address` points into, if any.
    pub fn object_at(self, address: usize) -> Option<usize> {
        if address < self.address() + FIRST_CELL {
            return None;
        }
        let index = self.index_of(address);
        let is_allocated = index < self.cell_count as usize && (index < self.frontier.get() || self.is_marked(index));
        is_allocated.then(|| self.cell_address(index))
    }

    pub fn clear_marks(self) {
        self.frontier.set(0);
        self.marks.iter().for_each(|word| word.set(0));
    }

    /// Returns whether the object was unmarked.
    #[inline(always)]
    pub fn mark(self, object: usize) -> bool {
        let index = self.index_of(object);
        let (word, bit) = (&self.marks[index / 64 % self.marks.len()], 1 << (index % 64));
        word.replace(word.get() | bit) & bit == 0
    }

    pub fn holds_marked(self, object: usize) -> bool {
        self.is_marked(self.index_of(object))
    }

    pub fn marked_bytes(self) -> usize {
        self.marks.iter().map(|word| word.get().count_ones() as usize).sum::<usize>() * self.cell_size as usize
    }

    /// Overwrites the dead cells, so that a missed root fails at once.
    pub fn poison(self) {
        while let Some(run) = self.take_run() {
            // SAFETY: a run is a stretch of this block's cells that hold no object.
            unsafe { (run.cursor as *mut u8).write_bytes(0xdb, run.limit - run.cursor) };
        }
        self.frontier.set(0);
    }

    fn is_marked(self, index: usize) -> bool {
        self.marks[index / 64].get() >> (index % 64) & 1 == 1
    }

    /// The first cell from `index` on whose mark is `wanted`, or the cell count.
    fn next_with_mark(self, mut index: usize, wanted: bool) -> usize {
        let count = self.cell_count as usize;
        while index < count {
            let word = self.marks[index / 64].get();
            let candidates = (if wanted { word } else { !word }) >> (index % 64);
            if candidates != 0 {
                return count.min(index + candidates.trailing_zeros() as usize);
            }
            index = (index / 64 + 1) * 64;
        }
        count
    }

    #[inline(always)]
    fn index_of(self, address: usize) -> usize {
        ((address - self.address() - FIRST_CELL) * self.reciprocal as usize) >> 32
    }

    fn cell_address(self, index: usize) -> usize {
        self.address() + FIRST_CELL + index * self.cell_size as usize
    }
}
