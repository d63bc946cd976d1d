//! The runtime's operations, in the form that compiled code calls for a fast path that is too long to expand.
//!
//! Invariant: unless it says that it writes everything, a helper runs no script code, reaches no safepoint and never
//! throws. Where the full operation would, it *gives up* with nothing changed, and the interpreter does the work.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::ir::memory::Effects;
use super::native::RawValue;
use crate::model;
use crate::model::number::words::{word_gcd, word_pow_mod};
use crate::runtime::code::Code;
use crate::runtime::keys::{is_small, plain_equals};
use crate::runtime::{
    Class, Dict, Exc, FloatFunction, Gc, Generator, Instance, List, Object, Outcome, Pending, Raised, Set, Str, Table,
    Tag, TypeSet, Value, View, Vm, iteration, numeric, operators,
};
use crate::syntax::operators::{BinaryKind, CompareKind, Width};

#[derive(Clone, Copy)]
pub enum Param {
    /// Not among the instruction's arguments.
    Vm,
    /// A tag and a payload.
    Value,
    /// The payload of a value whose type is known.
    Unboxed,
}

/// A helper whose result is just an integer, a boolean or a float returns it bare; any other returns a value.
#[derive(Clone, Copy)]
pub struct Helper {
    pub name: &'static str,
    pub address: *const (),
    pub params: &'static [Param],
    pub result: TypeSet,
    pub reads: Effects,
    pub writes: Effects,
    /// Calling it again with the same arguments does no harm.
    pub is_repeatable: bool,
    pub allocates: bool,
}

impl PartialEq for Helper {
    fn eq(&self, other: &Self) -> bool {
        (self.address, self.name) == (other.address, other.name)
    }
}

impl Eq for Helper {}

impl Hash for Helper {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.address.hash(state);
    }
}

impl Helper {
    /// The tag of the result with which a helper gives up. No script value has it.
    pub const GAVE_UP: Tag = Tag::Cell;

    const fn pure(name: &'static str, address: *const (), params: &'static [Param], result: TypeSet) -> Self {
        assert!(!splits_a_value(params));
        Self {
            name,
            address,
            params,
            result,
            reads: Effects::NONE,
            writes: Effects::NONE,
            is_repeatable: true,
            allocates: false,
        }
    }

    const fn fallible(name: &'static str, address: *const (), params: &'static [Param], result: Tag) -> Self {
        Self::pure(name, address, params, TypeSet::all_of(&[result, Self::GAVE_UP]))
    }

    const fn reading(self, reads: Effects) -> Self {
        Self { reads, ..self }
    }

    const fn allocating(self) -> Self {
        Self { allocates: true, ..self }
    }

    const fn writing(self, writes: Effects) -> Self {
        Self { writes, is_repeatable: false, ..self }
    }

    pub fn math(function: FloatFunction) -> Self {
        match function {
            FloatFunction::Unary(function) => Self::pure("math", function as _, &[Unboxed], TypeSet::FLOAT),
            FloatFunction::Binary(function) => Self::pure("math", function as _, TWO, TypeSet::FLOAT),
            _ => unreachable!("the other functions are instructions"),
        }
    }

    /// A formula's host function, which takes a context and then floats.
    pub fn host(address: *const (), param_count: usize) -> Self {
        const PARAMS: &[Param] = &[Unboxed; 9];
        Self::pure("host", address, &PARAMS[..param_count], TypeSet::FLOAT).writing(Effects::NONE)
    }

    pub fn draw(function: extern "C" fn(&mut Vm) -> f64) -> Self {
        Self::pure("draw", function as _, &[Param::Vm], TypeSet::FLOAT).writing(Effects::NONE)
    }
}

/// Compiled code passes a value as two words. Where only one register is left, C would put both on the stack.
const fn splits_a_value(mut params: &[Param]) -> bool {
    let mut words = 0;
    while let [param, rest @ ..] = params {
        let is_pair = matches!(param, Param::Value);
        if is_pair && matches!(words, 5 | 7) {
            return true;
        }
        (params, words) = (rest, words + 1 + is_pair as usize);
    }
    false
}

