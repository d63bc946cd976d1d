//! The constructors and methods of the built-in types.

// Objects and classes.

// Numbers.
pub mod complex;
pub mod float;
pub mod int;
mod number;

// Collections and iteration.
pub mod dict;
pub mod dict_view;
pub mod iterator;
pub mod list;
pub mod range;
pub mod set;
mod set_algebra;
pub mod tuple;

// Text, input and output.
pub mod array_items;
pub mod bytes;
pub mod string;

use crate::runtime::{BuiltinType, Value, View};

/// The type of a value that is neither an instance nor a foreign object.
pub fn type_of(value: Value) -> Option<&'static BuiltinType> {
    Some(match value.view() {
        // Objects and classes.

        // Numbers.
        View::Bool(_) => &int::BOOL,
        View::Int(_) | View::BigInt(_) => &int::INT,
        View::Float(_) => &float::FLOAT,
        View::Complex(_) => &complex::COMPLEX,

        // Collections and iteration.
        View::List(_) => &list::LIST,
        View::Tuple(_) => &tuple::TUPLE,
        View::Range(_) => &range::RANGE,
        View::Dict(_) => &dict::DICT,
        View::Set(set) if set.is_frozen() => &set::FROZEN_SET,
        View::Set(_) => &set::SET,
        View::Iter(iter) => iterator::type_of_iter(iter),

        // Text, input and output.
        View::Str(_) => &string::STR,
        View::Array(array) => match array.type_code() {
            crate::runtime::Array::BYTES => &bytes::BYTES,
            crate::runtime::Array::BYTE_ARRAY => &bytes::BYTE_ARRAY,
            _ => &super::modules::array::ARRAY,
        },
        _ => return None,
    })
}
