//! What the factorisations need of a real or a complex number.

use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use faer::{MatMut, c64};

use crate::grid::Grid;
use crate::product::{Factor, Update, tiled};
use crate::work::Work;
use crate::{Items, Result};

/// The greatest relative error of one rounding.
pub(crate) const ROUNDING: f64 = f64::EPSILON / 2.0;

pub(crate) trait Number:
    bytemuck::Pod
    + PartialEq
    + From<f64>
    + Into<c64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
{
    const COMPLEX: bool;
    const ZERO: Self;
    const ONE: Self;

    /// A real number drops the imaginary part.
    fn from_complex(z: c64) -> Self;
    fn re(self) -> f64;
    fn im(self) -> f64;
    fn conjugate(self) -> Self;
    fn magnitude(self) -> f64;
    /// A quotient that squares nothing, and so overflows late.
    fn over(self, divisor: Self) -> Self;
    fn wrap(grid: Grid<Self>) -> Items;
    fn product(work: &mut Work, out: MatMut<Self>, update: Update, a: Factor<Self>, b: Factor<Self>) -> Result<()>;

    /// A cheap stand-in for the magnitude.
    #[inline(always)]
    fn size(self) -> f64 {
        if Self::COMPLEX { self.re().abs() + self.im().abs() } else { self.re().abs() }
    }
}

impl Number for f64 {
    const COMPLEX: bool = false;
    const ZERO: f64 = 0.0;
    const ONE: f64 = 1.0;

    fn from_complex(z: c64) -> f64 {
        z.re
    }

    #[inline(always)]
    fn re(self) -> f64 {
        self
    }

    #[inline(always)]
    fn im(self) -> f64 {
        0.0
    }

    #[inline(always)]
    fn conjugate(self) -> f64 {
        self
    }

    #[inline(always)]
    fn magnitude(self) -> f64 {
        self.abs()
    }

    #[inline(always)]
    fn over(self, divisor: f64) -> f64 {
        self / divisor
    }

    fn wrap(grid: Grid<f64>) -> Items {
        Items::Real(grid)
    }

    fn product(work: &mut Work, out: MatMut<f64>, update: Update, a: Factor<f64>, b: Factor<f64>) -> Result<()> {
        tiled(work, out, update, a, b)
    }
}

impl Number for c64 {
    const COMPLEX: bool = true;
    const ZERO: c64 = c64::new(0.0, 0.0);
    const ONE: c64 = c64::new(1.0, 0.0);

    fn from_complex(z: c64) -> c64 {
        z
    }

    #[inline(always)]
    fn re(self) -> f64 {
        self.re
    }

    #[inline(always)]
    fn im(self) -> f64 {
        self.im
    }

    #[inline(always)]
    fn conjugate(self) -> c64 {
        c64::new(self.re, -self.im)
    }

    fn magnitude(self) -> f64 {
        self.re.hypot(self.im)
    }

    fn over(self, divisor: c64) -> c64 {
        if divisor.im.abs() <= divisor.re.abs() {
            let ratio = divisor.im / divisor.re;
            c64::new(self.re + self.im * ratio, self.im - self.re * ratio) / (divisor.re + divisor.im * ratio)
        } else {
            let ratio = divisor.re / divisor.im;
            c64::new(self.re * ratio + self.im, self.im * ratio - self.re) / (divisor.re * ratio + divisor.im)
        }
    }

    fn wrap(grid: Grid<c64>) -> Items {
        Items::Complex(grid)
    }

    fn product(work: &mut Work, out: MatMut<c64>, update: Update, a: Factor<c64>, b: Factor<c64>) -> Result<()> {
        tiled(work, out, update, a, b)
    }
}

/// `hypot`, quicker than libm's and less exact.
pub(crate) fn length(a: f64, b: f64) -> f64 {
    let (large, small) = if a.abs() < b.abs() { (b.abs(), a.abs()) } else { (a.abs(), b.abs()) };
    if small == 0.0 { large } else { large * (1.0 + (small / large) * (small / large)).sqrt() }
}

/// The plane rotation that takes `(x, y)` to `(cos * x + sin * y, cos * y - sin * x)`.
#[derive(Clone, Copy)]
pub(crate) struct Rotation {
    pub cos: f64,
    pub sin: f64,
}

impl Rotation {
    pub const NONE: Rotation = Rotation { cos: 1.0, sin: 0.0 };

    /// The rotation of at most a right angle that clears `y`, and what it makes of `x`.
    pub fn clearing(x: f64, y: f64) -> (Rotation, f64) {
        if y == 0.0 {
            return (Rotation::NONE, x);
        } else if x == 0.0 {
            return (Rotation { cos: 0.0, sin: y.signum() }, y.abs());
        }
        let larger = x.abs().max(y.abs());
        let unit = if (1e-150..1e150).contains(&larger) { 1.0 } else { larger };
        let (x, y) = (x / unit, y / unit);
        let radius = (x * x + y * y).sqrt().copysign(x);
        (Rotation { cos: x / radius, sin: y / radius }, radius * unit)
    }

    #[inline(always)]
    pub fn turn(self, x: f64, y: f64) -> (f64, f64) {
        (self.cos * x + self.sin * y, self.cos * y - self.sin * x)
    }
}
