//! Calling a ufunc on arrays and on scalars.

use std::borrow::Cow;

use smallvec::{SmallVec, smallvec};

use super::runner::Runner;
use super::{Loop, Ufunc};
use crate::copy::check_mask;
use crate::error::{Tuple, bail};
use crate::operand::warn_of_lost_part;
use crate::shape::{axes_in, broadcast_shapes, common_axes};
use crate::walk::{Cursor, MAX_OPERANDS, Walk};
use crate::{Array, Casting, Conditions, Context, DType, Number, Operand, Order, Pace, PerAxis, Result, Scalar, Type};

/// The keywords of a ufunc.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call<'a> {
    pub out: [Option<&'a Array>; 2],
    /// `where`. Items of a new array that it skips are zero.
    pub mask: Option<&'a Array>,
    pub dtype: Option<DType>,
    pub casting: Casting,
    pub order: Order,
}

type Two<T> = SmallVec<[T; 2]>;

/// An input that is ready for its loop.
enum Input<'a> {
    Array(Cow<'a, Array>),
    Item(Scalar),
}

impl Ufunc {
    /// Calls the ufunc with no keywords, and gives its first output.
    pub fn apply(self, cx: &mut dyn Context, operands: &[Operand]) -> Result<Array> {
        match self.call_plainly(cx, operands, None) {
            Some(result) => result,
            None => Ok(self.call_generally(cx, operands, &Call::default())?.swap_remove(0)),
        }
    }

    /// Replaces each item with the result for it and, if there are two inputs, for `other`.
    pub fn apply_in_place(self, cx: &mut dyn Context, array: &Array, other: Option<Operand>) -> Result<()> {
        let operands = [array.into(), other.unwrap_or(array.into())];
        let call = Call { out: [Some(array), None], ..Call::default() };
        self.call(cx, &operands[..1 + usize::from(other.is_some())], &call).map(drop)
    }

    /// Gives each output. Where NumPy gives a scalar, this is a new array with no axes.
    pub fn call(self, cx: &mut dyn Context, operands: &[Operand], call: &Call) -> Result<Two<Array>> {
        if let Call { out: [out, None], mask: None, dtype: None, casting: Casting::SameKind, order: Order::K } = *call
            && let Some(result) = self.call_plainly(cx, operands, out)
        {
            return Ok(smallvec![result?]);
        }
        self.call_generally(cx, operands, call)
    }

