//! The eigenvalues and eigenvectors of any square matrix: balancing, the Schur form, and back substitution.
//!
//! Eigenvalues come in the order of the Schur form. Of a real matrix's complex pair, the upper one is first.

use faer::c64;

use crate::grid::Grid;
use crate::number::{Number, Rotation};
use crate::product::{Update, plain};
use crate::vector::{add_multiple, largest, norm, scale};
use crate::work::Work;
use crate::{Failure, Result, large, schur};

pub(crate) fn decompose<T: Number>(work: &mut Work, mut a: Grid<T>, wanted: bool) -> Result<[Grid<c64>; 2]> {
    if !largest(a.items()).is_finite() {
        return Err(Failure::NotFinite);
    }
    let origins = balance(work, &mut a)?;
    let (n, unit) = (a.rows(), a.moderate()?);
    let mut solved = None;
    if !T::COMPLEX && n > large::EIGEN {
        let real = a.map(work, T::re)?;
        solved = large::eigen(work, real, wanted)?;
    }
    let [mut values, mut vectors] = solved.map_or_else(|| by_iteration(work, a, wanted), Ok)?;
    let mut balanced = Grid::zeros(work, vectors.rows(), 1)?;
    for k in 0..vectors.columns() {
        if !T::COMPLEX && values[(k, 0)].im < 0.0 {
            let [upper, lower] = vectors.two_columns(k - 1, k);
            lower.iter_mut().zip(upper).for_each(|(lower, upper)| *lower = upper.conjugate());
            continue;
        }
        let vector = vectors.column_mut(k);
        balanced.items_mut().copy_from_slice(vector);
        origins.iter().zip(balanced.items()).for_each(|(&(row, weight), &item)| vector[row] = item * weight);
        scale(vector, 1.0 / norm(vector));
        if T::COMPLEX || values[(k, 0)].im > 0.0 {
            make_largest_real(vector, T::COMPLEX);
        } else {
            vector.iter_mut().for_each(|item| item.im = 0.0);
        }
        work.advance(n)?;
    }
    scale(values.items_mut(), unit);
    Ok([values, vectors])
}

/// Turns a vector's phase. Its largest item becomes positive, or keeps the sign of its real part.
fn make_largest_real(vector: &mut [c64], positive: bool) {
    let at = (1..vector.len()).fold(0, |at, i| if vector[i].norm_sqr() > vector[at].norm_sqr() { i } else { at });
    let (Rotation { cos, sin }, radius) = Rotation::clearing(vector[at].re, vector[at].im);
    let phase = c64::new(cos, -sin) * if positive { radius.signum() } else { 1.0 };
    vector.iter_mut().for_each(|item| *item = *item * phase + c64::ZERO);
    vector[at].im = 0.0;
}

/// Moves aside the rows and columns that show an eigenvalue, and scales the rest to like sizes by powers of two.
/// Returns the row that each came from, and its scale.
fn balance<T: Number>(work: &mut Work, a: &mut Grid<T>) -> Result<Vec<(usize, f64)>> {
    let n = a.rows();
    let mut origins: Vec<_> = (0..n).map(|row| (row, 1.0)).collect();
    let mut exchange = |a: &mut Grid<T>, i, j| {
        origins.swap(i, j);
        a.swap_columns(i, j);
        (0..n).for_each(|column| a.column_mut(column).swap(i, j));
    };
    let (mut start, mut end, mut before) = (0, n, usize::MAX);
    while std::mem::replace(&mut before, end) != end {
        for i in (0..before).rev() {
            if (0..end).all(|j| j == i || a[(i, j)] == T::ZERO) {
                end -= 1;
                exchange(a, i, end);
            }
            work.advance(n)?;
        }
    }
    before = usize::MAX;
    while std::mem::replace(&mut before, start) != start {
        for j in before..end {
            if (start..end).all(|i| i == j || a[(i, j)] == T::ZERO) {
                exchange(a, j, start);
                start += 1;
            }
            work.advance(n)?;
        }
    }

    let (mut row, mut changed) = (Grid::zeros(work, end - start, 1)?, true);
    while std::mem::take(&mut changed) {
        for (k, (_, weight)) in origins.iter_mut().enumerate().take(end).skip(start) {
            row.items_mut().iter_mut().zip(start..).for_each(|(item, j)| *item = a[(k, j)]);
            let (down, across) = (norm(&a.column(k)[start..end]), norm::<T>(row.items()));
            let mut factor = 1.0;
            while down * factor < across / factor / 2.0 && *weight * factor < 1e120 {
                factor *= 2.0;
            }
            while down * factor / 2.0 >= across / factor && *weight * factor > 1e-120 {
                factor /= 2.0;
            }
            if down > 0.0 && across > 0.0 && down * factor + across / factor < 0.95 * (down + across) {
                (0..n).for_each(|j| a[(k, j)] = a[(k, j)] / factor);
                scale(a.column_mut(k), factor);
                (*weight, changed) = (*weight * factor, true);
            }
            work.advance(n)?;
        }
    }
    Ok(origins)
}

