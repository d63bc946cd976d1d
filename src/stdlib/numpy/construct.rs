//! `array`, `asarray` and `ndarray`.

use hotloop_array::{Array, Casting, DType, MAX_RANK, Order, PerAxis};

use super::{OrRaise, bind, function, given, nested, optional_dtype, refuse, to_flag, to_isize, to_order, to_shape};
use super::{view_of, wrap};
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    function("array", array),
    function("asarray", |vm, args| asarray(vm, "asarray", args)),
    function("asanyarray", |vm, args| asarray(vm, "asanyarray", args)),
];

fn array(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let optional = ["dtype", "copy", "order", "subok", "ndmin", "ndmax", "like"];
    if args.len() > 2 {
        throw!(vm, TypeError, "array() takes from 1 to 2 positional arguments but {} were given", args.len());
    }
    // There are no subclasses, so `subok` has nothing to decide.
    let ([object], [dtype, copy, order, _, ndmin, ndmax, like]) = bind(vm, "array", args, ["object"], optional)?;
    refuse(vm, "numpy.array", "ndmax", ndmax)?;
    refuse(vm, "numpy.array", "like", like)?;
    let result = convert(vm, object, dtype, order, copy.or(Some(Value::TRUE)))?;
    let Some(ndmin) = ndmin else { return Ok(result) };
    let (ndmin, array) = (to_isize(vm, ndmin)?, super::to_array(vm, result)?);
    if ndmin > MAX_RANK as isize {
        throw!(vm, ValueError, "ndmin must be <= ndmax ({MAX_RANK})");
    }
    let added: PerAxis<_> = (0..ndmin.saturating_sub(array.rank() as isize)).collect();
    if added.is_empty() {
        return Ok(result);
    }
    array.expand_dims(&added).or_raise(vm).map(|view| view_of(vm, result, view))
}

fn asarray(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let ([a], [dtype, order, device, copy, like]) =
        bind(vm, name, args, ["a"], ["dtype", "order", "device", "copy", "like"])?;
    refuse(vm, "numpy.asarray", "like", like)?;
    if given(device).is_some_and(|device| device.text() != Some("cpu")) {
        throw!(vm, ValueError, "Device not understood. Only \"cpu\" is allowed");
    }
    convert(vm, a, dtype, order, copy)
}

/// `copy` is true, false, or `None` for only if it is needed.
pub(super) fn convert(
    vm: &mut Vm,
    value: Value,
    dtype: Option<Value>,
    order: Option<Value>,
    copy: Option<Value>,
) -> Outcome<Value> {
    let (dtype, order) = (optional_dtype(vm, dtype)?, to_order(vm, order, Order::K)?);
    let copy = given(copy).map(|copy| to_flag(vm, Some(copy), true)).transpose()?;
    let value = nested::normalize(vm, value)?.unwrap_or(value);
    let is_in_order = |array: &Array| match order {
        Order::C => array.is_c_contiguous(),
        Order::F => array.is_f_contiguous(),
        Order::A | Order::K => true,
    };
    let existing = value.as_ndarray().map(|array| array.array());
    let suits = |array: &Array| dtype.is_none_or(|dtype| dtype == array.dtype()) && is_in_order(array);
    if copy != Some(true) && existing.as_ref().is_some_and(suits) {
        return Ok(value);
    } else if copy == Some(false) {
        throw!(vm, ValueError, "Unable to avoid copy while creating an array as requested.");
    }
    let source = match existing {
        Some(array) => array,
        None => match nested::build_normalized(vm, value, dtype)? {
            fresh if is_in_order(&fresh) => return Ok(wrap(vm, fresh)),
            fresh => fresh,
        },
    };
    let copied = source.astype(vm, dtype.unwrap_or(source.dtype()), order, Casting::Unsafe).or_raise(vm)?;
    Ok(wrap(vm, copied))
}

pub(super) fn ndarray(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let optional = ["dtype", "buffer", "offset", "strides", "order"];
    let ([shape], [dtype, buffer, offset, strides, order]) = bind(vm, "ndarray", args, ["shape"], optional)?;
    refuse(vm, "numpy.ndarray", "buffer", buffer)?;
    refuse(vm, "numpy.ndarray", "offset", offset.filter(|offset| offset.as_int() != Some(0)))?;
    refuse(vm, "numpy.ndarray", "strides", strides)?;
    let (shape, dtype) = (to_shape(vm, shape)?, optional_dtype(vm, dtype)?.unwrap_or(DType::Float64));
    let order = to_order(vm, order, Order::C)?;
    Array::zeros(vm, dtype, &shape, order).or_raise(vm).map(|array| wrap(vm, array))
}
