//! What any value may be asked for: its hash, length, truth, identity, use as an integer, and iterator.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::special::{Special, call_special, find_special, invoke, member, overridden};
use super::types::subclass_of;
use super::{OBJECT, class_of, get_index, number, pending_is, ranges, sequences, slots, type_name};
use crate::runtime::keys::{TupleHasher, plain_hash};
use crate::runtime::{Array, BuiltinType, Class, Exc, Foreign, Gc, Outcome, Tag, Tracer, Value, View, Vm, throw};

/// Agrees with `keys::plain_hash` wherever that has an answer.
pub fn hash(vm: &mut Vm, value: Value) -> Outcome<i64> {
    if subclass_of(value).is_none()
        && let Some(result) = builtin_hash(vm, value)
    {
        return result;
    }
    let class = class_of(vm, value);
    let method = overridden(vm, class, Special::Hash);
    if method.is_none_or(Value::is_none) && !is_hashable(vm, class) {
        throw!(vm, TypeError, "unhashable type: '{}'", type_name(vm, value));
    }
    let Some(method) = method else { return Ok(identity_hash(vm, value)) };
    let result = invoke(vm, method, value, &[])?.unwrapped();
    match (result.as_int_or_bool(), result.tag()) {
        (Some(hash), _) => Ok(if hash == -1 { -2 } else { hash }),
        (None, Tag::BigInt) => hash(vm, result),
        (None, _) => throw!(vm, TypeError, "__hash__ method should return an integer"),
    }
}

/// A built-in type is unhashable if it has an `__eq__` but no `__hash__` of its own.
pub fn is_hashable(vm: &mut Vm, class: Gc<Class>) -> bool {
    match overridden(vm, class, Special::Hash) {
        Some(method) => !method.is_none(),
        None => class.is_plain.get() || overridden(vm, class, Special::Eq).is_none_or(|eq| eq.as_native().is_none()),
    }
}

pub(super) fn builtin_hash(vm: &mut Vm, value: Value) -> Option<Outcome<i64>> {
    if let Some(hash) = plain_hash(value).or_else(|| number::hash(value)) {
        return Some(Ok(hash));
    }
    Some(match value.view() {
        // CPython hashes tuples of any depth, so this recursion is not counted against the limit.
        View::Tuple(tuple) => vm.with_stack(|vm| {
            let mut hasher = TupleHasher::new();
            for &item in tuple.items() {
                vm.check_interrupt()?;
                hasher.add(hash(vm, item)?);
            }
            Ok(hasher.finish(tuple.len()))
        }),
        View::Range(range) => {
            let key = ranges::key(vm, range);
            hash(vm, key)
        }
        View::Array(array) if array.type_code() == Array::BYTES => {
            let mut hasher = FxHasher::default();
            array.as_bytes()?.iter().for_each(|byte| byte.hash(&mut hasher));
            Ok((hasher.finish() >> 1) as i64)
        }
        View::Method(method) => Ok(identity_hash(vm, method.function) ^ identity_hash(vm, method.receiver) << 16),
        _ => return None,
    })
}

pub(super) fn identity_hash(vm: &mut Vm, value: Value) -> i64 {
    (address_of(vm, value) >> 4) as i64
}

