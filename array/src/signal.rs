//! Kernels over sampled functions: interpolation, correlation and convolution.

use crate::error::bail;
use crate::items::Vector;
use crate::walk::Cursor;
use crate::{Array, Context, DType, Order, Pace, Result, Scratch, Ufunc};

/// What the samples are. NumPy divides by the width of a piece for real ones, and otherwise multiplies by its reciprocal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Samples {
    Real,
    RealParts,
    ImaginaryParts,
}

/// A piecewise linear function, constant beyond its ends.
pub struct Interpolant<'a> {
    xs: Vector<'a, f64>,
    ys: Vector<'a, f64>,
    beyond: [f64; 2],
    samples: Samples,
}

impl<'a> Interpolant<'a> {
    /// Both arrays are vectors of `float64`, and `xs` should increase. `beyond` is the value on each side of them.
    pub fn new(xs: &'a Array, ys: &'a Array, beyond: [Option<f64>; 2], samples: Samples) -> Result<Self> {
        let (xs, ys) = (xs.vector()?, ys.vector()?);
        if xs.len() == 0 {
            bail!(Value, "array of sample points is empty");
        } else if xs.len() != ys.len() {
            bail!(Value, "fp and xp are not of the same length.");
        }
        let beyond = [beyond[0].unwrap_or(ys.get(0)), beyond[1].unwrap_or(ys.get(ys.len() - 1))];
        Ok(Interpolant { xs, ys, beyond, samples })
    }

    /// `piece` is where the last value was found, which is tried first.
    pub fn at(&self, x: f64, piece: &mut usize) -> f64 {
        let (xs, ys, last) = (&self.xs, &self.ys, self.xs.len() - 1);
        if x > xs.get(last) {
            return self.beyond[1];
        } else if x < xs.get(0) {
            return self.beyond[0];
        } else if x.is_nan() && last > 0 {
            return if self.samples == Samples::ImaginaryParts { 0.0 } else { x };
        }
        if !(*piece < last && xs.get(*piece) <= x && x < xs.get(*piece + 1)) {
            let (mut low, mut high) = (0, last + 1);
            while high - low > 1 {
                let middle = low + (high - low) / 2;
                (low, high) = if xs.get(middle) <= x { (middle, high) } else { (low, middle) };
            }
            *piece = low;
        }
        let (x0, y0) = (xs.get(*piece), ys.get(*piece));
        if *piece == last || x0 == x {
            return y0;
        }
        let (x1, y1) = (xs.get(*piece + 1), ys.get(*piece + 1));
        let slope = if self.samples == Samples::Real { (y1 - y0) / (x1 - x0) } else { (y1 - y0) * (1.0 / (x1 - x0)) };
        // With an infinite sample, one end of the piece may still give an answer.
        match (slope * (x - x0) + y0, slope * (x - x1) + y1) {
            (from_left, _) if !from_left.is_nan() => from_left,
            (_, from_right) if from_right.is_nan() && y0 == y1 => y0,
            (_, from_right) => from_right,
        }
    }

    /// The value at each item of an array of `float64`.
    pub fn over(&self, cx: &mut dyn Context, points: &Array) -> Result<Array> {
        Array::build(cx, points.shape(), |cx, values: &mut [f64]| {
            let (mut next, mut piece) = (0, 0);
            points.for_each(cx, |x: f64| {
                values[next] = self.at(x, &mut piece);
                next += 1;
                Ok(())
            })
        })
    }
}

/// `mode`: which overlaps of two sequences give a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    Valid,
    Same,
    Full,
}

/// Both as vectors of their common dtype. `names` are for the error if one is empty.
fn sequences(cx: &mut dyn Context, arrays: [&Array; 2], names: [&str; 2]) -> Result<[Array; 2]> {
    if let Some(empty) = arrays.iter().position(|array| array.size() == 0) {
        bail!(Value, "{} cannot be empty", names[empty]);
    }
    let dtype = arrays[0].dtype().promote(arrays[1].dtype());
    Ok([arrays[0].as_vector(cx, dtype)?, arrays[1].as_vector(cx, dtype)?])
}

