//! Iteration. Its whole state is three values, so a `for` loop keeps it in registers and allocates nothing, and the JIT
//! sees through `enumerate`, `zip` and `reversed`, which are only cursors in a box.

use std::cell::Cell;

use super::code::ArrayForm;
use super::heap::offsets;
use super::{Dict, Exc, Gc, List, Outcome, Raised, Storage, Tracer, Value, View, Vm, operators, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, CompareOp};

/// | `source` | `position` | `extra` |
/// | --- | --- | --- |
/// | the next integer of a range | its end, which is at least a step away from overflow | the step |
/// | a list, array, ndarray or tuple | the next index | the step, 1 or -1 |
/// | a string | the next byte offset | 1 |
/// | a dict | the next entry | its length at the start, times 4, plus the [`DictView`] |
/// | a set | the next slot | its length at the start |
/// | a range that does not fit the first row | its next number | |
/// | any iterator | | |
/// | `None`, once it has ended | | |
/// | `False`, once a dict or a set has changed size | the error's message | |
///
/// A cursor that finds the end of a collection lets it go, and so stays ended if the collection grows. One over an
/// iterator does not, since that iterator decides for itself. Loops, which never ask again, may skip this.
#[derive(Clone)]
#[repr(C)]
pub struct Cursor {
    pub source: Cell<Value>,
    pub position: Cell<Value>,
    pub extra: Cell<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DictView {
    Keys,
    Values,
    Items,
}

impl DictView {
    pub fn from_extra(extra: i64) -> Self {
        [Self::Keys, Self::Values, Self::Items, Self::Items][(extra & 3) as usize]
    }

    #[inline]
    pub fn of(self, vm: &mut Vm, (key, value): (Value, Value)) -> Value {
        match self {
            Self::Keys => key,
            Self::Values => value,
            Self::Items => vm.new_tuple(&[key, value]).into(),
        }
    }
}

impl Cursor {
    #[inline(always)]
    fn new(source: Value, position: i64, extra: i64) -> Self {
        Self { source: Cell::new(source), position: Cell::new(position.into()), extra: Cell::new(extra.into()) }
    }

    #[inline(always)]
    pub fn over_range(start: i64, stop: i64, step: i64) -> Option<Self> {
        stop.checked_add(step).map(|_| Self::new(start.into(), stop, step))
    }

    /// `sequence` is a list, an array or a tuple of `len` items.
    pub fn backwards(sequence: Value, len: usize) -> Self {
        Self::new(sequence, len as i64 - 1, -1)
    }

    /// Carries on with an iterator, without asking it for an iterator of its own.
    #[inline]
    pub fn over_iterator(iterator: Value) -> Self {
        Self::new(iterator, 0, 1)
    }

    pub fn over_dict(dict: Gc<Dict>, view: DictView) -> Self {
        Self::new(dict.into(), 0, dict.len() as i64 * 4 + view as i64)
    }

    /// Starts iterating over anything, as `iter` does.
    #[inline]
    pub fn over(vm: &mut Vm, iterable: Value) -> Outcome<Self> {
        Ok(match iterable.view() {
            View::List(_) | View::Array(_) | View::Tuple(_) | View::Str(_) | View::Generator(_) | View::Iter(_) => {
                Self::new(iterable, 0, 1)
            }
            View::Range(range) => {
                match range.small().and_then(|(start, stop, step)| Self::over_range(start, stop, step)) {
                    Some(cursor) => cursor,
                    None => Self { position: Cell::new(range.start), ..Self::new(iterable, 0, 1) },
                }
            }
            View::NdArray(array) if array.first_len().is_some() => Self::new(iterable, 0, 1),
            View::Dict(dict) => Self::over_dict(dict, DictView::Keys),
            View::Set(set) => Self::new(iterable, 0, set.len() as i64),
            _ => match iterable.as_object().and_then(|object| object.inner().cursor()) {
                Some(cursor) => cursor,
                None => Self::new((vm.standard.iterator_of)(vm, iterable)?, 0, 1),
            },
        })
    }

