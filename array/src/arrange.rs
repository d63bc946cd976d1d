//! Kernels that move items into new arrangements. Those that only restride are in `view`.

use crate::copy::check_cast;
use crate::error::{Tuple, bail, error};
use crate::index::Selection;
use crate::shape::{broadcast_shapes, check_index, common_axes_from_slowest};
use crate::ufunc::result_axes;
use crate::walk::{Cursors, Walk};
use crate::{Array, Casting, Context, DType, Index, Operand, Order, Pace, PerAxis, Result, Slice, Type};
use crate::{Complex, Element, check_axis, result_type};

/// What `take` and `put` do with a position beyond the axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutOfBounds {
    #[default]
    Raise,
    Wrap,
    Clip,
}

fn too_big() -> crate::Error {
    error!(Value, "array is too big; its length would overflow")
}

/// Joins arrays along an axis, or end to end if there is none.
pub fn concatenate(
    cx: &mut dyn Context,
    arrays: &[&Array],
    axis: Option<isize>,
    dtype: Option<DType>,
    casting: Casting,
) -> Result<Array> {
    let Some(common) = result_type(arrays.iter().map(|array| Type::Strong(array.dtype()))) else {
        bail!(Value, "need at least one array to concatenate");
    };
    let Some(axis) = axis else {
        let flat = arrays.iter().map(|array| array.ravel(cx, Order::C)).collect::<Result<Vec<_>>>()?;
        return concatenate(cx, &flat.iter().collect::<Vec<_>>(), Some(0), dtype, casting);
    };
    let mut shape = PerAxis::from_slice(arrays[0].shape());
    let rank = shape.len();
    if rank == 0 {
        bail!(Value, "zero-dimensional arrays cannot be concatenated");
    }
    let axis = check_axis(axis, rank)?;
    for (number, array) in arrays.iter().enumerate().skip(1) {
        if array.rank() != rank {
            bail!(
                Value,
                "all the input arrays must have same number of dimensions, but the array at index 0 has {rank} \
                 dimension(s) and the array at index {number} has {} dimension(s)",
                array.rank()
            );
        } else if let Some(other) = (0..rank).find(|&other| other != axis && array.shape()[other] != shape[other]) {
            bail!(
                Value,
                "all the input array dimensions except for the concatenation axis must match exactly, but along \
                 dimension {other}, the array at index 0 has size {} and the array at index {number} has size {}",
                shape[other],
                array.shape()[other]
            );
        }
        shape[axis] = shape[axis].checked_add(array.shape()[axis]).ok_or_else(too_big)?;
    }
    // Here a stride of zero has its say, as the smallest. Only an axis of length 1 has none.
    let weight =
        |(&len, stride): (&usize, &isize)| if len == 1 { 0 } else { stride.saturating_abs().saturating_add(1) };
    let strides: PerAxis<PerAxis<_>> =
        arrays.iter().map(|array| array.shape().iter().zip(array.strides()).map(weight).collect()).collect();
    let axes = common_axes_from_slowest(&shape, &strides.iter().map(|strides| &strides[..]).collect::<PerAxis<_>>());
    // SAFETY: the parts cover the whole.
    let (result, mut start) = (unsafe { Array::unfilled_along(cx, dtype.unwrap_or(common), &shape, &axes) }?, 0);
    let mut pace = Pace::default();
    for array in arrays {
        result.narrow(axis, start, array.shape()[axis])?.copyto(cx, array, casting, None)?;
        start += array.shape()[axis];
        pace.advance(cx, array.size() + 1)?;
    }
    Ok(result)
}

/// `where(condition, then, otherwise)`
pub fn choose_where(cx: &mut dyn Context, condition: &Array, then: Operand, otherwise: Operand) -> Result<Array> {
    let dtype = result_type([then.type_of(), otherwise.type_of()]).expect("there are two operands");
    let mut convert = |operand| match operand {
        // NumPy casts a Python number here, so an `int` wraps.
        Operand::Number(number) if let Ok(strong) = number.to_strong() => {
            let scalar = strong.cast(cx, dtype)?;
            Array::from_scalar(cx, scalar)
        }
        _ => Ok(operand.to_array(cx, dtype)?.into_owned()),
    };
    let (then, otherwise) = (convert(then)?, convert(otherwise)?);
    let shape = broadcast_shapes(&[condition.shape(), then.shape(), otherwise.shape()])?;
    let axes = result_axes(&shape, Order::K, || [condition, &then, &otherwise].into_iter());
    let (mask, then, otherwise) =
        (condition.to_dtype(cx, DType::Bool)?, then.to_dtype(cx, dtype)?, otherwise.to_dtype(cx, dtype)?);
    // SAFETY: the walk writes every item.
    let result = unsafe { Array::unfilled_along(cx, dtype, &shape, &axes) }?;
    let strides = [&mask, &then, &otherwise, &result].map(|array| array.strides_in(&shape));
    let starts = [mask.readable()?, then.readable()?, otherwise.readable()?, result.writeable()?];
    let select = match dtype.size() {
        1 => select::<u8>,
        2 => select::<u16>,
        4 => select::<u32>,
        8 => select::<u64>,
        _ => select::<Complex<f64>>,
    };
    let walk = Walk::new(&shape, &axes, &strides.each_ref().map(|strides| &strides[..]));
    walk.runs(cx, &starts, Pace::BATCH, &mut |_, cursors, len| {
        // SAFETY: each operand has its own strides in this shape, and all but the mask have items of this size.
        unsafe { select(cursors, len) };
        Ok(())
    })?;
    Ok(result)
}

