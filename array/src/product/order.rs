//! The order in which an item of a product adds its terms. It depends on their number alone.
//!
//! 1. Each term is a rounded product. Nothing is fused, and a complex term is `(ac - bd) + (ad + bc)i`.
//! 2. The terms are cut into blocks of [`BLOCK`], and the blocks' sums are added in order.
//! 3. In a block, each whole group of [`LANES`] terms is added to as many running sums, which start at zero. These are
//!    folded in halves: the upper eight onto the lower eight, then four, two and one.
//! 4. The terms that are left over are added to that in order. So a short product is `0 + a0*b0 + a1*b1 + ...`.
//! 5. A NaN in the result is the positive quiet one, whichever NaNs went in.
//!
//! Sixteen sums keep the adders busy at any vector width, and blocks can be shared among threads.

use hotloop_dense::{Item, in_wide_vectors};

use crate::walk::Cursor;
use crate::{Complex, Context, Element, Pace, Result};

pub const LANES: usize = 16;
pub const BLOCK: usize = 4096;

/// The types that products work in. Narrower integers wrap to the same bits afterwards.
pub(super) trait Term: Element {
    /// What large products hand to `faer`.
    const ITEM: Option<Item>;

    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn is_finite(self) -> bool;
    fn is_nan(self) -> bool;
    fn with_plain_nan(self) -> Self;
}

impl Term for i64 {
    const ITEM: Option<Item> = None;

    #[inline(always)]
    fn plus(self, other: i64) -> i64 {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn times(self, other: i64) -> i64 {
        self.wrapping_mul(other)
    }

    fn is_finite(self) -> bool {
        true
    }

    fn is_nan(self) -> bool {
        false
    }

    fn with_plain_nan(self) -> i64 {
        self
    }
}

macro_rules! floats {
    ($($real:ty: $item:ident, $complex_item:ident;)*) => {$(
        impl Term for $real {
            const ITEM: Option<Item> = Some(Item::$item);
            #[inline(always)]
            fn plus(self, other: Self) -> Self { self + other }
            #[inline(always)]
            fn times(self, other: Self) -> Self { self * other }
            #[inline(always)]
            fn is_finite(self) -> bool { self.is_finite() }
            fn is_nan(self) -> bool { self.is_nan() }
            fn with_plain_nan(self) -> Self { if self.is_nan() { Self::NAN } else { self } }
        }

        impl Term for Complex<$real> {
            const ITEM: Option<Item> = Some(Item::$complex_item);
            #[inline(always)]
            fn plus(self, other: Self) -> Self { Complex::new(self.re + other.re, self.im + other.im) }
            #[inline(always)]
            fn times(self, other: Self) -> Self {
                Complex::new(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)
            }
            #[inline(always)]
            fn is_finite(self) -> bool { self.re.is_finite() & self.im.is_finite() }
            fn is_nan(self) -> bool { self.re.is_nan() || self.im.is_nan() }
            fn with_plain_nan(self) -> Self { Complex::new(self.re.with_plain_nan(), self.im.with_plain_nan()) }
        }
    )*};
}

floats! {
    f32: Float32, Complex64;
    f64: Float64, Complex128;
}

/// A matrix's first item, and the bytes from there to the next row and to the next column.
#[derive(Clone, Copy)]
pub(super) struct Matrix {
    pub start: *mut u8,
    pub steps: [isize; 2],
}

impl Matrix {
    #[inline(always)]
    fn row(self, i: usize) -> Cursor {
        Cursor { at: self.column(0).item(i), step: self.steps[1] }
    }

    #[inline(always)]
    fn column(self, j: usize) -> Cursor {
        Cursor { at: self.start.wrapping_offset(self.steps[1].wrapping_mul(j as isize)), step: self.steps[0] }
    }

