//! `numpy.linalg`'s factorisations, on stacks of matrices of any dtype and strides.
//!
//! Each matrix is copied to `hotloop-dense`, which works in double precision. Results are rounded to single precision
//! if all the operands had it.

use std::borrow::Cow;

use hotloop_dense::{Failure, Matrix};

use crate::bridge::Bridge;
use crate::error::{Tuple, bail, error};
use crate::product::{stack_of, strides_in_stack};
use crate::shape::{axes_in, try_broadcast};
use crate::walk::{Cursor, Walk};
use crate::{Array, Complex, Conditions, Context, DType, Element, Order, Pace, PerAxis, Result};

pub use hotloop_dense::Vectors;

/// The dtype of the results for these operands.
pub fn result_dtype(operands: &[&Array]) -> Result<DType> {
    operands.iter().try_fold(DType::Float32, |common, operand| match operand.dtype() {
        DType::Float16 => bail!(Type, "array type float16 is unsupported in linalg"),
        dtype => Ok(common.promote(if dtype.is_inexact() { dtype } else { DType::Float64 })),
    })
}

fn doubled(dtype: DType) -> DType {
    if dtype.is_complex() { DType::Complex128 } else { DType::Float64 }
}

fn matrix_shape(a: &Array) -> Result<[usize; 2]> {
    match *a.shape() {
        [.., rows, columns] => Ok([rows, columns]),
        _ => bail!(LinAlg, "{}-dimensional array given. Array must be at least two-dimensional", a.rank()),
    }
}

fn square_size(a: &Array) -> Result<usize> {
    match matrix_shape(a)? {
        [rows, columns] if rows == columns => Ok(rows),
        _ => bail!(LinAlg, "Last 2 dimensions of the array must be square"),
    }
}

/// How each matrix of an array in double precision lies. A vector is a column.
#[derive(Clone, Copy)]
struct Layout {
    complex: bool,
    shape: [usize; 2],
    steps: [isize; 2],
}

impl Layout {
    /// For the last `core` axes.
    fn of(array: &Array, core: usize) -> Layout {
        let (mut shape, mut steps) = ([1; 2], [0; 2]);
        shape[..core].copy_from_slice(&array.shape()[array.rank() - core..]);
        steps[..core].copy_from_slice(&array.strides()[array.rank() - core..]);
        Layout { complex: array.dtype().is_complex(), shape, steps }
    }

    /// Calls `visit` with the number of each part in a [`Matrix`], and its address in the array.
    fn visit(self, host: &mut Bridge, start: *mut u8, mut visit: impl FnMut(usize, *mut u8)) -> Result<(), Failure> {
        // Bands of rows keep both sides in the cache, though one is read across and the other down.
        const BAND: usize = 64;
        let ([rows, columns], mut pace) = (self.shape, Pace::default());
        for top in (0..if columns == 0 { 0 } else { rows }).step_by(BAND) {
            for j in 0..columns {
                let column = Cursor { at: Cursor { at: start, step: self.steps[1] }.item(j), step: self.steps[0] };
                for i in top..rows.min(top + BAND) {
                    let index = (i + j * rows) << usize::from(self.complex);
                    visit(index, column.item(i));
                    if self.complex {
                        visit(index + 1, column.item(i).wrapping_add(size_of::<f64>()));
                    }
                }
                pace.advance(host.cx, BAND).map_err(|error| host.refuse(error))?;
            }
        }
        Ok(())
    }
}

/// One result of a factorisation: its dtype, and its shape for each matrix.
type Output<'a> = (DType, &'a [usize]);

type Factorise<'a, Input, const O: usize> = dyn FnMut(&mut Bridge, Input) -> Result<[Matrix; O], Failure> + 'a;

