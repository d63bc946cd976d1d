//! Numbers that keep the type of an array's item, as NumPy's scalars do.
//!
//! Invariant: the operators here take only the commonest types, and give `None` wherever a result could need a warning.
//! What they do give is what the table of ufuncs gives.

use hotloop_array::{DType, F16, Scalar};

use super::{Gc, Tag, Tracer, Value, Vm, numeric};
use crate::syntax::operators::{BinaryKind, CompareKind, Width};

/// Laid out as a [`Complex`](super::Complex).
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Complex128 {
    pub re: f64,
    pub im: f64,
}

impl Gc<Complex128> {
    pub fn trace(self, _: &mut Tracer) {}
}

impl Tag {
    pub const fn of_dtype(dtype: DType) -> Tag {
        Tag::ALL[Tag::Bool8 as usize + dtype as usize]
    }

    #[inline(always)]
    pub fn dtype(self) -> Option<DType> {
        DType::ALL.get((self as usize).wrapping_sub(Tag::Bool8 as usize)).copied()
    }

    /// Whether it is a typed number, or an array of them.
    #[inline(always)]
    pub fn has_dtype(self) -> bool {
        (Tag::Bool8..=Tag::NdArray).contains(&self)
    }
}

impl Value {
    /// `tag` is that of an unboxed typed number.
    #[inline(always)]
    fn typed(tag: Tag, bits: u64) -> Self {
        // SAFETY: the callers name tags whose payloads are no pointers.
        unsafe { Self::from_parts(tag, bits) }
    }

    #[inline(always)]
    pub fn bool8(value: bool) -> Self {
        Self::typed(Tag::Bool8, value.into())
    }

    #[inline(always)]
    pub fn int64(value: i64) -> Self {
        Self::typed(Tag::Int64, value as u64)
    }

    #[inline(always)]
    pub fn float64(value: f64) -> Self {
        Self::typed(Tag::Float64, value.to_bits())
    }

    #[inline]
    pub fn as_scalar(self) -> Option<Scalar> {
        let bits = self.bits();
        let single = |bits: u64| f32::from_bits(bits as u32);
        Some(match self.tag().dtype()? {
            DType::Bool => Scalar::new(bits != 0),
            DType::Int8 => Scalar::new(bits as i8),
            DType::UInt8 => Scalar::new(bits as u8),
            DType::Int16 => Scalar::new(bits as i16),
            DType::UInt16 => Scalar::new(bits as u16),
            DType::Int32 => Scalar::new(bits as i32),
            DType::UInt32 => Scalar::new(bits as u32),
            DType::Int64 => Scalar::new(bits as i64),
            DType::UInt64 => Scalar::new(bits),
            DType::Float16 => Scalar::new(F16(bits as u16)),
            DType::Float32 => Scalar::new(single(bits)),
            DType::Float64 => Scalar::new(f64::from_bits(bits)),
            DType::Complex64 => Scalar::new(hotloop_array::Complex::new(single(bits), single(bits >> 32))),
            DType::Complex128 => self.as_complex128().map(|z| Scalar::new(hotloop_array::Complex::new(z.re, z.im)))?,
        })
    }

    /// A typed integer that fits a machine integer.
    #[inline(always)]
    pub fn as_typed_int(self) -> Option<i64> {
        let int = self.bits() as i64;
        ((Tag::Int8..=Tag::Int64).contains(&self.tag()) || self.tag() == Tag::UInt64 && int >= 0).then_some(int)
    }

    /// The machine number that a typed one is exactly, and that compares with any other as it does.
    #[inline]
    pub(super) fn untyped(self) -> Option<Value> {
        match self.tag() {
            Tag::Bool8 => Some(Value::bool(self.bits() != 0)),
            Tag::Float64 => Some(Value::float(f64::from_bits(self.bits()))),
            _ => self.as_typed_int().map(Value::int),
        }
    }

    /// A `Float64` as the `float` that it is an instance of, and any other value as it is.
    #[inline(always)]
    pub fn as_plain_float(self) -> Value {
        if self.tag() == Tag::Float64 { Value::float(f64::from_bits(self.bits())) } else { self }
    }

    #[inline(always)]
    pub(super) fn as_any_int64(self) -> Option<i64> {
        matches!(self.tag(), Tag::Int | Tag::Int64).then_some(self.bits() as i64)
    }

    #[inline(always)]
    pub(super) fn as_any_float64(self) -> Option<f64> {
        match self.tag() {
            Tag::Float | Tag::Float64 => Some(f64::from_bits(self.bits())),
            _ => self.as_any_int64().map(|int| int as f64),
        }
    }
}

impl Vm {
    #[inline]
    pub fn scalar_value(&mut self, scalar: Scalar) -> Value {
        fn item<T: hotloop_array::Element>(scalar: Scalar) -> T {
            scalar.get().unwrap_or_default()
        }
        let bits = match scalar.dtype() {
            DType::Bool => item::<bool>(scalar).into(),
            DType::Int8 => item::<i8>(scalar) as u64,
            DType::UInt8 => item::<u8>(scalar).into(),
            DType::Int16 => item::<i16>(scalar) as u64,
            DType::UInt16 => item::<u16>(scalar).into(),
            DType::Int32 => item::<i32>(scalar) as u64,
            DType::UInt32 => item::<u32>(scalar).into(),
            DType::Int64 => item::<i64>(scalar) as u64,
            DType::UInt64 => item(scalar),
            DType::Float16 => item::<F16>(scalar).0.into(),
            DType::Float32 => item::<f32>(scalar).to_bits().into(),
            DType::Float64 => item::<f64>(scalar).to_bits(),
            DType::Complex64 => {
                let z: hotloop_array::Complex<f32> = item(scalar);
                u64::from(z.re.to_bits()) | u64::from(z.im.to_bits()) << 32
            }
            DType::Complex128 => {
                let hotloop_array::Complex { re, im } = item(scalar);
                return self.heap.alloc(Complex128 { re, im }).into();
            }
        };
        Value::typed(Tag::of_dtype(scalar.dtype()), bits)
    }
}

#[inline(always)]
pub fn binary(kind: BinaryKind, lhs: Value, rhs: Value) -> Option<Value> {
    use BinaryKind::{Add, Div, Mul, Pow, Sub};
    if !lhs.tag().has_dtype() && !rhs.tag().has_dtype() {
        return None;
    }
    if let (Some(a), Some(b), false) = (lhs.as_any_int64(), rhs.as_any_int64(), matches!(kind, Div | Pow)) {
        return numeric::int_binary(kind, Width::Unbounded, a, b).map(Value::int64);
    }
    let (a, b) = (lhs.as_any_float64()?, rhs.as_any_float64()?);
    let (result, may_be_zero) = match kind {
        Add => (a + b, true),
        Sub => (a - b, true),
        Mul => (a * b, a == 0.0 || b == 0.0),
        Div => (a / b, a == 0.0),
        _ => return None,
    };
    (result.is_finite() && (may_be_zero || result.abs() > f64::MIN_POSITIVE)).then(|| Value::float64(result))
}

#[inline(always)]
pub fn compare(kind: CompareKind, lhs: Value, rhs: Value) -> Option<Value> {
    if !lhs.tag().has_dtype() && !rhs.tag().has_dtype() {
        return None;
    }
    let ordering = match lhs.as_any_int64().zip(rhs.as_any_int64()) {
        Some((a, b)) => Some(a.cmp(&b)),
        None => lhs.as_any_float64()?.partial_cmp(&rhs.as_any_float64()?),
    };
    numeric::satisfies(kind, ordering).map(Value::bool8)
}
