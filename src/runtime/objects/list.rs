//! Growable sequences that keep integers, floats or booleans unboxed while they hold nothing else.
//!
//! Invariant: a list gets a new buffer, or a new storage, only from a method that takes `&mut Vm`, or by trading with another
//! list. A slice of its items borrows the VM, so none outlives a reallocation or a safepoint.

use std::cell::Cell;
use std::ops::Range;

use crate::runtime::heap::{Buffer, HeapCell, ObjectKind, offsets};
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

/// The Rust type of the items of one storage.
///
/// # Safety
/// It must be laid out as those items are, and each of its values must be one that the storage accepts.
pub unsafe trait Item: Copy {
    const STORAGE: Storage;
}

macro_rules! items {
    ($($item:ty: $storage:ident),*) => {$(
        // SAFETY: `write` and `item` below lay out that storage as this type.
        unsafe impl Item for $item {
            const STORAGE: Storage = Storage::$storage;
        }
    )*};
}

items!(i64: Int, f64: Float, bool: Bool, u8: Byte, Value: Any);

/// The storage is the header's variant.
#[derive(Default)]
#[repr(C)]
pub struct List {
    pub(super) len: Cell<usize>,
    capacity: Cell<usize>,
    pub(super) buffer: HeapCell<Option<Gc<Buffer>>>,
}

offsets!(List { LEN_OFFSET: len, CAPACITY_OFFSET: capacity, BUFFER_OFFSET: buffer });

impl Gc<List> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.len.get()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// How many items it can hold before it needs a new buffer.
    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.capacity.get()
    }

    #[inline(always)]
    pub fn storage(self) -> Storage {
        // SAFETY: the variant of a list is only ever set from a `Storage`.
        unsafe { std::mem::transmute(self.header().variant.get()) }
    }

    #[inline(always)]
    fn data<T>(self) -> *mut T {
        (self.buffer.get().map_or(0, Gc::address) + crate::runtime::heap::HEADER_SIZE) as *mut T
    }

    /// The items, to read or to overwrite, if they are stored as `T`s.
    #[inline(always)]
    pub fn cells<T: Item>(self, _vm: &Vm) -> Option<&[Cell<T>]> {
        if T::STORAGE == Storage::Any {
            self.references_changed();
        }
        // SAFETY: the VM is borrowed, so nothing is collected.
        unsafe { self.cells_unbound() }
    }

    /// # Safety
    /// The result must not be used after a safepoint.
    #[inline(always)]
    pub(super) unsafe fn cells_unbound<'a, T: Item>(self) -> Option<&'a [Cell<T>]> {
        // SAFETY: the first `len` items are initialised, and a buffer never holds items of a second storage.
        (self.storage() == T::STORAGE).then(|| unsafe { std::slice::from_raw_parts(self.data(), self.len()) })
    }

    /// `None` unless the items are unboxed integers.
    #[inline]
    pub fn contains_int(self, wanted: i64) -> Option<bool> {
        // SAFETY: the slice is used at once.
        Some(unsafe { self.cells_unbound::<i64>() }?.iter().any(|int| int.get() == wanted))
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
                Storage::Any => {
                    self.data::<Value>().add(index).write(value);
                    self.references_changed();
                }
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

    /// The item, which the list lets go of: if it is boxed, `None` takes its place.
    #[inline(always)]
    pub fn take(self, index: usize) -> Option<Value> {
        // SAFETY: the slice is used at once.
        match unsafe { self.cells_unbound::<Value>() } {
            Some(items) => Some(items.get(index)?.replace(Value::NONE)),
            None => self.item(index),
        }
    }

    pub fn truncate(self, len: usize) {
        self.len.set(self.len().min(len));
    }

    /// Exchanges all the items, and the storage with them.
    pub fn swap_contents(self, other: Gc<List>) {
        assert!(!self.is_array() && !other.is_array() || self.storage() == other.storage());
        self.len.swap(&other.len);
        self.capacity.swap(&other.capacity);
        let own = self.buffer.get();
        self.write_cell(&self.buffer, other.buffer.get());
        other.write_cell(&other.buffer, own);
        self.header().variant.swap(&other.header().variant);
    }

    /// Compiled code takes an array's storage from its type code, so that must never change.
    fn is_array(self) -> bool {
        self.header().kind == ObjectKind::Array
    }

    /// A second list on the same buffer, which takes over the spare room. Each sees what the other stores in those items.
    pub fn alias_with_spare_room(self, vm: &mut Vm) -> Gc<List> {
        let (len, buffer) = (self.len.clone(), self.buffer.clone());
        let alias = vm.heap.alloc(List { len, capacity: self.capacity.replace(self.len()).into(), buffer });
        alias.header().variant.set(self.storage() as u8);
        alias
    }

    pub fn reverse(self) {
        fn reverse<T>(items: Option<&[Cell<T>]>) -> Option<()> {
            let items = items?;
            items.iter().zip(items.iter().rev()).take(items.len() / 2).for_each(|(front, back)| front.swap(back));
            Some(())
        }
        // SAFETY: each slice is used at once.
        unsafe {
            reverse::<i64>(self.cells_unbound())
                .or_else(|| reverse::<f64>(self.cells_unbound()))
                .or_else(|| reverse::<Value>(self.cells_unbound()))
                .or_else(|| reverse::<bool>(self.cells_unbound()))
                .or_else(|| reverse::<u8>(self.cells_unbound()))
        };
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
            // SAFETY: there is room after the last item, and the source range was checked.
            unsafe {
                let source = other.data::<u8>().add(range.start * size);
                self.data::<u8>().add(len * size).copy_from(source, range.len() * size);
            }
            self.references_changed();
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
        let list = vm.heap.alloc(List { len: len.into(), capacity: len.into(), buffer: HeapCell::new(Some(buffer)) });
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
        assert!(storage == self.storage() || !self.is_array());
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
        self.write_cell(&self.buffer, Some(buffer));
        self.capacity.set(capacity);
        self.header().variant.set(storage as u8);
        Ok(())
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.objects(self.buffer.get());
        // SAFETY: the slice is used at once.
        unsafe { self.cells_unbound::<Value>() }.unwrap_or_default().iter().for_each(|item| tracer.value(item.get()));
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
