//! Copying and casting whole arrays.

use crate::error::{Tuple, bail};
use crate::operand::warn_of_lost_part;
use crate::ops::cast;
use crate::ufunc::result_axes;
use crate::ufunc::runner::{Runner, between};
use crate::walk::Walk;
use crate::{Array, Casting, Conditions, Context, DType, Operand, Order, Pace, Result};

pub(crate) fn check_cast(from: DType, to: DType, casting: Casting) -> Result<()> {
    if !from.can_cast(to, casting) {
        let rule = casting.name();
        bail!(Type, "Cannot cast array data from dtype('{from}') to dtype('{to}') according to the rule '{rule}'");
    }
    Ok(())
}

pub(crate) fn check_mask(mask: &Array) -> Result<()> {
    check_cast(mask.dtype(), DType::Bool, Casting::Safe)
}

impl Array {
    pub fn zeros_like(&self, cx: &mut dyn Context, dtype: DType, order: Order) -> Result<Array> {
        Array::zeros_along(cx, dtype, self.shape(), &self.axes_for(order))
    }

    /// Zeros of another shape, whose axes lie as a copy's would if they are as many.
    pub fn zeros_ordered_like(
        &self,
        cx: &mut dyn Context,
        dtype: DType,
        shape: &[usize],
        order: Order,
    ) -> Result<Array> {
        match order {
            _ if shape.len() == self.rank() => Array::zeros_along(cx, dtype, shape, &self.axes_for(order)),
            Order::A if self.is_f_contiguous() && !self.is_c_contiguous() => Array::zeros(cx, dtype, shape, Order::F),
            order => Array::zeros(cx, dtype, shape, order),
        }
    }

    /// A copy with the bytes of each real number reversed.
    pub fn byte_swapped(&self, cx: &mut dyn Context) -> Result<Array> {
        let (copy, width) = (self.copy(cx, Order::A)?, self.dtype().real().size());
        let bytes = copy.as_strided(0, DType::UInt8, &[self.nbytes() / width, width], &[width as isize, 1])?;
        bytes.copyto(cx, &bytes.flip(Some(&[1]))?, Casting::No, None).map(|()| copy)
    }

    pub fn copy(&self, cx: &mut dyn Context, order: Order) -> Result<Array> {
        self.astype(cx, self.dtype(), order, Casting::No)
    }

    /// A new array of another dtype, or of the same.
    pub fn astype(&self, cx: &mut dyn Context, dtype: DType, order: Order, casting: Casting) -> Result<Array> {
        check_cast(self.dtype(), dtype, casting)?;
        warn_of_lost_part(cx, self.dtype(), dtype)?;
        // SAFETY: the copy writes every item.
        let result = unsafe { Array::unfilled_along(cx, dtype, self.shape(), &self.axes_for(order)) }?;
        result.copy_from(cx, self, None)?.report(cx, "cast")?;
        Ok(result)
    }

    /// This array if it has the dtype, and otherwise a cast of it.
    pub fn to_dtype(&self, cx: &mut dyn Context, dtype: DType) -> Result<Array> {
        if self.dtype() == dtype { Ok(self.clone()) } else { self.astype(cx, dtype, Order::K, Casting::Unsafe) }
    }

    pub fn fill(&self, cx: &mut dyn Context, value: Operand) -> Result<()> {
        let item = value.to_item(cx, self.dtype())?;
        self.assign(cx, item.into())
    }

    /// `self[...] = value`
    pub fn assign(&self, cx: &mut dyn Context, value: Operand) -> Result<()> {
        self.writeable()?;
        let source = value.to_array(cx, self.dtype())?;
        self.copyto(cx, &source, Casting::Unsafe, None)
    }

    /// `np.copyto(self, source, casting, where=mask)`. It acts as if the source had been copied first.
    pub fn copyto(&self, cx: &mut dyn Context, source: &Array, casting: Casting, mask: Option<&Array>) -> Result<()> {
        self.writeable()?;
        check_cast(source.dtype(), self.dtype(), casting)?;
        let Some(mut source) = source.fit_into(self.shape())? else {
            let (from, into) = (Tuple(source.shape()), Tuple(self.shape()));
            bail!(Value, "could not broadcast input array from shape {from:#} into shape {into:#}");
        };
        warn_of_lost_part(cx, source.dtype(), self.dtype())?;
        if source.is_disturbed_by(self) {
            source = source.copy(cx, Order::K)?;
        }
        let mask = mask.map(|mask| {
            check_mask(mask)?;
            (if mask.may_overlap(self) { mask.copy(cx, Order::K)? } else { mask.clone() }).broadcast_to(self.shape())
        });
        let mask = mask.transpose()?;
        self.copy_from(cx, &source, mask.as_ref())?.report(cx, "cast")
    }

