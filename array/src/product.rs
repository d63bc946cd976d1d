//! Matrix and vector products.
//!
//! Each item of a product is exactly `(row * column).sum()`: the products are rounded one by one, never fused, and
//! added pairwise to zero. That order does not depend on strides, suits any vector width, and can be compiled by
//! whatever compiles sums. `float16` works in `float32` and rounds at the end.

use crate::error::{Tuple, bail};
use crate::shape::{axes_in, try_broadcast};
use crate::walk::{Cursor, Walk};
use crate::{Array, Casting, Conditions, Context, DType, Order, Pace, PerAxis, Result, Scratch, Type, Ufunc};

/// Sums products along the last axis of two arrays, whose other axes broadcast to `shape`.
fn contract(cx: &mut dyn Context, a: &Array, b: &Array, shape: &[usize], name: &str) -> Result<Array> {
    let (len, dtype) = (a.shape()[a.rank() - 1], a.dtype().promote(b.dtype()));
    let working = if dtype == DType::Float16 { DType::Float32 } else { dtype };
    let (a, b) = (a.to_dtype(cx, working)?, b.to_dtype(cx, working)?);
    let result = Array::zeros(cx, working, shape, Order::C)?;
    let whole: PerAxis<_> = shape.iter().copied().chain([len]).collect();
    let (a_strides, b_strides) = (a.strides_in(&whole), b.strides_in(&whole));
    let mut met = Conditions::NONE;
    if len > 0 && result.size() > 0 {
        let multiply = Ufunc::Multiply.resolve(&[Type::Strong(working); 2], None, Casting::No)?;
        let add = Ufunc::Add.resolve(&[Type::Strong(working); 2], None, Casting::No)?;
        let mut products = Scratch::new(cx, len * working.size(), 0u8)?;
        let (products, mut pace) =
            (Cursor { at: products.as_mut_ptr(), step: working.size() as isize }, Pace::default());
        let walk = Walk::new(shape, &axes_in(Order::C, shape.len()), &[&a_strides, &b_strides, result.strides()]);
        walk.rows(&[a.readable()?, b.readable()?, result.writeable()?], &mut |starts, count| {
            for index in 0..count {
                let row = Cursor { at: starts[0].item(index), step: a_strides[shape.len()] };
                let column = Cursor { at: starts[1].item(index), step: b_strides[shape.len()] };
                let total = Cursor { at: starts[2].item(index), step: 0 };
                // SAFETY: the row, the column and the products are `len` items each, and all have the working dtype.
                unsafe {
                    for done in (0..len).step_by(Pace::BATCH) {
                        let (piece, operands) = (Pace::BATCH.min(len - done), [row, column, products, Cursor::UNUSED]);
                        met |= (multiply.kernel)(&operands.map(|operand| operand.skip(done)), piece, false);
                        pace.advance(cx, piece)?;
                    }
                    met |= match add.sum {
                        Some(sum) => sum(cx, total.at, products, len)?,
                        None => (add.kernel)(&[total, products, total, Cursor::UNUSED], len, true),
                    };
                }
            }
            Ok(())
        })?;
    }
    met.report(cx, name)?;
    result.to_dtype(cx, dtype)
}

/// The axis of a right operand that is summed over.
fn inner_axis(b: &Array) -> usize {
    b.rank().saturating_sub(2)
}

/// `a @ b`
pub fn matmul(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<Array> {
    if let Some(operand) = [a, b].iter().position(|operand| operand.rank() == 0) {
        bail!(Value, "matmul: Input operand {operand} does not have enough dimensions (has 0, requires 1)");
    }
    let (columns, rows) = (a.shape()[a.rank() - 1], b.shape()[inner_axis(b)]);
    if columns != rows {
        bail!(
            Value,
            "matmul: Input operand 1 has a mismatch in its core dimension 0 (size {rows} is different from {columns})"
        );
    }
    let (mut left, mut right) = (a.clone(), b.lanes_along(inner_axis(b))?);
    if a.rank() > 1 && b.rank() > 1 {
        (left, right) = (left.expand_dims(&[-2])?, right.expand_dims(&[-3])?);
    }
    let Some(shape) = try_broadcast(&[&left.shape()[..left.rank() - 1], &right.shape()[..right.rank() - 1]]) else {
        bail!(
            Value,
            "matmul: the stacks of shapes {:#} and {:#} could not be broadcast together",
            Tuple(a.shape()),
            Tuple(b.shape())
        );
    };
    contract(cx, &left, &right, &shape, "matmul")
}

/// `dot`: sums over the last axis of `a` and the last but one of `b`.
pub fn dot(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<Array> {
    if a.rank() == 0 || b.rank() == 0 {
        return Ufunc::Multiply.apply(cx, &[a.into(), b.into()]);
    }
    let (last, inner) = (a.rank() - 1, inner_axis(b));
    let (columns, rows) = (a.shape()[last], b.shape()[inner]);
    if columns != rows {
        let (a, b) = (Tuple(a.shape()), Tuple(b.shape()));
        bail!(Value, "shapes {a:#} and {b:#} not aligned: {columns} (dim {last}) != {rows} (dim {inner})");
    }
    let right = b.lanes_along(inner)?;
    let left = a.expand_dims(&(last..last + b.rank() - 1).map(|axis| axis as isize).collect::<PerAxis<_>>())?;
    let shape: PerAxis<_> = a.shape()[..last].iter().chain(&right.shape()[..b.rank() - 1]).copied().collect();
    contract(cx, &left, &right, &shape, "dot")
}
