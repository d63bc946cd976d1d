//! `faer`'s divide-and-conquer and multishift solvers, for large real problems.
//!
//! They cannot poll, so they run on a thread that owns their buffers. They also mishandle a few matrices without saying
//! so, such as some with a defective eigenvalue. So each answer is checked, and `None` leaves the problem to QR iteration.

use std::mem::MaybeUninit;

use faer::dyn_stack::{MemStack, StackReq};
use faer::linalg::evd::{self, ComputeEigenvectors};
use faer::linalg::svd::{self, ComputeSvdVectors, SvdParams};
use faer::{Auto, MatMut, Par, c64};

use crate::grid::Grid;
use crate::hermitian::Bands;
use crate::number::Number;
use crate::product::{Update, plain};
use crate::singular::Svd;
use crate::vector::{add_multiple, inner, largest, norm, scale};
use crate::work::Work;
use crate::{Failure, Result};

// Up to these sizes `faer` would use plain QR iteration too.
pub(crate) const TRIDIAGONAL: usize = 128;
pub(crate) const SVD: usize = 128;
pub(crate) const EIGEN: usize = 75;

/// Lends four matrices to `solver` on another thread, and returns whether it succeeded. If not, they are unusable.
fn solve(
    work: &mut Work,
    mut grids: [&mut Grid<f64>; 4],
    scratch: StackReq,
    solver: fn([MatMut<f64>; 4], &mut MemStack) -> bool,
) -> Result<bool> {
    let bytes = scratch.unaligned_bytes_required();
    let (_grant, mut stack) = (work.grant(bytes)?, Vec::<MaybeUninit<u8>>::new());
    stack.try_reserve_exact(bytes).map_err(|_| Failure::OutOfMemory(bytes))?;
    let mut lent = grids.each_mut().map(|grid| (grid.rows(), grid.columns(), grid.replace_items(Vec::new())));
    let returned = work.detach(Box::new(move || {
        // Whatever the solver reads without having written it must not vary from run to run.
        stack.resize(bytes, MaybeUninit::new(0));
        let views =
            lent.each_mut().map(|(rows, columns, items)| MatMut::from_column_major_slice_mut(items, *rows, *columns));
        solver(views, MemStack::new(&mut stack)).then_some(lent)
    }))?;
    let Some(Some(returned)) = returned else { return Ok(false) };
    for (grid, (_, _, items)) in grids.iter_mut().zip(returned) {
        grid.replace_items(items);
    }
    Ok(grids.iter().all(|grid| largest(grid.items()).is_finite()))
}

/// A fixed vector with no pattern, on which two matrices that differ will almost surely differ.
fn probe(len: usize) -> Vec<f64> {
    (1..=len as u64).map(|k| (k * k).wrapping_mul(0x9e37_79b9_7f4a_7c15) as i64 as f64 / i64::MAX as f64).collect()
}

/// The first columns of `a`, times `x`.
fn times(a: &Grid<f64>, x: &[f64]) -> Vec<f64> {
    let mut image = vec![0.0; a.rows()];
    x.iter().enumerate().for_each(|(j, &weight)| add_multiple(&mut image, weight, a.column(j)));
    image
}

/// Whether two vectors differ only by rounding, if their items came from numbers of this size.
fn agree(mut a: Vec<f64>, b: &[f64], size: f64) -> bool {
    add_multiple(&mut a, -1.0, b);
    largest(&a) <= 16.0 * f64::EPSILON * a.len() as f64 * size
}

fn is_orthonormal(a: &Grid<f64>) -> bool {
    let x = probe(a.columns());
    let image = times(a, &x);
    agree((0..a.columns()).map(|j| inner(a.column(j), &image)).collect(), &x, 1.0)
}

fn weighted(x: &[f64], weights: &Grid<f64>) -> Vec<f64> {
    x.iter().zip(weights.items()).map(|(x, weight)| x * weight).collect()
}

/// The rising eigenvalues of a symmetric tridiagonal matrix, and its eigenvectors.
pub(crate) fn tridiagonal(work: &mut Work, bands: &Bands) -> Result<Option<[Grid<f64>; 2]>> {
    let (n, d, e) = (bands.diagonal.rows(), bands.diagonal.items(), bands.beside.items());
    let mut both = Grid::from_fn(work, n, 2, |k, band| [d, e][band][k])?;
    let unit = both.normalise();
    let (mut values, mut vectors) = (Grid::zeros(work, n, 1)?, Grid::zeros(work, n, n)?);
    let scratch = evd::self_adjoint_evd_scratch::<f64>(n, ComputeEigenvectors::Yes, Par::Seq, Default::default());
    let grids = [&mut both, &mut values, &mut vectors, &mut Grid::empty()];
    let solved = solve(work, grids, scratch, |[both, values, vectors, _], stack| {
        let [d, e] = [0, 1].map(|band| both.as_ref().col(band).as_diagonal());
        let values = values.col_mut(0).as_diagonal_mut();
        evd::tridiagonal_self_adjoint_evd(d, e, values, Some(vectors), Par::Seq, stack, Default::default()).is_ok()
    })?;
    if !solved || !values.items().is_sorted() || !is_orthonormal(&vectors) {
        return Ok(None);
    }
    scale(values.items_mut(), unit);
    let x = probe(n);
    let y = times(&vectors, &x);
    let mut image = weighted(&y, &bands.diagonal);
    for k in 1..n {
        image[k] += e[k - 1] * y[k - 1];
        image[k - 1] += e[k - 1] * y[k];
    }
    let right = agree(image, &times(&vectors, &weighted(&x, &values)), largest(values.items()));
    Ok(right.then_some([values, vectors]))
}

