//! Short cuts for the commonest calls: one dtype, one shape, and items that lie in a single run.
//!
//! Invariant: each gives exactly what the general route gives, or declines before it has done anything.

use std::sync::OnceLock;

use super::{Loop, Reduction, Ufunc};
use crate::shape::axes_in;
use crate::walk::Cursor;
use crate::{Array, Casting, Conditions, Context, DType, Number, Operand, Order, Pace, Result, Scalar, Type};

/// An operand that is not an array, if beside an operand of `dtype` it becomes an item of it with no error or warning.
#[inline]
fn plain_item(operand: &Operand, dtype: DType) -> Option<Scalar> {
    match (*operand, dtype) {
        (Operand::Scalar(scalar), _) if scalar.dtype() == dtype => Some(scalar),
        (Operand::Number(Number::Float(value)), DType::Float64) => Some(Scalar::new(value)),
        (Operand::Number(Number::Int(value)), DType::Float64) => Some(Scalar::new(i64::try_from(value).ok()? as f64)),
        (Operand::Number(Number::Int(value)), DType::Int64) => Some(Scalar::new(i64::try_from(value).ok()?)),
        _ => None,
    }
}

impl Ufunc {
    /// The loop for inputs that all have this dtype, if it needs no cast and has one output.
    #[inline]
    pub(crate) fn uniform_loop(self, dtype: DType) -> Option<&'static Loop> {
        type Row = Box<[Option<&'static Loop>; DType::ALL.len()]>;
        static ROWS: [OnceLock<Row>; Ufunc::ALL.len()] = [const { OnceLock::new() }; Ufunc::ALL.len()];
        let find = |dtype| {
            let chosen = self.resolve(&[Type::Strong(dtype); 2][..self.inputs()], None, Casting::No).ok()?;
            (self.outputs() == 1 && chosen.inputs().iter().all(|&input| input == dtype)).then_some(chosen)
        };
        ROWS[self as usize].get_or_init(|| Box::new(DType::ALL.map(find)))[dtype as usize]
    }

    /// A call with no keyword but `out`, on at least one array.
    pub(super) fn call_plainly(
        self,
        cx: &mut dyn Context,
        operands: &[Operand],
        out: Option<&Array>,
    ) -> Option<Result<Array>> {
        let model = operands.iter().find_map(|it| if let Operand::Array(array) = it { Some(*array) } else { None })?;
        let (dtype, shape, size) = (model.dtype(), model.shape(), model.size());
        let chosen = self.uniform_loop(dtype).filter(|_| size <= Pace::BATCH && operands.len() == self.inputs())?;
        let (mut cursors, mut items) = ([Cursor::UNUSED; 4], [Scalar::zero(dtype); 2]);
        for ((operand, cursor), item) in operands.iter().zip(&mut cursors).zip(&mut items) {
            *cursor = match operand {
                Operand::Array(array) if array.dtype() != dtype || array.shape() != shape => return None,
                Operand::Array(array) if out.is_some_and(|out| array.is_disturbed_by(out)) => return None,
                Operand::Array(array) => array.single_run()?,
                _ => {
                    *item = plain_item(operand, dtype)?;
                    item.cursor()
                }
            };
        }
        let made = chosen.outputs()[0];
        let result = match out {
            Some(out) if out.dtype() == made && out.shape() == shape && out.is_writeable() => out.clone(),
            Some(_) => return None,
            // SAFETY: the kernel writes every item.
            None => match unsafe { Array::unfilled_along(cx, made, shape, &axes_in(Order::C, shape.len())) } {
                Ok(result) => result,
                refused => return Some(refused),
            },
        };
        cursors[2] = result.single_run()?;
        // SAFETY: each cursor reaches `size` items of the loop's dtype, and the result is writeable.
        let met = unsafe { (chosen.kernel)(&cursors, size, false) };
        Some(met.report(cx, self.name()).map(|()| result))
    }

    /// A call on scalars and numbers that have one dtype between them.
    #[inline]
    pub(super) fn on_plain_scalars(self, operands: &[Operand]) -> Option<(Scalar, Conditions)> {
        let (first, last) = (operands.first()?, operands.last()?);
        let dtype = match (first.type_of(), last.type_of()) {
            (Type::Strong(dtype), _) | (_, Type::Strong(dtype)) => dtype,
            (Type::Weak(DType::Int64), Type::Weak(dtype)) | (Type::Weak(dtype), _) => dtype,
        };
        let chosen = self.uniform_loop(dtype).filter(|_| operands.len() == self.inputs())?;
        let (mut a, mut b) = (plain_item(first, dtype)?, plain_item(last, dtype)?);
        let mut result = Scalar::zero(chosen.outputs()[0]);
        // SAFETY: each operand is one item of the loop's dtype.
        let met = unsafe { (chosen.kernel)(&[a.cursor(), b.cursor(), result.cursor(), Cursor::UNUSED], 1, false) };
        Some((result, met))
    }

    /// `reduce` over all axes with no other keyword. For the usual arrays it allocates nothing.
    pub fn reduce_all(self, cx: &mut dyn Context, array: &Array) -> Result<Scalar> {
        let (dtype, size) = (array.dtype(), array.size());
        let keeps_dtype = !matches!(self, Ufunc::Add | Ufunc::Multiply) || dtype.is_inexact() || dtype.size() == 8;
        let chosen = self.uniform_loop(dtype).filter(|it| keeps_dtype && it.inputs() == [it.outputs()[0]; 2]);
        let (Some(chosen), Some(items), 1..=Pace::BATCH) = (chosen, array.single_run(), size) else {
            return self.reduce(cx, array, &super::Reduce::default())?.get(&[]);
        };
        let (mut total, done) = match self.reduction() {
            Reduction::Identity(_) if chosen.sum.is_some() => (Scalar::zero(dtype), 0),
            Reduction::Identity(value) if value >= 0.0 => (Scalar::new(value as i64).cast_quietly(dtype).0, 0),
            // SAFETY: there is at least one item.
            Reduction::AnyOrder => (unsafe { Scalar::read(dtype, items.at) }, 1),
            _ => return self.reduce(cx, array, &super::Reduce::default())?.get(&[]),
        };
        let at = total.cursor();
        // SAFETY: the total and the `size` items have the loop's dtype.
        let met = unsafe {
            match chosen.sum {
                Some(sum) => sum(cx, at.at, items, size)?,
                None => (chosen.kernel)(&[at, items.skip(done), at, Cursor::UNUSED], size - done, true),
            }
        };
        met.report(cx, "reduce").map(|()| total)
    }
}
