//! Sets, which iterate in CPython's order.
//!
//! Invariants:
//! - That order is the order of the slots, so the probe sequence, the reuse of freed slots and the moments and sizes of
//!   growth are all visible to scripts and none of them is free to change.
//! - Comparing keys can run script code that changes the table, so a search restarts if that happened.

use std::cell::Cell;

use crate::runtime::heap::{Buffer, HeapCell, offsets};
use crate::runtime::keys::{plain_equals, plain_hash};
use crate::runtime::{Gc, Outcome, Tracer, Value, Vm};

const MIN_SLOTS: usize = 8;
/// How many neighbours a search tries before it jumps elsewhere.
const NEIGHBOURS: usize = 9;
/// Larger sets grow by a factor of two rather than four.
const LARGE_SET: usize = 50_000;

/// A key with its hash, which lets it pass from set to set without being hashed again.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Member {
    pub hash: i64,
    pub key: Value,
}

impl Member {
    /// A slot that was never used is all zeros, and ends a search. This one does not.
    const FREED: Member = Member { hash: -1, key: Value::UNSET };

    #[inline]
    pub fn of(vm: &mut Vm, key: Value) -> Outcome<Self> {
        Ok(Self { hash: plain_hash(key).map_or_else(|| (vm.standard.hash)(vm, key), Ok)?, key })
    }
}

/// The header's variant is 1 for a `frozenset`.
#[repr(C)]
pub struct Set {
    len: Cell<usize>,
    /// Absent until the first insertion, which stands for the smallest table.
    table: HeapCell<Option<Gc<Buffer>>>,
    mask: Cell<usize>,
    /// HeapRefCell that are in use or freed.
    filled: Cell<usize>,
    /// Where `pop` looks next.
    finger: Cell<usize>,
    frozen_hash: Cell<Option<i64>>,
}

offsets!(Set { LEN_OFFSET: len, TABLE_OFFSET: table });
// For the first slot of a table.
offsets!(Member { KEY_OFFSET: key });

#[derive(Clone, Copy)]
enum Search {
    Found(usize),
    /// The slot that the key would take.
    Absent(usize),
}

/// The slots that a key with this hash may occupy, in order of preference.
struct Probes {
    mask: usize,
    start: usize,
    offset: usize,
    unused_hash: usize,
}

impl Probes {
    #[inline(always)]
    fn new(hash: i64, mask: usize) -> Self {
        Self { mask, start: hash as usize & mask, offset: 0, unused_hash: hash as usize }
    }

    #[inline(always)]
    fn slot(&self) -> usize {
        self.start + self.offset
    }

    #[inline(always)]
    fn advance(&mut self) {
        if self.offset < NEIGHBOURS && self.start + NEIGHBOURS <= self.mask {
            self.offset += 1;
        } else {
            self.unused_hash >>= 5;
            self.start = (self.start * 5 + 1).wrapping_add(self.unused_hash) & self.mask;
            self.offset = 0;
        }
    }
}

