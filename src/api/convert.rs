//! Copies Rust values into a VM and out of it.
//!
//! Invariant: a conversion runs no script code, and stops the collector while it holds values in a `Vec`.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::iter::successors;

use hotloop_array::{Number, Scalar};

use crate::runtime::{Exc, Outcome, Raised, Stop, Tag, Value, View, Vm, throw};
use crate::stdlib::numpy;

/// A Rust value that can be copied into a script.
///
/// | Rust | script |
/// | --- | --- |
/// | integers, `f32`, `f64`, `bool` | the same number or truth value |
/// | `str`, `String`, `char` | a string |
/// | `()`, `None` | the dialect's null |
/// | slices, arrays, `Vec` | a list |
/// | tuples | a tuple, or a list in a dialect without tuples |
/// | `HashMap`, `BTreeMap` | a dict, table or object |
/// | [`LentArray`](super::LentArray), [`ScriptArray`](super::ScriptArray) | a NumPy array, which is not a copy |
///
/// Other types go through `Serde`, with the `serde` feature. The trait cannot be implemented outside hotloop.
///
/// ```
/// let mut engine = hotloop::Engine::new();
/// engine.set("rows", vec![("ada", Some(36)), ("bob", None)])?;
/// assert_eq!(engine.echo("rows")?.unwrap(), "[('ada', 36), ('bob', None)]");
/// # Ok::<(), hotloop::Error>(())
/// ```
pub trait ToScript {
    /// The tag of every value that it gives, if that is a scalar's.
    #[doc(hidden)]
    const TAG: Option<Tag> = None;

    /// Whether it may hold a [`LentArray`](super::LentArray).
    #[doc(hidden)]
    const LENDS: bool = false;

    #[doc(hidden)]
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value>;
}

/// A Rust type that a script's value can be copied into: any owned type that [`ToScript`] lists, but for arrays.
///
/// An integer converts to a float, and a tuple or a set to a `Vec`. `()` takes any value and drops it. A number that
/// does not fit is an error. The trait cannot be implemented outside hotloop.
///
/// ```
/// use std::collections::BTreeMap;
///
/// let lengths: BTreeMap<String, usize> = hotloop::Engine::new().eval("{w: len(w) for w in ['hot', 'loop']}")?;
/// assert_eq!(lengths["loop"], 4);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub trait FromScript: Sized {
    /// The tag of the scalars that it is usually made from.
    #[doc(hidden)]
    const TAG: Option<Tag> = None;

    #[doc(hidden)]
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self>;
}

/// The arguments of a call: a tuple of up to eight [`ToScript`] values. A single argument is written `(x,)`.
///
/// ```
/// assert_eq!(hotloop::Engine::new().call::<i64>("pow", (2, 10, 1000))?, 24);
/// # Ok::<(), hotloop::Error>(())
/// ```
pub trait Arguments {
    #[doc(hidden)]
    const LENDS: bool = false;

    #[doc(hidden)]
    fn to_values(&self, vm: &mut Vm) -> Outcome<impl AsRef<[Value]> + use<Self>>;
}

/// Puts a value in the form that the dialect uses.
#[inline]
pub(super) fn adopt(vm: &mut Vm, value: Value) -> Outcome<Value> {
    vm.language.adopt(vm, value)
}

#[cold]
pub(super) fn mismatch(vm: &mut Vm, wanted: &str, value: Value) -> Raised {
    let found = match plain(value).tag() {
        Tag::None => "no value",
        Tag::Bool => "a boolean",
        Tag::Int | Tag::BigInt => "an integer",
        Tag::Float => "a float",
        Tag::Complex => "a complex number",
        Tag::Str => "a string",
        Tag::List | Tag::Array => "a list",
        Tag::Tuple => "a tuple",
        Tag::Dict | Tag::Hybrid => "a map",
        Tag::Set => "a set",
        Tag::NdArray => "an array",
        Tag::Range => "a range",
        Tag::Function | Tag::Method | Tag::Native => "a function",
        Tag::Generator | Tag::Iter => "an iterator",
        _ => "an object",
    };
    vm.throw(Exc::TypeError, format!("expected {wanted}, found {found}"))
}

