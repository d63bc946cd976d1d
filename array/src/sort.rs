//! Sorting and searching. Items become unsigned keys in the same order, so one routine serves many dtypes.
//!
//! NaNs come last, and 0 ties with -0. Ties keep their order.

use crate::error::bail;
use crate::shape::axes_in;
use crate::walk::{Cursor, Walk};
use crate::{Array, Complex, Context, DType, Element, F16, Order, Pace, PerAxis, Result, Scratch};
use crate::{check_axis, with_element};

trait Keyed: Element {
    type Key: Key;

    fn key(self) -> Self::Key;
}

trait Key: Copy + Ord + Default {
    fn is_nan(self, dtype: DType) -> bool;
}

impl Key for u64 {
    fn is_nan(self, dtype: DType) -> bool {
        self == u64::MAX && dtype.is_inexact()
    }
}

/// Which parts are NaN, then the real part, then the imaginary part.
type ComplexKey = (u8, u64, u64);

impl Key for ComplexKey {
    fn is_nan(self, _: DType) -> bool {
        self.0 != 0
    }
}

fn float_key(value: f64) -> u64 {
    // Adding zero clears the sign of -0.
    let bits = (value + 0.0).to_bits();
    if value.is_nan() { u64::MAX } else { bits ^ ((bits as i64 >> 63) as u64 | 1 << 63) }
}

fn complex_key(re: f64, im: f64) -> ComplexKey {
    (2 * u8::from(re.is_nan()) + u8::from(im.is_nan()), float_key(re), float_key(im))
}

macro_rules! keys {
    ($($($type:ty),+: $key:ty = |$item:ident| $body:expr;)*) => {$($(
        #[allow(clippy::useless_conversion, reason = "only for the widest type of each row")]
        impl Keyed for $type {
            type Key = $key;
            #[inline]
            fn key(self) -> $key { let $item = self; $body }
        }
    )*)*};
}

keys! {
    bool, u8, u16, u32, u64: u64 = |item| u64::from(item);
    i8, i16, i32, i64: u64 = |item| i64::from(item) as u64 ^ 1 << 63;
    f32, f64: u64 = |item| float_key(f64::from(item));
    F16: u64 = |item| float_key(item.to_f32().into());
    Complex<f32>, Complex<f64>: ComplexKey = |item| complex_key(f64::from(item.re), f64::from(item.im));
}

/// # Safety
/// `at` must be a readable `T`.
unsafe fn read_key<T: Keyed>(at: *const u8) -> T::Key {
    // SAFETY: the caller vouches for the item.
    unsafe { T::read(at) }.key()
}

/// Reads the key of an item of some dtype.
type Reader<K> = unsafe fn(*const u8) -> K;

/// Sorts distinct entries, and polls as it goes: short runs are sorted whole, and merged through `spare`.
fn sort_entries<T: Copy + Ord>(cx: &mut dyn Context, entries: &mut [T], spare: &mut [T]) -> Result<()> {
    if entries.len() <= Pace::BATCH {
        entries.sort_unstable();
        return Ok(());
    }
    let half = entries.len() / 2;
    sort_entries(cx, &mut entries[..half], spare)?;
    cx.poll()?;
    sort_entries(cx, &mut entries[half..], spare)?;
    spare[..half].copy_from_slice(&entries[..half]);
    let (mut left, mut right, mut pace) = (0, half, Pace::default());
    while left < half {
        let from_right = right < entries.len() && entries[right] < spare[left];
        entries[left + right - half] = if from_right { entries[right] } else { spare[left] };
        (left, right) = (left + usize::from(!from_right), right + usize::from(from_right));
        pace.advance(cx, 1)?;
    }
    Ok(())
}

