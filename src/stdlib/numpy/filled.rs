//! New arrays of one value, of evenly spaced values, or of the items of an iterator or a buffer.

use hotloop_array::{Array, Casting, DType, Number, Order, Scalar, Ufunc};

use super::keywords::expect_own_arrays;
use super::{Input, OrRaise, bind, function, given, nested, optional_dtype, to_array, to_dtype, to_flag, to_input};
use super::{to_isize, to_order, to_shape, unwrap_scalar, view_of, wrap};
use crate::model::{self, number};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Native, Outcome, Tag, Value, Vm, operators, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp};

pub static FUNCTIONS: &[Native] = &[
    function("zeros", |vm, args| constant(vm, "zeros", args, None)),
    function("empty", |vm, args| constant(vm, "empty", args, None)),
    function("ones", |vm, args| constant(vm, "ones", args, Some(Value::int(1)))),
    function("full", full),
    function("zeros_like", |vm, args| constant_like(vm, "zeros_like", args, None)),
    function("empty_like", |vm, args| constant_like(vm, "empty_like", args, None)),
    function("ones_like", |vm, args| constant_like(vm, "ones_like", args, Some(Value::int(1)))),
    function("full_like", full_like),
    function("arange", arange),
    function("linspace", linspace),
    function("eye", eye),
    function("identity", identity),
    function("fromiter", from_iterator),
    function("frombuffer", from_buffer),
];

fn c_or_fortran(vm: &mut Vm, order: Option<Value>) -> Outcome<Order> {
    match to_order(vm, order, Order::C)? {
        Order::A | Order::K => throw!(vm, ValueError, "only 'C' or 'F' order is permitted"),
        order => Ok(order),
    }
}

/// A Python `int` must fit the dtype, but anything else is cast.
fn filled(vm: &mut Vm, zeros: Array, fill: Option<Value>) -> Outcome<Value> {
    if let Some(fill) = fill {
        let source = match Input::of(fill) {
            Some(Input::Number(number))
                if zeros.dtype().is_inexact() || matches!(fill.tag(), Tag::Int | Tag::BigInt) =>
            {
                let dtype = number.type_of().beside(zeros.dtype());
                number.to_scalar(vm, dtype).and_then(|item| Array::from_scalar(vm, item)).or_raise(vm)?
            }
            None if fill.is_none() => super::to_array_of(vm, fill, Some(zeros.dtype()))?,
            _ => to_array(vm, fill)?,
        };
        zeros.copyto(vm, &source, Casting::Unsafe, None).or_raise(vm)?;
    }
    Ok(wrap(vm, zeros))
}

fn constant(vm: &mut Vm, name: &str, args: Args, fill: Option<Value>) -> Outcome<Value> {
    let ([shape], [dtype, order, device, like]) =
        bind(vm, name, args, ["shape"], ["dtype", "order", "device", "like"])?;
    expect_own_arrays(vm, name, device, like)?;
    let (shape, dtype, order) = (to_shape(vm, shape)?, optional_dtype(vm, dtype)?, c_or_fortran(vm, order)?);
    let zeros = Array::zeros(vm, dtype.unwrap_or(DType::Float64), &shape, order).or_raise(vm)?;
    filled(vm, zeros, fill)
}

fn full(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([shape, mut fill], [dtype, order, device, like]) =
        bind(vm, "full", args, ["shape", "fill_value"], ["dtype", "order", "device", "like"])?;
    expect_own_arrays(vm, "full", device, like)?;
    let (shape, order) = (to_shape(vm, shape)?, c_or_fortran(vm, order)?);
    let dtype = match optional_dtype(vm, dtype)? {
        Some(dtype) => dtype,
        None => {
            let items = to_array(vm, fill)?;
            fill = wrap(vm, items.clone());
            items.dtype()
        }
    };
    let zeros = Array::zeros(vm, dtype, &shape, order).or_raise(vm)?;
    filled(vm, zeros, Some(fill))
}

/// There are no subclasses, so `subok` has nothing to decide.
const LIKE: [&str; 5] = ["dtype", "order", "subok", "shape", "device"];

fn zeros_like(vm: &mut Vm, name: &str, model: Value, keywords: [Option<Value>; 5]) -> Outcome<Array> {
    let [dtype, order, _, shape, device] = keywords;
    expect_own_arrays(vm, name, device, None)?;
    let (model, order) = (to_array(vm, model)?, to_order(vm, order, Order::K)?);
    let dtype = optional_dtype(vm, dtype)?.unwrap_or(model.dtype());
    match given(shape) {
        Some(shape) => to_shape(vm, shape).map(|shape| model.zeros_ordered_like(vm, dtype, &shape, order))?,
        None => model.zeros_like(vm, dtype, order),
    }
    .or_raise(vm)
}

fn constant_like(vm: &mut Vm, name: &str, args: Args, fill: Option<Value>) -> Outcome<Value> {
    let ([a], keywords) = bind(vm, name, args, [if name == "empty_like" { "prototype" } else { "a" }], LIKE)?;
    zeros_like(vm, name, a, keywords).and_then(|zeros| filled(vm, zeros, fill))
}