use Param::Unboxed;
const TWO: &[Param] = &[Unboxed, Unboxed];
const VALUES: &[Param] = &[Param::Value, Param::Value];
const KEYED: &[Param] = &[Param::Vm, Unboxed, Param::Value];
const KEY_AND_VALUE: &[Param] = &[Param::Vm, Unboxed, Param::Value, Param::Value];
const VM_AND_TWO: &[Param] = &[Param::Vm, Unboxed, Unboxed];
const TABLES: Effects = Effects::LISTS.and(Effects::DICTS);

pub const FLOOR_DIV: Helper = Helper::pure("floor_div", numeric::float_floor_div as _, TWO, TypeSet::FLOAT);
pub const FLOOR_MOD: Helper = Helper::pure("floor_mod", numeric::float_floor_mod as _, TWO, TypeSet::FLOAT);
pub const TRUNC_MOD: Helper = Helper::pure("trunc_mod", numeric::float_trunc_mod as _, TWO, TypeSet::FLOAT);
pub const POWER: Helper = Helper::pure("power", numeric::float_pow as _, TWO, TypeSet::FLOAT);
pub const HYPOT: Helper = Helper::pure("hypot", hypot as _, TWO, TypeSet::FLOAT);
pub const INT_POWER: Helper = Helper::fallible("int_power", int_power as _, TWO, Tag::Int);
pub const MODULAR_POWER: Helper = Helper::fallible("modular_power", modular_power as _, &[Unboxed; 3], Tag::Int);
pub const ISQRT: Helper = Helper::fallible("isqrt", isqrt as _, &[Unboxed], Tag::Int);
pub const PARSE_DIGITS: Helper = Helper::fallible("parse_digits", parse_digits as _, &[Unboxed], Tag::Int);
pub const GCD: Helper = Helper::fallible("gcd", gcd as _, TWO, Tag::Int);

/// The integer with these lower and upper 64 bits.
pub const BOX_WIDE: Helper =
    Helper::pure("box_wide", box_wide as _, &[Param::Vm, Unboxed, Unboxed], INTEGER).allocating();
/// `(lower, upper, modulus)`, the last positive.
pub const WIDE_MOD: Helper = Helper::pure("wide_mod", wide_mod as _, &[Unboxed; 3], TypeSet::INT);
/// `(index into WIDE_KINDS, lhs, rhs)`, for integers of a few words.
pub const BIG_BINARY: Helper =
    Helper::pure("big_binary", big_binary as _, &[Param::Vm, Unboxed, Param::Value, Param::Value], INTEGER)
        .allocating();
pub const WIDE_KINDS: [BinaryKind; 7] = [
    BinaryKind::Add,
    BinaryKind::Sub,
    BinaryKind::Mul,
    BinaryKind::And,
    BinaryKind::Or,
    BinaryKind::Xor,
    BinaryKind::Shl,
];
pub const INTEGER: TypeSet = TypeSet::all_of(&[Tag::Int, Tag::BigInt]);

/// 1 or 0.
pub const IS_INSTANCE: Helper =
    Helper::pure("is_instance", is_instance as _, &[Param::Vm, Param::Value, Unboxed], TypeSet::INT);
pub const CLASS_OF: Helper =
    Helper::pure("class_of", class_of as _, &[Param::Vm, Param::Value], TypeSet::of(Tag::Class)).reading(Effects::ALL);
pub const IDENTICAL: Helper = Helper::pure("identical", identical as _, VALUES, TypeSet::BOOL);
pub const STRINGS_EQUAL: Helper = Helper::pure("strings_equal", strings_equal as _, TWO, TypeSet::BOOL);
/// Zero for equal values.
pub const DIFFERS: Helper = Helper::fallible("differs", differs as _, VALUES, Tag::Int);
/// Negative, zero or positive.
pub const ORDER: Helper = Helper::fallible("order", order as _, VALUES, Tag::Int);
pub const CONCAT: Helper = Helper::fallible("concat", concat as _, VM_AND_TWO, Tag::Str).allocating();

/// `(instance, name)`, for a site that has met too many shapes to have a case for each.
pub const OWN_ATTRIBUTE: Helper =
    Helper::pure("own_attribute", remembered::<false> as _, VM_AND_TWO, TypeSet::ANY).reading(Effects::ALL);
pub const METHOD: Helper =
    Helper::fallible("method", remembered::<true> as _, VM_AND_TWO, Tag::Function).reading(Effects::ALL);

