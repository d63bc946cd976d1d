//! Other views of the same items.

use smallvec::smallvec;

use crate::error::{Tuple, bail};
use crate::shape::{axes_in, checked_size, common_axes, dense_strides};
use crate::{Array, Context, DType, Order, PerAxis, Result, check_axes, check_axis};

impl Array {
    fn restrided(&self, shape: &[usize], strides: &[isize]) -> Result<Array> {
        self.as_strided(0, self.dtype(), shape, strides)
    }

    /// The view that has just these axes, in this order. Each must appear once, unless its length is 1.
    pub(crate) fn pick_axes(&self, axes: impl IntoIterator<Item = usize>) -> Result<Array> {
        let (shape, strides): (PerAxis<_>, PerAxis<_>) =
            axes.into_iter().map(|axis| (self.shape()[axis], self.strides()[axis])).unzip();
        self.restrided(&shape, &strides)
    }

    /// The first item along each of these axes.
    pub(crate) fn without_axes(&self, axes: &[usize]) -> Result<Array> {
        self.pick_axes((0..self.rank()).filter(|axis| !axes.contains(axis)))
    }

    /// The view in which `axis` is the last.
    pub(crate) fn lanes_along(&self, axis: usize) -> Result<Array> {
        self.pick_axes((0..self.rank()).filter(|&other| other != axis).chain([axis]))
    }

    /// `len` items along an axis, from `start`.
    pub fn narrow(&self, axis: usize, start: usize, len: usize) -> Result<Array> {
        let mut shape = PerAxis::from_slice(self.shape());
        shape[axis] = len;
        self.as_strided(self.strides()[axis].wrapping_mul(start as isize), self.dtype(), &shape, self.strides())
    }

    /// With no axes given, reverses them.
    pub fn transpose(&self, axes: Option<&[isize]>) -> Result<Array> {
        match axes {
            None => self.pick_axes((0..self.rank()).rev()),
            Some(axes) if axes.len() != self.rank() => bail!(Value, "axes don't match array"),
            Some(axes) => self.pick_axes(check_axes(axes, self.rank())?),
        }
    }

    pub fn swap_axes(&self, a: isize, b: isize) -> Result<Array> {
        let mut axes = axes_in(Order::C, self.rank());
        axes.swap(check_axis(a, self.rank())?, check_axis(b, self.rank())?);
        self.pick_axes(axes)
    }

    /// `moveaxis`
    pub fn move_axes(&self, from: &[isize], to: &[isize]) -> Result<Array> {
        let (from, to) = (check_axes(from, self.rank())?, check_axes(to, self.rank())?);
        if from.len() != to.len() {
            bail!(Value, "`source` and `destination` arguments must have the same number of elements");
        }
        let mut rest = (0..self.rank()).filter(|axis| !from.contains(axis));
        let source = |place| to.iter().position(|&to| to == place).map(|moved| from[moved]).or_else(|| rest.next());
        self.pick_axes((0..self.rank()).filter_map(source))
    }

    /// Drops the given axes, or all of length 1.
    pub fn squeeze(&self, axes: Option<&[isize]>) -> Result<Array> {
        let single = |axis: &usize| self.shape()[*axis] == 1;
        let axes =
            axes.map_or_else(|| Ok((0..self.rank()).filter(single).collect()), |it| check_axes(it, self.rank()))?;
        if !axes.iter().all(single) {
            bail!(Value, "cannot select an axis to squeeze out which has size not equal to one");
        }
        self.without_axes(&axes)
    }

    /// Adds axes of length 1, at these places in the result.
    pub fn expand_dims(&self, axes: &[isize]) -> Result<Array> {
        let rank = self.rank() + axes.len();
        let (axes, mut own) = (check_axes(axes, rank)?, self.shape().iter().copied());
        let shape: PerAxis<_> =
            (0..rank).filter_map(|axis| if axes.contains(&axis) { Some(1) } else { own.next() }).collect();
        Ok(self.try_reshape(&shape, Order::C)?.expect("axes of length 1 fit anywhere"))
    }

