//! The objects that compiled code makes, and that an exit makes in its stead.

use super::field::Field;
use super::repr::Type;
use crate::runtime::heap::{HEADER_SIZE, Header, ObjectKind};
use crate::runtime::{Tag, TypeSet};

/// How to make an object.
#[derive(Clone)]
pub struct Layout {
    pub kind: ObjectKind,
    /// A buffer is an address, and has the script type of one.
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

    pub fn complex128() -> Self {
        Self::new(ObjectKind::Complex128, Tag::Complex128, vec![Field::REAL, Field::IMAGINARY])
    }

    /// A view of an ndarray. Its fields are not the object itself, but what the runtime makes it from.
    pub fn view(rank: usize) -> Self {
        let mut fields = vec![Field::VIEWED, Field::OWNER, Field::DATA, Field::DTYPE, Field::RANK, Field::IS_WRITEABLE];
        fields.extend((0..rank as i32).flat_map(|axis| [Field::EXTENT.nth(axis), Field::STRIDE.nth(axis)]));
        Self::new(ObjectKind::NdArray, Tag::NdArray, fields)
    }

    pub fn is_view(&self) -> bool {
        self.kind == ObjectKind::NdArray
    }

    pub fn empty_dict() -> Self {
        Self::new(ObjectKind::Dict, Tag::Dict, Field::of_empty_dict())
    }

    pub fn full_type(&self) -> Type {
        if self.ty == Type::ADDRESS.script { Type::ADDRESS } else { self.ty.into() }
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