/// # Safety
/// The cursors must reach `len` bools, two runs of `len` readable `T`s, and `len` writeable ones.
unsafe fn select<T: Element>(&[mask, then, otherwise, out, _]: &Cursors, len: usize) {
    for index in 0..len {
        // SAFETY: the caller vouches for the items.
        unsafe {
            let from =
                std::hint::select_unpredictable(bool::read(mask.item(index)), then.item(index), otherwise.item(index));
            T::read(from).write(out.item(index));
        }
    }
}

impl Array {
    /// The array and an axis of it, or with no axis given, the array flattened and its only axis.
    pub(crate) fn along(&self, cx: &mut dyn Context, axis: Option<isize>) -> Result<(Array, usize)> {
        match axis {
            Some(axis) if self.rank() > 0 => Ok((self.clone(), check_axis(axis, self.rank())?)),
            _ => Ok((self.reshape(cx, &[-1], Order::C)?, check_axis(axis.unwrap_or(0), 1)?)),
        }
    }

    /// These indices as positions among `len`, with at least one axis.
    fn to_positions(&self, cx: &mut dyn Context, axis: usize, len: usize, mode: OutOfBounds) -> Result<Array> {
        check_cast(self.dtype(), DType::Int64, Casting::SameKind)?;
        if len == 0 && self.size() > 0 {
            bail!(Index, "cannot do a non-empty take from an empty axes.");
        }
        let indices = self.to_dtype(cx, DType::Int64)?;
        Array::build(cx, if self.rank() == 0 { &[1] } else { self.shape() }, |cx, positions: &mut [i64]| {
            let mut next = 0;
            indices.for_each(cx, |index: i64| {
                positions[next] = match mode {
                    OutOfBounds::Raise => check_index(index as isize, axis, len)? as i64,
                    OutOfBounds::Wrap => index.rem_euclid(len as i64),
                    OutOfBounds::Clip => index.clamp(0, len as i64 - 1),
                };
                next += 1;
                Ok(())
            })
        })
    }

    fn take_positions(&self, cx: &mut dyn Context, positions: &Array, axis: usize) -> Result<Array> {
        let mut index = vec![Index::Slice(Slice::default()); axis];
        index.push(Index::Array(positions));
        Selection::new(cx, self, &index)?.gather_in_c_order(cx)
    }

    pub fn take(&self, cx: &mut dyn Context, indices: &Array, axis: Option<isize>, mode: OutOfBounds) -> Result<Array> {
        let (array, axis) = self.along(cx, axis)?;
        let (before, after) = (&array.shape()[..axis], &array.shape()[axis + 1..]);
        // NumPy checks an index only when it has somewhere to take it from.
        let is_unchecked = before.contains(&0) || (after.contains(&0) && !matches!(mode, OutOfBounds::Raise));
        if is_unchecked && indices.dtype().is_integer() {
            return Array::zeros(cx, array.dtype(), &[before, indices.shape(), after].concat(), Order::C);
        }
        let positions = indices.to_positions(cx, axis, array.shape()[axis], mode)?;
        let taken = array.take_positions(cx, &positions, axis)?;
        if indices.rank() == 0 { taken.without_axes(&[axis]) } else { Ok(taken) }
    }

    /// Stores values, repeated as needed, at positions counted in C order.
    pub fn put(&self, cx: &mut dyn Context, indices: &Array, values: &Array, mode: OutOfBounds) -> Result<()> {
        self.writeable()?;
        let mode = if values.size() == 0 { OutOfBounds::Clip } else { mode };
        let positions = indices.to_positions(cx, 0, self.size(), mode)?.ravel(cx, Order::C)?;
        if values.size() == 0 {
            return Ok(());
        }
        let values = values.tile_flat(cx, positions.size())?;
        let flat = self.reshape(cx, &[-1], Order::C)?;
        flat.assign_index(cx, &[Index::Array(&positions)], (&values).into())?;
        if flat.owner() != self.owner() {
            self.copy_from(cx, &flat.try_reshape(self.shape(), Order::C)?.expect("a copy is contiguous"), None)?;
        }
        Ok(())
    }

    /// The items, of which there must be some, repeated until there are `len`.
    fn tile_flat(&self, cx: &mut dyn Context, len: usize) -> Result<Array> {
        self.ravel(cx, Order::C)?.tile(cx, &[len.div_ceil(self.size())])?.narrow(0, 0, len)
    }

