//! The keywords that ufuncs, reductions and constructors share, and what `out` does to a result.

use hotloop_array::{Array, Call, Casting, DType, Order};

use super::{OrRaise, given, optional_dtype, refuse, to_array_of, to_casting, to_order, to_out, unwrap_scalar};
use crate::model;
use crate::runtime::{Marker, Outcome, Tag, Value, View, Vm, throw};

/// `where`, unless it lets every item through.
#[inline]
pub(super) fn to_mask(vm: &mut Vm, value: Option<Value>) -> Outcome<Option<Array>> {
    value.filter(|mask| !mask.is(Value::TRUE)).map(|mask| to_array_like(vm, mask, DType::Bool)).transpose()
}

/// An array as it is, for the kernel to check its dtype, and anything else converted.
pub(super) fn to_array_like(vm: &mut Vm, value: Value, dtype: DType) -> Outcome<Array> {
    value.as_ndarray().map_or_else(|| to_array_of(vm, value, Some(dtype)), |array| Ok(array.array()))
}

/// The index of a keyword's text among its `choices`. The first is the default.
pub(super) fn to_choice(vm: &mut Vm, value: Option<Value>, choices: &[&str], complaint: &str) -> Outcome<usize> {
    let Some(value) = value else { return Ok(0) };
    match choices.iter().position(|&choice| value.text() == Some(choice)) {
        Some(index) => Ok(index),
        None => throw!(vm, ValueError, "{complaint} (got {})", model::repr(vm, value)?),
    }
}

/// `device` and `like`, which could only name another library's arrays.
#[inline]
pub(super) fn expect_own_arrays(vm: &mut Vm, name: &str, device: Option<Value>, like: Option<Value>) -> Outcome<()> {
    if let Some(device) = given(device).filter(|device| device.text() != Some("cpu")) {
        let device = model::str(vm, device)?;
        throw!(vm, ValueError, "Device not understood. Only \"cpu\" is allowed, but received: {device}");
    }
    match given(like).filter(|like| like.tag() != Tag::NdArray) {
        Some(_) => Err(vm.unsupported(format!("numpy.{name}(like=...)"))),
        None => Ok(()),
    }
}

/// What a call gives once a kernel has filled `out` or made a result: that very array, or else a new value.
#[inline]
pub(super) fn deliver(vm: &mut Vm, result: Array, out: Option<Value>) -> Outcome<Value> {
    match given(out.map(|out| if let Some(&[only]) = out.tuple_items() { only } else { out })) {
        Some(out) => Ok(out),
        None => unwrap_scalar(vm, result),
    }
}

/// As [`deliver`], for a kernel that knows nothing of `out`. `mismatch` is the error for one of another shape.
pub(super) fn copy_out(vm: &mut Vm, result: Array, out: Option<Value>, how: Casting, mismatch: &str) -> Outcome<Value> {
    if let Some(out) = to_out(vm, out)? {
        if out.shape() != result.shape() {
            throw!(vm, ValueError, "{mismatch}");
        }
        out.copyto(vm, &result, how, None).or_raise(vm)?;
    }
    deliver(vm, result, out)
}

/// What a [`Call`] borrows from.
#[derive(Default)]
pub(super) struct UfuncKeywords {
    outs: [Option<Array>; 2],
    mask: Option<Array>,
    dtype: Option<DType>,
    casting: Casting,
    order: Order,
    /// `out=...`: a result with no axes stays an array.
    pub keeps_arrays: bool,
}

impl UfuncKeywords {
    /// Those after `out`.
    pub const NAMES: [&str; 6] = ["where", "dtype", "casting", "order", "subok", "signature"];

    pub fn parse(vm: &mut Vm, name: &str, outs: [Option<Value>; 2], rest: [Option<Value>; 6]) -> Outcome<Self> {
        // There are no subclasses, so `subok` has nothing to decide.
        let [mask, dtype, casting, order, _, signature] = rest;
        if signature.is_some() {
            refuse(vm, &format!("numpy.{name}"), "signature", signature)?;
        }
        let keeps_arrays = outs[0].is_some_and(|out| matches!(out.view(), View::Marker(Marker::Ellipsis)));
        Ok(UfuncKeywords {
            outs: [to_out(vm, outs[0].filter(|_| !keeps_arrays))?, to_out(vm, outs[1])?],
            mask: to_mask(vm, mask)?,
            dtype: optional_dtype(vm, dtype)?,
            casting: to_casting(vm, casting, Casting::SameKind)?,
            order: to_order(vm, order, Order::K)?,
            keeps_arrays,
        })
    }

    pub fn call(&self) -> Call<'_> {
        let Self { dtype, casting, order, .. } = *self;
        Call { out: self.outs.each_ref().map(Option::as_ref), mask: self.mask.as_ref(), dtype, casting, order }
    }
}
