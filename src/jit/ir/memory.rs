//! The parts of objects that compiled code touches, and which of them can overlap.
//!
//! Invariant: two accesses whose classes share no bit never touch the same memory. A field without a class never
//! changes once its object is made.

use std::mem::offset_of;
use std::ops::BitOr;

use crate::runtime::heap::{HEADER_SIZE, Header, ObjectKind};
use crate::runtime::iteration::Cursor;
use crate::runtime::{
    BigInt, Complex, Dict, Function, Instance, Iter, List, Object, Set, Shape, Storage, Str, Table, Tag, TypeSet,
    Value, Variable,
};

/// A set of alias classes.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Effects(u64);

impl Effects {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);
    /// The length, capacity and buffer of every list. Each storage has a class of its own within this.
    pub const SIZES: Self = Self(0x3f);
    pub const ITEMS: Self = Self(0x3f << 6);
    /// A list's storage, once it has one.
    pub const STORAGE: Self = Self(1 << 12);
    pub const SHAPES: Self = Self(1 << 13);
    pub const DICTS: Self = Self(1 << 14);
    pub const SETS: Self = Self(1 << 15);
    pub const CURSORS: Self = Self(1 << 16);
    pub const SHARING: Self = Self(1 << 17);
    pub const FRAMES: Self = Self(1 << 18);
    pub const ASSUMPTIONS: Self = Self(1 << 19);
    pub const LISTS: Self = Self(Self::SIZES.0 | Self::ITEMS.0 | Self::STORAGE.0);
    /// Every variable and attribute.
    pub const NAMED: Self = Self(u64::MAX << Self::FIRST_NAMED);
    const FIRST_NAMED: usize = 20;

    /// `Empty` stands for a list whose storage is not known.
    pub const fn size(storage: Storage) -> Self {
        if matches!(storage, Storage::Empty) { Self::SIZES } else { Self(1 << storage as u8) }
    }

    pub const fn items(storage: Storage) -> Self {
        Self(1 << (6 + storage as u8))
    }

    /// The class of the `index`th variable or attribute name that a unit mentions. Late ones have to share.
    pub fn named(index: usize) -> Self {
        Self(1 << (Self::FIRST_NAMED + index % (64 - Self::FIRST_NAMED)))
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.and(other)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    Byte,
    Half,
    /// An integer, a float or an address, as the type of the value says.
    Word,
    Value,
    /// A whole value whose tag is known to be right already, so a store leaves it alone.
    Payload,
}

impl Access {
    pub const fn size(self) -> i32 {
        match self {
            Self::Byte => 1,
            Self::Half => 4,
            Self::Word => 8,
            Self::Value | Self::Payload => 16,
        }
    }
}

/// An index is scaled by the size of the access and added to the offset.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Field {
    pub name: &'static str,
    pub offset: i32,
    pub access: Access,
    pub class: Effects,
    pub ty: TypeSet,
}

const INT: TypeSet = TypeSet::INT;

const fn field(name: &'static str, offset: usize, access: Access, class: Effects, ty: TypeSet) -> Field {
    Field { name, offset: offset as i32, access, class, ty }
}

const fn fixed(name: &'static str, offset: usize, access: Access, ty: TypeSet) -> Field {
    field(name, offset, access, Effects::NONE, ty)
}

macro_rules! at {
    ($ty:ty, $($path:tt)*) => {
        HEADER_SIZE + offset_of!($ty, $($path)*)
    };
}

impl Field {
    pub const VARIANT: Self = fixed("variant", offset_of!(Header, variant), Access::Byte, INT);
    pub const FLAVOR: Self = fixed("flavor", offset_of!(Header, flavor), Access::Byte, INT);
    pub const IS_SHARED: Self = Self { name: "is_shared", class: Effects::SHARING, ..Self::FLAVOR };
    pub const STORAGE: Self = Self { name: "storage", class: Effects::STORAGE.and(Effects::SIZES), ..Self::VARIANT };
    pub const CAPACITY: Self = field("capacity", at!(List, capacity), Access::Word, Effects::SIZES, INT);

    pub const TUPLE_LEN: Self = fixed("tuple_len", offset_of!(Header, aux), Access::Half, INT);
    /// Also the parts of a range and of a bound method.
    pub const PART: Self = fixed("part", HEADER_SIZE, Access::Value, TypeSet::ANY);

    pub const STR_LEN: Self = fixed("str_len", at!(Str, char_len), Access::Half, INT);
    pub const STR_BYTES: Self = fixed("str_bytes", at!(Str, byte_len), Access::Half, INT);
    pub const STR_DATA: Self = fixed("str_data", at!(Str, data), Access::Word, INT);
    pub const BYTE: Self = fixed("byte", 0, Access::Byte, INT);
    /// An entry of the VM's table of one-character strings.
    pub const CHARACTER: Self = fixed("character", 0, Access::Word, TypeSet::of(Tag::Str));

    pub const UNSIGNED: Self = fixed("unsigned", HEADER_SIZE + size_of::<BigInt>(), Access::Word, INT);
    pub const REAL: Self = fixed("real", at!(Complex, re), Access::Word, TypeSet::FLOAT);
    pub const IMAGINARY: Self = fixed("imaginary", at!(Complex, im), Access::Word, TypeSet::FLOAT);

