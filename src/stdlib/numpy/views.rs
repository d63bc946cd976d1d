//! Functions that give the same items another shape or order of axes, and those that ask about shapes and memory.

use hotloop_array::{Array, Order, PerAxis, broadcast_shapes, check_axes, check_axis};

use super::context::raise_own;
use super::reductions::diagonal_of;
use super::{NDARRAY, OrRaise, bind, function, given, method, shape_value, to_array, to_axes, to_dtype, to_flag};
use super::{to_ints, to_isize, to_order, to_shape, view_of};
use crate::model;
use crate::runtime::{Args, Native, Outcome, Tag, Value, Vm, throw};
use crate::stdlib::modules::LibraryModule;

pub const SHARED: [Native; 4] = [
    function("ravel", ravel),
    function("swapaxes", swap_axes),
    function("squeeze", squeeze),
    function("diagonal", |vm, args| {
        let ([a], place) = bind(vm, "diagonal", args, ["a"], ["offset", "axis1", "axis2"])?;
        diagonal_of(vm, a, place).map(|diagonal| view_of(vm, a, diagonal))
    }),
];

pub static FUNCTIONS: &[Native] = &[
    function("reshape", |vm, args| {
        let ([a, shape], [order, copy]) = bind(vm, "reshape", args, ["a", "shape"], ["order", "copy"])?;
        let shape = given(Some(shape)).map(|shape| to_ints(vm, shape)).transpose()?;
        reshape(vm, a, shape, order, copy)
    }),
    function("transpose", |vm, args| {
        let ([a], [axes]) = bind(vm, "transpose", args, ["a"], ["axes"])?;
        to_axes(vm, axes).and_then(|axes| transpose(vm, a, axes))
    }),
    function("moveaxis", move_axes),
    function("expand_dims", |vm, args| {
        let ([a, axes], []) = bind(vm, "expand_dims", args, ["a", "axis"], [])?;
        to_ints(vm, axes).and_then(|axes| view(vm, a, |array| array.expand_dims(&axes)))
    }),
    function("flip", |vm, args| {
        let ([m], [axes]) = bind(vm, "flip", args, ["m"], ["axis"])?;
        let flipped = to_axes(vm, axes).and_then(|axes| view(vm, m, |array| array.flip(axes.as_deref())))?;
        match flipped.as_ndarray().filter(|array| array.first_len().is_none()) {
            Some(single) => super::unwrap_scalar(vm, single.array()),
            None => Ok(flipped),
        }
    }),
    function("broadcast_to", broadcast_to),
    Native::function("broadcast_shapes", 0, Native::ANY_NUMBER, common_shape),
    function("shape", |vm, args| {
        let ([a], []) = bind(vm, "shape", args, ["a"], [])?;
        shape_of(vm, a).map(|shape| shape_value(vm, &shape))
    }),
    function("ndim", |vm, args| {
        let ([a], []) = bind(vm, "ndim", args, ["a"], [])?;
        shape_of(vm, a).map(|shape| Value::int(shape.len() as i64))
    }),
    function("size", size),
    function("shares_memory", |vm, args| share(vm, "shares_memory", args, -1)),
    function("may_share_memory", |vm, args| share(vm, "may_share_memory", args, 0)),
];

pub const METHODS: &[Native] = &[
    method("reshape", |vm, args| {
        let [order, copy] = model::parse_keywords(vm, "reshape", args, ["order", "copy"])?;
        if args.len() == 1 {
            throw!(vm, TypeError, "reshape() takes exactly 1 argument (0 given)");
        }
        spread_ints(vm, &args[1..]).and_then(|shape| reshape(vm, args[0], shape, order, copy))
    }),
    Native::method("transpose", 0, Native::ANY_NUMBER, |vm, args| {
        spread_ints(vm, &args[1..]).and_then(|axes| transpose(vm, args[0], axes))
    }),
    method("view", reinterpret),
];

pub static STRIDE_TRICKS: LibraryModule = LibraryModule {
    functions: &[function("as_strided", as_strided), function("sliding_window_view", sliding_windows)],
    ..LibraryModule::named("numpy.lib.stride_tricks")
};

#[inline]
fn view(vm: &mut Vm, source: Value, make: impl FnOnce(&Array) -> hotloop_array::Result<Array>) -> Outcome<Value> {
    make(&to_array(vm, source)?).or_raise(vm).map(|view| view_of(vm, source, view))
}

/// Integers that come as separate arguments or as one sequence. `None` if there are no arguments, or only `None`.
fn spread_ints(vm: &mut Vm, args: &[Value]) -> Outcome<Option<PerAxis<isize>>> {
    match *args {
        [] | [_] => given(args.first().copied()).map(|only| to_ints(vm, only)).transpose(),
        _ => args.iter().map(|&int| to_isize(vm, int)).collect::<Outcome<_>>().map(Some),
    }
}

