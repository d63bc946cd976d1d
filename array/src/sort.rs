//! Sorting and searching. Items become unsigned keys in the same order, so one routine serves many dtypes.
//!
//! NaNs come last, and 0 ties with -0. Ties keep their order.

use crate::error::bail;
use crate::items::lanes;
use crate::shape::wrap_index;
use crate::walk::Cursor;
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

/// A lane no longer than this is partitioned by sorting it.
const SHORT_LANE: usize = 256;

/// Puts the distinct entry of each rank in its place, with the lesser ones before it. The ranks increase, from `base`.
fn select_entries<T: Copy + Ord>(cx: &mut dyn Context, entries: &mut [T], ranks: &[usize], base: usize) -> Result<()> {
    let Some(&rank) = ranks.get(ranks.len() / 2) else { return Ok(()) };
    let (place, mut low, mut high, mut pace) = (rank - base, 0, entries.len(), Pace::default());
    while high - low > Pace::BATCH {
        let mut samples: [T; 31] = std::array::from_fn(|sample| entries[low + sample * ((high - low) / 31)]);
        let (pivot, mut split) = (*samples.select_nth_unstable(15).1, low);
        for index in low..high {
            entries.swap(split, index);
            split += usize::from(entries[split] < pivot);
            pace.advance(cx, 1)?;
        }
        if place < split { high = split } else { low = split }
    }
    entries[low..high].select_nth_unstable(place - low);
    select_entries(cx, &mut entries[..place], &ranks[..ranks.len() / 2], base)?;
    select_entries(cx, &mut entries[place + 1..], &ranks[ranks.len() / 2 + 1..], rank + 1)
}

/// What a sort leaves in its output.
#[derive(Clone, Copy, PartialEq)]
enum Yield {
    Items,
    Positions,
    /// The positions that are there already, so that their order settles ties.
    Reordered,
}