fn full_like(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, fill], keywords) = bind(vm, "full_like", args, ["a", "fill_value"], LIKE)?;
    zeros_like(vm, "full_like", a, keywords).and_then(|zeros| filled(vm, zeros, Some(fill)))
}

fn arithmetic(vm: &mut Vm, kind: BinaryKind, lhs: Value, rhs: Value) -> Outcome<Value> {
    operators::binary(vm, BinaryOp::standard(kind), lhs, rhs)
}

/// The steps that cover the span, worked out with the operands' own arithmetic.
fn range_len(vm: &mut Vm, [start, stop, step]: [Value; 3]) -> Outcome<usize> {
    let span = arithmetic(vm, BinaryKind::Sub, stop, start)?;
    let steps = arithmetic(vm, BinaryKind::Div, span, step)?;
    let steps = match super::as_number(steps).or_else(|| steps.as_scalar().map(Scalar::to_number)) {
        Some(Number::Complex(parts)) => parts.re.min(parts.im),
        Some(real) => real.to_complex().re,
        None => number::real(vm, steps)?,
    };
    match steps.ceil() {
        // The quotient has underflowed, or the step is infinite.
        _ if steps == 0.0 => Ok((steps.is_sign_positive() && model::truth(vm, span)?).into()),
        len if len.is_nan() => throw!(vm, ValueError, "arange: cannot compute length"),
        len if len.abs() >= isize::MAX as f64 => throw!(vm, ValueError, "Maximum allowed size exceeded"),
        len => Ok(len as usize),
    }
}

fn arange(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([], [start, stop, step, dtype, device, like]) =
        bind(vm, "arange", args, [], ["start", "stop", "step", "dtype", "device", "like"])?;
    expect_own_arrays(vm, "arange", device, like)?;
    let step = given(step).unwrap_or(Value::int(1));
    let bounds = match (start, given(stop)) {
        (start, Some(stop)) => [start.unwrap_or(Value::int(0)), stop, step],
        (Some(stop), None) if !args.is_empty() => [Value::int(0), stop, step],
        _ => throw!(vm, TypeError, "arange() requires stop to be specified."),
    };
    let dtype = match optional_dtype(vm, dtype)? {
        Some(dtype) => dtype,
        None => bounds.into_iter().try_fold(DType::Int64, |dtype, bound| {
            Ok(dtype.promote(match bound.tag() {
                Tag::Int => DType::Int64,
                Tag::Float => DType::Float64,
                _ => to_array(vm, bound)?.dtype(),
            }))
        })?,
    };
    let (len, mut items) = (range_len(vm, bounds)?, [Scalar::zero(dtype); 2]);
    if len > 0 {
        items[0] = nested::to_item(vm, bounds[0], dtype)?;
    }
    if len > 1 {
        items[1] =
            arithmetic(vm, BinaryKind::Add, bounds[0], step).and_then(|next| nested::to_item(vm, next, dtype))?;
    }
    hotloop_array::arange(vm, items[0], items[1], len).or_raise(vm).map(|array| wrap(vm, array))
}

fn linspace(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let optional = ["num", "endpoint", "retstep", "dtype", "axis", "device"];
    let ([start, stop], [count, endpoint, gives_step, dtype, axis, device]) =
        bind(vm, "linspace", args, ["start", "stop"], optional)?;
    expect_own_arrays(vm, "linspace", device, None)?;
    let count = count.map_or(Ok(50), |count| to_isize(vm, count))?;
    let Ok(count) = usize::try_from(count) else {
        throw!(vm, ValueError, "Number of samples, {count}, must be non-negative.")
    };
    let (ends, endpoint) = ([to_input(vm, start)?, to_input(vm, stop)?], to_flag(vm, endpoint, true)?);
    let (mut samples, step) =
        hotloop_array::linspace(vm, ends.each_ref().map(Input::operand), count, endpoint).or_raise(vm)?;
    if let Some(axis) = axis {
        samples = samples.move_axes(&[0], &[to_isize(vm, axis)?]).or_raise(vm)?;
    }
    if let Some(dtype) = optional_dtype(vm, dtype)? {
        if dtype.is_integer() {
            Ufunc::Floor.apply_in_place(vm, &samples, None).or_raise(vm)?;
        }
        samples = samples.to_dtype(vm, dtype).or_raise(vm)?;
    }
    if !to_flag(vm, gives_step, false)? {
        return Ok(wrap(vm, samples));
    }
    let pair = [wrap(vm, samples), step.map_or(Ok(Value::float(f64::NAN)), |step| unwrap_scalar(vm, step))?];
    Ok(vm.new_tuple(&pair).into())
}

fn diagonal_of_ones(vm: &mut Vm, rows: Value, [columns, offset, dtype, order]: [Option<Value>; 4]) -> Outcome<Value> {
    let lens = [to_isize(vm, rows)?, to_isize(vm, given(columns).unwrap_or(rows))?];
    let [Ok(rows), Ok(columns)] = lens.map(usize::try_from) else {
        throw!(vm, ValueError, "negative dimensions are not allowed")
    };
    let (offset, order) = (offset.map_or(Ok(0), |offset| to_isize(vm, offset))?, c_or_fortran(vm, order)?);
    let dtype = optional_dtype(vm, dtype)?.unwrap_or(DType::Float64);
    hotloop_array::eye(vm, [rows, columns], offset, dtype, order).or_raise(vm).map(|matrix| wrap(vm, matrix))
}

