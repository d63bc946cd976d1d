//! Matrix and vector products.
//!
//! A product with a vector, of integers, or of at most [`SMALL_PRODUCT`] multiplications adds in the one [`order`], which
//! compiled code can reproduce. Any other goes to `faer`. `float16` works in `float32` and rounds at the end.

mod einsum;
pub mod order;

use std::borrow::Cow;

use hotloop_dense::Strided;

use self::order::{Matrix, Multiplier, Term};
use crate::bridge::Bridge;
use crate::error::{Tuple, bail};
use crate::shape::{axes_in, checked_size, try_broadcast};
use crate::walk::Walk;
use crate::{Array, Complex, Conditions, Context, DType, Order, Pace, PerAxis, Result, Scalar, Ufunc};

pub use self::einsum::einsum;

/// The most multiplications in a product of two matrices that keeps to the [`order`].
pub const SMALL_PRODUCT: usize = 512;

/// An operand, as a stack of matrices. A vector is a row on the left and a column on the right.
struct Stack<'a> {
    array: Cow<'a, Array>,
    is_left: bool,
}

/// The axes of an array that count its matrices.
pub(crate) fn stack_of(array: &Array) -> &[usize] {
    &array.shape()[..array.rank().saturating_sub(2)]
}

/// The strides between an array's matrices, in a stack to which its own broadcasts.
pub(crate) fn strides_in_stack(array: &Array, stack: &[usize]) -> PerAxis<isize> {
    let own = stack_of(array).iter().zip(array.strides()).map(|(&len, &stride)| if len == 1 { 0 } else { stride });
    std::iter::repeat_n(0, stack.len() - own.len()).chain(own).collect()
}

impl<'a> Stack<'a> {
    fn new(cx: &mut dyn Context, array: &'a Array, dtype: DType, is_left: bool) -> Result<Self> {
        let array = if array.dtype() == dtype { Cow::Borrowed(array) } else { Cow::Owned(array.to_dtype(cx, dtype)?) };
        Ok(Stack { array, is_left })
    }

    fn steps(&self) -> [isize; 2] {
        match *self.array.strides() {
            [.., down, across] => [down, across],
            [step] if self.is_left => [0, step],
            [step] => [step, 0],
            [] => [0, 0],
        }
    }

    /// Copies the items, unless they are aligned and lie forwards in contiguous rows or columns.
    fn lay_out_for_faer(&mut self, cx: &mut dyn Context) -> Result<()> {
        let (size, [down, across]) = (self.array.dtype().size() as isize, self.steps());
        let aligned = self.array.readable()?.addr().is_multiple_of(self.array.dtype().real().size())
            && self.array.strides().iter().all(|stride| stride % size == 0);
        if !aligned || down.min(across) != size {
            self.array = Cow::Owned(self.array.copy(cx, Order::C)?);
        }
        Ok(())
    }

    /// Whether any item is not finite, and whether any is a NaN.
    fn oddities<T: Term>(&self, cx: &mut dyn Context) -> Result<(bool, bool)> {
        let (mut unbounded, mut nan) = (false, false);
        self.array.for_each(cx, |item: T| {
            (unbounded, nan) = (unbounded || !item.is_finite(), nan || item.is_nan());
            Ok(())
        })?;
        Ok((unbounded, nan))
    }
}

