//! Seeding a generator, and saving and restoring it.

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;

use super::arguments;
use super::twister::{Twister, WORDS};
use crate::model::{self, number};
use crate::runtime::{Args, Outcome, Value, Vm, keys, throw};

const STATE_VERSION: i64 = 3;

pub fn seed(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let [seed, version] = arguments(vm, "seed", args, ["a", "version"], 0)?;
    let seed = seed.unwrapped();
    let (text, array) = (seed.text(), seed.as_array());
    let key = if let Some(int) = seed.to_big() {
        int.as_ref().unsigned_abs()
    } else if let Some(float) = seed.as_plain_float().as_float() {
        UBig::from(keys::hash_float(float) as u64)
    } else if let Some(bytes) = text.map(str::as_bytes).or_else(|| array.as_ref()?.as_bytes()) {
        match (version.as_int(), text) {
            (Some(1), Some(text)) => legacy_key(text.chars().map(u64::from)),
            (Some(1), None) => legacy_key(bytes.iter().map(|&byte| byte.into())),
            _ => UBig::from_be_bytes(&[bytes, &hmac_sha512::Hash::hash(bytes)].concat()),
        }
    } else if seed.is_none() {
        twister.seed_from_entropy();
        return Ok(Value::NONE);
    } else {
        throw!(vm, TypeError, "The only supported seed types are: None,\nint, float, str, bytes, and bytearray.");
    };
    let mut bytes = key.to_le_bytes().into_vec();
    bytes.resize(bytes.len().max(1).next_multiple_of(4), 0);
    twister.seed(&bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect::<Vec<_>>());
    Ok(Value::NONE)
}

/// Python 2's hash of a string.
fn legacy_key(codes: impl Iterator<Item = u64> + Clone) -> UBig {
    let start = codes.clone().next().unwrap_or(0) << 7;
    (codes.clone().fold(start, |hash, code| hash.wrapping_mul(1_000_003) ^ code) ^ codes.count() as u64).into()
}

pub fn get_state(vm: &mut Vm, twister: &Twister, _: Args) -> Outcome<Value> {
    let word = |index: usize| {
        twister.source.words.get(index).map_or(twister.source.position.get() as i64, |word| word.get().into())
    };
    let words = vm.tuple_from(WORDS + 1, |index| word(index).into());
    let spare = twister.spare_normal.get().map_or(Value::NONE, Value::float);
    Ok(vm.new_tuple(&[STATE_VERSION.into(), words.into(), spare]).into())
}

pub fn set_state(vm: &mut Vm, twister: &Twister, args: Args) -> Outcome<Value> {
    let version = model::get_index(vm, args[0], Value::int(0))?;
    if version.as_int() != Some(STATE_VERSION) {
        let version = model::str(vm, version)?;
        throw!(vm, ValueError, "state with version {version} passed to Random.setstate() of version {STATE_VERSION}");
    }
    let mut parts = [Value::NONE; 3];
    crate::runtime::iteration::unpack(vm, args[0], &mut parts, None)?;
    let Some(vector) = parts[1].as_tuple() else { throw!(vm, TypeError, "state vector must be a tuple") };
    if vector.len() != WORDS + 1 {
        throw!(vm, ValueError, "state vector is the wrong size");
    }
    let numbers: Vec<_> = vector.items().iter().map(|&item| model::as_index(vm, item)).collect::<Outcome<_>>()?;
    let Ok(position @ ..=WORDS) = usize::try_from(numbers[WORDS]) else { throw!(vm, ValueError, "invalid state") };
    twister.spare_normal.set((!parts[2].is_none()).then(|| number::real(vm, parts[2])).transpose()?);
    twister.source.position.set(position);
    twister.source.words.iter().zip(numbers).for_each(|(word, number)| word.set(number as u32));
    Ok(Value::NONE)
}
