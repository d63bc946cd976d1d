//! The one strided iterator. It steps operands of one shape together, and hands out runs along the fastest axis.
//!
//! It only computes addresses: whoever reads them answers for their being items.

use smallvec::{SmallVec, smallvec};

use crate::{Context, Pace, PerAxis, Result};

/// The address of an item, and the bytes from there to the next.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Cursor {
    pub at: *mut u8,
    pub step: isize,
}

impl Cursor {
    pub const UNUSED: Cursor = Cursor { at: std::ptr::null_mut(), step: 0 };

    #[inline(always)]
    pub fn item(self, index: usize) -> *mut u8 {
        self.at.wrapping_offset(self.step.wrapping_mul(index as isize))
    }

    #[inline(always)]
    pub fn skip(self, items: usize) -> Cursor {
        Cursor { at: self.item(items), step: self.step }
    }
}

/// Two inputs, two outputs and a mask.
pub(crate) const MAX_OPERANDS: usize = 5;

pub(crate) type Cursors = [Cursor; MAX_OPERANDS];

#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub len: usize,
    pub strides: [isize; MAX_OPERANDS],
}

/// The loops that visit every item, fastest first. There is at least one.
#[derive(Clone)]
pub(crate) struct Walk {
    pub axes: SmallVec<[Axis; 4]>,
}

impl Walk {
    /// Visits the `axes` of `shape`, given slowest first. Neighbours that every operand can cross in one stride merge.
    pub fn new(shape: &[usize], axes: &[usize], operands: &[&[isize]]) -> Walk {
        let mut loops = SmallVec::<[Axis; 4]>::new();
        for &axis in axes.iter().rev().filter(|&&axis| shape[axis] != 1) {
            let strides = std::array::from_fn(|operand| operands.get(operand).map_or(0, |strides| strides[axis]));
            match loops.last_mut() {
                Some(inner) if inner.strides.map(|stride| stride.wrapping_mul(inner.len as isize)) == strides => {
                    inner.len *= shape[axis];
                }
                _ => loops.push(Axis { len: shape[axis], strides }),
            }
        }
        Walk::from_axes(&loops)
    }

    pub fn from_axes(axes: &[Axis]) -> Walk {
        let single = |len| smallvec![Axis { len, strides: [0; MAX_OPERANDS] }];
        let axes = match axes {
            [] => single(1),
            _ if axes.iter().any(|axis| axis.len == 0) => single(0),
            _ => SmallVec::from_slice(axes),
        };
        Walk { axes }
    }

    /// Calls `run` for each whole run of the fastest axis, with its length, which is never zero.
    pub fn rows(&self, starts: &[*mut u8], run: &mut dyn FnMut(&Cursors, usize) -> Result<()>) -> Result<()> {
        let (inner, outer) = (&self.axes[0], &self.axes[1..]);
        if inner.len == 0 {
            return Ok(());
        }
        let mut cursors = [Cursor::UNUSED; MAX_OPERANDS];
        for (operand, &at) in starts.iter().enumerate() {
            cursors[operand] = Cursor { at, step: inner.strides[operand] };
        }
        let mut counters: PerAxis<usize> = smallvec![0; outer.len()];
        'rows: loop {
            run(&cursors, inner.len)?;
            for (axis, counter) in outer.iter().zip(&mut counters) {
                *counter += 1;
                let carries = *counter == axis.len;
                let steps = if carries { 1 - axis.len as isize } else { 1 };
                for (cursor, stride) in cursors.iter_mut().zip(axis.strides) {
                    cursor.at = cursor.at.wrapping_offset(stride.wrapping_mul(steps));
                }
                if !carries {
                    continue 'rows;
                }
                *counter = 0;
            }
            return Ok(());
        }
    }

    /// Calls `run` for pieces of rows, none longer than `limit`, and polls between them.
    pub fn runs(
        &self,
        cx: &mut dyn Context,
        starts: &[*mut u8],
        limit: usize,
        run: &mut dyn FnMut(&mut dyn Context, &Cursors, usize) -> Result<()>,
    ) -> Result<()> {
        let mut pace = Pace::default();
        self.rows(starts, &mut |cursors, len| {
            (0..len).step_by(limit).try_for_each(|done| {
                let piece = limit.min(len - done);
                run(cx, &cursors.map(|cursor| cursor.skip(done)), piece)?;
                pace.advance(cx, piece)
            })
        })
    }
}

/// Calls `run` with the start and the length of each stretch of true items.
///
/// # Safety
/// `mask` must have `len` readable bytes.
pub(crate) unsafe fn true_stretches(
    mask: Cursor,
    len: usize,
    mut run: impl FnMut(usize, usize) -> Result<()>,
) -> Result<()> {
    // SAFETY: the index is below `len`.
    let next = |from, wanted| (from..len).find(|&index| unsafe { *mask.item(index) != 0 } == wanted);
    let mut end = 0;
    while let Some(start) = next(end, true) {
        end = next(start, false).unwrap_or(len);
        run(start, end - start)?;
    }
    Ok(())
}