pub const SEQUENCE_CONTAINS: Helper =
    Helper::fallible("contains", sequence_contains as _, VALUES, Tag::Bool).reading(Effects::LISTS);
/// `(sequence, start, stop, step)`, the last three integers or `None`. The result has the type of the first.
pub const SLICE: Helper = Helper::pure(
    "slice",
    slice as _,
    &[Param::Value, Param::Value, Param::Value, Param::Value, Param::Vm],
    TypeSet::ANY,
)
.reading(Effects::LISTS)
.allocating();
/// `(list, start, stop)`, with the bounds not yet brought within the list.
pub const SUBLIST: Helper = Helper::fallible("slice", sublist as _, &[Param::Vm, Unboxed, Unboxed, Unboxed], Tag::List)
    .reading(Effects::LISTS)
    .allocating();
pub const SUBSTRING: Helper =
    Helper::fallible("slice", substring as _, &[Param::Vm, Unboxed, Unboxed, Unboxed], Tag::Str).allocating();
/// `(table, start, stop, storage)`. The least length of those rows, or zero unless each is a list with that storage.
pub const SHORTEST_ROW: Helper =
    Helper::pure("shortest_row", shortest_row as _, &[Unboxed; 4], TypeSet::INT).reading(Effects::LISTS);
pub const JOIN_LISTS: Helper =
    Helper::fallible("join_lists", join_lists as _, VM_AND_TWO, Tag::List).reading(Effects::LISTS).allocating();
pub const PUSH_ANY: Helper = Helper::fallible("push", push as _, KEYED, Tag::None).writing(Effects::LISTS);
pub const MARK_SHARED: Helper =
    Helper::pure("mark_shared", mark_shared as _, &[Param::Value], TypeSet::BOOL).writing(Effects::SHARING);

/// Unset for an absent key.
pub const DICT_GET: Helper = Helper::pure("dict_get", dict_get as _, KEYED, TypeSet::ANY).reading(Effects::DICTS);
pub const DICT_CONTAINS: Helper =
    Helper::fallible("dict_contains", dict_contains as _, KEYED, Tag::Bool).reading(Effects::DICTS);
pub const DICT_SET: Helper =
    Helper::fallible("dict_set", dict_set as _, KEY_AND_VALUE, Tag::None).writing(Effects::DICTS);
/// The number of the first entry at or after a position, or -1.
pub const DICT_NEXT: Helper = Helper::pure("dict_next", dict_next as _, TWO, TypeSet::INT).reading(Effects::DICTS);
pub const SET_CONTAINS: Helper =
    Helper::fallible("set_contains", set_contains as _, &[Unboxed, Param::Value], Tag::Bool).reading(Effects::SETS);
/// As `DICT_NEXT`.
pub const SET_NEXT: Helper = Helper::pure("set_next", set_next as _, TWO, TypeSet::INT).reading(Effects::SETS);
pub const SET_ADD: Helper = Helper::fallible("set_add", set_add as _, KEYED, Tag::None).writing(Effects::SETS);
pub const TABLE_GET: Helper = Helper::pure("table_get", table_get as _, KEYED, TypeSet::ANY).reading(TABLES);
pub const TABLE_SET: Helper = Helper::fallible("table_set", table_set as _, KEY_AND_VALUE, Tag::None).writing(TABLES);

/// These two concern the pending error. Neither may be moved or shared.
pub const IS_CATCHABLE: Helper =
    Helper::pure("is_catchable", is_catchable as _, &[Param::Vm], TypeSet::BOOL).writing(Effects::NONE);
/// `(code, pc)`
pub const PASS_THROUGH: Helper =
    Helper::pure("pass_through", pass_through as _, &[Param::Vm, Unboxed, Unboxed], TypeSet::BOOL)
        .writing(Effects::NONE);

/// The next item, or unset at the end.
pub const NEXT_OF_OBJECT: Helper =
    Helper::pure("next", next_of_object as _, &[Param::Vm, Unboxed], TypeSet::ANY).writing(Effects::ALL);
/// As that, for a generator.
pub const RESUME: Helper =
    Helper::pure("resume", resume as _, &[Param::Vm, Unboxed], TypeSet::ANY).writing(Effects::ALL);
