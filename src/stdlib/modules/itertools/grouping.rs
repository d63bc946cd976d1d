//! The iterators that combine items, or share them out.

use std::cell::Cell;

use super::{MANY, tool};
use crate::model;
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Gc, List, Native, Outcome, Value, Vm, operators, throw};
use crate::stdlib::builtins::iteration::{Map, call_or_stop, sole_argument};
use crate::stdlib::types::iterator::{advance, foreign_iterator, iterator, iterator_type, iterators};
use crate::stdlib::types::tuple::collect_tuple;
use crate::syntax::operators::{BinaryKind, BinaryOp};

tool!(STAR_MAP = "starmap"(2, 2, |vm, args| Map::create(vm, &STAR_MAP, args[0], args[1], true)));
tool!(ACCUMULATE = "accumulate"(0, 2, Accumulate::create).with_keywords());
tool!(PAIRWISE = "pairwise"(0, MANY, Pairwise::create));
tool!(GROUP_BY = "groupby"(0, 2, GroupBy::create).with_keywords());
tool!(ZIP_LONGEST = "zip_longest"(0, MANY, ZipLongest::create).with_keywords());
static GROUP: BuiltinType = iterator_type("itertools._grouper", None);
static TEE: BuiltinType = iterator_type("itertools._tee", None);

fn unless_none(argument: Option<Value>) -> Option<Value> {
    argument.filter(|argument| !argument.is_none())
}

struct Accumulate {
    source: Cursor,
    function: Option<Value>,
    initial: Cell<Option<Value>>,
    total: Cell<Option<Value>>,
}

foreign_iterator!(Accumulate { source, function, initial, total }: ACCUMULATE);

impl Accumulate {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let names = ["iterable", "func", "initial"];
        let [iterable, function, initial] = model::parse_args(vm, "accumulate", args, names, 1)?.map(unless_none);
        let source = Cursor::over(vm, iterable.unwrap_or(Value::NONE))?;
        Ok(vm.new_object(Self { source, function, initial: Cell::new(initial), total: Cell::new(None) }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let Some(item) = self.initial.take().map_or_else(|| self.source.next(vm), |initial| Ok(Some(initial)))? else {
            return Ok(None);
        };
        let total = match (self.total.get(), self.function) {
            (None, _) => Some(item),
            (Some(total), Some(function)) => call_or_stop(vm, function, &[total, item])?,
            (Some(total), None) => Some(operators::binary(vm, BinaryOp::standard(BinaryKind::Add), total, item)?),
        };
        Ok(total.inspect(|_| self.total.set(total)))
    }
}

struct Pairwise {
    source: Cursor,
    last: Cell<Option<Value>>,
}

foreign_iterator!(Pairwise { source, last }: PAIRWISE);

impl Pairwise {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let iterable = sole_argument(vm, "pairwise", args)?;
        let source = Cursor::over(vm, iterable)?;
        Ok(vm.new_object(Self { source, last: Cell::new(None) }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        while let Some(item) = self.source.next_or_end(vm)? {
            if let Some(previous) = self.last.replace(Some(item)) {
                return Ok(Some(vm.new_tuple(&[previous, item]).into()));
            }
        }
        Ok(None)
    }
}

struct GroupBy {
    source: Cursor,
    function: Option<Value>,
    /// An item that has been read but not passed on.
    waiting: Cell<Option<Value>>,
    /// The key of the last item that was read.
    last_key: Cell<Option<Value>>,
    group_key: Cell<Option<Value>>,
    /// Counts the groups. Only the newest gives items.
    group_number: Cell<u64>,
    /// This very object, for its groups to hold.
    this: Cell<Value>,
}

foreign_iterator!(GroupBy { this, source, function, waiting, last_key, group_key }: GROUP_BY);

impl GroupBy {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let [iterable, function] = model::parse_args(vm, "groupby", args, ["iterable", "key"], 1)?.map(unless_none);
        let source = Cursor::over(vm, iterable.unwrap_or(Value::NONE))?;
        let [waiting, last_key, group_key] = Default::default();
        let (group_number, this) = (Cell::new(0), Cell::new(Value::NONE));
        let object = vm.new_object(Self { source, function, waiting, last_key, group_key, group_number, this });
        object.downcast::<Self>().inspect(|grouping| grouping.this.set(object));
        Ok(object)
    }

