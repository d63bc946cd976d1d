//! A matrix that owns its items, column by column, in memory that the host has granted.

use std::ops::{Index, IndexMut};

use faer::{MatMut, MatRef};

use crate::number::{Number, Rotation};
use crate::work::{Grant, Work};
use crate::{Failure, Result, vector};

pub(crate) struct Grid<T> {
    items: Vec<T>,
    rows: usize,
    columns: usize,
    _grant: Grant,
}

impl<T: Number> Grid<T> {
    pub fn empty() -> Self {
        Grid { items: Vec::new(), rows: 0, columns: 0, _grant: None }
    }

    pub fn zeros(work: &mut Work, rows: usize, columns: usize) -> Result<Self> {
        let len = rows.saturating_mul(columns);
        let bytes = len.saturating_mul(size_of::<T>());
        let (grant, mut items) = (work.grant(bytes)?, Vec::new());
        items.try_reserve_exact(len).map_err(|_| Failure::OutOfMemory(bytes))?;
        while items.len() < len {
            let more = (len - items.len()).min(1 << 18);
            items.resize(items.len() + more, T::ZERO);
            work.advance(more)?;
        }
        Ok(Grid { items, rows, columns, _grant: grant })
    }

    pub fn identity(work: &mut Work, rows: usize, columns: usize) -> Result<Self> {
        let mut grid = Grid::zeros(work, rows, columns)?;
        (0..rows.min(columns)).for_each(|i| grid[(i, i)] = T::ONE);
        Ok(grid)
    }

    pub fn from_fn(work: &mut Work, rows: usize, columns: usize, item: impl Fn(usize, usize) -> T) -> Result<Self> {
        let mut grid = Grid::zeros(work, rows, columns)?;
        for j in 0..columns {
            grid.column_mut(j).iter_mut().enumerate().for_each(|(i, to)| *to = item(i, j));
            work.advance(rows)?;
        }
        Ok(grid)
    }

    pub fn map<U: Number>(&self, work: &mut Work, convert: impl Fn(T) -> U) -> Result<Grid<U>> {
        Grid::from_fn(work, self.rows, self.columns, |i, j| convert(self[(i, j)]))
    }

    pub fn adjoint(&self, work: &mut Work) -> Result<Self> {
        // A real item should not gain a negative zero, which would print.
        let conjugate = |item: T| if item.im() == 0.0 { T::from(item.re()) } else { item.conjugate() };
        Grid::from_fn(work, self.columns, self.rows, |i, j| conjugate(self[(j, i)]))
    }

    /// The identity matrix of the given shape, with this one in its top left corner.
    pub fn embedded<U: Number + From<T>>(&self, work: &mut Work, rows: usize, columns: usize) -> Result<Grid<U>> {
        Grid::from_fn(work, rows, columns, |i, j| match (i < self.rows && j < self.columns, i == j) {
            (true, _) => <U as From<T>>::from(self[(i, j)]),
            (false, true) => U::ONE,
            (false, false) => U::ZERO,
        })
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Exchanges the items for others, so that another thread can own them for a while. The grant stays.
    pub fn replace_items(&mut self, items: Vec<T>) -> Vec<T> {
        std::mem::replace(&mut self.items, items)
    }

    pub fn column(&self, j: usize) -> &[T] {
        &self.items[j * self.rows..][..self.rows]
    }

    pub fn column_mut(&mut self, j: usize) -> &mut [T] {
        &mut self.items[j * self.rows..][..self.rows]
    }

    pub fn two_columns(&mut self, i: usize, j: usize) -> [&mut [T]; 2] {
        let ranges = [i, j].map(|column| column * self.rows..(column + 1) * self.rows);
        self.items.get_disjoint_mut(ranges).expect("two different columns")
    }

    /// Does nothing to a matrix with no rows, which stands for vectors that are not wanted.
    pub fn swap_columns(&mut self, i: usize, j: usize) {
        if i != j && self.rows > 0 {
            let [a, b] = self.two_columns(i, j);
            a.swap_with_slice(b);
        }
    }

    pub fn view(&self) -> MatRef<'_, T> {
        MatRef::from_column_major_slice(&self.items, self.rows, self.columns)
    }

    pub fn view_mut(&mut self) -> MatMut<'_, T> {
        MatMut::from_column_major_slice_mut(&mut self.items, self.rows, self.columns)
    }

    /// Divides by a power of two, which it returns, if the squares of the items could overflow or vanish.
    pub fn moderate(&mut self) -> Result<f64> {
        match vector::largest(&self.items) {
            largest if !largest.is_finite() => Err(Failure::NotFinite),
            largest if largest == 0.0 || (1e-60..1e60).contains(&largest) => Ok(1.0),
            _ => Ok(self.normalise()),
        }
    }

    /// Divides by the power of two that brings the largest item near to 1, and returns it.
    pub fn normalise(&mut self) -> f64 {
        let exponent = vector::largest(&self.items).to_bits() & f64::INFINITY.to_bits();
        let unit = f64::from_bits(exponent).max(f64::MIN_POSITIVE);
        vector::scale(&mut self.items, 1.0 / unit);
        unit
    }
}

impl Grid<f64> {
    /// Does nothing to a matrix with no rows.
    pub fn rotate_columns(&mut self, i: usize, j: usize, rotation: Rotation) {
        if self.rows > 0 {
            let [x, y] = self.two_columns(i, j);
            vector::rotate(x, y, rotation);
        }
    }
}

impl<T> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.items[i + j * self.rows]
    }
}

impl<T> IndexMut<(usize, usize)> for Grid<T> {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.items[i + j * self.rows]
    }
}

/// A column of a block of a [`Grid`].
#[inline]
pub(crate) fn column<T>(block: MatRef<'_, T>, j: usize) -> &[T] {
    block.col(j).try_as_col_major().expect("a grid's columns are contiguous").as_slice()
}

#[inline]
pub(crate) fn column_mut<T>(block: MatMut<'_, T>, j: usize) -> &mut [T] {
    block.col_mut(j).try_as_col_major_mut().expect("a grid's columns are contiguous").as_slice_mut()
}
