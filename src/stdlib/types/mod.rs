//! The constructors and methods of the built-in types.

pub mod array_items;
pub mod attribute_dict;
pub mod bytes;
pub mod complex;
pub mod dict;
pub mod dict_view;
pub mod float;
pub mod int;
pub mod iterator;
pub mod list;
pub mod mapping_proxy;
mod number;
pub mod range;
pub mod set;
mod set_algebra;
pub mod string;
pub mod tuple;

use crate::runtime::{BuiltinType, Value, View};

/// The type of a value that is neither an instance nor a foreign object.
pub fn type_of(value: Value) -> Option<&'static BuiltinType> {
    Some(match value.view() {
        View::Bool(_) => &int::BOOL,
        View::Int(_) | View::BigInt(_) => &int::INT,
        View::Float(_) => &float::FLOAT,
        View::Complex(_) => &complex::COMPLEX,
        View::List(_) => &list::LIST,
        View::Tuple(_) => &tuple::TUPLE,
        View::Range(_) => &range::RANGE,
        View::Dict(_) => &dict::DICT,
        View::Set(set) if set.is_frozen() => &set::FROZEN_SET,
        View::Set(_) => &set::SET,
        View::Iter(iter) => iterator::type_of_iter(iter),
        View::Str(_) => &string::STR,
        View::Array(array) => match array.type_code() {
            crate::runtime::Array::BYTES => &bytes::BYTES,
            crate::runtime::Array::BYTE_ARRAY => &bytes::BYTE_ARRAY,
            _ => &super::modules::array::ARRAY,
        },
        View::NdArray(_) => &super::numpy::NDARRAY,
        _ => super::numpy::scalar_type(value.tag().dtype()?),
    })
}
