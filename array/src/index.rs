//! Indexing, for reading and for assignment.
//!
//! Integers, slices, `...` and `None` make a view. Index arrays and masks become one table of byte offsets into that
//! view, all checked before any item moves.

use smallvec::{SmallVec, smallvec};

use crate::error::{Tuple, bail};
use crate::operand::warn_of_lost_part;
use crate::ops::cast;
use crate::shape::{axes_in, check_index, checked_size, list_shapes, try_broadcast};
use crate::ufunc::result_axes;
use crate::ufunc::runner::between;
use crate::walk::{Cursor, Walk};
use crate::{
    Array, Conditions, Context, DType, Kind, MAX_RANK, Operand, Order, Pace, PerAxis, Result, Scalar, Scratch,
};

/// `start:stop:step`. A bound beyond `isize` may be given as the nearest one within it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slice {
    pub start: Option<isize>,
    pub stop: Option<isize>,
    pub step: Option<isize>,
}

impl Slice {
    /// The first position, the number of items and the step, along an axis of length `len`.
    pub fn resolve(self, len: usize) -> Result<(usize, usize, isize)> {
        let (step, len) = (self.step.unwrap_or(1), len as isize);
        let (low, high) = if step < 0 { (-1, len - 1) } else { (0, len) };
        let clamp = |bound: isize| (if bound < 0 { bound + len } else { bound }).clamp(low, high);
        let (start, distance) = match step {
            0 => bail!(Value, "slice step cannot be zero"),
            1.. => {
                let start = self.start.map_or(low, clamp);
                (start, self.stop.map_or(high, clamp) - start)
            }
            _ => {
                let start = self.start.map_or(high, clamp);
                (start, start - self.stop.map_or(low, clamp))
            }
        };
        Ok(if distance <= 0 {
            (0, 0, 1)
        } else {
            (start as usize, (distance as usize).div_ceil(step.unsigned_abs()), step)
        })
    }
}

/// One part of a subscript.
#[derive(Clone, Copy, Debug)]
pub enum Index<'a> {
    Int(isize),
    Slice(Slice),
    Ellipsis,
    NewAxis,
    /// Integers, or a mask. A Python `bool` is a mask with no axes.
    Array(&'a Array),
}

/// What a subscript gives.
#[derive(Clone, Debug)]
pub enum Indexed {
    Scalar(Scalar),
    View(Array),
    Copy(Array),
}

/// The positions that one index array names along one axis.
struct Pick {
    positions: Array,
    /// The axis in the indexed array, for messages.
    axis: usize,
    len: usize,
    stride: isize,
}

/// The items that a subscript names.
pub(crate) struct Selection<'a> {
    array: &'a Array,
    /// From the array's first item to the view's.
    offset: isize,
    shape: PerAxis<usize>,
    /// Zero along the picked axes.
    strides: PerAxis<isize>,
    /// The axes that come from index arrays.
    picked: std::ops::Range<usize>,
    /// The offset of each pick, in C order, or `None` for a plain view.
    offsets: Option<Scratch<isize>>,
    /// The order of the picked axes in a copy, slowest first.
    picked_order: PerAxis<usize>,
}

fn is_mask(array: &Array) -> bool {
    array.dtype() == DType::Bool
}

/// The number of axes that `...` stands for.
fn axes_left_over(index: &[Index], rank: usize) -> Result<usize> {
    let (mut used, mut ellipses) = (0, 0);
    for part in index {
        match part {
            Index::Ellipsis => ellipses += 1,
            Index::NewAxis => {}
            Index::Array(mask) if is_mask(mask) => used += mask.rank(),
            Index::Array(array) if !array.dtype().is_integer() => {
                bail!(Index, "arrays used as indices must be of integer (or boolean) type")
            }
            _ => used += 1,
        }
    }
    if ellipses > 1 {
        bail!(Index, "an index can only have a single ellipsis ('...')");
    } else if used > rank {
        bail!(Index, "too many indices for array: array is {rank}-dimensional, but {used} were indexed");
    }
    Ok(rank - used)
}

