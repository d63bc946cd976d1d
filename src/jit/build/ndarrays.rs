//! The items, rows and shapes of ndarrays.
//!
//! An access first guards the layout, and then each index on its own, so that whatever does not change can leave a loop. A
//! row is allocated as any object is, so escape analysis removes one that is only indexed.

use hotloop_array::{Array, DType, Kind};

use super::machine::Parts;
use super::objects::MAX_INLINE_PARTS;
use super::typed::{can_convert, dtype_of, every_choice, mixtures};
use super::{Builder, Flow};
use crate::jit::helpers;
use crate::jit::ir::field::Field;
use crate::jit::ir::layout::Layout;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, IntOp, Opcode, Val};
use crate::runtime::code::{ArrayForm, Seen, Subscript, Target};
use crate::runtime::{Intrinsic, Tag, TypeSet};

/// An array whose layout has been guarded.
pub struct Opened {
    array: Val,
    form: ArrayForm,
    owner: Val,
    data: Val,
    is_writeable: Val,
    pub extents: Vec<Val>,
    strides: Vec<Val>,
}

/// Whether compiled code can give what that many indices select.
pub fn can_select(form: ArrayForm, indices: u8) -> bool {
    usize::from(form.rank - indices) <= Array::INLINE_RANK
}

impl Builder<'_> {
    /// The subscripts of integers that the site has seen and can compile, and whether it has seen others.
    pub(super) fn subscripts(&self) -> (Vec<Subscript>, bool) {
        let place = self.place();
        let targets = place.feedback().targets();
        let seen =
            targets.iter().filter_map(|target| if let Target::Subscript(it) = *target { Some(it) } else { None });
        let (cases, others): (Vec<_>, Vec<_>) = seen.partition(|it| can_select(it.form, it.indices));
        (
            cases,
            !others.is_empty() || place.site().seen.get().has(Seen::MISS) || place.feedback().has_many_targets.get(),
        )
    }

    /// The lengths of the axes, or their strides.
    fn per_axis(&mut self, array: Val, rank: u8, field: Field) -> Vec<Val> {
        let helper = if field == Field::EXTENT { helpers::EXTENT } else { helpers::STRIDE };
        let of_axis = |axis: u8| {
            if usize::from(rank) <= Array::INLINE_RANK {
                return self.load(field.nth(axis.into()), array);
            }
            let axis = self.constant(i64::from(axis));
            self.helper(helper, &[array, axis])
        };
        (0..rank).map(of_axis).collect()
    }

    fn require_rank(&mut self, object: Val, rank: u8) -> Flow<Val> {
        let array = self.operand(object, Tag::NdArray)?;
        let actual = self.load(Field::RANK, array);
        self.require_that(actual, Cond::Eq, i64::from(rank), Reason::Layout).map(|()| array)
    }

    /// For selecting with this many indices.
    pub(super) fn open_array(&mut self, object: Val, form: ArrayForm, indices: u8, writes: bool) -> Flow<Opened> {
        let array = self.require_rank(object, form.rank)?;
        let [dtype, owner, data, is_writeable] =
            [Field::DTYPE, Field::OWNER, Field::DATA, Field::IS_WRITEABLE].map(|field| self.load(field, array));
        let [extents, strides] = [Field::EXTENT, Field::STRIDE].map(|field| self.per_axis(array, form.rank, field));
        let is_revoked = self.load(Field::IS_REVOKED, owner);
        self.require_that(dtype, Cond::Eq, form.dtype as i64, Reason::Layout)?;
        self.require_that(is_revoked, Cond::Eq, 0, Reason::Layout)?;
        if writes {
            self.require_that(is_writeable, Cond::Ne, 0, Reason::Layout)?;
        }
        if let Some(&last) = strides.last().filter(|_| indices == form.rank && !form.is_strided) {
            self.require_that(last, Cond::Eq, form.dtype.size() as i64, Reason::Layout)?;
        }
        Ok(Opened { array, form, owner, data, is_writeable, extents, strides })
    }

    /// The array, and the position that the index gives along each of its first axes.
    fn locate(&mut self, subscript: Subscript, object: Val, index: Val, writes: bool) -> Flow<(Opened, Vec<Val>)> {
        let (place, likely) = (self.place(), self.likely_pair(object, index).1);
        let mut indices = Vec::new();
        if subscript.is_tuple {
            for (axis, part) in self.parts_of(index, None, subscript.indices.into())?.into_iter().enumerate() {
                indices.push(self.index_of(part, self.likely(part, place.feedback().part(axis)))?);
            }
        } else {
            indices.push(self.index_of(index, likely)?);
        }
        // The layout's guards rely on none of those before them, and must not be kept in a loop by one.
        self.after = None;
        let opened = self.open_array(object, subscript.form, subscript.indices, writes)?;
        let after_layout = self.after;
        for (axis, (index, &extent)) in indices.iter_mut().zip(&opened.extents).enumerate() {
            *index = self.counted_from_start(*index, extent, subscript.was_negative(axis));
            let (is_inside, earlier) = (self.test(Cond::Below, *index, extent), self.after);
            // A constant index is a test of the shape alone, and as good a bet outside a loop as the rest of the layout.
            let reason = if self.graph.as_int(*index).is_some() { Reason::Layout } else { Reason::Bounds };
            if axis == 0 || self.has_alternative() {
                self.require(is_inside, reason)?;
                continue;
            }
            self.after = after_layout;
            self.require(is_inside, reason)?;
            self.after = earlier.map(|earlier| self.pinned(Opcode::Anchor, &[earlier])).or(self.after);
        }
        Ok((opened, indices))
    }

    fn address_of(&mut self, opened: &Opened, positions: &[Val]) -> Val {
        positions.iter().zip(&opened.strides).fold(opened.data, |address, (&position, &stride)| {
            let bytes = self.int(IntOp::Mul, position, stride);
            self.pure(Opcode::Offset, &[address, bytes])
        })
    }

    /// An address, and the index from there if the items lie side by side.
    fn item_at(&mut self, opened: &Opened, positions: &[Val]) -> (Val, Option<Val>) {
        let Some((&last, leading)) = positions.split_last().filter(|_| !opened.form.is_strided) else {
            return (self.address_of(opened, positions), None);
        };
        let row = self.address_of(opened, leading);
        let halves = if opened.form.dtype == DType::Complex128 { 2 } else { 1 };
        (row, Some(self.int_with(IntOp::Mul, last, halves)))
    }

    /// The item or the view at positions that have been checked.
    pub(super) fn select_from(&mut self, opened: &Opened, positions: &[Val]) -> Val {
        let (dtype, rank) = (opened.form.dtype, opened.extents.len() - positions.len());
        if rank > 0 {
            let mut fields = vec![opened.array, opened.owner, self.address_of(opened, positions)];
            fields.extend([self.constant(dtype as i64), self.constant(rank as i64), opened.is_writeable]);
            let axes = opened.extents.iter().zip(&opened.strides).skip(positions.len());
            fields.extend(axes.flat_map(|(&extent, &stride)| [extent, stride]));
            return self.alloc(Layout::view(rank), &fields);
        }
        let (address, index) = self.item_at(opened, positions);
        let mut half = |half: i32| {
            self.pinned(Opcode::Load(Field::element(dtype).nth(half)), &[&[address], index.as_slice()].concat())
        };
        match (dtype, half(0)) {
            (DType::Complex128, re) => {
                let im = half(1);
                self.typed_number(dtype, [re, im])
            }
            (DType::Bool, byte) => {
                let flag = self.test_with(Cond::Ne, byte, 0);
                self.retag(Tag::Bool8, flag)
            }
            (_, bits) => self.retag(Tag::of_dtype(dtype), bits),
        }
    }

    pub(super) fn get_array_item(&mut self, subscript: Subscript, object: Val, index: Val) -> Flow<Val> {
        let (opened, positions) = self.locate(subscript, object, index, false)?;
        Ok(self.select_from(&opened, &positions))
    }

    /// A case for each subscript and each type of value that the site has stored, and whether others are expected too.
    pub(super) fn array_stores(&self, value: Val) -> (Vec<(Subscript, TypeSet)>, bool) {
        let (subscripts, mut is_open) = self.subscripts();
        let choices = every_choice(&[self.likely(value, self.place().site().results.get())]).unwrap_or_default();
        let mut cases = Vec::new();
        for subscript in subscripts {
            let dtype = subscript.form.dtype;
            let tells_twins = !matches!(dtype, DType::Bool | DType::Int64 | DType::Float64 | DType::Complex128);
            let is_item = subscript.indices == subscript.form.rank;
            let plan = |tags: &[Tag]| (is_item && can_convert(tags[0], dtype)).then(|| tells_twins.then_some(tags[0]));
            is_open |= choices.is_empty() || choices.iter().any(|tags| plan(tags).is_none());
            cases.extend(mixtures(&choices, plan).into_iter().map(|(mixture, _)| (subscript, mixture[0])));
        }
        (cases, is_open)
    }

    pub(super) fn set_array_item(
        &mut self,
        subscript: Subscript,
        [object, index, value]: [Val; 3],
        types: TypeSet,
    ) -> Flow {
        let dtype = subscript.form.dtype;
        let parts: Parts = self.convert_number(value, types, dtype, dtype.kind() == Kind::Signed)?;
        let (opened, positions) = self.locate(subscript, object, index, true)?;
        let halves = match dtype {
            DType::Complex128 => parts.to_vec(),
            DType::Float32 | DType::Float64 => vec![parts[0]],
            _ => {
                let item = self.typed_number(dtype, parts);
                vec![self.payload(item)]
            }
        };
        let (address, index) = self.item_at(&opened, &positions);
        for (half, bits) in (0..).zip(halves) {
            self.pinned(Opcode::Store(Field::element(dtype).nth(half)), &[&[address, bits], index.as_slice()].concat());
        }
        Ok(())
    }

    /// The items or the rows of an array that has exactly `count`.
    pub(super) fn unpack_array(&mut self, object: Val, form: ArrayForm, count: usize) -> Flow<Vec<Val>> {
        let opened = self.open_array(object, form, 1, false)?;
        self.require_that(opened.extents[0], Cond::Eq, count as i64, Reason::Bounds)?;
        let positions: Vec<Val> = (0..count as i64).map(|position| self.constant(position)).collect();
        Ok(positions.into_iter().map(|position| self.select_from(&opened, &[position])).collect())
    }

    /// The length of the first axis.
    pub(super) fn array_len(&mut self, object: Val) -> Flow<Val> {
        let array = self.operand(object, Tag::NdArray)?;
        let rank = self.load(Field::RANK, array);
        let later_axes = self.int_with(IntOp::Sub, rank, 1);
        if self.place().feedback().failures.get() > 0 {
            self.require_that(rank, Cond::Gt, 0, Reason::Layout)?;
            let first = self.constant(0);
            return Ok(self.helper(helpers::EXTENT, &[array, first]));
        }
        self.require_that(later_axes, Cond::Below, Array::INLINE_RANK as i64, Reason::Layout)?;
        Ok(self.load(Field::EXTENT, array))
    }

    /// `shape`, `size`, `ndim` or `T`.
    pub(super) fn array_attribute(&mut self, intrinsic: Intrinsic, object: Val) -> Flow<Option<Val>> {
        if let Intrinsic::Rank = intrinsic {
            let array = self.operand(object, Tag::NdArray)?;
            return Ok(Some(self.load(Field::RANK, array)));
        }
        let place = self.place();
        let rank_of = |target: &Target| if let Target::Rank(rank) = *target { Some(rank) } else { None };
        let ranks: Vec<u8> = place.feedback().targets().iter().filter_map(rank_of).collect();
        let most = if let Intrinsic::Transpose = intrinsic { Array::INLINE_RANK } else { MAX_INLINE_PARTS };
        let rank = match ranks[..] {
            [rank] if usize::from(rank) <= most => rank,
            _ => return Ok(None),
        };
        let array = self.require_rank(object, rank)?;
        let (extents, one) = (self.per_axis(array, rank, Field::EXTENT), self.constant(1));
        Ok(Some(match intrinsic {
            Intrinsic::Shape => self.tuple(&extents),
            Intrinsic::Transpose => {
                let own = [Field::OWNER, Field::DATA, Field::DTYPE, Field::RANK, Field::IS_WRITEABLE]
                    .map(|field| self.load(field, array));
                let axes = extents.into_iter().zip(self.per_axis(array, rank, Field::STRIDE)).rev();
                let fields: Vec<Val> = [array].into_iter().chain(own).chain(axes.flat_map(<[Val; 2]>::from)).collect();
                self.alloc(Layout::view(rank.into()), &fields)
            }
            _ => extents.into_iter().fold(one, |size, extent| self.int(IntOp::Mul, size, extent)),
        }))
    }

    /// The real or the imaginary part of a typed complex number.
    pub(super) fn typed_part(&mut self, number: Val, tag: Tag, is_real: bool) -> Flow<Val> {
        let (number, dtype) = (self.operand(number, tag)?, dtype_of(tag.into()).expect("the tag is a number's"));
        let part = self.parts_of_number(number, dtype)[usize::from(!is_real)];
        Ok(self.typed_number(dtype.real(), [part; 2]))
    }
}