/// The Python number that a real NumPy scalar stands for, if that needs no allocation. Any other value stays.
pub(super) fn plain(value: Value) -> Value {
    match value.as_scalar().map(Scalar::to_number) {
        Some(Number::Bool(truth)) => Value::bool(truth),
        Some(Number::Int(int)) => i64::try_from(int).map_or(value, Value::int),
        Some(Number::Float(float)) => Value::float(float),
        _ => value,
    }
}

/// Counts a copy for the host against the limits. A small value that holds the same part many times over has a huge copy.
pub(super) fn admit_copy(vm: &mut Vm, bytes: usize) -> Outcome<()> {
    if vm.heap.limit().is_some() {
        if !vm.heap.admits(bytes) {
            return Err(vm.stop(Stop::MemoryLimit));
        }
        vm.heap.charge(bytes);
    }
    // A collection doubles as it grows.
    vm.reserve_scratch(bytes.saturating_mul(3))?;
    vm.check_interrupt()
}

/// As `collect`, but it fails if the machine refuses the memory.
pub(super) fn gather<T>(vm: &mut Vm, items: impl Iterator<Item = T>) -> Outcome<Vec<T>> {
    let mut all = Vec::new();
    for item in items {
        all.try_reserve(1).map_err(|_| vm.out_of_memory())?;
        all.push(item);
    }
    Ok(all)
}

/// The items of a sequence or a set.
pub(super) fn items(vm: &mut Vm, value: Value) -> Outcome<Option<Vec<Value>>> {
    Ok(Some(match value.view() {
        View::List(list) => gather(vm, list.iter())?,
        View::Array(array) => gather(vm, array.items().iter())?,
        View::NdArray(array) if array.array().rank() > 0 => {
            let rows = numpy::to_list(vm, &array.array())?;
            return items(vm, rows);
        }
        View::Tuple(tuple) => gather(vm, tuple.items().iter().copied())?,
        View::Hybrid(table) if table.rest.is_empty() => gather(vm, table.sequence.iter())?,
        View::Set(set) => {
            gather(vm, successors(set.item_from(0), |&(_, next)| set.item_from(next)).map(|(item, _)| item))?
        }
        _ => return Ok(None),
    }))
}

/// The keys and values of a map.
pub(super) fn entries(vm: &mut Vm, value: Value) -> Outcome<Vec<(Value, Value)>> {
    match value.view() {
        View::Dict(dict) => gather(vm, dict.iter()),
        View::Hybrid(table) => {
            let vm = &mut *vm.no_collection();
            let keys = table.keys(vm.hybrid_rules());
            let mut entries = gather(vm, keys.map(|key| (key, Value::NONE)))?;
            entries.iter_mut().try_for_each(|(key, item)| table.lookup(vm, *key).map(|found| *item = found))?;
            Ok(entries)
        }
        _ => Err(mismatch(vm, "a map", value)),
    }
}

/// Whether the dialect keeps whole numbers as floats.
pub(super) fn lacks_integers(vm: &mut Vm) -> Outcome<bool> {
    Ok(adopt(vm, Value::int(0))?.tag() == Tag::Float)
}

#[cold]
fn unusual_integer<T>(vm: &mut Vm, value: Value) -> Outcome<T>
where
    T: TryFrom<dashu_int::IBig>,
{
    let integer = match plain(value).view() {
        _ if value.tag() == Tag::UInt64 => value.bits().into(),
        View::Int(int) => int.into(),
        View::BigInt(big) => big.0.clone(),
        View::Float(float) if float.fract() == 0.0 && float.abs() < i128::MAX as f64 && lacks_integers(vm)? => {
            (float as i128).into()
        }
        _ => return Err(mismatch(vm, "an integer", value)),
    };
    let Ok(integer) = T::try_from(integer) else {
        throw!(vm, OverflowError, "the integer does not fit in {}", std::any::type_name::<T>());
    };
    Ok(integer)
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl ToScript for $integer {
            const TAG: Option<Tag> = if <$integer>::MAX as u128 <= i64::MAX as u128 { Some(Tag::Int) } else { None };

            #[inline]
            fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
                let value = i64::try_from(*self).map_or_else(|_| vm.int_value(*self), Value::int);
                adopt(vm, value)
            }
        }

        impl FromScript for $integer {
            const TAG: Option<Tag> = Some(Tag::Int);

            #[inline]
            fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
                value.as_int().and_then(|int| Self::try_from(int).ok()).map_or_else(|| unusual_integer(vm, value), Ok)
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cold]
fn unusual_float(vm: &mut Vm, value: Value) -> Outcome<f64> {
    match value.as_big_int().map(|big| big.0.to_f64().value()) {
        Some(float) if float.is_finite() => Ok(float),
        Some(_) => throw!(vm, OverflowError, "the integer does not fit in a float"),
        None if value.tag() == Tag::UInt64 => Ok(value.bits() as f64),
        None => plain(value).as_number().ok_or_else(|| mismatch(vm, "a number", value)),
    }
}

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl ToScript for $float {
            const TAG: Option<Tag> = Some(Tag::Float);

            #[inline]
            fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
                adopt(vm, Value::float(f64::from(*self)))
            }
        }

        impl FromScript for $float {
            const TAG: Option<Tag> = Some(Tag::Float);

            #[inline]
            fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
                Ok(value.as_number().map_or_else(|| unusual_float(vm, value), Ok)? as Self)
            }
        }
    )*};
}

