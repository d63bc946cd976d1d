//! What `bytearray` and `array.array` share: converting items to suit a type code, and the methods that store them.

use super::bytes::to_byte;
use super::list::clamp_position;
use crate::model::{self, number};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Array, Gc, Native, Outcome, Tag, Value, Vm, throw};

pub static METHODS: &[Native] = &[
    Native::method("_item_", 1, 1, |vm, args| receiver(vm, args).and_then(|array| convert(vm, array, args[1]))),
    Native::method("__copy__", 0, 0, copy),
    Native::method("__deepcopy__", 1, 1, copy),
    Native::method("append", 1, 1, append),
    Native::method("extend", 1, 1, extend_method),
    Native::method("insert", 2, 2, insert),
    Native::method("pop", 0, 1, pop),
    Native::method("remove", 1, 1, remove),
    Native::method("reverse", 0, 0, reverse),
];

#[inline]
pub fn receiver(vm: &mut Vm, args: Args) -> Outcome<Gc<Array>> {
    let array = args[0].as_array().filter(|array| array.type_code() != Array::BYTES);
    array.ok_or_else(|| model::wrong_receiver(vm, "array.array", args[0]))
}

/// `value` as the array stores it.
#[inline]
pub fn convert(vm: &mut Vm, array: Gc<Array>, value: Value) -> Outcome<Value> {
    match array.type_code() {
        _ if array.accepts(value) => Ok(value),
        Array::BYTE_ARRAY => Ok(Value::int(to_byte(vm, value)?.into())),
        b'd' => Ok(number::real(vm, value)?.into()),
        b'f' => Ok(f64::from(number::real(vm, value)? as f32).into()),
        type_code => match model::as_integer(vm, value)? {
            integer if array.accepts(integer) => Ok(integer),
            integer => out_of_range(vm, type_code, integer),
        },
    }
}

#[cold]
fn out_of_range(vm: &mut Vm, type_code: u8, integer: Value) -> Outcome<Value> {
    let big = integer.to_big().unwrap_or_default();
    let (is_negative, small) = (number::big::is_negative(&big), integer.as_int());
    let fits = |code| small.zip(Array::int_range(code)).is_some_and(|(int, range)| range.contains(&int));
    // CPython narrows a number in steps, and names the first C type that it does not fit.
    let c_type = match type_code {
        b'L' | b'Q' if u64::try_from(&*big).is_ok() => return Err(vm.unsupported("array items of 2**63 and above")),
        b'I' | b'L' if is_negative => throw!(vm, OverflowError, "can't convert negative value to unsigned int"),
        b'Q' if is_negative => throw!(vm, OverflowError, "can't convert negative int to unsigned"),
        b'q' | b'Q' => throw!(vm, OverflowError, "int too big to convert"),
        b'I' if u64::try_from(&*big).is_ok() => "unsigned int",
        b'I' | b'L' => throw!(vm, OverflowError, "Python int too large to convert to C unsigned long"),
        _ if small.is_none() => throw!(vm, OverflowError, "Python int too large to convert to C long"),
        b'B' => "unsigned byte integer",
        b'b' if fits(b'h') => "signed char",
        b'b' | b'h' => "signed short integer",
        b'H' if fits(b'i') => "unsigned short",
        _ => "signed integer",
    };
    throw!(vm, OverflowError, "{c_type} is {}", if is_negative { "less than minimum" } else { "greater than maximum" })
}

/// Appends the items of any iterable.
pub fn extend(vm: &mut Vm, array: Gc<Array>, source: Value) -> Outcome<()> {
    let items = array.items();
    if let Some(list) = source.as_list() {
        items.make_room(vm, list.len(), items.storage())?;
    }
    let cursor = Cursor::over(vm, source)?;
    while let Some(item) = cursor.next(vm)? {
        let item = convert(vm, array, item)?;
        items.push(vm, item)?;
    }
    Ok(())
}

/// As `extend`, but an error leaves the array as it was.
pub fn extend_wholly(vm: &mut Vm, array: Gc<Array>, source: Value) -> Outcome<Value> {
    let staged = vm.empty_array(array.type_code());
    extend(vm, staged, source)?;
    append_all(vm, array, staged)
}

pub fn append_all(vm: &mut Vm, array: Gc<Array>, other: Gc<Array>) -> Outcome<Value> {
    array.items().extend_from(vm, other.items(), 0..other.items().len()).map(|()| Value::NONE)
}

fn extend_method(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (array, source) = (receiver(vm, args)?, args[1]);
    match (array.type_code(), source.as_array()) {
        (type_code, Some(other)) if other.type_code() == type_code => append_all(vm, array, other),
        (Array::BYTE_ARRAY, Some(other)) => {
            let bytes = other.machine_bytes(vm)?;
            array.extend_bytes(vm, &bytes).map(|()| Value::NONE)
        }
        (Array::BYTE_ARRAY, None) if source.tag() == Tag::Str || model::is_iterable(vm, source) => {
            extend_wholly(vm, array, source)
        }
        (Array::BYTE_ARRAY, None) => {
            throw!(vm, TypeError, "can't extend bytearray with {}", model::type_name(vm, source))
        }
        (_, Some(other)) if other.type_code() > Array::BYTE_ARRAY => {
            throw!(vm, TypeError, "can only extend with array of same kind")
        }
        _ => extend(vm, array, source).map(|()| Value::NONE),
    }
}

fn append(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?;
    let item = convert(vm, array, args[1])?;
    array.items().push(vm, item).map(|()| Value::NONE)
}

fn insert(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (array, index) = (receiver(vm, args)?, model::as_index(vm, args[1])?);
    let item = convert(vm, array, args[2])?;
    array.items().insert(vm, clamp_position(index, array.items().len()), item).map(|()| Value::NONE)
}

fn pop(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?;
    let (items, index) = (array.items(), args.get(1).map_or(Ok(-1), |&index| model::as_index(vm, index))?);
    let index = if index < 0 { index + items.len() as i64 } else { index } as usize;
    match items.item(index) {
        Some(item) => {
            items.remove_range(index..index + 1);
            Ok(item)
        }
        None if !items.is_empty() => throw!(vm, IndexError, "pop index out of range"),
        None if array.type_code() == Array::BYTE_ARRAY => throw!(vm, IndexError, "pop from empty bytearray"),
        None => throw!(vm, IndexError, "pop from empty array"),
    }
}

fn remove(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?;
    let (items, holds_bytes) = (array.items(), array.type_code() == Array::BYTE_ARRAY);
    let item = if holds_bytes { convert(vm, array, args[1])? } else { args[1] };
    match model::find_item(vm, items, item, 0..items.len())?.filter(|&index| index < items.len()) {
        Some(index) => items.remove_range(index..index + 1),
        None if holds_bytes => throw!(vm, ValueError, "value not found in bytearray"),
        None => throw!(vm, ValueError, "array.remove(x): x not in array"),
    }
    Ok(Value::NONE)
}

fn reverse(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.items().reverse();
    Ok(Value::NONE)
}

pub fn clear(vm: &mut Vm, args: Args) -> Outcome<Value> {
    receiver(vm, args)?.items().truncate(0);
    Ok(Value::NONE)
}

pub fn copy(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let array = receiver(vm, args)?;
    let copy = vm.empty_array(array.type_code());
    append_all(vm, copy, array).map(|_| copy.into())
}
