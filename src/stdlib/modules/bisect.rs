//! The `bisect` module.

use std::cell::Cell;
use std::ops::Range;

use super::LibraryModule;
use crate::model;
use crate::runtime::{Args, Native, NativeFn, Outcome, Value, Vm, operators, throw};
use crate::stdlib::sort::{bisect, is_less};
use crate::syntax::operators::Rules;

pub static MODULE: LibraryModule = LibraryModule {
    functions: &[
        function("bisect_left", |vm, args| find::<false>(vm, "bisect_left", args)),
        function("bisect_right", |vm, args| find::<true>(vm, "bisect_right", args)),
        function("bisect", |vm, args| find::<true>(vm, "bisect_right", args)),
        function("insort_left", |vm, args| insert::<false>(vm, "insort_left", args)),
        function("insort_right", |vm, args| insert::<true>(vm, "insort_right", args)),
        function("insort", |vm, args| insert::<true>(vm, "insort_right", args)),
    ],
    ..LibraryModule::named("bisect")
};

const fn function(name: &'static str, call: NativeFn) -> Native {
    Native::function(name, 0, 4, call).with_keywords()
}

struct Search {
    sequence: Value,
    item: Value,
    range: Range<usize>,
    key: Option<Value>,
}

impl Search {
    #[inline]
    fn parse(vm: &mut Vm, name: &str, args: Args) -> Outcome<Self> {
        if let [sequence, item] = *args.values
            && let Some(list) = sequence.as_list().filter(|_| args.keywords.is_empty())
        {
            return Ok(Self { sequence, item, range: 0..list.len(), key: None });
        }
        let [sequence, item, low, high, key] = model::parse_args(vm, name, args, ["a", "x", "lo", "hi", "key"], 2)?;
        let [sequence, item] = [sequence, item].map(|required| required.unwrap_or(Value::NONE));
        let low = low.map_or(Ok(0), |low| model::as_index(vm, low))?;
        let high = high.filter(|high| !high.is_none()).map_or(Ok(-1), |high| model::as_index(vm, high))?;
        let Ok(low) = usize::try_from(low) else { throw!(vm, ValueError, "lo must be non-negative") };
        let high = if high == -1 { model::len(vm, sequence)? } else { high.max(0) as usize };
        Ok(Self { sequence, item, range: low..high, key: key.filter(|key| !key.is_none()) })
    }

    /// `AFTER_EQUALS` chooses the right end of a run of items that equal `sought`.
    #[inline]
    fn run<const AFTER_EQUALS: bool>(&self, vm: &mut Vm, sought: Value) -> Outcome<usize> {
        if let Some(list) = self.sequence.as_list().filter(|list| self.key.is_none() && self.range.end <= list.len()) {
            if let (Some(ints), Some(sought)) = (list.cells::<i64>(vm), sought.as_int()) {
                return Ok(among_numbers::<_, AFTER_EQUALS>(ints, self.range.clone(), sought));
            } else if let (Some(floats), Some(sought)) = (list.cells::<f64>(vm), sought.as_float()) {
                return Ok(among_numbers::<_, AFTER_EQUALS>(floats, self.range.clone(), sought));
            }
        }
        bisect(self.range.clone(), |index| {
            let item = operators::get_index(vm, Rules::Standard, self.sequence, Value::int(index as i64))?;
            let item = self.key.map_or(Ok(item), |key| vm.call(key, &[item]))?;
            if AFTER_EQUALS { Ok(!is_less(vm, sought, item)?) } else { is_less(vm, item, sought) }
        })
    }
}

/// Visits the same items as [`bisect`], which matters if they are not sorted, but without branches to mispredict.
#[inline]
fn among_numbers<T: Copy + PartialOrd, const AFTER_EQUALS: bool>(
    items: &[Cell<T>],
    range: Range<usize>,
    sought: T,
) -> usize {
    let Range { mut start, mut end } = range;
    while start < end {
        let middle = start + (end - start) / 2;
        let item = items[middle].get();
        let is_before = (if AFTER_EQUALS { sought < item } else { item < sought }) != AFTER_EQUALS;
        start = std::hint::select_unpredictable(is_before, middle + 1, start);
        end = std::hint::select_unpredictable(is_before, end, middle);
    }
    start
}

fn find<const AFTER_EQUALS: bool>(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let search = Search::parse(vm, name, args)?;
    Ok(Value::int(search.run::<AFTER_EQUALS>(vm, search.item)? as i64))
}

fn insert<const AFTER_EQUALS: bool>(vm: &mut Vm, name: &str, args: Args) -> Outcome<Value> {
    let search = Search::parse(vm, name, args)?;
    let sought = search.key.map_or(Ok(search.item), |key| vm.call(key, &[search.item]))?;
    let index = search.run::<AFTER_EQUALS>(vm, sought)?;
    match search.sequence.as_list() {
        Some(list) => list.insert(vm, index.min(list.len()), search.item)?,
        None => _ = model::call_method(vm, search.sequence, "insert", &[Value::int(index as i64), search.item])?,
    }
    Ok(Value::NONE)
}