    /// A safepoint.
    #[inline]
    pub fn next(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        vm.safepoint()?;
        let source = self.source.get();
        let (position, extra) = (self.position.get().bits() as i64, self.extra.get().bits() as i64);
        let item = match source.view() {
            View::Int(next) => {
                let is_inside = if extra > 0 { next < position } else { next > position };
                if is_inside {
                    self.source.set(Value::int(next + extra));
                }
                return Ok(is_inside.then_some(source));
            }
            View::List(list) => list.item(position as usize),
            View::Array(array) => array.items().item(position as usize),
            View::Tuple(tuple) => tuple.items().get(position as usize).copied(),
            _ => return self.next_of_other(vm),
        };
        match item {
            Some(_) => self.position.set(Value::int(position + extra)),
            None => self.end(),
        }
        Ok(item)
    }

    /// As `next`, for the tools that give any source up at its first end or error.
    #[inline]
    pub fn next_or_end(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let next = self.next(vm);
        if !matches!(next, Ok(Some(_))) {
            self.end();
        }
        next
    }

    fn next_of_other(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let source = self.source.get();
        let (position, extra) = (self.position.get().bits() as usize, self.extra.get().bits() as i64);
        let found = match source.view() {
            View::None => None,
            View::Bool(_) => throw!(vm, RuntimeError, "{}", self.position.get().text().unwrap_or("")),
            View::Generator(generator) => return (vm.executor.resume)(vm, generator),
            View::Iter(iter) => return vm.with_stack(|vm| iter.next(vm)),
            View::NdArray(array) => array.row(vm, position)?.map(|row| (row, position.wrapping_add(extra as usize))),
            View::Str(text) => {
                text.as_str()[position..].chars().next().map(|next| (vm.char_value(next), position + next.len_utf8()))
            }
            View::Dict(dict) => {
                if dict.len() as i64 != extra / 4 {
                    return Err(self.spoil(vm, "dictionary changed size during iteration"));
                }
                dict.entry_from(position).map(|(entry, after)| (DictView::from_extra(extra).of(vm, entry), after))
            }
            View::Set(set) => {
                if set.len() as i64 != extra {
                    return Err(self.spoil(vm, "Set changed size during iteration"));
                }
                set.item_from(position)
            }
            View::Range(range) => {
                let next = self.position.get();
                let less = |vm: &mut Vm, a, b| operators::compare(vm, CompareOp::standard(CompareKind::Lt), a, b);
                let descends = less(vm, range.step, Value::int(0))?.is(Value::TRUE);
                let is_inside = if descends { less(vm, range.stop, next)? } else { less(vm, next, range.stop)? };
                if is_inside.is(Value::FALSE) {
                    return Ok(None);
                }
                self.position.set(add(vm, next, range.step)?);
                return Ok(Some(next));
            }
            _ => {
                return vm.with_stack(|vm| match source.as_object().and_then(|object| object.inner().next(vm)) {
                    Some(next) => next,
                    None => (vm.standard.next_of)(vm, source),
                });
            }
        };
        match found {
            Some((_, after)) => self.position.set(Value::int(after as i64)),
            None => self.end(),
        }
        Ok(found.map(|(item, _)| item))
    }

    /// Throws now and at every later step, even if the collection gets its size back.
    #[cold]
    fn spoil(&self, vm: &mut Vm, message: &str) -> Raised {
        self.source.set(Value::FALSE);
        self.position.set(vm.str_value(message));
        vm.throw(Exc::RuntimeError, message)
    }

