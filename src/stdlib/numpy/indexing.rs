//! Subscripts of arrays. Those that are only integers have usually been served by the core.

use hotloop_array::{Array, DType, Index, Indexed, PerAxis, Scalar, Slice};

use super::ndarray::receiver;
use super::{Input, OrRaise, nested, to_array_of, view_of, wrap};
use crate::model;
use crate::runtime::{Marker, Native, Outcome, Tag, Value, View, Vm, throw};

pub const METHODS: &[Native] = &[
    Native::method("__getitem__", 1, 1, |vm, args| {
        let array = receiver(vm, args)?.array();
        get(vm, args[0], &array, args[1])
    }),
    Native::method("__setitem__", 2, 2, |vm, args| {
        let array = receiver(vm, args)?.array();
        set(vm, &array, args[1], args[2]).map(|()| Value::NONE)
    }),
    Native::method("__delitem__", 1, 1, |vm, _| throw!(vm, ValueError, "cannot delete array elements")),
];

/// What an [`Index`] borrows from.
pub(super) enum Part {
    Plain(Index<'static>),
    Array(Array),
}

impl Part {
    pub fn index(&self) -> Index<'_> {
        match self {
            Part::Plain(index) => *index,
            Part::Array(array) => Index::Array(array),
        }
    }
}

pub(super) fn parts_of(vm: &mut Vm, subscript: Value) -> Outcome<PerAxis<Part>> {
    let mut parts = PerAxis::new();
    for &value in subscript.tuple_items().unwrap_or(std::slice::from_ref(&subscript)) {
        parts.push(part_of(vm, value)?);
    }
    Ok(parts)
}

#[inline]
fn part_of(vm: &mut Vm, value: Value) -> Outcome<Part> {
    Ok(Part::Plain(match value.view() {
        View::Int(position) => Index::Int(position as isize),
        View::None => Index::NewAxis,
        View::Marker(Marker::Ellipsis) => Index::Ellipsis,
        View::NdArray(array) => return Ok(Part::Array(array.array())),
        _ if let Some(slice) = value.downcast::<model::Slice>() => {
            let mut bound = |value| Ok(model::slice_bound(vm, value)?.map(|bound| bound as isize));
            Index::Slice(Slice { start: bound(slice.start)?, stop: bound(slice.stop)?, step: bound(slice.step)? })
        }
        _ => return rarer_part(vm, value),
    }))
}

fn rarer_part(vm: &mut Vm, value: Value) -> Outcome<Part> {
    if matches!(value.tag(), Tag::Bool | Tag::Bool8) {
        return Array::from_scalar(vm, Scalar::new(value.bits() != 0)).or_raise(vm).map(Part::Array);
    }
    if let Some(position) = model::try_integer(vm, value)?.and_then(Value::as_int) {
        return Ok(Part::Plain(Index::Int(position as isize)));
    }
    let value = nested::normalize(vm, value)?.unwrap_or(value);
    if matches!(value.tag(), Tag::List | Tag::Tuple | Tag::NdArray) {
        let array = nested::build_normalized(vm, value, None)?;
        if array.size() == 0 {
            return array.to_dtype(vm, DType::Int64).or_raise(vm).map(Part::Array);
        } else if !array.dtype().is_inexact() {
            return Ok(Part::Array(array));
        }
    }
    throw!(
        vm,
        IndexError,
        "only integers, slices (`:`), ellipsis (`...`), numpy.newaxis (`None`) and integer or boolean arrays are valid indices"
    )
}

/// `array[subscript]`, where `source` is the value of the array.
pub(super) fn get(vm: &mut Vm, source: Value, array: &Array, subscript: Value) -> Outcome<Value> {
    let parts = parts_of(vm, subscript)?;
    let index: PerAxis<_> = parts.iter().map(Part::index).collect();
    Ok(match array.index(vm, &index).or_raise(vm)? {
        Indexed::Scalar(item) => vm.scalar_value(item),
        Indexed::View(view) => view_of(vm, source, view),
        Indexed::Copy(copy) => wrap(vm, copy),
    })
}

pub(super) fn set(vm: &mut Vm, array: &Array, subscript: Value, value: Value) -> Outcome<()> {
    array.writeable().or_raise(vm)?;
    let parts = parts_of(vm, subscript)?;
    let index: PerAxis<_> = parts.iter().map(Part::index).collect();
    let dtype = array.dtype();
    let is_fancy =
        |part: &Index| matches!(part, Index::Array(array) if array.rank() > 0 || !array.dtype().is_integer());
    let input = match Input::of(value) {
        // An item of bools takes the truth of anything, even of an array.
        Some(input) if dtype != DType::Bool || !matches!(input, Input::Array(_)) => input,
        _ if index.iter().any(is_fancy) => to_input_of(vm, value, dtype)?,
        _ => match array.index(vm, &index).or_raise(vm)? {
            Indexed::Scalar(_) if dtype == DType::Bool => Input::Scalar(model::truth(vm, value)?.into()),
            Indexed::Scalar(_) => Input::Scalar(nested::to_item(vm, value, dtype)?),
            Indexed::View(place) | Indexed::Copy(place) => {
                let (input, most) = (to_input_of(vm, value, dtype)?, place.rank());
                if matches!(value.tag(), Tag::List | Tag::Tuple | Tag::Range) && input.operand().shape().len() > most {
                    return Err(nested::too_deep(vm, most));
                }
                input
            }
        },
    };
    array.assign_index(vm, &index, input.operand()).or_raise(vm)
}

/// An array is left for the assignment to cast.
fn to_input_of(vm: &mut Vm, value: Value, dtype: DType) -> Outcome<Input> {
    Input::of(value).map_or_else(|| to_array_of(vm, value, Some(dtype)).map(Input::Array), Ok)
}
