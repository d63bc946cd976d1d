//! Typed scalars: taking them apart, converting them, and their operators, each of which is a ufunc's loop.
//!
//! Invariant: a typed scalar is a bare number under another tag, and all arithmetic is on the bare one. So the passes see
//! the integers and floats that they always have.

use hotloop_array::{Casting, DType, Kind, Loop, Type, Ufunc};

use super::machine::{Parts, Reporting};
use super::{Builder, Flow};
use crate::bytecode::Op;
use crate::jit::ir::field::Field;
use crate::jit::ir::layout::Layout;
use crate::jit::ir::repr::bare_tag;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, FloatOp, IntOp, Opcode, Val};
use crate::runtime::code::{Silence, Target};
use crate::runtime::{Tag, TypeSet};
use crate::syntax::operators::{BinaryKind, Width};

const LONG: TypeSet = TypeSet::all_of(&[Tag::Int, Tag::Int64]);
pub const PLAIN_NUMBER: TypeSet = TypeSet::all_of(&[Tag::Bool, Tag::Int, Tag::Float, Tag::Complex]);
/// What indexes a sequence.
pub const INDEX: TypeSet = TypeSet::all_of(&[
    Tag::Int,
    Tag::Int8,
    Tag::UInt8,
    Tag::Int16,
    Tag::UInt16,
    Tag::Int32,
    Tag::UInt32,
    Tag::Int64,
    Tag::UInt64,
]);
/// The typed scalars that hash and compare as a plain number does.
pub const TYPED_KEYS: TypeSet = TypeSet::all_of(&[
    Tag::Bool8,
    Tag::Int8,
    Tag::UInt8,
    Tag::Int16,
    Tag::UInt16,
    Tag::Int32,
    Tag::UInt32,
    Tag::Int64,
    Tag::UInt64,
    Tag::Float64,
]);
/// A site with more mixtures of types than this leaves the rest to the runtime.
const MAX_MIXTURES: usize = 12;

/// The types that one case takes its operands to have. Each is one tag, or a plain one and its typed twin.
pub type Mixture = Vec<TypeSet>;

#[derive(Clone, Copy)]
pub struct Chosen(Ufunc, &'static Loop);

impl PartialEq for Chosen {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.1, other.1)
    }
}

impl Chosen {
    /// The loop for numbers with these tags, if compiled code can run it.
    pub fn of(ufunc: Ufunc, tags: &[Tag]) -> Option<Self> {
        let mut types: Vec<Type> = tags.iter().map(|&tag| promotion_type(tag)).collect::<Option<_>>()?;
        // A number on its own is strong, and integers are compared exactly, whatever their types.
        if tags.len() == 1 || (ufunc.is_comparison() && types.iter().all(|it| it.dtype().is_integer())) {
            types.iter_mut().for_each(|it| *it = Type::Strong(it.dtype()));
        }
        let chosen = ufunc.resolve(&types, None, Casting::SameKind).ok()?;
        let mut dtypes = types.iter().map(|it| it.dtype()).chain([chosen.inputs(), chosen.outputs()].concat());
        dtypes.all(|dtype| dtype != DType::Float16).then_some(Self(ufunc, chosen))
    }
}

fn promotion_type(tag: Tag) -> Option<Type> {
    Some(match tag {
        Tag::Bool => Type::Strong(DType::Bool),
        Tag::Int => Type::Weak(DType::Int64),
        Tag::Float => Type::Weak(DType::Float64),
        Tag::Complex => Type::Weak(DType::Complex128),
        _ => Type::Strong(tag.dtype()?),
    })
}

/// That of the numbers in one set of a [`Mixture`].
pub fn dtype_of(types: TypeSet) -> Option<DType> {
    promotion_type(types.tags().next()?).map(Type::dtype)
}

/// Whether compiled code can make an item of `dtype` from such a number.
pub fn can_convert(tag: Tag, to: DType) -> bool {
    dtype_of(tag.into()).is_some_and(|from| {
        let loses_a_part = from.is_complex() && !to.is_complex() && to != DType::Bool;
        tag.dtype() == Some(to) || !(loses_a_part || from == DType::Float16 || to == DType::Float16)
    })
}

