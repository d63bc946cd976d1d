//! The array: a typed, strided view of [`Memory`].
//!
//! Invariant: every item lies inside the owner's bytes, the shape passes [`checked_size`], and the array is writeable
//! only if its owner is. [`Array::over`] checks this, and every other array is made from one that did.

use std::fmt;
use std::mem::offset_of;

use crate::error::{Tuple, bail};
use crate::pool::Contents;
use crate::shape::{axes_in, check_index, checked_size, dense_strides, extent};
use crate::{Context, DType, Element, ErrorKind, Memory, Order, PerAxis, Result, Scalar};

/// A handle to items in shared memory. Cloning it makes another view, and writing needs no `&mut`.
#[derive(Clone)]
#[repr(C)]
pub struct Array {
    data: *mut u8,
    dtype: DType,
    rank: u8,
    writeable: bool,
    shape: [usize; Array::INLINE_RANK],
    strides: [isize; Array::INLINE_RANK],
    owner: Memory,
    /// The shape and strides, if the rank is too high for them to be inline.
    spilled: Option<Box<(Vec<usize>, Vec<isize>)>>,
}

/// Where compiled code finds the fields.
impl Array {
    /// Up to this rank, the shape and the strides are in the array itself.
    pub const INLINE_RANK: usize = 4;
    /// The address of the first item.
    pub const DATA_OFFSET: usize = offset_of!(Array, data);
    /// One byte. The rank and the writeable flag follow it, so one load can guard all three.
    pub const DTYPE_OFFSET: usize = offset_of!(Array, dtype);
    pub const RANK_OFFSET: usize = offset_of!(Array, rank);
    pub const WRITEABLE_OFFSET: usize = offset_of!(Array, writeable);
    /// A word for each axis.
    pub const SHAPE_OFFSET: usize = offset_of!(Array, shape);
    /// A signed word for each axis, in bytes.
    pub const STRIDES_OFFSET: usize = offset_of!(Array, strides);
    /// An address, to use with [`Memory::REVOKED_OFFSET`].
    pub const OWNER_OFFSET: usize = offset_of!(Array, owner);
}

impl Array {
    /// A view of `owner` whose first item is `offset` bytes in.
    pub fn over(owner: Memory, offset: usize, dtype: DType, shape: &[usize], strides: &[isize]) -> Result<Array> {
        if shape.len() != strides.len() {
            bail!(Value, "strides, if given, must be the same length as shape");
        }
        let reach = if checked_size(shape, dtype)? == 0 { Some((0, 0)) } else { extent(shape, strides, dtype.size()) };
        let inside = |by: isize| offset.checked_add_signed(by).is_some_and(|at| at <= owner.size());
        if !reach.is_some_and(|(low, high)| inside(low) && inside(high)) {
            bail!(Value, "strides is incompatible with shape of requested array and size of buffer");
        }
        Ok(Array::assemble(owner, offset, dtype, shape, strides))
    }

    /// For a layout that is known to lie inside the owner.
    #[inline]
    fn assemble(owner: Memory, offset: usize, dtype: DType, shape: &[usize], strides: &[isize]) -> Array {
        let (data, rank, writeable) = (owner.start().wrapping_add(offset), shape.len(), owner.is_writeable());
        let (mut inline_shape, mut inline_strides) = ([0; Array::INLINE_RANK], [0; Array::INLINE_RANK]);
        let spilled = (rank > Array::INLINE_RANK).then(|| Box::new((shape.to_vec(), strides.to_vec())));
        if spilled.is_none() {
            inline_shape[..rank].copy_from_slice(shape);
            inline_strides[..rank].copy_from_slice(strides);
        }
        Array { data, dtype, rank: rank as u8, writeable, shape: inline_shape, strides: inline_strides, owner, spilled }
    }

    /// Another view of the same memory, starting `offset` bytes from this one's first item.
    pub fn as_strided(&self, offset: isize, dtype: DType, shape: &[usize], strides: &[isize]) -> Result<Array> {
        // An empty view has no first item, so where it would have been does not matter.
        let offset = if shape.contains(&0) { 0 } else { offset };
        let offset = (self.data.addr() - self.owner.start().addr()).wrapping_add_signed(offset);
        let mut view = Array::over(self.owner.clone(), offset, dtype, shape, strides)?;
        view.writeable = self.writeable;
        Ok(view)
    }

    /// A new array in Fortran order if that is asked for, and otherwise in C order.
    pub fn zeros(cx: &mut dyn Context, dtype: DType, shape: &[usize], order: Order) -> Result<Array> {
        Array::zeros_along(cx, dtype, shape, &axes_in(order, shape.len()))
    }