fn eye(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([rows], [rest @ .., device, like]) =
        bind(vm, "eye", args, ["N"], ["M", "k", "dtype", "order", "device", "like"])?;
    expect_own_arrays(vm, "eye", device, like)?;
    diagonal_of_ones(vm, rows, rest)
}

fn identity(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([rows], [dtype, like]) = bind(vm, "identity", args, ["n"], ["dtype", "like"])?;
    expect_own_arrays(vm, "identity", None, like)?;
    diagonal_of_ones(vm, rows, [None, None, dtype, None])
}

/// `count`, unless it is negative, which means all that there are.
fn to_count(vm: &mut Vm, count: Option<Value>) -> Outcome<Option<usize>> {
    count.map_or(Ok(None), |count| Ok(usize::try_from(to_isize(vm, count)?).ok()))
}

/// A vector of another length, which begins with the same items.
fn resized(vm: &mut Vm, items: &Array, len: usize) -> hotloop_array::Result<Array> {
    let (longer, shared) = (Array::zeros(vm, items.dtype(), &[len], Order::C)?, len.min(items.size()));
    longer.narrow(0, 0, shared)?.copyto(vm, &items.narrow(0, 0, shared)?, Casting::No, None)?;
    Ok(longer)
}

fn from_iterator(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([iterable, dtype], [count, like]) = bind(vm, "fromiter", args, ["iter", "dtype"], ["count", "like"])?;
    expect_own_arrays(vm, "fromiter", None, like)?;
    let (dtype, count, cursor) = (to_dtype(vm, dtype)?, to_count(vm, count)?, Cursor::over(vm, iterable)?);
    let (mut items, mut len) = (Array::zeros(vm, dtype, &[count.unwrap_or(16)], Order::C).or_raise(vm)?, 0);
    while Some(len) != count
        && let Some(value) = cursor.next(vm)?
    {
        if len == items.size() {
            items = resized(vm, &items, len + len / 2).or_raise(vm)?;
        }
        let item = nested::to_item(vm, value, dtype)?;
        items.set(&[len as isize], item).or_raise(vm)?;
        len += 1;
        vm.safepoint()?;
    }
    match count {
        Some(count) if len < count => {
            throw!(vm, ValueError, "iterator too short: Expected {count} but iterator had only {len} items.")
        }
        Some(_) => Ok(wrap(vm, items)),
        None => resized(vm, &items, len).or_raise(vm).map(|items| wrap(vm, items)),
    }
}

/// An array's bytes are shared. Those of Python's buffers can move, so they are copied, and the copy is read-only.
fn bytes_of(vm: &mut Vm, buffer: Value) -> Outcome<Array> {
    if let Some(array) = buffer.as_ndarray().map(|array| array.array()) {
        if !array.is_c_contiguous() {
            throw!(vm, ValueError, "ndarray is not C-contiguous");
        }
        return array.as_strided(0, DType::UInt8, &[array.nbytes()], &[1]).or_raise(vm);
    }
    let Some(buffer) = buffer.as_array() else {
        throw!(vm, TypeError, "a bytes-like object is required, not '{}'", model::type_name(vm, buffer))
    };
    let bytes = buffer.machine_bytes(vm)?;
    let mut copy = Array::from_slice(vm, &[bytes.len()], &bytes).or_raise(vm)?;
    copy.set_writeable(false).or_raise(vm).map(|()| copy)
}

fn from_buffer(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([buffer], [dtype, count, offset, like]) =
        bind(vm, "frombuffer", args, ["buffer"], ["dtype", "count", "offset", "like"])?;
    expect_own_arrays(vm, "frombuffer", None, like)?;
    let (dtype, is_swapped) = super::to_stored_dtype(vm, dtype.unwrap_or(Value::NONE))?;
    let (count, offset) = (to_count(vm, count)?, offset.map_or(Ok(0), |offset| to_isize(vm, offset))?);
    let (bytes, size) = (bytes_of(vm, buffer)?, dtype.size());
    let Some(left) = usize::try_from(offset).ok().and_then(|offset| bytes.size().checked_sub(offset)) else {
        throw!(vm, ValueError, "offset must be non-negative and no greater than buffer length ({})", bytes.size())
    };
    let len = match count {
        None if !left.is_multiple_of(size) => throw!(vm, ValueError, "buffer size must be a multiple of element size"),
        Some(count) if count > left / size => throw!(vm, ValueError, "buffer is smaller than requested size"),
        _ => count.unwrap_or(left / size),
    };
    let items = bytes.as_strided(offset, dtype, &[len], &[size as isize]);
    let items = if is_swapped { items.and_then(|items| items.byte_swapped(vm)) } else { items };
    items.or_raise(vm).map(|items| view_of(vm, buffer, items))
}
