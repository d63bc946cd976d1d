//! The built-ins that make and advance iterators.

use std::cell::Cell;

use smallvec::SmallVec;

use crate::model::{self, Special};
use crate::runtime::iteration::{Cursor, IterKind};
use crate::runtime::{Args, BuiltinType, Exc, Gc, Intrinsic, Iter, List, Native, Outcome, Value, View, Vm, throw};
use crate::stdlib::types::iterator::{advance, foreign_iterator, iterator, iterator_type, iterators, reverse_sequence};
use crate::stdlib::types::range;
use crate::stdlib::types::tuple::collect_tuple;

const MANY: usize = Native::ANY_NUMBER;
/// So many cursors fit the native stack, where the collector sees them. Wider zips hold iterator objects.
const INLINE_CURSORS: usize = 8;
const _: () = assert!(INLINE_CURSORS <= Iter::MAX_CURSORS);

pub static FUNCTIONS: &[Native] = &[
    Native::function("iter", 1, 2, iter).intrinsic(Intrinsic::Iter),
    Native::function("next", 1, 2, next).intrinsic(Intrinsic::Next),
];

pub static ENUMERATE: BuiltinType = iterator_type(
    "enumerate",
    Some(&Native::function("enumerate", 0, 2, enumerate).with_keywords().intrinsic(Intrinsic::Enumerate)),
);
pub static ZIP: BuiltinType =
    iterator_type("zip", Some(&Native::function("zip", 0, MANY, zip).with_keywords().intrinsic(Intrinsic::Zip)));
pub static REVERSED: BuiltinType =
    iterator_type("reversed", Some(&Native::function("reversed", 0, MANY, reversed).intrinsic(Intrinsic::Reversed)));
pub static MAP: BuiltinType = iterator_type("map", Some(&Native::function("map", 0, MANY, map)));
pub static FILTER: BuiltinType =
    iterator_type("filter", Some(&Native::function("filter", 2, 2, |vm, args| filter(vm, args, &FILTER, true))));
static CALLABLE_ITERATOR: BuiltinType = iterator_type("callable_iterator", None);

fn iter(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [function, sentinel] = *args else { return iterator(vm, args[0]) };
    if !model::is_callable(vm, function) {
        throw!(vm, TypeError, "iter(v, w): v must be callable");
    }
    Ok(vm.new_object(CallUntil { function: Cell::new(Some(function)), sentinel }))
}

struct CallUntil {
    function: Cell<Option<Value>>,
    sentinel: Value,
}

foreign_iterator!(CallUntil { function, sentinel }: CALLABLE_ITERATOR);

impl CallUntil {
    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let Some(function) = self.function.get() else { return Ok(None) };
        match call_or_stop(vm, function, &[])? {
            Some(item) if !model::same_or_equal(vm, self.sentinel, item)? => return Ok(Some(item)),
            _ => self.function.set(None),
        }
        Ok(None)
    }
}

/// A `StopIteration` from a function that an iterator calls ends that iterator.
#[inline]
pub fn call_or_stop(vm: &mut Vm, function: Value, args: &[Value]) -> Outcome<Option<Value>> {
    match vm.call(function, args) {
        Err(raised) if model::pending_is(vm, &raised, Exc::StopIteration) => {
            vm.take_pending(raised);
            Ok(None)
        }
        result => result.map(Some),
    }
}

fn next(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let (iterator, default) = (args[0], args.get(1).copied());
    let item = match iterator.view() {
        View::Generator(_) | View::Iter(_) => advance(vm, iterator)?,
        View::Object(object) if let Some(item) = object.inner().next(vm) => item?,
        _ => match model::find_special(vm, iterator, Special::Next) {
            // The script's own `StopIteration` passes through, with its arguments.
            Some(_) if default.is_none() => model::call_special(vm, iterator, Special::Next, &[])?,
            Some(_) => advance(vm, iterator)?,
            None => throw!(vm, TypeError, "'{}' object is not an iterator", model::type_name(vm, iterator)),
        },
    };
    item.or(default).ok_or_else(|| {
        let returned = iterator.as_generator().map(|generator| generator.replace_result(Value::NONE));
        model::throw_with(vm, Exc::StopIteration, returned.filter(|result| !result.is_none()).as_slice())
    })
}

fn enumerate(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [iterable, start] = model::parse_args(vm, "enumerate", args, ["iterable", "start"], 0)?;
    let Some(iterable) = iterable else { throw!(vm, TypeError, "enumerate() missing required argument 'iterable'") };
    let start = start.map_or(Ok(Value::int(0)), |start| model::as_integer(vm, start))?;
    let cursor = Cursor::over(vm, iterable)?;
    Ok(vm.new_iter(IterKind::Enumerate, start, &[cursor]))
}

fn zip(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [strict] = model::parse_keywords(vm, "zip", args, ["strict"])?;
    let is_strict = strict.map_or(Ok(false), |strict| model::truth(vm, strict))?;
    if is_strict || args.len() > INLINE_CURSORS {
        let iterators = iterators(vm, &args)?;
        return Ok(vm.new_object(Zip { iterators, is_strict }));
    }
    let mut cursors = SmallVec::<[Cursor; INLINE_CURSORS]>::new();
    for &iterable in args.iter() {
        cursors.push(Cursor::over(vm, iterable)?);
    }
    Ok(vm.new_iter(IterKind::Zip, Value::NONE, &cursors))
}