/// For a matrix that is no wider than it is tall.
pub(crate) fn svd(work: &mut Work, mut a: Grid<f64>, left_columns: usize) -> Result<Option<Svd<f64>>> {
    fn parameters() -> SvdParams {
        // A very tall matrix has been made square already.
        SvdParams { qr_ratio_threshold: f64::INFINITY, ..<SvdParams as Auto<f64>>::auto() }
    }
    let (rows, n, unit) = (a.rows(), a.columns(), a.normalise());
    let (mut left, mut right) = (Grid::zeros(work, rows, left_columns)?, Grid::zeros(work, n, n)?);
    let mut values = Grid::zeros(work, n, 1)?;
    let full = ComputeSvdVectors::Full;
    let scratch = svd::svd_scratch::<f64>(rows, n, full, full, Par::Seq, parameters().into());
    let solved =
        solve(work, [&mut a, &mut values, &mut left, &mut right], scratch, |[a, values, left, right], stack| {
            let values = values.col_mut(0).as_diagonal_mut();
            svd::svd(a.as_ref(), values, Some(left), Some(right), Par::Seq, stack, parameters().into()).is_ok()
        })?;
    let x = probe(n);
    if !(solved
        && values.items().is_sorted_by(|a, b| a >= b)
        && is_orthonormal(&left)
        && is_orthonormal(&right)
        && agree(times(&a, &times(&right, &x)), &times(&left, &weighted(&x, &values)), values[(0, 0)]))
    {
        return Ok(None);
    }
    scale(values.items_mut(), unit);
    Ok(Some(Svd { left, values, right }))
}

/// Eigenvalues, and unscaled eigenvectors without the second of each complex pair.
pub(crate) fn eigen(work: &mut Work, mut a: Grid<f64>, wanted: bool) -> Result<Option<[Grid<c64>; 2]>> {
    let (n, unit) = (a.rows(), a.normalise());
    let order = if wanted { n } else { 0 };
    // A value that is never found stays a NaN.
    let (mut parts, mut packed) = (Grid::from_fn(work, n, 2, |_, _| f64::NAN)?, Grid::zeros(work, order, order)?);
    let right = if wanted { ComputeEigenvectors::Yes } else { ComputeEigenvectors::No };
    let scratch = evd::evd_scratch::<f64>(n, ComputeEigenvectors::No, right, Par::Seq, Default::default());
    let grids = [&mut a, &mut parts, &mut packed, &mut Grid::empty()];
    let solved = solve(work, grids, scratch, |[a, parts, packed, _], stack| {
        let ((re, im), packed) = (parts.two_cols_mut(0, 1), (packed.nrows() > 0).then_some(packed));
        let (re, im) = (re.as_diagonal_mut(), im.as_diagonal_mut());
        evd::evd_real(a.as_ref(), re, im, None, packed, Par::Seq, stack, Default::default()).is_ok()
    })?;
    if !solved {
        return Ok(None);
    }
    let value = |k: usize| c64::new(parts[(k, 0)], parts[(k, 1)] + 0.0);
    let starts_pair = |k: usize| value(k).im > 0.0 && k + 1 < n && value(k + 1) == value(k).conjugate();
    if !(0..n).all(|k| value(k).im == 0.0 || starts_pair(k) || k > 0 && starts_pair(k - 1)) {
        return Ok(None);
    }
    let unpacked =
        |packed: &Grid<f64>, i, k| c64::new(packed[(i, k)], if starts_pair(k) { packed[(i, k + 1)] } else { 0.0 });
    let vectors = Grid::from_fn(work, order, order, |i, k| unpacked(&packed, i, k))?;
    if wanted {
        let (mut images, size) = (Grid::zeros(work, n, n)?, norm(a.items()));
        <f64 as Number>::product(work, images.view_mut(), Update::Replace, plain(a.view()), plain(packed.view()))?;
        let is_right = |k: usize| {
            let allowed = 16.0 * f64::EPSILON * size * norm(vectors.column(k));
            (0..n).all(|i| (unpacked(&images, i, k) - value(k) * vectors[(i, k)]).size() < allowed)
        };
        if !(0..n).filter(|&k| value(k).im >= 0.0).all(is_right) {
            return Ok(None);
        }
    }
    Ok(Some([Grid::from_fn(work, n, 1, |k, _| value(k) * unit)?, vectors]))
}
