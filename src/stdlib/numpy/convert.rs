//! Values as arrays and operands, and arrays as values.

use hotloop_array::{Array, Complex, DType, Kind, Number, Operand, Scalar};

use super::{OrRaise, nested};
use crate::model::number::{float, int};
use crate::runtime::{Outcome, Storage, Value, View, Vm};

/// What an [`Operand`] borrows from.
#[derive(Clone)]
pub enum Input {
    Array(Array),
    Scalar(Scalar),
    Number(Number),
}

impl Input {
    #[inline]
    pub fn operand(&self) -> Operand<'_> {
        match *self {
            Input::Array(ref array) => Operand::Array(array),
            Input::Scalar(scalar) => Operand::Scalar(scalar),
            Input::Number(number) => Operand::Number(number),
        }
    }

    /// `None` unless the value is an array or a number already.
    #[inline]
    pub fn of(value: Value) -> Option<Input> {
        match value.as_ndarray() {
            Some(array) => Some(Input::Array(array.array())),
            // Only Python's very types are weak, and not their subclasses.
            None if let Some(payload) = value.payload() => as_number(payload)?.to_strong().ok().map(Input::Scalar),
            None => value.as_scalar().map(Input::Scalar).or_else(|| as_number(value).map(Input::Number)),
        }
    }
}

/// One of Python's own numbers.
#[inline]
pub fn as_number(value: Value) -> Option<Number> {
    Some(match value.view() {
        View::Bool(bool) => Number::Bool(bool),
        View::Int(int) => Number::Int(int.into()),
        View::Float(float) => Number::Float(float),
        View::Complex(z) => Number::Complex(Complex::new(z.re, z.im)),
        View::BigInt(big) => {
            i128::try_from(&big.0).map_or_else(|_| Number::HugeInt(float::scaled(&big.0, 0)), Number::Int)
        }
        _ => return None,
    })
}

#[inline]
pub fn number_value(vm: &mut Vm, number: Number) -> Value {
    match number {
        Number::Bool(bool) => bool.into(),
        Number::Int(wide) => int::wide_value(vm, wide),
        Number::Float(float) | Number::HugeInt(float) => float.into(),
        Number::Complex(z) => vm.complex_value(z.re, z.im),
    }
}

/// Python's numbers stay weak.
#[inline]
pub fn to_input(vm: &mut Vm, value: Value) -> Outcome<Input> {
    Input::of(value).map_or_else(|| nested::build(vm, value, None).map(Input::Array), Ok)
}

/// `np.asarray(value)`
#[inline]
pub fn to_array(vm: &mut Vm, value: Value) -> Outcome<Array> {
    value.as_ndarray().map_or_else(|| nested::build(vm, value, None), |array| Ok(array.array()))
}

/// `np.asarray(value, dtype)`
pub fn to_array_of(vm: &mut Vm, value: Value, dtype: Option<DType>) -> Outcome<Array> {
    nested::build(vm, value, dtype)
}

#[inline]
pub fn wrap(vm: &mut Vm, array: Array) -> Value {
    vm.new_ndarray(array, Value::NONE)
}

/// A scalar if the array has no axes.
#[inline]
pub fn unwrap_scalar(vm: &mut Vm, array: Array) -> Outcome<Value> {
    if array.rank() > 0 {
        return Ok(wrap(vm, array));
    }
    array.get(&[]).or_raise(vm).map(|item| vm.scalar_value(item))
}

/// As [`wrap`], with a `base` if the array shares the memory of `source`.
#[inline]
pub fn view_of(vm: &mut Vm, source: Value, array: Array) -> Value {
    match source.as_ndarray().filter(|source| source.borrow(vm).owner() == array.owner()) {
        Some(source) => source.derive(vm, array),
        None => wrap(vm, array),
    }
}

pub fn shape_value(vm: &mut Vm, shape: &[usize]) -> Value {
    vm.tuple_from(shape.len(), |axis| Value::int(shape[axis] as i64)).into()
}

/// `tolist`
pub fn to_list(vm: &mut Vm, array: &Array) -> Outcome<Value> {
    fn from(vm: &mut Vm, array: &Array, index: &mut Vec<isize>) -> Outcome<Value> {
        let Some(&len) = array.shape().get(index.len()) else {
            return array.get(index).or_raise(vm).map(|item| number_value(vm, item.to_number()));
        };
        let storage = match array.dtype().kind() {
            _ if index.len() + 1 < array.rank() => Storage::Any,
            Kind::Bool => Storage::Bool,
            Kind::Signed | Kind::Unsigned => Storage::Int,
            Kind::Float => Storage::Float,
            Kind::Complex => Storage::Any,
        };
        let list = vm.empty_list();
        if len > 0 {
            list.make_room(vm, len, storage)?;
        }
        for position in 0..len as isize {
            vm.safepoint()?;
            index.push(position);
            let item = from(vm, array, index)?;
            index.pop();
            list.push(vm, item)?;
        }
        Ok(list.into())
    }
    from(vm, array, &mut Vec::new())
}