fn reshape(
    vm: &mut Vm,
    a: Value,
    shape: Option<PerAxis<isize>>,
    order: Option<Value>,
    copy: Option<Value>,
) -> Outcome<Value> {
    let (array, order) = (to_array(vm, a)?, to_order(vm, order, Order::C)?);
    let Some(shape) = shape else { return Ok(view_of(vm, a, array)) };
    let copy = given(copy).map(|copy| model::truth(vm, copy)).transpose()?;
    let source = if copy == Some(true) { array.copy(vm, order).or_raise(vm)? } else { array };
    let result = source.reshape(vm, &shape, order).or_raise(vm)?;
    if copy == Some(false) && result.owner() != source.owner() {
        throw!(vm, ValueError, "Unable to avoid creating a copy while reshaping.");
    }
    Ok(reshaped(vm, a, result))
}

fn ravel(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [order]) = bind(vm, "ravel", args, ["a"], ["order"])?;
    let (array, order) = (to_array(vm, a)?, to_order(vm, order, Order::C)?);
    array.ravel(vm, order).or_raise(vm).map(|flat| view_of(vm, a, flat))
}

fn transpose(vm: &mut Vm, a: Value, axes: Option<PerAxis<isize>>) -> Outcome<Value> {
    let turned = to_array(vm, a)?.transpose(axes.as_deref()).or_raise(vm)?;
    Ok(reshaped(vm, a, turned))
}

/// A scalar stays one for as long as it has no axes.
fn reshaped(vm: &mut Vm, source: Value, result: Array) -> Value {
    if result.rank() == 0 && source.tag().dtype().is_some() { source } else { view_of(vm, source, result) }
}

/// The error for an axis that is out of bounds names its argument.
fn check_named(vm: &mut Vm, argument: &str, axes: &[isize], rank: usize) -> Outcome<()> {
    match axes.iter().find_map(|&axis| check_axis(axis, rank).err()) {
        Some(error) => Err(raise_own(vm, "AxisError", &format!("{argument}: {error}"))),
        None => Ok(()),
    }
}

fn swap_axes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, first, second], []) = bind(vm, "swapaxes", args, ["a", "axis1", "axis2"], [])?;
    let (array, first, second) = (to_array(vm, a)?, to_isize(vm, first)?, to_isize(vm, second)?);
    check_named(vm, "axis1", &[first], array.rank())?;
    check_named(vm, "axis2", &[second], array.rank())?;
    array.swap_axes(first, second).or_raise(vm).map(|view| view_of(vm, a, view))
}

fn move_axes(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, from, to], []) = bind(vm, "moveaxis", args, ["a", "source", "destination"], [])?;
    let (array, from, to) = (to_array(vm, a)?, to_ints(vm, from)?, to_ints(vm, to)?);
    check_named(vm, "source", &from, array.rank())?;
    check_named(vm, "destination", &to, array.rank())?;
    array.move_axes(&from, &to).or_raise(vm).map(|view| view_of(vm, a, view))
}

fn squeeze(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [axes]) = bind(vm, "squeeze", args, ["a"], ["axis"])?;
    let (array, axes) = (to_array(vm, a)?, to_axes(vm, axes)?);
    // An array with no axes passes for one with a single item.
    let axes = axes.filter(|axes| array.rank() > 0 || !matches!(axes[..], [0 | -1]));
    let squeezed = array.squeeze(axes.as_deref()).or_raise(vm)?;
    Ok(if squeezed.rank() == array.rank() && a.tag().has_dtype() { a } else { view_of(vm, a, squeezed) })
}

fn reinterpret(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [dtype, class]) = bind(vm, "view", args, ["self"], ["dtype", "type"])?;
    let plain = Value::from(vm.builtin_class(&NDARRAY));
    super::refuse(vm, "numpy.ndarray.view", "type", class.filter(|class| !class.is(plain)))?;
    let dtype = dtype.filter(|dtype| !dtype.is(plain)).map(|dtype| to_dtype(vm, dtype)).transpose()?;
    view(vm, a, |array| array.view_as(dtype.unwrap_or(array.dtype())))
}

fn broadcast_to(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([array, shape], [_]) = bind(vm, "broadcast_to", args, ["array", "shape"], ["subok"])?;
    to_shape(vm, shape).and_then(|shape| view(vm, array, |array| array.broadcast_to(&shape)))
}

fn common_shape(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let shapes = args.iter().map(|&shape| to_shape(vm, shape)).collect::<Outcome<Vec<_>>>()?;
    let clash = |(later, shape): (usize, &PerAxis<usize>)| {
        let differs = |(a, b): (&usize, &usize)| a != b && *a != 1 && *b != 1;
        let earlier = shapes[..later].iter().position(|other| other.iter().rev().zip(shape.iter().rev()).any(differs));
        earlier.map(|earlier| [earlier, later])
    };
    let common = broadcast_shapes(&shapes.iter().map(|shape| &shape[..]).collect::<Vec<_>>());
    if common.is_err()
        && let Some(pair) = shapes.iter().enumerate().find_map(clash)
    {
        let [first, second] = pair.map(|at| {
            let shape = shape_value(vm, &shapes[at]);
            model::repr(vm, shape).map(|shape| format!("arg {at} with shape {shape}"))
        });
        let intro = "shape mismatch: objects cannot be broadcast to a single shape.";
        throw!(vm, ValueError, "{intro}  Mismatch is between {} and {}.", first?, second?);
    }
    common.or_raise(vm).map(|shape| shape_value(vm, &shape))
}