pub fn correlate(cx: &mut dyn Context, a: &Array, v: &Array, overlap: Overlap) -> Result<Array> {
    let [a, v] = sequences(cx, [a, v], ["first array argument", "second array argument"])?;
    let v = if v.dtype().is_complex() { Ufunc::Conjugate.apply(cx, &[(&v).into()])? } else { v };
    if a.size() < v.size() {
        slide(cx, &v, &a, overlap)?.flip(None)?.copy(cx, Order::C)
    } else {
        slide(cx, &a, &v, overlap)
    }
}

pub fn convolve(cx: &mut dyn Context, a: &Array, v: &Array, overlap: Overlap) -> Result<Array> {
    let [a, v] = [a, v].map(|array| if array.rank() == 0 { array.expand_dims(&[0]) } else { Ok(array.clone()) });
    let [a, v] = sequences(cx, [&a?, &v?], ["a", "v"])?;
    let (signal, taps) = if a.size() < v.size() { (v, a) } else { (a, v) };
    slide(cx, &signal, &taps.flip(None)?, overlap)
}

/// Results that are worked on together, so that they stay in the cache.
const BLOCK: usize = 1024;

/// Slides the taps along a signal that is no shorter. Each result adds its products to zero in the order of the taps.
fn slide(cx: &mut dyn Context, signal: &Array, taps: &Array, overlap: Overlap) -> Result<Array> {
    let (len, width, dtype) = (signal.size(), taps.size(), signal.dtype());
    // The first result lays the first tap `lead` places before the signal.
    let (lead, count) = match overlap {
        Overlap::Valid => (0, len - width + 1),
        Overlap::Same => (width / 2, len),
        Overlap::Full => (width - 1, len + width - 1),
    };
    let working = if dtype == DType::Float16 { DType::Float32 } else { dtype };
    let (signal, taps) = (signal.to_dtype(cx, working)?.ravel(cx, Order::C)?, taps.to_dtype(cx, working)?);
    let result = Array::zeros(cx, working, &[count], Order::C)?;
    let [multiply, add] =
        [Ufunc::Multiply, Ufunc::Add].map(|ufunc| ufunc.uniform_loop(working).expect("any dtype has these").kernel);
    let (mut buffer, step) = (Scratch::new(cx, BLOCK * working.size(), 0u8)?, working.size() as isize);
    let (samples, sums) = (Cursor { at: signal.readable()?, step }, Cursor { at: result.writeable()?, step });
    let (weights, products) =
        (Cursor { at: taps.readable()?, step: taps.strides()[0] }, Cursor { at: buffer.as_mut_ptr(), step });
    let (fixed, mut pace) = (|cursor: Cursor| Cursor { step: 0, ..cursor }, Pace::default());
    let mut accumulate = |samples, weights, sums: Cursor, run: usize| {
        // SAFETY: below, each run is within the signal, the taps and the result, and no longer than the buffer.
        unsafe {
            multiply(&[samples, weights, products, Cursor::UNUSED], run, false);
            add(&[sums, products, sums, Cursor::UNUSED], run, sums.step == 0);
        }
        pace.advance(cx, run + 1)
    };
    if count < 16 {
        for at in 0..count {
            let end = width.min(len + lead - at);
            for tap in (lead.saturating_sub(at)..end).step_by(BLOCK) {
                accumulate(
                    samples.skip(at + tap - lead),
                    weights.skip(tap),
                    fixed(sums.skip(at)),
                    BLOCK.min(end - tap),
                )?;
            }
        }
    } else {
        for block in (0..count).step_by(BLOCK) {
            let block_end = count.min(block + BLOCK);
            for tap in (lead + 1).saturating_sub(block_end)..width.min(len + lead - block) {
                let (at, end) = (block.max(lead.saturating_sub(tap)), block_end.min(len + lead - tap));
                accumulate(samples.skip(at + tap - lead), fixed(weights.skip(tap)), sums.skip(at), end - at)?;
            }
        }
    }
    result.to_dtype(cx, dtype)
}