    /// Repeats each item along an axis, by one count or by a count for each.
    pub fn repeat(&self, cx: &mut dyn Context, counts: &Array, axis: Option<isize>) -> Result<Array> {
        check_cast(counts.dtype(), DType::Int64, Casting::Safe)?;
        let (array, axis) = self.along(cx, axis)?;
        let len = array.shape()[axis];
        if !counts.broadcasts_to(&[len]) {
            bail!(Value, "operands could not be broadcast together with shape ({len},) {}", Tuple(counts.shape()));
        }
        let counts = counts.to_dtype(cx, DType::Int64)?.broadcast_to(&[len])?.to_scratch::<i64>(cx)?;
        if counts.iter().any(|&count| count < 0) {
            bail!(Value, "repeats may not contain negative values.");
        }
        let total = counts.iter().try_fold(0usize, |total, &count| total.checked_add(count as usize));
        let positions = Array::build(cx, &[total.ok_or_else(too_big)?], |cx, positions: &mut [i64]| {
            let sources = (0..).zip(counts.iter()).flat_map(|(at, &count)| std::iter::repeat_n(at, count as usize));
            let mut pace = Pace::default();
            positions.iter_mut().zip(sources).try_for_each(|(position, source)| {
                *position = source;
                pace.advance(cx, 1)
            })
        })?;
        array.take_positions(cx, &positions, axis)
    }

    /// Repeats the whole array, so many times along each of the last axes.
    pub fn tile(&self, cx: &mut dyn Context, counts: &[usize]) -> Result<Array> {
        let rank = self.rank().max(counts.len());
        if counts.iter().all(|&count| count == 1) {
            // As in NumPy, that is a plain copy, which keeps the order in memory.
            let padded: PerAxis<usize> =
                std::iter::repeat_n(1, rank - self.rank()).chain(self.shape().iter().copied()).collect();
            return Ok(self
                .copy(cx, Order::K)?
                .try_reshape(&padded, Order::C)?
                .expect("axes of one item need no copy"));
        }
        let (mut shape, mut spread, mut strides) = (PerAxis::new(), PerAxis::new(), PerAxis::new());
        for axis in 0..rank {
            let count = (axis + counts.len()).checked_sub(rank).map_or(1, |axis| counts[axis]);
            let own = (axis + self.rank()).checked_sub(rank);
            let (len, stride) = own.map_or((1, 0), |axis| (self.shape()[axis], self.strides()[axis]));
            shape.push(len.checked_mul(count).ok_or_else(too_big)?);
            for (len, stride) in [(count, 0), (len, stride)].into_iter().filter(|&(len, _)| len != 1) {
                spread.push(len);
                strides.push(stride);
            }
        }
        let tiled = self.as_strided(0, self.dtype(), &spread, &strides)?.copy(cx, Order::C)?;
        Ok(tiled.try_reshape(&shape, Order::C)?.expect("a copy is contiguous"))
    }

    /// Rotates the items along an axis, or in C order if there is none.
    pub fn roll(&self, cx: &mut dyn Context, shift: isize, axis: Option<isize>) -> Result<Array> {
        let Some(axis) = axis else {
            let rolled = self.ravel(cx, Order::C)?.roll(cx, shift, Some(0))?;
            return Ok(rolled.try_reshape(self.shape(), Order::C)?.expect("a copy is contiguous"));
        };
        let axis = check_axis(axis, self.rank())?;
        let (len, result) = (self.shape()[axis], self.zeros_like(cx, self.dtype(), Order::K)?);
        let moved = shift.rem_euclid(len.max(1) as isize) as usize;
        result.narrow(axis, moved, len - moved)?.copy_from(cx, &self.narrow(axis, 0, len - moved)?, None)?;
        result.narrow(axis, 0, moved)?.copy_from(cx, &self.narrow(axis, len - moved, moved)?, None)?;
        Ok(result)
    }

    /// The positions of the items that are not zero, in C order: an array for each axis.
    pub fn nonzero(&self, cx: &mut dyn Context) -> Result<Vec<Array>> {
        let rank = self.rank();
        if rank == 0 {
            bail!(Value, "Calling nonzero on 0d arrays is not allowed. Use np.atleast_1d(scalar).nonzero() instead.");
        }
        let truths = self.to_dtype(cx, DType::Bool)?;
        let count = truths.count_nonzero(cx)?;
        let table = Array::build(cx, &[count, rank], |cx, table: &mut [i64]| {
            let (mut rows, mut position) = (table.chunks_exact_mut(rank), PerAxis::from_elem(0, rank));
            truths.for_each(cx, |truth: bool| {
                if truth && let Some(row) = rows.next() {
                    row.copy_from_slice(&position);
                }
                for (index, &len) in position.iter_mut().zip(self.shape()).rev() {
                    *index += 1;
                    if *index < len as i64 {
                        break;
                    }
                    *index = 0;
                }
                Ok(())
            })
        })?;
        (0..rank).map(|axis| table.narrow(1, axis, 1)?.without_axes(&[1])).collect()
    }
}