pub fn ufunc_of(kind: BinaryKind) -> Option<Ufunc> {
    Some(match kind {
        BinaryKind::Add => Ufunc::Add,
        BinaryKind::Sub => Ufunc::Subtract,
        BinaryKind::Mul => Ufunc::Multiply,
        BinaryKind::Div => Ufunc::Divide,
        BinaryKind::FloorDiv => Ufunc::FloorDivide,
        BinaryKind::FloorMod => Ufunc::Remainder,
        BinaryKind::Pow => Ufunc::Power,
        BinaryKind::And => Ufunc::BitwiseAnd,
        BinaryKind::Or => Ufunc::BitwiseOr,
        BinaryKind::Xor => Ufunc::BitwiseXor,
        BinaryKind::Shl => Ufunc::LeftShift,
        BinaryKind::Shr => Ufunc::RightShift,
        BinaryKind::TruncDiv | BinaryKind::TruncMod | BinaryKind::MatMul => return None,
    })
}

/// Whether an operator on these is Python's own. `complex` takes a `float64` for the float that it is.
pub fn is_pythons(tags: &[Tag]) -> bool {
    !TypeSet::all_of(tags).overlaps(TypeSet::TYPED) || tags == [Tag::Complex, Tag::Float64]
}

/// Each way of taking one tag from each set, the typed ones first. `None` if there are too many.
pub fn every_choice(likely: &[TypeSet]) -> Option<Vec<Vec<Tag>>> {
    likely.iter().try_fold(vec![Vec::new()], |starts: Vec<Vec<Tag>>, &types| {
        let tags = || (types & TypeSet::TYPED).tags().chain((types - TypeSet::TYPED).tags());
        let longer = starts.iter().flat_map(|start| tags().map(move |tag| [start, &[tag][..]].concat()));
        Some(longer.collect::<Vec<_>>()).filter(|choices| choices.len() <= MAX_MIXTURES)
    })
}

/// The choices that have a plan. Twins hold the same bits, so two that differ only by one, and have one plan, are one case.
pub fn mixtures<Plan: PartialEq>(choices: &[Vec<Tag>], plan: impl Fn(&[Tag]) -> Option<Plan>) -> Vec<(Mixture, Plan)> {
    let mut found: Vec<(Mixture, Plan)> = Vec::new();
    for tags in choices {
        let Some(plan) = plan(tags) else { continue };
        found.push((tags.iter().map(|&tag| tag.into()).collect(), plan));
        while let Some((last, earlier)) = found.split_last_mut()
            && let Some(twin) = earlier.iter().position(|other| other.1 == last.1 && are_twins(&other.0, &last.0))
        {
            last.0.iter_mut().zip(&earlier[twin].0).for_each(|(own, &other)| *own = *own | other);
            found.remove(twin);
        }
    }
    found.sort_by_key(|(mixture, _)| mixture.iter().filter(|types| !types.overlaps(TypeSet::TYPED)).count());
    found
}

fn are_twins(a: &[TypeSet], b: &[TypeSet]) -> bool {
    let mut differing = a.iter().zip(b).filter(|(a, b)| a != b).map(|(&a, &b)| a | b);
    matches!((differing.next(), differing.next()), (Some(LONG | TypeSet::DOUBLE), None))
}