/// Multiplies two arrays that have axes, and whose shared axis has one length.
fn multiply(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<(Array, Conditions)> {
    let Some(stack) = try_broadcast(&[stack_of(a), stack_of(b)]) else {
        let remapped = |array: &Array| {
            let stack: String = stack_of(array).iter().map(|len| format!("{len},")).collect();
            format!("{:#}->({stack}newaxis,newaxis)", Tuple(array.shape()))
        };
        bail!(
            Value,
            "operands could not be broadcast together with remapped shapes [original->remapped]: {} {}  and requested \
             shape ({},{})",
            remapped(a),
            remapped(b),
            a.shape()[a.rank() - 2],
            b.shape()[b.rank() - 1]
        );
    };
    let dtype = a.dtype().promote(b.dtype());
    let (product, met) = match dtype {
        DType::Float64 => multiply_in::<f64>(cx, a, b, &stack),
        DType::Float32 | DType::Float16 => multiply_in::<f32>(cx, a, b, &stack),
        DType::Complex128 => multiply_in::<Complex<f64>>(cx, a, b, &stack),
        DType::Complex64 => multiply_in::<Complex<f32>>(cx, a, b, &stack),
        _ => multiply_in::<i64>(cx, a, b, &stack),
    }?;
    if product.dtype() == dtype {
        return Ok((product, met));
    }
    let narrowed = Array::zeros(cx, dtype, product.shape(), Order::C)?;
    let met = met | narrowed.copy_from(cx, &product, None)?;
    Ok((narrowed, met))
}

fn multiply_in<T: Term>(cx: &mut dyn Context, a: &Array, b: &Array, stack: &[usize]) -> Result<(Array, Conditions)> {
    let rows = (a.rank() > 1).then(|| a.shape()[a.rank() - 2]);
    let columns = (b.rank() > 1).then(|| b.shape()[b.rank() - 1]);
    let shape: PerAxis<_> = stack.iter().copied().chain(rows).chain(columns).collect();
    let (rows, columns, terms) = (rows.unwrap_or(1), columns.unwrap_or(1), a.shape()[a.rank() - 1]);
    let mut met = Conditions::NONE;
    let product = Array::build(cx, &shape, |cx, items: &mut [T]| {
        if items.is_empty() || terms == 0 {
            return Ok(());
        }
        let (mut a, mut b) = (Stack::new(cx, a, T::DTYPE, true)?, Stack::new(cx, b, T::DTYPE, false)?);
        let large = T::ITEM
            .filter(|_| rows.min(columns).min(terms) > 1 && (rows * columns).saturating_mul(terms) > SMALL_PRODUCT);
        if large.is_some() {
            a.lay_out_for_faer(cx)?;
            b.lay_out_for_faer(cx)?;
        }
        let (steps, starts) = ([a.steps(), b.steps()], [a.array.readable()?, b.array.readable()?]);
        let (mut outs, mut multiplier, mut pace) =
            (items.chunks_mut(rows * columns), Multiplier::default(), Pace::default());
        let mut next = |starts: [*mut u8; 2]| {
            let out = outs.next().expect("a result for each pair");
            let [a, b] = [0, 1].map(|side| Matrix { start: starts[side], steps: steps[side] });
            let Some(item) = large else {
                // SAFETY: these are matrices of the operands, which have these sizes and this type.
                return unsafe { multiplier.add_product(cx, out, [a, b], columns, terms) };
            };
            let strided =
                |it: Matrix| Strided { start: it.start, steps: it.steps.map(|step| step / size_of::<T>() as isize) };
            let out = Strided { start: out.as_mut_ptr().cast(), steps: [columns as isize, 1] };
            let host = &mut Bridge::new(cx);
            // SAFETY: as above. The operands are aligned, the result is new, and a poll touches no items.
            unsafe { hotloop_dense::multiply(host, item, [rows, columns, terms], [out, strided(a), strided(b)]) }
                .map_err(|failure| host.explain(failure))?;
            pace.advance(cx, (rows * columns).saturating_mul(terms))
        };
        if stack.is_empty() {
            next(starts)?;
        } else {
            let strides = [&a, &b].map(|side| strides_in_stack(&side.array, stack));
            Walk::new(stack, &axes_in(Order::C, stack.len()), &[&strides[0], &strides[1]])
                .rows(&starts, &mut |at, len| {
                    (0..len).try_for_each(|index| next([at[0].item(index), at[1].item(index)]))
                })?;
        }
        if !items.iter().fold(true, |finite, item| finite & item.is_finite()) {
            met = diagnose(cx, items, &a, &b)?;
        }
        Ok(())
    })?;
    Ok((product, met))
}

/// Works out what a product that is not all finite must have met, and makes its NaNs plain.
#[cold]
fn diagnose<T: Term>(cx: &mut dyn Context, items: &mut [T], a: &Stack, b: &Stack) -> Result<Conditions> {
    let (a, b) = (a.oddities::<T>(cx)?, b.oddities::<T>(cx)?);
    items.iter_mut().for_each(|item| *item = item.with_plain_nan());
    let overflow = if a.0 || b.0 { Conditions::NONE } else { Conditions::OVERFLOW };
    let made_nan = !a.1 && !b.1 && items.iter().any(|item| item.is_nan());
    Ok(if made_nan { overflow | Conditions::INVALID } else { overflow })
}

fn reported(cx: &mut dyn Context, (product, met): (Array, Conditions), name: &str) -> Result<Array> {
    met.report(cx, name).map(|()| product)
}

/// The axis of a right operand that is summed over.
fn inner_axis(b: &Array) -> usize {
    b.rank().saturating_sub(2)
}

const SIGNATURE: &str = "(n?,k),(k,m?)->(n?,m?)";

/// `a @ b`
pub fn matmul(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<Array> {
    if let Some(operand) = [a, b].iter().position(|operand| operand.rank() == 0) {
        bail!(
            Value,
            "matmul: Input operand {operand} does not have enough dimensions (has 0, gufunc core with signature \
             {SIGNATURE} requires 1)"
        );
    }
    let (columns, rows) = (a.shape()[a.rank() - 1], b.shape()[inner_axis(b)]);
    if columns != rows {
        bail!(
            Value,
            "matmul: Input operand 1 has a mismatch in its core dimension 0, with gufunc signature {SIGNATURE} (size \
             {rows} is different from {columns})"
        );
    }
    let product = multiply(cx, a, b)?;
    reported(cx, product, "matmul")
}

/// `matmul(a, b, out=out)`. Further axes of `out` repeat the product.
pub fn matmul_into(cx: &mut dyn Context, a: &Array, b: &Array, out: &Array, casting: crate::Casting) -> Result<()> {
    if !out.is_writeable() {
        bail!(Value, "output array is read-only");
    }
    let product = matmul(cx, a, b)?;
    let (from, to, rule) = (product.dtype(), out.dtype(), casting.name());
    if !from.can_cast(to, casting) {
        bail!(
            Type,
            "Cannot cast ufunc 'matmul' output from dtype('{from}') to dtype('{to}') with casting rule '{rule}'"
        );
    }
    let core = (usize::from(a.rank() > 1) + usize::from(b.rank() > 1)).min(out.rank());
    let (wanted, given) = (&product.shape()[product.rank() - core..], &out.shape()[out.rank() - core..]);
    if let Some(axis) = (0..core).find(|&axis| wanted[axis] != given[axis]) {
        bail!(
            Value,
            "matmul: Output operand 0 has a mismatch in its core dimension {axis}, with gufunc signature {SIGNATURE} \
             (size {} is different from {})",
            given[axis],
            wanted[axis]
        );
    }
    out.copyto(cx, &product, casting, None)
}

/// A view or a copy with a shape of the same size.
fn reshaped(cx: &mut dyn Context, array: &Array, shape: &[usize]) -> Result<Array> {
    array.reshape(cx, &shape.iter().map(|&len| len as isize).collect::<PerAxis<_>>(), Order::C)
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
    if b.rank() <= 2 || a.rank() == 1 {
        let product = multiply(cx, a, b)?;
        return reported(cx, product, "dot");
    }
    let right = b.lanes_along(inner)?;
    let (outer_a, outer_b) = (&a.shape()[..last], &right.shape()[..b.rank() - 1]);
    let shape: PerAxis<_> = outer_a.iter().chain(outer_b).copied().collect();
    checked_size(&shape, a.dtype().promote(b.dtype()))?;
    let left = reshaped(cx, a, &[outer_a.iter().product(), rows])?;
    let right = reshaped(cx, &right, &[outer_b.iter().product(), rows])?.transpose(None)?;
    let product = dot(cx, &left, &right)?;
    reshaped(cx, &product, &shape)
}

/// The items in C order, along one axis.
fn flattened<'a>(cx: &mut dyn Context, array: &'a Array) -> Result<Cow<'a, Array>> {
    Ok(if array.rank() == 1 { Cow::Borrowed(array) } else { Cow::Owned(reshaped(cx, array, &[array.size()])?) })
}

