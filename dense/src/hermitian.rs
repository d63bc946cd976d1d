//! The eigenvalues of a Hermitian matrix: reflections make it real and tridiagonal, and rotations diagonal.

use crate::grid::Grid;
use crate::number::{Number, ROUNDING, Rotation, length};
use crate::vector::{add_multiple, inner, scale};
use crate::work::Work;
use crate::{Failure, Result, large, reflect};

/// A real matrix with two bands. `beside[k]` joins `diagonal[k]` and `diagonal[k + 1]`, and the last is spare.
pub(crate) struct Bands {
    pub diagonal: Grid<f64>,
    pub beside: Grid<f64>,
}

impl Bands {
    pub fn zeros(work: &mut Work, n: usize) -> Result<Bands> {
        Ok(Bands { diagonal: Grid::zeros(work, n, 1)?, beside: Grid::zeros(work, n, 1)? })
    }
}

/// The positions `first..=last` of [`Bands`], counted from either end, so that one sweep serves both directions.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub first: usize,
    pub last: usize,
    pub backwards: bool,
}

impl Stretch {
    pub fn steps(self) -> usize {
        self.last - self.first
    }

    /// Where the `k`th item of the diagonal is.
    pub fn at(self, k: usize) -> usize {
        if self.backwards { self.last - k } else { self.first + k }
    }

    /// Where the item that joins it to the next is.
    pub fn after(self, k: usize) -> usize {
        if self.backwards { self.last - k - 1 } else { self.first + k }
    }
}

pub(crate) fn decompose<T: Number>(work: &mut Work, mut a: Grid<T>, wanted: bool) -> Result<(Grid<f64>, Grid<T>)> {
    let n = a.rows();
    for j in 0..n {
        a.column_mut(j)[..j].fill(T::ZERO);
        a[(j, j)] = a[(j, j)].re().into();
    }
    let order = if wanted { n } else { 0 };
    let unit = match a.moderate() {
        // NumPy's solver gives up only when it has to iterate.
        Err(_) if n == 1 => 1.0,
        Err(_) if n == 2 => {
            return Ok((Grid::from_fn(work, n, 1, |_, _| f64::NAN)?, a.map(work, |_| T::from(f64::NAN))?));
        }
        unit => unit.map_err(|_| Failure::NoConvergence)?,
    };
    let (mut bands, factors) = tridiagonalise(work, &mut a)?;
    let solved = if order > large::TRIDIAGONAL { large::tridiagonal(work, &bands)? } else { None };
    let [mut values, turned] = match solved {
        Some(solved) => solved,
        None => {
            let mut turned = Grid::identity(work, order, order)?;
            diagonalise(work, bands.diagonal.items_mut(), bands.beside.items_mut(), &mut turned)?;
            [bands.diagonal, turned]
        }
    };
    scale(values.items_mut(), unit);
    let mut vectors = turned.map(work, T::from)?;
    if wanted {
        reflect::apply_lower(work, &a, factors.items(), &mut vectors)?;
    }
    Ok((values, vectors))
}

/// Leaves the reflections in `a`, and returns their factors too.
fn tridiagonalise<T: Number>(work: &mut Work, a: &mut Grid<T>) -> Result<(Bands, Grid<T>)> {
    let n = a.rows();
    let (mut bands, mut factors) = (Bands::zeros(work, n)?, Grid::zeros(work, n.saturating_sub(1), 1)?);
    let mut spare = Grid::zeros(work, n, 2)?;
    for k in 0..n.saturating_sub(1) {
        let below = &mut a.column_mut(k)[k + 1..];
        let factor = reflect::make(below);
        (factors[(k, 0)], bands.beside[(k, 0)]) = (factor, below[0].re());
        if factor == T::ZERO {
            continue;
        }
        let [v, w] = spare.two_columns(0, 1);
        v[k + 1..].copy_from_slice(below);
        v[k + 1] = T::ONE;
        w.fill(T::ZERO);
        for j in k + 1..n {
            let lower = &a.column(j)[j + 1..];
            w[j] += v[j] * a[(j, j)].re() + inner(lower, &v[j + 1..]);
            add_multiple(&mut w[j + 1..], v[j], lower);
        }
        w.iter_mut().for_each(|item| *item *= factor);
        let correction = factor * inner(&w[k + 1..], &v[k + 1..]) * -0.5;
        add_multiple(&mut w[k + 1..], correction, &v[k + 1..]);
        for j in k + 1..n {
            let lower = &mut a.column_mut(j)[j..];
            add_multiple(lower, -w[j].conjugate(), &v[j..]);
            add_multiple(lower, -v[j].conjugate(), &w[j..]);
        }
        work.advance((n - k) * (n - k))?;
    }
    (0..n).for_each(|k| bands.diagonal[(k, 0)] = a[(k, k)].re());
    Ok((bands, factors))
}