/// The vectors are not yet scaled, and the second of each complex pair is missing.
fn by_iteration<T: Number>(work: &mut Work, mut a: Grid<T>, wanted: bool) -> Result<[Grid<c64>; 2]> {
    let n = a.rows();
    let basis = schur::reduce(work, &mut a, wanted)?;
    let mut values = Grid::<c64>::from_fn(work, n, 1, |k, _| a[(k, k)].into())?;
    for k in (1..n).filter(|&k| a[(k, k - 1)] != T::ZERO) {
        let height = a[(k - 1, k)].size().sqrt() * a[(k, k - 1)].size().sqrt();
        (values[(k - 1, 0)].im, values[(k, 0)].im) = (height, -height);
    }
    if !wanted {
        return Ok([values, Grid::empty()]);
    }
    let (form, basis) = (a.map::<c64>(work, T::into)?, basis.map::<c64>(work, T::into)?);
    let (mut local, mut vectors) = (Grid::zeros(work, n, n)?, Grid::zeros(work, n, n)?);
    for k in (0..n).filter(|&k| k == 0 || form[(k, k - 1)] == c64::ZERO) {
        substitute(&form, k, values[(k, 0)], local.column_mut(k));
        work.advance(k * k)?;
    }
    <c64 as Number>::product(work, vectors.view_mut(), Update::Replace, plain(basis.view()), plain(local.view()))?;
    vectors.items_mut().iter_mut().for_each(|item| *item += c64::ZERO);
    Ok([values, vectors])
}

/// Finds the eigenvector `x` of a Schur form, for the block that starts at `k`.
fn substitute(form: &Grid<c64>, k: usize, value: c64, x: &mut [c64]) {
    let mut end = k + 1;
    x[k] = c64::ONE;
    if end < x.len() && form[(end, k)] != c64::ZERO {
        let (above, below) = (form[(k, end)].re, form[(end, k)].re);
        if above.abs() >= below.abs() {
            x[end].im = value.im / above;
        } else {
            (x[k].re, x[end].im) = (-value.im / below, 1.0);
        }
        end += 1;
    }
    // A repeated eigenvalue makes a pivot vanish. It is nudged, and the vector shrinks first if it could overflow.
    let least = (f64::EPSILON * value.size()).max(f64::MIN_POSITIVE / f64::EPSILON * x.len() as f64);
    let nudged = |pivot: c64| if pivot.size() < least { least.into() } else { pivot };
    let divide = |x: &mut [c64], at: usize, pivot: c64| {
        if x[at].size() > 1e30 * pivot.size() {
            let size = x[at].size();
            x.iter_mut().for_each(|item| *item = *item / size * pivot.size());
        }
        x[at] = x[at].over(pivot);
    };
    let shifted = |i, j| if i == j { form[(i, j)] - value } else { form[(i, j)] };
    let mut start = k;
    loop {
        for j in start..end {
            let known = x[j];
            add_multiple(&mut x[..start], -known, &form.column(j)[..start]);
        }
        if start == 0 {
            return;
        }
        (end, start) = (start, start - 1);
        if start == 0 || form[(start, start - 1)] == c64::ZERO {
            divide(x, start, nudged(shifted(start, start)));
            continue;
        }
        start -= 1;
        let (top, bottom) = (start, start + 1);
        let swapped = shifted(bottom, top).size() > shifted(top, top).size();
        let (first, second) = if swapped { (bottom, top) } else { (top, bottom) };
        let pivot = shifted(first, top);
        let ratio = shifted(second, top).over(pivot);
        (x[top], x[bottom]) = (x[first], x[second] - ratio * x[first]);
        divide(x, bottom, nudged(shifted(second, bottom) - ratio * shifted(first, bottom)));
        x[top] -= shifted(first, bottom) * x[bottom];
        divide(x, top, pivot);
    }
}
