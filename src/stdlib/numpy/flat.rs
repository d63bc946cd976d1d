//! `ndarray.flat`: the items in C order, as an iterator and as a sequence.

use std::cell::Cell;

use hotloop_array::{Array, DType, Index, Order, OutOfBounds};

use super::indexing::{Part, parts_of};
use super::ndarray::unravel;
use super::{OrRaise, bind, construct, method, nested, to_array_of, unwrap_scalar, wrap};
use crate::model::slots::{self, comparisons};
use crate::model::{self, OBJECT};
use crate::runtime::{Args, BuiltinType, Foreign, Gc, GcRef, Native, NdArray, Outcome, Tracer, Value, Vm, throw};
use crate::syntax::operators::CompareKind;

struct Flat {
    base: Gc<NdArray>,
    next: Cell<usize>,
}

impl Foreign for Flat {
    fn builtin_type(&self) -> &'static BuiltinType {
        &FLAT
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.object(self.base);
    }

    fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        let array = self.base.borrow(vm);
        let Some(index) = unravel(array.shape(), self.next.get() as isize) else { return Some(Ok(None)) };
        self.next.update(|next| next + 1);
        Some(array.get(&index).or_raise(vm).map(|item| Some(vm.scalar_value(item))))
    }
}

pub(super) fn new(vm: &mut Vm, base: Gc<NdArray>) -> Value {
    vm.new_object(Flat { base, next: Cell::new(0) })
}

pub static FLAT: BuiltinType = BuiltinType {
    name: "numpy.flatiter",
    base: Some(&OBJECT),
    constructor: None,
    methods: &[
        slots::ITERATOR,
        comparisons!(compare),
        &[
            Native::getter("base", |vm, args| Ok(receiver(vm, args)?.base.into())),
            Native::getter("index", |vm, args| Ok(Value::int(receiver(vm, args)?.next.get() as i64))),
            Native::getter("coords", coordinates),
            Native::method("copy", 0, 0, copy),
            Native::method("__len__", 0, 0, |vm, args| Ok(Value::int(receiver(vm, args)?.base.array().size() as i64))),
            Native::method("__getitem__", 1, 1, get),
            Native::method("__setitem__", 2, 2, |vm, args| {
                let array = receiver(vm, args)?.base.array();
                set(vm, &array, args[1], args[2]).map(|()| Value::NONE)
            }),
            method("__array__", |vm, args| {
                let (_, [dtype, _]) = bind(vm, "__array__", args, ["self"], ["dtype", "copy"])?;
                copy(vm, args).and_then(|items| construct::convert(vm, items, dtype, None, None))
            }),
        ],
    ],
};

fn receiver(vm: &mut Vm, args: Args) -> Outcome<GcRef<Flat>> {
    args[0]
        .as_object()
        .and_then(|object| object.contents())
        .ok_or_else(|| model::wrong_receiver(vm, FLAT.name, args[0]))
}

fn copy(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.base.array().flatten(vm, Order::C).or_raise(vm).map(|items| wrap(vm, items))
}

fn compare(vm: &mut Vm, args: Args, kind: CompareKind) -> Outcome<Value> {
    copy(vm, args).and_then(|items| model::compare(vm, kind, items, args[1]))
}

fn coordinates(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let flat = receiver(vm, args)?;
    let (array, mut rest) = (flat.base.array(), flat.next.get());
    let mut index = vec![0; array.rank()];
    for (axis, &len) in array.shape().iter().enumerate().rev() {
        (index[axis], rest) = if axis == 0 { (rest, 0) } else { (rest % len.max(1), rest / len.max(1)) };
    }
    Ok(super::shape_value(vm, &index))
}

enum Selected {
    Item(hotloop_array::PerAxis<isize>),
    Positions(Array),
}

fn select(vm: &mut Vm, array: &Array, subscript: Value) -> Outcome<Selected> {
    let (parts, size) = (parts_of(vm, subscript)?, array.size());
    let slice = match &parts[..] {
        &[Part::Plain(Index::Int(position))] => match unravel(array.shape(), position) {
            Some(index) => return Ok(Selected::Item(index)),
            None => throw!(vm, IndexError, "index {position} is out of bounds for size {size}"),
        },
        [Part::Array(mask)] if mask.dtype() == DType::Bool => {
            if mask.shape() != [size] {
                throw!(vm, IndexError, "boolean index did not match indexed flat iterator of size {size}");
            }
            return mask.nonzero(vm).or_raise(vm).map(|found| Selected::Positions(found[0].clone()));
        }
        [Part::Array(positions)] if positions.dtype().is_integer() => {
            return Ok(Selected::Positions(positions.clone()));
        }
        &[Part::Plain(Index::Slice(slice))] => slice,
        [] | [Part::Plain(Index::Ellipsis)] => Default::default(),
        [_] => throw!(
            vm,
            IndexError,
            "only integers, slices (`:`), ellipsis (`...`) and integer or boolean arrays are valid indices"
        ),
        _ => throw!(
            vm,
            IndexError,
            "too many indices for flat iterator: flat iterator is 1-dimensional, but {} were indexed",
            parts.len()
        ),
    };
    let (start, len, step) = slice.resolve(size).or_raise(vm)?;
    let positions = Array::build(vm, &[len], |_, positions: &mut [i64]| {
        positions.iter_mut().zip(0..).for_each(|(position, nth)| *position = start as i64 + nth * step as i64);
        Ok(())
    });
    positions.or_raise(vm).map(Selected::Positions)
}

fn get(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?.base.array();
    match select(vm, &array, args[1])? {
        Selected::Item(index) => array.get(&index).or_raise(vm).map(|item| vm.scalar_value(item)),
        Selected::Positions(positions) => {
            let items = array.take(vm, &positions, None, OutOfBounds::Raise).or_raise(vm)?;
            unwrap_scalar(vm, items)
        }
    }
}

/// The values are repeated for as long as there are places.
pub(super) fn set(vm: &mut Vm, array: &Array, subscript: Value, value: Value) -> Outcome<()> {
    if !array.is_writeable() {
        throw!(vm, ValueError, "underlying array is read-only");
    }
    match select(vm, array, subscript)? {
        Selected::Item(index) => {
            let item = nested::to_item(vm, value, array.dtype())?;
            array.set(&index, item).or_raise(vm)
        }
        Selected::Positions(positions) => {
            let values = to_array_of(vm, value, Some(array.dtype()))?;
            array.put(vm, &positions, &values, OutOfBounds::Raise).or_raise(vm)
        }
    }
}
