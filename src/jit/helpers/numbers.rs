//! Helpers for arithmetic and comparison.

use std::cmp::Ordering;

use super::Helper;
use super::abi::{Attempt, Integer};
use crate::model;
use crate::runtime::keys::plain_equals;
use crate::runtime::numeric::{self, float_floor_div, float_floor_mod, float_pow, float_trunc_mod};
use crate::runtime::words::{word_gcd, word_pow_mod};
use crate::runtime::{Gc, Str, Value, View, Vm, operators};
use crate::syntax::operators::{BinaryKind, CompareKind, Width};

pub const FLOOR_DIV: Helper = helper!(float_floor_div(_, _));
pub const FLOOR_MOD: Helper = helper!(float_floor_mod(_, _));
pub const TRUNC_MOD: Helper = helper!(float_trunc_mod(_, _));
pub const POWER: Helper = helper!(float_pow(_, _));

pub const HYPOT: Helper = helper!(hypot(_, _));
extern "C" fn hypot(x: f64, y: f64) -> f64 {
    x.hypot(y)
}

pub const INT_POWER: Helper = helper!(int_power(_, _));
extern "C" fn int_power(base: i64, exponent: i64) -> Attempt<i64> {
    numeric::int_binary(BinaryKind::Pow, Width::Unbounded, base, exponent).into()
}

pub const MODULAR_POWER: Helper = helper!(modular_power(_, _, _));
extern "C" fn modular_power(base: i64, exponent: i64, modulus: i64) -> Attempt<i64> {
    (exponent >= 0 && modulus > 1)
        .then(|| word_pow_mod(base.rem_euclid(modulus) as u64, exponent as u64, modulus as u64) as i64)
        .into()
}

pub const ISQRT: Helper = helper!(isqrt(_));
extern "C" fn isqrt(int: i64) -> Attempt<i64> {
    int.checked_isqrt().into()
}

pub const PARSE_DIGITS: Helper = helper!(parse_digits(_));
extern "C" fn parse_digits(text: Gc<Str>) -> Attempt<i64> {
    Some(text.as_str()).filter(|text| text.len() <= 20).and_then(|text| text.parse().ok()).into()
}

pub const GCD: Helper = helper!(gcd(_, _));
extern "C" fn gcd(a: i64, b: i64) -> Attempt<i64> {
    i64::try_from(word_gcd(a.unsigned_abs(), b.unsigned_abs())).ok().into()
}

/// The integer with these lower and upper 64 bits.
pub const BOX_WIDE: Helper = helper!(box_wide(_, _, _)).allocating();
extern "C" fn box_wide(vm: &mut Vm, lower: u64, upper: i64) -> Integer {
    let wide = i128::from(upper) << 64 | i128::from(lower);
    Integer(i64::try_from(wide).map_or_else(|_| vm.int_value(wide), Value::int))
}

/// The modulus is positive.
pub const WIDE_MOD: Helper = helper!(wide_mod(_, _, _));
extern "C" fn wide_mod(lower: u64, upper: i64, modulus: i64) -> i64 {
    let upper = if (0..modulus).contains(&upper) { upper } else { upper.rem_euclid(modulus) };
    (((upper as u128) << 64 | u128::from(lower)) % modulus as u64 as u128) as i64
}

pub const WIDE_KINDS: [BinaryKind; 7] = [
    BinaryKind::Add,
    BinaryKind::Sub,
    BinaryKind::Mul,
    BinaryKind::And,
    BinaryKind::Or,
    BinaryKind::Xor,
    BinaryKind::Shl,
];

/// For integers of a few words. The kind is an index into `WIDE_KINDS`.
pub const BIG_BINARY: Helper = helper!(big_binary(_, _, _, _)).allocating();
extern "C" fn big_binary(vm: &mut Vm, kind: usize, lhs: Value, rhs: Value) -> Integer {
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
    Integer(vm.int_value(result))
}

pub const IDENTICAL: Helper = helper!(identical(_, _));
extern "C" fn identical(a: Value, b: Value) -> bool {
    operators::identical(a, b)
}

/// A named tuple may redefine its comparisons and its items.
pub(super) fn is_named(value: Value) -> bool {
    value.as_tuple().is_some_and(|tuple| tuple.class().is_some())
}

/// Zero for equal values.
pub const DIFFERS: Helper = helper!(differs(_, _));
extern "C" fn differs(a: Value, b: Value) -> Attempt<i64> {
    let equal =
        numeric::compare(CompareKind::Eq, a, b).or_else(|| plain_equals(a, b).filter(|_| !is_named(a) && !is_named(b)));
    equal.map(|equal| i64::from(!equal)).into()
}

/// Negative, zero or positive.
pub const ORDER: Helper = helper!(order(_, _));
extern "C" fn order(a: Value, b: Value) -> Attempt<i64> {
    let Some((left, right)) = a.as_tuple().zip(b.as_tuple()).filter(|_| !is_named(a) && !is_named(b)) else {
        return scalar_order(a, b).map(|order| order as i64).into();
    };
    let differing = left.items().iter().zip(right.items()).find(|&(&a, &b)| plain_equals(a, b) != Some(true));
    let order = differing
        .map_or(Some(left.len().cmp(&right.len())), |(&a, &b)| scalar_order(a, b).filter(|order| order.is_ne()));
    order.map(|order| order as i64).into()
}

fn scalar_order(a: Value, b: Value) -> Option<Ordering> {
    match (a.view(), b.view()) {
        (View::Int(a), View::Int(b)) => Some(a.cmp(&b)),
        (View::Str(a), View::Str(b)) => Some(a.as_str().cmp(b.as_str())),
        _ => model::number::compare(a, b)?,
    }
}