    /// The next item in the commonest case for an iterator, that of a list or a tuple. `None` leaves everything to `next`.
    #[inline(always)]
    pub fn next_of_sequence(iterator: Value) -> Option<Value> {
        let iter = iterator.as_iter().filter(|iter| iter.header().variant() == IterKind::Plain as u8)?;
        let cursor = iter.cursors().first()?;
        let (source, position) = (cursor.source.get(), cursor.position.get().bits() as i64);
        let item = match source.as_list() {
            Some(list) => list.item(position as usize)?,
            None => *source.as_tuple()?.items().get(position as usize)?,
        };
        cursor.position.set(Value::int(position + cursor.extra.get().bits() as i64));
        Some(item)
    }

    /// The next pair in the commonest case, `enumerate` of a list. `None` leaves everything to `next_pair`.
    #[inline(always)]
    pub fn next_enumerated(&self) -> Option<[Value; 2]> {
        let iter = self.source.get().as_iter().filter(|iter| iter.kind() == IterKind::Enumerate)?;
        let (inner, count) = (iter.cursors().first()?, iter.count.get().as_int()?);
        let (position, next_count) = (inner.position.get().bits() as i64, count.checked_add(1)?);
        let item = inner.source.get().as_list()?.item(position as usize)?;
        inner.position.set(Value::int(position + inner.extra.get().bits() as i64));
        iter.count.set(Value::int(next_count));
        Some([Value::int(count), item])
    }

    /// The next item as two halves, without making the tuple that `enumerate`, `zip` or `items` would give.
    #[inline]
    pub fn next_pair(&self, vm: &mut Vm) -> Outcome<Option<[Value; 2]>> {
        if let Some(iter) = self.source.get().as_iter()
            && iter.gives_pairs()
        {
            return iter.next_pair(vm);
        }
        let Some(item) = self.next(vm)? else { return Ok(None) };
        let mut pair = [Value::NONE; 2];
        unpack(vm, item, &mut pair, None)?;
        Ok(Some(pair))
    }