impl Gc<Set> {
    #[inline]
    pub fn len(self) -> usize {
        self.len.get()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn is_frozen(self) -> bool {
        self.header().variant.get() != 0
    }

    /// After a safepoint, it is to be used only if the table has stayed the same.
    #[inline(always)]
    fn slots(&self) -> &[HeapCell<Member>] {
        // SAFETY: `resize` zeroes this many slots, and zeros are a valid `Member`.
        self.table.get().map_or(&[], |table| unsafe { std::slice::from_raw_parts(table.tail(), self.mask.get() + 1) })
    }

    #[inline(always)]
    fn member_from(self, position: usize) -> Option<(Member, usize)> {
        // Whether a slot is in use cannot be predicted, so they are looked at in groups, without a branch for each.
        let (groups, _) = self.slots().as_chunks::<MIN_SLOTS>();
        let (mut index, mut wanted) = (position / MIN_SLOTS, u32::MAX << (position % MIN_SLOTS));
        loop {
            let group = groups.get(index)?;
            let used = group.iter().rev().fold(0, |used, slot| used << 1 | u32::from(!slot.get().key.is_unset()));
            if used & wanted != 0 {
                let offset = (used & wanted).trailing_zeros() as usize % MIN_SLOTS;
                return Some((group[offset].get(), index * MIN_SLOTS + offset + 1));
            }
            (index, wanted) = (index + 1, u32::MAX);
        }
    }

    /// The first item at or after `position`, and the position that follows it.
    #[inline]
    pub fn item_from(self, position: usize) -> Option<(Value, usize)> {
        self.member_from(position).map(|(member, after)| (member.key, after))
    }

    /// Changing the set meanwhile is safe, though members may then be missed or repeated.
    pub fn members(self) -> impl Iterator<Item = Member> {
        let mut position = 0;
        std::iter::from_fn(move || {
            let member;
            (member, position) = self.member_from(position)?;
            Some(member)
        })
    }

    pub fn iter(self) -> impl Iterator<Item = Value> {
        self.members().map(|member| member.key)
    }

    #[inline(always)]
    fn search<E>(self, hash: i64, mut matches: impl FnMut(Value) -> Result<bool, E>) -> Result<Search, E> {
        let (slots, mut probes, mut freed) = (self.slots(), Probes::new(hash, self.mask.get()), None);
        while let Some(member) = slots.get(probes.slot()).map(HeapCell::get) {
            if !member.key.is_unset() {
                if member.hash == hash && matches(member.key)? {
                    return Ok(Search::Found(probes.slot()));
                }
            } else if member.hash == Member::FREED.hash {
                freed = Some(probes.slot());
            } else {
                break;
            }
            probes.advance();
        }
        Ok(Search::Absent(freed.unwrap_or(probes.slot())))
    }

    #[inline(always)]
    fn locate_plain(self, member: Member) -> Option<Search> {
        self.search(member.hash, |other| plain_equals(other, member.key).ok_or(())).ok()
    }

    #[inline(always)]
    fn locate(self, vm: &mut Vm, member: Member) -> Outcome<Search> {
        self.locate_plain(member).map_or_else(|| self.locate_any(vm, member), Ok)
    }

    #[inline(never)]
    fn locate_any(self, vm: &mut Vm, member: Member) -> Outcome<Search> {
        let version = || (self.table.get(), self.filled.get(), self.len());
        loop {
            let before = version();
            let search = self.search(member.hash, |other| match (vm.standard.same_or_equal)(vm, other, member.key) {
                Ok(_) if version() != before => Err(None),
                result => result.map_err(Some),
            });
            // A removal and an insertion can cancel out in the version, so the slot itself has the last word.
            let is_used = |slot: usize| self.slots().get(slot).is_some_and(|slot| !slot.get().key.is_unset());
            match search {
                Ok(found @ Search::Found(slot)) if is_used(slot) => return Ok(found),
                Ok(absent @ Search::Absent(slot)) if !is_used(slot) => return Ok(absent),
                Err(Some(raised)) => return Err(raised),
                _ => vm.check_interrupt()?,
            }
        }
    }

    /// `None` if finding the key could run script code.
    #[inline]
    pub fn contains_plain(self, key: Value) -> Option<bool> {
        Some(matches!(self.locate_plain(Member { hash: plain_hash(key)?, key })?, Search::Found(_)))
    }

    #[inline(always)]
    pub fn has(self, vm: &mut Vm, member: Member) -> Outcome<bool> {
        Ok(matches!(self.locate(vm, member)?, Search::Found(_)))
    }

    /// The `in` operator, for which a set stands for the frozen set of the same items.
    #[inline]
    pub fn contains(self, vm: &mut Vm, key: Value) -> Outcome<bool> {
        let member = Self::sought(vm, key)?;
        self.has(vm, member)
    }

    /// Returns whether the key was there. It is sought as for `contains`.
    pub fn discard(self, vm: &mut Vm, key: Value) -> Outcome<bool> {
        let member = Self::sought(vm, key)?;
        self.remove(vm, member)
    }

    #[inline]
    fn sought(vm: &mut Vm, key: Value) -> Outcome<Member> {
        key.as_set().map_or_else(|| Member::of(vm, key), |set| Ok(Member { hash: set.frozen_hash(), key }))
    }

    /// `None`, with nothing changed, if finding the key could run script code.
    #[inline]
    pub fn add_plain(self, vm: &mut Vm, key: Value) -> Option<Outcome<()>> {
        let member = Member { hash: plain_hash(key)?, key };
        Some(self.store(vm, self.locate_plain(member)?, member))
    }

    #[inline]
    pub fn add(self, vm: &mut Vm, key: Value) -> Outcome<()> {
        let member = Member::of(vm, key)?;
        self.insert(vm, member)
    }

    #[inline(always)]
    pub fn insert(self, vm: &mut Vm, member: Member) -> Outcome<()> {
        let search = self.locate(vm, member)?;
        self.store(vm, search, member)
    }

    #[inline(always)]
    fn store(self, vm: &mut Vm, search: Search, member: Member) -> Outcome<()> {
        let Search::Absent(slot) = search else { return Ok(()) };
        if self.table.get().is_none() {
            self.resize(vm, 0)?;
        }
        self.len.set(self.len() + 1);
        let slot = &self.slots()[slot];
        let was_freed = slot.get().hash == Member::FREED.hash;
        self.write_cell(slot, member);
        if was_freed {
            return Ok(());
        }
        self.filled.set(self.filled.get() + 1);
        if self.is_crowded_by(0) { self.grow(vm) } else { Ok(()) }
    }

    /// Returns whether it was a member.
    pub fn remove(self, vm: &mut Vm, member: Member) -> Outcome<bool> {
        let Search::Found(slot) = self.locate(vm, member)? else { return Ok(false) };
        self.free(slot);
        Ok(true)
    }

    fn free(self, slot: usize) {
        self.write_cell(&self.slots()[slot], Member::FREED);
        self.len.set(self.len() - 1);
    }

    pub fn pop(self) -> Option<Value> {
        let (key, after) = self.item_from(self.finger.get() & self.mask.get()).or_else(|| self.item_from(0))?;
        self.free(after - 1);
        self.finger.set(after);
        Some(key)
    }

    pub fn clear(self) {
        self.write_cell(&self.table, None);
        self.mask.set(MIN_SLOTS - 1);
        self.len.set(0);
        self.filled.set(0);
    }

    /// Takes over the table of `other`, which is left empty.
    pub fn take_from(self, other: Self) {
        self.write_cell(&self.table, other.table.get());
        self.mask.set(other.mask.get());
        self.len.set(other.len());
        self.filled.set(other.filled.get());
        other.clear();
    }

    #[inline(always)]
    fn is_crowded_by(self, more: usize) -> bool {
        (self.filled.get() + more) * 5 >= self.mask.get() * 3
    }

    /// Grows once, ahead of up to `more` insertions.
    pub fn make_room(self, vm: &mut Vm, more: usize) -> Outcome<()> {
        if self.is_crowded_by(more) { self.resize(vm, (self.len() + more) * 2) } else { Ok(()) }
    }

    /// Rebuilds the table after a bulk removal, if that freed over a quarter of it.
    pub fn tidy(self, vm: &mut Vm) -> Outcome<()> {
        if self.filled.get() - self.len() > self.mask.get() / 4 { self.grow(vm) } else { Ok(()) }
    }

    #[cold]
    fn grow(self, vm: &mut Vm) -> Outcome<()> {
        self.resize(vm, self.len() * if self.len() > LARGE_SET { 2 } else { 4 })
    }

    /// Moves to the smallest table with more than `exceeded` slots.
    fn resize(self, vm: &mut Vm, exceeded: usize) -> Outcome<()> {
        let (old, count) = (self.slots(), (exceeded + 1).next_power_of_two().max(MIN_SLOTS));
        let table = vm.new_buffer(count * size_of::<Member>())?;
        // SAFETY: the buffer was made for this many slots.
        unsafe { table.tail::<Member>().write_bytes(0, count) };
        self.write_cell(&self.table, Some(table));
        self.mask.set(count - 1);
        self.filled.set(self.len());
        self.scatter(old);
        Ok(())
    }

    /// Places the members among `from` in a table that has no freed slot and no equal key.
    fn scatter(self, from: &[HeapCell<Member>]) {
        let (slots, mask) = (self.slots(), self.mask.get());
        for member in from.iter().map(HeapCell::get).filter(|member| !member.key.is_unset()) {
            let mut probes = Probes::new(member.hash, mask);
            while !slots[probes.slot()].get().key.is_unset() {
                probes.advance();
            }
            self.write_cell(&slots[probes.slot()], member);
        }
    }

    /// Adds the members of another set.
    pub fn merge(self, vm: &mut Vm, other: Self) -> Outcome<()> {
        if self == other || other.is_empty() {
            return Ok(());
        }
        self.make_room(vm, other.len())?;
        if self.filled.get() > 0 {
            return other.members().try_for_each(|member| self.insert(vm, member));
        }
        if self.table.get().is_none() {
            self.resize(vm, 0)?;
        }
        if self.mask == other.mask && other.filled == other.len {
            self.slots().iter().zip(other.slots()).for_each(|(slot, source)| self.write_cell(slot, source.get()));
        } else {
            self.scatter(other.slots());
        }
        self.len.set(other.len());
        self.filled.set(other.len());
        Ok(())
    }

    pub fn copy(self, vm: &mut Vm, frozen: bool) -> Outcome<Self> {
        let copy = vm.new_set(frozen);
        copy.merge(vm, self)?;
        Ok(copy)
    }

    pub fn is_subset(self, vm: &mut Vm, other: Self) -> Outcome<bool> {
        if self.len() > other.len() {
            return Ok(false);
        }
        // The rest of the table is empty, and often the larger part.
        for member in self.members().take(self.len()) {
            if !other.has(vm, member)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn equals(self, vm: &mut Vm, other: Self) -> Outcome<bool> {
        Ok(self.len() == other.len() && vm.recurse(" in comparison", |vm| self.is_subset(vm, other))?)
    }

    /// The hash of a frozen set of these members, which is CPython's.
    pub fn frozen_hash(self) -> i64 {
        if let Some(hash) = self.frozen_hash.get() {
            return hash;
        }
        let spread = |hash: u64| (hash ^ 89_869_747 ^ hash << 16).wrapping_mul(3_644_798_167);
        let of_len = (self.len() as u64 + 1).wrapping_mul(1_927_868_237);
        let mixed = self.members().fold(of_len, |mixed, member| mixed ^ spread(member.hash as u64));
        let hash = (mixed ^ mixed >> 11 ^ mixed >> 25).wrapping_mul(69_069).wrapping_add(907_133_923) as i64;
        let hash = if hash == -1 { 590_923_713 } else { hash };
        self.frozen_hash.set(self.is_frozen().then_some(hash));
        hash
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.objects(self.table.get());
        self.slots().iter().for_each(|slot| tracer.value(slot.get().key));
    }
}

impl Vm {
    /// A frozen set is filled like any other before a script sees it.
    pub fn new_set(&mut self, frozen: bool) -> Gc<Set> {
        let set = self.heap.alloc(Set {
            len: Cell::new(0),
            table: HeapCell::new(None),
            mask: Cell::new(MIN_SLOTS - 1),
            filled: Cell::new(0),
            finger: Cell::new(0),
            frozen_hash: Cell::new(None),
        });
        set.header().variant.set(frozen.into());
        set
    }
}
