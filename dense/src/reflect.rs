//! Householder reflections, and the QR factorisation that is made of them.
//!
//! A reflection is `I - factor * v * adjoint(v)`. The first item of `v` is 1 and is not stored: its place holds
//! something else. A sequence of them lies under a matrix's diagonal, and stands for their product, first to last.

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, MatRef};

use crate::Result;
use crate::grid::{Grid, column, column_mut};
use crate::number::{Number, length};
use crate::product::{Update, adjoint, plain};
use crate::vector::{add_multiple, divide, inner, norm, scale};
use crate::work::Work;

/// This many reflections are applied at once, by matrix products.
const BLOCK: usize = 32;

/// Replaces `x` by the vector of the reflection whose adjoint clears all but its first item, and returns the factor.
/// The first item becomes real, and changes sign unless there was nothing to do.
pub(crate) fn make<T: Number>(x: &mut [T]) -> T {
    const MAGNIFICATION: f64 = (1u128 << 127) as f64;
    let (head, rest) = (x[0], norm(&x[1..]));
    if rest == 0.0 && head.im() == 0.0 {
        return T::ZERO;
    }
    let image = -length(head.magnitude(), rest).copysign(head.re());
    if image.abs() < 1e-290 {
        // Subnormal numbers have too few digits to make a reflection that keeps lengths.
        scale(x, MAGNIFICATION);
        let factor = make(x);
        x[0] = x[0] / MAGNIFICATION;
        return factor;
    }
    divide(&mut x[1..], head - T::from(image));
    x[0] = image.into();
    (T::from(image) - head) / image
}

/// `target = reflection * target`
pub(crate) fn from_left<T: Number>(work: &mut Work, v: &[T], factor: T, mut target: MatMut<T>) -> Result<()> {
    if factor == T::ZERO {
        return Ok(());
    }
    for j in 0..target.ncols() {
        let x = column_mut(target.rb_mut(), j);
        let weight = factor * (x[0] + inner(&v[1..], &x[1..]));
        x[0] -= weight;
        add_multiple(&mut x[1..], -weight, &v[1..]);
        work.advance(v.len())?;
    }
    Ok(())
}

/// `target = target * reflection`. `spare` has room for a column.
pub(crate) fn from_right<T: Number>(
    work: &mut Work,
    v: &[T],
    factor: T,
    mut target: MatMut<T>,
    spare: &mut [T],
) -> Result<()> {
    if factor == T::ZERO {
        return Ok(());
    }
    let image = &mut spare[..target.nrows()];
    image.copy_from_slice(column(target.rb(), 0));
    (1..v.len()).for_each(|j| add_multiple(image, v[j], column(target.rb(), j)));
    for (j, item) in v.iter().enumerate() {
        let weight = if j == 0 { factor } else { factor * item.conjugate() };
        add_multiple(column_mut(target.rb_mut(), j), -weight, image);
    }
    work.advance(v.len() * image.len())
}

/// Multiplies `target` from the left by a short sequence, or by its adjoint.
fn apply_block<T: Number>(
    work: &mut Work,
    vectors: MatRef<T>,
    factors: &[T],
    inverse: bool,
    mut target: MatMut<T>,
) -> Result<()> {
    let (rows, count) = (vectors.nrows(), factors.len());
    let step = |turn: usize| {
        if inverse { (turn, factors[turn].conjugate()) } else { (count - 1 - turn, factors[count - 1 - turn]) }
    };
    if rows <= 2 * BLOCK || target.ncols() < BLOCK / 2 {
        return (0..count).map(step).try_for_each(|(k, factor)| {
            from_left(work, &column(vectors, k)[k..], factor, target.rb_mut().split_at_row_mut(k).1)
        });
    }
    let mut v = Grid::identity(work, rows, count)?;
    (0..count).for_each(|k| v.column_mut(k)[k + 1..].copy_from_slice(&column(vectors, k)[k + 1..]));
    let (mut overlaps, mut weights) = (Grid::zeros(work, count, count)?, Grid::zeros(work, count, target.ncols())?);
    T::product(work, overlaps.view_mut(), Update::Replace, adjoint(v.view()), plain(v.view()))?;
    T::product(work, weights.view_mut(), Update::Replace, adjoint(v.view()), plain(target.rb()))?;
    // Each reflection sees what the earlier ones have already taken from the column.
    for j in 0..target.ncols() {
        let weights = weights.column_mut(j);
        for (k, factor) in (0..count).map(step) {
            weights[k] *= factor;
            let (weight, later) = (weights[k], if inverse { k + 1..count } else { 0..k });
            add_multiple(&mut weights[later.clone()], -weight, &overlaps.column(k)[later]);
        }
    }
    T::product(work, target, Update::Subtract, plain(v.view()), plain(weights.view()))
}

/// Multiplies `target` from the left by a sequence.
pub(crate) fn apply<T: Number>(
    work: &mut Work,
    vectors: MatRef<T>,
    factors: &[T],
    mut target: MatMut<T>,
) -> Result<()> {
    for (block, factors) in factors.chunks(BLOCK).enumerate().rev() {
        let start = block * BLOCK;
        let vectors = vectors.submatrix(start, start, vectors.nrows() - start, factors.len());
        apply_block(work, vectors, factors, false, target.rb_mut().split_at_row_mut(start).1)?;
    }
    Ok(())
}

/// The same for a sequence that lies one row lower, and so leaves the first row alone.
pub(crate) fn apply_lower<T: Number>(
    work: &mut Work,
    vectors: &Grid<T>,
    factors: &[T],
    target: &mut Grid<T>,
) -> Result<()> {
    if factors.is_empty() {
        return Ok(());
    }
    apply(work, vectors.view().split_at_row(1).1, factors, target.view_mut().split_at_row_mut(1).1)
}

/// Replaces `a` by R and the sequence that is Q, and returns the factors.
pub(crate) fn factor<T: Number>(work: &mut Work, a: &mut Grid<T>) -> Result<Grid<T>> {
    let mut all_factors = Grid::zeros(work, a.rows().min(a.columns()), 1)?;
    for (block, factors) in all_factors.items_mut().chunks_mut(BLOCK).enumerate() {
        let corner = a.view_mut().split_at_mut(block * BLOCK, block * BLOCK).3;
        let (mut panel, rest) = corner.split_at_col_mut(factors.len());
        for (k, factor) in factors.iter_mut().enumerate() {
            let (first, others) = panel.rb_mut().split_at_mut(k, k).3.split_at_col_mut(1);
            let v = column_mut(first, 0);
            *factor = make(v);
            from_left(work, v, factor.conjugate(), others)?;
        }
        apply_block(work, panel.rb(), factors, true, rest)?;
    }
    Ok(all_factors)
}
