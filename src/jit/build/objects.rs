//! Making tuples, lists, functions and the like, in a form that escape analysis can take apart again.

use super::{Builder, Flow};
use crate::bytecode::Reg;
use crate::jit::ir::field::Field;
use crate::jit::ir::layout::Layout;
use crate::jit::ir::state::Reason;
use crate::jit::ir::{Cond, Inst, Opcode, Val};
use crate::runtime::code::{ArrayForm, Code, Seen};
use crate::runtime::heap::ObjectKind;
use crate::runtime::{Class, Gc, Storage, Tag, Tuple, TypeSet, Value};

/// Larger objects are left to the runtime.
pub const MAX_INLINE_PARTS: usize = 32;

/// What is unpacked.
enum Whole {
    List(Storage),
    Tuple,
    NdArray(ArrayForm),
}

fn row(kind: ObjectKind, tag: Tag, count: usize) -> Layout {
    Layout::new(kind, tag, (0..count as i32).map(|index| Field::PART.nth(index)).collect())
}

impl Builder<'_> {
    /// An object that is just a row of values that never change.
    pub(super) fn record(&mut self, kind: ObjectKind, tag: Tag, parts: &[Val]) -> Val {
        let aux = if tag == Tag::Tuple { parts.len() as u32 } else { 0 };
        self.alloc(Layout { aux, ..row(kind, tag, parts.len()) }, parts)
    }

    pub(super) fn tuple(&mut self, items: &[Val]) -> Val {
        self.record(ObjectKind::Tuple, Tag::Tuple, items)
    }

    pub(super) fn empty_dict(&mut self) -> Val {
        let layout = Layout::empty_dict();
        let words = &layout.fields[..layout.fields.len() - 1];
        let mut parts: Vec<_> = words.iter().map(|field| self.graph.word_like(field.content(), 0)).collect();
        parts.push(self.constant(Value::NONE));
        self.alloc(layout, &parts)
    }

    pub(super) fn complex(&mut self, re: Val, im: Val) -> Val {
        self.alloc(Layout::complex(), &[re, im])
    }

    pub(super) fn new_tuple(&mut self, items: &[Reg]) -> Flow {
        if items.len() > MAX_INLINE_PARTS {
            return self.step();
        }
        let items = self.get_all(items);
        let tuple = self.tuple(&items);
        self.finish(tuple)
    }

    pub(super) fn new_named_tuple(
        &mut self,
        class: Gc<Class>,
        fields: &[Value],
        args: &[Val],
        keywords: &[Value],
    ) -> Flow {
        let (positional, named) = args.split_at(args.len() - keywords.len());
        let by_keyword = |field: &Value| Some(named[keywords.iter().position(|keyword| keyword.is(*field))?]);
        let rest = fields.iter().skip(positional.len()).map(by_keyword).collect::<Option<Vec<_>>>();
        let Some(rest) = rest.filter(|_| args.len() == fields.len() && args.len() <= MAX_INLINE_PARTS) else {
            return self.step();
        };
        let parts = [positional, &rest, &[self.constant(class)]].concat();
        let layout =
            Layout { variant: Tuple::NAMED, aux: args.len() as u32, ..row(ObjectKind::Tuple, Tag::Tuple, parts.len()) };
        let tuple = self.alloc(layout, &parts);
        self.finish(tuple)
    }

    pub(super) fn new_list(&mut self, items: &[Reg]) -> Flow {
        let items = self.get_all(items);
        let storage_of = |&item: &Val| {
            self.ty(item).tags().map(Storage::for_tag).try_fold(Storage::Empty, |known, storage| {
                (known == Storage::Empty || known == storage).then_some(storage)
            })
        };
        let storages: Vec<_> = items.iter().map(storage_of).collect();
        let storage = storages.iter().flatten().fold(Storage::Empty, |all, &storage| all.join(storage));
        if items.len() > MAX_INLINE_PARTS || (storage != Storage::Any && storages.contains(&None)) {
            return self.step_if_reached();
        }
        let len = self.constant(items.len() as i64);
        let fields = (0..items.len() as i32).map(|index| Field::item(storage).nth(index)).collect();
        // Escape analysis may remove a list and leave its buffer, so a buffer of values is made as a tuple, which traces
        // its own items.
        let (kind, aux) =
            if storage == Storage::Any { (ObjectKind::Tuple, items.len() as u32) } else { (ObjectKind::Buffer, 0) };
        let buffer = if items.is_empty() {
            self.graph.address(0)
        } else {
            self.alloc(Layout { aux, ..Layout::new(kind, Tag::Int, fields) }, &items)
        };
        let fields = vec![Field::len(storage), Field::CAPACITY, Field::buffer(storage)];
        let layout = Layout { variant: storage as u8, ..Layout::new(ObjectKind::List, Tag::List, fields) };
        let list = self.alloc(layout, &[len, len, buffer]);
        self.finish(list)
    }

    pub(super) fn make_function(&mut self, code: Gc<Code>, operands: &[Reg]) -> Flow {
        if operands.len() > MAX_INLINE_PARTS {
            return self.step();
        }
        let mut values = vec![self.address(code), self.graph.address(0)];
        values.extend(self.get_all(operands));
        let operand_fields = (0..operands.len() as i32).map(|index| Field::OPERAND.nth(index));
        let fields = [Field::CODE, Field::FUNCTION_ATTRIBUTES].into_iter().chain(operand_fields).collect();
        let function = self.alloc(Layout::new(ObjectKind::Function, Tag::Function, fields), &values);
        self.closures.insert(function, code);
        self.finish(function)
    }

    pub(super) fn append(&mut self, list: Reg, src: Reg) -> Flow {
        self.require_reached()?;
        let (list, item) = (self.get(list), self.get(src));
        self.speculate(|this| this.push(list, item))
    }

    /// Appends to a list of the storage that the current site has seen.
    pub(super) fn push(&mut self, list: Val, item: Val) -> Flow {
        let list = self.operand(list, Tag::List)?;
        let suits = |storage: &Storage| storage.item_types().overlaps(self.ty(item));
        let mut storages: Vec<_> = self.place().site().seen.get().storages().filter(suits).collect();
        if storages.is_empty() {
            storages.extend(self.graph.tag(item).map(Storage::for_tag));
        }
        let (&[storage], 0..2) = (&storages[..], self.place().feedback().failures.get()) else {
            return self.try_helper(crate::jit::helpers::PUSH_ANY, &[list, item], Reason::Storage).map(drop);
        };
        let item = if storage == Storage::Any { item } else { self.operand(item, storage.item_types())? };
        let exit = Some(self.exit(Reason::Storage));
        self.emit(Inst { exit, after: self.after, ..self.graph.inst(Opcode::Push(storage), &[list, item]) });
        Ok(())
    }

    pub(super) fn unpack(&mut self, dsts: &[Reg], src: Reg) -> Flow {
        let source = self.get(src);
        let likely = self.likely(source, self.seen_operands()[0]);
        let seen: Seen = self.place().site().seen.get();
        let mut cases: Vec<_> = seen.storages().filter(|_| likely.contains(Tag::List)).map(Whole::List).collect();
        cases.extend(likely.contains(Tag::Tuple).then_some(Whole::Tuple));
        let mut is_open = !likely.is_within(TypeSet::all_of(&[Tag::List, Tag::Tuple, Tag::NdArray]));
        if likely.contains(Tag::NdArray) {
            let (subscripts, has_others) = self.subscripts();
            cases.extend(subscripts.iter().map(|subscript| Whole::NdArray(subscript.form)));
            is_open |= has_others;
        }
        self.cases(cases, is_open, |this, whole| {
            let parts = match whole {
                Whole::List(storage) => this.parts_of(source, Some(storage), dsts.len())?,
                Whole::Tuple => this.parts_of(source, None, dsts.len())?,
                Whole::NdArray(form) => this.unpack_array(source, form, dsts.len())?,
            };
            this.set_parts(dsts, &parts)
        })
    }

    /// The items of a tuple, or of a list with the given storage, that has exactly `count`.
    pub(super) fn parts_of(&mut self, source: Val, storage: Option<Storage>, count: usize) -> Flow<Vec<Val>> {
        let (len, items, field) = match storage {
            Some(storage) => {
                let list = self.operand(source, Tag::List)?;
                let (len, buffer) = self.list_parts(list, storage)?;
                (len, buffer, Field::item(storage))
            }
            None => {
                let tuple = self.operand(source, Tag::Tuple)?;
                (self.load(Field::TUPLE_LEN, tuple), tuple, Field::PART)
            }
        };
        self.require_that(len, Cond::Eq, count as i64, Reason::Bounds)?;
        if field.ty.is_empty() {
            return self.leave(Reason::Storage);
        }
        Ok((0..count as i32).map(|index| self.load(field.nth(index), items)).collect())
    }

    pub(super) fn expect_parts(&mut self, parts: &[Val]) -> Flow<Vec<Val>> {
        let place = self.place();
        parts.iter().enumerate().map(|(index, &part)| self.expect_type(part, place.feedback().part(index))).collect()
    }

    fn set_parts(&mut self, dsts: &[Reg], parts: &[Val]) -> Flow {
        let parts = self.expect_parts(parts)?;
        dsts.iter().zip(parts).try_for_each(|(&dst, part)| self.set(dst, part))
    }
}
