//! Bodies for complex numbers. They are ordered by the real part, and then by the imaginary part.

use super::reg::bodies;
use super::{Parts, Reg, Routine, Unary, float};
use crate::{Complex, Conditions};

type Pair<M, T> = Complex<Reg<M, T>>;

bodies! {
    fn select(condition: Reg<M, bool>, a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        Complex::new(condition.select(a.re, b.re), condition.select(a.im, b.im))
    }

    pub fn add(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        Complex::new(float::add(a.re, b.re), float::add(a.im, b.im))
    }

    pub fn subtract(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        Complex::new(float::subtract(a.re, b.re), float::subtract(a.im, b.im))
    }

    /// Each product is rounded: none is fused.
    pub fn multiply(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        use float::{add, multiply, subtract};
        let re = subtract(multiply(a.re, b.re), multiply(a.im, b.im));
        Complex::new(re, add(multiply(a.re, b.im), multiply(a.im, b.re)))
    }

    /// Whether the real part is the larger, the smaller part over the larger, and `|b|²` over the larger.
    fn smith(b: Pair<M, T>) -> (Reg<M, bool>, Reg<M, T>, Reg<M, T>) {
        let wide = b.im.abs().le(b.re.abs());
        let (large, small) = (wide.select(b.re, b.im), wide.select(b.im, b.re));
        let ratio = float::divide(small, large);
        (wide, ratio, float::add(large, float::multiply(small, ratio)))
    }

    /// Smith's method, which squares nothing and so overflows late.
    pub fn divide(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        use float::{add, multiply, subtract};
        let (by_zero, zero, one) = (b.re.zero() & b.im.zero(), b.re.int(0), b.re.int(1));
        // The path that is not taken works on harmless numbers, and so raises nothing.
        let harmless = Complex::new(one, zero);
        let infinite = |part| float::divide(by_zero.select(part, one), by_zero.select(zero, one));
        let unbounded = Complex::new(infinite(a.re), infinite(a.im));
        let (a, (wide, ratio, length)) = (select(by_zero, harmless, a), smith(select(by_zero, harmless, b)));
        let (scale, turned) = (float::reciprocal(length), Complex::new(multiply(a.re, ratio), multiply(a.im, ratio)));
        let re = add(wide.select(a.re, turned.re), wide.select(turned.im, a.im));
        let im = subtract(wide.select(a.im, turned.im), wide.select(turned.re, a.re));
        select(by_zero, unbounded, Complex::new(multiply(re, scale), multiply(im, scale)))
    }

    pub fn reciprocal(a: Pair<M, T>) -> Pair<M, T> {
        let ((wide, ratio, length), one) = (smith(a), a.re.int(1));
        Complex::new(float::divide(wide.select(one, ratio), length), float::divide(-wide.select(ratio, one), length))
    }

    pub fn square(a: Pair<M, T>) -> Pair<M, T> {
        multiply(a, a)
    }

    pub fn same(a: Pair<M, T>) -> Pair<M, T> {
        a
    }

    pub fn negative(a: Pair<M, T>) -> Pair<M, T> {
        Complex::new(-a.re, -a.im)
    }

    pub fn conjugate(a: Pair<M, T>) -> Pair<M, T> {
        Complex::new(a.re, -a.im)
    }

    pub fn absolute(a: Pair<M, T>) -> Reg<M, T> {
        float::call(a.re, a.im, Routine::Hypot)
    }

    pub fn rint(a: Pair<M, T>) -> Pair<M, T> {
        Complex::new(a.re.unary(Unary::Nearest), a.im.unary(Unary::Nearest))
    }

    pub fn nan(a: Pair<M, T>) -> Reg<M, bool> {
        a.re.nan() | a.im.nan()
    }

    pub fn infinite(a: Pair<M, T>) -> Reg<M, bool> {
        a.re.infinite() | a.im.infinite()
    }

    pub fn finite(a: Pair<M, T>) -> Reg<M, bool> {
        a.re.finite() & a.im.finite()
    }

    fn call(a: Pair<M, T>, b: Pair<M, T>, routine: Routine) -> Pair<M, T> {
        let arguments = [a.re, a.im, b.re, b.im].map(|part| part.to::<f64>().value);
        let wide = Pair::<M, f64>::from_parts(a.re.machine, a.re.machine.call(routine, arguments));
        Complex::new(wide.re.to(), wide.im.to())
    }

    fn checked(result: Pair<M, T>, a: Pair<M, T>, b: Pair<M, T>, infinity: Conditions) -> Pair<M, T> {
        (!finite(result)).unlikely(|| {
            (nan(result) & !nan(a) & !nan(b)).raise(Conditions::INVALID);
            (infinite(result) & finite(a) & finite(b)).raise(infinity);
        });
        result
    }

    pub fn smooth(a: Pair<M, T>, routine: Routine) -> Pair<M, T> {
        checked(call(a, a, routine), a, a, Conditions::OVERFLOW)
    }

    pub fn with_poles(a: Pair<M, T>, routine: Routine) -> Pair<M, T> {
        checked(call(a, a, routine), a, a, Conditions::DIVIDE)
    }

    pub fn sign(a: Pair<M, T>) -> Pair<M, T> {
        call(a, a, Routine::CSign)
    }

    pub fn power(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        checked(call(a, b, Routine::CPow), a, b, Conditions::OVERFLOW)
    }

    pub fn equal(a: Pair<M, T>, b: Pair<M, T>) -> Reg<M, bool> {
        a.re.eq(b.re) & a.im.eq(b.im)
    }

    pub fn not_equal(a: Pair<M, T>, b: Pair<M, T>) -> Reg<M, bool> {
        !equal(a, b)
    }

    pub fn less(a: Pair<M, T>, b: Pair<M, T>) -> Reg<M, bool> {
        (a.re.lt(b.re) & !a.im.nan() & !b.im.nan()) | (a.re.eq(b.re) & a.im.lt(b.im))
    }

    pub fn less_equal(a: Pair<M, T>, b: Pair<M, T>) -> Reg<M, bool> {
        less(a, b) | equal(a, b)
    }

    pub fn greater(a: Pair<M, T>, b: Pair<M, T>) -> Reg<M, bool> {
        less(b, a)
    }

    pub fn greater_equal(a: Pair<M, T>, b: Pair<M, T>) -> Reg<M, bool> {
        less_equal(b, a)
    }

    pub fn maximum(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        select(nan(a) | less_equal(b, a), a, b)
    }

    pub fn minimum(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        select(nan(a) | less_equal(a, b), a, b)
    }

    pub fn fmax(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        select(nan(b) | less_equal(b, a), a, b)
    }

    pub fn fmin(a: Pair<M, T>, b: Pair<M, T>) -> Pair<M, T> {
        select(nan(b) | less_equal(a, b), a, b)
    }
}
