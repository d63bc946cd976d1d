//! Sequences of one number type: `bytes`, `bytearray` and `array.array`.
//!
//! Invariant: an array is laid out as a list whose storage never changes, so indexing and iteration share its code.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::RangeInclusive;

use super::{List, Storage};
use crate::runtime::{Gc, GcRef, Outcome, Tracer, Value, Vm};

/// The type code is the header's flavor: one of the two below, or a letter of the `array` module.
#[repr(transparent)]
pub struct Array(List);

impl Array {
    pub const BYTES: u8 = 0;
    pub const BYTE_ARRAY: u8 = 1;

    /// The integers that a mutable array of this type code holds, if it holds integers.
    pub fn int_range(code: u8) -> Option<RangeInclusive<i64>> {
        Some(match code {
            Self::BYTE_ARRAY | b'B' => 0..=u8::MAX.into(),
            b'b' => i8::MIN.into()..=i8::MAX.into(),
            b'h' => i16::MIN.into()..=i16::MAX.into(),
            b'H' => 0..=u16::MAX.into(),
            b'i' => i32::MIN.into()..=i32::MAX.into(),
            b'I' => 0..=u32::MAX.into(),
            b'l' | b'q' => i64::MIN..=i64::MAX,
            b'L' | b'Q' => 0..=i64::MAX,
            _ => return None,
        })
    }

    /// The size of an item in C.
    pub fn item_size(code: u8) -> usize {
        match code {
            b'h' | b'H' => 2,
            b'i' | b'I' | b'f' => 4,
            b'l' | b'L' | b'q' | b'Q' | b'd' => 8,
            _ => 1,
        }
    }

    pub fn storage_for(code: u8) -> Storage {
        match code {
            Self::BYTES | Self::BYTE_ARRAY | b'B' => Storage::Byte,
            b'f' | b'd' => Storage::Float,
            _ => Storage::Int,
        }
    }
}

impl Gc<Array> {
    #[inline(always)]
    pub fn type_code(self) -> u8 {
        self.header().flavor.get()
    }

    /// The items, for use with the list operations. It must not reach a script as a list, and only values that suit the
    /// type code may be stored.
    #[inline(always)]
    pub fn items(self) -> Gc<List> {
        // SAFETY: an array is a transparent wrapper of a list.
        unsafe { Gc::from_address(self.address()) }
    }

    /// Whether `value` can be stored as it is.
    #[inline]
    pub fn accepts(self, value: Value) -> bool {
        match value.as_int() {
            Some(int) => Array::int_range(self.type_code()).is_some_and(|range| range.contains(&int)),
            None => self.type_code() == b'd' && value.as_float().is_some(),
        }
    }

    /// The items, if they are stored as bytes. The array must not be changed while they are in use.
    #[inline]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        // SAFETY: a cell is laid out as its content, which callers leave alone for as long as they hold the slice. Bytes
        // refer to nothing, so it is enough that the slice keeps their buffer alive.
        unsafe {
            self.items()
                .cells_unbound::<u8>()
                .map(|cells| std::slice::from_raw_parts(cells.as_ptr().cast(), cells.len()))
        }
    }

    /// As `as_bytes`, for a result that outlives `self`. If the array grows meanwhile, it shows the bytes as they were.
    #[inline]
    pub fn contents(self) -> Option<GcRef<[u8]>> {
        // SAFETY: the bytes lie in a buffer, which is left to the collector when the array outgrows it.
        self.as_bytes().map(|bytes| unsafe { GcRef::new(bytes) })
    }

    /// The items as a little-endian machine holds them.
    pub fn machine_bytes(&self, vm: &mut Vm) -> Outcome<Cow<'_, [u8]>> {
        if let Some(bytes) = self.as_bytes() {
            return Ok(bytes.into());
        }
        let size = Array::item_size(self.type_code());
        vm.reserve_copies(self.items().len() * size, 3)?;
        let bits = |item: Value| match item.as_float() {
            Some(float) if size == 4 => (float as f32).to_bits().into(),
            _ => item.bits(),
        };
        Ok(self.items().iter().flat_map(|item| bits(item).to_le_bytes().into_iter().take(size)).collect())
    }

    /// Appends `count` zeros to an array that is stored as bytes, and gives them to be filled in.
    #[inline]
    pub fn grow_bytes(self, vm: &mut Vm, count: usize) -> Outcome<&[Cell<u8>]> {
        let (items, len) = (self.items(), self.items().len());
        assert_eq!(items.storage(), Storage::Byte);
        items.make_room(vm, count, Storage::Byte)?;
        let Some(buffer) = items.buffer.get() else { return Ok(&[]) };
        // SAFETY: the buffer has just been given room for this many more bytes.
        unsafe { buffer.tail::<u8>().add(len).write_bytes(0, count) };
        items.len.set(len + count);
        Ok(&items.cells(vm).unwrap_or_default()[len..])
    }

    #[inline]
    pub fn extend_bytes(self, vm: &mut Vm, bytes: &[u8]) -> Outcome<()> {
        self.grow_bytes(vm, bytes.len())?.iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
        Ok(())
    }

    pub fn trace(self, tracer: &mut Tracer) {
        self.items().trace(tracer);
    }
}

impl Vm {
    pub fn empty_array(&mut self, type_code: u8) -> Gc<Array> {
        let array = self.heap.alloc(Array(List::default()));
        array.header().flavor.set(type_code);
        array.header().variant.set(Array::storage_for(type_code) as u8);
        array
    }

    /// A `bytes` or a `bytearray`.
    pub fn new_bytes(&mut self, type_code: u8, bytes: &[u8]) -> Outcome<Value> {
        let array = self.empty_array(type_code);
        array.extend_bytes(self, bytes).map(|()| array.into())
    }

    pub fn bytes_value(&mut self, bytes: &[u8]) -> Outcome<Value> {
        self.new_bytes(Array::BYTES, bytes)
    }
}
