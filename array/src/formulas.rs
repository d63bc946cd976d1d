//! Short formulas over ufuncs, in the order of operations that gives NumPy's bits: `clip`, `round`, `diff` and `cross`.

use crate::error::bail;
use crate::walk::Cursor;
use crate::{Array, Call, Casting, Context, DType, Kind, Number, Operand, Order, PerAxis, Result, Scalar, Type, Ufunc};
use crate::{Warning, broadcast_shapes, check_axis, result_type};

/// The bounds that are left, less any Python `int` that no item of the dtype could pass.
fn binding_bounds(dtype: DType, [low, high]: [Option<Operand>; 2]) -> [Option<Operand>; 2] {
    let Some(range) = dtype.range() else { return [low, high] };
    let whole = |bound: &Operand| match *bound {
        Operand::Number(Number::Int(value)) => Some(value),
        Operand::Number(Number::HugeInt(value)) => Some(value as i128),
        _ => None,
    };
    [
        low.filter(|low| whole(low).is_none_or(|low| low > *range.start())),
        high.filter(|high| whole(high).is_none_or(|high| high < *range.end())),
    ]
}

/// The dtype in which an operand is compared with both bounds.
fn clip_dtype(dtype: DType, low: Operand, high: Operand) -> DType {
    result_type([Type::Strong(dtype), low.type_of(), high.type_of()]).expect("there are operands")
}

/// Scales by one multiplication at a time, as NumPy does, so large powers are not the nearest floats.
fn power_of_ten(exponent: u64) -> Operand<'static> {
    Number::Float((0..exponent.min(400)).fold(1.0, |power, _| power * 10.0)).into()
}

/// The ufuncs that take a number to the place where it is rounded and back, and their other operand.
fn scaling(decimals: i64) -> (Ufunc, Ufunc, Operand<'static>) {
    let (there, back) = if decimals < 0 { (Ufunc::Divide, Ufunc::Multiply) } else { (Ufunc::Multiply, Ufunc::Divide) };
    (there, back, power_of_ten(decimals.unsigned_abs()))
}

impl Scalar {
    /// As [`Array::clip`] with two bounds that have no axes. It allocates nothing.
    pub fn clip(self, cx: &mut dyn Context, bounds: [Operand; 2]) -> Result<Scalar> {
        let [low, high] = binding_bounds(self.dtype(), bounds.map(Some));
        let dtype = clip_dtype(self.dtype(), low.unwrap_or(self.into()), high.unwrap_or(self.into()));
        let mut clipped = if dtype == self.dtype() { self } else { self.cast(cx, dtype)? };
        for (ufunc, bound) in [(Ufunc::Maximum, low), (Ufunc::Minimum, high)] {
            if let Some(bound) = bound {
                clipped = ufunc.call_scalars(cx, &[bound, clipped.into()])?[0];
            }
        }
        Ok(clipped)
    }

    /// As [`Array::round`]. For a real float it allocates nothing.
    pub fn rounded(self, cx: &mut dyn Context, decimals: i64) -> Result<Scalar> {
        if self.dtype().kind() != Kind::Float {
            return Array::from_scalar(cx, self)?.round(cx, decimals)?.get(&[]);
        }
        let (there, back, scale) = scaling(decimals);
        let scaled = there.call_scalars(cx, &[self.into(), scale])?[0];
        let whole = Ufunc::Rint.call_scalars(cx, &[scaled.into()])?[0];
        Ok(back.call_scalars(cx, &[whole.into(), scale])?[0])
    }
}

