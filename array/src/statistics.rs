//! Means, variances and counts, with the same roundings as NumPy's.

use crate::error::bail;
use crate::{Array, Axes, Call, Casting, Context, DType, Number, Operand, Order, Pace, Reduce, Result, Scalar};
use crate::{Ufunc, Warning, check_axis};

/// How many items go into each result of a reduction.
enum Count {
    Same(Scalar),
    Each(Array),
}

impl Count {
    fn of(cx: &mut dyn Context, array: &Array, how: &Reduce) -> Result<Count> {
        let Some(mask) = how.mask else {
            if let Axes::One(axis) = how.axes {
                check_axis(axis, array.rank())?;
            }
            let count: usize = how.axes.resolve(array.rank())?.iter().map(|&axis| array.shape()[axis]).product();
            return Ok(Count::Same(Scalar::new(count as i64)));
        };
        let how = Reduce { axes: how.axes, keepdims: how.keepdims, dtype: Some(DType::Int64), ..Reduce::default() };
        Count::from_array(Ufunc::Add.reduce(cx, &mask.broadcast_to(array.shape())?, &how)?)
    }

    fn from_array(counts: Array) -> Result<Count> {
        Ok(if counts.rank() == 0 { Count::Same(counts.get(&[])?) } else { Count::Each(counts) })
    }

    fn operand(&self) -> Operand<'_> {
        match self {
            Count::Same(count) => (*count).into(),
            Count::Each(counts) => counts.into(),
        }
    }

    /// What is left after `spent` degrees of freedom, and at least zero.
    fn less(&self, cx: &mut dyn Context, spent: Operand) -> Result<Count> {
        let left = Ufunc::Subtract.apply(cx, &[self.operand(), spent])?;
        Count::from_array(Ufunc::Maximum.apply(cx, &[(&left).into(), Number::Int(0).into()])?)
    }

    fn warn_of_zero(&self, cx: &mut dyn Context, message: &str) -> Result<()> {
        let has_zero = match self {
            Count::Same(count) => count.to_number().to_complex().re == 0.0,
            Count::Each(counts) => counts.count_nonzero(cx)? < counts.size(),
        };
        if has_zero { cx.warn(Warning::Runtime, message) } else { Ok(()) }
    }

    /// Divides in place.
    fn divide(&self, cx: &mut dyn Context, totals: &Array, as_scalar: bool) -> Result<()> {
        if as_scalar {
            let quotient = Ufunc::Divide.scalar_operator(cx, &[totals.get(&[])?.into(), self.operand()])?[0];
            return totals.set(&[], quotient.cast(cx, totals.dtype())?);
        }
        let call = Call { out: [Some(totals), None], casting: Casting::Unsafe, ..Call::default() };
        Ufunc::Divide.call(cx, &[totals.into(), self.operand()], &call).map(drop)
    }
}

/// The keywords that `var` and `std` have beyond those of a reduction.
#[derive(Clone, Copy, Debug)]
pub struct Spread<'a> {
    pub ddof: Operand<'a>,
    /// The mean, if it is known already, with the reduced axes kept.
    pub mean: Option<Operand<'a>>,
}

impl Array {
    pub fn mean(&self, cx: &mut dyn Context, how: &Reduce) -> Result<Array> {
        let count = Count::of(cx, self, how)?;
        count.warn_of_zero(cx, "Mean of empty slice")?;
        let is_half = how.dtype.is_none() && self.dtype() == DType::Float16;
        let dtype = if is_half { Some(DType::Float32) } else { self.dtype_of_statistics(how) };
        let totals = Ufunc::Add.reduce(cx, self, &Reduce { dtype, ..*how })?;
        count.divide(cx, &totals, totals.rank() == 0 && how.out.is_none())?;
        if is_half && how.out.is_none() { totals.to_dtype(cx, DType::Float16) } else { Ok(totals) }
    }

    fn dtype_of_statistics(&self, how: &Reduce) -> Option<DType> {
        how.dtype.or((!self.dtype().is_inexact()).then_some(DType::Float64))
    }

