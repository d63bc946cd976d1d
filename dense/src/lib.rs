//! Matrix products, factorisations and Fourier transforms, behind an API with no type parameters, so that `faer` and
//! `rustfft` are instantiated once and only here.
//!
//! | modules | job |
//! | --- | --- |
//! | `work`, `grid`, `number`, `vector` | Limits, storage, the two fields, and the loops over columns |
//! | `product` | `faer`'s matrix product, in fixed tiles |
//! | `triangular`, `reflect` | LU, Cholesky and QR, in blocks that go to that product |
//! | `hermitian`, `singular`, `schur`, `eigen` | Eigenvalues and singular values, by QR iteration |
//! | `large` | `faer`'s solvers for the same problems, which win on large matrices |
//! | `fourier` | `rustfft` and `realfft`, with a cache of plans |
//!
//! The factorisations that are written here can be stopped between steps, cost little on a 3 by 3 matrix, and choose
//! signs and orders as LAPACK does. They work in `f64`, real or complex.
//!
//! # Invariants
//!
//! - Memory that grows with the data is granted by the [`Host`] first, and long work polls it.
//! - On one machine, a result depends on the operands alone: not on their addresses, or on any number of threads.
//! - No value in a matrix causes a panic or an endless loop. Shapes that do not fit are the caller's bug, and panic.

mod eigen;
mod fourier;
mod grid;
mod hermitian;
mod large;
mod number;
mod product;
mod reflect;
mod schur;
mod singular;
mod triangular;
mod vector;
mod work;

pub use fourier::{Fourier, Transform};
pub use product::{Item, Strided, multiply};
pub use singular::Vectors;
pub use vector::in_wide_vectors;
pub use work::{Failure, Host, Result};

use faer::c64;
use grid::Grid;
use number::Number;
use work::Work;

/// A real or complex matrix, stored column by column. A list of values is one column.
pub struct Matrix(Items);

enum Items {
    Real(Grid<f64>),
    Complex(Grid<c64>),
}

macro_rules! in_its_field {
    ($items:expr, $grid:pat => $body:expr) => {
        match $items {
            Items::Real($grid) => $body,
            Items::Complex($grid) => $body,
        }
    };
}

impl<T: Number> From<Grid<T>> for Matrix {
    fn from(grid: Grid<T>) -> Matrix {
        Matrix(T::wrap(grid))
    }
}

impl Matrix {
    pub fn zeros(host: &mut dyn Host, complex: bool, rows: usize, columns: usize) -> Result<Matrix> {
        let work = &mut Work::new(host);
        Ok(Matrix(match complex {
            true => Items::Complex(Grid::zeros(work, rows, columns)?),
            false => Items::Real(Grid::zeros(work, rows, columns)?),
        }))
    }

    pub fn is_complex(&self) -> bool {
        matches!(self.0, Items::Complex(_))
    }

    /// Rows and columns.
    pub fn shape(&self) -> [usize; 2] {
        in_its_field!(&self.0, grid => [grid.rows(), grid.columns()])
    }

    /// The items. A complex one is its real part and then its imaginary part.
    pub fn parts(&self) -> &[f64] {
        in_its_field!(&self.0, grid => bytemuck::cast_slice(grid.items()))
    }

    pub fn parts_mut(&mut self) -> &mut [f64] {
        in_its_field!(&mut self.0, grid => bytemuck::cast_slice_mut(grid.items_mut()))
    }

    /// `x` such that `self * x` is `right`, which must be in the same field.
    pub fn solve(self, host: &mut dyn Host, mut right: Matrix) -> Result<Matrix> {
        let work = &mut Work::new(host);
        match (self.0, &mut right.0) {
            (Items::Real(a), Items::Real(b)) => triangular::solve(work, a, b)?,
            (Items::Complex(a), Items::Complex(b)) => triangular::solve(work, a, b)?,
            _ => panic!("the two sides are in different fields"),
        }
        Ok(right)
    }

    pub fn inverse(self, host: &mut dyn Host) -> Result<Matrix> {
        let work = &mut Work::new(host);
        in_its_field!(self.0, a => {
            let mut inverse = Grid::identity(work, a.rows(), a.rows())?;
            triangular::solve(work, a, &mut inverse)?;
            Ok(inverse.into())
        })
    }

    /// The two parts of the determinant's sign, and the logarithm of its magnitude.
    pub fn log_determinant(self, host: &mut dyn Host) -> Result<([f64; 2], f64)> {
        in_its_field!(self.0, a => {
            let (sign, logarithm) = triangular::log_determinant(&mut Work::new(host), a)?;
            Ok(([Number::re(sign), Number::im(sign)], logarithm))
        })
    }

    /// The lower Cholesky factor. Only the lower triangle is read.
    pub fn cholesky(self, host: &mut dyn Host) -> Result<Matrix> {
        in_its_field!(self.0, a => Ok(triangular::cholesky(&mut Work::new(host), a)?.into()))
    }

    /// R with the reflections' vectors under it, the reflections' factors, and the first `q_columns` columns of Q.
    pub fn qr(self, host: &mut dyn Host, q_columns: usize) -> Result<[Matrix; 3]> {
        let work = &mut Work::new(host);
        in_its_field!(self.0, mut a => {
            let factors = reflect::factor(work, &mut a)?;
            let mut q = Grid::identity(work, a.rows(), q_columns)?;
            reflect::apply(work, a.view(), factors.items(), q.view_mut())?;
            Ok([a.into(), factors.into(), q.into()])
        })
    }

    /// The rising eigenvalues of a Hermitian matrix, of which only the lower triangle is read, and its eigenvectors.
    /// Vectors that are not asked for are empty, here and below.
    pub fn hermitian_eigen(self, host: &mut dyn Host, vectors: bool) -> Result<[Matrix; 2]> {
        in_its_field!(self.0, a => {
            let (values, vectors) = hermitian::decompose(&mut Work::new(host), a, vectors)?;
            Ok([values.into(), vectors.into()])
        })
    }

    /// Complex eigenvalues and eigenvectors. Each vector has length 1, and its largest item is real.
    pub fn eigen(self, host: &mut dyn Host, vectors: bool) -> Result<[Matrix; 2]> {
        in_its_field!(self.0, a => Ok(eigen::decompose(&mut Work::new(host), a, vectors)?.map(Matrix::from)))
    }

    /// U, the falling singular values, and the adjoint of V.
    pub fn svd(self, host: &mut dyn Host, vectors: Vectors) -> Result<[Matrix; 3]> {
        let work = &mut Work::new(host);
        in_its_field!(self.0, a => {
            let svd = singular::decompose(work, a, vectors)?;
            Ok([svd.left.into(), svd.values.into(), svd.right.adjoint(work)?.into()])
        })
    }
}