    fn call_generally(self, cx: &mut dyn Context, operands: &[Operand], call: &Call) -> Result<Two<Array>> {
        let (chosen, mut inputs) = self.prepare(cx, operands, call)?;
        if call.out[self.outputs()..].iter().any(Option::is_some) {
            bail!(Value, "The 'out' tuple must have exactly one entry per ufunc output");
        }
        for (out, &made) in call.out.iter().zip(chosen.outputs()) {
            let Some(out) = out else { continue };
            if !out.is_writeable() {
                bail!(Value, "output array is read-only");
            } else if !made.can_cast(out.dtype(), call.casting) {
                return Err(self.cast_error("output", made, out.dtype(), call.casting));
            }
            warn_of_lost_part(cx, made, out.dtype())?;
        }
        call.mask.map(check_mask).transpose()?;

        let outs = || call.out.iter().flatten().copied();
        let shapes = operands.iter().map(Operand::shape).chain(outs().chain(call.mask).map(Array::shape));
        let shape = broadcast_shapes(&shapes.collect::<SmallVec<[_; MAX_OPERANDS]>>())?;
        if let Some(out) = outs().find(|out| *out.shape() != *shape) {
            let (own, common) = (Tuple(out.shape()), Tuple(&shape));
            bail!(
                Value,
                "non-broadcastable output operand with shape {own:#} doesn't match the broadcast shape {common:#}"
            );
        }
        let arrays = || {
            let inputs =
                operands.iter().filter_map(|it| if let Operand::Array(array) = it { Some(*array) } else { None });
            inputs.chain(outs()).chain(call.mask)
        };
        let axes = result_axes(&shape, call.order, arrays);
        let mut outputs = Two::new();
        for (out, &dtype) in call.out.iter().zip(chosen.outputs()) {
            outputs.push(match (out, call.mask) {
                (Some(out), _) => (*out).clone(),
                (None, Some(_)) => Array::zeros_along(cx, dtype, &shape, &axes)?,
                // SAFETY: with no mask, the walk writes every item.
                (None, None) => unsafe { Array::unfilled_along(cx, dtype, &shape, &axes) }?,
            });
        }

        let mut mask = call.mask.map(Cow::Borrowed);
        let mut starts = [std::ptr::null_mut(); MAX_OPERANDS];
        let mut strides: [PerAxis<isize>; MAX_OPERANDS] = std::array::from_fn(|_| smallvec![0; shape.len()]);
        let mut place = |slot: usize, array: &mut Cow<Array>| {
            if outs().any(|out| array.is_disturbed_by(out)) {
                *array = Cow::Owned(array.copy(cx, Order::K)?);
            }
            strides[slot] = array.strides_in(&shape);
            array.readable()
        };
        let mut stored = Two::new();
        for (slot, input) in inputs.iter_mut().enumerate() {
            let (start, dtype) = match input {
                Input::Array(array) => (place(slot, array)?, array.dtype()),
                Input::Item(item) => (std::ptr::null_mut(), item.dtype()),
            };
            starts[slot] = if let Input::Item(item) = input { item.as_mut_ptr() } else { start };
            stored.push(dtype);
        }
        if let Some(mask) = &mut mask {
            starts[4] = place(4, mask)?;
        }
        for (slot, output) in outputs.iter().enumerate() {
            (starts[2 + slot], strides[2 + slot]) = (output.writeable()?, output.strides().into());
        }
        let mut runner = Runner::new(chosen, &stored, &outputs.iter().map(Array::dtype).collect::<Two<_>>());
        let walk = Walk::new(&shape, &axes, &strides.each_ref().map(|strides| &strides[..]));
        walk.runs(cx, &starts, Pace::BATCH, &mut |_, cursors, len| {
            // SAFETY: each operand's strides are its own, broadcast to the shape, and the runner knows its dtype.
            unsafe { runner.run_masked(cursors, len, mask.is_some(), false) }
        })?;
        runner.met.report(cx, self.name())?;
        Ok(outputs)
    }

    /// Chooses the loop, and converts what is not an array to its dtypes.
    fn prepare<'a>(
        self,
        cx: &mut dyn Context,
        operands: &[Operand<'a>],
        call: &Call,
    ) -> Result<(&'static Loop, Two<Input<'a>>)> {
        let mut operands = Two::from_slice(operands);
        match operands[..] {
            [Operand::Number(alone)] => operands[0] = alone.to_strong()?.into(),
            [_, _] if self.is_comparison() => compare_any_integers(&mut operands),
            _ => {}
        }
        let types: Two<_> = operands.iter().map(Operand::type_of).collect();
        let chosen = self.resolve(&types, call.dtype, call.casting)?;
        let mut inputs = Two::new();
        for (operand, &dtype) in operands.into_iter().zip(chosen.inputs()) {
            inputs.push(match operand {
                Operand::Array(array) => {
                    warn_of_lost_part(cx, array.dtype(), dtype)?;
                    Input::Array(Cow::Borrowed(array))
                }
                Operand::Scalar(scalar) if scalar.dtype() == dtype => Input::Item(scalar),
                Operand::Scalar(scalar) => Input::Item(scalar.cast(cx, dtype)?),
                Operand::Number(number) if number.type_of().beside(dtype) == dtype => {
                    Input::Item(number.to_scalar(cx, dtype)?)
                }
                Operand::Number(number) => {
                    Input::Item(number.to_scalar(cx, number.type_of().dtype())?.cast(cx, dtype)?)
                }
            });
        }
        Ok((chosen, inputs))
    }

    /// Calls the ufunc on operands with no axes, and allocates nothing.
    pub fn call_scalars(self, cx: &mut dyn Context, operands: &[Operand]) -> Result<Two<Scalar>> {
        let (results, met) = self.on_scalars(cx, operands)?;
        met.report(cx, self.name())?;
        Ok(results)
    }