    /// `var`
    pub fn variance(&self, cx: &mut dyn Context, how: &Reduce, spread: &Spread) -> Result<Array> {
        let freedom = Count::of(cx, self, how)?.less(cx, spread.ddof)?;
        freedom.warn_of_zero(cx, "Degrees of freedom <= 0 for slice")?;
        let how = Reduce { dtype: self.dtype_of_statistics(how), ..*how };
        let deviations = match spread.mean {
            Some(mean) => Ufunc::Subtract.apply(cx, &[self.into(), mean])?,
            None => {
                let kept = Reduce { keepdims: true, out: None, ..how };
                let mean = Ufunc::Add.reduce(cx, self, &kept)?;
                Count::of(cx, self, &kept)?.divide(cx, &mean, self.rank() == 0)?;
                Ufunc::Subtract.apply(cx, &[self.into(), (&mean).into()])?
            }
        };
        let squares = deviations.real()?;
        Ufunc::Square.apply_in_place(cx, &squares, None)?;
        if deviations.dtype().is_complex() {
            let imaginary = deviations.imag(cx)?;
            Ufunc::Square.apply_in_place(cx, &imaginary, None)?;
            Ufunc::Add.apply_in_place(cx, &squares, Some((&imaginary).into()))?;
        }
        let totals = Ufunc::Add.reduce(cx, &squares, &how)?;
        freedom.divide(cx, &totals, totals.rank() == 0 && how.out.is_none())?;
        Ok(totals)
    }

    /// `std`
    pub fn deviation(&self, cx: &mut dyn Context, how: &Reduce, spread: &Spread) -> Result<Array> {
        let variance = self.variance(cx, how, spread)?;
        let casting = if variance.rank() == 0 && how.out.is_none() { Casting::Unsafe } else { Casting::SameKind };
        let call = Call { out: [Some(&variance), None], casting, ..Call::default() };
        Ufunc::Sqrt.call(cx, &[(&variance).into()], &call)?;
        Ok(variance)
    }

    pub fn count_nonzero(&self, cx: &mut dyn Context) -> Result<usize> {
        let mut count = 0;
        self.to_dtype(cx, DType::Bool)?.for_each(cx, |truth: bool| {
            count += usize::from(truth);
            Ok(())
        })?;
        Ok(count)
    }

    /// How often each whole number occurs, or the sum of its weights.
    pub fn bincount(&self, cx: &mut dyn Context, weights: Option<&Array>, least_len: usize) -> Result<Array> {
        let numbers = if self.dtype().is_integer() { self.to_dtype(cx, DType::Int64)? } else { self.clone() };
        let numbers = numbers.as_vector(cx, DType::Int64)?;
        let weights = weights.map(|weights| weights.as_vector(cx, DType::Float64)).transpose()?;
        if numbers.size() == 0 {
            return Array::zeros(cx, DType::Int64, &[least_len], Order::C);
        }
        let (mut least, mut most) = (0, 0);
        numbers.for_each(cx, |number: i64| {
            (least, most) = (number.min(least), number.max(most));
            Ok(())
        })?;
        if least < 0 {
            bail!(Value, "'list' argument must have no negative elements");
        }
        let shape = [least_len.max(most as usize + 1)];
        let Some(weights) = weights else {
            return Array::build(cx, &shape, |cx, counts: &mut [i64]| {
                numbers.for_each(cx, |number: i64| {
                    counts.get_mut(number as usize).into_iter().for_each(|count| *count += 1);
                    Ok(())
                })
            });
        };
        if weights.size() != numbers.size() {
            bail!(Value, "The weights and list don't have the same length.");
        }
        let (numbers, weights) = (numbers.vector::<i64>()?, weights.vector::<f64>()?);
        Array::build(cx, &shape, |cx, sums: &mut [f64]| {
            let mut pace = Pace::default();
            (0..numbers.len()).try_for_each(|index| {
                sums.get_mut(numbers.get(index) as usize).into_iter().for_each(|sum| *sum += weights.get(index));
                pace.advance(cx, 1)
            })
        })
    }
}