/// A tuple of the two items that the value unpacks into.
pub const AS_PAIR: Helper =
    Helper::pure("as_pair", as_pair as _, &[Param::Vm, Param::Value], TypeSet::ANY).writing(Effects::ALL);
/// Whether the pending error was a `StopIteration`, which it then drops.
pub const CATCH_STOP_ITERATION: Helper =
    Helper::pure("catch_stop", catch_stop_iteration as _, &[Param::Vm], TypeSet::BOOL).writing(Effects::NONE);

fn or_give_up(result: Option<impl Into<Value>>) -> RawValue {
    result.map_or(RawValue::empty(Helper::GAVE_UP), |result| result.into().into())
}

/// These operations fail only for lack of memory, and will again when the interpreter repeats them.
fn done(vm: &mut Vm, outcome: Option<Outcome<()>>) -> RawValue {
    or_give_up(outcome.and_then(|outcome| outcome.map_err(|raised| vm.take_pending(raised)).ok()).map(|()| Value::NONE))
}

extern "C" fn hypot(x: f64, y: f64) -> f64 {
    x.hypot(y)
}

extern "C" fn int_power(base: i64, exponent: i64) -> RawValue {
    or_give_up(numeric::int_binary(BinaryKind::Pow, Width::Unbounded, base, exponent))
}

extern "C" fn modular_power(base: i64, exponent: i64, modulus: i64) -> RawValue {
    or_give_up(
        (exponent >= 0 && modulus > 1)
            .then(|| word_pow_mod(base.rem_euclid(modulus) as u64, exponent as u64, modulus as u64) as i64),
    )
}

extern "C" fn isqrt(int: i64) -> RawValue {
    or_give_up(int.checked_isqrt())
}

extern "C" fn parse_digits(text: Gc<Str>) -> RawValue {
    or_give_up(Some(text.as_str()).filter(|text| text.len() <= 20).and_then(|text| text.parse::<i64>().ok()))
}

extern "C" fn gcd(a: i64, b: i64) -> RawValue {
    or_give_up(i64::try_from(word_gcd(a.unsigned_abs(), b.unsigned_abs())).ok())
}

extern "C" fn box_wide(vm: &mut Vm, lower: u64, upper: i64) -> RawValue {
    let wide = i128::from(upper) << 64 | i128::from(lower);
    i64::try_from(wide).map_or_else(|_| vm.int_value(wide), Value::int).into()
}

extern "C" fn wide_mod(lower: u64, upper: i64, modulus: i64) -> i64 {
    let upper = if (0..modulus).contains(&upper) { upper } else { upper.rem_euclid(modulus) };
    (((upper as u128) << 64 | u128::from(lower)) % modulus as u64 as u128) as i64
}

extern "C" fn big_binary(vm: &mut Vm, kind: usize, lhs: Value, rhs: Value) -> RawValue {
    let (a, b) = lhs.to_big().zip(rhs.to_big()).expect("the operands were checked to be integers");
    let result = match WIDE_KINDS[kind] {
        BinaryKind::Add => &*a + &*b,
        BinaryKind::Sub => &*a - &*b,
        BinaryKind::Mul => &*a * &*b,
        BinaryKind::And => &*a & &*b,
        BinaryKind::Or => &*a | &*b,
        BinaryKind::Xor => &*a ^ &*b,
        _ => &*a << rhs.bits() as usize,
    };
    vm.int_value(result).into()
}

extern "C" fn is_instance(vm: &mut Vm, value: Value, class: Gc<Class>) -> i64 {
    model::class_of(vm, value).is_subclass_of(class).into()
}

extern "C" fn identical(a: Value, b: Value) -> u64 {
    operators::identical(a, b).into()
}

extern "C" fn strings_equal(a: Gc<Str>, b: Gc<Str>) -> u64 {
    a.equals(b).into()
}

/// A named tuple may redefine its comparisons.
fn is_named(value: Value) -> bool {
    value.as_tuple().is_some_and(|tuple| tuple.class().is_some())
}

extern "C" fn differs(a: Value, b: Value) -> RawValue {
    let equal =
        numeric::compare(CompareKind::Eq, a, b).or_else(|| plain_equals(a, b).filter(|_| !is_named(a) && !is_named(b)));
    or_give_up(equal.map(|equal| i64::from(!equal)))
}

