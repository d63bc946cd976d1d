//! Arithmetic on shapes, strides and axes, with no memory involved.

use smallvec::{SmallVec, smallvec};

use crate::error::{Tuple, bail};
use crate::{DType, Result};

/// The most axes that an array can have.
pub const MAX_RANK: usize = 64;

/// One value for each axis, on the stack for the usual ranks.
pub type PerAxis<T> = SmallVec<[T; 4]>;

/// An order of items in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// The last axis is fastest.
    C,
    /// The first axis is fastest.
    F,
    /// `F` if the source is Fortran-contiguous and not C-contiguous, and otherwise `C`.
    A,
    /// As close to the source's as can be.
    #[default]
    K,
}

/// The number of items, if the shape is allowed. Axes of length zero do not excuse the rest from fitting in memory.
pub(crate) fn checked_size(shape: &[usize], dtype: DType) -> Result<usize> {
    if shape.len() > MAX_RANK {
        bail!(Value, "maximum supported dimension for an ndarray is currently {MAX_RANK}, found {}", shape.len());
    }
    match shape.iter().try_fold(dtype.size(), |bytes, &len| bytes.checked_mul(len.max(1))) {
        Some(bytes) if bytes <= isize::MAX as usize => Ok(shape.iter().product()),
        _ => {
            bail!(Value, "array is too big; `arr.size * arr.dtype.itemsize` is larger than the maximum possible size.")
        }
    }
}

/// The axes of an array in C or Fortran order, slowest first.
pub(crate) fn axes_in(order: Order, rank: usize) -> PerAxis<usize> {
    if order == Order::F { (0..rank).rev().collect() } else { (0..rank).collect() }
}

/// Strides that leave no gaps, for a checked shape whose axes lie in the given order, slowest first.
pub(crate) fn dense_strides(shape: &[usize], item_size: usize, axes: &[usize]) -> PerAxis<isize> {
    let mut strides = smallvec![0; shape.len()];
    let mut stride = item_size;
    for &axis in axes.iter().rev() {
        strides[axis] = stride as isize;
        stride *= shape[axis].max(1);
    }
    strides
}

/// The order of axes, slowest first, that suits all the operands. Where they disagree or do not care, C order stands.
pub(crate) fn common_axes(shape: &[usize], operands: &[&[isize]]) -> PerAxis<usize> {
    settle_axes(shape, operands, (0..shape.len()).rev(), |stride, other| stride < other)
}

/// The same for `concatenate`, which starts from the slowest axis. That shows when the operands leave the order open.
pub(crate) fn common_axes_from_slowest(shape: &[usize], operands: &[&[isize]]) -> PerAxis<usize> {
    settle_axes(shape, operands, 0..shape.len(), |stride, other| stride > other).into_iter().rev().collect()
}

/// Puts each axis in front of those before it, then moves it past the ones that it `passes` in every operand.
fn settle_axes(
    shape: &[usize],
    operands: &[&[isize]],
    arrivals: impl Iterator<Item = usize>,
    passes: fn(usize, usize) -> bool,
) -> PerAxis<usize> {
    // `None` if no operand moves along both axes.
    let verdict = |axis: usize, than: usize| {
        let telling = operands.iter().filter(|s| shape[axis] != 1 && shape[than] != 1 && s[axis] != 0 && s[than] != 0);
        telling.map(|s| passes(s[axis].unsigned_abs(), s[than].unsigned_abs())).reduce(|all, this| all && this)
    };
    let mut axes = PerAxis::new();
    for axis in arrivals {
        let mut place = 0;
        for (index, &other) in axes.iter().enumerate() {
            match verdict(axis, other) {
                Some(true) => place = index + 1,
                Some(false) => break,
                None => {}
            }
        }
        axes.insert(place, axis);
    }
    axes
}

/// The shape that all these broadcast to, or `None` if they do not fit.
pub(crate) fn try_broadcast(shapes: &[&[usize]]) -> Option<PerAxis<usize>> {
    let mut result: PerAxis<usize> = smallvec![1; shapes.iter().map(|shape| shape.len()).max().unwrap_or(0)];
    for shape in shapes {
        for (common, &len) in result.iter_mut().rev().zip(shape.iter().rev()) {
            if *common == 1 {
                *common = len;
            } else if len != 1 && len != *common {
                return None;
            }
        }
    }
    Some(result)
}

/// The shape that all these broadcast to.
pub fn broadcast_shapes(shapes: &[&[usize]]) -> Result<PerAxis<usize>> {
    let Some(shape) = try_broadcast(shapes) else {
        bail!(Value, "operands could not be broadcast together with shapes {}", list_shapes(shapes));
    };
    checked_size(&shape, DType::Bool)?;
    Ok(shape)
}

pub(crate) fn list_shapes(shapes: &[&[usize]]) -> String {
    shapes.iter().map(|shape| format!("{:#} ", Tuple(shape))).collect()
}

/// A position among `len`, counted from the end if negative.
#[inline]
pub(crate) fn wrap_index(index: isize, len: usize) -> Option<usize> {
    let position = if index < 0 { len.wrapping_add_signed(index) } else { index as usize };
    (position < len).then_some(position)
}

/// An index along an axis, counted from the end if negative.
#[inline]
pub(crate) fn check_index(index: isize, axis: usize, len: usize) -> Result<usize> {
    match wrap_index(index, len) {
        Some(position) => Ok(position),
        None => bail!(Index, "index {index} is out of bounds for axis {axis} with size {len}"),
    }
}

/// An axis, counted from the end if negative.
pub fn check_axis(axis: isize, rank: usize) -> Result<usize> {
    match wrap_index(axis, rank) {
        Some(axis) => Ok(axis),
        None => bail!(Axis, "axis {axis} is out of bounds for array of dimension {rank}"),
    }
}

/// Distinct axes, each counted from the end if negative.
pub fn check_axes(axes: &[isize], rank: usize) -> Result<PerAxis<usize>> {
    let mut checked = PerAxis::new();
    for &axis in axes {
        let axis = check_axis(axis, rank)?;
        if checked.contains(&axis) {
            bail!(Value, "duplicate value in 'axis'");
        }
        checked.push(axis);
    }
    Ok(checked)
}

/// The offsets of the lowest byte and of the byte after the highest, for a shape with items. `None` if they overflow.
pub(crate) fn extent(shape: &[usize], strides: &[isize], item_size: usize) -> Option<(isize, isize)> {
    shape.iter().zip(strides).try_fold((0isize, item_size as isize), |(low, high), (&len, &stride)| {
        let reach = stride.checked_mul(len as isize - 1)?;
        Some(if reach < 0 { (low.checked_add(reach)?, high) } else { (low, high.checked_add(reach)?) })
    })
}