    /// No more items come, and the source is let go.
    pub fn end(&self) {
        self.source.set(Value::NONE);
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.values(&[self.source.get(), self.position.get()]);
    }
}

fn add(vm: &mut Vm, a: Value, b: Value) -> Outcome<Value> {
    operators::binary(vm, BinaryOp::standard(BinaryKind::Add), a, b)
}

/// Takes an iterable apart into exactly `parts`. The part at index `star` is a list of what the others leave.
pub fn unpack(vm: &mut Vm, iterable: Value, parts: &mut [Value], star: Option<usize>) -> Outcome<()> {
    let wanted = parts.len();
    if let Some(tuple) = iterable.as_tuple().filter(|tuple| tuple.len() == wanted && star.is_none()) {
        parts.copy_from_slice(tuple.items());
        return Ok(());
    }
    if let (Some(tuple), Some(star)) = (iterable.as_tuple(), star)
        && let Some(spare) = (tuple.len() + 1).checked_sub(wanted)
    {
        let rest = vm.new_list(&tuple.items()[star..star + spare])?;
        spread_round(parts, star, rest, |index| tuple.items().get(index).copied());
        return Ok(());
    }
    let items = match iterable.as_list() {
        Some(list) => list,
        None => {
            (vm.standard.check_unpackable)(vm, iterable)?;
            take(vm, iterable, if star.is_some() { usize::MAX } else { wanted + 1 })?
        }
    };
    let got = items.len();
    let Some(star) = star else {
        if got > wanted {
            throw!(vm, ValueError, "too many values to unpack (expected {wanted})");
        } else if got < wanted {
            throw!(vm, ValueError, "not enough values to unpack (expected {wanted}, got {got})");
        }
        parts.iter_mut().zip(items.iter()).for_each(|(part, item)| *part = item);
        return Ok(());
    };
    let Some(spare) = (got + 1).checked_sub(wanted) else {
        throw!(vm, ValueError, "not enough values to unpack (expected at least {}, got {got})", wanted - 1);
    };
    let rest = items.sublist(vm, star..star + spare)?;
    spread_round(parts, star, rest, |index| items.item(index));
    Ok(())
}

/// Puts `rest` at `star`, and the items before and after it in the other places.
fn spread_round(parts: &mut [Value], star: usize, rest: Gc<List>, item: impl Fn(usize) -> Option<Value>) {
    for (index, part) in parts.iter_mut().enumerate() {
        let from = if index > star { index + rest.len() - 1 } else { index };
        *part = item(from).filter(|_| index != star).unwrap_or(rest.into());
    }
}

fn take(vm: &mut Vm, iterable: Value, limit: usize) -> Outcome<Gc<List>> {
    let (cursor, items) = (Cursor::over(vm, iterable)?, vm.empty_list());
    while items.len() < limit
        && let Some(item) = cursor.next(vm)?
    {
        items.push(vm, item)?;
    }
    Ok(items)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum IterKind {
    /// Gives the items of its one cursor.
    Plain,
    Enumerate,
    Zip,
}

/// An iterator object. Its kind is the header's variant; its cursors follow it, and the header's flavor counts them.
#[repr(C)]
pub struct Iter {
    /// The next number of an `enumerate`.
    count: Cell<Value>,
}

offsets!(Iter { COUNT_OFFSET: count });

impl Iter {
    pub const MAX_CURSORS: usize = u8::MAX as usize;
}

impl Gc<Iter> {
    #[inline]
    pub fn kind(self) -> IterKind {
        [IterKind::Plain, IterKind::Enumerate, IterKind::Zip][usize::from(self.header().variant.get())]
    }

    #[inline]
    pub fn cursors(&self) -> &[Cursor] {
        // SAFETY: `new_iter` writes this many cursors.
        unsafe { std::slice::from_raw_parts(self.tail(), self.header().flavor.get().into()) }
    }

    #[inline]
    fn gives_pairs(self) -> bool {
        self.kind() == IterKind::Enumerate || self.cursors().len() == 2
    }

    pub fn next(self, vm: &mut Vm) -> Outcome<Option<Value>> {
        if self.gives_pairs() {
            return Ok(self.next_pair(vm)?.map(|pair| vm.new_tuple(&pair).into()));
        }
        if let (IterKind::Plain, [cursor]) = (self.kind(), self.cursors()) {
            return cursor.next(vm);
        }
        let row = vm.try_tuple_from(self.cursors().len(), |vm, index| self.cursors()[index].next(vm))?;
        Ok(row.filter(|row| !row.is_empty()).map(Value::from))
    }

    #[inline]
    fn next_pair(self, vm: &mut Vm) -> Outcome<Option<[Value; 2]>> {
        let Some(item) = self.cursors()[0].next(vm)? else { return Ok(None) };
        match self.cursors().get(1) {
            Some(second) => Ok(second.next(vm)?.map(|other| [item, other])),
            None => Ok(Some([self.count.replace(add(vm, self.count.get(), Value::int(1))?), item])),
        }
    }

    pub fn trace(self, tracer: &mut Tracer) {
        tracer.value(self.count.get());
        self.cursors().iter().for_each(|cursor| cursor.trace(tracer));
    }
}

impl Vm {
    /// `count` is where an `enumerate` starts. There is one cursor, or for `Zip` up to [`Iter::MAX_CURSORS`].
    pub fn new_iter(&mut self, kind: IterKind, count: Value, cursors: &[Cursor]) -> Value {
        let iter = self.heap.alloc_with_tail(Iter { count: Cell::new(count) }, size_of_val(cursors));
        iter.header().variant.set(kind as u8);
        iter.header().flavor.set(u8::try_from(cursors.len()).expect("the caller checks the number of cursors"));
        // SAFETY: the tail has room for the cursors.
        unsafe { iter.tail::<Cursor>().copy_from_nonoverlapping(cursors.as_ptr(), cursors.len()) };
        iter.into()
    }

    /// A new list of the items of any iterable. A safepoint.
    pub fn collect_list(&mut self, iterable: Value) -> Outcome<Gc<List>> {
        let list = self.empty_list();
        self.extend_list(list, iterable)?;
        Ok(list)
    }

    pub fn extend_list(&mut self, list: Gc<List>, iterable: Value) -> Outcome<()> {
        if let Some(other) = iterable.as_list() {
            return list.extend_from(self, other, 0..other.len());
        }
        let cursor = Cursor::over(self, iterable)?;
        if let (Some(next), Some(stop), Some(step)) =
            (cursor.source.get().as_int(), cursor.position.get().as_int(), cursor.extra.get().as_int())
            && next != stop
            && (next < stop) == (step > 0)
        {
            list.make_room(self, stop.abs_diff(next).div_ceil(step.unsigned_abs()) as usize, Storage::Int)?;
        }
        while let Some(item) = cursor.next(self)? {
            list.push(self, item)?;
        }
        Ok(())
    }
}

/// Counters below this size can be added and multiplied a few times without any risk of overflow.
pub const SMALL_RANGE: i64 = 1 << 30;

/// One node of a [`Plan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// A step of 1 or -1 is exact; 2 and -2 stand for any other of that sign. A small range has its
    /// start, its end plus one and the size of its step in `0..SMALL_RANGE`.
    Range {
        step: i8,
        is_small: bool,
    },
    List {
        storage: Storage,
        step: i8,
    },
    Array {
        storage: Storage,
        step: i8,
    },
    NdArray {
        form: ArrayForm,
        step: i8,
    },
    Tuple {
        step: i8,
    },
    AsciiStr,
    Dict(DictView),
    Set,
    Generator,
    /// An iterator that is implemented in Rust.
    Object,
    /// An iterator that is implemented by a script.
    Instance,
    /// The plans of its cursors follow.
    Iter {
        kind: IterKind,
        cursors: u8,
    },
    Other,
}

/// What a cursor is made of, as feedback: a small tree in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan(pub [Source; 6]);

impl Plan {
    pub const OTHER: Plan = Plan([Source::Other; 6]);

