//! The Schur form, by reflections to Hessenberg form and then Francis's QR iteration.
//!
//! A complex matrix becomes triangular. A real one stays real, and keeps a block `[[a, b], [c, a]]` with `b * c < 0`
//! on its diagonal for each pair of complex eigenvalues.

use std::ops::Range;

use faer::c64;

use crate::grid::Grid;
use crate::number::{Number, Rotation, length};
use crate::work::Work;
use crate::{Failure, Result, reflect};

/// Replaces `a` by its Schur form, and returns the basis. If that is not wanted, only the diagonal blocks are right.
pub(crate) fn reduce<T: Number>(work: &mut Work, a: &mut Grid<T>, wanted: bool) -> Result<Grid<T>> {
    let n = a.rows();
    let (mut factors, mut spare) = (Grid::zeros(work, n.saturating_sub(1), 1)?, Grid::zeros(work, n, 2)?);
    for k in 1..n {
        let factor = reflect::make(&mut a.column_mut(k - 1)[k..]);
        let [v, spare] = spare.two_columns(0, 1);
        v.copy_from_slice(a.column(k - 1));
        reflect::from_right(work, &v[k..], factor, a.view_mut().split_at_col_mut(k).1, spare)?;
        reflect::from_left(work, &v[k..], factor.conjugate(), a.view_mut().split_at_mut(k, k).3)?;
        factors[(k - 1, 0)] = factor;
    }
    let mut basis = Grid::empty();
    if wanted {
        basis = Grid::identity(work, n, n)?;
        reflect::apply_lower(work, a, factors.items(), &mut basis)?;
    }
    (2..n).for_each(|k| a.column_mut(k - 2)[k..].fill(T::ZERO));
    Iteration { h: a, basis: &mut basis }.run(work)?;
    Ok(basis)
}

struct Iteration<'a, T> {
    h: &'a mut Grid<T>,
    basis: &'a mut Grid<T>,
}