/// The position that a part names, if it is an integer or an array of one with no axes.
fn as_int(part: &Index) -> Result<Option<isize>> {
    Ok(match part {
        Index::Int(position) => Some(*position),
        Index::Array(array) if array.rank() == 0 && array.dtype().is_integer() => {
            array.get(&[])?.cast_quietly(DType::Int64).0.get::<i64>().map(|position| position as isize)
        }
        _ => None,
    })
}

impl<'a> Selection<'a> {
    pub fn new(cx: &mut dyn Context, array: &'a Array, index: &[Index]) -> Result<Selection<'a>> {
        let left_over = axes_left_over(index, array.rank())?;
        let (lens, steps) = (array.shape(), array.strides());
        let (mut shape, mut strides) = (PerAxis::new(), PerAxis::new());
        let (mut picks, mut offset, mut axis) = (SmallVec::<[Pick; 2]>::new(), 0isize, 0);
        // Picked axes stand where their indices do, if those and the integers are all adjacent, and otherwise first.
        let (mut place, mut previous) = (None, 0);
        for (number, part) in index.iter().enumerate() {
            if matches!(part, Index::Int(_) | Index::Array(_)) {
                place = Some(if place.is_some() && previous + 1 != number { 0 } else { place.unwrap_or(shape.len()) });
                previous = number;
            }
            match (*part, as_int(part)?) {
                (Index::Int(position), _) | (_, Some(position)) => {
                    offset = offset
                        .wrapping_add(steps[axis].wrapping_mul(check_index(position, axis, lens[axis])? as isize));
                    axis += 1;
                }
                (Index::Slice(slice), _) => {
                    let (start, len, step) = slice.resolve(lens[axis])?;
                    offset = offset.wrapping_add(steps[axis].wrapping_mul(start as isize));
                    shape.push(len);
                    strides.push(steps[axis].wrapping_mul(step));
                    axis += 1;
                }
                (Index::Ellipsis, _) => {
                    shape.extend_from_slice(&lens[axis..axis + left_over]);
                    strides.extend_from_slice(&steps[axis..axis + left_over]);
                    axis += left_over;
                }
                (Index::NewAxis, _) => {
                    shape.push(1);
                    strides.push(0);
                }
                (Index::Array(mask), _) if is_mask(mask) && mask.rank() == 0 => {
                    let count = usize::from(mask.get(&[])? == Scalar::new(true));
                    picks.push(Pick {
                        positions: Array::zeros(cx, DType::Int64, &[count], Order::C)?,
                        axis,
                        len: 1,
                        stride: 0,
                    });
                }
                (Index::Array(mask), _) if is_mask(mask) => {
                    for (&own, positions) in mask.shape().iter().zip(mask.nonzero(cx)?) {
                        let len = lens[axis];
                        if own != len && own != 0 {
                            bail!(
                                Index,
                                "boolean index did not match indexed array along axis {axis}; size of axis is {len} \
                                 but size of corresponding boolean axis is {own}"
                            );
                        }
                        picks.push(Pick { positions, axis, len, stride: steps[axis] });
                        axis += 1;
                    }
                }
                (Index::Array(positions), _) => {
                    picks.push(Pick {
                        positions: positions.to_dtype(cx, DType::Int64)?,
                        axis,
                        len: lens[axis],
                        stride: steps[axis],
                    });
                    axis += 1;
                }
            }
        }
        shape.extend_from_slice(&lens[axis..]);
        strides.extend_from_slice(&steps[axis..]);
        let mut selection =
            Selection { array, offset, shape, strides, picked: 0..0, offsets: None, picked_order: smallvec![] };
        if !picks.is_empty() {
            selection.pick(cx, &picks, place.unwrap_or(0))?;
        }
        if selection.shape.len() > MAX_RANK {
            bail!(
                Index,
                "number of dimensions must be within [0, {MAX_RANK}], indexing result would have {}",
                selection.shape.len()
            );
        }
        checked_size(&selection.shape, array.dtype())?;
        Ok(selection)
    }

    fn pick(&mut self, cx: &mut dyn Context, picks: &[Pick], place: usize) -> Result<()> {
        let shapes: PerAxis<_> = picks.iter().map(|pick| pick.positions.shape()).collect();
        let Some(common) = try_broadcast(&shapes) else {
            bail!(
                Index,
                "shape mismatch: indexing arrays could not be broadcast together with shapes {}",
                list_shapes(&shapes)
            );
        };
        let mut offsets = Scratch::new(cx, checked_size(&common, DType::Int64)?, 0isize)?;
        for pick in picks {
            let mut slots = offsets.iter_mut();
            pick.positions.broadcast_to(&common)?.for_each(cx, |position: i64| {
                let position = check_index(position as isize, pick.axis, pick.len)? as isize;
                let slot = slots.next().expect("there is an offset for each position");
                *slot = slot.wrapping_add(position.wrapping_mul(pick.stride));
                Ok(())
            })?;
        }
        self.shape.insert_from_slice(place, &common);
        self.strides.insert_many(place, common.iter().map(|_| 0));
        self.picked = place..place + common.len();
        self.picked_order = result_axes(&common, Order::K, || picks.iter().map(|pick| &pick.positions));
        self.offsets = Some(offsets);
        Ok(())
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The axes that do not come from index arrays.
    fn sliced(&self) -> PerAxis<usize> {
        (0..self.shape.len()).filter(|axis| !self.picked.contains(axis)).collect()
    }

    fn view(&self) -> Result<Array> {
        self.array.as_strided(self.offset, self.array.dtype(), &self.shape, &self.strides)
    }

    /// Calls `run` with runs of the selected items, pick by pick, and with the matching runs of `other`, which must
    /// broadcast to the selection.
    pub fn pair_with(
        &self,
        cx: &mut dyn Context,
        other: Option<&Array>,
        run: &mut dyn FnMut(Cursor, Cursor, usize),
    ) -> Result<()> {
        let first = self.array.readable()?.wrapping_offset(self.offset);
        let (other_first, other_strides) = match other {
            Some(other) => (other.readable()?, other.strides_in(&self.shape)),
            None => (std::ptr::null_mut(), smallvec![0; self.shape.len()]),
        };
        let block = Walk::new(&self.shape, &self.sliced(), &[&self.strides, &other_strides]);
        let block_size: usize = block.axes.iter().map(|axis| axis.len).product();
        let picks = Walk::new(&self.shape, &self.picked.clone().collect::<PerAxis<_>>(), &[&other_strides]);
        let (mut offsets, mut pace) = (self.offsets.as_deref().unwrap_or(&[0]).iter(), Pace::default());
        picks.rows(&[other_first], &mut |row, len| {
            for (pick, &offset) in offsets.by_ref().take(len).enumerate() {
                let (item, other) = (first.wrapping_offset(offset), row[0].item(pick));
                if block_size == 1 {
                    run(Cursor { at: item, step: 0 }, Cursor { at: other, step: 0 }, 1);
                } else {
                    block.runs(cx, &[item, other], Pace::BATCH, &mut |_, cursors, len| {
                        run(cursors[0], cursors[1], len);
                        Ok(())
                    })?;
                }
                pace.advance(cx, block_size + 1)?;
            }
            Ok(())
        })
    }

    /// Copies the items to a new array whose axes lie in this order.
    fn gather_along(&self, cx: &mut dyn Context, axes: &[usize]) -> Result<Array> {
        let dtype = self.array.dtype();
        let (result, copy) = (Array::zeros_along(cx, dtype, &self.shape, axes)?, cast::kernel(dtype, dtype));
        self.pair_with(cx, Some(&result), &mut |from, to, len| {
            // SAFETY: these are runs of the array and of the new one, which have the same dtype.
            unsafe { copy(&between(from, to), len, false) };
        })?;
        Ok(result)
    }

    pub fn gather_in_c_order(&self, cx: &mut dyn Context) -> Result<Array> {
        self.gather_along(cx, &axes_in(Order::C, self.shape.len()))
    }

    /// As in NumPy, the picked axes are the slowest in memory wherever they stand, and the rest keep their order.
    fn gather(&self, cx: &mut dyn Context) -> Result<Array> {
        let mut sliced = self.sliced();
        sliced.sort_by_key(|&axis| std::cmp::Reverse(self.strides[axis].unsigned_abs()));
        let alone = sliced.iter().all(|&axis| self.shape[axis] == 1);
        let picked = if alone { self.picked_order.clone() } else { axes_in(Order::C, self.picked.len()) };
        let axes: PerAxis<_> = picked.iter().map(|axis| self.picked.start + axis).chain(sliced).collect();
        self.gather_along(cx, &axes)
    }

    /// Where an item is named twice, the last value stays.
    fn scatter(&self, cx: &mut dyn Context, values: &Array) -> Result<()> {
        self.array.writeable()?;
        let Some(mut values) = values.fit_into(&self.shape)? else {
            let (from, into) = (Tuple(values.shape()), Tuple(&self.shape));
            bail!(
                Value,
                "shape mismatch: value array of shape {from:#} could not be broadcast to indexing result of shape \
                 {into:#}"
            );
        };
        if values.may_overlap(self.array) {
            values = values.copy(cx, Order::K)?;
        }
        warn_of_lost_part(cx, values.dtype(), self.array.dtype())?;
        let (store, mut met) = (cast::kernel(values.dtype(), self.array.dtype()), Conditions::NONE);
        self.pair_with(cx, Some(&values), &mut |to, from, len| {
            // SAFETY: these are runs of the writeable array and of the values, and the kernel has their dtypes.
            met |= unsafe { store(&between(from, to), len, false) }
        })?;
        met.report(cx, "cast")
    }
}

impl Array {
    /// The position of the one item that a subscript of integers names.
    fn as_position(&self, index: &[Index]) -> Result<Option<PerAxis<isize>>> {
        if index.len() == self.rank() { index.iter().map(as_int).collect() } else { Ok(None) }
    }

    /// `self[index]`
    pub fn index(&self, cx: &mut dyn Context, index: &[Index]) -> Result<Indexed> {
        if let Some(position) = self.as_position(index)? {
            return self.get(&position).map(Indexed::Scalar);
        }
        let selection = Selection::new(cx, self, index)?;
        match selection.offsets {
            Some(_) => selection.gather(cx).map(Indexed::Copy),
            None if index.iter().any(|part| matches!(part, Index::Array(_))) => {
                selection.view()?.copy(cx, Order::K).map(Indexed::Copy)
            }
            None => selection.view().map(Indexed::View),
        }
    }

    /// `self[index] = value`
    pub fn assign_index(&self, cx: &mut dyn Context, index: &[Index], value: Operand) -> Result<()> {
        self.writeable()?;
        if let Some(position) = self.as_position(index)? {
            self.get(&position)?;
            if let Operand::Scalar(scalar) = value
                && self.dtype().kind() != Kind::Signed
            {
                // As in a cast of a whole array, the item is stored before anything is reported.
                warn_of_lost_part(cx, scalar.dtype(), self.dtype())?;
                let (item, met) = scalar.cast_quietly(self.dtype());
                self.set(&position, item)?;
                return met.report(cx, "cast");
            }
            return self.set(&position, value.to_item(cx, self.dtype())?);
        }
        // A number that does not fit is reported before an index array that is out of bounds.
        if matches!(value, Operand::Number(_))
            && self.dtype().is_integer()
            && index.iter().any(|part| matches!(part, Index::Array(array) if array.rank() > 0 && !is_mask(array)))
        {
            value.to_item(cx, self.dtype())?;
        }
        let selection = Selection::new(cx, self, index)?;
        if selection.offsets.is_none() {
            return selection.view()?.assign(cx, value);
        }
        let values = match value {
            Operand::Scalar(scalar) => Array::from_scalar(cx, scalar)?,
            _ => value.to_array(cx, self.dtype())?.into_owned(),
        };
        if matches!(index, [Index::Array(mask)] if is_mask(mask) && mask.rank() == self.rank()) {
            let (given, wanted) = (values.size(), selection.shape[0]);
            if values.rank() > 1 {
                let rank = values.rank();
                bail!(
                    Type,
                    "NumPy boolean array indexing assignment requires a 0 or 1-dimensional input, input has {rank} \
                     dimensions"
                );
            } else if given != 1 && given != wanted {
                bail!(
                    Value,
                    "NumPy boolean array indexing assignment cannot assign {given} input values to the {wanted} \
                     output values where the mask is true"
                );
            }
        }
        selection.scatter(cx, &values)
    }
}
