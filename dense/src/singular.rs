//! The singular value decomposition: reflections make a matrix real and bidiagonal, and the QR iteration of Demmel
//! and Kahan makes that diagonal, with small singular values as exact as large ones.

use crate::grid::{Grid, column_mut};
use crate::hermitian::{Bands, Stretch};
use crate::number::{Number, ROUNDING, Rotation};
use crate::vector::{largest, scale};
use crate::work::Work;
use crate::{Failure, Result, large, reflect};

/// Which singular vectors are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vectors {
    None,
    /// One on each side for each singular value.
    Thin,
    Full,
}

impl Vectors {
    /// How many vectors of length `len` go with this many values.
    pub fn count(self, len: usize, values: usize) -> usize {
        match self {
            Vectors::None => 0,
            Vectors::Thin => values,
            Vectors::Full => len,
        }
    }
}

/// `left * diagonal(values) * adjoint(right)`
pub(crate) struct Svd<T> {
    pub left: Grid<T>,
    pub values: Grid<f64>,
    pub right: Grid<T>,
}

impl<T> Svd<T> {
    fn of_adjoint(self) -> Self {
        Svd { left: self.right, values: self.values, right: self.left }
    }
}

pub(crate) fn decompose<T: Number>(work: &mut Work, mut a: Grid<T>, wanted: Vectors) -> Result<Svd<T>> {
    let (rows, columns, count) = (a.rows(), a.columns(), a.rows().min(a.columns()));
    let Ok(unit) = a.moderate() else {
        if largest(a.items()).is_nan() {
            return Err(Failure::NoConvergence);
        }
        let mut unknown = |len: usize| Grid::from_fn(work, len, wanted.count(len, count), |_, _| T::from(f64::NAN));
        let (left, right) = (unknown(rows)?, unknown(columns)?);
        return Ok(Svd { left, values: Grid::from_fn(work, count, 1, |_, _| f64::NAN)?, right });
    };
    let mut svd = if rows < columns {
        let tall = a.adjoint(work)?;
        drop(a);
        of_tall(work, tall, wanted, true)?.of_adjoint()
    } else {
        of_tall(work, a, wanted, false)?
    };
    scale(svd.values.items_mut(), unit);
    Ok(svd)
}

/// If `a` is the adjoint of the real problem, the inner problem is turned back first, for the sake of LAPACK's signs.
fn of_tall<T: Number>(work: &mut Work, mut a: Grid<T>, wanted: Vectors, turned: bool) -> Result<Svd<T>> {
    let (rows, n) = (a.rows(), a.columns());
    if rows < if T::COMPLEX { n * 17 / 9 } else { n * 11 / 6 } {
        return of_nearly_square(work, a, wanted, turned);
    }
    let factors = reflect::factor(work, &mut a)?;
    let mut triangle = Grid::from_fn(work, n, n, |i, j| if i <= j { a[(i, j)] } else { T::ZERO })?;
    if turned {
        triangle = triangle.adjoint(work)?;
    }
    let svd = of_nearly_square(work, triangle, wanted, false)?;
    let mut svd = if turned { svd.of_adjoint() } else { svd };
    if wanted != Vectors::None {
        svd.left = svd.left.embedded(work, rows, wanted.count(rows, n))?;
        reflect::apply(work, a.view(), factors.items(), svd.left.view_mut())?;
    }
    Ok(svd)
}

fn of_nearly_square<T: Number>(work: &mut Work, mut a: Grid<T>, wanted: Vectors, turned: bool) -> Result<Svd<T>> {
    let (rows, n) = (a.rows(), a.columns());
    let (order, left_columns) = (if wanted == Vectors::None { 0 } else { n }, wanted.count(rows, n));
    if !T::COMPLEX && order > large::SVD {
        let real = a.map(work, T::re)?;
        if let Some(Svd { left, values, right }) = large::svd(work, real, left_columns)? {
            return Ok(Svd { left: left.map(work, T::from)?, values, right: right.map(work, T::from)? });
        }
    }

    // The reflections from the left stay in `a`, and those from the right go to `across`.
    let (mut bands, mut factors) = (Bands::zeros(work, n)?, Grid::zeros(work, n, 2)?);
    let (mut across, mut spare) = (Grid::zeros(work, n, n)?, Grid::zeros(work, rows, 1)?);
    for k in 0..n {
        let (first, others) = a.view_mut().split_at_mut(k, k).3.split_at_col_mut(1);
        let v = column_mut(first, 0);
        let factor = reflect::make(v);
        (factors[(k, 0)], bands.diagonal[(k, 0)]) = (factor, v[0].re());
        reflect::from_left(work, v, factor.conjugate(), others)?;
        if k + 1 < n {
            let v = &mut across.column_mut(k)[k + 1..];
            v.iter_mut().zip(k + 1..).for_each(|(item, j)| *item = a[(k, j)].conjugate());
            let factor = reflect::make(v);
            (factors[(k, 1)], bands.beside[(k, 0)]) = (factor, v[0].re());
            reflect::from_right(work, v, factor, a.view_mut().split_at_mut(k + 1, k + 1).3, spare.items_mut())?;
        }
    }

    let mut solved = None;
    if T::COMPLEX && order > large::SVD {
        let whole = Grid::from_fn(work, n, n, |i, j| match j.wrapping_sub(i) {
            0 => bands.diagonal[(i, 0)],
            1 => bands.beside[(i, 0)],
            _ => 0.0,
        })?;
        solved = large::svd(work, whole, n)?;
    }
    let inner = solved.map_or_else(|| of_bidiagonal(work, bands, order, turned), Ok)?;
    if wanted == Vectors::None {
        return Ok(Svd { left: Grid::empty(), values: inner.values, right: Grid::empty() });
    }
    let (mut left, mut right) = (inner.left.embedded(work, rows, left_columns)?, inner.right.embedded(work, n, n)?);
    reflect::apply(work, a.view(), factors.column(0), left.view_mut())?;
    reflect::apply_lower(work, &across, &factors.column(1)[..n.saturating_sub(1)], &mut right)?;
    Ok(Svd { left, values: inner.values, right })
}