/// The eigenvalues of `[[a, b], [b, c]]`, the larger in magnitude first, and the rotation that brings them out.
fn two_by_two(a: f64, b: f64, c: f64) -> (f64, f64, Rotation) {
    let (sum, difference, twice) = (a + c, a - c, b + b);
    let gap = length(difference, twice);
    let major = 0.5 * if sum < 0.0 { sum - gap } else { sum + gap };
    let (large, small) = if a.abs() > c.abs() { (a, c) } else { (c, a) };
    let minor = if sum == 0.0 { -major } else { large / major * small - b / major * b };
    let pivot = if difference < 0.0 { difference - gap } else { difference + gap };
    let unit_with_slope = |slope: f64| {
        let along = 1.0 / (1.0 + slope * slope).sqrt();
        (along, slope * along)
    };
    let (cos, sin) = if pivot.abs() > twice.abs() {
        let (sin, cos) = unit_with_slope(-twice / pivot);
        (cos, sin)
    } else {
        unit_with_slope(-pivot / twice)
    };
    (
        major,
        minor,
        if (sum < 0.0) == (difference < 0.0) { Rotation { cos: -sin, sin: cos } } else { Rotation { cos, sin } },
    )
}

/// Implicit QL iteration, which works on each block from its smaller end. Sorts the result.
fn diagonalise(work: &mut Work, d: &mut [f64], e: &mut [f64], vectors: &mut Grid<f64>) -> Result<()> {
    let n = d.len();
    let negligible = |d: &[f64], e: &[f64], k: usize| {
        e[k] * e[k] <= ROUNDING * ROUNDING * d[k].abs() * d[k + 1].abs() + f64::MIN_POSITIVE
    };
    let (mut first, mut sweeps_left) = (0, 30 * n);
    while first < n {
        let last = (first..n - 1).find(|&k| negligible(d, e, k)).unwrap_or(n - 1);
        let block = Stretch { first, last, backwards: d[last].abs() < d[first].abs() };
        let mut settled = 0;
        while settled < block.steps() {
            let end = (settled..block.steps()).find(|&k| negligible(d, e, block.after(k))).unwrap_or(block.steps());
            if end < block.steps() {
                e[block.after(end)] = 0.0;
            }
            if end == settled + 1 {
                let k = block.after(settled);
                let rotation;
                (d[k], d[k + 1], rotation) = two_by_two(d[k], e[k], d[k + 1]);
                vectors.rotate_columns(k, k + 1, rotation);
            }
            if end <= settled + 1 {
                settled = end + 1;
                continue;
            }
            sweeps_left = sweeps_left.checked_sub(1).ok_or(Failure::NoConvergence)?;
            let (a, b) = (block.at(settled), block.at(end));
            sweep(d, e, Stretch { first: a.min(b), last: a.max(b), ..block }, vectors);
            work.advance((end - settled) * (vectors.rows() + 16))?;
        }
        first = last + 1;
    }
    for k in 0..n {
        let least = (k..n).fold(k, |least, other| if d[other] < d[least] { other } else { least });
        d.swap(k, least);
        vectors.swap_columns(k, least);
    }
    Ok(())
}

/// Chases a bulge from the far end of the stretch to its start, with Wilkinson's shift.
fn sweep(d: &mut [f64], e: &mut [f64], part: Stretch, vectors: &mut Grid<f64>) {
    let (corner, link) = (d[part.at(0)], e[part.after(0)]);
    let slope = (d[part.at(1)] - corner) / (2.0 * link);
    let mut carried = d[part.at(part.steps())] - corner + link / (slope + length(slope, 1.0).copysign(slope));
    let (mut rotation, mut moved) = (Rotation { cos: 1.0, sin: 1.0 }, 0.0);
    for k in (0..part.steps()).rev() {
        let (bulge, kept) = (rotation.sin * e[part.after(k)], rotation.cos * e[part.after(k)]);
        let radius;
        (rotation, radius) = Rotation::clearing(carried, bulge);
        if k + 1 < part.steps() {
            e[part.after(k + 1)] = radius;
        }
        let lower = d[part.at(k + 1)] - moved;
        let exchange = (d[part.at(k)] - lower) * rotation.sin + 2.0 * rotation.cos * kept;
        moved = rotation.sin * exchange;
        d[part.at(k + 1)] = lower + moved;
        carried = rotation.cos * exchange - kept;
        vectors.rotate_columns(part.at(k + 1), part.at(k), rotation);
    }
    d[part.at(0)] -= moved;
    e[part.after(0)] = carried;
}
