//! Functions of sampled data: `interp`, `convolve`, `correlate` and `bincount`.

use hotloop_array::{Array, Casting, Complex, DType, Interpolant, Number, Order, OutOfBounds, Overlap, Samples, Ufunc};

use super::keywords::{to_array_like, to_choice};
use super::{OrRaise, bind, function, given, nested, to_array, to_isize, unwrap_scalar, wrap};
use crate::model::number;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub static FUNCTIONS: &[Native] = &[
    function("interp", interpolate),
    function("convolve", |vm, args| {
        let (a, v, overlap) = sliding_arguments(vm, "convolve", args, Overlap::Full)?;
        hotloop_array::convolve(vm, &a, &v, overlap).or_raise(vm).map(|result| wrap(vm, result))
    }),
    function("correlate", |vm, args| {
        let (a, v, overlap) = sliding_arguments(vm, "correlate", args, Overlap::Valid)?;
        hotloop_array::correlate(vm, &a, &v, overlap).or_raise(vm).map(|result| wrap(vm, result))
    }),
    function("bincount", bincount),
];

fn sliding_arguments(vm: &mut Vm, name: &str, args: Args, default: Overlap) -> Outcome<(Array, Array, Overlap)> {
    let ([a, v], [mode]) = bind(vm, name, args, ["a", "v"], ["mode"])?;
    let choice = match mode.and_then(Value::as_int) {
        Some(number @ 0..=2) => number as usize,
        _ => to_choice(vm, mode, &["valid", "same", "full"], "mode must be one of 'valid', 'same', or 'full'")?,
    };
    let overlap = mode.map_or(default, |_| [Overlap::Valid, Overlap::Same, Overlap::Full][choice]);
    Ok((to_array(vm, a)?, to_array(vm, v)?, overlap))
}

fn bincount(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([x], [weights, least_len]) = bind(vm, "bincount", args, ["x"], ["weights", "minlength"])?;
    let (numbers, weights) =
        (to_array_like(vm, x, DType::Int64)?, given(weights).map(|it| to_array(vm, it)).transpose()?);
    let Ok(least_len) = usize::try_from(least_len.map_or(Ok(0), |len| to_isize(vm, len))?) else {
        throw!(vm, ValueError, "'minlength' must not be negative")
    };
    numbers.bincount(vm, weights.as_ref(), least_len).or_raise(vm).map(|counts| wrap(vm, counts))
}

fn to_doubles(vm: &mut Vm, value: Value) -> Outcome<Array> {
    match to_array_like(vm, value, DType::Float64)? {
        doubles if doubles.dtype() == DType::Float64 => Ok(doubles),
        other => other.astype(vm, DType::Float64, Order::K, Casting::Safe).or_raise(vm),
    }
}

/// The points and the samples within one period, with a sample more on each side.
fn wrap_around(vm: &mut Vm, [points, xs, ys]: [&Array; 3], period: f64) -> hotloop_array::Result<[Array; 3]> {
    let period = Number::Float(period).into();
    let points = Ufunc::Remainder.apply(vm, &[points.into(), period])?;
    let xs = Ufunc::Remainder.apply(vm, &[xs.into(), period])?;
    if xs.size() == 0 || xs.size() != ys.size() {
        return Ok([points, xs, ys.clone()]);
    }
    let (order, last) = (xs.argsort(vm, None)?, xs.size() - 1);
    let parts = [&order.narrow(0, last, 1)?, &order, &order.narrow(0, 0, 1)?];
    let order = hotloop_array::concatenate(vm, &parts, None, None, Casting::No)?;
    let xs = xs.take(vm, &order, None, OutOfBounds::Raise)?;
    Ufunc::Subtract.apply_in_place(vm, &xs.narrow(0, 0, 1)?, Some(period))?;
    Ufunc::Add.apply_in_place(vm, &xs.narrow(0, last + 2, 1)?, Some(period))?;
    Ok([points, xs, ys.take(vm, &order, None, OutOfBounds::Raise)?])
}

fn interpolate_complex(
    vm: &mut Vm,
    [points, xs, ys]: [&Array; 3],
    beyond: [Option<Complex<f64>>; 2],
) -> hotloop_array::Result<Array> {
    let result = Array::zeros(vm, DType::Complex128, points.shape(), Order::C)?;
    let real = (result.real()?, ys.real()?, beyond.map(|end| end.map(|z| z.re)), Samples::RealParts);
    let imaginary = (result.imag(vm)?, ys.imag(vm)?, beyond.map(|end| end.map(|z| z.im)), Samples::ImaginaryParts);
    for (part, ys, beyond, samples) in [real, imaginary] {
        let values = Interpolant::new(xs, &ys, beyond, samples)?.over(vm, points)?;
        part.copyto(vm, &values, Casting::No, None)?;
    }
    Ok(result)
}

fn interpolate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([x, xs, ys], [left, right, period]) =
        bind(vm, "interp", args, ["x", "xp", "fp"], ["left", "right", "period"])?;
    let (xs, ys) = (to_doubles(vm, xs)?, to_array(vm, ys)?);
    let dtype = if ys.dtype().is_complex() { DType::Complex128 } else { DType::Float64 };
    let (xs, ys) = (xs.as_vector(vm, DType::Float64).or_raise(vm)?, ys.as_vector(vm, dtype).or_raise(vm)?);
    let mut to_end =
        |end| given(end).map(|end| Ok(nested::to_item(vm, end, dtype)?.to_number().to_complex())).transpose();
    let beyond = [to_end(left)?, to_end(right)?];
    let real_beyond = beyond.map(|end| end.map(|z| z.re));
    let single = x.as_number().or_else(|| x.as_scalar()?.get::<f64>());
    if let Some(x) = single.filter(|_| given(period).is_none() && dtype == DType::Float64) {
        return Ok(Value::float64(Interpolant::new(&xs, &ys, real_beyond, Samples::Real).or_raise(vm)?.at(x, &mut 0)));
    }
    let points = to_doubles(vm, x)?;
    let [points, xs, ys] = match given(period).map(|period| number::real(vm, period)).transpose()? {
        Some(0.0) => throw!(vm, ValueError, "period must be a non-zero value"),
        Some(period) => wrap_around(vm, [&points, &xs, &ys], period.abs()).or_raise(vm)?,
        None => [points, xs, ys],
    };
    let values = match dtype {
        DType::Float64 => {
            Interpolant::new(&xs, &ys, real_beyond, Samples::Real).and_then(|line| line.over(vm, &points))
        }
        _ => interpolate_complex(vm, [&points, &xs, &ys], beyond),
    };
    values.or_raise(vm).and_then(|values| unwrap_scalar(vm, values))
}