/// The vectors are `order` by `order`, which is the size of the matrix or zero.
fn of_bidiagonal(work: &mut Work, mut bands: Bands, order: usize, turned: bool) -> Result<Svd<f64>> {
    let (mut left, mut right) = (Grid::identity(work, order, order)?, Grid::identity(work, order, order)?);
    let (d, e) = (bands.diagonal.items_mut(), bands.beside.items_mut());
    if turned {
        // The transpose has its second band below the diagonal. Move it above.
        for k in 1..d.len() {
            let rotation;
            (rotation, d[k - 1]) = Rotation::clearing(d[k - 1], e[k - 1]);
            (e[k - 1], d[k]) = (rotation.sin * d[k], rotation.cos * d[k]);
            left.rotate_columns(k - 1, k, rotation);
        }
    }
    diagonalise(work, d, e, &mut left, &mut right)?;
    for (k, value) in d.iter_mut().enumerate() {
        if *value < 0.0 && order > 0 {
            // As in LAPACK, a lone value gives its sign to the left vector.
            scale(if order == 1 { &mut left } else { &mut right }.column_mut(k), -1.0);
        }
        *value = value.abs();
    }
    for end in (1..d.len()).rev() {
        let least = (1..=end).fold(0, |least, k| if d[k] <= d[least] { k } else { least });
        d.swap(least, end);
        left.swap_columns(least, end);
        right.swap_columns(least, end);
    }
    let svd = Svd { left, values: bands.diagonal, right };
    Ok(if turned { svd.of_adjoint() } else { svd })
}

/// An item beside the diagonal is dropped if it changes no singular value by more than this fraction.
const TOLERANCE: f64 = 98.7 * ROUNDING;

/// One step of the recurrence whose least term estimates the least singular value.
fn next_estimate(estimate: f64, beside: f64, diagonal: f64) -> f64 {
    if estimate == 0.0 { 0.0 } else { diagonal.abs() * (estimate / (estimate + beside.abs())) }
}

fn diagonalise(
    work: &mut Work,
    d: &mut [f64],
    e: &mut [f64],
    left: &mut Grid<f64>,
    right: &mut Grid<f64>,
) -> Result<()> {
    let Some(mut last) = d.len().checked_sub(1) else { return Ok(()) };
    let n = d.len() as f64;
    let (least, _) = (0..last).fold((d[0].abs(), d[0].abs()), |(least, estimate), k| {
        let estimate = next_estimate(estimate, e[k], d[k + 1]);
        (least.min(estimate), estimate)
    });
    let floor = (TOLERANCE * least / n.sqrt()).max(6.0 * n * n * f64::MIN_POSITIVE);
    let (mut previous, mut steps_left) = (None::<Stretch>, 30 * d.len() * d.len());
    'blocks: while last > 0 {
        let first = (0..last).rev().find(|&k| e[k].abs() <= floor).map_or(0, |k| k + 1);
        if first > 0 {
            e[first - 1] = 0.0;
        }
        if first + 1 == last {
            let (values, from_left, from_right) = two_by_two(d[first], e[first], d[last]);
            [d[first], d[last]] = values;
            left.rotate_columns(first, last, from_left);
            right.rotate_columns(first, last, from_right);
        }
        if first + 1 >= last {
            last = first.saturating_sub(1);
            continue;
        }
        // A new block is swept from its larger end.
        let same_block = previous.filter(|old| first <= old.last && last >= old.first);
        let part =
            Stretch { first, last, backwards: same_block.map_or(d[first].abs() < d[last].abs(), |old| old.backwards) };
        let (start, end, final_link) = (part.at(0), part.at(part.steps()), part.after(part.steps() - 1));
        if e[final_link].abs() <= TOLERANCE * d[end].abs() {
            e[final_link] = 0.0;
            continue;
        }
        let (mut estimate, mut least) = (d[start].abs(), d[start].abs());
        for k in 0..part.steps() {
            if e[part.after(k)].abs() <= TOLERANCE * estimate {
                e[part.after(k)] = 0.0;
                continue 'blocks;
            }
            estimate = next_estimate(estimate, e[part.after(k)], d[part.at(k + 1)]);
            least = least.min(estimate);
        }
        previous = Some(part);
        steps_left = steps_left.checked_sub(part.steps()).ok_or(Failure::NoConvergence)?;

        let greatest = largest(&d[first..=last]).max(largest(&e[first..last]));
        let shift = two_by_two(d[final_link], e[final_link], d[final_link + 1]).0[1].abs();
        let (after, before) = if part.backwards { (&mut *right, &mut *left) } else { (&mut *left, &mut *right) };
        // A shift would swamp a tiny singular value, or do no good.
        if n * TOLERANCE * (least / greatest) <= ROUNDING || (shift / d[start]).powi(2) < ROUNDING {
            sweep_without_shift(d, e, part, before, after);
        } else {
            sweep(d, e, part, shift, before, after);
        }
        work.advance(part.steps() * (left.rows() + 16))?;
    }
    Ok(())
}

