//! What an operation may be given, and how each becomes items of a dtype.

use std::borrow::Cow;

use crate::error::bail;
use crate::ops::cast;
use crate::ufunc::runner::between;
use crate::walk::Cursor;
use crate::{Array, Conditions, Context, DType, Kind, Number, Result, Scalar, Type, Warning};

#[derive(Clone, Copy, Debug)]
pub enum Operand<'a> {
    Array(&'a Array),
    Scalar(Scalar),
    Number(Number),
}

impl<'a> From<&'a Array> for Operand<'a> {
    fn from(array: &'a Array) -> Self {
        Operand::Array(array)
    }
}

impl From<Scalar> for Operand<'_> {
    fn from(scalar: Scalar) -> Self {
        Operand::Scalar(scalar)
    }
}

impl From<Number> for Operand<'_> {
    fn from(number: Number) -> Self {
        Operand::Number(number)
    }
}

impl<'a> Operand<'a> {
    pub fn type_of(&self) -> Type {
        match self {
            Operand::Array(array) => Type::Strong(array.dtype()),
            Operand::Scalar(scalar) => Type::Strong(scalar.dtype()),
            Operand::Number(number) => number.type_of(),
        }
    }

    pub fn shape(&self) -> &'a [usize] {
        match self {
            Operand::Array(array) => array.shape(),
            _ => &[],
        }
    }

    /// What `a[i] = self` stores in an array of `dtype`.
    pub fn to_item(&self, cx: &mut dyn Context, dtype: DType) -> Result<Scalar> {
        match *self {
            Operand::Number(number) => number.to_scalar(cx, dtype),
            Operand::Scalar(scalar) if scalar.dtype() == dtype => Ok(scalar),
            // NumPy passes its scalars to a signed item through `int()`, so they do not wrap.
            Operand::Scalar(scalar) if dtype.kind() == Kind::Signed => {
                warn_of_lost_part(cx, scalar.dtype(), dtype)?;
                scalar.cast_quietly(scalar.dtype().real()).0.to_number().to_scalar(cx, dtype)
            }
            Operand::Scalar(scalar) => scalar.cast(cx, dtype),
            Operand::Array(array) if array.rank() == 0 => array.get(&[])?.cast(cx, dtype),
            Operand::Array(_) => bail!(Value, "setting an array element with a sequence."),
        }
    }

    /// An array as it is, and anything else as an item of `dtype`.
    pub(crate) fn to_array(self, cx: &mut dyn Context, dtype: DType) -> Result<Cow<'a, Array>> {
        match self {
            Operand::Array(array) => Ok(Cow::Borrowed(array)),
            _ => {
                let item = self.to_item(cx, dtype)?;
                Array::from_scalar(cx, item).map(Cow::Owned)
            }
        }
    }
}

pub(crate) fn warn_of_lost_part(cx: &mut dyn Context, from: DType, to: DType) -> Result<()> {
    if from.is_complex() && !to.is_complex() && to != DType::Bool {
        cx.warn(Warning::Complex, "Casting complex values to real discards the imaginary part")?;
    }
    Ok(())
}

impl Scalar {
    /// `astype`
    pub fn cast(self, cx: &mut dyn Context, dtype: DType) -> Result<Scalar> {
        warn_of_lost_part(cx, self.dtype(), dtype)?;
        let (cast, met) = self.cast_quietly(dtype);
        met.report(cx, "cast")?;
        Ok(cast)
    }

    pub(crate) fn cast_quietly(mut self, dtype: DType) -> (Scalar, Conditions) {
        let (kernel, mut result) = (cast::kernel(self.dtype(), dtype), Scalar::zero(dtype));
        // SAFETY: each scalar is one item of its dtype.
        let met = unsafe { kernel(&between(self.cursor(), result.cursor()), 1, false) };
        (result, met)
    }

    /// This one item, over and over.
    pub(crate) fn cursor(&mut self) -> Cursor {
        Cursor { at: self.as_mut_ptr(), step: 0 }
    }
}

impl Number {
    /// The item of `np.array(number)`, where nothing else has a say in the dtype.
    pub fn to_strong(self) -> Result<Scalar> {
        Ok(match self {
            Number::Bool(value) => Scalar::new(value),
            Number::Int(value) if i64::try_from(value).is_ok() => Scalar::new(value as i64),
            Number::Int(value) if u64::try_from(value).is_ok() => Scalar::new(value as u64),
            Number::Int(_) | Number::HugeInt(_) => {
                bail!(
                    Unsupported,
                    "an int beyond 64 bits needs the dtype object, which is not supported; convert it with float()"
                )
            }
            Number::Float(value) => Scalar::new(value),
            Number::Complex(value) => Scalar::new(value),
        })
    }

    /// The number as an item of `dtype`. Unlike a cast, this refuses what does not fit an integer or a real number.
    pub fn to_scalar(self, cx: &mut dyn Context, dtype: DType) -> Result<Scalar> {
        let exact = match (self, dtype.range()) {
            (Number::Bool(value), _) => Scalar::new(value),
            (Number::Complex(value), _) if dtype.is_complex() || dtype == DType::Bool => Scalar::new(value),
            (Number::Complex(_), Some(_)) => {
                bail!(Type, "int() argument must be a string, a bytes-like object or a real number, not 'complex'")
            }
            (Number::Complex(_), None) => {
                bail!(Type, "float() argument must be a string or a real number, not 'complex'")
            }
            (Number::Float(value), Some(_)) if value.is_nan() => bail!(Value, "cannot convert float NaN to integer"),
            (Number::Float(value), Some(_)) if value.is_infinite() => {
                bail!(Overflow, "cannot convert float infinity to integer")
            }
            (Number::Float(value), Some(_)) => return Number::Int(value as i128).to_scalar(cx, dtype),
            (Number::Int(value), Some(range)) if range.contains(&value) => Scalar::new(value as u64),
            (Number::Int(value), Some(_)) if i64::try_from(value).is_ok() => {
                bail!(Overflow, "Python integer {value} out of bounds for {dtype}")
            }
            (_, Some(_)) => bail!(Overflow, "Python int too large to convert to C long"),
            (Number::HugeInt(value), None) if value.is_infinite() && dtype != DType::Bool => {
                bail!(Overflow, "int too large to convert to float")
            }
            (_, None) => Scalar::new(self.to_complex().re),
        };
        let (scalar, met) = exact.cast_quietly(dtype);
        if met.has(Conditions::OVERFLOW) {
            Conditions::OVERFLOW.report(cx, "cast")?;
        }
        Ok(scalar)
    }
}
