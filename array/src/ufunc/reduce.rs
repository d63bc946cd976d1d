//! `reduce`, with sums in exactly NumPy's order.

use super::runner::{Runner, between};
use super::{Loop, Reduction, Ufunc, result_axes};
use crate::copy::check_mask;
use crate::error::{Tuple, bail};
use crate::operand::warn_of_lost_part;
use crate::ops::cast;
use crate::ops::kernel::Sum;
use crate::walk::{Axis, Cursor, Walk, true_stretches};
use crate::{Array, Conditions, Context, DType, Operand, Order, Pace, PerAxis, Result, Scalar, Scratch, check_axes};

/// The `axis` keyword.
#[derive(Clone, Copy, Debug, Default)]
pub enum Axes<'a> {
    #[default]
    All,
    One(isize),
    These(&'a [isize]),
}

impl Axes<'_> {
    pub fn resolve(self, rank: usize) -> Result<PerAxis<usize>> {
        match self {
            Axes::All => Ok((0..rank).collect()),
            // NumPy lets an array with no axes pass for one with a single item.
            Axes::One(0 | -1) if rank == 0 => Ok(PerAxis::new()),
            Axes::One(axis) => check_axes(&[axis], rank),
            Axes::These(axes) => check_axes(axes, rank),
        }
    }
}

/// The keywords of a reduction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reduce<'a> {
    pub axes: Axes<'a>,
    pub dtype: Option<DType>,
    pub out: Option<&'a Array>,
    pub keepdims: bool,
    pub initial: Option<Operand<'a>>,
    /// `where`
    pub mask: Option<&'a Array>,
}

/// NumPy's buffer, in items. What it must copy or cast, it sums in pieces of at most this many.
const BUFFER: usize = 8192;

// The places of the operands in a walk.
const TOTAL: usize = 0;
const ITEMS: usize = 1;
const MASK: usize = 4;

impl Ufunc {
    pub fn reduce(self, cx: &mut dyn Context, array: &Array, how: &Reduce) -> Result<Array> {
        let (name, rank) = (self.name(), array.rank());
        let reduced = how.axes.resolve(rank)?;
        let chosen = self.resolve_reduction(array.dtype(), how.dtype, how.out.map(Array::dtype))?;
        let dtype = chosen.outputs()[0];
        if reduced.len() > 1 && self.reduction() == Reduction::InOrder {
            bail!(Value, "reduction operation '{name}' is not reorderable, so at most one axis may be specified");
        }
        let initial = match (how.initial, self.reduction()) {
            (Some(initial), _) => Some(initial.to_item(cx, dtype)?),
            (None, Reduction::Identity(value)) if value.is_finite() => Some(Scalar::new(value as i64).cast(cx, dtype)?),
            (None, Reduction::Identity(value)) => Some(Scalar::new(value).cast(cx, dtype)?),
            (None, _) => None,
        };
        let mask = how.mask.map(|mask| check_mask(mask).and_then(|()| mask.broadcast_to(array.shape()))).transpose()?;
        if mask.is_some() && initial.is_none() {
            bail!(
                Value,
                "reduction operation '{name}' does not have an identity, so to use a where mask one has to specify \
                 'initial'"
            );
        }
        warn_of_lost_part(cx, array.dtype(), chosen.inputs()[1])?;

        let kept: PerAxis<_> =
            (0..rank).map(|axis| if reduced.contains(&axis) { 1 } else { array.shape()[axis] }).collect();
        let axes = result_axes(array.shape(), Order::K, || std::iter::once(array).chain(&mask));
        let totals = Array::zeros_along(cx, dtype, &kept, &axes)?;
        let result = if how.keepdims { totals.clone() } else { totals.without_axes(&reduced)? };
        if let Some(out) = how.out {
            check_out(out, result.shape(), name)?;
        }
        let (mut items, mut met) = (array.clone(), Conditions::NONE);
        match initial {
            Some(initial) if initial == Scalar::zero(dtype) => {}
            Some(initial) => totals.fill(cx, initial.into())?,
            None if reduced.iter().any(|&axis| array.shape()[axis] == 0) => {
                bail!(Value, "zero-size array to reduction operation {name} which has no identity")
            }
            None => {
                let first = array.as_strided(0, array.dtype(), &kept, array.strides())?;
                totals.copy_from(cx, &first, None)?.report(cx, "cast")?;
                match *reduced {
                    [] => items = array.as_strided(0, array.dtype(), &[0], &[0])?,
                    [axis] => items = array.narrow(axis, 1, array.shape()[axis] - 1)?,
                    _ => {}
                }
            }
        }
        if items.size() > 0 {
            met |= fold(cx, chosen, &totals, &items, mask.as_ref(), &axes)?;
        }
        self.deliver(cx, result, how.out, met, "reduce")
    }

    /// Ends a reduction: moves its result to `out`, and reports its conditions.
    pub(super) fn deliver(
        self,
        cx: &mut dyn Context,
        result: Array,
        out: Option<&Array>,
        mut met: Conditions,
        operation: &str,
    ) -> Result<Array> {
        if let Some(out) = out {
            warn_of_lost_part(cx, result.dtype(), out.dtype())?;
            met |= out.copy_from(cx, &result, None)?;
        }
        met.report(cx, operation)?;
        Ok(out.cloned().unwrap_or(result))
    }
}

