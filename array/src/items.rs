//! Reading an array's items one by one, in C order.

use std::marker::PhantomData;

use crate::copy::check_cast;
use crate::error::bail;
use crate::shape::axes_in;
use crate::walk::{Cursor, Walk};
use crate::{Array, Casting, Context, DType, Element, Order, Pace, Result, Scalar, Scratch};

/// The items of an array with one axis, for reading in any order.
pub(crate) struct Vector<'a, T> {
    items: Cursor,
    len: usize,
    array: PhantomData<(&'a Array, T)>,
}

impl<T: Element> Vector<'_, T> {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> T {
        assert!(index < self.len);
        // SAFETY: this is an item of the array, which has this type and is still borrowed.
        unsafe { T::read(self.items.item(index)) }
    }
}

/// Calls `visit` with each lane along the last axis of `a`, and the same lane of `b`, which has the same other axes.
pub(crate) fn lanes(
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

impl Array {
    /// All the items as one run in C order, if they lie so and are readable. With no axes, the item repeats.
    #[inline]
    pub(crate) fn single_run(&self) -> Option<Cursor> {
        let step = match *self.strides() {
            [] => 0,
            [stride] => stride,
            _ if self.is_c_contiguous() => self.dtype().size() as isize,
            _ => return None,
        };
        Some(Cursor { at: self.readable().ok()?, step })
    }

    fn expect_one_axis(&self) -> Result<()> {
        match self.rank() {
            0 => bail!(Value, "object of too small depth for desired array"),
            1 => Ok(()),
            _ => bail!(Value, "object too deep for desired array"),
        }
    }

    /// An argument that must have one axis, safely cast.
    pub fn as_vector(&self, cx: &mut dyn Context, dtype: DType) -> Result<Array> {
        self.expect_one_axis()?;
        check_cast(self.dtype(), dtype, Casting::Safe)?;
        self.to_dtype(cx, dtype)
    }

    pub(crate) fn vector<T: Element>(&self) -> Result<Vector<'_, T>> {
        self.expect_one_axis()?;
        self.expect_dtype(T::DTYPE)?;
        let items = Cursor { at: self.readable()?, step: self.strides()[0] };
        Ok(Vector { items, len: self.size(), array: PhantomData })
    }

    /// Calls `run` with runs of items, in C order. They are readable.
    pub(crate) fn runs(
        &self,
        cx: &mut dyn Context,
        run: &mut dyn FnMut(&mut dyn Context, Cursor, usize) -> Result<()>,
    ) -> Result<()> {
        let walk = Walk::new(self.shape(), &axes_in(Order::C, self.rank()), &[self.strides()]);
        walk.runs(cx, &[self.readable()?], Pace::BATCH, &mut |cx, cursors, len| run(cx, cursors[0], len))
    }

    /// Calls `visit` with each item, which must be a `T`.
    pub fn for_each<T: Element>(&self, cx: &mut dyn Context, mut visit: impl FnMut(T) -> Result<()>) -> Result<()> {
        self.expect_dtype(T::DTYPE)?;
        // SAFETY: these are the array's items, and have this type.
        self.runs(cx, &mut |_, items, len| (0..len).try_for_each(|index| visit(unsafe { T::read(items.item(index)) })))
    }

    pub fn for_each_scalar(&self, cx: &mut dyn Context, visit: &mut dyn FnMut(Scalar) -> Result<()>) -> Result<()> {
        self.runs(cx, &mut |_, items, len| {
            // SAFETY: these are the array's items.
            (0..len).try_for_each(|index| visit(unsafe { Scalar::read(self.dtype(), items.item(index)) }))
        })
    }

    /// A copy of the items, which must be `T`s.
    pub fn to_scratch<T: Element>(&self, cx: &mut dyn Context) -> Result<Scratch<T>> {
        let (mut items, mut next) = (Scratch::new(cx, self.size(), T::default())?, 0);
        self.for_each(cx, |item| {
            items[next] = item;
            next += 1;
            Ok(())
        })?;
        Ok(items)
    }
}