    /// Reverses the given axes, or all.
    pub fn flip(&self, axes: Option<&[isize]>) -> Result<Array> {
        let axes = axes.map_or_else(|| Ok(axes_in(Order::C, self.rank())), |axes| check_axes(axes, self.rank()))?;
        let (mut strides, mut offset) = (PerAxis::from_slice(self.strides()), 0isize);
        for axis in axes {
            offset = offset.wrapping_add(strides[axis].wrapping_mul(self.shape()[axis] as isize - 1));
            strides[axis] = strides[axis].wrapping_neg();
        }
        self.as_strided(offset, self.dtype(), self.shape(), &strides)
    }

    /// The diagonal `offset` above the main one, as the last axis. It is read-only, as NumPy's is.
    pub fn diagonal(&self, offset: isize, rows: isize, columns: isize) -> Result<Array> {
        if self.rank() < 2 {
            bail!(Value, "diag requires an array of at least two dimensions");
        }
        let (rows, columns) = (check_axis(rows, self.rank())?, check_axis(columns, self.rank())?);
        if rows == columns {
            bail!(Value, "axis1 and axis2 cannot be the same");
        }
        let (shifted, other) = if offset < 0 { (rows, columns) } else { (columns, rows) };
        let (mut shape, mut strides): (PerAxis<_>, PerAxis<_>) = (0..self.rank())
            .filter(|&axis| axis != rows && axis != columns)
            .map(|axis| (self.shape()[axis], self.strides()[axis]))
            .unzip();
        shape.push(self.shape()[shifted].saturating_sub(offset.unsigned_abs()).min(self.shape()[other]));
        strides.push(self.strides()[rows].wrapping_add(self.strides()[columns]));
        let start = self.strides()[shifted].wrapping_mul(offset.wrapping_abs());
        Ok(self.as_strided(start, self.dtype(), &shape, &strides)?.read_only())
    }

    pub fn real(&self) -> Result<Array> {
        self.as_strided(0, self.dtype().real(), self.shape(), self.strides())
    }

    /// For a real array, read-only zeros.
    pub fn imag(&self, cx: &mut dyn Context) -> Result<Array> {
        if !self.dtype().is_complex() {
            return Ok(self.zeros_like(cx, self.dtype(), Order::A)?.read_only());
        }
        let part = self.dtype().real();
        self.as_strided(part.size() as isize, part, self.shape(), self.strides())
    }

    /// `view(dtype)`: the same bytes as other items.
    pub fn view_as(&self, dtype: DType) -> Result<Array> {
        let (mut shape, mut strides) = (PerAxis::from_slice(self.shape()), PerAxis::from_slice(self.strides()));
        let (old, new) = (self.dtype().size(), dtype.size());
        if old != new {
            let (Some(len), Some(stride)) = (shape.last_mut(), strides.last_mut()) else {
                bail!(Value, "Changing the dtype of a 0d array is only supported if the itemsize is unchanged");
            };
            if *stride != old as isize && *len != 1 && self.size() != 0 {
                bail!(Value, "To change to a dtype of a different size, the last axis must be contiguous");
            } else if !(*len * old).is_multiple_of(new) {
                bail!(
                    Value,
                    "When changing to a larger dtype, its size must be a divisor of the total size in bytes of the \
                     last axis of the array."
                );
            }
            (*len, *stride) = (*len * old / new, new as isize);
        }
        self.as_strided(0, dtype, &shape, &strides)
    }

    pub(crate) fn broadcasts_to(&self, shape: &[usize]) -> bool {
        self.rank() <= shape.len()
            && self.shape().iter().rev().zip(shape.iter().rev()).all(|(own, to)| own == to || *own == 1)
    }

    /// The strides in a shape to which the array broadcasts.
    pub(crate) fn strides_in(&self, shape: &[usize]) -> PerAxis<isize> {
        // Unsafe code walks these strides.
        assert!(self.broadcasts_to(shape));
        let mut strides: PerAxis<isize> = smallvec![0; shape.len() - self.rank()];
        strides
            .extend(self.shape().iter().zip(self.strides()).map(|(&len, &stride)| if len == 1 { 0 } else { stride }));
        strides
    }

    /// A read-only view that repeats the items.
    pub fn broadcast_to(&self, shape: &[usize]) -> Result<Array> {
        if !self.broadcasts_to(shape) {
            bail!(Value, "an array of shape {:#} cannot be broadcast to shape {:#}", Tuple(self.shape()), Tuple(shape));
        }
        Ok(self.restrided(shape, &self.strides_in(shape))?.read_only())
    }

