//! The 16-byte value: a tag and a full 64-bit payload.
//!
//! Invariant: the payload of a heap tag points at a live object of that tag's type, and a `BigInt` never fits an `i64`.
//! It is a pair of integers rather than a Rust enum so that it travels in two registers; match on [`Value::view`].

use std::cell::Cell;
use std::fmt;

use super::heap::{Gc, Header};
use super::native::Native;
use super::objects::{
    Array, BigInt, Class, Complex, Complex128, Dict, Foreign, Function, Generator, Hybrid, Instance, Iter, List,
    Method, Module, NdArray, Object, Range, Set, Str, Tuple, VarCell,
};

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Value {
    tag: Tag,
    bits: u64,
}

/// Singletons that need no tag of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    NotImplemented,
    Ellipsis,
}

macro_rules! values {
    (typed: $($typed:ident)*; $($(#[$doc:meta])* $tag:ident($ty:ident) $accessor:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u64)]
        pub enum Tag {
            /// The content of a variable before its first assignment. Scripts never see it.
            Unset,
            None,
            Bool,
            Int,
            Float,
            Marker,
            Native,
            $($typed,)*
            $($(#[$doc])* $tag,)*
        }

        impl Tag {
            pub const ALL: &[Tag] =
                &[
                Tag::Unset, Tag::None, Tag::Bool, Tag::Int, Tag::Float, Tag::Marker, Tag::Native,
                $(Tag::$typed,)* $(Tag::$tag),*
            ];
        }

        /// A value taken apart, for `match`.
        #[derive(Clone, Copy)]
        pub enum View {
            Unset,
            None,
            Bool(bool),
            Int(i64),
            Float(f64),
            Marker(Marker),
            Native(&'static Native),
            /// An unboxed number with the type of an array's item: see [`Value::as_scalar`].
            Typed,
            $($tag(Gc<$ty>),)*
        }

        impl Value {
            #[inline(always)]
            pub fn view(self) -> View {
                // SAFETY: the tag says what the payload points at.
                unsafe {
                    match self.tag {
                        Tag::Unset => View::Unset,
                        Tag::None => View::None,
                        Tag::Bool => View::Bool(self.bits != 0),
                        Tag::Int => View::Int(self.bits as i64),
                        Tag::Float => View::Float(f64::from_bits(self.bits)),
                        Tag::Marker if self.bits == 0 => View::Marker(Marker::NotImplemented),
                        Tag::Marker => View::Marker(Marker::Ellipsis),
                        Tag::Native => View::Native(&*(self.bits as *const Native)),
                        $(Tag::$typed)|* => View::Typed,
                        $(Tag::$tag => View::$tag(Gc::from_address(self.bits as usize)),)*
                    }
                }
            }

            $(
                #[inline(always)]
                pub fn $accessor(self) -> Option<Gc<$ty>> {
                    // SAFETY: the tag says what the payload points at.
                    (self.tag == Tag::$tag).then(|| unsafe { Gc::from_address(self.bits as usize) })
                }
            )*
        }

        $(
            impl From<Gc<$ty>> for Value {
                #[inline(always)]
                fn from(object: Gc<$ty>) -> Self {
                    Self { tag: Tag::$tag, bits: object.address() as u64 }
                }
            }
        )*
    };
}

values! {
    // In the order of `DType`, which `Complex128` ends. An integer is extended to 64 bits by its own signedness, a narrow
    // float has its bits at the low end, and the real part of a `Complex64` is the low half.
    typed: Bool8 Int8 UInt8 Int16 UInt16 Int32 UInt32 Int64 UInt64 Float16 Float32 Float64 Complex64;
    Complex128(Complex128) as_complex128;
    NdArray(NdArray) as_ndarray;
    Str(Str) as_str;
    BigInt(BigInt) as_big_int;
    Complex(Complex) as_complex;
    List(List) as_list;
    /// `bytes`, `bytearray` and `array.array`.
    Array(Array) as_array;
    Tuple(Tuple) as_tuple;
    Dict(Dict) as_dict;
    /// `set` and `frozenset`.
    Set(Set) as_set;
    Hybrid(Hybrid) as_hybrid;
    Range(Range) as_range;
    Function(Function) as_function;
    Method(Method) as_method;
    Class(Class) as_class;
    Instance(Instance) as_instance;
    Module(Module) as_module;
    Generator(Generator) as_generator;
    Iter(Iter) as_iter;
    /// A captured variable. Scripts never see it.
    Cell(VarCell) as_cell;
    /// Any other type, implemented in Rust.
    Object(Object) as_object;
}

impl Tag {
    #[inline(always)]
    pub fn is_heap(self) -> bool {
        self >= Tag::Complex128
    }
}

impl Value {
    pub const UNSET: Value = Value { tag: Tag::Unset, bits: 0 };
    pub const NONE: Value = Value { tag: Tag::None, bits: 0 };
    pub const TRUE: Value = Value::bool(true);
    pub const FALSE: Value = Value::bool(false);
    pub const NOT_IMPLEMENTED: Value = Value { tag: Tag::Marker, bits: 0 };
    pub const ELLIPSIS: Value = Value { tag: Tag::Marker, bits: 1 };

    #[inline(always)]
    pub const fn bool(value: bool) -> Self {
        Self { tag: Tag::Bool, bits: value as u64 }
    }

    #[inline(always)]
    pub const fn int(value: i64) -> Self {
        Self { tag: Tag::Int, bits: value as u64 }
    }

    #[inline(always)]
    pub const fn float(value: f64) -> Self {
        Self { tag: Tag::Float, bits: value.to_bits() }
    }

    /// # Safety
    /// `bits` must be a valid payload for `tag`.
    #[inline(always)]
    pub const unsafe fn from_parts(tag: Tag, bits: u64) -> Self {
        Self { tag, bits }
    }

    /// Stores the tag and the payload separately. A value is usually made in halves, and a processor stalls when it has to
    /// read two fresh stores as one vector, which is how the compiler would otherwise copy it.
    ///
    /// # Safety
    /// `place` must be valid for writes.
    #[inline(always)]
    pub unsafe fn write_in_halves(place: *mut Value, value: Value) {
        // SAFETY: promised by the caller.
        unsafe {
            (&raw mut (*place).tag).write_volatile(value.tag);
            (&raw mut (*place).bits).write(value.bits);
        }
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        self.tag
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.bits
    }

    /// The same payload under another tag, if both are of unboxed numbers.
    pub fn retagged(self, tag: Tag) -> Option<Self> {
        super::TypeSet::all_of(&[self.tag, tag])
            .is_within(super::TypeSet::UNBOXED_NUMBER)
            .then_some(Self { tag, ..self })
    }

    /// Identity. Numbers are identical when their type and bits are.
    #[inline(always)]
    pub fn is(self, other: Value) -> bool {
        self.tag == other.tag && self.bits == other.bits
    }

    #[inline(always)]
    pub fn is_unset(self) -> bool {
        self.tag == Tag::Unset
    }

    #[inline(always)]
    pub fn is_none(self) -> bool {
        self.tag == Tag::None
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        (self.tag == Tag::Bool).then_some(self.bits != 0)
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.tag == Tag::Int).then_some(self.bits as i64)
    }

    #[inline(always)]
    pub fn as_int_or_bool(self) -> Option<i64> {
        matches!(self.tag, Tag::Int | Tag::Bool).then_some(self.bits as i64)
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        (self.tag == Tag::Float).then_some(f64::from_bits(self.bits))
    }

    /// A float, or a machine integer converted to one.
    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        self.as_float().or_else(|| self.as_int().map(|int| int as f64))
    }

    #[inline(always)]
    pub fn as_native(self) -> Option<&'static Native> {
        if let View::Native(native) = self.view() { Some(native) } else { None }
    }

    /// The text, if it is a string.
    #[inline(always)]
    pub fn text(&self) -> Option<&str> {
        // SAFETY: the text lasts as long as the string, which `self` refers to.
        self.as_str().map(|string| unsafe { &*std::ptr::from_ref(string.as_str()) })
    }

    /// The items, if it is a tuple.
    #[inline(always)]
    pub fn tuple_items(&self) -> Option<&[Value]> {
        // SAFETY: as for `text`.
        self.as_tuple().map(|tuple| unsafe { &*std::ptr::from_ref(tuple.items()) })
    }

    /// The Rust object inside, if it is a `T`.
    pub fn downcast<T: Foreign>(&self) -> Option<&T> {
        // SAFETY: as for `text`.
        self.as_object()?.downcast().map(|inner| unsafe { &*std::ptr::from_ref::<T>(inner) })
    }

    /// Sets the one bit of a list or a dict that is left to dialects. Returns whether the value has such a bit.
    #[inline(always)]
    pub fn set_flag(self) -> bool {
        self.flag().inspect(|flag| flag.set(1)).is_some()
    }

    #[inline(always)]
    pub fn is_flagged(self) -> bool {
        self.flag().is_some_and(|flag| flag.get() != 0)
    }

    #[inline(always)]
    fn flag(&self) -> Option<&Cell<u8>> {
        Some(&self.header().filter(|_| matches!(self.tag, Tag::List | Tag::Dict))?.flavor)
    }

    #[inline(always)]
    pub fn header(&self) -> Option<&Header> {
        // SAFETY: the payload of a heap tag points at an object, and every object starts with its header.
        self.tag.is_heap().then(|| unsafe { &*(self.bits as *const Header) })
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::bool(value)
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        Self::int(value)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::float(value)
    }
}

impl From<&'static Native> for Value {
    fn from(native: &'static Native) -> Self {
        Self { tag: Tag::Native, bits: std::ptr::from_ref(native) as u64 }
    }
}

/// For dumps and assertions: never runs script code and never shows an address.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.view() {
            View::Bool(value) => value.fmt(f),
            View::Int(value) => value.fmt(f),
            View::Float(value) => value.fmt(f),
            View::BigInt(value) => write!(f, "{}", value.0),
            View::Str(text) => text.as_str().fmt(f),
            View::Tuple(tuple) => f.debug_list().entries(tuple.items()).finish(),
            View::Native(native) => write!(f, "<{}>", native.name),
            View::Function(function) => write!(f, "<{}>", function.code.proto.qualified_name),
            View::Class(class) => write!(f, "<{}>", class.name().as_str()),
            _ if let Some(scalar) = self.as_scalar() => write!(f, "{scalar:?}"),
            _ => write!(f, "<{:?}>", self.tag),
        }
    }
}
