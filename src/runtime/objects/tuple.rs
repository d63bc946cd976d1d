//! Immutable sequences, with their items inline.

use crate::runtime::{Gc, Tracer, Value, Vm};

/// The length is in the header, and the items follow it.
#[repr(C)]
pub struct Tuple;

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
    pub fn items<'a>(self) -> &'a [Value] {
        // SAFETY: `tuple_from` fills this many items, and they never change.
        unsafe { std::slice::from_raw_parts(self.tail(), self.len()) }
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.values(self.items());
    }
}

impl Vm {
    #[inline]
    pub fn new_tuple(&mut self, items: &[Value]) -> Gc<Tuple> {
        self.tuple_from(items.len(), |index| items[index])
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
