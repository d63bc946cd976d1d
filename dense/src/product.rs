//! `faer`'s matrix product, cut into tiles that depend only on the shapes.
//!
//! Each tile of the result is one thread's work, and takes its pieces of the shared axis in order. So tiles can be
//! handed to any number of threads without changing a bit.

use std::ops::Range;

use faer::linalg::matmul::matmul_with_conj;
use faer::reborrow::ReborrowMut;
use faer::traits::ComplexField;
use faer::{Accum, Conj, MatMut, MatRef, Par, c32, c64};

use crate::work::Work;
use crate::{Host, Result};

/// The most rows and columns in a tile of the result, and the most terms that are added to it at once.
const TILE: [usize; 3] = [512, 512, 1024];

/// The type of a matrix's items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Float32,
    Float64,
    Complex64,
    Complex128,
}

/// Where a matrix lies: its first item, and the distances in items to the next row and the next column.
#[derive(Clone, Copy, Debug)]
pub struct Strided {
    pub start: *mut u8,
    pub steps: [isize; 2],
}

/// `out = a * b`, where `a` is `rows` by `terms` and `b` is `terms` by `columns`.
///
/// # Safety
/// Each matrix must be aligned, initialised items of the given type. Those of `out` must be distinct, writeable and
/// no part of the others. Nothing else may use any of them meanwhile, in [`Host::poll`] or elsewhere.
pub unsafe fn multiply(host: &mut dyn Host, item: Item, shape: [usize; 3], matrices: [Strided; 3]) -> Result<()> {
    let (work, [rows, columns, terms], [out, a, b]) = (&mut Work::new(host), shape, matrices);
    macro_rules! of {
        ($type:ty) => {{
            // SAFETY: the caller vouches for the three matrices.
            let (out, a, b) = unsafe {
                (
                    MatMut::<$type>::from_raw_parts_mut(out.start.cast(), rows, columns, out.steps[0], out.steps[1]),
                    MatRef::<$type>::from_raw_parts(a.start.cast(), rows, terms, a.steps[0], a.steps[1]),
                    MatRef::<$type>::from_raw_parts(b.start.cast(), terms, columns, b.steps[0], b.steps[1]),
                )
            };
            tiled(work, out, Update::Replace, plain(a), plain(b))
        }};
    }
    match item {
        Item::Float32 => of!(f32),
        Item::Float64 => of!(f64),
        Item::Complex64 => of!(c32),
        Item::Complex128 => of!(c64),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Update {
    Replace,
    Subtract,
}

pub(crate) struct Factor<'a, T>(MatRef<'a, T>, Conj);

pub(crate) fn plain<T>(matrix: MatRef<'_, T>) -> Factor<'_, T> {
    Factor(matrix, Conj::No)
}

pub(crate) fn adjoint<T>(matrix: MatRef<'_, T>) -> Factor<'_, T> {
    Factor(matrix.transpose(), Conj::Yes)
}

/// Nearly equal pieces, at least one, since `faer` would send a sliver to a kernel that rounds differently.
fn pieces(len: usize, most: usize) -> impl Iterator<Item = Range<usize>> {
    let count = len.div_ceil(most).max(1);
    let start = move |piece: usize| {
        if piece == count { len } else { (piece as u128 * len as u128 / count as u128) as usize / 8 * 8 }
    };
    (0..count).map(move |piece| start(piece)..start(piece + 1))
}

pub(crate) fn tiled<T: ComplexField>(
    work: &mut Work,
    mut out: MatMut<T>,
    update: Update,
    Factor(a, a_conjugated): Factor<T>,
    Factor(b, b_conjugated): Factor<T>,
) -> Result<()> {
    for rows in pieces(out.nrows(), TILE[0]) {
        for columns in pieces(out.ncols(), TILE[1]) {
            for terms in pieces(a.ncols(), TILE[2]) {
                matmul_with_conj(
                    out.rb_mut().submatrix_mut(rows.start, columns.start, rows.len(), columns.len()),
                    if update == Update::Replace && terms.start == 0 { Accum::Replace } else { Accum::Add },
                    a.submatrix(rows.start, terms.start, rows.len(), terms.len()),
                    a_conjugated,
                    b.submatrix(terms.start, columns.start, terms.len(), columns.len()),
                    b_conjugated,
                    T::from_f64_impl(if update == Update::Subtract { -1.0 } else { 1.0 }),
                    Par::Seq,
                );
                work.advance(rows.len() * columns.len() * terms.len())?;
            }
        }
    }
    Ok(())
}