impl<T: Number> Iteration<'_, T> {
    /// Rows that a bulge spans. A real matrix takes two shifts at once, so that they may be a complex pair.
    const BULGE: usize = if T::COMPLEX { 2 } else { 3 };

    fn run(&mut self, work: &mut Work) -> Result<()> {
        let n = self.h.rows();
        let (mut end, mut sweeps) = (n, 0);
        while let Some(last) = end.checked_sub(1) {
            let first = (1..end).rev().find(|&k| self.splits_above(k)).unwrap_or(0);
            if first > 0 {
                self.h[(first, first - 1)] = T::ZERO;
            }
            if end - first < Self::BULGE {
                if end - first == 2 {
                    self.standardise(first);
                }
                (end, sweeps) = (first, 0);
                continue;
            }
            sweeps += 1;
            if sweeps > 30 * n.max(10) {
                return Err(Failure::NoConvergence);
            }
            self.sweep(first, last, self.shift(first, last, sweeps));
            work.advance(n * (end - first) * 4)?;
        }
        Ok(())
    }

    /// The test of Ahues and Tisseur, for whether the item left of the diagonal in row `k` is negligible.
    fn splits_above(&self, k: usize) -> bool {
        let h = &*self.h;
        let tiny = f64::MIN_POSITIVE / f64::EPSILON * h.rows() as f64;
        let (below, above) = (h[(k, k - 1)].size(), h[(k - 1, k)].size());
        let mut near = h[(k - 1, k - 1)].size() + h[(k, k)].size();
        if near == 0.0 {
            let neighbours = [k - 1, k + 1].into_iter().filter(|row| (1..h.rows()).contains(row));
            near = neighbours.map(|row| h[(row, row - 1)].size()).sum();
        }
        if below <= tiny || below > f64::EPSILON * near {
            return below <= tiny;
        }
        let (corner, gap) = (h[(k, k)].size(), (h[(k - 1, k - 1)] - h[(k, k)]).size());
        let unit = corner.max(gap) + below.max(above);
        below * (above / unit) <= tiny.max(f64::EPSILON * corner * (gap / unit))
    }

    /// The eigenvalue of the last two rows that is nearer to the corner, or now and then one made up to end a cycle.
    fn shift(&self, first: usize, last: usize, sweeps: usize) -> c64 {
        let h = |i, j| -> c64 { self.h[(i, j)].into() };
        if sweeps.is_multiple_of(10) {
            let (corner, top) = if sweeps.is_multiple_of(20) { (last, last + 1 - Self::BULGE) } else { (first, first) };
            let spread: f64 = (top + 1..top + Self::BULGE).map(|row| h(row, row - 1).size()).sum();
            return h(corner, corner) + c64::new(0.75, 0.4375f64.sqrt()) * spread;
        }
        let block = [h(last - 1, last - 1), h(last - 1, last), h(last, last - 1), h(last, last)];
        let unit: f64 = block.iter().map(|item| item.size()).sum();
        let [a, b, c, d] = block.map(|item| item / unit);
        let mean = (a + d) / 2.0;
        let root = square_root(b * c - (a - mean) * (d - mean));
        let (plus, minus) = (mean + root, mean - root);
        (if (plus - d).magnitude() <= (minus - d).magnitude() { plus } else { minus }) * unit
    }

    /// The first column of the shifted matrix that starts at row `k`, to scale.
    fn first_column(&self, k: usize, shift: c64) -> [T; 3] {
        let h = &*self.h;
        let column = if T::COMPLEX {
            [h[(k, k)] - T::from_complex(shift), h[(k + 1, k)], T::ZERO]
        } else {
            let offset = h[(k, k)].re() - shift.re;
            let unit = offset.abs() + shift.im.abs() + h[(k + 1, k)].size();
            let below = h[(k + 1, k)] / unit;
            [
                below * h[(k, k + 1)] + T::from(offset * (offset / unit)) + T::from(shift.im * (shift.im / unit)),
                below * ((h[(k, k)] + h[(k + 1, k + 1)]).re() - shift.re - shift.re),
                below * h[(k + 2, k + 1)],
            ]
        };
        let unit = column.iter().map(|item| item.size()).sum::<f64>();
        column.map(|item| if unit == 0.0 { item } else { item / unit })
    }

    fn sweep(&mut self, first: usize, last: usize, shift: c64) {
        // The sweep may start lower down, where two small items in a row would make its bulge negligible.
        let start = (first + 1..=last + 1 - Self::BULGE).rev().find(|&k| {
            let (h, v) = (&*self.h, self.first_column(k, shift).map(T::size));
            let near: f64 = (k - 1..=k + 1).map(|i| h[(i, i)].size()).sum();
            h[(k, k - 1)].size() * (v[1] + v[2]) <= f64::EPSILON * v[0] * near
        });
        let (start, whole) = (start.unwrap_or(first), self.basis.rows() > 0);
        let (top, right) = if whole { (0, self.h.rows()) } else { (first, last + 1) };
        let mut column = self.first_column(start, shift);
        for k in start..last {
            let v = &mut column[..Self::BULGE.min(last + 1 - k)];
            if k > start {
                v.copy_from_slice(&self.h.column(k - 1)[k..k + v.len()]);
            }
            let factor = reflect::make(v);
            if k > start {
                self.h.column_mut(k - 1)[k..k + v.len()].fill(T::ZERO);
                self.h[(k, k - 1)] = v[0];
            } else if k > first {
                self.h[(k, k - 1)] *= T::ONE - factor.conjugate();
            }
            let bottom = (k + Self::BULGE).min(last) + 1;
            match *v {
                [_, a] => self.reflect([T::ONE, a], factor, k, top..bottom, right),
                [_, a, b] => self.reflect([T::ONE, a, b], factor, k, top..bottom, right),
                _ => unreachable!("a bulge spans two rows or three"),
            }
        }
    }

    /// Reflects the `N` rows from `k` as far as the column `right`, the same columns over `rows`, and the basis.
    fn reflect<const N: usize>(&mut self, v: [T; N], factor: T, k: usize, rows: Range<usize>, right: usize) {
        let n = self.h.rows();
        let (conjugates, weights) = (v.map(T::conjugate), v.map(|item| factor.conjugate() * item));
        for j in k..right {
            let x = &mut self.h.column_mut(j)[k..k + N];
            let sum = (1..N).fold(x[0], |sum, i| sum + conjugates[i] * x[i]);
            (0..N).for_each(|i| x[i] -= sum * weights[i]);
        }
        let (weights, basis_rows) = (weights.map(T::conjugate), 0..self.basis.rows());
        for (matrix, rows) in [(&mut *self.h, rows), (&mut *self.basis, basis_rows)] {
            if rows.is_empty() {
                continue;
            }
            let mut columns = matrix.items_mut()[k * n..].chunks_mut(n);
            let x: [&mut [T]; N] = std::array::from_fn(|_| &mut columns.next().expect("a column")[rows.clone()]);
            #[expect(clippy::needless_range_loop, reason = "it indexes each of the columns")]
            for row in 0..rows.len() {
                let sum = (1..N).fold(x[0][row], |sum, i| sum + v[i] * x[i][row]);
                for i in 0..N {
                    x[i][row] -= sum * weights[i];
                }
            }
        }
    }

    /// Rotates the real block at `k` until it is triangular, or has the form that a complex pair keeps.
    fn standardise(&mut self, k: usize) {
        let places = [(k, k), (k, k + 1), (k + 1, k), (k + 1, k + 1)];
        let (block, rotation) = standard_form(places.map(|place| self.h[place].re()));
        let turn = |matrix: &mut Grid<T>, x, y| {
            let turned = rotation.turn(T::re(matrix[x]), T::re(matrix[y]));
            (matrix[x], matrix[y]) = (turned.0.into(), turned.1.into());
        };
        for other in 0..self.basis.rows() {
            turn(self.basis, (other, k), (other, k + 1));
            if other < k {
                turn(self.h, (other, k), (other, k + 1));
            } else {
                turn(self.h, (k, other), (k + 1, other));
            }
        }
        places.into_iter().zip(block).for_each(|(place, item)| self.h[place] = item.into());
    }
}