    /// The array without any leading axes of length 1 that the shape lacks, if it then broadcasts to the shape.
    pub(crate) fn fit_into(&self, shape: &[usize]) -> Result<Option<Array>> {
        let extra = self.rank().saturating_sub(shape.len());
        if self.shape()[..extra].iter().any(|&len| len != 1) {
            return Ok(None);
        }
        Ok(Some(self.pick_axes(extra..self.rank())?).filter(|array| array.broadcasts_to(shape)))
    }

    /// Whether writing `out` item by item could change an item of this array before it is read.
    pub(crate) fn is_disturbed_by(&self, out: &Array) -> bool {
        let in_step = || {
            self.readable() == out.readable()
                && self.dtype().size() == out.dtype().size()
                && self.shape() == out.shape()
                && self.strides_in(out.shape()) == out.strides_in(out.shape())
                && !out.may_repeat_items()
        };
        self.may_overlap(out) && !in_step()
    }

    /// False if each axis strides over all the faster ones, so that no two indices can share bytes.
    fn may_repeat_items(&self) -> bool {
        let mut axes: crate::PerAxis<_> =
            self.strides().iter().map(|stride| stride.unsigned_abs()).zip(self.shape()).collect();
        axes.sort_unstable();
        let mut reach = self.dtype().size();
        axes.into_iter().filter(|&(_, &len)| len > 1).any(|(stride, &len)| {
            let repeats = stride < reach;
            reach += stride * (len - 1);
            repeats
        })
    }

    /// Casts items that broadcast to this shape and do not overlap it. A mask must be of bools and have this shape.
    pub(crate) fn copy_from(&self, cx: &mut dyn Context, source: &Array, mask: Option<&Array>) -> Result<Conditions> {
        let (shape, to) = (self.shape(), self.writeable()?);
        if mask.is_none()
            && self.size() <= Pace::BATCH
            && (source.shape() == shape || source.rank() == 0)
            && let (Some(from), Some(to)) = (source.single_run(), self.single_run())
        {
            let kernel = cast::kernel(source.dtype(), self.dtype());
            // SAFETY: both runs have this many items, and the kernel has their dtypes.
            return Ok(unsafe { kernel(&between(from, to), self.size(), false) });
        }
        let (from, flags) = (source.strides_in(shape), mask.unwrap_or(self).strides_in(shape));
        let starts = [source.readable()?, to, to, to, mask.unwrap_or(self).readable()?];
        let axes = result_axes(shape, Order::K, || std::iter::once(self));
        let walk = Walk::new(shape, &axes, &[&from, &from, self.strides(), &from, &flags]);
        let mut runner = Runner::copy(source.dtype(), self.dtype());
        // SAFETY: each operand has its own strides in this shape, and the runner casts between their dtypes.
        walk.runs(cx, &starts, Pace::BATCH, &mut |_, cursors, len| unsafe {
            runner.run_masked(cursors, len, mask.is_some(), false)
        })?;
        Ok(runner.met)
    }

    /// `tobytes`: hands over the items' bytes in C order, a piece at a time.
    pub fn write_bytes(&self, cx: &mut dyn Context, sink: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let (mut buffer, size) = ([0u8; 1 << 14], self.dtype().size());
        let (mut runner, capacity, mut filled) = (Runner::copy(self.dtype(), self.dtype()), buffer.len() / size, 0);
        self.runs(cx, &mut |_, mut items, mut len| {
            while len > 0 {
                let piece = len.min(capacity - filled);
                let to = crate::walk::Cursor { at: buffer[filled * size..].as_mut_ptr(), step: size as isize };
                // SAFETY: the piece is within the run, and within what is left of the buffer.
                unsafe { runner.run(&between(items, to), piece, false) };
                (items, len, filled) = (items.skip(piece), len - piece, (filled + piece) % capacity);
                if filled == 0 {
                    sink(&buffer)?;
                }
            }
            Ok(())
        })?;
        sink(&buffer[..filled * size])
    }
}