floats!(f32 f64);

impl ToScript for bool {
    const TAG: Option<Tag> = Some(Tag::Bool);

    #[inline]
    fn to_script(&self, _: &mut Vm) -> Outcome<Value> {
        Ok(Value::bool(*self))
    }
}

impl FromScript for bool {
    const TAG: Option<Tag> = Some(Tag::Bool);

    #[inline]
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        value.as_bool().or_else(|| plain(value).as_bool()).ok_or_else(|| mismatch(vm, "a boolean", value))
    }
}

impl ToScript for () {
    const TAG: Option<Tag> = Some(Tag::None);

    #[inline]
    fn to_script(&self, _: &mut Vm) -> Outcome<Value> {
        Ok(Value::NONE)
    }
}

impl FromScript for () {
    #[inline]
    fn from_script(_: &mut Vm, _: Value) -> Outcome<Self> {
        Ok(())
    }
}

impl ToScript for str {
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        let text = vm.checked_str(self)?;
        adopt(vm, text)
    }
}

impl ToScript for String {
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        self.as_str().to_script(vm)
    }
}

impl FromScript for String {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        let text = value.as_str().ok_or_else(|| mismatch(vm, "a string", value))?;
        admit_copy(vm, text.as_str().len())?;
        // Not every dialect keeps its strings as Unicode.
        vm.language.display(vm, value)
    }
}

impl ToScript for char {
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        self.encode_utf8(&mut [0; 4]).to_script(vm)
    }
}

impl FromScript for char {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        let text = value.as_str().map(|_| String::from_script(vm, value)).transpose()?;
        text.and_then(|text| text.parse().ok()).ok_or_else(|| mismatch(vm, "one character", value))
    }
}

impl<T: ToScript + ?Sized> ToScript for &T {
    const LENDS: bool = T::LENDS;

    const TAG: Option<Tag> = T::TAG;

    #[inline]
    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        T::to_script(self, vm)
    }
}

impl<T: ToScript> ToScript for Option<T> {
    const LENDS: bool = T::LENDS;

    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        self.as_ref().map_or(Ok(Value::NONE), |value| value.to_script(vm))
    }
}

impl<T: FromScript> FromScript for Option<T> {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        if value.is_none() { Ok(None) } else { T::from_script(vm, value).map(Some) }
    }
}

impl<T: ToScript> ToScript for [T] {
    const LENDS: bool = T::LENDS;

    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        let list = vm.empty_list();
        for item in self {
            let item = item.to_script(vm)?;
            list.push(vm, item)?;
        }
        adopt(vm, list.into())
    }
}

impl<T: ToScript, const N: usize> ToScript for [T; N] {
    const LENDS: bool = T::LENDS;

    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        self.as_slice().to_script(vm)
    }
}

impl<T: ToScript> ToScript for Vec<T> {
    const LENDS: bool = T::LENDS;

    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        self.as_slice().to_script(vm)
    }
}

impl<T: FromScript> FromScript for Vec<T> {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        let vm = &mut *vm.no_collection();
        let items = items(vm, value)?.ok_or_else(|| mismatch(vm, "a list", value))?;
        admit_copy(vm, items.len() * size_of::<T>())?;
        let mut copies = Vec::with_capacity(items.len());
        items.into_iter().try_for_each(|item| T::from_script(vm, item).map(|copy| copies.push(copy)))?;
        Ok(copies)
    }
}