    /// A view if there is one, and otherwise a copy. One length may be negative, and is then worked out.
    pub fn reshape(&self, cx: &mut dyn Context, shape: &[isize], order: Order) -> Result<Array> {
        let order = match order {
            Order::K => bail!(Value, "order 'K' is not permitted for reshaping"),
            Order::A if self.is_f_contiguous() && !self.is_c_contiguous() => Order::F,
            Order::F => Order::F,
            _ => Order::C,
        };
        let shape = self.infer_shape(shape)?;
        match self.try_reshape(&shape, order)? {
            Some(view) => Ok(view),
            None => Ok(self.copy(cx, order)?.try_reshape(&shape, order)?.expect("a contiguous array takes any shape")),
        }
    }

    fn infer_shape(&self, wanted: &[isize]) -> Result<PerAxis<usize>> {
        let known =
            wanted.iter().filter(|&&len| len >= 0).try_fold(1usize, |size, &len| size.checked_mul(len as usize));
        let missing = match (wanted.iter().filter(|&&len| len < 0).count(), known) {
            (0, Some(known)) if known == self.size() => 0,
            (1, Some(known)) if known != 0 && self.size().is_multiple_of(known) => self.size() / known,
            (2.., _) => bail!(Value, "can only specify one unknown dimension"),
            _ => {
                // NumPy leaves out an unknown length that leads, and calls any other `newaxis`.
                let word = |&len: &isize| if len < 0 { "newaxis".into() } else { len.to_string() };
                let words: Vec<String> = wanted.iter().skip_while(|&&len| len < 0).map(word).collect();
                let end = if wanted.len() == 1 { "," } else { "" };
                bail!(Value, "cannot reshape array of size {} into shape ({}{end})", self.size(), words.join(","))
            }
        };
        Ok(wanted.iter().map(|&len| usize::try_from(len).unwrap_or(missing)).collect())
    }

    /// The view with another shape of the same size, reading both in C or Fortran order, if strides can express it.
    pub fn try_reshape(&self, shape: &[usize], order: Order) -> Result<Option<Array>> {
        if checked_size(shape, self.dtype())? != self.size() {
            bail!(Value, "cannot reshape array of size {} into shape {:#}", self.size(), Tuple(shape));
        }
        let (axes, item) = (axes_in(order, shape.len()), self.dtype().size());
        if shape == self.shape() {
            return Ok(Some(self.clone()));
        } else if self.size() <= 1 {
            return self.restrided(shape, &dense_strides(shape, item, &axes)).map(Some);
        }
        // Each run of evenly spaced items, fastest first, must be shared out among whole new axes.
        let runs = crate::walk::Walk::new(self.shape(), &axes_in(order, self.rank()), &[self.strides()]).axes;
        let (mut runs, mut strides): (_, PerAxis<isize>) = (runs.iter(), smallvec![0; shape.len()]);
        let (mut left, mut stride) = (1, runs.as_slice()[0].strides[0]);
        for &axis in axes.iter().rev() {
            if left == 1
                && shape[axis] != 1
                && let Some(run) = runs.next()
            {
                (left, stride) = (run.len, run.strides[0]);
            }
            if !left.is_multiple_of(shape[axis]) {
                return Ok(None);
            }
            strides[axis] = stride;
            (left, stride) = (left / shape[axis], stride.wrapping_mul(shape[axis] as isize));
        }
        self.restrided(shape, &strides).map(Some)
    }

    /// The items in one contiguous axis: a view if they already lie so, and otherwise a copy.
    pub fn ravel(&self, cx: &mut dyn Context, order: Order) -> Result<Array> {
        let ordered = self.in_order(order)?;
        let dense = if ordered.is_c_contiguous() { ordered } else { ordered.copy(cx, Order::C)? };
        dense.restrided(&[self.size()], &[self.dtype().size() as isize])
    }

    /// The items in one axis of a new array.
    pub fn flatten(&self, cx: &mut dyn Context, order: Order) -> Result<Array> {
        self.in_order(order)?.copy(cx, Order::C)?.ravel(cx, Order::C)
    }

    /// Unlike a copy's, the order of a walk gives an axis that is only repeated no say.
    fn in_order(&self, order: Order) -> Result<Array> {
        self.pick_axes(if order == Order::K {
            common_axes(self.shape(), &[self.strides()])
        } else {
            self.axes_for(order)
        })
    }
}
