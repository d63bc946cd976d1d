//! Functions that combine the items along axes. Each but `count_nonzero` is also a method.

use hotloop_array::{Array, Axes, Casting, DType, Number, Order, PerAxis, Reduce, Reduction, Scalar, Spread, Ufunc};

use super::keywords::{copy_out, deliver, to_mask};
use super::{Input, OrRaise, bind, function, given, optional_dtype, to_array, to_axis, to_flag, to_input, to_ints};
use super::{to_isize, to_out};
use crate::runtime::{Args, Native, Outcome, Tag, Value, Vm, throw};

pub const SHARED: [Native; 14] = [
    function("sum", |vm, args| total(vm, "sum", Ufunc::Add, args)),
    function("prod", |vm, args| total(vm, "prod", Ufunc::Multiply, args)),
    function("min", |vm, args| extreme(vm, "min", Ufunc::Minimum, args)),
    function("max", |vm, args| extreme(vm, "max", Ufunc::Maximum, args)),
    function("any", |vm, args| truth(vm, "any", Ufunc::LogicalOr, args)),
    function("all", |vm, args| truth(vm, "all", Ufunc::LogicalAnd, args)),
    function("mean", mean),
    function("var", |vm, args| spread(vm, "var", args)),
    function("std", |vm, args| spread(vm, "std", args)),
    function("cumsum", |vm, args| running(vm, "cumsum", Ufunc::Add, args)),
    function("cumprod", |vm, args| running(vm, "cumprod", Ufunc::Multiply, args)),
    function("argmin", |vm, args| place_of_extreme(vm, "argmin", args)),
    function("argmax", |vm, args| place_of_extreme(vm, "argmax", args)),
    function("trace", trace),
];

pub static FUNCTIONS: &[Native] = &[
    function("amin", |vm, args| extreme(vm, "amin", Ufunc::Minimum, args)),
    function("amax", |vm, args| extreme(vm, "amax", Ufunc::Maximum, args)),
    function("count_nonzero", count_nonzero),
];

/// `axis`, `dtype`, `out`, `keepdims`, `initial` and `where`.
type Keywords = [Option<Value>; 6];

/// Runs a kernel with the keywords of a reduction.
fn with_keywords(
    vm: &mut Vm,
    [axis, dtype, out, keepdims, initial, mask]: Keywords,
    kernel: &mut dyn FnMut(&mut Vm, &Reduce) -> hotloop_array::Result<Array>,
) -> Outcome<Value> {
    let several: PerAxis<isize>;
    let axes = match given(axis) {
        None => Axes::All,
        Some(axes) if axes.tag() == Tag::Tuple => {
            several = to_ints(vm, axes)?;
            Axes::These(&several)
        }
        axis => to_axis(vm, axis)?.map_or(Axes::All, Axes::One),
    };
    let (dtype, keepdims) = (optional_dtype(vm, dtype)?, to_flag(vm, keepdims, false)?);
    let (target, mask) = (to_out(vm, out)?, to_mask(vm, mask)?);
    let initial = given(initial).map(|initial| to_input(vm, initial)).transpose()?;
    let initial = initial.as_ref().map(Input::operand);
    let how = Reduce { axes, dtype, out: target.as_ref(), keepdims, initial, mask: mask.as_ref() };
    let result = kernel(vm, &how).or_raise(vm)?;
    deliver(vm, result, out)
}

pub(super) fn reduce(vm: &mut Vm, ufunc: Ufunc, array: Value, keywords: Keywords) -> Outcome<Value> {
    if array.tag() == Tag::Generator {
        throw!(
            vm,
            TypeError,
            "a generator cannot be reduced by NumPy. Use np.fromiter or the built-in function instead."
        );
    }
    let array = to_array(vm, array)?;
    if keywords.iter().all(Option::is_none) {
        return ufunc.reduce_all(vm, &array).or_raise(vm).map(|total| vm.scalar_value(total));
    } else if keywords[4].is_some_and(Value::is_none) && matches!(ufunc.reduction(), Reduction::Identity(_)) {
        return Err(vm.unsupported(format!("numpy.{}.reduce(initial=None)", ufunc.name())));
    }
    with_keywords(vm, keywords, &mut |vm, how| ufunc.reduce(vm, &array, how))
}

fn total(vm: &mut Vm, name: &str, ufunc: Ufunc, args: Args) -> Outcome<Value> {
    let ([a], keywords) = bind(vm, name, args, ["a"], ["axis", "dtype", "out", "keepdims", "initial", "where"])?;
    reduce(vm, ufunc, a, keywords)
}

fn extreme(vm: &mut Vm, name: &str, ufunc: Ufunc, args: Args) -> Outcome<Value> {
    let ([a], [axis, out, keepdims, initial, mask]) =
        bind(vm, name, args, ["a"], ["axis", "out", "keepdims", "initial", "where"])?;
    reduce(vm, ufunc, a, [axis, None, out, keepdims, initial, mask])
}