    /// The same as an operator on scalars, such as `a[0] + 1`, which also warns when an integer wraps.
    pub fn scalar_operator(self, cx: &mut dyn Context, operands: &[Operand]) -> Result<Two<Scalar>> {
        let (results, mut met) = self.on_scalars(cx, operands)?;
        if met.has(Conditions::WRAPPED) {
            met |= Conditions::OVERFLOW;
        }
        if met != Conditions::NONE {
            met.report(cx, &format!("scalar {}", self.name()))?;
        }
        Ok(results)
    }

    fn on_scalars(self, cx: &mut dyn Context, operands: &[Operand]) -> Result<(Two<Scalar>, Conditions)> {
        if let Some((result, met)) = self.on_plain_scalars(operands) {
            return Ok((smallvec![result], met));
        }
        let (chosen, inputs) = self.prepare(cx, operands, &Call::default())?;
        let mut items = Two::new();
        for (input, &dtype) in inputs.iter().zip(chosen.inputs()) {
            items.push(match input {
                Input::Item(item) => *item,
                Input::Array(array) => array.get(&[])?.cast(cx, dtype)?,
            });
        }
        let mut results: Two<_> = chosen.outputs().iter().map(|&dtype| Scalar::zero(dtype)).collect();
        let mut cursors = [Cursor::UNUSED; 4];
        for (slot, item) in items.iter_mut().enumerate().chain((2..).zip(&mut results)) {
            cursors[slot] = item.cursor();
        }
        // SAFETY: each operand is one item of the loop's dtype.
        let met = unsafe { (chosen.kernel)(&cursors, 1, false) };
        Ok((results, met))
    }

    /// `outer`: every item of `a` with every item of `b`.
    pub fn outer(self, cx: &mut dyn Context, a: &Array, b: &Array, call: &Call) -> Result<Two<Array>> {
        if self.inputs() != 2 {
            bail!(Value, "outer product only supported for binary functions");
        }
        let column =
            a.expand_dims(&(a.rank()..a.rank() + b.rank()).map(|axis| axis as isize).collect::<PerAxis<_>>())?;
        self.call(cx, &[(&column).into(), b.into()], call)
    }
}

/// A Python `int` compares with integers of any dtype. One beyond their range might as well be an infinity.
fn compare_any_integers(operands: &mut [Operand]) {
    if let [Operand::Number(a @ Number::Int(_)), Operand::Number(b @ Number::Int(_))] = operands
        && let (Number::Int(left), Number::Int(right)) = (*a, *b)
    {
        (*a, *b) = (Number::Int(left.cmp(&right) as i128), Number::Int(0));
    }
    for side in 0..2 {
        let (Operand::Number(number), Type::Strong(dtype)) = (operands[side], operands[1 - side].type_of()) else {
            continue;
        };
        let beyond = match (number, dtype.range()) {
            (Number::Int(value), Some(range)) => !range.contains(&value),
            (Number::HugeInt(_), Some(_)) => true,
            _ => false,
        };
        if beyond {
            operands[side] = Scalar::new(f64::INFINITY.copysign(number.to_complex().re)).into();
        }
    }
}

/// The order of the axes of a new result, slowest first.
pub(crate) fn result_axes<'a, I: Iterator<Item = &'a Array>>(
    shape: &[usize],
    order: Order,
    arrays: impl Fn() -> I,
) -> PerAxis<usize> {
    match order {
        _ if shape.len() < 2 => axes_in(Order::C, shape.len()),
        Order::A if arrays().all(Array::is_f_contiguous) => axes_in(Order::F, shape.len()),
        Order::K => {
            let strides: SmallVec<[_; MAX_OPERANDS]> = arrays().map(|array| array.strides_in(shape)).collect();
            common_axes(shape, &strides.iter().map(|strides| &strides[..]).collect::<SmallVec<[_; MAX_OPERANDS]>>())
        }
        order => axes_in(order, shape.len()),
    }
}
