//! The ufunc methods in which one result feeds another: `accumulate` and `at`.

use super::reduce::check_out;
use super::runner::Runner;
use super::{Ufunc, result_axes};
use crate::error::bail;
use crate::index::Selection;
use crate::operand::warn_of_lost_part;
use crate::walk::{Cursor, Walk};
use crate::{Array, Casting, Conditions, Context, DType, Index, Operand, Order, Pace, Result, Type, check_axis};

impl Ufunc {
    /// The running results along an axis, strictly in order.
    pub fn accumulate(
        self,
        cx: &mut dyn Context,
        array: &Array,
        axis: isize,
        dtype: Option<DType>,
        out: Option<&Array>,
    ) -> Result<Array> {
        if array.rank() == 0 {
            bail!(Type, "cannot accumulate on a scalar");
        }
        let axis = check_axis(axis, array.rank())?;
        let chosen = self.resolve_reduction(array.dtype(), dtype, out.map(Array::dtype))?;
        if chosen.inputs()[1] != chosen.outputs()[0] {
            bail!(Type, "the resolved dtypes are not compatible with {}.accumulate", self.name());
        } else if let Some(out) = out {
            check_out(out, array.shape(), self.name())?;
        }
        let axes = result_axes(array.shape(), Order::K, || std::iter::once(array));
        let result = Array::zeros_along(cx, chosen.outputs()[0], array.shape(), &axes)?;
        warn_of_lost_part(cx, array.dtype(), result.dtype())?;
        let mut met: Conditions = result.copy_from(cx, array, None)?;
        if result.size() > 0 {
            let steps = array.shape()[axis] - 1;
            let (before, after) = (result.narrow(axis, 0, steps)?, result.narrow(axis, 1, steps)?);
            let starts = [before.readable()?, after.writeable()?, after.writeable()?];
            let walk = Walk::new(after.shape(), &axes, &[result.strides(); 3]);
            let lag = result.strides()[axis] as usize / result.dtype().size();
            walk.runs(cx, &starts, Pace::BATCH, &mut |_, &[a, b, x, ..], len| {
                // SAFETY: both are views of the result, with the walk's shape and strides and the loop's dtype.
                met |= unsafe { (chosen.kernel)(&[a, b, x, Cursor::UNUSED], len, len > lag) };
                Ok(())
            })?;
        }
        self.deliver(cx, result, out, met, "accumulate")
    }

    /// `at`: updates `array[index]` in place, once for each time that an item is named.
    pub fn at(self, cx: &mut dyn Context, array: &Array, index: &[Index], operand: Option<Operand>) -> Result<()> {
        match (self.inputs(), self.outputs(), operand) {
            (_, 2, _) => bail!(Value, "Only single output ufuncs supported at this time"),
            (2, _, None) => bail!(Value, "second operand needed for ufunc"),
            (1, _, Some(_)) => bail!(Value, "second operand provided when ufunc is unary"),
            _ => array.writeable()?,
        };
        let values = match operand {
            Some(Operand::Array(values)) if values.may_overlap(array) => Some(values.copy(cx, Order::K)?),
            Some(Operand::Array(values)) => Some(values.clone()),
            Some(Operand::Scalar(value)) => Some(Array::from_scalar(cx, value)?),
            Some(Operand::Number(value)) => Some(Array::from_scalar(cx, value.to_strong()?)?),
            None => None,
        };
        let stored = [array.dtype(), values.as_ref().unwrap_or(array).dtype()];
        let chosen = self.resolve(&stored.map(Type::Strong)[..self.inputs()], None, Casting::Unsafe)?;
        warn_of_lost_part(cx, chosen.outputs()[0], array.dtype())?;
        let selection = Selection::new(cx, array, index)?;
        let values = values.map(|values| values.broadcast_to(selection.shape())).transpose()?;
        let mut runner = Runner::new(chosen, &stored, &[array.dtype()]);
        selection.pair_with(cx, values.as_ref(), &mut |items, values, len| {
            // SAFETY: these are runs of the array and of the values, whose dtypes the runner knows.
            unsafe { runner.run(&[items, values, items, Cursor::UNUSED], len, true) }
        })?;
        runner.met.report(cx, "at")
    }
}
