//! Runs a kernel on operands whose dtypes may not be its own, casting them a block at a time.

use std::mem::MaybeUninit;

use super::Loop;
use crate::ops::cast;
use crate::ops::kernel::Kernel;
use crate::walk::{Cursor, Cursors, true_stretches};
use crate::{Conditions, DType, Result};

const BLOCK: usize = 256;

pub(crate) struct Runner {
    kernel: Kernel,
    /// For two inputs and two outputs: the cast between memory and the loop, and the size of the loop's items.
    casts: [Option<(Kernel, usize)>; 4],
    pub met: Conditions,
}

impl Runner {
    /// Runs a loop on operands that are stored with these dtypes.
    pub fn new(chosen: &Loop, inputs: &[DType], outputs: &[DType]) -> Runner {
        let mut casts = [None; 4];
        for (index, (&stored, &wanted)) in inputs.iter().zip(chosen.inputs()).enumerate() {
            casts[index] = (stored != wanted).then(|| (cast::kernel(stored, wanted), wanted.size()));
        }
        for (index, (&stored, &made)) in outputs.iter().zip(chosen.outputs()).enumerate() {
            casts[2 + index] = (stored != made).then(|| (cast::kernel(made, stored), made.size()));
        }
        Runner { kernel: chosen.kernel, casts, met: Conditions::NONE }
    }

    /// Copies its first input to its first output.
    pub fn copy(from: DType, to: DType) -> Runner {
        Runner { kernel: cast::kernel(from, to), casts: [None; 4], met: Conditions::NONE }
    }

    /// # Safety
    /// As for a [`Kernel`], with the dtypes as they are stored.
    #[inline]
    pub unsafe fn run(&mut self, operands: &[Cursor; 4], len: usize, in_order: bool) {
        // SAFETY: the caller vouches for the operands.
        unsafe {
            match self.casts {
                [None, None, None, None] => self.met |= (self.kernel)(operands, len, in_order),
                _ => self.run_with_casts(operands, len, in_order),
            }
        }
    }

    unsafe fn run_with_casts(&mut self, operands: &[Cursor; 4], len: usize, in_order: bool) {
        let mut buffers = [[MaybeUninit::<[u64; 2]>::uninit(); BLOCK]; 4];
        let buffers = buffers.each_mut().map(|buffer| buffer.as_mut_ptr().cast::<u8>());
        for done in (0..len).step_by(BLOCK) {
            let (len, stored) = (BLOCK.min(len - done), operands.map(|operand| operand.skip(done)));
            let inner: [Cursor; 4] = std::array::from_fn(|index| match self.casts[index] {
                Some((_, size)) => Cursor { at: buffers[index], step: size as isize },
                None => stored[index],
            });
            // SAFETY: the caller vouches for the operands. A buffer holds a block of any items, and is written first.
            unsafe {
                for index in 0..2 {
                    if let Some((cast, _)) = self.casts[index] {
                        self.met |= cast(&between(stored[index], inner[index]), len, false);
                    }
                }
                self.met |= (self.kernel)(&inner, len, in_order);
                for index in 2..4 {
                    if let Some((cast, _)) = self.casts[index] {
                        self.met |= cast(&between(inner[index], stored[index]), len, false);
                    }
                }
            }
        }
    }

    /// Runs on the first four cursors, and only where the fifth is true if there is a mask.
    ///
    /// # Safety
    /// As for [`Runner::run`], and a mask must have `len` readable bytes.
    pub unsafe fn run_masked(&mut self, cursors: &Cursors, len: usize, masked: bool, in_order: bool) -> Result<()> {
        let [a, b, x, y, mask] = *cursors;
        let mut stretch = |start, len| {
            // SAFETY: a stretch lies within the run that the caller vouches for.
            unsafe { self.run(&[a.skip(start), b.skip(start), x.skip(start), y.skip(start)], len, in_order) };
            Ok(())
        };
        // SAFETY: the caller vouches for the mask.
        if masked { unsafe { true_stretches(mask, len, stretch) } } else { stretch(0, len) }
    }
}

/// The operands of a kernel that has one input and one output.
#[inline]
pub(crate) fn between(from: Cursor, to: Cursor) -> [Cursor; 4] {
    [from, Cursor::UNUSED, to, Cursor::UNUSED]
}
