//! LU with partial pivoting, Cholesky, and solving with their factors.
//!
//! Each halves its columns until a narrow panel is left, so nearly all of a large problem is matrix products. A panel
//! sums a column's products before it subtracts them, and scales by the pivot's reciprocal. OpenBLAS rounds in the
//! same order, so a small matrix of integers meets an exact zero here when it does in NumPy.

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, MatRef};

use crate::grid::{Grid, column, column_mut};
use crate::number::Number;
use crate::product::{Update, adjoint, plain};
use crate::vector::{add_multiple, divide, scale};
use crate::work::Work;
use crate::{Failure, Result};

const PANEL: usize = 8;

fn half(len: usize) -> usize {
    (len / 2).next_multiple_of(PANEL)
}

/// Subtracts from `target` the columns of `block`, from row `first` down, each times its weight.
fn subtract_columns<T: Number>(target: &mut [T], block: MatRef<T>, first: usize, weights: &[T]) {
    let mut columns: [&[T]; PANEL] = [&[]; PANEL];
    (0..weights.len()).for_each(|k| columns[k] = &column(block, k)[first..]);
    let (groups, rest) = target.as_chunks_mut::<8>();
    for (index, group) in groups.iter_mut().enumerate() {
        let mut sums = [T::ZERO; 8];
        for (column, &weight) in columns.iter().zip(weights) {
            add_multiple(&mut sums, weight, &column[8 * index..][..8]);
        }
        group.iter_mut().zip(sums).for_each(|(item, sum)| *item -= sum);
    }
    for (i, item) in (8 * groups.len()..).zip(rest) {
        *item -= columns.iter().zip(weights).fold(T::ZERO, |sum, (column, &weight)| sum + weight * column[i]);
    }
}

fn swap_rows<T>(work: &mut Work, mut a: MatMut<T>, pivots: &[usize]) -> Result<()> {
    for j in 0..a.ncols() {
        let column = column_mut(a.rb_mut(), j);
        pivots.iter().enumerate().for_each(|(i, &pivot)| column.swap(i, pivot));
        work.advance(pivots.len())?;
    }
    Ok(())
}

fn lu_of_panel<T: Number>(work: &mut Work, mut a: MatMut<T>, pivots: &mut [usize]) -> Result<()> {
    for j in 0..a.ncols() {
        let (done, rest) = a.rb_mut().split_at_col_mut(j);
        let (upper, lower) = column_mut(rest, 0).split_at_mut(j);
        for i in 1..j {
            let sum = (0..i).fold(T::ZERO, |sum, k| sum + done[(i, k)] * upper[k]);
            upper[i] -= sum;
        }
        subtract_columns(lower, done.rb(), j, upper);
        let best = (1..lower.len()).fold(0, |best, i| if lower[i].size() > lower[best].size() { i } else { best });
        if lower[best] == T::ZERO && lower.iter().all(|&item| item == T::ZERO) {
            return Err(Failure::Singular);
        }
        pivots[j] = j + best;
        (0..a.ncols()).for_each(|k| column_mut(a.rb_mut(), k).swap(j, j + best));
        let pivot = a[(j, j)];
        divide(&mut column_mut(a.rb_mut(), j)[j + 1..], pivot);
    }
    work.advance(a.nrows() * PANEL)
}

/// Factors a matrix that is no wider than it is tall. Step `i` exchanges row `i` with row `pivots[i]`.
fn lu<T: Number>(work: &mut Work, a: MatMut<T>, pivots: &mut [usize]) -> Result<()> {
    if a.ncols() <= PANEL {
        return lu_of_panel(work, a, pivots);
    }
    let middle = half(a.ncols());
    let ((mut left, mut right), (first, second)) = (a.split_at_col_mut(middle), pivots.split_at_mut(middle));
    lu(work, left.rb_mut(), first)?;
    swap_rows(work, right.rb_mut(), first)?;
    let ((corner, below), (mut beside, mut rest)) = (left.split_at_row_mut(middle), right.split_at_row_mut(middle));
    solve_unit_lower(work, corner.rb(), beside.rb_mut())?;
    T::product(work, rest.rb_mut(), Update::Subtract, plain(below.rb()), plain(beside.rb()))?;
    lu(work, rest, second)?;
    swap_rows(work, below, second)?;
    second.iter_mut().for_each(|pivot| *pivot += middle);
    Ok(())
}

