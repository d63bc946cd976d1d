//! `for` loops. A cursor is followed inline, through any `enumerate`, `zip` and `reversed` around it.
//!
//! Invariant: advancing a cursor writes nothing until every guard of the step has passed.

use super::ndarrays::can_select;
use super::{Builder, Flow};
use crate::bytecode::{IterState, Op, Pc, Reg};
use crate::jit::helpers;
use crate::jit::ir::field::Field;
use crate::jit::ir::layout::Layout;

use crate::jit::ir::state::{Place, Reason};
use crate::jit::ir::{Cond, IntOp, Opcode, Val};
use crate::runtime::code::{ArrayForm, Target};
use crate::runtime::heap::ObjectKind;
use crate::runtime::iteration::{DictView, IterKind, Plan, SMALL_RANGE, Source};
use crate::runtime::{Entry, Member, Storage, Tag, TypeSet, Value};

/// The types whose cursors are made inline.
const FOLLOWED: TypeSet = TypeSet::all_of(&[
    Tag::List,
    Tag::Array,
    Tag::NdArray,
    Tag::Tuple,
    Tag::Str,
    Tag::Generator,
    Tag::Iter,
    Tag::Range,
    Tag::Dict,
    Tag::Set,
]);
const MAX_ZIPPED: usize = 4;

/// Where a cursor's three parts are kept.
#[derive(Clone, Copy)]
enum Home {
    Registers(IterState),
    /// An iterator object, and the number of the cursor in it.
    Object(Val, usize),
}

#[derive(Clone, Copy)]
enum Write {
    Part(Home, usize, Val),
    Count(Val, Val),
}

/// A tuple is made only if the loop really wants one.
enum Item {
    One(Val),
    /// A view, which the loop may unpack.
    Row(Val, ArrayForm),
    Several(Vec<Item>),
}

/// One step of a loop, in the making.
struct Advance {
    writes: Vec<Write>,
    ended: Pc,
}

