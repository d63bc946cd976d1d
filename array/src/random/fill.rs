//! Reads and broadcasts parameters, and stores draws in arrays.

use std::ptr;

use crate::error::{Tuple, bail};
use crate::shape::{axes_in, checked_size, dense_strides, try_broadcast};
use crate::walk::Walk;
use crate::{Array, Casting, Context, DType, Element, Number, Operand, Order, Pace, PerAxis, Result, Scratch};

/// A parameter's items, in C order.
pub struct Values<T> {
    pub shape: PerAxis<usize>,
    pub items: Scratch<T>,
}

impl<T: Copy + Default> Values<T> {
    pub fn read(cx: &mut dyn Context, operand: Operand, convert: impl Fn(Number) -> Result<T>) -> Result<Self> {
        let number = match operand {
            Operand::Number(number) => number,
            Operand::Scalar(scalar) => scalar.to_number(),
            Operand::Array(array) => {
                let (mut items, mut next) = (Scratch::new(cx, array.size(), T::default())?, 0);
                array.for_each_scalar(cx, &mut |item| {
                    items[next] = convert(item.to_number())?;
                    next += 1;
                    Ok(())
                })?;
                return Ok(Self { shape: array.shape().into(), items });
            }
        };
        Ok(Self { shape: PerAxis::new(), items: Scratch::new(cx, 1, convert(number)?)? })
    }
}

#[inline]
pub fn to_real(number: Number) -> Result<f64> {
    match number {
        Number::Complex(_) => bail!(Type, "float() argument must be a string or a real number, not 'complex'"),
        Number::HugeInt(value) if value.is_infinite() => bail!(Overflow, "int too large to convert to float"),
        _ => Ok(number.to_complex().re),
    }
}

/// As `int()` does, but saturating far outside every dtype.
#[inline]
pub fn to_integer(number: Number) -> Result<i128> {
    match number {
        Number::Bool(value) => Ok(value.into()),
        Number::Int(value) => Ok(value),
        Number::Float(value) if value.is_nan() => bail!(Value, "cannot convert float NaN to integer"),
        Number::Float(value) if value.is_infinite() => bail!(Overflow, "cannot convert float infinity to integer"),
        Number::Float(value) | Number::HugeInt(value) => Ok(value as i128),
        Number::Complex(_) => bail!(Type, "int() argument must be a real number, not 'complex'"),
    }
}

/// A number of trials.
#[inline]
pub fn to_trials(number: Number) -> Result<i64> {
    match i64::try_from(to_integer(number)?) {
        Ok(trials @ 0..) => Ok(trials),
        Ok(_) => bail!(Value, "n < 0"),
        Err(_) => bail!(Overflow, "Python int too large to convert to C long"),
    }
}

/// NumPy refuses an array of floats here but not a list of them, so lists should arrive as `int64`.
pub fn read_trials(cx: &mut dyn Context, trials: Operand) -> Result<Values<i64>> {
    if let Operand::Array(array) = trials
        && !array.dtype().can_cast(DType::Int64, Casting::Safe)
    {
        bail!(
            Type,
            "Cannot cast array data from dtype('{}') to dtype('int64') according to the rule 'safe'",
            array.dtype()
        );
    }
    Values::read(cx, trials, to_trials)
}

