//! Single values: NumPy's scalars, and Python's numbers.

use std::fmt;

use crate::{Complex, DType, Element, F16, Kind, Type, with_element};

/// A value of some dtype, as `a[i]` gives it. Scalars are equal if their dtypes and bits are.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct Scalar {
    bytes: [u8; 16],
    dtype: DType,
}

impl Scalar {
    pub const fn zero(dtype: DType) -> Scalar {
        Scalar { bytes: [0; 16], dtype }
    }

    #[inline]
    pub fn new<T: Element>(value: T) -> Scalar {
        let mut scalar = Scalar::zero(T::DTYPE);
        // SAFETY: no item is larger than the bytes.
        unsafe { value.write(scalar.as_mut_ptr()) };
        scalar
    }

    /// The item with these bytes in native order, if they are as many as the dtype has.
    pub fn from_bytes(dtype: DType, bytes: &[u8]) -> Option<Scalar> {
        // SAFETY: there are enough bytes.
        (bytes.len() == dtype.size()).then(|| unsafe { Scalar::read(dtype, bytes.as_ptr()) })
    }

    /// # Safety
    /// `at` must be readable for the size of an item.
    #[inline]
    pub(crate) unsafe fn read(dtype: DType, at: *const u8) -> Scalar {
        // SAFETY: the caller vouches for the address.
        with_element!(dtype, T => Scalar::new(unsafe { T::read(at) }))
    }

    /// # Safety
    /// `at` must be writeable for the size of an item.
    #[inline]
    pub(crate) unsafe fn write(self, at: *mut u8) {
        // SAFETY: the caller vouches for the address.
        with_element!(self.dtype, T => unsafe { self.bits_as::<T>().write(at) })
    }

    pub(crate) fn as_mut_ptr(&mut self) -> *mut u8 {
        self.bytes.as_mut_ptr()
    }

    #[inline]
    fn bits_as<T: Element>(self) -> T {
        // SAFETY: no item is larger than the bytes.
        unsafe { T::read(self.bytes.as_ptr()) }
    }

    #[inline]
    pub fn dtype(self) -> DType {
        self.dtype
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.dtype.size()]
    }

    /// The value, if it has this type.
    #[inline]
    pub fn get<T: Element>(self) -> Option<T> {
        (self.dtype == T::DTYPE).then(|| self.bits_as())
    }

    /// `item()`: the same value as a Python number.
    pub fn to_number(self) -> Number {
        match self.dtype {
            DType::Bool => Number::Bool(self.bits_as()),
            DType::Int8 => Number::Int(self.bits_as::<i8>().into()),
            DType::UInt8 => Number::Int(self.bits_as::<u8>().into()),
            DType::Int16 => Number::Int(self.bits_as::<i16>().into()),
            DType::UInt16 => Number::Int(self.bits_as::<u16>().into()),
            DType::Int32 => Number::Int(self.bits_as::<i32>().into()),
            DType::UInt32 => Number::Int(self.bits_as::<u32>().into()),
            DType::Int64 => Number::Int(self.bits_as::<i64>().into()),
            DType::UInt64 => Number::Int(self.bits_as::<u64>().into()),
            DType::Float16 => Number::Float(self.bits_as::<F16>().to_f32().into()),
            DType::Float32 => Number::Float(self.bits_as::<f32>().into()),
            DType::Float64 => Number::Float(self.bits_as()),
            DType::Complex64 => {
                let Complex { re, im } = self.bits_as::<Complex<f32>>();
                Number::Complex(Complex::new(re.into(), im.into()))
            }
            DType::Complex128 => Number::Complex(self.bits_as()),
        }
    }
}

impl<T: Element> From<T> for Scalar {
    fn from(value: T) -> Scalar {
        Scalar::new(value)
    }
}

impl fmt::Debug for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_element!(self.dtype, T => write!(f, "{}({:?})", self.dtype, self.bits_as::<T>()))
    }
}

/// One of Python's own numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Bool(bool),
    Int(i128),
    /// An `int` beyond 128 bits, as the nearest float, which is infinite if there is none.
    HugeInt(f64),
    Float(f64),
    Complex(Complex<f64>),
}

impl Number {
    pub fn kind(self) -> Kind {
        self.type_of().dtype().kind()
    }

    pub fn type_of(self) -> Type {
        match self {
            Number::Bool(_) => Type::Strong(DType::Bool),
            Number::Int(_) | Number::HugeInt(_) => Type::Weak(DType::Int64),
            Number::Float(_) => Type::Weak(DType::Float64),
            Number::Complex(_) => Type::Weak(DType::Complex128),
        }
    }

    /// The nearest complex number.
    pub fn to_complex(self) -> Complex<f64> {
        match self {
            Number::Bool(value) => Complex::new(value.into(), 0.0),
            Number::Int(value) => Complex::new(value as f64, 0.0),
            Number::HugeInt(value) | Number::Float(value) => Complex::new(value, 0.0),
            Number::Complex(value) => value,
        }
    }
}