impl Builder<'_> {
    fn plans_at(place: Place) -> Vec<Plan> {
        let targets = place.feedback().targets();
        targets
            .iter()
            .filter_map(|target| if let Target::Iteration(plan) = *target { Some(plan) } else { None })
            .collect()
    }

    pub(super) fn iter_start(&mut self, state: IterState, src: Reg) -> Flow {
        let iterable = self.get(src);
        let likely = self.likely(iterable, self.seen_operands()[0]);
        let is_small =
            Self::plans_at(self.place()).iter().all(|plan| !matches!(plan.0[0], Source::Range { is_small: false, .. }));
        let is_small = is_small && self.place().feedback().failures.get() == 0;
        self.cases((likely & FOLLOWED).tags().collect(), !likely.is_within(FOLLOWED), |this, tag| {
            let cursor = this.cursor_over(iterable, tag, is_small)?;
            state.regs().into_iter().zip(cursor).try_for_each(|(reg, part)| this.set(reg, part))
        })
    }

    fn cursor_over(&mut self, iterable: Val, tag: Tag, is_small: bool) -> Flow<[Val; 3]> {
        let iterable = self.operand(iterable, tag)?;
        if tag == Tag::Dict {
            let len = self.load(Field::DICT_LEN, iterable);
            return Ok([iterable, self.constant(0), self.int_with(IntOp::Shl, len, 2)]);
        }
        if tag == Tag::Set {
            return Ok([iterable, self.constant(0), self.load(Field::SET_LEN, iterable)]);
        }
        if tag == Tag::NdArray {
            self.array_len(iterable)?;
        }
        if tag != Tag::Range {
            return Ok([iterable, self.constant(0), self.constant(1)]);
        }
        let parts = [0, 1, 2].map(|index| self.load(Field::PART.nth(index), iterable));
        let [start, stop, step] =
            [self.operand(parts[0], Tag::Int)?, self.operand(parts[1], Tag::Int)?, self.operand(parts[2], Tag::Int)?];
        if is_small {
            self.require_small_range(start, stop, Reason::Domain)?;
        }
        self.checked(IntOp::Add, stop, step)?;
        Ok([start, stop, step])
    }

    /// Bounding a counter once spares the arithmetic on it its overflow and sign checks.
    pub(super) fn require_small_range(&mut self, start: Val, stop: Val, reason: Reason) -> Flow {
        let past_stop = self.int_with(IntOp::Add, stop, 1);
        self.require_that(past_stop, Cond::Below, SMALL_RANGE, reason)?;
        self.require_that(start, Cond::Below, SMALL_RANGE, reason)
    }

    fn box_cursors(&mut self, kind: IterKind, count: Val, parts: &[Val]) -> Val {
        let fields = (0..parts.len()).map(|index| Field::cursor(index / 3, index % 3));
        let layout = Layout::new(ObjectKind::Iter, Tag::Iter, [Field::COUNT].into_iter().chain(fields).collect());
        self.alloc(
            Layout { variant: kind as u8, flavor: (parts.len() / 3) as u8, ..layout },
            &[&[count], parts].concat(),
        )
    }

    pub(super) fn iterator(&mut self, kind: IterKind, iterables: &[Val], count: Option<Val>) -> Flow<Option<Val>> {
        let tags =
            self.likely_args(iterables).into_iter().map(|likely| likely.single().filter(|&tag| FOLLOWED.contains(tag)));
        let Some(tags) = tags.collect::<Option<Vec<_>>>().filter(|tags| tags.len() <= MAX_ZIPPED) else {
            return Ok(None);
        };
        let count = match count {
            Some(count) => self.operand(count, Tag::Int)?,
            None => self.constant(0),
        };
        let cursors = iterables.iter().zip(tags).map(|(&iterable, tag)| self.cursor_over(iterable, tag, false));
        let parts = cursors.collect::<Flow<Vec<_>>>()?.concat();
        Ok(Some(self.box_cursors(kind, count, &parts)))
    }

    pub(super) fn reversed(&mut self, sequence: Val, likely: TypeSet) -> Flow<Option<Val>> {
        let (zero, down) = (self.constant(0), self.constant(-1));
        let parts = match likely.single() {
            Some(Tag::List) => {
                let list = self.operand(sequence, Tag::List)?;
                let len = self.plain_len(list)?;
                [list, self.int(IntOp::Add, len, down), down]
            }
            Some(Tag::NdArray) => {
                let array = self.operand(sequence, Tag::NdArray)?;
                let len = self.array_len(array)?;
                [array, self.int(IntOp::Add, len, down), down]
            }
            Some(Tag::Range) => {
                let [start, stop, step] = self.cursor_over(sequence, Tag::Range, true)?;
                self.require_that(step, Cond::Eq, 1, Reason::Iterator)?;
                [self.int(IntOp::Add, stop, down), self.int(IntOp::Add, start, down), down]
            }
            _ => return Ok(None),
        };
        Ok(Some(self.box_cursors(IterKind::Plain, zero, &parts)))
    }

    fn loop_start(&self, state: IterState) -> Place {
        let place = self.place();
        let is_start =
            |pc: &Pc| matches!(place.code.proto.ops[*pc as usize], Op::IterStart { state: own, .. } if own == state);
        Place { pc: (0..place.pc).rev().find(is_start).unwrap_or_default(), ..place }
    }

    /// What the loop's cursor has been made of, and whether it has also been things that cannot be followed.
    fn loop_plans(&mut self, state: IterState, is_first: bool) -> (Vec<Plan>, bool) {
        let (place, start) = (self.place(), self.loop_start(state));
        let mut plans = Self::plans_at(start);
        // A list may have changed its storage since the loop began.
        plans.extend(place.site().seen.get().storages().map(|storage| Plan::only(Source::List { storage, step: 1 })));
        let (source, step) = (self.get(state.0), self.get(state.regs()[2]));
        if let (Some(Tag::Int), Some(step)) = (self.graph.tag(source), self.graph.as_int(step)) {
            return (vec![Plan::only(Source::Range { step: step.clamp(-2, 2) as i8, is_small: false })], false);
        }
        let mut is_open = start.feedback().has_many_targets.get();
        let mut distinct = Vec::new();
        for mut plan in plans {
            plan.0.iter_mut().for_each(|node| {
                if let Source::Range { is_small, .. } = node {
                    *is_small = false
                }
            });
            let is_empty = |node: &Source| matches!(node, Source::List { storage: Storage::Empty, .. });
            if !can_follow(&plan) {
                is_open = true;
            } else if self.ty(source).contains(tag_of(plan.0[0]))
                && (is_first || !plan.0.iter().any(is_empty))
                && !distinct.contains(&plan)
            {
                distinct.push(plan);
            }
        }
        (distinct, is_open)
    }

    pub(super) fn iter_next(
        &mut self,
        state: IterState,
        dst: Reg,
        second: Option<Reg>,
        when: bool,
        target: Pc,
    ) -> Flow {
        let place = self.place();
        let (found, ended) = if when { (target, place.pc + 1) } else { (place.pc + 1, target) };
        let (plans, is_open) = self.loop_plans(state, !when);
        self.cases(plans, is_open, |this, plan| {
            if is_opaque(plan.0[0]) {
                let source = this.get(state.0);
                let iterator = this.require_type(source, tag_of(plan.0[0]), Reason::Iterator)?;
                let Some(item) = this.call_iterator(iterator, this.loop_start(state), ended)? else {
                    return this.step();
                };
                return this.deliver_item(item, dst, second, found);
            }
            let mut advance = Advance { writes: Vec::new(), ended };
            let item = this.advance(Home::Registers(state), &mut plan.0.iter().copied(), &mut advance)?;
            let values = match (item, second) {
                (Item::Several(pair), Some(_)) if pair.len() == 2 => {
                    pair.into_iter().map(|half| this.materialize(half)).collect()
                }
                (Item::Row(row, form), Some(_)) => this.unpack_array(row, form, 2)?,
                (item, Some(_)) => {
                    let pair = this.materialize(item);
                    this.parts_of(pair, None, 2)?
                }
                (item, None) => vec![this.materialize(item)],
            };
            let values = match second {
                Some(_) => this.expect_parts(&values)?,
                None => vec![this.expect_type(values[0], place.site().results.get())?],
            };
            this.commit(&advance.writes);
            [dst].into_iter().chain(second).zip(values).try_for_each(|(reg, value)| this.set(reg, value))?;
            this.jump(found)
        })
    }

    fn materialize(&mut self, item: Item) -> Val {
        match item {
            Item::One(value) | Item::Row(value, _) => value,
            Item::Several(items) => {
                let values: Vec<_> = items.into_iter().map(|item| self.materialize(item)).collect();
                self.tuple(&values)
            }
        }
    }

    fn read_part(&mut self, home: Home, part: usize) -> Val {
        match home {
            Home::Registers(state) => self.get(state.regs()[part]),
            Home::Object(iter, cursor) => self.load(Field::cursor(cursor, part), iter),
        }
    }

    fn commit(&mut self, writes: &[Write]) {
        for &write in writes {
            match write {
                Write::Part(Home::Registers(state), part, value) => {
                    self.frame_mut().regs[state.regs()[part].index()] = value
                }
                Write::Part(Home::Object(iter, cursor), part, value) => {
                    self.store(Field::cursor(cursor, part), iter, value)
                }
                Write::Count(iter, value) => self.store(Field::COUNT, iter, value),
            }
        }
    }

    /// `collection` is the home of a cursor over one. In an object, which may be asked again, it lets the collection go.
    fn end_unless(&mut self, has_item: Val, collection: Option<Home>, advance: &Advance) -> Flow {
        self.diverge(has_item, false, |this| {
            this.commit(&advance.writes);
            if let Some(home @ Home::Object(..)) = collection {
                let ended = this.constant(Value::NONE);
                this.commit(&[Write::Part(home, 0, ended)]);
            }
            this.jump(advance.ended)
        })
    }

    fn advance(&mut self, home: Home, plan: &mut dyn Iterator<Item = Source>, advance: &mut Advance) -> Flow<Item> {
        let node = plan.next().expect("a plan describes each cursor");
        let source = self.read_part(home, 0);
        let source = self.require_type(source, tag_of(node), Reason::Iterator)?;
        let [position, extra] = [1, 2].map(|part| {
            let value = self.read_part(home, part);
            self.payload(value)
        });
        let step = match node {
            Source::Iter { kind, cursors } => return self.advance_boxed(source, kind, cursors.into(), plan, advance),
            Source::Dict(view) => return self.advance_dict(home, [source, position, extra], view, advance),
            Source::Set => return self.advance_set(home, [source, position, extra], advance),
            Source::Range { step, .. }
            | Source::List { step, .. }
            | Source::Array { step, .. }
            | Source::NdArray { step, .. }
            | Source::Tuple { step } => step,
            _ => 1,
        };
        let stride = if step.abs() == 1 { self.constant(i64::from(step)) } else { extra };
        let (cond, bound) =
            if step.abs() == 1 { (Cond::Eq, step) } else { (if step > 0 { Cond::Gt } else { Cond::Lt }, 0) };
        self.require_that(extra, cond, i64::from(bound), Reason::Iterator)?;
        let (len, items, field) = match node {
            Source::Range { .. } => {
                let has_item = self.test(if step > 0 { Cond::Lt } else { Cond::Gt }, source, position);
                self.end_unless(has_item, None, advance)?;
                advance.writes.push(Write::Part(home, 0, self.int(IntOp::ExactAdd, source, stride)));
                return Ok(Item::One(source));
            }
            Source::List { storage, .. } | Source::Array { storage, .. } => {
                let (len, buffer) = self.list_parts(source, storage)?;
                (if storage == Storage::Empty { self.constant(0) } else { len }, buffer, Field::item(storage))
            }
            Source::NdArray { form, .. } => {
                let array = self.open_array(source, form, 1, false)?;
                // This bound leaves the loop, and spares an `enumerate` its own on every turn.
                if matches!(home, Home::Object(..)) && self.place().feedback().failures.get() == 0 {
                    self.require_that(array.extents[0], Cond::Below, SMALL_RANGE, Reason::Domain)?;
                }
                let has_item = self.test(Cond::Below, position, array.extents[0]);
                self.end_unless(has_item, Some(home), advance)?;
                advance.writes.push(Write::Part(home, 1, self.int(IntOp::ExactAdd, position, stride)));
                let item = self.select_from(&array, &[position]);
                return Ok(if form.rank > 1 {
                    Item::Row(item, ArrayForm { rank: form.rank - 1, ..form })
                } else {
                    Item::One(item)
                });
            }
            Source::Tuple { .. } => (self.load(Field::TUPLE_LEN, source), source, Field::PART),
            _ => {
                let (len, bytes) = self.ascii_parts(source)?;
                (len, bytes, Field::BYTE)
            }
        };
        let has_item = self.test(Cond::Below, position, len);
        self.end_unless(has_item, Some(home), advance)?;
        let item = self.load_at(field, items, position);
        advance.writes.push(Write::Part(home, 1, self.int(IntOp::ExactAdd, position, stride)));
        Ok(Item::One(if node == Source::AsciiStr { self.character(item) } else { item }))
    }

    fn advance_dict(
        &mut self,
        home: Home,
        [dict, position, extra]: [Val; 3],
        view: DictView,
        advance: &mut Advance,
    ) -> Flow<Item> {
        let len = self.load(Field::DICT_LEN, dict);
        let scaled = self.int_with(IntOp::Shl, len, 2);
        let expected = self.int_with(IntOp::Add, scaled, view as i64);
        self.require_equal(extra, expected, Reason::Iterator)?;
        let next = self.helper(helpers::DICT_NEXT, &[dict, position]);
        let entry = self.take_entry(home, next, (dict, Field::DICT_ENTRIES), size_of::<Entry>(), advance)?;
        let [key, value] = [Field::ENTRY_KEY, Field::ENTRY_VALUE].map(|field| Item::One(self.load(field, entry)));
        Ok(match view {
            DictView::Keys => key,
            DictView::Values => value,
            DictView::Items => Item::Several(vec![key, value]),
        })
    }

    fn advance_set(&mut self, home: Home, [set, position, extra]: [Val; 3], advance: &mut Advance) -> Flow<Item> {
        let len = self.load(Field::SET_LEN, set);
        self.require_equal(extra, len, Reason::Iterator)?;
        let next = self.helper(helpers::SET_NEXT, &[set, position]);
        let member = self.take_entry(home, next, (set, Field::SET_TABLE), size_of::<Member>(), advance)?;
        Ok(Item::One(self.load(Field::MEMBER_KEY, member)))
    }

    /// The address of entry number `index` in a table's buffer. The loop ends if that is negative.
    fn take_entry(
        &mut self,
        home: Home,
        index: Val,
        (table, buffer): (Val, Field),
        size: usize,
        advance: &mut Advance,
    ) -> Flow<Val> {
        let has_item = self.test_with(Cond::Ge, index, 0);
        self.end_unless(has_item, Some(home), advance)?;
        let (entries, offset) = (self.load(buffer, table), self.int_with(IntOp::Mul, index, size as i64));
        advance.writes.push(Write::Part(home, 1, self.int_with(IntOp::ExactAdd, index, 1)));
        Ok(self.pure(Opcode::Offset, &[entries, offset]))
    }

    fn advance_boxed(
        &mut self,
        iter: Val,
        kind: IterKind,
        cursors: usize,
        plan: &mut dyn Iterator<Item = Source>,
        advance: &mut Advance,
    ) -> Flow<Item> {
        let (variant, flavor) = (self.load(Field::VARIANT, iter), self.load(Field::FLAVOR, iter));
        self.require_that(variant, Cond::Eq, kind as i64, Reason::Iterator)?;
        self.require_that(flavor, Cond::Eq, cursors as i64, Reason::Iterator)?;
        let first = Home::Object(iter, 0);
        match kind {
            IterKind::Plain => self.advance(first, plan, advance),
            IterKind::Enumerate => {
                let item = self.advance(first, plan, advance)?;
                let (count, one) = (self.load(Field::COUNT, iter), self.constant(1));
                let count = self.require_type(count, Tag::Int, Reason::Iterator)?;
                // A bound costs no more than the overflow check that it replaces, and spares the loop's body others.
                let next = if self.place().feedback().failures.get() == 0 {
                    self.require_that(count, Cond::Below, SMALL_RANGE, Reason::Domain)?;
                    self.int(IntOp::ExactAdd, count, one)
                } else {
                    self.checked(IntOp::Add, count, one)?
                };
                advance.writes.push(Write::Count(iter, next));
                Ok(Item::Several(vec![Item::One(count), item]))
            }
            IterKind::Zip => {
                let items = (0..cursors).map(|cursor| self.advance(Home::Object(iter, cursor), plan, advance));
                items.collect::<Flow<_>>().map(Item::Several)
            }
        }
    }
}

