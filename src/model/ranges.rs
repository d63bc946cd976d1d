//! A range as a sequence. The arithmetic is on big integers, which allocate nothing up to 128 bits.

use dashu_int::IBig;

use super::number::big::{bit_length, reserve_bits};
use super::{Slice, same_or_equal};
use crate::runtime::iteration::Cursor;
use crate::runtime::{Gc, Outcome, Range, Value, Vm, throw};

pub(super) fn big(integer: Value) -> IBig {
    integer.to_big().expect("the value is an integer").into_owned()
}

fn count(range: Gc<Range>) -> IBig {
    let step = big(range.step);
    let distance = big(range.stop) - big(range.start) + &step - step.signum();
    (distance / step).max(IBig::ZERO)
}

/// Call it before arithmetic on the bounds, which may be huge.
fn reserve(vm: &mut Vm, range: Gc<Range>) -> Outcome<()> {
    let parts = [range.start, range.stop, range.step].into_iter().filter_map(Value::as_big_int);
    parts.map(|part| bit_length(&part.0)).max().map_or(Ok(()), |bits| reserve_bits(vm, 2 * bits))
}

pub fn range_len(vm: &mut Vm, range: Gc<Range>) -> Outcome<Value> {
    reserve(vm, range)?;
    Ok(vm.int_value(count(range)))
}

fn nth(range: Gc<Range>, index: IBig) -> IBig {
    big(range.start) + index * big(range.step)
}

pub(super) fn item(vm: &mut Vm, range: Gc<Range>, index: Value) -> Outcome<Value> {
    reserve(vm, range)?;
    let (count, index) = (count(range), big(index));
    let index = if index < IBig::ZERO { index + &count } else { index };
    if index < IBig::ZERO || index >= count {
        throw!(vm, IndexError, "range object index out of range");
    }
    Ok(vm.int_value(nth(range, index)))
}

pub(super) fn slice(vm: &mut Vm, range: Gc<Range>, slice: &Slice) -> Outcome<Value> {
    reserve(vm, range)?;
    let [start, stop, step] = slice.exact_indices(vm, count(range))?;
    let [start, stop, step] =
        [nth(range, start), nth(range, stop), step * big(range.step)].map(|part| vm.int_value(part));
    Ok(vm.range_value(start, stop, step))
}

pub(super) fn contains(vm: &mut Vm, range: Gc<Range>, item: Value) -> Outcome<bool> {
    if let Some(((start, stop, 1), item)) = range.small().zip(item.as_int()) {
        return Ok((start..stop).contains(&item));
    }
    if let Some(item) = item.to_big() {
        reserve(vm, range)?;
        let (offset, step) = (&*item - big(range.start), big(range.step));
        let index = &offset / &step;
        return Ok(&index * step == offset && index >= IBig::ZERO && index < count(range));
    }
    let cursor = Cursor::over(vm, range.into())?;
    while let Some(next) = cursor.next(vm)? {
        if same_or_equal(vm, next, item)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A tuple that is equal for ranges with the same items.
pub(super) fn key(vm: &mut Vm, range: Gc<Range>) -> Value {
    let count = count(range);
    let start = if count > IBig::ZERO { range.start } else { Value::NONE };
    let step = if count > IBig::ONE { range.step } else { Value::NONE };
    let count = vm.int_value(count);
    vm.new_tuple(&[count, start, step]).into()
}
