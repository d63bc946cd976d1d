//! The Fisher-Yates shuffle.

use super::Sampler;
use crate::error::bail;
use crate::shape::axes_in;
use crate::walk::Walk;
use crate::{Array, Context, Order, Pace, PerAxis, Result, check_axis};

/// `shuffle` for a list.
pub fn shuffle_slice<T>(cx: &mut dyn Context, sampler: &impl Sampler, items: &mut [T]) -> Result<()> {
    let mut pace = Pace::default();
    (1..items.len()).rev().try_for_each(|place| {
        items.swap(place, sampler.shuffle_partner(place));
        pace.advance(cx, 1)
    })
}

/// `permutation` for an integer. For an array, it is [`shuffle`] on a copy.
pub fn permutation(cx: &mut dyn Context, sampler: &impl Sampler, len: usize) -> Result<Array> {
    Array::build(cx, &[len], |cx, items: &mut [i64]| {
        count_up(cx, items)?;
        shuffle_slice(cx, sampler, items)
    })
}

pub(super) fn count_up(cx: &mut dyn Context, items: &mut [i64]) -> Result<()> {
    let mut pace = Pace::default();
    items.iter_mut().zip(0..).try_for_each(|(item, index)| {
        *item = index;
        pace.advance(cx, 1)
    })
}

/// Shuffles the slices of an array along an axis, in place. If it is stopped, it is between two swaps.
pub fn shuffle(cx: &mut dyn Context, sampler: &impl Sampler, array: &Array, axis: isize) -> Result<()> {
    if array.rank() == 0 {
        bail!(Type, "len() of unsized object");
    }
    let axis = check_axis(axis, array.rank())?;
    if !array.is_writeable() {
        bail!(Value, "array is read-only");
    } else if array.size() == 0 {
        return Ok(());
    }
    let (start, stride, mut pace) = (array.writeable()?, array.strides()[axis], Pace::default());
    let others: PerAxis<_> = axes_in(Order::C, array.rank()).into_iter().filter(|&other| other != axis).collect();
    let walk = Walk::new(array.shape(), &others, &[array.strides(); 2]);
    let slice_size = array.size() / array.shape()[axis];
    let swap = match array.dtype().size() {
        1 => swap_items::<1>,
        2 => swap_items::<2>,
        4 => swap_items::<4>,
        8 => swap_items::<8>,
        _ => swap_items::<16>,
    };
    (1..array.shape()[axis]).rev().try_for_each(|place| {
        let slices =
            [place, sampler.shuffle_partner(place)].map(|index| start.wrapping_offset(stride * index as isize));
        if slice_size == 1 {
            // SAFETY: both indices are within the axis, so these are writeable items, and `swap` has their size.
            unsafe { swap(slices[0], slices[1]) };
        } else {
            walk.rows(&slices, &mut |cursors, len| {
                // SAFETY: as above, and the walk stays within the other axes.
                (0..len).for_each(|index| unsafe { swap(cursors[0].item(index), cursors[1].item(index)) });
                Ok(())
            })?;
        }
        pace.advance(cx, slice_size)
    })
}

/// # Safety
/// Both must have `SIZE` writeable bytes. They may overlap.
unsafe fn swap_items<const SIZE: usize>(one: *mut u8, other: *mut u8) {
    // SAFETY: the caller vouches for the addresses, and bytes need no alignment.
    unsafe { std::ptr::swap(one.cast::<[u8; SIZE]>(), other.cast()) }
}