fn tag_of(node: Source) -> Tag {
    match node {
        Source::Range { .. } => Tag::Int,
        Source::List { .. } => Tag::List,
        Source::Array { .. } => Tag::Array,
        Source::NdArray { .. } => Tag::NdArray,
        Source::Tuple { .. } => Tag::Tuple,
        Source::AsciiStr => Tag::Str,
        Source::Dict(_) => Tag::Dict,
        Source::Set => Tag::Set,
        Source::Generator => Tag::Generator,
        Source::Iter { .. } => Tag::Iter,
        Source::Instance => Tag::Instance,
        Source::Object | Source::Other => Tag::Object,
    }
}

/// Whether it has to be called for each item.
fn is_opaque(node: Source) -> bool {
    matches!(node, Source::Generator | Source::Object | Source::Instance)
}

/// Writes are put off, so no iterator may be reached twice in one step: a `zip` may hold only one other iterator. An
/// opaque one has side effects, so it must stand alone.
fn can_follow(plan: &Plan) -> bool {
    fn follow(nodes: &mut impl Iterator<Item = Source>) -> Option<Source> {
        let node = nodes.next().filter(|node| *node != Source::Other && !is_opaque(*node))?;
        if let Source::NdArray { form, .. } = node {
            (form.rank > 0 && can_select(form, 1)).then_some(())?;
        }
        if let Source::Iter { cursors, .. } = node {
            let inner: Vec<_> = (0..cursors).map(|_| follow(nodes)).collect::<Option<_>>()?;
            let boxed = inner.iter().filter(|inner| matches!(inner, Source::Iter { .. })).count();
            (cursors > 0 && boxed <= 1).then_some(())?;
        }
        Some(node)
    }
    is_opaque(plan.0[0]) || follow(&mut plan.0.iter().copied()).is_some()
}