/// Calls `factorise` for each set of matrices in stacks that broadcast together. The results are not yet rounded.
fn map<const I: usize, const O: usize>(
    cx: &mut dyn Context,
    inputs: [&Array; I],
    dtype: DType,
    outputs: [Output; O],
    factorise: &mut Factorise<[Matrix; I], O>,
) -> Result<[Array; O]> {
    let Some(stack) = try_broadcast(&inputs.map(stack_of)) else {
        let (a, b) = (Tuple(inputs[0].shape()), Tuple(inputs[I - 1].shape()));
        bail!(Value, "operands could not be broadcast together with shapes {a:#} {b:#}");
    };
    let results = all(outputs, |(dtype, core)| {
        Array::zeros(cx, doubled(dtype), &stack.iter().chain(core).copied().collect::<PerAxis<_>>(), Order::C)
    })?;
    let inputs = all(inputs, |input| match input.dtype() == doubled(dtype) {
        true => Ok(Cow::Borrowed(input)),
        false => input.to_dtype(cx, doubled(dtype)).map(Cow::Owned),
    })?;
    let sources = inputs.each_ref().map(|input| Layout::of(input, input.rank().min(2)));
    let targets = results.each_ref().map(|result| Layout::of(result, result.rank() - stack.len()));
    let host = &mut Bridge::new(cx);
    let mut once = |host: &mut Bridge, at: &[*mut u8]| {
        let matrices = all(std::array::from_fn(|index| (sources[index], at[index])), |(layout, start)| {
            let mut matrix = Matrix::zeros(host, layout.complex, layout.shape[0], layout.shape[1])?;
            let parts = matrix.parts_mut();
            // SAFETY: the layout is that of the input's matrices, and `start` is the first item of one.
            layout.visit(host, start, |index, at| parts[index] = unsafe { f64::read(at) })?;
            Ok(matrix)
        })?;
        for ((matrix, layout), &start) in factorise(host, matrices)?.iter().zip(targets).zip(&at[I..]) {
            let parts = matrix.parts();
            debug_assert!(parts.is_empty() || (matrix.shape(), matrix.is_complex()) == (layout.shape, layout.complex));
            // SAFETY: the same holds of the result, which is new.
            layout.visit(host, start, |index, at| unsafe { parts[index].write(at) })?;
        }
        Ok(())
    };
    let mut starts = [std::ptr::null_mut(); crate::walk::MAX_OPERANDS];
    for (start, array) in starts.iter_mut().zip(inputs.iter().map(|input| &**input).chain(&results)) {
        *start = array.readable()?;
    }
    if stack.is_empty() {
        once(host, &starts).map_err(|failure| host.explain(failure))?;
        return Ok(results);
    }
    let strides = inputs.each_ref().map(|input| strides_in_stack(input, &stack));
    let strides: Vec<_> = strides.iter().map(|it| &it[..]).chain(results.iter().map(Array::strides)).collect();
    let ([rows, columns], mut pace) = (sources[I - 1].shape, Pace::default());
    let steps = (sources[0].shape[0] + rows + columns).saturating_pow(3) / 8 + 64;
    Walk::new(&stack, &axes_in(Order::C, stack.len()), &strides).rows(&starts, &mut |cursors, len| {
        (0..len).try_for_each(|index| {
            once(host, &cursors.map(|cursor| cursor.item(index))).map_err(|failure| host.explain(failure))?;
            pace.advance(host.cx, steps)
        })
    })?;
    Ok(results)
}

/// `map` for an array, stopping at the first error.
fn all<T, U, E, const N: usize>(items: [T; N], mut convert: impl FnMut(T) -> Result<U, E>) -> Result<[U; N], E> {
    let mut converted = [const { None }; N];
    for (to, item) in converted.iter_mut().zip(items) {
        *to = Some(convert(item)?);
    }
    Ok(converted.map(|item| item.expect("each was converted")))
}

/// Rounds results to the precision of `dtype`.
fn rounded<const N: usize>(cx: &mut dyn Context, results: [Array; N], dtype: DType) -> Result<[Array; N]> {
    if dtype == doubled(dtype) {
        return Ok(results);
    }
    all(results, |it| it.to_dtype(cx, if it.dtype().is_complex() { DType::Complex64 } else { DType::Float32 }))
}

fn of_one<const O: usize>(
    cx: &mut dyn Context,
    a: &Array,
    dtype: DType,
    outputs: [Output; O],
    factorise: &mut Factorise<Matrix, O>,
) -> Result<[Array; O]> {
    let results = map(cx, [a], dtype, outputs, &mut |host, [a]| factorise(host, a))?;
    rounded(cx, results, dtype)
}

