//! Builds a script's value from serde's data model.

use serde::ser::{self, Serialize, Serializer};

use super::Refusal;
use crate::api::ToScript;
use crate::api::convert::adopt;
use crate::runtime::{Value, Vm};

type Written = Result<Value, Refusal>;

pub struct Writer<'a>(pub &'a mut Vm);

#[derive(Clone, Copy)]
enum Shape {
    List,
    Tuple,
    /// Its parts are keys and values by turns.
    Map,
}

pub struct Compound<'a> {
    vm: &'a mut Vm,
    shape: Shape,
    parts: Vec<Value>,
    /// The enum variant whose contents these are.
    variant: Option<&'static str>,
}

impl<'a> Writer<'a> {
    fn start(self, shape: Shape, variant: Option<&'static str>) -> Result<Compound<'a>, Refusal> {
        Ok(Compound { vm: self.0, shape, parts: Vec::new(), variant })
    }
}

impl Compound<'_> {
    fn push(&mut self, part: &(impl Serialize + ?Sized)) -> Result<(), Refusal> {
        self.parts.push(part.serialize(Writer(self.vm))?);
        Ok(())
    }

    fn finish(self) -> Written {
        let Self { vm, shape, parts, variant } = self;
        let value = match shape {
            Shape::List => vm.new_list(&parts)?.into(),
            Shape::Tuple => vm.new_tuple(&parts).into(),
            Shape::Map => {
                let dict = vm.new_dict();
                parts.chunks_exact(2).try_for_each(|entry| dict.insert(vm, entry[0], entry[1]))?;
                dict.into()
            }
        };
        let value = adopt(vm, value)?;
        variant.map_or(Ok(value), |variant| tagged(vm, variant, value))
    }
}

fn tagged(vm: &mut Vm, variant: &str, contents: Value) -> Written {
    let parts = vec![variant.to_script(vm)?, contents];
    Compound { vm, shape: Shape::Map, parts, variant: None }.finish()
}

macro_rules! scalars {
    ($($method:ident($scalar:ty))*) => {$(
        fn $method(self, value: $scalar) -> Written {
            Ok(value.to_script(self.0)?)
        }
    )*};
}

impl<'a> Serializer for Writer<'a> {
    type Ok = Value;
    type Error = Refusal;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    scalars! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_f32(f32) serialize_f64(f64) serialize_bool(bool)
        serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
    }

    fn serialize_none(self) -> Written {
        Ok(Value::NONE)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Written {
        Ok(Value::NONE)
    }

    fn serialize_unit_struct(self, _: &str) -> Written {
        Ok(Value::NONE)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Written {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Written {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &str, _: u32, variant: &str, value: &T) -> Written {
        let contents = value.serialize(Writer(self.0))?;
        tagged(self.0, variant, contents)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>, Refusal> {
        self.start(Shape::List, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>, Refusal> {
        self.start(Shape::Tuple, None)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Compound<'a>, Refusal> {
        self.start(Shape::Tuple, None)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, name: &'static str, _: usize) -> Result<Compound<'a>, Refusal> {
        self.start(Shape::Tuple, Some(name))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'a>, Refusal> {
        self.start(Shape::Map, None)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Compound<'a>, Refusal> {
        self.start(Shape::Map, None)
    }

    fn serialize_struct_variant(self, _: &str, _: u32, name: &'static str, _: usize) -> Result<Compound<'a>, Refusal> {
        self.start(Shape::Map, Some(name))
    }
}

/// Each of serde's compound traits only pushes parts, with or without a field's name before them.
macro_rules! compounds {
    ($($compound:ident { $($method:ident($($name:ident)?))* })*) => {$(
        impl ser::$compound for Compound<'_> {
            type Ok = Value;
            type Error = Refusal;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: &str,)? part: &T) -> Result<(), Refusal> {
                $(self.push($name)?;)?
                self.push(part)
            })*

            fn end(self) -> Written {
                self.finish()
            }
        }
    )*};
}

compounds! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(name) }
    SerializeStructVariant { serialize_field(name) }
}
