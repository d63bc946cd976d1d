//! Hashing and comparing keys without running script code.
//!
//! A *plain* value is one whose hash and equality no script can redefine. Compiled code looks plain keys up without
//! giving up what it knows about the heap. Numbers and tuples of numbers hash as in CPython, so that sets of them
//! iterate in its order.

use super::{Tag, Value, View, numeric};
use crate::syntax::operators::CompareKind;

/// Numbers hash to their value modulo this prime, so that equal numbers of different types agree.
pub const MODULUS: u64 = (1 << 61) - 1;
/// Each level of a tuple uses up the bits of its length. A tuple that runs out, being deep or having many leaves, takes
/// the general path, which guards the native stack and can be interrupted.
const ROOM: u32 = 16;

/// Gives a residue modulo [`MODULUS`] its sign. No hash is -1.
#[inline(always)]
pub fn signed_hash(residue: u64, negative: bool) -> i64 {
    let hash = if negative { -(residue as i64) } else { residue as i64 };
    if hash == -1 { -2 } else { hash }
}

#[inline(always)]
pub fn hash_int(int: i64) -> i64 {
    if int.unsigned_abs() < MODULUS {
        return int - i64::from(int == -1);
    }
    std::hint::cold_path();
    signed_hash(int.unsigned_abs() % MODULUS, int < 0)
}

pub fn hash_float(float: f64) -> i64 {
    if !float.is_finite() {
        return if float.is_nan() { 0 } else { 314_159 * float.signum() as i64 };
    }
    let (biased, fraction) = ((float.to_bits() >> 52 & 0x7ff) as i64, float.to_bits() & ((1 << 52) - 1));
    let (mantissa, exponent) = if biased == 0 { (fraction, -1074) } else { (fraction | 1 << 52, biased - 1075) };
    // 2^61 is 1 modulo the prime, so any power of two is a shift by less than 61.
    let residue = (u128::from(mantissa) << exponent.rem_euclid(61)) % u128::from(MODULUS);
    signed_hash(residue as u64, float < 0.0)
}

/// Combines the hashes of a tuple's items, with one round of xxHash for each.
pub struct TupleHasher(u64);

impl TupleHasher {
    const PRIMES: [u64; 3] = [11400714785074694791, 14029467366897019727, 2870177450012600261];

    #[inline(always)]
    pub fn new() -> Self {
        Self(Self::PRIMES[2])
    }

    #[inline(always)]
    pub fn add(&mut self, hash: i64) {
        let mixed = self.0.wrapping_add((hash as u64).wrapping_mul(Self::PRIMES[1]));
        self.0 = mixed.rotate_left(31).wrapping_mul(Self::PRIMES[0]);
    }

    #[inline(always)]
    pub fn finish(self, len: usize) -> i64 {
        let hash = self.0.wrapping_add(len as u64 ^ Self::PRIMES[2] ^ 3527539) as i64;
        if hash == -1 { 1546275796 } else { hash }
    }
}

#[inline(always)]
fn room_within(len: usize, room: u32) -> Option<u32> {
    room.checked_sub(usize::BITS - len.leading_zeros())
}

/// Whether a leaf of that size may be read. One that stands alone always may.
#[inline(always)]
fn is_affordable(bytes: usize, room: u32) -> bool {
    bytes >> (room + 8) == 0 || room == ROOM
}

#[inline(always)]
fn leaf_bytes(value: Value) -> usize {
    match value.view() {
        View::Str(text) => text.as_str().len(),
        View::BigInt(big) => size_of_val(big.0.as_sign_words().1),
        _ => 0,
    }
}

/// Whether a value is so quick to compare that a loop of comparisons need not look for an interrupt.
#[inline]
pub fn is_small(value: Value) -> bool {
    fn room_after(value: Value, bytes: usize) -> Option<usize> {
        let Some(tuple) = value.as_tuple() else { return bytes.checked_sub(leaf_bytes(value)) };
        let bytes = bytes.checked_sub(size_of_val(tuple.items()))?;
        tuple.items().iter().try_fold(bytes, |bytes, &item| room_after(item, bytes))
    }
    room_after(value, 2048).is_some()
}

#[inline(always)]
pub fn plain_hash(key: Value) -> Option<i64> {
    hash_within(key, ROOM)
}

#[inline(always)]
fn hash_within(key: Value, room: u32) -> Option<i64> {
    match key.view() {
        View::Int(int) => Some(hash_int(int)),
        View::Str(text) => Some(text.hash_code().into()),
        _ => hash_rarer(key, room),
    }
}

fn hash_rarer(key: Value, room: u32) -> Option<i64> {
    Some(match key.view() {
        View::Tuple(tuple) => {
            let (mut hasher, room) = (TupleHasher::new(), room_within(tuple.len(), room)?);
            for &item in tuple.items() {
                hasher.add(hash_within(item, room)?);
            }
            hasher.finish(tuple.len())
        }
        View::None => 0xfca8_6420,
        View::Bool(bool) => bool.into(),
        View::Float(float) => hash_float(float),
        View::Typed => return hash_within(key.untyped()?, room),
        View::BigInt(big) if is_affordable(leaf_bytes(key), room) => {
            let words = big.0.as_sign_words().1.iter().rev();
            let residue = words.fold(0, |high, &word| (high << dashu_int::Word::BITS | word as u128) % MODULUS as u128);
            signed_hash(residue as u64, big.0 < dashu_int::IBig::ZERO)
        }
        _ => return None,
    })
}

/// Whether two values are identical or equal, as containers compare their items. `None` if that is not plain to see.
#[inline(always)]
pub fn plain_equals(a: Value, b: Value) -> Option<bool> {
    equals_within(a, b, ROOM)
}

#[inline(always)]
fn equals_within(a: Value, b: Value, room: u32) -> Option<bool> {
    if a.is(b) {
        return Some(true);
    }
    if a.tag() == Tag::Int && b.tag() == Tag::Int { Some(false) } else { equals_rarer(a, b, room) }
}

fn equals_rarer(a: Value, b: Value, room: u32) -> Option<bool> {
    let family = |value: Value| match value.tag() {
        Tag::Bool | Tag::Int | Tag::Float | Tag::BigInt => Some(Tag::Int),
        tag @ (Tag::None | Tag::Str | Tag::Tuple) => Some(tag),
        _ => None,
    };
    match (a.view(), b.view()) {
        (View::Str(a), View::Str(b)) => is_affordable(a.as_str().len(), room).then(|| a.as_str() == b.as_str()),
        (View::Tuple(a), View::Tuple(b)) => {
            let room = room_within(a.len(), room)?;
            for (&a, &b) in a.items().iter().zip(b.items()) {
                if !equals_within(a, b, room)? {
                    return Some(false);
                }
            }
            Some(a.len() == b.len())
        }
        (View::Float(a), View::Float(b)) => Some(a == b),
        (View::BigInt(left), View::BigInt(right)) => is_affordable(leaf_bytes(a), room).then(|| left.0 == right.0),
        (View::Bool(_) | View::Int(_), View::Bool(_) | View::Int(_)) => Some(a.bits() == b.bits()),
        (View::Int(int), View::Float(float)) | (View::Float(float), View::Int(int)) => {
            Some(int as f64 == float && float as i128 == int.into())
        }
        (View::Typed, _) | (_, View::Typed) => {
            let [a, b] = [a, b].map(|value| value.untyped().unwrap_or(value));
            let number = |value: Value| value.as_bool().map_or(value, |bool| Value::int(bool.into()));
            numeric::compare(CompareKind::Eq, number(a), number(b))
        }
        _ => (family(a)? != family(b)?).then_some(false),
    }
}
