//! The iterators that pass on only some of their input.

use std::cell::Cell;

use super::tool;
use crate::model;
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, BuiltinType, Native, Outcome, Value, Vm, throw};
use crate::stdlib::builtins::iteration::{call_or_stop, filter};
use crate::stdlib::types::iterator::{foreign_iterator, iterator_type};

tool!(ISLICE = "islice"(2, 4, Slice::create));
tool!(COMPRESS = "compress"(0, 2, Compress::create).with_keywords());
tool!(DROP_WHILE = "dropwhile"(2, 2, DropWhile::create));
tool!(TAKE_WHILE = "takewhile"(2, 2, TakeWhile::create));
tool!(FILTER_FALSE = "filterfalse"(2, 2, |vm, args| filter(vm, args, &FILTER_FALSE, false)));

struct Slice {
    source: Cursor,
    consumed: Cell<i64>,
    /// The position of the next item to pass on.
    wanted: Cell<i64>,
    stop: i64,
    stride: i64,
}

foreign_iterator!(Slice { source }: ISLICE);

impl Slice {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        const BOUNDS: &str = "must be None or an integer: 0 <= x <= sys.maxsize.";
        let mut number = |at: Option<&Value>, default: i64| match at.filter(|given| !given.is_none()) {
            Some(&given) => Ok(model::try_integer(vm, given)?.and_then(Value::as_int).unwrap_or(-1)),
            None => Ok(default),
        };
        let (start, stop) = if args.len() == 2 { (None, args.get(1)) } else { (args.get(1), args.get(2)) };
        let (stop, start, stride) = (number(stop, i64::MAX)?, number(start, 0)?, number(args.get(3), 1)?);
        if stop == -1 {
            throw!(vm, ValueError, "Stop argument for islice() {BOUNDS}");
        } else if start < 0 || stop < 0 {
            throw!(vm, ValueError, "Indices for islice() {BOUNDS}");
        } else if stride < 1 {
            throw!(vm, ValueError, "Step for islice() must be a positive integer or None.");
        }
        let source = Cursor::over(vm, args[0])?;
        Ok(vm.new_object(Self { source, consumed: Cell::new(0), wanted: Cell::new(start), stop, stride }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        while self.consumed.get() < self.wanted.get().max(self.stop)
            && let Some(item) = self.source.next_or_end(vm)?
        {
            if self.consumed.replace(self.consumed.get() + 1) == self.wanted.get() {
                self.wanted.set(self.wanted.get().saturating_add(self.stride).min(self.stop));
                return Ok(Some(item));
            }
        }
        self.source.end();
        Ok(None)
    }
}

struct Compress {
    data: Cursor,
    selectors: Cursor,
}

foreign_iterator!(Compress { data, selectors }: COMPRESS);

impl Compress {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let given = model::parse_args(vm, "compress", args, ["data", "selectors"], 2)?;
        let [data, selectors] = given.map(|given| given.unwrap_or(Value::NONE));
        let compress = Self { data: Cursor::over(vm, data)?, selectors: Cursor::over(vm, selectors)? };
        Ok(vm.new_object(compress))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        while let Some(item) = self.data.next(vm)?
            && let Some(selector) = self.selectors.next(vm)?
        {
            if model::truth(vm, selector)? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }
}

/// `None` if the test raises `StopIteration`.
fn passes(vm: &mut Vm, test: Value, item: Value) -> Outcome<Option<bool>> {
    call_or_stop(vm, test, &[item])?.map(|verdict| model::truth(vm, verdict)).transpose()
}

struct DropWhile {
    /// Gone once an item has failed it.
    test: Cell<Option<Value>>,
    source: Cursor,
}

foreign_iterator!(DropWhile { test, source }: DROP_WHILE);

impl DropWhile {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let source = Cursor::over(vm, args[1])?;
        Ok(vm.new_object(Self { test: Cell::new(Some(args[0])), source }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        while let Some(item) = self.source.next(vm)?
            && let Some(is_dropped) = self.test.get().map_or(Ok(Some(false)), |test| passes(vm, test, item))?
        {
            if !is_dropped {
                self.test.set(None);
                return Ok(Some(item));
            }
        }
        Ok(None)
    }
}

struct TakeWhile {
    test: Value,
    source: Cursor,
}

foreign_iterator!(TakeWhile { test, source }: TAKE_WHILE);

impl TakeWhile {
    fn create(vm: &mut Vm, args: Args) -> Outcome<Value> {
        let source = Cursor::over(vm, args[1])?;
        Ok(vm.new_object(Self { test: args[0], source }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let Some(item) = self.source.next(vm)? else { return Ok(None) };
        match passes(vm, self.test, item)? {
            Some(true) => return Ok(Some(item)),
            Some(false) => self.source.end(),
            None => {}
        }
        Ok(None)
    }
}
