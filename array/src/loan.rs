//! Memory that is borrowed for a while. Views that outlive the loan give an error when they are used.

use crate::array::expect_size;
use crate::shape::{axes_in, dense_strides};
use crate::{Array, DType, Element, Memory, Order, Result};

/// Dropping it revokes the memory.
pub struct Loan(Array);

impl Loan {
    /// Of `len` items in C order.
    ///
    /// # Safety
    /// They must be valid, for writing too if so declared, until the loan is dropped. It must be dropped, and not from
    /// within an operation on them.
    pub unsafe fn new(items: *mut u8, len: usize, dtype: DType, writeable: bool, shape: &[usize]) -> Result<Loan> {
        expect_size(shape, dtype, len)?;
        // SAFETY: the caller drops the loan, which revokes the memory, while the items are still valid.
        let memory = unsafe { Memory::foreign(items, len * dtype.size(), writeable, Box::new(())) };
        let strides = dense_strides(shape, dtype.size(), &axes_in(Order::C, shape.len()));
        Array::over(memory, 0, dtype, shape, &strides).map(Loan)
    }

    pub fn array(&self) -> Array {
        self.0.clone()
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        // SAFETY: the items are still borrowed, and no operation is under way on them.
        unsafe {
            self.0.normalise_bools();
            self.0.owner().revoke();
        }
    }
}

impl Array {
    /// Lends items in C order, read-only.
    pub fn lend<T: Element, R>(items: &[T], shape: &[usize], during: impl FnOnce(Array) -> R) -> Result<R> {
        // SAFETY: the items are borrowed for the whole call, and will not be written.
        let loan = unsafe { Loan::new(items.as_ptr().cast_mut().cast(), items.len(), T::DTYPE, false, shape) }?;
        Ok(during(loan.array()))
    }

    /// Lends items in C order for reading and writing.
    pub fn lend_mut<T: Element, R>(items: &mut [T], shape: &[usize], during: impl FnOnce(Array) -> R) -> Result<R> {
        // SAFETY: the items are borrowed exclusively for the whole call.
        let loan = unsafe { Loan::new(items.as_mut_ptr().cast(), items.len(), T::DTYPE, true, shape) }?;
        Ok(during(loan.array()))
    }

    /// Makes each item of a bool array 0 or 1. A view as bytes may have stored what is no Rust `bool`.
    ///
    /// # Safety
    /// The array must be contiguous, and no reference may point at an item that is neither.
    pub unsafe fn normalise_bools(&self) {
        let (DType::Bool, true, Ok(start)) = (self.dtype(), self.owner().is_writeable(), self.readable()) else {
            return;
        };
        for byte in (0..self.size()).map(|offset| start.wrapping_add(offset)) {
            // SAFETY: it is one of the items.
            unsafe {
                if byte.read() > 1 {
                    byte.write(1);
                }
            }
        }
    }
}