fn square_root(z: c64) -> c64 {
    let larger = (0.5 * (z.magnitude() + z.re.abs())).sqrt();
    let smaller = if larger == 0.0 { 0.0 } else { z.im / (2.0 * larger) };
    if z.re >= 0.0 { c64::new(larger, smaller) } else { c64::new(smaller.abs(), larger.copysign(z.im)) }
}

/// The standard form of `[[a, b], [c, d]]`, and the rotation that gives it.
fn standard_form([a, b, c, d]: [f64; 4]) -> ([f64; 4], Rotation) {
    if c == 0.0 || b != 0.0 && a == d && (b < 0.0) != (c < 0.0) {
        return ([a, b, c, d], Rotation::NONE);
    } else if b == 0.0 {
        return ([d, -c, 0.0, a], Rotation { cos: 0.0, sin: 1.0 });
    }
    let half_gap = 0.5 * (a - d);
    let (large, small) = (b.abs().max(c.abs()), b.abs().min(c.abs()) * b.signum() * c.signum());
    let unit = half_gap.abs().max(large);
    let discriminant = half_gap / unit * half_gap + large / unit * small;
    if discriminant >= 4.0 * f64::EPSILON {
        let offset = half_gap + (unit.sqrt() * discriminant.sqrt()).copysign(half_gap);
        let radius = length(c, offset);
        let rotation = Rotation { cos: offset / radius, sin: c / radius };
        return ([d + offset, b - c, 0.0, d - large / offset * small], rotation);
    }
    // The eigenvalues are complex or nearly equal. Making the diagonal equal shows which.
    let (sum, radius) = (b + c, length(b + c, a - d));
    let cos = (0.5 * (1.0 + sum.abs() / radius)).sqrt();
    let first = Rotation { cos, sin: -(half_gap / (radius * cos)) * sum.signum() };
    let ((a, b), (c, d)) = (first.turn(a, b), first.turn(c, d));
    let ((a, c), (b, d)) = (first.turn(a, c), first.turn(b, d));
    let mean = 0.5 * (a + d);
    let (block, second) = if b == 0.0 || c == 0.0 || (b < 0.0) != (c < 0.0) {
        standard_form([mean, b, c, mean])
    } else {
        let (root_b, root_c, inverse) = (b.abs().sqrt(), c.abs().sqrt(), 1.0 / (b + c).abs().sqrt());
        let offset = (root_b * root_c).copysign(c);
        ([mean + offset, b - c, 0.0, mean - offset], Rotation { cos: root_b * inverse, sin: root_c * inverse })
    };
    let (cos, sin) = (first.cos * second.cos - first.sin * second.sin, first.cos * second.sin + first.sin * second.cos);
    (block, Rotation { cos, sin })
}
