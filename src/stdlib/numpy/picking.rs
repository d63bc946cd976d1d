//! Picking, repeating and moving items by position or by condition.

use hotloop_array::{Array, Casting, Context, DType, Order, OutOfBounds, PerAxis, choose_where};

use super::keywords::{copy_out, to_array_like, to_choice};
use super::{OrRaise, bind, call_python, function, given, method, to_array, to_array_of, to_axes, to_axis, to_input};
use super::{to_shape, wrap};
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub const SHARED: [Native; 3] = [
    function("take", take),
    function("repeat", |vm, args| {
        let ([a, counts], [axis]) = bind(vm, "repeat", args, ["a", "repeats"], ["axis"])?;
        let (array, counts, axis) = (to_array(vm, a)?, to_array_like(vm, counts, DType::Int64)?, to_axis(vm, axis)?);
        array.repeat(vm, &counts, axis).or_raise(vm).map(|result| wrap(vm, result))
    }),
    function("nonzero", |vm, args| bind(vm, "nonzero", args, ["a"], []).and_then(|([a], [])| nonzero(vm, a))),
];

pub static FUNCTIONS: &[Native] = &[
    Native::function("where", 1, 3, choose),
    function("put", |vm, args| put(vm, args, ["a", "ind", "v"])),
    function("tile", |vm, args| {
        let ([a, counts], []) = bind(vm, "tile", args, ["A", "reps"], [])?;
        let (array, counts) = (to_array(vm, a)?, to_shape(vm, counts)?);
        array.tile(vm, &counts).or_raise(vm).map(|result| wrap(vm, result))
    }),
    function("roll", roll),
];

pub const METHODS: &[Native] = &[
    method("put", |vm, args| put(vm, args, ["self", "indices", "values"])),
    method("choose", |vm, args| call_python(vm, "numpy", "choose", args)),
    method("compress", |vm, args| {
        let ([a, condition], [axis, out]) = bind(vm, "compress", args, ["self", "condition"], ["axis", "out"])?;
        let arguments = [condition, a, axis.unwrap_or(Value::NONE), out.unwrap_or(Value::NONE)];
        call_python(vm, "numpy", "compress", Args::positional(&arguments))
    }),
];

fn to_mode(vm: &mut Vm, mode: Option<Value>) -> Outcome<OutOfBounds> {
    let complaint = "clipmode must be one of 'clip', 'raise', or 'wrap'";
    let choice = to_choice(vm, given(mode), &["raise", "wrap", "clip"], complaint)?;
    Ok([OutOfBounds::Raise, OutOfBounds::Wrap, OutOfBounds::Clip][choice])
}

fn take(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, indices], [axis, out, mode]) = bind(vm, "take", args, ["a", "indices"], ["axis", "out", "mode"])?;
    let (array, indices) = (to_array(vm, a)?, to_array_like(vm, indices, DType::Int64)?);
    let (axis, mode) = (to_axis(vm, axis)?, to_mode(vm, mode)?);
    let taken = array.take(vm, &indices, axis, mode).or_raise(vm)?;
    copy_out(vm, taken, out, Casting::SameKind, "output array does not match result of ndarray.take")
}

fn put(vm: &mut Vm, args: Args, names: [&str; 3]) -> Outcome<Value> {
    let ([a, indices, values], [mode]) = bind(vm, "put", args, names, ["mode"])?;
    let Some(array) = a.as_ndarray().map(|array| array.array()) else {
        let class = model::class_of(vm, a).into();
        throw!(vm, TypeError, "argument 1 must be numpy.ndarray, not {}", model::repr(vm, class)?)
    };
    let (indices, values) = (to_array_like(vm, indices, DType::Int64)?, to_array_of(vm, values, Some(array.dtype()))?);
    let mode = to_mode(vm, mode)?;
    array.put(vm, &indices, &values, mode).or_raise(vm).map(|()| Value::NONE)
}

fn nonzero(vm: &mut Vm, a: Value) -> Outcome<Value> {
    let positions = to_array(vm, a)?.nonzero(vm).or_raise(vm)?;
    let arrays: PerAxis<_> = positions.into_iter().map(|along| wrap(vm, along)).collect();
    Ok(vm.new_tuple(&arrays).into())
}

fn choose(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match *args {
        [condition, then, otherwise] => {
            let (condition, then, otherwise) =
                (to_array(vm, condition)?, to_input(vm, then)?, to_input(vm, otherwise)?);
            choose_where(vm, &condition, then.operand(), otherwise.operand()).or_raise(vm).map(|it| wrap(vm, it))
        }
        [condition] => nonzero(vm, condition),
        _ => throw!(vm, ValueError, "either both or neither of x and y should be given"),
    }
}

fn to_shifts(vm: &mut Vm, shifts: Value) -> Outcome<PerAxis<i64>> {
    if let Some(shift) = shifts.as_int() {
        return Ok(PerAxis::from_elem(shift, 1));
    }
    let shifts = to_array_of(vm, shifts, Some(DType::Int64))?;
    if shifts.rank() > 1 {
        throw!(vm, ValueError, "'shift' and 'axis' should be scalars or 1D sequences");
    }
    shifts.to_scratch(vm).or_raise(vm).map(|shifts| PerAxis::from_slice(&shifts))
}

fn roll(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, shifts], [axes]) = bind(vm, "roll", args, ["a", "shift"], ["axis"])?;
    let (array, shifts) = (to_array(vm, a)?, to_shifts(vm, shifts)?);
    let rolled = match to_axes(vm, axes)? {
        Some(axes) => roll_along(vm, array, &shifts, &axes),
        None => {
            let total = shifts.iter().map(|&shift| i128::from(shift)).sum::<i128>() % array.size().max(1) as i128;
            array.roll(vm, total as isize, None)
        }
    };
    rolled.or_raise(vm).map(|rolled| wrap(vm, rolled))
}

fn roll_along(vm: &mut Vm, mut array: Array, shifts: &[i64], axes: &[isize]) -> hotloop_array::Result<Array> {
    let count = hotloop_array::broadcast_shapes(&[&[shifts.len()], &[axes.len()]])?[0];
    if count == 0 {
        return array.copy(vm, Order::K);
    }

    for index in 0..count {
        array = array.roll(vm, shifts[index % shifts.len()] as isize, Some(axes[index % axes.len()]))?;
        vm.poll()?;
    }
    Ok(array)
}