fn truth(vm: &mut Vm, name: &str, ufunc: Ufunc, args: Args) -> Outcome<Value> {
    let ([a], [axis, out, keepdims, mask]) = bind(vm, name, args, ["a"], ["axis", "out", "keepdims", "where"])?;
    reduce(vm, ufunc, a, [axis, None, out, keepdims, None, mask])
}

fn mean(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [axis, dtype, out, keepdims, mask]) =
        bind(vm, "mean", args, ["a"], ["axis", "dtype", "out", "keepdims", "where"])?;
    let array = to_array(vm, a)?;
    if args.values.len() == 1 && array.dtype() == DType::Float64 && array.size() > 0 {
        let (total, count) = (Ufunc::Add.reduce_all(vm, &array).or_raise(vm)?, Scalar::new(array.size() as f64));
        let mean = Ufunc::Divide.scalar_operator(vm, &[total.into(), count.into()]).or_raise(vm)?;
        return Ok(vm.scalar_value(mean[0]));
    }
    with_keywords(vm, [axis, dtype, out, keepdims, None, mask], &mut |vm, how| array.mean(vm, how))
}

fn spread(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let optional = ["axis", "dtype", "out", "ddof", "keepdims", "where", "mean", "correction"];
    let ([a], [axis, dtype, out, ddof, keepdims, mask, mean, correction]) = bind(vm, name, args, ["a"], optional)?;
    if correction.is_some() && to_flag(vm, ddof, false)? {
        throw!(vm, ValueError, "ddof and correction can't be provided simultaneously.");
    }
    let (array, mean) = (to_array(vm, a)?, given(mean).map(|mean| to_input(vm, mean)).transpose()?);
    let ddof = correction.or(ddof).map_or(Ok(Input::Number(Number::Int(0))), |ddof| to_input(vm, ddof))?;
    let spread = Spread { ddof: ddof.operand(), mean: mean.as_ref().map(Input::operand) };
    let kernel = if name == "var" { Array::variance } else { Array::deviation };
    with_keywords(vm, [axis, dtype, out, keepdims, None, mask], &mut |vm, how| kernel(&array, vm, how, &spread))
}

fn running(vm: &mut Vm, name: &str, ufunc: Ufunc, args: Args) -> Outcome<Value> {
    let ([a], [axis, dtype, out]) = bind(vm, name, args, ["a"], ["axis", "dtype", "out"])?;
    let (mut array, axis) = (to_array(vm, a)?, to_axis(vm, axis)?);
    if axis.is_none() || array.rank() == 0 {
        array = array.reshape(vm, &[-1], Order::C).or_raise(vm)?;
    }
    let (dtype, target) = (optional_dtype(vm, dtype)?, to_out(vm, out)?);
    let result = ufunc.accumulate(vm, &array, axis.unwrap_or(0), dtype, target.as_ref()).or_raise(vm)?;
    deliver(vm, result, out)
}

fn place_of_extreme(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let ([a], [axis, out, keepdims]) = bind(vm, name, args, ["a"], ["axis", "out", "keepdims"])?;
    let (array, axis, keepdims) = (to_array(vm, a)?, to_axis(vm, axis)?, to_flag(vm, keepdims, false)?);
    let kernel = if name == "argmax" { Array::argmax } else { Array::argmin };
    let places = kernel(&array, vm, axis, keepdims).or_raise(vm)?;
    copy_out(vm, places, out, Casting::SameKind, "output array does not match the result")
}

/// The diagonal that `offset`, `axis1` and `axis2` name.
pub(super) fn diagonal_of(vm: &mut Vm, a: Value, [offset, rows, columns]: [Option<Value>; 3]) -> Outcome<Array> {
    let mut whole = |value: Option<Value>, default| value.map_or(Ok(default), |value| to_isize(vm, value));
    let (offset, rows, columns) = (whole(offset, 0)?, whole(rows, 0)?, whole(columns, 1)?);
    to_array(vm, a)?.diagonal(offset, rows, columns).or_raise(vm)
}

fn trace(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [place @ .., dtype, out]) = bind(vm, "trace", args, ["a"], ["offset", "axis1", "axis2", "dtype", "out"])?;
    let diagonal = diagonal_of(vm, a, place)?;
    let keywords = [Some(Value::int(-1)), dtype, out, None, None, None];
    with_keywords(vm, keywords, &mut |vm, how| Ufunc::Add.reduce(vm, &diagonal, how))
}

fn count_nonzero(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a], [axis, keepdims]) = bind(vm, "count_nonzero", args, ["a"], ["axis", "keepdims"])?;
    let array = to_array(vm, a)?;
    if given(axis).is_none() && keepdims.is_none() {
        return array.count_nonzero(vm).or_raise(vm).map(|count| Value::int64(count as i64));
    }
    let truths = array.to_dtype(vm, DType::Bool).or_raise(vm)?;
    with_keywords(vm, [axis, None, None, keepdims, None, None], &mut |vm, how| Ufunc::Add.reduce(vm, &truths, how))
}