/// Sorts along the last axis into `out`: fully, or just enough to put `ranks` in their places.
///
/// # Safety
/// `read` must suit the array's dtype. `out` must have the same shape, and that dtype for items or `int64` for
/// positions. Positions to reorder must be within the lane.
unsafe fn sort_lanes<K: Key>(
    cx: &mut dyn Context,
    array: &Array,
    out: &Array,
    wanted: Yield,
    ranks: Option<&[usize]>,
    read: Reader<K>,
) -> Result<()> {
    let (len, size) = (if array.size() == 0 { 0 } else { array.shape()[array.rank() - 1] }, array.dtype().size());
    let mut entries = Scratch::new(cx, len, (K::default(), 0usize))?;
    let ranks = ranks.filter(|_| len > SHORT_LANE);
    let mut spare =
        Scratch::new(cx, if len > Pace::BATCH && ranks.is_none() { len / 2 } else { 0 }, (K::default(), 0))?;
    lanes(cx, array, out, &mut |cx, items, out| {
        let mut pace = Pace::default();
        let position = |index| match wanted {
            // SAFETY: the index is within the lane, and the caller vouches for the positions.
            Yield::Reordered => unsafe { i64::read(out.item(index)) as usize },
            _ => index,
        };
        for (index, entry) in entries.iter_mut().enumerate() {
            // SAFETY: the position is within the lane.
            *entry = (unsafe { read(items.item(position(index))) }, index);
            pace.advance(cx, 1)?;
        }
        match ranks {
            Some(ranks) => select_entries(cx, &mut entries, ranks, 0)?,
            None => sort_entries(cx, &mut entries, &mut spare)?,
        }
        if wanted == Yield::Reordered {
            entries.iter_mut().try_for_each(|entry| {
                entry.1 = position(entry.1);
                pace.advance(cx, 1)
            })?;
        }
        entries.iter().enumerate().try_for_each(|(place, &(_, index))| {
            // SAFETY: both indices are within the lanes, and the caller vouches for the dtypes.
            unsafe {
                match wanted {
                    Yield::Items => std::ptr::copy(items.item(index), out.item(place), size),
                    _ => (index as i64).write(out.item(place)),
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

/// The positions that sort by the last key, then by the one before, and so on.
pub fn lexsort(cx: &mut dyn Context, keys: &[&Array], axis: isize) -> Result<Array> {
    let Some((first, rest)) = keys.split_first() else {
        bail!(Type, "need sequence of keys with len > 0 in lexsort");
    };
    if rest.iter().any(|key| key.shape() != first.shape()) {
        bail!(Value, "all keys need to be the same shape");
    } else if first.rank() == 0 && matches!(axis, 0 | -1) {
        return Array::zeros(cx, DType::Int64, &[], Order::C);
    }
    let axis = check_axis(axis, first.rank())?;
    let result = first.sort_into(cx, axis, Yield::Positions, None)?;
    for key in rest {
        let (key, out) = (key.lanes_along(axis)?, result.lanes_along(axis)?);
        // SAFETY: the reader is the dtype's own, and the result holds positions for keys of this shape.
        with_element!(key.dtype(), T => unsafe { sort_lanes(cx, &key, &out, Yield::Reordered, None, read_key::<T>) })?;
        cx.poll()?;
    }
    Ok(result)
}

/// Which end of a run of equal items `searchsorted` finds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    #[default]
    Left,
    Right,
}

impl Array {
    fn sort_into(&self, cx: &mut dyn Context, axis: usize, wanted: Yield, ranks: Option<&[usize]>) -> Result<Array> {
        let (dtype, order) = if wanted == Yield::Items { (self.dtype(), Order::K) } else { (DType::Int64, Order::C) };
        let result = self.zeros_like(cx, dtype, order)?;
        let (array, out) = (self.lanes_along(axis)?, result.lanes_along(axis)?);
        // SAFETY: the reader is the dtype's own, and the result was made to match.
        with_element!(self.dtype(), T => unsafe { sort_lanes(cx, &array, &out, wanted, ranks, read_key::<T>) })?;
        Ok(result)
    }

    /// `np.sort`: a sorted copy, flattened if there is no axis.
    pub fn sorted(&self, cx: &mut dyn Context, axis: Option<isize>) -> Result<Array> {
        axis.map(|axis| check_axis(axis, self.rank())).transpose()?;
        let (array, axis) = self.along(cx, axis)?;
        array.sort_into(cx, axis, Yield::Items, None)
    }

    /// Sorts in place. If it is stopped while sorting, the items stay as they were.
    pub fn sort(&self, cx: &mut dyn Context, axis: isize) -> Result<()> {
        self.writeable()?;
        let sorted = self.sorted(cx, Some(axis))?;
        self.copy_from(cx, &sorted, None).map(drop)
    }

    pub fn argsort(&self, cx: &mut dyn Context, axis: Option<isize>) -> Result<Array> {
        let (array, axis) = self.along(cx, axis)?;
        array.sort_into(cx, axis, Yield::Positions, None)
    }

    /// A copy in which each item whose rank is in `kth` is where sorting would put it, after all lesser ones.
    pub fn partitioned(&self, cx: &mut dyn Context, kth: &Array, axis: Option<isize>) -> Result<Array> {
        axis.map(|axis| check_axis(axis, self.rank())).transpose()?;
        self.partition_into(cx, kth, axis, Yield::Items)
    }

    pub fn argpartition(&self, cx: &mut dyn Context, kth: &Array, axis: Option<isize>) -> Result<Array> {
        self.partition_into(cx, kth, axis, Yield::Positions)
    }

    fn partition_into(&self, cx: &mut dyn Context, kth: &Array, axis: Option<isize>, wanted: Yield) -> Result<Array> {
        let (array, axis) = self.along(cx, axis)?;
        if kth.dtype() == DType::Bool {
            bail!(Value, "Booleans unacceptable as partition index");
        } else if !kth.dtype().is_integer() {
            bail!(Type, "Partition index must be integer");
        } else if kth.rank() > 1 {
            bail!(Value, "object too deep for desired array");
        }
        let (len, mut ranks) = (array.shape()[axis], std::collections::BTreeSet::new());
        kth.to_dtype(cx, DType::Int64)?.for_each(cx, |rank: i64| {
            match wrap_index(rank as isize, len) {
                Some(rank) => _ = ranks.insert(rank),
                None if array.size() == 0 => {}
                None => bail!(Value, "kth(={}) out of bounds ({len})", if rank < 0 { rank + len as i64 } else { rank }),
            }
            // With so many ranks, sorting is as quick.
            if ranks.len() > SHORT_LANE + 1 {
                ranks.pop_last();
            }
            Ok(())
        })?;
        let ranks = Vec::from_iter(ranks);
        array.sort_into(cx, axis, wanted, Some(&ranks[..]).filter(|ranks| ranks.len() <= SHORT_LANE))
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
