//! The interpreter's frames and the stack that holds them.
//!
//! Invariant: frames never move. The stack is a chain of chunks, which the collector scans conservatively, so a new
//! frame need not clear its registers.

use std::cell::Cell;
use std::ops::Range;

use super::code::Site;
use super::{Function, Gc, Outcome, Value, Vm};

const FIRST_CHUNK_WORDS: usize = 8 << 10;
const CHUNK_WORDS: usize = 128 << 10;
/// What a new chunk must leave of the machine's memory, for unwinding and catching the error when the next is refused.
const HEADROOM: usize = 4 << 20;

/// The registers follow it directly.
#[repr(C)]
pub struct Frame {
    pub function: Gc<Function>,
    /// The opcode that is running; in a suspended generator, the one to run next.
    pub site: Cell<*const Site>,
    /// The frame that a return goes on with, or null if it leaves the dispatch loop.
    pub caller: Cell<*const Frame>,
}

impl Frame {
    #[inline(always)]
    pub fn detached(function: Gc<Function>) -> Self {
        let site = Cell::new(function.code.sites.as_ptr());
        Self { function, site, caller: Cell::new(std::ptr::null()) }
    }

    #[inline(always)]
    pub fn size(register_count: u32) -> usize {
        size_of::<Frame>() + register_count as usize * size_of::<Value>()
    }
}

pub struct FrameStack {
    /// The address at which the next frame goes.
    pub top: usize,
    pub end: usize,
    /// The used parts of the chunks below the current one.
    below: Vec<Range<usize>>,
    chunks: Vec<Box<[usize]>>,
}

impl FrameStack {
    pub fn new() -> Self {
        let mut stack = Self { top: 0, end: 0, below: Vec::new(), chunks: vec![vec![0; FIRST_CHUNK_WORDS].into()] };
        stack.start_chunk();
        stack
    }

    fn start_chunk(&mut self) {
        let chunk = self.chunks[self.below.len()].as_mut_ptr_range();
        (self.top, self.end) = (chunk.start as usize, chunk.end as usize);
    }

    pub fn used(&self) -> Vec<Range<usize>> {
        let current = self.chunks[self.below.len()].as_ptr() as usize..self.top;
        self.below.iter().cloned().chain([current]).collect()
    }

    /// The size of the chunks that a deep recursion has filled.
    pub fn deep_bytes(&self) -> usize {
        self.below.iter().map(Range::len).sum()
    }

    /// Frees the chunks that a deep recursion left behind.
    pub fn trim(&mut self) {
        self.chunks.truncate(self.below.len() + 2);
    }
}

impl Vm {
    /// Runs `body` with room for `bytes` of frames at the top of the stack, and then pops whatever it left there.
    #[inline(always)]
    pub fn with_frame_room<T>(&mut self, bytes: usize, body: impl FnOnce(&mut Vm) -> Outcome<T>) -> Outcome<T> {
        let (top, end) = (self.frames.top, self.frames.end);
        let needs_chunk = end - top < bytes;
        if needs_chunk {
            self.next_chunk(bytes)?;
        }
        let result = body(self);
        if needs_chunk {
            self.frames.below.pop();
        }
        (self.frames.top, self.frames.end) = (top, end);
        result
    }

    #[cold]
    fn next_chunk(&mut self, bytes: usize) -> Outcome<()> {
        let (words, current) = (CHUNK_WORDS.max(bytes.div_ceil(size_of::<usize>())), self.frames.below.len());
        if self.frames.chunks.get(current + 1).is_none_or(|chunk| chunk.len() < words) {
            self.reserve_stack((current + 1) * CHUNK_WORDS * size_of::<usize>() + bytes)?;
            self.frames.chunks.truncate(current + 1);
            self.probe(words * size_of::<usize>() + HEADROOM)?;
            self.frames.chunks.push(vec![0; words].into());
        }
        self.frames.below.push(self.frames.chunks[current].as_ptr() as usize..self.frames.top);
        self.frames.start_chunk();
        Ok(())
    }
}
