//! `reduceat`: a reduction over each of several stretches of an axis.

use super::Ufunc;
use super::reduce::check_out;

use crate::error::bail;
use crate::items::lanes;
use crate::walk::Cursor;
use crate::{Array, Conditions, Context, DType, Order, Pace, PerAxis, Result, check_axis};

impl Ufunc {
    /// A stretch runs from one of `starts` to the next, or to the end. One that would be empty is its first item.
    pub fn reduce_at(
        self,
        cx: &mut dyn Context,
        array: &Array,
        starts: &Array,
        axis: isize,
        dtype: Option<DType>,
        out: Option<&Array>,
    ) -> Result<Array> {
        if array.rank() == 0 {
            bail!(Type, "cannot reduceat on a scalar");
        }

        let (axis, name) = (check_axis(axis, array.rank())?, self.name());
        let (starts, len) = (starts.as_vector(cx, DType::Int64)?.to_scratch::<i64>(cx)?, array.shape()[axis]);
        if let Some(start) = starts.iter().find(|&&start| !(0..len as i64).contains(&start)) {
            bail!(Index, "index {start} out-of-bounds in {name}.reduceat [0, {len})");
        }
        let chosen = self.resolve_reduction(array.dtype(), dtype, out.map(Array::dtype))?;
        let dtype = chosen.outputs()[0];
        if chosen.inputs()[1] != dtype {
            bail!(Type, "the resolved dtypes are not compatible with {name}.reduceat");
        }
        let mut shape = PerAxis::from_slice(array.shape());
        shape[axis] = starts.len();
        out.map(|out| check_out(out, &shape, name)).transpose()?;
        let (items, result) = (array.to_dtype(cx, dtype)?, Array::zeros(cx, dtype, &shape, Order::C)?);
        let (mut met, mut pace) = (Conditions::NONE, Pace::default());
        lanes(cx, &items.lanes_along(axis)?, &result.lanes_along(axis)?, &mut |cx, items, totals| {
            for (index, &start) in starts.iter().enumerate() {
                let (start, end) = (start as usize, starts.get(index + 1).map_or(len, |&end| end as usize));
                let (total, mut done) = (Cursor { at: totals.item(index), step: 0 }, start + 1);
                // SAFETY: the stretch lies within the lane, and it and its total have the loop's dtype.
                unsafe {
                    std::ptr::copy(items.item(start), total.at, dtype.size());
                    while done < end {
                        let piece = if chosen.sum.is_some() { end - done } else { Pace::BATCH.min(end - done) };
                        met |= match chosen.sum {
                            Some(sum) => sum(cx, total.at, items.skip(done), piece)?,
                            None => (chosen.kernel)(&[total, items.skip(done), total, Cursor::UNUSED], piece, true),
                        };
                        done += piece;
                        pace.advance(cx, piece)?;
                    }
                }
                pace.advance(cx, 1)?;
            }
            Ok(())
        })?;
        self.deliver(cx, result, out, met, "reduceat")
    }
}
