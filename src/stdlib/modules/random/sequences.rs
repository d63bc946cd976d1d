//! Random items of sequences.

use rustc_hash::FxHashSet;

use super::arguments;
use super::twister::Twister;
use crate::model::{self, number, type_name};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Args, Gc, List, Outcome, Tag, Value, Vm, operators, throw};
use crate::syntax::operators::{BinaryKind, BinaryOp, CompareKind, Rules};

#[inline]
fn item(vm: &mut Vm, sequence: Value, index: usize) -> Outcome<Value> {
    operators::get_index(vm, Rules::Standard, sequence, Value::int(index as i64))
}

#[inline]
fn index_below(twister: &Twister, len: usize) -> usize {
    twister.below(len as u64) as usize
}

/// A list of `count` results of `make`, which takes an index.
fn gather(vm: &mut Vm, count: usize, mut make: impl FnMut(&mut Vm, usize) -> Outcome<Value>) -> Outcome<Value> {
    vm.reserve(count)?;
    let list = vm.empty_list();
    for index in 0..count {
        vm.check_interrupt()?;
        let item = make(vm, index)?;
        list.push(vm, item)?;
    }
    Ok(list.into())
}

pub fn choice(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [sequence] = arguments(vm, "choice", args, ["seq"], 1)?;
    match model::len(vm, sequence)? {
        0 => throw!(vm, IndexError, "Cannot choose from an empty sequence"),
        len => item(vm, sequence, index_below(twister, len)),
    }
}

pub fn shuffle(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [sequence] = arguments(vm, "shuffle", args, ["x"], 1)?;
    for last in (1..model::len(vm, sequence)?).rev() {
        vm.check_interrupt()?;
        let chosen = index_below(twister, last + 1);
        if let Some(ints) = sequence.as_list().and_then(|list| list.cells::<i64>(vm)) {
            ints[last].swap(&ints[chosen]);
            continue;
        }
        for (index, value) in [(last, item(vm, sequence, chosen)?), (chosen, item(vm, sequence, last)?)] {
            operators::set_index(vm, Rules::Standard, sequence, Value::int(index as i64), value)?;
        }
    }
    Ok(Value::NONE)
}

fn running_totals(vm: &mut Vm, weights: Value) -> Outcome<Gc<List>> {
    let (totals, cursor, mut total) = (vm.empty_list(), Cursor::over(vm, weights)?, None);
    while let Some(weight) = cursor.next(vm)? {
        let add = |total| operators::binary(vm, BinaryOp::standard(BinaryKind::Add), total, weight);
        let sum = total.map_or(Ok(weight), add)?;
        totals.push(vm, sum)?;
        total = Some(sum);
    }
    Ok(totals)
}

/// The index of the first of `totals` that exceeds `point`, or else of the last.
fn interval_of(vm: &mut Vm, totals: Gc<List>, point: Value) -> Outcome<usize> {
    let (mut low, mut high) = (0, totals.len() - 1);
    while low < high {
        let middle = low.midpoint(high);
        if model::holds(vm, CompareKind::Lt, point, totals.item(middle).unwrap_or(Value::NONE))? {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    Ok(low)
}

pub fn choices(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [population, weights, totals, count] =
        arguments(vm, "choices", args, ["population", "weights", "cum_weights", "k"], 1)?;
    let len = model::len(vm, population)?;
    let count = if count.is_none() { 1 } else { model::as_index(vm, count)?.max(0) as usize };
    let totals = match (weights.is_none(), totals.is_none()) {
        (true, true) => {
            return gather(vm, count, |vm, _| item(vm, population, (twister.float() * len as f64) as usize));
        }
        (true, false) => totals.as_list().map_or_else(|| vm.collect_list(totals), Ok)?,
        (false, true) if number::is_int(weights) => {
            throw!(vm, TypeError, "The number of choices must be a keyword argument: k={}", model::repr(vm, weights)?)
        }
        (false, true) => running_totals(vm, weights)?,
        (false, false) => throw!(vm, TypeError, "Cannot specify both weights and cumulative weights"),
    };
    if totals.len() != len {
        throw!(vm, ValueError, "The number of weights does not match the population");
    }
    let total = model::get_index(vm, totals.into(), Value::int(-1))?;
    let total = operators::binary(vm, BinaryOp::standard(BinaryKind::Add), total, Value::float(0.0))?;
    let total = number::real(vm, total)?;
    if total <= 0.0 || !total.is_finite() {
        throw!(
            vm,
            ValueError,
            "Total of weights must be {}",
            if total <= 0.0 { "greater than zero" } else { "finite" }
        );
    }
    gather(vm, count, |vm, _| {
        let index = interval_of(vm, totals, (twister.float() * total).into())?;
        item(vm, population, index)
    })
}

pub fn sample(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [population, count, repeats] = arguments(vm, "sample", args, ["population", "k", "counts"], 2)?;
    let is_sequence = matches!(population.tag(), Tag::List | Tag::Tuple | Tag::Range | Tag::Str | Tag::Array)
        || population.tag() != Tag::Dict
            && !population.tag().has_dtype()
            && model::find_special(vm, population, model::Special::GetItem).is_some();
    if !is_sequence {
        throw!(vm, TypeError, "Population must be a sequence.  For dicts or sets, use sorted(d).");
    }
    let len = model::len(vm, population)?;
    if repeats.is_none() {
        return sample_indices(vm, twister, len, count, |vm, index| item(vm, population, index));
    }
    let totals = running_totals(vm, repeats)?;
    if totals.len() != len {
        throw!(vm, ValueError, "The number of counts does not match the population");
    }
    let total = model::get_index(vm, totals.into(), Value::int(-1))?;
    if !number::is_int(total) {
        throw!(vm, TypeError, "Counts must be integers");
    }
    let total @ 1.. = model::as_index(vm, total)? else {
        throw!(vm, ValueError, "Total of counts must be greater than zero");
    };
    sample_indices(vm, twister, total as usize, count, |vm, position| {
        let index = interval_of(vm, totals, Value::int(position as i64))?;
        item(vm, population, index)
    })
}

/// The items at `count` different indices below `len`.
fn sample_indices(
    vm: &mut Vm,
    twister: &Twister,
    len: usize,
    count: Value,
    item: impl Fn(&mut Vm, usize) -> Outcome<Value>,
) -> Outcome<Value> {
    let Some(count) = model::try_integer(vm, count)? else {
        throw!(vm, TypeError, "can't multiply sequence by non-int of type '{}'", type_name(vm, count));
    };
    let Some(count) = count.as_int().and_then(|count| usize::try_from(count).ok()).filter(|&count| count <= len) else {
        throw!(vm, ValueError, "Sample larger than population or is negative");
    };
    vm.reserve(count.saturating_mul(2 * size_of::<usize>()))?;
    // The two methods draw differently, so choose as CPython does: whichever of a list and a set it finds smaller.
    let set_size = 21 + if count > 5 { 4 << ((3 * count - 1).ilog2() & !1) } else { 0 };
    if len <= set_size {
        vm.reserve(len * size_of::<usize>())?;
        let mut pool: Vec<_> = (0..len).collect();
        return gather(vm, count, |vm, taken| item(vm, pool.swap_remove(index_below(twister, len - taken))));
    }
    vm.reserve_scratch(count * 3 * size_of::<usize>())?;
    let mut taken = FxHashSet::with_capacity_and_hasher(count, Default::default());
    gather(vm, count, |vm, _| {
        loop {
            let index = index_below(twister, len);
            if taken.insert(index) {
                return item(vm, index);
            }
        }
    })
}
