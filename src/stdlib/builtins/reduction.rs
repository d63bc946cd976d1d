//! The built-ins that consume a whole iterable.

use std::cell::Cell;

use crate::model;
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Array, Gc, Intrinsic, List, Native, Outcome, Value, View, Vm, operators, throw};
use crate::stdlib::sort::{SortOptions, plain_order, sort_list};
use crate::stdlib::types::range::progression;
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, Truth};

const MANY: usize = Native::ANY_NUMBER;

pub static FUNCTIONS: &[Native] = &[
    Native::function("sum", 0, 2, sum).with_keywords(),
    Native::function("min", 1, MANY, extreme::<false>)
        .with_keywords()
        .isolated()
        .intrinsic(Intrinsic::Min { promotes: false }),
    Native::function("max", 1, MANY, extreme::<true>)
        .with_keywords()
        .isolated()
        .intrinsic(Intrinsic::Max { promotes: false }),
    Native::function("any", 1, 1, |vm, args| finds_truth(vm, args[0], true).map(Value::bool)),
    Native::function("all", 1, 1, |vm, args| finds_truth(vm, args[0], false).map(|found| Value::bool(!found))),
    Native::function("sorted", 0, MANY, sorted).with_keywords(),
];

/// The items of a list or an array, which may be unboxed.
fn stored_items(iterable: Value) -> Option<Gc<List>> {
    iterable.as_list().or(iterable.as_array().map(|array| array.items()))
}

fn sum(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let [Some(iterable), start] = model::parse_args(vm, "sum", args, ["", "start"], 0)? else {
        throw!(vm, TypeError, "sum() takes at least 1 positional argument (0 given)");
    };
    let mut total = start.unwrap_or(Value::int(0));
    if let Some(total) = stored_items(iterable).and_then(|items| sum_unboxed(vm, items, total)) {
        return Ok(total);
    }
    if let (Some(range), Some(start)) = (iterable.as_range(), total.as_int()) {
        let [first, step, len] = progression(vm, range)?;
        return Ok(vm.int_value((first * 2 + step * (&len - 1)) * len / 2 + start));
    }
    let cursor = Cursor::over(vm, iterable)?;
    match total.unwrapped().view() {
        View::Str(_) => throw!(vm, TypeError, "sum() can't sum strings [use ''.join(seq) instead]"),
        View::Array(array) if array.type_code() <= Array::BYTE_ARRAY => {
            throw!(vm, TypeError, "sum() can't sum {} [use b''.join(seq) instead]", model::type_name(vm, total));
        }
        _ => {}
    }
    while let Some(item) = cursor.next(vm)? {
        total = operators::binary(vm, BinaryOp::standard(BinaryKind::Add), total, item)?;
    }
    Ok(total)
}

fn sum_unboxed(vm: &mut Vm, items: Gc<List>, start: Value) -> Option<Value> {
    if let Some(floats) = items.cells::<f64>(vm).filter(|floats| !floats.is_empty()) {
        return Some(
            floats
                .iter()
                .fold(start.as_number()?, |total, float| crate::runtime::numeric::float_add(total, float.get()))
                .into(),
        );
    }
    let start = i128::from(start.as_int()?);
    let total = match (items.cells::<i64>(vm), items.cells::<bool>(vm)) {
        (Some(ints), _) => ints.iter().map(|int| i128::from(int.get())).sum(),
        (_, Some(bools)) => i128::from(bools.iter().map(|bool| u64::from(bool.get())).sum::<u64>()),
        _ => i128::from(items.cells::<u8>(vm)?.iter().map(|byte| u64::from(byte.get())).sum::<u64>()),
    };
    Some(vm.int_value(start + total))
}

/// The best item so far. The first stays until another plainly beats it, so a NaN neither wins nor loses.
struct Contest<const MAX: bool> {
    key: Option<Value>,
    /// The item and its key.
    best: Option<(Value, Value)>,
}

impl<const MAX: bool> Contest<MAX> {
    #[inline]
    fn enter(&mut self, vm: &mut Vm, item: Value) -> Outcome<()> {
        let key = self.key.map_or(Ok(item), |key| vm.call(key, &[item]))?;
        let wins = match self.best.map(|(_, best)| (plain_order(key, best), best)) {
            None => true,
            Some((Some(order), _)) => (if MAX { order } else { order.reverse() }).is_gt(),
            Some((None, best)) => model::holds(vm, if MAX { CompareKind::Gt } else { CompareKind::Lt }, key, best)?,
        };
        if wins {
            self.best = Some((item, key));
        }
        Ok(())
    }

    fn among<T: Copy + PartialOrd + Into<Value>>(items: Option<&[Cell<T>]>) -> Option<Value> {
        let better = |best: T, item: T| if (MAX && item > best) || (!MAX && item < best) { item } else { best };
        items?.iter().map(Cell::get).reduce(better).map(T::into)
    }
}

fn extreme<const MAX: bool>(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if let (&[first, second], []) = (args.values, args.keywords)
        && let Some(wins) =
            crate::runtime::numeric::compare(if MAX { CompareKind::Gt } else { CompareKind::Lt }, second, first)
    {
        return Ok(if wins { second } else { first });
    }
    any_extreme::<MAX>(vm, args)
}

#[inline(never)]
fn any_extreme<const MAX: bool>(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let name = if MAX { "max" } else { "min" };
    let [key, default] = model::parse_keywords(vm, name, args, ["key", "default"])?;
    let mut contest = Contest::<MAX> { key: key.filter(|key| !key.is_none()), best: None };
    if args.len() > 1 {
        if default.is_some() {
            throw!(vm, TypeError, "Cannot specify a default for {name}() with multiple positional arguments");
        }
        args.iter().try_for_each(|&item| contest.enter(vm, item))?;
    } else if let Some(items) = stored_items(args[0]).filter(|_| contest.key.is_none())
        && let Some(best) =
            Contest::<MAX>::among(items.cells::<i64>(vm)).or_else(|| Contest::<MAX>::among(items.cells::<f64>(vm)))
    {
        return Ok(best);
    } else if let Some(text) = args[0].as_str() {
        // A cursor would reach a safepoint, which an isolated native must not do when it is given a string.
        for character in text.as_str().chars() {
            let item = vm.char_value(character);
            contest.enter(vm, item)?;
        }
    } else {
        let cursor = Cursor::over(vm, args[0])?;
        while let Some(item) = cursor.next(vm)? {
            contest.enter(vm, item)?;
        }
    }
    match contest.best.map(|(item, _)| item).or(default) {
        Some(best) => Ok(best),
        None => throw!(vm, ValueError, "{name}() arg is an empty sequence"),
    }
}

/// Whether some item has the `wanted` truth.
fn finds_truth(vm: &mut Vm, iterable: Value, wanted: bool) -> Outcome<bool> {
    if let Some(bools) = stored_items(iterable).and_then(|items| items.cells::<bool>(vm)) {
        return Ok(bools.iter().any(|bool| bool.get() == wanted));
    }
    let cursor = Cursor::over(vm, iterable)?;
    while let Some(item) = cursor.next(vm)? {
        if operators::truth(vm, Truth::Standard, item)? == wanted {
            return Ok(true);
        }
    }
    Ok(false)
}

fn sorted(vm: &mut Vm, args: Args) -> Outcome<Value> {
    let iterable = super::iteration::sole_argument(vm, "sorted", args)?;
    let list = vm.collect_list(iterable)?;
    let options = SortOptions::from_keywords(vm, args)?;
    sort_list(vm, list, options)?;
    Ok(list.into())
}