/// Whatever is no sequence has no axes, even if no dtype of ours could hold it.
fn shape_of(vm: &mut Vm, value: Value) -> Outcome<PerAxis<usize>> {
    let value = super::nested::normalize(vm, value)?.unwrap_or(value);
    match value.tag() {
        Tag::NdArray | Tag::List | Tag::Tuple => Ok(to_array(vm, value)?.shape().into()),
        _ => Ok(PerAxis::new()),
    }
}

fn size(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [axes]) = bind(vm, "size", args, ["a"], ["axis"])?;
    let shape = shape_of(vm, a)?;
    let size: usize = match to_axes(vm, axes)? {
        Some(axes) => check_axes(&axes, shape.len()).or_raise(vm)?.iter().map(|&axis| shape[axis]).product(),
        None => shape.iter().product(),
    };
    Ok(Value::int(size as i64))
}

/// With no work allowed only the bounds are compared. Any other limit gets the exact answer.
fn share(vm: &mut Vm, name: &str, args: Args, default_work: isize) -> Outcome<Value> {
    let ([a, b], [work]) = bind(vm, name, args, ["a", "b"], ["max_work"])?;
    let work = given(work).map_or(Ok(default_work), |work| to_isize(vm, work))?;
    let (a, b) = (to_array(vm, a)?, to_array(vm, b)?);
    Ok(Value::bool(if work == 0 { a.may_overlap(&b) } else { a.shares_memory(vm, &b).or_raise(vm)? }))
}

fn restrided(vm: &mut Vm, source: Value, view: hotloop_array::Result<Array>, writeable: bool) -> Outcome<Value> {
    let mut view = view.or_raise(vm)?;
    view.set_writeable(writeable && view.is_writeable()).or_raise(vm)?;
    Ok(view_of(vm, source, view))
}

/// Unlike NumPy's, it refuses a view that leaves the memory.
fn as_strided(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([x], [shape, strides, _, writeable]) =
        bind(vm, "as_strided", args, ["x"], ["shape", "strides", "subok", "writeable"])?;
    let (array, writeable) = (to_array(vm, x)?, to_flag(vm, writeable, true)?);
    let shape = given(shape).map_or_else(|| Ok(array.shape().into()), |shape| to_shape(vm, shape))?;
    let strides = match given(strides) {
        Some(strides) => to_ints(vm, strides)?,
        None if array.is_c_contiguous() => {
            let after = |axis| shape[axis + 1..].iter().fold(array.dtype().size(), |it, &len| it.saturating_mul(len));
            (0..shape.len()).map(|axis| after(axis).min(isize::MAX as usize) as isize).collect()
        }
        None => array.strides().into(),
    };
    restrided(vm, x, array.as_strided(0, array.dtype(), &shape, &strides), writeable)
}

fn sliding_windows(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([x, window], [axes, _, writeable]) =
        bind(vm, "sliding_window_view", args, ["x", "window_shape"], ["axis", "subok", "writeable"])?;
    let (array, window, writeable) = (to_array(vm, x)?, to_ints(vm, window)?, to_flag(vm, writeable, false)?);
    let (rank, count) = (array.rank(), window.len());
    let axes = match to_axes(vm, axes)? {
        _ if window.iter().any(|&len| len < 0) => {
            throw!(vm, ValueError, "`window_shape` cannot contain negative values")
        }
        None if count != rank => throw!(
            vm,
            ValueError,
            "Since axis is `None`, must provide window_shape for all dimensions of `x`; got {count} window_shape \
             elements and `x.ndim` is {rank}."
        ),
        Some(axes) if count != axes.len() => throw!(
            vm,
            ValueError,
            "Must provide matching length window_shape and axis; got {count} window_shape elements and {} axes elements.",
            axes.len()
        ),
        axes => axes.unwrap_or_else(|| (0..rank as isize).collect()),
    };
    let (mut shape, mut strides) = (PerAxis::from_slice(array.shape()), PerAxis::from_slice(array.strides()));
    for (axis, len) in axes.into_iter().zip(window) {
        let (axis, len) = (check_axis(axis, rank).or_raise(vm)?, len as usize);
        if shape[axis] < len {
            throw!(vm, ValueError, "window shape cannot be larger than input array shape");
        }
        shape[axis] = shape[axis] - len + 1;
        shape.push(len);
        strides.push(strides[axis]);
    }
    restrided(vm, x, array.as_strided(0, array.dtype(), &shape, &strides), writeable)
}
