//! Hash tables that remember insertion order: a dense array of entries and a sparse index into it.
//!
//! Invariant: comparing keys can run script code that changes the table, so a search restarts if the table was rebuilt.

use std::cell::Cell;

use super::Class;
use crate::runtime::heap::{Buffer, HeapCell, offsets};
use crate::runtime::keys::{plain_equals, plain_hash};
use crate::runtime::{Exc, Gc, GcRef, Outcome, Tracer, Value, Vm};

const EMPTY: u32 = u32::MAX;
/// An index slot whose entry was removed. Searches go on past it.
const REMOVED: u32 = u32::MAX - 1;

#[repr(C)]
pub struct Entry {
    hash: i64,
    /// Unset once the entry is removed.
    key: HeapCell<Value>,
    value: HeapCell<Value>,
}

impl Entry {
    #[inline(always)]
    fn pair(&self) -> (Value, Value) {
        (self.key.get(), self.value.get())
    }
}

#[repr(C)]
pub struct Dict {
    len: Cell<usize>,
    /// Entries in use, removed ones included.
    entry_count: Cell<usize>,
    entries: HeapCell<Option<Gc<Buffer>>>,
    index: HeapCell<Option<Gc<Buffer>>>,
    index_mask: Cell<u32>,
    /// How many more keys may be inserted before the table is rebuilt.
    room: Cell<u32>,
    /// No entry before this one is in use, which keeps removal from the front cheap.
    first_entry: Cell<usize>,
    /// Set for the library's subclasses, such as `Counter`. They never redefine what a present key does.
    pub class: HeapCell<Option<Gc<Class>>>,
    /// Whatever the subclass needs, such as the factory of a `defaultdict`.
    pub extra: HeapCell<Value>,
}

offsets!(Dict { LEN_OFFSET: len, ENTRIES_OFFSET: entries, CLASS_OFFSET: class, EXTRA_OFFSET: extra });
// For the first entry of a buffer.
offsets!(Entry { KEY_OFFSET: key, VALUE_OFFSET: value });

/// Where a key is, or where it would go.
#[derive(Clone, Copy)]
pub struct Place {
    hash: i64,
    slot: usize,
    /// Only ever written through: in a stale place it may lie in a buffer whose values have been collected.
    entry: Option<GcRef<Entry>>,
    value: Value,
}

impl Place {
    /// What the key had when it was found.
    #[inline(always)]
    pub fn value(self) -> Option<Value> {
        self.entry.map(|_| self.value)
    }
}