    pub const DICT_LEN: Self = field("dict_len", at!(Dict, len), Access::Word, Effects::DICTS, INT);
    pub const DICT_ENTRIES: Self = field("entries", at!(Dict, entries), Access::Word, Effects::DICTS, INT);
    pub const DICT_CLASS: Self = fixed("dict_class", at!(Dict, class), Access::Word, INT);
    pub const SET_LEN: Self = field("set_len", at!(Set, len), Access::Word, Effects::SETS, INT);
    pub const SET_TABLE: Self = field("table", at!(Set, table), Access::Word, Effects::SETS, INT);
    pub const SEQUENCE: Self = fixed("sequence", at!(Table, sequence), Access::Word, TypeSet::of(Tag::List));
    pub const REST: Self = fixed("rest", at!(Table, rest), Access::Word, TypeSet::of(Tag::Dict));
    pub const BUILTIN_TYPE: Self = fixed("builtin_type", at!(Object, builtin_type), Access::Word, INT);

    pub const CODE: Self = fixed("code", at!(Function, code), Access::Word, INT);
    pub const FUNCTION_ATTRIBUTES: Self =
        field("attributes", at!(Function, attributes), Access::Word, Effects::ALL, INT);
    pub const OPERAND: Self = fixed("operand", HEADER_SIZE + size_of::<Function>(), Access::Value, TypeSet::ANY);

    pub const SHAPE: Self = field("shape", at!(Instance, shape), Access::Word, Effects::SHAPES, INT);
    pub const SHAPE_CLASS: Self = fixed("class", at!(Shape, class), Access::Word, INT);
    pub const OVERFLOW: Self = field("overflow", at!(Instance, overflow), Access::Word, Effects::SHAPES, INT);
    pub const COUNT: Self = field("count", at!(Iter, count), Access::Value, Effects::CURSORS, TypeSet::ANY);

    pub const fn len(storage: Storage) -> Self {
        field("len", at!(List, len), Access::Word, Effects::size(storage), INT)
    }

    pub const fn buffer(storage: Storage) -> Self {
        field("buffer", at!(List, buffer), Access::Word, Effects::size(storage), INT)
    }

    pub fn item(storage: Storage) -> Self {
        let access = match storage.item_size() {
            1 => Access::Byte,
            8 => Access::Word,
            _ => Access::Value,
        };
        field("item", HEADER_SIZE, access, Effects::items(storage), storage.item_types())
    }

    /// A whole value that a script can change.
    pub const fn slot(name: &'static str, offset: usize, class: Effects, ty: TypeSet) -> Self {
        field(name, offset, Access::Value, class, ty)
    }

    pub const fn variable(name: &'static str, class: Effects, ty: TypeSet) -> Self {
        Self::slot(name, at!(Variable, value), class, ty)
    }

    /// Part number `part` of an iterator's cursor number `cursor`.
    pub const fn cursor(cursor: usize, part: usize) -> Self {
        let offset = HEADER_SIZE + size_of::<Iter>() + cursor * size_of::<Cursor>() + part * size_of::<Value>();
        // Only a range moves its source, and nothing changes the last part.
        let class = if part == 2 { Effects::NONE } else { Effects::CURSORS };
        Self::slot(["source", "position", "extra"][part], offset, class, TypeSet::ANY)
    }

    /// The same field, `count` items further on.
    pub const fn nth(self, count: i32) -> Self {
        Self { offset: self.offset + count * self.access.size(), ..self }
    }

    pub fn is_length(self) -> bool {
        [Self::len(Storage::Empty), Self::DICT_LEN, Self::SET_LEN].iter().any(|length| length.name == self.name)
    }

    pub const fn typed(self, ty: TypeSet) -> Self {
        Self { ty, ..self }
    }
}

/// How to make an object.
#[derive(Clone)]
pub struct Layout {
    pub kind: ObjectKind,
    /// A buffer is typed as an integer: its address.
    pub ty: TypeSet,
    pub variant: u8,
    pub flavor: u8,
    pub aux: u32,
    pub size: usize,
    pub fields: Vec<Field>,
}

impl Layout {
    /// An object that ends with its last field.
    pub fn new(kind: ObjectKind, ty: impl Into<TypeSet>, fields: Vec<Field>) -> Self {
        let size =
            fields.iter().map(|field| (field.offset + field.access.size()) as usize).max().unwrap_or(HEADER_SIZE);
        Self { kind, ty: ty.into(), variant: 0, flavor: 0, aux: 0, size, fields }
    }

    pub fn complex() -> Self {
        Self::new(ObjectKind::Complex, Tag::Complex, vec![Field::REAL, Field::IMAGINARY])
    }

    /// Words that are all zero, and then the one value.
    pub fn empty_dict() -> Self {
        const { assert!(offset_of!(Dict, extra) + size_of::<Value>() == size_of::<Dict>()) };
        let words = (HEADER_SIZE..at!(Dict, extra))
            .step_by(8)
            .map(|offset| field("word", offset, Access::Word, Effects::DICTS, INT));
        let extra = Field::slot("extra", at!(Dict, extra), Effects::DICTS, TypeSet::ANY);
        Self::new(ObjectKind::Dict, Tag::Dict, words.chain([extra]).collect())
    }

    pub fn header_word(&self) -> u64 {
        Header::word(self.kind, self.variant, self.flavor, self.aux)
    }

    /// What a field of the header holds when the object is new.
    pub fn header_field(&self, field: Field) -> Option<i64> {
        let parts = [
            (Field::VARIANT, self.variant.into()),
            (Field::FLAVOR, self.flavor.into()),
            (Field::TUPLE_LEN, self.aux.into()),
        ];
        parts.into_iter().find(|(part, _)| part.offset == field.offset).map(|(_, value)| value)
    }

    pub fn position(&self, field: Field) -> Option<usize> {
        self.fields.iter().position(|own| own.offset == field.offset)
    }
}
