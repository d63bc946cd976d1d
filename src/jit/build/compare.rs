//! Comparisons, membership and truth.

use hotloop_array::Ufunc;

use super::arithmetic::Operands;
use super::inherited::COMPARISONS;
use super::typed::{Chosen, INDEX, Mixture, TYPED_KEYS};
use super::{Builder, Flow};
use crate::bytecode::Reg;
use crate::jit::helpers;
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, IntOp, Opcode, Val};
use crate::model::Special;
use crate::runtime::code::Seen;
use crate::runtime::{Gc, Shape, Storage, Tag, TypeSet, Value};
use crate::syntax::operators::{CompareKind, CompareOp, Rules, Truth};

const STR: TypeSet = TypeSet::of(Tag::Str);
/// These are identical when they are equal, wherever they lie.
const BOXED_NUMBERS: TypeSet = TypeSet::all_of(&[Tag::BigInt, Tag::Complex, Tag::Complex128]);
/// These are true unless their payload is zero.
const SIMPLE_TRUTH: TypeSet = TypeSet::all_of(&[Tag::None, Tag::Bool, Tag::Int]);
/// A constant collection of up to this many items is searched by a chain of tests.
const MAX_UNROLLED_MEMBERS: usize = 12;

enum Case {
    Typed(Mixture, Chosen),
    Numbers(Operands),
    Bools,
    Strings,
    Classes,
    /// Values that a helper compares without running script code.
    Plain(TypeSet, TypeSet),
    Method(Gc<Shape>),
}