fn solve_unit_lower<T: Number>(work: &mut Work, a: MatRef<T>, mut x: MatMut<T>) -> Result<()> {
    let n = a.ncols();
    if n > PANEL && x.ncols() > 1 {
        let (top, _, below, bottom) = a.split_at(half(n), half(n));
        let (mut first, mut second) = x.split_at_row_mut(half(n));
        solve_unit_lower(work, top, first.rb_mut())?;
        T::product(work, second.rb_mut(), Update::Subtract, plain(below), plain(first.rb()))?;
        return solve_unit_lower(work, bottom, second);
    }
    for j in 0..x.ncols() {
        let x = column_mut(x.rb_mut(), j);
        for k in 0..n {
            let known = x[k];
            add_multiple(&mut x[k + 1..], -known, &column(a, k)[k + 1..]);
        }
        work.advance(n * n)?;
    }
    Ok(())
}

fn solve_upper<T: Number>(work: &mut Work, a: MatRef<T>, mut x: MatMut<T>) -> Result<()> {
    let (n, several) = (a.ncols(), x.ncols() > 1);
    if n > PANEL && several {
        let (top, above, _, bottom) = a.split_at(half(n), half(n));
        let (mut first, mut second) = x.split_at_row_mut(half(n));
        solve_upper(work, bottom, second.rb_mut())?;
        T::product(work, first.rb_mut(), Update::Subtract, plain(above), plain(second.rb()))?;
        return solve_upper(work, top, first);
    }
    let mut reciprocals = [None; PANEL];
    for k in (0..n).filter(|&k| several && a[(k, k)].size() >= f64::MIN_POSITIVE) {
        reciprocals[k] = Some(T::ONE.over(a[(k, k)]));
    }
    for j in 0..x.ncols() {
        let x = column_mut(x.rb_mut(), j);
        for k in (0..n).rev() {
            let known = match reciprocals.get(k) {
                Some(&Some(reciprocal)) => x[k] * reciprocal,
                _ => x[k].over(a[(k, k)]),
            };
            x[k] = known;
            add_multiple(&mut x[..k], -known, &column(a, k)[..k]);
        }
        work.advance(n * n)?;
    }
    Ok(())
}

pub(crate) fn solve<T: Number>(work: &mut Work, mut a: Grid<T>, right: &mut Grid<T>) -> Result<()> {
    let mut pivots = vec![0; a.columns()];
    lu(work, a.view_mut(), &mut pivots)?;
    swap_rows(work, right.view_mut(), &pivots)?;
    solve_unit_lower(work, a.view(), right.view_mut())?;
    solve_upper(work, a.view(), right.view_mut())
}

pub(crate) fn log_determinant<T: Number>(work: &mut Work, mut a: Grid<T>) -> Result<(T, f64)> {
    let mut pivots = vec![0; a.columns()];
    match lu(work, a.view_mut(), &mut pivots) {
        Err(Failure::Singular) => return Ok((T::ZERO, f64::NEG_INFINITY)),
        other => other?,
    }
    let swaps = pivots.iter().enumerate().filter(|&(i, &pivot)| i != pivot).count();
    let (mut sign, mut logarithm) = (T::from(if swaps.is_multiple_of(2) { 1.0 } else { -1.0 }), 0.0);
    for pivot in (0..a.columns()).map(|i| a[(i, i)]) {
        if T::COMPLEX {
            sign *= pivot / pivot.magnitude();
        } else if pivot.re() < 0.0 {
            sign = -sign;
        }
        logarithm += pivot.magnitude().ln();
    }
    Ok((sign, logarithm))
}

/// Factors the first columns of a Hermitian matrix, and leaves rubbish above the diagonal.
fn cholesky_of_columns<T: Number>(work: &mut Work, mut a: MatMut<T>) -> Result<()> {
    let n = a.ncols();
    if n > PANEL {
        let (mut left, right) = a.split_at_col_mut(half(n));
        cholesky_of_columns(work, left.rb_mut())?;
        let (below, mut rest) = (left.rb().split_at_row(half(n)).1, right.split_at_row_mut(half(n)).1);
        T::product(work, rest.rb_mut(), Update::Subtract, plain(below), adjoint(below.subrows(0, n - half(n))))?;
        return cholesky_of_columns(work, rest);
    }
    let mut weights = [T::ZERO; PANEL];
    for j in 0..n {
        let (done, rest) = a.rb_mut().split_at_col_mut(j);
        let lower = &mut column_mut(rest, 0)[j..];
        (0..j).for_each(|k| weights[k] = done[(j, k)].conjugate());
        subtract_columns(lower, done.rb(), j, &weights[..j]);
        if lower[0].re() <= 0.0 {
            return Err(Failure::NotPositiveDefinite);
        }
        let root = lower[0].re().sqrt();
        scale(lower, 1.0 / root);
        lower[0] = root.into();
    }
    work.advance(a.nrows() * PANEL)
}

pub(crate) fn cholesky<T: Number>(work: &mut Work, mut a: Grid<T>) -> Result<Grid<T>> {
    cholesky_of_columns(work, a.view_mut())?;
    (0..a.columns()).for_each(|j| a.column_mut(j)[..j].fill(T::ZERO));
    Ok(a)
}
