//! Sorting, partitioning and searching. Every kind of sort is the stable one.

use hotloop_array::{Array, Casting, DType, OutOfBounds, Side};

use super::joining::each;
use super::keywords::{to_array_like, to_choice};
use super::ndarray::receiver;
use super::{OrRaise, bind, function, given, method, to_array, to_axis, to_isize, unwrap_scalar, wrap};
use crate::model;
use crate::runtime::{Args, Native, Outcome, Value, Vm, throw};

pub const SHARED: [Native; 3] = [
    function("argsort", |vm, args| {
        let (array, axis) = sort_arguments(vm, "argsort", args)?;
        to_axis(vm, Some(axis)).and_then(|axis| array.argsort(vm, axis).or_raise(vm)).map(|it| wrap(vm, it))
    }),
    function("argpartition", |vm, args| {
        let (array, kth, axis) = partition_arguments(vm, "argpartition", args)?;
        to_axis(vm, Some(axis)).and_then(|axis| array.argpartition(vm, &kth, axis).or_raise(vm)).map(|it| wrap(vm, it))
    }),
    function("searchsorted", search_sorted),
];

pub static FUNCTIONS: &[Native] = &[
    function("sort", |vm, args| {
        let (array, axis) = sort_arguments(vm, "sort", args)?;
        to_axis(vm, Some(axis)).and_then(|axis| array.sorted(vm, axis).or_raise(vm)).map(|it| wrap(vm, it))
    }),
    function("partition", |vm, args| {
        let (array, kth, axis) = partition_arguments(vm, "partition", args)?;
        to_axis(vm, Some(axis)).and_then(|axis| array.partitioned(vm, &kth, axis).or_raise(vm)).map(|it| wrap(vm, it))
    }),
    function("lexsort", |vm, args| {
        let ([keys], [axis]) = bind(vm, "lexsort", args, ["keys"], ["axis"])?;
        let (keys, axis) = (each(vm, keys, to_array)?, to_isize(vm, axis.unwrap_or(LAST))?);
        let positions = hotloop_array::lexsort(vm, &keys.iter().collect::<Vec<_>>(), axis).or_raise(vm)?;
        unwrap_scalar(vm, positions)
    }),
];

pub const METHODS: &[Native] = &[
    method("sort", |vm, args| {
        receiver(vm, args)?;
        let (array, axis) = sort_arguments(vm, "sort", args)?;
        to_isize(vm, axis).and_then(|axis| array.sort(vm, axis).or_raise(vm)).map(|()| Value::NONE)
    }),
    method("partition", |vm, args| {
        receiver(vm, args)?;
        let (array, kth, axis) = partition_arguments(vm, "partition", args)?;
        let parted = to_isize(vm, axis).and_then(|axis| array.partitioned(vm, &kth, Some(axis)).or_raise(vm))?;
        array.copyto(vm, &parted, Casting::No, None).or_raise(vm).map(|()| Value::NONE)
    }),
];

const LAST: Value = Value::int(-1);

fn refuse_fields(vm: &mut Vm, order: Option<Value>) -> Outcome<()> {
    if given(order).is_some() {
        throw!(vm, ValueError, "Cannot specify order when the array has no fields.");
    }
    Ok(())
}

/// The array and the axis.
fn sort_arguments(vm: &mut Vm, name: &str, args: Args) -> Outcome<(Array, Value)> {
    let ([a], [axis, kind, order, stable]) = bind(vm, name, args, ["a"], ["axis", "kind", "order", "stable"])?;
    refuse_fields(vm, order)?;
    if let Some(kind) = given(kind) {
        // NumPy reads only the first letter.
        if !kind.text().is_some_and(|kind| kind.starts_with(['q', 'h', 'm', 's', 'Q', 'H', 'M', 'S'])) {
            let kind = model::repr(vm, kind)?;
            throw!(vm, ValueError, "sort kind must be one of 'quick', 'heap', or 'stable' (got {kind})");
        } else if given(stable).is_some() {
            throw!(
                vm,
                ValueError,
                "`kind` and keyword parameters can't be provided at the same time. Use only one of them."
            );
        }
    }
    Ok((to_array(vm, a)?, axis.unwrap_or(LAST)))
}

/// The array, the ranks and the axis.
fn partition_arguments(vm: &mut Vm, name: &str, args: Args) -> Outcome<(Array, Array, Value)> {
    let ([a, kth], [axis, kind, order]) = bind(vm, name, args, ["a", "kth"], ["axis", "kind", "order"])?;
    refuse_fields(vm, order)?;
    to_choice(vm, kind, &["introselect"], "select kind must be 'introselect'")?;
    Ok((to_array(vm, a)?, to_array(vm, kth)?, axis.unwrap_or(LAST)))
}

fn search_sorted(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let ([a, values], [side, sorter]) = bind(vm, "searchsorted", args, ["a", "v"], ["side", "sorter"])?;
    let side =
        [Side::Left, Side::Right][to_choice(vm, side, &["left", "right"], "search side must be 'left' or 'right'")?];
    let (array, values) = (to_array(vm, a)?, to_array(vm, values)?);
    let mut sorted = array.as_vector(vm, array.dtype()).or_raise(vm)?;
    if let Some(sorter) = given(sorter) {
        let sorter = to_array_like(vm, sorter, DType::Int64)?;
        if sorter.shape() != sorted.shape() {
            throw!(vm, ValueError, "sorter.size must equal a.size");
        }
        sorted = sorted.take(vm, &sorter, None, OutOfBounds::Raise).or_raise(vm)?;
    }
    sorted.searchsorted(vm, &values, side).or_raise(vm).and_then(|places| unwrap_scalar(vm, places))
}