impl Builder<'_> {
    pub(super) fn compare(&mut self, op: CompareOp, lhs: Reg, rhs: Reg) -> Flow {
        let (lhs, rhs) = (self.get(lhs), self.get(rhs));
        let (cond, method, ufunc) = match op.kind {
            CompareKind::Is | CompareKind::IsNot => return self.identity(op.kind == CompareKind::Is, lhs, rhs),
            CompareKind::In | CompareKind::NotIn => return self.membership(op, lhs, rhs),
            CompareKind::Eq => (Cond::Eq, Special::Eq, Ufunc::Equal),
            CompareKind::Ne => (Cond::Ne, Special::Ne, Ufunc::NotEqual),
            CompareKind::Lt => (Cond::Lt, Special::Lt, Ufunc::Less),
            CompareKind::Le => (Cond::Le, Special::Le, Ufunc::LessEqual),
            CompareKind::Gt => (Cond::Gt, Special::Gt, Ufunc::Greater),
            CompareKind::Ge => (Cond::Ge, Special::Ge, Ufunc::GreaterEqual),
        };
        let (lhs, rhs) = self.unwrap_operands([lhs, rhs], &COMPARISONS, &[TypeSet::NUMBER, STR])?;
        let (left, right) = self.likely_pair(lhs, rhs);
        let (is_equality, is_standard) = (matches!(cond, Cond::Eq | Cond::Ne), op.rules == Rules::Standard);
        let [(typed_lhs, typed_left), (typed_rhs, typed_right)] = self.typed_pair(lhs, rhs);
        let (typed, lacks_typed) = self.typed_operator_cases(Some(ufunc), &[typed_left, typed_right]);
        let mut cases: Vec<_> = typed.into_iter().map(|(mixture, chosen)| Case::Typed(mixture, chosen)).collect();
        cases.extend(Self::numeric_cases(op.rules, left, right).into_iter().map(Case::Numbers));
        let numbers = TypeSet::NUMBER | if is_standard { TypeSet::BOOL } else { TypeSet::EMPTY };
        let mut is_covered = (typed_left | typed_right).is_within(numbers | TypeSet::TYPED) && !lacks_typed;
        for (types, case) in [(STR, Case::Strings), (TypeSet::BOOL, Case::Bools)] {
            if is_equality && (left & right).overlaps(types - numbers) {
                cases.push(case);
                is_covered |= (left | right) == types;
            }
        }
        if is_standard && is_equality && (left | right) == Tag::Class.into() && !self.vm.classes_define_equality {
            self.assume_class_layout();
            cases.push(Case::Classes);
            is_covered = true;
        }
        if is_standard && !is_covered {
            let plain = TypeSet::SCALAR | Tag::Tuple.into();
            if (left | right).is_within(plain - Tag::Complex.into()) && !left.is_empty() && !right.is_empty() {
                cases.push(Case::Plain(left, right));
                is_covered = true;
            }
            cases.extend(self.seen_shapes(lhs).into_iter().map(Case::Method));
            is_covered |= left == Tag::Instance.into() && !self.place().feedback().has_many_targets.get();
        }
        self.cases(cases, !is_covered, |this, case| {
            let result = match case {
                Case::Numbers(Operands::Ints(left, right)) => this.compare_payloads(cond, (lhs, left), (rhs, right))?,
                Case::Typed(mixture, chosen) => {
                    return this.apply_loop(chosen, &mixture, &[typed_lhs, typed_rhs], true);
                }
                Case::Bools => this.compare_payloads(cond, (lhs, TypeSet::BOOL), (rhs, TypeSet::BOOL))?,
                Case::Numbers(Operands::Floats(left, right)) => {
                    let (a, b) = (this.operand(lhs, left)?, this.operand(rhs, right)?);
                    let (a, b) = (this.float_of(a, true)?, this.float_of(b, true)?);
                    this.test(cond, a, b)
                }
                Case::Strings => {
                    let (a, b) = (this.operand(lhs, STR)?, this.operand(rhs, STR)?);
                    let are_equal = this.strings_equal(a, b)?;
                    this.negate_unless(cond == Cond::Eq, are_equal)
                }
                Case::Classes => {
                    let (a, b) = (this.operand(lhs, Tag::Class)?, this.operand(rhs, Tag::Class)?);
                    return this.identity(cond == Cond::Eq, a, b);
                }
                Case::Plain(left, right) => {
                    let (a, b) = (this.operand(lhs, left)?, this.operand(rhs, right)?);
                    let order = this.try_helper(
                        if is_equality { helpers::DIFFERS } else { helpers::ORDER },
                        &[a, b],
                        Reason::Key,
                    )?;
                    this.test_with(cond, order, 0)
                }
                Case::Method(shape)
                    if is_equality && let Some(are_equal) = this.equal_by_identity(shape, lhs, rhs)? =>
                {
                    this.negate_unless(cond == Cond::Eq, are_equal)
                }
                Case::Method(shape) => return this.call_operator(shape, &[method], &[lhs, rhs], TypeSet::BOOL),
            };
            this.finish(result)
        })
    }

    fn compare_payloads(&mut self, cond: Cond, lhs: (Val, TypeSet), rhs: (Val, TypeSet)) -> Flow<Val> {
        let (a, b) = (self.operand(lhs.0, lhs.1)?, self.operand(rhs.0, rhs.1)?);
        let (a, b) = (self.payload(a), self.payload(b));
        Ok(self.test(cond, a, b))
    }

    fn negate_unless(&mut self, keep: bool, value: Val) -> Val {
        if keep { value } else { self.pure(Opcode::Not, &[value]) }
    }

    /// The code of a string that is known to be one ASCII character.
    pub(super) fn character_code(&mut self, string: Val) -> Option<Val> {
        match self.graph.as_constant(string).as_ref().and_then(Value::text).map(str::as_bytes) {
            Some(&[byte]) => Some(self.constant(i64::from(byte))),
            _ => self.graph.made_by(string, Opcode::Load(Field::CHARACTER))?.get(1).copied(),
        }
    }

    /// There is only one object for each ASCII character.
    fn strings_equal(&mut self, a: Val, b: Val) -> Flow<Val> {
        let place = self.place();
        let were_characters = place.site().seen.get() == Seen::CHARACTERS && place.feedback().failures.get() == 0;
        Ok(match (self.character_code(a), self.character_code(b)) {
            (Some(a), Some(b)) => self.test(Cond::Eq, a, b),
            (None, None) if were_characters => {
                let size = self.load(Field::STR_BYTES, a);
                self.require_that(size, Cond::Eq, 1, Reason::Domain)?;
                self.pure(Opcode::Identical, &[a, b])
            }
            (None, None) => self.helper(helpers::STRINGS_EQUAL, &[a, b]),
            _ => self.pure(Opcode::Identical, &[a, b]),
        })
    }

    fn identity(&mut self, wanted: bool, lhs: Val, rhs: Val) -> Flow {
        let are_identical = if (self.ty(lhs) & self.ty(rhs)).overlaps(BOXED_NUMBERS) {
            self.helper(helpers::IDENTICAL, &[lhs, rhs])
        } else {
            self.pure(Opcode::Identical, &[lhs, rhs])
        };
        let result = self.negate_unless(wanted, are_identical);
        self.finish(result)
    }

    fn membership(&mut self, op: CompareOp, item: Val, container: Val) -> Flow {
        let (items, containers) = self.likely_pair(item, container);
        if op.rules == Rules::Standard
            && let Some((shape, members)) = self.identity_search(item, container)
        {
            return self.cases(vec![shape], items != Tag::Instance.into(), |this, shape| {
                let item = this.require_shape(item, shape)?;
                let is_member = this.is_any_of(item, &members);
                let result = this.negate_unless(op.kind == CompareKind::In, is_member);
                this.finish(result)
            });
        }
        let searchable = TypeSet::all_of(&[Tag::Dict, Tag::Set, Tag::List, Tag::Tuple, Tag::Str]);
        let is_plain = op.rules == Rules::Standard && items.is_within(TypeSet::SCALAR | TYPED_KEYS | Tag::Tuple.into());
        let cases = (containers & searchable).tags().filter(|_| is_plain).collect();
        self.cases(cases, !containers.is_within(searchable), |this, tag| {
            let container = this.operand(container, tag)?;
            let is_member = match this.search_constant(item, container) {
                Some(is_member) => is_member,
                None => {
                    let helper = match tag {
                        Tag::Dict => helpers::DICT_CONTAINS,
                        Tag::Set => helpers::SET_CONTAINS,
                        _ => helpers::SEQUENCE_CONTAINS,
                    };
                    this.try_helper(helper, &[container, item], Reason::Key)?
                }
            };
            let result = this.negate_unless(op.kind == CompareKind::In, is_member);
            this.finish(result)
        })
    }

    /// Looks for an integer or a character among a few constant ones.
    fn search_constant(&mut self, item: Val, container: Val) -> Option<Val> {
        let container = self.graph.as_constant(container)?;
        let (wanted, members): (Val, Vec<i64>) = match (self.character_code(item), container.as_str()) {
            (Some(code), Some(text)) => (code, text.as_str().bytes().map(i64::from).collect()),
            (Some(code), None) => {
                let code_of = |item: &Value| {
                    Some(i64::from(item.as_str().filter(|text| text.byte_len == 1)?.as_str().as_bytes()[0]))
                };
                (
                    code,
                    container
                        .as_tuple()
                        .filter(|tuple| tuple.class().is_none())?
                        .items()
                        .iter()
                        .map(code_of)
                        .collect::<Option<_>>()?,
                )
            }
            _ if self.ty(item).is_within(INDEX - Tag::UInt64.into()) => {
                let tuple = container.as_tuple().filter(|tuple| tuple.class().is_none())?;
                (self.payload(item), tuple.items().iter().map(|item| item.as_int()).collect::<Option<_>>()?)
            }
            _ => return None,
        };
        (members.len() <= MAX_UNROLLED_MEMBERS).then(|| {
            let any = members.into_iter().fold(self.constant(0), |any, member| {
                let matches = self.test_with(Cond::Eq, wanted, member);
                let matches = self.payload(matches);
                self.int(IntOp::Or, any, matches)
            });
            self.test_with(Cond::Ne, any, 0)
        })
    }

    pub(super) fn truth(&mut self, truth: Truth, src: Reg) -> Flow {
        let value = self.get(src);
        let simple = if truth == Truth::Standard { SIMPLE_TRUTH } else { SIMPLE_TRUTH - TypeSet::INT };
        if truth == Truth::Presence && !self.ty(value).is_within(simple) {
            let (is_simple, payload, other) =
                (self.pure(Opcode::HasType(simple), &[value]), self.payload(value), self.constant(1));
            let payload = self.pure(Opcode::Select, &[is_simple, payload, other]);
            let result = self.test_with(Cond::Ne, payload, 0);
            return self.finish(result);
        }
        // The interpreter's fast path records nothing, so the simple types always get a case.
        let likely = self.likely(value, self.seen_operands()[0] | simple);
        let sized = TypeSet::all_of(&[Tag::Float, Tag::Str, Tag::List, Tag::Tuple, Tag::Dict, Tag::Set, Tag::Function]);
        let others = if truth == Truth::Standard {
            likely & (sized | (TypeSet::TYPED - Tag::Float16.into()))
        } else {
            TypeSet::EMPTY
        };
        let shapes = if truth == Truth::Standard { self.seen_shapes(value) } else { Vec::new() };
        let mut cases: Vec<_> = others.tags().map(|tag| (TypeSet::of(tag), None)).collect();
        cases.extend(shapes.iter().map(|&shape| (Tag::Instance.into(), Some(shape))));
        cases.extend(likely.overlaps(simple).then_some((simple, None)));
        let covered = cases.iter().fold(TypeSet::EMPTY, |all, case| all | case.0);
        let is_open = !likely.is_within(covered) || self.place().feedback().has_many_targets.get();
        self.cases(cases, is_open, |this, (types, shape)| {
            let value = this.operand(value, types)?;
            let result = match (shape, this.graph.tag(value)) {
                (Some(shape), _) => {
                    this.require_shape(value, shape)?;
                    if [Special::Bool, Special::Len]
                        .into_iter()
                        .any(|name| this.class_variable(shape.class, name).is_some())
                    {
                        return this.step();
                    }
                    this.constant(true)
                }
                (_, Some(Tag::Function)) => this.constant(true),
                _ if types.is_within(TypeSet::TYPED) => this.typed_truth(value, types)?,
                (_, Some(Tag::Float)) => this.test_with(Cond::Ne, value, 0.0),
                _ => {
                    let size = if types == simple { this.payload(value) } else { this.plain_len(value)? };
                    this.test_with(Cond::Ne, size, 0)
                }
            };
            this.finish(result)
        })
    }

    /// The length of a value of one built-in collection type. A named tuple could have redefined it.
    pub(super) fn plain_len(&mut self, collection: Val) -> Flow<Val> {
        let field = match self.graph.tag(collection) {
            Some(Tag::Str) => Field::STR_LEN,
            Some(Tag::Dict) => Field::DICT_LEN,
            Some(Tag::Set) => Field::SET_LEN,
            Some(Tag::Tuple) => {
                let variant = self.load(Field::VARIANT, collection);
                self.require_that(variant, Cond::Eq, 0, Reason::Shape)?;
                Field::TUPLE_LEN
            }
            _ => Field::len(Storage::Empty),
        };
        Ok(self.load(field, collection))
    }
}