/// The shape of a result: `size` if there is one, which the parameters must then fit.
pub fn result_shape(size: Option<&[usize]>, parameters: [&[usize]; 2]) -> Result<PerAxis<usize>> {
    let shapes: Vec<_> = size.into_iter().chain(parameters).collect();
    let Some(shape) = try_broadcast(&shapes) else {
        let mut pairs = (0..shapes.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let (one, other) = pairs.find(|&(a, b)| try_broadcast(&[shapes[a], shapes[b]]).is_none()).unwrap_or_default();
        bail!(
            Value,
            "shape mismatch: objects cannot be broadcast to a single shape.  Mismatch is between arg {one} with \
             shape {} and arg {other} with shape {}.",
            Tuple(shapes[one]),
            Tuple(shapes[other])
        );
    };
    if let Some(size) = size.filter(|&size| *size != *shape) {
        bail!(
            Value,
            "Output size {} is not compatible with broadcast dimensions of inputs {}.",
            Tuple(size),
            Tuple(&shape)
        );
    }
    checked_size(&shape, DType::Bool)?;
    Ok(shape)
}

/// For each place in a [`result_shape`], in C order, calls `visit` with the index of each parameter's item there.
pub fn for_each_pair(
    cx: &mut dyn Context,
    shape: &[usize],
    parameters: [&[usize]; 2],
    visit: &mut dyn FnMut(&mut dyn Context, usize, usize) -> Result<()>,
) -> Result<()> {
    let [first, second] = parameters.map(|own| {
        let strides = dense_strides(own, 1, &axes_in(Order::C, own.len()));
        let moving = strides.iter().zip(own).map(|(&stride, &len)| if len == 1 { 0 } else { stride });
        (own.len()..shape.len()).map(|_| 0).chain(moving).collect::<PerAxis<_>>()
    });
    // With strides in items and a start of zero, the walk's addresses are indices.
    let walk = Walk::new(shape, &axes_in(Order::C, shape.len()), &[&first, &second]);
    walk.runs(cx, &[ptr::null_mut(); 2], Pace::BATCH, &mut |cx, cursors, len| {
        (0..len).try_for_each(|index| visit(cx, cursors[0].item(index).addr(), cursors[1].item(index).addr()))
    })
}

/// The items of a contiguous array, in the order of memory.
pub struct Target<'a, T> {
    array: &'a Array,
    start: *mut T,
    len: usize,
}

impl<'a, T: Element> Target<'a, T> {
    pub fn new(array: &'a Array) -> Result<Self> {
        if !array.is_writeable() || !array.is_c_contiguous() && !array.is_f_contiguous() {
            bail!(Value, "Supplied output array must be contiguous, writable, aligned, and in machine byte-order.");
        } else if array.dtype() != T::DTYPE {
            bail!(Type, "Supplied output array has the wrong type. Expected {}, got {}", T::DTYPE, array.dtype());
        }
        Ok(Self { array, start: array.writeable()?.cast(), len: array.size() })
    }

    #[inline(always)]
    fn store(&self, index: usize, value: T) {
        assert!(index < self.len);
        // SAFETY: `new` found `len` writeable items of this type side by side, and the borrow keeps them alive.
        unsafe { value.write(self.start.add(index).cast()) }
    }

    pub fn fill(&self, cx: &mut dyn Context, mut draw: impl FnMut() -> T) -> Result<()> {
        let mut pace = Pace::default();
        (0..self.len).step_by(Pace::BATCH).try_for_each(|start| {
            let batch = start..self.len.min(start + Pace::BATCH);
            batch.clone().for_each(|index| self.store(index, draw()));
            pace.advance(cx, batch.len())
        })
    }

    /// Fills with draws from two parameters that fit the array's shape. If they never change, `prepare` runs only once.
    pub fn fill_from<A: Copy, B: Copy, Prepared>(
        &self,
        cx: &mut dyn Context,
        (first, second): (&Values<A>, &Values<B>),
        prepare: impl Fn(A, B) -> Prepared,
        mut draw: impl FnMut(&Prepared) -> T,
    ) -> Result<()> {
        if let (&[a], &[b]) = (&*first.items, &*second.items) {
            let prepared = prepare(a, b);
            return self.fill(cx, || draw(&prepared));
        }
        let mut next = 0;
        for_each_pair(cx, self.array.shape(), [&first.shape, &second.shape], &mut |_, a, b| {
            self.store(next, draw(&prepare(first.items[a], second.items[b])));
            next += 1;
            Ok(())
        })
    }
}