/// Calls `visit` with each lane along the last axis of `a`, and the same lane of `b`, which has the same other axes.
fn lanes(
    cx: &mut dyn Context,
    a: &Array,
    b: &Array,
    visit: &mut dyn FnMut(&mut dyn Context, Cursor, Cursor) -> Result<()>,
) -> Result<()> {
    let (last, mut pace) = (a.rank() - 1, Pace::default());
    assert!(a.shape()[..last] == b.shape()[..last]);
    if a.size() == 0 {
        return Ok(());
    }
    let walk = Walk::new(a.shape(), &axes_in(Order::C, last), &[a.strides(), b.strides()]);
    walk.rows(&[a.readable()?, b.writeable()?], &mut |starts, count| {
        (0..count).try_for_each(|index| {
            let lane =
                |slot: usize, array: &Array| Cursor { at: starts[slot].item(index), step: array.strides()[last] };
            visit(cx, lane(0, a), lane(1, b))?;
            pace.advance(cx, a.shape()[last])
        })
    })
}

/// Fills `out` along the last axis: with the sorted positions if `positions`, and otherwise with the sorted items.
///
/// # Safety
/// `read` must suit the array's dtype. `out` must have the same shape, and be of `int64` or of that dtype in turn.
unsafe fn sort_lanes<K: Key>(
    cx: &mut dyn Context,
    array: &Array,
    out: &Array,
    positions: bool,
    read: Reader<K>,
) -> Result<()> {
    let (len, size) = (if array.size() == 0 { 0 } else { array.shape()[array.rank() - 1] }, array.dtype().size());
    let mut entries = Scratch::new(cx, len, (K::default(), 0usize))?;
    let mut spare = Scratch::new(cx, if len > Pace::BATCH { len / 2 } else { 0 }, (K::default(), 0))?;
    lanes(cx, array, out, &mut |cx, items, out| {
        let mut pace = Pace::default();
        for (index, entry) in entries.iter_mut().enumerate() {
            // SAFETY: the index is within the lane.
            *entry = (unsafe { read(items.item(index)) }, index);
            pace.advance(cx, 1)?;
        }
        sort_entries(cx, &mut entries, &mut spare)?;
        entries.iter().enumerate().try_for_each(|(place, &(_, index))| {
            // SAFETY: both indices are within the lanes, and the caller vouches for the dtypes.
            unsafe {
                match positions {
                    true => (index as i64).write(out.item(place)),
                    false => std::ptr::copy(items.item(index), out.item(place), size),
                }
            }
            pace.advance(cx, 1)
        })
    })
}

/// # Safety
/// `read` must suit the array's dtype, and `out` must be of `int64`, with a last axis of length 1.
unsafe fn find_extremes<K: Key>(
    cx: &mut dyn Context,
    array: &Array,
    out: &Array,
    greatest: bool,
    read: Reader<K>,
) -> Result<()> {
    let len = array.shape()[array.rank() - 1];
    lanes(cx, array, out, &mut |cx, items, out| {
        let (mut best, mut pace) = ((K::default(), 0), Pace::default());
        for index in 0..len {
            // SAFETY: the index is within the lane.
            let key = unsafe { read(items.item(index)) };
            let nan = key.is_nan(array.dtype());
            if index == 0 || nan || if greatest { key > best.0 } else { key < best.0 } {
                best = (key, index as i64);
            }
            if nan {
                break;
            }
            pace.advance(cx, 1)?;
        }
        // SAFETY: the lane of `out` is one `int64`.
        unsafe { best.1.write(out.at) };
        Ok(())
    })
}

/// # Safety
/// `read` must suit the dtype of both arrays, and `sorted` must have one axis.
unsafe fn search<K: Key>(
    cx: &mut dyn Context,
    sorted: &Array,
    values: &Array,
    side: Side,
    read: Reader<K>,
) -> Result<Array> {
    let items = Cursor { at: sorted.readable()?, step: sorted.strides()[0] };
    Array::build(cx, values.shape(), |cx, places: &mut [i64]| {
        let mut places = places.iter_mut();
        values.runs(cx, &mut |_, values, len| {
            for (index, place) in places.by_ref().take(len).enumerate() {
                // SAFETY: the index is within the run.
                let (value, mut low, mut high) = (unsafe { read(values.item(index)) }, 0, sorted.size());
                while low < high {
                    let middle = low + (high - low) / 2;
                    // SAFETY: `middle` is below the length.
                    let item = unsafe { read(items.item(middle)) };
                    if item < value || side == Side::Right && item == value { low = middle + 1 } else { high = middle }
                }
                *place = low as i64;
            }
            Ok(())
        })
    })
}