    /// A new array whose axes lie in the given order, slowest first.
    pub(crate) fn zeros_along(cx: &mut dyn Context, dtype: DType, shape: &[usize], axes: &[usize]) -> Result<Array> {
        // SAFETY: the items are initialised.
        unsafe { Array::new_along(cx, dtype, shape, axes, Contents::Zeros) }
    }

    /// As [`Array::zeros_along`], but nothing is cleared.
    ///
    /// # Safety
    /// Every item must be written before any is read or the array is handed on.
    pub(crate) unsafe fn unfilled_along(
        cx: &mut dyn Context,
        dtype: DType,
        shape: &[usize],
        axes: &[usize],
    ) -> Result<Array> {
        // SAFETY: the caller writes the items.
        unsafe { Array::new_along(cx, dtype, shape, axes, Contents::Anything) }
    }

    /// # Safety
    /// As for [`Memory::new`].
    unsafe fn new_along(
        cx: &mut dyn Context,
        dtype: DType,
        shape: &[usize],
        axes: &[usize],
        contents: Contents,
    ) -> Result<Array> {
        let bytes = checked_size(shape, dtype)? * dtype.size();
        let strides = dense_strides(shape, if bytes == 0 { 0 } else { dtype.size() }, axes);
        // SAFETY: the caller answers for the contents.
        match unsafe { Memory::new(cx, bytes, contents) } {
            Ok(owner) => Ok(Array::assemble(owner, 0, dtype, shape, &strides)),
            Err(error) if error.kind() == ErrorKind::Memory => {
                let (amount, shape) = (in_binary_units(bytes), Tuple(shape));
                bail!(Memory, "Unable to allocate {amount} for an array with shape {shape} and data type {dtype}")
            }
            Err(error) => Err(error),
        }
    }

    /// A new array in C order, whose items `fill` is given as zeros.
    pub fn build<T: Element>(
        cx: &mut dyn Context,
        shape: &[usize],
        fill: impl FnOnce(&mut dyn Context, &mut [T]) -> Result<()>,
    ) -> Result<Array> {
        let array = Array::zeros(cx, T::DTYPE, shape, Order::C)?;
        // SAFETY: the memory is new, so nothing else reaches it. It is aligned to 16 and holds `size` zeros.
        fill(cx, unsafe { std::slice::from_raw_parts_mut(array.data.cast(), array.size()) })?;
        Ok(array)
    }

    /// A new array, whose bytes `fill` is given as zeros.
    pub fn build_bytes(
        cx: &mut dyn Context,
        dtype: DType,
        shape: &[usize],
        order: Order,
        fill: impl FnOnce(&mut dyn Context, &mut [u8]) -> Result<()>,
    ) -> Result<Array> {
        let array = Array::zeros(cx, dtype, shape, order)?;
        // SAFETY: the memory is new, so nothing else reaches it, and it holds this many bytes.
        fill(cx, unsafe { std::slice::from_raw_parts_mut(array.data, array.nbytes()) })?;
        Ok(array)
    }

    /// A copy of items in C order.
    pub fn from_slice<T: Element>(cx: &mut dyn Context, shape: &[usize], items: &[T]) -> Result<Array> {
        expect_size(shape, T::DTYPE, items.len())?;
        Array::build(cx, shape, |_, new| {
            new.copy_from_slice(items);
            Ok(())
        })
    }

    /// An array with no axes.
    pub fn from_scalar(cx: &mut dyn Context, value: Scalar) -> Result<Array> {
        let array = Array::zeros(cx, value.dtype(), &[], Order::C)?;
        array.set(&[], value)?;
        Ok(array)
    }

    #[inline]
    pub fn dtype(&self) -> DType {
        self.dtype
    }

    /// `ndim`
    #[inline]
    pub fn rank(&self) -> usize {
        self.rank.into()
    }

    #[inline]
    pub fn shape(&self) -> &[usize] {
        self.spilled.as_ref().map_or_else(|| &self.shape[..self.rank()], |spilled| &spilled.0)
    }

    /// In bytes.
    #[inline]
    pub fn strides(&self) -> &[isize] {
        self.spilled.as_ref().map_or_else(|| &self.strides[..self.rank()], |spilled| &spilled.1)
    }

    /// The number of items.
    pub fn size(&self) -> usize {
        self.shape().iter().product()
    }

    pub fn nbytes(&self) -> usize {
        self.size() * self.dtype.size()
    }

    pub fn owner(&self) -> &Memory {
        &self.owner
    }

    pub fn is_writeable(&self) -> bool {
        self.writeable
    }

    pub fn set_writeable(&mut self, writeable: bool) -> Result<()> {
        if writeable && !self.owner.is_writeable() {
            bail!(Value, "cannot set WRITEABLE flag to True of this array");
        }
        self.writeable = writeable;
        Ok(())
    }

    pub(crate) fn read_only(mut self) -> Array {
        self.writeable = false;
        self
    }

