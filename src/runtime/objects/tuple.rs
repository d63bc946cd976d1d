//! Immutable sequences, with their items inline.

use super::Class;
use crate::runtime::{Gc, GcRef, Outcome, Tracer, Value, Vm};

/// The length is in the header, and the items follow it.
#[repr(C)]
pub struct Tuple;

impl Tuple {
    /// The header variant of a named tuple, which has its class as one more value after its items.
    pub const NAMED: u8 = 1;
}

impl Gc<Tuple> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.header().aux.get() as usize
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn items(&self) -> &[Value] {
        // SAFETY: `tuple_from` fills this many items, and they never change.
        unsafe { std::slice::from_raw_parts(self.tail(), self.len()) }
    }

    /// As `items`, for a result that outlives `self`.
    #[inline(always)]
    pub fn contents(self) -> GcRef<[Value]> {
        // SAFETY: the items lie in the tuple's tail.
        unsafe { GcRef::new(self.items()) }
    }

    /// The class of a named tuple.
    #[inline]
    pub fn class(self) -> Option<Gc<Class>> {
        // SAFETY: `new_named_tuple` writes one more value than the length says.
        (self.header().variant.get() == Tuple::NAMED)
            .then(|| unsafe { *self.tail::<Value>().add(self.len()) })?
            .as_class()
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.objects(self.class());
        tracer.values(self.items());
    }
}

impl Vm {
    #[inline]
    pub fn new_tuple(&mut self, items: &[Value]) -> Gc<Tuple> {
        self.tuple_from(items.len(), |index| items[index])
    }

    pub fn new_named_tuple(&mut self, class: Gc<Class>, items: &[Value]) -> Gc<Tuple> {
        let tuple = self.tuple_from(items.len() + 1, |index| items.get(index).copied().unwrap_or(class.into()));
        tuple.header().aux.set(items.len() as u32);
        tuple.header().variant.set(Tuple::NAMED);
        tuple
    }

    /// As `tuple_from`, where making an item may reach a safepoint. `None` as soon as there is no item.
    #[inline(always)]
    pub fn try_tuple_from(
        &mut self,
        len: usize,
        mut item: impl FnMut(&mut Vm, usize) -> Outcome<Option<Value>>,
    ) -> Outcome<Option<Gc<Tuple>>> {
        let tuple = self.tuple_from(len, |_| Value::NONE);
        for index in 0..len {
            let Some(item) = item(self, index)? else { return Ok(None) };
            // SAFETY: the index is within the tuple, which nobody else has seen yet.
            unsafe { tuple.tail::<Value>().add(index).write(item) };
            tuple.references_changed();
        }
        Ok(Some(tuple))
    }

    /// A length that a script chooses goes through [`Vm::reserve`] first.
    #[inline(always)]
    pub fn tuple_from(&mut self, len: usize, mut item: impl FnMut(usize) -> Value) -> Gc<Tuple> {
        let tuple = self.heap.alloc_with_tail(Tuple, len * size_of::<Value>());
        for index in 0..len {
            // SAFETY: the tail has room for `len` items.
            unsafe { tuple.tail::<Value>().add(index).write(item(index)) };
        }
        tuple.header().aux.set(u32::try_from(len).expect("`reserve` refuses a tuple of 64 GiB"));
        tuple
    }
}
