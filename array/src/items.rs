//! Reading an array's items one by one, in C order.

use crate::shape::axes_in;
use crate::walk::{Cursor, Walk};
use crate::{Array, Context, Element, Order, Pace, Result, Scalar, Scratch};

impl Array {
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