    /// The address of the first item, if the items may be read.
    #[inline]
    pub fn readable(&self) -> Result<*mut u8> {
        if self.owner.is_revoked() {
            bail!(Value, "this array views memory that was lent for a call that has ended; copy it to keep it");
        }
        Ok(self.data)
    }

    /// The address of the first item, if the items may be written.
    #[inline]
    pub fn writeable(&self) -> Result<*mut u8> {
        if !self.writeable {
            bail!(Value, "assignment destination is read-only");
        }
        self.readable()
    }

    pub fn is_c_contiguous(&self) -> bool {
        self.is_dense((0..self.rank()).rev())
    }

    pub fn is_f_contiguous(&self) -> bool {
        self.is_dense(0..self.rank())
    }

    fn is_dense(&self, fastest_first: impl Iterator<Item = usize>) -> bool {
        let (shape, strides, mut expected) = (self.shape(), self.strides(), self.dtype.size() as isize);
        shape.contains(&0)
            || fastest_first.filter(|&axis| shape[axis] != 1).all(|axis| {
                let follows = strides[axis] == expected;
                expected *= shape[axis] as isize;
                follows
            })
    }

    /// The axes, slowest first, of a copy in the given order.
    pub(crate) fn axes_for(&self, order: Order) -> PerAxis<usize> {
        let fortran = order == Order::F || order != Order::C && self.is_f_contiguous() && !self.is_c_contiguous();
        let mut axes = axes_in(if fortran { Order::F } else { Order::C }, self.rank());
        if order == Order::K && !fortran && !self.is_c_contiguous() {
            axes.sort_by_key(|&axis| std::cmp::Reverse(self.strides()[axis].unsigned_abs()));
        }
        axes
    }

    /// `may_share_memory`: whether the ranges of addresses meet. The items may still interleave.
    pub fn may_overlap(&self, other: &Array) -> bool {
        let range = |array: &Array| {
            let reach = (array.size() > 0).then(|| extent(array.shape(), array.strides(), array.dtype.size()));
            reach.flatten().map(|(low, high)| array.data.wrapping_offset(low)..array.data.wrapping_offset(high))
        };
        range(self).zip(range(other)).is_some_and(|(a, b)| a.start < b.end && b.start < a.end)
    }

    fn offset_of(&self, index: &[isize]) -> Result<isize> {
        if index.len() != self.rank() {
            bail!(Index, "an item of a {}-dimensional array needs as many indices, not {}", self.rank, index.len());
        }
        (0..index.len()).try_fold(0isize, |offset, axis| {
            let position = check_index(index[axis], axis, self.shape()[axis])? as isize;
            // Only the strides of an empty array can overflow, and one of its indices will be refused.
            Ok(offset.wrapping_add(position.wrapping_mul(self.strides()[axis])))
        })
    }

    /// One item. Negative indices count from the end.
    pub fn get(&self, index: &[isize]) -> Result<Scalar> {
        let at = self.readable()?.wrapping_offset(self.offset_of(index)?);
        // SAFETY: every index is within its axis, so this is an item.
        Ok(unsafe { Scalar::read(self.dtype, at) })
    }

    /// Stores one item, which must have the array's dtype: see [`Operand::to_item`](crate::Operand::to_item).
    pub fn set(&self, index: &[isize], value: Scalar) -> Result<()> {
        self.expect_dtype(value.dtype())?;
        let at = self.writeable()?.wrapping_offset(self.offset_of(index)?);
        // SAFETY: every index is within its axis, so this is an item, and it has the value's size.
        unsafe { value.write(at) };
        Ok(())
    }

    pub(crate) fn expect_dtype(&self, dtype: DType) -> Result<()> {
        if self.dtype != dtype {
            bail!(Type, "the array's items are {}, not {dtype}", self.dtype);
        }
        Ok(())
    }
}

/// `7.28 TiB`, to three digits.
fn in_binary_units(bytes: usize) -> String {
    let power = bytes.max(1).ilog2() / 10;
    let (amount, unit) = (
        bytes as f64 / (1u64 << (10 * power)) as f64,
        ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"][power as usize],
    );
    match amount {
        _ if power == 0 => format!("{bytes} {unit}"),
        ..9.995 => format!("{amount:.2} {unit}"),
        ..99.95 => format!("{amount:.1} {unit}"),
        _ => format!("{amount:.0}. {unit}"),
    }
}

pub(crate) fn expect_size(shape: &[usize], dtype: DType, size: usize) -> Result<()> {
    if checked_size(shape, dtype)? != size {
        bail!(Value, "cannot reshape array of size {size} into shape {:#}", Tuple(shape));
    }
    Ok(())
}

impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Array({}, shape {:?}, strides {:?})", self.dtype, self.shape(), self.strides())
    }
}
