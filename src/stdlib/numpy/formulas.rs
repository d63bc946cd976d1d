//! Short formulas on items and their neighbours: clipping, rounding, parts of complex numbers, differences and `cross`.

use hotloop_array::{Array, Casting, Operand, PerAxis, Ufunc, check_axis};

use super::keywords::{UfuncKeywords, copy_out, deliver};
use super::ndarray::receiver;
use super::ufunc::as_single;
use super::{Input, OrRaise, bind, function, given, method, to_array, to_input, to_isize, unwrap_scalar, wrap};
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub const SHARED: [Native; 1] = [function("round", round)];

pub static FUNCTIONS: &[Native] = &[
    function("around", round),
    function("clip", clip_function),
    function("real", |vm, args| part(vm, "real", args)),
    function("imag", |vm, args| part(vm, "imag", args)),
    function("diff", diff),
    function("cross", cross),
];

pub const METHODS: &[Native] = &[
    method("clip", |vm, args| {
        let [a, b, c, d, e, f] = UfuncKeywords::NAMES;
        let ([items], [low, high, out, rest @ ..]) =
            bind(vm, "clip", args, ["self"], ["min", "max", "out", a, b, c, d, e, f])?;
        clip(vm, items, [low, high], out, rest)
    }),
    Native::method("conj", 0, 0, conjugate),
    Native::method("conjugate", 0, 0, conjugate),
];

fn clip_function(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [a, b, c, d, e, f] = UfuncKeywords::NAMES;
    let ([items], [low, high, out, min, max, rest @ ..]) =
        bind(vm, "clip", args, ["a"], ["a_min", "a_max", "out", "min", "max", a, b, c, d, e, f])?;
    let bounds = match (low, high) {
        (None, None) => [min, max],
        (None, _) => throw!(vm, TypeError, "clip() missing 1 required positional argument: 'a_min'"),
        (_, None) => throw!(vm, TypeError, "clip() missing 1 required positional argument: 'a_max'"),
        _ if min.or(max).is_some() => throw!(
            vm,
            ValueError,
            "Passing `min` or `max` keyword argument when `a_min` and `a_max` are provided is forbidden."
        ),
        _ => [low, high],
    };
    clip(vm, items, bounds, out, rest)
}

/// A number as the scalar that `np.asarray` would make of it.
fn as_strong(value: Value) -> Option<hotloop_array::Scalar> {
    value.as_scalar().or_else(|| super::as_number(value)?.to_strong().ok())
}

fn clip(
    vm: &mut Vm,
    items: Value,
    [low, high]: [Option<Value>; 2],
    out: Option<Value>,
    rest: [Option<Value>; 6],
) -> Outcome<Value> {
    if let (Some(item), Some(low), Some(high)) = (as_strong(items), low.and_then(as_single), high.and_then(as_single))
        && out.is_none()
        && rest.iter().all(Option::is_none)
    {
        return item.clip(vm, [low, high]).or_raise(vm).map(|item| vm.scalar_value(item));
    }
    let (array, keywords) = (to_array(vm, items)?, UfuncKeywords::parse(vm, "clip", [out, None], rest)?);
    let mut convert = |bound| given(bound).map(|bound| to_input(vm, bound)).transpose();
    let bounds = [convert(low)?, convert(high)?];
    let bounds: [Option<Operand>; 2] = bounds.each_ref().map(|bound| bound.as_ref().map(Input::operand));
    let result = array.clip(vm, bounds, &keywords.call()).or_raise(vm)?;
    if keywords.keeps_arrays { Ok(wrap(vm, result)) } else { deliver(vm, result, out) }
}

fn round(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [decimals, out]) = bind(vm, "round", args, ["a"], ["decimals", "out"])?;
    let decimals = decimals.map_or(Ok(0), |decimals| model::as_index(vm, decimals))?;
    if let Some(item) = as_strong(a).filter(|_| out.is_none()) {
        return item.rounded(vm, decimals).or_raise(vm).map(|item| vm.scalar_value(item));
    }
    let rounded = to_array(vm, a)?.round(vm, decimals).or_raise(vm)?;
    copy_out(vm, rounded, out, Casting::SameKind, "invalid output shape")
}

fn conjugate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?.array();
    if !array.dtype().is_complex() {
        return Ok(args[0]);
    }
    Ufunc::Conjugate.apply(vm, &[(&array).into()]).or_raise(vm).and_then(|result| unwrap_scalar(vm, result))
}

/// Whatever has the attribute gives its own, so Python's numbers stay what they are.
fn part(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let (([value], []), name) = (bind(vm, name, args, ["val"], [])?, vm.intern(name));
    if let Some(part) = model::try_get_attr(vm, value, name)? {
        return Ok(part);
    }
    let array = to_array(vm, value).map(|array| wrap(vm, array))?;
    model::get_attr(vm, array, name)
}

/// What `prepend` or `append` adds. A single value becomes a slice across the axis.
fn edge(vm: &mut Vm, value: Option<Value>, array: &Array, axis: usize) -> Outcome<Option<Array>> {
    let Some(edge) = value.map(|value| to_array(vm, value)).transpose()? else { return Ok(None) };
    let mut shape = PerAxis::from_slice(array.shape());
    shape[axis] = 1;
    if edge.rank() == 0 { edge.broadcast_to(&shape).or_raise(vm).map(Some) } else { Ok(Some(edge)) }
}

fn diff(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [times, axis, before, after]) = bind(vm, "diff", args, ["a"], ["n", "axis", "prepend", "append"])?;
    let times = match times.map_or(Ok(1), |times| to_isize(vm, times))? {
        0 => return Ok(a),
        times @ ..0 => throw!(vm, ValueError, "order must be non-negative but got {times}"),
        times => times as usize,
    };
    let (mut array, axis) = (to_array(vm, a)?, axis.map_or(Ok(-1), |axis| to_isize(vm, axis))?);
    if array.rank() == 0 {
        throw!(vm, ValueError, "diff requires input that is at least one dimensional");
    } else if before.or(after).is_some() {
        let along = check_axis(axis, array.rank()).or_raise(vm)?;
        let (before, after) = (edge(vm, before, &array, along)?, edge(vm, after, &array, along)?);
        let parts: Vec<_> = before.iter().chain([&array]).chain(&after).collect();
        array = hotloop_array::concatenate(vm, &parts, Some(axis), None, Casting::SameKind).or_raise(vm)?;
    }
    array.diff(vm, times, axis).or_raise(vm).map(|differences| wrap(vm, differences))
}

fn cross(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, b], [of_a, of_b, of_result, of_all]) =
        bind(vm, "cross", args, ["a", "b"], ["axisa", "axisb", "axisc", "axis"])?;
    let mut vectors = |value, axis: Option<Value>| match (to_array(vm, value)?, given(of_all).or(axis)) {
        (array, Some(axis)) if array.rank() > 0 => array.move_axes(&[to_isize(vm, axis)?], &[-1]).or_raise(vm),
        (array, _) => Ok(array),
    };
    let (a, b) = (vectors(a, of_a)?, vectors(b, of_b)?);
    let mut product = hotloop_array::cross(vm, &a, &b).or_raise(vm)?;
    if let Some(axis) = given(of_all).or(of_result).filter(|_| product.rank() == a.rank().max(b.rank())) {
        product = product.move_axes(&[-1], &[to_isize(vm, axis)?]).or_raise(vm)?;
    }
    Ok(wrap(vm, product))
}
