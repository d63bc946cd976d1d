//! The Rust type of each dtype's items.

use crate::DType;

/// A complex number, laid out as in C.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Complex<T> {
    pub re: T,
    pub im: T,
}

impl<T> Complex<T> {
    #[inline(always)]
    pub const fn new(re: T, im: T) -> Self {
        Complex { re, im }
    }
}

/// The bits of a `float16`. It is only stored: arithmetic on it is in `f32`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct F16(pub u16);

impl F16 {
    const INFINITY: u16 = 0x7c00;

    /// The nearest value, with ties to even.
    pub fn from_f64(value: f64) -> F16 {
        let bits = value.to_bits();
        let magnitude = if value.is_nan() {
            F16::INFINITY | ((bits >> 42) as u16 & 0x3ff).max(1)
        } else if value.abs() >= 65520.0 {
            F16::INFINITY
        } else {
            let exponent = (((bits >> 52) & 0x7ff) as i64 - 1023).max(-14);
            let steps = (value.abs() * f64::from_bits(((1023 + 10 - exponent) as u64) << 52)).round_ties_even();
            // The leading one of `steps`, or a carry out of it, lands in the exponent.
            (((exponent + 14) as u16) << 10) + steps as u16
        };
        F16((bits >> 48) as u16 & 0x8000 | magnitude)
    }

    pub fn to_f32(self) -> f32 {
        let rest = u32::from(self.0 & 0x7fff) << 13;
        let magnitude = if self.0 & F16::INFINITY == F16::INFINITY {
            0x7f80_0000 | rest
        } else {
            (f32::from_bits(rest) * f32::from_bits((127 + 112) << 23)).to_bits()
        };
        f32::from_bits(u32::from(self.0 & 0x8000) << 16 | magnitude)
    }
}

mod sealed {
    pub trait Sealed {}
}

/// The type of one dtype's items. It has the dtype's size and no padding, and all zero bytes are its zero.
pub trait Element: sealed::Sealed + Copy + Default + std::fmt::Debug + 'static {
    const DTYPE: DType;

    /// # Safety
    /// `at` must be readable for the size of an item. It need not be aligned.
    #[inline(always)]
    unsafe fn read(at: *const u8) -> Self {
        // SAFETY: the caller vouches for the address, and any bits are a value of the types that keep this method.
        unsafe { at.cast::<Self>().read_unaligned() }
    }

    /// # Safety
    /// `at` must be writeable for the size of an item. It need not be aligned.
    #[inline(always)]
    unsafe fn write(self, at: *mut u8) {
        // SAFETY: the caller vouches for the address.
        unsafe { at.cast::<Self>().write_unaligned(self) }
    }
}

impl sealed::Sealed for bool {}

impl Element for bool {
    const DTYPE: DType = DType::Bool;

    #[inline(always)]
    unsafe fn read(at: *const u8) -> bool {
        // SAFETY: the caller vouches for the address. A view of other bytes may hold more than 0 and 1.
        unsafe { at.read() != 0 }
    }
}

macro_rules! elements {
    ($($type:ty: $dtype:ident),*) => {$(
        impl sealed::Sealed for $type {}
        impl Element for $type { const DTYPE: DType = DType::$dtype; }
    )*};
}

elements!(i8: Int8, u8: UInt8, i16: Int16, u16: UInt16, i32: Int32, u32: UInt32, i64: Int64, u64: UInt64);
elements!(F16: Float16, f32: Float32, f64: Float64, Complex<f32>: Complex64, Complex<f64>: Complex128);

/// `with_element!(dtype, T => expression)` evaluates the expression with `T` as the dtype's [`Element`].
#[macro_export]
macro_rules! with_element {
    ($dtype:expr, $T:ident => $body:expr) => {
        $crate::with_element!(@ $dtype, $T, $body, Bool: bool, Int8: i8, UInt8: u8, Int16: i16, UInt16: u16, Int32: i32,
            UInt32: u32, Int64: i64, UInt64: u64, Float16: $crate::F16, Float32: f32, Float64: f64,
            Complex64: $crate::Complex<f32>, Complex128: $crate::Complex<f64>)
    };
    (@ $dtype:expr, $T:ident, $body:expr, $($name:ident: $type:ty),*) => {
        match $dtype { $($crate::DType::$name => { type $T = $type; $body })* }
    };
}