fn map_to_script(vm: &mut Vm, entries: impl Iterator<Item = (impl ToScript, impl ToScript)>) -> Outcome<Value> {
    let dict = vm.new_dict();
    for (key, value) in entries {
        let (key, value) = (key.to_script(vm)?, value.to_script(vm)?);
        dict.insert(vm, key, value)?;
    }
    adopt(vm, dict.into())
}

fn map_from_script<K: FromScript, V: FromScript, M: FromIterator<(K, V)>>(vm: &mut Vm, map: Value) -> Outcome<M> {
    let vm = &mut *vm.no_collection();
    let entries = entries(vm, map)?;
    admit_copy(vm, entries.len() * size_of::<(K, V)>())?;
    let mut copies = Vec::with_capacity(entries.len());
    for (key, value) in entries {
        copies.push((K::from_script(vm, key)?, V::from_script(vm, value)?));
    }
    vm.reserve_scratch(3 * size_of_val(&copies[..]))?;
    Ok(M::from_iter(copies))
}

impl<K: ToScript, V: ToScript, S> ToScript for HashMap<K, V, S> {
    const LENDS: bool = V::LENDS;

    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        map_to_script(vm, self.iter())
    }
}

impl<K: FromScript + Eq + Hash, V: FromScript, S: BuildHasher + Default> FromScript for HashMap<K, V, S> {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        map_from_script(vm, value)
    }
}

impl<K: ToScript, V: ToScript> ToScript for BTreeMap<K, V> {
    const LENDS: bool = V::LENDS;

    fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
        map_to_script(vm, self.iter())
    }
}

impl<K: FromScript + Ord, V: FromScript> FromScript for BTreeMap<K, V> {
    fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
        map_from_script(vm, value)
    }
}

fn exact_items<const N: usize>(vm: &mut Vm, value: Value) -> Outcome<[Value; N]> {
    let items = items(vm, value)?.ok_or_else(|| mismatch(vm, "a tuple", value))?;
    let Ok(items) = items[..].try_into() else { throw!(vm, TypeError, "expected {N} items, found {}", items.len()) };
    Ok(items)
}

/// Invokes a macro for each supported number of arguments but none, with that number and `Type index` pairs.
macro_rules! for_each_arity {
    ($implement:ident) => {
        $implement!(1: A 0);
        $implement!(2: A 0 B 1);
        $implement!(3: A 0 B 1 C 2);
        $implement!(4: A 0 B 1 C 2 D 3);
        $implement!(5: A 0 B 1 C 2 D 3 E 4);
        $implement!(6: A 0 B 1 C 2 D 3 E 4 F 5);
        $implement!(7: A 0 B 1 C 2 D 3 E 4 F 5 G 6);
        $implement!(8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
    };
}
pub(super) use for_each_arity;

macro_rules! tuple {
    ($count:literal: $($item:ident $index:tt)*) => {
        impl<$($item: ToScript),*> Arguments for ($($item,)*) {
            const LENDS: bool = $($item::LENDS)||*;

            #[inline]
            fn to_values(&self, vm: &mut Vm) -> Outcome<impl AsRef<[Value]> + use<$($item),*>> {
                Ok([$(self.$index.to_script(vm)?),*])
            }
        }

        impl<$($item: ToScript),*> ToScript for ($($item,)*) {
            const LENDS: bool = $($item::LENDS)||*;

            fn to_script(&self, vm: &mut Vm) -> Outcome<Value> {
                let items = self.to_values(vm)?;
                let tuple = vm.new_tuple(items.as_ref());
                adopt(vm, tuple.into())
            }
        }

        impl<$($item: FromScript),*> FromScript for ($($item,)*) {
            fn from_script(vm: &mut Vm, value: Value) -> Outcome<Self> {
                let items = exact_items::<$count>(vm, value)?;
                Ok(($($item::from_script(vm, items[$index])?,)*))
            }
        }
    };
}

for_each_arity!(tuple);

impl Arguments for () {
    #[inline]
    fn to_values(&self, _: &mut Vm) -> Outcome<impl AsRef<[Value]> + use<>> {
        Ok([])
    }
}