fn scalar_order(a: Value, b: Value) -> Option<Ordering> {
    match (a.view(), b.view()) {
        (View::Int(a), View::Int(b)) => Some(a.cmp(&b)),
        (View::Str(a), View::Str(b)) => Some(a.as_str().cmp(b.as_str())),
        _ => model::number::compare(a, b)?,
    }
}

extern "C" fn order(a: Value, b: Value) -> RawValue {
    let Some((left, right)) = a.as_tuple().zip(b.as_tuple()).filter(|_| !is_named(a) && !is_named(b)) else {
        return or_give_up(scalar_order(a, b).map(|order| order as i64));
    };
    let differing = left.items().iter().zip(right.items()).find(|&(&a, &b)| plain_equals(a, b) != Some(true));
    let order = differing
        .map_or(Some(left.len().cmp(&right.len())), |(&a, &b)| scalar_order(a, b).filter(|order| order.is_ne()));
    or_give_up(order.map(|order| order as i64))
}

extern "C" fn concat(vm: &mut Vm, a: Gc<Str>, b: Gc<Str>) -> RawValue {
    or_give_up(vm.concat(a, b).map_err(|raised| vm.take_pending(raised)).ok())
}

extern "C" fn sequence_contains(sequence: Value, item: Value) -> RawValue {
    fn search(mut items: impl Iterator<Item = Value>, wanted: Value) -> Option<bool> {
        items
            .find_map(|item| Some(plain_equals(item, wanted)).filter(|&equal| equal != Some(false)))
            .unwrap_or(Some(false))
    }
    or_give_up(match (sequence.view(), item.view()) {
        (View::Str(text), View::Str(part)) => Some(text.as_str().contains(part.as_str())),
        (View::List(list), View::Int(wanted)) if let Some(ints) = list.ints() => {
            Some(ints.iter().any(|int| int.get() == wanted))
        }
        // Only the runtime can be interrupted.
        _ if !is_small(item) => None,
        (View::List(list), _) => search(list.iter(), item),
        (View::Tuple(tuple), _) if !is_named(sequence) => search(tuple.items().iter().copied(), item),
        _ => None,
    })
}

extern "C" fn slice(sequence: Value, start: Value, stop: Value, step: Value, vm: &mut Vm) -> RawValue {
    let outcome = (!is_named(sequence)).then(|| model::get_slice(vm, sequence, start, stop, step));
    or_give_up(outcome.and_then(|outcome| outcome.map_err(|raised| vm.take_pending(raised)).ok()))
}

extern "C" fn sublist(vm: &mut Vm, list: Gc<List>, start: i64, stop: i64) -> RawValue {
    or_give_up(list.sublist(vm, within(list.len(), start, stop)).map_err(|raised| vm.take_pending(raised)).ok())
}

extern "C" fn substring(vm: &mut Vm, text: Gc<Str>, start: i64, stop: i64) -> RawValue {
    or_give_up(Some(vm.substring(text, within(text.len(), start, stop))))
}

fn within(len: usize, start: i64, stop: i64) -> Range<usize> {
    let len = len as i64;
    let [start, stop] =
        [start, stop].map(|bound| if bound < 0 { (bound + len).max(0) } else { bound.min(len) } as usize);
    start..stop.max(start)
}

extern "C" fn shortest_row(table: Gc<List>, start: usize, stop: usize, storage: usize) -> usize {
    let rows = table.boxed().and_then(|rows| rows.get(start..stop)).unwrap_or_default();
    let len = |row: Value| row.as_list().filter(|row| row.storage() as usize == storage).map_or(0, Gc::<List>::len);
    rows.iter().map(|row| len(row.get())).min().unwrap_or(0)
}

extern "C" fn join_lists(vm: &mut Vm, head: Gc<List>, tail: Gc<List>) -> RawValue {
    or_give_up(head.joined(vm, tail).map_err(|raised| vm.take_pending(raised)).ok())
}

extern "C" fn remembered<const IS_METHOD: bool>(vm: &mut Vm, instance: Gc<Instance>, name: Gc<Str>) -> RawValue {
    let found = name.as_symbol().and_then(|name| vm.lookups.find(instance, name));
    or_give_up(found.filter(|(meaning, _)| meaning.is_method() == IS_METHOD).map(|(_, value)| value))
}

