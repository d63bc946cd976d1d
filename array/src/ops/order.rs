//! Bodies that compare real numbers of any type. Of two equal operands, such as 0 and -0, the right one is picked.

use super::Reg;
use super::reg::bodies;

bodies! {
    pub fn same(a: Reg<M, T>) -> Reg<M, T> {
        a
    }

    pub fn greater(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, bool> {
        b.lt(a)
    }

    pub fn greater_equal(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, bool> {
        b.le(a)
    }

    pub fn maximum(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        (a.nan() | b.lt(a)).select(a, b)
    }

    pub fn minimum(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        (a.nan() | a.lt(b)).select(a, b)
    }

    pub fn fmax(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        (b.nan() | b.lt(a)).select(a, b)
    }

    pub fn fmin(a: Reg<M, T>, b: Reg<M, T>) -> Reg<M, T> {
        (b.nan() | a.lt(b)).select(a, b)
    }
}

type Comparison<M> = fn(Reg<M, u64>, Reg<M, u64>) -> Reg<M, bool>;

/// Compares exactly, though no type holds both. A negative number is less than any unsigned one, as 0 is than 1.
#[inline(always)]
pub(crate) fn signed_left<M: super::Machine>(a: Reg<M, i64>, b: Reg<M, u64>, compare: Comparison<M>) -> Reg<M, bool> {
    compare(a.negative().select(b.int(0), a.to()), a.negative().select(b.int(1), b))
}

#[inline(always)]
pub(crate) fn signed_right<M: super::Machine>(a: Reg<M, u64>, b: Reg<M, i64>, compare: Comparison<M>) -> Reg<M, bool> {
    compare(b.negative().select(a.int(1), a), b.negative().select(a.int(0), b.to()))
}
