//! The slice object, and the positions that one selects.

use dashu_int::IBig;

use super::{OBJECT, as_integer, compare, display, ranges, try_integer, wrong_receiver};
use crate::runtime::{Args, BuiltinType, Foreign, Native, Outcome, Tracer, Value, Vm, throw};
use crate::syntax::operators::CompareKind;

#[derive(Clone, Copy)]
pub struct Slice {
    pub start: Value,
    pub stop: Value,
    pub step: Value,
}

/// A slice as machine integers. Finding them may run script code, so it comes before asking for a length.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    start: Option<i64>,
    stop: Option<i64>,
    step: i64,
}

/// `count` positions within a sequence. With a step of 1, `start` is in range or at the end even if there are none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection {
    pub start: i64,
    pub step: i64,
    pub count: usize,
}

/// An end of a slice: `None`, or an integer clamped to the machine's.
#[inline]
pub fn slice_bound(vm: &mut Vm, bound: Value) -> Outcome<Option<i64>> {
    if bound.is_none() || bound.as_int().is_some() {
        return Ok(bound.as_int());
    }
    let clamp = |int: IBig| i64::try_from(&int).unwrap_or(if int < IBig::ZERO { i64::MIN } else { i64::MAX });
    Ok(exact_bound(vm, bound)?.map(clamp))
}

fn exact_bound(vm: &mut Vm, bound: Value) -> Outcome<Option<IBig>> {
    match try_integer(vm, bound)? {
        None if !bound.is_none() => {
            throw!(vm, TypeError, "slice indices must be integers or None or have an __index__ method")
        }
        integer => Ok(integer.map(ranges::big)),
    }
}

impl Slice {
    #[inline]
    pub(super) fn bounds(&self, vm: &mut Vm) -> Outcome<Bounds> {
        let step = slice_bound(vm, self.step)?.unwrap_or(1).max(-i64::MAX);
        if step == 0 {
            throw!(vm, ValueError, "slice step cannot be zero");
        }
        Ok(Bounds { start: slice_bound(vm, self.start)?, stop: slice_bound(vm, self.stop)?, step })
    }

    /// `slice.indices`, for a length of any size.
    pub(super) fn exact_indices(&self, vm: &mut Vm, len: IBig) -> Outcome<[IBig; 3]> {
        let step = exact_bound(vm, self.step)?.unwrap_or(IBig::ONE);
        if step.is_zero() {
            throw!(vm, ValueError, "slice step cannot be zero");
        }
        let (first, last) = if step > IBig::ZERO { (IBig::ZERO, len.clone()) } else { (&len - 1, IBig::NEG_ONE) };
        let (low, high) = ((&first).min(&last).clone(), (&first).max(&last).clone());
        let place =
            |bound: IBig| if bound < IBig::ZERO { bound + &len } else { bound }.clamp(low.clone(), high.clone());
        Ok([exact_bound(vm, self.start)?.map_or(first, place), exact_bound(vm, self.stop)?.map_or(last, place), step])
    }
}

impl Bounds {
    #[inline]
    pub fn within(self, len: usize) -> Selection {
        let (len, step) = (len as i64, self.step);
        let (first, last) = if step > 0 { (0, len) } else { (len - 1, -1) };
        let place = |bound: i64| if bound < 0 { bound + len } else { bound }.clamp(first.min(last), first.max(last));
        let (start, stop) = (self.start.map_or(first, place), self.stop.map_or(last, place));
        let distance = if step > 0 { stop - start } else { start - stop }.max(0) as u64;
        let count = if step.abs() == 1 { distance } else { distance.div_ceil(step.unsigned_abs()) };
        Selection { start, step, count: count as usize }
    }
}

impl Selection {
    pub fn resolve(vm: &mut Vm, slice: &Slice, len: usize) -> Outcome<Self> {
        Ok(slice.bounds(vm)?.within(len))
    }

    pub(super) fn first(count: usize) -> Self {
        Self { start: 0, step: 1, count }
    }

    #[inline(always)]
    pub fn index(self, nth: usize) -> usize {
        (self.start + nth as i64 * self.step) as usize
    }

    #[inline(always)]
    pub fn indices(self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.count).map(move |nth| self.index(nth))
    }

    /// The positions, if they are consecutive and ascending.
    #[inline(always)]
    pub fn contiguous(self) -> Option<std::ops::Range<usize>> {
        (self.step == 1).then(|| self.start as usize..self.start as usize + self.count)
    }
}

impl Foreign for Slice {
    fn builtin_type(&self) -> &'static BuiltinType {
        &SLICE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.start, self.stop, self.step]);
    }
}

pub static SLICE: BuiltinType = BuiltinType {
    name: "slice",
    base: Some(&OBJECT),
    constructor: Some(&Native::function("slice", 1, 3, construct).isolated()),
    methods: &[&[
        Native::getter("start", |vm, args| Ok(receiver(vm, args[0])?.start)),
        Native::getter("stop", |vm, args| Ok(receiver(vm, args[0])?.stop)),
        Native::getter("step", |vm, args| Ok(receiver(vm, args[0])?.step)),
        Native::method("indices", 1, 1, indices),
        Native::method("__repr__", 0, 0, |vm, args| {
            let parts = as_tuple(vm, args[0])?;
            display::repr(vm, parts).map(|text| vm.str_value(&format!("slice{text}")))
        }),
        Native::method("__eq__", 1, 1, |vm, args| compare_parts(vm, CompareKind::Eq, args)),
        Native::method("__lt__", 1, 1, |vm, args| compare_parts(vm, CompareKind::Lt, args)),
        Native::method("__le__", 1, 1, |vm, args| compare_parts(vm, CompareKind::Le, args)),
    ]],
};

fn construct(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (start, stop) = if let [stop] = args[..] { (Value::NONE, stop) } else { (args[0], args[1]) };
    Ok(vm.new_object(Slice { start, stop, step: args.get(2).copied().unwrap_or(Value::NONE) }))
}

fn receiver(vm: &mut Vm, value: Value) -> Outcome<Slice> {
    value.downcast().copied().ok_or_else(|| wrong_receiver(vm, "slice", value))
}

fn as_tuple(vm: &mut Vm, value: Value) -> Outcome<Value> {
    receiver(vm, value).map(|slice| vm.new_tuple(&[slice.start, slice.stop, slice.step]).into())
}

fn compare_parts(vm: &mut Vm, kind: CompareKind, args: Args) -> Outcome<Value> {
    if args[1].downcast::<Slice>().is_none() {
        return Ok(Value::NOT_IMPLEMENTED);
    }
    let (lhs, rhs) = (as_tuple(vm, args[0])?, as_tuple(vm, args[1])?);
    compare(vm, kind, lhs, rhs)
}

fn indices(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (slice, len) = (receiver(vm, args[0])?, ranges::big(as_integer(vm, args[1])?));
    if len < IBig::ZERO {
        throw!(vm, ValueError, "length should not be negative");
    }
    let parts = slice.exact_indices(vm, len)?.map(|part| vm.int_value(part));
    Ok(vm.new_tuple(&parts).into())
}
