//! Bodies for integers. They wrap, and a zero divisor gives zero.

use super::reg::bodies;
use super::{Binary, Reg, Routine};
use crate::Conditions;

bodies! {
    pub fn add(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        if let Some(sum) = a.checked(Binary::Add, b) {
            return sum;
        }
        let sum = a + b;
        let wrapped = if Reg::<M, T>::SIGNED { ((a ^ sum) & (b ^ sum)).negative() } else { sum.lt(a) };
        wrapped.raise(Conditions::WRAPPED);
        sum
    }

    pub fn subtract(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        if let Some(difference) = a.checked(Binary::Sub, b) {
            return difference;
        }
        let difference = a - b;
        let wrapped = if Reg::<M, T>::SIGNED { ((a ^ b) & (a ^ difference)).negative() } else { a.lt(b) };
        wrapped.raise(Conditions::WRAPPED);
        difference
    }

    pub fn multiply(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        if let Some(product) = a.checked(Binary::Mul, b) {
            return product;
        }
        let product = a * b;
        let extension = -product.negative().to::<T>();
        a.binary(Binary::MulHigh, b).ne(extension).raise(Conditions::WRAPPED);
        product
    }

    pub fn negative(a: Reg<M, T>) -> Reg<M, T> {
        subtract(a.int(0), a)
    }

    pub fn absolute(a: Reg<M, T>) -> Reg<M, T> {
        let magnitude = a.negative().select(-a, a);
        magnitude.negative().raise(Conditions::WRAPPED);
        magnitude
    }

    pub fn square(a: Reg<M, T>) -> Reg<M, T> {
        a * a
    }

    pub fn sign(a: Reg<M, T>) -> Reg<M, T> {
        a.int(0).lt(a).to::<T>() - a.negative().to()
    }

    /// NumPy divides in floating point and casts back, and that shows for zero.
    pub fn reciprocal(a: Reg<M, T>) -> Reg<M, T> {
        super::cast::float_to_int(super::float::reciprocal(a.to::<f64>()))
    }

    /// Whether `a / b` is one more than the type holds.
    fn quotient_overflows(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, bool> {
        match Reg::<M, T>::SIGNED {
            true => a.eq(a.int(-1 << (Reg::<M, T>::BITS - 1))) & b.eq(b.int(-1)),
            false => a.constant(false),
        }
    }

    /// `b`, or 1 where dividing by it would trap.
    fn safe_divisor(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        b.zero().raise(Conditions::DIVIDE);
        (b.zero() | quotient_overflows(a, b)).select(b.int(1), b)
    }

    pub fn fmod(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        a % safe_divisor(a, b)
    }

    pub fn remainder(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        let rest = fmod(a, b);
        (rest.nonzero() & (rest ^ b).negative()).select(rest + b, rest)
    }

    pub fn divmod(a: Reg<M, T>, b: Reg<M, T>) -> (Reg<M, T>, Reg<M, T>) {
        quotient_overflows(a, b).raise(Conditions::OVERFLOW);
        let divisor = safe_divisor(a, b);
        let (quotient, rest) = (b.zero().select(b, a / divisor), a % divisor);
        let rounded_up = rest.nonzero() & (rest ^ b).negative();
        (quotient - rounded_up.to(), rounded_up.select(rest + b, rest))
    }

    pub fn floor_divide(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        divmod(a, b).0
    }

    fn call(routine: Routine, a: Reg<M, u64>, b: Reg<M, u64>) -> Reg<M, T> {
        Reg::<M, u64>::new(a.machine, a.machine.call(routine, [a.value, b.value, a.value, a.value])[0]).to()
    }

    pub fn power(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        b.negative().raise(Conditions::NEGATIVE_POWER);
        call(Routine::IntPow, a.to(), b.to())
    }

    fn magnitude(a: Reg<M, T>) -> Reg<M, u64> {
        a.negative().select(-a.to::<u64>(), a.to())
    }

    pub fn gcd(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        call(Routine::Gcd, magnitude(a), magnitude(b))
    }

    pub fn lcm(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        let (a, b) = (magnitude(a), magnitude(b));
        let common: Reg<M, u64> = call(Routine::Gcd, a, b);
        (a / common.zero().select(a.int(1), common) * b).to()
    }

    fn shifts_all_out(count: Reg<M, T>) -> Reg<M, bool> {
        (count & !count.int(Reg::<M, T>::BITS - 1)).nonzero()
    }

    pub fn left_shift(a: Reg<M, T>, count: Reg<M, T>) -> Reg<M, T> {
        shifts_all_out(count).select(a.int(0), a << count)
    }

    pub fn right_shift(a: Reg<M, T>, count: Reg<M, T>) -> Reg<M, T> {
        shifts_all_out(count).select(-a.negative().to::<T>(), a >> count)
    }

    pub fn and(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        a & b
    }

    pub fn or(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        a | b
    }

    pub fn xor(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        a ^ b
    }

    pub fn not(a: Reg<M, T>) -> Reg<M, T> {
        !a
    }
}