impl Builder<'_> {
    pub(super) fn retag(&mut self, tag: Tag, number: Val) -> Val {
        self.pure(Opcode::Retag(tag), &[number])
    }

    /// The bare parts of a number whose dtype is known.
    pub(super) fn parts_of_number(&mut self, number: Val, dtype: DType) -> Parts {
        match dtype {
            DType::Complex128 => [Field::REAL, Field::IMAGINARY].map(|part| self.load(part, number)),
            DType::Complex64 => {
                let both = self.payload(number);
                let halves =
                    [self.int_with(IntOp::And, both, u32::MAX.into()), self.int_with(IntOp::UnsignedShr, both, 32)];
                halves.map(|half| self.retag(Tag::Float32, half))
            }
            _ => [self.retag(bare_tag(Tag::of_dtype(dtype)), number); 2],
        }
    }

    pub(super) fn typed_number(&mut self, dtype: DType, [re, im]: Parts) -> Val {
        let bare = match dtype {
            DType::Complex128 => return self.alloc(Layout::complex128(), &[re, im]),
            DType::Complex64 => {
                let (low, high) = (self.payload(re), self.payload(im));
                let high = self.int_with(IntOp::Shl, high, 32);
                self.int(IntOp::Or, low, high)
            }
            _ => re,
        };
        self.retag(Tag::of_dtype(dtype), bare)
    }

    /// A number of the given types as an item of `to`. A plain one must fit an integer, as must any if `must_fit`.
    pub(super) fn convert_number(&mut self, number: Val, types: TypeSet, to: DType, must_fit: bool) -> Flow<Parts> {
        let (number, mut from) = (self.operand(number, types)?, dtype_of(types).expect("the types are of numbers"));
        let mut parts = self.parts_of_number(number, from);
        if to.is_integer() && from != to && (must_fit || !types.is_within(TypeSet::TYPED)) {
            let int = match from.kind() {
                Kind::Float => {
                    let [double, _] = self.run_cast(from, DType::Float64, parts)?;
                    self.truncate(double)?
                }
                _ => self.payload(parts[0]),
            };
            if from == DType::UInt64 {
                self.require_within(int, from, Reason::Domain)?;
            }
            return self.require_within(int, to, Reason::Domain).map(|()| [int; 2]);
        }
        if types.contains(Tag::Int) && to.is_inexact() {
            (parts, from) = (self.run_cast(from, DType::Float64, parts)?, DType::Float64);
        }
        self.run_cast(from, to, parts)
    }

    fn truncate(&mut self, double: Val) -> Flow<Val> {
        let size = self.float(FloatOp::Abs, &[double]);
        let fits = self.test_with(Cond::Lt, size, -(i64::MIN as f64));
        self.require_of_any_case(fits, Reason::Domain)?;
        Ok(self.pure(Opcode::FloatToInt(Width::I64), &[double]))
    }

    /// An integer of any type that can index, as a plain one.
    pub(super) fn index_of(&mut self, index: Val, likely: TypeSet) -> Flow<Val> {
        let types = if likely.overlaps(INDEX) { likely & INDEX } else { TypeSet::INT };
        let index = self.operand(index, types)?;
        let int = self.payload(index);
        if self.ty(index).contains(Tag::UInt64) {
            self.require_that(int, Cond::Ge, 0, Reason::Bounds)?;
        }
        Ok(int)
    }

    /// A constant between 2^63 and 2^64 as the `uint64` that it would become.
    pub(super) fn as_unsigned_word(&mut self, value: Val) -> Option<Val> {
        let word = u64::try_from(&self.graph.as_constant(value)?.as_big_int()?.0).ok()?;
        let bits = self.constant(word as i64);
        Some(self.retag(Tag::UInt64, bits))
    }

    /// The operands of an operator, and the types that are worth a case.
    pub(super) fn typed_pair(&mut self, lhs: Val, rhs: Val) -> [(Val, TypeSet); 2] {
        let (left, right) = self.likely_pair(lhs, rhs);
        [(lhs, left, right), (rhs, right, left)].map(|(value, own, other)| {
            let word = (other == Tag::UInt64.into()).then(|| self.as_unsigned_word(value)).flatten();
            word.map_or((value, own), |word| (word, other))
        })
    }

    /// What the site has found to be silent, unless that has often changed. The library's warnings are its callers'.
    fn silence(&self) -> Option<Silence> {
        let place = self.place();
        let targets = place.feedback().targets();
        let mut found =
            targets.iter().filter_map(|target| if let Target::Silence(it) = *target { Some(it) } else { None });
        let silence = found.next().filter(|_| !self.has_fallback() && !place.code.proto.source.is_library())?;
        // The only big integer that has a case is a constant, which is taken as a `uint64`.
        Some(Silence {
            operands: silence.operands.map(|tag| if tag == Tag::BigInt { Tag::UInt64 } else { tag }),
            ..silence
        })
    }

    /// The cases of a ufunc for the choices that are `wanted`, and whether any of those has none.
    pub(super) fn loops_for(
        &self,
        ufunc: Ufunc,
        likely: &[TypeSet],
        wanted: impl Fn(&[Tag]) -> bool,
    ) -> (Vec<(Mixture, Chosen)>, bool) {
        let Some(mut choices) = every_choice(likely) else { return (Vec::new(), true) };
        choices.retain(|tags| wanted(tags));
        // The wording of a warning depends on the types, so what is silent for one twin may not be for the other.
        let silence = self.silence();
        let plan =
            |tags: &[Tag]| Some((Chosen::of(ufunc, tags)?, silence.is_some_and(|it| it.operands.starts_with(tags))));
        let cases = mixtures(&choices, plan).into_iter().map(|(mixture, (chosen, _))| (mixture, chosen));
        (cases.collect(), choices.iter().any(|tags| plan(tags).is_none()))
    }

    /// As `loops_for`, where an operand is typed. Instances are left to their own methods.
    pub(super) fn typed_operator_cases(
        &self,
        ufunc: Option<Ufunc>,
        likely: &[TypeSet],
    ) -> (Vec<(Mixture, Chosen)>, bool) {
        if !likely.iter().any(|types| types.overlaps(TypeSet::TYPED)) {
            return (Vec::new(), false);
        }
        let Some(ufunc) = ufunc else { return (Vec::new(), true) };
        // A jump does not show the type of its test, so for it twins are alike even when both are plain.
        let is_jump = matches!(self.place().op(), Op::JumpIfCompare { .. });
        let is_alike = |tags: &[Tag]| is_jump && matches!(tags, [Tag::Float, Tag::Float] | [Tag::Int, Tag::Int]);
        self.loops_for(ufunc, likely, |tags| tags[0] != Tag::Instance && (!is_pythons(tags) || is_alike(tags)))
    }

    /// Finishes the opcode with what a loop gives.
    pub(super) fn apply_loop(
        &mut self,
        chosen: Chosen,
        mixture: &[TypeSet],
        operands: &[Val],
        is_operator: bool,
    ) -> Flow {
        let Chosen(ufunc, chosen) = chosen;
        let mut inputs = Vec::new();
        for ((&operand, &types), &dtype) in operands.iter().zip(mixture).zip(chosen.inputs()) {
            inputs.push(self.convert_number(operand, types, dtype, false)?);
        }
        let is_for_these =
            |silence: &Silence| mixture.iter().zip(silence.operands).all(|(&types, tag)| types == tag.into());
        let reporting = Reporting { wraps_quietly: !is_operator, silence: self.silence().filter(is_for_these) };
        let inputs = [inputs[0], inputs[inputs.len() - 1]];
        let parts = match self.divide_by_positive(ufunc, chosen.inputs()[0], inputs[0][0], inputs[1][0])? {
            Some(parts) => parts,
            None => self.run_ufunc(ufunc, chosen, inputs, reporting)?,
        };
        let result = match *chosen.outputs() {
            [_] if matches!(self.place().op(), Op::JumpIfCompare { .. }) => parts[0],
            [first, second] => {
                let pair = [self.typed_number(first, [parts[0]; 2]), self.typed_number(second, [parts[1]; 2])];
                self.tuple(&pair)
            }
            ref only => self.typed_number(only[0], parts),
        };
        self.finish(result)
    }

    /// The usual division of integers raises nothing, and is one that the passes know.
    fn divide_by_positive(&mut self, ufunc: Ufunc, dtype: DType, a: Val, b: Val) -> Flow<Option<Parts>> {
        let ops = match ufunc {
            Ufunc::FloorDivide => [IntOp::FloorDiv; 2],
            Ufunc::Remainder => [IntOp::FloorMod; 2],
            Ufunc::Divmod => [IntOp::FloorDiv, IntOp::FloorMod],
            _ => return Ok(None),
        };
        let is_likely = self.graph.as_int(b).map_or(self.place().feedback().failures.get() == 0, |known| known > 0);
        if !dtype.is_integer() || dtype == DType::UInt64 || !is_likely {
            return Ok(None);
        }
        let is_positive = self.test_with(Cond::Gt, b, 0);
        self.require_of_any_case(is_positive, Reason::Domain)?;
        Ok(Some(ops.map(|op| self.int(op, a, b))))
    }

    pub(super) fn typed_truth(&mut self, number: Val, types: TypeSet) -> Flow<Val> {
        self.convert_number(number, types, DType::Bool, false).map(|[flag, _]| flag)
    }
}
