//! `choice`, `shuffle` and `permutation`.

use hotloop_array::random::{self, Choice, Sampler, Stream};
use hotloop_array::{Array, Number, Order, OutOfBounds, check_axis};

use super::draws::{deliver, number_of, to_size};
use crate::model;
use crate::runtime::{Args, Exc, Outcome, Tag, Value, Vm, throw};
use crate::stdlib::numpy::{OrRaise, bind, given, to_array, to_flag, to_isize, unwrap_scalar, wrap};
use crate::stdlib::warnings::warn;

/// The length that an integer stands for.
fn as_count(number: Number) -> Option<usize> {
    match number {
        Number::Bool(one) => Some(one.into()),
        Number::Int(count) => Some(usize::try_from(count.max(0)).unwrap_or(usize::MAX)),
        _ => None,
    }
}

/// The array of a population, with a word for the commonest that cannot be one.
fn to_population(vm: &mut Vm, function: &str, value: Value) -> Outcome<Array> {
    let first = value.as_list().and_then(|list| list.item(0)).or_else(|| value.tuple_items()?.first().copied());
    if first
        .is_some_and(|first| matches!(first.tag(), Tag::Str | Tag::Instance | Tag::Dict | Tag::None | Tag::Function))
    {
        return Err(vm.unsupported(format!(
            "numpy.random.{function} of strings or other objects, which NumPy makes an array of: draw the indices, as in \
             {function}(len(items))"
        )));
    }
    to_array(vm, value)
}

pub fn choice<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let ([population], [size, replace, weights, axis, shuffle]) = match S::STREAM {
        Stream::Legacy => bind(vm, "choice", args, ["a"], ["size", "replace", "p"])
            .map(|(a, [size, replace, p])| (a, [size, replace, p, None, None])),
        Stream::Modern => bind(vm, "choice", args, ["a"], ["size", "replace", "p", "axis", "shuffle"]),
    }?;
    let (size, replace) = (to_size(vm, size)?, to_flag(vm, replace, true)?);
    let axis = axis.map_or(Ok(0), |axis| to_isize(vm, axis))?;
    let items = match number_of(population) {
        None if matches!(population.tag(), Tag::Set | Tag::Dict | Tag::Str | Tag::None) => None,
        None => Some(to_population(vm, "choice", population)?),
        Some(_) => None,
    };
    let count = match &items {
        Some(items) if items.rank() > 1 && S::STREAM == Stream::Legacy => {
            throw!(vm, ValueError, "a must be 1-dimensional")
        }
        Some(items) if items.rank() > 0 => Some(items.shape()[check_axis(axis, items.rank()).or_raise(vm)?]),
        Some(item) => as_count(item.get(&[]).or_raise(vm)?.to_number()),
        None => number_of(population).and_then(as_count),
    };
    let count = match (count, S::STREAM) {
        (Some(count), _) => count,
        (None, Stream::Legacy) => throw!(vm, ValueError, "a must be 1-dimensional or an integer"),
        (None, Stream::Modern) => {
            throw!(
                vm,
                ValueError,
                "a must be a sequence or an integer, not <class '{}'>",
                model::type_name(vm, population)
            )
        }
    };
    let items = items.filter(|items| items.rank() > 0);
    if let (None, None, true, Ok(len @ 1..)) = (&size, given(weights), replace, i64::try_from(count)) {
        match &items {
            None => return Ok(Value::int(sampler.integer(0, len - 1))),
            Some(items) if items.rank() == 1 => {
                let item = items.get(&[sampler.integer(0, len - 1) as isize]);
                return item.or_raise(vm).map(|item| vm.scalar_value(item));
            }
            Some(_) => {}
        }
    }
    let weights = given(weights).map(|weights| to_array(vm, weights)).transpose()?;
    let (weights, shuffle) = (weights.as_ref(), to_flag(vm, shuffle, true)?);
    let call = Choice { population: count, of_sequence: items.is_some(), replace, weights, shuffle };
    let indices = call.indices(vm, sampler, size.as_deref().unwrap_or_default()).or_raise(vm)?;
    let Some(items) = items else { return deliver(vm, indices, size.is_some()) };
    let chosen = items.take(vm, &indices, Some(axis), OutOfBounds::Raise).or_raise(vm)?;
    if size.is_some() { Ok(wrap(vm, chosen)) } else { unwrap_scalar(vm, chosen) }
}

fn subject_and_axis<S: Sampler>(vm: &mut Vm, function: &str, args: Args) -> Outcome<(Value, isize)> {
    let ([subject], [axis]) = match S::STREAM {
        Stream::Legacy => bind(vm, function, args, ["x"], []).map(|(subject, [])| (subject, [None])),
        Stream::Modern => bind(vm, function, args, ["x"], ["axis"]),
    }?;
    Ok((subject, axis.map_or(Ok(0), |axis| to_isize(vm, axis))?))
}

pub fn shuffle<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let (items, axis) = subject_and_axis::<S>(vm, "shuffle", args)?;
    if let Some(array) = items.as_ndarray() {
        return random::shuffle(vm, sampler, &array.array(), axis).or_raise(vm).map(|()| Value::NONE);
    }
    let len = model::len(vm, items)?;
    if axis != 0 {
        throw!(vm, NotImplementedError, "Axis argument is only supported on ndarray objects");
    } else if items.tag() == Tag::Dict {
        let complaint = "you are shuffling a 'dict' object which is not a subclass of 'Sequence'; `shuffle` is not \
            guaranteed to behave correctly.";
        warn(vm, Exc::UserWarning, complaint)?;
    }
    for place in (1..len).rev() {
        vm.safepoint()?;
        let [place, partner] = [place, sampler.shuffle_partner(place)].map(|index| Value::int(index as i64));
        let (theirs, ours) = (model::get_index(vm, items, partner)?, model::get_index(vm, items, place)?);
        model::set_index(vm, items, place, theirs)?;
        model::set_index(vm, items, partner, ours)?;
    }
    Ok(Value::NONE)
}

pub fn permutation<S: Sampler>(vm: &mut Vm, sampler: &S, args: Args) -> Outcome<Value> {
    let (items, axis) = subject_and_axis::<S>(vm, "permutation", args)?;
    if let Some(count) = number_of(items).and_then(as_count) {
        return random::permutation(vm, sampler, count).or_raise(vm).map(|array| wrap(vm, array));
    }
    let items = to_population(vm, "permutation", items)?;
    if items.rank() == 0 && S::STREAM == Stream::Legacy {
        throw!(vm, IndexError, "x must be an integer or at least 1-dimensional");
    }
    let copy = check_axis(axis, items.rank()).and_then(|_| items.copy(vm, Order::C)).or_raise(vm)?;
    random::shuffle(vm, sampler, &copy, axis).or_raise(vm).map(|()| wrap(vm, copy))
}