/// The first slot follows the hash, which keeps consecutive integers close together. The stride depends on a secret,
/// so a script cannot choose keys that share a path.
#[inline(always)]
fn stride(hash: i64, seed: u64) -> usize {
    ((hash as u64 ^ seed).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize | 1
}

impl Gc<Dict> {
    #[inline]
    pub fn len(self) -> usize {
        self.len.get()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// After a safepoint, they are to be used only if the table has not changed.
    #[inline(always)]
    fn all_entries(&self) -> &[Entry] {
        // SAFETY: the first `entry_count` entries of the buffer are initialised.
        self.entries
            .get()
            .map_or(&[], |buffer| unsafe { std::slice::from_raw_parts(buffer.tail(), self.entry_count.get()) })
    }

    #[inline(always)]
    fn slots(&self) -> &[Cell<u32>] {
        let count = self.index_mask.get() as usize + 1;
        // SAFETY: `rebuild` fills this many slots.
        self.index.get().map_or(&[], |buffer| unsafe { std::slice::from_raw_parts(buffer.tail(), count) })
    }

    /// The first entry at or after `position`, and the position that follows it.
    #[inline]
    pub fn entry_from(self, position: usize) -> Option<((Value, Value), usize)> {
        self.used_from(position).map(|(entry, after)| (entry.pair(), after))
    }

    /// The last entry before `position`, and its own position.
    pub fn entry_before(self, position: usize) -> Option<((Value, Value), usize)> {
        self.used_before(position).map(|(entry, at)| (entry.pair(), at))
    }

    /// The position that follows the last entry.
    pub fn end(self) -> usize {
        self.entry_count.get()
    }

    #[inline]
    fn used_from(&self, position: usize) -> Option<(&Entry, usize)> {
        let start = position.max(self.first_entry.get());
        let mut rest = self.all_entries().get(start..)?.iter().zip(start + 1..);
        rest.find(|(entry, _)| !entry.key.get().is_unset())
    }

    fn used_before(&self, position: usize) -> Option<(&Entry, usize)> {
        let entries = self.all_entries();
        let found = entries[..position.min(entries.len())].iter().rposition(|entry| !entry.key.get().is_unset())?;
        Some((&entries[found], found))
    }

    /// Keys and values in order. Changing the table meanwhile is safe, though entries may then be missed.
    pub fn iter(self) -> impl Iterator<Item = (Value, Value)> {
        let mut position = 0;
        std::iter::from_fn(move || {
            let entry;
            (entry, position) = self.entry_from(position)?;
            Some(entry)
        })
    }

    #[inline(always)]
    fn search<E>(self, hash: i64, seed: u64, mut matches: impl FnMut(Value) -> Result<bool, E>) -> Result<Place, E> {
        let (slots, entries) = (self.slots(), self.all_entries());
        let mask = self.index_mask.get() as usize;
        let mut slot = hash as usize & mask;
        while let Some(index) = slots.get(slot).map(Cell::get).filter(|&index| index != EMPTY) {
            if let Some(entry) = entries.get(index as usize)
                && entry.hash == hash
                && matches(entry.key.get())?
            {
                // SAFETY: the entry lies in a buffer, which never holds anything else.
                return Ok(Place { hash, slot, entry: Some(unsafe { GcRef::new(entry) }), value: entry.value.get() });
            }
            slot = slot.wrapping_add(stride(hash, seed)) & mask;
        }
        Ok(Place { hash, slot, entry: None, value: Value::UNSET })
    }

    /// `None` if finding the key could run script code.
    #[inline(always)]
    pub fn locate_plain(self, vm: &Vm, key: Value) -> Option<Place> {
        self.search(plain_hash(key)?, vm.hash_seed, |other| plain_equals(other, key).ok_or(())).ok()
    }

    /// The place is good until the table next changes.
    #[inline]
    pub fn locate(self, vm: &mut Vm, key: Value) -> Outcome<Place> {
        self.locate_plain(vm, key).map_or_else(|| self.locate_any(vm, key), Ok)
    }

    #[inline(never)]
    fn locate_any(self, vm: &mut Vm, key: Value) -> Outcome<Place> {
        let hash = (vm.standard.hash)(vm, key)?;
        let version = || (self.index.get(), self.room.get(), self.len());
        loop {
            let before = version();
            let found = self.search(hash, vm.hash_seed, |other| match (vm.standard.same_or_equal)(vm, other, key) {
                Ok(_) if version() != before => Err(None),
                result => result.map_err(Some),
            });
            match found {
                Ok(place) => return Ok(place),
                Err(Some(raised)) => return Err(raised),
                Err(None) => vm.check_interrupt()?,
            }
        }
    }

    #[inline]
    pub fn lookup(self, vm: &mut Vm, key: Value) -> Outcome<Option<Value>> {
        Ok(self.locate(vm, key)?.value())
    }

    #[inline]
    pub fn insert(self, vm: &mut Vm, key: Value, value: Value) -> Outcome<()> {
        let place = self.locate(vm, key)?;
        self.store_at(vm, place, key, value)
    }

    #[inline(always)]
    pub fn store_at(self, vm: &mut Vm, mut place: Place, key: Value, value: Value) -> Outcome<()> {
        if let Some(entry) = place.entry {
            self.write_cell(&entry.value, value);
            return Ok(());
        }
        if self.room.get() == 0 {
            self.rebuild(vm)?;
            place.slot = self.free_slot(place.hash, vm.hash_seed);
        }
        self.append(place.slot, Entry { hash: place.hash, key: HeapCell::new(key), value: HeapCell::new(value) });
        Ok(())
    }

    pub fn remove(self, vm: &mut Vm, key: Value) -> Outcome<Option<Value>> {
        let place = self.locate(vm, key)?;
        Ok(self.remove_at(place))
    }

    /// Goes by the table as it is now, in case the place is stale.
    #[inline(always)]
    fn entry_at(&self, place: Place) -> Option<&Entry> {
        place.entry.and(self.all_entries().get(self.slots().get(place.slot)?.get() as usize))
    }

    pub fn remove_at(self, place: Place) -> Option<Value> {
        let entry = self.entry_at(place)?;
        let value = entry.value.get();
        self.slots()[place.slot].set(REMOVED);
        self.write_cell(&entry.key, Value::UNSET);
        self.write_cell(&entry.value, Value::UNSET);
        self.len.set(self.len() - 1);
        let end = self.used_before(usize::MAX).filter(|_| !self.is_empty()).map_or(0, |(_, last)| last + 1);
        self.entry_count.set(end);
        self.first_entry.set(self.used_from(0).map_or(0, |(_, next)| next - 1));
        Some(value)
    }

    /// Removes the newest or the oldest entry.
    pub fn pop_end(self, vm: &Vm, newest: bool) -> Option<(Value, Value)> {
        let (entry, _) = if newest { self.used_before(usize::MAX)? } else { self.used_from(0)? };
        let key = entry.key.get();
        let place = self.search(entry.hash, vm.hash_seed, |other| Ok::<_, ()>(other.is(key))).ok()?;
        Some((key, self.remove_at(place)?))
    }

    /// Makes the entry at `place` the newest or the oldest. No key is compared.
    pub fn move_to_end(self, vm: &mut Vm, place: Place, newest: bool) -> Outcome<()> {
        let key = self.entry_at(place).map(|entry| entry.key.get());
        let (Some(key), Some(value)) = (key, self.remove_at(place)) else { return Ok(()) };
        let entry = Entry { hash: place.hash, key: HeapCell::new(key), value: HeapCell::new(value) };
        let prepends = !newest && !self.is_empty();
        if self.room.get() == 0 || (prepends && self.first_entry.get() == 0) {
            self.refill(vm, self.all_entries(), self.len() * 3 + 1, if prepends { self.len() } else { 0 })?;
        }
        let slot = self.free_slot(place.hash, vm.hash_seed);
        if prepends {
            self.first_entry.set(self.first_entry.get() - 1);
            self.write(slot, self.first_entry.get(), entry);
        } else {
            self.append(slot, entry);
        }
        Ok(())
    }

    pub fn set_extra(self, extra: Value) {
        self.write_cell(&self.extra, extra);
    }

    /// For a dict that no script has seen yet: compiled code takes the class as fixed.
    pub fn set_class(self, class: Option<Gc<Class>>) {
        self.write_cell(&self.class, class);
    }

    pub fn clear(self) {
        [&self.len, &self.entry_count, &self.first_entry].into_iter().for_each(|count| count.set(0));
        self.write_cell(&self.entries, None);
        self.write_cell(&self.index, None);
        self.index_mask.set(0);
        self.room.set(0);
    }

    /// A plain dict with the same entries. No key is compared.
    pub fn copy(self, vm: &mut Vm) -> Outcome<Gc<Dict>> {
        let copy = vm.new_dict();
        if !self.is_empty() {
            copy.refill(vm, self.all_entries(), self.len() + 1, 0)?;
        }
        Ok(copy)
    }

    fn free_slot(self, hash: i64, seed: u64) -> usize {
        let Ok(place) = self.search(hash, seed, |_| Ok::<_, std::convert::Infallible>(false));
        place.slot
    }

    #[inline(always)]
    fn append(self, slot: usize, entry: Entry) {
        self.write(slot, self.entry_count.replace(self.entry_count.get() + 1), entry);
    }

    /// `index` is that of an unused entry, at most one past those in use.
    #[inline(always)]
    fn write(self, slot: usize, index: usize, entry: Entry) {
        let buffer = self.entries.get().expect("the table has room");
        self.room.set(self.room.get().checked_sub(1).expect("the table has room"));
        // SAFETY: the buffer has at least `room` unused entries.
        unsafe { buffer.tail::<Entry>().add(index).write(entry) };
        self.references_changed();
        self.slots()[slot].set(index as u32);
        self.len.set(self.len() + 1);
    }

    #[cold]
    fn rebuild(self, vm: &mut Vm) -> Outcome<()> {
        self.refill(vm, self.all_entries(), self.len() * 2, 0)
    }

    /// Replaces the contents by the entries of `old` that are in use, in a table with room for `wanted`, of which
    /// `gap` are left unused at the front.
    fn refill(self, vm: &mut Vm, old: &[Entry], wanted: usize, gap: usize) -> Outcome<()> {
        let slot_count = (wanted * 3 / 2).next_power_of_two().max(8);
        let Ok(mask) = u32::try_from(slot_count - 1) else { return Err(vm.throw(Exc::MemoryError, "")) };
        let capacity = slot_count * 2 / 3;
        let (index, entries) = (vm.new_buffer(slot_count * 4)?, vm.new_buffer(capacity * size_of::<Entry>())?);
        // SAFETY: the buffers were made for this many slots and more entries. Zeros are a removed entry.
        unsafe {
            index.tail::<u32>().write_bytes(0xff, slot_count);
            entries.tail::<Entry>().write_bytes(0, gap);
        }
        self.clear();
        self.write_cell(&self.index, Some(index));
        self.write_cell(&self.entries, Some(entries));
        self.index_mask.set(mask);
        self.room.set((capacity - gap) as u32);
        self.entry_count.set(gap);
        self.first_entry.set(gap);
        let slots = self.slots();
        for entry in old.iter().filter(|entry| !entry.key.get().is_unset()) {
            let mut slot = entry.hash as usize & mask as usize;
            while slots[slot].get() != EMPTY {
                slot = slot.wrapping_add(stride(entry.hash, vm.hash_seed)) & mask as usize;
            }
            self.append(slot, Entry { hash: entry.hash, key: entry.key.clone(), value: entry.value.clone() });
        }
        Ok(())
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.objects(self.entries.get().into_iter().chain(self.index.get()));
        tracer.objects(self.class.get());
        tracer.value(self.extra.get());
        self.all_entries().iter().for_each(|entry| tracer.values(&[entry.key.get(), entry.value.get()]));
    }
}

impl Vm {
    pub fn new_dict(&mut self) -> Gc<Dict> {
        self.heap.alloc(Dict {
            len: Cell::new(0),
            entry_count: Cell::new(0),
            entries: HeapCell::new(None),
            index: HeapCell::new(None),
            index_mask: Cell::new(0),
            room: Cell::new(0),
            first_entry: Cell::new(0),
            class: HeapCell::new(None),
            extra: HeapCell::new(Value::NONE),
        })
    }
}
