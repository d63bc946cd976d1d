//! Growable sequences that keep integers, floats or booleans unboxed while they hold nothing else.
//!
//! Invariant: a buffer that a list outgrows is left to the collector, so a slice of items is never dangling, only stale.

use std::cell::Cell;
use std::ops::Range;

use crate::runtime::heap::Buffer;
use crate::runtime::{Exc, Gc, Outcome, Tag, Tracer, TypeSet, Value, Vm};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Storage {
    /// No item has been stored yet; the first one chooses.
    Empty,
    Int,
    Float,
    Bool,
    /// Integers from 0 to 255. Only arrays use it.
    Byte,
    Any,
}

impl Storage {
    pub const ALL: [Storage; 6] = [Self::Empty, Self::Int, Self::Float, Self::Bool, Self::Byte, Self::Any];

    #[inline(always)]
    pub fn for_tag(tag: Tag) -> Self {
        match tag {
            Tag::Int => Self::Int,
            Tag::Float => Self::Float,
            Tag::Bool => Self::Bool,
            _ => Self::Any,
        }
    }

    #[inline(always)]
    pub fn item_size(self) -> usize {
        match self {
            Self::Empty | Self::Bool | Self::Byte => 1,
            Self::Int | Self::Float => 8,
            Self::Any => 16,
        }
    }

    pub fn item_types(self) -> TypeSet {
        match self {
            Self::Empty => TypeSet::EMPTY,
            Self::Int | Self::Byte => TypeSet::INT,
            Self::Float => TypeSet::FLOAT,
            Self::Bool => TypeSet::BOOL,
            Self::Any => TypeSet::ANY - Tag::Unset.into(),
        }
    }

    /// The type of the items, if each is just a payload. Tests like this one are cheaper than a table of jumps.
    #[inline(always)]
    fn word_tag(self) -> Option<Tag> {
        matches!(self, Self::Int | Self::Float).then_some(if self == Self::Int { Tag::Int } else { Tag::Float })
    }

    #[inline(always)]
    pub fn accepts(self, value: Value) -> bool {
        match self.word_tag() {
            Some(tag) => value.tag() == tag,
            None if self == Self::Any => true,
            None if self == Self::Bool => value.tag() == Tag::Bool,
            None => self == Self::Byte && value.tag() == Tag::Int && value.bits() < 256,
        }
    }

    /// The storage that holds the items of both.
    #[inline]
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Empty, only) | (only, Self::Empty) => only,
            _ if self == other => self,
            (Self::Int, Self::Byte) | (Self::Byte, Self::Int) => Self::Int,
            _ => Self::Any,
        }
    }
}

/// The storage is the header's variant.
#[derive(Default)]
#[repr(C)]
pub struct List {
    pub len: Cell<usize>,
    pub capacity: Cell<usize>,
    pub buffer: Cell<Option<Gc<Buffer>>>,
}