/// Which end of a run of equal items `searchsorted` finds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    #[default]
    Left,
    Right,
}

impl Array {
    fn sort_into(&self, cx: &mut dyn Context, axis: usize, positions: bool) -> Result<Array> {
        let (dtype, order) = if positions { (DType::Int64, Order::C) } else { (self.dtype(), Order::K) };
        let result = self.zeros_like(cx, dtype, order)?;
        let (array, out) = (self.lanes_along(axis)?, result.lanes_along(axis)?);
        // SAFETY: the reader is the dtype's own, and the result was made to match.
        with_element!(self.dtype(), T => unsafe { sort_lanes(cx, &array, &out, positions, read_key::<T>) })?;
        Ok(result)
    }

    /// `np.sort`: a sorted copy, flattened if there is no axis.
    pub fn sorted(&self, cx: &mut dyn Context, axis: Option<isize>) -> Result<Array> {
        axis.map(|axis| check_axis(axis, self.rank())).transpose()?;
        let (array, axis) = self.along(cx, axis)?;
        array.sort_into(cx, axis, false)
    }

    /// Sorts in place. If it is stopped while sorting, the items stay as they were.
    pub fn sort(&self, cx: &mut dyn Context, axis: isize) -> Result<()> {
        self.writeable()?;
        let sorted = self.sorted(cx, Some(axis))?;
        self.copy_from(cx, &sorted, None).map(drop)
    }

    pub fn argsort(&self, cx: &mut dyn Context, axis: Option<isize>) -> Result<Array> {
        let (array, axis) = self.along(cx, axis)?;
        array.sort_into(cx, axis, true)
    }

    /// Where each value would go in this sorted array.
    pub fn searchsorted(&self, cx: &mut dyn Context, values: &Array, side: Side) -> Result<Array> {
        if self.rank() != 1 {
            bail!(Value, "searchsorted needs an array with one dimension, not {}", self.rank());
        }
        let dtype = self.dtype().promote(values.dtype());
        let (sorted, values) = (self.to_dtype(cx, dtype)?, values.to_dtype(cx, dtype)?);
        // SAFETY: both have this dtype, and the rank was checked.
        with_element!(dtype, T => unsafe { search(cx, &sorted, &values, side, read_key::<T>) })
    }

    /// The position of the first NaN, or else of the first greatest item.
    pub fn argmax(&self, cx: &mut dyn Context, axis: Option<isize>, keepdims: bool) -> Result<Array> {
        self.extremes(cx, axis, keepdims, true)
    }

    /// The position of the first NaN, or else of the first least item.
    pub fn argmin(&self, cx: &mut dyn Context, axis: Option<isize>, keepdims: bool) -> Result<Array> {
        self.extremes(cx, axis, keepdims, false)
    }

    fn extremes(&self, cx: &mut dyn Context, axis: Option<isize>, keepdims: bool, greatest: bool) -> Result<Array> {
        let (array, along) = self.along(cx, axis)?;
        let mut shape = PerAxis::from_slice(array.shape());
        if std::mem::replace(&mut shape[along], 1) == 0 {
            bail!(Value, "attempt to get {} of an empty sequence", if greatest { "argmax" } else { "argmin" });
        }
        let result = Array::zeros(cx, DType::Int64, &shape, Order::C)?;
        let (array, out) = (array.lanes_along(along)?, result.lanes_along(along)?);
        // SAFETY: the reader is the dtype's own, and the result was made to match.
        with_element!(self.dtype(), T => unsafe { find_extremes(cx, &array, &out, greatest, read_key::<T>) })?;
        match keepdims {
            false => result.without_axes(&[along]),
            true if array.rank() == self.rank() => Ok(result),
            true => result.reshape(cx, &PerAxis::from_elem(1, self.rank()), Order::C),
        }
    }
}
