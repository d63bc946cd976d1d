//! Which accesses to memory can overlap.
//!
//! Invariant: two accesses whose classes share no bit never touch the same memory. A field without a class never
//! changes once its object is made.

use std::ops::BitOr;

use crate::runtime::Storage;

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
    pub const LABELS: Self = Self(1 << 17);
    pub const FRAMES: Self = Self(1 << 18);
    pub const ASSUMPTIONS: Self = Self(1 << 19);
    /// The dtype, shape, strides and address of every ndarray, and whether it may be read and written.
    pub const LAYOUTS: Self = Self(1 << 20);
    /// The items of every ndarray. Views may overlap in any way, whatever their dtypes.
    pub const ELEMENTS: Self = Self(1 << 21);
    pub const LISTS: Self = Self(Self::SIZES.0 | Self::ITEMS.0 | Self::STORAGE.0);
    /// Every variable and attribute.
    pub const NAMED: Self = Self(u64::MAX << Self::FIRST_NAMED);
    const FIRST_NAMED: usize = 22;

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

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.union(other)
    }
}
