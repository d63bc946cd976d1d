//! Conversions between typed values and the self-describing ones that are printed and that the host sees.
//!
//! Invariant: neither direction reaches a safepoint, and an array is copied, never changed.

use crate::dialects::common::prelude::text_of;
use crate::dialects::whistle::types::{Scalar, Type};
use crate::runtime::{Args, Gc, List, Outcome, Value, View, Vm, throw};

pub fn integer(value: Value) -> Option<i128> {
    value.as_int().map(i128::from).or_else(|| i128::try_from(&value.as_big_int()?.0).ok())
}

fn scalar_named(name: Value) -> Scalar {
    Scalar::named(text_of(&name)).unwrap_or(Scalar::Host)
}

fn map_array(vm: &mut Vm, array: Gc<List>, convert: impl Fn(&mut Vm, Value) -> Outcome<Value>) -> Outcome<Value> {
    vm.recurse("", |vm| {
        let copy = vm.empty_list();
        for element in array.iter() {
            vm.check_interrupt()?;
            let converted = convert(vm, element)?;
            copy.push(vm, converted)?;
        }
        Ok(copy.into())
    })
}

/// `(value, scalar)`
pub fn export(vm: &mut Vm, args: Args) -> Outcome<Value> {
    exported(vm, args[0], scalar_named(args[1]))
}

fn exported(vm: &mut Vm, value: Value, scalar: Scalar) -> Outcome<Value> {
    Ok(match (value.view(), scalar) {
        (View::List(array), _) => map_array(vm, array, |vm, element| exported(vm, element, scalar))?,
        (View::Int(bits), Scalar::U64) => vm.int_value(bits as u64),
        (View::Int(code), Scalar::Char) => vm.char_value(char::from_u32(code as u32).unwrap_or_default()),
        // The double that has the same shortest digits, and that still rounds to this `f32`.
        (View::Float(float), Scalar::F32) if float.is_finite() => {
            zmij::Buffer::new().format_finite(float as f32).parse().unwrap_or(float).into()
        }
        _ => value,
    })
}

/// `(value, scalar, rank, origin)`
pub fn import(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let wanted = Type { scalar: scalar_named(args[1]), rank: args[2].bits() as usize };
    imported(vm, args[0], wanted.rank, wanted, text_of(&args[3]))
}

/// `value` is a part of the whole that is `wanted`, with `rank` levels of arrays left.
fn imported(vm: &mut Vm, value: Value, rank: usize, wanted: Type, origin: &str) -> Outcome<Value> {
    let converted = match (value.as_list(), rank) {
        (Some(array), 1..) => {
            return map_array(vm, array, |vm, element| imported(vm, element, rank - 1, wanted, origin));
        }
        (_, 0) => imported_scalar(value, wanted.scalar),
        _ => None,
    };
    match converted {
        Some(converted) => Ok(converted),
        None => throw!(vm, TypeError, "{origin} must be {wanted}"),
    }
}

fn imported_scalar(value: Value, scalar: Scalar) -> Option<Value> {
    match scalar {
        Scalar::I32 | Scalar::I64 | Scalar::U32 | Scalar::U64 => {
            integer(value).filter(|&int| scalar.holds(int)).map(|int| Value::int(int as i64))
        }
        Scalar::F32 => value.as_number().map(|float| Value::float((float as f32).into())),
        Scalar::F64 => value.as_number().map(Value::float),
        Scalar::Bool => value.as_bool().map(Value::bool),
        Scalar::Char => value.as_str()?.as_str().parse().ok().map(|character: char| Value::int(character as i64)),
        Scalar::Str => value.as_str().map(Value::from),
        Scalar::None => Some(Value::NONE),
        Scalar::Host => Some(value),
    }
}