impl Gc<List> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.len.get()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn storage(self) -> Storage {
        // SAFETY: the variant of a list is only ever set from a `Storage`.
        unsafe { std::mem::transmute(self.header().variant.get()) }
    }

    #[inline(always)]
    fn data<Item>(self) -> *mut Item {
        (self.buffer.get().map_or(0, Gc::address) + crate::runtime::heap::HEADER_SIZE) as *mut Item
    }

    #[inline(always)]
    fn cells<'a, Item>(self, storage: Storage) -> Option<&'a [Cell<Item>]> {
        // SAFETY: each caller pairs a storage with its item type, and the first `len` items are initialised.
        (self.storage() == storage).then(|| unsafe { std::slice::from_raw_parts(self.data(), self.len()) })
    }

    #[inline(always)]
    pub fn ints<'a>(self) -> Option<&'a [Cell<i64>]> {
        self.cells(Storage::Int)
    }

    #[inline(always)]
    pub fn floats<'a>(self) -> Option<&'a [Cell<f64>]> {
        self.cells(Storage::Float)
    }

    #[inline(always)]
    pub fn bools<'a>(self) -> Option<&'a [Cell<bool>]> {
        self.cells(Storage::Bool)
    }

    #[inline(always)]
    pub fn bytes<'a>(self) -> Option<&'a [Cell<u8>]> {
        self.cells(Storage::Byte)
    }

    /// Not to be held across a safepoint: only the items that the list still has are kept alive.
    #[inline(always)]
    pub fn boxed<'a>(self) -> Option<&'a [Cell<Value>]> {
        self.cells(Storage::Any)
    }

    #[inline(always)]
    pub fn item(self, index: usize) -> Option<Value> {
        // SAFETY: the index is checked, and the storage says how the items are laid out.
        (index < self.len()).then(|| unsafe {
            let storage = self.storage();
            if let Some(tag) = storage.word_tag() {
                Value::from_parts(tag, *self.data::<u64>().add(index))
            } else if storage == Storage::Any {
                *self.data::<Value>().add(index)
            } else {
                Value::from_parts(
                    if storage == Storage::Bool { Tag::Bool } else { Tag::Int },
                    (*self.data::<u8>().add(index)).into(),
                )
            }
        })
    }

    /// Follows changes to the list, as a `for` loop does.
    pub fn iter(self) -> impl Iterator<Item = Value> + Clone {
        (0..).map_while(move |index| self.item(index))
    }

    /// # Safety
    /// `index` must be below the capacity, and the storage must accept `value`.
    #[inline(always)]
    unsafe fn write(self, index: usize, value: Value) {
        // SAFETY: the caller has checked the index and the type.
        unsafe {
            match self.storage() {
                Storage::Int | Storage::Float => self.data::<u64>().add(index).write(value.bits()),
                Storage::Any => self.data::<Value>().add(index).write(value),
                _ => self.data::<u8>().add(index).write(value.bits() as u8),
            }
        }
    }

    /// Stores an item if the index is in range and the storage need not change.
    #[inline(always)]
    pub fn try_set(self, index: usize, value: Value) -> bool {
        let fits = index < self.len() && self.storage().accepts(value);
        if fits {
            // SAFETY: just checked.
            unsafe { self.write(index, value) };
        }
        fits
    }

    /// `index` must be in range.
    #[inline]
    pub fn set(self, vm: &mut Vm, index: usize, value: Value) -> Outcome<()> {
        if !self.try_set(index, value) {
            self.make_room(vm, 0, Storage::for_tag(value.tag()))?;
            assert!(self.try_set(index, value), "the index is in range");
        }
        Ok(())
    }

    /// Appends if there is room and the storage need not change.
    #[inline(always)]
    pub fn try_push(self, value: Value) -> bool {
        let len = self.len();
        let fits = len < self.capacity.get() && self.storage().accepts(value);
        if fits {
            // SAFETY: just checked.
            unsafe { self.write(len, value) };
            self.len.set(len + 1);
        }
        fits
    }

    #[inline(always)]
    pub fn push(self, vm: &mut Vm, value: Value) -> Outcome<()> {
        if !self.try_push(value) {
            let storage = self.storage();
            self.make_room(vm, 1, if storage.accepts(value) { storage } else { Storage::for_tag(value.tag()) })?;
            self.try_push(value);
        }
        Ok(())
    }

    #[inline]
    pub fn pop(self) -> Option<Value> {
        let last = self.item(self.len().checked_sub(1)?);
        self.len.set(self.len() - 1);
        last
    }

    pub fn truncate(self, len: usize) {
        self.len.set(self.len().min(len));
    }

    /// Exchanges all the items, and the storage with them.
    pub fn swap_contents(self, other: Gc<List>) {
        self.len.swap(&other.len);
        self.capacity.swap(&other.capacity);
        self.buffer.swap(&other.buffer);
        self.header().variant.swap(&other.header().variant);
    }

    pub fn reverse(self) {
        fn reverse<T>(items: Option<&[Cell<T>]>) -> Option<()> {
            let items = items?;
            items.iter().zip(items.iter().rev()).take(items.len() / 2).for_each(|(front, back)| front.swap(back));
            Some(())
        }
        reverse(self.ints())
            .or_else(|| reverse(self.floats()))
            .or_else(|| reverse(self.boxed()))
            .or_else(|| reverse(self.bools()))
            .or_else(|| reverse(self.bytes()));
    }

    pub fn insert(self, vm: &mut Vm, index: usize, value: Value) -> Outcome<()> {
        let len = self.len();
        self.push(vm, value)?;
        self.move_items(index..len, index + 1);
        self.set(vm, index, value)
    }

    pub fn remove_range(self, range: Range<usize>) {
        self.move_items(range.end..self.len(), range.start);
        self.len.set(self.len() - range.len());
    }

    /// Copies items within the list.
    pub fn move_items(self, from: Range<usize>, to: usize) {
        assert!(from.start <= from.end && from.end <= self.len() && to + from.len() <= self.len());
        let size = self.storage().item_size();
        // SAFETY: both ranges were checked.
        unsafe {
            self.data::<u8>().add(to * size).copy_from(self.data::<u8>().add(from.start * size), from.len() * size)
        };
    }

    /// Appends a range of the items of `other`, which may be this list.
    #[inline]
    pub fn extend_from(self, vm: &mut Vm, other: Gc<List>, range: Range<usize>) -> Outcome<()> {
        assert!(range.end <= other.len());
        if range.is_empty() {
            return Ok(());
        }
        self.make_room(vm, range.len(), other.storage())?;
        if self.storage() == other.storage() {
            let (len, size) = (self.len(), self.storage().item_size());
            // SAFETY: there is room after the last item, and the source range ends at or before it.
            unsafe {
                let source = other.data::<u8>().add(range.start * size);
                self.data::<u8>().add(len * size).copy_from_nonoverlapping(source, range.len() * size);
            }
            self.len.set(len + range.len());
            return Ok(());
        }
        range.filter_map(|index| other.item(index)).try_for_each(|item| self.push(vm, item))
    }

    /// A new list of a range of the items.
    #[inline(always)]
    pub fn sublist(self, vm: &mut Vm, range: Range<usize>) -> Outcome<Gc<List>> {
        Self::of_runs(vm, self.storage(), [(self, range)])
    }

    /// A new list of these items and then those of `tail`.
    #[inline]
    pub fn joined(self, vm: &mut Vm, tail: Gc<List>) -> Outcome<Gc<List>> {
        let storage = if self.is_empty() { tail.storage() } else { self.storage() };
        if tail.is_empty() || tail.storage() == storage {
            return Self::of_runs(vm, storage, [(self, 0..self.len()), (tail, 0..tail.len())]);
        }
        let list = vm.empty_list();
        list.make_room(vm, self.len() + tail.len(), storage.join(tail.storage()))?;
        [self, tail].into_iter().try_for_each(|part| list.extend_from(vm, part, 0..part.len())).map(|()| list)
    }

    #[inline(always)]
    fn of_runs<const N: usize>(vm: &mut Vm, storage: Storage, runs: [(Self, Range<usize>); N]) -> Outcome<Gc<List>> {
        let (len, size) = (runs.iter().map(|(_, range)| range.len()).sum::<usize>(), storage.item_size());
        if len == 0 {
            return Ok(vm.empty_list());
        }
        let buffer = vm.new_buffer(len * size)?;
        let mut end = buffer.tail::<u8>();
        for (source, range) in runs.into_iter().filter(|(_, range)| !range.is_empty()) {
            assert!(range.end <= source.len() && source.storage() == storage);
            // SAFETY: the range was checked, and the buffer has room for every run.
            unsafe {
                end.copy_from_nonoverlapping(source.data::<u8>().add(range.start * size), range.len() * size);
                end = end.add(range.len() * size);
            }
        }
        let list = vm.heap.alloc(List { len: len.into(), capacity: len.into(), buffer: Some(buffer).into() });
        list.header().variant.set(storage as u8);
        Ok(list)
    }

    /// Makes room for `more` items of the given storage.
    #[inline]
    pub fn make_room(self, vm: &mut Vm, more: usize, wanted: Storage) -> Outcome<()> {
        let (len, capacity) = (self.len(), self.capacity.get());
        let storage = if len == 0 && capacity == 0 { wanted } else { self.storage().join(wanted) };
        let needed = len.saturating_add(more);
        if needed <= capacity && storage == self.storage() {
            return Ok(());
        }
        // A single append leaves room for more; a bulk fill of an empty list is often all that it will ever hold.
        let grown = if more == 1 { (len + len / 2).max(2 * len.min(4096)).max(4) } else { len + len / 2 };
        self.reallocate(vm, if needed > capacity { needed.max(grown) } else { capacity }, storage)
    }

    #[inline]
    fn reallocate(self, vm: &mut Vm, capacity: usize, storage: Storage) -> Outcome<()> {
        let Some(bytes) = capacity.checked_mul(storage.item_size()) else {
            return Err(vm.throw(Exc::MemoryError, ""));
        };
        let buffer = vm.new_buffer(bytes)?;
        let len = self.len();
        // SAFETY: the new buffer has room for `len` items of its storage, which accepts every old item.
        unsafe {
            if len > 0 && storage == self.storage() {
                buffer.tail::<u8>().copy_from_nonoverlapping(self.data(), len * storage.item_size());
            } else if storage == Storage::Any {
                self.iter().enumerate().for_each(|(index, item)| buffer.tail::<Value>().add(index).write(item));
            } else {
                self.iter().enumerate().for_each(|(index, item)| buffer.tail::<u64>().add(index).write(item.bits()));
            }
        }
        self.buffer.set(Some(buffer));
        self.capacity.set(capacity);
        self.header().variant.set(storage as u8);
        Ok(())
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.objects(self.buffer.get());
        self.boxed().unwrap_or_default().iter().for_each(|item| tracer.value(item.get()));
    }
}

impl Vm {
    #[inline]
    pub fn empty_list(&mut self) -> Gc<List> {
        self.heap.alloc(List::default())
    }

    #[inline]
    pub fn new_list(&mut self, items: &[Value]) -> Outcome<Gc<List>> {
        let list = self.empty_list();
        let storage = items.iter().fold(Storage::Empty, |storage, item| storage.join(Storage::for_tag(item.tag())));
        if !items.is_empty() {
            list.reallocate(self, items.len(), storage)?;
        }
        items.iter().try_for_each(|&item| list.push(self, item))?;
        Ok(list)
    }
}
