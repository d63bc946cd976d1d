//! The body of every cast.

use std::marker::PhantomData;

use super::kernel::{Absent, Body, Item, Kernel};
use super::{Lane, Machine, Parts, Reg, Routine, float, kernel};
use crate::{Complex, Conditions, DType, Element, Kind, with_element};

/// Truncates a float to an `i32` or an `i64` as x86-64 does: what does not fit gives the least integer.
#[inline(always)]
fn truncate<M: Machine, T: Lane, U: Lane>(a: Reg<M, T>) -> Reg<M, U> {
    let least = -1i64 << (Reg::<M, U>::BITS - 1);
    let above = a.float(least as f64).le(a) | a.float(least as f64 - 1.0).lt(a);
    let fits = above & a.lt(a.float(-(least as f64)));
    (!fits).raise(Conditions::INVALID);
    fits.select(a.to(), a.constant(U::from_i64(least)))
}

/// C leaves values out of range undefined. These are what NumPy gives for single items on x86-64, on every machine.
#[inline(always)]
pub(super) fn float_to_int<M: Machine, T: Lane, U: Lane>(a: Reg<M, T>) -> Reg<M, U> {
    if const { matches!(U::DTYPE, DType::UInt64) } {
        let half = a.float(-(i64::MIN as f64));
        let upper = half.le(a);
        let low: Reg<M, i64> = truncate(upper.select(a - half, a));
        upper.select(low ^ low.int(i64::MIN), low).to()
    } else if const { matches!(U::DTYPE, DType::UInt32 | DType::Int64) } {
        truncate::<M, T, i64>(a).to()
    } else {
        truncate::<M, T, i32>(a).to()
    }
}

#[inline(always)]
fn real<M: Machine, T: Lane, To: Item>(a: Reg<M, T>) -> Reg<M, To::Lane> {
    let narrowed = |result: Reg<M, To::Lane>, small: Reg<M, bool>| {
        (result.infinite() & a.finite()).raise(Conditions::OVERFLOW);
        (small & result.to::<T>().ne(a) & !a.nan()).raise(Conditions::UNDERFLOW);
        result
    };
    if const { Reg::<M, T>::FLOAT && To::Lane::DTYPE.is_integer() } {
        float_to_int(a)
    } else if const { matches!((T::DTYPE, To::STORED), (DType::Float64, Some(DType::Float16))) } {
        // Going by way of `f32` would round twice.
        narrowed(float::call(a, a, Routine::RoundToHalf).to(), a.abs().lt(a.float(kernel::LEAST_NORMAL_HALF.into())))
    } else if const { matches!((T::DTYPE, To::Lane::DTYPE), (DType::Float64, DType::Float32)) } {
        narrowed(a.to(), a.to::<f32>().tiny())
    } else {
        a.to()
    }
}

struct Cast<From, To>(PhantomData<(From, To)>);

impl<From: Item, To: Item> Body for Cast<From, To> {
    type A = From;
    type B = Absent;
    type X = To;
    type Y = Absent;

    #[inline(always)]
    fn run<M: Machine>(machine: M, a: [M::Value; 2], _: [M::Value; 2]) -> [M::Value; 2] {
        let Complex { re, im } = Complex::<Reg<M, From::Lane>>::from_parts(machine, a);
        if const { matches!(To::Lane::DTYPE.kind(), Kind::Bool) } {
            if From::COMPLEX { (re.nonzero() | im.nonzero()).parts() } else { re.nonzero().parts() }
        } else if const { From::COMPLEX && To::COMPLEX } {
            Complex::new(real::<M, _, To>(re), real::<M, _, To>(im)).parts()
        } else {
            let re = real::<M, _, To>(re);
            Complex::new(re, re.int(0)).parts()
        }
    }
}

/// Runs a cast on a machine, whatever the casting rules say of it. A real number is the first of its two values.
pub fn emit_cast<M: Machine>(machine: M, from: DType, to: DType, value: [M::Value; 2]) -> [M::Value; 2] {
    with_element!(from, From => with_element!(to, To => Cast::<From, To>::run(machine, value, value)))
}

/// Moves items bit for bit, so that not even a NaN's payload changes.
unsafe fn copy<T: Element>(operands: &[crate::walk::Cursor; 4], len: usize, _: bool) -> Conditions {
    let (from, to, size) = (operands[0], operands[2], size_of::<T>() as isize);
    // SAFETY: the caller of a kernel vouches for `len` items of each operand.
    unsafe {
        if from.step == size && to.step == size {
            std::ptr::copy(from.at, to.at, len * size_of::<T>());
        } else {
            (0..len).for_each(|index| T::read(from.item(index)).write(to.item(index)));
        }
    }
    Conditions::NONE
}

pub(crate) fn kernel(from: DType, to: DType) -> Kernel {
    /// Only the casts that arithmetic makes unasked earn a vector loop.
    fn pick<From: Item, To: Item>() -> Kernel {
        if const { matches!(To::STORED, Some(DType::Int64 | DType::Float32 | DType::Float64)) && !From::COMPLEX } {
            kernel::wide::<Cast<From, To>>
        } else {
            kernel::narrow::<Cast<From, To>>
        }
    }
    match (from == to, from.size()) {
        (true, 1) => copy::<u8>,
        (true, 2) => copy::<u16>,
        (true, 4) => copy::<u32>,
        (true, 8) => copy::<u64>,
        (true, _) => copy::<Complex<f64>>,
        (false, _) => with_element!(from, From => with_element!(to, To => pick::<From, To>())),
    }
}
