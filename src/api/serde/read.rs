//! Reads a script's value as serde's data model.

use std::vec;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Visitor};

use super::Refusal;
use crate::api::FromScript;
use crate::api::convert::{admit_copy, entries, gather, items, lacks_integers, mismatch, plain};
use crate::runtime::{Tag, Value, View, Vm};

/// A value can hold itself, and a recursive Rust type would follow it off the end of the stack.
const MAX_DEPTH: usize = 128;
const MAX_EXACT_FLOAT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

pub struct Reader<'a> {
    vm: &'a mut Vm,
    value: Value,
    depth: usize,
}

/// The items of a sequence, or the keys and values of a map by turns.
struct Parts<'a> {
    vm: &'a mut Vm,
    values: vec::IntoIter<Value>,
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(vm: &'a mut Vm, value: Value) -> Self {
        Self { vm, value, depth: 0 }
    }

    fn parts(self, values: Vec<Value>) -> Result<Parts<'a>, Refusal> {
        admit_copy(self.vm, values.len() * size_of::<u64>())?;
        if self.depth == MAX_DEPTH {
            return Err(Refusal::custom(format!("the value is nested more than {MAX_DEPTH} deep")));
        }
        Ok(Parts { vm: self.vm, values: values.into_iter(), depth: self.depth + 1 })
    }

    fn map_parts(self) -> Result<Parts<'a>, Refusal> {
        let values = match self.value.as_instance() {
            Some(instance) => {
                instance.attributes().into_iter().flat_map(|(name, value)| [name.into(), value]).collect()
            }
            None => {
                let entries = entries(self.vm, self.value)?;
                gather(self.vm, entries.into_iter().flat_map(<[Value; 2]>::from))?
            }
        };
        self.parts(values)
    }
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Refusal;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if let Some(items) = items(self.vm, self.value)? {
            let (count, mut parts) = (items.len(), self.parts(items)?);
            let value = visitor.visit_seq(&mut parts)?;
            return if parts.values.len() == 0 {
                Ok(value)
            } else {
                Err(Refusal::invalid_length(count, &"fewer items"))
            };
        }
        match plain(self.value).view() {
            _ if self.value.tag() == Tag::UInt64 => visitor.visit_u64(self.value.bits()),
            View::None => visitor.visit_unit(),
            View::Bool(truth) => visitor.visit_bool(truth),
            View::Int(int) => visitor.visit_i64(int),
            View::BigInt(big) => match (u64::try_from(&big.0), u128::try_from(&big.0)) {
                (Ok(int), _) => visitor.visit_u64(int),
                (_, Ok(int)) => visitor.visit_u128(int),
                _ => visitor.visit_i128(i128::from_script(self.vm, self.value)?),
            },
            View::Float(float) if is_whole(float) && lacks_integers(self.vm)? => visitor.visit_i64(float as i64),
            View::Float(float) => visitor.visit_f64(float),
            View::Str(_) => visitor.visit_string(String::from_script(self.vm, self.value)?),
            View::Dict(_) | View::Hybrid(_) | View::Instance(_) => visitor.visit_map(self.map_parts()?),
            _ => Err(mismatch(self.vm, "plain data", self.value).into()),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if self.value.is_none() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_map(self.map_parts()?)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Refusal> {
        match self.value.as_str() {
            Some(_) => visitor.visit_enum(String::from_script(self.vm, self.value)?.into_deserializer()),
            None => visitor.visit_enum(MapAccessDeserializer::new(self.map_parts()?)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct struct identifier
    }
}

fn is_whole(float: f64) -> bool {
    float.abs() <= MAX_EXACT_FLOAT && (float as i64 as f64).to_bits() == float.to_bits()
}

impl<'de> SeqAccess<'de> for Parts<'_> {
    type Error = Refusal;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Refusal> {
        self.values.next().map(|value| seed.deserialize(Reader { vm: self.vm, value, depth: self.depth })).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.values.len())
    }
}

impl<'de> MapAccess<'de> for Parts<'_> {
    type Error = Refusal;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Refusal> {
        self.next_element_seed(seed)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Refusal> {
        self.next_element_seed(seed)?.ok_or_else(|| Refusal::custom("a value was asked for without its key"))
    }
}