pub(super) fn check_out(out: &Array, shape: &[usize], name: &str) -> Result<()> {
    if out.shape() != shape {
        bail!(
            Value,
            "output parameter for reduction operation {name} has shape {}, not {}",
            Tuple(out.shape()),
            Tuple(shape)
        );
    }
    out.writeable().map(drop)
}

/// Combines the items into `totals`, which has the loop's dtype, and length 1 along the axes that are reduced.
fn fold(
    cx: &mut dyn Context,
    chosen: &Loop,
    totals: &Array,
    items: &Array,
    mask: Option<&Array>,
    axes: &[usize],
) -> Result<Conditions> {
    let (spread, total) = (totals.strides_in(items.shape()), totals.writeable()?);
    let mask_start = mask.map_or(Ok(std::ptr::null_mut()), Array::readable)?;
    let starts = [total, items.readable()?, total, total, mask_start];
    let walk = Walk::new(
        items.shape(),
        axes,
        &[&spread, items.strides(), &spread, &spread, mask.map_or(&spread, Array::strides)],
    );
    let gathers = walk.axes[0].strides[TOTAL] == 0;
    if let (true, Some(sum)) = (gathers, chosen.sum) {
        let sums = Sums { sum, stored: items.dtype(), dtype: totals.dtype(), masked: mask.is_some() };
        // SAFETY: the walk has each operand's own strides, broadcast to the shape of the items.
        return unsafe { sums.run(cx, &walk, &starts) };
    }
    let mut runner = Runner::new(chosen, &[totals.dtype(), items.dtype()], &[totals.dtype()]);
    // SAFETY: as above, and the runner knows the dtypes.
    walk.runs(cx, &starts, Pace::BATCH, &mut |_, cursors, len| unsafe {
        runner.run_masked(cursors, len, mask.is_some(), gathers)
    })?;
    Ok(runner.met)
}

/// Pairwise sums, for a walk whose fastest axis is reduced.
struct Sums {
    sum: Sum,
    stored: DType,
    dtype: DType,
    masked: bool,
}

impl Sums {
    /// # Safety
    /// The walk must reach only items, of the dtypes given.
    unsafe fn run(&self, cx: &mut dyn Context, walk: &Walk, starts: &[*mut u8]) -> Result<Conditions> {
        // A piece has all of the first `whole` axes, and up to `span` steps of the next.
        let (axes, mut whole, mut core) = (&walk.axes[..], 0, 1);
        while axes.get(whole + 1).is_some_and(|next| next.strides[TOTAL] == 0) && core * axes[whole].len <= BUFFER / 2 {
            core *= axes[whole].len;
            whole += 1;
        }
        let in_place = whole == 0 && self.stored == self.dtype;
        let span = if in_place { usize::MAX } else { BUFFER / core };
        let capacity = if in_place { 0 } else { core * span.min(axes[whole].len) };
        let mut buffer = Scratch::new(cx, capacity * self.dtype.size(), 0u8)?;
        let mut flags = Scratch::new(cx, if self.masked { capacity } else { 0 }, 0u8)?;
        let buffer = Cursor { at: buffer.as_mut_ptr(), step: self.dtype.size() as isize };
        let flags = Cursor { at: flags.as_mut_ptr(), step: 1 };
        let (load, load_flags) = (cast::kernel(self.stored, self.dtype), cast::kernel(DType::Bool, DType::Bool));
        let (mut met, mut pace, mut piece) = (Conditions::NONE, Pace::default(), Walk::from_axes(&axes[..=whole]));
        Walk::from_axes(&axes[whole..]).runs(cx, starts, span, &mut |cx, cursors, steps| {
            let (mut items, mut mask, len) = (cursors[ITEMS], cursors[MASK], core * steps);
            if !in_place {
                piece.axes[whole] = Axis { len: steps, ..axes[whole] };
                let mut filled = 0;
                piece.rows(&cursors.map(|cursor| cursor.at), &mut |row, len| {
                    // SAFETY: the row is part of the walk, and the rows of a piece come to no more than the capacity.
                    unsafe {
                        met |= load(&between(row[ITEMS], buffer.skip(filled)), len, false);
                        if self.masked {
                            load_flags(&between(row[MASK], flags.skip(filled)), len, false);
                        }
                    }
                    filled += len;
                    Ok(())
                })?;
                (items, mask) = (buffer, flags);
            }
            pace.advance(cx, len)?;
            let mut add = |start, len| {
                // SAFETY: the stretch is not empty, and lies in the array or in the part of the buffer just filled.
                met |= unsafe { (self.sum)(cx, cursors[TOTAL].at, items.skip(start), len) }?;
                Ok(())
            };
            if !self.masked {
                return add(0, len);
            }
            // SAFETY: the mask is as long as the items.
            unsafe { true_stretches(mask, len, add) }
        })?;
        Ok(met)
    }
}
