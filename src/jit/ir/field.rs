//! The parts of objects that compiled code touches.
//!
//! Invariant: whatever the compiler knows of a field follows from its kind. A script's names are no part of one.

use std::mem::offset_of;

use hotloop_array::{Array, DType, Memory};

use super::memory::Effects;
use super::repr::Type;
use super::signature::Operand;
use crate::runtime::frame::Frame;
use crate::runtime::heap::{HEADER_SIZE, Header};
use crate::runtime::iteration::Cursor;
use crate::runtime::{
    BigInt, Complex, Dict, Entry, Function, Generator, Hybrid, Instance, Iter, List, Member, NdArray, Object, Set,
    Shape, Storage, Str, Tag, TypeSet, Value, Variable,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    I8,
    U8,
    I16,
    U16,
    I32,
    /// Also a `float32`.
    U32,
    /// The payload of a script value whose type is known.
    Word,
    Address,
    Value,
    /// A whole value whose tag is known to be right already, so a store leaves it alone.
    Payload,
}

impl Access {
    pub const fn size(self) -> i32 {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 => 4,
            Self::Word | Self::Address => 8,
            Self::Value | Self::Payload => 16,
        }
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32)
    }
}

macro_rules! field_kinds {
    ($($owner:expr => $($(#[$doc:meta])* $kind:ident)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum FieldKind { $($($(#[$doc])* $kind,)*)* }

        impl FieldKind {
            /// What the field's offset is counted from.
            pub fn owner(self) -> Operand {
                match self { $($(Self::$kind)|* => $owner,)* }
            }
        }
    };
}

field_kinds! {
    Operand::OneOf(TypeSet::all_of(&[Tag::Tuple, Tag::Set, Tag::Iter, Tag::Array])) => Variant Flavor;
    Operand::OneOf(Value::LABELLED) => Label;
    Operand::LIST => Storage Capacity Len Buffer;
    Operand::object(Tag::Tuple) => TupleLen;
    Operand::OneOf(TypeSet::all_of(&[Tag::Tuple, Tag::Range, Tag::Method])) => Part;
    Operand::object(Tag::Str) => StrLen StrBytes StrData;
    Operand::OneOf(TypeSet::all_of(&[Tag::Complex, Tag::Complex128])) => Real Imaginary;
    Operand::object(Tag::NdArray) => Data Dtype Rank IsWriteable Extent Stride Owner Base;
    Operand::object(Tag::Dict) => DictLen DictEntries DictClass
        /// One that compiled code only ever fills in for a new dict.
        DictOther;
    Operand::object(Tag::Set) => SetLen SetTable;
    Operand::object(Tag::Hybrid) => Sequence Rest;
    Operand::object(Tag::Object) => BuiltinType;
    Operand::object(Tag::Function) => Code FunctionAttributes Operand;
    Operand::object(Tag::Instance) => Shape Overflow Attribute;
    Operand::object(Tag::Iter) => Count CursorPart;
    Operand::object(Tag::Cell) => Content;
    Operand::ADDRESS => Item Byte
        /// An entry of the VM's table of one-character strings.
        Character
        /// An item of an ndarray, or half of a `complex128`.
        Element IsRevoked AlertSetting
        IsUnsigned Unsigned Key EntryValue Variable OverflowAttribute ShapeClass
        Register FrameFunction FrameSite GeneratorState
        /// The operands of a formula.
        Column Input Output;
}

impl FieldKind {
    /// Whether it is one of a row, among which an index may choose.
    pub fn is_indexed(self) -> bool {
        matches!(
            self,
            Self::Part | Self::Item | Self::Element | Self::Byte | Self::Character | Self::Input | Self::Output
        )
    }

    /// Whether it counts the items of a collection, and so is never negative.
    pub fn is_length(self) -> bool {
        matches!(self, Self::Len | Self::TupleLen | Self::StrLen | Self::DictLen | Self::SetLen | Self::Extent)
    }
}

/// An index is scaled by the size of the access and added to the offset.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Field {
    pub kind: FieldKind,
    pub offset: i32,
    pub access: Access,
    pub class: Effects,
    pub ty: TypeSet,
}

/// A field that never changes.
const fn fixed(kind: FieldKind, offset: usize, access: Access, ty: TypeSet) -> Field {
    Field { kind, offset: offset as i32, access, class: Effects::NONE, ty }
}

const fn int(kind: FieldKind, offset: usize, access: Access) -> Field {
    fixed(kind, offset, access, TypeSet::INT)
}

const fn address(kind: FieldKind, offset: usize) -> Field {
    fixed(kind, offset, Access::Address, Type::ADDRESS.script)
}

const fn unboxed(kind: FieldKind, offset: usize, tag: Tag) -> Field {
    fixed(kind, offset, Access::Word, TypeSet::of(tag))
}

const fn value(kind: FieldKind, offset: usize) -> Field {
    fixed(kind, offset, Access::Value, TypeSet::ANY)
}

const fn in_ndarray(offset: usize) -> usize {
    NdArray::ARRAY_OFFSET + offset
}

const fn layout(kind: FieldKind, offset: usize, access: Access) -> Field {
    int(kind, in_ndarray(offset), access).changing(Effects::LAYOUTS)
}

macro_rules! at {
    ($ty:ty, $($path:tt)*) => {
        HEADER_SIZE + offset_of!($ty, $($path)*)
    };
}

use FieldKind as Kind;

impl Field {
    pub const VARIANT: Self = int(Kind::Variant, Header::VARIANT_OFFSET, Access::U8);
    pub const FLAVOR: Self = int(Kind::Flavor, Header::FLAVOR_OFFSET, Access::U8);
    pub const LABEL: Self = Self { kind: Kind::Label, ..Self::FLAVOR }.changing(Effects::LABELS);
    pub const STORAGE: Self =
        Self { kind: Kind::Storage, ..Self::VARIANT }.changing(Effects::STORAGE.union(Effects::SIZES));
    pub const CAPACITY: Self = int(Kind::Capacity, List::CAPACITY_OFFSET, Access::Word).changing(Effects::SIZES);

    pub const TUPLE_LEN: Self = int(Kind::TupleLen, Header::AUX_OFFSET, Access::U32);
    /// Also the parts of a range and of a bound method.
    pub const PART: Self = value(Kind::Part, HEADER_SIZE);

    pub const STR_LEN: Self = int(Kind::StrLen, at!(Str, char_len), Access::U32);
    pub const STR_BYTES: Self = int(Kind::StrBytes, at!(Str, byte_len), Access::U32);
    pub const STR_DATA: Self = address(Kind::StrData, Str::DATA_OFFSET);
    pub const BYTE: Self = int(Kind::Byte, 0, Access::U8);
    pub const CHARACTER: Self = unboxed(Kind::Character, 0, Tag::Str);

    /// These two are of a big integer, by its address.
    pub const IS_UNSIGNED: Self = Self { kind: Kind::IsUnsigned, ..Self::VARIANT };
    pub const UNSIGNED: Self = int(Kind::Unsigned, HEADER_SIZE + size_of::<BigInt>(), Access::Word);
    pub const REAL: Self = unboxed(Kind::Real, at!(Complex, re), Tag::Float);
    pub const IMAGINARY: Self = unboxed(Kind::Imaginary, at!(Complex, im), Tag::Float);

    pub const DICT_LEN: Self = int(Kind::DictLen, Dict::LEN_OFFSET, Access::Word).changing(Effects::DICTS);
    pub const DICT_ENTRIES: Self = address(Kind::DictEntries, Dict::ENTRIES_OFFSET).changing(Effects::DICTS);
    pub const DICT_CLASS: Self = address(Kind::DictClass, Dict::CLASS_OFFSET);
    pub const ENTRY_KEY: Self = value(Kind::Key, Entry::KEY_OFFSET).changing(Effects::DICTS);
    pub const ENTRY_VALUE: Self = value(Kind::EntryValue, Entry::VALUE_OFFSET).changing(Effects::DICTS);
    pub const SET_LEN: Self = int(Kind::SetLen, Set::LEN_OFFSET, Access::Word).changing(Effects::SETS);
    pub const SET_TABLE: Self = address(Kind::SetTable, Set::TABLE_OFFSET).changing(Effects::SETS);
    pub const MEMBER_KEY: Self = value(Kind::Key, Member::KEY_OFFSET).changing(Effects::SETS);
    pub const SEQUENCE: Self = unboxed(Kind::Sequence, at!(Hybrid, sequence), Tag::List);
    pub const REST: Self = unboxed(Kind::Rest, at!(Hybrid, rest), Tag::Dict);
    pub const BUILTIN_TYPE: Self = address(Kind::BuiltinType, at!(Object, builtin_type));

    pub const CODE: Self = address(Kind::Code, at!(Function, code));
    pub const FUNCTION_ATTRIBUTES: Self =
        address(Kind::FunctionAttributes, at!(Function, attributes)).changing(Effects::ALL);
    pub const OPERAND: Self = value(Kind::Operand, HEADER_SIZE + size_of::<Function>());

    pub const SHAPE: Self = address(Kind::Shape, Instance::SHAPE_OFFSET).changing(Effects::SHAPES);
    pub const SHAPE_CLASS: Self = address(Kind::ShapeClass, at!(Shape, class));
    pub const OVERFLOW: Self = address(Kind::Overflow, Instance::OVERFLOW_OFFSET).changing(Effects::SHAPES);
    pub const COUNT: Self = value(Kind::Count, Iter::COUNT_OFFSET).changing(Effects::CURSORS);

    pub const FRAME_FUNCTION: Self = unboxed(Kind::FrameFunction, offset_of!(Frame, function), Tag::Function);
    pub const FRAME_SITE: Self = address(Kind::FrameSite, offset_of!(Frame, site)).changing(Effects::FRAMES);
    pub const REGISTER: Self = value(Kind::Register, size_of::<Frame>()).changing(Effects::FRAMES);
    /// A generator's state, seen from its frame.
    pub const GENERATOR_STATE: Self = Self {
        offset: offset_of!(Generator, state) as i32 - offset_of!(Generator, frame) as i32,
        ..int(Kind::GeneratorState, 0, Access::U8).changing(Effects::FRAMES)
    };

    pub const DATA: Self = address(Kind::Data, in_ndarray(Array::DATA_OFFSET)).changing(Effects::LAYOUTS);
    pub const DTYPE: Self = layout(Kind::Dtype, Array::DTYPE_OFFSET, Access::U8);
    pub const RANK: Self = layout(Kind::Rank, Array::RANK_OFFSET, Access::U8);
    pub const IS_WRITEABLE: Self = layout(Kind::IsWriteable, Array::WRITEABLE_OFFSET, Access::U8);
    /// These two are of the first axis, and mean nothing beyond [`Array::INLINE_RANK`].
    pub const EXTENT: Self = layout(Kind::Extent, Array::SHAPE_OFFSET, Access::Word);
    pub const STRIDE: Self = layout(Kind::Stride, Array::STRIDES_OFFSET, Access::Word);
    pub const OWNER: Self = address(Kind::Owner, in_ndarray(Array::OWNER_OFFSET)).changing(Effects::LAYOUTS);
    /// In a view that is still to be made, the array that it is taken from. It is never read from a real one.
    pub const VIEWED: Self = unboxed(Kind::Base, in_ndarray(size_of::<Array>()), Tag::NdArray);
    pub const IS_REVOKED: Self = int(Kind::IsRevoked, Memory::REVOKED_OFFSET, Access::U8).changing(Effects::LAYOUTS);
    pub const ALERT_SETTING: Self = int(Kind::AlertSetting, 0, Access::Word).changing(Effects::ASSUMPTIONS);
    pub const COLUMN: Self = address(Kind::Column, 0);
    pub const INPUT: Self = unboxed(Kind::Input, 0, Tag::Float);
    pub const OUTPUT: Self = unboxed(Kind::Output, 0, Tag::Float).changing(Effects::ITEMS);

    const fn changing(self, class: Effects) -> Self {
        Self { class, ..self }
    }

    pub const fn len(storage: Storage) -> Self {
        int(Kind::Len, List::LEN_OFFSET, Access::Word).changing(Effects::size(storage))
    }

    pub const fn buffer(storage: Storage) -> Self {
        address(Kind::Buffer, List::BUFFER_OFFSET).changing(Effects::size(storage))
    }

    pub fn item(storage: Storage) -> Self {
        let access = match storage.item_size() {
            1 => Access::U8,
            8 => Access::Word,
            _ => Access::Value,
        };
        fixed(Kind::Item, HEADER_SIZE, access, storage.item_types()).changing(Effects::items(storage))
    }

    /// The bits of an ndarray's item as a bare number, or those of the real part of a `complex128`.
    pub fn element(dtype: DType) -> Self {
        let (access, tag) = match dtype {
            DType::Int8 => (Access::I8, Tag::Int),
            DType::Bool | DType::UInt8 => (Access::U8, Tag::Int),
            DType::Int16 => (Access::I16, Tag::Int),
            DType::UInt16 | DType::Float16 => (Access::U16, Tag::Int),
            DType::Int32 => (Access::I32, Tag::Int),
            DType::UInt32 => (Access::U32, Tag::Int),
            DType::Int64 | DType::UInt64 | DType::Complex64 => (Access::Word, Tag::Int),
            DType::Float32 => (Access::U32, Tag::Float32),
            DType::Float64 | DType::Complex128 => (Access::Word, Tag::Float),
        };
        fixed(Kind::Element, 0, access, tag.into()).changing(Effects::ELEMENTS)
    }

    pub const fn variable(class: Effects, ty: TypeSet) -> Self {
        value(Kind::Variable, at!(Variable, value)).changing(class).typed(ty)
    }

    /// What a captured variable's cell holds.
    pub const fn cell_content(class: Effects) -> Self {
        value(Kind::Content, HEADER_SIZE).changing(class)
    }

    /// An attribute that lies within its instance.
    pub const fn attribute(offset: usize, class: Effects, ty: TypeSet) -> Self {
        value(Kind::Attribute, offset).changing(class).typed(ty)
    }

    pub const fn overflow_attribute(index: usize, class: Effects, ty: TypeSet) -> Self {
        value(Kind::OverflowAttribute, HEADER_SIZE).changing(class).typed(ty).nth(index as i32)
    }

    /// Part number `part` of an iterator's cursor number `cursor`.
    pub const fn cursor(cursor: usize, part: usize) -> Self {
        let offset = HEADER_SIZE + size_of::<Iter>() + cursor * size_of::<Cursor>() + part * size_of::<Value>();
        // Only a range moves its source, and nothing changes the last part.
        value(Kind::CursorPart, offset).changing(if part == 2 { Effects::NONE } else { Effects::CURSORS })
    }

    /// Words that are all zero, and then the one value.
    pub(super) fn of_empty_dict() -> Vec<Self> {
        const { assert!(Dict::EXTRA_OFFSET + size_of::<Value>() == HEADER_SIZE + size_of::<Dict>()) };
        let word = |offset: usize| {
            let known = [Self::DICT_LEN, Self::DICT_ENTRIES, Self::DICT_CLASS];
            let known = known.into_iter().find(|field| field.offset == offset as i32);
            known.unwrap_or(int(Kind::DictOther, offset, Access::Word).changing(Effects::DICTS))
        };
        let extra = value(Kind::DictOther, Dict::EXTRA_OFFSET).changing(Effects::DICTS);
        (HEADER_SIZE..Dict::EXTRA_OFFSET).step_by(8).map(word).chain([extra]).collect()
    }

    /// The same field, `count` items further on.
    pub const fn nth(self, count: i32) -> Self {
        Self { offset: self.offset + count * self.access.size(), ..self }
    }

    /// The same field, known to hold script values of these types.
    pub const fn typed(self, ty: TypeSet) -> Self {
        Self { ty, access: if matches!(self.access, Access::Address) { Access::Word } else { self.access }, ..self }
    }

    /// The type of what is loaded from it.
    pub fn content(self) -> Type {
        if self.access == Access::Address { Type::ADDRESS } else { self.ty.into() }
    }

    /// What may be stored in it.
    pub fn accepts(self) -> Operand {
        match self.access {
            Access::Address => Operand::ADDRESS,
            // Only a variable is ever unset, but a register that might be is read before that is ruled out.
            Access::Value => Operand::Within(self.ty | Tag::Unset.into()),
            _ => Operand::OneOf(self.ty),
        }
    }
}