/// What `id` gives. It only looks like an address: it is the same in every run and in every JIT mode.
pub fn address_of(vm: &mut Vm, value: Value) -> u64 {
    const OBJECTS: u64 = 0x7f00_0000_0000;
    const VALUES: u64 = 0x7e00_0000_0000;
    // Numbers are too many to remember, so theirs are computed.
    let scatter = |tag: Tag, bits: u64| (bits.rotate_left(5) ^ tag as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 1;
    let key = match (value.tag(), value.header()) {
        (Tag::Str | Tag::Tuple | Tag::Native, _) => value.bits(),
        (tag @ (Tag::BigInt | Tag::Complex), _) => return scatter(tag, number::hash(value).unwrap_or(0) as u64),
        (tag @ Tag::Complex128, _) if let Some(z) = value.as_complex128() => {
            return scatter(tag, z.re.to_bits() ^ z.im.to_bits().rotate_left(32));
        }
        (tag, None) => return scatter(tag, value.bits()),
        (_, Some(header)) => return OBJECTS + 16 * u64::from(vm.heap.identity(header)),
    };
    let state = vm.extension::<super::State>();
    let mut identities = state.identities.borrow_mut();
    let next = identities.len() as u32;
    VALUES + 16 * u64::from(identities.entry(key).or_insert((value, next)).1)
}

#[inline]
pub(super) fn builtin_len(value: Value) -> Option<usize> {
    match value.view() {
        View::Str(text) => Some(text.len()),
        View::Tuple(tuple) => Some(tuple.len()),
        View::Dict(dict) => Some(dict.len()),
        View::Set(set) => Some(set.len()),
        _ => sequences::items_of(value).map(|items| items.len()),
    }
}

#[inline]
pub fn len(vm: &mut Vm, value: Value) -> Outcome<usize> {
    builtin_len(value).map_or_else(|| other_len(vm, value), Ok)
}

fn other_len(vm: &mut Vm, value: Value) -> Outcome<usize> {
    if let Some(len) = value.as_object().and_then(|object| object.inner().known_len()) {
        return Ok(len);
    }
    if let Some(len) = value.as_ndarray().and_then(|array| array.first_len()) {
        return Ok(len);
    }
    if let Some(range) = value.as_range() {
        let len = ranges::range_len(vm, range)?;
        return Ok(as_index(vm, len)? as usize);
    }
    let Some(answer) = call_special(vm, value, Special::Len, &[])? else {
        throw!(vm, TypeError, "object of type '{}' has no len()", type_name(vm, value));
    };
    let len = as_integer(vm, answer)?;
    if ranges::big(len) < dashu_int::IBig::ZERO {
        throw!(vm, ValueError, "__len__() should return >= 0");
    }
    match len.as_int() {
        Some(len) => Ok(len as usize),
        None => throw!(vm, OverflowError, "cannot fit 'int' into an index-sized integer"),
    }
}

pub fn truth(vm: &mut Vm, value: Value) -> Outcome<bool> {
    Ok(match value.view() {
        View::None => false,
        View::Bool(_) | View::Int(_) => value.bits() != 0,
        View::Float(float) => float != 0.0,
        View::Complex(complex) => complex.re != 0.0 || complex.im != 0.0,
        View::Range(range) => !ranges::range_len(vm, range)?.is(Value::int(0)),
        View::Object(object) if let Some(len) = object.inner().known_len() => len != 0,
        View::Instance(_) | View::Object(_) | View::Class(_) => return truth_by_method(vm, value),
        _ if value.tag().has_dtype() => return truth_by_method(vm, value),
        _ => builtin_len(value) != Some(0),
    })
}

fn truth_by_method(vm: &mut Vm, value: Value) -> Outcome<bool> {
    let class = class_of(vm, value);
    let Some(method) = member(vm, class, Special::Bool) else {
        return Ok(member(vm, class, Special::Len).is_none() || other_len(vm, value)? != 0);
    };
    let answer = invoke(vm, method, value, &[])?;
    match answer.as_bool() {
        Some(truth) => Ok(truth),
        None => throw!(vm, TypeError, "__bool__ should return bool, returned {}", type_name(vm, answer)),
    }
}

/// An integer, small or big but never a boolean, if the value is one or has `__index__`.
#[inline]
pub fn try_integer(vm: &mut Vm, value: Value) -> Outcome<Option<Value>> {
    let exact = |value: Value| value.as_int_or_bool().map(Value::int).or(value.as_big_int().map(Value::from));
    if let Some(integer) = exact(value).or_else(|| value.as_typed_int().map(Value::int)) {
        return Ok(Some(integer));
    }
    match call_special(vm, value, Special::Index, &[])?.map(Value::unwrapped) {
        Some(answer) if exact(answer).is_none() => {
            throw!(vm, TypeError, "__index__ returned non-int (type {})", type_name(vm, answer))
        }
        answer => Ok(answer.and_then(exact)),
    }
}

#[inline]
pub fn as_integer(vm: &mut Vm, value: Value) -> Outcome<Value> {
    match try_integer(vm, value)? {
        Some(integer) => Ok(integer),
        None => throw!(vm, TypeError, "'{}' object cannot be interpreted as an integer", type_name(vm, value)),
    }
}

#[inline]
pub fn as_index(vm: &mut Vm, value: Value) -> Outcome<i64> {
    match as_integer(vm, value)?.as_int() {
        Some(index) => Ok(index),
        None => throw!(vm, OverflowError, "Python int too large to convert to C ssize_t"),
    }
}

pub fn is_iterable(vm: &mut Vm, value: Value) -> bool {
    match value.view() {
        View::Instance(_) | View::Object(_) | View::Class(_) => {
            value.as_object().is_some_and(|object| object.inner().cursor().is_some())
                || match find_special(vm, value, Special::Iter) {
                    Some(method) => !method.is_none(),
                    None => is_indexable_instance(vm, value),
                }
        }
        View::Range(_) | View::Generator(_) | View::Iter(_) | View::NdArray(_) => true,
        _ => builtin_len(value).is_some(),
    }
}

fn is_indexable_instance(vm: &mut Vm, value: Value) -> bool {
    matches!(value.tag(), Tag::Instance | Tag::Class) && find_special(vm, value, Special::GetItem).is_some()
}

/// For a value that `Cursor::over` does not know: a generator, an `Iter`, or an object that has a next item.
pub fn iterator_of(vm: &mut Vm, value: Value) -> Outcome<Value> {
    let iterator = match find_special(vm, value, Special::Iter) {
        Some(method) if !method.is_none() => invoke(vm, method, value, &[])?,
        None if is_indexable_instance(vm, value) => {
            vm.new_object(ByIndex { sequence: Cell::new(value), index: Cell::new(0) })
        }
        _ => throw!(vm, TypeError, "'{}' object is not iterable", type_name(vm, value)),
    };
    if !matches!(iterator.tag(), Tag::Generator | Tag::Iter) && find_special(vm, iterator, Special::Next).is_none() {
        throw!(vm, TypeError, "iter() returned non-iterator of type '{}'", type_name(vm, iterator));
    }
    Ok(iterator)
}

/// Calls `__next__`, turning `StopIteration` into `None`.
pub fn next_of(vm: &mut Vm, iterator: Value) -> Outcome<Option<Value>> {
    let Some(method) = find_special(vm, iterator, Special::Next) else {
        throw!(vm, TypeError, "'{}' object is not an iterator", type_name(vm, iterator));
    };
    let item = invoke(vm, method, iterator, &[]);
    until(vm, item, &[Exc::StopIteration])
}

/// `None` in place of an error of one of the kinds.
fn until(vm: &mut Vm, item: Outcome<Value>, kinds: &[Exc]) -> Outcome<Option<Value>> {
    match item {
        Err(raised) if kinds.iter().any(|&kind| pending_is(vm, &raised, kind)) => {
            vm.take_pending(raised);
            Ok(None)
        }
        _ => item.map(Some),
    }
}

/// Iterates over an object that has only `__getitem__`.
struct ByIndex {
    /// `None` once it has ended.
    sequence: Cell<Value>,
    index: Cell<i64>,
}

static BY_INDEX: BuiltinType =
    BuiltinType { name: "iterator", base: Some(&OBJECT), constructor: None, methods: &[slots::ITERATOR] };

impl Foreign for ByIndex {
    fn builtin_type(&self) -> &'static BuiltinType {
        &BY_INDEX
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.sequence.get());
    }

    fn next(&self, vm: &mut Vm) -> Option<Outcome<Option<Value>>> {
        if self.sequence.get().is_none() {
            return Some(Ok(None));
        }
        let item = get_index(vm, self.sequence.get(), self.index.get().into());
        Some(until(vm, item, &[Exc::IndexError, Exc::StopIteration]).inspect(|item| match item {
            Some(_) => self.index.set(self.index.get() + 1),
            None => self.sequence.set(Value::NONE),
        }))
    }
}