/// `b` is a vector only if it has one axis.
pub fn solve(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<Array> {
    let (n, dtype, core) = (square_size(a)?, result_dtype(&[a, b])?, &b.shape()[stack_of(b).len()..]);
    let (name, signature) = if b.rank() == 1 { ("solve1", "(m,m),(m)->(m)") } else { ("solve", "(m,m),(m,n)->(m,n)") };
    match core.first() {
        Some(&rows) if rows == n => {}
        Some(rows) => bail!(
            Value,
            "{name}: Input operand 1 has a mismatch in its core dimension 0, with gufunc signature {signature} (size \
             {rows} is different from {n})"
        ),
        None => bail!(
            Value,
            "solve: Input operand 1 does not have enough dimensions (has 0, gufunc core with signature {signature} \
             requires 2)"
        ),
    }
    let results = map(cx, [a, b], dtype, [(dtype, core)], &mut |host, [a, b]| Ok([a.solve(host, b)?]))?;
    rounded(cx, results, dtype).map(|[x]| x)
}

pub fn inv(cx: &mut dyn Context, a: &Array) -> Result<Array> {
    let (n, dtype) = (square_size(a)?, result_dtype(&[a])?);
    of_one(cx, a, dtype, [(dtype, &[n, n])], &mut |host, a| Ok([a.inverse(host)?])).map(|[inverse]| inverse)
}

/// The lower factor, from the lower triangle.
pub fn cholesky(cx: &mut dyn Context, a: &Array) -> Result<Array> {
    let (n, dtype) = (square_size(a)?, result_dtype(&[a])?);
    of_one(cx, a, dtype, [(dtype, &[n, n])], &mut |host, a| Ok([a.cholesky(host)?])).map(|[factor]| factor)
}

fn single(host: &mut Bridge, dtype: DType, parts: [f64; 2]) -> Result<Matrix, Failure> {
    let mut matrix = Matrix::zeros(host, dtype.is_complex(), 1, 1)?;
    matrix.parts_mut().iter_mut().zip(parts).for_each(|(to, part)| *to = part);
    Ok(matrix)
}

/// The determinant's sign, and the logarithm of its magnitude.
pub fn slogdet(cx: &mut dyn Context, a: &Array) -> Result<[Array; 2]> {
    let (dtype, mut met) = (square_size(a).and_then(|_| result_dtype(&[a]))?, Conditions::NONE);
    let results = of_one(cx, a, dtype, [(dtype, &[]), (dtype.real(), &[])], &mut |host, a| {
        let (sign, logarithm) = a.log_determinant(host)?;
        if logarithm.is_nan() {
            met |= Conditions::INVALID;
        }
        Ok([single(host, dtype, sign)?, single(host, dtype.real(), [logarithm, 0.0])?])
    })?;
    met.report(cx, "slogdet").map(|()| results)
}

/// It is worked out from its logarithm, as NumPy's is, so that the last digits agree.
pub fn det(cx: &mut dyn Context, a: &Array) -> Result<Array> {
    let (dtype, mut met) = (square_size(a).and_then(|_| result_dtype(&[a]))?, Conditions::NONE);
    let [determinant] = of_one(cx, a, dtype, [(dtype, &[])], &mut |host, a| {
        let (sign, logarithm) = a.log_determinant(host)?;
        let magnitude = logarithm.exp();
        if magnitude.is_nan() {
            met |= Conditions::INVALID;
        } else if magnitude.is_infinite() && logarithm.is_finite() {
            met |= Conditions::OVERFLOW;
        }
        Ok([single(host, dtype, [sign[0] * magnitude, sign[1] * magnitude + 0.0])?])
    })?;
    met.report(cx, "det").map(|()| determinant)
}

/// R with the vectors of Q's reflections under it, their factors, and as many columns of Q as are wanted.
pub fn qr(cx: &mut dyn Context, a: &Array, wanted: Vectors) -> Result<[Array; 3]> {
    let ([rows, columns], dtype) = (matrix_shape(a)?, result_dtype(&[a])?);
    let count = rows.min(columns);
    let q_columns = wanted.count(rows, count);
    let outputs: [Output; 3] = [(dtype, &[rows, columns]), (dtype, &[count]), (dtype, &[rows, q_columns])];
    of_one(cx, a, dtype, outputs, &mut |host, a| a.qr(host, q_columns))
}

/// Reads the lower triangle. Eigenvectors that are not wanted have no columns, here and in [`eig`].
pub fn eigh(cx: &mut dyn Context, a: &Array, vectors: bool) -> Result<[Array; 2]> {
    let (n, dtype) = (square_size(a)?, result_dtype(&[a])?);
    let outputs: [Output; 2] = [(dtype.real(), &[n]), (dtype, &[n, if vectors { n } else { 0 }])];
    of_one(cx, a, dtype, outputs, &mut |host, a| a.hermitian_eigen(host, vectors))
}

/// The results are real if the matrices and all their eigenvalues are.
pub fn eig(cx: &mut dyn Context, a: &Array, vectors: bool) -> Result<[Array; 2]> {
    let (n, dtype) = (square_size(a)?, result_dtype(&[a])?);
    let outputs: [Output; 2] = [(DType::Complex128, &[n]), (DType::Complex128, &[n, if vectors { n } else { 0 }])];
    let mut results = map(cx, [a], dtype, outputs, &mut |host, [a]| a.eigen(host, vectors))?;
    let mut is_real = !dtype.is_complex();
    results[0].for_each(cx, |value: Complex<f64>| {
        is_real &= value.im == 0.0;
        Ok(())
    })?;
    if is_real {
        results = all(results, |result| result.real()?.copy(cx, Order::C))?;
    }
    rounded(cx, results, dtype)
}

/// U, the singular values, and the adjoint of V.
pub fn svd(cx: &mut dyn Context, a: &Array, wanted: Vectors) -> Result<[Array; 3]> {
    let ([rows, columns], dtype) = (matrix_shape(a)?, result_dtype(&[a])?);
    let count = rows.min(columns);
    let (left, right) = ([rows, wanted.count(rows, count)], [wanted.count(columns, count), columns]);
    of_one(cx, a, dtype, [(dtype, &left), (dtype.real(), &[count]), (dtype, &right)], &mut |host, a| {
        a.svd(host, wanted).map_err(|failure| match failure {
            Failure::NoConvergence => host.refuse(error!(LinAlg, "SVD did not converge")),
            other => other,
        })
    })
}