impl Array {
    /// The upper bound wins if they cross, and a NaN anywhere gives NaN.
    pub fn clip(&self, cx: &mut dyn Context, bounds: [Option<Operand>; 2], call: &Call) -> Result<Array> {
        let (ufunc, bound) = match binding_bounds(self.dtype(), bounds) {
            [None, None] => return Ok(Ufunc::Positive.call(cx, &[self.into()], call)?.swap_remove(0)),
            [Some(low), None] => (Ufunc::Maximum, low),
            [None, Some(high)] => (Ufunc::Minimum, high),
            [Some(low), Some(high)] => return self.clip_between(cx, low, high, call),
        };
        Ok(ufunc.call(cx, &[self.into(), bound], call)?.swap_remove(0))
    }

    fn clip_between(&self, cx: &mut dyn Context, low: Operand, high: Operand, call: &Call) -> Result<Array> {
        // Of 0 and -0 the right operand is picked, and NumPy keeps the item only between constant bounds.
        let is_constant = low.shape().is_empty() && high.shape().is_empty();
        fn pair<'a>(items: &'a Array, bound: Operand<'a>, is_constant: bool) -> [Operand<'a>; 2] {
            if is_constant { [bound, items.into()] } else { [items.into(), bound] }
        }
        let dtype = call.dtype.or(Some(clip_dtype(self.dtype(), low, high)).filter(|&dtype| dtype != self.dtype()));
        let first = Call { dtype, casting: call.casting, order: call.order, ..Call::default() };
        let raised = Ufunc::Maximum.call(cx, &pair(self, low, is_constant), &first)?.swap_remove(0);
        let spare = Some(&raised).filter(|_| call.mask.is_none() && high.shape().is_empty());
        let second = Call { out: [call.out[0].or(spare), None], ..*call };
        Ok(Ufunc::Minimum.call(cx, &pair(&raised, high, is_constant), &second)?.swap_remove(0))
    }

    /// A new array, rounded to so many decimal places, with halves going to the even side.
    pub fn round(&self, cx: &mut dyn Context, decimals: i64) -> Result<Array> {
        if self.dtype().is_complex() {
            let result = self.copy(cx, Order::A)?;
            for part in [result.real()?, result.imag(cx)?] {
                let rounded = part.round(cx, decimals)?;
                part.copy_from(cx, &rounded, None)?;
            }
            return Ok(result);
        } else if decimals >= 0 && self.dtype().is_integer() {
            return self.copy(cx, Order::K);
        } else if decimals == 0 {
            return Ufunc::Rint.apply(cx, &[self.into()]);
        }
        let (there, back, scale) = scaling(decimals);
        let result =
            self.zeros_like(cx, if self.dtype().is_integer() { DType::Float64 } else { self.dtype() }, Order::A)?;
        there.call(cx, &[self.into(), scale], &Call { out: [Some(&result), None], ..Call::default() })?;
        Ufunc::Rint.apply_in_place(cx, &result, None)?;
        back.apply_in_place(cx, &result, Some(scale))?;
        result.to_dtype(cx, self.dtype())
    }

    /// The differences between neighbours along an axis, taken so many times over.
    pub fn diff(&self, cx: &mut dyn Context, times: usize, axis: isize) -> Result<Array> {
        let (axis, mut array) = (check_axis(axis, self.rank())?, self.clone());
        let ufunc = if self.dtype() == DType::Bool { Ufunc::NotEqual } else { Ufunc::Subtract };
        for _ in 0..times.min(self.shape()[axis].max(1)) {
            let len = array.shape()[axis].saturating_sub(1);
            array = ufunc.apply(cx, &[(&array.narrow(axis, 1, len)?).into(), (&array.narrow(axis, 0, len)?).into()])?;
            cx.poll()?;
        }
        Ok(array)
    }
}

/// Component `i` of a cross product is `a[j] * b[k] - a[k] * b[j]`, for the `i`th of these.
const CROSSED: [[usize; 2]; 3] = [[1, 2], [2, 0], [0, 1]];