    pub fn transposed(self) -> Matrix {
        Matrix { start: self.start, steps: [self.steps[1], self.steps[0]] }
    }
}

/// The folded sums of `groups` whole groups.
///
/// # Safety
/// Both cursors must have that many readable items.
#[inline(never)]
unsafe fn sum_of_groups<T: Term>(a: Cursor, b: Cursor, groups: usize) -> T {
    #[inline(always)]
    unsafe fn sum<T: Term>(a: Cursor, b: Cursor, groups: usize) -> [T; LANES] {
        let mut sums = [T::default(); LANES];
        for group in 0..groups {
            let (a, b) = (a.skip(group * LANES), b.skip(group * LANES));
            for (lane, sum) in sums.iter_mut().enumerate() {
                // SAFETY: these are among the items that the caller vouches for.
                *sum = sum.plus(unsafe { T::read(a.item(lane)).times(T::read(b.item(lane))) });
            }
        }
        sums
    }
    let step = size_of::<T>() as isize;
    // SAFETY: the cursors are the caller's, with their steps made constant if they are contiguous.
    let mut sums: [T; LANES] = unsafe {
        if a.step == step && b.step == step {
            in_wide_vectors(
                #[inline(always)]
                || {
                    let step = size_of::<T>() as isize;
                    sum(Cursor { step, ..a }, Cursor { step, ..b }, groups)
                },
            )
        } else {
            sum(a, b, groups)
        }
    };
    fold(&mut sums, 1);
    sums[0]
}

/// Folds [`LANES`] rows of sums onto the first.
#[inline(always)]
fn fold<T: Term>(sums: &mut [T], width: usize) {
    for half in [8, 4, 2, 1] {
        let (lower, upper) = sums.split_at_mut(half * width);
        for (lower, upper) in lower.iter_mut().zip(upper) {
            *lower = lower.plus(*upper);
        }
    }
}

/// # Safety
/// Both cursors must have `len` readable items.
#[inline(always)]
unsafe fn sum_of_block<T: Term>(a: Cursor, b: Cursor, len: usize) -> T {
    // SAFETY: every index is below `len`.
    unsafe {
        let grouped = if len < LANES { T::default() } else { sum_of_groups(a, b, len / LANES) };
        (len - len % LANES..len).fold(grouped, |sum, k| sum.plus(T::read(a.item(k)).times(T::read(b.item(k)))))
    }
}

/// Multiplies matrices in this order, and keeps what the matrices of a stack can share.
#[derive(Default)]
pub(super) struct Multiplier<T> {
    pace: Pace,
    /// A row of running sums for each lane.
    sums: Vec<T>,
}

impl<T: Term> Multiplier<T> {
    /// Columns that are summed side by side.
    const WIDTH: usize = 1024;

    /// Adds `a * b` to `out`, which is in C order and has `columns` columns.
    ///
    /// # Safety
    /// `a` must be readable for as many rows as `out` has and `terms` columns, and `b` for `terms` rows of `columns`.
    #[inline]
    pub unsafe fn add_product(
        &mut self,
        cx: &mut dyn Context,
        out: &mut [T],
        [a, b]: [Matrix; 2],
        columns: usize,
        terms: usize,
    ) -> Result<()> {
        let (a, b, columns) = if columns == 1 { (b.transposed(), a.transposed(), out.len()) } else { (a, b, columns) };
        let along_rows = columns >= LANES && b.steps[1] == size_of::<T>() as isize;
        for (i, out) in out.chunks_mut(columns).enumerate() {
            if along_rows {
                // SAFETY: the row has `terms` items, and the rows of `b` are contiguous.
                unsafe { self.add_rows(cx, out, a.row(i), b, terms)? };
                continue;
            }
            for (j, total) in out.iter_mut().enumerate() {
                let mut done = 0;
                while done < terms {
                    let len = BLOCK.min(terms - done);
                    // SAFETY: the block lies within the row and the column.
                    *total = total.plus(unsafe { sum_of_block(a.row(i).skip(done), b.column(j).skip(done), len) });
                    self.pace.advance(cx, len)?;
                    done += len;
                }
            }
        }
        Ok(())
    }

    /// Adds the rows of `b`, each times its weight. Every column sees the same additions as if it were alone.
    ///
    /// # Safety
    /// There must be `terms` readable weights, and as many rows, each contiguous and as long as `out`.
    #[inline(never)]
    unsafe fn add_rows(
        &mut self,
        cx: &mut dyn Context,
        out: &mut [T],
        weights: Cursor,
        b: Matrix,
        terms: usize,
    ) -> Result<()> {
        for (piece, out) in out.chunks_mut(Self::WIDTH).enumerate() {
            let width = out.len();
            let add_row = |sums: &mut [T], k: usize| {
                let row = b.row(k).item(piece * Self::WIDTH);
                // SAFETY: `k` is below `terms`.
                let weight = unsafe { T::read(weights.item(k)) };
                in_wide_vectors(
                    #[inline(always)]
                    || {
                        for (j, sum) in sums.iter_mut().enumerate() {
                            // SAFETY: there is one sum for each item of this piece of the row.
                            *sum = sum.plus(weight.times(unsafe { T::read(row.add(j * size_of::<T>())) }));
                        }
                    },
                );
            };
            for start in (0..terms).step_by(BLOCK) {
                let len = BLOCK.min(terms - start);
                let grouped = start + len - len % LANES;
                self.sums.clear();
                self.sums.resize(width * if len < LANES { 1 } else { LANES }, T::default());
                if len >= LANES {
                    for (lane, sums) in self.sums.chunks_mut(width).enumerate() {
                        (start + lane..grouped).step_by(LANES).for_each(|k| add_row(sums, k));
                    }
                    fold(&mut self.sums, width);
                }
                (grouped..start + len).for_each(|k| add_row(&mut self.sums[..width], k));
                out.iter_mut().zip(&self.sums).for_each(|(total, &sum)| *total = total.plus(sum));
                self.pace.advance(cx, len * width)?;
            }
        }
        Ok(())
    }
}