    /// The key of the waiting item, after reading one if need be, and whether it belongs to the current group.
    fn peek(&self, vm: &mut Vm) -> Outcome<Option<(Value, bool)>> {
        if self.waiting.get().is_none() {
            let Some(item) = self.source.next(vm)? else { return Ok(None) };
            let key = self.function.map_or(Ok(Some(item)), |function| call_or_stop(vm, function, &[item]))?;
            let Some(key) = key else { return Ok(None) };
            self.last_key.set(Some(key));
            self.waiting.set(Some(item));
        }
        let Some(key) = self.last_key.get() else { return Ok(None) };
        Ok(Some((key, self.group_key.get().map_or(Ok(false), |current| model::same_or_equal(vm, current, key))?)))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        self.group_number.set(self.group_number.get() + 1);
        while let Some((key, is_in_old_group)) = self.peek(vm)? {
            if !is_in_old_group {
                self.group_key.set(Some(key));
                let group = vm.new_object(Group { parent: self.this.get(), number: self.group_number.get() });
                return Ok(Some(vm.new_tuple(&[key, group]).into()));
            }
            self.waiting.set(None);
        }
        Ok(None)
    }
}

struct Group {
    parent: Value,
    number: u64,
}

foreign_iterator!(Group { parent }: GROUP);

impl Group {
    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let parent = self.parent.downcast::<GroupBy>().filter(|parent| parent.group_number.get() == self.number);
        let Some(parent) = parent else { return Ok(None) };
        Ok(parent.peek(vm)?.filter(|&(_, belongs)| belongs).and_then(|_| parent.waiting.take()))
    }
}

struct ZipLongest {
    /// `None` stands for one that has ended.
    iterators: Gc<List>,
    active: Cell<usize>,
    filler: Value,
}

foreign_iterator!(ZipLongest { iterators, filler }: ZIP_LONGEST);

impl ZipLongest {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        if args.named().any(|(name, _)| name != "fillvalue") {
            throw!(vm, TypeError, "zip_longest() got an unexpected keyword argument");
        }
        let (iterators, filler) = (iterators(vm, &args)?, args.keyword("fillvalue").unwrap_or(Value::NONE));
        Ok(vm.new_object(Self { iterators, active: Cell::new(args.len()), filler }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        if self.active.get() == 0 {
            return Ok(None);
        }
        let row = vm.empty_list();
        for (index, iterator) in self.iterators.iter().enumerate() {
            let item = advance(vm, iterator).inspect_err(|_| self.active.set(0))?;
            if item.is_none() && !iterator.is_none() {
                self.iterators.set(vm, index, Value::NONE)?;
                self.active.set(self.active.get().saturating_sub(1));
            }
            row.push(vm, item.unwrap_or(self.filler))?;
        }
        if self.active.get() == 0 { Ok(None) } else { Ok(Some(collect_tuple(vm, row.into())?.into())) }
    }
}

/// The copies walk one chain of links, so what all of them have passed is garbage.
struct Tee {
    source: Value,
    /// Empty until some copy gets this far, and then an item and the next link.
    link: Cell<Gc<List>>,
}

foreign_iterator!(Tee { source, link }: TEE);

pub fn tee(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let Ok(count) = usize::try_from(args.get(1).map_or(Ok(2), |&count| model::as_index(vm, count))?) else {
        throw!(vm, ValueError, "n must be >= 0");
    };
    vm.reserve(count.saturating_mul(size_of::<Value>() + size_of::<Tee>()))?;
    let (source, first, copies) = (iterator(vm, args[0])?, vm.empty_list(), vm.empty_list());
    for _ in 0..count {
        vm.check_interrupt()?;
        let copy = vm.new_object(Tee { source, link: Cell::new(first) });
        copies.push(vm, copy)?;
    }
    collect_tuple(vm, copies.into()).map(Value::from)
}

impl Tee {
    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let link = self.link.get();
        if link.is_empty() {
            let Some(item) = advance(vm, self.source)? else { return Ok(None) };
            let next = vm.empty_list().into();
            link.swap_contents(vm.new_list(&[item, next])?);
        }
        self.link.set(link.item(1).and_then(Value::as_list).unwrap_or(link));
        Ok(link.item(0))
    }
}