/// Each step turns the vectors of one side, `before`, to make a bulge, and those of the other to move it on.
fn sweep(d: &mut [f64], e: &mut [f64], part: Stretch, shift: f64, before: &mut Grid<f64>, after: &mut Grid<f64>) {
    let start = d[part.at(0)];
    let (mut carried, mut bulge) = ((start.abs() - shift) * (start.signum() + shift / start), e[part.after(0)]);
    for k in 0..part.steps() {
        let (this, link, next) = (part.at(k), part.after(k), part.at(k + 1));
        let (rotation, radius) = Rotation::clearing(carried, bulge);
        if k > 0 {
            e[part.after(k - 1)] = radius;
        }
        (carried, e[link]) = rotation.turn(d[this], e[link]);
        (bulge, d[next]) = (rotation.sin * d[next], rotation.cos * d[next]);
        before.rotate_columns(this, next, rotation);

        let (rotation, radius) = Rotation::clearing(carried, bulge);
        d[this] = radius;
        (carried, d[next]) = rotation.turn(e[link], d[next]);
        if k + 1 < part.steps() {
            let further = &mut e[part.after(k + 1)];
            (bulge, *further) = (rotation.sin * *further, rotation.cos * *further);
        }
        after.rotate_columns(this, next, rotation);
    }
    e[part.after(part.steps() - 1)] = carried;
}

/// With no shift nothing need be subtracted, so every item keeps its relative accuracy.
fn sweep_without_shift(d: &mut [f64], e: &mut [f64], part: Stretch, before: &mut Grid<f64>, after: &mut Grid<f64>) {
    let (mut first, mut second) = (Rotation::NONE, Rotation::NONE);
    for k in 0..part.steps() {
        let (this, next) = (part.at(k), part.at(k + 1));
        let radius;
        (first, radius) = Rotation::clearing(d[this] * first.cos, e[part.after(k)]);
        if k > 0 {
            e[part.after(k - 1)] = second.sin * radius;
        }
        (second, d[this]) = Rotation::clearing(second.cos * radius, d[next] * first.sin);
        before.rotate_columns(this, next, first);
        after.rotate_columns(this, next, second);
    }
    let end = d[part.at(part.steps())] * first.cos;
    (d[part.at(part.steps())], e[part.after(part.steps() - 1)]) = (end * second.cos, end * second.sin);
}

/// The signed singular values of `[[f, g], [0, h]]`, the larger first, and the rotations from the left and the right.
/// `g` is not zero.
fn two_by_two(f: f64, g: f64, h: f64) -> ([f64; 2], Rotation, Rotation) {
    if h.abs() > f.abs() {
        let (values, left, right) = two_by_two(h, g, f);
        let mirrored = |rotation: Rotation| Rotation { cos: rotation.sin, sin: rotation.cos };
        return (values, mirrored(right), mirrored(left));
    }
    let (major, minor, left, right) = if (f / g).abs() < ROUNDING {
        (g.abs(), (f / g * h).abs(), Rotation { cos: 1.0, sin: h / g }, Rotation { cos: f / g, sin: 1.0 })
    } else {
        let (gap, ratio) = ((f.abs() - h.abs()) / f.abs(), g / f);
        let (rest, square) = (2.0 - gap, ratio * ratio);
        let (outer, inner) =
            ((rest * rest + square).sqrt(), if gap == 0.0 { ratio.abs() } else { (gap * gap + square).sqrt() });
        let growth = 0.5 * (outer + inner);
        let twice_tangent = match inner + gap {
            0.0 => 2.0 * f.signum() * g.signum(),
            sum => (ratio / (outer + rest) + ratio / sum) * (1.0 + growth),
        };
        let radius = (twice_tangent * twice_tangent + 4.0).sqrt();
        let right = Rotation { cos: 2.0 / radius, sin: twice_tangent / radius };
        let left = Rotation { cos: (right.cos + right.sin * ratio) / growth, sin: h / f * right.sin / growth };
        (f.abs() * growth, h.abs() / growth, left, right)
    };
    let sign = left.cos.signum() * if g.abs() > f.abs() { right.sin.signum() * g.signum() } else { f.signum() };
    ([major * sign, minor * sign * f.signum() * h.signum()], left, right)
}