/// The cross products of the vectors along the last axes. Two vectors in the plane give only the third component.
pub fn cross(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<Array> {
    let (Some((&a_len, a_rest)), Some((&b_len, b_rest))) = (a.shape().split_last(), b.shape().split_last()) else {
        bail!(Value, "At least one array has zero dimension");
    };
    if !matches!((a_len, b_len), (2 | 3, 2 | 3)) {
        bail!(Value, "incompatible dimensions for cross product\n(dimension must be 2 or 3)");
    } else if a_len == 2 || b_len == 2 {
        let message = "Arrays of 2-dimensional vectors are deprecated. Use arrays of 3-dimensional vectors instead. \
                       (deprecated in NumPy 2.0)";
        cx.warn(Warning::Deprecation, message)?;
    }
    let dtype = a.dtype().promote(b.dtype());
    let (a, b) = (a.to_dtype(cx, dtype)?, b.to_dtype(cx, dtype)?);
    if a.shape() == [3] && b.shape() == [3] && dtype != DType::Bool {
        return cross_of_two(cx, &a, &b);
    }
    let (mut shape, is_planar): (PerAxis<_>, _) = (broadcast_shapes(&[a_rest, b_rest])?, a_len + b_len == 4);
    shape.extend((!is_planar).then_some(3));
    let result = Array::zeros(cx, dtype, &shape, Order::C)?;
    let component = |array: &Array, index| array.narrow(array.rank() - 1, index, 1)?.without_axes(&[array.rank() - 1]);
    for (index, [j, k]) in CROSSED.into_iter().enumerate().skip(if is_planar { 2 } else { 0 }) {
        let out = if is_planar { result.clone() } else { component(&result, index)? };
        let into_out = Call { out: [Some(&out), None], casting: Casting::No, ..Call::default() };
        let term = |cx: &mut dyn Context, j, k, call: &Call| -> Result<Array> {
            Ok(Ufunc::Multiply.call(cx, &[(&component(&a, j)?).into(), (&component(&b, k)?).into()], call)?.remove(0))
        };
        let (has_first, has_second) = (j < a_len && k < b_len, k < a_len && j < b_len);
        if has_first {
            term(cx, j, k, &into_out)?;
        }
        if has_first && has_second {
            let second = term(cx, k, j, &Call::default())?;
            Ufunc::Subtract.apply_in_place(cx, &out, Some((&second).into()))?;
        } else if has_second {
            term(cx, k, j, &into_out)?;
            Ufunc::Negative.apply_in_place(cx, &out, None)?;
        }
    }
    Ok(result)
}

/// Two 3-vectors of one dtype, with no temporary arrays.
fn cross_of_two(cx: &mut dyn Context, a: &Array, b: &Array) -> Result<Array> {
    let dtype = a.dtype();
    let [multiply, subtract] =
        [Ufunc::Multiply, Ufunc::Subtract].map(|ufunc| ufunc.uniform_loop(dtype).expect("it is not bool").kernel);
    let (mut left, mut right) = ([Scalar::zero(dtype); 6], [Scalar::zero(dtype); 6]);
    for (index, [j, k]) in CROSSED.map(|pair| pair.map(|at| at as isize)).into_iter().enumerate() {
        (left[index], right[index]) = (a.get(&[j])?, b.get(&[k])?);
        (left[index + 3], right[index + 3]) = (a.get(&[k])?, b.get(&[j])?);
    }
    let result = Array::zeros(cx, dtype, &[3], Order::C)?;
    let out = Cursor { at: result.writeable()?, step: dtype.size() as isize };
    let [left, right] = [&mut left, &mut right]
        .map(|items| Cursor { at: items.as_mut_ptr().cast(), step: size_of::<Scalar>() as isize });
    // SAFETY: a scalar starts with its item, so each side is six items of the dtype, and the result is three.
    unsafe {
        multiply(&[left, right, left, Cursor::UNUSED], 6, false).report(cx, "multiply")?;
        subtract(&[left, left.skip(3), out, Cursor::UNUSED], 3, false).report(cx, "subtract")?;
    }
    Ok(result)
}
