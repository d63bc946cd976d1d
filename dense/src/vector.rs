//! The inner loops of the factorisations. None fuses a multiplication, so vector width changes no bit.

use crate::number::{Number, Rotation};

/// Runs `body` compiled for the processor's wide vectors. Mark it, and all that it calls, `#[inline(always)]`.
#[inline(always)]
pub fn in_wide_vectors<R>(body: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        // SAFETY: the processor has the feature.
        return unsafe { with_avx2(body) };
    }
    body()
}

const LANES: usize = 16;

/// `to += factor * from`
#[inline]
pub(crate) fn add_multiple<T: Number>(to: &mut [T], factor: T, from: &[T]) {
    #[inline(always)]
    fn each<T: Number>(to: &mut [T], factor: T, from: &[T]) {
        for (to, &from) in to.iter_mut().zip(from) {
            *to += factor * from;
        }
    }
    #[inline(never)]
    fn long<T: Number>(to: &mut [T], factor: T, from: &[T]) {
        in_wide_vectors(
            #[inline(always)]
            || each(to, factor, from),
        );
    }
    if to.len() < LANES { each(to, factor, from) } else { long(to, factor, from) }
}

/// The inner product, with `a` conjugated.
pub(crate) fn inner<T: Number>(a: &[T], b: &[T]) -> T {
    let ((a_groups, a_rest), (b_groups, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sum = T::ZERO;
    if !a_groups.is_empty() {
        let sums = in_wide_vectors(
            #[inline(always)]
            || {
                let mut sums = [T::ZERO; LANES];
                for (a, b) in a_groups.iter().zip(b_groups) {
                    for lane in 0..LANES {
                        sums[lane] += a[lane].conjugate() * b[lane];
                    }
                }
                sums
            },
        );
        sum = sums.into_iter().fold(sum, |sum, lane| sum + lane);
    }
    a_rest.iter().zip(b_rest).fold(sum, |sum, (&a, &b)| sum + a.conjugate() * b)
}

pub(crate) fn scale<T: Number>(items: &mut [T], factor: f64) {
    items.iter_mut().for_each(|item| *item = *item * factor);
}

/// Multiplies by the reciprocal, unless that would overflow.
pub(crate) fn divide<T: Number>(items: &mut [T], divisor: T) {
    if divisor.size() < f64::MIN_POSITIVE {
        items.iter_mut().for_each(|item| *item = item.over(divisor));
    } else {
        let reciprocal = T::ONE.over(divisor);
        items.iter_mut().for_each(|item| *item *= reciprocal);
    }
}

/// The largest magnitude of any part, which is a NaN if one of them is.
pub(crate) fn largest<T: Number>(items: &[T]) -> f64 {
    let parts: &[f64] = bytemuck::cast_slice(items);
    f64::from_bits(parts.iter().map(|part| part.abs().to_bits()).max().unwrap_or(0))
}

/// The Euclidean length, safe from overflow and underflow.
pub(crate) fn norm<T: Number>(items: &[T]) -> f64 {
    let parts: &[f64] = bytemuck::cast_slice(items);
    let squares = inner(parts, parts);
    if (1e-280..f64::INFINITY).contains(&squares) {
        return squares.sqrt();
    }
    match largest(parts) {
        unit if unit == 0.0 || !unit.is_finite() => unit,
        unit => unit * parts.iter().map(|part| (part / unit) * (part / unit)).sum::<f64>().sqrt(),
    }
}

pub(crate) fn rotate(x: &mut [f64], y: &mut [f64], rotation: Rotation) {
    in_wide_vectors(
        #[inline(always)]
        || {
            for (x, y) in x.iter_mut().zip(y) {
                (*x, *y) = rotation.turn(*x, *y);
            }
        },
    );
}
