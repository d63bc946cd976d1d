//! Bodies for real floats. Conditions are worked out from the values, not read from the processor's flags, which an
//! optimiser is free to disturb.

use std::f64::consts::PI;

use super::reg::bodies;
use super::{Reg, Routine, Unary};
use crate::Conditions;

bodies! {
    /// Raises what IEEE 754 asks for a result that is not finite. `pole` tells an exact infinity from an overflow.
    fn checked(result: Reg<M, T>, a: Reg<M, T>, b: Reg<M, T>, pole: Reg<M, bool>) -> Reg<M, T> {
        (!result.finite()).unlikely(|| {
            (result.nan() & !a.nan() & !b.nan()).raise(Conditions::INVALID);
            let escaped = result.infinite() & a.finite() & b.finite();
            (escaped & pole).raise(Conditions::DIVIDE);
            (escaped & !pole).raise(Conditions::OVERFLOW);
        });
        result
    }

    fn may_overflow(result: Reg<M, T>, a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        checked(result, a, b, a.constant(false))
    }

    /// Scaled by enough to make any subnormal number normal.
    fn magnified(a: Reg<M, T>) -> Reg<M, T> {
        a * a.float(u64::MAX as f64)
    }

    /// Whether a tiny result differs from the same one, worked out magnified.
    fn lost_bits(tiny: Reg<M, T>, roomy: Reg<M, T>) -> Reg<M, bool> {
        tiny.zero() | magnified(tiny).ne(roomy)
    }

    pub fn add(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        may_overflow(a + b, a, b)
    }

    pub fn subtract(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        may_overflow(a - b, a, b)
    }

    pub fn multiply(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        let product = a * b;
        let small = product.tiny() & a.nonzero() & b.nonzero();
        small.unlikely(|| (small & lost_bits(product, magnified(a) * b)).raise(Conditions::UNDERFLOW));
        may_overflow(product, a, b)
    }

    pub fn divide(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        let quotient = a / b;
        let small = quotient.tiny() & a.nonzero() & b.finite();
        small.unlikely(|| (small & lost_bits(quotient, magnified(a) / b)).raise(Conditions::UNDERFLOW));
        checked(quotient, a, b, b.zero())
    }

    pub fn square(a: Reg<M, T>) -> Reg<M, T> {
        multiply(a, a)
    }

    pub fn reciprocal(a: Reg<M, T>) -> Reg<M, T> {
        divide(a.int(1), a)
    }

    pub fn sqrt(a: Reg<M, T>) -> Reg<M, T> {
        a.negative().raise(Conditions::INVALID);
        a.unary(Unary::Sqrt)
    }

    pub fn negative(a: Reg<M, T>) -> Reg<M, T> {
        -a
    }

    pub fn sign(a: Reg<M, T>) -> Reg<M, T> {
        a.nan().select(a, a.zero().select(a.int(0), a.int(1).copysign(a)))
    }

    pub fn signbit(a: Reg<M, T>) -> Reg<M, bool> {
        if Reg::<M, T>::BITS == 32 { a.bitcast::<i32>().negative() } else { a.bitcast::<i64>().negative() }
    }

    pub fn heaviside(a: Reg<M, T>, at_zero: Reg<M, T>) -> Reg<M, T> {
        a.nan().select(a, a.zero().select(at_zero, a.int(0).lt(a).to()))
    }

    pub fn degrees(a: Reg<M, T>) -> Reg<M, T> {
        multiply(a, a.int(180) / a.float(PI))
    }

    pub fn radians(a: Reg<M, T>) -> Reg<M, T> {
        multiply(a, a.float(PI) / a.int(180))
    }

    pub fn modf(a: Reg<M, T>) -> (Reg<M, T>, Reg<M, T>) {
        let whole = a.unary(Unary::Trunc);
        (a.infinite().select(a.int(0), a - whole).copysign(a), whole)
    }

    /// Calls a routine, and raises nothing.
    pub fn call(a: Reg<M, T>, b: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        let routine = if Reg::<M, T>::BITS == 32 { routine.for_singles() } else { routine };
        let (x, y) = (a.to::<f64>().value, b.to::<f64>().value);
        Reg::<M, f64>::new(a.machine, a.machine.call(routine, [x, y, x, x])[0]).to()
    }

    /// A function of one operand whose infinities are overflows.
    pub fn smooth(a: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        smooth2(a, a, routine)
    }

    pub fn smooth2(a: Reg<M, T>, b: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        may_overflow(call(a, b, routine), a, b)
    }

    /// A function whose infinities are exact, as a logarithm's is.
    pub fn with_poles(a: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        checked(call(a, a, routine), a, a, a.constant(true))
    }

    /// A function that is zero only at an infinity.
    pub fn exponential(a: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        let result = smooth(a, routine);
        (result.tiny() & a.finite()).raise(Conditions::UNDERFLOW);
        result
    }

    pub fn power(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        let result = call(a, b, Routine::Pow);
        (result.tiny() & a.nonzero() & a.finite() & b.finite()).raise(Conditions::UNDERFLOW);
        checked(result, a, b, a.zero())
    }

    /// NumPy's formula compares its operands, and so takes a NaN for an invalid value.
    pub fn log_add(a: Reg<M, T>, b: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        (a.nan() | b.nan()).raise(Conditions::INVALID);
        call(a, b, routine)
    }

    /// The remainder with the sign of the divisor, and whether that took one more divisor.
    fn floored(rest: Reg<M, T>, b: Reg<M, T>) -> (Reg<M, T>, Reg<M, bool>) {
        let crosses = rest.nonzero() & (rest.negative() ^ b.negative());
        (rest.zero().select(rest.copysign(b), crosses.select(rest + b, rest)), crosses)
    }

    /// Floors by way of the exact remainder, since `a / b` may have rounded up to a whole number.
    fn quotient(a: Reg<M, T>, b: Reg<M, T>, rest: Reg<M, T>) -> Reg<M, T> {
        let (one, plain) = (a.int(1), a / b);
        let near = (a - rest) / b - floored(rest, b).1.to();
        let below = near.unary(Unary::Floor);
        let whole = a.float(0.5).lt(near - below).select(below + one, below);
        near.infinite().raise(Conditions::INVALID);
        checked(b.zero().select(plain, near.zero().select(near.copysign(plain), whole)), a, b, b.zero())
    }

    pub fn remainder(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        floored(smooth2(a, b, Routine::Fmod), b).0
    }

    pub fn floor_divide(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        quotient(a, b, call(a, b, Routine::Fmod))
    }

    pub fn divmod(a: Reg<M, T>, b: Reg<M, T>) -> (Reg<M, T>, Reg<M, T>) {
        let rest = smooth2(a, b, Routine::Fmod);
        (quotient(a, b, rest), floored(rest, b).0)
    }

    pub fn frexp(a: Reg<M, T>) -> (Reg<M, T>, Reg<M, i32>) {
        (call(a, a, Routine::Mantissa), call(a, a, Routine::Exponent).to())
    }

    pub fn ldexp64(a: Reg<M, T>, exponent: Reg<M, i64>) -> Reg<M, T> {
        may_overflow(call(a.to::<f64>(), exponent.to(), Routine::Ldexp).to(), a, a)
    }

    pub fn ldexp32(a: Reg<M, T>, exponent: Reg<M, i32>) -> Reg<M, T> {
        ldexp64(a, exponent.to())
    }

    pub fn next_after(a: Reg<M, T>, towards: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        let next = call(a, towards, routine);
        (next.infinite() & a.finite()).raise(Conditions::OVERFLOW);
        next
    }

    /// The step away from zero.
    pub fn spacing(a: Reg<M, T>, routine: Routine) -> Reg<M, T> {
        let far = a.float(f64::INFINITY);
        next_after(a, a.negative().select(-far, far), routine) - a
    }

    /// NumPy's step for a `float16` is upwards, whatever the sign.
    pub fn half_spacing(a: Reg<M, T>) -> Reg<M, T> {
        (!a.finite()).raise(Conditions::INVALID);
        a.finite().select(next_after(a, a.float(f64::INFINITY), Routine::NextAfter16) - a, a.float(f64::NAN))
    }
}