struct Zip {
    iterators: Gc<List>,
    is_strict: bool,
}

foreign_iterator!(Zip { iterators }: ZIP);

impl Zip {
    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let row = vm.try_tuple_from(self.iterators.len(), |vm, index| {
            let item = advance(vm, self.iterators.item(index).expect("nobody else has the list"))?;
            if item.is_none() && self.is_strict {
                self.check_lengths(vm, index)?;
            }
            Ok(item)
        })?;
        Ok(row.filter(|row| !row.is_empty()).map(Value::from))
    }

    fn check_lengths(&self, vm: &mut Vm, ended: usize) -> Outcome<()> {
        let mismatch = |vm: &mut Vm, index: usize, how: &str| {
            let earlier = if index == 1 { "argument 1".to_owned() } else { format!("arguments 1-{index}") };
            throw!(vm, ValueError, "zip() argument {} is {how} than {earlier}", index + 1)
        };
        if ended > 0 {
            return mismatch(vm, ended, "shorter");
        }
        for (index, iterator) in self.iterators.iter().enumerate().skip(1) {
            if advance(vm, iterator)?.is_some() {
                return mismatch(vm, index, "longer");
            }
        }
        Ok(())
    }
}

/// For the callables whose complaint about their arguments is not worded as a one-argument function's is.
pub fn sole_argument(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let [argument] = *args else { throw!(vm, TypeError, "{name} expected 1 argument, got {}", args.len()) };
    Ok(argument)
}

fn reversed(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let sequence = sole_argument(vm, "reversed", args)?;
    match sequence.view() {
        View::List(_) | View::Array(_) | View::Tuple(_) => return reverse_sequence(vm, args),
        View::Range(range) => return range::reverse(vm, range),
        View::Str(text) => {
            vm.reserve_str(text.as_str().len())?;
            let backwards = vm.str_value(&text.as_str().chars().rev().collect::<String>());
            return iterator(vm, backwards);
        }
        _ => {}
    }
    match model::find_special(vm, sequence, Special::Reversed) {
        Some(method) if !method.is_none() => {
            Ok(model::call_special(vm, sequence, Special::Reversed, &[])?.unwrap_or(Value::NONE))
        }
        None if model::find_special(vm, sequence, Special::GetItem).is_some() => {
            let remaining = Cell::new(model::len(vm, sequence)?);
            Ok(vm.new_object(Countdown { sequence, remaining }))
        }
        _ => throw!(vm, TypeError, "'{}' object is not reversible", model::type_name(vm, sequence)),
    }
}

/// Reverses anything that has a length and can be indexed.
struct Countdown {
    sequence: Value,
    remaining: Cell<usize>,
}

foreign_iterator!(Countdown { sequence }: REVERSED);

impl Countdown {
    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let Some(index) = self.remaining.take().checked_sub(1) else { return Ok(None) };
        match model::get_index(vm, self.sequence, Value::int(index as i64)) {
            Err(raised)
                if [Exc::IndexError, Exc::StopIteration].iter().any(|&end| model::pending_is(vm, &raised, end)) =>
            {
                vm.take_pending(raised);
                Ok(None)
            }
            result => result.map(Some).inspect(|_| self.remaining.set(index)),
        }
    }
}

fn map(vm: &mut Vm, args: Args) -> Outcome<Value> {
    match *args {
        [] | [_] => throw!(vm, TypeError, "map() must have at least two arguments."),
        [function, iterable] => Map::create(vm, &MAP, function, iterable, false),
        [function, ref iterables @ ..] => {
            let rows = zip(vm, Args::positional(iterables))?;
            Map::create(vm, &MAP, function, rows, true)
        }
    }
}

pub struct Map {
    kind: &'static BuiltinType,
    function: Value,
    source: Cursor,
    /// Each item is a whole list of arguments.
    spreads: bool,
}

foreign_iterator!(Map { function, source }: self.kind);

impl Map {
    pub fn create(
        vm: &mut Vm,
        kind: &'static BuiltinType,
        function: Value,
        iterable: Value,
        spreads: bool,
    ) -> Outcome<Value> {
        let source = Cursor::over(vm, iterable)?;
        Ok(vm.new_object(Self { kind, function, source, spreads }))
    }

    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        let Some(item) = self.source.next(vm)? else { return Ok(None) };
        let args = if self.spreads { &*collect_tuple(vm, item)?.contents() } else { &[item] };
        call_or_stop(vm, self.function, args)
    }
}

/// Keeps the items of `args[1]` for which the truth of the test `args[0]` is as `wanted`.
pub fn filter(vm: &mut Vm, args: Args, kind: &'static BuiltinType, wanted: bool) -> Outcome<Value> {
    let source = Cursor::over(vm, args[1])?;
    Ok(vm.new_object(Filter { kind, test: args[0], source, wanted }))
}

struct Filter {
    kind: &'static BuiltinType,
    test: Value,
    source: Cursor,
    wanted: bool,
}

foreign_iterator!(Filter { test, source }: self.kind);

impl Filter {
    fn step(&self, vm: &mut Vm) -> Outcome<Option<Value>> {
        while let Some(item) = self.source.next(vm)? {
            let verdict = if self.test.is_none() { Some(item) } else { call_or_stop(vm, self.test, &[item])? };
            let Some(verdict) = verdict else { break };
            if verdict.as_bool().map_or_else(|| model::truth(vm, verdict), Ok)? == self.wanted {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }
}
