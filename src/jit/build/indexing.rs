//! Reading and writing items of lists, arrays, tuples, strings, dicts and hybrids.

use super::typed::{INDEX, TYPED_KEYS};
use super::{Builder, Flow};
use crate::bytecode::{Op, Reg};
use crate::jit::helpers;
use crate::jit::ir::field::Field;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, IntOp, Opcode, Val};
use crate::model::Special;
use crate::runtime::code::{Seen, Subscript, Target};
use crate::runtime::{Array, Gc, Shape, Storage, Tag, TypeSet};
use crate::syntax::operators::{Rules, Width};

#[derive(Clone, Copy)]
enum Container {
    List(Storage),
    Array(u8),
    /// For a store, with the types of the value.
    NdArray(Subscript, TypeSet),
    Tuple,
    AsciiStr,
    Dict,
    /// A hybrid's sequence.
    Sequence(Storage),
    /// The place after a hybrid's sequence.
    SequenceEnd,
    /// Any key of a hybrid.
    Hybrid,
    Method(Gc<Shape>),
}

impl Builder<'_> {
    /// The cases for the current indexing opcode, and whether others are expected too.
    fn containers(&mut self, rules: Rules, object: Val, index: Val) -> (Vec<Container>, bool) {
        let ((objects, indices), seen) = (self.likely_pair(object, index), self.place().site().seen.get());
        let (is_standard, by_int) = (rules == Rules::Standard, !indices.is_empty() && indices.is_within(INDEX));
        let storages = || seen.storages().filter(|&storage| storage != Storage::Empty);
        let mut cases = Vec::new();
        let supplies_keys =
            objects.contains(Tag::Dict) && seen.has(Seen::MISS) && matches!(self.place().op(), Op::GetIndex { .. });
        let mut is_open = supplies_keys || self.place().feedback().has_many_targets.get();
        for tag in objects.tags() {
            let before = cases.len();
            match tag {
                Tag::List if by_int => cases.extend(storages().map(Container::List)),
                Tag::NdArray => {
                    let (subscripts, has_others) = match *self.place().op() {
                        Op::SetIndex { src, .. } => {
                            let value = self.get(src);
                            self.array_stores(value)
                        }
                        _ => {
                            let (subscripts, has_others) = self.subscripts();
                            (subscripts.into_iter().map(|subscript| (subscript, TypeSet::EMPTY)).collect(), has_others)
                        }
                    };
                    cases.extend(subscripts.into_iter().map(|(subscript, types)| Container::NdArray(subscript, types)));
                    is_open |= has_others;
                }
                Tag::Tuple if by_int => cases.push(Container::Tuple),
                Tag::Str if by_int && is_standard && !seen.has(Seen::NON_ASCII) => cases.push(Container::AsciiStr),
                Tag::Array if by_int && is_standard => {
                    let place = self.place();
                    let targets = place.feedback().targets();
                    cases.extend(targets.iter().filter_map(|target| match *target {
                        Target::ArrayType(code) => Some(Container::Array(code)),
                        _ => None,
                    }));
                }
                Tag::Dict if is_standard && indices.is_within(TypeSet::SCALAR | TYPED_KEYS | Tag::Tuple.into()) => {
                    cases.push(Container::Dict)
                }
                Tag::Hybrid => {
                    let is_store = matches!(self.place().op(), Op::SetIndex { .. });
                    let key_type = self.vm.hybrid_rules().key_type;
                    cases.extend((is_store && seen.has(Seen::NEXT_KEY)).then_some(Container::SequenceEnd));
                    let misses = seen.has(Seen::MISS) || (!is_store && seen.has(Seen::NEXT_KEY));
                    cases.extend(storages().filter(|_| indices.contains(key_type)).map(Container::Sequence));
                    cases.extend((misses || cases.len() == before).then_some(Container::Hybrid));
                }
                Tag::Instance if is_standard => {
                    cases.extend(self.seen_shapes(object).into_iter().map(Container::Method))
                }
                _ => {}
            }
            is_open |= cases.len() == before;
        }
        (cases, is_open)
    }

    /// The length and the buffer of a list or an array.
    pub(super) fn list_parts(&mut self, list: Val, storage: Storage) -> Flow<(Val, Val)> {
        self.require_storage(list, storage)?;
        Ok((self.load(Field::len(storage), list), self.load(Field::buffer(storage), list)))
    }

    /// The length and the bytes of a string without multi-byte characters.
    pub(super) fn ascii_parts(&mut self, string: Val) -> Flow<(Val, Val)> {
        let (len, bytes) = (self.load(Field::STR_LEN, string), self.load(Field::STR_BYTES, string));
        self.require_equal(len, bytes, Reason::Storage)?;
        Ok((len, self.load(Field::STR_DATA, string)))
    }

    /// The string of one ASCII character.
    pub(super) fn character(&mut self, code: Val) -> Val {
        let table = self.graph.address(self.vm.strings.ascii.as_ptr() as usize);
        match self.graph.as_int(code) {
            Some(known) => self.constant(self.vm.strings.ascii[known as usize & 127]),
            None => self.load_at(Field::CHARACTER, table, code),
        }
    }

    fn position(&mut self, rules: Rules, index: Val, len: Val) -> Flow<Val> {
        let mut index = self.index_of(index, self.likely(index, self.seen_operands()[1]))?;
        if rules == Rules::Standard {
            index = self.counted_from_start(index, len, self.place().site().seen.get().has(Seen::NEGATIVE));
        }
        self.require_below(index, len)
    }

    /// An index that has never been negative is left as it is, to fail the check of its bounds if it is now.
    pub(super) fn counted_from_start(&mut self, index: Val, len: Val, was_negative: bool) -> Val {
        if !self.graph.as_int(index).map_or(was_negative, |known| known < 0) {
            return index;
        }
        let sign = self.int_with(IntOp::Shr, index, 63);
        let offset = self.int(IntOp::And, len, sign);
        self.int(IntOp::Add, index, offset)
    }

    fn require_below(&mut self, index: Val, len: Val) -> Flow<Val> {
        let is_inside = self.test(Cond::Below, index, len);
        self.require(is_inside, Reason::Bounds).map(|()| index)
    }

    /// The buffer and the checked position of an item of a list, an array or a hybrid's sequence.
    fn item_place(&mut self, rules: Rules, container: Container, object: Val, index: Val) -> Flow<(Storage, Val, Val)> {
        let (list, storage) = match container {
            Container::List(storage) => (self.operand(object, Tag::List)?, storage),
            Container::Array(code) => {
                let array = self.operand(object, Tag::Array)?;
                let actual = self.load(Field::FLAVOR, array);
                self.require_that(actual, Cond::Eq, i64::from(code), Reason::Storage)?;
                (array, Array::storage_for(code))
            }
            Container::Sequence(storage) => {
                let hybrid = self.operand(object, Tag::Hybrid)?;
                let sequence = self.load(Field::SEQUENCE, hybrid);
                let (len, buffer) = self.list_parts(sequence, storage)?;
                let position = self.hybrid_position(index)?;
                return Ok((storage, buffer, self.require_below(position, len)?));
            }
            _ => unreachable!("the other containers have no buffer"),
        };
        let (len, buffer) = self.list_parts(list, storage)?;
        Ok((storage, buffer, self.position(rules, index, len)?))
    }

    pub(super) fn get_index(&mut self, rules: Rules, object: Reg, index: Reg) -> Flow {
        let (object, index) = (self.get(object), self.get(index));
        let (object, index) = self.unwrap_subscript(object, index, Special::GetItem)?;
        let (cases, is_open) = self.containers(rules, object, index);
        self.cases(cases, is_open, |this, container| {
            let item = match container {
                Container::Tuple => {
                    let tuple = this.operand(object, Tag::Tuple)?;
                    let len = this.load(Field::TUPLE_LEN, tuple);
                    let position = this.position(rules, index, len)?;
                    this.load_at(Field::PART, tuple, position)
                }
                Container::AsciiStr => {
                    let string = this.operand(object, Tag::Str)?;
                    let (len, bytes) = this.ascii_parts(string)?;
                    let position = this.position(rules, index, len)?;
                    let code = this.load_at(Field::BYTE, bytes, position);
                    this.character(code)
                }
                Container::Dict => {
                    let dict = this.operand(object, Tag::Dict)?;
                    let found = this.try_helper(helpers::DICT_GET, &[dict, index], Reason::Key)?;
                    this.require_type(found, TypeSet::ANY - Tag::Unset.into(), Reason::Key)?
                }
                Container::NdArray(subscript, _) => this.get_array_item(subscript, object, index)?,
                Container::Hybrid => this.hybrid_get(object, index)?,
                Container::Method(shape) => {
                    return this.call_operator(shape, &[Special::GetItem], &[object, index], TypeSet::ANY);
                }
                _ => {
                    let (storage, buffer, position) = this.item_place(rules, container, object, index)?;
                    this.load_at(Field::item(storage), buffer, position)
                }
            };
            this.finish_loaded(item)
        })
    }

    pub(super) fn get_slice(&mut self, object: Reg, bounds: [Reg; 2], step: Reg) -> Flow {
        let (object, step) = (self.get(object), self.get(step));
        let Some(tag @ (Tag::List | Tag::Str | Tag::Tuple)) = self.likely(object, self.seen_operands()[0]).single()
        else {
            return self.step_if_reached();
        };
        self.speculate(|this| {
            let mut args = vec![this.operand(object, tag)?];
            for part in this.get_all(&bounds).into_iter().chain([step]) {
                args.push(this.operand(part, TypeSet::INT | Tag::None.into())?);
            }
            let mut bound = |index: usize, default: i64| match this.graph.tag(args[index])? {
                Tag::None => Some(this.constant(default)),
                _ => Some(args[index]),
            };
            let slice = match (tag, bound(1, 0), bound(2, i64::MAX), this.graph.tag(step)) {
                (Tag::List | Tag::Str, Some(start), Some(stop), Some(Tag::None)) => {
                    let helper = if tag == Tag::List { helpers::SUBLIST } else { helpers::SUBSTRING };
                    this.try_helper(helper, &[args[0], start, stop], Reason::Domain)?
                }
                _ => this.try_helper(helpers::SLICE.giving(tag), &args, Reason::Domain)?,
            };
            this.finish(slice)
        })
    }

    /// The place in a hybrid's sequence that a key names, not yet checked against its length.
    fn hybrid_position(&mut self, key: Val) -> Flow<Val> {
        let rules = self.vm.hybrid_rules();
        let mut whole = self.operand(key, rules.key_type)?;
        if rules.key_type == Tag::Float {
            let float = whole;
            whole = self.pure(Opcode::FloatToInt(Width::I64), &[float]);
            let restored = self.pure(Opcode::IntToFloat, &[whole]);
            self.require_equal(restored, float, Reason::Key)?;
        }
        Ok(self.int_with(IntOp::Sub, whole, rules.first_key))
    }

    pub(super) fn as_hybrid_key(&mut self, int: Val) -> Flow<Val> {
        if self.vm.hybrid_rules().key_type == Tag::Float { self.float_of(int, false) } else { Ok(int) }
    }

    pub(super) fn hybrid_get(&mut self, hybrid: Val, key: Val) -> Flow<Val> {
        let hybrid = self.operand(hybrid, Tag::Hybrid)?;
        self.try_helper(helpers::HYBRID_GET, &[hybrid, key], Reason::Key)
    }

    pub(super) fn hybrid_set(&mut self, hybrid: Val, key: Val, value: Val) -> Flow {
        let hybrid = self.operand(hybrid, Tag::Hybrid)?;
        self.try_helper(helpers::HYBRID_SET, &[hybrid, key, value], Reason::Key).map(drop)
    }

    pub(super) fn set_index(&mut self, rules: Rules, object: Reg, index: Reg, src: Reg) -> Flow {
        let (object, index, value) = (self.get(object), self.get(index), self.get(src));
        let (object, index) = self.unwrap_subscript(object, index, Special::SetItem)?;
        let (mut cases, is_open) = self.containers(rules, object, index);
        let absent = self.vm.language.hybrid_rules().map_or(TypeSet::EMPTY, |rules| rules.absent.tag().into());
        let accepted = |container: &Container| match *container {
            Container::List(storage) => storage.item_types() | Tag::Unset.into(),
            Container::Sequence(storage) => storage.item_types() - absent,
            Container::Array(b'd') => TypeSet::FLOAT,
            Container::Array(code) if Array::int_range(code).is_some() => TypeSet::INT,
            Container::Array(_) | Container::Tuple | Container::AsciiStr => TypeSet::EMPTY,
            Container::SequenceEnd => TypeSet::ANY - absent,
            Container::Dict | Container::Hybrid | Container::Method(_) | Container::NdArray(..) => TypeSet::ANY,
        };
        cases.retain(|container| (accepted(container) - Tag::Unset.into()).overlaps(self.ty(value)));
        // A list changes its storage at most once, which is worth an exit until it proves to be a habit.
        let place = self.place();
        let is_open = is_open || (place.site().seen.get().has(Seen::MISS) && place.feedback().failures.get() > 0);
        self.cases(cases, is_open, |this, container| match container {
            Container::Dict => {
                let dict = this.operand(object, Tag::Dict)?;
                this.try_helper(helpers::DICT_SET, &[dict, index, value], Reason::Key).map(drop)
            }
            Container::NdArray(subscript, types) => this.set_array_item(subscript, [object, index, value], types),
            Container::Hybrid => this.hybrid_set(object, index, value),
            Container::SequenceEnd => {
                let rules = this.vm.hybrid_rules();
                let (hybrid, key) = (this.operand(object, Tag::Hybrid)?, this.operand(index, rules.key_type)?);
                let (sequence, rest) = (this.load(Field::SEQUENCE, hybrid), this.load(Field::REST, hybrid));
                let (others, len) = (this.plain_len(rest)?, this.plain_len(sequence)?);
                this.require_that(others, Cond::Eq, 0, Reason::Key)?;
                let next = this.int_with(IntOp::Add, len, rules.first_key);
                let next = this.as_hybrid_key(next)?;
                this.require_equal(key, next, Reason::Key)?;
                let value = this.operand(value, accepted(&container))?;
                this.push(sequence, value)
            }
            Container::Method(shape) => {
                this.call_operator(shape, &[Special::SetItem], &[object, index, value], TypeSet::ANY)
            }
            _ => {
                let (storage, buffer, position) = this.item_place(rules, container, object, index)?;
                let types = accepted(&container);
                let value =
                    this.operand(value, if storage == Storage::Any { types } else { types - Tag::Unset.into() })?;
                if let Container::Array(code) = container
                    && let Some(range) = Array::int_range(code)
                {
                    this.require_that(value, Cond::Ge, *range.start(), Reason::Domain)?;
                    this.require_that(value, Cond::Le, *range.end(), Reason::Domain)?;
                }
                this.pinned(Opcode::Store(Field::item(storage)), &[buffer, value, position]);
                Ok(())
            }
        })
    }
}
