//! A double-ended queue of values, in a circular buffer.
//!
//! Invariant: the buffer is a list that is always full, with a power of two of items, so numbers stay unboxed as they
//! do in any list. Places outside the queue hold leftovers, which are never objects that the queue once held.

use std::cell::Cell;

use crate::runtime::{Gc, List, Outcome, Storage, Tracer, Value, Vm};

const MIN_CAPACITY: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

impl End {
    pub fn opposite(self) -> Self {
        if self == Self::Front { Self::Back } else { Self::Front }
    }
}

pub struct Ring {
    buffer: Gc<List>,
    head: Cell<usize>,
    len: Cell<usize>,
    /// Counts the pushes and pops, so that iterators notice them.
    version: Cell<u64>,
}

impl Ring {
    pub fn new(vm: &mut Vm) -> Self {
        Self { buffer: vm.empty_list(), head: Cell::new(0), len: Cell::new(0), version: Cell::new(0) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len.get()
    }

    pub fn version(&self) -> u64 {
        self.version.get()
    }

    #[inline(always)]
    fn place(&self, index: usize) -> usize {
        self.head.get().wrapping_add(index) & self.buffer.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn set_len(&self, len: usize) {
        self.len.set(len);
        self.version.set(self.version.get() + 1);
    }

    #[inline]
    pub fn item(&self, index: usize) -> Option<Value> {
        if index < self.len() { self.buffer.item(self.place(index)) } else { None }
    }

    pub fn iter(&self) -> impl Iterator<Item = Value> {
        (0..).map_while(|index| self.item(index))
    }

    /// `index` must be in range.
    pub fn set(&self, vm: &mut Vm, index: usize, value: Value) -> Outcome<()> {
        self.buffer.set(vm, self.place(index), value)
    }

    #[inline(always)]
    pub fn push(&self, vm: &mut Vm, end: End, value: Value) -> Outcome<()> {
        if self.len() == self.buffer.len() {
            self.grow(vm, value)?;
        }
        let place = self.place(if end == End::Back { self.len() } else { usize::MAX });
        self.buffer.set(vm, place, value)?;
        if end == End::Front {
            self.head.set(place);
        }
        self.set_len(self.len() + 1);
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&self, end: End) -> Option<Value> {
        let last = self.len().checked_sub(1)?;
        let place = self.place(if end == End::Back { last } else { 0 });
        if end == End::Front {
            self.head.set(self.place(1));
        }
        self.set_len(last);
        self.buffer.take(place)
    }

    #[cold]
    fn grow(&self, vm: &mut Vm, newcomer: Value) -> Outcome<()> {
        let (len, grown) = (self.len(), vm.empty_list());
        let (capacity, storage) =
            ((len * 2).max(MIN_CAPACITY), self.buffer.storage().join(Storage::for_tag(newcomer.tag())));
        grown.make_room(vm, capacity, storage)?;
        grown.extend_from(vm, self.buffer, self.head.get()..len)?;
        grown.extend_from(vm, self.buffer, 0..self.head.get())?;
        let filler = if storage == Storage::Any { Value::NONE } else { newcomer };
        (len..capacity).try_for_each(|_| grown.push(vm, filler))?;
        self.buffer.swap_contents(grown);
        self.head.set(0);
        Ok(())
    }

    pub fn clear(&self) {
        self.buffer.truncate(0);
        self.head.set(0);
        self.set_len(0);
    }

    /// Moves `count` items from the back to the front, or the other way if it is negative.
    pub fn rotate(&self, vm: &mut Vm, count: i64) -> Outcome<()> {
        let len = self.len();
        let forward = count.checked_rem_euclid(len as i64).unwrap_or(0) as usize;
        let (from, moves) = if forward <= len / 2 { (End::Back, forward) } else { (End::Front, len - forward) };
        (0..moves).filter_map(|_| self.pop(from)).try_for_each(|item| self.push(vm, from.opposite(), item))
    }

    /// `index` is at most the length.
    pub fn insert(&self, vm: &mut Vm, index: usize, value: Value) -> Outcome<()> {
        self.rotate(vm, -(index as i64))?;
        self.push(vm, End::Front, value)?;
        self.rotate(vm, index as i64)
    }

    /// `index` must be in range.
    pub fn remove(&self, vm: &mut Vm, index: usize) -> Outcome<()> {
        self.rotate(vm, -(index as i64))?;
        self.pop(End::Front);
        self.rotate(vm, index as i64)
    }

    pub fn reverse(&self) {
        self.buffer.reverse();
        self.head.set(self.buffer.len().wrapping_sub(self.place(self.len())) & self.buffer.len().saturating_sub(1));
        self.set_len(self.len());
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.object(self.buffer);
    }
}
