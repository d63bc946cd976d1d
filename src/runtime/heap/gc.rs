//! Pointers to heap objects, and the header that every object starts with.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::mem::offset_of;
use std::ptr::NonNull;

use super::Tracer;
use crate::runtime::code::Code;
use crate::runtime::objects::*;

pub const HEADER_SIZE: usize = size_of::<Header>();

#[repr(C, align(8))]
pub struct Header {
    pub kind: ObjectKind,
    /// Large objects have no block, so they carry their own mark.
    pub(super) large: Cell<LargeMark>,
    /// Which form of its type this is, such as a list's storage.
    pub(in crate::runtime) variant: Cell<u8>,
    /// A second byte for the type's own use.
    pub(in crate::runtime) flavor: Cell<u8>,
    /// A tuple's length, a string's hash, and for other types their identity once it has been asked for.
    pub(in crate::runtime) aux: Cell<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum LargeMark {
    NotLarge,
    Unmarked,
    Marked,
}

impl Header {
    pub const VARIANT_OFFSET: usize = offset_of!(Header, variant);
    pub const FLAVOR_OFFSET: usize = offset_of!(Header, flavor);
    pub const AUX_OFFSET: usize = offset_of!(Header, aux);

    #[inline(always)]
    pub(super) fn new(kind: ObjectKind, is_large: bool) -> Self {
        let large = Cell::new(if is_large { LargeMark::Unmarked } else { LargeMark::NotLarge });
        Self { kind, large, variant: Cell::new(0), flavor: Cell::new(0), aux: Cell::new(0) }
    }

    #[inline(always)]
    pub fn variant(&self) -> u8 {
        self.variant.get()
    }

    #[inline(always)]
    pub fn flavor(&self) -> u8 {
        self.flavor.get()
    }

    /// The header of a small object as one word, for compiled code to store.
    pub fn word(kind: ObjectKind, variant: u8, flavor: u8, aux: u32) -> u64 {
        let header = Self::new(kind, false);
        header.variant.set(variant);
        header.flavor.set(flavor);
        header.aux.set(aux);
        // SAFETY: a header is eight bytes without padding.
        unsafe { std::mem::transmute(header) }
    }
}

/// Gives compiled code the places of a type's fields, counted from the start of the object.
macro_rules! offsets {
    ($ty:ident { $($name:ident: $field:tt),* $(,)? }) => {
        impl $ty {
            $(pub const $name: usize = $crate::runtime::heap::HEADER_SIZE + std::mem::offset_of!($ty, $field);)*
        }
    };
}
pub(in crate::runtime) use offsets;

/// A type that lives on the heap. Its `Gc` has a `trace` method that marks everything it refers to.
pub trait Managed: Sized + 'static {
    const KIND: ObjectKind;
}

/// Raw bytes, which the object that owns them interprets and traces.
pub struct Buffer;

impl Gc<Buffer> {
    fn trace(self, _: &mut Tracer) {}
}

macro_rules! object_kinds {
    ($($kind:ident),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum ObjectKind { $($kind),* }

        $(impl Managed for $kind { const KIND: ObjectKind = ObjectKind::$kind; })*

        /// # Safety
        /// `object` must be live.
        #[inline(always)]
        pub(super) unsafe fn trace(object: NonNull<Header>, tracer: &mut Tracer) {
            let address = object.as_ptr() as usize;
            // SAFETY: the kind says what the object is.
            unsafe {
                match object.as_ref().kind { $(ObjectKind::$kind => Gc::<$kind>::from_address(address).trace(tracer),)* }
            }
        }

        /// # Safety
        /// `object` must not be used again. Its destructor must not follow pointers into the heap.
        pub(super) unsafe fn finalize(object: NonNull<Header>) {
            // SAFETY: the kind says what follows the header.
            unsafe {
                match object.as_ref().kind { $(ObjectKind::$kind => object.add(1).cast::<$kind>().drop_in_place(),)* }
            }
        }
    };
}

object_kinds!(
    Buffer, Str, BigInt, Complex, List, Array, Tuple, Dict, Set, Hybrid, Range, Function, Method, Class, Instance,
    Module, Generator, Iter, VarCell, Object, Shape, Variable, Code, Complex128, NdArray
);

/// A pointer to a header and the `T` behind it. Objects are shared, so they change only through `Cell`s.
#[repr(transparent)]
pub struct Gc<T>(NonNull<Header>, PhantomData<*const T>);

impl<T> Gc<T> {
    /// # Safety
    /// `address` must be that of a live object of this type.
    #[inline(always)]
    pub unsafe fn from_address(address: usize) -> Self {
        // SAFETY: no object is at address zero.
        unsafe {
            std::hint::assert_unchecked(address != 0);
            Self(NonNull::new_unchecked(address as *mut Header), PhantomData)
        }
    }

    /// # Safety
    /// `cell` must be a fresh allocation with room for a `T` after its header.
    #[inline(always)]
    pub(super) unsafe fn initialize(cell: NonNull<Header>, value: T) -> Self {
        const { assert!(align_of::<T>() <= HEADER_SIZE) };
        // SAFETY: the caller provides the room.
        unsafe { cell.add(1).cast().write(value) };
        Self(cell, PhantomData)
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(always)]
    pub fn header(&self) -> &Header {
        // SAFETY: the object is live, and the reference is an interior pointer that keeps it so.
        unsafe { self.0.as_ref() }
    }

    /// # Safety
    /// Something else must keep the object alive for as long as the result is used.
    #[inline(always)]
    pub unsafe fn get_unbound<'a>(self) -> &'a T {
        // SAFETY: promised by the caller; the `T` follows the header.
        unsafe { self.0.add(1).cast().as_ref() }
    }

    /// The start of the bytes that were allocated after the object.
    #[inline(always)]
    pub fn tail<Item>(self) -> *mut Item {
        (self.address() + HEADER_SIZE + size_of::<T>()) as *mut Item
    }
}

impl<T> std::ops::Deref for Gc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: as for `header`.
        unsafe { self.get_unbound() }
    }
}

impl<T> Clone for Gc<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Gc<T> {}

/// Pointers compare and hash by identity.
impl<T> PartialEq for Gc<T> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Gc<T> {}

impl<T> Hash for Gc<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}
