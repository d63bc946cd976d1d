//! Helpers for ndarrays, and for the routines that the bodies of ufuncs call.

use hotloop_array::ops::Code;

use super::Helper;
use super::abi::Address;
use crate::jit::ir::memory::Effects;
use crate::runtime::{Complex, Gc, NdArray, Vm};

type Pair = hotloop_array::Complex<f64>;

/// These two are for an array with too many axes to keep them in itself.
pub const EXTENT: Helper = helper!(extent(_, _, _)).reading(Effects::LAYOUTS);
extern "C" fn extent(vm: &mut Vm, array: Gc<NdArray>, axis: usize) -> i64 {
    array.borrow(vm).shape()[axis] as i64
}

pub const STRIDE: Helper = helper!(stride(_, _, _)).reading(Effects::LAYOUTS);
extern "C" fn stride(vm: &mut Vm, array: Gc<NdArray>, axis: usize) -> i64 {
    array.borrow(vm).strides()[axis] as i64
}

pub const FUSED_DOUBLE: Helper = helper!(fused_double(_, _, _));
extern "C" fn fused_double(a: f64, b: f64, c: f64) -> f64 {
    [a, b, c].into_iter().find(|operand| operand.is_nan()).map_or_else(|| a.mul_add(b, c), |nan| nan + nan)
}

pub const FUSED_SINGLE: Helper = helper!(fused_single(_, _, _));
extern "C" fn fused_single(a: f64, b: f64, c: f64) -> f64 {
    let nan = [a, b, c].into_iter().find(|operand| operand.is_nan());
    nan.unwrap_or_else(|| (a as f32).mul_add(b as f32, c as f32).into())
}

/// A call has one result, so these two box theirs.
extern "C" fn complex_routine(
    vm: &mut Vm,
    routine: Address<extern "C" fn(Pair) -> Pair>,
    re: f64,
    im: f64,
) -> Gc<Complex> {
    boxed(vm, routine.0(Pair::new(re, im)))
}

extern "C" fn complex_routine_of_two(
    vm: &mut Vm,
    routine: Address<extern "C" fn(Pair, Pair) -> Pair>,
    a: f64,
    b: f64,
    c: f64,
    d: f64,
) -> Gc<Complex> {
    boxed(vm, routine.0(Pair::new(a, b), Pair::new(c, d)))
}

fn boxed(vm: &mut Vm, Pair { re, im }: Pair) -> Gc<Complex> {
    vm.complex_value(re, im).as_complex().expect("it was just made")
}

impl Helper {
    /// The call of a routine. For a complex one, also the address that is the call's first argument.
    pub fn routine(code: Code, name: &'static str) -> (Self, Option<usize>) {
        let (helper, entry) = match code {
            Code::Real(routine) => (helper!(routine(_)), None),
            Code::Real2(routine) => (helper!(routine(_, _)), None),
            Code::Int2(routine) => (helper!(routine(_, _)), None),
            Code::Complex(routine) => (helper!(complex_routine(_, _, _, _)).allocating(), Some(routine as usize)),
            Code::Complex2(routine) => {
                (helper!(complex_routine_of_two(_, _, _, _, _, _)).allocating(), Some(routine as usize))
            }
        };
        (Self { name, ..helper }, entry)
    }
}
