//! Fourier transforms along one axis. They work in double precision, and round if the array had less.

use hotloop_dense::Fourier;

use crate::bridge::Bridge;
use crate::error::bail;
use crate::walk::{Cursor, Walk};
use crate::{Array, Context, DType, Element, Order, Pace, PerAxis, Result, check_axis};

pub use hotloop_dense::Transform;

/// The transform of length `len`, times `scale`. Lanes that are too long are cut, and short ones padded with zeros.
///
/// A real array has a spectrum that is exactly symmetric, and no result has a negative zero.
pub fn fft(
    cx: &mut dyn Context,
    a: &Array,
    transform: Transform,
    len: usize,
    axis: isize,
    scale: f64,
) -> Result<Array> {
    let axis = check_axis(axis, a.rank())?;
    if len == 0 {
        bail!(Value, "Invalid number of FFT data points (0) specified.");
    } else if transform == Transform::FromReal && a.dtype().is_complex() {
        bail!(Type, "a real transform cannot take {} items: use fft, or pass the real part", a.dtype());
    }
    // The whole spectrum of real items is the half that is quick to find, and its mirror image.
    let mirrored = matches!(transform, Transform::Forward | Transform::Backward) && !a.dtype().is_complex();
    let planned = if mirrored { Transform::FromReal } else { transform };
    let (in_parts, out_parts) =
        (1 + usize::from(planned != Transform::FromReal), 1 + usize::from(planned != Transform::ToReal));
    let doubles = [DType::Float64, DType::Complex128];
    let mut shape = PerAxis::from_slice(a.shape());
    shape[axis] = if transform == Transform::FromReal { len / 2 + 1 } else { len };
    let mut axes = a.axes_for(Order::K);
    let result = Array::zeros_along(cx, doubles[out_parts - 1], &shape, &axes)?;
    if result.size() > 0 {
        let source = a.to_dtype(cx, doubles[in_parts - 1])?;
        let host = &mut Bridge::new(cx);
        let mut fourier = Fourier::new(host, planned, len).map_err(|failure| host.explain(failure))?;
        let imaginary_scale = if mirrored && transform == Transform::Backward { -scale } else { scale };
        let mut pace = Pace::default();
        axes.retain(|other| *other != axis);
        let walk = Walk::new(&shape, &axes, &[source.strides(), result.strides()]);
        walk.rows(&[source.readable()?, result.writeable()?], &mut |lanes, count| {
            for lane in 0..count {
                let from = Cursor { at: lanes[0].item(lane), step: source.strides()[axis] };
                let to = Cursor { at: lanes[1].item(lane), step: result.strides()[axis] };
                let input = fourier.input();
                let (given, padding) = input.split_at_mut(input.len().min(a.shape()[axis] * in_parts));
                padding.fill(0.0);
                for (piece, parts) in given.chunks_mut(Pace::BATCH * in_parts).enumerate() {
                    // SAFETY: there are no more items than the lane has, and they have this many parts.
                    unsafe { gather(parts, from.skip(piece * Pace::BATCH), in_parts == 2) };
                    pace.advance(host.cx, parts.len())?;
                }
                let output = fourier.run(host).map_err(|failure| host.explain(failure))?;
                for (piece, parts) in output.chunks(Pace::BATCH * out_parts).enumerate() {
                    // SAFETY: the result's lane is at least as long as the output, and its items have as many parts.
                    unsafe { scatter(parts, to.skip(piece * Pace::BATCH), out_parts == 2, [scale, imaginary_scale]) };
                    pace.advance(host.cx, parts.len())?;
                }
                if mirrored {
                    let backwards = Cursor { at: to.item(len - 1), step: to.step.wrapping_neg() };
                    // SAFETY: the lane has `len` complex items, and these are fewer.
                    unsafe { scatter(&output[2..len.div_ceil(2) * 2], backwards, true, [scale, -imaginary_scale]) };
                }
            }
            Ok(())
        })?;
    }
    match (a.dtype().real(), transform) {
        (narrow @ (DType::Float16 | DType::Float32), Transform::ToReal) => result.to_dtype(cx, narrow),
        (DType::Float16 | DType::Float32, _) => result.to_dtype(cx, DType::Complex64),
        _ => Ok(result),
    }
}

/// # Safety
/// `from` must have enough readable items, real or complex, to fill `parts`.
unsafe fn gather(parts: &mut [f64], from: Cursor, complex: bool) {
    for (index, part) in parts.iter_mut().enumerate() {
        let at =
            if complex { from.item(index / 2).wrapping_add(index % 2 * size_of::<f64>()) } else { from.item(index) };
        // SAFETY: this is a part of one of those items.
        *part = unsafe { f64::read(at) };
    }
}

/// # Safety
/// `to` must have enough writeable items, real or complex, to take `parts`.
unsafe fn scatter(parts: &[f64], to: Cursor, complex: bool, scales: [f64; 2]) {
    // SAFETY: these are parts of those items.
    unsafe {
        if complex {
            for (index, [re, im]) in parts.as_chunks().0.iter().enumerate() {
                crate::Complex::new(re * scales[0] + 0.0, im * scales[1] + 0.0).write(to.item(index));
            }
        } else {
            parts.iter().enumerate().for_each(|(index, part)| (part * scales[0] + 0.0).write(to.item(index)));
        }
    }
}