    pub fn only(source: Source) -> Self {
        let mut plan = Self::OTHER;
        plan.0[0] = source;
        plan
    }

    pub fn of(cursor: &Cursor) -> Self {
        let mut plan = Self::OTHER;
        if Self::describe(cursor, &mut plan.0.iter_mut()).is_some() { plan } else { Self::OTHER }
    }

    fn describe(cursor: &Cursor, nodes: &mut std::slice::IterMut<Source>) -> Option<()> {
        let extra = cursor.extra.get().bits() as i64;
        let step = extra.clamp(-2, 2) as i8;
        let source = cursor.source.get();
        *nodes.next()? = match source.view() {
            View::Int(next) => {
                let parts = [next as u64, cursor.position.get().bits().wrapping_add(1), extra.unsigned_abs()];
                Source::Range { step, is_small: parts.iter().all(|&part| part < SMALL_RANGE as u64) }
            }
            View::List(list) => Source::List { storage: list.storage(), step },
            View::Array(array) => Source::Array { storage: array.items().storage(), step },
            View::NdArray(array) => Source::NdArray { form: ArrayForm::of(&array.array()), step },
            View::Tuple(_) => Source::Tuple { step },
            View::Str(text) if text.is_ascii() => Source::AsciiStr,
            View::Dict(_) => Source::Dict(DictView::from_extra(extra)),
            View::Set(_) => Source::Set,
            View::Generator(_) => Source::Generator,
            View::Object(_) => Source::Object,
            View::Instance(_) => Source::Instance,
            View::Iter(iter) => Source::Iter { kind: iter.kind(), cursors: iter.cursors().len() as u8 },
            _ => Source::Other,
        };
        source.as_iter().as_ref().map_or(&[][..], Gc::cursors).iter().try_for_each(|inner| Self::describe(inner, nodes))
    }
}