extern "C" fn set_next(set: Gc<Set>, position: usize) -> i64 {
    set.item_from(position).map_or(-1, |(_, after)| after as i64 - 1)
}

extern "C" fn push(vm: &mut Vm, list: Gc<List>, item: Value) -> RawValue {
    let outcome = list.push(vm, item);
    done(vm, Some(outcome))
}

extern "C" fn mark_shared(value: Value) -> u64 {
    let header = value.header().filter(|_| matches!(value.tag(), Tag::List | Tag::Dict));
    header.inspect(|header| header.flavor.set(1)).is_some().into()
}

extern "C" fn dict_get(vm: &mut Vm, dict: Gc<Dict>, key: Value) -> RawValue {
    or_give_up(dict.locate_plain(vm, key).map(|place| place.entry.map_or(Value::UNSET, |entry| entry.value.get())))
}

extern "C" fn dict_contains(vm: &mut Vm, dict: Gc<Dict>, key: Value) -> RawValue {
    or_give_up(dict.locate_plain(vm, key).map(|place| place.entry.is_some()))
}

extern "C" fn dict_set(vm: &mut Vm, dict: Gc<Dict>, key: Value, value: Value) -> RawValue {
    let outcome = dict.locate_plain(vm, key).map(|place| dict.store_at(vm, place, key, value));
    done(vm, outcome)
}

extern "C" fn dict_next(dict: Gc<Dict>, position: usize) -> i64 {
    dict.entry_from(position).map_or(-1, |(_, after)| after as i64 - 1)
}

extern "C" fn set_contains(set: Gc<Set>, key: Value) -> RawValue {
    or_give_up(set.contains_plain(key))
}

extern "C" fn set_add(vm: &mut Vm, set: Gc<Set>, key: Value) -> RawValue {
    let outcome = if set.is_frozen() { None } else { set.add_plain(vm, key) };
    done(vm, outcome)
}

/// Tables hold only values that are compared and hashed without running script code.
extern "C" fn table_get(vm: &mut Vm, table: Gc<Table>, key: Value) -> RawValue {
    or_give_up(table.lookup(vm, key).map_err(|raised| vm.take_pending(raised)).ok())
}

extern "C" fn table_set(vm: &mut Vm, table: Gc<Table>, key: Value, value: Value) -> RawValue {
    let outcome = Gc::<Table>::is_valid_key(key).then(|| table.store(vm, key, value));
    done(vm, outcome)
}

extern "C" fn resume(vm: &mut Vm, generator: Gc<Generator>) -> RawValue {
    super::executor::resume(vm, generator).map(|item| item.unwrap_or(Value::UNSET)).into()
}

extern "C" fn next_of_object(vm: &mut Vm, iterator: Gc<Object>) -> RawValue {
    let next = iterator.inner().next(vm).unwrap_or_else(|| model::next_of(vm, iterator.into()));
    next.map(|item| item.unwrap_or(Value::UNSET)).into()
}

extern "C" fn as_pair(vm: &mut Vm, item: Value) -> RawValue {
    if item.as_tuple().is_some_and(|tuple| tuple.len() == 2) {
        return item.into();
    }
    let mut pair = [Value::NONE; 2];
    iteration::unpack(vm, item, &mut pair, None).map(|()| Value::from(vm.new_tuple(&pair))).into()
}

extern "C" fn catch_stop_iteration(vm: &mut Vm) -> u64 {
    let raised = Raised::already_pending(vm);
    model::pending_is(vm, &raised, Exc::StopIteration).then(|| vm.take_pending(raised)).is_some().into()
}

extern "C" fn class_of(vm: &mut Vm, value: Value) -> RawValue {
    Value::from(model::class_of(vm, value)).into()
}

extern "C" fn is_catchable(vm: &mut Vm) -> u64 {
    vm.pending.as_ref().is_some_and(Pending::is_catchable).into()
}

extern "C" fn pass_through(vm: &mut Vm, code: Gc<Code>, pc: usize) -> u64 {
    vm.pending.as_mut().map(|pending| pending.pass_through(code, pc as u32)).is_some().into()
}
