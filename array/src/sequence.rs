//! Evenly spaced values, and the identity matrix.

use crate::error::bail;
use crate::{Array, Call, Casting, Complex, Context, DType, Element, Number, Operand, Order, Pace, PerAxis, Result};
use crate::{Scalar, Type, Ufunc, result_type};

fn tabulate<T: Element>(cx: &mut dyn Context, len: usize, item: impl Fn(i64) -> T) -> Result<Array> {
    Array::build(cx, &[len], |cx, items: &mut [T]| {
        let mut pace = Pace::default();
        (0..).step_by(Pace::BATCH).zip(items.chunks_mut(Pace::BATCH)).try_for_each(|(done, batch)| {
            batch.iter_mut().zip(0..).for_each(|(slot, index)| *slot = item(done + index));
            pace.advance(cx, batch.len())
        })
    })
}

/// `len` items that begin with these two, and go on in steps of their difference in their own dtype.
pub fn arange(cx: &mut dyn Context, first: Scalar, second: Scalar, len: usize) -> Result<Array> {
    let dtype = first.dtype();
    let [a, b] = [first, second].map(|item| item.to_number().to_complex());
    let double = |from: f64, to: f64, index: i64| from + index as f64 * (to - from);
    let single = |from: f64, to: f64, index: i64| from as f32 + index as f32 * (to as f32 - from as f32);
    let items = match dtype {
        DType::Bool if len > 2 => {
            bail!(Type, "arange() is only supported for booleans when the result has at most length 2.")
        }
        DType::Float64 => tabulate(cx, len, |at| double(a.re, b.re, at)),
        DType::Float16 | DType::Float32 => tabulate(cx, len, |at| single(a.re, b.re, at)),
        DType::Complex64 => tabulate(cx, len, |at| Complex::new(single(a.re, b.re, at), single(a.im, b.im, at))),
        DType::Complex128 => tabulate(cx, len, |at| Complex::new(double(a.re, b.re, at), double(a.im, b.im, at))),
        _ => {
            let [a, b] = [first, second].map(|item| item.cast_quietly(DType::Int64).0.get::<i64>().unwrap_or(0));
            let item = |at: i64| a.wrapping_add(at.wrapping_mul(b.wrapping_sub(a)));
            match dtype.size() {
                1 => tabulate(cx, len, |at| item(at) as i8),
                2 => tabulate(cx, len, |at| item(at) as i16),
                4 => tabulate(cx, len, |at| item(at) as i32),
                _ => tabulate(cx, len, item),
            }?
            .view_as(dtype)
        }
    };
    let items = items?.to_dtype(cx, dtype)?;
    for (index, item) in (0..).zip([first, second]).take(len) {
        items.set(&[index], item)?;
    }
    Ok(items)
}

/// `count` samples along a new first axis, and the step between them if there is one.
pub fn linspace(
    cx: &mut dyn Context,
    [start, stop]: [Operand; 2],
    count: usize,
    has_endpoint: bool,
) -> Result<(Array, Option<Array>)> {
    let common = result_type([start.type_of(), stop.type_of(), Type::Weak(DType::Float64)]);
    let dtype = common.expect("there are operands");
    let call = Call { dtype: Some(dtype), ..Call::default() };
    let span = Ufunc::Subtract.call(cx, &[stop, start], &call)?.swap_remove(0);
    let [zero, one] = [false, true].map(|bit| Scalar::new(bit).cast_quietly(dtype).0);
    let mut column = PerAxis::from_elem(1, span.rank() + 1);
    column[0] = count;
    let places = arange(cx, zero, one, count)?.try_reshape(&column, Order::C)?.expect("it is contiguous");
    let gaps = count.saturating_sub(has_endpoint.into());
    let divisor = Operand::from(Number::Int(gaps as i128));
    let step = (gaps > 0).then(|| Ufunc::Divide.apply(cx, &[(&span).into(), divisor])).transpose()?;
    let scale = match &step {
        Some(step) if step.count_nonzero(cx)? == step.size() => step,
        // The step may have underflowed.
        Some(_) => Ufunc::Divide.apply_in_place(cx, &places, Some(divisor)).map(|()| &span)?,
        None => &span,
    };
    let samples = if span.rank() == 0 {
        Ufunc::Multiply.apply_in_place(cx, &places, Some(scale.into())).map(|()| places)?
    } else {
        Ufunc::Multiply.apply(cx, &[(&places).into(), scale.into()])?
    };
    Ufunc::Add.apply_in_place(cx, &samples, Some(start))?;
    if has_endpoint && count > 1 {
        let stop = stop.to_array(cx, dtype)?;
        samples.narrow(0, count - 1, 1)?.copyto(cx, &stop, Casting::Unsafe, None)?;
    }
    Ok((samples, step))
}

/// Ones on the diagonal that lies `offset` above the main one.
pub fn eye(cx: &mut dyn Context, shape: [usize; 2], offset: isize, dtype: DType, order: Order) -> Result<Array> {
    let matrix = Array::zeros(cx, dtype, &shape, order)?;
    let mut diagonal = matrix.diagonal(offset, 0, 1)?;
    diagonal.set_writeable(true)?;
    diagonal.fill(cx, Number::Int(1).into())?;
    Ok(matrix)
}