/// `vdot`: the inner product of all the items, with those of `a` conjugated.
pub fn vdot(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<Array> {
    let (mut a, b) = (flattened(cx, a)?, reshaped(cx, b, &[a.size()])?);
    if a.dtype().is_complex() {
        a = Cow::Owned(Ufunc::Conjugate.apply(cx, &[(&*a).into()])?);
    }
    Ok(multiply(cx, &a, &b)?.0)
}

/// The root of the sum of all the squares, in C order. The real parts of complex items are summed first.
pub fn norm(cx: &mut dyn Context, array: &Array) -> Result<Scalar> {
    if let (DType::Float64, &[len], &[step]) = (array.dtype(), array.shape(), array.strides()) {
        let (vector, mut sum) = (Matrix { start: array.readable()?, steps: [0, step] }, [0.0f64]);
        // SAFETY: the row and the column are both the array's items.
        unsafe { Multiplier::default().add_product(cx, &mut sum, [vector, vector.transposed()], 1, len)? };
        if sum[0].is_finite() {
            return Ok(Scalar::new(sum[0].sqrt()));
        }
    }
    let array = array.to_dtype(cx, if array.dtype().is_inexact() { array.dtype() } else { DType::Float64 })?;
    let items = flattened(cx, &array)?;
    let real = items.real()?;
    let mut squares = dot(cx, &real, &real)?;
    if items.dtype().is_complex() {
        let imaginary = items.imag(cx)?;
        let more = dot(cx, &imaginary, &imaginary)?;
        squares = Ufunc::Add.apply(cx, &[(&squares).into(), (&more).into()])?;
    }
    Ufunc::Sqrt.apply(cx, &[(&squares).into()])?.get(&[])
}
