//! The iterators that lengthen their input, or need none.

use std::cell::Cell;

use super::{MANY, tool};
use crate::model::{self, Special};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Gc, List, Native, Outcome, Value, Vm, operators, throw};
use crate::stdlib::builtins::iteration::sole_argument;
use crate::stdlib::types::iterator::{foreign_iterator, iterator_type};
use crate::syntax::operators::{BinaryKind, BinaryOp};

tool!(COUNT = "count"(0, 2, Count::create).with_keywords(), &[Native::method("__repr__", 0, 0, Count::repr)]);
tool!(REPEAT = "repeat"(0, 2, Repeat::create).with_keywords(), &[Native::method("__repr__", 0, 0, Repeat::repr)]);
tool!(CYCLE = "cycle"(0, MANY, Cycle::create));
tool!(CHAIN = "chain"(0, MANY, Chain::of_arguments), &[Native::function("from_iterable", 1, 1, Chain::of_iterable)]);

struct Count {
    next: Cell<Value>,
    stride: Value,
}

foreign_iterator!(Count { next, stride }: COUNT);

impl Count {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let [start, step] = model::parse_args(vm, "count", args, ["start", "step"], 0)?;
        let [start, stride] = [start.unwrap_or(Value::int(0)), step.unwrap_or(Value::int(1))];
        for number in [start, stride] {
            let converts = |special| model::find_special(vm, number, special).is_some();
            let is_builtin = number.as_number().is_some() || number.to_big().is_some() || number.as_complex().is_some();
            if !is_builtin && ![Special::Index, Special::Int, Special::Float].into_iter().any(converts) {
                throw!(vm, TypeError, "a number is required");
            }
        }
        Ok(vm.new_object(Self { next: Cell::new(start.as_int_or_bool().map_or(start, Value::int)), stride }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let after = operators::binary(vm, BinaryOp::standard(BinaryKind::Add), self.next.get(), self.stride)?;
        Ok(Some(self.next.replace(after)))
    }

    fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let count: &Self = args[0].downcast().ok_or_else(|| model::wrong_receiver(vm, COUNT.name, args[0]))?;
        call_repr(vm, "count", count.next.get(), Some(count.stride).filter(|stride| stride.as_int() != Some(1)))
    }
}

fn call_repr(vm: &mut Vm, name: &str, first: Value, second: Option<Value>) -> Outcome<Value> {
    let text = match (model::repr(vm, first)?, second) {
        (first, Some(second)) => format!("{name}({first}, {})", model::repr(vm, second)?),
        (first, None) => format!("{name}({first})"),
    };
    Ok(vm.str_value(&text))
}

struct Repeat {
    item: Value,
    remaining: Cell<Option<i64>>,
}

foreign_iterator!(Repeat { item }: REPEAT);

impl Repeat {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let [item, times] = model::parse_args(vm, "repeat", args, ["object", "times"], 1)?;
        let times = times.map(|times| model::as_index(vm, times)).transpose()?;
        let remaining = Cell::new(times.map(|times| times.max(0)));
        Ok(vm.new_object(Self { item: item.unwrap_or(Value::NONE), remaining }))
    }

    fn step(&self, _: &mut Vm) -> Outcome<Option<Value>> {
        if self.remaining.get() == Some(0) {
            return Ok(None);
        }
        self.remaining.set(self.remaining.get().map(|remaining| remaining - 1));
        Ok(Some(self.item))
    }

    fn repr(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let repeat: &Self = args[0].downcast().ok_or_else(|| model::wrong_receiver(vm, REPEAT.name, args[0]))?;
        call_repr(vm, "repeat", repeat.item, repeat.remaining.get().map(Value::int))
    }
}

struct Cycle {
    source: Cursor,
    saved: Gc<List>,
    /// The next saved item, once the source has ended.
    replay: Cell<Option<usize>>,
}

foreign_iterator!(Cycle { source, saved }: CYCLE);

impl Cycle {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let iterable = sole_argument(vm, "cycle", args)?;
        let cycle = Self { source: Cursor::over(vm, iterable)?, saved: vm.empty_list(), replay: Cell::new(None) };
        Ok(vm.new_object(cycle))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        if self.replay.get().is_none()
            && let Some(item) = self.source.next(vm)?
        {
            self.saved.push(vm, item)?;
            return Ok(Some(item));
        }
        let index = self.replay.get().filter(|&index| index < self.saved.len()).unwrap_or(0);
        self.replay.set(Some(index + 1));
        Ok(self.saved.item(index))
    }
}

struct Chain {
    parts: Cursor,
    current: Cursor,
}

foreign_iterator!(Chain { parts, current }: CHAIN);

impl Chain {
    fn of_arguments(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let parts = vm.new_tuple(&args).into();
        Self::of_iterable(vm, Args::positional(&[parts]))
    }

    fn of_iterable(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let parts = Cursor::over(vm, args[0])?;
        Ok(vm.new_object(Self { parts, current: Cursor::over_iterator(Value::NONE) }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        loop {
            if let Some(item) = self.current.next(vm)? {
                return Ok(Some(item));
            }
            self.current.end();
            let Some(part) = self.parts.next_or_end(vm)? else { return Ok(None) };
            let Cursor { source, position, extra } = Cursor::over(vm, part).inspect_err(|_| self.parts.end())?;
            self.current.source.swap(&source);
            self.current.position.swap(&position);
            self.current.extra.swap(&extra);
        }
    }
}
